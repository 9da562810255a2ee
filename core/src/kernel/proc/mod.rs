//! Processes and threads (`os/fork.c`, `os/exit.c`, `os/sig.c`).
//!
//! ```text
//!           begin              sleep
//!   Idle ─────────> Running ──────────> Asleep
//!     ^───────────────┘ ^─────────────────┘
//!          finish             setrun
//! ```
//!
//! - **No stacks.** A call that sleeps or pauses is entered again from the top: see `resume`.
//! - **One at a time.** A thread runs until its call ends or sleeps. Those that it wakes run after
//!   it, in the order in which they were woken.
//! - **No waiting for others.** Where the real kernel wakes a thread and waits for it to get out of
//!   the way, as `close` and `exit` do, the model runs that thread on the spot.
//! - **Dead ones stay** in their arenas, so that a name for one still means something.

mod clock;
mod cred;
mod exec;
mod exit;
mod fork;
mod lwp;
mod mask;
mod probe;
mod resume;
mod sched;
mod signal;
mod sleep;

pub use clock::{Callout, Callouts};
pub use cred::Cred;
pub use mask::{SigInfo, SigSet};
pub use probe::{Delivery, ProcProbe};
pub use resume::{Claim, Saved};
pub use sched::News;
pub use signal::{NSIG, Origin};
pub use sleep::{Chan, SleepQueue, Wake};

use super::contract::{CtId, QueueId, ThreadContracts};
use super::fd::{Fd, NOFILE_SOFT, TableId};
use super::port::{Addr, Getter, PORT_DEFAULT_EVENTS, Timers};
use super::store::id_type;
use super::vfs::{Name, VnodeId};
use super::{Func, Syscall};
use std::rc::Rc;

id_type!(Pid from 100);
id_type!(ThreadId from 0);

/// The first thread of the first process.
pub const MAIN: ThreadId = ThreadId(0);
/// The kernel's own thread, which moves the clock. It never sleeps and never ends.
pub const CLOCK: ThreadId = ThreadId(1);

/// `proc_t`
#[derive(Clone, PartialEq)]
pub struct Proc {
    pub p_stat: ProcState,
    /// Missing if the parent is outside the model, or has exited.
    pub p_parent: Option<Pid>,
    /// The children that have not been waited for. The latest to exit is last.
    pub p_children: Rc<Vec<Pid>>,
    /// The threads, oldest first.
    pub p_tlist: Rc<Vec<ThreadId>>,
    /// Those among them that libc started for its own work.
    pub libc_threads: Rc<Vec<ThreadId>>,
    /// The number of its latest thread.
    pub p_lwpid: u32,
    pub p_finfo: TableId,
    /// The soft limit: every new descriptor is below it.
    pub p_fno_ctl: i32,
    /// `process.max-port-events`
    pub p_max_port_events: u32,
    pub p_ilp32: bool,
    pub p_itimer: Timers,
    /// One bit for each signal that is ignored, and for each that has a handler.
    pub p_ignore: u128,
    pub p_catch: u128,
    /// A signal that will end it when one of its threads next leaves the kernel.
    pub p_fatal: Option<i32>,
    pub fatal_origin: Origin,
    /// The signals that wait for any one of its threads, and where each pending one came from.
    pub p_sig: SigSet,
    pub p_sigqueue: Vec<SigInfo>,
    /// `SNOWAIT`: its children leave no zombies.
    pub p_nowait: bool,
    /// How often `SIGALRM` comes again, or 0.
    pub p_alarm_interval: i64,
    pub p_cred: Cred,
    pub p_sid: Pid,
    pub p_pgrp: Pid,
    /// The contract that it is in, those that it owns by rising id, and its bundles by type.
    pub p_ct_process: Option<CtId>,
    pub p_ct_held: Rc<Vec<CtId>>,
    pub p_ct_equeue: [Option<QueueId>; 2],
    /// The working directory, which is held until it exits.
    pub u_cdir: Option<VnodeId>,
    /// The mode bits that a new file does not get.
    pub u_cmask: i32,
    /// Each `file_obj` and `aiocb` that a C program has handed over, by its pointer.
    pub u_structs: rpds::RedBlackTreeMap<u64, Addr>,
    /// The program, once it has called `exec`.
    pub u_comm: Option<Name>,
    /// libc's own note of the descriptor that extended `FILE`s pretend to have.
    pub stdio_bad_fd: Option<Fd>,
    /// libc's list of the message queues that it has open, oldest first.
    pub mq_list: Rc<Vec<Addr>>,
}

/// With the wait status, where there is one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProcState {
    Running,
    Exiting(i32),
    Zombie(i32),
    Gone,
}

