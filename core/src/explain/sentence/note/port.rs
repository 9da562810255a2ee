//! Notes on the steps of event ports.

use super::{Context, Note, manual, quirk};
use crate::kernel::Func;
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, Kevent, PortProbe, PortStep};
use crate::kernel::vfs::VnodeId;
use std::cmp::Ordering;

/// How many of a port's slots a note may look at, so that a large port does not make a step slow.
const SLOTS_SEARCHED: usize = 1000;

const NAME_LOST: i32 = FILE_DELETE | FILE_RENAME_TO | FILE_RENAME_FROM;

impl Context<'_> {
    pub(super) fn port_note(&self, probe: &PortProbe) -> Option<Note> {
        match probe {
            PortProbe::Port(vp, step) => self.whole_port_note(*vp, *step),
            PortProbe::Event(_, kevent, step) => self.event_note(kevent, *step),
            PortProbe::Source(_) => None,
        }
    }

    fn whole_port_note(&self, vp: VnodeId, step: PortStep) -> Option<Note> {
        use PortStep::*;
        let port = self.k.port(vp);
        let nent = port.portq_list.len;
        let one_has_enough = || port.portq_thread.iter().any(|waiter| waiter.portget_nget <= nent);
        match step {
            Joined => self.join_note(vp),
            Copyout => self.copyout_note(),
            NotWoken if one_has_enough() => manual(
                "It warns that small requests can starve large ones. Here a large one starves a \
                 small one.",
            ),
            PollWoken(POLLIN) if nent == 0 => {
                quirk("The end of every pass does this, even when it leaves the queue empty.")
            }
            WatchDropped => quirk(
                "`port_associate_fop` drops the error, so the call returns 0 and the program \
                 waits in vain.",
            ),
            Closing { last: false } if self.owns_a_slot(vp) && self.has_open(vp) => manual(
                "It speaks of closing the port. Closing any spare descriptor for it does the same.",
            ),
            _ => None,
        }
    }

    fn owns_a_slot(&self, vp: VnodeId) -> bool {
        let slots = self.k.port(vp).slots.iter_from(0).take(SLOTS_SEARCHED);
        let mut kevents = slots.map(|(_, kev)| self.k.kevent(*kev));
        kevents.any(|kevent| kevent.is_wired() && kevent.portkev_pid == self.pid)
    }

    fn has_open(&self, vp: VnodeId) -> bool {
        self.fip().open_from(0).any(|(fd, _)| self.k.port_at(self.pid, fd) == Some(vp))
    }

    fn join_note(&self, vp: VnodeId) -> Option<Note> {
        let waiters = &self.k.port(vp).portq_thread;
        let place = self.place_in_line(vp);
        let next = waiters.get(place + 1)?;
        match next.portget_nget.cmp(&waiters[place].portget_nget) {
            Ordering::Less => quirk(
                "One that wants the most should go last, but the search stops one short. It now \
                 blocks a smaller request.",
            ),
            Ordering::Equal => manual(
                "It warns only that small requests can starve large ones. New waiters starve old \
                 ones too.",
            ),
            Ordering::Greater => None,
        }
    }

    fn copyout_note(&self) -> Option<Note> {
        let getter = self.getter()?;
        let has_enough = getter.events.len() as u32 >= getter.nget;
        if has_enough || getter.timed_out {
            None
        } else if getter.request.one {
            quirk(
                "With a timeout of 0, `port_get` reports success and no event, where the manual \
                 promises `ETIME`.",
            )
        } else if getter.request.timeout == Some(0) {
            manual(
                "It promises `ETIME` when too few events come in time. A timeout of 0 never gives \
                 it.",
            )
        } else {
            manual(
                "It says that the call waits for `nget` events. It counts some that it cannot \
                 take, and returns fewer.",
            )
        }
    }

    fn event_note(&self, kevent: &Kevent, step: EventStep) -> Option<Note> {
        use EventStep::*;
        let port = self.k.port(kevent.portkev_port);
        let misses_pollers = port.has(PORTQ_POLLIN) && self.within(Func::port_associate_fd);
        match (step, kevent.event.source) {
            (Allocated, PORT_SOURCE_USER) if port.port_curr == 1 => manual(
                "Its example finds the sender's value in `portev_object`, which is always 0.",
            ),
            (Unheard(bits), PORT_SOURCE_FILE) if bits & NAME_LOST != 0 => quirk(
                "A watch that is not armed never learns that its file has lost its name, and is \
                 not removed.",
            ),
            (Lost(_), _) => {
                quirk("The watch is removed all the same, and the program is never told.")
            }
            (Queued, PORT_SOURCE_FD) if misses_pollers => quirk(
                "Somebody polls this port, and is not told of an event that `port_associate` \
                 queues.",
            ),
            (Delivered, PORT_SOURCE_FD) => manual(
                "It says that retrieval ends the association. Its slot, record and owner all stay.",
            ),
            _ => None,
        }
    }
}
