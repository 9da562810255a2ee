//! Sending signals, which end a process or a sleep. Handlers are the driver's: see `mask`.

use super::mask::sigbit;
use super::{
    CLOCK, Call, Chan, Delivery, Pid, Proc, ProcProbe, ProcState, SigInfo, ThreadId, ThreadState,
    Wake,
};
use crate::kernel::Errno::{EINVAL, EPERM, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::contract::CtId;
use crate::kernel::{Cpu, Func, Kernel, Reply, Stop, Sys, Why, func};

pub const NSIG: i32 = 75;

const HARMLESS_BY_DEFAULT: [i32; 5] = [SIGCHLD, SIGCONT, SIGPWR, SIGURG, SIGWINCH];

/// Where a signal comes from, as the victim's contract sees it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Inside,
    /// With the sender and its contract, if a program sent it.
    Outside(Option<(Pid, CtId)>),
}

impl Proc {
    /// Notes a fatal signal, unless an earlier one has the better claim.
    fn doom(&mut self, sig: i32, origin: Origin) {
        let replaces = match self.p_fatal {
            Some(pending) if pending == sig => self.fatal_origin == Origin::Inside,
            pending => pending.is_none() || sig == SIGKILL,
        };
        if replaces {
            (self.p_fatal, self.fatal_origin) = (Some(sig), origin);
        }
    }
}

impl Kernel {
    /// What `sig` does to `pid` if it is not blocked.
    pub(super) fn effect_of(&self, pid: Pid, sig: i32) -> Delivery {
        let (bit, proc) = (1u128 << sig, &self.procs[pid]);
        if proc.p_catch & bit != 0 {
            Delivery::Caught
        } else if proc.p_ignore & bit != 0 || HARMLESS_BY_DEFAULT.contains(&sig) {
            Delivery::Ignored
        } else {
            Delivery::Fatal
        }
    }
}

