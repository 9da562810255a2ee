//! What happens to a file, as its watches see it (`port_fop.c`).

use super::{EventStep, KevId, Kevent, Record};
use crate::kernel::abi::*;
use crate::kernel::vfs::{Lookup, VnodeId};
use crate::kernel::{Cpu, Func, func};

/// A write to a file, or a change to the entries of a directory.
pub const WRITTEN: i32 = FILE_MODIFIED | FILE_ATTRIB;

impl Cpu<'_> {
    /// `bits` have happened to a file, and `hook` is the function that learns of it.
    pub fn port_fop(&mut self, hook: Func, vp: VnodeId, bits: i32) {
        self.port_fop_sendevent(hook, vp, bits, None);
    }

    /// The file of `found` is losing that name, in the way that `exception` says.
    pub fn port_fop_vnevent(&mut self, found: &Lookup, exception: i32) {
        if let Some(vp) = found.vp {
            self.port_fop_sendevent(Func::port_fop_vnevent, vp, exception, Some(found));
        }
    }

    fn port_fop_sendevent(&mut self, hook: Func, vp: VnodeId, bits: i32, gone: Option<&Lookup>) {
        let watches = self.k.vnodes[vp].v_fopdata.clone();
        if watches.is_empty() {
            return;
        }
        self.enter(hook, |cpu| {
            cpu.enter(func!(port_fop_sendevent(vp, bits)), |cpu| {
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
                self.enter(func!(port_fop_excep(bits)), |cpu| cpu.port_fop_excep(kev, bits))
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
            let copy = self.enter(
                func!(port_alloc_event_local(copy.portkev_port, copy.event.source)),
                |cpu| cpu.take_slot(copy),
            );
            self.port_send_event(copy);
        }
        self.port_remove_fop(kev);
    }
}
