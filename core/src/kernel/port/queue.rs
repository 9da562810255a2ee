//! What every source uses (`os/port_subr.c`): a slot, and the way into the queue and out of it.

use super::{EventStep, KevId, Kevent, PortEvent, PortProbe, PortStep, PortWhy, Record};
use crate::kernel::Errno::EAGAIN;
use crate::kernel::abi::*;
use crate::kernel::proc::Chan;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Kernel, Sys, func};

impl Kernel {
    pub(super) fn next_serial(&mut self) -> u32 {
        self.portfs.serial += 1;
        self.portfs.serial
    }
}

/// The port's flag that says that somebody polls it for this bit.
fn poll_flag(bit: i32) -> i32 {
    if bit == POLLIN { PORTQ_POLLIN } else { PORTQ_POLLOUT }
}

impl Cpu<'_> {
    /// A new slot of the running process, with `event` in it.
    pub(super) fn port_alloc_event_local(
        &mut self,
        vp: VnodeId,
        event: PortEvent,
        portkev_flags: i32,
        record: Record,
    ) -> Sys<KevId> {
        self.enter(func!(port_alloc_event_local(vp, event.source)), |cpu| {
            if cpu.k.port(vp).is_full() {
                return cpu.fail(EAGAIN, PortWhy::Full(vp).into());
            }
            let (portkev_port, portkev_pid) = (vp, cpu.pid);
            Ok(cpu.take_slot(Kevent {
                event,
                portkev_port,
                portkev_pid,
                portkev_flags,
                place: 0,
                record,
            }))
        })
    }

    pub(super) fn take_slot(&mut self, mut kevent: Kevent) -> KevId {
        if kevent.event.serial == 0 {
            kevent.event.serial = self.k.next_serial();
        }
        let vp = kevent.portkev_port;
        let kev = self.k.portfs.kevents.alloc(kevent);
        self.k.portfs.nkevents += 1;
        let port = self.k.port_mut(vp);
        *port.slots.entry(kev.0.into()) = Some(kev);
        port.port_curr += 1;
        self.event_step(&[], kev, EventStep::Allocated);
        kev
    }

    /// The slot must be on no list.
    pub(super) fn port_free_event_local(&mut self, kev: KevId) {
        self.enter(func!(port_free_event_local(kev)), |cpu| {
            let kevent = cpu.k.portfs.kevents.free(kev);
            let vp = kevent.portkev_port;
            cpu.k.portfs.nkevents -= 1;
            let port = cpu.k.port_mut(vp);
            port.slots.remove(kev.0.into());
            port.port_curr -= 1;
            cpu.fire(PortProbe::Event(kev, kevent.into(), EventStep::Freed));
            cpu.wakeup_some(Chan::FreeSlot(vp), 1);
            cpu.wake_pollers(vp, POLLOUT);
        });
    }

    pub(super) fn port_send_event(&mut self, kev: KevId) {
        self.enter(func!(port_send_event(kev)), |cpu| {
            let vp = cpu.k.kevent(kev).portkev_port;
            let port = cpu.k.port_mut(vp);
            port.portq_flags &= !PORTQ_WAIT_EVENTS;
            let place = port.portq_list.push(kev);
            let kevent = cpu.k.kevent_mut(kev);
            debug_assert!(!kevent.has(PORT_KEV_DONEQ));
            (kevent.place, kevent.portkev_flags) = (place, kevent.portkev_flags | PORT_KEV_DONEQ);
            cpu.event_step(&[], kev, EventStep::Queued);
            if cpu.k.port(vp).portq_getn == 0 {
                cpu.signal_head(vp);
            }
            // For a descriptor this is left to `pollwakeup`, which may not call itself from here.
            if cpu.k.kevent(kev).event.source != PORT_SOURCE_FD {
                cpu.wake_pollers(vp, POLLIN);
            }
        });
    }

    /// Takes the event out of the queue. False if it was not there.
    pub(super) fn port_remove_done_event(&mut self, kev: KevId) -> bool {
        let kevent = self.k.kevent_mut(kev);
        if !kevent.has(PORT_KEV_DONEQ) {
            return false;
        }
        kevent.portkev_flags &= !PORT_KEV_DONEQ;
        let (vp, place) = (kevent.portkev_port, kevent.place);
        self.k.port_mut(vp).portq_list.remove(place);
        self.event_step(&[Func::port_remove_done_event], kev, EventStep::Withdrawn);
        true
    }

    /// A poll of `vp` for `events` has found nothing. A port takes note of that.
    pub fn note_poller(&mut self, vp: VnodeId, events: i32) {
        let Some(port) = self.k.find_port(vp) else { return };
        let flags = [POLLIN, POLLOUT].map(|bit| if events & bit != 0 { poll_flag(bit) } else { 0 });
        let new = (flags[0] | flags[1]) & !port.portq_flags;
        if new != 0 {
            self.k.port_mut(vp).portq_flags |= new;
            self.port_step(&[Func::port_poll], vp, PortStep::PollFlagged(new));
        }
    }

    /// True if somebody was polling the port for `bit`. They have to be woken.
    pub(super) fn take_poll_flag(&mut self, vp: VnodeId, bit: i32) -> bool {
        let polled = self.k.port(vp).has(poll_flag(bit));
        if polled {
            self.k.port_mut(vp).portq_flags &= !poll_flag(bit);
            self.port_step(&[], vp, PortStep::PollWoken(bit));
        }
        polled
    }

    pub(super) fn wake_pollers(&mut self, vp: VnodeId, bit: i32) {
        if self.take_poll_flag(vp, bit) {
            self.pollwakeup(vp, bit);
        }
    }
}
