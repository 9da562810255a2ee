//! Which nodes to show when not all fit.
//!
//! The steps of a call are dealt into *pages*: each takes steps in order for as long as their nodes
//! fit together, and is then filled with whatever else there is room for. So the picture stands
//! still within a page, and slides to the next. Everything between the nodes shown is folded.

use super::trail::Trail;
use crate::kernel::fd::{Fd, csize, lparent, rparent};

/// A run of slots that has one place on screen.
#[derive(Clone, Copy, PartialEq)]
pub struct Column {
    pub first: Fd,
    pub end: Fd,
    pub kind: Kind,
    /// From the top of the tree.
    pub row: i32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Node,
    /// One whole subtree.
    Subtree,
    /// Several subtrees, and the nodes between them.
    Stretch,
}

impl Column {
    pub fn len(self) -> i32 {
        self.end - self.first
    }

    /// The node, or the root of the subtree.
    pub fn top(self) -> Fd {
        (self.first + self.end - 1) / 2
    }
}

/// How much can be shown.
#[derive(Clone, Copy)]
pub struct Room {
    pub columns: usize,
    pub rows: i32,
}

#[derive(Clone)]
pub struct Folding {
    nfiles: i32,
    pub columns: Vec<Column>,
}

fn level(fd: Fd) -> u32 {
    fd.trailing_ones()
}

/// The ancestors of `fd`, nearest first.
fn ancestors(fd: Fd, nfiles: i32) -> impl Iterator<Item = Fd> {
    let parent = |&fd: &Fd| Some(if fd & (2 * csize(fd)) == 0 { rparent(fd) } else { lparent(fd) });
    std::iter::successors(Some(fd), parent).skip(1).take_while(move |&fd| fd < nfiles)
}

impl Folding {
    /// Shows `nodes`. A node's range ends at the edge of a column, so that it can be drawn.
    pub fn showing(nodes: &[Fd], nfiles: i32) -> Folding {
        let cuts = || nodes.iter().flat_map(|&fd| [fd, fd + 1, rparent(fd)]);
        let mut folding = Folding { nfiles, columns: vec![] };
        let mut first = 0;
        while first < nfiles {
            let end = cuts().filter(|&cut| cut > first).min().unwrap_or(nfiles);
            let span = end - first + 1;
            let kind = match (span as u32).is_power_of_two() && first % span == 0 {
                _ if nodes.contains(&first) => Kind::Node,
                true if span == 2 => Kind::Node,
                true => Kind::Subtree,
                false => Kind::Stretch,
            };
            folding.columns.push(Column { first, end, kind, row: 0 });
            first = end;
        }
        folding.assign_rows();
        folding
    }

    /// Each level that has a node gets a row. A subtree hangs just under its parent.
    fn assign_rows(&mut self) {
        let levels = self.nodes().fold(0u32, |levels, fd| levels | 1 << level(fd));
        let row = |fd: Fd| (levels >> level(fd)).count_ones() as i32 - 1;
        for i in 0..self.columns.len() {
            let column = self.columns[i];
            self.columns[i].row = match column.kind {
                Kind::Node => row(column.first),
                Kind::Subtree => self.parent(column).map_or(0, |(parent, _)| row(parent) + 1),
                Kind::Stretch => 0,
            };
        }
        let last = self.rows() - 1;
        self.columns
            .iter_mut()
            .filter(|column| column.kind == Kind::Stretch)
            .for_each(|column| column.row = last);
    }

    pub fn rows(&self) -> i32 {
        self.columns.iter().map(|column| column.row + 1).max().unwrap_or(0)
    }

    pub fn nodes(&self) -> impl Iterator<Item = Fd> {
        self.columns.iter().filter(|column| column.kind == Kind::Node).map(|column| column.first)
    }

    /// The nearest ancestor that is shown, and whether levels were left out on the way to it.
    pub fn parent(&self, column: Column) -> Option<(Fd, bool)> {
        let mut shown = ancestors(column.top(), self.nfiles)
            .zip(0..)
            .filter(|(fd, _)| self.nodes().any(|node| node == *fd));
        shown.next().map(|(fd, skipped)| (fd, skipped > 0)).filter(|_| column.kind != Kind::Stretch)
    }

    pub fn fits(&self, room: Room) -> bool {
        self.columns.len() <= room.columns && self.rows() <= room.rows
    }

    /// The page that the present step is on. `anchor` stands in for a call that needs no node, and
    /// the nodes that the words name come before any others.
    pub fn page(trail: &Trail, anchor: Fd, named: &[Fd], nfiles: i32, room: Room) -> Folding {
        let mut nodes: Vec<Fd> = Vec::new();
        // The root keeps the reader's bearings, where it does not crowd out the path.
        let root = (room.columns >= 11 && room.rows >= 5).then_some(nfiles / 2);
        let with = |nodes: &[Fd], more: &[Fd]| {
            let all = [nodes, more].concat();
            Folding::showing(&all, nfiles).fits(room).then_some(all)
        };
        let anchor = [[anchor; 2]];
        for (i, need) in
            (if trail.needs.is_empty() { &anchor[..] } else { &trail.needs }).iter().enumerate()
        {
            nodes = match with(&nodes, need) {
                Some(all) if i > 0 => all,
                _ if i > 0 && i >= trail.done => break,
                _ => with(need, root.as_slice()).unwrap_or(need.to_vec()),
            };
        }
        if !named.is_empty() {
            nodes = with(&nodes, named).unwrap_or(named.to_vec());
        }

        // Join the nodes up through their ancestors, then open the smallest subtrees.
        let lowest = nodes.iter().copied().min_by_key(|fd| level(*fd)).unwrap_or(0);
        for fd in ancestors(lowest, nfiles) {
            nodes = with(&nodes, &[fd]).unwrap_or(nodes);
        }
        loop {
            let folding = Folding::showing(&nodes, nfiles);
            let closed = folding.columns.iter().filter(|column| column.kind == Kind::Subtree);
            let opened =
                closed.filter_map(|column| Some((column.len(), with(&nodes, &[column.top()])?)));
            match opened.min_by_key(|(len, _)| *len) {
                Some((_, more)) => nodes = more,
                None => return folding,
            }
        }
    }
}
