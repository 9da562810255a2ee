//! The model of the kernel. It knows nothing of scenarios, timelines, sentences or pictures.
//!
//! ```text
//!  Thread ─ Proc ─ UfInfo ─ UfEntry ─ File ─ Vnode ─ Inode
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
mod cpu;
mod errno;
pub mod fd;
#[cfg(test)]
pub mod invariants;
mod probe;
pub mod proc;
pub mod store;
mod syscall;
pub mod vfs;

pub use cpu::{Cpu, Site, Stop, Sys, Tracer};
pub use errno::Errno;
pub use probe::{Probe, Why};
pub use syscall::{At, Outcome, Reply, Syscall};

use fd::{File, FileId, TableId, UfInfo};
use proc::{Pid, Proc, Thread, ThreadId};
use std::collections::VecDeque;
use store::Arena;
use vfs::{Inode, InodeId, Vnode, VnodeId};

#[derive(Clone, Default, PartialEq)]
pub struct Kernel {
    pub procs: Arena<Pid, Proc>,
    pub threads: Arena<ThreadId, Thread>,
    /// Apart from their processes, so that several could share one.
    pub tables: Arena<TableId, UfInfo>,
    pub files: Arena<FileId, File>,
    pub vnodes: Arena<VnodeId, Vnode>,
    pub inodes: Arena<InodeId, Inode>,
    /// Threads that can run, in the order in which they will.
    runq: VecDeque<ThreadId>,
    /// Calls that have ended, until the driver collects them.
    finished: Vec<(ThreadId, Outcome)>,
    /// Bytes written so far, held to `limits::STORED_BYTES`.
    stored: u64,
}

impl Kernel {
    pub fn fip(&self, pid: Pid) -> &UfInfo {
        &self.tables[self.procs[pid].p_finfo]
    }
}
