//! What the replay of a trace needs of the kernel: a way to put in place what the model did not
//! work out itself. None of this is a function of illumos.

use super::abi::{SIGCHLD, VNON};
use super::contract::FIRST_CONTRACT;
use super::fd::{Fd, FileId, Reservation, UfInfo};
use super::fs::dev::SPEC_VNODEOPS;
use super::fs::zfs::{Body, Znode};
use super::proc::{Chan, Pid, Proc, ProcProbe, ThreadId, ThreadState, Wake};
use super::vfs::{Name, VData, Vfs, VnodeId};
use super::{Cpu, Kernel, Sys, Unwatched, Unwind};
use std::rc::Rc;

impl Kernel {
    /// A process that was running before the trace began, with no descriptors.
    pub fn add_process(&mut self, pid: Pid) -> ThreadId {
        let u_cdir = self.hold_rootdir().vp;
        let proc =
            Proc { p_pgrp: pid, ..Proc::new(self.tables.alloc(UfInfo::empty()), Some(u_cdir)) };
        self.procs.set_next(pid);
        self.procs.alloc(proc);
        Rc::make_mut(&mut self.pids).push(pid);
        self.add_member(FIRST_CONTRACT, pid);
        self.add_thread(pid, None)
    }

    /// A trace need not show its waits, so no zombie is kept.
    pub fn reap_at_once(&mut self, pid: Pid) {
        self.procs[pid].p_ignore |= 1 << SIGCHLD;
    }

    /// A file that is in no directory of the model, held once.
    pub fn stray_file(&mut self, body: Body, path: Name) -> VnodeId {
        let id = self.znodes.alloc(Znode { z_links: 1, ..Znode::new(0o644, body) });
        let vp = self.zfs_zget(id).vp;
        self.vn_setpath(vp, |_| path);
        vp
    }

    /// A file of which the model knows only a name. It takes all data, and gives none.
    pub fn opaque_file(&mut self, vfs: Vfs, name: Name) -> VnodeId {
        let vp = self.vn_alloc(VNON, vfs, &SPEC_VNODEOPS, VData::Unknown);
        self.vn_setpath(vp, |_| name);
        vp
    }

    /// Sets the size of `vp`, if it is a regular file.
    pub fn set_size(&mut self, vp: VnodeId, size: u64) {
        if let Some(id) = self.find_znode(vp) {
            self.znodes[id].resize(size);
        }
    }

    pub fn vnode_at(&self, pid: Pid, fd: Fd) -> Option<VnodeId> {
        self.files[self.fip(pid).entry(fd).uf_file?].f_vnode
    }

    pub fn is_fifo(&self, vp: VnodeId) -> bool {
        matches!(self.vnodes[vp].v_data, VData::Fifo(_))
    }

    /// Forgets who has been woken: the trace says who runs next.
    pub fn forget_schedule(&mut self) {
        self.runq.clear();
        self.news.clear();
    }

    /// Ends the sleep of `tid` with no steps. `call` enters its call again, which then unwinds.
    pub fn interrupt(&mut self, tid: ThreadId, call: impl FnOnce(&mut Cpu) -> Sys<()>) {
        if let ThreadState::Asleep(chan) = self.threads[tid].t_state {
            self.sleepq.remove(tid, chan);
        }
        self.threads[tid].t_state = ThreadState::Woken(Wake::Signal);
        let mut unwatched = Unwatched;
        let mut cpu = Cpu::new(self, tid, &mut unwatched);
        cpu.resuming = true;
        call(&mut cpu).ok();
        self.threads[tid].end_call();
    }
}

impl Cpu<'_> {
    /// Sleeps on `fd` as a reader does, or as `accept` does, which first `reserves` a slot.
    pub fn sleep_on(&mut self, fd: Fd, chan: fn(VnodeId) -> Chan, reserves: bool) -> Sys<()> {
        self.with_file(fd, |cpu, fp| {
            let chan = chan(cpu.vnode_of(fp));
            if !reserves {
                return cpu.sleep(chan);
            }
            let reserve = |cpu: &mut Self| Ok(Reservation { fd: cpu.ufalloc(0)? });
            cpu.with_state(reserve, |cpu, reserved| {
                cpu.sleep(chan).or_undo(|| cpu.setf(reserved.fd, None))
            })
        })
    }

    /// Runs `body` with no steps.
    pub fn quietly<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let was = std::mem::replace(&mut self.quiet, true);
        let result = body(self);
        self.quiet = was;
        result
    }

    /// What `ufalloc` would give.
    pub fn predict(&mut self, minimum: Fd) -> Fd {
        self.quietly(|cpu| cpu.fd_find(minimum).unwrap_or(minimum.max(cpu.fip().fi_nfiles)))
    }

    /// Reserves the free slot `fd`, with no steps.
    pub fn reserve_slot(&mut self, fd: Fd) {
        self.quietly(|cpu| {
            if !cpu.fip().contains(fd) {
                cpu.flist_grow(fd);
            }
            cpu.fd_reserve(fd, 1);
        });
    }

    /// Opens the free slot `fd` on a new `file_t`, with no steps.
    pub fn put_file(&mut self, fd: Fd, vp: Option<VnodeId>, f_flag: i32) -> FileId {
        self.reserve_slot(fd);
        self.quietly(|cpu| {
            let fp = cpu.new_file(fd, vp, f_flag);
            cpu.fill(fd, fp);
            fp
        })
    }

    /// Leaves a table that other processes use too, as Linux allows, for a copy or an empty one.
    pub fn leave_table(&mut self, copy: bool) {
        self.curproc_mut().p_finfo = self.k.tables.alloc(UfInfo::empty());
        if copy {
            self.quietly(|cpu| {
                cpu.fcnt_add();
                cpu.flist_fork(cpu.tid);
            });
        }
        self.table = self.curproc().p_finfo;
    }

    /// Ends the running thread, which is not the last of its process.
    pub fn lwp_exit(&mut self) {
        let thread = self.tid;
        self.end_thread(thread);
        self.fire(ProcProbe::ThreadEnded { thread });
        if let Ok(place) = self.curproc().p_tlist.binary_search(&thread) {
            Rc::make_mut(&mut self.curproc_mut().p_tlist).remove(place);
        }
    }
}
