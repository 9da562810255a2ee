//! A pass: the queue moves aside, and its events go to the caller one by one.

use super::{EventStep, KevId, PortStep, Record};
use crate::kernel::abi::*;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Sys, func};
use std::rc::Rc;

impl Cpu<'_> {
    pub(super) fn pass(&mut self, vp: VnodeId) -> Sys<()> {
        if self.k.port(vp).portq_getn == 0 {
            let port = self.k.port_mut(vp);
            port.portq_get_list = std::mem::take(&mut port.portq_list);
            (port.portq_getn, port.cursor) = (1, 0);
            port.portq_flags |= PORTQ_WAIT_EVENTS;
            self.port_step(&[Func::list_move_tail], vp, PortStep::Aside);
        }
        while let Some(kev) = self.next_to_take(vp) {
            self.pause()?;
            let place = self.k.kevent(kev).place;
            self.k.port_mut(vp).cursor = place + 1;
            if self.k.kevent(kev).has(PORT_KEV_FREE) {
                self.k.port_mut(vp).portq_get_list.remove(place);
                self.port_free_event_local(kev);
            } else {
                self.enter(func!(port_copy_event(kev)), |cpu| cpu.port_copy_event(kev));
            }
        }
        self.end_pass(vp);
        Ok(())
    }

    fn next_to_take(&mut self, vp: VnodeId) -> Option<KevId> {
        let getter = self.getter();
        if getter.events.len() >= getter.request.max as usize {
            return None;
        }
        let port = self.k.port(vp);
        port.portq_get_list.from(port.cursor).next()
    }

    fn port_copy_event(&mut self, kev: KevId) {
        let kevent = self.k.kevent(kev).clone();
        let callback: &[Func] = match kevent.event.source {
            PORT_SOURCE_USER => &[],
            PORT_SOURCE_FD => &[Func::port_fd_callback],
            PORT_SOURCE_FILE => &[Func::port_fop_callback],
            PORT_SOURCE_TIMER => &[Func::timer_port_callback],
            _ => &[Func::port_noshare],
        };
        let allowed = kevent.portkev_pid == self.pid
            || match kevent.record {
                Record::Fd { pd_fd, pd_fp, .. } => self.fip().entry(pd_fd).uf_file == Some(pd_fp),
                _ => callback.is_empty(),
            };
        if !allowed {
            return self.event_step(callback, kev, EventStep::SteppedOver);
        }
        self.k.port_mut(kevent.portkev_port).portq_get_list.remove(kevent.place);
        let mut event = kevent.event.clone();
        let slot = self.k.kevent_mut(kev);
        (slot.event.serial, slot.portkev_flags) = (0, slot.portkev_flags & !PORT_KEV_DONEQ);
        match event.source {
            PORT_SOURCE_FILE => slot.event.events = 0,
            PORT_SOURCE_TIMER => event.events = self.k.timer_port_callback(kev),
            _ => {}
        }
        Rc::make_mut(&mut self.getter().events).push(event);
        self.event_step(callback, kev, EventStep::Delivered);
        if !kevent.is_wired() {
            self.port_free_event_local(kev);
        }
    }

    fn end_pass(&mut self, vp: VnodeId) {
        let port = self.k.port_mut(vp);
        let left = std::mem::take(&mut port.portq_get_list);
        let count = left.len;
        port.portq_getn = 0;
        if port.portq_list.len == 0 {
            port.portq_list = left;
        } else {
            // Only a port that watches itself gets an event during a pass. That one stays in front.
            self.k.scanned(count as usize * 8);
            for kev in left.from(0) {
                self.k.kevent_mut(kev).place = self.k.port_mut(vp).portq_list.push(kev);
            }
        }
        if count > 0 {
            self.port_step(&[Func::port_push_eventq], vp, PortStep::PushedBack(count));
        }
        self.signal_head(vp);
        self.wake_pollers(vp, POLLIN);
    }
}
