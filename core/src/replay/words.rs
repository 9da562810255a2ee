//! A recorded call in words.

use super::Trace;
use crate::driver::{Ending, StepEvent};
use crate::import::{Event, Op, Recorded, Thing};
use crate::inspect::Value;
use crate::kernel::fd::Fd;
use crate::kernel::{Errno, Probe};
use crate::markdown::code;
use crate::source::shorten;
use crate::words::{self, capital};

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
        _ if event.sleeps => "(sleeping...)".into(),
        (Recorded::Value(value), _) => format!("= {value}"),
        (Recorded::Errno(name), _) => {
            format!("Err#{} {name}", Errno::named(name).map_or(0, |errno| errno as i32))
        }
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
        _ => Ending::Killed,
    }
}

/// "3", "3 and 5", "3 to 9".
pub fn numbers(fds: &[Fd]) -> String {
    let runs = fds.chunk_by(|a, b| a + 1 == *b).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        short => short.iter().map(Fd::to_string).collect(),
    });
    match &runs.take(12).collect::<Vec<_>>()[..] {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        one => one.concat(),
    }
}

pub fn tell(trace: &Trace, step: StepEvent, who: &str) -> String {
    let event = trace.event(step.call.statement);
    let call = code(&shorten(&event.text, 100));
    let entry = *step.probe == Probe::Entry;
    match (&event.op, event.name) {
        (Op::Gap, _) if entry => format!("Here the trace has a gap: {call}."),
        (Op::Gap, _) => "Descriptors may have come and gone unseen, \
                         so **no slot is certain** until the trace shows it again."
            .into(),
        (_, "killed") if entry => format!("A signal ends {who}."),
        (_, "exited") if entry => format!("{} ends.", capital(who)),
        (_, "killed" | "exited") => format!("{} is gone.", capital(who)),
        (Op::Holds { .. }, _) => format!("`pfiles` lists {call} for {who}."),
        (Op::Limit(limit), _) => format!("The descriptors of {who} must stay below **{limit}**."),
        (_, "pfiles") => format!("`pfiles` has looked at {who}. Its descriptors follow."),
        (Op::Make(Thing::Opaque(name), _), _) if entry => format!(
            "{} calls {call}. It makes a kind of file that is not modelled, \
             so the picture shows only its name, {}.",
            capital(who),
            code(name)
        ),
        _ if entry => format!("{} calls {call}.", capital(who)),
        (op, _) => format!("In {who}, {call} {}.", outcome(event, op)),
    }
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
        (Recorded::Errno(name), _) => format!("fails with **{}**", code(name)),
        (Recorded::Nothing, _) => "never returns".into(),
    }
}
