//! Which processes and descriptors are shown, and which are folded.

use super::participants::Participants;
use crate::kernel::Kernel;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::fs::dev::DevNode;
use crate::kernel::proc::{MAIN, Pid, ThreadId};
use crate::kernel::vfs::{Vfs, VnodeId};
use crate::scene::{Moment, include};
use crate::view::ViewPart;
use std::collections::{BTreeMap, BTreeSet};

const MOST_PROCESSES: usize = 7;
const MOST_PROCESSES_OF_A_PROGRAM: usize = 8;
/// Of a table and of a process's threads, no more than this is looked at.
const MOST_SLOTS: usize = 300;
const MOST_THREADS: usize = 200;
const MOST_SLEEPERS: usize = 4;
/// So many openings of one file, one after another, are one card.
const MANY_OPENINGS: usize = 4;

pub struct Density {
    /// Cards that the call does not touch keep all their fields.
    pub has_all_fields: bool,
    /// So many like descriptors in a row fold into one.
    shortest_run: usize,
    /// For a process that takes part in the call, and for any other.
    rows_in_call: usize,
    other_rows: usize,
}

impl Density {
    const ROOMY: Density =
        Density { has_all_fields: true, shortest_run: 4, rows_in_call: 24, other_rows: 24 };
    const PLAIN: Density = Density { has_all_fields: false, shortest_run: 3, ..Density::ROOMY };

    const fn folded(rows_in_call: usize) -> Density {
        Density { shortest_run: 2, rows_in_call, other_rows: 0, ..Density::PLAIN }
    }

    /// From the roomiest to the tightest.
    pub const UNFOLDED: &[Density] = &[Density::ROOMY, Density::PLAIN];
    pub const ALL: &[Density] = &[
        Density::ROOMY,
        Density::PLAIN,
        Density { shortest_run: 2, ..Density::PLAIN },
        Density::folded(14),
        Density::folded(9),
        Density::folded(5),
        Density::folded(2),
    ];
}

/// One descriptor, or a run of like ones.
#[derive(Clone)]
pub struct Row {
    pub first: Fd,
    pub last: Fd,
    /// Those that its first descriptor points at, at any time.
    pub files: Vec<FileId>,
    /// Each descriptor has a file of its own, and all are of one vnode.
    pub is_separate: bool,
}

#[derive(Clone)]
pub struct Process {
    pub pid: Pid,
    pub rows: Vec<Row>,
    /// Some descriptors have no row.
    pub is_cut: bool,
    /// The threads that sleep at any time.
    pub sleepers: Vec<ThreadId>,
}

pub struct Processes {
    pub shown: Vec<Process>,
    pub others: usize,
}

impl Row {
    pub fn len(&self) -> i32 {
        self.last - self.first + 1
    }

    pub fn holds(&self, fd: Fd) -> bool {
        (self.first..=self.last).contains(&fd)
    }
}

pub fn vnode_of(moment: &Moment, fp: FileId) -> Option<VnodeId> {
    moment.states().find_map(|kernel| kernel.files.get(fp)?.f_vnode)
}

/// In a trace, what a program was started with stands for its terminal.
pub fn is_terminal(kernel: &Kernel, vp: VnodeId) -> bool {
    let Some(vnode) = kernel.vnodes.get(vp) else { return false };
    vnode.v_vfsp == Vfs::Inferred || kernel.dev_node(vp) == Some(DevNode::Terminal)
}

pub fn is_hidden(moment: &Moment, fp: FileId) -> bool {
    let leads_to_terminal = |kernel: &Kernel| {
        let vp = kernel.files.get(fp).and_then(|file| file.f_vnode);
        vp.is_some_and(|vp| is_terminal(kernel, vp))
    };
    !moment.shows(ViewPart::Terminal) && moment.states().any(leads_to_terminal)
}

pub fn select(moment: &Moment, participants: &Participants, density: &Density) -> Processes {
    let most = if moment.user.is_some() { MOST_PROCESSES_OF_A_PROGRAM } else { MOST_PROCESSES };
    let listed = moment.states().flat_map(|kernel| kernel.pids.iter().take(most));
    let mut pids = BTreeSet::new();
    for pid in participants.pids.iter().chain(listed) {
        let exists = moment.states().any(|kernel| kernel.procs.get(*pid).is_some());
        if pids.len() < most && exists && !is_left_behind(moment, *pid) {
            pids.insert(*pid);
        }
    }
    let others = moment.kernel.pids.iter().filter(|pid| !pids.contains(pid)).count();
    let selector = Selector { moment, participants, density, has_several: pids.len() > 1 };
    Processes { shown: pids.into_iter().map(|pid| selector.process(pid)).collect(), others }
}

/// A trace begins with the model's own first process, which takes no part in it.
fn is_left_behind(moment: &Moment, pid: Pid) -> bool {
    let is_gone = |kernel: &Kernel| !kernel.pids.contains(&pid);
    let is_last_to_end = pid == moment.pid && moment.ends[1].pids.is_empty();
    let is_first = pid == moment.kernel.threads[MAIN].t_procp;
    is_first && !is_last_to_end && moment.states().skip(1).all(is_gone)
}

/// What one slot points at, in each of the states.
type History = Vec<Option<FileId>>;

struct Selector<'a> {
    moment: &'a Moment<'a>,
    participants: &'a Participants,
    density: &'a Density,
    has_several: bool,
}

