//! Signals, as far as they end a process or a sleep. A handler does nothing, and restarts nothing.

use super::{Call, Chan, Delivery, Pid, ProcProbe, ProcState, ThreadState, Wake};
use crate::kernel::Errno::{EINVAL, EPERM, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::contract::CtId;
use crate::kernel::{Cpu, Func, Reply, Stop, Sys, Why, func};

pub const NSIG: i32 = 75;

const HARMLESS_BY_DEFAULT: [i32; 5] = [SIGCHLD, SIGCONT, SIGPWR, SIGURG, SIGWINCH];

/// Where a signal comes from, as the victim's contract sees it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Inside,
    /// With the sender and its contract, if a program sent it.
    Outside(Option<(Pid, CtId)>),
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
        Ok(old)
    }

    /// `kill` is this, with `P_PID`.
    pub fn sigsend(&mut self, idtype: i32, id: i32, sig: i32) -> Sys<()> {
        if !(0..NSIG).contains(&sig) {
            return self.fail(EINVAL, Why::BadArgument("sig"));
        }
        let (mut victims, nobody) = match idtype {
            P_PID if id > 0 => {
                let pid = Pid(id as u32);
                let exists = self.k.pids.binary_search(&pid).is_ok();
                (if exists { vec![pid] } else { vec![] }, Why::NoProcess(id))
            }
            P_CTID => {
                let contract = self.k.ctfs.contracts.get(CtId(id as u32));
                let members = contract.map(|contract| contract.conp_members.to_vec());
                (members.unwrap_or_default(), Why::NoMembers(id))
            }
            _ => {
                return Err(self.refuse(
                    "the model sends a signal to one process or one contract, and to no group",
                ));
            }
        };
        if victims.is_empty() {
            return self.fail(ESRCH, nobody);
        }
        victims.retain(|pid| self.curproc().p_cred.may_signal(self.k.procs[*pid].p_cred));
        if victims.is_empty() {
            return self.fail(EPERM, Why::MayNotSignal);
        }
        victims.into_iter().filter(|_| sig != 0).for_each(|pid| self.psignal(pid, sig, true));
        Ok(())
    }

    /// Sends `sig` to the first thread of `pid`. If it is `signed`, the victim can tell who sent it.
    pub fn psignal(&mut self, pid: Pid, sig: i32, signed: bool) {
        if self.k.procs[pid].p_stat != ProcState::Running {
            return;
        }
        let origin = match self.curproc().p_ct_process {
            own if own == self.k.procs[pid].p_ct_process => Origin::Inside,
            own => Origin::Outside(own.filter(|_| signed).map(|own| (self.pid, own))),
        };
        self.enter(func!(sigtoproc(pid, sig)), |cpu| {
            let first = cpu.k.procs[pid].p_tlist[0];
            match (cpu.post(pid, sig, origin), cpu.k.threads[first].t_state) {
                (Delivery::Ignored, _)
                | (_, ThreadState::Asleep(Chan::Answers))
                | (Delivery::Caught, ThreadState::Asleep(Chan::Slot(..))) => {}
                (Delivery::Caught, _) => cpu.setrun(first, Wake::Signal),
                // The sender itself is on its way out of the kernel, and will find the signal.
                (Delivery::Fatal, _) if pid == cpu.pid => {}
                (Delivery::Fatal, ThreadState::Idle) => cpu
                    .k
                    .begin(first, Call { function: Func::psig, syscall: None, child_name: None }),
                (Delivery::Fatal, ThreadState::Woken(_)) => {
                    cpu.k.threads[first].t_state = ThreadState::Woken(Wake::Killed)
                }
                (Delivery::Fatal, _) => cpu.setrun(first, Wake::Killed),
            }
        });
    }

    /// Raises `sig` in the running thread, whose call goes on to fail or be killed.
    pub fn tsignal(&mut self, sig: i32) {
        self.enter(func!(tsignal(self.tid, sig)), |cpu| {
            cpu.post(cpu.pid, sig, Origin::Inside);
        });
    }

    fn post(&mut self, pid: Pid, sig: i32, origin: Origin) -> Delivery {
        let (bit, proc) = (1u128 << sig, &mut self.k.procs[pid]);
        let delivery = if proc.p_catch & bit != 0 {
            Delivery::Caught
        } else if proc.p_ignore & bit != 0 || HARMLESS_BY_DEFAULT.contains(&sig) {
            Delivery::Ignored
        } else {
            Delivery::Fatal
        };
        let replaces = match proc.p_fatal {
            Some(pending) if pending == sig => proc.fatal_origin == Origin::Inside,
            pending => pending.is_none() || sig == SIGKILL,
        };
        if delivery == Delivery::Fatal && replaces {
            (proc.p_fatal, proc.fatal_origin) = (Some(sig), origin);
        }
        self.fire(ProcProbe::Signal { pid, sig, delivery });
        delivery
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
