//! Runs `repeat`.

use super::Interpreter;
use super::forecast::cost_of_loop;
use crate::driver::{too_many_calls, too_much_work};
use crate::inspect::Value;
use crate::kernel::proc::MAIN;
use crate::limits;
use crate::scenario::Script;
use crate::scenario::syntax::{Expr, Kind, Repeat};
use crate::source::Fault;

#[derive(Clone)]
pub struct Loop {
    /// Rounds that have ended.
    done: i64,
    rounds: i64,
}

impl Interpreter {
    /// `head` is the statement `index`.
    pub(super) fn enter_loop(
        &mut self,
        script: &Script,
        index: usize,
        head: &Repeat,
    ) -> Result<(), Fault> {
        let rounds = match self.scope(script, MAIN).eval(&head.rounds)? {
            Value::Int(rounds @ 0..=limits::ROUNDS) => rounds,
            other => {
                return Err(head.rounds.span.fault(format!(
                    "`repeat` takes from 0 to the limit of {} rounds, not {other}",
                    limits::ROUNDS
                )));
            }
        };
        if rounds > 1 && self.loops.is_empty() {
            self.afford(script, index, rounds as u64)?;
        }
        self.begin_round(index, head, Loop { done: 0, rounds });
        Ok(())
    }

    /// Of the loop whose head is the statement `index`.
    pub(super) fn end_round(&mut self, script: &Script, index: usize) {
        let statement = &script.statements[index];
        let (Kind::Repeat(head), Some(mut open)) = (&statement.kind, self.loops.pop()) else {
            unreachable!("the parser has paired each loop's ends")
        };
        open.done += 1;
        self.begin_round(index, head, open);
    }

    /// Or leaves the loop, if it has no more.
    fn begin_round(&mut self, index: usize, head: &Repeat, open: Loop) {
        self.pc = head.end + 1;
        if open.done < open.rounds {
            head.var.iter().for_each(|var| self.set(*var, Value::Int(open.done)));
            self.loops.push(open);
            self.pc = index + 1;
        }
    }

    /// Refuses the loop at `index` if it is bound to pass a limit.
    fn afford(&mut self, script: &Script, index: usize, rounds: u64) -> Result<(), Fault> {
        let mut constant = |count: &Expr| {
            let value = count.constant.then(|| self.scope(script, MAIN).eval(count));
            if let Some(Ok(Value::Int(rounds))) = value { Some(rounds) } else { None }
        };
        let cost = cost_of_loop(&script.statements, index, rounds, &mut constant);
        let span = script.statements[index].span;
        if cost.calls > (limits::CALLS - self.machine.calls) as u64 {
            return Err(too_many_calls(span));
        }
        if self.machine.work.saturating_add(cost.statements) > limits::WORK {
            return Err(too_much_work(span));
        }
        Ok(())
    }
}
