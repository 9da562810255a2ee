//! Files and their names (`fs/vnode.c`, `fs/lookup.c`, `fs/zfs`).
//!
//! ```text
//!  directory entry ──┐
//!  directory entry ──┴─> Inode <── v_data ── Vnode <── f_vnode ── File
//!                      z_links              v_count
//! ```
//!
//! - **An [`Inode`]** is the file itself, as its file system keeps it; on ZFS, the znode. It lives
//!   while it has a name or a vnode.
//! - **A [`Vnode`]** is the file as the rest of the kernel sees it, the same on every file system.
//!   It lives while it is held: by a `file_t`, as a working directory, or by a lookup.
//! - **One file, one vnode.** Every name of a file leads to the same vnode.
//! - **No name cache.** The real one holds recently used vnodes; here the last hold frees them.

mod create;
mod inode;
mod lookup;
mod open;
mod probe;
mod remove;
mod rename;
mod vnode;

pub use inode::{Body, Device, Inode, InodeId, ROOT, Vfs};
pub use lookup::Lookup;
pub use probe::VfsProbe;
pub use vnode::{VData, Vnode, VnodeId};

/// A path, or one component of it.
pub type Name = std::rc::Rc<str>;
