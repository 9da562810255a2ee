//! One making of a call: its statement, with the values that its arguments had.

use super::calls::Type;
use super::inspect::Object;
use super::syntax::{Call, ExprKind, Kind, Var};
use super::{Ending, Program, Value};
use crate::kernel::sock::Address;
use crate::kernel::{Outcome, Reply};
use crate::source::shorten;

#[derive(PartialEq)]
pub struct Invocation {
    /// How many calls the run made before this one.
    pub number: usize,
    pub statement: usize,
    pub args: Vec<Value>,
}

impl Invocation {
    pub fn call<'a>(&self, program: &'a Program) -> &'a Call {
        match &program.statements[self.statement].kind {
            Kind::Call(call) => call,
            _ => unreachable!("only a call is invoked"),
        }
    }

    /// As `truss` would show them: constants keep their names, and variables give their values.
    pub fn arguments(&self, program: &Program) -> Vec<String> {
        let call = self.call(program);
        let params = call.def.signature.params.iter();
        let args =
            params.zip(&call.args).zip(&self.args).map(|((param, arg), value)| match value {
                Value::Str(_) => value.to_string(),
                _ if arg.constant || param.ty == Type::Out => {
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
        Some(match outcome {
            Outcome::Returned(Reply::Exited) => Ending::Exited,
            Outcome::Returned(reply) => Ending::Returned(result(reply)),
            Outcome::Failed(errno) if self.call(program).def.null_on_failure => {
                Ending::Failed(*errno, Value::Null)
            }
            Outcome::Failed(errno) => Ending::Failed(*errno, Value::Int(-1)),
            Outcome::Killed => Ending::Killed,
            Outcome::Refused(_) => return None,
        })
    }

    /// The variables that `outcome` sets: the places that the call wrote, then its result.
    pub fn assignments(&self, program: &Program, outcome: &Outcome) -> Vec<(Var, Value)> {
        let call = self.call(program);
        let params = call.def.signature.params.iter().zip(&call.args);
        let places = params.filter(|(param, _)| matches!(param.ty, Type::Out | Type::PollFds));
        let written =
            if let Outcome::Returned(reply) = outcome { self.written(reply) } else { vec![] };
        let written = places.zip(written).filter_map(|((_, arg), value)| match arg.kind {
            ExprKind::Var(var) => Some((var, value)),
            _ => None,
        });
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
            Reply::Int(_) | Reply::Thread(_) | Reply::Stream { .. } | Reply::Exited => vec![],
        }
    }
}

fn result(reply: &Reply) -> Value {
    match *reply {
        Reply::Int(result) | Reply::Number { result, .. } => result.into(),
        Reply::Data { ref data, .. } => data.len().into(),
        Reply::Polled(ref revents) => {
            revents.iter().filter(|revents| **revents != 0).count().into()
        }
        Reply::Accepted { fd, .. } => fd.into(),
        Reply::Thread(thread) => Object::Thread(thread).into(),
        Reply::Stream { fd, magic } => Value::stream(fd, magic),
        Reply::Pair(_) | Reply::Stat(_) | Reply::Exited => Value::Int(0),
    }
}