impl Cpu<'_> {
    /// Returns the old action.
    pub fn sigaction(&mut self, sig: i32, action: i32) -> Sys<i32> {
        if !(1..NSIG).contains(&sig) || sig == SIGKILL || sig == SIGSTOP {
            return self.fail(EINVAL, Why::FixedSignal(sig));
        }
        if name_in(SIGNAL_ACTIONS, action).is_none() {
            return self.fail(EINVAL, Why::BadArgument("action"));
        }
        let (bit, proc) = (1u128 << sig, self.curproc_mut());
        let old = match (proc.p_ignore & bit != 0, proc.p_catch & bit != 0) {
            (true, _) => SIG_IGN,
            (_, true) => HANDLER,
            _ => SIG_DFL,
        };
        proc.p_ignore = proc.p_ignore & !bit | if action == SIG_IGN { bit } else { 0 };
        proc.p_catch = proc.p_catch & !bit | if action == HANDLER { bit } else { 0 };
        self.fire(ProcProbe::Action { sig, action });
        self.discard_if_ignored(sig);
        self.release_signals();
        Ok(old)
    }

    /// `kill` is this, with `P_PID`.
    pub fn sigsend(&mut self, idtype: i32, id: i32, sig: i32) -> Sys<()> {
        if !(0..NSIG).contains(&sig) {
            return self.fail(EINVAL, Why::BadArgument("sig"));
        }
        let (mut victims, nobody) = self.victims(idtype, id)?;
        if victims.is_empty() {
            return self.fail(ESRCH, nobody);
        }
        victims.retain(|pid| self.curproc().p_cred.may_signal(self.k.procs[*pid].p_cred));
        if victims.is_empty() {
            return self.fail(EPERM, Why::MayNotSignal);
        }
        victims.iter().try_for_each(|pid| self.need_no_stop(*pid, sig))?;
        victims.into_iter().filter(|_| sig != 0).for_each(|pid| self.psignal(pid, sig, true));
        Ok(())
    }

    /// The processes that `id` names, and what to say if there are none.
    fn victims(&mut self, idtype: i32, id: i32) -> Sys<(Vec<Pid>, Why)> {
        let all = self.k.pids.iter().copied();
        match idtype {
            P_PID if id > 0 => {
                let found = self.k.pids.binary_search(&Pid(id as u32)).map(|_| Pid(id as u32));
                Ok((found.into_iter().collect(), Why::NoProcess(id)))
            }
            P_CTID => {
                let contract = self.k.ctfs.contracts.get(CtId(id as u32));
                let members = contract.map(|contract| contract.conp_members.to_vec());
                Ok((members.unwrap_or_default(), Why::NoMembers(id)))
            }
            _ if !self.k.runs_programs() => Err(self.refuse(
                "the model sends a signal to one process or one contract, and to no group",
            )),
            P_ALL => Ok((all.collect(), Why::NoProcess(id))),
            P_PID if id == -1 => Ok((all.collect(), Why::NoProcess(id))),
            P_PID | P_PGID => {
                let group = if id == 0 { self.curproc().p_pgrp } else { Pid(id.unsigned_abs()) };
                let members = all.filter(|pid| self.k.procs[*pid].p_pgrp == group);
                Ok((members.collect(), Why::NoGroup(group.0 as i32)))
            }
            _ => self.fail(EINVAL, Why::BadArgument("idtype")),
        }
    }

    /// In a scenario such a signal kills. A program would go wrong by that, so it is told.
    pub(super) fn need_no_stop(&mut self, pid: Pid, sig: i32) -> Sys<()> {
        let stops = [SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU].contains(&sig);
        if stops && self.k.runs_programs() && self.k.effect_of(pid, sig) == Delivery::Fatal {
            return Err(
                self.refuse("the model has no job control, so no signal can stop a process")
            );
        }
        Ok(())
    }

    /// Sends `sig` to any thread of `pid`. If it is `signed`, the victim can tell who sent it.
    pub fn psignal(&mut self, pid: Pid, sig: i32, signed: bool) {
        self.sigtoproc(pid, None, sig, signed);
    }

    pub(super) fn sigtoproc(&mut self, pid: Pid, thread: Option<ThreadId>, sig: i32, signed: bool) {
        if self.k.procs[pid].p_stat != ProcState::Running {
            return;
        }
        let origin = match self.curproc().p_ct_process {
            own if own == self.k.procs[pid].p_ct_process || self.tid == CLOCK => Origin::Inside,
            own => Origin::Outside(own.filter(|_| signed).map(|own| (self.pid, own))),
        };
        self.enter(func!(sigtoproc(pid, thread, sig)), |cpu| {
            let delivery = cpu.post(pid, thread, sig, origin);
            if signed {
                cpu.k.note_sender(pid, SigInfo { sig, pid: cpu.pid, status: None });
            }
            if let Some(taker) = thread.or(cpu.k.taker(pid, sig)) {
                cpu.rouse(taker, delivery);
            }
        });
    }

    /// Makes `tid` take notice of a signal that has been posted.
    fn rouse(&mut self, tid: ThreadId, delivery: Delivery) {
        let is_sender = self.k.threads[tid].t_procp == self.pid && self.tid != CLOCK;
        match (delivery, self.k.threads[tid].t_state) {
            (Delivery::Ignored | Delivery::Held, _)
            | (_, ThreadState::Asleep(Chan::Answers))
            | (Delivery::Caught, ThreadState::Asleep(Chan::Slot(..))) => {}
            (Delivery::Caught, _) => self.setrun(tid, Wake::Signal),
            // The sender itself is on its way out of the kernel, and will find the signal.
            (Delivery::Fatal, _) if is_sender => {}
            (Delivery::Fatal, ThreadState::Idle) => {
                self.k.begin(tid, Call { function: Func::psig, syscall: None, child_name: None });
            }
            (Delivery::Fatal, ThreadState::Woken(_)) => {
                self.k.threads[tid].t_state = ThreadState::Woken(Wake::Killed);
            }
            (Delivery::Fatal, _) => self.setrun(tid, Wake::Killed),
        }
    }

    /// Raises `sig` in the running thread, whose call goes on to fail or be killed.
    pub fn tsignal(&mut self, sig: i32) {
        self.enter(func!(tsignal(self.tid, sig)), |cpu| {
            cpu.post(cpu.pid, Some(cpu.tid), sig, Origin::Inside);
        });
    }

    pub(super) fn post(
        &mut self,
        pid: Pid,
        thread: Option<ThreadId>,
        sig: i32,
        origin: Origin,
    ) -> Delivery {
        let is_blocked = match thread {
            Some(tid) => self.k.threads[tid].t_hold & sigbit(sig) != 0,
            None => self.k.taker(pid, sig).is_none(),
        };
        let delivery = if is_blocked { Delivery::Held } else { self.k.effect_of(pid, sig) };
        match (delivery, thread) {
            (Delivery::Fatal, _) => self.k.procs[pid].doom(sig, origin),
            (Delivery::Ignored, _) => {}
            _ if !self.k.runs_programs() => {}
            (_, Some(tid)) => self.k.threads[tid].t_sig |= sigbit(sig),
            (_, None) => self.k.procs[pid].p_sig |= sigbit(sig),
        }
        self.fire(ProcProbe::Signal { pid, sig, delivery });
        if is_blocked {
            self.wakeup(Chan::Signal(pid));
        }
        delivery
    }

    /// A fault: the process ends on its way out of this call.
    pub fn die_of(&mut self, sig: i32) -> Reply {
        self.curproc_mut().doom(sig, Origin::Inside);
        self.fire(ProcProbe::Signal { pid: self.pid, sig, delivery: Delivery::Fatal });
        Reply::Int(0)
    }

    /// Carries out a fatal signal. The wait status is its number.
    pub(super) fn psig(&mut self) -> Sys<Reply> {
        self.enter(Func::psig, |cpu| {
            let sig = cpu.curproc().p_fatal;
            sig.into_iter().for_each(|sig| cpu.contract_process_sig(sig));
            cpu.proc_exit(sig.unwrap_or(0))
        })?;
        Err(Stop::Killed)
    }
}
