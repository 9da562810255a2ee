//! The steps of the descriptor table.

use super::{Fd, FileId};

/// Steps on the tree of counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TreeProbe {
    /// `fd_find` tests a subtree on the way up. `from` was full.
    Ascend {
        fd: Fd,
        from: Option<Fd>,
        uf_alloc: i32,
    },
    /// `fd_find` halves its range. `fd` is where it stood before the move.
    Descend {
        fd: Fd,
        size: i32,
        ralloc: i32,
        uf_alloc: i32,
        right: bool,
    },
    /// `fd_find` returns, after reading the counts of `visited` nodes.
    Found {
        fd: Option<Fd>,
        minfd: Fd,
        visited: i32,
    },
    /// `fd_reserve` changes the count at `fd`, because `slot` was taken or freed.
    Update {
        fd: Fd,
        from: Option<Fd>,
        slot: Fd,
        incr: i32,
        uf_alloc: i32,
    },
    Grow {
        from: i32,
        to: i32,
        maxfd: Fd,
    },
    Limit {
        from: i32,
        to: i32,
    },
    /// The search found `fi_badfd`, and has to go on.
    SkipBad {
        fd: Fd,
    },
}

/// Steps between a slot and its `file_t`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileProbe {
    /// `getf` raises `uf_refcnt`.
    Hold {
        fd: Fd,
    },
    /// `getf` follows `uf_file`.
    Getf {
        fd: Fd,
        fp: FileId,
    },
    Releasef {
        fd: Fd,
    },
    Falloc {
        fd: Fd,
        fp: FileId,
    },
    /// `uf_file` is set.
    Fill {
        fd: Fd,
        fp: FileId,
    },
    /// `uf_file` is cleared.
    Clear {
        fd: Fd,
        fp: FileId,
    },
    /// `f_count` has changed by `by`.
    Count {
        fp: FileId,
        by: i32,
    },
    /// `f_count` has risen for the copy of `fd` that a child is going to have.
    Inherit {
        fd: Fd,
        fp: FileId,
    },
    /// The child does not get `fd`, which is marked close-on-fork.
    Withhold {
        fd: Fd,
    },
    /// The `file_t` is about to go.
    Free {
        fp: FileId,
    },
    /// `uf_flag` is read, or is written and was `old`.
    SlotFlag {
        fd: Fd,
        old: Option<i32>,
    },
    /// `f_flag` is read, or is written and was `old`.
    FileFlag {
        fd: Fd,
        fp: FileId,
        old: Option<i32>,
    },
    /// `fi_badfd` is set.
    MarkBad {
        fd: Fd,
    },
    /// libc takes note of `fi_badfd`, unless it wanted another number.
    ExtendedStdio {
        fd: Fd,
        accepted: bool,
    },
    /// libc makes a `FILE`.
    Stream {
        fd: Fd,
        magic: Fd,
    },
}
