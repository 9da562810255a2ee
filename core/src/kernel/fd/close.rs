//! Closing a descriptor, or putting another file in its place.

use super::{Fd, FileId, FileProbe, slot_flags};
use crate::kernel::Errno::{EBADF, EINVAL};
use crate::kernel::abi::{CLOSE_RANGE_CLOEXEC, CLOSE_RANGE_CLOFORK};
use crate::kernel::proc::{Chan, Claim, Wake};
use crate::kernel::vfs::Closing;
use crate::kernel::{Cpu, Sys, Why, func};

/// The state of a loop over the table.
#[derive(Clone, PartialEq)]
pub struct Sweep {
    next_fd: Fd,
}

impl Cpu<'_> {
    pub fn close(&mut self, fd: Fd) -> Sys<()> {
        self.enter(func!(close(fd)), |cpu| cpu.closeandsetf(fd, None))
    }

    /// Closes `fd`. With `newfp` the slot is refilled, and need not have been open.
    pub(super) fn closeandsetf(&mut self, fd: Fd, newfp: Option<FileId>) -> Sys<()> {
        self.enter(func!(closeandsetf(fd, newfp)), |cpu| {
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
            cpu.pollcacheclean(fd, cpu.vnode_of(fp));
            cpu.port_close_pfd(fd);
            cpu.closef(fp);
            cpu.setf(fd, newfp);
            Ok(())
        })
    }

    /// Makes sure that the slot exists and is not reserved. True if it is free.
    fn await_slot(&mut self, fd: Fd) -> Sys<bool> {
        if !self.fip().contains(fd) {
            self.flist_grow(fd);
        }
        self.sleep_while(Chan::Slot(self.table, fd), |cpu| cpu.fip().entry(fd).is_reserved())?;
        if fd == self.fip().fi_badfd {
            return self.fail(EBADF, Why::NotOpen { fd }).inspect_err(|_| self.signal_if_bad(fd));
        }
        Ok(!self.fip().entry(fd).uf_busy)
    }

    /// Throws out the threads that hold this very slot. Those on a copy of it sleep on.
    fn evict_holders(&mut self, fd: Fd) {
        for tid in self.k.claimants(Claim::Slot(self.table, fd)) {
            self.evict(tid, Wake::Stale);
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
        self.enter(func!(closef(fp)), |cpu| {
            let vp = cpu.vnode_of(fp);
            let last = cpu.count_file(fp, -1) == 0;
            cpu.cleanlocks(vp, last.then_some(fp));
            cpu.fop_close(vp, Closing { f_flag: cpu.k.files[fp].f_flag, last });
            if last {
                cpu.vn_rele(vp);
                cpu.k.files[fp].f_vnode = None;
                cpu.free_file(fp);
            }
        });
    }

    /// Runs `visit` on each open descriptor from `low` to `high`.
    pub(super) fn sweep(
        &mut self,
        low: Fd,
        high: Fd,
        visit: &dyn Fn(&mut Cpu, Fd, FileId) -> Sys<()>,
    ) -> Sys<()> {
        let begin = |_: &mut Self| Ok(Sweep { next_fd: low });
        self.with_state(begin, |cpu, sweep| {
            loop {
                cpu.pause()?;
                let next = cpu.fip().open_from(sweep.next_fd).next();
                let Some((fd, fp)) = next.filter(|(fd, _)| *fd <= high) else { return Ok(()) };
                visit(cpu, fd, fp)?;
                sweep.next_fd = fd + 1;
            }
        })
    }

    /// With flags it only marks the descriptors, and closes none.
    pub fn close_range(&mut self, low: u32, high: u32, flags: i32) -> Sys<()> {
        if low > high {
            return self.fail(EINVAL, Why::BackwardRange);
        }
        if flags & !(CLOSE_RANGE_CLOEXEC | CLOSE_RANGE_CLOFORK) != 0 {
            return self.fail(EINVAL, Why::BadArgument("flags"));
        }
        let marks = slot_flags(flags, CLOSE_RANGE_CLOEXEC, CLOSE_RANGE_CLOFORK);
        let [low, high] = [low, high].map(|bound| Fd::try_from(bound).unwrap_or(Fd::MAX));
        self.enter(func!(fdcloserange(low, high, marks)), |cpu| {
            cpu.sweep(low, high, &|cpu, fd, _| match marks {
                0 => cpu.closeandsetf(fd, None),
                _ => cpu.f_setfd_or(fd, marks).map(drop),
            })
        })
    }

    /// libc's loop over the open descriptors.
    pub fn closefrom(&mut self, low: Fd) -> Sys<()> {
        self.sweep(low, Fd::MAX, &|cpu, fd, _| cpu.close(fd))
    }
}
