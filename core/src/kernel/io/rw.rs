//! `read`, `write`, `lseek`, `fsync` and `ftruncate`: the part that is the same for every kind of file.

use super::IoProbe;
use crate::kernel::Errno::{EBADF, EFBIG, EINVAL, EOVERFLOW, ESPIPE};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::proc::Chan;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Uio, VnodeId};
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};

impl Cpu<'_> {
    /// The largest offset that `fp` can have. Without `O_LARGEFILE` it has 32 bits.
    fn offset_max(&self, fp: FileId) -> i64 {
        if self.k.files[fp].f_flag & FOFFMAX != 0 { i64::MAX } else { i32::MAX.into() }
    }

    /// Checks that `fp` is open for `access`, and goes on to its vnode.
    pub fn vnode_for(&mut self, fp: FileId, access: i32) -> Sys<VnodeId> {
        if self.k.files[fp].f_flag & access == 0 {
            return self.fail(EBADF, Why::WrongMode { fp, access });
        }
        let vp = self.vnode_of(fp);
        self.fire(IoProbe::Vnode { fp, vp });
        Ok(vp)
    }

    /// `at` is the offset of `pread` or `pwrite`.
    pub fn uio(&mut self, fp: FileId, count: u64, at: Option<i64>) -> Sys<Uio> {
        match (at, self.k.vnodes[self.vnode_of(fp)].v_type) {
            (Some(_), VFIFO) => return self.fail(ESPIPE, Why::NoOffset),
            (Some(..0), VREG) if count > 0 => return self.fail(EINVAL, Why::Negative("offset")),
            _ => {}
        }
        let file = &self.k.files[fp];
        Ok(Uio {
            offset: at.map_or(file.f_offset, |at| if count == 0 { at.max(0) } else { at }),
            count,
            limit: self.offset_max(fp),
            f_flag: file.f_flag,
            appends: file.f_flag & FAPPEND != 0 && at.is_none(),
        })
    }

    pub fn read(&mut self, fd: Fd, count: i64, at: Option<i64>) -> Sys<Bytes> {
        self.with_count(fd, count, |cpu, fp, count| {
            let vp = cpu.vnode_for(fp, FREAD)?;
            let uio = cpu.uio(fp, count, at)?;
            let data = cpu.fop_read(vp, &uio)?;
            if at.is_none() {
                cpu.move_past(fp, vp, uio.offset, data.len());
            }
            Ok(data)
        })
    }

    pub fn write(&mut self, fd: Fd, data: &Bytes, count: i64, at: Option<i64>) -> Sys<u64> {
        self.with_count(fd, count, |cpu, fp, count| {
            let vp = cpu.vnode_for(fp, FWRITE)?;
            let mut uio = cpu.uio(fp, count, at)?;
            let written = cpu.fop_write(vp, &mut uio, &data.slice(0, count))?;
            if at.is_none() {
                cpu.move_past(fp, vp, uio.offset, written);
            }
            Ok(written)
        })
    }

    /// `wait_while`, by the flags of a file. False where System V's `O_NDELAY` forbids the wait:
    /// the caller then reports that nothing moved.
    pub fn wait_by_flags(
        &mut self,
        chan: Chan,
        vp: VnodeId,
        f_flag: i32,
        lacks: impl Fn(&Kernel) -> bool,
    ) -> Sys<bool> {
        if f_flag & (FNONBLOCK | FNDELAY) == FNDELAY && !self.resuming && lacks(self.k) {
            self.fire(IoProbe::NoWait { vp, moved: 0 });
            return Ok(false);
        }
        self.wait_while(chan, f_flag & FNONBLOCK != 0, lacks)?;
        Ok(true)
    }

    /// `with_file`, for a call that has a count.
    pub fn with_count<T>(
        &mut self,
        fd: Fd,
        count: i64,
        body: impl FnOnce(&mut Self, FileId, u64) -> Sys<T>,
    ) -> Sys<T> {
        match u64::try_from(count) {
            Ok(count) => self.with_file(fd, |cpu, fp| body(cpu, fp, count)),
            Err(_) => self.fail(EINVAL, Why::Negative("count")),
        }
    }

    /// A pipe has no position, so there the offset is only the size of the latest transfer.
    fn move_past(&mut self, fp: FileId, vp: VnodeId, offset: i64, moved: u64) {
        let from = if self.k.vnodes[vp].v_type == VFIFO { 0 } else { offset };
        self.set_offset(fp, from.saturating_add_unsigned(moved));
    }

    pub fn set_offset(&mut self, fp: FileId, offset: i64) {
        let old = std::mem::replace(&mut self.k.files[fp].f_offset, offset);
        if old != offset {
            self.fire(IoProbe::Offset { fp, old });
        }
    }

    pub fn lseek(&mut self, fd: Fd, offset: i64, whence: i32) -> Sys<i64> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            let base = match whence {
                SEEK_SET => 0,
                SEEK_CUR => cpu.k.files[fp].f_offset,
                SEEK_END => cpu.k.stat(vp).st_size as i64,
                _ => return cpu.fail(EINVAL, Why::BadArgument("whence")),
            };
            (cpu.k.ops(vp).vop_seek)(cpu)?;
            let most = if cpu.curproc().p_ilp32 { cpu.offset_max(fp) } else { i64::MAX };
            match base.checked_add(offset).filter(|new| *new <= most) {
                None => cpu.fail(EOVERFLOW, Why::OffsetTooLarge),
                Some(..0) => cpu.fail(EINVAL, Why::Negative("new offset")),
                Some(new) => {
                    cpu.set_offset(fp, new);
                    Ok(new)
                }
            }
        })
    }

    pub fn fdsync(&mut self, fd: Fd) -> Sys<()> {
        self.enter(func!(fdsync(fd)), |cpu| {
            cpu.with_file(fd, |cpu, fp| cpu.fop_fsync(cpu.vnode_of(fp)))
        })
    }

    pub fn ftruncate(&mut self, fd: Fd, size: i64) -> Sys<()> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            let is_regular = cpu.k.vnodes[vp].v_type == VREG;
            let Some(set_size) = cpu.k.ops(vp).vop_space.filter(|_| is_regular) else {
                return cpu.fail(EINVAL, Why::NotRegular);
            };
            if cpu.k.files[fp].f_flag & FWRITE == 0 {
                return cpu.fail(EBADF, Why::WrongMode { fp, access: FWRITE });
            }
            if size < 0 {
                return cpu.fail(EINVAL, Why::Negative("size"));
            }
            if size > cpu.offset_max(fp) {
                return cpu.fail(EFBIG, Why::OffsetTooLarge);
            }
            set_size(cpu, vp, size as u64)?;
            // Watches have no hook on `VOP_SPACE`. ZFS itself tells them of an emptying.
            if size == 0 {
                cpu.port_fop(Func::port_fop_vnevent, vp, FILE_TRUNC);
            }
            Ok(())
        })
    }
}
