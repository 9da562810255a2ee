//! The run queue: which thread goes next, and how its call begins and ends.

use super::{Call, Progress, ThreadId, ThreadState};
use crate::kernel::{Cpu, Kernel, Outcome, Probe, Stop, Tracer};
use std::rc::Rc;

/// What a driver has to hear of.
#[derive(Clone, PartialEq)]
pub enum News {
    Finished(ThreadId, Outcome),
    Died(ThreadId),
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

    /// What has happened since this was last asked.
    pub fn take_news(&mut self) -> Vec<News> {
        std::mem::take(&mut self.news)
    }
}

impl Cpu<'_> {
    pub(super) fn run(&mut self) {
        let Some(call) = self.curthread().call.clone() else { return };
        self.enter(call.name, |cpu| {
            let first = !std::mem::replace(&mut cpu.progress().entered, true);
            let result = match &call.syscall {
                Some(syscall) if !cpu.progress().dying => {
                    if first && !cpu.curthread().t_libc {
                        cpu.fire(Probe::Entry);
                    }
                    cpu.syscall(syscall)
                }
                _ => cpu.psig(),
            };
            let outcome = match result {
                Err(Stop::Sleep) => return,
                Err(Stop::Yield) => return cpu.k.runq.push_front(cpu.tid),
                Err(Stop::Defer) => return cpu.k.runq.push_back(cpu.tid),
                Err(Stop::Refused) => Outcome::Refused(std::mem::take(&mut cpu.refusal)),
                // A fatal signal takes effect on the way out of the kernel.
                _ if cpu.curproc().p_fatal.is_some() && cpu.tid != super::CLOCK => {
                    *cpu.progress() =
                        Progress { entered: true, dying: true, ..Progress::default() };
                    return cpu.k.runq.push_front(cpu.tid);
                }
                Err(Stop::Killed) => Outcome::Killed,
                Err(Stop::Failed(errno)) => Outcome::Failed(errno),
                Ok(reply) => Outcome::Returned(reply),
            };
            cpu.finish(&call, outcome);
        });
    }

    fn finish(&mut self, call: &Call, outcome: Outcome) {
        let thread = self.curthread();
        (thread.call, thread.progress) = (None, Progress::default());
        if thread.t_state != ThreadState::Dead {
            thread.t_state = ThreadState::Idle;
        }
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
