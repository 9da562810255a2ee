//! The steps of processes and threads.

use super::{Chan, Pid, ThreadId, Wake};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProcProbe {
    Sleep(Chan),
    /// The running thread ends the sleep of another.
    Wakeup {
        thread: ThreadId,
        chan: Chan,
        wake: Wake,
    },
    /// A woken thread runs again.
    Woke(Wake),
    /// The child exists, with no table yet.
    Fork {
        child: Pid,
    },
    TableCopied {
        child: Pid,
    },
    ThreadMade {
        thread: ThreadId,
    },
    ThreadEnded {
        thread: ThreadId,
    },
    Exec,
    Exiting {
        status: i32,
    },
    /// Its table is freed, and only its status is left.
    Exited {
        status: i32,
    },
    Reaped {
        child: Pid,
        status: i32,
    },
    Signal {
        pid: Pid,
        sig: i32,
        delivery: Delivery,
    },
    Action {
        sig: i32,
        action: i32,
    },
    Clock {
        from: i64,
    },
    DataModel,
    Uid {
        was_root: bool,
    },
    /// This one has been given or taken.
    Privilege(i32),
    /// This process has changed its group.
    Group(Pid),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delivery {
    Ignored,
    Caught,
    Fatal,
}
