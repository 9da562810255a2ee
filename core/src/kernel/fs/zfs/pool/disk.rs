//! What is on the disk: blocks, the pointers between them, the uberblock and the log (`sys/spa.h`).

use super::{DnodePhys, Itx, Mos, Obj, Txg};
use crate::kernel::fs::zfs::{Directory, ZnodeId};
use crate::kernel::store::{Pages, Trie};
use std::rc::Rc;

/// An address on the disk. None is used twice, so it is also the identity of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dva(pub u32);

/// `blkptr_t`. A hole has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blkptr {
    pub blk_dva: Dva,
    pub blk_birth: Txg,
    /// How many data blocks are at or below it.
    pub blk_fill: u32,
    pub blk_lsize: u32,
}

/// `zbookmark_phys_t`: a place in the tree of an object. Data is at level 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bookmark {
    pub obj: Obj,
    pub level: u8,
    pub blkid: u64,
}

/// What a block is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Of(Bookmark),
    Dnodes,
    Objset,
    Mos,
}

#[derive(Clone, PartialEq)]
pub enum Content {
    Data(Pages),
    /// The names of a directory.
    Zap(Rc<Directory>),
    Unlinked(Rc<Vec<ZnodeId>>),
    Indirect(Trie<Blkptr>),
    /// All dnodes of the dataset, by `z_id`.
    Dnodes(Trie<Rc<DnodePhys>>),
    Objset {
        os_meta_dnode: Blkptr,
    },
    Mos(Rc<Mos>),
}

#[derive(Clone, PartialEq)]
pub struct Block {
    pub role: Role,
    pub birth: Txg,
    pub content: Content,
    /// How many of its copies, from the first, no longer match the checksum in its pointer.
    pub bad_copies: u8,
}

/// `uberblock_t`
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Uberblock {
    pub ub_txg: Txg,
    /// Missing only while the pool is being made.
    pub ub_rootbp: Option<Blkptr>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Disk {
    /// The allocated blocks, by address.
    blocks: Trie<Block>,
    /// The highest address so far.
    pub top: u32,
    pub uberblock: Uberblock,
    /// The latest uberblock that had another root.
    pub former: Uberblock,
    /// The records of the intent log by their serial numbers, and the txg whose changes they are.
    pub zh_log: Trie<Rc<Itx>>,
    pub log_txg: Txg,
}

impl Bookmark {
    pub fn data(obj: Obj, blkid: u64) -> Bookmark {
        Bookmark { obj, level: 0, blkid }
    }
}

impl Content {
    /// Those of an indirect block, by their places in it.
    pub fn pointers(&self) -> Option<&Trie<Blkptr>> {
        if let Content::Indirect(pointers) = self { Some(pointers) } else { None }
    }

    pub fn is_file_data(&self) -> bool {
        matches!(self, Content::Data(_))
    }
}

impl Block {
    pub fn copies(&self) -> u8 {
        if self.content.is_file_data() { 1 } else { 2 }
    }

    pub fn is_lost(&self) -> bool {
        self.bad_copies == self.copies()
    }
}

impl Disk {
    pub fn get(&self, dva: Dva) -> Option<&Block> {
        self.blocks.get(dva.0.into())
    }

    pub fn content(&self, bp: Blkptr) -> Option<&Content> {
        Some(&self.get(bp.blk_dva)?.content)
    }

    pub fn allocated_from(&self, first: Dva) -> impl Iterator<Item = (Dva, &Block)> {
        self.blocks.iter_from(first.0.into()).map(|(dva, block)| (Dva(dva as u32), block))
    }

    pub(super) fn set_bad_copies(&mut self, dva: Dva, count: u8) {
        if let Some(block) = self.blocks.entry(dva.0.into()) {
            block.bad_copies = count;
        }
    }

    /// Puts a block at an address that nothing points to.
    pub(super) fn write(&mut self, role: Role, birth: Txg, content: Content, size: u32) -> Blkptr {
        let blk_fill = match content.pointers() {
            Some(pointers) => pointers.iter_from(0).map(|(_, bp)| bp.blk_fill).sum(),
            None => 1,
        };
        self.top += 1;
        *self.blocks.entry(self.top.into()) = Some(Block { role, birth, content, bad_copies: 0 });
        Blkptr { blk_dva: Dva(self.top), blk_birth: birth, blk_fill, blk_lsize: size }
    }

    pub(super) fn free(&mut self, dva: Dva) {
        self.blocks.remove(dva.0.into());
    }

    /// The pool's own objset, as `uberblock` has it.
    pub fn mos(&self, uberblock: Uberblock) -> Option<&Mos> {
        if let Content::Mos(mos) = self.content(uberblock.ub_rootbp?)? { Some(mos) } else { None }
    }

    /// The pointer from an objset to its block of dnodes.
    pub fn meta_dnode(&self, objset: Blkptr) -> Option<Blkptr> {
        match self.content(objset)? {
            Content::Objset { os_meta_dnode } => Some(*os_meta_dnode),
            _ => None,
        }
    }

    pub fn dnodes(&self, meta_dnode: Blkptr) -> Option<&Trie<Rc<DnodePhys>>> {
        if let Content::Dnodes(dnodes) = self.content(meta_dnode)? { Some(dnodes) } else { None }
    }

    /// The records that a mount would replay. Those of a txg that has synced are stale.
    pub fn live_log(&self) -> impl Iterator<Item = (u64, &Rc<Itx>)> {
        let first = if self.log_txg > self.uberblock.ub_txg { 0 } else { u64::MAX };
        self.zh_log.iter_from(first)
    }

    /// Visits `bp`, and then what is below it if `visit` says so.
    pub fn traverse(&self, bp: Blkptr, visit: &mut dyn FnMut(Blkptr) -> bool) {
        if !visit(bp) {
            return;
        }
        let mut descend = |child| self.traverse(child, visit);
        match self.content(bp) {
            Some(Content::Indirect(pointers)) => {
                pointers.iter_from(0).for_each(|(_, child)| descend(*child));
            }
            Some(Content::Dnodes(dnodes)) => {
                dnodes.iter_from(0).filter_map(|(_, dnode)| dnode.dn_blkptr).for_each(descend);
            }
            Some(Content::Objset { os_meta_dnode }) => descend(*os_meta_dnode),
            Some(Content::Mos(mos)) => {
                mos.snapshots.iter().map(|snap| snap.ds_bp).chain(mos.ds_bp).for_each(descend);
            }
            _ => {}
        }
    }
}
