//! The sync of one txg: new blocks from the leaves up, and last the uberblock (`spa.c`, `dnode_sync.c`).

use super::dsl::SyncTask;
use super::txg::TXG_DEFER_SIZE;
use super::{
    Blkptr, BlockStep, Bookmark, Content, Fate, Obj, Pool, Role, Stage, Txg, TxgStep, Uberblock,
};
use crate::kernel::fs::zfs::{Body, Znode, ZnodeId};
use crate::kernel::{Cpu, Func, Sys, func};
use std::rc::Rc;

const DNODE_BLOCK_SIZE: u32 = 16384;
const OBJSET_SIZE: u32 = 2048;
const WRITE: [Func; 2] = [Func::dbuf_write, Func::arc_write];

impl Pool {
    /// The txg that is on its way to the disk.
    pub fn syncing_txg(&self) -> Option<Txg> {
        self.txg.closed.map(|_| self.txg.open - 1)
    }

    /// The next block to write: all data first, and then each level of indirect blocks.
    fn next_dirty(&self) -> Option<Bookmark> {
        let Some(Stage::Syncing { level, object }) = self.txg.closed else { return None };
        let first_at = |level: u8, from: u64| {
            self.dirty.iter_from(from).find_map(|(id, dnode)| {
                let (blkid, _) = dnode.as_ref()?.dirty.get(usize::from(level))?.next(0)?;
                Some(Bookmark { obj: Obj::live(ZnodeId(id as u32)), level, blkid })
            })
        };
        first_at(level, object).or_else(|| {
            let dnodes = self.dirty.iter_from(0).filter_map(|(_, dnode)| dnode.as_ref());
            let levels = dnodes.map(|dnode| dnode.dirty.len() as u8).max()?;
            (level + 1..levels).find_map(|level| first_at(level, 0))
        })
    }

    /// Frees for good the blocks that no recent uberblock can reach. Returns how many.
    pub(super) fn release_deferred(&mut self) -> u64 {
        let mut count = 0;
        let is_ripe = |txg: Txg| txg + TXG_DEFER_SIZE <= self.disk.uberblock.ub_txg;
        let ripe = self.mos.deferred.iter().take_while(|(txg, _)| is_ripe(*txg)).count();
        for (_, blocks) in self.mos.deferred.drain(..ripe) {
            for (_, dva) in blocks.iter_from(0) {
                self.disk.free(*dva);
                count += 1;
            }
        }
        count
    }
}

/// What a dnode's bonus buffer keeps of a znode.
fn bonus_of(znode: &Znode) -> Znode {
    let body = match &znode.body {
        Body::Directory(directory) => Body::directory(directory.parent),
        body => body.clone(),
    };
    Znode { body, z_vnode: None, ..znode.clone() }
}

