//! Sleeping and waking.

use super::{Callout, Pid, ProcProbe, ThreadId, ThreadState};
use crate::kernel::Errno::{EAGAIN, EBADF, EINTR};
use crate::kernel::contract::ListenerId;
use crate::kernel::fd::{Fd, TableId};
use crate::kernel::store::Trie;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Stop, Sys, Why};
use rpds::RedBlackTreeMap;

/// What a thread waits for. It stands for a condition variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Chan {
    /// Something to read from this vnode.
    Data(VnodeId),
    /// The rest of a long write, of which it has read a part from this pipe.
    MoreData(VnodeId),
    /// Room in the queue of this end of a pipe.
    Room(VnodeId),
    /// A writer to open this FIFO, if the sleeper `reads`, and else a reader.
    Partner {
        fifo: VnodeId,
        reads: bool,
    },
    /// A connection to this listener.
    Caller(VnodeId),
    /// The end of this socket's attempt to connect.
    Answer(VnodeId),
    /// A reserved slot to be filled or freed.
    Slot(TableId, Fd),
    /// A child of this process to exit.
    Child(Pid),
    /// Any of the descriptors of its `poll`.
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
    /// Nothing but its deadline, or nothing but a signal's handler.
    Time,
    Handler,
    /// A blocked signal for this process.
    Signal(Pid),
    /// An `lwp_unpark`.
    Unpark,
    /// A lock on this file to go.
    Lock(VnodeId),
}

impl Chan {
    pub(super) fn is_interruptible(self) -> bool {
        !matches!(self, Chan::Answers | Chan::Slot(..))
    }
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

/// The threads that sleep. Each takes a ticket, so that the longest asleep can be woken first.
#[derive(Clone, Default, PartialEq)]
pub struct SleepQueue {
    sleepers: RedBlackTreeMap<(Chan, u64), ThreadId>,
    /// By thread.
    tickets: Trie<u64>,
    next_ticket: u64,
}

impl SleepQueue {
    fn add(&mut self, tid: ThreadId, chan: Chan) {
        self.sleepers.insert_mut((chan, self.next_ticket), tid);
        *self.tickets.entry(tid.0.into()) = Some(self.next_ticket);
        self.next_ticket += 1;
    }

    /// Deals the tickets again, keeping only the order among the sleepers on each channel.
    pub(in crate::kernel) fn renumber(&mut self) {
        for ((chan, _), tid) in &std::mem::take(self).sleepers {
            self.add(*tid, *chan);
        }
    }

    pub(in crate::kernel) fn remove(&mut self, tid: ThreadId, chan: Chan) {
        if let Some(ticket) = self.tickets.remove(tid.0.into()) {
            self.sleepers.remove_mut(&(chan, ticket));
        }
    }
}

impl Kernel {
    /// Longest asleep first.
    pub fn all_sleepers(&self) -> Vec<ThreadId> {
        self.still_asleep(self.sleepq.sleepers.values().copied().collect())
    }

    /// Those of `threads` that sleep, longest asleep first.
    pub fn still_asleep(&self, mut threads: Vec<ThreadId>) -> Vec<ThreadId> {
        let ticket = |tid: &ThreadId| self.sleepq.tickets.get(tid.0.into());
        threads.retain(|tid| ticket(tid).is_some());
        threads.sort_by_key(ticket);
        threads
    }

    /// The sleepers on `chan`, longest asleep first.
    pub fn sleepers(&self, chan: Chan) -> impl Iterator<Item = ThreadId> {
        self.sleepq.sleepers.range((chan, 0)..(chan, u64::MAX)).map(|(_, tid)| *tid)
    }

    pub fn has_sleeper(&self, chan: Chan) -> bool {
        self.sleepers(chan).next().is_some()
    }
}

impl Cpu<'_> {
    /// Sleeps until it is woken.
    pub fn sleep(&mut self, chan: Chan) -> Sys<()> {
        match self.wake_up()? {
            Some(_) => Ok(()),
            None => Err(self.fall_asleep(chan, None)),
        }
    }

    /// `while (lacks) sleep(chan);`
    pub fn sleep_while(&mut self, chan: Chan, lacks: impl FnOnce(&mut Self) -> bool) -> Sys<()> {
        self.timed_sleep_while(chan, None, lacks).map(drop)
    }

    /// The same, but a call that is `nonblocking` fails where it would first have slept.
    pub fn wait_while(
        &mut self,
        chan: Chan,
        nonblocking: bool,
        lacks: impl Fn(&Kernel) -> bool,
    ) -> Sys<()> {
        if nonblocking && !self.resuming && lacks(self.k) {
            return self.fail(EAGAIN, Why::WouldBlock(chan));
        }
        self.sleep_while(chan, |cpu| lacks(cpu.k))
    }

    /// `sleep_while`, until `deadline` at the latest. True if that is what woke it.
    pub fn timed_sleep_while(
        &mut self,
        chan: Chan,
        deadline: Option<i64>,
        lacks: impl FnOnce(&mut Self) -> bool,
    ) -> Sys<bool> {
        let timed_out = self.wake_up()? == Some(Wake::Timeout);
        if lacks(self) && !timed_out {
            return Err(self.fall_asleep(chan, deadline));
        }
        Ok(timed_out)
    }

    fn fall_asleep(&mut self, chan: Chan, deadline: Option<i64>) -> Stop {
        if let Err(stop) = self.heed_signals(chan) {
            return stop;
        }
        let thread = self.curthread();
        (thread.t_state, thread.t_slept) = (ThreadState::Asleep(chan), true);
        if let Some(deadline) = deadline {
            self.k.callouts.set(deadline, Callout::Timeout(self.tid));
        }
        self.k.sleepq.add(self.tid, chan);
        self.fire(ProcProbe::Sleep(chan));
        Stop::Sleep
    }

    /// Why the thread was woken, if it has just come back to its sleep. Anything but a plain wake-up
    /// or a timeout is an error to unwind with.
    fn wake_up(&mut self) -> Sys<Option<Wake>> {
        let ThreadState::Woken(wake) = self.curthread().t_state else { return Ok(None) };
        (self.curthread().t_state, self.resuming) = (ThreadState::Running, false);
        self.fire(ProcProbe::Woke(wake));
        match wake {
            Wake::Ready | Wake::Timeout => Ok(Some(wake)),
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
        let sleepers: Vec<_> = self.k.sleepers(chan).take(most).collect();
        sleepers.into_iter().for_each(|tid| self.setrun(tid, Wake::Ready));
    }

    /// Ends the sleep of `tid`, if it sleeps. It runs after those that are waiting to.
    pub fn setrun(&mut self, tid: ThreadId, wake: Wake) {
        let ThreadState::Asleep(chan) = self.k.threads[tid].t_state else { return };
        self.k.sleepq.remove(tid, chan);
        self.k.callouts.cancel(Callout::Timeout(tid));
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
