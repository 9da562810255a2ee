//! Why sleepers will never wake, from a graph of who waits for whom. A trace, a scenario and a C
//! program each say who sleeps, and this works the rest out from the kernel.
//!
//! A reader of an empty pipe waits for those who hold its write end, a writer to a full one for
//! those who hold its read end, and `wait` for a child. A sleeper is stuck if all that it waits for
//! are stuck too, or hold their end without knowing it.

mod model;
mod words;

pub use model::hangs_in_model;

use super::Finding;
use crate::kernel::Kernel;
use crate::kernel::abi::{FREAD, FWRITE};
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::kernel::vfs::{VData, VnodeId};
use std::collections::{BTreeMap, BTreeSet};

/// With more sleepers than this, the rest are taken to be awake.
const MOST_SLEEPERS: usize = 500;
const MOST_HANGS: usize = 5;

pub struct Sleeper {
    pub pid: Pid,
    pub line: usize,
    pub call: String,
    pub awaited: Awaited,
}

#[derive(Clone, PartialEq)]
pub enum Awaited {
    /// Any one of these descriptors to become ready.
    Ends(Vec<End>),
    /// Any, if there is no pid.
    Child(Option<Pid>),
    /// Another thread of its process.
    Sibling,
}

#[derive(Clone, Copy, PartialEq)]
pub struct End {
    pub fd: Fd,
    pub writes: bool,
}

/// How a process stands to a descriptor that it has.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Grip {
    /// The process has outlived its parent, and still has a standard stream of that one's.
    LeftBehind,
    /// It has never used it, and whoever did has gone.
    Forgotten,
    Unused,
    InUse,
}

/// What the kind of run knows beyond the kernel's state.
pub trait Witness {
    fn name(&self, pid: Pid) -> String;
    /// How many threads it has that are still at work.
    fn threads(&self, pid: Pid) -> usize;
    fn grip(&self, pid: Pid, fd: Fd) -> Grip;
    /// The line that opened a descriptor.
    fn origin(&self, pid: Pid, fd: Fd) -> Option<usize>;
}

/// One process that a sleeper waits for.
#[derive(Clone, Copy)]
struct Need {
    pid: Pid,
    /// The sleeper's end, and the descriptor by which this process holds the far one.
    ends: Option<(End, Fd)>,
    grip: Grip,
}

struct Graph<'a> {
    kernel: &'a Kernel,
    witness: &'a dyn Witness,
    sleepers: &'a [Sleeper],
    /// By sleeper. Missing if something outside the graph may wake it.
    needs: Vec<Option<Vec<Need>>>,
    stuck: BTreeSet<Pid>,
}

pub fn hangs(kernel: &Kernel, sleepers: &[Sleeper], witness: &dyn Witness) -> Vec<Finding> {
    let sleepers = &sleepers[..sleepers.len().min(MOST_SLEEPERS)];
    let mut graph = Graph { kernel, witness, sleepers, needs: vec![], stuck: BTreeSet::new() };
    let holders = holders(kernel);
    graph.needs = sleepers.iter().map(|sleeper| graph.needs_of(sleeper, &holders)).collect();
    graph.find_stuck();

    // A full pipe says more of a cycle than the read at its other side.
    let mut order: Vec<_> = (0..sleepers.len()).filter(|index| graph.is_stuck(*index)).collect();
    order.sort_by_key(|index| {
        !graph.ends_of(*index).any(|need| need.ends.is_some_and(|(end, _)| end.writes))
    });
    let (mut findings, mut told) = (vec![], BTreeSet::new());
    for index in order {
        let Some(chain) = graph.blame(index) else { continue };
        if chain.iter().all(|(_, need)| !told.contains(&need.pid)) && findings.len() < MOST_HANGS {
            told.extend(chain.iter().map(|(_, need)| need.pid));
            findings.push(graph.tell(&chain));
        }
    }
    findings
}

/// Every descriptor of a living process, by its vnode.
fn holders(kernel: &Kernel) -> BTreeMap<VnodeId, Vec<(Pid, Fd, i32)>> {
    let mut holders: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &pid in kernel.pids.iter().filter(|pid| kernel.procs[**pid].is_alive()) {
        for (fd, fp) in kernel.fip(pid).open_from(0) {
            let file = &kernel.files[fp];
            if let Some(vp) = file.f_vnode {
                holders.entry(vp).or_default().push((pid, fd, file.f_flag));
            }
        }
    }
    holders
}

