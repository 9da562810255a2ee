//! A step in words: its sentence, its numbers, and its line of pseudocode.
//!
//! Each subsystem has a file that turns its probes into a [`Told`]. A sentence is for a student who
//! knows C and no kernel: it says what happened and why, with the real numbers. It is Markdown, so
//! anything that a user typed goes through [`code`].

mod call;
mod contract;
mod failure;
mod file;
mod io;
mod listing;
mod port;
mod proc;
mod sock;
mod step;
mod tree;
mod vfs;

pub use contract::{
    event_type, listener_name, queue_name, short_queue_name, terms_in_words, why_kept,
};
pub use listing::Listing;
pub use port::{cookie, event_bits, event_name};
pub use proc::fate;
pub use sock::state_name;
pub use step::{Arg, Explanation, Step};
pub use tree::{arithmetic, node_facts};

use crate::driver::{Program, StepEvent};
use crate::inspect::Object;
use crate::inspect::quote;
use crate::kernel::fd::{FileId, UfInfo};
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, VnodeId};
use crate::kernel::{Func, Kernel, Probe};
use crate::markdown;
use crate::source::shorten;
use crate::words::{capital, count};

/// Boxed, so that each link of a chain of calls moves one word.
type Told = Box<Tale>;

struct Tale {
    probe: &'static str,
    /// Words from the line of pseudocode that the step is on.
    cue: &'static str,
    text: String,
    /// Where the kernel is not as one would expect: a heading, and a sentence.
    note: Option<[&'static str; 2]>,
    args: Vec<(&'static str, Arg)>,
    /// For the kernel pane. If there are none, it shows `args`.
    values: Vec<(String, String)>,
}

fn told(probe: &'static str, cue: &'static str, text: impl Into<String>) -> Told {
    fn make(probe: &'static str, cue: &'static str, text: String) -> Told {
        Box::new(Tale { probe, cue, text, note: None, args: vec![], values: vec![] })
    }
    make(probe, cue, text.into())
}

impl Tale {
    fn arg(mut self: Told, name: &'static str, value: impl Into<Arg>) -> Told {
        self.args.push((name, value.into()));
        self
    }

    fn values(mut self: Told, values: Vec<(String, String)>) -> Told {
        self.values = values;
        self
    }

    /// Notes behaviour that looks unintended, if this step is a case of it.
    fn quirk(mut self: Told, applies: bool, text: &'static str) -> Told {
        self.note = self.note.or(applies.then_some(["Quirk.", text]));
        self
    }

    /// Notes that the manual page says otherwise, if this step is a case of that.
    fn manual(mut self: Told, applies: bool, text: &'static str) -> Told {
        self.note = self.note.or(applies.then_some(["Unlike the manual.", text]));
        self
    }
}

/// What a sentence may look at.
struct Context<'a> {
    program: &'a dyn Program,
    event: StepEvent<'a>,
    k: &'a Kernel,
    pid: Pid,
}

impl<'a> Context<'a> {
    fn new(program: &'a dyn Program, event: StepEvent<'a>) -> Context<'a> {
        Context {
            program,
            event,
            k: event.kernel,
            pid: event.kernel.threads[event.site.thread].t_procp,
        }
    }

    fn tell(&self) -> Told {
        if let Some(told) = self.recorded() {
            return told;
        }
        match self.event.probe {
            Probe::Remark(kind, text) => told(kind, listing::FIRST, &**text),
            Probe::Entry => self.entry(),
            Probe::Return(outcome) => self.exit(outcome),
            Probe::Fail { errno, why } => self.failure(*errno, why),
            Probe::Tree(probe) => self.tree(*probe),
            Probe::File(probe) => self.file(*probe),
            Probe::Vfs(probe) => self.vfs(probe),
            Probe::Io(probe) => self.io(probe),
            Probe::Proc(probe) => self.proc(*probe),
            Probe::Sock(probe) => self.sock(probe),
            Probe::Port(probe) => self.port(probe),
            Probe::Contract(probe) => self.contract(probe),
        }
    }

    fn fip(&self) -> &'a UfInfo {
        self.k.fip(self.pid)
    }

    fn within(&self, function: Func) -> bool {
        self.event.site.is_within(function)
    }

    /// What a vnode is, to follow "the vnode of".
    fn vnode(&self, vp: VnodeId) -> String {
        self.k.vnodes[vp].v_path.as_deref().map_or_else(|| vnode_name(self.k, vp), code)
    }
}

/// Its path, or what it is if it has none.
pub fn vnode_name(kernel: &Kernel, vp: VnodeId) -> String {
    match &kernel.vnodes[vp].v_data {
        _ if kernel.vnodes[vp].v_path.is_some() => kernel.vnodes[vp].path().to_string(),
        VData::Fifo(fifo) if fifo.fn_ino == 1 => format!("pipe end {}", fifo.end),
        VData::Fifo(fifo) => format!("pipe {} end {}", fifo.fn_ino, fifo.end),
        VData::Socket(so) => format!("socket {}", so.number),
        VData::Port(port) if port.port_pid.0 == 100 => format!("port {}", port.port_fd),
        VData::Port(port) => format!("port {} of {}", port.port_fd, port.port_pid.0),
        _ => "a file".into(),
    }
}

/// What a sentence calls `thread`.
pub fn thread_in_words(program: &dyn Program, event: StepEvent, thread: ThreadId) -> String {
    Context::new(program, event).thread(thread)
}

/// Data, with its length if not all of it is shown.
fn bytes(data: &Bytes) -> String {
    const SHOWN: usize = 16;
    let text = code(&quote(data, SHOWN));
    if data.len() > SHOWN as u64 { format!("{text} ({} bytes)", data.len()) } else { text }
}

fn code(text: &str) -> String {
    markdown::code(&shorten(text, 120))
}

fn file(fp: FileId) -> String {
    Object::File(fp).to_string()
}

/// "`f_count` 1 → 2".
fn change(field: &str, from: impl Into<i64>, to: impl Into<i64>) -> String {
    format!("**`{field}` {} → {}**", from.into(), to.into())
}
