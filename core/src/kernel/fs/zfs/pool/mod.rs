//! ZFS below the znode: one pool on one disk, with one dataset (`uts/common/fs/zfs`).
//!
//! ```text
//!  in memory                          on disk
//!  Dnlc     names that were found     Uberblock ─> Mos ─> Objset ─> Dnodes ─> Indirect ─> Data
//!  Dnode    dirty blocks                            └─ snapshots ─> an older Objset ─> …
//!  Arc      clean blocks, by address
//!  Zilog    changes not yet logged    Log, of the changes since the uberblock
//! ```
//!
//! - **A block is never changed.** A write dirties a copy in memory, and the copies of all its
//!   ancestors. A sync gives each a new address, from the leaves up, and then writes an uberblock.
//! - **The [`Disk`] is all that outlasts a power cut.** `mount` builds the rest from it.
//! - **Most runs have no pool**, and keep a file's bytes in its znode. With one, the vnodes of ZFS
//!   have the operations of `vnops`, which do what the plain ones do and then go on down.

mod arc;
mod call;
mod ctldir;
mod dbuf;
mod dir;
mod disk;
mod dmu;
mod dnode;
mod dsl;
#[cfg(test)]
mod invariants;
mod look;
mod mount;
mod probe;
mod replay;
mod spa;
mod txg;
mod vnops;
mod zil;

pub use arc::{Arc, ArcList};
pub use call::{Setting, SyncMode, ZfsCall};
pub use dir::Dnlc;
pub use disk::{Blkptr, Bookmark, Content, Disk, Dva, Role, Uberblock};
pub use dnode::{Dbuf, Dnode, DnodePhys, Obj, Tree, UNLINKED_SET};
pub use dsl::{Fate, Mos, Snapshot};
pub use look::Need;
pub use probe::{BlockStep, LogStep, NameStep, TxgStep, ZfsProbe, ZfsWhy};
pub use replay::Replay;
pub use txg::{Stage, Txg, Txgs, WaitSynced};
pub use vnops::{PoolRead, PoolWrite};
pub use zil::{Change, Itx, Payload, Zilog};

use super::ZnodeId;
use crate::kernel::func::{Leaving, Returned};
use crate::kernel::store::{Line, Trie};
use crate::kernel::{Cpu, Errno, Kernel};
use call::Settings;
use rpds::RedBlackTreeMap;
use std::rc::Rc;

/// `spa_t`, with all that hangs from it.
#[derive(Clone, Default, PartialEq)]
pub struct Pool {
    pub disk: Disk,
    pub settings: Settings,
    pub txg: Txgs,
    /// What the next sync will write as the pool's own objset.
    pub mos: Mos,
    /// The latest block of dnodes, which in the middle of a sync is ahead of `mos`.
    pub meta_dnode: Option<Blkptr>,
    /// The dirty dnodes by `z_id`. One that has been freed is `None`.
    pub dirty: Trie<Option<Rc<Dnode>>>,
    /// The pointers that the open txg has removed, which its sync will kill.
    pub removed: Line<Blkptr>,
    pub z_unlinkedobj: Rc<Vec<ZnodeId>>,
    pub arc: Arc,
    pub dnlc: Dnlc,
    pub zilog: Zilog,
    /// The znodes under `/.zfs` that have a vnode.
    visitors: RedBlackTreeMap<super::Origin, ZnodeId>,
    nvisitors: u32,
    /// Records written so far, held to `limits::RECORDS`.
    records: u64,
}

// The real functions hand these back through their arguments.

impl Returned for Blkptr {}
impl Returned for Rc<Itx> {}
impl Returned for Result<(), dbuf::Lost> {
    fn leaving(&self) -> Leaving {
        self.map_or(Leaving::Failed(Errno::EBADE), |()| Leaving::Returned(None))
    }
}

impl Kernel {
    /// Every way into the pool asks this first, so a build without the feature links none of it.
    pub fn pool(&self) -> Option<&Pool> {
        self.pool.as_deref().filter(|_| cfg!(feature = "zfs"))
    }

    /// The pool, for code that runs only when there is one.
    pub fn spa(&self) -> &Pool {
        self.pool().expect("the run has a pool")
    }

    fn spa_mut(&mut self) -> &mut Pool {
        Rc::make_mut(self.pool.as_mut().expect("the run has a pool"))
    }
}

impl Cpu<'_> {
    fn spa(&self) -> &Pool {
        self.k.spa()
    }

    fn spa_mut(&mut self) -> &mut Pool {
        self.k.spa_mut()
    }
}
