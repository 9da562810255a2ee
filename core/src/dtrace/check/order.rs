//! What may follow what in a clause. A clause's records go to one place, so it cannot both record
//! for itself and use a speculation.

use crate::dtrace::syntax::tree::{Expr, Kind, Statement};
use crate::dtrace::types::Type;
use crate::source::Fault;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Speculate,
    Commit,
    Aggregate,
    Exit,
    /// Any other that leaves a record.
    Record,
}

impl Action {
    fn of(statement: &Expr) -> Option<Action> {
        match &statement.kind {
            Kind::Assign { place, .. } if matches!(place.kind, Kind::Aggregation(..)) => {
                Some(Action::Aggregate)
            }
            Kind::Call(name, _) => match name.as_str() {
                "speculate" => Some(Action::Speculate),
                "commit" => Some(Action::Commit),
                "exit" => Some(Action::Exit),
                "discard" => None,
                _ => matches!(statement.ty, Type::Void | Type::Stack).then_some(Action::Record),
            },
            _ => None,
        }
    }

    fn may_follow(self, earlier: Action) -> bool {
        match earlier {
            Action::Commit => false,
            Action::Speculate => matches!(self, Action::Record | Action::Commit),
            _ => !matches!(self, Action::Speculate | Action::Commit),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Action::Speculate => "`speculate`",
            Action::Commit => "`commit`",
            Action::Aggregate => "an aggregation",
            Action::Exit => "`exit`",
            Action::Record => "an action that records data",
        }
    }
}

/// DTrace makes a clause of each branch of an `if`, and of what comes after it.
pub fn check(statements: &[Statement]) -> Result<(), Fault> {
    // The action that has settled where the records go.
    let mut deciding = None;
    for statement in statements {
        let Statement::Do(expr) = statement else {
            deciding = None;
            continue;
        };
        let Some(action) = Action::of(expr) else { continue };
        if let Some(earlier) = deciding
            && !action.may_follow(earlier)
        {
            let (later, earlier) = (action.description(), earlier.description());
            let fault = expr.span.fault(format!("{later} cannot follow {earlier} in one clause"));
            return Err(fault.hint("give it a clause of its own"));
        }
        if deciding.is_none() || action == Action::Commit {
            deciding = Some(action);
        }
    }
    Ok(())
}

pub fn calls_exit(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match statement {
        Statement::Do(expr) => Action::of(expr) == Some(Action::Exit),
        Statement::If(_, yes, no) => calls_exit(yes) || calls_exit(no),
    })
}
