//! What a trace or a listing says has happened, in the same terms for every tool.

use super::waits::{Epoll, Watched, Whom};
use crate::kernel::abi::{FD_CLOEXEC, FD_CLOFORK};
use crate::kernel::fd::Fd;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::Name;
use std::ops::Range;

/// One call, or one fact.
#[derive(Clone, Default)]
pub struct Event {
    pub task: usize,
    pub name: &'static str,
    /// The call as it is shown, without its result.
    pub text: Box<str>,
    pub op: Op,
    /// The descriptor that it uses, and what `strace -y` says that is.
    pub fd: Option<Fd>,
    pub label: Option<Name>,
    /// The descriptors that the record says it made.
    pub made: Vec<Fd>,
    /// Its other descriptors, and what it does to an epoll instance.
    pub watched: Vec<Watched>,
    pub epoll: Option<Epoll>,
    pub cloexec: bool,
    pub clofork: bool,
    pub result: Recorded,
    /// It took effect somewhere between these lines.
    pub start: u32,
    pub end: u32,
    /// It only goes to sleep here. Its end, if it has one, is another event.
    pub sleeps: bool,
    /// It is interrupted, and the only signal that the trace then reports is `SIGCHLD`.
    pub is_woken_by_child: bool,
    /// It may do more to the table than the record shows.
    pub hides: bool,
    /// The access without which it fails with `EBADF`. Both bits mean one or the other.
    pub needs: i32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Recorded {
    Value(i64),
    Errno(Box<str>),
    /// It never returned, or the trace ends first.
    #[default]
    Nothing,
}

#[derive(Clone, Default, PartialEq)]
pub enum Op {
    /// Opens the lowest free descriptors, with these `f_flag` bits.
    Make(Thing, i32),
    /// `dup`, from a minimum.
    Dup(Fd),
    Dup2(Fd),
    Close,
    /// Both ends count. With marks it only marks them.
    CloseRange {
        low: Fd,
        high: Fd,
        unshare: bool,
    },
    SetFd,
    SetFl(i32),
    /// Any other use of a descriptor.
    Use(Use),
    Move {
        write: bool,
        at: Option<i64>,
        data: Bytes,
    },
    Seek,
    Chdir(Name),
    Unlink(Name),
    /// `child` is an id until the tasks are assigned, and then a task, if the trace follows it.
    Spawn {
        child: Option<usize>,
        thread: bool,
        shares: bool,
    },
    Unshare,
    Exec(Name),
    Exit {
        process: bool,
        status: i32,
    },
    /// With no events it dissociates.
    Associate {
        object: Fd,
        events: Option<i32>,
    },
    /// How many events came, and the descriptor of the first if the trace says.
    PortGet {
        count: u32,
        object: Option<Fd>,
    },
    PortSend(i32),
    /// `poll` or `select`, of the descriptors in `watched`.
    Poll {
        has_timeout: bool,
        /// With a timeout of 0, it only looks.
        is_instant: bool,
        /// It is a `pselect` that sleeps under a signal mask of its own.
        has_signal_mask: bool,
    },
    Wait(Whom),
    /// Descriptors may have come and gone unseen.
    #[default]
    Gap,
    /// From `pfiles`: `fd` is open on this. Equal `identity` means the same file.
    Holds {
        thing: Thing,
        flags: i32,
        offset: i64,
        size: u64,
        identity: Name,
    },
    Limit(i32),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// It fails with `EBADF` if, and only if, the descriptor is not open.
    Exact,
    /// As `Exact`, and a program may make it just to find out.
    Asks,
    /// It has other reasons for `EBADF` too.
    Loose,
    /// As `Loose`, and it may bring descriptors that the trace does not show.
    Receives,
}

/// What a descriptor is open on.
#[derive(Clone, PartialEq)]
pub enum Thing {
    File {
        path: Name,
        directory: bool,
    },
    Pipe,
    Socket {
        family: i32,
        kind: i32,
    },
    Socketpair {
        kind: i32,
    },
    Accepted,
    Port,
    /// A kind that the model does not have, by its real name.
    Opaque(Name),
}

impl Event {
    pub fn value(&self) -> Option<i64> {
        if let Recorded::Value(value) = self.result { Some(value) } else { None }
    }

    /// The bits of `uf_flag` that it asks for.
    pub fn marks(&self) -> i32 {
        let bit = |asked, bit| if asked { bit } else { 0 };
        bit(self.cloexec, FD_CLOEXEC) | bit(self.clofork, FD_CLOFORK)
    }

    /// The lines between which it was under way.
    pub fn lines(&self) -> Range<u32> {
        // A call that never returns ends at `u32::MAX`.
        self.start..self.end.max(self.start).saturating_add(1)
    }

    /// Whether the trace ends, or loses sight of the thread, while it is under way.
    pub fn is_unfinished(&self) -> bool {
        self.end == u32::MAX
    }

    pub fn failed_with(&self, errno: &str) -> bool {
        matches!(&self.result, Recorded::Errno(name) if **name == *errno)
    }

    /// Whether a signal ended it, or it never ended.
    pub fn is_interrupted(&self) -> bool {
        let may_sleep = self.epoll.is_some()
            || matches!(self.op, Op::Move { .. } | Op::Poll { .. } | Op::Wait(_));
        match &self.result {
            Recorded::Errno(name) => name.starts_with("ERESTART") || &**name == "EINTR",
            Recorded::Nothing => may_sleep,
            Recorded::Value(_) => false,
        }
    }

    /// Whether it is a `poll` that only asks which descriptors are open, as `xargs` and Rust's runtime do.
    pub fn is_roll_call(&self) -> bool {
        let begins_at_zero = self.watched.first().is_some_and(|watched| watched.fd == Some(0));
        let asks_nothing = self.watched.iter().all(|watched| watched.events == 0);
        let is_in_order = self
            .watched
            .windows(2)
            .all(|two| two[0].fd.and_then(|fd| fd.checked_add(1)) == two[1].fd);
        let is_a_range = is_in_order && (begins_at_zero || self.watched.len() > 8);
        matches!(self.op, Op::Poll { is_instant: true, .. }) && (is_a_range || asks_nothing)
    }

    /// Whether it asks for a new descriptor, even if it then fails.
    pub fn allocates(&self) -> bool {
        matches!(self.op, Op::Make(..) | Op::Dup(_)) || !self.made.is_empty()
    }

    pub fn closes(&self, fd: Fd) -> bool {
        match self.op {
            Op::Close => self.fd == Some(fd) && !self.failed_with("EBADF"),
            Op::CloseRange { low, high, .. } => self.marks() == 0 && (low..=high).contains(&fd),
            _ => false,
        }
    }

    /// Whether it can change which slots are open, or their flags.
    pub fn changes_table(&self) -> bool {
        self.allocates()
            || matches!(
                self.op,
                Op::Close | Op::CloseRange { .. } | Op::Dup2(_) | Op::SetFd | Op::Exec(_)
            )
    }
}
