//! The least that a loop will take, worked out without the kernel, so that one that is bound to pass
//! a limit is refused at once, and not after seconds of running.

use crate::kernel::Kernel;
use crate::kernel::proc::MAIN;
use crate::kernel::store::Trie;
use crate::limits;
use crate::scenario::eval::Scope;
use crate::scenario::syntax::{Expr, ExprKind, Kind, Repeat, Var};
use crate::scenario::{Program, Value};

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub calls: u64,
    pub statements: u64,
}

impl Cost {
    fn add(&mut self, other: Cost, times: u64) {
        // Far past any limit, and still far from overflow when multiplied by a count of rounds.
        const PLENTY: u64 = 1 << 40;
        self.calls = PLENTY.min(self.calls + other.calls * times);
        self.statements = PLENTY.min(self.statements + other.statements * times);
    }
}

pub struct Forecast<'a> {
    pub program: &'a Program,
    /// Never read: evaluating merely asks for one.
    pub kernel: &'a mut Kernel,
    /// Those whose value is certain.
    pub vars: Trie<Value>,
    /// Of the forecast itself. Past `limits::FORECAST_WORK`, no expression has a value.
    pub work: u64,
    /// How many loops it has met whose rounds it could not tell.
    pub unknown: u32,
}

impl Forecast<'_> {
    /// Of the loop whose `head` is the statement `index`.
    pub fn repeat(&mut self, index: usize, head: &Repeat, rounds: u64) -> Cost {
        let (mut cost, mut done, unknown) = (Cost::default(), 0, self.unknown);
        self.forget(index, head.end);
        let any_round = self.round(index, head);
        // An inner loop may go by this one's variable.
        if let Some(var) = head.var.filter(|_| self.unknown > unknown) {
            while done < rounds && self.work < limits::FORECAST_WORK {
                self.set(var, Some(Value::Int(done as i64)));
                cost.add(self.round(index, head), 1);
                done += 1;
            }
        }
        cost.add(any_round, rounds - done);
        cost
    }

    /// What it sets is forgotten afterwards, since no round may count on another.
    fn round(&mut self, start: usize, head: &Repeat) -> Cost {
        let (mut cost, mut index) = (Cost::default(), start + 1);
        while index <= head.end {
            index = self.statement(index, &mut cost);
        }
        self.forget(start, head.end);
        cost
    }

    /// Adds the statement `index` to `cost`, a loop with all its body. Returns the one after it.
    pub fn statement(&mut self, index: usize, cost: &mut Cost) -> usize {
        cost.statements += 1;
        self.work += 1;
        match &self.program.statements[index].kind {
            Kind::Call(_) => {
                cost.calls += 1;
                self.forget(index, index);
            }
            Kind::Assign { var, value, .. } => {
                let value = self.value(value);
                self.set(*var, value);
            }
            Kind::Repeat(inner) => {
                if let Some(Value::Int(rounds @ 0..=limits::ROUNDS)) = self.value(&inner.rounds) {
                    cost.add(self.repeat(index, inner, rounds as u64), 1);
                } else {
                    self.unknown += 1;
                    self.forget(index, inner.end);
                }
                return inner.end + 1;
            }
            _ => {}
        }
        index + 1
    }

    /// Forgets each variable that the statements from `first` to `last` may set.
    fn forget(&mut self, first: usize, last: usize) {
        for statement in &self.program.statements[first..=last] {
            self.work += 1;
            match &statement.kind {
                _ if self.work > limits::FORECAST_WORK => return,
                Kind::Call(call) => {
                    let result = call.result.map(|(var, _)| var);
                    call.places().chain([result]).flatten().for_each(|var| self.set(var, None));
                }
                Kind::Assign { var, .. } => self.set(*var, None),
                Kind::Repeat(head) => head.var.iter().for_each(|var| self.set(*var, None)),
                _ => {}
            }
        }
    }

    fn set(&mut self, var: Var, value: Option<Value>) {
        *self.vars.entry(var.0.into()) = value;
    }

    fn value(&mut self, expr: &Expr) -> Option<Value> {
        let Forecast { program, kernel, vars, work, .. } = self;
        let (pid, most_work) = (kernel.threads[MAIN].t_procp, limits::FORECAST_WORK);
        let mut scope = Scope { program, kernel, vars, pid, thread: MAIN, work, most_work };
        is_arithmetic(expr, scope.work).then(|| scope.eval(expr).ok())?
    }
}

fn is_arithmetic(expr: &Expr, work: &mut u64) -> bool {
    use ExprKind::{Binary, Choice, Literal, Unary, Var};
    *work += 1;
    matches!(expr.kind, Literal(_) | Var(_) | Unary(..) | Binary(..) | Choice(_))
        && expr.kind.operands().iter().all(|operand| is_arithmetic(operand, work))
}
