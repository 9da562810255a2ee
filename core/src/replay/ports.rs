//! Recorded calls on event ports. `truss` says how many events came, but not which.

use super::numbers::SlotState;
use super::player::Player;
use crate::import::{Event, Op};
use crate::kernel::abi::{POLLIN, POLLOUT, POLLRDNORM, PORT_SOURCE_FD};
use crate::kernel::fd::Fd;
use crate::kernel::port::{Cookie, PortCall, PortObject, Request};
use crate::kernel::vfs::{Vfs, VnodeId};
use crate::kernel::{Reply, Sys};
use crate::words;

/// Every bit of `events`.
const ANY_EVENT: i32 = !0;
/// How many of a thread's next calls are searched for what was ready, and how many more for each
/// event that came.
const LOOK_AHEAD: usize = 64;
const LOOK_AHEAD_PER_EVENT: usize = 8;
/// How many of its earlier calls are searched for the descriptors that it has handled.
const LOOK_BACK: usize = 1024;

impl Player<'_> {
    pub fn port_call(&mut self, port: Fd) -> Sys<()> {
        let event = self.event;
        let Some(vp) = self.port_at(port) else { return self.touch(port) };
        let user = Cookie::Int(0);
        match event.op {
            Op::Associate { object, events } if event.value().is_some() || events.is_none() => {
                let is_open = self.cpu.fip().entry(object).uf_file.is_some()
                    || event.value().is_some() && self.must_be_open(object) == SlotState::Open;
                if !is_open {
                    return self.touch(port);
                }
                self.sight().slot(object).spent = None;
                let wish = events.map(|events| (events, user));
                let object = PortObject::Int(object);
                let call = PortCall::Associate { port, source: PORT_SOURCE_FD, object, wish };
                self.cpu.port_call(&call).map(drop)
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
    pub(super) fn port_at(&mut self, fd: Fd) -> Option<VnodeId> {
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
        self.follow_clues(vp, count, object);
        let missing = count.saturating_sub(self.cpu.k.port(vp).portq_list.len);
        if missing > 0 {
            self.infer_events(port, missing)?;
        }
        let request = Request {
            one: self.event.name == "port_get",
            has_list: true,
            max: count,
            nget: Some(count),
            timeout: Some(0),
        };
        let reply =
            self.cpu.without_pause(|cpu| cpu.port_call(&PortCall::Getn { port, request }))?;
        let Reply::Events { events, .. } = reply else { return Ok(()) };
        for event in events.iter().filter(|event| event.source == PORT_SOURCE_FD) {
            if let PortObject::Int(fd) = event.object {
                self.sight().slot(fd).spent = Some((self.index as u32, false));
            }
        }
        Ok(())
    }

    /// Fires the association of `object`, and then those of the descriptors that the thread turns
    /// to next, until the port has `count` events.
    fn follow_clues(&mut self, port: VnodeId, count: u32, object: Option<Fd>) {
        let trace = self.trace;
        let statements = &trace.by_task[self.event.task];
        let next = statements.partition_point(|index| *index as usize <= self.index);
        let clues = statements[next..]
            .iter()
            .map(|index| trace.event(*index as usize))
            .take_while(|event| !matches!(event.op, Op::PortGet { .. }))
            .take(LOOK_AHEAD + LOOK_AHEAD_PER_EVENT * count as usize)
            .filter_map(clue);
        let named = object.map(|fd| (fd, ANY_EVENT));
        for (fd, wanted) in named.into_iter().chain(clues) {
            if self.cpu.k.port(port).portq_list.len >= count {
                break;
            }
            self.infer_ready(port, fd, wanted);
        }
    }

    /// Sends user events in place of those that no association accounts for.
    fn infer_events(&mut self, port: Fd, missing: u32) -> Sys<()> {
        let sent = (0..missing).try_for_each(|_| {
            let send = PortCall::Send { port, events: 0, user: Cookie::Str("inferred".into()) };
            self.cpu.quietly(|cpu| cpu.port_call(&send).map(drop))
        });
        let text = format!(
            "**Inferred: {} from a source that the trace does not show.** \
             The model draws such an event as a user event.",
            words::count(missing, "event")
        );
        self.remark("inferred", &text);
        sent
    }

    /// Fires the association of `fd`, if it is armed for any of `wanted`.
    fn infer_ready(&mut self, port: VnodeId, fd: Fd, wanted: i32) {
        let k = &self.cpu.k;
        let associations = k.portfds(self.cpu.fip().entry(fd).uf_portfd).map(|kev| k.kevent(kev));
        let armed = associations.filter(|kevent| kevent.portkev_port == port && kevent.is_armed());
        let bits = armed.fold(0, |bits, kevent| bits | kevent.wanted() & wanted);
        if bits != 0
            && let Some(vp) = k.vnode_at(self.cpu.pid, fd)
        {
            let text = format!(
                "**Inferred: {fd} became ready.** The record says only how many events came, \
                 but the program turns to {fd} next."
            );
            self.remark("inferred", &text);
            self.cpu.wake_associations(vp, bits);
        }
    }

    /// The process waits on a port again, with whatever associations are still spent.
    pub fn note_wait(&mut self, port: VnodeId) {
        let statements = &self.trace.by_task[self.event.task];
        let before =
            &statements[..statements.partition_point(|index| (*index as usize) < self.index)];
        let since =
            before.iter().rev().take(LOOK_BACK).map(|index| self.trace.event(*index as usize));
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
        Op::Associate { object, .. } => (object, ANY_EVENT),
        Op::Move { write: true, .. } => (event.fd?, POLLOUT),
        Op::Move { .. } | Op::Make(..) => (event.fd?, POLLIN | POLLRDNORM),
        _ if event.name.starts_with("recv") => (event.fd?, POLLIN | POLLRDNORM),
        _ => return None,
    })
}
