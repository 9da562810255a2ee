//! The run queue: which thread goes next, and how its call begins and ends.

use super::{CLOCK, Call, CallFlags, ThreadId, ThreadState};
use crate::kernel::func::{Leaving, Returned};
use crate::kernel::{Cpu, Kernel, Outcome, Probe, Reply, Stop, Sys, Tracer, Unwind};
use std::rc::Rc;

/// What a driver has to hear of.
#[derive(Clone, PartialEq)]
pub enum News {
    Finished(ThreadId, Outcome),
    Died(ThreadId),
    /// It has died in a power cut, and lives again.
    Restarted(ThreadId),
    /// The model cannot do something for which no caller waits.
    Refused(String),
}

impl Kernel {
    /// Gives an idle thread a call to make.
    pub fn begin(&mut self, tid: ThreadId, call: Call) {
        let thread = &mut self.threads[tid];
        debug_assert_eq!(thread.t_state, ThreadState::Idle);
        (thread.call, thread.t_state) = (Some(Rc::new(call)), ThreadState::Running);
        self.runq.push_back(tid);
    }

    /// Runs one thread until its call ends, sleeps or pauses. False when none could run.
    pub fn dispatch(&mut self, tracer: &mut dyn Tracer) -> bool {
        let Some(tid) = self.runq.pop_front() else { return false };
        Cpu::new(self, tid, tracer).run();
        true
    }

    /// Whether no thread has anything to do in the kernel.
    pub fn is_at_rest(&self) -> bool {
        self.runq.is_empty()
    }

    /// What has happened since this was last asked.
    pub fn take_news(&mut self) -> Vec<News> {
        std::mem::take(&mut self.news)
    }
}

impl Cpu<'_> {
    pub(super) fn run(&mut self) {
        let Some(call) = self.curthread().call.clone() else { return };
        let CallFlags { suspended, dying } = self.curthread().t_flags;
        // A dying thread has not left its call, though it is done with it.
        self.resuming = suspended || dying;
        self.push(call.function.into());
        self.resuming = suspended;
        let result = match &call.syscall {
            Some(syscall) if !dying => {
                if !self.curthread().t_libc {
                    self.fire(Probe::Entry);
                }
                self.syscall(syscall)
            }
            _ => self.psig(),
        };
        self.curthread().t_flags.suspended = result.is_suspended();
        let leaving = result.leaving();
        match self.outcome(result) {
            Some(outcome) => {
                self.finish(&call, outcome);
                self.pop(leaving);
            }
            None => self.pop(Leaving::Suspended),
        }
    }

    /// Nothing if the thread is to be dispatched again.
    fn outcome(&mut self, result: Sys<Reply>) -> Option<Outcome> {
        match result {
            Err(Stop::Sleep) => {}
            Err(Stop::Yield) => self.k.runq.push_front(self.tid),
            Err(Stop::Defer) => self.k.runq.push_back(self.tid),
            Err(Stop::Refused) => return Some(Outcome::Refused(std::mem::take(&mut self.refusal))),
            // A fatal signal takes effect on the way out of the kernel.
            _ if self.curproc().p_fatal.is_some() && self.tid != CLOCK => {
                let thread = self.curthread();
                (thread.t_flags.dying, thread.t_slept) = (true, false);
                self.k.runq.push_front(self.tid);
            }
            Err(Stop::Killed) => return Some(Outcome::Killed),
            Err(Stop::Failed(errno)) => return Some(Outcome::Failed(errno)),
            Ok(reply) => return Some(Outcome::Returned(reply)),
        }
        None
    }

    fn finish(&mut self, call: &Call, outcome: Outcome) {
        let thread = self.curthread();
        thread.end_call();
        if thread.t_libc || call.syscall.is_none() {
            if let Outcome::Refused(reason) = outcome {
                self.k.news.push(News::Refused(reason));
            }
        } else {
            self.fire(Probe::Return(outcome.clone()));
            self.k.news.push(News::Finished(self.tid, outcome));
        }
    }
}
