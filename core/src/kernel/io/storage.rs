//! The bytes of ZFS files, and the three devices.

use super::IoProbe;
use crate::kernel::Errno::{EBADF, EFBIG, EINVAL, EISDIR, EOVERFLOW};
use crate::kernel::abi::{FILE_TRUNC, FNDELAY, FNONBLOCK, FWRITE, VREG};
use crate::kernel::fd::Fd;
use crate::kernel::port::WRITTEN;
use crate::kernel::proc::Chan;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Body, Device, InodeId, VfsProbe, VnodeId};
use crate::kernel::{Cpu, Func, Kernel, Sys, Why};

impl Cpu<'_> {
    /// `room` is how far the offset may still go.
    pub(super) fn read_inode(
        &mut self,
        vp: VnodeId,
        id: InodeId,
        offset: i64,
        count: u64,
        room: u64,
        f_flag: i32,
    ) -> Sys<Bytes> {
        let inode = &self.k.inodes[id];
        let left = inode.z_size.saturating_sub(offset as u64);
        let data = match &inode.body {
            Body::File(_) if room == 0 && left.min(count) > 0 => {
                return self.fail(EOVERFLOW, Why::OffsetTooLarge);
            }
            Body::File(pages) => pages.read(offset as u64, count.min(left).min(room)),
            Body::Device(Device::Zero) => Bytes::default().slice(0, count),
            Body::Device(Device::Terminal) if count > 0 => return self.read_terminal(vp, f_flag),
            Body::Device(_) => Bytes::default(),
            _ => return self.fail(EISDIR, Why::IsDirectory(self.k.vnodes[vp].path())),
        };
        self.k.scanned(data.stored());
        self.fire(IoProbe::Transfer { vp, offset, data: data.clone(), write: false });
        Ok(data)
    }

    /// Nobody ever types.
    fn read_terminal(&mut self, vp: VnodeId, f_flag: i32) -> Sys<Bytes> {
        self.wait_for(Chan::Data(vp), vp, f_flag, |_| true)?;
        Ok(Bytes::default())
    }

    /// `wait_while`, by the flags of a file. False where System V's `O_NDELAY` forbids the wait:
    /// the caller then reports that nothing moved.
    pub(super) fn wait_for(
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

    pub(super) fn write_device(&mut self, vp: VnodeId, data: Bytes) -> u64 {
        let count = data.len();
        self.fire(IoProbe::Transfer { vp, offset: 0, data, write: true });
        count
    }

    pub fn zfs_write(&mut self, vp: VnodeId, id: InodeId, offset: i64, data: Bytes) -> Sys<u64> {
        self.charge(&data)?;
        let (count, end) = (data.len(), offset as u64 + data.len());
        if let Body::File(pages) = &mut self.k.inodes[id].body {
            pages.write(offset as u64, &data);
        }
        self.fire(IoProbe::Transfer { vp, offset, data, write: true });
        let old = self.k.inodes[id].z_size;
        if end > old {
            self.k.inodes[id].z_size = end;
            self.fire(VfsProbe::Resize { vp, old });
        }
        Ok(count)
    }

    pub fn ftruncate(&mut self, fd: Fd, size: i64) -> Sys<()> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            match size {
                _ if cpu.k.vnodes[vp].v_type != VREG || cpu.k.ctfs_node(vp).is_some() => {
                    return cpu.fail(EINVAL, Why::NotRegular);
                }
                _ if cpu.k.files[fp].f_flag & FWRITE == 0 => {
                    return cpu.fail(EBADF, Why::WrongMode { fp, access: FWRITE });
                }
                ..0 => return cpu.fail(EINVAL, Why::Negative("size")),
                _ if size > cpu.offset_max(fp) => return cpu.fail(EFBIG, Why::OffsetTooLarge),
                _ => cpu.resize(vp, size as u64),
            }
            // This is `VOP_SPACE`, on which watches have no hook. ZFS itself tells them of an emptying.
            cpu.k.touch(cpu.inode_of(vp), WRITTEN);
            if size == 0 {
                cpu.port_fop(Func::port_fop_vnevent, cpu.inode_of(vp), FILE_TRUNC);
            }
            Ok(())
        })
    }
}
