//! The clock, which moves only when it is told to, and what is due on it.

use super::{ProcProbe, ThreadId, Wake};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Errno, Kernel, Stop, Sys};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Callout {
    Timeout(ThreadId),
    /// A far host's answer to a socket, or the end of its patience.
    Answer(VnodeId, Option<Errno>),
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
        let end = end.ok_or_else(|| {
            Stop::Refused("the clock goes forwards only, and at most 292 years".into())
        })?;
        self.progress().deadline = Some(end);
        let due = self.k.callouts.first().copied().filter(|(time, _)| *time <= end);
        let from = std::mem::replace(&mut self.k.now, due.map_or(end, |(time, _)| time));
        if self.k.now != from {
            self.fire(ProcProbe::Clock { from });
        }
        let Some((_, callout)) = due else { return Ok(()) };
        self.k.cancel_callout(callout);
        match callout {
            Callout::Timeout(tid) => self.setrun(tid, Wake::Timeout),
            Callout::Answer(vp, error) => self.so_answered(vp, error),
        }
        Err(Stop::Defer)
    }
}
