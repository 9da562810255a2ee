//! What a power cut leaves of the kernel: the clock, and one process as it was at the start.
//!
//! Ids go on from where they were, so that the name of something that is gone means nothing new.

use super::fd::UfInfo;
use super::proc::{CLOCK, MAIN, News, Pid, Proc, ProcState, Thread, ThreadId, ThreadState};
use super::{Cpu, Kernel, Outcome};

impl Cpu<'_> {
    /// `mount` is to bring the files back. A program's thread outlives its own call of `crash`,
    /// and otherwise it is `main` that does.
    pub(super) fn reboot(&mut self, mount: impl FnOnce(&mut Kernel)) {
        let survivor = if self.tid == CLOCK { MAIN } else { self.tid };
        let old = std::mem::take(self.k);
        *self.k = Kernel {
            files: old.files.emptied(),
            vnodes: old.vnodes.emptied(),
            znodes: old.znodes.emptied(),
            portfs: old.portfs.after_reboot(),
            ctfs: old.ctfs.after_reboot(),
            procs: old.procs,
            threads: old.threads,
            tables: old.tables,
            latest_file_time: old.latest_file_time,
            now: old.now,
            remotes: old.remotes,
            npipes: old.npipes,
            nsockets: old.nsockets,
            news: old.news,
            stored: old.stored,
            effort: old.effort,
            host: old.host,
            ..Kernel::default()
        };
        for &pid in old.pids.iter() {
            self.k.forget_process(pid, self.tid);
        }
        mount(self.k);
        self.k.restart(survivor, survivor == self.tid);
        self.k.ctfs.go_on_from(&old.ctfs);
        self.switch_to(survivor).quietly(Cpu::log_in);
    }
}

impl Kernel {
    /// No code runs for it, so nothing is closed or flushed.
    fn forget_process(&mut self, pid: Pid, running: ThreadId) {
        let proc = self.procs[pid].clone();
        self.tables[proc.p_finfo] = UfInfo::empty();
        for &tid in proc.p_tlist.iter().chain(proc.libc_threads.iter()) {
            let thread = &mut self.threads[tid];
            if tid == running || thread.t_state == ThreadState::Dead {
                continue;
            }
            if thread.call.is_some() && !thread.t_libc {
                self.news.push(News::Finished(tid, Outcome::Killed));
            }
            let blank = Thread::new(pid, thread.t_tid, thread.t_name.take());
            *thread = Thread { t_state: ThreadState::Dead, t_libc: thread.t_libc, ..blank };
            self.news.push(News::Died(tid));
        }
        let blank = Proc::new(proc.p_finfo, None);
        self.procs[pid] = Proc { p_stat: ProcState::Gone, p_tlist: proc.p_tlist, ..blank };
    }

    fn restart(&mut self, tid: ThreadId, is_in_call: bool) {
        let pid = self.threads[tid].t_procp;
        let (p_finfo, u_cdir) = (self.procs[pid].p_finfo, self.hold_rootdir().vp);
        self.tables[p_finfo] = self.table_on_terminal();
        let thread = &mut self.threads[tid];
        let (p_tlist, p_lwpid) = (vec![tid].into(), thread.t_tid);
        self.procs[pid] =
            Proc { p_tlist, p_lwpid, p_pgrp: pid, ..Proc::new(p_finfo, Some(u_cdir)) };
        thread.contracts = Default::default();
        if !is_in_call {
            *thread = Thread::new(pid, thread.t_tid, thread.t_name.take());
            self.news.push(News::Restarted(tid));
        }
        (self.pids, self.nthreads) = (vec![pid].into(), 1);
        self.contract_init(pid);
    }
}
