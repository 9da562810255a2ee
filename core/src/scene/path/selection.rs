//! What is shown, and what is folded.

use super::participants::Participants;
use crate::kernel::Kernel;
use crate::kernel::abi::VCHR;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::vfs::{VData, Vnode, VnodeId};
use crate::scene::{Moment, include};

pub struct Density {
    pub spacious: bool,
    /// So many like descriptors in a row fold into one.
    run: usize,
    /// Cards that the call does not touch keep all their fields.
    all_full: bool,
    /// Rows for a process that takes part in the call, and for any other.
    rows: usize,
    other_rows: usize,
}

/// From the roomiest to the tightest. The view takes the first that fits.
pub const DENSITIES: [Density; 8] = [
    Density { spacious: true, run: 4, all_full: true, rows: 24, other_rows: 24 },
    Density { spacious: false, run: 4, all_full: true, rows: 24, other_rows: 24 },
    Density { spacious: false, run: 4, all_full: false, rows: 24, other_rows: 24 },
    Density { spacious: false, run: 2, all_full: false, rows: 24, other_rows: 24 },
    Density { spacious: false, run: 2, all_full: false, rows: 14, other_rows: 0 },
    Density { spacious: false, run: 2, all_full: false, rows: 9, other_rows: 0 },
    Density { spacious: false, run: 2, all_full: false, rows: 5, other_rows: 0 },
    Density { spacious: false, run: 2, all_full: false, rows: 2, other_rows: 0 },
];

const MOST_PROCESSES: usize = 7;
/// Of a table, of sleepers, and of what waits at a socket: no more than this is looked at.
const MOST_SLOTS: usize = 600;
const MOST_WAITING: usize = 4;
/// So many files of one vnode, opened one after another, fold into one card.
const SERIES: usize = 4;

/// A busy slot, with its file unless it is only reserved.
type Slot = (Fd, Option<FileId>);

/// One descriptor, or a run of like ones.
#[derive(Clone, Copy)]
pub struct Run {
    pub first: Fd,
    pub last: Fd,
    pub file: Option<FileId>,
    /// Each has a file of its own, and all are of one vnode.
    pub separate: bool,
}

pub struct Process {
    pub pid: Pid,
    pub runs: Vec<Run>,
    /// Some descriptors have no row, and one more row counts them.
    pub cut: bool,
    /// It has no part in the call, so its title counts them instead.
    pub folded: bool,
    pub sleepers: Vec<ThreadId>,
}

/// A vnode with its files. There is no vnode while an `open` that is going to fail looks for one.
pub struct Group {
    pub vp: Option<VnodeId>,
    /// Each with how many files it stands for, and whether it keeps all its fields.
    pub files: Vec<(FileId, i32, bool)>,
    pub full: bool,
    /// The vnode's kind decides how many fields its cards have.
    pub vnode: Option<Vnode>,
}

pub struct Selection {
    pub processes: Vec<Process>,
    pub other_processes: usize,
    pub groups: Vec<Group>,
}

impl Run {
    pub fn len(self) -> i32 {
        self.last - self.first + 1
    }

    pub fn holds(self, fd: Fd) -> bool {
        (self.first..=self.last).contains(&fd)
    }
}

struct Taker<'a> {
    states: [&'a Kernel; 3],
    participants: &'a Participants,
    density: &'a Density,
}

impl Selection {
    pub fn take(moment: &Moment, participants: &Participants, density: &Density) -> Selection {
        let taker = Taker { states: moment.states(), participants, density };
        let mut pids: Vec<Pid> = vec![];
        let listed = taker.states.iter().flat_map(|kernel| kernel.pids.iter().take(MOST_PROCESSES));
        for &pid in participants.pids.iter().chain(listed) {
            if pids.len() < MOST_PROCESSES
                && !pids.contains(&pid)
                && taker.states.iter().any(|kernel| kernel.pids.contains(&pid))
            {
                pids.insert(pids.partition_point(|other| *other < pid), pid);
            }
        }
        let other_processes = moment.kernel.pids.iter().filter(|pid| !pids.contains(pid)).count();
        let processes: Vec<_> = pids.into_iter().map(|pid| taker.process(pid)).collect();
        Selection { groups: taker.groups(&processes), processes, other_processes }
    }
}

