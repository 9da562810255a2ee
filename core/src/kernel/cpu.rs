//! The context in which kernel code runs: the current thread, its call stack, and the tracer.

use super::fd::{FileId, TableId, UfInfo};
use super::func::{Entry, Leaving, Returned, Word};
use super::proc::{Pid, Proc, Thread, ThreadId};
use super::store::Bytes;
use super::{Errno, Func, Kernel, Probe, Why};
use crate::limits;
use std::collections::VecDeque;

/// Sees each step, with the kernel as it is at that instant.
pub trait Tracer {
    fn fire(&mut self, kernel: &Kernel, site: Site, probe: &Probe);

    /// Whether it also wants to hear of every function. Those are not steps.
    fn follows_functions(&self) -> bool {
        false
    }

    /// The last function of the stack begins. One that sleeps begins once, and leaves once.
    fn enter(&mut self, _: &Kernel, _: Site, _args: &[Word]) {}
    fn leave(&mut self, _: &Kernel, _: Site, _: Leaving) {}
}

/// A tracer for work that nobody watches.
pub struct Unwatched;

impl Tracer for Unwatched {
    fn fire(&mut self, _: &Kernel, _: Site, _: &Probe) {}
}

/// Where a probe fired.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub thread: ThreadId,
    /// Outermost first.
    pub stack: &'a [Func],
}

impl Site<'_> {
    pub fn is_within(&self, function: Func) -> bool {
        self.stack.contains(&function)
    }
}

/// Why kernel code ends without a result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Failed(Errno),
    /// The thread has gone to sleep, and keeps what it holds.
    Sleep,
    /// A long call pauses, so that a checkpoint can be taken in the middle of it.
    Yield,
    /// The call pauses until every other thread that can run has.
    Defer,
    /// The thread is being ended, and lets go of what it holds.
    Killed,
    /// The model cannot do what was asked. The real kernel might.
    Refused,
}

impl Stop {
    /// The call is not over, and will be entered again.
    pub fn is_suspension(self) -> bool {
        matches!(self, Stop::Sleep | Stop::Yield | Stop::Defer)
    }
}

pub type Sys<T> = Result<T, Stop>;

/// What a function that can be suspended does on its way out.
pub trait Unwind {
    fn is_suspended(&self) -> bool;
    /// Runs `undo` if the call has ended with no result.
    fn or_undo(self, undo: impl FnOnce()) -> Self;
}

impl<T> Unwind for Sys<T> {
    fn is_suspended(&self) -> bool {
        matches!(self, Err(stop) if stop.is_suspension())
    }

    fn or_undo(self, undo: impl FnOnce()) -> Self {
        if self.is_err() && !self.is_suspended() {
            undo();
        }
        self
    }
}

pub struct Cpu<'a> {
    pub k: &'a mut Kernel,
    pub tid: ThreadId,
    pub pid: Pid,
    pub(super) table: TableId,
    stack: Vec<Func>,
    tracer: &'a mut dyn Tracer,
    follows_functions: bool,
    /// The thread is on its way back to where it was suspended, through code that it has run before.
    pub(super) resuming: bool,
    /// A driver is putting something in place that the kernel did not do.
    pub(super) quiet: bool,
    /// Steps since the thread was dispatched.
    pub(super) steps: u32,
    /// Holds of lost messages that have yet to be dropped.
    pub(super) dropped: VecDeque<FileId>,
    /// The reason for a [`Stop::Refused`].
    pub refusal: String,
}

impl<'a> Cpu<'a> {
    pub fn new(k: &'a mut Kernel, tid: ThreadId, tracer: &'a mut dyn Tracer) -> Cpu<'a> {
        let pid = k.threads[tid].t_procp;
        let table = k.procs[pid].p_finfo;
        Cpu {
            k,
            tid,
            pid,
            table,
            stack: Vec::with_capacity(12),
            follows_functions: tracer.follows_functions(),
            tracer,
            resuming: false,
            quiet: false,
            steps: 0,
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

    /// Runs `body` as a kernel function, as in `cpu.enter(func!(getf(fd)), …)`.
    pub fn enter<'e, T: Returned>(
        &mut self,
        entry: impl Into<Entry<'e>>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.push(entry.into());
        let result = body(self);
        self.pop(result.leaving());
        result
    }

    /// Runs `body` as a thread of the kernel's own, for which the present one waits.
    pub fn on_new_stack<T: Returned>(
        &mut self,
        start: Func,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let waiting = std::mem::take(&mut self.stack);
        let result = self.enter(start, body);
        self.stack = waiting;
        result
    }

    /// The two halves of `enter`, for code that has more than a `Cpu` to pass down.
    pub fn push(&mut self, Entry { function, args }: Entry) {
        self.stack.push(function);
        if self.follows_functions && self.is_seen() {
            self.tracer.enter(self.k, Site { thread: self.tid, stack: &self.stack }, args);
        }
    }

    pub fn pop(&mut self, leaving: Leaving) {
        if self.follows_functions && self.is_seen() && leaving != Leaving::Suspended {
            self.tracer.leave(self.k, Site { thread: self.tid, stack: &self.stack }, leaving);
        }
        self.stack.pop();
    }

    fn is_seen(&self) -> bool {
        !self.resuming && !self.quiet
    }

    /// The function that the program called.
    pub fn call_name(&self) -> &'static str {
        self.stack.first().map_or("", |function| function.name())
    }

    /// Takes one step.
    pub fn fire(&mut self, probe: impl Into<Probe>) {
        self.fire_in(&[], probe);
    }

    /// Fires from inside `callees`, for functions whose whole work is this one step.
    pub fn fire_in(&mut self, callees: &[Func], probe: impl Into<Probe>) {
        self.report(callees, &probe.into());
    }

    fn report(&mut self, callees: &[Func], probe: &Probe) {
        if !self.is_seen() {
            return;
        }
        for &callee in callees {
            self.push(Entry { function: callee, args: &[Word::Step(probe)] });
        }
        self.steps += 1;
        self.tracer.fire(self.k, Site { thread: self.tid, stack: &self.stack }, probe);
        for _ in callees {
            self.pop(Leaving::Returned(None));
        }
    }

    /// Fails, with a step at the check that failed.
    pub fn fail<T>(&mut self, errno: Errno, why: Why) -> Sys<T> {
        self.fire(Probe::Fail { errno, why });
        Err(Stop::Failed(errno))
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
            let most = limits::STORED_BYTES >> 20;
            return Err(self.refuse(&format!("a run may write at most {most} MiB of data")));
        }
        Ok(())
    }

    pub fn curthread(&mut self) -> &mut Thread {
        &mut self.k.threads[self.tid]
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
