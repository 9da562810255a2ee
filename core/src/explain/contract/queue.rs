//! An event's way into a queue and out of it, and a listener's way along one.

use super::{listener_name, queue_name};
use crate::explain::listing::FIRST;
use crate::explain::{Context, Told, told};
use crate::kernel::abi::*;
use crate::kernel::contract::{CteId, ListenerId, ListenerStep, QueueId, QueueStep, Skip};

impl Context<'_> {
    pub(super) fn queue_step(&self, id: QueueId, cte: CteId, step: QueueStep) -> Told {
        let (queue, event) = (self.k.queue(id), self.k.cte(cte));
        let (name, evid, ctid) = (queue_name(queue), event.cte_id, event.cte_contract.0);
        let stander = queue
            .ctq_listeners
            .iter()
            .map(|id| self.k.listener(*id))
            .filter(|listener| listener.ctl_position == Some(cte));
        let stander = stander
            .max_by_key(|listener| listener.ctl_flags)
            .map(listener_name)
            .unwrap_or_default();
        let last =
            if event.cte_refs == 1 { " That was its last queue, so it is freed." } else { "" };
        let (probe, cue, text) = match step {
            QueueStep::Dropped => (
                "drop",
                "drop it",
                format!(
                    "Nobody listens to the {name}, and #{evid} needs no answer, so **it is dropped** there."
                ),
            ),
            QueueStep::Appended if queue.ctq_listeners.is_empty() => (
                "append",
                "append",
                format!(
                    "**The {name} keeps #{evid}** though nobody listens, because it is critical."
                ),
            ),
            QueueStep::Appended => {
                ("append", "append", format!("**The {name} takes #{evid}** at its tail."))
            }
            QueueStep::Copied => (
                "copy",
                "copy its",
                format!(
                    "Event #{evid} is still pending, so **the new owner gets it** in the {name}."
                ),
            ),
            QueueStep::Trimmed { own: true } => (
                "trim",
                "remove it",
                format!(
                    "The trim **removes #{evid}** from the {name}, since contract {ctid} has gone from it.{last}"
                ),
            ),
            QueueStep::Trimmed { own: false } => (
                "trim",
                "remove it",
                format!(
                    "The trim **removes #{evid}** from the {name}: it needs no answer, and no listener holds it.{last}"
                ),
            ),
            QueueStep::Kept(1) if event.is_pending() => (
                "keep",
                "step over",
                format!(
                    "The trim of the {name} **steps over #{evid}**, which waits to be acknowledged."
                ),
            ),
            QueueStep::Kept(1) => (
                "keep",
                "step over",
                format!(
                    "The trim of the {name} **steps over #{evid}**, which a listener has yet to read."
                ),
            ),
            QueueStep::Kept(events) => (
                "keep",
                "step over",
                format!(
                    "The trim of the {name} **steps over {events} events** that are still needed, up to #{evid}."
                ),
            ),
            QueueStep::Marked => (
                "mark",
                "mark it",
                format!(
                    "Listener {stander} stands on #{evid}, so the trim can only **mark it**, and goes on."
                ),
            ),
            QueueStep::SweepEnds => (
                "sweep-end",
                "mark it",
                format!(
                    "Listener {stander} stands on #{evid}, so from here the trim **takes only the gone contract's events**."
                ),
            ),
            QueueStep::Stopped { reliable: true } => (
                "stop",
                "stop here",
                format!(
                    "Listener {stander} is reliable and stands on #{evid}, so **the trim stops**, and it loses nothing."
                ),
            ),
            QueueStep::Stopped { reliable: false } => (
                "stop",
                "stop here",
                format!(
                    "**The trim of the {name} stops at #{evid}**, where listener {stander} stands."
                ),
            ),
            QueueStep::Vacated => (
                "vacate",
                FIRST,
                format!("Its last listener has left, so **the marked #{evid} is removed**.{last}"),
            ),
        };
        let passed_listener = queue
            .ctq_listeners
            .iter()
            .any(|listener| self.k.listener(*listener).ctl_position.is_some_and(|at| at < cte));
        let told = told(probe, cue, text)
            .quirk(step == QueueStep::Trimmed { own: false } && passed_listener, "A marked event does not end the sweep, so its listener loses an unread event of another contract.")
            .quirk(step == QueueStep::Appended && queue.ctq_events.len == 21, "The queue is now past `ctq_max`, 20, which the kernel sets and never looks at.")
            .manual(step == QueueStep::Marked && self.k.member(id, cte).ctm_nreliable > 0, "It promises that a reliable listener loses nothing. That holds only on a type's bundle.");
        self.about(cte, told).arg("queue", name)
    }

    pub(super) fn listener_step(&self, id: ListenerId, step: ListenerStep) -> Told {
        let listener = self.k.listener(id);
        let (name, evid) = (listener_name(listener), |event| self.k.cte(event).cte_id);
        let place =
            listener.ctl_position.map_or("the tail".into(), |event| format!("#{}", evid(event)));
        let (probe, cue, text) = match step {
            ListenerStep::Added => ("listen", FIRST, format!("**starts at the tail** of the {}, and will see nothing older unless it is reset", queue_name(self.k.queue(listener.ctl_equeue)))),
            ListenerStep::Placed => ("place", "put it", format!("was waiting at the tail, and **is put on {place}**")),
            ListenerStep::Requeued => ("requeue", "skip what", "has no event, and goes to **the end of the tail list**".into()),
            ListenerStep::Skipped(event, why) => {
                let why = match why {
                    Skip::Marked => "a trim has marked",
                    Skip::NotCritical => "is not waiting for an answer",
                    Skip::Forbidden => "this user may not observe",
                };
                ("skip", "skip what", format!("**skips #{}**, which {why}, and moves to {place}", evid(event)))
            }
            ListenerStep::Sized(_) => ("size", "its size", format!("is asked twice: the library's first `ioctl` only **learns the size of {place}**")),
            ListenerStep::Read(_) => ("read", "copy it", format!("stands on {place}, so **the reader gets a copy of it**")),
            ListenerStep::Advanced(event) => ("advance", "move on", format!("**moves on to {place}**. Event #{} stays where it is", evid(event))),
            ListenerStep::Reset => ("reset", FIRST, format!("**goes back to {place}**, the oldest place that the queue has")),
            ListenerStep::Reliable => ("reliable", "set CTLF", "is now **reliable**: on a bundle, a dying contract cannot take events from under it".into()),
            ListenerStep::Removed => ("unlisten", FIRST, "**is removed** by its last close, and the queue will be trimmed".into()),
        };
        let acknowledged = matches!(step, ListenerStep::Skipped(event, Skip::NotCritical) if self.k.cte(event).cte_flags & CTE_ACK != 0);
        told(probe, cue, format!("Listener {name} {text}."))
            .manual(acknowledged, "It says that only informative events are skipped. So are critical ones, once acknowledged.")
            .arg("listener", name)
            .arg("position", place)
    }
}
