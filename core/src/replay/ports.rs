//! Recorded calls on event ports. `truss` says how many events came, but not which.

use super::numbers::SlotState;
use super::player::Player;
use crate::import::{Event, Op};
use crate::kernel::abi::{POLLIN, POLLOUT, POLLRDNORM, PORT_SOURCE_FD};
use crate::kernel::fd::Fd;
use crate::kernel::port::{Cookie, PortCall, PortObject, Request};
use crate::kernel::vfs::{Vfs, VnodeId};
use crate::kernel::{Reply, Sys};

impl Player<'_> {
    pub fn port_call(&mut self, port: Fd) -> Sys<()> {
        let event = self.event;
        let Some(vp) = self.port_at(port) else { return self.touch(port) };
        let user = Cookie::Int(0);
        match event.op {
            Op::Associate { object, events } if event.value().is_some() || events.is_none() => {
                let open = self.cpu.fip().entry(object).uf_file.is_some();
                if !open
                    && (event.value().is_none() || self.must_be_open(object) != SlotState::Open)
                {
                    return self.touch(port);
                }
                self.sight().slot(object).spent = None;
                let wish = events.map(|events| (events, user));
                self.cpu
                    .port_call(&PortCall::Associate {
                        port,
                        source: PORT_SOURCE_FD,
                        object: PortObject::Int(object),
                        wish,
                    })
                    .map(drop)
            }
            Op::PortSend(events) if event.value().is_some() => {
                self.cpu.port_call(&PortCall::Send { port, events, user }).map(drop)
            }
            Op::PortGet { count, object } => {
                self.note_wait(vp);
                if count == 0 { self.touch(port) } else { self.retrieve(port, vp, count, object) }
            }
            _ => self.touch(port),
        }
    }

    /// A file that was only inferred turns out to be a port.
    fn port_at(&mut self, fd: Fd) -> Option<VnodeId> {
        let vp = self.cpu.k.vnode_at(self.cpu.pid, fd)?;
        match self.cpu.k.vnodes[vp].v_vfsp {
            Vfs::Portfs => Some(vp),
            Vfs::Inferred if !self.event.failed_with("EBADFD") => {
                self.make_way(fd);
                self.cpu.quietly(|cpu| cpu.close(fd)).ok();
                let fp = self.cpu.put_file(fd, None, 0);
                let vp = self.cpu.quietly(|cpu| cpu.port_init(fd, fp));
                self.remark("inferred", &format!("**Inferred: {fd} is an event port.**"));
                Some(vp)
            }
            _ => None,
        }
    }

    fn retrieve(&mut self, port: Fd, vp: VnodeId, count: u32, object: Option<Fd>) -> Sys<()> {
        let (trace, statements) = (self.trace, &self.trace.by_task[self.event.task]);
        let next =
            statements[statements.partition_point(|index| *index as usize <= self.index)..].iter();
        let next = next
            .map(|index| trace.event(*index as usize))
            .take_while(|event| !matches!(event.op, Op::PortGet { .. }));
        let clues = object
            .map(|fd| (fd, !0))
            .into_iter()
            .chain(next.take(64 + 8 * count as usize).filter_map(clue));
        for (fd, wanted) in clues {
            if self.cpu.k.port(vp).portq_list.len >= count {
                break;
            }
            self.infer_ready(vp, fd, wanted);
        }
        let missing = count.saturating_sub(self.cpu.k.port(vp).portq_list.len);
        if missing > 0 {
            let sent = (0..missing).try_for_each(|_| {
                self.cpu.quietly(|cpu| {
                    cpu.port_call(&PortCall::Send {
                        port,
                        events: 0,
                        user: Cookie::Str("inferred".into()),
                    })
                    .map(drop)
                })
            });
            self.remark("inferred", &format!("**Inferred: {} from a source that the trace does not show.** The model draws such an event as a user event.", crate::words::count(missing, "event")));
            sent?;
        }
        let request = Request {
            one: self.event.name == "port_get",
            has_list: true,
            max: count,
            nget: Some(count),
            timeout: Some(0),
        };
        if let Reply::Events { events, .. } =
            self.cpu.without_pause(|cpu| cpu.port_call(&PortCall::Getn { port, request }))?
        {
            for event in events.iter().filter(|event| event.source == PORT_SOURCE_FD) {
                if let PortObject::Int(fd) = event.object {
                    self.sight().slot(fd).spent = Some((self.index as u32, false));
                }
            }
        }
        Ok(())
    }

    /// Fires the association of `fd`, if it is armed for any of `wanted`.
    fn infer_ready(&mut self, port: VnodeId, fd: Fd, wanted: i32) {
        let k = &self.cpu.k;
        let associations = k.portfds(self.cpu.fip().entry(fd).uf_portfd).map(|kev| k.kevent(kev));
        let armed = associations.filter(|kevent| kevent.portkev_port == port && kevent.is_armed());
        let bits = armed.fold(0, |bits, kevent| bits | kevent.wanted() & wanted);
        if let Some(vp) = k.vnode_at(self.cpu.pid, fd).filter(|_| bits != 0) {
            self.remark("inferred", &format!("**Inferred: {fd} became ready.** The record says only how many events came, but the program turns to {fd} next."));
            self.cpu.wake_associations(vp, bits);
        }
    }

    /// The process waits on a port again, with whatever associations are still spent.
    pub fn note_wait(&mut self, port: VnodeId) {
        let statements = &self.trace.by_task[self.event.task];
        let before =
            &statements[..statements.partition_point(|index| (*index as usize) < self.index)];
        let since = before.iter().rev().take(1024).map(|index| self.trace.event(*index as usize));
        let handled: Vec<_> = since
            .take_while(|event| !matches!(event.op, Op::PortGet { count: 1.., .. }) || event.sleeps)
            .filter_map(|event| event.fd)
            .collect();
        for fd in handled {
            let k = &self.cpu.k;
            let here = k
                .portfds(self.cpu.fip().entry(fd).uf_portfd)
                .any(|kev| k.kevent(kev).portkev_port == port);
            if here && let Some((_, waited)) = &mut self.sight().slot(fd).spent {
                *waited = true;
            }
        }
    }
}

/// The descriptor that a call suggests was ready, and for what.
fn clue(event: &Event) -> Option<(Fd, i32)> {
    Some(match event.op {
        Op::Associate { object, .. } => (object, !0),
        Op::Move { write: true, .. } => (event.fd?, POLLOUT),
        Op::Move { .. } | Op::Make(..) => (event.fd?, POLLIN | POLLRDNORM),
        _ if event.name.starts_with("recv") => (event.fd?, POLLIN | POLLRDNORM),
        _ => return None,
    })
}
