//! What a step's caption says.
//!
//! Each subsystem has a file that turns its probes into text. A sentence is for a student who
//! knows C and no kernel: it says what happened and why, with the real numbers. It is Markdown, so
//! anything that a user typed goes through [`code`].

mod call;
mod contract;
mod failure;
mod file;
mod io;
mod note;
mod port;
mod proc;
mod sock;
mod tree;
mod vfs;
mod zfs;

pub use note::Note;

use super::{Context, vnode_name};
use crate::inspect::{Object, quote};
use crate::kernel::Probe;
use crate::kernel::fd::FileId;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VnodeId;
use crate::markdown;
use crate::words::{capital, count, shorten};

pub struct Sentence {
    pub text: String,
    pub note: Option<Note>,
}

impl Context<'_> {
    pub(super) fn sentence(&self) -> Sentence {
        let text = match self.event.probe {
            Probe::Remark(_, text) => text.to_string(),
            Probe::Entry => self.recorded().unwrap_or_else(|| self.entry()),
            Probe::Return(outcome) => self.recorded().unwrap_or_else(|| self.exit(outcome)),
            Probe::Fail { errno, why } => self.failure(*errno, why),
            Probe::Tree(probe) => self.tree(*probe),
            Probe::File(probe) => self.file(*probe),
            Probe::Vfs(probe) => self.vfs(probe),
            Probe::Io(probe) => self.io(probe),
            Probe::Proc(probe) => self.proc(*probe),
            Probe::Sock(probe) => self.sock(probe),
            Probe::Port(probe) => self.port(probe),
            Probe::Zfs(probe) => self.zfs(probe),
            Probe::Contract(probe) => self.contract(probe),
        };
        Sentence { text, note: self.note() }
    }

    /// What a vnode is, to follow "the vnode of".
    fn vnode(&self, vp: VnodeId) -> String {
        match &self.k.vnodes[vp].v_path {
            Some(path) => code(path),
            None => vnode_name(self.k, vp),
        }
    }

    /// "process 101 (`child`)"
    fn process(&self, pid: Pid) -> String {
        let first = self.k.procs[pid].p_tlist.first().map(|tid| &self.k.threads[*tid]);
        let name = match first {
            Some(thread) if thread.t_tid == 1 => thread.t_name.as_deref(),
            _ => None,
        };
        match name {
            Some(name) => format!("process {} ({})", pid.0, code(name)),
            None => format!("process {}", pid.0),
        }
    }

    /// A process's only thread goes by the process.
    fn thread(&self, tid: ThreadId) -> String {
        let thread = &self.k.threads[tid];
        let pid = thread.t_procp;
        if thread.t_libc {
            return format!("libc's thread in process {}", pid.0);
        }
        match (thread.t_tid, &thread.t_name) {
            (0, _) if self.k.runs_programs() => "the world outside".into(),
            (0, _) => "the scenario".into(),
            (1, _) if self.k.procs[pid].p_lwpid == 1 => self.process(pid),
            (1, _) => format!("the first thread of {}", self.process(pid)),
            (_, Some(name)) => format!("thread {}", code(name)),
            (number, None) => format!("thread {number} of process {}", pid.0),
        }
    }

    /// The running thread.
    fn me(&self) -> String {
        self.thread(self.event.site.thread)
    }
}

/// Data, with its length if not all of it is shown.
fn bytes(data: &Bytes) -> String {
    const SHOWN: usize = 16;
    let text = code(&quote(data, SHOWN));
    if data.len() > SHOWN as u64 { format!("{text} ({} bytes)", data.len()) } else { text }
}

/// "3 bytes"
fn byte_count(n: u64) -> String {
    count(n, "byte")
}

fn code(text: &str) -> String {
    markdown::code(&shorten(text, 120))
}

fn file(fp: FileId) -> String {
    Object::File(fp).to_string()
}

/// "`f_count` 1 → 2".
fn change(field: &str, from: impl Into<i64>, to: impl Into<i64>) -> String {
    format!("**`{field}` {} → {}**", from.into(), to.into())
}
