//! Signals that wait: because they are blocked, or until the driver runs their handler.
//!
//! A signal is pending in `p_sig` if any thread may take it, and in `t_sig` if it is for one. A
//! scenario blocks none and has no code for its handlers, so there none is ever pending.

use super::{Chan, Delivery, Origin, Pid, ProcProbe, ThreadId};
use crate::kernel::Errno::{EINTR, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::{Cpu, Kernel, Stop, Sys, Why, func};

/// Signal `n` is bit `n`. A program has no signal that does not fit.
pub type SigSet = u64;

/// Who sent a pending signal.
#[derive(Clone, Copy, PartialEq)]
pub struct SigInfo {
    pub sig: i32,
    pub pid: Pid,
    /// The wait status of a child that has ended.
    pub status: Option<i32>,
}

const CANNOT_BLOCK: SigSet = 1 | 1 << SIGKILL | 1 << SIGSTOP;

pub(super) fn sigbit(sig: i32) -> SigSet {
    1u64.checked_shl(sig as u32).unwrap_or(0)
}

fn lowest(set: SigSet) -> Option<i32> {
    (set != 0).then(|| set.trailing_zeros() as i32)
}

impl Kernel {
    pub fn pending(&self, tid: ThreadId) -> SigSet {
        self.threads[tid].t_sig | self.procs[self.threads[tid].t_procp].p_sig
    }

    /// The signal whose handler `tid` should run next.
    pub fn next_signal(&self, tid: ThreadId) -> Option<i32> {
        let thread = &self.threads[tid];
        let may_take = thread.t_tid != 0 && !thread.t_delivering;
        let caught = self.procs[thread.t_procp].p_catch as SigSet;
        lowest(self.pending(tid) & !thread.t_hold & caught).filter(|_| may_take)
    }

    /// The same, and it is pending no longer.
    pub fn take_signal(&mut self, tid: ThreadId) -> Option<i32> {
        let sig = self.next_signal(tid)?;
        self.clear_pending(tid, sig);
        self.threads[tid].t_delivering = true;
        Some(sig)
    }

    fn clear_pending(&mut self, tid: ThreadId, sig: i32) {
        let thread = &mut self.threads[tid];
        if thread.t_sig & sigbit(sig) != 0 {
            thread.t_sig &= !sigbit(sig);
        } else {
            self.procs[thread.t_procp].p_sig &= !sigbit(sig);
        }
    }

    /// The oldest of the program's threads that does not block `sig`.
    pub(super) fn taker(&self, pid: Pid, sig: i32) -> Option<ThreadId> {
        self.procs[pid]
            .p_tlist
            .iter()
            .copied()
            .find(|tid| !self.threads[*tid].t_libc && self.threads[*tid].t_hold & sigbit(sig) == 0)
    }

    /// Signals of one number merge, so the first sender is the one that is kept.
    pub(super) fn note_sender(&mut self, pid: Pid, info: SigInfo) {
        let is_pending = |tid: &ThreadId| self.pending(*tid) & sigbit(info.sig) != 0;
        let proc = &self.procs[pid];
        if proc.p_tlist.iter().any(is_pending)
            && proc.p_sigqueue.iter().all(|old| old.sig != info.sig)
        {
            self.procs[pid].p_sigqueue.push(info);
        }
    }

    pub fn take_sender(&mut self, pid: Pid, sig: i32) -> Option<SigInfo> {
        let place = self.procs[pid].p_sigqueue.iter().position(|info| info.sig == sig)?;
        Some(self.procs[pid].p_sigqueue.remove(place))
    }

    pub fn set_mask(&mut self, tid: ThreadId, mask: SigSet) {
        self.threads[tid].t_hold = mask & !CANNOT_BLOCK;
        self.threads[tid].t_delivering = false;
    }
}

impl Cpu<'_> {
    pub fn sigprocmask(&mut self, how: i32, set: SigSet) -> Sys<()> {
        let old = self.curthread().t_hold;
        let new = match how {
            SIG_BLOCK => old | set,
            SIG_UNBLOCK => old & !set,
            SIG_SETMASK => set,
            _ => return self.fail(EINVAL, Why::BadArgument("how")),
        };
        self.k.set_mask(self.tid, new);
        self.fire(ProcProbe::Mask);
        self.release_signals();
        Ok(())
    }

    /// Carries out each pending signal that is not blocked and has no handler.
    pub(super) fn release_signals(&mut self) {
        let stays = self.curthread().t_hold | self.curproc().p_catch as SigSet;
        while let Some(sig) = lowest(self.k.pending(self.tid) & !stays) {
            self.k.clear_pending(self.tid, sig);
            self.k.take_sender(self.pid, sig);
            self.enter(func!(tsignal(self.tid, sig)), |cpu| {
                cpu.post(cpu.pid, Some(cpu.tid), sig, Origin::Inside);
            });
        }
    }

    /// A signal that is to be ignored is thrown away, blocked or not.
    pub(super) fn discard_if_ignored(&mut self, sig: i32) {
        if self.k.effect_of(self.pid, sig) == Delivery::Ignored {
            self.curproc_mut().p_sig &= !sigbit(sig);
            self.k.take_sender(self.pid, sig);
            for &tid in self.curproc().p_tlist.clone().iter() {
                self.k.threads[tid].t_sig &= !sigbit(sig);
            }
        }
    }

    /// The new mask stays, so that the handler is chosen under it. libc puts the old one back.
    pub fn sigsuspend(&mut self, mask: Option<SigSet>) -> Sys<()> {
        self.once(|cpu| mask.map_or(Ok(()), |mask| cpu.sigprocmask(SIG_SETMASK, mask)))?;
        self.sleep_while(Chan::Handler, |_| true)
    }

    pub fn sigwait(&mut self, set: SigSet) -> Sys<i32> {
        self.sleep_while(Chan::Signal(self.pid), |cpu| cpu.k.pending(cpu.tid) & set == 0)?;
        let sig = lowest(self.k.pending(self.tid) & set).unwrap_or(0);
        self.k.clear_pending(self.tid, sig);
        self.k.take_sender(self.pid, sig);
        Ok(sig)
    }

    /// A program's thread does not go to sleep on a signal that has come already.
    pub(super) fn heed_signals(&mut self, chan: Chan) -> Sys<()> {
        if !self.k.runs_programs() || !chan.is_interruptible() {
            return Ok(());
        }
        if self.curproc().p_fatal.is_some() {
            return Err(Stop::Killed);
        }
        match self.k.next_signal(self.tid) {
            Some(_) => self.fail(EINTR, Why::Interrupted),
            None => Ok(()),
        }
    }
}
