//! Advisory locks (`os/flock.c`). A process owns those of `fcntl`, a `file_t` those of `flock`.

use crate::kernel::Errno::{EBADF, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::proc::{Chan, Pid, ProcProbe};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};
use std::rc::Rc;

/// `struct flock`, and the command that it came with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LockRequest {
    pub l_type: i32,
    pub l_whence: i32,
    pub l_start: i64,
    pub l_len: i64,
    pub waits: bool,
    pub is_flock: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Process(Pid),
    File(FileId),
}

/// `lock_descriptor_t`
#[derive(Clone, Copy, PartialEq)]
pub struct Lock {
    vp: VnodeId,
    owner: Owner,
    pub l_type: i32,
    pub start: i64,
    /// Just past its last byte. The largest offset stands for no end.
    pub end: i64,
}

impl Lock {
    pub fn pid(&self) -> Option<Pid> {
        if let Owner::Process(pid) = self.owner { Some(pid) } else { None }
    }

    fn overlaps(&self, other: &Lock) -> bool {
        self.vp == other.vp && self.start < other.end && other.start < self.end
    }

    /// What is left of it on either side of `hole`.
    fn without(self, hole: &Lock) -> Vec<Lock> {
        if self.owner != hole.owner || !self.overlaps(hole) {
            return vec![self];
        }
        let sides = [Lock { end: hole.start, ..self }, Lock { start: hole.end, ..self }];
        sides.into_iter().filter(|side| side.start < side.end).collect()
    }
}

impl Kernel {
    /// The lock that `request` describes, if it is valid.
    pub fn lock_for(&self, pid: Pid, fp: FileId, request: LockRequest) -> Option<Lock> {
        let vp = self.files[fp].f_vnode?;
        name_in(LOCK_TYPES, request.l_type)?;
        let base = match request.l_whence {
            SEEK_SET => 0,
            SEEK_CUR => self.files[fp].f_offset,
            SEEK_END => self.stat(vp).st_size as i64,
            _ => return None,
        };
        let from = base.checked_add(request.l_start)?;
        let to = if request.l_len == 0 { i64::MAX } else { from.checked_add(request.l_len)? };
        let owner = if request.is_flock { Owner::File(fp) } else { Owner::Process(pid) };
        let (start, end) = (from.min(to), from.max(to));
        (start >= 0).then_some(Lock { vp, owner, l_type: request.l_type, start, end })
    }

    /// A lock of another owner that stands in the way of `wanted`.
    pub fn blocker(&self, wanted: &Lock) -> Option<&Lock> {
        self.locks.iter().filter(|_| wanted.l_type != F_UNLCK).find(|held| {
            let is_exclusive = held.l_type == F_WRLCK || wanted.l_type == F_WRLCK;
            is_exclusive && held.owner != wanted.owner && held.overlaps(wanted)
        })
    }
}

impl Cpu<'_> {
    pub fn frlock(&mut self, fd: Fd, request: LockRequest) -> Sys<()> {
        self.with_file(fd, |cpu, fp| {
            cpu.enter(func!(reclock(cpu.vnode_of(fp))), |cpu| cpu.reclock(fp, request))
        })
    }

    fn reclock(&mut self, fp: FileId, request: LockRequest) -> Sys<()> {
        let Some(wanted) = self.k.lock_for(self.pid, fp, request) else {
            // The offset may have moved while it slept, and the sleep has to be ended first.
            self.sleep_while(Chan::Lock(self.vnode_of(fp)), |_| false)?;
            return self.fail(EINVAL, Why::BadArgument("lock"));
        };
        let access = if wanted.l_type == F_WRLCK { FWRITE } else { FREAD };
        let needs_access = !request.is_flock && wanted.l_type != F_UNLCK;
        if needs_access && self.k.files[fp].f_flag & access == 0 {
            return self.fail(EBADF, Why::WrongMode { fp, access });
        }
        self.wait_while(Chan::Lock(wanted.vp), !request.waits, |k| k.blocker(&wanted).is_some())?;
        self.k.scanned(self.k.locks.len() * 8);
        let rest = self.k.locks.iter().flat_map(|held| held.without(&wanted));
        self.k.locks = Rc::new(rest.chain((wanted.l_type != F_UNLCK).then_some(wanted)).collect());
        self.fire(ProcProbe::Lock { vp: wanted.vp, l_type: wanted.l_type });
        self.wakeup(Chan::Lock(wanted.vp));
        Ok(())
    }

    /// Any close of a file drops the process's locks on it. The `last` of a `file_t` drops its own.
    pub fn cleanlocks(&mut self, vp: VnodeId, last: Option<FileId>) {
        let owners = [Some(Owner::Process(self.pid)), last.map(Owner::File)];
        let goes = |lock: &Lock| lock.vp == vp && owners.contains(&Some(lock.owner));
        if self.k.locks.iter().any(goes) {
            Rc::make_mut(&mut self.k.locks).retain(|lock| !goes(lock));
            self.fire_in(&[Func::reclock], ProcProbe::Lock { vp, l_type: F_UNLCK });
            self.wakeup(Chan::Lock(vp));
        }
    }
}
