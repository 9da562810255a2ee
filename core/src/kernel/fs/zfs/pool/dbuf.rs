//! One block of an object: finding it, reading it, and making it dirty (`dbuf.c`).

use super::{BlockStep, Bookmark, Content, Dbuf, Obj, Role, ZfsProbe};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::store::{Pages, Trie};
use crate::kernel::{Cpu, Func, func};

/// The block that could not be read, having no good copy.
pub type Lost = Bookmark;

impl Cpu<'_> {
    pub(super) fn block_step(&mut self, callees: &[Func], role: Role, step: BlockStep) {
        self.fire_in(callees, ZfsProbe::Block(role, step));
    }

    /// Brings in the ancestors of a block that are not in memory, from the top.
    pub(super) fn dbuf_hold(&mut self, place: Bookmark) -> Result<(), Lost> {
        self.enter(func!(dbuf_hold(&place)), |cpu| cpu.dbuf_findbp(place))
    }

    fn dbuf_findbp(&mut self, place: Bookmark) -> Result<(), Lost> {
        self.enter(func!(dbuf_findbp(&place)), |cpu| {
            let pool = cpu.spa();
            let Some(parent) = pool.parent_of(place) else { return Ok(()) };
            // The ancestors of a dirty block are dirty too.
            if pool.held(place.obj).dbuf(parent.level, parent.blkid).is_some() {
                return Ok(());
            }
            cpu.dbuf_findbp(parent)?;
            cpu.dbuf_read_if_absent(parent)
        })
    }

    /// For metadata, whose use is not counted.
    pub(super) fn dbuf_read_if_absent(&mut self, place: Bookmark) -> Result<(), Lost> {
        let pool = self.spa();
        match pool.held(place.obj).blkptr(place.level, place.blkid) {
            Some(bp) if pool.arc.state(bp.blk_dva).is_none() => self.dbuf_read(place),
            _ => Ok(()),
        }
    }

    /// Goes to the ARC, unless the block is dirty or a hole.
    pub(super) fn dbuf_read(&mut self, place: Bookmark) -> Result<(), Lost> {
        let tree = self.spa().held(place.obj);
        let is_dirty = tree.dbuf(place.level, place.blkid).is_some();
        let Some(bp) = tree.blkptr(place.level, place.blkid).filter(|_| !is_dirty) else {
            return Ok(());
        };
        self.enter(func!(dbuf_read(&place)), |cpu| {
            let read = cpu.enter(Func::dbuf_read_impl, |cpu| cpu.arc_read(Role::Of(place), bp));
            read.map_err(|_| place)
        })
    }

    /// Makes the copy that the open txg will change. What it starts from has been read.
    pub(super) fn dbuf_dirty(&mut self, place: Bookmark) {
        self.enter(func!(dbuf_dirty(&place)), |cpu| {
            let Bookmark { obj, level, blkid } = place;
            if cpu.spa().held(obj).dbuf(level, blkid).is_some() {
                return cpu.dbuf_unoverride(place);
            }
            let was_dirty = cpu.spa().is_dirty(obj.id);
            if level == 0 {
                cpu.dnode_new_blkid(obj.id, blkid);
            }
            cpu.copy_and_dirty_parent(place);
            if !was_dirty {
                cpu.fire_in(&[Func::dnode_setdirty], ZfsProbe::DnodeDirtied(obj.id));
            }
        });
    }

    fn copy_and_dirty_parent(&mut self, place: Bookmark) {
        let Bookmark { obj, level, blkid } = place;
        let tree = self.spa().held(obj);
        let (old, content) = (tree.blkptr(level, blkid), tree.content(level, blkid).cloned());
        let content = content.unwrap_or_else(|| match level {
            0 => Content::Data(Pages::default()),
            _ => Content::Indirect(Trie::default()),
        });
        let pool = self.spa_mut();
        if let Some(old) = old.filter(|_| level == 0) {
            pool.arc.release(old.blk_dva);
        }
        let dbuf = Dbuf { content, dr_overridden_by: None };
        *pool.dnode_mut(obj.id).level_mut(level).entry(blkid) = Some(dbuf);
        let old = old.map(|bp| bp.blk_dva);
        self.block_step(&[], Role::Of(place), BlockStep::Dirtied { old });
        let tree = self.spa().held(obj);
        if let Some(parent) = self.spa().parent_of(place)
            && tree.dbuf(parent.level, parent.blkid).is_none()
        {
            self.enter(func!(dbuf_dirty(&parent)), |cpu| cpu.copy_and_dirty_parent(parent));
        }
    }

    /// The copy that the log wrote is about to be out of date, so the txg cannot adopt it.
    fn dbuf_unoverride(&mut self, place: Bookmark) {
        let pool = self.spa_mut();
        let dbuf = pool.dnode_mut(place.obj.id).dbuf_mut(place.level, place.blkid);
        if let Some(bp) = dbuf.dr_overridden_by.take() {
            pool.removed.push(bp);
            let step = BlockStep::Unoverridden { dva: bp.blk_dva };
            self.block_step(&[Func::dbuf_unoverride], Role::Of(place), step);
        }
    }

    /// Adds levels above the old top until the tree reaches `blkid`.
    fn dnode_new_blkid(&mut self, id: ZnodeId, blkid: u64) {
        let dnode = self.spa_mut().dnode_mut(id);
        dnode.phys.dn_maxblkid = dnode.phys.dn_maxblkid.max(blkid);
        let old_levels = dnode.phys.dn_nlevels;
        while dnode.phys.ancestor(blkid, dnode.phys.dn_nlevels - 1) > 0 {
            let mut pointers = Trie::default();
            if let Some(old_top) = dnode.phys.dn_blkptr.take() {
                *pointers.entry(0) = Some(old_top);
            }
            let dbuf = Dbuf { content: Content::Indirect(pointers), dr_overridden_by: None };
            let level = dnode.phys.dn_nlevels;
            *dnode.level_mut(level).entry(0) = Some(dbuf);
            dnode.phys.dn_nlevels += 1;
        }
        if dnode.phys.dn_nlevels > old_levels {
            self.fire_in(&[Func::dnode_new_blkid], ZfsProbe::Taller { id, old_levels, blkid });
        }
    }

    /// For a change to the znode alone.
    pub(super) fn dnode_setdirty(&mut self, id: ZnodeId) {
        if !self.spa().is_dirty(id) {
            self.spa_mut().dnode_mut(id);
            self.fire_in(&[Func::dnode_setdirty], ZfsProbe::DnodeDirtied(id));
        }
    }

    /// Gives the one block of a directory, or of the unlinked set, its new content.
    pub(super) fn rewrite_zap(&mut self, id: ZnodeId, content: Content) {
        let place = Bookmark::data(Obj::live(id), 0);
        // The names are in memory as well, so a lost block is simply replaced.
        self.dbuf_read_if_absent(place).ok();
        let pool = self.spa_mut();
        let tree = pool.held(place.obj);
        let (was_dirty, old) = (tree.dbuf(0, 0).is_some(), tree.blkptr(0, 0).map(|bp| bp.blk_dva));
        *pool.dnode_mut(id).level_mut(0).entry(0) = Some(Dbuf { content, dr_overridden_by: None });
        if !was_dirty {
            old.into_iter().for_each(|old| pool.arc.release(old));
            let callees = [Func::dmu_buf_will_dirty, Func::dbuf_dirty];
            self.block_step(&callees, Role::Of(place), BlockStep::Dirtied { old });
        }
    }
}
