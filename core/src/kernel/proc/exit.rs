//! The end of a process, and its parent's wait for it.

use super::{Callout, Chan, News, Pid, ProcProbe, ProcState, SigInfo, ThreadId, ThreadState, Wake};
use crate::kernel::Errno::{ECHILD, EINVAL};
use crate::kernel::abi::{SIGCHLD, WNOHANG, WUNTRACED};
use crate::kernel::{Cpu, Func, Reply, Sys, Why, func};
use std::rc::Rc;

impl Cpu<'_> {
    /// Everything but the status goes now, not when the parent waits.
    pub fn proc_exit(&mut self, status: i32) -> Sys<()> {
        self.enter(func!(proc_exit(status)), |cpu| {
            if cpu.curproc().p_stat == ProcState::Running {
                let proc = cpu.curproc_mut();
                (proc.p_stat, proc.p_fatal) = (ProcState::Exiting(status), None);
                cpu.fire(ProcProbe::Exiting { status });
                cpu.exitlwps();
                cpu.lwp_ctmpl_clear();
                cpu.timer_exit();
                cpu.k.callouts.cancel(Callout::Alarm(cpu.pid));
                cpu.mq_exit();
            }
            cpu.closeall()?;
            cpu.curproc_mut().u_cdir.take().into_iter().for_each(|vp| cpu.vn_rele(vp));
            cpu.become_zombie()
        })
    }

    /// Ends the other threads. One that is in a call unwinds first, so it lets go of what it holds.
    pub(super) fn exitlwps(&mut self) {
        self.enter(Func::exitlwps, |cpu| {
            let me = cpu.tid;
            for &thread in cpu.curproc().p_tlist.clone().iter().filter(|thread| **thread != me) {
                cpu.evict(thread, Wake::Killed);
                cpu.end_thread(thread);
                cpu.fire(ProcProbe::ThreadEnded { thread });
            }
        });
    }

    pub fn end_thread(&mut self, tid: ThreadId) {
        self.k.threads[tid].t_state = ThreadState::Dead;
        self.k.runq.retain(|waiting| *waiting != tid);
        self.k.nthreads -= 1;
        self.k.news.push(News::Died(tid));
    }

    fn become_zombie(&mut self) -> Sys<()> {
        let ProcState::Exiting(status) = self.curproc().p_stat else { return Ok(()) };
        self.contract_exit(status)?;
        self.end_thread(self.tid);
        self.curproc_mut().p_stat = ProcState::Zombie(status);
        // Its children pass to init, which waits for each at once.
        for &child in std::mem::take(&mut self.curproc_mut().p_children).iter() {
            self.k.procs[child].p_parent = None;
            if !self.k.procs[child].is_alive() {
                self.freeproc(child);
            }
        }
        self.fire(ProcProbe::Exited { status });
        self.tell_parent(status);
        Ok(())
    }

    fn tell_parent(&mut self, status: i32) {
        let pid = self.pid;
        let Some(parent) = self.curproc().p_parent else { return self.freeproc(pid) };
        if self.k.procs[parent].p_ignore & 1 << SIGCHLD != 0 || self.k.procs[parent].p_nowait {
            self.freeproc(pid);
        } else {
            let children = Rc::make_mut(&mut self.k.procs[parent].p_children);
            children.retain(|child| *child != pid);
            children.push(pid);
        }
        self.wakeup(Chan::Child(parent));
        if self.k.procs[parent].p_catch & 1 << SIGCHLD != 0
            || self.k.taker(parent, SIGCHLD).is_none()
        {
            self.psignal(parent, SIGCHLD, false);
            self.k.note_sender(parent, SigInfo { sig: SIGCHLD, pid, status: Some(status) });
        }
    }

    fn freeproc(&mut self, pid: Pid) {
        self.k.scanned(self.k.pids.len());
        self.k.procs[pid].p_stat = ProcState::Gone;
        Rc::make_mut(&mut self.k.pids).retain(|other| *other != pid);
        if let Some(parent) = self.k.procs[pid].p_parent {
            Rc::make_mut(&mut self.k.procs[parent].p_children).retain(|child| *child != pid);
        }
    }

    /// A `pid` of -1 means any child, 0 one in the caller's group, and less one in that group.
    pub fn waitid(&mut self, pid: i32, options: i32) -> Sys<Reply> {
        self.enter(func!(waitid(pid, options)), |cpu| {
            if options & !(WNOHANG | WUNTRACED) != 0 {
                return cpu.fail(EINVAL, Why::BadArgument("options"));
            }
            let mut found = Children::None;
            cpu.sleep_while(Chan::Child(cpu.pid), |cpu| {
                found = cpu.find_children(pid);
                found == Children::Living && options & WNOHANG == 0
            })?;
            match found {
                Children::None => cpu.fail(ECHILD, Why::NoChild),
                Children::Living => Ok(Reply::Int(0)),
                Children::Zombie { child, status } => {
                    cpu.freeproc(child);
                    cpu.fire(ProcProbe::Reaped { child, status });
                    Ok(Reply::Number { result: child.0.into(), written: status })
                }
            }
        })
    }

    fn find_children(&mut self, pid: i32) -> Children {
        let children = self.curproc().p_children.clone();
        self.k.scanned(children.len());
        let group = if pid == 0 { self.curproc().p_pgrp.0 } else { pid.unsigned_abs() };
        let is_wanted = |child: Pid| match pid {
            -1 => true,
            1.. => child.0 as i32 == pid,
            _ => self.k.procs[child].p_pgrp.0 == group,
        };
        let mut found = Children::None;
        for &child in children.iter().rev().filter(|child| is_wanted(**child)) {
            if let ProcState::Zombie(status) = self.k.procs[child].p_stat {
                return Children::Zombie { child, status };
            }
            found = Children::Living;
        }
        found
    }
}

/// What `waitid` finds among those that it is asked for.
#[derive(Clone, Copy, PartialEq)]
enum Children {
    None,
    Living,
    /// The latest to exit.
    Zombie {
        child: Pid,
        status: i32,
    },
}
