//! The descriptor table (`os/fio.c`).
//!
//! A new descriptor must be the lowest free one. To find it without a scan, the table doubles as a
//! binary tree whose nodes are its own slots, in infix order. With 0 to 4 in use:
//!
//! ```text
//!                 3
//!           1           5
//!        0     2     4     6
//!        1  2  1  2  1  0  0     uf_alloc
//! ```
//!
//! - **Shape.** `fi_nfiles` is 2^n - 1, so the tree is always complete. It has no pointers:
//!   [`csize`], [`lparent`] and [`rparent`] work on the bits of a descriptor.
//! - **Counts.** A node's `uf_alloc` counts the busy slots among itself and its right subtree.
//!   Those are the [`csize`] slots that begin with it.
//! - **States.** A slot is *free*, *reserved* (busy, with no file yet or any more) or *open*.
//! - **Holds.** `f_count` counts the slots that point at a `file_t`. A call that is only using a
//!   descriptor raises the slot's `uf_refcnt` instead.

mod alloc;
mod close;
mod fcntl;
mod file;
mod inherit;
mod probe;
mod stdio;
mod table;
mod tree;

pub use alloc::Reservation;
pub use close::Sweep;
pub use fcntl::{Dup2, one_nonblocking_flag, open_flags, slot_flags};
pub use file::{File, FileId, Hold};
pub use probe::{FileProbe, TreeProbe};
pub use table::{TableId, UfInfo};
pub use tree::{csize, lparent, rparent};

pub type Fd = i32;

/// The default limits on descriptors (`conf/param.c`).
pub const NOFILE_SOFT: i32 = 256;
pub const NOFILE_HARD: i32 = 65536;
