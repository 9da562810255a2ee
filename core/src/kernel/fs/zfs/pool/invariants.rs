//! What is true of the disk at every step, and of the whole pool between two calls.

use super::{ArcList, Blkptr, Content, Disk, Dva, Obj, Pool, Tree, UNLINKED_SET};
use crate::kernel::Kernel;
use crate::kernel::fs::zfs::{Body, Origin, ZnodeId};
use std::collections::{BTreeMap, BTreeSet};

impl Disk {
    /// The blocks at and below `roots`, each of which must be allocated and match its pointer.
    fn reach(&self, roots: impl IntoIterator<Item = Blkptr>) -> BTreeSet<Dva> {
        let mut reached = BTreeSet::new();
        for root in roots {
            self.traverse(root, &mut |bp| {
                let is_new = reached.insert(bp.blk_dva);
                if is_new {
                    self.assert_block(bp);
                }
                is_new
            });
        }
        reached
    }

    fn assert_block(&self, bp: Blkptr) {
        let block = self.get(bp.blk_dva).unwrap_or_else(|| panic!("{bp:?} leads to a free block"));
        assert_eq!(block.birth, bp.blk_birth);
        let Some(pointers) = block.content.pointers() else { return };
        let children: Vec<_> = pointers.iter_from(0).map(|(_, child)| child).collect();
        assert_eq!(bp.blk_fill, children.iter().map(|child| child.blk_fill).sum::<u32>());
        assert!(bp.blk_fill > 0, "an empty indirect block is a hole");
        assert!(children.iter().all(|child| child.blk_birth <= bp.blk_birth));
    }

    /// All that a mount would follow is there: from the uberblock, and from the log.
    pub fn assert_whole(&self) {
        let logged = self.live_log().filter_map(|(_, record)| record.change.lr_blkptr());
        self.reach(logged.chain(self.uberblock.ub_rootbp));
    }
}

impl Pool {
    /// Each block is in a tree, or the log wrote it, or it awaits its free: just one of these.
    fn assert_space(&self) {
        let mut accounted = self.disk.reach(self.disk.uberblock.ub_rootbp);
        let removed = self.removed.from(0).map(|bp| bp.blk_dva);
        let mut others: Vec<_> = removed.filter(|dva| !accounted.contains(dva)).collect();
        for dnode in self.dirty.iter_from(0).filter_map(|(_, dnode)| dnode.as_ref()) {
            let dbufs = dnode.dirty.iter().flat_map(|level| level.iter_from(0));
            others.extend(dbufs.filter_map(|(_, dbuf)| Some(dbuf.dr_overridden_by?.blk_dva)));
        }
        for (_, blocks) in &self.mos.deferred {
            others.extend(blocks.iter_from(0).map(|(_, dva)| *dva));
        }
        for dva in others {
            assert!(accounted.insert(dva), "{dva:?} is freed while it is in use");
        }
        let allocated = self.disk.allocated_from(Dva(0)).map(|(dva, _)| dva);
        assert_eq!(allocated.collect::<BTreeSet<_>>(), accounted, "the allocated blocks");
    }

    /// A dead list has just what the tree before its own has, and its own lacks.
    fn assert_dead_lists(&self) {
        let snapshots = self.mos.snapshots.iter().map(|it| (Some(it.ds_bp), &it.ds_deadlist));
        let mut before = BTreeSet::new();
        for (root, deadlist) in snapshots.chain([(self.mos.ds_bp, &self.mos.ds_deadlist)]) {
            let blocks = self.disk.reach(root);
            let dead: BTreeSet<_> = deadlist.iter_from(0).map(|(_, bp)| bp.blk_dva).collect();
            assert_eq!(dead, &before - &blocks, "a dead list");
            before = blocks;
        }
    }

    fn assert_arc(&self) {
        assert!(self.arc.data_size() <= self.settings.zfs_arc_max);
        for list in [ArcList::Mru, ArcList::Mfu] {
            for dva in self.arc.list(list).from(0) {
                assert_eq!(self.arc.state(dva), Some(list));
                assert!(self.disk.get(dva).is_some_and(|block| block.content.is_file_data()));
                assert_eq!(self.mos.freed_in(dva), None, "{dva:?} is freed and cached");
            }
        }
    }
}

impl Tree<'_> {
    fn assert_shape(self, z_size: u64) {
        for (level, dbufs) in (0..).zip(self.dirty).filter(|(level, _)| !self.phys.is_top(*level)) {
            for (blkid, _) in dbufs.iter_from(0) {
                let parent = self.dbuf(level + 1, self.phys.ancestor(blkid, 1));
                assert!(parent.is_some(), "a dirty block has a clean parent");
            }
        }
        assert_eq!(self.next_block(0, self.phys.dn_maxblkid + 1), None, "past dn_maxblkid");
        let past_the_end = self.bytes(z_size, u64::MAX / 2);
        assert!(past_the_end.runs().all(|(_, run)| run.iter().all(|byte| *byte == 0)));
    }
}

impl Kernel {
    pub fn assert_pool_invariants(&self) {
        let Some(pool) = self.pool() else { return };
        assert_eq!((pool.txg.closed, pool.txg.open), (None, pool.spa_last_synced_txg() + 1));
        assert_eq!(pool.zilog.len, pool.zilog.zl_itx_list.iter_from(0).count() as u64);
        assert_eq!(pool.zilog.committed, pool.disk.live_log().count() as u64);
        pool.disk.assert_whole();
        pool.assert_space();
        pool.assert_dead_lists();
        pool.assert_arc();
        self.assert_objects(pool);
        for ((dir, name), id) in pool.dnlc.iter().filter(|((dir, _), _)| dir.snapshot.is_none()) {
            assert_eq!(*id, self.find_name(dir.id, name), "the DNLC's entry for {name}");
        }
    }

    /// Each file has a dnode and each dnode a file, and the two agree.
    fn assert_objects(&self, pool: &Pool) {
        let live = self.znodes.iter().filter(|(_, znode)| znode.origin == Origin::Live);
        let live: BTreeMap<_, _> = live.collect();
        for (&id, znode) in &live {
            let tree = pool.held(Obj::live(id));
            tree.assert_shape(znode.z_size);
            if let Body::Directory(names) = &znode.body {
                let Some(Content::Zap(zap)) = tree.content(0, 0) else {
                    panic!("{id:?} has no ZAP")
                };
                assert!(**zap == *names, "the ZAP of {id:?}");
            }
            if let Some(bonus) = tree.phys.bonus.as_ref().filter(|_| !pool.is_dirty(id)) {
                assert_eq!((bonus.z_size, bonus.z_links), (znode.z_size, znode.z_links));
            }
            assert_eq!(znode.z_unlinked, pool.z_unlinkedobj.contains(&id), "the unlinked set");
        }
        let synced =
            pool.meta_dnode.and_then(|bp| pool.disk.dnodes(bp)).expect("it is on the disk");
        let synced = synced.iter_from(0).map(|(id, _)| id);
        let ids = synced.chain(pool.dirty.iter_from(0).map(|(id, _)| id));
        for id in ids.map(|id| ZnodeId(id as u32)).filter(|id| *id != UNLINKED_SET) {
            assert_eq!(pool.tree(Obj::live(id)).is_some(), live.contains_key(&id), "{id:?}");
        }
    }
}
