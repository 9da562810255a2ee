//! Questions for Predict. Each is made from a step that has yet to be shown, so the model gives both
//! the answer and the reason.

use crate::driver::{Ending, Program, StepEvent};
use crate::explain::{Explanation, cookie, event_name, event_type, listener_name, thread_in_words};
use crate::inspect::Value;
use crate::kernel::contract::{CtProbe, CteId, ListenerId, ListenerStep};
use crate::kernel::fd::{Fd, TreeProbe, csize, rparent};
use crate::kernel::port::{EventStep, Kevent, PortEvent, PortProbe};
use crate::kernel::proc::{ProcProbe, ThreadId, Wake};
use crate::kernel::{Kernel, Probe};
use crate::markdown::code;
use crate::source::shorten;
use crate::timeline::{Filter, Timeline};
use crate::view::Detail;
use crate::words::capital;

/// How far ahead a question is looked for, in steps.
const HORIZON: usize = 50_000;

/// What is asked of a call that succeeds. One that fails or sleeps is always worth a question.
#[derive(Clone, Copy, PartialEq)]
enum Guess {
    /// Which number it returns.
    Number,
    /// Only whether it succeeds.
    Success,
    Nothing,
}

/// Calls, what is asked of them, and the error that is offered as an answer. A `*` stands for any
/// ending, since a trace has many variants of a call. The first row that matches counts.
const GUESSES: &[(&[&str], Guess, &str)] = &[
    (&["open", "openat"], Guess::Number, "ENOENT"),
    (&["read", "accept"], Guess::Number, "EAGAIN"),
    (&["open*", "creat*", "dup*", "fcntl*", "read*", "pread*", "lseek*"], Guess::Number, "EBADF"),
    (&["socket*", "accept*", "recv*"], Guess::Number, "EBADF"),
    (&["poll", "port_create", "epoll_create*", "eventfd*"], Guess::Number, "EBADF"),
    (&["connect"], Guess::Success, "EBADF"),
    (&["port_get", "port_getn"], Guess::Success, "ETIME"),
    (&["ct_event_read", "ct_event_read_critical"], Guess::Success, "EAGAIN"),
    (&["ct_event*"], Guess::Nothing, "EAGAIN"),
];

fn guess_for(call: &str) -> (Guess, &'static str) {
    let matches = |pattern: &&str| match pattern.strip_suffix('*') {
        Some(stem) => call.starts_with(stem),
        None => call == *pattern,
    };
    let row = GUESSES.iter().find(|(patterns, ..)| patterns.iter().any(matches));
    row.map_or((Guess::Nothing, "EBADF"), |&(_, guess, errno)| (guess, errno))
}

/// Its texts are Markdown.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// The step that it is about, and the last that may be seen before answering.
    pub step: usize,
    pub asked_at: usize,
    pub prompt: String,
    pub options: Vec<String>,
    pub answer: usize,
    pub reason: String,
}

/// A question, before it has its place among the steps.
struct Asking {
    prompt: String,
    right: String,
    /// All of them, in an order that does not give the answer away.
    options: Vec<String>,
}

#[doc(hidden)]
impl Timeline {
    /// The first question about `from` or a later step.
    pub fn question(&self, from: usize, filter: Filter) -> Option<Question> {
        let (from, mut found) = (from.max(self.start()), None);
        self.revisit(from..from + HORIZON, &mut |program, event| {
            let asking = match event.probe {
                Probe::Entry => self.about_result(program, event),
                _ if self.is_stop(event.number, filter) => about_step(program, event),
                _ => None,
            };
            let asking = asking.filter(|asking| asking.options.len() > 1);
            found = asking.map(|asking| {
                (
                    event.number,
                    *event.probe == Probe::Entry,
                    asking,
                    Explanation::of(program, event).caption,
                )
            });
            found.is_none()
        });
        let (step, is_entry, Asking { prompt, right, options }, caption) = found?;
        let asked_at = (self.start()..step + usize::from(is_entry))
            .rfind(|step| self.is_stop(*step, filter))
            .unwrap_or(self.start());
        let reason = if is_entry { self.reason_for_result(step, filter) } else { caption };
        Some(Question {
            step,
            asked_at,
            prompt,
            answer: options.iter().position(|option| *option == right)?,
            options,
            reason,
        })
    }

    fn about_result(&self, program: &dyn Program, event: StepEvent) -> Option<Asking> {
        let (guess, errno) = guess_for(event.site.stack.first()?.name());
        let fails = |errno: &str| format!("It fails with {errno}");
        let succeeds = "It succeeds".to_owned();
        let sleeps = "It sleeps".to_owned();
        let counts = guess == Guess::Number;
        let numbers = |lowest: i64| (lowest.max(0)..).take(3).map(|number| number.to_string());
        let (right, mut options): (_, Vec<_>) = match self.ending_in_turn(event.number) {
            Ending::Returned(Value::Int(number)) if counts && (0..1 << 60).contains(&number) => (
                number.to_string(),
                numbers(number - (event.number % 3) as i64).chain([fails(errno)]).collect(),
            ),
            Ending::Returned(_) if guess != Guess::Nothing => {
                (succeeds.clone(), vec![succeeds, fails(errno), sleeps])
            }
            Ending::Sleeps => (sleeps.clone(), vec![succeeds, fails(errno), sleeps]),
            ending @ (Ending::Failed(..) | Ending::Recorded(_)) => {
                let name = Some(ending.to_string()).filter(|name| !name.is_empty())?;
                let mut errors = [fails(&name), fails(errno)];
                errors.sort();
                (fails(&name), [succeeds].into_iter().chain(errors).chain([sleeps]).collect())
            }
            _ => return None,
        };
        options.dedup();
        let call = program.call_text(event.call).text;
        let prompt = format!("What comes of {}?", code(&shorten(&call, 80)));
        Some(Asking { prompt, right, options })
    }

