//! The intent log: a record of each change, which `fsync` moves to the disk (`zil.c`, `zfs_log.c`).

use super::{Blkptr, BlockStep, Bookmark, LogStep, Obj, Role, SyncMode, ZfsProbe};
use crate::kernel::abi::*;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::store::{Bytes, Line, Trie};
use crate::kernel::vfs::{Name, NewFile};
use crate::kernel::{Cpu, Func, Sys, func};
use std::rc::Rc;

/// A write of this many bytes or more is not copied into the log.
const ZFS_IMMEDIATE_WRITE_SZ: u64 = 32768;

/// `itx_t` in memory, and a log record on the disk.
#[derive(Clone, Debug, PartialEq)]
pub struct Itx {
    /// Its identity, which it keeps wherever it moves.
    pub serial: u64,
    pub lr_foid: ZnodeId,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Create { dir: ZnodeId, name: Name, mode: i32, new: NewFile },
    Link { dir: ZnodeId, name: Name },
    Remove { dir: ZnodeId, name: Name, is_directory: bool },
    Rename { old_dir: ZnodeId, old_name: Name, dir: ZnodeId, name: Name },
    Write { offset: u64, length: u64, itx_wr_state: i32, payload: Payload },
    Truncate { size: u64 },
    Setattr { mode: i32 },
}

/// Where the record of a write has its bytes.
#[derive(Clone, Debug, PartialEq)]
pub enum Payload {
    /// Only in the dirty block, until a commit.
    Later,
    Copied(Bytes),
    /// In this block, which holds the file's bytes from `start` on.
    Block {
        lr_blkptr: Blkptr,
        start: u64,
    },
}

/// `zilog_t`
#[derive(Clone, Default, PartialEq)]
pub struct Zilog {
    /// The itxs by their places, and how many there are.
    pub zl_itx_list: Trie<Rc<Itx>>,
    pub len: u64,
    /// The places of those that the next commit takes, and of each file's others.
    synchronous: Line<u64>,
    own: Trie<Line<u64>>,
    next_place: u64,
    /// How many records the log on the disk has.
    pub committed: u64,
    /// The changes come from the log, and so do not go into it.
    pub(super) is_replaying: bool,
}

impl Change {
    pub fn lrc_txtype(&self) -> i32 {
        match self {
            Change::Create { new: NewFile::Directory, .. } => TX_MKDIR,
            Change::Create { new: NewFile::Symlink(_), .. } => TX_SYMLINK,
            Change::Create { .. } => TX_CREATE,
            Change::Link { .. } => TX_LINK,
            Change::Remove { is_directory: true, .. } => TX_RMDIR,
            Change::Remove { .. } => TX_REMOVE,
            Change::Rename { .. } => TX_RENAME,
            Change::Write { .. } => TX_WRITE,
            Change::Truncate { .. } => TX_TRUNCATE,
            Change::Setattr { .. } => TX_SETATTR,
        }
    }

    pub fn is_of_a_name(&self) -> bool {
        !matches!(self, Change::Write { .. } | Change::Truncate { .. } | Change::Setattr { .. })
    }

    pub fn lr_blkptr(&self) -> Option<Blkptr> {
        match self {
            Change::Write { payload: Payload::Block { lr_blkptr, .. }, .. } => Some(*lr_blkptr),
            _ => None,
        }
    }
}

impl Zilog {
    /// Whether any commit would take the itx at `place`.
    pub fn is_synchronous(&self, place: u64) -> bool {
        let own = self.zl_itx_list.get(place).and_then(|itx| self.own.get(itx.lr_foid.0.into()));
        let first_own = own.and_then(|own| own.from(0).next());
        let is_of_a_name = self.zl_itx_list.get(place).is_some_and(|itx| itx.change.is_of_a_name());
        is_of_a_name || first_own.is_none_or(|first| place < first)
    }

    /// The place of the latest itx is below this.
    pub fn end(&self) -> u64 {
        self.next_place
    }

