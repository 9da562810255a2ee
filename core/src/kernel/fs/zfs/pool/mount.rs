//! Making the pool, and building all that is in memory from the disk alone (`zfs_vfsops.c`).

use super::txg::TXG_INITIAL;
use super::vnops::{POOL_VNODEOPS, zfs_space};
use super::{Content, Dva, Obj, Pool, UNLINKED_SET, ZfsProbe};
use crate::kernel::fs::zfs::{Body, Origin, Znode, ZnodeId};
use crate::kernel::proc::CLOCK;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeOps;
use crate::kernel::{Cpu, Func, Kernel, Sys, Unwatched};
use std::rc::Rc;

impl Kernel {
    /// Puts a pool under the files that there are, which then are on its disk and in no cache.
    pub fn create_pool(&mut self) {
        if !cfg!(feature = "zfs") {
            return;
        }
        let mut pool = Pool::default();
        (pool.txg.open, pool.disk.uberblock.ub_txg) = (TXG_INITIAL, TXG_INITIAL - 1);
        pool.dnode_allocate(UNLINKED_SET);
        self.pool = Some(Rc::new(pool));
        let files: Vec<_> = self.znodes.iter().map(|(id, znode)| (id, znode.clone())).collect();
        let mut unwatched = Unwatched;
        Cpu::new(self, CLOCK, &mut unwatched).quietly(|cpu| {
            files.iter().for_each(|(id, _)| cpu.zfs_mknode(*id));
            files.iter().for_each(|(id, znode)| cpu.move_to_pool(*id, znode));
            cpu.txg_wait_synced(0, None).expect("a sync cannot fail");
        });
        self.spa_mut().drop_caches();
    }

    /// The table that a new vnode of ZFS gets, if there is a pool.
    pub fn pool_vnodeops(&self) -> Option<&'static VnodeOps> {
        self.pool().map(|_| &POOL_VNODEOPS)
    }

    /// Makes the znodes and the unlinked set those of the dataset's tree. Returns how many files
    /// that have a vnode are not in it.
    pub(super) fn load_znodes(&mut self) -> u64 {
        let is_live = |znode: &Znode| matches!(znode.origin, Origin::Live | Origin::Stale);
        let old = self.znodes.iter().filter(|(_, znode)| is_live(znode));
        let old: Vec<_> = old.map(|(id, _)| id).collect();
        let old: Vec<_> = old.into_iter().map(|id| (id, self.znodes.free(id))).collect();
        let pool = self.spa();
        let dnodes =
            pool.meta_dnode.and_then(|bp| pool.disk.dnodes(bp)).cloned().unwrap_or_default();
        for (id, _) in dnodes.iter_from(0) {
            let id = ZnodeId(id as u32);
            if let Some(znode) = self.znode_on_disk(Obj::live(id)) {
                self.znodes.insert(id, znode);
                self.effort += 1;
            }
        }
        let mut stale = 0;
        for (id, znode) in old.into_iter().filter(|(_, znode)| znode.z_vnode.is_some()) {
            if self.znodes.get(id).is_some() {
                self.znodes[id].z_vnode = znode.z_vnode;
            } else {
                let origin = Origin::Stale;
                self.znodes.insert(id, Znode { origin, z_links: 0, z_unlinked: true, ..znode });
                stale += 1;
            }
        }
        let pool = self.spa_mut();
        pool.dnlc = Default::default();
        pool.z_unlinkedobj = match pool.held(Obj::live(UNLINKED_SET)).content(0, 0) {
            Some(Content::Unlinked(set)) => set.clone(),
            _ => Rc::default(),
        };
        stale
    }
}

impl Pool {
    pub(super) fn drop_caches(&mut self) {
        self.dnlc = Default::default();
        self.arc.flush();
    }

    /// What is left when the power goes. The counters stay so that no identity is used twice.
    fn without_memory(&self) -> Pool {
        let mut zilog = self.zilog.clone();
        zilog.clear();
        Pool {
            disk: self.disk.clone(),
            settings: self.settings,
            zilog,
            nvisitors: self.nvisitors,
            records: self.records,
            ..Pool::default()
        }
    }

