//! Queues of events, and the only two ways in which an event leaves one: a trim, and a drain.

use super::{CtId, CtProbe, CteId, ListenerId, Member, QueueStep};
use crate::kernel::abi::*;
use crate::kernel::proc::Chan;
use crate::kernel::store::{Line, id_type};
use crate::kernel::{Cpu, Kernel, func};
use std::rc::Rc;

id_type!(QueueId from 0);

/// `ct_equeue_t`
#[derive(Clone, PartialEq)]
pub struct Equeue {
    pub ctq_listno: i32,
    pub ct_type: usize,
    /// The id of its contract, or the pid of its process.
    pub whose: u32,
    pub ctq_events: Line<CteId>,
    /// Newest first.
    pub ctq_listeners: Rc<Vec<ListenerId>>,
    /// The listeners that have no position, in the order in which they will be woken.
    pub ctq_tail: Rc<Vec<ListenerId>>,
    pub ctq_nreliable: i32,
    pub ctq_flags: i32,
}

impl QueueId {
    pub fn bundle(ct_type: usize) -> QueueId {
        QueueId(ct_type as u32)
    }
}

impl Equeue {
    pub fn is_dead(&self) -> bool {
        self.ctq_flags & CTQ_DEAD != 0
    }
}

impl Kernel {
    pub fn queue(&self, queue: QueueId) -> &Equeue {
        &self.ctfs.queues[queue]
    }

    pub(super) fn queue_mut(&mut self, queue: QueueId) -> &mut Equeue {
        &mut self.ctfs.queues[queue]
    }

    pub(super) fn cte_queue_create(
        &mut self,
        ctq_listno: i32,
        ct_type: usize,
        whose: u32,
    ) -> QueueId {
        let (ctq_events, ctq_listeners, ctq_tail) = Default::default();
        let ctq_flags = if ctq_listno == CTEL_PBUNDLE { CTQ_REFFED } else { 0 };
        self.ctfs.queues.alloc(Equeue {
            ctq_listno,
            ct_type,
            whose,
            ctq_events,
            ctq_listeners,
            ctq_tail,
            ctq_nreliable: 0,
            ctq_flags,
        })
    }

    /// The part of `event` that is for queues like this one.
    pub fn member(&self, queue: QueueId, event: CteId) -> Member {
        self.cte(event).cte_nodes[self.queue(queue).ctq_listno as usize]
    }

    pub(super) fn member_mut(&mut self, queue: QueueId, event: CteId) -> &mut Member {
        let listno = self.queue(queue).ctq_listno as usize;
        &mut self.cte_mut(event).cte_nodes[listno]
    }

    /// The event after this one, or with none the first.
    pub fn next_in(&self, queue: QueueId, event: Option<CteId>) -> Option<CteId> {
        let after =
            event.and_then(|event| self.member(queue, event).on).map_or(0, |(_, place)| place + 1);
        self.queue(queue).ctq_events.from(after).next()
    }

    /// A dead process bundle lasts only for its listeners. True if it is freed.
    pub(super) fn free_if_unheard(&mut self, queue: QueueId) -> bool {
        let Equeue { ctq_flags, ctq_listeners, .. } = self.queue(queue);
        let unheard = *ctq_flags == CTQ_DEAD | CTQ_REFFED && ctq_listeners.is_empty();
        if unheard {
            self.ctfs.queues.free(queue);
        }
        unheard
    }
}

