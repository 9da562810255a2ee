//! New processes, threads and programs.

use super::{Pid, Proc, ProcProbe, Thread, ThreadId};
use crate::kernel::Errno::{EAGAIN, EINVAL};
use crate::kernel::abi::{ILP32, LP64};
use crate::kernel::fd::UfInfo;
use crate::kernel::port::Timers;
use crate::kernel::vfs::Name;
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};
use crate::limits;
use std::rc::Rc;

impl Kernel {
    pub fn add_thread(&mut self, pid: Pid, name: Option<Name>) -> ThreadId {
        let proc = &mut self.procs[pid];
        proc.p_lwpid += 1;
        let tid = self.threads.alloc(Thread::new(pid, proc.p_lwpid, name));
        Rc::make_mut(&mut proc.p_tlist).push(tid);
        self.nthreads += 1;
        tid
    }
}

impl Cpu<'_> {
    /// The name for a new thread, if there is room for one.
    pub fn admit_thread(&mut self) -> Sys<Option<Name>> {
        if self.k.nthreads.max(self.k.pids.len()) >= limits::THREADS {
            return Err(self.refuse(&format!(
                "a run may have at most {} threads, or processes and zombies",
                limits::THREADS
            )));
        }
        Ok(self.curthread().call.as_ref().and_then(|call| call.child_name.clone()))
    }

    fn need_room_for_thread(&mut self) -> Sys<()> {
        match self.k.host.as_ref().map(|host| host.most_threads) {
            Some(most) if self.k.nthreads >= most => {
                self.fail(EAGAIN, Why::TooMany(most, "threads"))
            }
            _ => Ok(()),
        }
    }

    fn need_room_for_process(&mut self) -> Sys<()> {
        match self.k.host.as_ref().map(|host| host.most_processes) {
            Some(most) if self.k.pids.len() >= most => {
                self.fail(EAGAIN, Why::TooMany(most, "processes"))
            }
            _ => self.need_room_for_thread(),
        }
    }

    pub fn lwp_create(&mut self) -> Sys<ThreadId> {
        let name = self.admit_thread()?;
        self.need_room_for_thread()?;
        let thread = self.k.add_thread(self.pid, name);
        self.k.threads[thread].t_hold = self.curthread().t_hold;
        self.k.lwp_ctmpl_copy(self.tid, thread);
        self.fire(ProcProbe::ThreadMade { thread });
        Ok(thread)
    }

    /// Only Linux `shares` a table between processes.
    pub fn cfork(&mut self, shares: bool) -> Sys<Pid> {
        let name = self.admit_thread()?;
        self.need_room_for_process()?;
        self.enter(Func::cfork, |cpu| {
            cpu.may_fork()?;
            let child = cpu.enter(Func::getproc, |cpu| {
                let child = Proc {
                    p_parent: Some(cpu.pid),
                    p_children: Rc::default(),
                    p_tlist: Rc::default(),
                    libc_threads: Rc::default(),
                    p_lwpid: 0,
                    p_sig: 0,
                    p_sigqueue: vec![],
                    p_alarm_interval: 0,
                    u_structs: Default::default(),
                    p_itimer: Timers::default(),
                    p_ct_process: None,
                    p_ct_held: Rc::default(),
                    p_ct_equeue: [None; 2],
                    p_finfo: if shares {
                        cpu.curproc().p_finfo
                    } else {
                        cpu.k.tables.alloc(UfInfo::empty())
                    },
                    ..cpu.curproc().clone()
                };
                if let Some(vp) = child.u_cdir {
                    cpu.k.vn_hold(vp);
                }
                let child = cpu.k.procs.alloc(child);
                let thread = cpu.k.add_thread(child, name);
                cpu.k.threads[thread].t_hold = cpu.curthread().t_hold;
                cpu.k.lwp_ctmpl_copy(cpu.tid, thread);
                Rc::make_mut(&mut cpu.k.pids).push(child);
                Rc::make_mut(&mut cpu.curproc_mut().p_children).push(child);
                cpu.fire(ProcProbe::Fork { child });
                if !shares {
                    cpu.fcnt_add();
                    cpu.flist_fork(thread);
                }
                child
            });
            cpu.contract_process_fork(child)?;
            Ok(child)
        })
    }

    /// The path is not looked up: `execve` has done that, and a scenario has no programs.
    pub fn exec(&mut self, path: &Name) -> Sys<()> {
        self.enter(func!(exec_common(&**path)), |cpu| {
            cpu.once(|cpu| {
                cpu.exitlwps();
                cpu.lwp_ctmpl_clear();
                let (tid, proc) = (cpu.tid, cpu.curproc_mut());
                proc.p_tlist = Rc::new(vec![tid]);
                proc.libc_threads = Rc::default();
                (proc.p_catch, proc.p_nowait, proc.u_structs) = (0, false, Default::default());
                (proc.u_comm, proc.stdio_bad_fd) = (Some(path.clone()), None);
                cpu.fire(ProcProbe::Exec);
                cpu.timer_exit();
                cpu.mq_exit();
                Ok(())
            })?;
            cpu.close_exec()
        })
    }

    pub fn set_datamodel(&mut self, model: i32) -> Sys<()> {
        if model != ILP32 && model != LP64 {
            return self.fail(EINVAL, Why::BadArgument("model"));
        }
        self.curproc_mut().p_ilp32 = model == ILP32;
        self.fire(ProcProbe::DataModel);
        Ok(())
    }
}
