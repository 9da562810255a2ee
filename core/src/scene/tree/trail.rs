//! What the call has done to the tree so far, and which nodes it needs on screen.

use crate::kernel::fd::{Fd, FileProbe, TreeProbe, csize, rparent};
use crate::kernel::{Probe, Why};
use crate::scene::Moment;
use crate::scene::colour::{Colour, Hue};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Ascent,
    Descent,
    /// `fd_reserve`
    Update,
}

impl Pass {
    pub fn colour(self) -> Colour {
        match self {
            Pass::Ascent => Colour::Strong(Hue::Violet),
            Pass::Descent => Colour::Descent,
            Pass::Update => Colour::NowInk,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Hop {
    pub pass: Pass,
    pub from: Fd,
    pub to: Fd,
    /// False where the descent read the node and did not go there.
    pub taken: bool,
}

#[derive(Default)]
pub struct Trail {
    /// For each step on a table of this size, past or to come, the nodes that it is about.
    pub needs: Vec<[Fd; 2]>,
    /// How many of those steps have been taken.
    pub done: usize,
    pub hops: Vec<Hop>,
    /// The hop of this very step.
    pub latest: Option<Hop>,
    /// The nodes whose counts were read or changed, in order.
    pub visits: Vec<(Fd, Pass)>,
    pub cursor: Option<Fd>,
    /// The slots that the search is looking at.
    pub range: Option<(Range<Fd>, Pass)>,
}

/// The two nodes that a step is about, which may be one.
fn nodes_of(probe: &Probe) -> Option<[Fd; 2]> {
    use FileProbe::*;
    match *probe {
        Probe::Tree(TreeProbe::Ascend { fd, from, .. } | TreeProbe::Update { fd, from, .. }) => {
            Some([from.unwrap_or(fd), fd])
        }
        Probe::Tree(TreeProbe::Descend { fd, size, .. }) => Some([fd, fd + size]),
        Probe::Tree(TreeProbe::Found { fd, .. }) => fd.map(|fd| [fd; 2]),
        Probe::File(
            Fill { fd, .. }
            | Clear { fd, .. }
            | SlotFlag { fd, .. }
            | MarkBad { fd }
            | ExtendedStdio { fd, .. }
            | Stream { fd, .. },
        ) => Some([fd; 2]),
        Probe::Fail {
            why: Why::NotOpen { fd } | Why::FoundOverLimit { fd, .. } | Why::OverOneByte(fd),
            ..
        } => Some([fd; 2]),
        _ => None,
    }
}

impl Trail {
    pub fn of(moment: &Moment) -> Trail {
        let (mut trail, fip) = (Trail::default(), moment.kernel.fip(moment.pid));
        let own = moment.nearby.iter().enumerate().filter(|(_, (pid, _))| *pid == moment.pid);
        for (i, (_, probe)) in own {
            let (past, nodes) =
                (i < moment.done, nodes_of(probe).filter(|nodes| fip.contains(nodes[1])));
            if let Probe::Tree(TreeProbe::Grow { .. }) = probe {
                if !past {
                    break;
                }
                trail = Trail::default();
            }
            trail.needs.extend(nodes);
            if past {
                trail.done = trail.needs.len();
                trail.follow(probe, nodes);
            }
        }
        // At rest the search is over, and the words say which nodes matter.
        if moment.probe.is_none() {
            (trail.latest, trail.cursor, trail.range) = (None, None, None);
            trail.hops.retain(|hop| {
                hop.taken && (hop.pass != Pass::Update || trail.visits[0].1 == Pass::Update)
            });
        }
        trail
    }

    fn follow(&mut self, probe: &Probe, nodes: Option<[Fd; 2]>) {
        self.latest = None;
        let Some([from, to]) = nodes else { return };
        self.cursor = Some(to);
        let (pass, taken) = match *probe {
            Probe::Tree(TreeProbe::Ascend { fd, from, uf_alloc }) => {
                if from.is_none() {
                    self.forget();
                }
                let pass = if uf_alloc == csize(fd) { Pass::Ascent } else { Pass::Descent };
                self.range = Some((fd..rparent(fd), pass));
                self.visits.push((fd, pass));
                (Pass::Ascent, true)
            }
            Probe::Tree(TreeProbe::Descend { size, right, .. }) => {
                let fd = if right { to } else { from };
                (self.cursor, self.range) = (Some(fd), Some((fd..fd + size, Pass::Descent)));
                self.visits.push((to, Pass::Descent));
                (Pass::Descent, right)
            }
            Probe::Tree(TreeProbe::Update { from, incr, .. }) => {
                if from.is_none() && incr < 0 {
                    self.forget();
                }
                self.range = None;
                self.visits.push((to, Pass::Update));
                (Pass::Update, true)
            }
            _ => return,
        };
        self.latest = (from != to).then_some(Hop { pass, from, to, taken });
        self.hops.extend(self.latest);
    }

    /// A new search, or the freeing of a slot, starts a trail of its own.
    fn forget(&mut self) {
        self.hops.clear();
        self.visits.clear();
    }

    pub fn pass_of(&self, fd: Fd) -> Option<Pass> {
        self.visits.iter().rev().find(|(node, _)| *node == fd).map(|(_, pass)| *pass)
    }
}
