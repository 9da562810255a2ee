//! A contract's states, from its making until it is freed.

use super::{Contract, ContractStep, CtId, CtWhy, DEVICE_TYPE, QueueId, Template, Term};
use crate::kernel::Errno::{EAGAIN, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::proc::{Cred, Pid};
use crate::kernel::{Cpu, Func, Kernel, Sys, func};
use std::rc::Rc;

impl Kernel {
    /// Held once, for its owner.
    pub(super) fn new_contract(&mut self, terms: Rc<Template>, owner: Pid, cred: Cred) -> CtId {
        let ct_events =
            self.cte_queue_create(CTEL_CONTRACT, terms.ct_type, self.ctfs.contracts.next_id().0);
        self.ctfs.contracts.alloc(Contract {
            ct_state: CTS_OWNED,
            ct_owner: Some(owner),
            ct_regent: None,
            ct_ref: 1,
            cred,
            terms,
            ct_evcnt: 0,
            ct_events,
            ct_nevent: None,
            conp_members: Rc::default(),
            conp_inherited: Rc::default(),
            vnodes: 0,
        })
    }

    pub(super) fn contract_hold(&mut self, ct: CtId) {
        self.contract_mut(ct).ct_ref += 1;
    }
}

impl Cpu<'_> {
    /// The caller's process bundle, which is made when it is first needed.
    pub(super) fn contract_type_pbundle(&mut self, ct_type: usize) -> QueueId {
        let known = self.curproc().p_ct_equeue[ct_type];
        let queue =
            known.unwrap_or_else(|| self.k.cte_queue_create(CTEL_PBUNDLE, ct_type, self.pid.0));
        *self.curproc_mut().p_ct_equeue[ct_type].insert(queue)
    }

    /// The part of `contract_ctor` that can fail.
    pub(super) fn admits_contract(&mut self, ct_type: usize) -> bool {
        self.contract_type_pbundle(ct_type);
        self.k.ctfs.counted < self.k.ctfs.max_contracts
    }

    /// By the time that `contract_ctor` fails, it has taken an id.
    pub(super) fn refuse_contract(&mut self) -> Sys<()> {
        self.k.ctfs.contracts.skip_id();
        self.enter(Func::contract_ctor, |cpu| cpu.fail(EAGAIN, CtWhy::TooMany.into()))
    }

    pub(super) fn contract_ctor(&mut self, terms: Rc<Template>) -> CtId {
        let (ct_type, proc) = (terms.ct_type, self.curproc().clone());
        let ct = self.k.new_contract(terms, self.pid, proc.p_cred);
        self.k.ctfs.counted += 1;
        self.k.contract_mut(ct).ct_regent = proc.p_ct_process;
        self.add_held(ct);
        self.k.contract_hold(ct);
        let old = self.curthread().contracts.lwp_ct_latest[ct_type].replace(ct);
        self.contract_step(&[Func::contract_ctor], ct, ContractStep::Created);
        old.into_iter().for_each(|old| self.contract_rele(old));
        ct
    }

    fn add_held(&mut self, ct: CtId) {
        self.k.scanned(self.curproc().p_ct_held.len());
        let held = Rc::make_mut(&mut self.curproc_mut().p_ct_held);
        held.insert(held.partition_point(|other| *other < ct), ct);
    }

    pub(super) fn contract_rele(&mut self, ct: CtId) {
        self.k.contract_mut(ct).ct_ref -= 1;
        if self.k.contract(ct).ct_ref == 0 {
            self.k.ctfs.counted -= 1;
            self.contract_step(&[Func::contract_rele], ct, ContractStep::Freed);
            let contract = self.k.ctfs.contracts.free(ct);
            self.k.ctfs.queues.free(contract.ct_events);
        }
    }

    /// It is `explicit` unless the owner is exiting.
    pub(super) fn contract_abandon(&mut self, ct: CtId, explicit: bool) -> Sys<()> {
        self.enter(func!(contract_abandon(ct, explicit)), |cpu| {
            let (terms, home) = (cpu.k.contract(ct).terms.clone(), cpu.curproc().p_ct_process);
            if cpu.k.contract(ct).ct_owner != Some(cpu.pid) {
                return cpu.fail(EINVAL, CtWhy::NotOwner.into());
            }
            if terms.ct_type == DEVICE_TYPE {
                cpu.await_device()?;
            }
            cpu.k.scanned(cpu.curproc().p_ct_held.len());
            Rc::make_mut(&mut cpu.curproc_mut().p_ct_held).retain(|other| *other != ct);
            cpu.k.contract_mut(ct).ct_owner = None;
            cpu.k.contract_hold(ct);
            let is_regent =
                |home: &CtId| cpu.k.contract(*home).terms.has(Term::Param, CT_PR_REGENT);
            match home.filter(|home| {
                !explicit && terms.has(Term::Param, CT_PR_INHERIT) && is_regent(home)
            }) {
                Some(regent) => {
                    cpu.k.contract_mut(ct).ct_state = CTS_INHERITED;
                    Rc::make_mut(&mut cpu.k.contract_mut(regent).conp_inherited).insert(0, ct);
                    cpu.contract_step(&[Func::contract_process_take], ct, ContractStep::Inherited);
                }
                None => cpu.let_go(vec![ct], ContractStep::Abandoned),
            }
            if let Some(pbundle) = cpu.curproc().p_ct_equeue[terms.ct_type] {
                cpu.cte_trim(pbundle, Some(ct));
            }
            cpu.contract_rele(ct);
            Ok(())
        })
    }

    /// Nobody is to hold these any more, last first. One that dies lets go of those that it has
    /// inherited; that is a loop, because regents can be thousands deep.
    pub(super) fn let_go(&mut self, mut pending: Vec<CtId>, mut step: ContractStep) {
        while let Some(ct) = pending.pop() {
            self.k.contract_mut(ct).ct_regent = None;
            self.contract_step(&[], ct, std::mem::replace(&mut step, ContractStep::Released));
            let function = match self.k.contract(ct).terms.ct_type {
                DEVICE_TYPE => func!(contract_device_abandon(ct)),
                _ => func!(contract_process_abandon(ct)),
            };
            self.enter(function, |cpu| match cpu.k.contract(ct).conp_members.is_empty() {
                true => pending.extend(cpu.contract_destroy(ct)),
                false => cpu.contract_orphan(ct),
            });
        }
    }

    fn contract_orphan(&mut self, ct: CtId) {
        if self.k.contract(ct).terms.has(Term::Param, CT_PR_NOORPHAN) {
            self.contract_process_kill(ct, None);
        }
        self.k.contract_mut(ct).ct_state = CTS_ORPHAN;
        self.k.acknowledge_all(ct);
        self.contract_step(&[Func::contract_orphan], ct, ContractStep::Orphaned);
        self.contract_rele(ct);
    }

    /// Takes the caller's hold. Returns the contracts that it had inherited, head last.
    pub(super) fn contract_destroy(&mut self, ct: CtId) -> Vec<CtId> {
        self.enter(func!(contract_destroy(ct)), |cpu| {
            let contract = cpu.k.contract_mut(ct);
            contract.ct_state = CTS_DEAD;
            let (queue, ct_type, heirs) = (
                contract.ct_events,
                contract.terms.ct_type,
                std::mem::take(&mut contract.conp_inherited),
            );
            cpu.contract_step(&[], ct, ContractStep::Destroyed);
            cpu.k.acknowledge_all(ct);
            cpu.cte_queue_drain(queue);
            cpu.cte_trim(QueueId::bundle(ct_type), Some(ct));
            if ct_type == DEVICE_TYPE {
                cpu.contract_device_destroy(ct);
            }
            cpu.contract_rele(ct);
            heirs.iter().rev().copied().collect()
        })
    }

    pub(super) fn contract_adopt(&mut self, ct: CtId) -> Sys<()> {
        let Contract { ct_state, ct_regent, ct_events, terms, .. } = self.k.contract(ct).clone();
        let pbundle = self.contract_type_pbundle(terms.ct_type);
        let Some(regent) = ct_regent
            .filter(|_| ct_state == CTS_INHERITED && ct_regent == self.curproc().p_ct_process)
        else {
            return self.fail(EINVAL, CtWhy::NotAdoptable.into());
        };
        Rc::make_mut(&mut self.k.contract_mut(regent).conp_inherited).retain(|other| *other != ct);
        let contract = self.k.contract_mut(ct);
        (contract.ct_state, contract.ct_owner) = (CTS_OWNED, Some(self.pid));
        self.add_held(ct);
        self.contract_step(&[], ct, ContractStep::Adopted);
        self.enter(func!(cte_copy(ct_events, pbundle)), |cpu| cpu.cte_copy(ct_events, pbundle));
        Ok(())
    }
}