/// `kthread_t`
#[derive(Clone, PartialEq)]
pub struct Thread {
    pub t_procp: Pid,
    /// The thread's number within its process, from 1. One that the program did not make has 0.
    pub t_tid: u32,
    /// libc made it, for work that the program does not wait for.
    pub t_libc: bool,
    /// What the driver calls it. A process goes by the name of its first thread.
    pub t_name: Option<Name>,
    pub t_state: ThreadState,
    /// The call that the thread is in.
    pub call: Option<Rc<Call>>,
    pub t_flags: CallFlags,
    /// It has slept in this call.
    pub t_slept: bool,
    /// What the functions that it is suspended in remember, the outermost last.
    pub t_saved: Vec<Saved>,
    pub t_getter: Option<Getter>,
    pub contracts: ThreadContracts,
    /// The signals that it blocks, and those that wait for this very thread.
    pub t_hold: SigSet,
    pub t_sig: SigSet,
    /// It has taken a signal, and takes no other until libc has set the mask for the handler.
    pub t_delivering: bool,
    /// Its next `lwp_park` is to return at once.
    pub t_unpark: bool,
    /// The descriptors that its latest `recvmsg` has for the control message.
    pub t_rights: Vec<Fd>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ThreadState {
    Idle,
    Running,
    Asleep(Chan),
    /// It can run, and has yet to learn why its sleep ended.
    Woken(Wake),
    Dead,
}

#[derive(PartialEq)]
pub struct Call {
    /// The function that the program called, which is the bottom of the stack.
    pub function: Func,
    /// Missing where the kernel sends a thread to its death, and nobody waits for a result.
    pub syscall: Option<Syscall>,
    /// For a thread or process that the call makes.
    pub child_name: Option<Name>,
}

/// How far a thread is with its call.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CallFlags {
    /// It has slept or paused, and has yet to be dispatched again.
    pub suspended: bool,
    /// The call is over, and the thread is ending its process for a fatal signal.
    pub dying: bool,
}

impl Proc {
    /// Stands for the limit of a traced process that has shown none. No descriptor reaches it.
    pub const UNKNOWN_LIMIT: i32 = 2 * crate::limits::DESCRIPTORS;

    pub fn known_limit(&self) -> Option<i32> {
        Some(self.p_fno_ctl).filter(|limit| *limit != Proc::UNKNOWN_LIMIT)
    }

    pub fn new(p_finfo: TableId, u_cdir: Option<VnodeId>) -> Proc {
        Proc {
            p_stat: ProcState::Running,
            p_parent: None,
            p_children: Rc::default(),
            p_tlist: Rc::default(),
            libc_threads: Rc::default(),
            p_lwpid: 0,
            p_finfo,
            p_fno_ctl: NOFILE_SOFT,
            p_max_port_events: PORT_DEFAULT_EVENTS,
            p_ilp32: false,
            p_itimer: Timers::default(),
            p_ignore: 0,
            p_catch: 0,
            p_fatal: None,
            fatal_origin: Origin::Inside,
            p_sig: 0,
            p_sigqueue: vec![],
            p_nowait: false,
            p_alarm_interval: 0,
            p_cred: Cred::ROOT,
            p_sid: Pid(100),
            p_pgrp: Pid(100),
            p_ct_process: None,
            p_ct_held: Rc::default(),
            p_ct_equeue: [None; 2],
            u_cdir,
            u_cmask: 0o022,
            u_structs: Default::default(),
            u_comm: None,
            stdio_bad_fd: None,
            mq_list: Rc::default(),
        }
    }

    pub fn is_alive(&self) -> bool {
        matches!(self.p_stat, ProcState::Running | ProcState::Exiting(_))
    }
}

impl Thread {
    pub fn new(t_procp: Pid, t_tid: u32, t_name: Option<Name>) -> Thread {
        Thread {
            t_procp,
            t_tid,
            t_name,
            t_state: ThreadState::Idle,
            call: None,
            t_flags: CallFlags::default(),
            t_slept: false,
            t_saved: vec![],
            t_libc: false,
            t_getter: None,
            contracts: ThreadContracts::default(),
            t_hold: 0,
            t_sig: 0,
            t_delivering: false,
            t_unpark: false,
            t_rights: vec![],
        }
    }

    /// Leaves the call that it was in.
    pub fn end_call(&mut self) {
        (self.call, self.t_flags, self.t_slept) = (None, CallFlags::default(), false);
        if self.t_state != ThreadState::Dead {
            self.t_state = ThreadState::Idle;
        }
    }

    pub fn is_asleep(&self) -> bool {
        matches!(self.t_state, ThreadState::Asleep(_))
    }
}
