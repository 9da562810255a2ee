//! The clock, which moves only when it is told to, and what is due on it.

use super::{ProcProbe, ThreadId, Wake};
use crate::kernel::port::KevId;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Sys};
use rpds::RedBlackTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Callout {
    Timeout(ThreadId),
    /// A far host's answer to a socket, or the end of its patience.
    Answer(VnodeId),
    /// The timer of this slot will queue its event.
    Expiry(KevId),
    /// Its event is queued, so it will only count. The clock does not stop for that.
    Overrun(KevId),
    /// The holders of the device have had their time.
    Negotiation,
}

/// A callout's place in the order. Of those due at one time, the first to be set runs first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    stops_clock: bool,
    time: i64,
    serial: u64,
}

#[derive(Clone, Default, PartialEq)]
pub struct Callouts {
    in_order: RedBlackTreeMap<Due, Callout>,
    places: RedBlackTreeMap<Callout, Due>,
    next_serial: u64,
}

impl Callouts {
    pub fn set(&mut self, time: i64, callout: Callout) {
        self.cancel(callout);
        let stops_clock = !matches!(callout, Callout::Overrun(_));
        let due = Due { stops_clock, time, serial: self.next_serial };
        self.next_serial += 1;
        self.in_order.insert_mut(due, callout);
        self.places.insert_mut(callout, due);
    }

    pub fn cancel(&mut self, callout: Callout) {
        if let Some(&due) = self.places.get(&callout) {
            self.places.remove_mut(&callout);
            self.in_order.remove_mut(&due);
        }
    }

    #[cfg(test)]
    pub fn all(&self) -> impl Iterator<Item = Callout> {
        self.places.keys().copied()
    }

    /// Those of one sort that are due by `end`, soonest first.
    fn due_by(&self, end: i64, stops_clock: bool) -> impl Iterator<Item = (i64, Callout)> {
        let first = Due { stops_clock, time: i64::MIN, serial: 0 };
        let last = Due { stops_clock, time: end, serial: u64::MAX };
        self.in_order.range(first..=last).map(|(due, callout)| (due.time, *callout))
    }
}

impl Kernel {
    /// When a sleeper will be woken at the latest.
    pub fn deadline_of(&self, tid: ThreadId) -> Option<i64> {
        self.callouts.places.get(&Callout::Timeout(tid)).map(|due| due.time)
    }
}

/// The state of `advance`.
#[derive(Clone, PartialEq)]
pub struct Advance {
    end: i64,
}

impl Cpu<'_> {
    /// Stops at each callout, so that whoever that wakes runs at that instant.
    pub fn advance(&mut self, by: i64) -> Sys<()> {
        let begin = |cpu: &mut Self| match cpu.k.now.checked_add(by) {
            Some(end) if by >= 0 && end < i64::MAX => Ok(Advance { end }),
            _ => Err(cpu.refuse("the clock goes forwards only, and at most 292 years")),
        };
        self.with_state(begin, |cpu, &mut Advance { end }| {
            loop {
                cpu.let_others_run()?;
                let next = cpu.k.callouts.due_by(end, true).next();
                cpu.move_clock(next.map_or(end, |(time, _)| time));
                let Some((_, callout)) = next else { return Ok(()) };
                cpu.run_callout(callout);
            }
        })
    }

    fn move_clock(&mut self, to: i64) {
        let from = std::mem::replace(&mut self.k.now, to);
        if to != from {
            self.fire(ProcProbe::Clock { from });
        }
        let overruns: Vec<_> = self.k.callouts.due_by(to, false).collect();
        for (_, callout) in overruns {
            self.run_callout(callout);
        }
    }

    fn run_callout(&mut self, callout: Callout) {
        self.k.callouts.cancel(callout);
        match callout {
            Callout::Timeout(tid) => self.setrun(tid, Wake::Timeout),
            Callout::Answer(vp) => self.so_answered(vp),
            Callout::Expiry(kev) | Callout::Overrun(kev) => self.timer_fire(kev),
            Callout::Negotiation => self.end_wait_if_over(),
        }
    }
}
