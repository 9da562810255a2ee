//! `PORT_SOURCE_TIMER` (`os/timer.c`). A timer has one slot, so it can only count the expirations
//! that come while its event waits. Those do not stop the clock: they are added up where it stops.

use super::{EventStep, KevId, Notify, PortEvent, PortObject, PortWhy, Record, SourceStep};
use crate::kernel::Errno::{EFAULT, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::proc::{Callout, Pid};
use crate::kernel::store::Trie;
use crate::kernel::{Cpu, Func, Kernel, Reply, Sys, Why, func};

/// `itimer_t`
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Timer {
    /// Missing once its process has closed the port.
    pub it_portev: Option<KevId>,
    pub it_pending: i32,
    /// When it next expires, if it is armed.
    pub next: Option<i64>,
    pub interval: i64,
}

/// The timers of one process. A new one takes the lowest free id.
#[derive(Clone, Default, PartialEq)]
pub struct Timers {
    pub by_id: Trie<Timer>,
    /// The ids below `next_id` that are free again.
    freed: Trie<()>,
    next_id: u64,
}

impl Timers {
    fn lowest_free_id(&self) -> i32 {
        self.freed.next(0).map_or(self.next_id, |(id, ())| id) as i32
    }

    fn get_or_add(&mut self, id: i32) -> &mut Timer {
        self.freed.remove(id as u64);
        self.next_id = self.next_id.max(id as u64 + 1);
        self.by_id.entry(id as u64).get_or_insert_default()
    }

    fn remove(&mut self, id: i32) {
        self.by_id.remove(id as u64);
        *self.freed.entry(id as u64) = Some(());
    }
}

impl Kernel {
    pub fn timer(&self, pid: Pid, id: i32) -> Option<&Timer> {
        self.procs[pid].p_itimer.by_id.get(id as u64)
    }

    /// The timer whose slot this is.
    pub fn timer_of(&self, kev: KevId) -> Option<&Timer> {
        let kevent = self.portfs.kevents.get(kev)?;
        let PortObject::Int(id) = kevent.event.object else { return None };
        self.timer(kevent.portkev_pid, id).filter(|timer| timer.it_portev == Some(kev))
    }

    /// Changes the timer of a slot, and puts it on the clock afresh.
    fn update_timer(&mut self, kev: KevId, change: &dyn Fn(&mut Timer)) -> Timer {
        let kevent = self.kevent(kev);
        let (pid, PortObject::Int(id)) = (kevent.portkev_pid, kevent.event.object) else {
            unreachable!("the slot is a timer's")
        };
        let timer = self.procs[pid].p_itimer.get_or_add(id);
        let old = *timer;
        change(timer);
        let new = *timer;
        let callout = |timer: Timer| {
            if timer.it_pending > 0 { Callout::Overrun(kev) } else { Callout::Expiry(kev) }
        };
        self.callouts.cancel(callout(old));
        if let Some(next) = new.next.filter(|_| new.it_portev.is_some()) {
            self.callouts.set(next, callout(new));
        }
        old
    }

    /// The event is being delivered. Returns the count, which starts again.
    pub(super) fn timer_port_callback(&mut self, kev: KevId) -> i32 {
        self.kevent_mut(kev).event.serial = self.next_serial();
        self.update_timer(kev, &|timer| timer.it_pending = 0).it_pending
    }
}

impl Cpu<'_> {
    pub(super) fn timer_create(
        &mut self,
        clock: i32,
        notify: &Notify,
        has_tid: bool,
    ) -> Sys<Reply> {
        if name_in(CLOCKS, clock).is_none() {
            return self.fail(EINVAL, Why::BadArgument("clock"));
        }
        let id = self.curproc().p_itimer.lowest_free_id();
        let reply = self.with_port(notify.portnfy_port, &mut |cpu, vp| {
            let event =
                PortEvent::new(PORT_SOURCE_TIMER, PortObject::Int(id), 0, &notify.portnfy_user);
            let kev = cpu.port_alloc_event_local(vp, event, PORT_KEV_SCACHED, Record::None)?;
            cpu.k.update_timer(kev, &|timer| timer.it_portev = Some(kev));
            Ok(Reply::Number { result: 0, written: id })
        })?;
        if !has_tid {
            self.timer_delete(id)?;
            return self.fail(EFAULT, PortWhy::Null("tid").into());
        }
        Ok(reply)
    }

    fn timer_grab(&mut self, id: i32) -> Sys<Timer> {
        let timer = self.k.timer(self.pid, id).copied();
        timer.map_or_else(|| self.fail(EINVAL, PortWhy::NoTimer(id).into()), Ok)
    }

    /// A queued event and its count are left alone.
    pub(super) fn timer_settime(
        &mut self,
        id: i32,
        flags: i32,
        value: i64,
        interval: i64,
    ) -> Sys<()> {
        if flags != 0 {
            return Err(self.refuse("the model's timers count from now, so `flags` must be 0"));
        }
        if value < 0 || value > 0 && interval < 0 {
            return self.fail(EINVAL, Why::Negative("time"));
        }
        let next = (value > 0).then(|| self.k.now.saturating_add(value));
        // A timer with no slot can never be heard again, so its time is not kept.
        if let Some(kev) = self.timer_grab(id)?.it_portev {
            self.k.update_timer(kev, &|timer| (timer.next, timer.interval) = (next, interval));
        }
        self.source_step(SourceStep::TimerSet(id));
        Ok(())
    }

    /// Counts every expiration up to now. The first since the last retrieval queues the event.
    pub fn timer_fire(&mut self, kev: KevId) {
        let Some(&Timer { next: Some(due), interval, it_pending, .. }) = self.k.timer_of(kev)
        else {
            return;
        };
        let times = 1 + (self.k.now - due).checked_div(interval).unwrap_or(0);
        self.k.update_timer(kev, &|timer| {
            timer.next = (interval > 0).then(|| due.saturating_add(interval.saturating_mul(times)));
            timer.it_pending = times.saturating_add(it_pending.into()).min(i32::MAX.into()) as i32;
        });
        self.enter(func!(timer_fire(kev)), |cpu| match it_pending {
            0 => {
                cpu.event_step(&[], kev, EventStep::Expired);
                cpu.port_send_event(kev);
            }
            _ => cpu.event_step(&[], kev, EventStep::Overrun(times)),
        });
    }

    pub(super) fn timer_free_slot(&mut self, kev: KevId) {
        self.port_remove_done_event(kev);
        self.k.update_timer(kev, &|timer| timer.it_portev = None);
        self.port_free_event_local(kev);
    }

    pub(super) fn timer_delete(&mut self, id: i32) -> Sys<()> {
        let timer = self.timer_grab(id)?;
        self.enter(func!(timer_delete_locked(id)), |cpu| {
            timer.it_portev.into_iter().for_each(|kev| cpu.timer_free_slot(kev));
            cpu.curproc_mut().p_itimer.remove(id);
            cpu.source_step(SourceStep::TimerDeleted(id));
        });
        Ok(())
    }

    /// At `exit` and `exec`.
    pub fn timer_exit(&mut self) {
        while let Some((id, _)) = self.curproc().p_itimer.by_id.next(0) {
            self.enter(Func::timer_exit, |cpu| cpu.timer_delete(id as i32)).ok();
        }
    }
}
