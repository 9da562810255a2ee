//! The vnode operations of a ZFS that has a pool under it (`zfs_vnops.c`).

use super::{Change, Obj, SyncMode, ZfsProbe, ZfsWhy, ctldir, dir};
use crate::kernel::Errno::{EIO, EROFS};
use crate::kernel::abi::{FDSYNC, FSYNC};
use crate::kernel::fs::zfs::{self, Origin, ZnodeId, data};
use crate::kernel::io::IoProbe;
use crate::kernel::port::WRITTEN;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Op, Uio, VfsProbe, VnodeId, VnodeOps};
use crate::kernel::{Cpu, Func, Stop, Sys, Unwind, func};
use crate::limits;

pub static POOL_VNODEOPS: VnodeOps = VnodeOps {
    vop_read: Some(Op(Func::zfs_read, zfs_read)),
    vop_write: Some(Op(Func::zfs_write, zfs_write)),
    vop_space: Some(zfs_space),
    vop_fsync: Op(Func::zfs_fsync, zfs_fsync),
    vop_access: zfs_access,
    vop_lookup: Op(Func::zfs_lookup, dir::zfs_lookup),
    vop_readdir: Some(ctldir::zfs_readdir),
    vop_setmode: Some(zfs_setmode),
    vop_create: Op(Func::zfs_create, dir::zfs_create),
    vop_mkdir: Op(Func::zfs_mkdir, dir::zfs_create),
    vop_symlink: Op(Func::zfs_symlink, dir::zfs_create),
    vop_link: Op(Func::zfs_link, dir::zfs_link),
    vop_remove: Op(Func::zfs_remove, dir::zfs_remove),
    vop_rmdir: Op(Func::zfs_rmdir, dir::zfs_remove),
    vop_rename: Op(Func::zfs_rename, dir::zfs_rename),
    vop_inactive: Op(Func::zfs_inactive, dir::zfs_inactive),
    ..zfs::plain_ops()
};

/// The state of `zfs_read`: the next block to visit.
#[derive(Clone, PartialEq)]
pub struct PoolRead {
    blkid: u64,
}

/// The state of `zfs_write`.
#[derive(Clone, PartialEq)]
pub struct PoolWrite {
    offset: u64,
    data: Bytes,
    written: u64,
    /// A piece has failed after some had been written, which the call does not report.
    is_cut_short: bool,
}

/// `ZFS_VERIFY_ZP`, and the check for a file system that is mounted read-only.
pub(super) fn zfs_access(cpu: &mut Cpu, vp: VnodeId, changes: bool) -> Sys<()> {
    match cpu.k.znode(vp).origin {
        Origin::Live => Ok(()),
        Origin::Stale => cpu.fail(EIO, ZfsWhy::RolledBack(cpu.path_of(vp)).into()),
        Origin::Snapshot(txg, _) if cpu.spa().mos.snapshot(txg).is_none() => {
            cpu.fail(EIO, ZfsWhy::SnapshotGone(cpu.path_of(vp)).into())
        }
        _ if changes => cpu.fail(EROFS, ZfsWhy::ReadOnly(cpu.path_of(vp)).into()),
        _ => Ok(()),
    }
}

fn zfs_read(cpu: &mut Cpu, vp: VnodeId, uio: &Uio) -> Sys<Bytes> {
    zfs_access(cpu, vp, false)?;
    let (offset, count) = (uio.offset as u64, data::readable(cpu, vp, uio)?);
    let obj = cpu.k.obj_of(vp).expect("a regular file is an object");
    if count > 0 {
        cpu.enter(func!(dmu_read_uio_dbuf(count)), |cpu| {
            dmu_buf_hold_array(cpu, obj, offset, count)
        })?;
    }
    let bytes = cpu.spa().held(obj).bytes(offset, count);
    Ok(data::hand_over(cpu, vp, uio, bytes))
}

fn dmu_buf_hold_array(cpu: &mut Cpu, obj: Obj, offset: u64, count: u64) -> Sys<()> {
    let phys = cpu.spa().held(obj).phys;
    let (first, last) = (phys.blkid_at(offset), phys.blkid_at(offset + count - 1));
    cpu.enter(func!(dmu_buf_hold_array_by_dnode(&obj, offset, count)), |cpu| {
        let begin = |cpu: &mut Cpu| {
            cpu.charge_search(obj, first, last);
            Ok(PoolRead { blkid: first })
        };
        cpu.with_state(begin, |cpu, PoolRead { blkid }| {
            while *blkid <= last {
                cpu.pause()?;
                *blkid = cpu.visit_for_read(obj, *blkid, last)?;
            }
            Ok(())
        })
    })
}

fn zfs_write(cpu: &mut Cpu, vp: VnodeId, uio: &mut Uio, data: &Bytes) -> Sys<u64> {
    zfs_access(cpu, vp, true)?;
    if uio.count == 0 {
        return Ok(0);
    }
    let (id, is_sync) = (cpu.k.vtoz(vp), uio.f_flag & (FSYNC | FDSYNC) != 0);
    let begin = |cpu: &mut Cpu| {
        let data = data::writable(cpu, vp, uio, data)?;
        cpu.charge_records(id, data.len())?;
        Ok(PoolWrite { offset: uio.offset as u64, data, written: 0, is_cut_short: false })
    };
    let (offset, written) = cpu.with_state(begin, |cpu, write| {
        while write.written < write.data.len() && !write.is_cut_short {
            cpu.pause()?;
            match write_piece(cpu, vp, write, is_sync) {
                Err(Stop::Failed(_)) if write.written > 0 => write.is_cut_short = true,
                piece => write.written += piece?,
            }
        }
        if is_sync || cpu.spa().settings.sync == SyncMode::Always {
            cpu.zil_commit(Some(id))?;
        }
        Ok((write.offset, write.written))
    })?;
    uio.offset = offset as i64;
    Ok(written)
}

