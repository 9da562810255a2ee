//! What is true of contracts between any two calls.

use super::{CtId, CteId, Equeue, FIRST_CONTRACT, QueueId};
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::invariants::tally;
use crate::kernel::vfs::VData;
use std::collections::{BTreeMap, BTreeSet};

impl Kernel {
    pub fn assert_contract_invariants(&self) {
        let ct_refs = self.ctfs.contracts.iter().map(|(ct, contract)| (ct, contract.ct_ref));
        assert_eq!(ct_refs.collect::<BTreeMap<_, _>>(), tally(self.contract_holders()), "ct_ref");
        assert_eq!(self.ctfs.counted as usize, self.ctfs.contracts.iter().count() - 1);
        self.ctfs.contracts.iter().for_each(|(ct, _)| self.assert_contract(ct));

        let queued = self.ctfs.queues.iter().flat_map(|(_, queue)| queue.ctq_events.from(0));
        let questions = self.ctfs.contracts.iter().filter_map(|(_, contract)| contract.ct_nevent);
        let cte_refs = self.ctfs.events.iter().map(|(id, event)| (id, event.cte_refs));
        assert_eq!(
            cte_refs.collect::<BTreeMap<_, _>>(),
            tally(queued.chain(questions).collect()),
            "cte_refs"
        );
        self.ctfs.queues.iter().for_each(|(id, queue)| self.assert_queue(id, queue));
        for (id, event) in self.ctfs.events.iter().filter(|(_, event)| event.is_pending()) {
            let own = self.contract(event.cte_contract).ct_events;
            assert!(
                self.member(own, id).on.is_some() && !self.queue(own).is_dead(),
                "pending {id:?} has left its contract's queue"
            );
        }
        for (id, listener) in self.ctfs.listeners.iter() {
            assert_eq!(self.ctfs_node(listener.vp).unwrap().listener, Some(id));
            assert!(self.queue(listener.ctl_equeue).ctq_listeners.contains(&id));
        }
    }

    fn contract_holders(&self) -> Vec<CtId> {
        let mut holders = vec![FIRST_CONTRACT];
        for (_, proc) in self.procs.iter() {
            holders.extend(proc.p_ct_held.iter().chain(&proc.p_ct_process));
        }
        for (_, thread) in self.threads.iter() {
            holders.extend(thread.contracts.lwp_ct_latest.iter().flatten());
            holders.extend(
                thread
                    .contracts
                    .lwp_ct_active
                    .iter()
                    .flatten()
                    .filter_map(|template| template.transfer()),
            );
        }
        holders.extend(
            self.ctfs.contracts.iter().flat_map(|(_, contract)| contract.conp_inherited.iter()),
        );
        holders.extend(self.ctfs.events.iter().map(|(_, event)| event.cte_contract));
        holders.extend(self.ctfs.device.contracts.iter());
        let mut open = BTreeSet::new();
        for (_, vnode) in self.vnodes.iter() {
            if let VData::Ctfs(node) = &vnode.v_data {
                open.extend(node.ct);
                holders.extend(node.template.as_ref().and_then(|template| template.transfer()));
            }
        }
        holders.into_iter().chain(open).collect()
    }

    fn assert_contract(&self, ct: CtId) {
        let contract = self.contract(ct);
        let queue = self.queue(contract.ct_events);
        assert_eq!(
            contract.ct_evcnt as usize,
            queue.ctq_events.from(0).filter(|event| self.cte(*event).is_pending()).count(),
            "ct_evcnt"
        );
        assert!(contract.conp_members.iter().all(|pid| self.procs[*pid].p_ct_process == Some(ct)));
        assert!(
            contract.conp_inherited.iter().all(|heir| self.contract(*heir).ct_regent == Some(ct))
        );
        assert_eq!(contract.ct_owner.is_some(), contract.ct_state == CTS_OWNED);
        assert_eq!(queue.is_dead(), contract.ct_state == CTS_DEAD);
        match contract.ct_state {
            CTS_INHERITED => {
                assert!(self.contract(contract.ct_regent.unwrap()).conp_inherited.contains(&ct))
            }
            CTS_ORPHAN => assert!(!contract.conp_members.is_empty() && contract.ct_evcnt == 0),
            CTS_DEAD => {
                assert!(contract.conp_members.is_empty() && contract.conp_inherited.is_empty())
            }
            _ => {}
        }
    }

    fn assert_queue(&self, id: QueueId, queue: &Equeue) {
        let standing = |on: Option<CteId>| {
            queue
                .ctq_listeners
                .iter()
                .copied()
                .filter(move |listener| self.listener(*listener).ctl_position == on)
        };
        let is_reliable = |listener: &_| self.listener(*listener).ctl_flags & CTLF_RELIABLE != 0;
        assert_eq!(tally(queue.ctq_tail.to_vec()), tally(standing(None).collect()), "ctq_tail");
        assert_eq!(
            queue.ctq_nreliable as usize,
            queue.ctq_listeners.iter().copied().filter(is_reliable).count()
        );
        let mut placed = queue.ctq_tail.len();
        for event in queue.ctq_events.from(0) {
            let member = self.member(id, event);
            assert_eq!(member.on.map(|(queue, _)| queue), Some(id));
            assert_eq!(member.ctm_refs as usize, standing(Some(event)).count(), "ctm_refs");
            assert_eq!(
                member.ctm_nreliable as usize,
                standing(Some(event)).filter(is_reliable).count()
            );
            assert!(!member.ctm_trimmed || member.ctm_refs > 0);
            placed += member.ctm_refs as usize;
        }
        assert_eq!(
            placed,
            queue.ctq_listeners.len(),
            "a listener stands on an event that has gone"
        );
    }
}
