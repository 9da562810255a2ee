//! One block: in the cache, dirty, and on the disk.

use super::{Context, blocks, capital};
use crate::explain::names::zfs::BlockKind;
use crate::kernel::Func;
use crate::kernel::fs::zfs::pool::{ArcList, BlockStep, Bookmark, Dva, Fate, Role};

impl Context<'_> {
    pub(super) fn block_step(&self, role: Role, step: BlockStep) -> String {
        use BlockStep::*;
        let (pool, block) = (self.k.spa(), self.block(role));
        let text = match step {
            Hit { dva, promoted } => self.hit(role, dva, promoted),
            Miss { dva } => format!(
                "{}The cache (ARC) lacks {block}: a **miss**, so address {} must be read from the \
                 disk.",
                self.reason_to_read(role),
                dva.0
            ),
            BadCopy { dva, copy } => self.bad_copy(role, dva, copy),
            Fetched { dva } => self.fetched_block(role, dva),
            Mended { .. } => format!(
                "ZFS **repairs the first copy** of {block} from the second. The caller never \
                 hears of the damage."
            ),
            Evicted { from, count, .. } => self.evicted(role, from, count),
            ReadDirty => format!(
                "{block} is **dirty, so the read takes it from memory**. The disk does not have \
                 these bytes in its tree yet."
            ),
            Holes { count } => self.holes(role, count),
            Dirtied { old } => self.dirtied(role, old),
            Zeroed { from } => format!(
                "The new end is inside {block}, so it is **zeroed from offset {from} on**. If the \
                 file grows again, the old bytes will not show."
            ),
            WrittenEarly { dva } => format!(
                "{block} **goes to the disk ahead of its txg**, at address {}. The intent log \
                 need only point to it, so it is written just once.",
                dva.0
            ),
            Unoverridden { dva } => format!(
                "{block} changes again, so its early copy at address {} is **out of date**. Txg \
                 {} will free that, and write a new one.",
                dva.0, pool.txg.open
            ),
            Written { dva, old, is_adopted } => self.written_block(role, dva, old, is_adopted),
            Emptied { old } => format!(
                "{block} has no pointers left, so it **becomes a hole** and is not written.{}",
                replaced(old)
            ),
            Damaged { dva } => self.damaged(role, dva),
        };
        capital(&text)
    }

    /// "record 3 of `a.txt`"
    pub(super) fn block(&self, role: Role) -> String {
        let pool = self.k.spa();
        let Bookmark { obj, level, blkid } = match role {
            Role::Of(place) => place,
            Role::Dnodes => return "the block of dnodes".into(),
            Role::Objset => return "the dataset's block (objset)".into(),
            Role::Mos => return "the pool's block (MOS)".into(),
        };
        let name = self.object(obj);
        let is_only_one = pool.tree(obj).is_some_and(|tree| tree.phys.dn_nlevels == 2);
        match self.kind(role) {
            BlockKind::Names => format!("the block of names of {name}"),
            BlockKind::Unlinked => "the block of the unlinked set".into(),
            BlockKind::Indirect if is_only_one => format!("the indirect block of {name}"),
            BlockKind::Indirect => format!("indirect block {blkid} at level {level} of {name}"),
            _ => format!("record {blkid} of {name}"),
        }
    }

    fn kind(&self, role: Role) -> BlockKind {
        BlockKind::of(self.k.spa(), role)
    }

    /// A sentence to begin with, where the call did not ask for this block.
    fn reason_to_read(&self, role: Role) -> &'static str {
        match self.kind(role) {
            BlockKind::Record if self.within(Func::dmu_tx_check_ioerr) => {
                "To change part of a record, or to grow it, ZFS needs the old one. "
            }
            BlockKind::Indirect => "Only its pointer says where a record is. ",
            BlockKind::Dnodes => "Every file and directory is reached through its dnode. ",
            _ => "",
        }
    }

    fn hit(&self, role: Role, dva: Dva, promoted: bool) -> String {
        let reason = if promoted { "" } else { self.reason_to_read(role) };
        let list = match self.k.spa().arc.state(dva) {
            _ if promoted => " It moves from used once (MRU) to **used again** (MFU).",
            _ if !reason.is_empty() => "",
            Some(ArcList::Mru) => " It came in at most 62 ms ago, so it still counts as used once.",
            _ => " It is now the newest of those used again (MFU).",
        };
        format!(
            "{reason}The cache (ARC) has {}: a **hit**, so the disk is not read.{list}",
            self.block(role)
        )
    }

    fn bad_copy(&self, role: Role, dva: Dva, copy: u8) -> String {
        let block = self.block(role);
        match (self.kind(role), copy) {
            (BlockKind::Record, _) => format!(
                "What the disk has at address {} **does not match the checksum** in the pointer \
                 to {block}.",
                dva.0
            ),
            (_, 0) => format!(
                "The first copy of {block} **does not match the checksum** in its pointer. ZFS \
                 keeps two of such a block, so it tries the other."
            ),
            _ => format!("The second copy of {block} **does not match the checksum** either."),
        }
    }

    fn fetched_block(&self, role: Role, dva: Dva) -> String {
        let block = self.block(role);
        let is_second = self.k.spa().disk.get(dva).is_some_and(|block| block.bad_copies > 0);
        let copy = if is_second { format!("the second copy of {block}") } else { block };
        format!(
            "{copy} **comes from the disk** and matches its checksum. The cache keeps it as used \
             once (MRU)."
        )
    }

    fn evicted(&self, role: Role, from: ArcList, count: u32) -> String {
        let (block, limit) = (self.block(role), self.k.spa().settings.zfs_arc_max);
        let full = format!("The cache is over its limit of {limit} bytes");
        match (count, from) {
            (1, ArcList::Mru) => {
                format!("{full}, so it **drops {block}**, the oldest of those used once.")
            }
            (1, ArcList::Mfu) => format!(
                "{full}, and those used again have over half of that. It **drops the oldest of \
                 them, {block}**."
            ),
            _ => format!("{full}, so it **drops {}**. The last is {block}.", blocks(count.into())),
        }
    }

    fn holes(&self, role: Role, count: u64) -> String {
        let holes = match role {
            Role::Of(Bookmark { obj, blkid, .. }) if count > 1 => {
                let last = blkid + count - 1;
                format!("records {blkid} to {last} of {} are **holes**", self.object(obj))
            }
            _ => format!("{} is a **hole**", self.block(role)),
        };
        format!("{holes}: there is no block to read, so ZFS gives zeros.")
    }

    fn dirtied(&self, role: Role, old: Option<Dva>) -> String {
        let (block, txg) = (self.block(role), self.k.spa().txg.open);
        match (self.kind(role), old) {
            (_, None) => {
                format!("{block} is new and **dirty**: it is only in memory until txg {txg} syncs.")
            }
            (BlockKind::Indirect, _) => {
                format!("A pointer in {block} will have to change, so that block is **dirty** now.")
            }
            (_, Some(old)) if self.within(Func::dmu_buf_will_fill) => format!(
                "{block} is replaced whole, so the old one is not read. The new one is **dirty**, \
                 in memory, and address {} stays as it is.",
                old.0
            ),
            (_, Some(old)) => format!(
                "{block} gets a **dirty** copy in memory, which takes the change. ZFS never \
                 writes over a block in use, so address {} stays as it is.",
                old.0
            ),
        }
    }

    fn written_block(
        &self,
        role: Role,
        dva: Dva,
        old: Option<(Dva, Fate)>,
        is_adopted: bool,
    ) -> String {
        let (block, address, old) = (self.block(role), dva.0, replaced(old));
        if is_adopted {
            return format!(
                "The intent log has put {block} at address {address} already, so the tree **just \
                 points to it**.{old}"
            );
        }
        let with = match self.kind(role) {
            BlockKind::Indirect => ", with its changed pointers,",
            BlockKind::Dnodes => ", with every dirty dnode,",
            BlockKind::Dataset => ", which points to the dnodes,",
            BlockKind::Pool => ", which points to the dataset and any snapshots,",
            _ => "",
        };
        let born = self.k.spa().disk.get(dva).map_or(0, |block| block.birth);
        format!("Txg {born} writes {block}{with} **to a new address, {address}**.{old}")
    }

    fn damaged(&self, role: Role, dva: Dva) -> String {
        let on_disk = self.k.spa().disk.get(dva);
        let copy = match on_disk.map(|block| (block.copies(), block.bad_copies)) {
            Some((2, 1)) => "The first of the two copies",
            Some((2, _)) => "The second copy too",
            _ => "The only copy",
        };
        format!(
            "{copy} of {}, at address {}, is **damaged**. Nothing notices until it is read from \
             the disk.",
            self.block(role),
            dva.0
        )
    }
}

/// A sentence to end with, on the block that a new one replaces.
fn replaced(old: Option<(Dva, Fate)>) -> String {
    match old {
        None => String::new(),
        Some((dva, Fate::Freed)) => {
            format!(" The old one stays at address {}, to be freed.", dva.0)
        }
        Some((dva, Fate::Dead)) => {
            format!(" A snapshot needs address {}, so that joins the dead list.", dva.0)
        }
    }
}
