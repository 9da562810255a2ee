//! The bytes of a file.

use super::Body;
use crate::kernel::Errno::{EFBIG, EISDIR, EOVERFLOW};
use crate::kernel::abi::FILE_ACCESS;
use crate::kernel::io::IoProbe;
use crate::kernel::port::WRITTEN;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Uio, VfsProbe, VnodeId};
use crate::kernel::{Cpu, Func, Sys, Why};

pub(super) fn zfs_read(cpu: &mut Cpu, vp: VnodeId, uio: &Uio) -> Sys<Bytes> {
    let count = readable(cpu, vp, uio)?;
    let data = cpu.k.file_bytes(cpu.k.vtoz(vp), uio.offset as u64, count);
    Ok(hand_over(cpu, vp, uio, data))
}

/// How many bytes a read is to get.
pub(super) fn readable(cpu: &mut Cpu, vp: VnodeId, uio: &Uio) -> Sys<u64> {
    let znode = cpu.k.znode(vp);
    if !matches!(znode.body, Body::File(_)) {
        return cpu.fail(EISDIR, Why::IsDirectory(cpu.path_of(vp)));
    }
    let wanted = uio.count.min(znode.z_size.saturating_sub(uio.offset as u64));
    let room = uio.limit.saturating_sub(uio.offset).max(0) as u64;
    if room == 0 && wanted > 0 {
        return cpu.fail(EOVERFLOW, Why::OffsetTooLarge);
    }
    Ok(wanted.min(room))
}

pub(super) fn hand_over(cpu: &mut Cpu, vp: VnodeId, uio: &Uio, data: Bytes) -> Bytes {
    cpu.k.scanned(data.stored());
    cpu.fire(IoProbe::Transfer { vp, offset: uio.offset, data: data.clone(), write: false });
    if uio.count > 0 {
        cpu.k.zfs_tstamp_update(cpu.k.vtoz(vp), FILE_ACCESS);
    }
    data
}

pub(super) fn zfs_write(cpu: &mut Cpu, vp: VnodeId, uio: &mut Uio, data: &Bytes) -> Sys<u64> {
    if uio.count == 0 {
        return Ok(0);
    }
    let (id, data) = (cpu.k.vtoz(vp), writable(cpu, vp, uio, data)?);
    let count = data.len();
    if let Body::File(pages) = &mut cpu.k.znodes[id].body {
        pages.write(uio.offset as u64, &data);
    }
    cpu.fire(IoProbe::Transfer { vp, offset: uio.offset, data, write: true });
    extend_to(cpu, vp, uio.offset as u64 + count);
    Ok(count)
}

/// Settles where a write begins, and returns the part of `data` that it may write.
pub(super) fn writable(cpu: &mut Cpu, vp: VnodeId, uio: &mut Uio, data: &Bytes) -> Sys<Bytes> {
    if uio.appends {
        let from = std::mem::replace(&mut uio.offset, cpu.k.znode(vp).z_size as i64);
        cpu.fire(IoProbe::Append { vp, from });
    }
    if uio.offset >= uio.limit {
        return cpu.fail(EFBIG, Why::OffsetTooLarge);
    }
    let data = data.slice(0, uio.count.min((uio.limit - uio.offset) as u64));
    cpu.charge(&data)?;
    Ok(data)
}

/// Bytes up to `end` have been written.
pub(super) fn extend_to(cpu: &mut Cpu, vp: VnodeId, end: u64) {
    let (id, old) = (cpu.k.vtoz(vp), cpu.k.znode(vp).z_size);
    if end > old {
        cpu.k.znodes[id].z_size = end;
        cpu.fire(VfsProbe::Resize { vp, old });
    }
    cpu.k.zfs_tstamp_update(id, WRITTEN);
}

pub(super) fn zfs_space(cpu: &mut Cpu, vp: VnodeId, size: u64) -> Sys<()> {
    let (id, old) = (cpu.k.vtoz(vp), cpu.k.znode(vp).z_size);
    cpu.k.znodes[id].resize(size);
    if cpu.k.znodes[id].z_size != old {
        cpu.fire_in(&[Func::zfs_freesp], VfsProbe::Resize { vp, old });
    }
    cpu.k.zfs_tstamp_update(id, WRITTEN);
    Ok(())
}
