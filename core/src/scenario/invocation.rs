//! One making of a call: its statement, with the values that its arguments had.

use super::calls::Type;
use super::syntax::{Call, ExprKind, Kind, Var};
use super::{Ending, Program, Value};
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
    pub fn ending(&self, outcome: &Outcome) -> Option<Ending> {
        match outcome {
            Outcome::Returned(reply) => Some(Ending::Returned(values(reply).0)),
            Outcome::Failed(errno) => Some(Ending::Failed(*errno, Value::Int(-1))),
            Outcome::Refused(_) => None,
        }
    }

    /// The variables that `outcome` sets: the places that the call wrote, then its result.
    pub fn assignments(&self, program: &Program, outcome: &Outcome) -> Vec<(Var, Value)> {
        let call = self.call(program);
        let params = call.def.signature.params.iter().zip(&call.args);
        let places = params.filter(|(param, _)| matches!(param.ty, Type::Out | Type::InOut));
        let written = if let Outcome::Returned(reply) = outcome { values(reply).1 } else { vec![] };
        let written = places.zip(written).filter_map(|((_, arg), value)| match arg.kind {
            ExprKind::Var(var) => Some((var, value)),
            _ => None,
        });
        let result =
            self.ending(outcome).and_then(|ending| Some((call.result?.0, ending.value()?.clone())));
        written.chain(result).collect()
    }
}

/// The result of a call, and what it wrote to each of its places.
fn values(reply: &Reply) -> (Value, Vec<Value>) {
    match reply {
        Reply::Int(n) => (Value::Int(*n), vec![]),
    }
}
