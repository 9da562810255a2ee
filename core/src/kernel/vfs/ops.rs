//! The seam between the kernel and its file systems (`sys/vnode.h`): a table of functions.
//!
//! The kernel never asks what kind of file it has. It calls a `fop_` function, and that calls what
//! the vnode's `v_op` holds. The `fop_` functions are also where watches hear of a file's changes.

use super::{DirEntry, Lookup, Name, VfsProbe, VnodeId};
use crate::kernel::Errno::{ENOSYS, EROFS, ESPIPE};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::func::Returned;
use crate::kernel::io::{IoProbe, Stat};
use crate::kernel::port::WRITTEN;
use crate::kernel::store::Bytes;
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};

/// One entry of the table: a function of illumos, and the model's code for it.
pub struct Op<F>(pub Func, pub F);

type Open = fn(&mut Cpu, &mut VnodeId, Opening) -> Sys<()>;
type Read = fn(&mut Cpu, VnodeId, &Uio) -> Sys<Bytes>;
type Write = fn(&mut Cpu, VnodeId, &mut Uio, &Bytes) -> Sys<u64>;
type Resize = fn(&mut Cpu, VnodeId, u64) -> Sys<()>;
type Find = fn(&mut Cpu, VnodeId, &Name, bool) -> Sys<Option<VnodeId>>;
type Create = fn(&mut Cpu, &Lookup, i32, NewFile) -> Sys<VnodeId>;
type Change = fn(&mut Cpu, &Lookup, VnodeId) -> Sys<()>;
type Rename = fn(&mut Cpu, &Lookup, VnodeId, &Lookup) -> Sys<()>;

/// `vnodeops_t`
pub struct VnodeOps {
    /// It may put another vnode in the place of the one that was found.
    pub vop_open: Op<Open>,
    pub vop_close: Op<fn(&mut Cpu, VnodeId, Closing)>,
    pub vop_read: Option<Op<Read>>,
    pub vop_write: Option<Op<Write>>,
    pub vop_seek: fn(&mut Cpu) -> Sys<()>,
    /// Sets the size.
    pub vop_space: Option<Resize>,
    pub vop_fsync: Op<fn(&mut Cpu, VnodeId) -> Sys<()>>,
    /// Whether the file can still be used, and if asked, changed.
    pub vop_access: fn(&mut Cpu, VnodeId, bool) -> Sys<()>,
    pub vop_getattr: fn(&Kernel, VnodeId) -> Stat,
    /// The poll bits that are true now.
    pub vop_poll: Op<fn(&Kernel, VnodeId) -> i32>,
    /// Holds what a name means in a directory. It is told whether a link there would be followed.
    pub vop_lookup: Op<Find>,
    pub vop_readlink: fn(&Kernel, VnodeId) -> Name,
    /// Every entry, by rising place.
    pub vop_readdir: Option<fn(&Kernel, VnodeId) -> Vec<DirEntry>>,
    /// The part of `vop_setattr` that `chmod` uses.
    pub vop_setmode: Option<fn(&mut Cpu, VnodeId, i32)>,
    pub vop_create: Op<Create>,
    pub vop_mkdir: Op<Create>,
    pub vop_symlink: Op<Create>,
    pub vop_link: Op<Change>,
    pub vop_remove: Op<Change>,
    pub vop_rmdir: Op<Change>,
    pub vop_rename: Op<Rename>,
    /// The last hold has gone.
    pub vop_inactive: Op<fn(&mut Cpu, VnodeId)>,
    /// Whether it can be watched (`vop_vnevent`).
    pub reports_events: bool,
}

/// Each table is a `static`, so its address says which it is.
impl PartialEq for VnodeOps {
    fn eq(&self, other: &VnodeOps) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Copy)]
pub struct Opening {
    pub filemode: i32,
    /// The slot that is reserved for it.
    pub fd: Fd,
}

#[derive(Clone, Copy)]
pub struct Closing {
    pub f_flag: i32,
    /// No other descriptor has this `file_t`.
    pub last: bool,
}

