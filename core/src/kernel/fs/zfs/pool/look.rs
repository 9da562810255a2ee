//! Questions about the pool, which change nothing and take no step.

use super::txg::TXG_DEFER_SIZE;
use super::{ArcList, Blkptr, Bookmark, Dva, Obj, Pool, Snapshot, Txg, ZfsCall};
use crate::kernel::fs::zfs::{ROOT, ZnodeId};
use crate::kernel::proc::{CLOCK, Pid};
use crate::kernel::vfs::MAXPATHLEN;
use crate::kernel::{Cpu, Kernel, Unwatched};

/// Why a block cannot be freed.
#[derive(Clone, Copy, PartialEq)]
pub enum Need<'a> {
    /// The dataset has it, or the log. So do these snapshots.
    Live(&'a [Snapshot]),
    /// Only these snapshots have it, and it is on a dead list.
    Dead(&'a [Snapshot]),
    /// It was freed, but a recent uberblock leads to it until this txg has synced.
    Deferred {
        until: Txg,
    },
    Free,
}

impl Need<'_> {
    pub fn name(self) -> &'static str {
        match self {
            Need::Live(_) => "live",
            Need::Dead(_) => "dead",
            Need::Deferred { .. } => "deferred",
            Need::Free => "free",
        }
    }
}

impl Bookmark {
    /// From numbers that a user gave.
    pub fn of(obj: Obj, level: i64, blkid: i64) -> Option<Bookmark> {
        Some(Bookmark { obj, level: level.try_into().ok()?, blkid: blkid.try_into().ok()? })
    }
}

impl Pool {
    pub fn synced_blkptr(&self, place: Bookmark) -> Option<Blkptr> {
        self.synced_tree(place.obj)?.blkptr(place.level, place.blkid)
    }

    /// For a block that is in memory: whether it is dirty, and which list of the ARC has it.
    pub fn in_memory(&self, place: Bookmark) -> Option<(bool, Option<ArcList>)> {
        let tree = self.tree(place.obj)?;
        let is_dirty = tree.dbuf(place.level, place.blkid).is_some();
        let list = tree.blkptr(place.level, place.blkid).and_then(|bp| self.arc.state(bp.blk_dva));
        let list = list.filter(|_| !is_dirty || place.level > 0);
        (is_dirty || list.is_some()).then_some((is_dirty, list))
    }

    pub fn need_for(&self, dva: Dva) -> Need<'_> {
        let Some(block) = self.disk.get(dva) else { return Need::Free };
        if let Some(txg) = self.mos.freed_in(dva) {
            return Need::Deferred { until: txg + TXG_DEFER_SIZE };
        }
        let snapshots = &self.mos.snapshots[..];
        let first = match block.role {
            super::Role::Mos => snapshots.len(),
            _ => snapshots.partition_point(|snapshot| snapshot.txg < block.birth),
        };
        // A dead list is that of the first tree that lacks the block.
        let lists = snapshots.iter().map(|it| &it.ds_deadlist).chain([&self.mos.ds_deadlist]);
        match lists.into_iter().position(|list| list.get(dva.0.into()).is_some()) {
            Some(end) => Need::Dead(&snapshots[first.min(end)..end]),
            None => Need::Live(&snapshots[first..]),
        }
    }

    /// The directory and the name that an object was last given, in any tree that has it.
    fn place_of(&self, obj: Obj) -> Option<(ZnodeId, &str)> {
        let newest = self.mos.snapshots.iter().rev().map(|snapshot| Some(snapshot.txg));
        let former = || self.disk.meta_dnode(self.disk.mos(self.disk.former)?.ds_bp?);
        let tree = (self.tree(obj).or_else(|| self.synced_tree(obj)))
            .or_else(|| self.tree_in(former()?, obj.id))
            .or_else(|| {
                newest.into_iter().find_map(|snapshot| self.tree(Obj { snapshot, ..obj }))
            })?;
        tree.phys.place.as_ref().map(|(dir, name)| (*dir, &**name))
    }

    pub fn has_name(&self, obj: Obj) -> bool {
        obj.id == ROOT || self.place_of(obj).is_some()
    }

    /// The last component of an object's path, or its number.
    pub fn name_of(&self, obj: Obj) -> String {
        match (obj.id, self.place_of(obj)) {
            (ROOT, _) => "/".into(),
            (super::UNLINKED_SET, _) => "the unlinked set".into(),
            (_, Some((_, name))) => name.into(),
            (id, None) => format!("object {}", id.0),
        }
    }

    /// Its path in its own tree, as `zdb` finds it.
    pub fn path_of(&self, obj: Obj) -> String {
        let (mut path, mut id) = (String::new(), obj.id);
        while let Some((dir, name)) = self.place_of(Obj { id, ..obj }) {
            if path.len() > MAXPATHLEN {
                return format!("…{path}");
            }
            (path, id) = (format!("/{name}{path}"), dir);
        }
        if path.is_empty() { self.name_of(obj) } else { path }
    }
}

impl Kernel {
    /// The machine as it would come back if the power failed at this instant.
    pub fn after_power_cut(&self) -> Option<Kernel> {
        self.pool()?;
        let (mut copy, mut unwatched) = (self.clone(), Unwatched);
        // The cut may come in the middle of `advance`, or of another cut.
        copy.threads[CLOCK].end_call();
        copy.threads[CLOCK].t_saved.clear();
        let mut cpu = Cpu::new(&mut copy, CLOCK, &mut unwatched);
        cpu.quietly(|cpu| cpu.zfs_call(&ZfsCall::Crash)).ok()?;
        Some(copy)
    }

    /// What the DNLC has for the last component of `path`. The rest is looked up on a copy.
    pub fn ncache_entry(&self, pid: Pid, path: &str) -> Option<Option<ZnodeId>> {
        let pool = self.pool()?;
        let path = path.trim_end_matches('/');
        let (dir, name) = path.rfind('/').map_or((".", path), |slash| path.split_at(slash + 1));
        let (copy, dvp) = self.peek_vnode(pid, dir, true)?;
        pool.dnlc.get(&(copy.obj_of(dvp)?, name.into())).copied()
    }
}
