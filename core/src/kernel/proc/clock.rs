//! The clock, which moves only when it is told to, and what is due on it.

use super::{ProcProbe, ThreadId, Wake};
use crate::kernel::port::KevId;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Errno, Kernel, Stop, Sys};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Callout {
    Timeout(ThreadId),
    /// A far host's answer to a socket, or the end of its patience.
    Answer(VnodeId, Option<Errno>),
    /// The timer of this slot will queue its event.
    Expiry(KevId),
    /// Its event is queued, so it will only count. The clock does not stop for that.
    Overrun(KevId),
    /// The holders of the device have had their time.
    Negotiation,
}

impl Kernel {
    /// Of those due at one time, the first to be set is the first to run.
    pub fn set_callout(&mut self, time: i64, callout: Callout) {
        self.scanned(self.callouts.len());
        let place = self.callouts.partition_point(|(due, _)| *due <= time);
        Rc::make_mut(&mut self.callouts).insert(place, (time, callout));
    }

    pub fn cancel_callout(&mut self, callout: Callout) {
        self.scanned(self.callouts.len());
        Rc::make_mut(&mut self.callouts).retain(|(_, other)| *other != callout);
    }
}

impl Cpu<'_> {
    /// Runs one callout for each dispatch, so that whoever it wakes runs at that instant.
    pub fn advance(&mut self, by: i64) -> Sys<()> {
        if !self.k.runq.is_empty() {
            return Err(Stop::Defer);
        }
        let end = self.progress().deadline.or(self
            .k
            .now
            .checked_add(by)
            .filter(|end| by >= 0 && *end < i64::MAX));
        let end =
            end.ok_or_else(|| self.refuse("the clock goes forwards only, and at most 292 years"))?;
        self.progress().deadline = Some(end);
        let is_overrun = |(_, callout): &(i64, Callout)| matches!(callout, Callout::Overrun(_));
        let due = self
            .k
            .callouts
            .iter()
            .copied()
            .take_while(|(time, _)| *time <= end)
            .find(|due| !is_overrun(due));
        let from = std::mem::replace(&mut self.k.now, due.map_or(end, |(time, _)| time));
        if self.k.now != from {
            self.fire(ProcProbe::Clock { from });
        }
        let (callouts, now) = (self.k.callouts.clone(), self.k.now);
        self.k.scanned(callouts.len());
        let passed = callouts.iter().take_while(|(time, _)| *time <= now);
        passed.filter(|due| is_overrun(due)).for_each(|(_, callout)| self.run_callout(*callout));
        let Some((_, callout)) = due else { return Ok(()) };
        self.run_callout(callout);
        Err(Stop::Defer)
    }

    fn run_callout(&mut self, callout: Callout) {
        self.k.cancel_callout(callout);
        match callout {
            Callout::Timeout(tid) => self.setrun(tid, Wake::Timeout),
            Callout::Answer(vp, error) => self.so_answered(vp, error),
            Callout::Expiry(kev) | Callout::Overrun(kev) => self.timer_fire(kev),
            Callout::Negotiation => self.end_wait_if_over(),
        }
    }
}
