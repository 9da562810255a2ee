//! Handing out a descriptor: the search, growth and the limit.

use super::{Fd, FileId, FileProbe, NOFILE_HARD, TreeProbe};
use crate::kernel::Errno::{EINVAL, EMFILE};
use crate::kernel::abi::RLIMIT_NOFILE;
use crate::kernel::proc::Chan;
use crate::kernel::{Cpu, Func, Reply, Sys, Why, func};

/// The state of a call that has reserved a slot, and may sleep before it fills it.
#[derive(Clone, PartialEq)]
pub struct Reservation {
    pub fd: Fd,
}

impl Cpu<'_> {
    /// Reserves the lowest free slot from `start` up. `setf` must follow.
    pub fn ufalloc(&mut self, start: Fd) -> Sys<Fd> {
        self.enter(func!(ufalloc(start)), |cpu| cpu.ufalloc_file(start, None))
    }

    /// Takes the lowest free slot from `start` up, and puts `fp` in it.
    pub(super) fn ufalloc_file(&mut self, mut start: Fd, fp: Option<FileId>) -> Sys<Fd> {
        self.enter(func!(ufalloc_file(start, fp)), |cpu| {
            let fd = loop {
                match cpu.fd_find(start) {
                    Some(fd) if fd == cpu.fip().fi_badfd => {
                        cpu.fire(TreeProbe::SkipBad { fd });
                        start = fd + 1;
                    }
                    Some(fd) => break fd,
                    None => cpu.flist_grow(start.max(cpu.fip().fi_nfiles)),
                }
            };
            let limit = cpu.curproc().p_fno_ctl;
            if fd >= limit {
                return cpu.fail(EMFILE, Why::FoundOverLimit { fd, limit });
            }
            cpu.fd_reserve(fd, 1);
            if let Some(fp) = fp {
                cpu.fill(fd, fp);
            }
            Ok(fd)
        })
    }

    /// Makes room for `maxfd`. No count changes: the old tree is a left subtree of the new one.
    pub fn flist_grow(&mut self, maxfd: Fd) {
        let to = (maxfd as u32 + 2).next_power_of_two() as i32 - 1;
        let fip = self.fip_mut();
        let from = std::mem::replace(&mut fip.fi_nfiles, to);
        debug_assert!(to > from);
        fip.fi_rlist.insert(0, from);
        self.fire_in(&[Func::flist_grow], TreeProbe::Grow { from, to, maxfd });
    }

    /// Ends a reservation: fills the slot, or frees it.
    pub fn setf(&mut self, fd: Fd, fp: Option<FileId>) {
        self.enter(func!(setf(fd, fp)), |cpu| {
            match fp {
                Some(fp) => cpu.fill(fd, fp),
                None => cpu.fd_reserve(fd, -1),
            }
            cpu.wakeup(Chan::Slot(cpu.curproc().p_finfo, fd));
        });
    }

    pub fn fill(&mut self, fd: Fd, fp: FileId) {
        let entry = self.fip_mut().entry_mut(fd);
        debug_assert!(entry.uf_busy && entry.uf_file.is_none());
        entry.uf_file = Some(fp);
        self.fire(FileProbe::Fill { fd, fp });
    }

    pub fn getrlimit(&mut self, resource: i32) -> Sys<Reply> {
        if resource != RLIMIT_NOFILE {
            return self.fail(EINVAL, Why::BadArgument("resource"));
        }
        Ok(Reply::Limits { soft: self.curproc().p_fno_ctl, hard: NOFILE_HARD })
    }

    pub fn setrlimit(&mut self, resource: i32, wanted: i64) -> Sys<()> {
        if resource != RLIMIT_NOFILE {
            return self.fail(EINVAL, Why::BadArgument("resource"));
        }
        // A limit is unsigned, so a negative one is very large.
        if wanted as u64 > NOFILE_HARD as u64 {
            return self.fail(EINVAL, Why::OverHardLimit { wanted });
        }
        let to = wanted as i32;
        let from = std::mem::replace(&mut self.curproc_mut().p_fno_ctl, to);
        self.fire(TreeProbe::Limit { from, to });
        Ok(())
    }
}