impl Taker<'_> {
    fn vnode_of(&self, fp: FileId) -> Option<VnodeId> {
        self.states.iter().find_map(|kernel| kernel.files.get(fp)?.f_vnode)
    }

    fn having(&self, pid: Pid) -> impl Iterator<Item = &Kernel> {
        self.states.into_iter().filter(move |kernel| kernel.procs.get(pid).is_some())
    }

    fn process(&self, pid: Pid) -> Process {
        let (mut runs, mut cut) = self.runs(pid);
        let own =
            |run: &Run| self.participants.slots.iter().any(|(of, fd)| *of == pid && run.holds(*fd));
        let shares = |run: &Run| {
            run.file.is_some_and(|fp| {
                self.participants.features(fp)
                    || self.vnode_of(fp).is_some_and(|vp| self.participants.vnodes.contains(&vp))
            })
        };
        let most = if self.participants.pids.contains(&pid) {
            self.density.rows
        } else {
            self.density.other_rows
        };
        // The call's own rows stay, then those of the featured files, then the nearest to the action.
        let centre = runs.iter().find(|run| own(run)).map_or(0, |run| run.first);
        let mut ranks: Vec<_> = runs
            .iter()
            .map(|run| (!own(run), !shares(run), run.first.abs_diff(centre), run.first))
            .collect();
        let mut kept = vec![];
        while let Some((i, &(other, unshared, _, first))) =
            ranks.iter().enumerate().min_by_key(|(_, rank)| **rank)
            && (!other || kept.len() < if unshared { most } else { most.max(2) })
        {
            kept.push(first);
            ranks.swap_remove(i);
        }
        runs.retain(|run| kept.contains(&run.first));
        cut |= !ranks.is_empty();
        let mut sleepers = vec![];
        for kernel in self.having(pid) {
            let asleep =
                kernel.procs[pid].p_tlist.iter().filter(|tid| kernel.threads[**tid].t_slept);
            asleep.take(MOST_WAITING).for_each(|tid| include(&mut sleepers, *tid));
        }
        Process { pid, runs, cut: cut && most > 0, folded: cut && most == 0, sleepers }
    }

    /// The busy slots, folded; and whether there are more than were looked at.
    fn runs(&self, pid: Pid) -> (Vec<Run>, bool) {
        let mut slots: Vec<Slot> = vec![];
        let mut cut = false;
        let named = self.participants.slots.iter().filter(|(of, _)| *of == pid).map(|(_, fd)| *fd);
        for fip in self.having(pid).map(|kernel| kernel.fip(pid)) {
            let mut used = fip.used_from(0);
            for (fd, entry) in
                used.by_ref().take(MOST_SLOTS).chain(named.clone().map(|fd| (fd, fip.entry(fd))))
            {
                match slots.binary_search_by_key(&fd, |(fd, _)| *fd) {
                    Err(place) if entry.uf_busy => slots.insert(place, (fd, entry.uf_file)),
                    Ok(place) => slots[place].1 = slots[place].1.or(entry.uf_file),
                    Err(_) => {}
                }
            }
            cut |= used.next().is_some();
        }
        let alone = |fd| named.clone().any(|named| named == fd);
        let are_alike = |&(fd, file): &Slot, &(next, next_file): &Slot| {
            let (Some(file), Some(next_file)) = (file, next_file) else { return false };
            let same_vnode = self.vnode_of(file) == self.vnode_of(next_file);
            fd + 1 == next && same_vnode && !alone(fd) && !alone(next)
        };
        (slots.chunk_by(are_alike).flat_map(|like| self.fold(like)).collect(), cut)
    }

    /// The rows for neighbouring slots that lead to one vnode.
    fn fold(&self, like: &[Slot]) -> Vec<Run> {
        // Every process has its 0, 1 and 2, and their pointers would hide the others.
        let several = self.states.iter().any(|kernel| kernel.pids.len() > 1);
        let shortest = if several { self.density.run.min(3) } else { self.density.run };
        let takes_part =
            |fp| self.participants.files.contains(&fp) || self.participants.followed == Some(fp);
        let is_series = like.len() >= SERIES && like.windows(2).all(|pair| pair[0].1 < pair[1].1);
        let separate = is_series && !like.iter().any(|(_, file)| file.is_some_and(takes_part));
        let mut runs = vec![];
        for same in like.chunk_by(|a, b| separate || a.1 == b.1) {
            let size = if separate || same.len() >= shortest { same.len() } else { 1 };
            for run in same.chunks(size) {
                let (first, file) = run[0];
                let (last, _) = run[size - 1];
                runs.push(Run { first, last, file, separate });
            }
        }
        runs
    }

    fn groups(&self, processes: &[Process]) -> Vec<Group> {
        let mut groups = vec![];
        for run in processes.iter().flat_map(|process| &process.runs) {
            run.file.into_iter().for_each(|fp| {
                self.add_file(&mut groups, fp, if run.separate { run.len() } else { 1 })
            });
        }
        for &fp in self.participants.files.iter().chain(&self.participants.followed) {
            self.add_file(&mut groups, fp, 1);
        }
        for &vp in &self.participants.vnodes {
            self.group(&mut groups, Some(vp)).into_iter().for_each(|group| group.full = true);
        }
        // What waits at a socket has no descriptor, but is alive.
        for vp in groups.iter().filter_map(|group| group.vp).collect::<Vec<_>>() {
            for vnode in self.states.iter().filter_map(|kernel| kernel.vnodes.get(vp)) {
                let VData::Socket(so) = &vnode.v_data else { continue };
                for waiting in so.so_acceptq.from(0).take(MOST_WAITING) {
                    self.group(&mut groups, Some(waiting));
                }
                so.so_rcv
                    .iter()
                    .take(MOST_WAITING)
                    .filter_map(|(_, message, _)| message.rights)
                    .for_each(|fp| self.add_file(&mut groups, fp, 1));
            }
        }
        // A device has nothing more to show.
        for group in groups
            .iter_mut()
            .filter(|group| group.vnode.as_ref().is_some_and(|vnode| vnode.v_type == VCHR))
        {
            group.full = false;
            group.files.iter_mut().for_each(|file| file.2 = false);
        }
        groups
    }

    /// The group of `vp`, which is added in the order of age if it is new.
    fn group<'g>(&self, groups: &'g mut Vec<Group>, vp: Option<VnodeId>) -> Option<&'g mut Group> {
        let age = |vp: Option<VnodeId>| vp.map_or(u32::MAX, |vp| vp.0);
        let place = groups.partition_point(|group| age(group.vp) < age(vp));
        if groups.get(place).is_none_or(|group| group.vp != vp) {
            let vnode = match vp {
                Some(vp) => {
                    Some(self.states.iter().find_map(|kernel| kernel.vnodes.get(vp))?.clone())
                }
                None => None,
            };
            groups.insert(place, Group { vp, files: vec![], full: self.density.all_full, vnode });
        }
        groups.get_mut(place)
    }

    fn add_file(&self, groups: &mut Vec<Group>, fp: FileId, stands_for: i32) {
        let exists = self.states.iter().any(|kernel| kernel.files.get(fp).is_some());
        let Some(group) = exists.then(|| self.group(groups, self.vnode_of(fp))).flatten() else {
            return;
        };
        let (place, full) = (
            group.files.partition_point(|file| file.0 < fp),
            self.density.all_full || self.participants.features(fp),
        );
        if group.files.get(place).is_none_or(|file| file.0 != fp) {
            group.files.insert(place, (fp, stands_for, full && stands_for == 1));
            group.full |= full;
        }
    }
}
