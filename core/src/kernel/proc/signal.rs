//! Signals, as far as they end a process or a sleep. A handler does nothing, and restarts nothing.

use super::{Call, Chan, Delivery, Pid, ProcProbe, ProcState, ThreadState, Wake};
use crate::kernel::Errno::{EINVAL, ESRCH};
use crate::kernel::abi::*;
use crate::kernel::{Cpu, Reply, Stop, Sys, Why};

pub const NSIG: i32 = 75;

const HARMLESS_BY_DEFAULT: [i32; 5] = [SIGCHLD, SIGCONT, SIGPWR, SIGURG, SIGWINCH];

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
        let old = match () {
            () if proc.p_ignore & bit != 0 => SIG_IGN,
            () if proc.p_catch & bit != 0 => HANDLER,
            () => SIG_DFL,
        };
        proc.p_ignore = proc.p_ignore & !bit | if action == SIG_IGN { bit } else { 0 };
        proc.p_catch = proc.p_catch & !bit | if action == HANDLER { bit } else { 0 };
        self.fire(ProcProbe::Action { sig, action });
        Ok(old)
    }

    pub fn kill(&mut self, pid: i32, sig: i32) -> Sys<()> {
        if !(0..NSIG).contains(&sig) {
            return self.fail(EINVAL, Why::BadArgument("sig"));
        }
        if pid <= 0 {
            return Err(
                self.refuse("the model's `kill` takes the pid of one process, and no group")
            );
        }
        match self.k.procs.get(Pid(pid as u32)).map(|proc| proc.p_stat) {
            None | Some(ProcState::Gone) => return self.fail(ESRCH, Why::NoProcess(pid)),
            Some(ProcState::Running) if sig != 0 => self.psignal(Pid(pid as u32), sig),
            Some(_) => {}
        }
        Ok(())
    }

    /// Sends `sig` to the first thread of `pid`.
    pub(super) fn psignal(&mut self, pid: Pid, sig: i32) {
        self.enter("sigtoproc", |cpu| {
            let first = cpu.k.procs[pid].p_tlist[0];
            match (cpu.post(pid, sig), cpu.k.threads[first].t_state) {
                (Delivery::Ignored, _)
                | (Delivery::Caught, ThreadState::Asleep(Chan::Slot(..))) => {}
                (Delivery::Caught, _) => cpu.setrun(first, Wake::Signal),
                // The sender itself is on its way out of the kernel, and will find the signal.
                (Delivery::Fatal, _) if pid == cpu.pid => {}
                (Delivery::Fatal, ThreadState::Idle) => {
                    cpu.k.begin(first, Call { name: "psig", syscall: None, child_name: None })
                }
                (Delivery::Fatal, ThreadState::Woken(_)) => {
                    cpu.k.threads[first].t_state = ThreadState::Woken(Wake::Killed)
                }
                (Delivery::Fatal, _) => cpu.setrun(first, Wake::Killed),
            }
        });
    }

    /// Raises `sig` in the running thread, whose call goes on to fail or be killed.
    pub fn tsignal(&mut self, sig: i32) {
        self.enter("tsignal", |cpu| cpu.post(cpu.pid, sig));
    }

    fn post(&mut self, pid: Pid, sig: i32) -> Delivery {
        let (bit, proc) = (1u128 << sig, &mut self.k.procs[pid]);
        let delivery = match () {
            () if proc.p_catch & bit != 0 => Delivery::Caught,
            () if proc.p_ignore & bit != 0 || HARMLESS_BY_DEFAULT.contains(&sig) => {
                Delivery::Ignored
            }
            () => Delivery::Fatal,
        };
        if delivery == Delivery::Fatal && (proc.p_fatal.is_none() || sig == SIGKILL) {
            proc.p_fatal = Some(sig);
        }
        self.fire(ProcProbe::Signal { pid, sig, delivery });
        delivery
    }

    /// Carries out a fatal signal. The wait status is its number.
    pub(super) fn psig(&mut self) -> Sys<Reply> {
        self.enter("psig", |cpu| cpu.proc_exit(cpu.curproc().p_fatal.unwrap_or(0)))?;
        Err(Stop::Killed)
    }
}
