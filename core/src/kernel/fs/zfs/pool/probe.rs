//! The steps below the znode, and the ways to fail there.

use super::{ArcList, Dva, Fate, Itx, Obj, Role, Setting, Txg};
use crate::kernel::Why;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::vfs::Name;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum ZfsProbe {
    Name {
        dir: Obj,
        name: Name,
        step: NameStep,
    },
    Block(Role, BlockStep),
    Txg(Txg, TxgStep),
    Log(LogStep),

    /// A piece of a write joins the open txg.
    Assigned {
        id: ZnodeId,
        offset: u64,
        length: u64,
    },
    DnodeMade(ZnodeId),
    DnodeDirtied(ZnodeId),
    /// A dnode goes, and so do this many blocks on the disk when the txg syncs.
    DnodeFreed {
        id: ZnodeId,
        count: u64,
    },
    /// The file's one block has grown.
    Grown {
        id: ZnodeId,
        old_size: u32,
    },
    /// The tree has gained levels, to reach `blkid`.
    Taller {
        id: ZnodeId,
        old_levels: u8,
        blkid: u64,
    },
    /// `count` data blocks, from the blkid `first` on, have become holes.
    Cut {
        id: ZnodeId,
        first: u64,
        count: u64,
    },
    /// A file joins the unlinked set, or leaves it.
    UnlinkedSet {
        id: ZnodeId,
        joined: bool,
    },

    Set {
        name: Name,
        value: Setting,
    },
    CachesDropped,
    /// After a rollback the znodes have been read again. So many open files are not in the tree.
    Resumed {
        stale: u64,
    },
    /// Memory is gone, with `lost` itxs. An unfinished txg had written `in_vain` blocks.
    PowerCut {
        lost: u64,
        in_vain: u64,
    },
    /// The mount has found this file in the unlinked set.
    Drained(ZnodeId),
    Mounted,
}

/// An object that is `None` is a negative entry, or a name that the directory lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NameStep {
    /// These two are of the DNLC.
    Hit(Option<ZnodeId>),
    Miss,
    /// The directory's ZAP has been searched.
    Searched(Option<ZnodeId>),
    Entered(Option<ZnodeId>),
    Dropped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlockStep {
    /// `promoted` if it has moved from MRU to MFU.
    Hit {
        dva: Dva,
        promoted: bool,
    },
    Miss {
        dva: Dva,
    },
    /// This copy, from 0, does not match its checksum.
    BadCopy {
        dva: Dva,
        copy: u8,
    },
    /// It has come from the disk into MRU.
    Fetched {
        dva: Dva,
    },
    /// Its first copy has been written again from the second.
    Mended {
        dva: Dva,
    },
    /// It is the last of `count` blocks to go.
    Evicted {
        dva: Dva,
        from: ArcList,
        count: u32,
    },
    /// A read finds it dirty.
    ReadDirty,
    /// A read finds so many holes from here on.
    Holes {
        count: u64,
    },
    /// It has a dirty copy now. `old` is the block on the disk that this will replace.
    Dirtied {
        old: Option<Dva>,
    },
    /// A cut has zeroed it from this offset in the file on.
    Zeroed {
        from: u64,
    },
    /// A commit has written it ahead of its txg.
    WrittenEarly {
        dva: Dva,
    },
    /// That early copy is out of date.
    Unoverridden {
        dva: Dva,
    },
    /// The sync has written it, or has adopted the early copy.
    Written {
        dva: Dva,
        old: Option<(Dva, Fate)>,
        is_adopted: bool,
    },
    /// It has no pointers left, and becomes a hole.
    Emptied {
        old: Option<(Dva, Fate)>,
    },
    /// `corrupt` has damaged a copy.
    Damaged {
        dva: Dva,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum TxgStep {
    /// It takes no more changes. `is_timed` unless a call asked for that.
    Quiescing {
        is_timed: bool,
    },
    Syncing,
    /// What becomes of the blocks that cuts and removals have dropped.
    Killed {
        freed: u64,
        dead: u64,
    },
    Snapshot(Name),
    /// An older snapshot still needs `kept` blocks.
    Destroyed {
        name: Name,
        freed: u64,
        kept: u64,
    },
    RolledBack {
        name: Name,
        freed: u64,
    },
    Uberblock,
    /// It has synced, and so many blocks that an older txg freed can be used again.
    Done {
        released: u64,
        was_empty: bool,
    },
    /// After a power cut, the pool is opened at its uberblock.
    Loaded,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LogStep {
    Assigned(Rc<Itx>),
    /// A file's own itxs have become synchronous.
    Promoted {
        id: ZnodeId,
        count: u64,
    },
    /// A file has lost its last name, and with it its own itxs.
    Forgotten {
        id: ZnodeId,
        count: u64,
    },
    Committed(Rc<Itx>),
    /// A commit passes over a write whose bytes are no longer part of a file.
    Dropped(Rc<Itx>),
    NothingToCommit,
    Disabled,
    /// So many go from memory, and so many from the disk.
    Cleaned {
        itxs: u64,
        records: u64,
    },
    /// It could not be done if its file is gone or damaged.
    Replayed {
        record: Rc<Itx>,
        is_done: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum ZfsWhy {
    /// The block has no good copy.
    Damaged(Role),
    /// These three have the path of a file.
    ReadOnly(Name),
    RolledBack(Name),
    SnapshotGone(Name),
    BadSetting(Name),
    /// These four have the name of a snapshot.
    BadName(Name),
    SnapshotExists(Name),
    NoSnapshot(Name),
    NotNewest(Name),
    NoBlock,
}

impl From<ZfsWhy> for Why {
    fn from(why: ZfsWhy) -> Why {
        Why::Zfs(why)
    }
}

impl ZfsProbe {
    /// The object that the step is about.
    pub fn obj(&self) -> Option<Obj> {
        use ZfsProbe::*;
        let id = match self {
            Name { dir, .. } => return Some(*dir),
            Block(Role::Of(place), _) => return Some(place.obj),
            Log(LogStep::Assigned(itx) | LogStep::Committed(itx) | LogStep::Dropped(itx))
            | Log(LogStep::Replayed { record: itx, .. }) => &itx.lr_foid,
            Log(LogStep::Promoted { id, .. } | LogStep::Forgotten { id, .. })
            | Assigned { id, .. }
            | DnodeMade(id)
            | DnodeDirtied(id)
            | DnodeFreed { id, .. }
            | Grown { id, .. }
            | Taller { id, .. }
            | Cut { id, .. }
            | UnlinkedSet { id, .. }
            | Drained(id) => id,
            _ => return None,
        };
        Some(Obj::live(*id))
    }
}