/// `uio_t`: where a read or a write goes, and how.
pub struct Uio {
    pub offset: i64,
    pub count: u64,
    /// The largest offset that this opening of the file can have.
    pub limit: i64,
    pub f_flag: i32,
    /// The file system is to move `offset` to the end first.
    pub appends: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum NewFile {
    Regular,
    Directory,
    Symlink(Name),
    Socket,
    Fifo,
}

/// What a file system gets for the operations that it leaves out.
pub const fn defaults(vop_getattr: fn(&Kernel, VnodeId) -> Stat) -> VnodeOps {
    VnodeOps {
        vop_open: Op(Func::fs_open, |_, _, _| Ok(())),
        vop_close: Op(Func::fs_close, |_, _, _| {}),
        vop_read: None,
        vop_write: None,
        vop_seek: |_| Ok(()),
        vop_space: None,
        vop_fsync: Op(Func::fs_fsync, |_, _| Ok(())),
        vop_access: |_, _, _| Ok(()),
        vop_getattr,
        vop_poll: Op(Func::fs_poll, |_, _| POLLIN | POLLRDNORM | POLLOUT),
        vop_lookup: Op(Func::fs_nosys, |_, _, _, _| Ok(None)),
        vop_readlink: |_, _| Name::default(),
        vop_readdir: None,
        vop_setmode: None,
        vop_create: Op(Func::fs_nosys, |cpu, place, _, _| fixed_names(cpu, place)),
        vop_mkdir: Op(Func::fs_nosys, |cpu, place, _, _| fixed_names(cpu, place)),
        vop_symlink: Op(Func::fs_nosys, |cpu, place, _, _| fixed_names(cpu, place)),
        vop_link: Op(Func::fs_nosys, |cpu, place, _| fixed_names(cpu, place)),
        vop_remove: Op(Func::fs_nosys, |cpu, place, _| fixed_names(cpu, place)),
        vop_rmdir: Op(Func::fs_nosys, |cpu, place, _| fixed_names(cpu, place)),
        vop_rename: Op(Func::fs_nosys, |cpu, place, _, _| fixed_names(cpu, place)),
        vop_inactive: Op(Func::fs_nosys, |_, _| {}),
        reports_events: false,
    }
}

fn fixed_names<T>(cpu: &mut Cpu, place: &Lookup) -> Sys<T> {
    cpu.fail(EROFS, Why::FixedFileSystem(cpu.path_of(place.dir)))
}

/// The `vop_seek` of a file that has no position.
pub fn cannot_seek(cpu: &mut Cpu) -> Sys<()> {
    cpu.fail(ESPIPE, Why::NoOffset)
}

impl Kernel {
    pub fn ops(&self, vp: VnodeId) -> &'static VnodeOps {
        self.vnodes[vp].v_op
    }

    pub fn stat(&self, vp: VnodeId) -> Stat {
        (self.ops(vp).vop_getattr)(self, vp)
    }

    /// Which of `events` are true of `vp` now. An error or a hang-up is reported unasked.
    pub fn fop_poll(&self, vp: VnodeId, events: i32) -> i32 {
        (self.ops(vp).vop_poll.1)(self, vp) & (events | POLLERR | POLLHUP)
    }
}

