//! Files and their names, as the kernel sees them on every file system (`fs/vnode.c`, `fs/lookup.c`).
//!
//! ```text
//!  File ── f_vnode ──> Vnode ─┬─ v_op ───> the functions of its file system
//!                     v_count └─ v_data ─> that file system's own part, such as a znode
//! ```
//!
//! - **A [`Vnode`]** lives while it is held: by a `file_t`, as a working directory, or by a lookup.
//! - **The [`VnodeOps`]** are the only way from here into a file system.
//! - **One file, one vnode.** Every name of a file leads to the same vnode.
//! - **No cache holds a vnode.** The real DNLC keeps recently used ones; here the last hold frees them.

mod attributes;
mod create;
mod directory;
mod lookup;
mod open;
mod ops;
mod probe;
mod remove;
mod vnode;

pub use directory::DirEntry;
pub use lookup::{Lookup, MAXNAMELEN, MAXPATHLEN, Start, join};
pub use open::{Copen, VnOpen};
pub use ops::{Closing, NewFile, Op, Opening, Uio, VnodeOps, cannot_seek, defaults};
pub use probe::VfsProbe;
pub use vnode::{Held, VData, Vfs, Vnode, VnodeId};

/// A path, or one component of it.
pub type Name = std::rc::Rc<str>;