    fn reason_for_result(&self, entry: usize, filter: Filter) -> String {
        let steps = self.call_steps(entry);
        let brief = Filter { detail: Some(Detail::Calls), ..filter };
        let end = steps.clone().find(|step| self.is_stop(*step, brief)).unwrap_or(steps.end - 1);
        // For a new descriptor, the search says more than the filling of the slot.
        let mut found = None;
        self.revisit(entry..end, &mut |_, event| {
            found = matches!(event.probe, Probe::Tree(TreeProbe::Found { fd: Some(_), .. }))
                .then_some(event.number)
                .or(found);
            found = found.filter(|_| !matches!(event.probe, Probe::Fail { .. }));
            true
        });
        let captions = found
            .map_or_else(|| self.gist_at(end), |step| vec![step])
            .into_iter()
            .chain([end])
            .map(|step| self.frame(step).explanation().caption);
        captions.collect::<Vec<_>>().join(" ")
    }
}

fn about_step(program: &dyn Program, event: StepEvent) -> Option<Asking> {
    Some(match *event.probe {
        Probe::Tree(TreeProbe::Ascend { fd, uf_alloc, .. }) => about_ascent(fd, uf_alloc),
        Probe::Tree(TreeProbe::Descend { fd, size, right, .. }) => about_descent(fd, size, right),
        Probe::Proc(ProcProbe::Wakeup { thread, wake: Wake::Ready, .. }) => {
            about_wakeup(program, event, thread)
        }
        Probe::Port(PortProbe::Event(_, ref kevent, EventStep::Delivered)) => {
            about_delivery(event.kernel, kevent)
        }
        Probe::Contract(CtProbe::Listener(id, ListenerStep::Advanced(_) | ListenerStep::Reset)) => {
            about_listener(event.kernel, id)
        }
        _ => return None,
    })
}

fn about_ascent(fd: Fd, uf_alloc: i32) -> Asking {
    let stop = "It has room: stop climbing";
    let climb = |node| format!("Full: on to {node}");
    let mut nodes = vec![fd + 1, rparent(fd), rparent(fd) + csize(fd)];
    nodes.dedup();
    Asking {
        prompt: format!("`fd_find` tests node {fd}. What comes of that?"),
        right: if uf_alloc < csize(fd) { stop.into() } else { climb(rparent(fd)) },
        options: [stop.into()].into_iter().chain(nodes.into_iter().map(climb)).collect(),
    }
}

/// `size` is that of each half.
fn about_descent(fd: Fd, size: i32, goes_right: bool) -> Asking {
    let half = |low: Fd| match size {
        1 => format!("slot {low}"),
        _ => format!("slots {low} to {}", low + size - 1),
    };
    let options = vec![format!("Left, to {}", half(fd)), format!("Right, to {}", half(fd + size))];
    let last = fd + 2 * size - 1;
    Asking {
        prompt: format!("`fd_find` halves slots {fd} to {last}. Which way does it go?"),
        right: options[usize::from(goes_right)].clone(),
        options,
    }
}

fn about_wakeup(program: &dyn Program, event: StepEvent, woken: ThreadId) -> Asking {
    let others = event.kernel.all_sleepers().into_iter().take(4);
    let mut threads: Vec<_> = others.chain([woken]).collect();
    threads.sort();
    let name = |thread| capital(&thread_in_words(program, event, thread));
    Asking {
        prompt: "Which thread is woken next?".into(),
        right: name(woken),
        options: threads.into_iter().map(name).collect(),
    }
}

fn about_delivery(k: &Kernel, delivered: &Kevent) -> Asking {
    let port = k.port(delivered.portkev_port);
    let queued = port.portq_get_list.from(0).chain(port.portq_list.from(0));
    let others = queued.take(3).map(|kev| &k.kevent(kev).event);
    let mut options: Vec<_> =
        others.chain([&delivered.event]).map(|event| card_title(k, event)).collect();
    options.sort();
    options.dedup();
    Asking {
        prompt: "Which event does the thread get next?".into(),
        right: card_title(k, &delivered.event),
        options,
    }
}

fn about_listener(k: &Kernel, id: ListenerId) -> Asking {
    let listener = k.listener(id);
    let queued = k.queue(listener.ctl_equeue).ctq_events.from(0).take(5);
    let positions = queued.chain(listener.ctl_position).map(Some).chain([None]);
    let mut options = vec![];
    for option in positions.map(|event| place(k, event)) {
        if !options.contains(&option) {
            options.push(option);
        }
    }
    Asking {
        prompt: format!("Where does the listener of {} land?", listener_name(listener)),
        right: place(k, listener.ctl_position),
        options,
    }
}

fn card_title(k: &Kernel, event: &PortEvent) -> String {
    code(&cookie(event).map_or_else(|| event_name(k, event), |cookie| format!("user {cookie}")))
}

fn place(k: &Kernel, event: Option<CteId>) -> String {
    event.map(|event| k.cte(event)).map_or("On the tail".into(), |event| {
        format!("On event #{} ({})", event.cte_id, event_type(k, event))
    })
}
