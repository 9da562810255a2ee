//! `PORT_SOURCE_FD` (`port_fd.c`). An association can be reached in three ways: from its port, from
//! its owner's descriptor, and from the poll head of the file, which is how it comes to fire.

use super::{Cookie, EventStep, KevId, PortEvent, PortObject, PortWhy, Record};
use crate::kernel::Errno::{EACCES, EBADF, EBADFD, ENOENT};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::store::Trie;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};
use std::rc::Rc;

fn key(fd: Fd, fp: FileId) -> u64 {
    u64::from(fp.0) << 24 | fd as u64
}

impl Kernel {
    /// The associations of a descriptor's `uf_portfd`, newest first.
    pub fn portfds(&self, first: Option<KevId>) -> impl Iterator<Item = KevId> {
        std::iter::successors(first, |kev| match self.kevent(*kev).record {
            Record::Fd { pfd_next, .. } => pfd_next,
            _ => None,
        })
    }

    fn port_cache_lookup_fp(&self, vp: VnodeId, fd: Fd, fp: FileId) -> Option<KevId> {
        self.port(vp).pc_hash.as_ref()?.get(key(fd, fp)).copied()
    }
}

impl Cpu<'_> {
    /// `with_file`, for the object of an association, which has an errno of its own.
    fn with_object(
        &mut self,
        fd: Fd,
        body: &mut dyn FnMut(&mut Self, FileId) -> Sys<()>,
    ) -> Sys<()> {
        if self.fip().entry(fd).uf_file.is_none() {
            return self.fail(EBADFD, Why::NotOpen { fd }).inspect_err(|_| self.signal_if_bad(fd));
        }
        self.with_file(fd, body)
    }

    /// A source's first use of a port finds it again, by the number that it was created with.
    pub(super) fn port_associate_ksource(&mut self, vp: VnodeId) -> Sys<()> {
        let fd = self.k.port(vp).port_fd;
        if self.k.port_at(self.pid, fd).is_some() {
            return Ok(());
        }
        let errno = if self.fip().entry(fd).uf_file.is_some() { EBADFD } else { EBADF };
        self.enter(func!(port_associate_ksource(fd)), |cpu| {
            cpu.fail(errno, PortWhy::BirthNumber(fd).into())
        })
    }

    pub(super) fn port_associate_fd(
        &mut self,
        vp: VnodeId,
        fd: Fd,
        events: i32,
        user: &Cookie,
    ) -> Sys<()> {
        self.with_object(fd, &mut |cpu, fp| {
            if cpu.k.port(vp).pc_hash.is_none() {
                cpu.port_associate_ksource(vp)?;
                cpu.k.port_mut(vp).pc_hash = Some(Trie::default());
            }
            // `pd_events` is a short.
            let events = events & 0xffff;
            let kev = match cpu.k.port_cache_lookup_fp(vp, fd, fp) {
                Some(kev) => {
                    cpu.event_step(&[Func::port_cache_lookup_fp], kev, EventStep::Found);
                    cpu.port_remove_done_event(kev);
                    kev
                }
                None => cpu.new_association(vp, fd, fp, events, user)?,
            };
            cpu.arm(kev, events, user);
            cpu.poll_association(kev, cpu.vnode_of(fp));
            Ok(())
        })
    }

    fn new_association(
        &mut self,
        vp: VnodeId,
        pd_fd: Fd,
        pd_fp: FileId,
        pd_events: i32,
        user: &Cookie,
    ) -> Sys<KevId> {
        let event = PortEvent::new(PORT_SOURCE_FD, PortObject::Int(pd_fd), 0, user);
        let pfd_next = self.fip().entry(pd_fd).uf_portfd;
        let record = Record::Fd {
            pd_fd,
            pd_fp,
            pd_events,
            vp: self.vnode_of(pd_fp),
            bound: false,
            pfd_next,
        };
        let kev = self.port_alloc_event_local(vp, event, PORT_KEV_CACHED, record)?;
        let port = self.k.port_mut(vp);
        *port.pc_hash.get_or_insert_default().entry(key(pd_fd, pd_fp)) = Some(kev);
        port.pc_fdcount += 1;
        self.fip_mut().entry_mut(pd_fd).uf_portfd = Some(kev);
        self.event_step(&[Func::addfd_port], kev, EventStep::Recorded);
        Ok(kev)
    }

    /// Arms an association or a watch. One that was spent begins a new event.
    pub(super) fn arm(&mut self, kev: KevId, events: i32, user: &Cookie) {
        if self.k.kevent(kev).event.serial == 0 {
            self.k.kevent_mut(kev).event.serial = self.k.next_serial();
        }
        let kevent = self.k.kevent_mut(kev);
        kevent.event.user = user.clone();
        match &mut kevent.record {
            Record::Fd { pd_events, .. } => {
                (*pd_events, kevent.event.events) = (events, 0);
                kevent.portkev_flags |= PORT_KEV_VALID;
            }
            Record::Watch { pfop_events, active, .. } => (*pfop_events, *active) = (events, true),
            Record::None => {}
        }
        self.event_step(&[], kev, EventStep::Armed);
    }

    fn poll_association(&mut self, kev: KevId, object: VnodeId) {
        let events = self.k.kevent(kev).wanted();
        let known = !self.k.recorded || self.k.is_fifo(object);
        let revents = if known { self.k.fop_poll(object, events) } else { 0 };
        let function = self.k.ops(object).vop_poll.0;
        self.event_step(&[Func::fop_poll, function], kev, EventStep::Polled(revents));
        if revents != 0 {
            return self.fire_association(kev, revents);
        }
        self.note_poller(object, events);
        if let Record::Fd { bound: bound @ false, .. } = &mut self.k.kevent_mut(kev).record {
            *bound = true;
            Rc::make_mut(&mut self.k.vnodes[object].ph_list).push(kev);
            self.event_step(
                &[Func::port_bind_pollhead, Func::polldat_associate],
                kev,
                EventStep::Bound,
            );
        }
    }

    fn fire_association(&mut self, kev: KevId, bits: i32) {
        let kevent = self.k.kevent_mut(kev);
        (kevent.event.events, kevent.portkev_flags) =
            (bits, kevent.portkev_flags & !PORT_KEV_VALID);
        self.event_step(&[], kev, EventStep::Fired(bits));
        self.port_send_event(kev);
    }

    /// The ports' part of `pollwakeup`: the latest to join the poll head goes first. Returns the
    /// ports that have got an event and are being polled themselves.
    pub fn wake_associations(&mut self, object: VnodeId, events: i32) -> Vec<VnodeId> {
        let (list, mut polled) = (self.k.vnodes[object].ph_list.clone(), vec![]);
        self.k.scanned(list.len());
        for &kev in list.iter().rev() {
            let kevent = self.k.kevent(kev);
            match (events & (kevent.wanted() | POLLHUP | POLLERR), kevent.portkev_port) {
                (0, _) => {}
                (bits, _) if !kevent.is_armed() => {
                    self.event_step(&[], kev, EventStep::Unheard(bits))
                }
                (bits, vp) => {
                    self.fire_association(kev, bits);
                    let polls =
                        self.enter(func!(port_pollwkup(vp)), |cpu| cpu.take_poll_flag(vp, POLLIN));
                    polled.extend(polls.then_some(vp));
                }
            }
        }
        polled
    }

    pub(super) fn port_dissociate_fd(&mut self, vp: VnodeId, fd: Fd) -> Sys<()> {
        // A negative number is refused first, since it is taken as unsigned.
        if self.k.port(vp).pc_hash.is_none() && fd >= 0 {
            return self.fail(ENOENT, PortWhy::NeverAssociated.into());
        }
        self.with_object(fd, &mut |cpu, fp| {
            let Some(kev) = cpu.k.port_cache_lookup_fp(vp, fd, fp) else {
                return cpu.fail(ENOENT, PortWhy::NotAssociated.into());
            };
            match cpu.k.kevent(kev).portkev_pid {
                owner if owner != cpu.pid => cpu.fail(EACCES, PortWhy::NotOwner(owner).into()),
                _ => match cpu.remove_association(kev) {
                    true => Ok(()),
                    false => cpu.fail(ENOENT, PortWhy::Spent.into()),
                },
            }
        })
    }

    /// `fd` is being closed, so its associations go, with no event.
    pub fn port_close_pfd(&mut self, fd: Fd) {
        while let Some(kev) = self.fip().entry(fd).uf_portfd {
            self.enter(func!(port_close_pfd(kev)), |cpu| cpu.remove_association(kev));
        }
    }

    /// Only the owner does this. True if the association was armed, or its event queued.
    pub(super) fn remove_association(&mut self, kev: KevId) -> bool {
        let kevent = self.k.kevent(kev).clone();
        let Record::Fd { pd_fd, pd_fp, vp, pfd_next, .. } = kevent.record else { return false };
        self.enter(func!(port_remove_fd_object(kev)), |cpu| {
            let queued = cpu.port_remove_done_event(kev);
            cpu.delfd_port(pd_fd, kev, pfd_next);
            cpu.k.scanned(cpu.k.vnodes[vp].ph_list.len());
            Rc::make_mut(&mut cpu.k.vnodes[vp].ph_list).retain(|other| *other != kev);
            let port = cpu.k.port_mut(kevent.portkev_port);
            port.pc_hash.get_or_insert_default().remove(key(pd_fd, pd_fp));
            port.pc_fdcount -= 1;
            cpu.port_free_event_local(kev);
            queued || kevent.is_armed()
        })
    }

    fn delfd_port(&mut self, fd: Fd, kev: KevId, next: Option<KevId>) {
        let newer =
            self.k.portfds(self.fip().entry(fd).uf_portfd).take_while(|other| *other != kev);
        match newer.last().map(|before| &mut self.k.kevent_mut(before).record) {
            Some(Record::Fd { pfd_next, .. }) => *pfd_next = next,
            _ => self.fip_mut().entry_mut(fd).uf_portfd = next,
        }
    }
}