impl Cpu<'_> {
    pub(super) fn spa_sync(&mut self, task: Option<&SyncTask>) -> Sys<()> {
        let txg = self.spa().txg.open - 1;
        self.enter(func!(spa_sync(txg)), |cpu| {
            let has_changes = cpu.spa().dirty.next(0).is_some() || task.is_some();
            if cpu.spa().txg.closed == Some(Stage::Quiescing) {
                cpu.spa_mut().txg.closed = Some(Stage::Syncing { level: 0, object: 0 });
                if has_changes {
                    cpu.txg_step(&[], txg, TxgStep::Syncing);
                }
            }
            if has_changes {
                let root = cpu.enter(Func::dsl_pool_sync, |cpu| cpu.dsl_pool_sync(txg, task))?;
                cpu.vdev_config_sync(txg, root);
                cpu.zil_clean();
            }
            let pool = cpu.spa_mut();
            pool.disk.uberblock.ub_txg = txg;
            let (released, was_empty) = (pool.release_deferred(), !has_changes);
            pool.txg.closed = None;
            cpu.k.effort += released;
            cpu.txg_step(&[Func::vdev_sync_done], txg, TxgStep::Done { released, was_empty });
            Ok(())
        })
    }

    /// Writes all that is dirty, and returns the pointer that the uberblock is to have.
    fn dsl_pool_sync(&mut self, txg: Txg, task: Option<&SyncTask>) -> Sys<Blkptr> {
        if self.spa().dirty.next(0).is_some() {
            self.enter(Func::dsl_dataset_sync, |cpu| {
                cpu.enter(Func::dmu_objset_sync, |cpu| cpu.dmu_objset_sync(txg))
            })?;
        }
        if let Some(task) = task {
            self.dsl_sync_task_sync(txg, task);
        }
        // No snapshot has a part in the pool's own objset.
        let pool = self.spa_mut();
        let old = pool.disk.uberblock.ub_rootbp.map(|bp| (bp.blk_dva, Fate::Freed));
        old.into_iter().for_each(|(dva, _)| pool.free_later(txg, dva));
        let content = Content::Mos(Rc::new(pool.mos.clone()));
        let bp = self.arc_write(Role::Mos, txg, content, OBJSET_SIZE);
        let step = BlockStep::Written { dva: bp.blk_dva, old, is_adopted: false };
        self.block_step(&[Func::dsl_pool_sync_mos], Role::Mos, step);
        Ok(bp)
    }

    fn dmu_objset_sync(&mut self, txg: Txg) -> Sys<()> {
        self.enter(Func::dnode_sync, |cpu| {
            cpu.kill_removed(txg);
            while let Some(place) = cpu.spa().next_dirty() {
                cpu.pause()?;
                let object = place.obj.id.0.into();
                cpu.spa_mut().txg.closed = Some(Stage::Syncing { level: place.level, object });
                cpu.dbuf_sync(txg, place);
            }
            Ok(())
        })?;
        let os_meta_dnode = self.enter(Func::dnode_sync, |cpu| cpu.write_dnodes(txg));
        let bp = self.arc_write(Role::Objset, txg, Content::Objset { os_meta_dnode }, OBJSET_SIZE);
        let old = self.spa_mut().mos.ds_bp.replace(bp);
        self.report_written(&[Func::arc_write], Role::Objset, bp, old);
        Ok(())
    }

    fn kill_removed(&mut self, txg: Txg) {
        let pool = self.spa_mut();
        let removed = std::mem::take(&mut pool.removed);
        let is_dead = |bp: &Blkptr| pool.dsl_dataset_block_kill(txg, *bp) == Fate::Dead;
        let dead = removed.from(0).filter(is_dead).count() as u64;
        if removed.len > 0 {
            self.k.effort += u64::from(removed.len);
            let step = TxgStep::Killed { freed: u64::from(removed.len) - dead, dead };
            self.txg_step(&[Func::free_blocks, Func::dsl_dataset_block_kill], txg, step);
        }
    }

    /// Writes one dirty block, and puts its new pointer into its parent, which is dirty.
    fn dbuf_sync(&mut self, txg: Txg, place: Bookmark) {
        let (Bookmark { obj, level, blkid }, role) = (place, Role::Of(place));
        let dnode = self.spa_mut().dnode_mut(obj.id);
        let size = dnode.phys.block_size(level);
        let Some(dbuf) = dnode.level_mut(level).remove(blkid) else { return };
        let (now, early) = (self.k.now, dbuf.dr_overridden_by);
        let bp = match (early, dbuf.content.pointers()) {
            (Some(bp), _) => {
                self.spa_mut().arc.enter(bp, true, now);
                Some(bp)
            }
            (_, Some(pointers)) if pointers.next(0).is_none() => None,
            _ => Some(self.arc_write(role, txg, dbuf.content, size)),
        };
        let pool = self.spa_mut();
        let old = pool.dnode_mut(obj.id).set_blkptr(level, blkid, bp);
        let old = old.map(|old| (old.blk_dva, pool.dsl_dataset_block_kill(txg, old)));
        let step = match bp {
            Some(bp) => BlockStep::Written { dva: bp.blk_dva, old, is_adopted: early.is_some() },
            None => BlockStep::Emptied { old },
        };
        let has_parent = self.spa().parent_of(place).is_some();
        let callees: &[Func] = match level {
            0 if has_parent => {
                &[Func::dbuf_sync_indirect, Func::dbuf_sync_leaf, WRITE[0], WRITE[1]]
            }
            0 => &[Func::dbuf_sync_leaf, WRITE[0], WRITE[1]],
            _ => &[Func::dbuf_sync_indirect, WRITE[0], WRITE[1]],
        };
        self.block_step(callees, role, step);
        self.arc_adjust();
    }

    fn write_dnodes(&mut self, txg: Txg) -> Blkptr {
        let pool = self.k.spa();
        let on_disk = pool.meta_dnode.and_then(|bp| pool.disk.dnodes(bp));
        let mut dnodes = on_disk.cloned().unwrap_or_default();
        for (id, dnode) in pool.dirty.iter_from(0) {
            match dnode {
                Some(dnode) => {
                    let mut phys = dnode.phys.clone();
                    phys.bonus = self.k.znodes.get(ZnodeId(id as u32)).map(bonus_of);
                    *dnodes.entry(id) = Some(Rc::new(phys));
                }
                None => drop(dnodes.remove(id)),
            }
        }
        let bp = self.arc_write(Role::Dnodes, txg, Content::Dnodes(dnodes), DNODE_BLOCK_SIZE);
        let pool = self.spa_mut();
        pool.dirty = Default::default();
        let old = pool.meta_dnode.replace(bp);
        self.report_written(&[Func::dbuf_sync_leaf, WRITE[0], WRITE[1]], Role::Dnodes, bp, old);
        bp
    }

    fn arc_write(&mut self, role: Role, txg: Txg, content: Content, size: u32) -> Blkptr {
        let (now, is_file_data) = (self.k.now, content.is_file_data());
        let pool = self.spa_mut();
        let bp = pool.disk.write(role, txg, content, size);
        pool.arc.enter(bp, is_file_data, now);
        bp
    }

    fn report_written(&mut self, callees: &[Func], role: Role, bp: Blkptr, old: Option<Blkptr>) {
        let pool = self.spa_mut();
        let old = old.map(|old| (old.blk_dva, pool.dsl_dataset_block_kill(bp.blk_birth, old)));
        self.block_step(
            callees,
            role,
            BlockStep::Written { dva: bp.blk_dva, old, is_adopted: false },
        );
    }

    /// The one write that makes all the others count.
    fn vdev_config_sync(&mut self, txg: Txg, root: Blkptr) {
        let disk = &mut self.spa_mut().disk;
        let uberblock = Uberblock { ub_txg: txg, ub_rootbp: Some(root) };
        disk.former = std::mem::replace(&mut disk.uberblock, uberblock);
        self.txg_step(
            &[Func::vdev_config_sync, Func::vdev_uberblock_sync],
            txg,
            TxgStep::Uberblock,
        );
    }
}