impl Cpu<'_> {
    fn queue_step(&mut self, queue: QueueId, event: CteId, step: QueueStep) {
        self.fire(CtProbe::Queue(queue, event, step));
    }

    fn append(&mut self, queue: QueueId, event: CteId, step: QueueStep) {
        let place = self.k.queue_mut(queue).ctq_events.push(event);
        self.k.member_mut(queue, event).on = Some((queue, place));
        self.queue_step(queue, event, step);
    }

    /// Takes `event` off the queue, and drops the queue's hold on it.
    pub(super) fn remove_event(&mut self, queue: QueueId, event: CteId, step: Option<QueueStep>) {
        let (_, place) =
            std::mem::take(self.k.member_mut(queue, event)).on.expect("it is on the queue");
        self.k.queue_mut(queue).ctq_events.remove(place);
        step.into_iter().for_each(|step| self.queue_step(queue, event, step));
        self.cte_rele(event);
    }

    /// Offers an event, with one hold on it.
    pub(super) fn cte_publish(&mut self, queue: QueueId, event: CteId) {
        self.enter(func!(cte_publish(queue, event)), |cpu| {
            let state = cpu.k.queue(queue);
            if state.is_dead() || state.ctq_listeners.is_empty() && !cpu.k.cte(event).is_pending() {
                cpu.queue_step(queue, event, QueueStep::Dropped);
                return cpu.cte_rele(event);
            }
            cpu.append(queue, event, QueueStep::Appended);
            cpu.cte_qwakeup(queue, event);
            cpu.cte_trim(queue, None);
        });
    }

    /// Gives an adopter the events that are pending.
    pub(super) fn cte_copy(&mut self, from: QueueId, to: QueueId) {
        let events = self.k.queue(from).ctq_events.clone();
        let pending: Vec<_> =
            events.from(0).filter(|event| self.k.cte(*event).is_pending()).collect();
        for &event in &pending {
            self.k.cte_mut(event).cte_refs += 1;
            self.append(to, event, QueueStep::Copied);
        }
        pending.first().into_iter().for_each(|first| self.cte_qwakeup(to, *first));
    }

    /// Removes the disposable events before the first listener. For a contract `ct` that has gone,
    /// it also removes all of that one's, and only a reliable listener stops it.
    pub(super) fn cte_trim(&mut self, queue: QueueId, ct: Option<CtId>) {
        self.enter(func!(cte_trim(queue, ct)), |cpu| {
            let Equeue { ctq_events, ctq_listno, .. } = cpu.k.queue(queue).clone();
            let (mut sweeping, mut kept, mut walked) = (true, None, 0);
            for event in ctq_events.from(0) {
                walked += 8;
                let state = cpu.k.cte(event);
                let (own, member) =
                    (Some(state.cte_contract) == ct, state.cte_nodes[ctq_listno as usize]);
                let reliable = ctq_listno != CTEL_PBUNDLE && member.ctm_nreliable > 0;
                let step = match member.ctm_refs {
                    0 if own || sweeping && !state.is_pending() => QueueStep::Trimmed { own },
                    0 => {
                        // A run of these is one step, or a long queue would take thousands.
                        kept = Some((event, kept.map_or(1, |(_, count)| count + 1)));
                        continue;
                    }
                    _ if ct.is_none() || reliable => QueueStep::Stopped { reliable: ct.is_some() },
                    _ if own => QueueStep::Marked,
                    _ => QueueStep::SweepEnds,
                };
                kept.take()
                    .into_iter()
                    .for_each(|(last, count)| cpu.queue_step(queue, last, QueueStep::Kept(count)));
                if let QueueStep::Trimmed { .. } = step {
                    cpu.remove_event(queue, event, Some(step));
                    continue;
                }
                cpu.k.member_mut(queue, event).ctm_trimmed |= step == QueueStep::Marked;
                sweeping &= step != QueueStep::SweepEnds;
                cpu.queue_step(queue, event, step);
                if let QueueStep::Stopped { .. } = step {
                    break;
                }
            }
            kept.into_iter()
                .for_each(|(last, count)| cpu.queue_step(queue, last, QueueStep::Kept(count)));
            cpu.k.scanned(walked);
        });
    }

    /// Empties a queue for good. Its readers are woken, and its pollers are not.
    pub(super) fn cte_queue_drain(&mut self, queue: QueueId) {
        self.enter(func!(cte_queue_drain(queue)), |cpu| {
            let Equeue { ctq_events, ctq_listeners, .. } = cpu.k.queue(queue).clone();
            cpu.k.scanned((ctq_events.len as usize + ctq_listeners.len()) * 8);
            for &id in ctq_listeners.iter() {
                let listener = &mut cpu.k.ctfs.listeners[id];
                listener.ctl_flags |= CTLF_DEAD;
                if listener.ctl_position.take().is_some() {
                    Rc::make_mut(&mut cpu.k.queue_mut(queue).ctq_tail).push(id);
                }
            }
            ctq_events.from(0).for_each(|event| cpu.remove_event(queue, event, None));
            cpu.k.queue_mut(queue).ctq_flags |= CTQ_DEAD;
            cpu.fire(CtProbe::Drained(queue, ctq_events.len));
            ctq_listeners.iter().for_each(|id| cpu.wakeup(Chan::Listener(*id)));
            cpu.k.free_if_unheard(queue);
        });
    }
}
