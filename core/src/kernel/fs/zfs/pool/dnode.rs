//! An object and its tree of blocks (`dnode.c`).

use super::{Blkptr, Bookmark, Content, Disk, Pool, Txg};
use crate::kernel::fs::zfs::{Znode, ZnodeId};
use crate::kernel::store::{Bytes, Trie};
use crate::kernel::vfs::Name;
use std::ops::Range;
use std::rc::Rc;

/// The object that lists the files that have no name and are still held.
pub const UNLINKED_SET: ZnodeId = ZnodeId(3);
pub const SPA_MINBLOCKSIZE: u32 = 512;
/// A pointer takes 128 bytes.
const SPA_BLKPTRSHIFT: u32 = 7;

/// An object of the dataset, or of the snapshot that was taken in some txg.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Obj {
    pub snapshot: Option<Txg>,
    pub id: ZnodeId,
}

/// `dnode_phys_t`
#[derive(Clone, PartialEq)]
pub struct DnodePhys {
    pub dn_nlevels: u8,
    pub dn_indblkshift: u32,
    pub dn_datablksz: u32,
    pub dn_maxblkid: u64,
    /// The bonus buffer leaves room for only this one.
    pub dn_blkptr: Option<Blkptr>,
    /// The znode as it was last synced, without its bytes or its names.
    pub bonus: Option<Znode>,
    /// The directory and the name that it was last given. Only a hint, as for `zdb`.
    pub place: Option<(ZnodeId, Name)>,
}

/// A dnode that the open txg has changed.
#[derive(Clone, PartialEq)]
pub struct Dnode {
    pub phys: DnodePhys,
    /// For each level, the dirty blocks by their blkids.
    pub dirty: Vec<Trie<Dbuf>>,
}

/// A dirty block.
#[derive(Clone, PartialEq)]
pub struct Dbuf {
    pub content: Content,
    /// Where the intent log has written this very content already.
    pub dr_overridden_by: Option<Blkptr>,
}

/// The blocks of an object: those on the disk, and in front of them any that are dirty.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub disk: &'a Disk,
    pub phys: &'a DnodePhys,
    pub dirty: &'a [Trie<Dbuf>],
}

impl Obj {
    pub fn live(id: ZnodeId) -> Obj {
        Obj { snapshot: None, id }
    }
}

impl DnodePhys {
    pub(super) fn new(dn_indblkshift: u32) -> DnodePhys {
        DnodePhys {
            dn_nlevels: 1,
            dn_indblkshift,
            dn_datablksz: SPA_MINBLOCKSIZE,
            dn_maxblkid: 0,
            dn_blkptr: None,
            bonus: None,
            place: None,
        }
    }

    /// An indirect block has 2 to this power of pointers.
    pub fn epbs(&self) -> u32 {
        self.dn_indblkshift - SPA_BLKPTRSHIFT
    }

    /// The blkid of the block so many levels above `blkid`.
    pub fn ancestor(&self, blkid: u64, levels: u8) -> u64 {
        blkid.checked_shr(self.epbs() * u32::from(levels)).unwrap_or(0)
    }

    /// Which of its parent's pointers leads to `blkid`.
    pub fn slot(&self, blkid: u64) -> u64 {
        blkid % (1 << self.epbs())
    }

    pub fn is_top(&self, level: u8) -> bool {
        level + 1 == self.dn_nlevels
    }

    pub fn block_size(&self, level: u8) -> u32 {
        if level == 0 { self.dn_datablksz } else { 1 << self.dn_indblkshift }
    }

    pub fn blkid_at(&self, offset: u64) -> u64 {
        offset / u64::from(self.dn_datablksz)
    }

    pub fn offset_of(&self, blkid: u64) -> u64 {
        blkid.saturating_mul(self.dn_datablksz.into())
    }
}

