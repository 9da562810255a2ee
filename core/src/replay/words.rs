//! A recorded call in words.

use super::Trace;
use crate::driver::{Ending, StepEvent};
use crate::import::{Event, Op, Recorded, Thing};
use crate::inspect::Value;
use crate::kernel::abi::{FREAD, FWRITE};
use crate::kernel::fd::Fd;
use crate::kernel::{Errno, Probe};
use crate::markdown::code;
use crate::words::{self, capital, shorten};

pub fn title(trace: &Trace) -> String {
    let program = (0..trace.entries.len())
        .filter_map(|index| trace.find_event(index))
        .take(4)
        .find_map(|event| match &event.op {
            Op::Exec(path) => path.rsplit('/').next(),
            _ => None,
        });
    let tool = trace.dialect.tool;
    match program {
        Some(program) => format!("{tool} of {}", shorten(program, 60)),
        None => format!("The output of {tool}"),
    }
}

fn is_notice(event: &Event) -> bool {
    ["gap", "killed", "exited", "pfiles"].contains(&event.name)
}

pub fn row(trace: &Trace, event: &Event) -> String {
    let task = &trace.tasks[event.task];
    if trace.tasks.len() == 1 || trace.dialect.is_snapshot || event.name == "gap" {
        event.text.to_string()
    } else if trace.dialect.threads_have_pids {
        format!("{}: {}", task.tid, event.text)
    } else if task.leader != event.task {
        format!("{}/{}: {}", task.pid, task.tid, event.text)
    } else {
        format!("{}: {}", task.pid, event.text)
    }
}

pub fn line(trace: &Trace, event: &Event) -> String {
    let result = match (&event.result, &event.op) {
        _ if is_notice(event) => return row(trace, event),
        (_, Op::Exit { .. }) if event.is_unfinished() => "(exited)".into(),
        _ if event.sleeps || event.is_unfinished() => "(sleeping...)".into(),
        (Recorded::Value(value), _) => format!("= {value}"),
        (Recorded::Errno(name), _) => match Errno::named(name) {
            Some(errno) => format!("Err#{} {name}", errno as i32),
            // The model has no number for it.
            None if name.starts_with("ERESTART") => format!("? {name}"),
            None => format!("= -1 {name}"),
        },
        (_, Op::Exit { .. }) => "(exited)".into(),
        _ => "(killed)".into(),
    };
    format!("{:47} {result}", row(trace, event))
}

pub fn ending(event: &Event) -> Ending {
    match (&event.result, &event.op) {
        _ if is_notice(event) => Ending::Recorded("".into()),
        (Recorded::Value(_), Op::PortGet { count, .. }) if event.name == "port_getn" => {
            Ending::Returned(Value::Int((*count).into()))
        }
        (Recorded::Value(_), _) if event.made.len() > 1 => {
            Ending::Returned(event.made.iter().copied().collect())
        }
        (Recorded::Value(_), Op::Make(..)) if !event.made.is_empty() => {
            Ending::Returned(event.made[0].into())
        }
        (Recorded::Value(value), _) => Ending::Returned(Value::Int(*value)),
        (Recorded::Errno(name), _) => Ending::Recorded((**name).into()),
        (_, Op::Exit { .. }) => Ending::Exited,
        _ if event.is_unfinished() => Ending::Sleeps,
        _ => Ending::Killed,
    }
}

/// "3", "3 and 5", "3 to 9".
pub fn numbers(fds: &[Fd]) -> String {
    let runs = fds.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        short => short.iter().map(Fd::to_string).collect(),
    });
    let named: Vec<_> = runs.take(12).collect();
    words::list(&named)
}

pub fn tell(trace: &Trace, step: StepEvent, who: &str) -> String {
    let event = trace.event(step.call.statement);
    let call = code(&shorten(&event.text, 100));
    let tool = trace.dialect.tool;
    let entry = *step.probe == Probe::Entry;
    match (&event.op, event.name) {
        (Op::Gap, _) if entry => format!("Here the trace has a gap: {call}."),
        (Op::Gap, _) => "Descriptors may have come and gone unseen, \
                         so **no slot is certain** until the trace shows it again."
            .into(),
        (_, "killed") if entry => format!("A signal ends {who}."),
        (_, "exited") if entry => format!("{} ends.", capital(who)),
        (_, "killed" | "exited") => format!("{} is gone.", capital(who)),
        (Op::Holds { .. }, _) => format!("`{tool}` lists {call} for {who}."),
        (Op::Limit(limit), _) => format!("The descriptors of {who} must stay below **{limit}**."),
        (_, "pfiles") => format!("`{tool}` has looked at {who}. Its descriptors follow."),
        (Op::Make(Thing::Opaque(name), _), _) if entry => format!(
            "{} calls {call}. It makes a kind of file that is not modelled, \
             so the picture shows only its name, {}.",
            capital(who),
            code(name)
        ),
        _ if entry => format!("{} calls {call}.", capital(who)),
        (op, _) => {
            let causes = causes(trace, step.call.statement).unwrap_or_default();
            format!("In {who}, {call} {}{causes}.", outcome(event, op))
        }
    }
}

/// `EBADF` has two causes, and of a descriptor that it has never shown the trace tells neither.
fn causes(trace: &Trace, index: usize) -> Option<String> {
    let event = trace.event(index);
    let fd = event.fd.filter(|fd| *fd >= 0 && event.failed_with("EBADF"))?;
    let is_shown = trace.first_shown.get(&fd).is_some_and(|first| *first < index);
    let access = match event.needs {
        0 => return None,
        FREAD => "reading",
        FWRITE => "writing",
        _ => "what this lock needs: reading to share, and writing to exclude",
    };
    (!is_shown).then(|| format!(": {fd} is not open, or is not open for {access}"))
}

fn outcome(event: &Event, op: &Op) -> String {
    match (&event.result, op) {
        (Recorded::Value(_), Op::Exec(_)) => "does not return: **the new program runs**".into(),
        (Recorded::Value(_), Op::Make(..) | Op::Dup(_)) if !event.made.is_empty() => {
            format!("gives **{}**", numbers(&event.made))
        }
        (Recorded::Value(_), Op::PortGet { count, .. }) => {
            format!("brings **{}**", words::count(*count, "event"))
        }
        (Recorded::Value(value), _) => format!("returns **{value}**"),
        (Recorded::Errno(name), _) if name.starts_with("ERESTART") => {
            "is **interrupted** by a signal".into()
        }
        (Recorded::Errno(name), _) => format!("fails with **{}**", code(name)),
        _ if event.is_unfinished() => "has **not returned** when the trace ends".into(),
        (Recorded::Nothing, _) => "never returns".into(),
    }
}
