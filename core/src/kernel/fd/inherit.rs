//! What `fork`, `exec` and `exit` do to a table.

use super::{Fd, FileProbe, UfInfo};
use crate::kernel::abi::{FD_CLOEXEC, FD_CLOFORK};
use crate::kernel::proc::{ProcProbe, ThreadId};
use crate::kernel::{Cpu, Func, Sys, func};

impl Cpu<'_> {
    /// Counts the slots that a child is about to have.
    pub fn fcnt_add(&mut self) {
        let fip = self.fip().clone();
        self.enter(Func::fcnt_add, |cpu| {
            let is_inherited = |fd| fip.entry(fd).uf_flag & FD_CLOFORK == 0;
            for (fd, fp) in fip.open_from(0).filter(|(fd, _)| is_inherited(*fd)) {
                cpu.k.files[fp].f_count += 1;
                cpu.fire(FileProbe::Inherit { fd, fp });
            }
        });
    }

    /// Gives the process of `child` a copy of the table, no larger than it has to be.
    pub fn flist_fork(&mut self, child: ThreadId) {
        let parent = self.fip().clone();
        let mut copy = parent.clone();
        (copy.fi_nfiles, copy.fi_rlist) = (parent.flist_minsize(), vec![]);
        // The thread that reserved a slot is not in the child, and would never fill it.
        let mut left_out = vec![];
        for (fd, entry) in parent.used_from(0) {
            let is_marked = entry.uf_flag & FD_CLOFORK != 0;
            if is_marked || entry.is_reserved() {
                left_out.push((fd, is_marked));
                let entry = copy.entry_mut(fd);
                (entry.uf_file, entry.uf_flag) = (None, 0);
            }
            if entry.uf_refcnt > 0 || entry.uf_portfd.is_some() {
                let entry = copy.entry_mut(fd);
                (entry.uf_refcnt, entry.uf_portfd) = (0, None);
            }
        }
        let pid = self.k.threads[child].t_procp;
        self.k.tables[self.k.procs[pid].p_finfo] = copy;
        self.enter(func!(flist_fork(pid)), |cpu| {
            cpu.fire(ProcProbe::TableCopied { child: pid });
            for (fd, is_marked) in left_out {
                if is_marked {
                    cpu.fire(FileProbe::Withhold { fd });
                }
                cpu.on_behalf_of(child).fd_reserve(fd, -1);
            }
        });
    }

    pub fn close_exec(&mut self) -> Sys<()> {
        self.enter(func!(close_exec(self.table)), |cpu| {
            cpu.sweep(0, Fd::MAX, &|cpu, fd, fp| {
                cpu.k.effort += 1;
                let old = cpu.fip().entry(fd).uf_flag;
                if old & FD_CLOEXEC != 0 {
                    cpu.clear(fd, fp);
                    cpu.port_close_pfd(fd);
                    cpu.fd_reserve(fd, -1);
                    cpu.closef(fp);
                } else if old & FD_CLOFORK != 0 {
                    // The new program did not ask for the mark, and could not know of it.
                    cpu.fip_mut().entry_mut(fd).uf_flag = 0;
                    cpu.fire(FileProbe::SlotFlag { fd, old: Some(old) });
                }
                Ok(())
            })?;
            (cpu.fip_mut().fi_badfd, cpu.fip_mut().fi_action) = (-1, -1);
            Ok(())
        })
    }

    /// The counts are left as they are, since the whole table goes.
    pub fn closeall(&mut self) -> Sys<()> {
        self.enter(func!(closeall(self.table)), |cpu| {
            cpu.sweep(0, Fd::MAX, &|cpu, fd, fp| {
                cpu.clear(fd, fp);
                cpu.port_close_pfd(fd);
                cpu.closef(fp);
                Ok(())
            })?;
            *cpu.fip_mut() = UfInfo::empty();
            Ok(())
        })
    }
}
