//! `file_t`: one opening of a file, shared by every descriptor copied from it.

use super::{Fd, FileProbe};
use crate::kernel::Errno::EBADF;
use crate::kernel::abi::{O_EXEC, O_SEARCH};
use crate::kernel::store::id_type;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Sys, Unwind, Why, func};

id_type!(FileId from 0);

/// The flags of `open` that have a place in a `file_t`.
const KEPT_FLAGS: i32 = 0xffff | O_SEARCH | O_EXEC;

/// `file_t`
#[derive(Clone, PartialEq)]
pub struct File {
    pub f_count: i32,
    pub f_flag: i32,
    pub f_offset: i64,
    /// Held. Missing only while `open` is still looking for it, and while the `file_t` is freed.
    pub f_vnode: Option<VnodeId>,
}

/// The state of a call between `getf` and `releasef`.
#[derive(Clone, PartialEq)]
pub struct Hold {
    pub fd: Fd,
    fp: FileId,
}

impl Cpu<'_> {
    /// Reserves a descriptor and makes a `file_t`. The caller joins the two with `setf`.
    pub fn falloc(&mut self, f_vnode: Option<VnodeId>, flag: i32) -> Sys<(Fd, FileId)> {
        self.enter(func!(falloc(f_vnode, flag)), |cpu| {
            let fd = cpu.ufalloc(0)?;
            Ok((fd, cpu.new_file(fd, f_vnode, flag)))
        })
    }

    /// The second half of `falloc`, for a slot that is reserved already.
    pub fn new_file(&mut self, fd: Fd, f_vnode: Option<VnodeId>, flag: i32) -> FileId {
        let fp = self.k.files.alloc(File {
            f_count: 1,
            f_flag: flag & KEPT_FLAGS,
            f_offset: 0,
            f_vnode,
        });
        self.fire(FileProbe::Falloc { fd, fp });
        fp
    }

    /// Undoes `falloc`, for a call that failed after it.
    pub fn unfalloc(&mut self, fd: Fd, fp: FileId) {
        self.setf(fd, None);
        self.k.files[fp].f_count = 0;
        self.enter(func!(unfalloc(fp)), |cpu| cpu.free_file(fp));
    }

    pub(super) fn free_file(&mut self, fp: FileId) {
        self.fire(FileProbe::Free { fp });
        self.k.files.free(fp);
    }

    /// Changes `f_count`, and returns the new count.
    pub fn count_file(&mut self, fp: FileId, by: i32) -> i32 {
        self.k.files[fp].f_count += by;
        self.fire(FileProbe::Count { fp, by });
        self.k.files[fp].f_count
    }

    /// The `file_t` of an open descriptor, with no hold.
    pub fn file_of(&mut self, fd: Fd) -> Sys<FileId> {
        match self.fip().entry(fd).uf_file {
            Some(fp) => Ok(fp),
            None => self.fail(EBADF, Why::NotOpen { fd }),
        }
    }

    /// Runs `body` between `getf` and `releasef`, so that the descriptor stays open under it, also
    /// while it sleeps or pauses.
    pub fn with_file<T>(
        &mut self,
        fd: Fd,
        body: impl FnOnce(&mut Self, FileId) -> Sys<T>,
    ) -> Sys<T> {
        let hold = |cpu: &mut Self| Ok(Hold { fd, fp: cpu.getf(fd)? });
        self.with_state(hold, |cpu, hold| {
            let result = body(cpu, hold.fp);
            if !result.is_suspended() {
                cpu.releasef(fd);
            }
            result
        })
    }

    fn getf(&mut self, fd: Fd) -> Sys<FileId> {
        self.enter(func!(getf(fd)), |cpu| {
            let fp = cpu.file_of(fd).inspect_err(|_| cpu.signal_if_bad(fd))?;
            cpu.fip_mut().entry_mut(fd).uf_refcnt += 1;
            cpu.fire(FileProbe::Hold { fd });
            cpu.fire(FileProbe::Getf { fd, fp });
            Ok(fp)
        })
    }

    fn releasef(&mut self, fd: Fd) {
        self.fip_mut().entry_mut(fd).uf_refcnt -= 1;
        self.fire_in(&[Func::releasef], FileProbe::Releasef { fd });
    }

    pub fn vnode_of(&self, fp: FileId) -> VnodeId {
        self.k.files[fp].f_vnode.expect("an open file has a vnode")
    }
}
