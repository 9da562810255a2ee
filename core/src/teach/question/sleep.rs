//! Who wakes, and whether a call fails or sleeps.

use super::call::{Call, SLEEPS};
use super::data::only_tells_offset;
use super::{Draft, brief, fails, texts};
use crate::driver::Ending;
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fd::FileProbe;
use crate::kernel::io::IoProbe;
use crate::kernel::port::{EventStep, PortProbe, PortStep};
use crate::kernel::proc::{Chan, ProcProbe, ThreadId, ThreadState, Wake};
use crate::words::{capital, count, list};

/// With more asleep, the options would not hold them all.
const MOST_SLEEPERS: usize = 3;

/// The errors that are offered for calls whose names begin so. The first row that matches counts.
const ERRORS: &[(&[&str], [&str; 2])] = &[
    (&["open", "creat", "fopen"], ["ENOENT", "EMFILE"]),
    (&["dup", "fcntl"], ["EBADF", "EMFILE"]),
    (&["connect"], ["EINPROGRESS", "ECONNREFUSED"]),
    (&["write", "send"], ["EBADF", "EPIPE"]),
    (&["wait"], ["ECHILD", "EINTR"]),
    (&["fork", "port_send"], ["EAGAIN", "ENOMEM"]),
    (&["port_"], ["ENOENT", "EBADF"]),
    (&["ct_", "offline"], ["EBUSY", "EPERM"]),
];

/// Calls that are asked about when they succeed too, or the answer would never be that they do.
const MAY_GO_EITHER_WAY: &[&str] =
    &["connect", "accept", "poll", "wait", "fopen", "port_dissociate"];

pub fn ending(call: &Call) -> Option<Draft> {
    const SUCCEEDS: &str = "It succeeds at once";
    if only_tells_offset(call) || call.is_recorded() && call.is(&["read", "recv"]) {
        return None;
    }
    let row = ERRORS.iter().find(|(stems, _)| call.is(stems));
    let errors = row.map_or(["EINVAL", "EBADF"], |(_, errors)| *errors);
    let mut others = texts(&[SUCCEEDS, SLEEPS]);
    others.extend(errors.map(fails));
    call.ask("What comes of it?", others, || {
        let end = call.own_steps().last().filter(|_| call.is(MAY_GO_EITHER_WAY))?;
        let gist = call.timeline.gist_at(end.number);
        let step = call.steps.iter().rfind(|step| gist.contains(&step.number))?;
        Some((SUCCEEDS.into(), call.caption(step)))
    })
}

/// A call that wakes a sleeper, or looks as if it might.
pub fn sleepers(call: &Call) -> Option<Draft> {
    let k = call.before();
    let mut asleep = k.all_sleepers();
    asleep.retain(|thread| !k.threads[*thread].t_libc);
    if asleep.is_empty() || asleep.len() > MOST_SLEEPERS || call.setback().is_some() {
        return None;
    }
    let woken: Vec<_> = asleep.iter().copied().filter(|it| waking(call, *it).is_some()).collect();
    let reason = match woken.first() {
        Some(thread) => why_woken(call, *thread)?,
        None => why_nobody(call)?,
    };
    match asleep[..] {
        [only] => Some(one_sleeper(call, only, reason)),
        _ => Some(several_sleepers(call, &asleep, &woken, reason)),
    }
}

fn waking(call: &Call, sleeper: ThreadId) -> Option<String> {
    call.caption_of(|probe| {
        matches!(*probe, Probe::Proc(ProcProbe::Wakeup { thread, wake, .. })
            if thread == sleeper && wake != Wake::Killed)
    })
}

fn why_woken(call: &Call, thread: ThreadId) -> Option<String> {
    let outcome = call.steps.iter().rfind(|step| {
        let decides = matches!(
            step.probe,
            Probe::Fail { .. }
                | Probe::Io(IoProbe::EndOfFile { .. })
                | Probe::Proc(ProcProbe::Sleep(_))
        );
        decides && step.thread == thread
    });
    Some(brief([waking(call, thread)?].into_iter().chain(outcome.map(|step| call.caption(step)))))
}

fn why_nobody(call: &Call) -> Option<String> {
    let unheeded = call.caption_of(|probe| {
        matches!(
            probe,
            Probe::Port(PortProbe::Port(_, PortStep::NotWoken))
                | Probe::Port(PortProbe::Event(.., EventStep::Unheard(_)))
        )
    });
    let elsewhere = || {
        let queued = call.caption_of(|it| matches!(it, Probe::Io(IoProbe::Enqueue { .. })))?;
        Some(brief([queued, "Nobody is waiting there.".into()]))
    };
    let still_open = || {
        let step = call.find(|probe| matches!(probe, Probe::File(FileProbe::Clear { .. })))?;
        let fp = step.probe.file().filter(|_| call.is(&["close"]))?;
        let users = count(call.after().files.get(fp)?.f_count, "user");
        let file = Object::File(fp);
        Some(format!("No sleeper holds this slot, and {file} keeps {users}: nothing hangs up."))
    };
    unheeded.or_else(elsewhere).or_else(still_open)
}

fn one_sleeper(call: &Call, thread: ThreadId, reason: String) -> Draft {
    const SLEEPS_ON: &str = "It sleeps on";
    const SUCCEEDS: &str = "It wakes, and its call succeeds";
    let gives_up = |errno: &str| format!("It wakes, and its call fails with {errno}");
    let errors = match call.before().threads[thread].t_state {
        ThreadState::Asleep(Chan::Events(_)) => ["ETIME", "EINTR"],
        ThreadState::Asleep(Chan::Answers) => ["EBUSY", "ETIME"],
        _ => ["EBADF", "EPIPE"],
    };
    // On paper, its name would tell who was woken before.
    let prompt = "What becomes of the thread that is asleep?".to_owned();
    // In a trace, a thread that is woken does not run until its own line comes.
    if call.is_recorded() {
        let others = texts(&[SLEEPS_ON, "It wakes"]);
        let right = others[usize::from(waking(call, thread).is_some())].clone();
        return Draft { prompt, right, others, reason };
    }
    let right = match call.ending_of(thread) {
        None | Some(Ending::Sleeps) => SLEEPS_ON.into(),
        Some(Ending::Returned(_) | Ending::Exited) => SUCCEEDS.into(),
        Some(Ending::Killed) => "It is killed".into(),
        Some(failure) => gives_up(&failure.to_string()),
    };
    let mut others = texts(&[SLEEPS_ON, SUCCEEDS]);
    others.extend(errors.map(gives_up));
    Draft { prompt, right, others, reason }
}

fn several_sleepers(call: &Call, asleep: &[ThreadId], woken: &[ThreadId], reason: String) -> Draft {
    let option = |threads: &[ThreadId]| {
        let names: Vec<_> = threads.iter().map(|thread| call.name(*thread)).collect();
        match names.len() {
            0 => "Nobody".into(),
            1 => format!("Only {}", names[0]),
            _ => capital(&list(&names)),
        }
    };
    let mut others = vec![option(&[]), option(asleep)];
    others.extend(asleep.chunks(1).map(option));
    Draft { prompt: "Who wakes?".into(), right: option(woken), others, reason }
}
