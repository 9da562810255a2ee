//! What is true of the kernel between any two calls. Tests check it after each.

use super::Kernel;
use super::abi::POLLIN;
use super::fd::{FileId, UfInfo, csize};
use super::fs::fifofs::FIFOHIWAT;
use super::proc::{Chan, ProcState, Saved, Thread, ThreadState};
use super::sock::{Socket, State};
use super::vfs::{VData, VnodeId};
use std::collections::BTreeMap;

impl Kernel {
    /// No thread can run, so it is between two calls.
    pub fn is_idle(&self) -> bool {
        self.runq.is_empty()
    }

    pub fn assert_invariants(&self) {
        self.assert_threads();
        self.assert_port_invariants();
        self.assert_contract_invariants();
        self.assert_pool_invariants();
        self.tables.iter().for_each(|(_, fip)| fip.assert_invariants());
        let f_counts = self.files.iter().map(|(fp, file)| (fp, file.f_count));
        assert_eq!(f_counts.collect::<BTreeMap<_, _>>(), tally(self.file_holders()), "f_count");
        let v_counts = self.vnodes.iter().map(|(vp, vnode)| (vp, vnode.v_count));
        assert_eq!(v_counts.collect::<BTreeMap<_, _>>(), tally(self.vnode_holders()), "v_count");
        for (id, znode) in self.znodes.iter() {
            assert_eq!(znode.z_unlinked, znode.z_links == 0, "z_unlinked of {id:?}");
            // A rollback can bring back a file of the unlinked set, which the next mount destroys.
            let is_listed = self.pool().is_some_and(|pool| pool.z_unlinkedobj.contains(&id));
            let is_kept = znode.z_links > 0 || znode.z_vnode.is_some() || is_listed;
            assert!(is_kept, "{id:?} has leaked");
            assert!(znode.z_vnode.is_none_or(|vp| self.vtoz(vp) == id));
        }
    }

    /// Slots, messages in flight, and a `dup2` or an `open` that sleeps.
    fn file_holders(&self) -> Vec<FileId> {
        let slots = self.tables.iter().flat_map(|(_, fip)| fip.open_from(0)).map(|(_, fp)| fp);
        let messages = self
            .sockets()
            .flat_map(|so| so.so_rcv.iter())
            .filter_map(|(_, message, _)| message.rights);
        slots
            .chain(messages)
            .chain(self.saved().filter_map(|saved| match saved {
                Saved::Dup2(dup2) => dup2.counted,
                Saved::Copen(open) => Some(open.fp),
                _ => None,
            }))
            .collect()
    }

    /// Files, working directories, listeners, watches, FIFOs, and an `open` that sleeps.
    fn vnode_holders(&self) -> Vec<VnodeId> {
        let files = self.files.iter().filter_map(|(_, file)| file.f_vnode);
        let waiting = self.sockets().flat_map(|so| so.so_acceptq.from(0));
        let opening = self.saved().filter_map(|saved| match saved {
            Saved::Start(start) => Some(start.dir),
            Saved::VnOpen(open) => Some(open.vp),
            _ => None,
        });
        let behind_fifos = self.fifoalloc.iter_from(0).map(|(real, _)| VnodeId(real as u32));
        files
            .chain(opening)
            .chain(behind_fifos)
            .chain(waiting)
            .chain(self.watch_holds())
            .chain(self.procs.iter().filter_map(|(_, proc)| proc.u_cdir))
            .collect()
    }

    fn saved(&self) -> impl Iterator<Item = &Saved> {
        self.threads.iter().flat_map(|(_, thread)| &thread.t_saved)
    }

    fn sockets(&self) -> impl Iterator<Item = &Socket> {
        self.vnodes.iter().filter_map(|(_, vnode)| {
            if let VData::Socket(so) = &vnode.v_data { Some(&**so) } else { None }
        })
    }

    /// Every hold on a slot, and every reservation, is that of a sleeping thread.
    fn assert_threads(&self) {
        for (pid, proc) in self.procs.iter() {
            let (mut held, mut reservations) = (vec![], vec![]);
            for saved in proc.p_tlist.iter().flat_map(|tid| &self.threads[*tid].t_saved) {
                match saved {
                    Saved::Hold(hold) => held.push(hold.fd),
                    Saved::Reservation(reservation) => reservations.push(reservation.fd),
                    Saved::Copen(open) => reservations.push(open.fd),
                    _ => {}
                }
            }
            let slots = || self.fip(pid).used_from(0);
            let refcnts =
                slots().map(|(fd, entry)| (fd, entry.uf_refcnt)).filter(|(_, refcnt)| *refcnt != 0);
            assert_eq!(refcnts.collect::<BTreeMap<_, _>>(), tally(held), "uf_refcnt");
            let reserved = slots().filter(|(_, entry)| entry.uf_file.is_none()).map(|(fd, _)| fd);
            assert_eq!(tally(reserved.collect()), tally(reservations), "reserved slots");
            assert_eq!(self.pids.contains(&pid), proc.p_stat != ProcState::Gone);
        }
        for (tid, thread) in self.threads.iter() {
            let ThreadState::Asleep(chan) = thread.t_state else {
                // In a trace a woken thread runs only when its next record comes.
                let waits = self.recorded && matches!(thread.t_state, ThreadState::Woken(_));
                assert!(waits || matches!(thread.t_state, ThreadState::Idle | ThreadState::Dead));
                assert!(waits || thread.t_saved.is_empty(), "{tid:?} has left a state behind");
                continue;
            };
            assert!(self.sleepers(chan).any(|sleeper| sleeper == tid));
            assert!(!self.has_come(chan, thread), "{tid:?} has missed its wake-up from {chan:?}");
        }
        assert_eq!(
            self.all_sleepers().len(),
            self.threads.iter().filter(|(_, thread)| thread.is_asleep()).count()
        );
    }

