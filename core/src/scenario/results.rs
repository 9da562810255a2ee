//! What the kernel's reply to a call is in a scenario's values.

use crate::driver::{Ending, Failure};
use crate::inspect::record::RLIMIT;
use crate::inspect::{Object, Value};
use crate::kernel::contract::Datum;
use crate::kernel::sock::Address;
use crate::kernel::{Errno, Outcome, Reply};

/// How a caller sees `outcome`. A refusal is no ending.
pub fn ending(failure: Failure, outcome: &Outcome) -> Option<Ending> {
    let failed = |errno: Errno| match failure {
        Failure::MinusOne => Ending::Failed(errno, Value::Int(-1)),
        Failure::Null => Ending::Failed(errno, Value::Null),
        Failure::Errno => Ending::Failed(errno, Value::Int(errno as i64)),
    };
    Some(match outcome {
        Outcome::Returned(Reply::Exited) => Ending::Exited,
        Outcome::Returned(Reply::Events { timed_out: true, .. }) => failed(Errno::ETIME),
        Outcome::Returned(reply) => Ending::Returned(result(reply)),
        Outcome::Failed(errno) => failed(*errno),
        Outcome::Killed => Ending::Killed,
        Outcome::Refused(_) => return None,
    })
}

/// What a call with these `args` wrote to each of its places.
pub fn written(args: &[Value], reply: &Reply) -> Vec<Value> {
    let address = |from: &Option<Address>| {
        from.as_ref().map_or("".into(), |from| from.to_string().as_str().into())
    };
    match reply {
        Reply::Number { written, .. } => vec![(*written).into()],
        Reply::Pair(pair) => vec![pair.iter().copied().collect()],
        Reply::Data { data, from } => vec![Value::Str(data.clone()), address(from)],
        Reply::Limits { soft, hard } => {
            vec![Value::record(RLIMIT, vec![(*soft).into(), (*hard).into()])]
        }
        Reply::Stat(stat) => vec![Value::stat(*stat)],
        Reply::Accepted { from, .. } => vec![address(from)],
        Reply::Polled(revents) => {
            let Value::List(asked) = &args[0] else { return vec![] };
            let answer = |(i, item): (usize, &Value)| {
                Some(Value::pollfd(item.as_pollfd()?, *revents.get(i)?))
            };
            vec![
                asked
                    .items
                    .iter()
                    .enumerate()
                    .map(|item| answer(item).unwrap_or_else(|| item.1.clone()))
                    .collect(),
            ]
        }
        Reply::Events { events, one: true, .. } => events.iter().map(Value::event).collect(),
        Reply::Events { events, nget, .. } => {
            vec![events.iter().map(Value::event).collect(), (*nget).into()]
        }
        Reply::Sent(errors) if errors.iter().any(|errno| *errno != 0) => {
            vec![errors.iter().copied().collect()]
        }
        Reply::Message { data, prio } => vec![Value::Str(data.clone()), (*prio).into()],
        Reply::Datum { datum: list @ Datum::List(items), .. } => {
            vec![list.into(), items.len().into()]
        }
        Reply::Datum { datum, .. } => vec![datum.into()],
        Reply::Sent(_)
        | Reply::Handle(_)
        | Reply::Int(_)
        | Reply::Thread(_)
        | Reply::Stream { .. }
        | Reply::Exited => vec![],
    }
}

pub fn result(reply: &Reply) -> Value {
    match *reply {
        Reply::Int(result) | Reply::Number { result, .. } => result.into(),
        Reply::Data { ref data, .. } | Reply::Message { ref data, .. } => data.len().into(),
        Reply::Sent(ref errors) => errors.iter().filter(|errno| **errno == 0).count().into(),
        Reply::Handle(mqd) => Object::Mqd(mqd).into(),
        Reply::Polled(ref revents) => {
            revents.iter().filter(|revents| **revents != 0).count().into()
        }
        Reply::Accepted { fd, .. } => fd.into(),
        Reply::Thread(thread) => Object::Thread(thread).into(),
        Reply::Stream { fd, magic } => Value::stream(fd, magic),
        Reply::Datum { ref datum, written: false } => datum.into(),
        Reply::Pair(_)
        | Reply::Stat(_)
        | Reply::Limits { .. }
        | Reply::Events { .. }
        | Reply::Datum { .. }
        | Reply::Exited => Value::Int(0),
    }
}
