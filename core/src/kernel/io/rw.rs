//! `read`, `write` and `lseek`: the part that is the same for every kind of file.

use super::IoProbe;
use crate::kernel::Errno::{EBADF, EFBIG, EINVAL, ENOSYS, EOVERFLOW, ESPIPE};
use crate::kernel::abi::*;
use crate::kernel::contract::CtWhy;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::port::WRITTEN;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::kernel::{Cpu, Func, Sys, Why};

impl Cpu<'_> {
    /// The largest offset that `fp` can have. Without `O_LARGEFILE` it has 32 bits.
    pub(super) fn offset_max(&self, fp: FileId) -> i64 {
        if self.k.files[fp].f_flag & FOFFMAX != 0 { i64::MAX } else { i32::MAX.into() }
    }

    /// Checks a transfer, and gives its vnode and its offset. `at` is that of `pread` or `pwrite`.
    pub fn prepare(&mut self, fp: FileId, access: i32, at: Option<i64>) -> Sys<(VnodeId, i64)> {
        if self.k.files[fp].f_flag & access == 0 {
            return self.fail(EBADF, Why::WrongMode { fp, access });
        }
        let vp = self.vnode_of(fp);
        self.fire(IoProbe::Vnode { fp, vp });
        match (at, self.k.vnodes[vp].v_type) {
            (_, VREG) if self.k.vnodes[vp].v_vfsp == Vfs::Ctfs => {
                self.fail(ENOSYS, CtWhy::NoReadOrWrite.into())
            }
            (Some(_), VFIFO) => self.fail(ESPIPE, Why::NoOffset),
            (Some(..0), VREG) => self.fail(EINVAL, Why::Negative("offset")),
            _ => Ok((vp, at.unwrap_or(self.k.files[fp].f_offset))),
        }
    }

    /// Runs `body` as the file system's own function, with the two steps that lead into it.
    pub fn vop<T: crate::kernel::func::Returned>(
        &mut self,
        vp: VnodeId,
        write: bool,
        body: impl FnOnce(&mut Self) -> Sys<T>,
    ) -> Sys<T> {
        let function = match self.k.vnodes[vp].v_vfsp {
            Vfs::Zfs => [Func::zfs_read, Func::zfs_write],
            Vfs::Fifofs => [Func::fifo_read, Func::fifo_write],
            Vfs::Sockfs => [Func::socket_vop_read, Func::socket_vop_write],
            _ => [Func::spec_read, Func::spec_write],
        }[usize::from(write)];
        self.enter(if write { Func::fop_write } else { Func::fop_read }, |cpu| {
            cpu.fire(IoProbe::Operation { vp, write, function });
            let result = cpu.enter(function, |cpu| {
                cpu.fire(IoProbe::Data { vp });
                body(cpu)
            })?;
            if let Some(id) = cpu.k.vnodes[vp].inode() {
                let (hook, bits) = if write {
                    (Func::port_fop_write, WRITTEN)
                } else {
                    (Func::port_fop_read, FILE_ACCESS)
                };
                cpu.port_fop(hook, id, bits);
            }
            Ok(result)
        })
    }

    pub fn read(&mut self, fd: Fd, count: i64, at: Option<i64>) -> Sys<Bytes> {
        self.with_count(fd, count, |cpu, fp, count| {
            let (vp, offset) = cpu.prepare(fp, FREAD, at)?;
            let (f_flag, room) =
                (cpu.k.files[fp].f_flag, cpu.offset_max(fp).saturating_sub(offset).max(0) as u64);
            let data = cpu.vop(vp, false, |cpu| match cpu.k.vnodes[vp].v_data {
                VData::Inode(id) => cpu.read_inode(vp, id, offset, count, room, f_flag),
                VData::Fifo(_) => cpu.fifo_read(vp, count, f_flag),
                _ => cpu.so_recvmsg(vp, count, f_flag, 0).map(|message| message.data),
            })?;
            if at.is_none() {
                cpu.move_past(fp, vp, offset, data.len());
            }
            Ok(data)
        })
    }

    pub fn write(&mut self, fd: Fd, data: &Bytes, count: i64, at: Option<i64>) -> Sys<u64> {
        self.with_count(fd, count, |cpu, fp, count| {
            let (vp, mut offset) = cpu.prepare(fp, FWRITE, at)?;
            let (f_flag, data) = (cpu.k.files[fp].f_flag, data.slice(0, count));
            let written = cpu.vop(vp, true, |cpu| match cpu.k.vnodes[vp].v_data {
                VData::Inode(_) if cpu.k.vnodes[vp].v_type != VREG => {
                    Ok(cpu.write_device(vp, data))
                }
                VData::Inode(_) if count == 0 => Ok(0),
                VData::Inode(id) => {
                    if f_flag & FAPPEND != 0 && at.is_none() {
                        let from = std::mem::replace(&mut offset, cpu.k.inodes[id].z_size as i64);
                        cpu.fire(IoProbe::Append { vp, from });
                    }
                    match cpu.offset_max(fp) - offset {
                        ..=0 => cpu.fail(EFBIG, Why::OffsetTooLarge),
                        room => {
                            cpu.zfs_write(vp, id, offset, data.slice(0, count.min(room as u64)))
                        }
                    }
                }
                VData::Fifo(_) => cpu.fifo_write(vp, &data, f_flag),
                _ => cpu.so_sendmsg(vp, data.into(), None, 0),
            })?;
            if at.is_none() {
                cpu.move_past(fp, vp, offset, written);
            }
            Ok(written)
        })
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

    fn set_offset(&mut self, fp: FileId, offset: i64) {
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
            let most = if cpu.curproc().p_ilp32 { cpu.offset_max(fp) } else { i64::MAX };
            match base.checked_add(offset).filter(|new| *new <= most) {
                _ if cpu.k.vnodes[vp].inode().is_none() => cpu.fail(ESPIPE, Why::NoOffset),
                None => cpu.fail(EOVERFLOW, Why::OffsetTooLarge),
                Some(..0) => cpu.fail(EINVAL, Why::Negative("new offset")),
                Some(new) => {
                    cpu.set_offset(fp, new);
                    Ok(new)
                }
            }
        })
    }
}