    fn append(&mut self, itx: Rc<Itx>, is_synchronous: bool) {
        let line = match is_synchronous {
            true => &mut self.synchronous,
            false => self.own.entry(itx.lr_foid.0.into()).get_or_insert_default(),
        };
        line.push(self.next_place);
        *self.zl_itx_list.entry(self.next_place) = Some(itx);
        (self.next_place, self.len) = (self.next_place + 1, self.len + 1);
    }

    fn take(&mut self, place: u64) -> Rc<Itx> {
        self.len -= 1;
        self.zl_itx_list.remove(place).expect("an itx has this place")
    }

    /// Takes out the itxs of a file that are not synchronous.
    fn take_own(&mut self, id: ZnodeId) -> Vec<Rc<Itx>> {
        let own = self.own.remove(id.0.into()).unwrap_or_default();
        own.from(0).map(|place| self.take(place)).collect()
    }

    /// Keeps only what makes serial numbers unique.
    pub(super) fn clear(&mut self) {
        *self = Zilog { next_place: self.next_place, ..Zilog::default() };
    }
}

impl Cpu<'_> {
    pub(super) fn log_step(&mut self, callees: &[Func], step: LogStep) {
        self.fire_in(callees, ZfsProbe::Log(step));
    }

    pub(super) fn zil_itx_assign(&mut self, caller: Func, lr_foid: ZnodeId, change: Change) {
        let is_of_a_name = change.is_of_a_name();
        if self.spa().zilog.is_replaying || !is_of_a_name && self.k.znodes[lr_foid].z_unlinked {
            return;
        }
        let zilog = &mut self.spa_mut().zilog;
        let itx = Rc::new(Itx { serial: zilog.next_place, lr_foid, change });
        zilog.append(itx.clone(), is_of_a_name);
        self.log_step(&[caller, Func::zil_itx_assign], LogStep::Assigned(itx));
    }

    pub(super) fn zfs_log_write(&mut self, id: ZnodeId, start: u64, data: &Bytes, is_sync: bool) {
        let (itx_wr_state, payload) = match data.len() {
            ZFS_IMMEDIATE_WRITE_SZ.. => (WR_INDIRECT, Payload::Later),
            _ if is_sync => (WR_COPIED, Payload::Copied(data.clone())),
            _ => (WR_NEED_COPY, Payload::Later),
        };
        let block = u64::from(self.spa().held(Obj::live(id)).phys.dn_datablksz);
        let (mut offset, end) = (start, start + data.len());
        while offset < end {
            // A record can point to only one block.
            let most = if itx_wr_state == WR_INDIRECT { block - offset % block } else { u64::MAX };
            let length = most.min(end - offset);
            let change = Change::Write { offset, length, itx_wr_state, payload: payload.clone() };
            self.zil_itx_assign(Func::zfs_log_write, id, change);
            offset += length;
        }
    }

    /// Makes the itxs of a file synchronous, or those of all files.
    pub(super) fn zil_async_to_sync(&mut self, file: Option<ZnodeId>) {
        let all = || self.spa().zilog.own.iter_from(0).map(|(id, _)| ZnodeId(id as u32)).collect();
        for id in file.map_or_else(all, |id| vec![id]) {
            let zilog = &mut self.spa_mut().zilog;
            let own = zilog.take_own(id);
            let count = own.len() as u64;
            own.into_iter().for_each(|itx| zilog.append(itx, true));
            self.k.effort += count;
            if count > 0 {
                self.log_step(&[Func::zil_async_to_sync], LogStep::Promoted { id, count });
            }
        }
    }

    pub(super) fn zil_remove_async(&mut self, id: ZnodeId) {
        let count = self.spa_mut().zilog.take_own(id).len() as u64;
        self.k.effort += count;
        if count > 0 {
            self.log_step(&[Func::zil_remove_async], LogStep::Forgotten { id, count });
        }
    }

    /// Promotes a file, or all files, and writes every synchronous itx to the disk.
    pub(super) fn zil_commit(&mut self, file: Option<ZnodeId>) -> Sys<()> {
        if self.spa().zilog.is_replaying {
            return Ok(());
        }
        self.enter(func!(zil_commit(file.map_or(0, |id| id.0))), |cpu| {
            if cpu.spa().settings.sync == SyncMode::Disabled {
                cpu.log_step(&[], LogStep::Disabled);
                return Ok(());
            }
            cpu.zil_async_to_sync(file);
            if cpu.spa().zilog.synchronous.len == 0 {
                cpu.log_step(&[], LogStep::NothingToCommit);
            }
            cpu.enter(Func::zil_commit_writer, |cpu| {
                while cpu.spa().zilog.synchronous.len > 0 {
                    cpu.pause()?;
                    cpu.enter(Func::zil_lwb_commit, Cpu::zil_lwb_commit);
                }
                Ok(())
            })
        })
    }

    /// Moves the first synchronous itx to the log.
    fn zil_lwb_commit(&mut self) {
        let zilog = &self.spa().zilog;
        let Some(place) = zilog.synchronous.from(0).next() else { return };
        let Some(itx) = zilog.zl_itx_list.get(place).cloned() else { return };
        let record = match itx.change {
            Change::Write { payload: Payload::Later, .. } => {
                self.enter(func!(zfs_get_data(&itx)), |cpu| cpu.zfs_get_data(&itx))
            }
            _ => Some(itx.clone()),
        };
        let pool = self.spa_mut();
        pool.zilog.synchronous.pop();
        pool.zilog.take(place);
        let Some(record) = record else { return self.log_step(&[], LogStep::Dropped(itx)) };
        *pool.disk.zh_log.entry(pool.zilog.committed) = Some(record.clone());
        pool.disk.log_txg = pool.txg.open;
        pool.zilog.committed += 1;
        self.log_step(&[], LogStep::Committed(record));
    }

    /// Gives a write its bytes as they are now. Nothing if they are no longer part of a file.
    fn zfs_get_data(&mut self, itx: &Rc<Itx>) -> Option<Rc<Itx>> {
        let Change::Write { offset, length, itx_wr_state, .. } = itx.change else { return None };
        let obj = Obj::live(itx.lr_foid);
        self.k.znodes.get(obj.id).filter(|znode| !znode.z_unlinked && offset < znode.z_size)?;
        let payload = match itx_wr_state {
            WR_INDIRECT => self.dmu_sync(obj, offset)?,
            _ => {
                let bytes = self.enter(func!(dmu_read(&obj, offset, length)), |cpu| {
                    cpu.spa().held(obj).bytes(offset, length)
                });
                Payload::Copied(bytes)
            }
        };
        let change = Change::Write { offset, length, itx_wr_state, payload };
        Some(Rc::new(Itx { change, ..**itx }))
    }

    /// Writes a dirty block ahead of its txg, unless that has been done. Nothing if it was freed.
    fn dmu_sync(&mut self, obj: Obj, offset: u64) -> Option<Payload> {
        let tree = self.spa().held(obj);
        let (blkid, size) = (tree.phys.blkid_at(offset), tree.phys.dn_datablksz);
        let (dbuf, start) = (tree.dbuf(0, blkid)?.clone(), tree.phys.offset_of(blkid));
        let lr_blkptr = dbuf.dr_overridden_by.unwrap_or_else(|| {
            let (pool, role) = (self.spa_mut(), Role::Of(Bookmark::data(obj, blkid)));
            let bp = pool.disk.write(role, pool.txg.open, dbuf.content, size);
            pool.dnode_mut(obj.id).dbuf_mut(0, blkid).dr_overridden_by = Some(bp);
            self.block_step(&[Func::dmu_sync], role, BlockStep::WrittenEarly { dva: bp.blk_dva });
            bp
        });
        Some(Payload::Block { lr_blkptr, start })
    }

    /// The txg has synced, so the tree has all that these records say.
    pub(super) fn zil_clean(&mut self) {
        let pool = self.spa_mut();
        let (itxs, records) = (pool.zilog.len, pool.zilog.committed);
        pool.zilog.clear();
        pool.disk.zh_log = Trie::default();
        if itxs + records > 0 {
            self.log_step(&[Func::zil_clean], LogStep::Cleaned { itxs, records });
        }
    }
}
