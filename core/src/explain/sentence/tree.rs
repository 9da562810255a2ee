//! The search, the counts, and growth.

use super::{Context, change, count};
use crate::kernel::fd::{Fd, TreeProbe, csize, lparent, rparent};

/// "slot 4", "slots 7–14".
fn slots(first: Fd, size: i32) -> String {
    if size == 1 {
        format!("slot {first}")
    } else {
        format!("slots {first}–{}", first + size - 1)
    }
}

impl Context<'_> {
    pub(super) fn tree(&self, probe: TreeProbe) -> String {
        use TreeProbe::*;
        match probe {
            Ascend { fd, uf_alloc, .. } => self.ascend(fd, uf_alloc),
            Descend { fd, size, ralloc, uf_alloc, right } => {
                descend(fd, size, ralloc, uf_alloc, right)
            }
            Found { fd: Some(fd), minfd, visited } => found(fd, minfd, visited),
            Found { fd: None, minfd, .. } => self.none_found(minfd),
            Update { fd, slot, incr, uf_alloc, .. } => update(fd, slot, incr, uf_alloc),
            Grow { from, to, maxfd } => format!(
                "The table needs a slot {maxfd}, so it is copied to a larger one, **from {from} \
                 to {}**, and the old one is retired but not freed.",
                count(to, "slot")
            ),
            SkipBad { fd } => format!(
                "Slot {fd} is free, but it is `fi_badfd`, which is never handed out, so the \
                 search **starts again from {}**.",
                fd + 1
            ),
            Limit { from, to } => self.limit(from, to),
        }
    }

    fn ascend(&self, fd: Fd, uf_alloc: i32) -> String {
        let size = csize(fd);
        let range = slots(fd, size);
        let next = if rparent(fd) < self.fip().fi_nfiles {
            format!("the search climbs to node {}", rparent(fd))
        } else {
            "the search runs off the end of the table".into()
        };
        let free = size - uf_alloc;
        match (size, free) {
            (1, 0) => format!("Node {fd} counts only itself, and it is **busy**, so {next}."),
            (1, _) => {
                format!("Node {fd} counts only itself, and its count is 0, so **it is free**.")
            }
            (2, 0) => format!("Node {fd} counts {range}, and **both are busy**, so {next}."),
            (_, 0) => format!("Node {fd} counts {range}, and **all {size} are busy**, so {next}."),
            _ => format!(
                "Node {fd} counts {range}, and finds {uf_alloc} of the {size} busy, so **a free \
                 slot is among them**."
            ),
        }
    }

    fn none_found(&self, minfd: Fd) -> String {
        let nfiles = self.fip().fi_nfiles;
        if minfd < nfiles {
            return format!("**Every slot{} is busy**, so `fd_find` returns -1.", upwards(minfd));
        }
        format!(
            "The table has {}, so **there is no slot {minfd}** to start from, and `fd_find` \
             returns -1.",
            count(nfiles, "slot")
        )
    }

    fn limit(&self, from: i32, to: i32) -> String {
        let though = match self.fip().open_from(to).next() {
            Some((fd, _)) => format!(", though {fd} stays open and usable"),
            None => String::new(),
        };
        format!(
            "The **limit goes from {from} to {to}**: every new descriptor must be below \
             it{though}."
        )
    }
}

fn descend(fd: Fd, size: i32, ralloc: i32, uf_alloc: i32, right: bool) -> String {
    let (half, middle) = (slots(fd, size), fd + size);
    let counts = match (uf_alloc, size) {
        (0, _) => format!("Node {fd} counts no busy slot at all"),
        (_, 1) => format!(
            "Node {fd} counts {uf_alloc} busy, and {ralloc} of that is to the right of slot {fd}"
        ),
        _ => format!(
            "Node {fd} counts {uf_alloc} busy; take away the {ralloc} from slot {middle} on, and \
             {half} have {}",
            uf_alloc - ralloc
        ),
    };
    match (right, size) {
        (true, 1) => format!("{counts}, so {half} itself is busy: **go right, to {middle}**."),
        (false, 1) => format!("{counts}, so {half} itself is free: **stay at {fd}**."),
        (true, _) => {
            format!("{counts} of {size}, so that half is full: **go right, to {middle}**.")
        }
        (false, _) if uf_alloc == 0 => {
            format!("{counts}, so its left half has room: **stay at {fd}**.")
        }
        (false, _) => format!("{counts} of {size}, so that half has room: **stay at {fd}**."),
    }
}

/// Where a search began, unless that was at 0.
fn upwards(minfd: Fd) -> String {
    if minfd == 0 { String::new() } else { format!(" from {minfd} up") }
}

fn found(fd: Fd, minfd: Fd, visited: i32) -> String {
    let scan = fd - minfd + 1;
    let against = if scan > visited {
        format!(", where a scan would have read {}", count(scan, "slot"))
    } else {
        String::new()
    };
    let (from, nodes) = (upwards(minfd), count(visited, "node"));
    format!("**{fd} is the lowest free slot**{from}, found by reading {nodes}{against}.")
}

fn update(fd: Fd, slot: Fd, incr: i32, uf_alloc: i32) -> String {
    let changed = change("uf_alloc", uf_alloc - incr, uf_alloc);
    let (state, moves) = if incr > 0 { ("now reserved", "rises") } else { ("free again", "falls") };
    let end = if lparent(fd) < 0 { "; no other node counts it" } else { "" };
    if fd == slot {
        format!("Slot {slot} is {state}, so its own count {moves}, {changed}{end}.")
    } else {
        format!("Node {fd} also counts slot {slot}, so its count {moves} too, {changed}{end}.")
    }
}
