//! The life of one event, and of its slot.

use crate::explain::event_bits;
use crate::explain::sentence::{Context, capital, change, count};
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, KevId, Kevent, Record};

impl Context<'_> {
    pub(super) fn event_step(&self, kev: KevId, kevent: &Kevent, step: EventStep) -> String {
        use EventStep::*;
        let event = &kevent.event;
        let subject = self.subject(event);
        // These two begin a sentence.
        let (source, it) = (capital(&subject), capital(&self.the_event(event)));
        let nent = self.k.port(kevent.portkev_port).portq_list.len;
        let names = |bits| event_bits(event.source, bits);
        match step {
            Allocated => self.allocated(kevent),
            Recorded => recorded(event.source, &subject),
            Found => format!("The port **knows {subject} already**, so its slot is used again."),
            Armed => format!(
                "{source} is **armed** for `{}`, which is good for one event.",
                names(kevent.wanted())
            ),
            Polled(0) => format!("The port polls {subject} at once, and it is **not ready**."),
            Polled(bits) => format!(
                "The port polls {subject} at once, and it is **ready already**, with `{}`.",
                names(bits)
            ),
            Bound => format!(
                "The association **joins the poll head** of {subject}: the list that its file \
                 tells of every change."
            ),
            Compared(bits) => compared(event.source, bits),
            Fired(bits) => {
                format!("{source} **fires** with `{}`, and that disarms it.", names(bits))
            }
            Unheard(bits) => self.unheard(kevent, bits),
            Lost(bits) => format!(
                "`{}` needs a new slot and the port has none, so **the event is lost**.",
                names(bits)
            ),
            Expired => format!("**{source} expires**, and sends its event."),
            Overrun(times) => self.overrun(kev, &source, times),
            Queued => format!(
                "{it} joins the tail of `portq_list`: {}.",
                change("portq_nent", nent - 1, nent)
            ),
            Withdrawn => format!(
                "{it} is taken out of the queue, unread: {}.",
                change("portq_nent", nent + 1, nent)
            ),
            Delivered => self.delivered(kevent),
            SteppedOver => self.stepped_over(kevent),
            MarkedDead => format!(
                "{it} is **marked dead**, but stays in the queue and is counted until a pass \
                 meets it."
            ),
            Freed => self.freed(kevent),
        }
    }

    fn allocated(&self, kevent: &Kevent) -> String {
        let curr = self.k.port(kevent.portkev_port).port_curr;
        let taken = change("port_curr", curr - 1, curr);
        if kevent.is_wired() {
            let source = capital(&self.subject(&kevent.event));
            format!(
                "{source} takes one of the port's slots, and will keep it from event to event: \
                 {taken}."
            )
        } else {
            let it = capital(&self.the_event(&kevent.event));
            format!("{it} takes one of the port's slots until it is retrieved: {taken}.")
        }
    }

    fn unheard(&self, kevent: &Kevent, bits: i32) -> String {
        let why = if kevent.is_armed() {
            "did not ask for that"
        } else if kevent.has(PORT_KEV_DONEQ) {
            "has fired already, and its event is still queued"
        } else {
            "is spent until it is associated again"
        };
        let (names, subject) = (event_bits(kevent.event.source, bits), self.subject(&kevent.event));
        format!("The file reports `{names}`, but {subject} {why}, so **no event is sent**.")
    }

    fn overrun(&self, kev: KevId, timer: &str, times: i64) -> String {
        let pending = self.k.timer_of(kev).map_or(0, |timer| timer.it_pending);
        let times = count(times, "time");
        format!(
            "{timer} has expired {times} more, but its one event is still queued, so it **only \
             counts: {pending} in all**."
        )
    }

    fn delivered(&self, kevent: &Kevent) -> String {
        let event = &kevent.event;
        let (me, it) = (capital(&self.me()), self.the_event(event));
        if event.source == PORT_SOURCE_TIMER {
            let copy = self.getter().and_then(|getter| getter.events.last());
            let times = copy.map_or(0, |copy| copy.events);
            format!("{me} takes {it}, with **its count of {times}**, which starts again.")
        } else if kevent.is_wired() {
            let subject = self.subject(event);
            format!(
                "{me} takes {it}, and **{subject} is spent**: it will not fire until it is \
                 associated again."
            )
        } else {
            format!("{me} **takes {it}**.")
        }
    }

    fn stepped_over(&self, kevent: &Kevent) -> String {
        let it = capital(&self.the_event(&kevent.event));
        let (owner, me) = (self.process(kevent.portkev_pid), self.process(self.pid));
        if kevent.event.source != PORT_SOURCE_FD {
            return format!("{it} is for {owner} alone, so {me} **steps over it**.");
        }
        let subject = self.subject(&kevent.event);
        format!(
            "{it} belongs to {owner}, and {me} does not have the same file as {subject}, so **it \
             is stepped over**."
        )
    }

    fn freed(&self, kevent: &Kevent) -> String {
        let subject = self.subject(&kevent.event);
        let whose = if kevent.has(PORT_KEV_FREE) {
            "The pass meets a dead event, and frees its slot".into()
        } else if matches!(kevent.record, Record::Fd { .. }) {
            format!("The association of {subject} ends, and its slot is freed")
        } else if kevent.is_wired() {
            format!("{} gives up its slot", capital(&subject))
        } else {
            format!("The slot of {} has done its work, and is freed", self.the_event(&kevent.event))
        };
        let curr = self.k.port(kevent.portkev_port).port_curr;
        format!("{whose}: {}.", change("port_curr", curr + 1, curr))
    }
}

fn recorded(source: i32, subject: &str) -> String {
    if source == PORT_SOURCE_FD {
        format!(
            "The association is **listed in `uf_portfd` of {subject}**, so that closing the \
             descriptor can remove it."
        )
    } else {
        format!(
            "{} is **hooked into the file's vnode**, which will report each operation to it.",
            capital(subject)
        )
    }
}

fn compared(source: i32, bits: i32) -> String {
    if bits == 0 {
        return "The times in the `file_obj` show **no change that was missed**, so the watch \
                waits."
            .into();
    }
    format!(
        "The times in the `file_obj` are out of date: **`{}` has happened** since they were read.",
        event_bits(source, bits)
    )
}
