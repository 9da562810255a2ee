//! The life of one event, and of its slot.

use super::event_bits;
use crate::explain::listing::FIRST;
use crate::explain::{Context, Told, capital, change, count, told};
use crate::inspect::Value;
use crate::kernel::Func;
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, KevId, Kevent, Record};

impl Context<'_> {
    pub(super) fn event_step(&self, kev: KevId, kevent: &Kevent, step: EventStep) -> Told {
        let (event, port) = (&kevent.event, self.k.port(kevent.portkev_port));
        let (subject, it) = (self.subject(event), self.the_event(event));
        let (big_subject, big_it) = (capital(&subject), capital(&it));
        let (nent, curr) = (port.portq_list.len, port.port_curr);
        let names = |bits| event_bits(event.source, bits);
        let is_fd = event.source == PORT_SOURCE_FD;
        let told = match step {
            EventStep::Allocated => {
                let taken = change("port_curr", curr - 1, curr);
                let text = match kevent.is_wired() {
                    true => format!("{big_subject} takes one of the port's slots, and will keep it from event to event: {taken}."),
                    false => format!("{big_it} takes one of the port's slots until it is retrieved: {taken}."),
                };
                told("allocate", "take a slot", text).manual(
                    event.source == PORT_SOURCE_USER && curr == 1,
                    "Its example finds the sender's value in `portev_object`, which is always 0.",
                )
            }
            EventStep::Recorded => told("record", "record", match is_fd {
                true => format!("The association is **listed in `uf_portfd` of {subject}**, so that closing the descriptor can remove it."),
                false => format!("{big_subject} is **hooked into the file's vnode**, which will report each operation to it."),
            }),
            EventStep::Found => told("found", "look for", format!("The port **knows {subject} already**, so its slot is used again.")),
            EventStep::Armed => told("arm", "arm it", format!("{big_subject} is **armed** for `{}`, which is good for one event.", names(kevent.wanted()))),
            EventStep::Polled(bits) => {
                let answer = match bits {
                    0 => "it is **not ready**".into(),
                    _ => format!("it is **ready already**, with `{}`", names(bits)),
                };
                told("poll", "VOP_POLL", format!("The port polls {subject} at once, and {answer}.")).arg("revents", bits)
            }
            EventStep::Bound => told("bind", "poll head", format!("The association **joins the poll head** of {subject}: the list that its file tells of every change.")),
            EventStep::Compared(bits) => told("compare", "compare", match bits {
                0 => "The times in the `file_obj` show **no change that was missed**, so the watch waits.".into(),
                _ => format!("The times in the `file_obj` are out of date: **`{}` has happened** since they were read.", names(bits)),
            }),
            EventStep::Fired(bits) => told("fire", "disarm", format!("{big_subject} **fires** with `{}`, and that disarms it.", names(bits))).arg("revents", bits),
            EventStep::Unheard(bits) => self.unheard(kevent, bits),
            EventStep::Lost(bits) => told("lost", "lost", format!("`{}` needs a new slot and the port has none, so **the event is lost**.", names(bits)))
                .quirk(true, "The watch is removed all the same, and the program is never told."),
            EventStep::Expired => told("expire", "expired", format!("**{big_subject} expires**, and sends its event.")),
            EventStep::Overrun(times) => {
                let pending = self.k.timer_of(kev).map_or(0, |timer| timer.it_pending);
                let text = format!("{big_subject} has expired {} more, but its one event is still queued, so it **only counts: {pending} in all**.", count(times, "time"));
                told("overrun", "count", text).arg("it_pending", pending)
            }
            EventStep::Queued => told("queue", "tail", format!("{big_it} joins the tail of `portq_list`: {}.", change("portq_nent", nent - 1, nent)))
                .quirk(port.has(PORTQ_POLLIN) && self.within(Func::port_associate_fd) && is_fd, "Somebody polls this port, and is not told of an event that `port_associate` queues."),
            EventStep::Withdrawn => told("withdraw", FIRST, format!("{big_it} is taken out of the queue, unread: {}.", change("portq_nent", nent + 1, nent))),
            EventStep::Delivered => self.delivered(kevent),
            EventStep::SteppedOver => {
                let (owner, me) = (self.process(kevent.portkev_pid), self.process(self.pid));
                told("skip", "step over", match is_fd {
                    true => format!("{big_it} belongs to {owner}, and {me} does not have the same file as {subject}, so **it is stepped over**."),
                    false => format!("{big_it} is for {owner} alone, so {me} **steps over it**."),
                })
            }
            EventStep::MarkedDead => told("dead", FIRST, format!("{big_it} is **marked dead**, but stays in the queue and is counted until a pass meets it.")),
            EventStep::Freed => {
                let whose = match kevent.record {
                    _ if kevent.has(PORT_KEV_FREE) => "The pass meets a dead event, and frees its slot".into(),
                    Record::Fd { .. } => format!("The association of {subject} ends, and its slot is freed"),
                    _ if kevent.is_wired() => format!("{big_subject} gives up its slot"),
                    _ => format!("The slot of {it} has done its work, and is freed"),
                };
                told("free", FIRST, format!("{whose}: {}.", change("port_curr", curr + 1, curr)))
            }
        };
        told.arg("source", name_in(PORT_SOURCES, event.source).unwrap_or_default())
            .arg("object", &Value::port_object(event))
            .arg("user", &Value::from(&event.user))
            .arg("portq_nent", nent)
            .arg("port_curr", curr)
    }

    fn unheard(&self, kevent: &Kevent, bits: i32) -> Told {
        let why = match kevent.has(PORT_KEV_DONEQ) {
            _ if kevent.is_armed() => "did not ask for that",
            true => "has fired already, and its event is still queued",
            false => "is spent until it is associated again",
        };
        let (names, subject) = (event_bits(kevent.event.source, bits), self.subject(&kevent.event));
        let exception = kevent.event.source == PORT_SOURCE_FILE
            && bits & (FILE_DELETE | FILE_RENAME_TO | FILE_RENAME_FROM) != 0;
        told("unheard", "pass over", format!("The file reports `{names}`, but {subject} {why}, so **no event is sent**."))
            .quirk(exception, "A watch that is not armed never learns that its file has lost its name, and is not removed.")
    }

    fn delivered(&self, kevent: &Kevent) -> Told {
        let (event, me) = (&kevent.event, self.event.site.thread);
        let subject = self.subject(event);
        let after = match event.source {
            PORT_SOURCE_TIMER => {
                let getter = self.k.threads[me].t_getter.as_ref();
                let times =
                    getter.and_then(|getter| getter.events.last()).map_or(0, |copy| copy.events);
                format!(", with **its count of {times}**, which starts again")
            }
            _ if kevent.is_wired() => format!(
                ", and **{subject} is spent**: it will not fire until it is associated again"
            ),
            _ => String::new(),
        };
        let (who, it) = (capital(&self.thread(me)), self.the_event(event));
        let takes =
            if after.is_empty() { format!("**takes {it}**") } else { format!("takes {it}") };
        told("deliver", "copy it", format!("{who} {takes}{after}.")).manual(
            event.source == PORT_SOURCE_FD,
            "It says that retrieval ends the association. Its slot, record and owner all stay.",
        )
    }
}
