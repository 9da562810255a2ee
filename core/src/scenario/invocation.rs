//! One making of a call: its statement, with the values that its arguments had.

use super::calls::{Failure, Type};
use super::inspect::Object;
use super::record::RLIMIT;
use super::syntax::{Call, Kind, Var};
use super::{Ending, Program, Recorded, Value};
use crate::kernel::contract::Datum;
use crate::kernel::sock::Address;
use crate::kernel::{Errno, Outcome, Reply};
use crate::source::shorten;

#[derive(PartialEq)]
pub struct Invocation {
    /// How many calls the run made before this one.
    pub number: usize,
    pub statement: usize,
    pub args: Vec<Value>,
}

impl Invocation {
    /// The trace, if the call is one of its records.
    pub fn trace<'a>(&self, program: &'a Program) -> Option<&'a dyn Recorded> {
        program
            .recorded
            .as_deref()
            .filter(|_| matches!(program.statements[self.statement].kind, Kind::Recorded))
    }

    pub fn call<'a>(&self, program: &'a Program) -> &'a Call {
        match &program.statements[self.statement].kind {
            Kind::Call(call) => call,
            _ => unreachable!("only a call is invoked"),
        }
    }

    /// As `truss` would show them: constants keep their names, and variables give their values,
    /// in brackets where they are passed by address.
    pub fn arguments(&self, program: &Program) -> Vec<String> {
        let call = self.call(program);
        let params = call.def.signature.params.iter();
        let args =
            params.zip(&call.args).zip(&self.args).map(|((param, arg), value)| match value {
                Value::Str(_) => value.to_string(),
                Value::Int(n) if param.ty == Type::InOut => format!("[{n}]"),
                _ if arg.constant || param.ty == Type::Out || matches!(value, Value::Object(_)) => {
                    shorten(program.source.slice(arg.span), 80)
                }
                _ => value.to_string(),
            });
        args.collect()
    }

    pub fn text(&self, program: &Program) -> String {
        format!("{}({})", self.call(program).def.signature.name, self.arguments(program).join(", "))
    }

    /// How the caller sees `outcome`. A refusal is no ending: it stops the run.
    pub fn ending(&self, program: &Program, outcome: &Outcome) -> Option<Ending> {
        if let Some(trace) = self.trace(program) {
            return Some(trace.ending(self));
        }
        let failed = |errno: Errno| match self.call(program).def.failure {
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

    /// The variables that `outcome` sets: the places that the call wrote, then its result.
    pub fn assignments(&self, program: &Program, outcome: &Outcome) -> Vec<(Var, Value)> {
        let call = self.call(program);
        let written =
            if let Outcome::Returned(reply) = outcome { self.written(reply) } else { vec![] };
        let written = call.places().zip(written).filter_map(|(var, value)| Some((var?, value)));
        let result = call
            .result
            .and_then(|(var, _)| Some((var, self.ending(program, outcome)?.value()?.clone())));
        written.chain(result).collect()
    }

    /// What the call wrote to each of its places.
    pub fn written(&self, reply: &Reply) -> Vec<Value> {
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
                let Value::List(asked) = &self.args[0] else { return vec![] };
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
}

fn result(reply: &Reply) -> Value {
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
