//! How a call outlasts a sleep, though a thread has no stack.
//!
//! The kernel has to be a plain value, so a call that sleeps or pauses *returns*, with a [`Stop`],
//! and is later entered again from the top. On the way out, each function that has something to
//! remember leaves that with the thread, as a value of its own type. On the way back it gets the
//! value again, and the thread takes no steps until it is where it stopped.
//!
//! ```text
//!  out:   fifo_write keeps FifoWrite ─> with_file keeps Hold ─> the thread sleeps
//!  back:  with_file gets Hold ─> fifo_write gets FifoWrite ─> sleep_while returns
//! ```
//!
//! So such a function reads from top to bottom, like its original, under one rule: whatever it
//! changes before it can stop goes into [`Cpu::with_state`] or [`Cpu::once`].

use super::ThreadId;
use super::clock::Advance;
use super::exec::Image;
use crate::kernel::fd::{Dup2, Fd, Hold, Reservation, Sweep, TableId};
use crate::kernel::fs::fifofs::{FifoOpen, FifoRead, FifoWrite};
use crate::kernel::fs::zfs::pool::{PoolRead, PoolWrite, Replay, WaitSynced};
use crate::kernel::io::Poll;
use crate::kernel::port::AioRequest;
use crate::kernel::vfs::{Copen, Start, VnOpen, VnodeId};
use crate::kernel::{Cpu, Kernel, Stop, Sys, Unwind};

/// A long call pauses after about so many steps.
const STRETCH: u32 = 256;

/// What one function remembers while its thread is suspended.
pub trait State: Into<Saved> {
    /// Gives `saved` back if it is another function's.
    fn restore(saved: Saved) -> Result<Self, Saved>;
}

macro_rules! states {
    ($($state:ident),*) => {
        #[derive(Clone, PartialEq)]
        pub enum Saved { $($state($state)),* }

        $(
            impl From<$state> for Saved {
                fn from(state: $state) -> Saved {
                    Saved::$state(state)
                }
            }

            impl State for $state {
                fn restore(saved: Saved) -> Result<Self, Saved> {
                    match saved {
                        Saved::$state(state) => Ok(state),
                        other => Err(other),
                    }
                }
            }
        )*
    };
}

states!(
    Hold,
    Reservation,
    Dup2,
    Sweep,
    Start,
    Copen,
    VnOpen,
    FifoOpen,
    FifoRead,
    FifoWrite,
    Poll,
    Advance,
    Image,
    AioRequest,
    PoolRead,
    PoolWrite,
    WaitSynced,
    Replay
);

/// Something of which a suspended thread has to hear. These are indexed, so that a `close` or a
/// `pollwakeup` need not look at every thread.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// It holds this slot, or has reserved it.
    Slot(TableId, Fd),
    Polls(VnodeId),
}

impl Saved {
    fn claims(&self, table: TableId) -> Vec<Claim> {
        match self {
            Saved::Hold(Hold { fd, .. }) | Saved::Reservation(Reservation { fd }) => {
                vec![Claim::Slot(table, *fd)]
            }
            Saved::Poll(poll) => poll.vnodes().map(Claim::Polls).collect(),
            _ => vec![],
        }
    }
}

impl Kernel {
    /// The suspended threads that have this claim, oldest first.
    pub fn claimants(&self, claim: Claim) -> Vec<ThreadId> {
        let range = (claim, ThreadId(0))..=(claim, ThreadId(u32::MAX));
        self.claims.range(range).map(|(_, tid)| *tid).collect()
    }
}

impl Cpu<'_> {
    /// Runs `body` with a state that `begin` makes, and that is kept while the call is suspended.
    pub fn with_state<S: State, T>(
        &mut self,
        begin: impl FnOnce(&mut Self) -> Sys<S>,
        body: impl FnOnce(&mut Self, &mut S) -> Sys<T>,
    ) -> Sys<T> {
        let mut state = match self.take_saved().map(S::restore) {
            None => begin(self)?,
            Some(Ok(state)) => state,
            Some(Err(_)) => unreachable!("a call comes back the way that it went"),
        };
        let result = body(self, &mut state);
        if result.is_suspended() {
            self.save(state.into());
        }
        result
    }

    fn save(&mut self, saved: Saved) {
        for claim in saved.claims(self.table) {
            self.k.claims.insert_mut((claim, self.tid));
        }
        self.curthread().t_saved.push(saved);
    }

    fn take_saved(&mut self) -> Option<Saved> {
        if !self.resuming {
            return None;
        }
        let saved = self.curthread().t_saved.pop()?;
        for claim in saved.claims(self.table) {
            self.k.claims.remove_mut(&(claim, self.tid));
        }
        Some(saved)
    }

    /// Runs `work`, but not again on the way back.
    pub fn once(&mut self, work: impl FnOnce(&mut Self) -> Sys<()>) -> Sys<()> {
        if self.resuming { Ok(()) } else { work(self) }
    }

    /// Where a long loop may pause, unless it takes no steps. No other thread runs meanwhile.
    pub fn pause(&mut self) -> Sys<()> {
        self.resuming = false;
        if self.steps < STRETCH || self.quiet { Ok(()) } else { Err(Stop::Yield) }
    }

    /// Pauses until no other thread can run.
    pub fn let_others_run(&mut self) -> Sys<()> {
        if self.k.runq.is_empty() { self.pause() } else { Err(Stop::Defer) }
    }

    /// Runs `body` through all its pauses, for a driver that does the scheduling itself.
    pub fn without_pause<T>(&mut self, mut body: impl FnMut(&mut Self) -> Sys<T>) -> Sys<T> {
        loop {
            match body(self) {
                Err(Stop::Yield) => (self.resuming, self.steps) = (true, 0),
                result => return result,
            }
        }
    }
}
