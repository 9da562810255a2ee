//! Sleeping and waking.

use super::{Callout, Pid, ProcProbe, ThreadId, ThreadState};
use crate::kernel::Errno::{EBADF, EINTR};
use crate::kernel::contract::ListenerId;
use crate::kernel::fd::{Fd, TableId};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Stop, Sys, Why};
use std::rc::Rc;

/// What a thread waits for. It stands for a condition variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Chan {
    /// Something to read from this vnode.
    Data(VnodeId),
    /// Room in the queue of this end of a pipe.
    Room(VnodeId),
    /// A connection to this listener.
    Caller(VnodeId),
    /// The end of this socket's attempt to connect.
    Answer(VnodeId),
    /// A reserved slot to be filled or freed.
    Slot(TableId, Fd),
    /// A child of this process to exit.
    Child(Pid),
    /// Any of the descriptors in its `Progress`.
    Poll,
    /// Enough events at this port.
    Events(VnodeId),
    /// A slot of this port.
    FreeSlot(VnodeId),
    /// A message in the queue with this index, or room for one.
    MqMessage(usize),
    MqRoom(usize),
    /// A contract event for this listener.
    Listener(ListenerId),
    /// The holders of the device to answer. No signal ends this.
    Answers,
}

/// Why a sleep ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wake {
    /// What it waited for may have come. It has to look.
    Ready,
    Timeout,
    /// A handler has run.
    Signal,
    /// The descriptor that it holds is being closed.
    Stale,
    Killed,
}

impl Kernel {
    pub fn all_sleepers(&self) -> impl Iterator<Item = ThreadId> {
        self.sleepq.iter().map(|(tid, _)| *tid)
    }

    /// The sleepers on `chan`, longest asleep first.
    pub fn sleepers(&self, chan: Chan) -> impl Iterator<Item = ThreadId> {
        self.sleepq.iter().filter(move |(_, on)| *on == chan).map(|(tid, _)| *tid)
    }
}

impl Cpu<'_> {
    /// Puts the thread to sleep, until `Progress::deadline` if that is set.
    pub fn sleep<T>(&mut self, chan: Chan) -> Sys<T> {
        let (tid, thread) = (self.tid, self.curthread());
        (thread.t_state, thread.progress.slept) = (ThreadState::Asleep(chan), true);
        if let Some(deadline) = thread.progress.deadline {
            self.k.set_callout(deadline, Callout::Timeout(tid));
        }
        Rc::make_mut(&mut self.k.sleepq).push((tid, chan));
        self.fire(ProcProbe::Sleep(chan));
        Err(Stop::Sleep)
    }

    /// Where a function that can sleep takes up its work again. Anything but a plain wake-up or a
    /// timeout is an error to unwind with.
    pub fn wake_up(&mut self) -> Sys<()> {
        let ThreadState::Woken(wake) = self.curthread().t_state else { return Ok(()) };
        (self.curthread().t_state, self.silent) = (ThreadState::Running, false);
        self.fire(ProcProbe::Woke(wake));
        match wake {
            Wake::Ready | Wake::Timeout => Ok(()),
            Wake::Signal => self.fail(EINTR, Why::Interrupted),
            Wake::Stale => self.fail(EBADF, Why::ClosedUnder),
            Wake::Killed => Err(Stop::Killed),
        }
    }

    /// Wakes every sleeper on `chan`.
    pub fn wakeup(&mut self, chan: Chan) {
        self.wakeup_some(chan, usize::MAX);
    }

    /// Wakes the `most` that have slept longest on `chan`.
    pub fn wakeup_some(&mut self, chan: Chan, most: usize) {
        self.k.scanned(self.k.sleepq.len());
        let sleepers: Vec<_> = self.k.sleepers(chan).take(most).collect();
        sleepers.into_iter().for_each(|tid| self.setrun(tid, Wake::Ready));
    }

    /// Ends the sleep of `tid`, if it sleeps. It runs after those that are waiting to.
    pub fn setrun(&mut self, tid: ThreadId, wake: Wake) {
        let ThreadState::Asleep(chan) = self.k.threads[tid].t_state else { return };
        self.k.scanned(self.k.sleepq.len());
        Rc::make_mut(&mut self.k.sleepq).retain(|(sleeper, _)| *sleeper != tid);
        if self.k.threads[tid].progress.deadline.is_some() {
            self.k.cancel_callout(Callout::Timeout(tid));
        }
        self.k.threads[tid].t_state = ThreadState::Woken(wake);
        self.k.runq.push_back(tid);
        self.fire(ProcProbe::Wakeup { thread: tid, chan, wake });
    }

    /// Throws `tid` out of its call, if it is in one, and lets it unwind before going on.
    pub fn evict(&mut self, tid: ThreadId, wake: Wake) {
        self.setrun(tid, wake);
        if let ThreadState::Woken(_) = self.k.threads[tid].t_state {
            self.k.threads[tid].t_state = ThreadState::Woken(wake);
            self.k.runq.retain(|waiting| *waiting != tid);
            self.switch_to(tid).run();
        }
    }
}
