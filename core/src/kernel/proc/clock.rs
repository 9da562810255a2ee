//! The clock, which moves only when it is told to, and what is due on it.

use super::{Chan, Pid, ProcProbe, ThreadId, Wake};
use crate::kernel::Errno::EINVAL;
use crate::kernel::abi::SIGALRM;
use crate::kernel::port::KevId;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Sys, Why};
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
    Alarm(Pid),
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

    /// Gives out the serial numbers again, in the same order.
    pub fn renumber(&mut self) {
        for (due, callout) in &std::mem::take(self).in_order {
            self.set(due.time, *callout);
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
    /// The next time at which the clock would make something happen.
    pub fn next_callout(&self) -> Option<i64> {
        self.callouts.due_by(i64::MAX - 1, true).next().map(|(time, _)| time)
    }

    /// How long it is until `SIGALRM` comes to `pid`, or 0 if it will not.
    pub fn alarm_left(&self, pid: Pid) -> i64 {
        self.callouts.places.get(&Callout::Alarm(pid)).map_or(0, |due| due.time - self.now)
    }

    fn set_alarm(&mut self, pid: Pid, after: i64) {
        match after {
            0 => self.callouts.cancel(Callout::Alarm(pid)),
            _ => self.callouts.set(self.now.saturating_add(after), Callout::Alarm(pid)),
        }
    }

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
                cpu.sync_if_due()?;
                cpu.let_others_run()?;
                let sync = cpu.k.next_sync().filter(|due| *due <= end);
                let next = cpu.k.callouts.due_by(sync.unwrap_or(end), true).next();
                cpu.move_clock(next.map(|(time, _)| time).or(sync).unwrap_or(end));
                match next {
                    Some((_, callout)) => cpu.run_callout(callout),
                    None if sync.is_none() => return Ok(()),
                    None => {}
                }
            }
        })
    }

    pub fn nanosleep(&mut self, time: i64) -> Sys<()> {
        let deadline = self.k.now.saturating_add(time);
        self.timed_sleep_while(Chan::Time, Some(deadline), |_| time > 0).map(drop)
    }

    pub fn setitimer(&mut self, value: i64, interval: i64) -> Sys<()> {
        if value < 0 || interval < 0 {
            return self.fail(EINVAL, Why::Negative("time"));
        }
        self.curproc_mut().p_alarm_interval = interval;
        self.k.set_alarm(self.pid, value);
        self.fire(ProcProbe::Alarm);
        Ok(())
    }

    fn move_clock(&mut self, to: i64) {
        let from = std::mem::replace(&mut self.k.now, to);
        self.k.pass_empty_txgs();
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
            Callout::Alarm(pid) => {
                self.k.set_alarm(pid, self.k.procs[pid].p_alarm_interval);
                self.psignal(pid, SIGALRM, false);
            }
        }
    }
}
