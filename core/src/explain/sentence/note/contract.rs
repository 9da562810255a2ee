//! Notes on the steps of contracts.

use super::{Context, Note, manual, quirk};
use crate::kernel::Func;
use crate::kernel::abi::CTE_ACK;
use crate::kernel::contract::{
    CtProbe, CteId, ListenerStep, QueueId, QueueStep, Skip, Term, TermStep,
};
use crate::kernel::proc::Origin;

const RELIABLE_LOSES: &str =
    "It promises that a reliable listener loses nothing. That holds only on a type's bundle.";

impl Context<'_> {
    pub(super) fn contract_note(&self, probe: &CtProbe) -> Option<Note> {
        use CtProbe::*;
        let is_acknowledged = |event| self.k.cte(event).cte_flags & CTE_ACK != 0;
        match *probe {
            Terms(_, TermStep::Demoted(Term::Fatal, _)) => quirk(
                "A slip in operator precedence empties the whole critical set, even of `EMPTY`.",
            ),
            Made(event) if self.is_owners_signal(event) => quirk(
                "A comment in the source exempts the owner's signals. The code does not: the \
                 owner is outside too.",
            ),
            Queue(queue, event, step) => self.queue_note(queue, event, step),
            Drained(queue, 1..) if self.k.queue(queue).ctq_nreliable > 0 => manual(RELIABLE_LOSES),
            Listener(_, ListenerStep::Skipped(event, Skip::NotCritical))
                if is_acknowledged(event) =>
            {
                manual(
                    "It says that only informative events are skipped. So are critical ones, once \
                     acknowledged.",
                )
            }
            _ => None,
        }
    }

    /// Whether `event` tells of a signal that the owner of its contract has sent.
    fn is_owners_signal(&self, event: CteId) -> bool {
        let Origin::Outside(Some((sender, _))) = self.k.procs[self.pid].fatal_origin else {
            return false;
        };
        let owner = self.k.contract(self.k.cte(event).cte_contract).ct_owner;
        self.within(Func::contract_process_sig) && owner == Some(sender)
    }

    fn queue_note(&self, queue: QueueId, event: CteId, step: QueueStep) -> Option<Note> {
        const CTQ_MAX: u32 = 20;
        match step {
            QueueStep::Trimmed { own: false } if self.has_listener_before(queue, event) => quirk(
                "A marked event does not end the sweep, so its listener loses an unread event of \
                 another contract.",
            ),
            QueueStep::Appended if self.k.queue(queue).ctq_events.len == CTQ_MAX + 1 => quirk(
                "The queue is now past `ctq_max`, 20, which the kernel sets and never looks at.",
            ),
            QueueStep::Marked if self.k.member(queue, event).ctm_nreliable > 0 => {
                manual(RELIABLE_LOSES)
            }
            _ => None,
        }
    }

    fn has_listener_before(&self, queue: QueueId, event: CteId) -> bool {
        let listeners = self.k.queue(queue).ctq_listeners.iter();
        let mut positions = listeners.filter_map(|id| self.k.listener(*id).ctl_position);
        positions.any(|position| position < event)
    }
}