impl Graph<'_> {
    fn needs_of(
        &self,
        sleeper: &Sleeper,
        holders: &BTreeMap<VnodeId, Vec<(Pid, Fd, i32)>>,
    ) -> Option<Vec<Need>> {
        let k = self.kernel;
        let mut needs = vec![];
        match &sleeper.awaited {
            Awaited::Sibling => return Some(needs),
            Awaited::Child(wanted) => {
                let children = k.procs[sleeper.pid].p_children.iter().copied();
                let awaited = children.filter(|child| {
                    k.procs[*child].is_alive() && wanted.is_none_or(|pid| pid == *child)
                });
                needs.extend(awaited.map(|pid| Need { pid, ends: None, grip: Grip::InUse }));
            }
            Awaited::Ends(ends) => {
                for &end in ends {
                    let (far, is_named) = far_end(k, k.vnode_at(sleeper.pid, end.fd)?)?;
                    let access = if end.writes { FREAD } else { FWRITE };
                    let before = needs.len();
                    for &(pid, fd, _) in holders.get(&far)?.iter().filter(|it| it.2 & access != 0) {
                        // A server holds its own FIFO open, to stay awake for the next caller.
                        if pid == sleeper.pid && is_named {
                            return None;
                        }
                        needs.push(Need {
                            pid,
                            ends: Some((end, fd)),
                            grip: self.witness.grip(pid, fd),
                        });
                    }
                    if needs.len() == before {
                        return None;
                    }
                }
            }
        }
        (!needs.is_empty()).then_some(needs)
    }

    /// Begins with every process whose threads all sleep, and lets go of those that could be woken.
    fn find_stuck(&mut self) {
        let sleepers = self.sleepers;
        let of = |pid: Pid| sleepers.iter().filter(move |sleeper| sleeper.pid == pid);
        let is_asleep = |pid: &Pid| {
            of(*pid).count() >= self.witness.threads(*pid)
                && of(*pid).any(|it| it.awaited != Awaited::Sibling)
        };
        self.stuck = sleepers.iter().map(|sleeper| sleeper.pid).filter(is_asleep).collect();
        loop {
            let woken = (0..sleepers.len()).filter(|index| !self.is_stuck(*index));
            let woken: BTreeSet<_> = woken.map(|index| sleepers[index].pid).collect();
            if self.stuck.is_disjoint(&woken) {
                return;
            }
            self.stuck.retain(|pid| !woken.contains(pid));
        }
    }

    fn is_stuck(&self, sleeper: usize) -> bool {
        let cannot_help =
            |need: &Need| need.grip <= Grip::Forgotten || self.stuck.contains(&need.pid);
        self.needs[sleeper].as_ref().is_some_and(|needs| needs.iter().all(cannot_help))
    }

    fn ends_of(&self, sleeper: usize) -> impl Iterator<Item = Need> {
        self.needs[sleeper].iter().flatten().copied().filter(|need| need.ends.is_some())
    }

    /// The holder that is to blame for a sleeper, and if it is part of a cycle, the way back from it.
    /// Nothing if the sleeper only waits behind another hang.
    fn blame(&self, sleeper: usize) -> Option<Vec<(usize, Need)>> {
        let mut holders: Vec<_> = self.ends_of(sleeper).collect();
        holders.sort_by_key(|need| need.grip as u8);
        let is_any_in_use = holders.iter().any(|need| need.grip == Grip::InUse);
        let is_to_blame = |need: &&Need| need.grip == Grip::InUse || !is_any_in_use;
        holders.iter().filter(is_to_blame).find_map(|need| {
            let mut chain = vec![(sleeper, *need)];
            let is_cycle = self.lead_back(&mut chain, &mut BTreeSet::new());
            (is_cycle || need.grip < Grip::InUse).then_some(chain)
        })
    }

    /// Lengthens `chain` until it comes back to its first sleeper, if it can.
    fn lead_back(&self, chain: &mut Vec<(usize, Need)>, visited: &mut BTreeSet<Pid>) -> bool {
        let (first, last) = (self.sleepers[chain[0].0].pid, chain[chain.len() - 1].1.pid);
        if last == first {
            return true;
        }
        if !self.stuck.contains(&last) || !visited.insert(last) {
            return false;
        }
        for index in (0..self.sleepers.len()).filter(|index| self.sleepers[*index].pid == last) {
            for need in self.needs[index].iter().flatten() {
                chain.push((index, *need));
                if self.lead_back(chain, visited) {
                    return true;
                }
                chain.pop();
            }
        }
        false
    }
}

/// The vnode whose holders can wake a sleeper on `vp`, and whether anybody could open it by name.
fn far_end(kernel: &Kernel, vp: VnodeId) -> Option<(VnodeId, bool)> {
    match &kernel.vnodes[vp].v_data {
        VData::Fifo(fifo) => Some((fifo.fn_dest?, fifo.named.is_some())),
        VData::Socket(socket) => Some((socket.peer?, false)),
        // A trace does not say that a path is a FIFO, but no regular file puts a caller to sleep.
        VData::Znode(_) => Some((vp, true)),
        _ => None,
    }
}
