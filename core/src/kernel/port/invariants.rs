//! What is true of every port between any two calls.

use super::{KevId, Kevent, Phase, Record};
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::proc::{Callout, Chan};
use crate::kernel::store::Trie;
use crate::kernel::vfs::VnodeId;
use std::collections::BTreeSet;

fn set(kevs: impl Iterator<Item = KevId>) -> BTreeSet<KevId> {
    kevs.collect()
}

fn members(trie: Option<&Trie<KevId>>) -> BTreeSet<KevId> {
    set(trie.into_iter().flat_map(|trie| trie.iter_from(0)).map(|(_, kev)| *kev))
}

impl Kernel {
    fn slots_where(&self, test: impl Fn(&Kevent) -> bool) -> BTreeSet<KevId> {
        set(self.portfs.kevents.iter().filter(|(_, kevent)| test(kevent)).map(|(kev, _)| kev))
    }

    pub fn assert_port_invariants(&self) {
        let ports = self.vnodes.iter().filter(|(_, vnode)| vnode.v_type == VPORT).map(|(vp, _)| vp);
        assert_eq!(*self.portfs.ports, ports.collect::<Vec<_>>());
        self.portfs.ports.iter().for_each(|vp| self.assert_port(*vp));
        assert_eq!(self.portfs.nkevents as usize, self.portfs.kevents.iter().count());
        self.portfs.kevents.iter().for_each(|(kev, kevent)| self.assert_slot(kev, kevent));

        let tables = self.tables.iter().flat_map(|(_, fip)| fip.used_from(0));
        let listed = set(tables.flat_map(|(_, entry)| self.portfds(entry.uf_portfd)));
        assert_eq!(
            listed,
            self.slots_where(|kevent| matches!(kevent.record, Record::Fd { .. })),
            "uf_portfd"
        );
        let bound = set(self.vnodes.iter().flat_map(|(_, vnode)| vnode.ph_list.iter().copied()));
        assert_eq!(
            bound,
            self.slots_where(|kevent| matches!(kevent.record, Record::Fd { bound: true, .. })),
            "ph_list"
        );
        let watches =
            set(self.vnodes.iter().flat_map(|(_, vnode)| vnode.v_fopdata.iter().copied()));
        assert_eq!(
            watches,
            self.slots_where(|kevent| matches!(kevent.record, Record::Watch { .. })),
            "v_fopdata"
        );
        let timers = self.procs.iter().flat_map(|(_, proc)| proc.p_itimer.by_id.iter_from(0));
        let timers = set(timers.filter_map(|(_, timer)| timer.it_portev));
        assert_eq!(timers, self.slots_where(|kevent| kevent.has(PORT_KEV_SCACHED)), "it_portev");
        let is_timer = |due: &Callout| matches!(due, Callout::Expiry(_) | Callout::Overrun(_));
        let ticking = self.callouts.all().filter(is_timer);
        assert_eq!(
            ticking.count(),
            timers.iter().filter_map(|kev| self.timer_of(*kev)?.next).count()
        );
    }

    fn assert_port(&self, vp: VnodeId) {
        let port = self.port(vp);
        let own = |test: &dyn Fn(&Kevent) -> bool| {
            self.slots_where(|kevent| kevent.portkev_port == vp && test(kevent))
        };
        assert_eq!(members(Some(&port.slots)), own(&|_| true));
        assert_eq!(port.port_curr as usize, own(&|_| true).len(), "port_curr");
        assert!(port.port_curr <= port.port_max_events);
        assert_eq!(set(port.portq_list.from(0)), own(&|kevent| kevent.has(PORT_KEV_DONEQ)));
        assert_eq!(port.portq_list.len as usize, port.portq_list.from(0).count(), "portq_nent");
        assert_eq!(port.portq_list.tail(), port.portq_list.from(0).last());
        assert_eq!(
            (port.portq_get_list.from(0).count(), port.portq_get_list.len, port.portq_getn),
            (0, 0, 0)
        );
        let associations = own(&|kevent| matches!(kevent.record, Record::Fd { .. }));
        assert_eq!(port.pc_fdcount as usize, associations.len(), "pc_fdcount");
        assert_eq!(members(port.pc_hash.as_ref()), associations);
        assert_eq!(
            members(port.pfc_hash.as_ref()),
            own(&|kevent| matches!(kevent.record, Record::Watch { .. }))
        );

        let waiters: BTreeSet<_> = port.portq_thread.iter().map(|waiter| waiter.thread).collect();
        assert_eq!(waiters, self.sleepers(Chan::Events(vp)).collect(), "portq_thread");
        let inside = self.threads.iter().filter_map(|(_, thread)| thread.t_getter.as_ref());
        let inside =
            inside.filter(|getter| getter.port == vp && getter.phase != Phase::Done).count();
        assert_eq!((port.portq_thrcnt as usize, waiters.len()), (inside, inside), "portq_thrcnt");
        assert!(waiters.is_empty() || !port.has(PORTQ_ALERT), "a waiter has missed the alert");
    }

    fn assert_slot(&self, kev: KevId, kevent: &Kevent) {
        let queued = kevent.has(PORT_KEV_DONEQ);
        assert!(self.portfs.ports.contains(&kevent.portkev_port), "{kev:?} has outlived its port");
        assert!(queued || kevent.is_wired(), "{kev:?} has leaked");
        assert!(!(queued && kevent.is_armed()));
        if let Record::Fd { pd_fd, pd_fp, pd_events, vp, .. } = kevent.record {
            assert_eq!(self.fip(kevent.portkev_pid).entry(pd_fd).uf_file, Some(pd_fp));
            // A port can become readable in silence, by an event that `port_associate_fd` queues.
            let missed = self.fop_poll(vp, pd_events)
                & pd_events
                & if self.find_port(vp).is_some() { POLLOUT } else { !0 };
            assert!(!kevent.is_armed() || missed == 0, "{kev:?} has missed {missed}");
        }
        if let Some(timer) = self.timer_of(kev) {
            assert_eq!(timer.it_pending > 0, queued);
            assert!(timer.next.is_none_or(|next| next > self.now), "{kev:?} has missed its time");
        }
    }

    /// A watched file is held once, and its directory once for each watch.
    pub fn watch_holds(&self) -> impl Iterator<Item = VnodeId> {
        let files = self.vnodes.iter().filter(|(_, vnode)| !vnode.v_fopdata.is_empty());
        let directories =
            self.portfs.kevents.iter().filter_map(|(_, kevent)| match &kevent.record {
                Record::Watch { entry, .. } => entry.as_ref().map(|(dir, _)| *dir),
                _ => None,
            });
        files.map(|(vp, _)| vp).chain(directories)
    }
}
