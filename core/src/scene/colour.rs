//! What colours mean. A hue says *whose* a thing is, and the other colours say what is happening to it.

use crate::inspect::Object;
use crate::kernel::Kernel;
use crate::kernel::proc::Pid;

/// The names are those of `palette.css`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    Paper,
    Panel,
    Shade,
    Line,
    Muted,
    Ink,
    /// Amber: what this step does, and a thread that waits.
    Now,
    NowInk,
    NowWash,
    /// Green: room that has been found, and a source that is armed.
    Descent,
    DescentWash,
    Failure,
    FailureWash,
    Strong(Hue),
    Wash(Hue),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hue {
    Blue,
    Teal,
    Rust,
    Violet,
    Olive,
    /// Magenta: what the reader follows. No process has it.
    Followed,
}

const OF_PROCESSES: [Hue; 5] = [Hue::Blue, Hue::Teal, Hue::Rust, Hue::Violet, Hue::Olive];

/// They begin far from the hues of the first processes.
const OF_EVENTS: [Hue; 4] = [Hue::Olive, Hue::Violet, Hue::Rust, Hue::Followed];

impl Hue {
    pub fn of_process(pid: u32) -> Hue {
        OF_PROCESSES[pid as usize % OF_PROCESSES.len()]
    }

    /// An event keeps its number, and so its hue, wherever it goes.
    pub fn of_event(number: u32) -> Hue {
        OF_EVENTS[number as usize % OF_EVENTS.len()]
    }

    /// The hue of an object in a picture, and of the words that name it.
    pub(crate) fn of(kernel: &Kernel, object: Object) -> Hue {
        let of_process = |pid: Pid| Hue::of_process(pid.0);
        match object {
            Object::Proc(pid) | Object::User(pid) | Object::Finfo(pid) => of_process(pid),
            Object::Slots(pid) | Object::Slot(pid, _) | Object::Retired(pid, _) => of_process(pid),
            _ if object.is_freed(kernel) && !matches!(object, Object::File(_)) => Hue::Violet,
            Object::Thread(tid) | Object::Waiter(_, tid) | Object::Template(tid, _) => {
                of_process(kernel.threads[tid].t_procp)
            }
            Object::Listener(id) => of_process(kernel.listener(id).opened.0),
            Object::Kevent(kev) => Hue::of_event(kernel.kevent(kev).event.serial),
            Object::CtEvent(event) => Hue::of_event(kernel.cte(event).cte_id),
            Object::File(_) | Object::Contract(_) => Hue::Followed,
            Object::Znode(_) | Object::Vnodeops(_) | Object::Queue(_) | Object::Snapshot(_) => {
                Hue::Olive
            }
            Object::Block(_) => Hue::Blue,
            Object::Dbuf(_) => Hue::Teal,
            Object::Log | Object::Uberblock => Hue::Rust,
            _ => Hue::Violet,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Hue::Blue => "blue",
            Hue::Teal => "teal",
            Hue::Rust => "rust",
            Hue::Violet => "violet",
            Hue::Olive => "olive",
            Hue::Followed => "followed",
        }
    }
}

impl Colour {
    pub const FOLLOWED: Colour = Colour::Strong(Hue::Followed);

    pub fn name(self) -> String {
        let name = match self {
            Colour::Paper => "paper",
            Colour::Panel => "panel",
            Colour::Shade => "shade",
            Colour::Line => "line",
            Colour::Muted => "muted",
            Colour::Ink => "ink",
            Colour::Now => "now",
            Colour::NowInk => "now-ink",
            Colour::NowWash => "now-wash",
            Colour::Descent => "descent",
            Colour::DescentWash => "descent-wash",
            Colour::Failure => "failure",
            Colour::FailureWash => "failure-wash",
            Colour::Strong(hue) => hue.name(),
            Colour::Wash(hue) => return format!("{}-wash", hue.name()),
        };
        name.into()
    }
}
