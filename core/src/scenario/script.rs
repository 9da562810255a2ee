//! A scenario as a [`Program`]: how its statements and calls look from outside.

use super::calls::Type;
use super::syntax::{Call, ExprKind, Kind, Var};
use super::{Interpreter, Script, results};
use crate::driver::{
    CallText, Driver, Ending, Invocation, Machine, Program, Role, Statement, StepEvent, Written,
    call_line,
};
use crate::inspect::Value;
use crate::kernel::{Outcome, Probe};
use crate::source::{Source, Span};
use crate::words::shorten;
use std::rc::Rc;

impl Script {
    pub(super) fn call(&self, invocation: &Invocation) -> &Call {
        match &self.statements[invocation.statement].kind {
            Kind::Call(call) => call,
            _ => unreachable!("only a call is invoked"),
        }
    }

    /// As `truss` would show them: constants keep their names, and variables give their values,
    /// in brackets where they are passed by address.
    fn arguments(&self, invocation: &Invocation) -> Vec<String> {
        let call = self.call(invocation);
        let given = call.def.signature.params.iter().zip(&call.args).zip(&invocation.args);
        let shown = given.map(|((param, arg), value)| match value {
            Value::Str(_) => value.to_string(),
            Value::Int(n) if param.ty == Type::InOut => format!("[{n}]"),
            _ if arg.constant || param.ty == Type::Out || matches!(value, Value::Object(_)) => {
                shorten(self.source.slice(arg.span), 80)
            }
            _ => value.to_string(),
        });
        shown.collect()
    }

    /// Each variable that the call has written, with the index of its argument.
    fn places_written(
        &self,
        invocation: &Invocation,
        outcome: &Outcome,
    ) -> Vec<(usize, Var, Value)> {
        let Outcome::Returned(reply) = outcome else { return vec![] };
        let call = self.call(invocation);
        let params = call.def.signature.params;
        let places = (0..call.args.len()).filter(|i| params[*i].ty.is_place());
        let written = places.zip(results::written(&invocation.args, reply));
        let variables = written.filter_map(|(i, value)| match call.args[i].kind {
            ExprKind::Var(var) => Some((i, var, value)),
            _ => None,
        });
        variables.collect()
    }

    /// The variables that `outcome` sets: the places that the call wrote, then its result.
    pub(super) fn assignments(
        &self,
        invocation: &Invocation,
        outcome: &Outcome,
    ) -> Vec<(Var, Value)> {
        let written = self.places_written(invocation, outcome).into_iter();
        let mut assignments: Vec<_> = written.map(|(_, var, value)| (var, value)).collect();
        if let Some((var, _)) = self.call(invocation).result
            && let Some(result) = self.ending(invocation, outcome).as_ref().and_then(Ending::value)
        {
            assignments.push((var, result.clone()));
        }
        assignments
    }
}

impl Program for Script {
    fn source(&self) -> &Source {
        &self.source
    }

    fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    fn len(&self) -> usize {
        self.statements.len()
    }

    fn statement(&self, index: usize) -> Statement<'_> {
        let statement = &self.statements[index];
        let role = match &statement.kind {
            Kind::Call(_) => Role::Call,
            Kind::Check { .. } | Kind::Resumed { .. } => Role::Check,
            Kind::End { .. } => Role::LoopEnd,
            Kind::Assign { var, .. } => Role::Naming(&self.variables[var.0 as usize]),
            Kind::Repeat(_) => Role::OtherCode,
            Kind::Comment => Role::Comment,
            Kind::Narration(text) => Role::Narration(text),
            Kind::Direction(direction) => Role::Direction(direction),
            Kind::Start => Role::Start,
            Kind::View(view) => Role::View(*view),
            Kind::Detail(detail) => Role::Detail(*detail),
        };
        Statement { span: statement.span, depth: statement.depth, role }
    }

    fn start(self: Rc<Self>) -> Box<dyn Driver> {
        let mut machine = Machine::boot();
        if self.needs_pool {
            machine.kernel.create_pool();
        }
        Box::new(Interpreter::new(self, machine, 0))
    }

    fn call_source(&self, index: usize) -> String {
        let statement = &self.statements[index];
        let start = match &statement.kind {
            Kind::Call(call) => call.name.start,
            _ => statement.span.start,
        };
        self.source.slice(Span { start, ..statement.span }).into()
    }

    fn call_text(&self, invocation: &Invocation) -> CallText {
        let (def, arguments) = (self.call(invocation).def, self.arguments(invocation));
        let names = def.signature.params.iter().map(|param| param.name);
        CallText {
            text: format!("{}({})", def.signature.name, arguments.join(", ")),
            about: def.signature.about,
            args: names.zip(arguments).collect(),
            failure: def.failure,
            is_a_happening: false,
            via: None,
        }
    }

    fn ending(&self, invocation: &Invocation, outcome: &Outcome) -> Option<Ending> {
        results::ending(self.call(invocation).def.failure, outcome)
    }

    fn written(&self, invocation: &Invocation, outcome: &Outcome) -> Vec<Written> {
        let named = |(argument, Var(var), value): (usize, Var, Value)| Written {
            argument,
            name: self.variables[var as usize].to_string(),
            value,
        };
        self.places_written(invocation, outcome).into_iter().map(named).collect()
    }

    fn result_name(&self, invocation: &Invocation) -> Option<&str> {
        self.call(invocation).result.map(|(_, name)| self.source.slice(name))
    }

    fn call_line(&self, event: StepEvent, ending: &Ending) -> String {
        let mut arguments = self.arguments(event.call);
        if let Probe::Return(outcome) = event.probe {
            for Written { argument, name, value } in self.written(event.call, outcome) {
                arguments[argument] = format!("{name}={}", value.with_field_names());
            }
        }
        let name = self.call(event.call).def.signature.name;
        call_line(event, &format!("{name}({})", arguments.join(", ")), ending)
    }

    fn as_any(self: Rc<Self>) -> Option<Rc<dyn std::any::Any>> {
        Some(self)
    }
}
