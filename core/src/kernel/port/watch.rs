//! `PORT_SOURCE_FILE` (`port_fop.c`): making and removing watches. `fop` has what makes them fire.

use super::{Addr, Cookie, EventStep, KevId, PortEvent, PortObject, PortStep, PortWhy, Record};
use crate::kernel::Errno::{EINVAL, ENOENT, ENOTSUP};
use crate::kernel::abi::*;
use crate::kernel::store::Trie;
use crate::kernel::vfs::{Lookup, Name, VnodeId};
use crate::kernel::{Cpu, Func, Sys, Why, func};
use std::rc::Rc;

const FILE_EVENTS_MASK: i32 =
    FILE_ACCESS | FILE_MODIFIED | FILE_ATTRIB | FILE_TRUNC | FILE_NOFOLLOW;

fn key(pid: u32, fo: Addr) -> u64 {
    u64::from(pid) << 32 | u64::from(fo.0)
}

impl Cpu<'_> {
    fn port_cache_lookup_fop(&self, vp: VnodeId, fo: Addr) -> Option<KevId> {
        self.k.port(vp).pfc_hash.as_ref()?.get(key(self.pid.0, fo)).copied()
    }

    pub(super) fn port_associate_fop(
        &mut self,
        vp: VnodeId,
        fo: Addr,
        events: i32,
        user: &Cookie,
    ) -> Sys<()> {
        if events & !FILE_EVENTS_MASK != 0 {
            return self.fail(EINVAL, Why::BadArgument("events"));
        }
        let path = self.k.file_obj(fo).map(|fo| fo.fo_name.clone()).unwrap_or_default();

        let found = self.enter(Func::port_fop_getdvp, |cpu| {
            cpu.hold_entry(&path, events & FILE_NOFOLLOW == 0)
        })?;
        let result = self.watch_entry(vp, fo, &found, events & !FILE_NOFOLLOW, user);
        found.vp.into_iter().chain([found.dir]).for_each(|vp| self.vn_rele(vp));
        result
    }

    fn watch_entry(
        &mut self,
        vp: VnodeId,
        fo: Addr,
        found: &Lookup,
        events: i32,
        user: &Cookie,
    ) -> Sys<()> {
        let file = self.existing(found)?;
        if !self.k.ops(file).reports_events {
            return self.fail(ENOTSUP, PortWhy::NoFileEvents(self.k.vnodes[file].path()).into());
        }
        if self.k.port(vp).pfc_hash.is_none() {
            self.port_associate_ksource(vp)?;
            self.k.port_mut(vp).pfc_hash = Some(Trie::default());
        }
        let entry = (!matches!(&*found.name, "." | "..")).then(|| (found.dir, found.name.clone()));
        let kev = match self.old_watch(vp, fo, file, entry.as_ref().map(|(dir, _)| *dir)) {
            Some(kev) => kev,
            // The real function keeps this error in an inner variable, and returns the outer one.
            None if self.k.port(vp).is_full() => {
                self.port_step(&[Func::port_pfp_setup], vp, PortStep::WatchDropped);
                return Ok(());
            }
            None => self.enter(func!(port_pfp_setup(file)), |cpu| {
                cpu.port_pfp_setup(vp, fo, file, entry, events, user)
            })?,
        };
        if !self.k.kevent(kev).is_armed() {
            self.unlist_watch(file, kev);
            Rc::make_mut(&mut self.k.vnodes[file].v_fopdata).push(kev);
        }
        self.arm(kev, events, user);
        self.port_check_timestamp(kev, fo, file);
        Ok(())
    }

    /// The watch that the caller has for `fo`, with its event withdrawn. One on another file goes.
    fn old_watch(
        &mut self,
        vp: VnodeId,
        fo: Addr,
        file: VnodeId,
        dir: Option<VnodeId>,
    ) -> Option<KevId> {
        let kev = self.port_cache_lookup_fop(vp, fo)?;
        self.event_step(&[Func::port_cache_lookup_fop], kev, EventStep::Found);
        match &self.k.kevent(kev).record {
            Record::Watch { pfop_vp, entry, .. }
                if *pfop_vp == file && entry.as_ref().map(|(dir, _)| *dir) == dir =>
            {
                self.port_remove_done_event(kev);
                Some(kev)
            }
            _ => {
                self.port_remove_fop(kev);
                None
            }
        }
    }

    /// The file is held once however many watch it, and its directory once for each.
    fn port_pfp_setup(
        &mut self,
        vp: VnodeId,
        fo: Addr,
        pfop_vp: VnodeId,
        entry: Option<(VnodeId, Name)>,
        pfop_events: i32,
        user: &Cookie,
    ) -> Sys<KevId> {
        let event = PortEvent::new(PORT_SOURCE_FILE, PortObject::At(fo), 0, user);
        let dir = entry.as_ref().map(|(dir, _)| *dir);
        let record = Record::Watch { pfop_vp, entry, pfop_events, active: false };
        let kev = self.port_alloc_event_local(vp, event, PORT_KEV_CACHED, record)?;
        *self.k.port_mut(vp).pfc_hash.get_or_insert_default().entry(key(self.pid.0, fo)) =
            Some(kev);
        let first = self.k.vnodes[pfop_vp].v_fopdata.is_empty().then_some(pfop_vp);
        for held in first.into_iter().chain(dir) {
            self.k.vn_hold(held);
        }
        Rc::make_mut(&mut self.k.vnodes[pfop_vp].v_fopdata).push(kev);
        self.event_step(&[Func::fem_install], kev, EventStep::Recorded);
        Ok(kev)
    }

    /// The caller's times say what it has seen, so a change since then is not missed.
    fn port_check_timestamp(&mut self, kev: KevId, fo: Addr, file: VnodeId) {
        let seen = self.k.file_obj(fo).map(|fo| fo.times).unwrap_or_default();
        let now = self.k.stat(file).times;
        let changed = seen.differences(now) & self.k.kevent(kev).wanted();
        self.enter(func!(port_check_timestamp(file)), |cpu| {
            cpu.event_step(&[], kev, EventStep::Compared(changed));
            if changed != 0 {
                cpu.fire_watch(kev, changed);
            }
        });
    }

    pub(super) fn port_dissociate_fop(&mut self, vp: VnodeId, fo: Option<Addr>) -> Sys<()> {
        if self.k.port(vp).pfc_hash.is_none() {
            return self.fail(EINVAL, PortWhy::NeverAssociated.into());
        }
        match fo.and_then(|fo| self.port_cache_lookup_fop(vp, fo)) {
            None => self.fail(ENOENT, PortWhy::NotAssociated.into()),
            Some(kev) if self.port_remove_fop(kev) => Ok(()),
            Some(_) => self.fail(ENOENT, PortWhy::Spent.into()),
        }
    }

    fn unlist_watch(&mut self, file: VnodeId, kev: KevId) {
        self.k.scanned(self.k.vnodes[file].v_fopdata.len());
        Rc::make_mut(&mut self.k.vnodes[file].v_fopdata).retain(|other| *other != kev);
    }

    /// True if the watch was armed, or its event queued.
    pub(super) fn port_remove_fop(&mut self, kev: KevId) -> bool {
        let kevent = self.k.kevent(kev).clone();
        let (Record::Watch { pfop_vp, ref entry, active, .. }, PortObject::At(fo)) =
            (kevent.record.clone(), kevent.event.object)
        else {
            return false;
        };
        self.enter(Func::port_pcache_remove_fop, |cpu| {
            let queued = cpu.port_remove_done_event(kev);
            cpu.unlist_watch(pfop_vp, kev);
            let watches = cpu.k.port_mut(kevent.portkev_port).pfc_hash.get_or_insert_default();
            watches.remove(key(kevent.portkev_pid.0, fo));
            cpu.port_free_event_local(kev);
            let last = cpu.k.vnodes[pfop_vp].v_fopdata.is_empty().then_some(pfop_vp);
            last.into_iter()
                .chain(entry.as_ref().map(|(dir, _)| *dir))
                .for_each(|vp| cpu.vn_rele(vp));
            active || queued
        })
    }
}
