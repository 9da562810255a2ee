//! Processes and threads.
//!
//! A thread has no stack between two dispatches. A call that has to pause leaves what it has done
//! in [`Progress`], and is entered again from the top.

mod sched;

use super::Syscall;
use super::fd::{Fd, NOFILE_SOFT, TableId};
use super::store::id_type;
use super::vfs::VnodeId;
use std::rc::Rc;

id_type!(Pid from 100);
id_type!(ThreadId from 0);

/// The first thread of the first process.
pub const MAIN: ThreadId = ThreadId(0);

/// `proc_t`
#[derive(Clone, PartialEq)]
pub struct Proc {
    pub p_finfo: TableId,
    /// The soft limit: every new descriptor is below it.
    pub p_fno_ctl: i32,
    /// The threads, oldest first.
    pub p_tlist: Vec<ThreadId>,
    /// The working directory, which is held.
    pub u_cdir: VnodeId,
}

/// `kthread_t`
#[derive(Clone, PartialEq)]
pub struct Thread {
    pub t_procp: Pid,
    /// The thread's number within its process, from 1.
    pub t_tid: u32,
    /// The call that the thread is in.
    pub call: Option<Rc<Call>>,
    pub progress: Progress,
}

#[derive(PartialEq)]
pub struct Call {
    /// The function that the program called, which is the bottom of the stack.
    pub name: &'static str,
    pub syscall: Syscall,
}

/// What a paused call has done so far.
#[derive(Clone, Default, PartialEq)]
pub struct Progress {
    pub entered: bool,
    /// Where a loop over the table goes on.
    pub next_fd: Fd,
}

impl Proc {
    pub fn first(p_finfo: TableId, u_cdir: VnodeId, thread: ThreadId) -> Proc {
        Proc { p_finfo, p_fno_ctl: NOFILE_SOFT, p_tlist: vec![thread], u_cdir }
    }
}

impl Thread {
    pub fn new(t_procp: Pid, t_tid: u32) -> Thread {
        Thread { t_procp, t_tid, call: None, progress: Progress::default() }
    }
}
