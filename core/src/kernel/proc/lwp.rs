//! What libc builds its threads on (`syscall/lwp_create.c`, `syscall/lwpsys.c`). The program knows
//! a thread by its `t_tid`.

use super::{Chan, ProcProbe, ThreadId, ThreadState, Wake};
use crate::kernel::Errno::{EINVAL, ESRCH, ETIME};
use crate::kernel::proc::NSIG;
use crate::kernel::{Cpu, Reply, Sys, Why};

impl Cpu<'_> {
    fn find_lwp(&mut self, lwp: i32) -> Sys<ThreadId> {
        let mut threads = self.curproc().p_tlist.iter().copied();
        let found = threads.find(|tid| lwp > 0 && self.k.threads[*tid].t_tid == lwp as u32);
        found.map_or_else(|| self.fail(ESRCH, Why::NoThread(lwp)), Ok)
    }

    /// The last thread returns, so that libc can flush its buffers and call `exit`.
    pub fn syslwp_exit(&mut self) -> Reply {
        let proc = self.curproc();
        if proc.p_tlist.len() - proc.libc_threads.len() == 1 {
            return Reply::Int(0);
        }
        self.lwp_ctmpl_clear();
        self.lwp_exit();
        Reply::Exited
    }

    pub fn lwp_kill(&mut self, lwp: i32, sig: i32) -> Sys<()> {
        if !(0..NSIG).contains(&sig) {
            return self.fail(EINVAL, Why::BadArgument("sig"));
        }
        let tid = self.find_lwp(lwp)?;
        self.need_no_stop(self.pid, sig)?;
        if sig != 0 {
            self.sigtoproc(self.pid, Some(tid), sig, true);
        }
        Ok(())
    }

    pub fn lwp_park(&mut self, timeout: Option<i64>) -> Sys<()> {
        let deadline = timeout.map(|timeout| self.k.now.saturating_add(timeout));
        let has_time = timeout.is_none_or(|timeout| timeout > 0);
        self.timed_sleep_while(Chan::Unpark, deadline, |cpu| {
            has_time && !cpu.curthread().t_unpark
        })?;
        if std::mem::take(&mut self.curthread().t_unpark) {
            return Ok(());
        }
        self.fail(ETIME, Why::NotUnparked)
    }

    pub fn lwp_unpark(&mut self, lwp: i32) -> Sys<()> {
        let tid = self.find_lwp(lwp)?;
        self.k.threads[tid].t_unpark = true;
        if self.k.threads[tid].t_state == ThreadState::Asleep(Chan::Unpark) {
            self.setrun(tid, Wake::Ready);
        } else {
            self.fire(ProcProbe::Unpark(tid));
        }
        Ok(())
    }
}
