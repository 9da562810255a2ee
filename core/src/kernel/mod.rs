//! The model of the kernel. It knows nothing of scenarios, timelines, sentences or pictures.
//!
//! ```text
//!  Thread ─ Proc ─ UfInfo ─ UfEntry ─ File ─ Vnode ─ Znode
//!                  fi_list   uf_file  f_vnode  v_data
//! ```
//!
//! - **State is a plain value.** [`Kernel`] holds every object in an arena, and is cheap to clone.
//! - **Code runs on a [`Cpu`]**, which knows the current thread and its call stack, as `curthread`
//!   does in the real kernel. Functions keep their real names.
//! - **Each step is a [`Probe`]**, fired from inside the algorithm. A [`Tracer`] sees it with the
//!   state of that instant.
//! - **A driver** gives a thread a [`Syscall`] with [`Kernel::begin`], calls [`Kernel::dispatch`]
//!   until nothing can run, and collects each [`Outcome`].

pub mod abi;
mod boot;
pub mod contract;
mod cpu;
mod errno;
pub mod fd;
pub mod fs;
pub mod func;
mod host;
#[cfg(test)]
pub mod invariants;
pub mod io;
mod normalize;
pub mod port;
mod probe;
pub mod proc;
mod program_call;
mod reboot;
mod recorded;
pub mod sock;
pub mod store;
mod syscall;
pub mod vfs;

pub use cpu::{Cpu, Site, Stop, Sys, Tracer, Unwatched, Unwind};
pub use errno::Errno;
pub use func::Func;
pub(crate) use func::func;
pub use host::{Host, Stream};
pub use probe::{Probe, Why};
pub use program_call::{Identity, ProgramCall};
pub use syscall::{At, Outcome, Reply, Syscall};

use contract::ContractControl;
use fd::{File, FileId, TableId, UfInfo};
use fs::dev::DevVnodes;
use fs::zfs::pool::Pool;
use fs::zfs::{Znode, ZnodeId};
use port::PortControl;
use proc::{Callouts, Claim, News, Pid, Proc, SleepQueue, Thread, ThreadId};
use rpds::RedBlackTreeSet;
use sock::{Binding, Remote};
use std::collections::VecDeque;
use std::rc::Rc;
use store::{Arena, Trie};
use vfs::{Vnode, VnodeId};

#[derive(Clone, Default, PartialEq)]
pub struct Kernel {
    pub procs: Arena<Pid, Proc>,
    pub threads: Arena<ThreadId, Thread>,
    /// Apart from their processes, so that several could share one.
    pub tables: Arena<TableId, UfInfo>,
    pub files: Arena<FileId, File>,
    pub vnodes: Arena<VnodeId, Vnode>,
    pub znodes: Arena<ZnodeId, Znode>,
    /// Present if the run goes below the znodes.
    pool: Option<Rc<Pool>>,
    /// The latest time that a file was given.
    latest_file_time: i64,
    dev_vnodes: DevVnodes,
    /// The vnodes of the FIFOs that are open, by their real ones.
    fifoalloc: Trie<VnodeId>,
    pub portfs: PortControl,
    pub ctfs: ContractControl,
    /// The processes that are alive or not yet waited for, oldest first.
    pub pids: Rc<Vec<Pid>>,
    /// Nanoseconds since the start.
    pub now: i64,
    /// Threads that can run, in the order in which they will.
    runq: VecDeque<ThreadId>,
    sleepq: SleepQueue,
    claims: RedBlackTreeSet<(Claim, ThreadId)>,
    callouts: Callouts,
    /// The sockets that have an address.
    bound: RedBlackTreeSet<(Binding, VnodeId)>,
    remotes: Rc<Vec<Remote>>,
    next_port: u16,
    npipes: u32,
    nsockets: u32,
    nthreads: usize,
    /// Kept until the driver collects it.
    news: Vec<News>,
    /// Bytes written so far, held to `limits::STORED_BYTES`.
    pub stored: u64,
    /// It follows a trace, so only its pipes know whether they are ready.
    pub recorded: bool,
    /// Present if it runs C programs.
    pub host: Option<Host>,
    locks: Rc<Vec<io::Lock>>,
    /// Work that made no step, until the driver adds it to its own.
    pub effort: u64,
}

impl Kernel {
    pub fn fip(&self, pid: Pid) -> &UfInfo {
        &self.tables[self.procs[pid].p_finfo]
    }

    /// Notes a pass over `items` small things, of which about 32 take as long as a step.
    fn scanned(&mut self, items: usize) {
        self.effort += items as u64 / 32;
    }
}
