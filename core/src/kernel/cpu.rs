//! The context in which kernel code runs: the current thread, its call stack, and the tracer.

use super::fd::{FileId, TableId, UfInfo};
use super::proc::{Pid, Proc, Progress, Thread, ThreadId, ThreadState};
use super::store::Bytes;
use super::{Errno, Kernel, Probe, Why};
use crate::limits;
use std::collections::VecDeque;

/// Sees each step, with the kernel as it is at that instant.
pub trait Tracer {
    fn fire(&mut self, kernel: &Kernel, site: Site, probe: &Probe);
}

/// Where a probe fired.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub thread: ThreadId,
    /// Function names, outermost first.
    pub stack: &'a [&'static str],
}

/// Why kernel code ends without a result. It is one byte, which makes each `?` cheap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Failed(Errno),
    /// The thread has gone to sleep, and keeps what it holds.
    Sleep,
    /// The thread is being ended, and lets go of what it holds.
    Killed,
    /// A long call pauses, so that a checkpoint can be taken in the middle of it.
    Yield,
    /// The call pauses until every other thread that can run has.
    Defer,
    /// The model cannot do what was asked. The real kernel might.
    Refused,
}

pub type Sys<T> = Result<T, Stop>;

pub struct Cpu<'a> {
    pub k: &'a mut Kernel,
    pub tid: ThreadId,
    pub pid: Pid,
    pub(super) table: TableId,
    pub stack: Vec<&'static str>,
    tracer: &'a mut dyn Tracer,
    /// A woken thread is on its way back to where it slept, through steps that it has taken before.
    pub(super) silent: bool,
    /// Holds of lost messages that have yet to be dropped.
    pub(super) dropped: VecDeque<FileId>,
    /// The reason for a [`Stop::Refused`].
    pub refusal: String,
}

impl<'a> Cpu<'a> {
    pub fn new(k: &'a mut Kernel, tid: ThreadId, tracer: &'a mut dyn Tracer) -> Cpu<'a> {
        let pid = k.threads[tid].t_procp;
        let table = k.procs[pid].p_finfo;
        let silent = matches!(k.threads[tid].t_state, ThreadState::Woken(_));
        Cpu {
            k,
            tid,
            pid,
            table,
            stack: Vec::with_capacity(12),
            tracer,
            silent,
            dropped: VecDeque::new(),
            refusal: String::new(),
        }
    }

    /// Another thread's context, with a stack of its own.
    pub fn switch_to(&mut self, tid: ThreadId) -> Cpu<'_> {
        Cpu::new(self.k, tid, self.tracer)
    }

    /// The same stack, at work on the process of `tid`.
    pub fn on_behalf_of(&mut self, tid: ThreadId) -> Cpu<'_> {
        Cpu { stack: self.stack.clone(), ..self.switch_to(tid) }
    }

    /// Runs `body` as the kernel function `name`.
    pub fn enter<T>(&mut self, name: &'static str, body: impl FnOnce(&mut Self) -> T) -> T {
        self.stack.push(name);
        let result = body(self);
        self.stack.pop();
        result
    }

    pub fn fire(&mut self, probe: impl Into<Probe>) {
        self.fire_in(&[], probe);
    }

    /// Fires from inside `callees`, for functions whose whole work is this one step.
    pub fn fire_in(&mut self, callees: &[&'static str], probe: impl Into<Probe>) {
        self.report(callees, &probe.into());
    }

    fn report(&mut self, callees: &[&'static str], probe: &Probe) {
        if self.silent {
            return;
        }
        let depth = self.stack.len();
        self.stack.extend(callees);
        self.tracer.fire(self.k, Site { thread: self.tid, stack: &self.stack }, probe);
        self.stack.truncate(depth);
    }

    /// Fails, with a step at the check that failed.
    pub fn fail<T>(&mut self, errno: Errno, why: Why) -> Sys<T> {
        Err(self.failure(errno, why))
    }

    fn failure(&mut self, errno: Errno, why: Why) -> Stop {
        self.fire(Probe::Fail { errno, why });
        Stop::Failed(errno)
    }

    /// Gives up on what the model cannot do.
    pub fn refuse(&mut self, reason: &str) -> Stop {
        self.refusal = reason.into();
        Stop::Refused
    }

    /// Counts `data` against the bytes that a run may store.
    pub fn charge(&mut self, data: &Bytes) -> Sys<()> {
        self.k.stored += data.stored() as u64;
        if self.k.stored > limits::STORED_BYTES {
            return Err(self.refuse(&limits::too_much_data()));
        }
        Ok(())
    }

    pub fn curthread(&mut self) -> &mut Thread {
        &mut self.k.threads[self.tid]
    }

    pub fn progress(&mut self) -> &mut Progress {
        &mut self.curthread().progress
    }

    pub fn curproc(&self) -> &Proc {
        &self.k.procs[self.pid]
    }

    pub fn curproc_mut(&mut self) -> &mut Proc {
        &mut self.k.procs[self.pid]
    }

    pub fn fip(&self) -> &UfInfo {
        &self.k.tables[self.table]
    }

    pub fn fip_mut(&mut self) -> &mut UfInfo {
        &mut self.k.tables[self.table]
    }
}
