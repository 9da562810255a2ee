//! A port as a whole: its waiters, a pass through its queue, its alert, and its end.

use crate::explain::listing::{FIRST, LAST};
use crate::explain::{Context, Told, capital, count, told};
use crate::kernel::Func;
use crate::kernel::abi::*;
use crate::kernel::port::{Getter, PortStep};
use crate::kernel::proc::ThreadId;
use crate::kernel::vfs::VnodeId;

impl<'a> Context<'a> {
    pub(super) fn getter(&self) -> Option<&'a Getter> {
        self.k.threads[self.event.site.thread].t_getter.as_ref()
    }

    pub(super) fn port_step(&self, vp: VnodeId, step: PortStep) -> Told {
        let (port, name) = (self.k.port(vp), self.vnode(vp));
        let (me, nent) = (capital(&self.thread(self.event.site.thread)), port.portq_list.len);
        let (queued, head) = (count(nent, "event"), port.portq_nget());
        let told = match step {
            PortStep::Created => told("create", "port_init", format!("**A new `port_t`** has an empty queue, and room for {}.", count(port.port_max_events, "slot"))),
            PortStep::Counted => told("count", "is 0", format!("With `max` 0 the call only counts: **the queue has {queued}**, and none is taken.")),
            PortStep::NoneWanted => told("count", "is 0", "With `nget` 0 the call has all that it wants, so **it takes nothing**, whatever is queued."),
            PortStep::Asked => self.asked(nent),
            PortStep::Joined => self.joined(vp),
            PortStep::Left => {
                let next = port.portq_thread.first().map(|next| format!(", and {} is at their head, wanting {head}", self.thread(next.thread)));
                told("leave", FIRST, format!("{me} **leaves the waiters**{}.", next.unwrap_or_default()))
            }
            PortStep::NotWoken => self.not_woken(vp),
            PortStep::Aside => told("aside", "aside", match port.portq_get_list.len {
                0 => format!("{me} makes its pass, and finds **the queue empty**."),
                moved => format!("{me} **moves the whole queue aside** to `portq_get_list`, {} in one go, so that sources need not wait for it.", count(moved, "event")),
            }),
            PortStep::PushedBack(left) => told("push-back", "rest back", format!("What was not taken, {}, **goes back to `portq_list`** in the same order.", count(left, "event"))),
            PortStep::EmptyPass => told("empty", "wait again", format!("{me} could take nothing, so **it waits again**, and now only a new event will do.")),
            PortStep::Copyout => self.copied_out(),
            PortStep::AlertSet => told("alert", "store", format!("**{} is in alert mode**: every retrieval now gets the alert, and the queue has to wait.", capital(&name))),
            PortStep::AlertCleared => told("alert-off", FIRST, format!("**Alert mode is off**, and the queue of {name}, with {queued}, can be read.")),
            PortStep::AlertTaken => told("alert-get", FIRST, format!("{me} **gets a copy of the alert**, which stays for everyone else.")),
            PortStep::PollFlagged(flags) => told("poll-flag", "flag the", format!("{} has nothing to report, and **sets `{}`** to remember that it is being polled.", capital(&name), bit_names(PORTQ_FLAGS, flags))),
            PortStep::PollWoken(bit) => told("poll-wake", "tell pollers", format!("{} was being polled, so **it reports `{}`** to its pollers.", capital(&name), bit_names(POLL_EVENTS, bit)))
                .quirk(bit == POLLIN && nent == 0, "The end of every pass does this, even when it leaves the queue empty."),
            PortStep::WatchDropped => told("drop", "give up", format!("Every slot of {name} is in use, so **no watch is made**."))
                .quirk(true, "`port_associate_fop` drops the error, so the call returns 0 and the program waits in vain."),
            PortStep::Closing { last: true } => told("close", FIRST, format!("This is **the last close of {name}**, so everything in it goes.")),
            PortStep::Closing { last: false } => {
                let owns = port.slots.iter_from(0).take(1000).map(|(_, kev)| self.k.kevent(*kev)).any(|slot| slot.is_wired() && slot.portkev_pid == self.pid);
                let still_open = self.fip().open_from(0).any(|(fd, _)| self.k.port_at(self.pid, fd) == Some(vp));
                told("close", FIRST, format!("{} stays open elsewhere, but **whatever {} owns in it goes**.", capital(&name), self.process(self.pid)))
                    .manual(owns && still_open, "It speaks of closing the port. Closing any spare descriptor for it does the same.")
            }
            PortStep::Discarded(events) => told("discard", LAST, format!("What is left in the queue, {}, **is thrown away**.", count(events, "event"))),
        };
        told.arg("portq_nent", nent).arg("portq_nget", head).arg("port_curr", port.port_curr)
    }

    fn asked(&self, nent: u32) -> Told {
        let (nget, timeout) =
            self.getter().map_or((0, None), |getter| (getter.nget, getter.request.timeout));
        let verdict = match () {
            () if nent >= nget => "which is **enough**",
            () if timeout == Some(0) => "but with a timeout of 0 **it will not wait**",
            () => "which is **too few**",
        };
        let text = format!(
            "The call wants at least {}, and the queue has {nent}, {verdict}.",
            count(nget, "event")
        );
        told("ask", "compare", text).arg("nget", nget)
    }

    fn joined(&self, vp: VnodeId) -> Told {
        let (waiters, me) = (&self.k.port(vp).portq_thread, self.event.site.thread);
        let place = waiters.iter().position(|waiter| waiter.thread == me).unwrap_or_default();
        let (mine, next) = (waiters[place].portget_nget, waiters.get(place + 1));
        let whereabouts = next.map_or("and is **the only one**".into(), |next| {
            format!(
                "**in front of {}**, which wants {}",
                self.thread(next.thread),
                next.portget_nget
            )
        });
        let theirs = next.map(|next| next.portget_nget);
        told("join", "join in", format!("{} wants {mine} and joins the waiters, {whereabouts}.", capital(&self.thread(me))))
            .quirk(theirs.is_some_and(|theirs| theirs < mine), "One that wants the most should go last, but the search stops one short. It now blocks a smaller request.")
            .manual(theirs == Some(mine), "It warns only that small requests can starve large ones. New waiters starve old ones too.")
    }

    fn not_woken(&self, vp: VnodeId) -> Told {
        let port = self.k.port(vp);
        let (nent, head) = (port.portq_list.len, port.portq_thread[0]);
        let blocked = port.portq_thread.iter().find(|waiter| waiter.portget_nget <= nent);
        let though = blocked.map(|other| {
            format!(
                ", not even {}, which wants only {}",
                self.thread(other.thread),
                other.portget_nget
            )
        });
        let text = format!(
            "The waiter at the head, {}, wants {} and the queue has {nent}, so **nobody is woken**{}.",
            self.thread(head.thread),
            count(head.portget_nget, "event"),
            though.unwrap_or_default()
        );
        told("no-wake", "head waiter", text).manual(blocked.is_some(), "It warns that small requests can starve large ones. Here a large one starves a small one.")
    }

    pub(in crate::explain) fn waiter_woken(&self, vp: VnodeId, thread: ThreadId) -> String {
        let (port, who) = (self.k.port(vp), self.thread(thread));
        if self.within(Func::port_alert) {
            return format!(
                "An alert is for every waiter, whatever it wants, so **{who} is woken**."
            );
        }
        let passed = port.portq_thread.get(1).map(|next| {
            format!(" Only the head is ever looked at, so {} sleeps on.", self.thread(next.thread))
        });
        format!(
            "The queue has {}, and the waiter at the head wants {}, so **{who} is woken**.{}",
            count(port.portq_list.len, "event"),
            port.portq_nget(),
            passed.unwrap_or_default()
        )
    }

    pub(in crate::explain) fn too_few_events(&self, vp: VnodeId) -> String {
        let (nent, nget) =
            (self.k.port(vp).portq_list.len, self.getter().map_or(0, |getter| getter.nget));
        match nent {
            0 => "The queue is empty".into(),
            _ if nent >= nget => "No event has come since the last pass".into(),
            _ => format!("The queue has {nent} of the {nget} events wanted"),
        }
    }

    fn copied_out(&self) -> Told {
        let getter = self.getter().expect("a pass has a getter");
        let (got, hasty) = (getter.events.len() as u32, getter.request.timeout == Some(0));
        let short = got < getter.nget && !getter.timed_out;
        told("copyout", LAST, format!("The pass is over, and **the program gets {}**.", count(got, "event")))
            .quirk(short && getter.request.one, "With a timeout of 0, `port_get` reports success and no event, where the manual promises `ETIME`.")
            .manual(short && hasty, "It promises `ETIME` when too few events come in time. A timeout of 0 never gives it.")
            .manual(short, "It says that the call waits for `nget` events. It counts some that it cannot take, and returns fewer.")
    }
}
