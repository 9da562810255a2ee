//! What the descriptors lead to. A *target* is drawn once, with all its `file_t`s beside it.

use super::participants::Participants;
use super::rows::{Density, Process, is_hidden, is_terminal, vnode_of};
use crate::kernel::Kernel;
use crate::kernel::abi::VREG;
use crate::kernel::fd::FileId;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::vfs::{VData, VnodeId};
use crate::scene::Moment;
use crate::view::ViewPart;

/// Of the connections and the files that wait at a socket.
const MOST_WAITING: usize = 4;
/// Of the files that were written and are no longer open, the latest so many stay in view.
const MOST_WRITTEN: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// A regular file of ZFS, which is there with or without a vnode.
    Disk(ZnodeId),
    /// Both ends of the pipe with this number.
    Pipe(u32),
    Terminal(VnodeId),
    /// A socket, or a FIFO.
    Queue(VnodeId),
    Other(VnodeId),
    /// While an `open` that is going to fail looks for one.
    Nothing,
}

#[derive(Clone, Copy)]
pub struct OpenFile {
    pub fp: FileId,
    /// Which end of a pipe it is of, and otherwise 0.
    pub end: usize,
    /// How many `file_t`s its card stands for.
    pub count: i32,
    pub has_fields: bool,
}

#[derive(Clone)]
pub struct Group {
    pub target: Target,
    pub files: Vec<OpenFile>,
    /// The vnodes of a pipe's two ends.
    pub ends: [Option<VnodeId>; 2],
    pub has_fields: bool,
}

impl Target {
    /// With the end, if it is a pipe.
    pub fn of(kernel: &Kernel, vp: VnodeId) -> Option<(Target, usize)> {
        let vnode = kernel.vnodes.get(vp)?;
        let target = match &vnode.v_data {
            VData::Fifo(fifo) if fifo.named.is_none() => {
                return Some((Target::Pipe(fifo.fn_ino), fifo.end));
            }
            VData::Znode(id) if vnode.v_type == VREG => Target::Disk(*id),
            VData::Fifo(_) | VData::Socket(_) => Target::Queue(vp),
            _ if is_terminal(kernel, vp) => Target::Terminal(vp),
            _ => Target::Other(vp),
        };
        Some((target, 0))
    }
}

impl Group {
    /// The vnode that an end has now.
    pub fn vnode(&self, kernel: &Kernel, end: usize) -> Option<VnodeId> {
        let vp = match self.target {
            Target::Disk(id) => kernel.znodes.get(id)?.z_vnode,
            _ => self.ends[end],
        };
        vp.filter(|vp| kernel.vnodes.get(*vp).is_some())
    }
}

pub fn select(
    moment: &Moment,
    participants: &Participants,
    density: &Density,
    processes: &[Process],
) -> Vec<Group> {
    let mut gatherer = Gatherer { moment, participants, density, groups: vec![] };
    for row in processes.iter().flat_map(|process| &process.rows) {
        for fp in &row.files {
            gatherer.add_file(*fp, if row.is_separate { row.len() } else { 1 });
        }
    }
    for fp in participants.files.iter().chain(&participants.followed) {
        gatherer.add_file(*fp, 1);
    }
    for vp in &participants.vnodes {
        gatherer.add_vnode(*vp);
    }
    gatherer.add_what_waits();
    gatherer.add_written_files();

    let mut groups = gatherer.groups;
    if !moment.shows(ViewPart::Terminal) {
        groups.retain(|group| !matches!(group.target, Target::Terminal(_)));
    }
    for group in &mut groups {
        group.files.sort_by_key(|file| (file.end, file.fp));
    }
    groups.sort_by_key(|group| group.files.iter().map(|file| file.fp.0).min().unwrap_or(u32::MAX));
    groups
}

struct Gatherer<'a> {
    moment: &'a Moment<'a>,
    participants: &'a Participants,
    density: &'a Density,
    groups: Vec<Group>,
}

impl Gatherer<'_> {
    fn group(&mut self, target: Target) -> &mut Group {
        let known = self.groups.iter().position(|group| group.target == target);
        let index = known.unwrap_or_else(|| {
            let has_fields = self.density.has_all_fields;
            self.groups.push(Group { target, files: vec![], ends: [None; 2], has_fields });
            self.groups.len() - 1
        });
        &mut self.groups[index]
    }

    fn add_vnode(&mut self, vp: VnodeId) -> Option<(&mut Group, usize)> {
        let (target, end) = self.moment.states().find_map(|kernel| Target::of(kernel, vp))?;
        let other_end =
            self.moment.states().find_map(|kernel| match &kernel.vnodes.get(vp)?.v_data {
                VData::Fifo(fifo) if fifo.named.is_none() => fifo.fn_dest,
                _ => None,
            });
        // Where the whole run has its room, no card grows for one call.
        let is_featured =
            self.moment.whole_run.is_empty() && self.participants.vnodes.contains(&vp);
        let group = self.group(target);
        group.ends[end] = Some(vp);
        group.ends[1 - end] = group.ends[1 - end].or(other_end);
        group.has_fields |= is_featured;
        Some((group, end))
    }

    fn add_file(&mut self, fp: FileId, count: i32) {
        let moment = self.moment;
        // The file of an `open` that fails is there only in the middle of the call.
        let is_passing = moment.probe.is_some() && self.participants.files.contains(&fp);
        let exists = is_passing || moment.states().any(|kernel| kernel.files.get(fp).is_some());
        if is_hidden(moment, fp) || !exists {
            return;
        }
        let is_featured = moment.whole_run.is_empty() && self.participants.features(fp);
        let has_fields = count == 1 && (self.density.has_all_fields || is_featured);
        let found = match vnode_of(moment, fp) {
            Some(vp) => self.add_vnode(vp),
            None => Some((self.group(Target::Nothing), 0)),
        };
        if let Some((group, end)) = found
            && group.files.iter().all(|file| file.fp != fp)
        {
            group.files.push(OpenFile { fp, end, count, has_fields });
            group.has_fields |= has_fields;
        }
    }

    /// What waits at a socket has no descriptor, but is alive.
    fn add_what_waits(&mut self) {
        let known: Vec<_> = self.groups.iter().filter_map(|group| group.ends[0]).collect();
        for vp in known {
            for vnode in self.moment.states().filter_map(|kernel| kernel.vnodes.get(vp)) {
                let VData::Socket(so) = &vnode.v_data else { continue };
                for waiting in so.so_acceptq.from(0).take(MOST_WAITING) {
                    self.add_vnode(waiting);
                }
                for (_, message, _) in so.so_rcv.iter().take(MOST_WAITING) {
                    message.rights.into_iter().for_each(|fp| self.add_file(fp, 1));
                }
            }
        }
    }

    fn add_written_files(&mut self) {
        let is_whole_run = !self.moment.whole_run.is_empty();
        let written = self.moment.given.written_files.iter();
        let so_far = written.filter(|(step, ..)| is_whole_run || *step < self.moment.steps);
        for (_, id, _) in so_far.rev().take(MOST_WRITTEN) {
            if self.moment.states().any(|kernel| kernel.znodes.get(*id).is_some()) {
                self.group(Target::Disk(*id));
            }
        }
    }
}
