//! A program run for its own sake, as if it had been compiled: bytes in, bytes out, and a status.

use super::code::Code;
use super::idle::Standstill;
use super::runner::Runner;
use crate::driver::{Driver, Observer, Outlet, StepEvent};
use crate::source::{Diagnostic, Fault};
use std::rc::Rc;

/// The world outside the model.
pub trait Host {
    /// To standard output, or to standard error. False if nobody reads any more.
    fn write(&mut self, is_error: bool, bytes: &[u8]) -> bool;
    /// Waits for some standard input. It is empty at the end.
    fn read(&mut self) -> Vec<u8>;
    /// A mistake, a hang or a limit.
    fn complain(&mut self, problem: &Diagnostic);
}

pub struct Execution {
    runner: Runner,
    faults: Faults,
    /// How many pieces of output the host has had.
    passed_on: usize,
    has_complained: bool,
}

struct Faults(Vec<Fault>);

impl Observer for Faults {
    fn step(&mut self, _: StepEvent) {}

    fn mismatch(&mut self, fault: Fault) {
        self.0.push(fault);
    }
}

impl Execution {
    /// Runs until every process has ended, and gives the exit status as a shell would.
    pub fn run(code: Rc<Code>, host: &mut dyn Host) -> u8 {
        let runner = Runner::new(code, false);
        let mut execution =
            Execution { runner, faults: Faults(vec![]), passed_on: 0, has_complained: false };
        let ended = execution.run_to_end(host);
        execution.faults.0.extend(ended.err());
        execution.pass_on(host);
        let status = match execution.runner.system.status {
            Some(status) if status & 0x7f != 0 => 128 + (status & 0x7f) as u8,
            status => (status.unwrap_or(0) >> 8) as u8,
        };
        status.max(execution.has_complained.into())
    }

    fn run_to_end(&mut self, host: &mut dyn Host) -> Result<(), Fault> {
        while self.pass_on(host) {
            if self.needs_input() {
                let bytes = host.read();
                self.runner.standstill = None;
                self.runner.system.give_input((!bytes.is_empty()).then_some(&bytes[..]))?;
            }
            match self.runner.standstill {
                None => self.runner.advance(&mut self.faults)?,
                Some(Standstill::Ended) => break,
                Some(_) => return self.runner.system.hang().map_or(Ok(()), Err),
            }
        }
        Ok(())
    }

    /// What is in a pipe is there before any time has passed. A person is slower than any timeout.
    fn needs_input(&self) -> bool {
        let (runner, system) = (&self.runner, &self.runner.system);
        let has_none_left = system.typed >= system.code.setup.input.len();
        let is_due = system.code.setup.piped[0] && has_none_left && runner.is_between_turns();
        runner.standstill == Some(Standstill::Unanswered)
            || is_due && runner.machine().kernel.wants_input()
    }

    /// False if nobody reads any more.
    fn pass_on(&mut self, host: &mut dyn Host) -> bool {
        let (system, mut is_read) = (&self.runner.system, true);
        for index in
            std::mem::replace(&mut self.passed_on, system.output.len())..system.output.len()
        {
            let printed = &system.output[index];
            is_read &= match printed.outlet {
                Outlet::Output => host.write(false, &printed.bytes),
                Outlet::Error => host.write(true, &printed.bytes),
                Outlet::Echo | Outlet::Prompt => true,
            };
        }
        for fault in self.faults.0.drain(..) {
            host.complain(&system.code.source.locate(*fault));
            self.has_complained = true;
        }
        is_read
    }
}