    fn has_come(&self, chan: Chan, thread: &Thread) -> bool {
        match chan {
            Chan::Data(vp) | Chan::MoreData(vp) | Chan::Caller(vp) => {
                self.fop_poll(vp, POLLIN) != 0
            }
            Chan::Partner { fifo, reads: true } => self.fifo(fifo).has_writer(),
            Chan::Partner { fifo, reads: false } => self.fifo(fifo).reading_end().is_some(),
            Chan::Room(vp) => self.fifo(vp).fn_mp.count() < FIFOHIWAT,
            Chan::Answer(vp) => self.socket(vp).state != State::Connecting,
            Chan::Slot(table, fd) => {
                self.tables[table].entry(fd).uf_busy
                    == self.tables[table].entry(fd).uf_file.is_some()
            }
            Chan::Child(pid) => self.procs[pid].p_children.is_empty(),
            Chan::Poll => thread.poll().unwrap().entries.iter().any(|polled| {
                // A port can become readable in silence.
                let heard = |vp| if self.find_port(vp).is_some() { !POLLIN } else { !0 };
                polled.vp.is_some_and(|vp| self.fop_poll(vp, polled.asked.events) & heard(vp) != 0)
            }),
            // Waiters can sleep beside events that would do for them.
            Chan::Events(_) => false,
            Chan::Time | Chan::Handler | Chan::Signal(_) | Chan::Lock(_) => false,
            Chan::Unpark => thread.t_unpark,
            Chan::Listener(id) => self.queue(self.listener(id).ctl_equeue).is_dead(),
            Chan::Answers => self.ctfs.device.unanswered == 0,
            Chan::FreeSlot(vp) => !self.port(vp).is_full(),
            Chan::MqMessage(queue) => !self.portfs.mqueues[queue].messages.is_empty(),
            Chan::MqRoom(queue) => !self.portfs.mqueues[queue].is_full(),
        }
    }

    /// With every process gone, nothing is left but sockets that hold each other, as in illumos.
    pub fn assert_nothing_leaked(&self) {
        assert!(self.pids.is_empty() && self.claims.is_empty() && self.nthreads == 0);
        self.assert_invariants();
        if self.file_holders().is_empty() {
            assert_eq!((self.files.iter().count(), self.vnodes.iter().count()), (0, 0));
            assert!(self.portfs.ports.is_empty() && self.portfs.kevents.iter().next().is_none());
            assert_eq!(self.ctfs.listeners.iter().count(), 0);
            assert!(
                self.ctfs
                    .contracts
                    .iter()
                    .skip(1)
                    .all(|(_, contract)| contract.ct_state == super::abi::CTS_DEAD)
            );
            assert!(self.bound.is_empty() && self.callouts.all().next().is_none());
        }
    }
}

impl UfInfo {
    fn assert_invariants(&self) {
        assert_eq!(self.fi_nfiles & (self.fi_nfiles + 1), 0, "fi_nfiles is 2^n - 1");
        let busy: Vec<bool> = (0..self.fi_nfiles).map(|fd| self.entry(fd).uf_busy).collect();
        let recount = |slots: &[bool]| slots.iter().filter(|busy| **busy).count() as i32;
        for fd in 0..self.fi_nfiles {
            let entry = self.entry(fd);
            assert_eq!(
                entry.uf_alloc,
                recount(&busy[fd as usize..][..csize(fd) as usize]),
                "uf_alloc of {fd}"
            );
            assert!(entry.uf_busy || entry.uf_file.is_none(), "{fd} is open but not busy");
            assert!(entry.uf_file.is_some() || entry.uf_flag == 0, "{fd} has a flag but no file");
        }
        assert_eq!(self.flist_nalloc(), recount(&busy));
        let needed = busy.iter().rposition(|busy| *busy).map_or(0, |highest| highest + 1);
        assert_eq!(self.flist_minsize() as usize, (needed + 1).next_power_of_two() - 1);
    }
}

pub fn tally<T: Ord>(holders: Vec<T>) -> BTreeMap<T, i32> {
    let mut counts = BTreeMap::new();
    holders.into_iter().for_each(|held| *counts.entry(held).or_default() += 1);
    counts
}