impl Cpu<'_> {
    /// Enters the function of `op`, and hands `call` its code.
    fn vop<F: Copy, T: Returned>(
        &mut self,
        op: &Op<F>,
        vp: VnodeId,
        call: impl FnOnce(&mut Self, F) -> T,
    ) -> T {
        let args = &[vp.into()];
        self.enter(func::Entry { function: op.0, args }, |cpu| call(cpu, op.1))
    }

    pub(super) fn fop_open(&mut self, vp: &mut VnodeId, opening: Opening) -> Sys<()> {
        self.enter(func!(fop_open(*vp, opening.filemode)), |cpu| {
            cpu.vop(&cpu.k.ops(*vp).vop_open, *vp, |cpu, open| open(cpu, vp, opening))?;
            cpu.fire(VfsProbe::Open { vp: *vp });
            Ok(())
        })
    }

    /// The file system hears of every close, not only the last.
    pub fn fop_close(&mut self, vp: VnodeId, closing: Closing) {
        self.enter(func!(fop_close(vp, closing.f_flag)), |cpu| {
            cpu.fire(VfsProbe::Close { vp, last: closing.last });
            cpu.vop(&cpu.k.ops(vp).vop_close, vp, |cpu, close| close(cpu, vp, closing));
        });
    }

    /// In illumos a transfer of no bytes to or from a regular file never gets this far. Here it keeps
    /// its steps, which links may name, and leaves no trace in a time or a watch.
    pub fn fop_read(&mut self, vp: VnodeId, uio: &Uio) -> Sys<Bytes> {
        self.enter(func!(fop_read(vp, uio)), |cpu| {
            let op = &cpu.k.ops(vp).vop_read;
            let data = cpu.transfer_by(op, vp, false, |cpu, read| read(cpu, vp, uio))?;
            if uio.count > 0 {
                cpu.port_fop(Func::port_fop_read, vp, FILE_ACCESS);
            }
            Ok(data)
        })
    }

    pub fn fop_write(&mut self, vp: VnodeId, uio: &mut Uio, data: &Bytes) -> Sys<u64> {
        self.enter(func!(fop_write(vp, &*uio)), |cpu| {
            let op = &cpu.k.ops(vp).vop_write;
            let written = cpu.transfer_by(op, vp, true, |cpu, write| write(cpu, vp, uio, data))?;
            if uio.count > 0 {
                cpu.port_fop(Func::port_fop_write, vp, WRITTEN);
            }
            Ok(written)
        })
    }

    /// `vop`, with the two steps that lead a reader into the file system.
    fn transfer_by<F: Copy, T: Returned>(
        &mut self,
        op: &Option<Op<F>>,
        vp: VnodeId,
        write: bool,
        call: impl FnOnce(&mut Self, F) -> Sys<T>,
    ) -> Sys<T> {
        let Some(op) = op else { return self.fail(ENOSYS, Why::NoReadOrWrite) };
        self.fire(IoProbe::Operation { vp, write, function: op.0 });
        self.vop(op, vp, |cpu, code| {
            cpu.fire(IoProbe::Data { vp });
            call(cpu, code)
        })
    }

    pub fn fop_fsync(&mut self, vp: VnodeId) -> Sys<()> {
        self.enter(func!(fop_fsync(vp)), |cpu| {
            cpu.vop(&cpu.k.ops(vp).vop_fsync, vp, |cpu, fsync| fsync(cpu, vp))
        })
    }

    pub fn fop_access(&mut self, vp: VnodeId, changes: bool) -> Sys<()> {
        (self.k.ops(vp).vop_access)(self, vp, changes)
    }

    pub fn fop_getattr(&mut self, vp: VnodeId) -> Stat {
        self.fire_in(&[Func::fop_getattr], IoProbe::Stat { vp });
        self.k.stat(vp)
    }

    pub(super) fn fop_lookup(
        &mut self,
        dir: VnodeId,
        name: &Name,
        follow: bool,
    ) -> Sys<Option<VnodeId>> {
        self.enter(func!(fop_lookup(dir, &**name)), |cpu| {
            cpu.vop(&cpu.k.ops(dir).vop_lookup, dir, |cpu, find| find(cpu, dir, name, follow))
        })
    }

    /// Makes a file at `place`, and returns its vnode, held.
    pub(super) fn fop_create(&mut self, place: &Lookup, mode: i32, new: NewFile) -> Sys<VnodeId> {
        let ops = self.k.ops(place.dir);
        let (function, op, hook, bits) = match new {
            NewFile::Directory => (Func::fop_mkdir, &ops.vop_mkdir, Func::port_fop_mkdir, WRITTEN),
            NewFile::Symlink(_) => {
                (Func::fop_symlink, &ops.vop_symlink, Func::port_fop_symlink, WRITTEN)
            }
            _ => (Func::fop_create, &ops.vop_create, Func::port_fop_create, WRITTEN | FILE_TRUNC),
        };
        let args = &[place.dir.into(), (&*place.name).into()];
        self.enter(func::Entry { function, args }, |cpu| {
            let vp = cpu.vop(op, place.dir, |cpu, create| create(cpu, place, mode, new))?;
            cpu.port_fop(hook, place.dir, bits);
            Ok(vp)
        })
    }

    pub(super) fn fop_link(&mut self, place: &Lookup, vp: VnodeId) -> Sys<()> {
        self.enter(func!(fop_link(place.dir, vp, &*place.name)), |cpu| {
            cpu.vop(&cpu.k.ops(place.dir).vop_link, place.dir, |cpu, link| link(cpu, place, vp))?;
            cpu.port_fop(Func::port_fop_vnevent, vp, FILE_ATTRIB);
            cpu.port_fop(Func::port_fop_link, place.dir, WRITTEN);
            Ok(())
        })
    }

    pub(super) fn fop_remove(&mut self, place: &Lookup, vp: VnodeId) -> Sys<()> {
        let ops = self.k.ops(place.dir);
        let (function, op, hook) = match self.k.vnodes[vp].v_type {
            VDIR => (Func::fop_rmdir, &ops.vop_rmdir, Func::port_fop_rmdir),
            _ => (Func::fop_remove, &ops.vop_remove, Func::port_fop_remove),
        };
        let args = &[place.dir.into(), (&*place.name).into()];
        self.enter(func::Entry { function, args }, |cpu| {
            cpu.vop(op, place.dir, |cpu, remove| remove(cpu, place, vp))?;
            cpu.port_fop_vnevent(place, FILE_DELETE);
            cpu.port_fop(hook, place.dir, WRITTEN);
            Ok(())
        })
    }

    pub(super) fn fop_rename(&mut self, from: &Lookup, vp: VnodeId, to: &Lookup) -> Sys<()> {
        self.enter(func!(fop_rename(from.dir, &*from.name, to.dir, &*to.name)), |cpu| {
            let op = &cpu.k.ops(from.dir).vop_rename;
            cpu.vop(op, from.dir, |cpu, rename| rename(cpu, from, vp, to))
        })
    }

    pub(super) fn fop_inactive(&mut self, vp: VnodeId) {
        self.enter(func!(fop_inactive(vp)), |cpu| {
            cpu.vop(&cpu.k.ops(vp).vop_inactive, vp, |cpu, inactive| inactive(cpu, vp));
        });
    }
}