impl Dnode {
    pub(super) fn level_mut(&mut self, level: u8) -> &mut Trie<Dbuf> {
        if self.dirty.len() <= level.into() {
            self.dirty.resize_with(usize::from(level) + 1, Trie::default);
        }
        &mut self.dirty[usize::from(level)]
    }

    pub(super) fn dbuf_mut(&mut self, level: u8, blkid: u64) -> &mut Dbuf {
        self.level_mut(level).entry(blkid).as_mut().expect("the block is dirty")
    }

    /// Changes the pointer to a block, whose parent is dirty. Returns the old one.
    pub(super) fn set_blkptr(
        &mut self,
        level: u8,
        blkid: u64,
        bp: Option<Blkptr>,
    ) -> Option<Blkptr> {
        if self.phys.is_top(level) {
            return std::mem::replace(&mut self.phys.dn_blkptr, bp);
        }
        let (parent, slot) = (self.phys.ancestor(blkid, 1), self.phys.slot(blkid));
        let Content::Indirect(pointers) = &mut self.dbuf_mut(level + 1, parent).content else {
            unreachable!("a block above level 0 is indirect")
        };
        match bp {
            Some(bp) => pointers.entry(slot).replace(bp),
            None => pointers.remove(slot),
        }
    }
}

impl<'a> Tree<'a> {
    pub fn dbuf(self, level: u8, blkid: u64) -> Option<&'a Dbuf> {
        self.dirty.get(usize::from(level))?.get(blkid)
    }

    /// For a dirty block, this is the pointer to what it will replace.
    pub fn blkptr(self, level: u8, blkid: u64) -> Option<Blkptr> {
        if level >= self.phys.dn_nlevels {
            return None;
        }
        if self.phys.is_top(level) {
            return self.phys.dn_blkptr.filter(|_| blkid == 0);
        }
        let parent = self.content(level + 1, self.phys.ancestor(blkid, 1))?;
        parent.pointers()?.get(self.phys.slot(blkid)).copied()
    }

    /// Missing for a hole.
    pub fn content(self, level: u8, blkid: u64) -> Option<&'a Content> {
        match self.dbuf(level, blkid) {
            Some(dbuf) => Some(&dbuf.content),
            None => self.disk.content(self.blkptr(level, blkid)?),
        }
    }

    /// The first block of `level` from `from` on that is no hole.
    pub fn next_block(self, level: u8, from: u64) -> Option<u64> {
        self.first_block_in(level, from..u64::MAX)
    }

    /// A cut can leave very many empty indirect blocks, so a search should say where to give up.
    pub(super) fn first_block_in(self, level: u8, blkids: Range<u64>) -> Option<u64> {
        let dirty = self.dirty.get(usize::from(level)).and_then(|dirty| dirty.next(blkids.start));
        let dirty = dirty.map(|(blkid, _)| blkid).filter(|blkid| *blkid < blkids.end);
        self.first_pointer_in(level, blkids.start..dirty.unwrap_or(blkids.end)).or(dirty)
    }

    fn first_pointer_in(self, level: u8, blkids: Range<u64>) -> Option<u64> {
        let (from, last) = (blkids.start, blkids.clone().next_back()?);
        if level + 1 >= self.phys.dn_nlevels {
            return self.blkptr(level, from).map(|_| from);
        }
        let mut parents = self.phys.ancestor(from, 1)..self.phys.ancestor(last, 1) + 1;
        loop {
            let parent = self.first_block_in(level + 1, parents.clone())?;
            let base = parent << self.phys.epbs();
            let pointers = self.content(level + 1, parent)?.pointers()?;
            if let Some((slot, _)) = pointers.next(from.saturating_sub(base)) {
                return Some(base + slot).filter(|blkid| *blkid <= last);
            }
            parents.start = parent + 1;
        }
    }

    pub fn blocks_from(self, level: u8, from: u64) -> impl Iterator<Item = u64> + 'a {
        let next = move |blkid: &u64| self.next_block(level, blkid + 1);
        std::iter::successors(self.next_block(level, from), next)
    }

    /// The bytes of a file, with no regard to caches or damage.
    pub fn bytes(self, offset: u64, length: u64) -> Bytes {
        let (mut bytes, end) = (Bytes::default(), offset + length);
        let mut blkids = self.phys.blkid_at(offset)..end.div_ceil(self.phys.dn_datablksz.into());
        while let Some(blkid) = self.first_block_in(0, blkids.clone()) {
            blkids.start = blkid + 1;
            let Some(Content::Data(pages)) = self.content(0, blkid) else { continue };
            let start = self.phys.offset_of(blkid);
            let (low, high) = (start.max(offset), end.min(self.phys.offset_of(blkid + 1)));
            for (at, run) in pages.read(low - start, high - low).runs() {
                bytes.push(low - offset + at, run);
            }
        }
        bytes.slice(0, length)
    }
}