/// One `dmu_tx`: the bytes up to the next multiple of recordsize. Returns how many they are.
fn write_piece(cpu: &mut Cpu, vp: VnodeId, write: &PoolWrite, is_sync: bool) -> Sys<u64> {
    let (id, recordsize) = (cpu.k.vtoz(vp), u64::from(cpu.spa().settings.recordsize));
    let (offset, end) = (write.offset + write.written, write.offset + write.data.len());
    let length = (end - offset).min(recordsize - offset % recordsize);
    let data = write.data.slice(write.written, length);
    let grown = cpu.grown_size(id, end);
    cpu.enter(func!(dmu_tx_hold_write(id, offset, length)), |cpu| {
        cpu.dmu_tx_check_ioerr(id, offset..offset + length, grown)
    })?;
    let assigned = ZfsProbe::Assigned { id, offset, length };
    cpu.fire_in(&[Func::dmu_tx_assign, Func::txg_hold_open], assigned);
    if let Some(size) = grown {
        cpu.zfs_grow_blocksize(id, size);
    }
    cpu.enter(func!(dmu_write_uio_dbuf(length)), |cpu| {
        cpu.dmu_write(id, offset, &data);
        cpu.fire(IoProbe::Transfer { vp, offset: offset as i64, data: data.clone(), write: true });
    });
    data::extend_to(cpu, vp, offset + length);
    cpu.zfs_log_write(id, offset, &data, is_sync);
    cpu.enter(Func::dmu_tx_commit, |_| {});
    Ok(length)
}

pub(super) fn zfs_space(cpu: &mut Cpu, vp: VnodeId, size: u64) -> Sys<()> {
    zfs_access(cpu, vp, true)?;
    let (id, old) = (cpu.k.vtoz(vp), cpu.k.znode(vp).z_size);
    cpu.enter(func!(zfs_freesp(vp, size)), |cpu| {
        if size < old {
            cpu.enter(Func::zfs_trunc, |cpu| {
                cpu.enter(Func::dmu_free_long_range, |cpu| cpu.dnode_free_range(id, size))
            })?;
        } else if let Some(grown) = cpu.grown_size(id, size).filter(|_| size > old) {
            cpu.enter(Func::zfs_extend, |cpu| {
                let checked = cpu.dmu_tx_check_ioerr(id, 0..0, Some(grown));
                checked.map(|()| cpu.zfs_grow_blocksize(id, grown))
            })?;
        }
        cpu.dnode_setdirty(id);
        cpu.k.zfs_tstamp_update(id, WRITTEN);
        if size != old {
            cpu.k.znodes[id].z_size = size;
            cpu.fire(VfsProbe::Resize { vp, old });
            cpu.zil_itx_assign(Func::zfs_log_truncate, id, Change::Truncate { size });
        }
        Ok(())
    })
}

fn zfs_setmode(cpu: &mut Cpu, vp: VnodeId, mode: i32) {
    let id = cpu.k.vtoz(vp);
    zfs::zfs_setmode(cpu, vp, mode);
    cpu.dnode_setdirty(id);
    cpu.zil_itx_assign(Func::zfs_log_setattr, id, Change::Setattr { mode });
}

/// A snapshot has no log, and nothing to put in one.
fn zfs_fsync(cpu: &mut Cpu, vp: VnodeId) -> Sys<()> {
    zfs_access(cpu, vp, false)?;
    match cpu.k.znode(vp).origin {
        Origin::Live => cpu.zil_commit(Some(cpu.k.vtoz(vp))),
        _ => Ok(()),
    }
}

impl Cpu<'_> {
    /// Counts a write of `length` bytes against the records that a run may write.
    fn charge_records(&mut self, id: ZnodeId, length: u64) -> Sys<()> {
        let pool = self.spa();
        let size =
            self.grown_size(id, u64::MAX).unwrap_or(pool.held(Obj::live(id)).phys.dn_datablksz);
        let records = length.div_ceil(size.min(pool.settings.recordsize).into());
        if pool.records + records > limits::RECORDS {
            let most = limits::RECORDS;
            return Err(self.refuse(&format!("a run may write at most {most} records of ZFS")));
        }
        self.spa_mut().records += records;
        Ok(())
    }

    /// Writes through a vnode for no process, and takes no step.
    pub(super) fn write_unseen(&mut self, vp: VnodeId, offset: u64, data: &Bytes) -> Sys<()> {
        let (offset, count) = (offset as i64, data.len());
        let mut uio = Uio { offset, count, limit: i64::MAX, f_flag: 0, appends: false };
        let written = self.quietly(|cpu| zfs_write(cpu, vp, &mut uio, data));
        debug_assert!(!written.is_suspended(), "what takes no steps makes no pause");
        written.map(drop)
    }
}
