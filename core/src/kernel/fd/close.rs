//! Closing a descriptor, or putting another file in its place.

use super::{Fd, FileId, FileProbe};
use crate::kernel::Errno::EBADF;
use crate::kernel::proc::{Chan, Wake};
use crate::kernel::{Cpu, Stop, Sys, Why};

impl Cpu<'_> {
    pub fn close(&mut self, fd: Fd) -> Sys<()> {
        self.enter("close", |cpu| cpu.closeandsetf(fd, None))
    }

    /// Closes `fd`. With `newfp` the slot is refilled, and need not have been open.
    pub(super) fn closeandsetf(&mut self, fd: Fd, newfp: Option<FileId>) -> Sys<()> {
        self.enter("closeandsetf", |cpu| {
            if let Some(newfp) = newfp
                && cpu.await_slot(fd)?
            {
                cpu.fd_reserve(fd, 1);
                cpu.fill(fd, newfp);
                return Ok(());
            }
            let fp = cpu.file_of(fd)?;
            // The slot stays reserved until `setf`, so no other thread is given its number early.
            cpu.clear(fd, fp);
            cpu.evict_holders(fd);
            cpu.pollcacheclean(fd);
            cpu.port_close_pfd(fd);
            cpu.closef(fp);
            cpu.setf(fd, newfp);
            Ok(())
        })
    }

    /// Makes sure that the slot exists and is not reserved. True if it is free.
    fn await_slot(&mut self, fd: Fd) -> Sys<bool> {
        self.wake_up()?;
        if !self.fip().contains(fd) {
            self.flist_grow(fd);
        }
        match self.fip().entry(fd) {
            _ if fd == self.fip().fi_badfd => {
                self.fail(EBADF, Why::NotOpen { fd }).inspect_err(|_| self.signal_if_bad(fd))
            }
            entry if entry.uf_busy && entry.uf_file.is_none() => {
                self.sleep(Chan::Slot(self.curproc().p_finfo, fd))
            }
            entry => Ok(!entry.uf_busy),
        }
    }

    /// Throws out the threads that hold this very slot. Those on a copy of it sleep on.
    fn evict_holders(&mut self, fd: Fd) {
        for &tid in self.curproc().p_tlist.clone().iter() {
            if self.k.threads[tid].progress.held.is_some_and(|(held, _)| held == fd) {
                self.evict(tid, Wake::Stale);
            }
        }
        debug_assert_eq!(self.fip().entry(fd).uf_refcnt, 0);
    }

    pub(super) fn clear(&mut self, fd: Fd, fp: FileId) {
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
        let from = low.max(self.progress().next_fd);
        let Some((fd, _)) = self.fip().open_from(from).next() else { return Ok(()) };
        self.close(fd)?;
        self.progress().next_fd = fd + 1;
        Err(Stop::Yield)
    }
}
