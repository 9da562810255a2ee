//! An event: publishing it, and acknowledging it.

use super::{CtId, CtProbe, CtWhy, CtlOp, NvList, QueueId, Term};
use crate::kernel::Errno::{ERANGE, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::store::id_type;
use crate::kernel::{Cpu, Kernel, Sys, func};
use std::rc::Rc;

id_type!(CteId from 0);

/// `ct_kevent_t`
#[derive(Clone, PartialEq)]
pub struct CtEvent {
    pub cte_id: u32,
    pub cte_type: i32,
    pub cte_flags: i32,
    /// Held.
    pub cte_contract: CtId,
    pub cte_refs: i32,
    /// By `ctq_listno`.
    pub cte_nodes: [Member; 3],
    pub cte_data: Rc<NvList>,
}

/// `ct_member_t`: an event's part in one queue.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Member {
    /// The queue that it is on, and its place there.
    pub on: Option<(QueueId, u64)>,
    /// The listeners that stand on it, and the reliable ones among them.
    pub ctm_refs: i32,
    pub ctm_nreliable: i32,
    /// It is to go when they have left.
    pub ctm_trimmed: bool,
}

impl CtEvent {
    pub fn is_pending(&self) -> bool {
        self.cte_flags & (CTE_INFO | CTE_ACK) == 0
    }
}

impl Kernel {
    pub fn cte(&self, event: CteId) -> &CtEvent {
        &self.ctfs.events[event]
    }

    pub(super) fn cte_mut(&mut self, event: CteId) -> &mut CtEvent {
        &mut self.ctfs.events[event]
    }

    fn acknowledge(&mut self, event: CteId) {
        if self.cte(event).is_pending() {
            self.cte_mut(event).cte_flags |= CTE_ACK;
            self.contract_mut(self.cte(event).cte_contract).ct_evcnt -= 1;
        }
    }

    /// Nobody is left to do it.
    pub(super) fn acknowledge_all(&mut self, ct: CtId) {
        let events = self.queue(self.contract(ct).ct_events).ctq_events.clone();
        self.scanned(events.len as usize * 8);
        events.from(0).for_each(|event| self.acknowledge(event));
    }
}

impl Cpu<'_> {
    /// False if the terms do not ask for this type of event.
    pub(super) fn publish_if_asked(&mut self, ct: CtId, cte_type: i32, data: NvList) -> bool {
        let terms = &self.k.contract(ct).terms;
        let is_critical = terms.has(Term::Critical, cte_type);
        if !is_critical && !terms.has(Term::Informative, cte_type) {
            return false;
        }
        let flags = if is_critical { 0 } else { CTE_INFO };
        self.cte_publish_all(ct, cte_type, flags, data);
        true
    }

    pub(super) fn cte_publish_all(&mut self, ct: CtId, cte_type: i32, flags: i32, data: NvList) {
        let contract = self.k.contract_mut(ct);
        let unheard = flags & CTE_INFO == 0 && contract.ct_state >= CTS_ORPHAN;
        let (own, owner, ct_type) = (contract.ct_events, contract.ct_owner, contract.terms.ct_type);
        self.k.ctfs.ct_type_evid[ct_type] += 1;
        let event = self.k.ctfs.events.alloc(CtEvent {
            cte_id: self.k.ctfs.ct_type_evid[ct_type],
            cte_type,
            cte_flags: if unheard { flags | CTE_ACK } else { flags },
            cte_contract: ct,
            cte_refs: if flags & CTE_NEG != 0 { 4 } else { 3 },
            cte_nodes: Default::default(),
            cte_data: Rc::new(data),
        });
        self.k.contract_hold(ct);
        self.k.contract_mut(ct).ct_evcnt += i32::from(self.k.cte(event).is_pending());
        if flags & CTE_NEG != 0 {
            self.k.contract_mut(ct).ct_nevent = Some(event);
        }
        self.enter(func!(cte_publish_all(ct, event)), |cpu| {
            cpu.fire(CtProbe::Made(event));
            cpu.cte_publish(own, event);
            cpu.cte_publish(QueueId::bundle(ct_type), event);
            match owner.and_then(|owner| cpu.k.procs[owner].p_ct_equeue[ct_type]) {
                Some(pbundle) => cpu.cte_publish(pbundle, event),
                None => {
                    cpu.fire(CtProbe::Ownerless(event));
                    cpu.cte_rele(event);
                }
            }
        });
    }

    pub(super) fn cte_rele(&mut self, event: CteId) {
        self.k.cte_mut(event).cte_refs -= 1;
        if self.k.cte(event).cte_refs == 0 {
            let ct = self.k.ctfs.events.free(event).cte_contract;
            self.contract_rele(ct);
        }
    }

    /// Also `nack` and `qack`, which only a question takes.
    pub(super) fn contract_ack(&mut self, ct: CtId, evid: i64, op: CtlOp) -> Sys<()> {
        let events = self.k.queue(self.k.contract(ct).ct_events).ctq_events.clone();
        let mut passed = 0;
        let found = events
            .from(0)
            .inspect(|_| passed += 8)
            .find(|event| i64::from(self.k.cte(*event).cte_id) == evid);
        self.k.scanned(passed);
        let Some(event) = found.filter(|event| self.k.cte(*event).is_pending()) else {
            return self.fail(ESRCH, CtWhy::NotPending.into());
        };
        let (is_question, refuses) =
            (self.k.cte(event).cte_flags & CTE_NEG != 0, op == CtlOp::Nack);
        match op {
            CtlOp::Nack | CtlOp::Qack if !is_question => {
                return self.fail(ESRCH, CtWhy::NotQuestion.into());
            }
            CtlOp::Qack => return self.fail(ERANGE, CtWhy::NoMoreTime.into()),
            _ => self.k.acknowledge(event),
        }
        self.fire(CtProbe::Acknowledged { event, refuses });
        if is_question {
            self.enter(func!(contract_device_ack_nack(event)), |cpu| cpu.answer(event, refuses))
        } else {
            Ok(())
        }
    }
}
