//! Recorded processes and threads.

use super::Trace;
use super::knowledge::{Knowledge, Sight, Slot};
use super::numbers::SlotState;
use super::player::Player;
use super::sleep::rouse;
use crate::import::{Op, Task, Thing};
use crate::kernel::abi::{FD_CLOEXEC, FOFFMAX, FREAD, FWRITE};
use crate::kernel::proc::{MAIN, Pid, Proc, ProcProbe, ThreadId};
use crate::kernel::vfs::{Name, Vfs};
use crate::kernel::{Cpu, Kernel, Sys, Unwatched};

/// The thread of `task`, which is made if the trace has not shown it being made.
pub fn thread_of(trace: &Trace, known: &mut Knowledge, k: &mut Kernel, task: usize) -> ThreadId {
    if let Some(thread) = known.threads.get(task as u64) {
        return *thread;
    }
    let leader = trace.tasks[task].leader;
    let thread = if leader == task {
        root(trace, known, k, trace.tasks[task].pid)
    } else {
        let leader = thread_of(trace, known, k, leader);
        k.add_thread(k.threads[leader].t_procp, None)
    };
    enrol(trace, known, k, task, thread);
    thread
}

fn enrol(trace: &Trace, known: &mut Knowledge, k: &mut Kernel, task: usize, thread: ThreadId) {
    *known.threads.entry(task as u64) = Some(thread);
    *known.tasks.entry(thread.0.into()) = Some(task);
    let Task { tid, leader, .. } = trace.tasks[task];
    if leader != task && trace.dialect.threads_have_pids {
        k.threads[thread].t_name = Some(tid.to_string().into());
    } else if leader != task {
        k.threads[thread].t_tid = tid.max(1);
    }
    known.highest_pid = known.highest_pid.max(k.threads[thread].t_procp.0);
    k.procs.set_next(Pid(known.highest_pid + 1));
}

/// The pid itself, unless a living process has it.
fn free_pid(known: &Knowledge, k: &Kernel, pid: u32) -> Pid {
    let is_taken = k.procs.get(Pid(pid)).is_some_and(|proc| proc.is_alive());
    Pid(if is_taken { known.highest_pid + 1 } else { pid })
}

/// A process that was there before. Its 0, 1 and 2 are taken to be open until the trace says not.
fn root(trace: &Trace, known: &mut Knowledge, k: &mut Kernel, pid: u32) -> ThreadId {
    let thread = if known.threads.next(0).is_none() {
        *k = Kernel::boot_as(Pid(pid));
        MAIN
    } else {
        k.add_process(free_pid(known, k, pid))
    };
    let mut unwatched = Unwatched;
    let mut cpu = Cpu::new(k, thread, &mut unwatched);
    for fd in 0..3 {
        cpu.close(fd).ok();
    }
    if !trace.dialect.is_snapshot {
        cpu.k.recorded = true;
        cpu.k.reap_at_once(cpu.pid);
        cpu.curproc_mut().p_fno_ctl = Proc::UNKNOWN_LIMIT;
        for (fd, name) in (0..).zip(["stdin", "stdout", "stderr"]) {
            let vp = cpu.k.opaque_file(Vfs::Inferred, name.into());
            cpu.put_file(fd, Some(vp), FREAD | FWRITE | FOFFMAX);
            *known.sight(cpu.curproc().p_finfo).slot(fd) = Slot::default();
        }
    }
    thread
}

