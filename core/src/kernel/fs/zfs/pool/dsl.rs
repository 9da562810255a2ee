//! The dataset and its snapshots, and when a block can be freed (`dsl_dataset.c`, `dsl_destroy.c`).
//!
//! No block has a count of references. One that the dataset drops is needed by a snapshot exactly if
//! it was born no later than the newest, and then it waits on a dead list.

use super::txg::TXG_DEFER_SIZE;
use super::{Blkptr, Dva, Pool, Txg, TxgStep, ZfsProbe, ZfsWhy};
use crate::kernel::Errno::{EEXIST, EINVAL, ENOENT};
use crate::kernel::store::Trie;
use crate::kernel::vfs::{MAXNAMELEN, Name};
use crate::kernel::{Cpu, Func, Sys};
use crate::limits;
use std::rc::Rc;

/// The pool's own objset: the roots of the dataset and of its snapshots, and what awaits its free.
#[derive(Clone, Default, PartialEq)]
pub struct Mos {
    pub ds_bp: Option<Blkptr>,
    /// By address, the blocks of the newest snapshot that the dataset no longer has.
    pub ds_deadlist: Trie<Blkptr>,
    /// Oldest first.
    pub snapshots: Rc<Vec<Snapshot>>,
    /// What each of the latest txgs has freed, by address.
    pub deferred: Vec<(Txg, Trie<Dva>)>,
}

#[derive(Clone, PartialEq)]
pub struct Snapshot {
    pub name: Name,
    /// The txg in which it was taken, which is its identity.
    pub txg: Txg,
    pub ds_bp: Blkptr,
    /// The blocks of the snapshot before it that this one does not have.
    pub ds_deadlist: Trie<Blkptr>,
}

/// What becomes of a block that the dataset drops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Freed,
    Dead,
}

