//! What happens to a file, as its times and its watches see it (`port_fop.c`).

use super::{EventStep, KevId, Kevent, Record};
use crate::kernel::abi::*;
use crate::kernel::vfs::{InodeId, Lookup, VnodeId};
use crate::kernel::{Cpu, Func, Kernel};

/// A write to a file, or a change to the entries of a directory.
pub const WRITTEN: i32 = FILE_MODIFIED | FILE_ATTRIB;

/// atime, mtime and ctime, in nanoseconds. Each goes with one of these bits.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Times(pub [i64; 3]);

const TIME_BITS: [i32; 3] = [FILE_ACCESS, FILE_MODIFIED, FILE_ATTRIB];

impl Times {
    /// The bits of the times that are given, and are not those of `other`.
    pub(super) fn differences(self, other: Times) -> i32 {
        (0..3).filter(|&i| self.0[i] != 0 && self.0[i] != other.0[i]).map(|i| TIME_BITS[i]).sum()
    }
}

impl Kernel {
    /// Sets the times that go with `bits`. Each change is at least a nanosecond after the last.
    pub fn touch(&mut self, id: InodeId, bits: i32) {
        self.portfs.stamp = self.now.max(self.portfs.stamp.saturating_add(1));
        for (time, bit) in self.inodes[id].times.0.iter_mut().zip(TIME_BITS) {
            if bits & bit != 0 {
                *time = self.portfs.stamp;
            }
        }
    }
}

impl Cpu<'_> {
    /// `bits` have happened to a file, and `hook` is the function that learns of it.
    pub fn port_fop(&mut self, hook: Func, id: InodeId, bits: i32) {
        self.k.touch(id, bits);
        if let Some(vp) = self.k.inodes[id].z_vnode {
            self.port_fop_sendevent(hook, vp, bits, None);
        }
    }

    /// The file of `found` is losing that name, in the way that `exception` says.
    pub fn port_fop_vnevent(&mut self, found: &Lookup, exception: i32) {
        let Some(vp) = found.vp else { return };
        self.k.touch(self.inode_of(vp), FILE_ATTRIB);
        self.port_fop_sendevent(Func::port_fop_vnevent, vp, exception, Some(found));
    }

    fn port_fop_sendevent(&mut self, hook: Func, vp: VnodeId, bits: i32, gone: Option<&Lookup>) {
        let watches = self.k.vnodes[vp].v_fopdata.clone();
        self.enter(hook, |cpu| {
            cpu.enter(Func::port_fop_sendevent, |cpu| {
                watches.iter().for_each(|kev| cpu.tell_watch(*kev, bits, gone));
            })
        });
    }

    fn tell_watch(&mut self, kev: KevId, bits: i32, gone: Option<&Lookup>) {
        let Record::Watch { ref entry, pfop_events, active, .. } = self.k.kevent(kev).record else {
            return;
        };
        let names_it = |found: &Lookup| {
            entry.as_ref().is_none_or(|(dir, name)| *dir == found.dir && *name == found.name)
        };
        // To a watch that came by another name, the file has only lost a link.
        let (exception, bits) = match gone {
            Some(found) if !names_it(found) => (false, FILE_ATTRIB),
            _ => (gone.is_some(), bits),
        };
        match bits & pfop_events {
            _ if active && exception => {
                self.enter(Func::port_fop_excep, |cpu| cpu.port_fop_excep(kev, bits))
            }
            wanted @ 1.. if active => self.fire_watch(kev, wanted),
            _ => self.event_step(&[], kev, EventStep::Unheard(bits)),
        }
    }

    fn disarm_watch(&mut self, kev: KevId, bits: i32) {
        if let Record::Watch { active, .. } = &mut self.k.kevent_mut(kev).record {
            *active = false;
        }
        self.event_step(&[], kev, EventStep::Fired(bits));
    }

    /// The bits of an event that was withdrawn are still there, and join these.
    pub(super) fn fire_watch(&mut self, kev: KevId, bits: i32) {
        self.k.kevent_mut(kev).event.events |= bits;
        self.disarm_watch(kev, bits);
        self.port_send_event(kev);
    }

    /// The watch is about to go, so its event needs a slot that does not belong to it.
    fn port_fop_excep(&mut self, kev: KevId, exception: i32) {
        self.k.kevent_mut(kev).event.events = exception;
        self.disarm_watch(kev, exception);
        let copy = Kevent { portkev_flags: 0, record: Record::None, ..self.k.kevent(kev).clone() };
        self.k.kevent_mut(kev).event.serial = 0;
        if self.k.port(copy.portkev_port).is_full() {
            self.event_step(&[], kev, EventStep::Lost(exception));
        } else {
            let copy = self.enter(Func::port_alloc_event_local, |cpu| cpu.take_slot(copy));
            self.port_send_event(copy);
        }
        self.port_remove_fop(kev);
    }
}
