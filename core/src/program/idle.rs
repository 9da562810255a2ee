//! What happens from outside: time passes, and keys are pressed.
//!
//! The clock jumps when nobody can run, so `sleep(1)` costs nothing and orders things as it would on a
//! real machine. It also creeps while threads are busy, so that a loop which waits for an alarm ends.

use super::calls::Happening;
use super::system::{Stage, System};
use crate::driver::hang::hangs_in_model;
use crate::driver::{Finding, Outlet, Printed};
use crate::kernel::proc::{CLOCK, Call, Pid};
use crate::kernel::{Func, Syscall};
use crate::source::Fault;
use std::rc::Rc;

/// What a slice of computing takes, and so do so many turns. In nanoseconds.
const SLICE_TIME: i64 = 10_000_000;
const TURNS_IN_A_SLICE: u32 = 100;
/// Sleepers after this many are only counted.
const MOST_NAMED: usize = 3;

/// Why no thread can run.
#[derive(Clone, Copy, PartialEq)]
pub enum Standstill {
    /// The kernel has been given something that may wake one.
    Passing,
    /// They wait for input, and none is left.
    Unanswered,
    Hung,
    Ended,
}

impl System {
    fn latest_row(&self) -> usize {
        self.latest.as_ref().map_or(0, |call| call.statement)
    }

    fn advance(&mut self, row: usize, by: i64) -> Result<(), Fault> {
        let happening = Happening { name: "advance", about: "Time passes" };
        self.busy_turns = 0;
        let call = Call {
            function: Func::Called("advance"),
            syscall: Some(Syscall::Advance { by }),
            child_name: None,
        };
        self.begin(CLOCK, row, call, Rc::new(happening)).map(drop)
    }

    pub fn pass_slice(&mut self, row: usize) -> Result<(), Fault> {
        let kernel = &mut self.machine.kernel;
        let mut times = kernel.next_callout().into_iter().chain(kernel.next_sync());
        if times.any(|due| due <= kernel.now + SLICE_TIME) {
            return self.advance(row, SLICE_TIME);
        }
        // With nothing due, that is not worth a step.
        kernel.now += SLICE_TIME;
        kernel.pass_empty_txgs();
        Ok(())
    }

    /// The kernel may then have a thread to run.
    pub fn end_turn(&mut self) -> Result<(), Fault> {
        let is_timed = self.machine.kernel.next_callout().is_some();
        self.busy_turns = if is_timed { self.busy_turns + 1 } else { 0 };
        if self.busy_turns < TURNS_IN_A_SLICE {
            return Ok(());
        }
        self.busy_turns = 0;
        self.pass_slice(self.latest_row())
    }

    /// Nothing stands for the end of the file.
    pub fn give_input(&mut self, bytes: Option<&[u8]>) -> Result<(), Fault> {
        if !self.code.setup.piped[0] {
            self.print(Printed {
                outlet: Outlet::Echo,
                pid: None,
                bytes: bytes.unwrap_or(b"^D\n").into(),
            });
        }
        let about = if bytes.is_some() { "Input arrives" } else { "The input ends" };
        self.begin(
            CLOCK,
            self.latest_row(),
            Call::input(bytes),
            Rc::new(Happening { name: "input", about }),
        )
        .map(drop)
    }

    /// When no thread can run: types the set-up's next input, or moves the clock.
    pub fn wait(&mut self) -> Result<Standstill, Fault> {
        let (kernel, code) = (&self.machine.kernel, self.code.clone());
        let wants_input = kernel.wants_input();
        match (code.setup.input.get(self.typed), kernel.next_callout()) {
            _ if self.tasks.is_empty() => return Ok(Standstill::Ended),
            (Some(input), _) if wants_input => {
                self.typed += 1;
                self.give_input(input.as_deref())?;
            }
            _ if wants_input && code.setup.is_input_finite => self.give_input(None)?,
            (_, Some(due)) => self.advance(self.latest_row(), (due - kernel.now).max(0))?,
            _ if wants_input => return Ok(Standstill::Unanswered),
            _ => return Ok(Standstill::Hung),
        }
        Ok(Standstill::Passing)
    }

    /// Who waits for whom, in a run that hangs.
    pub fn diagnose(&self) -> Vec<Finding> {
        let place = |thread| {
            let Stage::InKernel(call, _) = &self.tasks.get(&thread)?.stage else { return None };
            Some((self.code.source.line(self.code.span(call.statement)), self.library_call(thread)))
        };
        let name = |pid: Pid| {
            self.residents
                .get(&pid)
                .map_or(format!("process {}", pid.0), |it| format!("`{}`", it.name))
        };
        hangs_in_model(&self.machine.kernel, &place, &name)
    }

    /// Says who sleeps where, at the call that slept last.
    pub fn hang(&self) -> Option<Fault> {
        let sleepers = self.machine.kernel.all_sleepers().into_iter();
        let calls: Vec<_> = (sleepers.filter(|thread| self.tasks.contains_key(thread)))
            .filter_map(|thread| match &self.tasks[&thread].stage {
                Stage::InKernel(call, _) => Some((thread, call.statement)),
                _ => None,
            })
            .collect();
        let place = |&(thread, row): &(_, usize)| {
            let line = self.code.source.line(self.code.span(row));
            format!("{} in `{}` on line {line}", self.name_of(thread), self.library_call(thread))
        };
        let mut places: Vec<_> = calls.iter().take(MOST_NAMED).map(place).collect();
        if calls.len() > MOST_NAMED {
            places.push(format!("and {} more", calls.len() - MOST_NAMED));
        }
        let message = format!("the program hangs, with every thread asleep: {}", places.join(", "));
        Some(self.code.span(calls.last()?.1).fault(message))
    }
}
