//! The steps of processes and threads.

use super::{Chan, Pid, ThreadId, Wake};
use crate::kernel::vfs::VnodeId;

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
    /// The running thread has a new `t_hold`.
    Mask,
    /// The alarm of the process has been set or cancelled.
    Alarm,
    /// A thread that is not parked has been told not to park.
    Unpark(ThreadId),
    Lock {
        vp: VnodeId,
        l_type: i32,
    },
    /// So many bytes have come to the standard input, or else its end.
    Input {
        count: Option<u64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delivery {
    Ignored,
    Caught,
    Fatal,
    /// It is blocked, and stays pending.
    Held,
}
