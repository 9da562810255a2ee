//! The run queue: which thread goes next, and how its call begins and ends.

use super::{Call, Progress, ThreadId};
use crate::kernel::{Cpu, Kernel, Outcome, Probe, Stop, Syscall, Tracer};
use std::rc::Rc;

impl Kernel {
    /// Gives an idle thread a call to make. `name` is the function as the program knows it.
    pub fn begin(&mut self, tid: ThreadId, name: &'static str, syscall: Syscall) {
        let thread = &mut self.threads[tid];
        debug_assert!(thread.call.is_none());
        thread.call = Some(Rc::new(Call { name, syscall }));
        self.runq.push_back(tid);
    }

    /// Runs one thread until its call ends or pauses. False when none could run.
    pub fn dispatch(&mut self, tracer: &mut dyn Tracer) -> bool {
        let Some(tid) = self.runq.pop_front() else { return false };
        Cpu::new(self, tid, tracer).run();
        true
    }

    /// The calls that have ended since this was last asked.
    pub fn take_finished(&mut self) -> Vec<(ThreadId, Outcome)> {
        std::mem::take(&mut self.finished)
    }
}

impl Cpu<'_> {
    fn run(&mut self) {
        let Some(call) = self.curthread().call.clone() else { return };
        self.enter(call.name, |cpu| {
            if !std::mem::replace(&mut cpu.curthread().progress.entered, true) {
                cpu.fire(Probe::Entry);
            }
            match cpu.syscall(&call.syscall) {
                Ok(reply) => cpu.finish(Outcome::Returned(reply)),
                Err(Stop::Failed(errno)) => cpu.finish(Outcome::Failed(errno)),
                Err(Stop::Refused(reason)) => cpu.finish(Outcome::Refused(reason)),
                Err(Stop::Yield) => cpu.k.runq.push_front(cpu.tid),
            }
        });
    }

    fn finish(&mut self, outcome: Outcome) {
        let thread = self.curthread();
        (thread.call, thread.progress) = (None, Progress::default());
        self.fire(Probe::Return(outcome.clone()));
        self.k.finished.push((self.tid, outcome));
    }
}