    /// `spa_load` and `zil_claim`. Returns how many blocks an unfinished txg had written in vain.
    fn load(&mut self, now: i64) -> u64 {
        let uberblock = self.disk.uberblock;
        self.mos = self.disk.mos(uberblock).cloned().expect("the uberblock leads to the pool");
        self.meta_dnode = self.mos.ds_bp.and_then(|objset| self.disk.meta_dnode(objset));
        self.txg.open = uberblock.ub_txg + 1;
        self.restart_timer(now);
        self.release_deferred();
        if self.disk.live_log().next().is_none() {
            self.disk.zh_log = Default::default();
        }
        self.zilog.committed = self.disk.live_log().count() as u64;

        // Addresses only rise, and the root is the last block of its txg.
        let root = uberblock.ub_rootbp.map_or(0, |bp| bp.blk_dva.0);
        let claimed = self.disk.live_log().filter_map(|(_, record)| record.change.lr_blkptr());
        let mut claimed: Vec<_> = claimed.collect();
        claimed.sort_by_key(|bp| bp.blk_dva);
        claimed.dedup();
        let is_claimed = |dva: &Dva| claimed.binary_search_by_key(dva, |bp| bp.blk_dva).is_ok();
        let later = self.disk.allocated_from(Dva(root + 1)).map(|(dva, _)| dva);
        let in_vain: Vec<_> = later.filter(|dva| !is_claimed(dva)).collect();
        in_vain.iter().for_each(|dva| self.disk.free(*dva));
        // The log's blocks are copied from, and go with the log.
        claimed.into_iter().for_each(|bp| _ = self.removed.push(bp));
        in_vain.len() as u64
    }
}

impl Cpu<'_> {
    fn move_to_pool(&mut self, id: ZnodeId, znode: &Znode) {
        if let Some(vp) = znode.z_vnode {
            self.k.vnodes[vp].v_op = &POOL_VNODEOPS;
        }
        match &znode.body {
            Body::Directory(directory) => {
                for (name, child) in directory.names() {
                    self.spa_mut().dnode_mut(*child).phys.place = Some((id, name.clone()));
                }
            }
            Body::File(pages) => {
                (self.k.znodes[id].body, self.k.znodes[id].z_size) = (Body::file(), 0);
                self.replace_bytes(id, &pages.read(0, znode.z_size)).ok();
                self.k.znodes[id].times = znode.times;
            }
            _ => {}
        }
    }

    fn replace_bytes(&mut self, id: ZnodeId, content: &Bytes) -> Sys<()> {
        let vp = self.k.zfs_zget(id).vp;
        let written = zfs_space(self, vp, 0).and_then(|()| self.write_unseen(vp, 0, content));
        self.vn_rele(vp);
        written
    }

    /// The part of `mkfile` that is the pool's. `made` has the components of the path.
    pub fn mkfile_in_pool(
        &mut self,
        made: &[(ZnodeId, &str, ZnodeId)],
        content: &Bytes,
    ) -> Sys<()> {
        let Some(&(dir, name, file)) = made.last() else { return Ok(()) };
        self.quietly(|cpu| {
            for &(dir, name, id) in made {
                if cpu.spa().tree(Obj::live(id)).is_none() {
                    cpu.zfs_mknode(id);
                    cpu.zap_update(dir);
                    cpu.spa_mut().dnode_mut(id).phys.place = Some((dir, name.into()));
                    cpu.spa_mut().dnlc.remove_mut(&(Obj::live(dir), name.into()));
                }
            }
            cpu.replace_bytes(file, content)?;
            cpu.txg_wait_synced(0, None)
        })?;
        let pool = self.spa_mut();
        pool.dnlc.remove_mut(&(Obj::live(dir), name.into()));
        let (disk, top) = (pool.disk.clone(), pool.held(Obj::live(file)).phys.dn_blkptr);
        let mut uncache = |bp: super::Blkptr| {
            pool.arc.release(bp.blk_dva);
            true
        };
        top.into_iter().for_each(|top| disk.traverse(top, &mut uncache));
        Ok(())
    }

    /// The power goes, and comes back.
    pub(super) fn crash(&mut self) -> Sys<()> {
        self.once(|cpu| {
            cpu.cut_power();
            Ok(())
        })?;
        self.enter(Func::zfsvfs_setup, Cpu::zfsvfs_setup)?;
        self.spa_mut().drop_caches();
        self.fire(ZfsProbe::Mounted);
        Ok(())
    }

    fn cut_power(&mut self) {
        let lost = self.spa().zilog.len;
        let mut pool = self.spa().without_memory();
        let in_vain = pool.load(self.k.now);
        self.k.effort += in_vain + pool.zilog.committed;
        self.reboot(|k| {
            k.pool = Some(Rc::new(pool));
            k.load_znodes();
        });
        self.fire(ZfsProbe::PowerCut { lost, in_vain });
        self.txg_step(&[Func::spa_load], self.spa().spa_last_synced_txg(), super::TxgStep::Loaded);
    }
}