impl Player<'_> {
    pub fn spawn(&mut self, child: Option<usize>, thread: bool, shares: bool) -> Sys<()> {
        match child {
            None if shares => {
                self.sight().blur = usize::MAX;
                self.remark(
                    "untraced",
                    "The new thread shares this table, but **its calls are not in the trace**. \
                     From here on any slot may change unseen. `strace -f` would follow it.",
                );
            }
            None => self.remark(
                "untraced",
                "**The child's calls are not in the trace**, so it is left out of the picture. \
                 `-f` would follow it.",
            ),
            Some(task) if thread => {
                self.cpu.admit_thread()?;
                let thread = self.cpu.k.add_thread(self.cpu.pid, None);
                enrol(self.trace, self.known, self.cpu.k, task, thread);
                self.cpu.fire(ProcProbe::ThreadMade { thread });
            }
            Some(task) => self.fork(task, shares)?,
        }
        self.make(&Thing::Opaque("pidfd".into()), FREAD | FWRITE, SlotState::Unused)
    }

    fn fork(&mut self, task: usize, shares: bool) -> Sys<()> {
        let pid = free_pid(self.known, self.cpu.k, self.trace.tasks[task].pid);
        self.cpu.k.procs.set_next(pid);
        let child = self.cpu.cfork(shares)?;
        let thread = self.cpu.k.procs[child].p_tlist[0];
        let table = self.cpu.k.procs[child].p_finfo;
        enrol(self.trace, self.known, self.cpu.k, task, thread);
        if shares {
            self.sight().sharers += 1;
            self.remark(
                "shared",
                "With `CLONE_FILES` the child gets no copy: **both processes use one table**. \
                 illumos has no such call.",
            );
            return Ok(());
        }
        let mut sight = Sight::for_child(self.sight());
        // The copy was taken at some moment of the call, before or after what other threads did.
        if sight.blur > self.index || !self.overlapping().is_empty() {
            sight.blur = self.index + 1;
        }
        for (fd, _) in self.cpu.fip().open_from(0) {
            sight.slot(fd).spent = None;
        }
        *self.known.sight(table) = sight;
        Ok(())
    }

    pub fn unshare(&mut self) {
        if self.sight().sharers > 0 {
            self.rouse_process();
            self.sight().sharers -= 1;
            let sight = Sight::for_child(self.sight());
            self.cpu.leave_table(true);
            *self.sight() = sight;
            self.remark(
                "unshared",
                "The process stops sharing its table, and **gets a copy of its own**.",
            );
        } else if self.cpu.curproc().p_tlist.len() > 1 && !matches!(self.event.op, Op::Exec(_)) {
            // The model's threads always share, so it can be sure of no slot again.
            self.sight().blur = usize::MAX;
        }
    }

    fn rouse_process(&mut self) {
        for thread in self.cpu.curproc().p_tlist.clone().iter() {
            if let Some(task) = self.known.tasks.get(thread.0.into()).copied() {
                rouse(self.trace, self.known, self.cpu.k, task);
            }
        }
    }

    pub fn exec(&mut self, path: &Name) -> Sys<()> {
        let name = path.rsplit('/').next().filter(|name| !name.is_empty()).map(Name::from);
        if self.trace.dialect.is_snapshot {
            self.cpu.curthread().t_name = name;
            return Ok(());
        }
        self.unshare();
        self.rouse_process();
        self.review_program();
        let fip = self.cpu.fip().clone();
        let now = self.index as u32;
        self.cpu.without_pause(|cpu| cpu.exec(path))?;
        self.cpu.curthread().t_name = name;
        self.cpu.curthread().t_tid = 1;
        self.cpu.curproc_mut().p_lwpid = 1;
        self.cpu.k.effort += fip.flist_nalloc() as u64;
        for (fd, _) in fip.open_from(0) {
            if fip.entry(fd).uf_flag & FD_CLOEXEC != 0 {
                self.note_closed(fd);
                continue;
            }
            let slot = self.sight().slot(fd);
            if slot.vague {
                slot.seen = None;
            }
            let crosses_unasked = fd > 2 && !slot.asked && slot.opened.is_some();
            if crosses_unasked {
                slot.crossed.get_or_insert(now);
            }
        }
        // The threads that the trace did not follow are gone.
        self.sight().blur = self.sight().blur.min(self.index + 1);
        Ok(())
    }

    pub fn exit(&mut self, process: bool, status: i32) -> Sys<()> {
        if !process {
            self.cpu.lwp_exit();
            return Ok(());
        }
        self.rouse_process();
        if self.sight().sharers > 0 {
            self.sight().sharers -= 1;
            self.cpu.leave_table(false);
        }
        self.review_program();
        self.known.forget(self.cpu.curproc().p_finfo);
        self.cpu.without_pause(|cpu| cpu.proc_exit(status))
    }
}
