//! `PORT_SOURCE_USER`: events that a program makes itself.

use super::{Cookie, PortEvent, PortObject, PortWhy, Record};
use crate::kernel::Errno::{EFAULT, EINVAL};
use crate::kernel::abi::PORT_SOURCE_USER;
use crate::kernel::fd::Fd;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Reply, Stop, Sys, Why};
use crate::limits;

const PORT_MAX_LIST: i32 = 8192;

impl Cpu<'_> {
    pub(super) fn port_send(&mut self, vp: VnodeId, events: i32, user: &Cookie) -> Sys<()> {
        if self.k.portfs.nkevents >= limits::SLOTS {
            return Err(self.refuse(&format!("a run may hold at most {} events", limits::SLOTS)));
        }
        let event = PortEvent::new(PORT_SOURCE_USER, PortObject::Int(0), events, user);
        let kev = self.port_alloc_event_local(vp, event, 0, Record::None)?;
        self.port_send_event(kev);
        Ok(())
    }

    /// An entry that fails does not stop the rest, and does not fail the call.
    pub(super) fn port_sendn(
        &mut self,
        ports: &[Fd],
        has_errors: bool,
        nent: i32,
        events: i32,
        user: &Cookie,
    ) -> Sys<Reply> {
        self.enter(Func::port_sendn, |cpu| {
            if !(1..=PORT_MAX_LIST).contains(&nent) {
                return cpu.fail(EINVAL, Why::BadArgument("nent"));
            }
            let Some(ports) = ports.get(..nent as usize) else {
                return cpu.fail(EFAULT, Why::ListTooShort("nent"));
            };
            let mut errors = vec![];
            for &port in ports {
                let mut send =
                    |cpu: &mut Self, vp| cpu.port_send(vp, events, user).map(Reply::from);
                errors.push(match cpu.with_port(port, &mut send) {
                    Err(Stop::Failed(errno)) => errno as i32,
                    sent => sent.map(|_| 0)?,
                });
            }
            if !has_errors && errors.iter().any(|errno| *errno != 0) {
                return cpu.fail(EFAULT, PortWhy::Null("errors").into());
            }
            Ok(Reply::Sent(errors))
        })
    }
}