impl Selector<'_> {
    fn having(&self, pid: Pid) -> impl Iterator<Item = &Kernel> {
        self.moment.states().filter(move |kernel| kernel.procs.get(pid).is_some())
    }

    fn process(&self, pid: Pid) -> Process {
        let (slots, has_more) = self.slots(pid);
        let mut rows = self.fold(pid, &slots);
        let is_only_terminal =
            |row: &Row| row.last <= 2 && row.files.iter().all(|fp| is_hidden(self.moment, *fp));
        rows.retain(|row| !is_only_terminal(row));
        let all = rows.len();
        self.keep_best(pid, &mut rows);

        let mut sleepers = vec![];
        for kernel in self.having(pid) {
            for tid in kernel.procs[pid].p_tlist.iter().take(MOST_THREADS) {
                if kernel.threads[*tid].t_slept && sleepers.len() < MOST_SLEEPERS {
                    include(&mut sleepers, *tid);
                }
            }
        }
        Process { pid, is_cut: has_more || rows.len() < all, rows, sleepers }
    }

    fn is_in_call(&self, pid: Pid, fd: Fd) -> bool {
        self.participants.slots.contains(&(pid, fd))
    }

    /// The slots that are ever busy, and whether there are more than were looked at.
    fn slots(&self, pid: Pid) -> (BTreeMap<Fd, History>, bool) {
        let (mut numbers, mut has_more) = (BTreeSet::new(), false);
        let in_call = self.participants.slots.iter().filter(|(of, _)| *of == pid);
        for fip in self.having(pid).map(|kernel| kernel.fip(pid)) {
            let mut used = fip.used_from(0);
            numbers.extend(used.by_ref().take(MOST_SLOTS).map(|(fd, _)| fd));
            has_more |= used.next().is_some();
            numbers.extend(in_call.clone().map(|(_, fd)| *fd).filter(|fd| fip.entry(*fd).uf_busy));
        }
        let changed = self.participants.changed_slots.iter().filter(|(of, _)| *of == pid);
        numbers.extend(changed.map(|(_, fd)| *fd));
        // The present state may be in the middle of a call, and would part a run for a moment.
        let settled = self.moment.whole_run.iter().chain(self.moment.ends);
        let history = |fd| {
            let file = |kernel: &Kernel| {
                kernel.procs.get(pid).and_then(|_| kernel.fip(pid).entry(fd).uf_file)
            };
            settled.clone().map(file).collect()
        };
        (numbers.into_iter().map(|fd| (fd, history(fd))).collect(), has_more)
    }

    fn fold(&self, pid: Pid, slots: &BTreeMap<Fd, History>) -> Vec<Row> {
        let slots: Vec<_> = slots.iter().map(|(fd, history)| (*fd, history)).collect();
        let stands_alone = |fd| self.moment.whole_run.is_empty() && self.is_in_call(pid, fd);
        let vnodes = |history: &History| -> Vec<_> {
            history.iter().map(|file| file.map(|fp| vnode_of(self.moment, fp))).collect()
        };
        let are_alike = |a: &(Fd, &History), b: &(Fd, &History)| {
            let are_together = a.0 + 1 == b.0 && !stands_alone(a.0) && !stands_alone(b.0);
            are_together && (a.1 == b.1 || vnodes(a.1) == vnodes(b.1))
        };
        // Every process has its 0, 1 and 2, and their pointers would hide the others.
        let shortest = self.density.shortest_run.min(if self.has_several { 3 } else { usize::MAX });

        let mut rows = vec![];
        for like in slots.chunk_by(are_alike) {
            if self.are_many_openings(like) {
                rows.push(self.row(pid, like, true));
                continue;
            }
            for same in like.chunk_by(|a, b| a.1 == b.1) {
                let size = if same.len() >= shortest { same.len() } else { 1 };
                rows.extend(same.chunks(size).map(|run| self.row(pid, run, false)));
            }
        }
        rows
    }

    fn are_many_openings(&self, like: &[(Fd, &History)]) -> bool {
        let Participants { files, followed, .. } = self.participants;
        let is_singled_out = |fp: &FileId| files.contains(fp) || *followed == Some(*fp);
        like.len() >= MANY_OPENINGS
            && like.windows(2).all(|pair| pair[0].1 < pair[1].1)
            && !like.iter().any(|(_, history)| history.iter().flatten().any(is_singled_out))
    }

    fn row(&self, pid: Pid, run: &[(Fd, &History)], is_separate: bool) -> Row {
        let (first, history) = run[0];
        let kernel = self.moment.kernel;
        let now = kernel.procs.get(pid).and_then(|_| kernel.fip(pid).entry(first).uf_file);
        let mut files = vec![];
        for fp in history.iter().flatten().chain(&now) {
            include(&mut files, *fp);
        }
        Row { first, last: run[run.len() - 1].0, files, is_separate }
    }

    /// The call's own rows stay, then those of the files that it is about, then the nearest to it.
    fn keep_best(&self, pid: Pid, rows: &mut Vec<Row>) {
        let Participants { slots, pids, vnodes, .. } = self.participants;
        let is_own = |row: &Row| slots.iter().any(|(of, fd)| *of == pid && row.holds(*fd));
        let is_about = |fp: &FileId| {
            self.participants.features(*fp)
                || vnode_of(self.moment, *fp).is_some_and(|vp| vnodes.contains(&vp))
        };
        let most =
            if pids.contains(&pid) { self.density.rows_in_call } else { self.density.other_rows };
        let centre = rows.iter().find(|row| is_own(row)).map_or(0, |row| row.first);

        let shares = |row: &Row| row.files.iter().any(is_about);
        rows.sort_by_cached_key(|row| (!is_own(row), !shares(row), row.first.abs_diff(centre)));
        let mut kept = 0;
        rows.retain(|row| {
            kept += 1;
            is_own(row) || kept <= if shares(row) { most.max(2) } else { most }
        });
        rows.sort_by_key(|row| row.first);
    }
}
