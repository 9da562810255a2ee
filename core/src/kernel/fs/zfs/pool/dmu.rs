//! Ranges of an object's bytes: reading them, writing them, and freeing them (`dmu.c`, `dmu_tx.c`).

use super::dbuf::Lost;
use super::dnode::SPA_MINBLOCKSIZE;
use super::{BlockStep, Bookmark, Content, Obj, Role, ZfsProbe};
use crate::kernel::Errno::{EBADE, EIO};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::store::Bytes;
use crate::kernel::{Cpu, Func, Sys, func};
use std::ops::Range;

impl Cpu<'_> {
    /// Visits the data block `blkid` for a read that ends with `last`. Returns the next to visit.
    pub(super) fn visit_for_read(&mut self, obj: Obj, blkid: u64, last: u64) -> Sys<u64> {
        let place = Bookmark::data(obj, blkid);
        let read = self.dbuf_hold(place).and_then(|()| self.dbuf_read(place));
        read.or_else(|lost| self.damaged(EIO, Role::Of(lost)))?;
        let tree = self.spa().held(obj);
        if tree.dbuf(0, blkid).is_some() {
            self.block_step(&[Func::dbuf_read], Role::Of(place), BlockStep::ReadDirty);
        } else if tree.blkptr(0, blkid).is_none() {
            let end = tree.first_block_in(0, blkid..last + 1).unwrap_or(last + 1);
            // Only the pointers above the last of these holes can show that it is one.
            let above_last = self.dbuf_hold(Bookmark::data(obj, end - 1));
            above_last.or_else(|lost| self.damaged(EIO, Role::Of(lost)))?;
            let callees = [Func::dbuf_read, Func::dbuf_read_impl];
            self.block_step(&callees, Role::Of(place), BlockStep::Holes { count: end - blkid });
            return Ok(end);
        }
        Ok(blkid + 1)
    }

    /// A search among these data blocks takes no step for a dirty parent that a cut has emptied.
    pub(super) fn charge_search(&mut self, obj: Obj, first: u64, last: u64) {
        let tree = self.spa().held(obj);
        let Some(parents) = tree.dirty.get(1) else { return };
        let (first, last) = (tree.phys.ancestor(first, 1), tree.phys.ancestor(last, 1));
        let count = parents.iter_from(first).take_while(|(blkid, _)| *blkid <= last).count();
        self.k.effort += count as u64;
    }

    /// The size that the file's one block must grow to, for bytes up to `end`.
    pub(super) fn grown_size(&self, id: ZnodeId, end: u64) -> Option<u32> {
        let size = self.spa().held(Obj::live(id)).phys.dn_datablksz;
        let recordsize = self.spa().settings.recordsize;
        let most = if size > recordsize { size.next_power_of_two() } else { recordsize };
        let wanted = (end.min(most.into()) as u32).next_multiple_of(SPA_MINBLOCKSIZE);
        (self.k.znodes[id].z_size <= size.into() && wanted > size).then_some(wanted)
    }

    /// Reads what a change will need, so that it fails before it has changed anything: the
    /// ancestors of the blocks in `bytes`, and each block that it leaves partly as it is.
    pub(super) fn dmu_tx_check_ioerr(
        &mut self,
        id: ZnodeId,
        bytes: Range<u64>,
        grown: Option<u32>,
    ) -> Sys<()> {
        let obj = Obj::live(id);
        let checked = self.enter(func!(dmu_tx_check_ioerr(id)), |cpu| -> Result<(), Lost> {
            if grown.is_some() {
                cpu.dbuf_hold(Bookmark::data(obj, 0))?;
                return cpu.dbuf_read(Bookmark::data(obj, 0));
            }
            let size = u64::from(cpu.spa().held(obj).phys.dn_datablksz);
            for blkid in bytes.start / size..bytes.end.div_ceil(size) {
                cpu.dbuf_hold(Bookmark::data(obj, blkid))?;
                if blkid * size < bytes.start || bytes.end - blkid * size < size {
                    cpu.dbuf_read(Bookmark::data(obj, blkid))?;
                }
            }
            Ok(())
        });
        // Only `zfs_read` turns the checksum error of a data block into EIO.
        checked
            .or_else(|lost| self.damaged(if lost.level == 0 { EBADE } else { EIO }, Role::Of(lost)))
    }

    pub(super) fn zfs_grow_blocksize(&mut self, id: ZnodeId, size: u32) {
        self.enter(func!(zfs_grow_blocksize(id, size)), |cpu| {
            cpu.enter(Func::dnode_set_blksz, |cpu| {
                let obj = Obj::live(id);
                if cpu.spa().held(obj).content(0, 0).is_some() {
                    cpu.dbuf_dirty(Bookmark::data(obj, 0));
                }
                cpu.dnode_setdirty(id);
                let phys = &mut cpu.spa_mut().dnode_mut(id).phys;
                let old_size = std::mem::replace(&mut phys.dn_datablksz, size);
                cpu.fire(ZfsProbe::Grown { id, old_size });
            });
        });
    }

    pub(super) fn dmu_write(&mut self, id: ZnodeId, offset: u64, data: &Bytes) {
        let size = u64::from(self.spa().held(Obj::live(id)).phys.dn_datablksz);
        let end = offset + data.len();
        for blkid in offset / size..end.div_ceil(size) {
            let start = blkid * size;
            let (low, high) = (offset.max(start), end.min(start.saturating_add(size)));
            let place = Bookmark::data(Obj::live(id), blkid);
            let will = if high - low == size {
                func!(dmu_buf_will_fill(&place))
            } else {
                func!(dmu_buf_will_dirty(&place))
            };
            self.enter(will, |cpu| cpu.dbuf_dirty(place));
            if let Content::Data(pages) =
                &mut self.spa_mut().dnode_mut(id).dbuf_mut(0, blkid).content
            {
                pages.write(low - start, &data.slice(low - offset, high - low));
            }
        }
    }

    /// Frees all from `size` on. If it fails, it has changed nothing.
    pub(super) fn dnode_free_range(&mut self, id: ZnodeId, size: u64) -> Sys<()> {
        self.enter(func!(dnode_free_range(id, size)), |cpu| {
            let obj = Obj::live(id);
            let phys = cpu.spa().held(obj).phys;
            let (blksz, maxblkid) = (u64::from(phys.dn_datablksz), phys.dn_maxblkid);
            let (cut, first) = (Bookmark::data(obj, size / blksz), size.div_ceil(blksz));
            // The ancestors of the first block are all that can keep some of their pointers.
            if (1..=maxblkid).contains(&first) {
                let held = cpu.dbuf_hold(Bookmark::data(obj, first));
                held.or_else(|lost| cpu.damaged(EIO, Role::Of(lost)))?;
            }
            if cut.blkid < first && cpu.spa().held(obj).content(0, cut.blkid).is_some() {
                cpu.dmu_tx_check_ioerr(id, size..size + 1, None)?;
                cpu.enter(func!(dmu_buf_will_dirty(&cut)), |cpu| cpu.dbuf_dirty(cut));
                let dbuf = cpu.spa_mut().dnode_mut(id).dbuf_mut(0, cut.blkid);
                if let Content::Data(pages) = &mut dbuf.content {
                    pages.clear(size % blksz, u64::MAX);
                }
                cpu.block_step(&[], Role::Of(cut), BlockStep::Zeroed { from: size });
            }
            if first <= maxblkid {
                cpu.free_blocks_from(id, first);
            }
            Ok(())
        })
    }

    fn free_blocks_from(&mut self, id: ZnodeId, first: u64) {
        let obj = Obj::live(id);
        if let Some(parent) = self.spa().parent_of(Bookmark::data(obj, first)) {
            self.dbuf_dirty(parent);
        }
        self.dnode_setdirty(id);
        self.charge_search(obj, first, u64::MAX);
        let (mut next, mut count) = (first, 0);
        while let Some(blkid) = self.spa().held(obj).next_block(0, next) {
            if let Some(parent) = self.spa().parent_of(Bookmark::data(obj, blkid)) {
                self.quietly(|cpu| cpu.dbuf_dirty(parent));
            }
            let pool = self.spa_mut();
            let dnode = pool.dnode_mut(id);
            let early = dnode.level_mut(0).remove(blkid).and_then(|dbuf| dbuf.dr_overridden_by);
            for bp in dnode.set_blkptr(0, blkid, None).into_iter().chain(early) {
                pool.removed.push(bp);
            }
            (next, count) = (blkid + 1, count + 1);
        }
        self.spa_mut().dnode_mut(id).phys.dn_maxblkid = first.saturating_sub(1);
        self.k.effort += count;
        if count > 0 {
            self.fire(ZfsProbe::Cut { id, first, count });
        }
    }

    /// Removes every block of an object, and its dnode.
    pub(super) fn dmu_object_free(&mut self, id: ZnodeId) {
        let tree = self.spa().held(Obj::live(id));
        let mut pointers = vec![];
        for level in 0..tree.phys.dn_nlevels {
            for blkid in tree.blocks_from(level, 0) {
                pointers.extend(tree.blkptr(level, blkid));
                pointers.extend(tree.dbuf(level, blkid).and_then(|dbuf| dbuf.dr_overridden_by));
            }
        }
        let (pool, count) = (self.spa_mut(), pointers.len() as u64);
        for bp in pointers {
            pool.removed.push(bp);
        }
        *pool.dirty.entry(id.0.into()) = Some(None);
        self.k.effort += count;
        self.fire_in(&[Func::dmu_object_free], ZfsProbe::DnodeFreed { id, count });
    }
}
