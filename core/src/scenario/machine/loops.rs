//! Runs `repeat`, and refuses a loop early if it is going to pass a limit.

use super::Machine;
use super::forecast::Forecast;
use super::pace::{Pace, Usage, changes_pace};
use crate::kernel::proc::MAIN;
use crate::limits;
use crate::scenario::eval::{too_many_calls, too_much_work};
use crate::scenario::syntax::{Kind, Repeat};
use crate::scenario::{Program, Value};
use crate::source::Fault;

#[derive(Clone, PartialEq)]
pub struct Loop {
    /// Rounds that have ended.
    done: i64,
    rounds: i64,
    pace: Pace,
}

impl Machine {
    /// `head` is the statement `index`.
    pub(super) fn enter_loop(
        &mut self,
        program: &Program,
        index: usize,
        head: &Repeat,
    ) -> Result<(), Fault> {
        let rounds = match self.scope(program, MAIN).eval(&head.rounds)? {
            Value::Int(rounds @ 0..=limits::ROUNDS) => rounds,
            other => {
                return Err(head.rounds.span.fault(format!(
                    "`repeat` takes from 0 to the limit of {} rounds, not {other}",
                    limits::ROUNDS
                )));
            }
        };
        if rounds > 1 {
            self.afford(program, index, head, rounds as u64)?;
        }
        self.begin_round(index, head, Loop { done: 0, rounds, pace: Pace::new(&self.usage()) });
        Ok(())
    }

    /// Of the loop whose head is the statement `index`.
    pub(super) fn end_round(&mut self, program: &Program, index: usize) -> Result<(), Fault> {
        let statement = &program.statements[index];
        let (Kind::Repeat(head), Some(mut open)) = (&statement.kind, self.loops.pop()) else {
            unreachable!("the parser has paired each loop's ends")
        };
        open.done += 1;
        if let Some(refusal) = open.pace.overrun(&self.usage(), open.done, open.rounds)
            && !changes_pace(program, index, head.end)
        {
            let hint = format!("that is at the pace of this loop's first {} rounds", open.done);
            return Err(refusal(statement.span).hint(hint));
        }
        self.begin_round(index, head, open);
        Ok(())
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

    /// Refuses a loop that is bound to pass a limit. Before a long one, it goes on to the lines after.
    fn afford(
        &mut self,
        program: &Program,
        mut index: usize,
        head: &Repeat,
        rounds: u64,
    ) -> Result<(), Fault> {
        let (kernel, vars) = (&mut self.kernel, self.vars.clone());
        let mut forecast = Forecast { program, kernel, vars, work: 0, unknown: 0 };
        let (mut cost, mut next) = (forecast.repeat(index, head, rounds), head.end + 1);
        let long = self.loops.is_empty() && cost.calls >= limits::LONG_LOOP;
        loop {
            let span = program.statements[index].span;
            if self.calls as u64 + cost.calls > limits::CALLS as u64 {
                return Err(too_many_calls(span));
            }
            // The text need not show all the calls that the loop makes.
            if self.work + cost.statements > limits::work(u64::MAX) {
                return Err(too_much_work(span));
            }
            if !long || next == program.statements.len() || forecast.work > limits::FORECAST_WORK {
                self.work += forecast.work;
                return Ok(());
            }
            (index, next) = (next, forecast.statement(next, &mut cost));
        }
    }

    fn usage(&self) -> Usage {
        Usage { calls: self.calls as u64, work: self.work, stored: self.kernel.stored }
    }
}
