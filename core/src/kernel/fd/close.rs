//! Closing a descriptor, or putting another file in its place.

use super::{Fd, FileId, FileProbe};
use crate::kernel::{Cpu, Stop, Sys};

impl Cpu<'_> {
    /// Closes `fd`. With `newfp` the slot is refilled, and need not have been open.
    pub fn closeandsetf(&mut self, fd: Fd, newfp: Option<FileId>) -> Sys<()> {
        self.enter("closeandsetf", |cpu| {
            if let Some(newfp) = newfp {
                if !cpu.fip().contains(fd) {
                    cpu.flist_grow(fd);
                }
                if !cpu.fip().entry(fd).uf_busy {
                    cpu.fd_reserve(fd, 1);
                    cpu.fill(fd, newfp);
                    return Ok(());
                }
            }
            let fp = cpu.file_of(fd)?;
            // The slot stays reserved until `setf`, so no other thread is given its number early.
            cpu.clear(fd, fp);
            cpu.closef(fp);
            cpu.setf(fd, newfp);
            Ok(())
        })
    }

    fn clear(&mut self, fd: Fd, fp: FileId) {
        let entry = self.fip_mut().entry_mut(fd);
        (entry.uf_file, entry.uf_flag) = (None, 0);
        self.fire(FileProbe::Clear { fd, fp });
    }

    /// Drops one count of `fp`. The last one frees it, and lets go of its vnode.
    pub fn closef(&mut self, fp: FileId) {
        self.enter("closef", |cpu| {
            let vp = cpu.vnode_of(fp);
            let last = cpu.count_file(fp, -1) == 0;
            cpu.fop_close(vp, last);
            if last {
                cpu.vn_rele(vp);
                cpu.k.files[fp].f_vnode = None;
                cpu.free_file(fp);
            }
        });
    }

    /// libc's loop over the open descriptors: one `close` for each dispatch.
    pub fn closefrom(&mut self, low: Fd) -> Sys<()> {
        let from = low.max(self.curthread().progress.next_fd);
        let Some((fd, _)) = self.fip().open_from(from).next() else { return Ok(()) };
        self.enter("close", |cpu| cpu.closeandsetf(fd, None))?;
        self.curthread().progress.next_fd = fd + 1;
        Err(Stop::Yield)
    }
}
