//! Process contracts (`contract/process.c`): what `fork`, `exit` and fatal signals mean to them.

use super::{ContractStep, CtId, Datum, FIRST_CONTRACT, NvList, PROCESS_TYPE, Term};
use crate::kernel::abi::*;
use crate::kernel::proc::{Origin, Pid};
use crate::kernel::{Cpu, Func, Kernel, Reply, Sys, func};
use std::rc::Rc;

const DUMPS_CORE: [i32; 11] =
    [SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGEMT, SIGFPE, SIGBUS, SIGSEGV, SIGSYS, SIGXCPU, SIGXFSZ];

impl Kernel {
    pub fn add_member(&mut self, ct: CtId, pid: Pid) {
        self.scanned(self.contract(ct).conp_members.len());
        Rc::make_mut(&mut self.contract_mut(ct).conp_members).insert(0, pid);
        self.contract_hold(ct);
        self.procs[pid].p_ct_process = Some(ct);
    }
}

impl Cpu<'_> {
    /// The real `fork` learns that there is no room for a contract only at its end, and then undoes
    /// its work. The model asks first.
    pub fn may_fork(&mut self) -> Sys<()> {
        if self.curthread().contracts.lwp_ct_active[PROCESS_TYPE].is_none() {
            return Ok(());
        }
        if self.admits_contract(PROCESS_TYPE) {
            return Ok(());
        }
        self.k.procs.skip_id();
        self.enter(Func::contract_process_fork, Cpu::refuse_contract)
    }

    pub fn contract_process_fork(&mut self, child: Pid) -> Sys<()> {
        self.enter(func!(contract_process_fork(child)), |cpu| {
            let ct = match cpu.curthread().contracts.lwp_ct_active[PROCESS_TYPE].clone() {
                Some(terms) => {
                    let ct = cpu.contract_ctor(terms.clone());
                    let old = terms
                        .transfer()
                        .filter(|old| cpu.k.contract(*old).ct_owner == Some(cpu.pid));
                    old.map_or(Ok(()), |old| cpu.transfer(old, ct))?;
                    ct
                }
                None => cpu.curproc().p_ct_process.expect("a running process is in a contract"),
            };
            cpu.k.add_member(ct, child);
            cpu.member_step(ct, ContractStep::Joined(child));
            cpu.raise(ct, CT_PR_EV_FORK, child, vec![("ppid", cpu.pid.0.into())]);
            Ok(())
        })
    }

    /// Nothing ever comes of the first contract, so its members come and go with no step.
    fn member_step(&mut self, ct: CtId, step: ContractStep) {
        if ct != FIRST_CONTRACT {
            self.contract_step(&[], ct, step);
        }
    }

    fn transfer(&mut self, old: CtId, new: CtId) -> Sys<()> {
        let heirs = std::mem::take(&mut self.k.contract_mut(old).conp_inherited);
        heirs.iter().for_each(|heir| self.k.contract_mut(*heir).ct_regent = Some(new));
        self.k.contract_mut(new).conp_inherited = heirs;
        self.contract_step(&[Func::contract_process_create], new, ContractStep::Transferred(old));
        self.contract_abandon(old, true)
    }

    /// Something has happened to the member `pid`.
    fn raise(&mut self, ct: CtId, cte_type: i32, pid: Pid, mut data: NvList) {
        data.push(("pid", pid.0.into()));
        if !self.publish_if_asked(ct, cte_type, data) {
            self.member_step(ct, ContractStep::Unasked(cte_type));
        }
        if self.k.contract(ct).terms.has(Term::Fatal, cte_type) {
            self.contract_process_kill(ct, Some(cte_type));
        }
    }

    /// Kills the members, because the running process has raised `fatal`, or for `CT_PR_NOORPHAN`.
    pub(super) fn contract_process_kill(&mut self, ct: CtId, fatal: Option<i32>) {
        self.enter(func!(contract_process_kill(ct)), |cpu| {
            let (contract, me) = (cpu.k.contract(ct).clone(), cpu.curproc().clone());
            cpu.contract_step(&[], ct, ContractStep::Killing(fatal));
            for &pid in contract
                .conp_members
                .iter()
                .filter(|pid| fatal.is_none() || **pid != cpu.pid)
                .collect::<Vec<_>>()
            {
                let victim = &cpu.k.procs[pid];
                let outside_group = fatal.is_some()
                    && contract.terms.has(Term::Param, CT_PR_PGRPONLY)
                    && victim.p_pgrp != me.p_pgrp;
                let allowed = fatal == Some(CT_PR_EV_HWERR)
                    || contract.cred.may_signal(victim.p_cred)
                    || fatal.is_some() && me.p_cred.may_signal(victim.p_cred);
                match allowed && !outside_group {
                    true => cpu.psignal(pid, SIGKILL, false),
                    false => cpu.contract_step(&[], ct, ContractStep::Spared(pid)),
                }
            }
        });
    }

    /// The running process is about to die of `sig`.
    pub fn contract_process_sig(&mut self, sig: i32) {
        let Some(ct) = self.curproc().p_ct_process else { return };
        match self.curproc().fatal_origin {
            Origin::Outside(sender) => {
                let (pid, from) = sender
                    .map_or((Datum::Unrecorded, Datum::Unrecorded), |(pid, ct)| {
                        (pid.0.into(), ct.0.into())
                    });
                let data =
                    vec![("signal", Datum::Int(sig.into())), ("sender", pid), ("senderct", from)];
                self.enter(func!(contract_process_sig(ct, sig)), |cpu| {
                    cpu.raise(ct, CT_PR_EV_SIGNAL, cpu.pid, data)
                });
            }
            Origin::Inside if DUMPS_CORE.contains(&sig) => {
                let files =
                    ["pcorefile", "gcorefile", "zcorefile"].map(|name| (name, Datum::Unrecorded));
                self.enter(func!(contract_process_core(ct, sig)), |cpu| {
                    cpu.raise(ct, CT_PR_EV_CORE, cpu.pid, files.into())
                });
            }
            Origin::Inside => {}
        }
    }

    /// Not a system call.
    pub(super) fn hwerr(&mut self) -> Sys<Reply> {
        if let Some(ct) = self.curproc().p_ct_process {
            self.enter(func!(contract_process_hwerr(ct)), |cpu| {
                cpu.raise(ct, CT_PR_EV_HWERR, cpu.pid, vec![])
            });
        }
        self.tsignal(SIGKILL);
        Ok(Reply::Int(0))
    }

    /// An exiting process gives up what it owns, and then leaves the contract that it is in.
    pub fn contract_exit(&mut self, status: i32) -> Sys<()> {
        self.enter(Func::contract_exit, |cpu| {
            for &ct in cpu.curproc().p_ct_held.clone().iter() {
                cpu.contract_abandon(ct, false)?;
            }
            for pbundle in std::mem::take(&mut cpu.curproc_mut().p_ct_equeue).into_iter().flatten()
            {
                cpu.cte_queue_drain(pbundle);
            }
            Ok(())
        })?;
        if let Some(ct) = self.curproc_mut().p_ct_process.take() {
            self.enter(func!(contract_process_exit(ct, status)), |cpu| {
                cpu.contract_process_exit(ct, status)
            });
        }
        Ok(())
    }

    fn contract_process_exit(&mut self, ct: CtId, status: i32) {
        let pid = self.pid;
        self.k.scanned(self.k.contract(ct).conp_members.len());
        Rc::make_mut(&mut self.k.contract_mut(ct).conp_members).retain(|member| *member != pid);
        self.member_step(ct, ContractStep::Left(pid));
        self.raise(ct, CT_PR_EV_EXIT, pid, vec![("exitstatus", Datum::Int(status.into()))]);
        if self.k.contract(ct).conp_members.is_empty() {
            self.raise(ct, CT_PR_EV_EMPTY, pid, vec![]);
            if self.k.contract(ct).ct_state == CTS_ORPHAN {
                let heirs = self.contract_destroy(ct);
                return self.let_go(heirs, ContractStep::Released);
            }
        }
        self.contract_rele(ct);
    }
}
