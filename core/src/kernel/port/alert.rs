//! `PORT_SOURCE_ALERT`: a mode in which every retrieval gets the same event, at once.

use super::{Cookie, PortEvent, PortObject, PortStep, PortWhy};
use crate::kernel::Errno::{EBUSY, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::proc::Wake;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Sys, Why, func};
use std::rc::Rc;

impl Cpu<'_> {
    pub(super) fn port_alert(
        &mut self,
        vp: VnodeId,
        flags: i32,
        events: i32,
        user: &Cookie,
    ) -> Sys<()> {
        const BOTH: i32 = PORT_ALERT_SET | PORT_ALERT_UPDATE;
        if events == 0 {
            self.port_remove_alert(vp);
            return Ok(());
        }
        self.enter(func!(port_alert(vp, flags, events)), |cpu| {
            if flags & BOTH == BOTH {
                return cpu.fail(EINVAL, Why::BadArgument("flags"));
            }
            if flags == PORT_ALERT_UPDATE && cpu.k.port(vp).has(PORTQ_ALERT) {
                return cpu.fail(EBUSY, PortWhy::AlertIsOn.into());
            }
            let alert = PortEvent::new(PORT_SOURCE_ALERT, PortObject::Int(0), events, user);
            let port = cpu.k.port_mut(vp);
            port.portq_flags |= PORTQ_ALERT;
            port.portq_alert = Some((cpu.pid, alert));
            cpu.port_step(&[], vp, PortStep::AlertSet);
            // No other thread runs before these do, so each will find this very alert.
            for waiter in cpu.k.port(vp).portq_thread.clone().iter() {
                cpu.setrun(waiter.thread, Wake::Ready);
            }
            Ok(())
        })
    }

    pub(super) fn port_remove_alert(&mut self, vp: VnodeId) {
        self.k.port_mut(vp).portq_flags &= !PORTQ_ALERT;
        self.port_step(&[Func::port_remove_alert], vp, PortStep::AlertCleared);
    }

    /// Gives the running thread a copy of the alert.
    pub(super) fn port_get_alert(&mut self, vp: VnodeId) {
        let Some((_, alert)) = self.k.port(vp).portq_alert.clone() else { return };
        let serial = self.k.next_serial();
        self.getter().events = Rc::new(vec![PortEvent { serial, ..alert }]);
        self.k.port_mut(vp).latest = Some(self.tid);
        self.port_step(&[Func::port_get_alert], vp, PortStep::AlertTaken);
    }
}