/// `dsl_sync_task_t`: a change to the pool's own objset, which is made at the end of a txg.
pub enum SyncTask<'a> {
    Snapshot(&'a Name),
    Destroy(&'a Name),
    Rollback,
}

impl Mos {
    pub fn snapshot(&self, txg: Txg) -> Option<&Snapshot> {
        self.snapshots.get(self.snapshots.binary_search_by_key(&txg, |snap| snap.txg).ok()?)
    }

    pub fn named(&self, name: &str) -> Option<&Snapshot> {
        self.snapshots.iter().find(|snap| *snap.name == *name)
    }

    pub fn ds_prev_snap_txg(&self) -> Txg {
        self.snapshots.last().map_or(0, |snap| snap.txg)
    }

    /// The txg that has freed a block that cannot be used again yet.
    pub fn freed_in(&self, dva: Dva) -> Option<Txg> {
        let found = self.deferred.iter().find(|(_, blocks)| blocks.get(dva.0.into()).is_some());
        found.map(|(txg, _)| *txg)
    }
}

impl Pool {
    pub(super) fn free_later(&mut self, txg: Txg, dva: Dva) {
        self.arc.release(dva);
        let deferred = &mut self.mos.deferred;
        if deferred.last().is_none_or(|(last, _)| *last != txg) {
            deferred.push((txg, Trie::default()));
        }
        if let Some((_, blocks)) = deferred.last_mut() {
            *blocks.entry(dva.0.into()) = Some(dva);
        }
    }

    pub(super) fn dsl_dataset_block_kill(&mut self, txg: Txg, bp: Blkptr) -> Fate {
        if bp.blk_birth > self.mos.ds_prev_snap_txg() {
            self.free_later(txg, bp.blk_dva);
            return Fate::Freed;
        }
        *self.mos.ds_deadlist.entry(bp.blk_dva.0.into()) = Some(bp);
        Fate::Dead
    }

    /// Returns how many blocks it frees, and how many an older snapshot still needs.
    fn destroy_snapshot(&mut self, txg: Txg, index: usize) -> (u64, u64) {
        let snapshots = Rc::make_mut(&mut self.mos.snapshots);
        let mut deadlist = snapshots.remove(index).ds_deadlist;
        let previous = index.checked_sub(1).map_or(0, |before| snapshots[before].txg);
        let of_next = match snapshots.get_mut(index) {
            Some(next) => &mut next.ds_deadlist,
            None => &mut self.mos.ds_deadlist,
        };
        let dead = of_next.iter_from(0).map(|(_, bp)| *bp);
        let (freed, kept): (Vec<_>, Vec<_>) = dead.partition(|bp| bp.blk_birth > previous);
        for bp in &kept {
            *deadlist.entry(bp.blk_dva.0.into()) = Some(*bp);
        }
        *of_next = deadlist;
        freed.iter().for_each(|bp| self.free_later(txg, bp.blk_dva));
        (freed.len() as u64, kept.len() as u64)
    }

    /// Returns how many blocks it frees.
    fn roll_back(&mut self, txg: Txg, to: &Snapshot) -> u64 {
        let mut younger = vec![];
        if let Some(root) = self.mos.ds_bp.replace(to.ds_bp) {
            // Nothing below a block is younger than it.
            self.disk.traverse(root, &mut |bp| {
                younger.extend((bp.blk_birth > to.txg).then_some(bp.blk_dva));
                bp.blk_birth > to.txg
            });
        }
        younger.iter().for_each(|dva| self.free_later(txg, *dva));
        self.mos.ds_deadlist = Trie::default();
        self.meta_dnode = self.disk.meta_dnode(to.ds_bp);
        younger.len() as u64
    }
}

/// The rule of `zfs_component_namecheck`.
fn is_valid(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.: ".contains(c);
    !matches!(name, "" | "." | "..") && name.len() < MAXNAMELEN && name.chars().all(is_allowed)
}

impl Cpu<'_> {
    pub(super) fn dsl_dataset_snapshot(&mut self, name: &Name) -> Sys<()> {
        self.once(|cpu| {
            let count = cpu.spa().mos.snapshots.len();
            cpu.k.scanned(count);
            if !is_valid(name) {
                return cpu.fail(EINVAL, ZfsWhy::BadName(name.clone()).into());
            }
            if cpu.spa().mos.named(name).is_some() {
                return cpu.fail(EEXIST, ZfsWhy::SnapshotExists(name.clone()).into());
            }
            if count == limits::SNAPSHOTS {
                return Err(cpu.refuse(&format!("a pool may have at most {count} snapshots")));
            }
            Ok(())
        })?;
        self.txg_wait_synced(0, Some(&SyncTask::Snapshot(name)))
    }

    fn need_snapshot(&mut self, name: &Name) -> Sys<Txg> {
        self.k.scanned(self.spa().mos.snapshots.len());
        match self.spa().mos.named(name) {
            Some(snapshot) => Ok(snapshot.txg),
            None => self.fail(ENOENT, ZfsWhy::NoSnapshot(name.clone()).into()),
        }
    }

    pub(super) fn dsl_destroy_snapshot(&mut self, name: &Name) -> Sys<()> {
        self.need_snapshot(name)?;
        self.txg_wait_synced(0, Some(&SyncTask::Destroy(name)))
    }

    pub(super) fn dsl_dataset_rollback(&mut self, name: &Name) -> Sys<()> {
        if self.need_snapshot(name)? != self.spa().mos.ds_prev_snap_txg() {
            return self.fail(EEXIST, ZfsWhy::NotNewest(name.clone()).into());
        }
        self.txg_wait_synced(TXG_DEFER_SIZE + 1, Some(&SyncTask::Rollback))?;
        self.enter(Func::zfs_resume_fs, |cpu| {
            let stale = cpu.k.load_znodes();
            cpu.fire_in(&[Func::zfs_rezget], ZfsProbe::Resumed { stale });
        });
        Ok(())
    }

    pub(super) fn dsl_sync_task_sync(&mut self, txg: Txg, task: &SyncTask) {
        let pool = self.spa_mut();
        let (function, step) = match *task {
            SyncTask::Snapshot(name) => {
                let ds_bp = pool.mos.ds_bp.expect("the dataset has been written");
                let ds_deadlist = std::mem::take(&mut pool.mos.ds_deadlist);
                let snapshot = Snapshot { name: name.clone(), txg, ds_bp, ds_deadlist };
                Rc::make_mut(&mut pool.mos.snapshots).push(snapshot);
                (Func::dsl_dataset_snapshot_sync_impl, TxgStep::Snapshot(name.clone()))
            }
            SyncTask::Destroy(name) => {
                let index = pool.mos.snapshots.iter().position(|snap| snap.name == *name);
                let (freed, kept) = pool.destroy_snapshot(txg, index.expect("it has been found"));
                self.k.effort += freed + kept;
                let step = TxgStep::Destroyed { name: name.clone(), freed, kept };
                (Func::dsl_destroy_snapshot_sync_impl, step)
            }
            SyncTask::Rollback => {
                let newest = pool.mos.snapshots.last().cloned().expect("it has been found");
                let freed = pool.roll_back(txg, &newest);
                self.k.effort += freed;
                (Func::dsl_dataset_rollback_sync, TxgStep::RolledBack { name: newest.name, freed })
            }
        };
        self.txg_step(&[Func::dsl_sync_task_sync, function], txg, step);
    }
}
