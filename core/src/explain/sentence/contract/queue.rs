//! An event's way into a queue and out of it, and a listener's way along one.

use crate::explain::names::contract::{listener_name, listener_place, queue_name};
use crate::explain::sentence::Context;
use crate::kernel::contract::{CtEvent, CteId, ListenerId, ListenerStep, QueueId, QueueStep, Skip};

impl Context<'_> {
    pub(super) fn queue_step(&self, id: QueueId, cte: CteId, step: QueueStep) -> String {
        use QueueStep::*;
        let (queue, event) = (self.k.queue(id), self.k.cte(cte));
        let (name, evid) = (queue_name(queue), event.cte_id);
        let listener = self.listener_on(id, cte);
        match step {
            Dropped => format!(
                "Nobody listens to the {name}, and #{evid} needs no answer, so **it is dropped** \
                 there."
            ),
            Appended if queue.ctq_listeners.is_empty() => format!(
                "**The {name} keeps #{evid}** though nobody listens, because it is critical."
            ),
            Appended => format!("**The {name} takes #{evid}** at its tail."),
            Copied => format!(
                "Event #{evid} is still pending, so **the new owner gets it** in the {name}."
            ),
            Trimmed { own } => trimmed(&name, event, own),
            Kept(events) => kept(&name, event, events),
            Marked => format!(
                "Listener {listener} stands on #{evid}, so the trim can only **mark it**, and \
                 goes on."
            ),
            SweepEnds => format!(
                "Listener {listener} stands on #{evid}, so from here the trim **takes only the \
                 gone contract's events**."
            ),
            Stopped { reliable: true } => format!(
                "Listener {listener} is reliable and stands on #{evid}, so **the trim stops**, \
                 and it loses nothing."
            ),
            Stopped { reliable: false } => format!(
                "**The trim of the {name} stops at #{evid}**, where listener {listener} stands."
            ),
            Vacated => format!(
                "Its last listener has left, so **the marked #{evid} is removed**.{}",
                if_freed(event)
            ),
        }
    }

    /// The name of one that stands on the event: a reliable one, if there is a choice.
    fn listener_on(&self, queue: QueueId, cte: CteId) -> String {
        let listeners = self.k.queue(queue).ctq_listeners.iter().map(|id| self.k.listener(*id));
        let standing = listeners.filter(|listener| listener.ctl_position == Some(cte));
        standing.max_by_key(|listener| listener.ctl_flags).map(listener_name).unwrap_or_default()
    }

    pub(super) fn listener_step(&self, id: ListenerId, step: ListenerStep) -> String {
        use ListenerStep::*;
        let listener = self.k.listener(id);
        let place = listener_place(self.k, listener);
        let evid = |event| self.k.cte(event).cte_id;
        let deed = match step {
            Added => format!(
                "**starts at the tail** of the {}, and will see nothing older unless it is reset",
                queue_name(self.k.queue(listener.ctl_equeue))
            ),
            Placed => format!("was waiting at the tail, and **is put on {place}**"),
            Requeued => "has no event, and goes to **the end of the tail list**".into(),
            Skipped(event, why) => format!(
                "**skips #{}**, which {}, and moves to {place}",
                evid(event),
                why_skipped(why)
            ),
            Sized(_) => format!(
                "is asked twice: the library's first `ioctl` only **learns the size of {place}**"
            ),
            Read(_) => format!("stands on {place}, so **the reader gets a copy of it**"),
            Advanced(event) => {
                format!("**moves on to {place}**. Event #{} stays where it is", evid(event))
            }
            Reset => format!("**goes back to {place}**, the oldest place that the queue has"),
            Reliable => "is now **reliable**: on a bundle, a dying contract cannot take events \
                         from under it"
                .into(),
            Removed => "**is removed** by its last close, and the queue will be trimmed".into(),
        };
        format!("Listener {} {deed}.", listener_name(listener))
    }
}

fn trimmed(queue: &str, event: &CtEvent, own: bool) -> String {
    let why = if own {
        format!(", since contract {} has gone from it", event.cte_contract.0)
    } else {
        ": it needs no answer, and no listener holds it".into()
    };
    format!("The trim **removes #{}** from the {queue}{why}.{}", event.cte_id, if_freed(event))
}

/// What to add when a queue lets go of `event`.
fn if_freed(event: &CtEvent) -> &'static str {
    if event.cte_refs == 1 { " That was its last queue, so it is freed." } else { "" }
}

fn kept(queue: &str, last: &CtEvent, events: u32) -> String {
    let evid = last.cte_id;
    let what = if events != 1 {
        format!("**steps over {events} events** that are still needed, up to #{evid}")
    } else if last.is_pending() {
        format!("**steps over #{evid}**, which waits to be acknowledged")
    } else {
        format!("**steps over #{evid}**, which a listener has yet to read")
    };
    format!("The trim of the {queue} {what}.")
}

fn why_skipped(why: Skip) -> &'static str {
    match why {
        Skip::Marked => "a trim has marked",
        Skip::NotCritical => "is not waiting for an answer",
        Skip::Forbidden => "this user may not observe",
    }
}
