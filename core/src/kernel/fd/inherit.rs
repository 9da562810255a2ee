//! What `fork`, `exec` and `exit` do to a table.

use super::{Fd, FileId, FileProbe, UfInfo};
use crate::kernel::proc::{ProcProbe, ThreadId};
use crate::kernel::{Cpu, Stop, Sys};

impl Cpu<'_> {
    /// Counts the slots that a child is about to have.
    pub fn fcnt_add(&mut self) {
        let fip = self.fip().clone();
        self.enter("fcnt_add", |cpu| {
            for (fd, fp) in fip.open_from(0) {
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
        for (fd, entry) in parent.used_from(0) {
            if entry.uf_refcnt > 0 || entry.uf_portfd.is_some() {
                let entry = copy.entry_mut(fd);
                (entry.uf_refcnt, entry.uf_portfd) = (0, None);
            }
        }
        let pid = self.k.threads[child].t_procp;
        self.k.tables[self.k.procs[pid].p_finfo] = copy;
        self.enter("flist_fork", |cpu| {
            cpu.fire(ProcProbe::TableCopied { child: pid });
            // The thread that reserved a slot is not in the child, and would never fill it.
            for (fd, _) in parent.used_from(0).filter(|(_, entry)| entry.uf_file.is_none()) {
                cpu.on_behalf_of(child).fd_reserve(fd, -1);
            }
        });
    }

    /// One slot for each dispatch.
    pub fn close_exec(&mut self) -> Sys<()> {
        self.enter("close_exec", |cpu| {
            let from = cpu.progress().next_fd;
            cpu.k.scanned(cpu.fip().fi_nfiles as usize * usize::from(from == 0));
            let marked =
                cpu.fip().open_from(from).find(|(fd, _)| cpu.fip().entry(*fd).uf_flag != 0);
            let Some((fd, fp)) = marked else {
                (cpu.fip_mut().fi_badfd, cpu.fip_mut().fi_action) = (-1, -1);
                return Ok(());
            };
            cpu.clear(fd, fp);
            cpu.port_close_pfd(fd);
            cpu.fd_reserve(fd, -1);
            cpu.close_and_go_on(fd, fp)
        })
    }

    /// One slot for each dispatch. The counts are left as they are, since the whole table goes.
    pub fn closeall(&mut self) -> Sys<()> {
        self.enter("closeall", |cpu| {
            let from = cpu.progress().next_fd;
            let Some((fd, fp)) = cpu.fip().open_from(from).next() else {
                *cpu.fip_mut() = UfInfo::empty();
                return Ok(());
            };
            cpu.clear(fd, fp);
            cpu.port_close_pfd(fd);
            cpu.close_and_go_on(fd, fp)
        })
    }

    fn close_and_go_on(&mut self, fd: Fd, fp: FileId) -> Sys<()> {
        self.closef(fp);
        self.progress().next_fd = fd + 1;
        Err(Stop::Yield)
    }
}
