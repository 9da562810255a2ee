//! Questions for Predict. Each is made from a step that has yet to be shown, so the model gives both
//! the answer and the reason.

use crate::driver::{Ending, Program, StepEvent};
use crate::explain::{Explanation, cookie, event_name, event_type, listener_name, thread_in_words};
use crate::inspect::Value;
use crate::kernel::contract::{CtProbe, ListenerStep};
use crate::kernel::fd::{TreeProbe, csize, rparent};
use crate::kernel::port::{EventStep, PortEvent, PortProbe};
use crate::kernel::proc::{ProcProbe, Wake};
use crate::kernel::{Kernel, Probe};
use crate::markdown::code;
use crate::source::shorten;
use crate::timeline::{Filter, Timeline};

/// How far ahead a question is looked for, in steps.
const HORIZON: usize = 50_000;
/// The calls whose result is worth a guess even when it is no error.
const WORTH_A_GUESS: &[&str] = &[
    "open",
    "creat",
    "dup",
    "fcntl",
    "read",
    "pread",
    "lseek",
    "socket",
    "accept",
    "poll",
    "port_create",
    "port_get",
    "ct_event_read",
    "recv",
    "connect",
    "epoll_create",
    "eventfd",
];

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

/// A prompt, the right answer, and every option in an order that does not give it away.
type Asking = (String, String, Vec<String>);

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
            let asking = asking.filter(|(_, _, options)| options.len() > 1);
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
        let (step, is_entry, (prompt, right, options), caption) = found?;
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
        let name = event.site.stack.first()?.name();
        let errno = match name {
            "open" | "openat" => "ENOENT",
            "port_get" | "port_getn" => "ETIME",
            _ if name.starts_with("ct_event") || ["read", "accept"].contains(&name) => "EAGAIN",
            _ => "EBADF",
        };
        let (fails, succeeds, sleeps) = (
            |errno: &str| format!("It fails with {errno}"),
            "It succeeds".to_owned(),
            "It sleeps".to_owned(),
        );
        let is_worth_a_guess = WORTH_A_GUESS.iter().any(|known| name.starts_with(known));
        let counts = is_worth_a_guess
            && !["port_get", "ct_", "connect"].iter().any(|known| name.starts_with(known));
        let numbers = |lowest: i64| (lowest.max(0)..).take(3).map(|number| number.to_string());
        let (right, mut options): (_, Vec<_>) = match self.ending_in_turn(event.number) {
            Ending::Returned(Value::Int(number)) if counts && (0..1 << 60).contains(&number) => (
                number.to_string(),
                numbers(number - (event.number % 3) as i64).chain([fails(errno)]).collect(),
            ),
            Ending::Returned(_) if is_worth_a_guess => {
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
        Some((format!("What comes of {}?", code(&shorten(&call, 80))), right, options))
    }

    fn reason_for_result(&self, entry: usize, filter: Filter) -> String {
        let steps = self.call_steps(entry);
        let brief = Filter { detail: Some(crate::view::Detail::Calls), ..filter };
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
    let k = event.kernel;
    match *event.probe {
        Probe::Tree(TreeProbe::Ascend { fd, uf_alloc, .. }) => {
            let (stop, climb) =
                ("It has room: stop climbing", |node| format!("Full: on to {node}"));
            let mut nodes = vec![fd + 1, rparent(fd), rparent(fd) + csize(fd)];
            nodes.dedup();
            Some((
                format!("`fd_find` tests node {fd}. What comes of that?"),
                if uf_alloc < csize(fd) { stop.into() } else { climb(rparent(fd)) },
                [stop.into()].into_iter().chain(nodes.into_iter().map(climb)).collect(),
            ))
        }
        Probe::Tree(TreeProbe::Descend { fd, size, right, .. }) => {
            let range = |low: i32| {
                if size == 1 {
                    format!("slot {low}")
                } else {
                    format!("slots {low} to {}", low + size - 1)
                }
            };
            let options =
                vec![format!("Left, to {}", range(fd)), format!("Right, to {}", range(fd + size))];
            Some((
                format!(
                    "`fd_find` halves {}. Which way does it go?",
                    format_args!("slots {fd} to {}", fd + 2 * size - 1)
                ),
                options[usize::from(right)].clone(),
                options,
            ))
        }
        Probe::Proc(ProcProbe::Wakeup { thread, wake: Wake::Ready, .. }) => {
            let mut threads: Vec<_> =
                k.all_sleepers().into_iter().take(4).chain([thread]).collect();
            threads.sort();
            let name = |thread| crate::words::capital(&thread_in_words(program, event, thread));
            Some((
                "Which thread is woken next?".into(),
                name(thread),
                threads.into_iter().map(name).collect(),
            ))
        }
        Probe::Port(PortProbe::Event(_, ref kevent, EventStep::Delivered)) => {
            let port = k.port(kevent.portkev_port);
            let others = port
                .portq_get_list
                .from(0)
                .chain(port.portq_list.from(0))
                .take(3)
                .map(|kev| &k.kevent(kev).event);
            let mut options: Vec<_> =
                others.chain([&kevent.event]).map(|event| card_title(k, event)).collect();
            options.sort();
            options.dedup();
            Some((
                "Which event does the thread get next?".into(),
                card_title(k, &kevent.event),
                options,
            ))
        }
        Probe::Contract(CtProbe::Listener(id, ListenerStep::Advanced(_) | ListenerStep::Reset)) => {
            let listener = k.listener(id);
            let events = k
                .queue(listener.ctl_equeue)
                .ctq_events
                .from(0)
                .take(5)
                .chain(listener.ctl_position);
            let mut options = vec![];
            for option in events.map(Some).chain([None]).map(|event| place(k, event)) {
                options.extend((!options.contains(&option)).then_some(option));
            }
            Some((
                format!("Where does the listener of {} land?", listener_name(listener)),
                place(k, listener.ctl_position),
                options,
            ))
        }
        _ => None,
    }
}

fn card_title(k: &Kernel, event: &PortEvent) -> String {
    code(&cookie(event).map_or_else(|| event_name(k, event), |cookie| format!("user {cookie}")))
}

fn place(k: &Kernel, event: Option<crate::kernel::contract::CteId>) -> String {
    event.map(|event| k.cte(event)).map_or("On the tail".into(), |event| {
        format!("On event #{} ({})", event.cte_id, event_type(k, event))
    })
}