impl Pool {
    /// The tree of an object in some block of dnodes.
    pub fn tree_in(&self, meta_dnode: Blkptr, id: ZnodeId) -> Option<Tree<'_>> {
        let phys = self.disk.dnodes(meta_dnode)?.get(id.0.into())?;
        Some(Tree { disk: &self.disk, phys, dirty: &[] })
    }

    /// The block of dnodes of a snapshot, or of the dataset.
    pub fn meta_dnode_of(&self, snapshot: Option<Txg>) -> Option<Blkptr> {
        match snapshot {
            Some(txg) => self.disk.meta_dnode(self.mos.snapshot(txg)?.ds_bp),
            None => self.meta_dnode,
        }
    }

    /// The tree of an object as it is now.
    pub fn tree(&self, obj: Obj) -> Option<Tree<'_>> {
        match self.dirty.get(obj.id.0.into()).filter(|_| obj.snapshot.is_none()) {
            Some(dnode) => {
                let Dnode { phys, dirty } = &**dnode.as_ref()?;
                Some(Tree { disk: &self.disk, phys, dirty })
            }
            None => self.tree_in(self.meta_dnode_of(obj.snapshot)?, obj.id),
        }
    }

    /// The same, as the uberblock has it.
    pub fn synced_tree(&self, obj: Obj) -> Option<Tree<'_>> {
        if obj.snapshot.is_some() {
            return self.tree(obj);
        }
        let objset = self.disk.mos(self.disk.uberblock)?.ds_bp?;
        self.tree_in(self.disk.meta_dnode(objset)?, obj.id)
    }

    /// `dnode_hold`, of an object that is known to exist.
    pub(super) fn held(&self, obj: Obj) -> Tree<'_> {
        self.tree(obj).expect("a file has a dnode")
    }

    pub(super) fn dnode_allocate(&mut self, id: ZnodeId) {
        let dnode = Dnode { phys: DnodePhys::new(self.settings.zfs_default_ibs), dirty: vec![] };
        *self.dirty.entry(id.0.into()) = Some(Some(Rc::new(dnode)));
    }

    pub fn is_dirty(&self, id: ZnodeId) -> bool {
        self.dirty.get(id.0.into()).is_some()
    }

    /// Makes the dnode dirty, if it is not yet.
    pub(super) fn dnode_mut(&mut self, id: ZnodeId) -> &mut Dnode {
        if !self.is_dirty(id) {
            let dnode = Dnode { phys: self.held(Obj::live(id)).phys.clone(), dirty: vec![] };
            *self.dirty.entry(id.0.into()) = Some(Some(Rc::new(dnode)));
        }
        let dnode = self.dirty.entry(id.0.into()).as_mut().and_then(Option::as_mut);
        Rc::make_mut(dnode.expect("a file has a dnode"))
    }

    pub(super) fn parent_of(&self, place: Bookmark) -> Option<Bookmark> {
        let phys = self.held(place.obj).phys;
        let (level, blkid) = (place.level + 1, phys.ancestor(place.blkid, 1));
        (level < phys.dn_nlevels).then_some(Bookmark { level, blkid, ..place })
    }
}
