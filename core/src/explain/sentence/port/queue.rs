//! A port as a whole: its waiters, a pass through its queue, its alert, and its end.

use crate::explain::sentence::{Context, capital, count};
use crate::kernel::Func;
use crate::kernel::abi::*;
use crate::kernel::port::PortStep;
use crate::kernel::proc::ThreadId;
use crate::kernel::vfs::VnodeId;

impl Context<'_> {
    pub(super) fn port_step(&self, vp: VnodeId, step: PortStep) -> String {
        use PortStep::*;
        let port = self.k.port(vp);
        let name = self.vnode(vp);
        let me = capital(&self.me());
        let queued = count(port.portq_list.len, "event");
        match step {
            Created => format!(
                "**A new `port_t`** has an empty queue, and room for {}.",
                count(port.port_max_events, "slot")
            ),
            Counted => format!(
                "With `max` 0 the call only counts: **the queue has {queued}**, and none is taken."
            ),
            NoneWanted => "With `nget` 0 the call has all that it wants, so **it takes nothing**, \
                           whatever is queued."
                .into(),
            Asked => self.asked(port.portq_list.len),
            Joined => self.joined(vp),
            Left => self.left(vp),
            NotWoken => self.not_woken(vp),
            Aside => self.moved_aside(port.portq_get_list.len),
            PushedBack(left) => format!(
                "What was not taken, {}, **goes back to `portq_list`** in the same order.",
                count(left, "event")
            ),
            EmptyPass => format!(
                "{me} could take nothing, so **it waits again**, and now only a new event will do."
            ),
            Copyout => self.copied_out(),
            AlertSet => format!(
                "**{} is in alert mode**: every retrieval now gets the alert, and the queue has \
                 to wait.",
                capital(&name)
            ),
            AlertCleared => format!(
                "**Alert mode is off**, and the queue of {name}, with {queued}, can be read."
            ),
            AlertTaken => {
                format!("{me} **gets a copy of the alert**, which stays for everyone else.")
            }
            PollFlagged(flags) => poll_flagged(&name, flags),
            PollWoken(bit) => poll_woken(&name, bit),
            WatchDropped => format!("Every slot of {name} is in use, so **no watch is made**."),
            Closing { last } => self.closing(&name, last),
            Discarded(events) => format!(
                "What is left in the queue, {}, **is thrown away**.",
                count(events, "event")
            ),
        }
    }

    fn asked(&self, nent: u32) -> String {
        let nget = self.getter().map_or(0, |getter| getter.nget);
        let timeout = self.getter().and_then(|getter| getter.request.timeout);
        let verdict = if nent >= nget {
            "which is **enough**"
        } else if timeout == Some(0) {
            "but with a timeout of 0 **it will not wait**"
        } else {
            "which is **too few**"
        };
        let wanted = count(nget, "event");
        format!("The call wants at least {wanted}, and the queue has {nent}, {verdict}.")
    }

    /// Where the running thread is among the waiters of a port.
    pub(in crate::explain::sentence) fn place_in_line(&self, vp: VnodeId) -> usize {
        let mut waiters = self.k.port(vp).portq_thread.iter();
        waiters.position(|waiter| waiter.thread == self.event.site.thread).unwrap_or_default()
    }

    fn joined(&self, vp: VnodeId) -> String {
        let waiters = &self.k.port(vp).portq_thread;
        let place = self.place_in_line(vp);
        let whereabouts = match waiters.get(place + 1) {
            Some(next) => format!(
                "**in front of {}**, which wants {}",
                self.thread(next.thread),
                next.portget_nget
            ),
            None => "and is **the only one**".into(),
        };
        let (me, wanted) = (capital(&self.me()), waiters[place].portget_nget);
        format!("{me} wants {wanted} and joins the waiters, {whereabouts}.")
    }

    fn left(&self, vp: VnodeId) -> String {
        let port = self.k.port(vp);
        let next = match port.portq_thread.first() {
            Some(head) => format!(
                ", and {} is at their head, wanting {}",
                self.thread(head.thread),
                port.portq_nget()
            ),
            None => String::new(),
        };
        format!("{} **leaves the waiters**{next}.", capital(&self.me()))
    }

    fn not_woken(&self, vp: VnodeId) -> String {
        let port = self.k.port(vp);
        let (nent, head) = (port.portq_list.len, port.portq_thread[0]);
        let though = match port.portq_thread.iter().find(|waiter| waiter.portget_nget <= nent) {
            Some(other) => format!(
                ", not even {}, which wants only {}",
                self.thread(other.thread),
                other.portget_nget
            ),
            None => String::new(),
        };
        let (who, wanted) = (self.thread(head.thread), count(head.portget_nget, "event"));
        format!(
            "The waiter at the head, {who}, wants {wanted} and the queue has {nent}, so **nobody \
             is woken**{though}."
        )
    }

    pub(in crate::explain::sentence) fn waiter_woken(
        &self,
        vp: VnodeId,
        thread: ThreadId,
    ) -> String {
        let (port, who) = (self.k.port(vp), self.thread(thread));
        if self.within(Func::port_alert) {
            return format!(
                "An alert is for every waiter, whatever it wants, so **{who} is woken**."
            );
        }
        let passed = match port.portq_thread.get(1) {
            Some(next) => format!(
                " Only the head is ever looked at, so {} sleeps on.",
                self.thread(next.thread)
            ),
            None => String::new(),
        };
        let (queued, wanted) = (count(port.portq_list.len, "event"), port.portq_nget());
        format!(
            "The queue has {queued}, and the waiter at the head wants {wanted}, so **{who} is \
             woken**.{passed}"
        )
    }

    pub(in crate::explain::sentence) fn too_few_events(&self, vp: VnodeId) -> String {
        let nent = self.k.port(vp).portq_list.len;
        let nget = self.getter().map_or(0, |getter| getter.nget);
        if nent == 0 {
            "The queue is empty".into()
        } else if nent >= nget {
            "No event has come since the last pass".into()
        } else {
            format!("The queue has {nent} of the {nget} events wanted")
        }
    }

    fn moved_aside(&self, moved: u32) -> String {
        let me = capital(&self.me());
        if moved == 0 {
            return format!("{me} makes its pass, and finds **the queue empty**.");
        }
        format!(
            "{me} **moves the whole queue aside** to `portq_get_list`, {} in one go, so that \
             sources need not wait for it.",
            count(moved, "event")
        )
    }

    fn copied_out(&self) -> String {
        let got = self.getter().expect("a pass has a getter").events.len();
        format!("The pass is over, and **the program gets {}**.", count(got, "event"))
    }

    fn closing(&self, port: &str, last: bool) -> String {
        if last {
            return format!("This is **the last close of {port}**, so everything in it goes.");
        }
        let (port, owner) = (capital(port), self.process(self.pid));
        format!("{port} stays open elsewhere, but **whatever {owner} owns in it goes**.")
    }
}

fn poll_flagged(port: &str, flags: i32) -> String {
    let (port, flags) = (capital(port), bit_names(PORTQ_FLAGS, flags));
    format!(
        "{port} has nothing to report, and **sets `{flags}`** to remember that it is being polled."
    )
}

fn poll_woken(port: &str, bit: i32) -> String {
    let (port, bit) = (capital(port), bit_names(POLL_EVENTS, bit));
    format!("{port} was being polled, so **it reports `{bit}`** to its pollers.")
}
