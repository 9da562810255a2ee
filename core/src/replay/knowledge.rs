//! What the trace has shown so far, and so how sure the model is of each slot. Times are statements.

use super::findings::{FileUse, Findings, Life, Registrations, Usage};
use crate::kernel::fd::{Fd, FileId, TableId};
use crate::kernel::proc::ThreadId;
use crate::kernel::store::Trie;
use crate::kernel::vfs::{Name, VnodeId};

#[derive(Clone, Default)]
pub struct Knowledge {
    /// By table.
    sights: Trie<Sight>,
    /// By task, and the other way.
    pub threads: Trie<ThreadId>,
    pub tasks: Trie<usize>,
    /// By task: the statement in which it sleeps.
    pub sleepers: Trie<usize>,
    /// The closes that have been made before their line.
    pub closed_early: Trie<()>,
    /// By a hash of the path, so that two opens of a file meet in one vnode.
    pub vnodes: Trie<VnodeId>,
    /// The descriptors that `pfiles` has listed, by a hash of their file.
    pub listed: Trie<(usize, VnodeId, FileId)>,
    pub findings: Findings,
    /// By `file_t`.
    pub files: Trie<FileUse>,
    pub epolls: Registrations,
    /// The processes that have had `EMFILE`, and how often a hang has been looked for.
    pub full_tables: Trie<()>,
    pub moments: u32,
    /// How many statements have made steps.
    pub turns: usize,
    pub highest_pid: u32,
}

/// One table.
#[derive(Clone, Default)]
pub struct Sight {
    slots: Trie<Slot>,
    /// What was seen before this may have changed unseen. With untraced threads it is for ever.
    pub blur: usize,
    /// The latest `close_range`, and when it was.
    pub cleared: Option<(Fd, Fd, usize)>,
    /// How many more processes use it.
    pub sharers: u32,
    pub cwd: Name,
}

#[derive(Clone, Copy, Default)]
pub struct Slot {
    /// When the trace last showed whether it is open. Missing if that is only a guess.
    pub seen: Option<u32>,
    /// The calls that last opened and closed it.
    pub opened: Option<u32>,
    pub closed: Option<u32>,
    /// The latest two times that the program had it open, the later first.
    pub past: [Option<Life>; 2],
    pub usage: Usage,
    /// Whether it has `FD_CLOEXEC` is not known.
    pub vague: bool,
    /// The program chose this number, or chose to keep it across `exec`.
    pub asked: bool,
    /// The `exec` that it crossed unasked, until it is used.
    pub crossed: Option<u32>,
    /// The retrieval that spent its association, and whether the port has been waited on since.
    pub spent: Option<(u32, bool)>,
}

impl Knowledge {
    pub fn sight(&mut self, table: TableId) -> &mut Sight {
        self.sights.entry(table.0.into()).get_or_insert_default()
    }

    pub fn slot(&self, table: TableId, fd: Fd) -> Slot {
        self.sights.get(table.0.into()).map(|sight| sight.get(fd)).unwrap_or_default()
    }

    pub fn is_blurred_for_ever(&self, table: TableId) -> bool {
        self.sights.get(table.0.into()).is_some_and(|sight| sight.blur == usize::MAX)
    }

    pub fn cwd(&self, table: TableId) -> Name {
        self.sights.get(table.0.into()).map(|sight| sight.cwd.clone()).unwrap_or_default()
    }

    pub fn forget(&mut self, table: TableId) {
        self.sights.remove(table.0.into());
    }
}

impl Sight {
    pub fn for_child(&self) -> Sight {
        Sight { sharers: 0, ..self.clone() }
    }

    pub fn get(&self, fd: Fd) -> Slot {
        let mut slot = self.slots.get(fd as u64).copied().unwrap_or_default();
        let cleared = self.cleared.filter(|(low, high, _)| (*low..=*high).contains(&fd));
        if slot.opened.is_none() || slot.seen.is_some() {
            slot.seen = slot.seen.max(cleared.map(|(.., when)| when as u32));
        }
        slot
    }

    pub fn slot(&mut self, fd: Fd) -> &mut Slot {
        self.slots.entry(fd as u64).get_or_insert_default()
    }

    pub fn is_sure(&self, fd: Fd) -> bool {
        self.get(fd).seen.is_some_and(|seen| seen as usize >= self.blur)
    }
}

/// Small enough to be a cheap key. Whoever uses it checks what it finds.
pub fn hash(text: &str) -> u64 {
    text.bytes().fold(0, |hash, byte| (hash * 31 + u64::from(byte)) % 65_521)
}
