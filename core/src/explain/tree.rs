//! The search, the counts, and growth.

use super::{Context, Told, change, count, told};
use crate::kernel::fd::{Fd, TreeProbe, csize, lparent, rparent};

/// "slot 4", "slots 7–14".
fn slots(first: Fd, size: i32) -> String {
    if size == 1 {
        format!("slot {first}")
    } else {
        format!("slots {first}–{}", first + size - 1)
    }
}

/// `n` with as many bits as the table's numbers have.
fn bits(n: i32, nfiles: i32) -> String {
    format!("{n:00$b}", (nfiles.max(7).ilog2() + 1) as usize)
}

fn row(name: &str, value: impl ToString) -> (String, String) {
    (name.into(), value.to_string())
}

fn binary_row(name: &str, n: i32, nfiles: i32) -> (String, String) {
    row(name, if n < 0 { n.to_string() } else { format!("{} = {n}", bits(n, nfiles)) })
}

/// The sum that says where a step goes: first in binary, then in decimal for narrow screens.
pub fn arithmetic(probe: TreeProbe, nfiles: i32) -> Vec<String> {
    let b = |n| bits(n, nfiles);
    match probe {
        TreeProbe::Ascend { fd, uf_alloc, .. } if uf_alloc == csize(fd) => vec![
            format!(
                "RPARENT({fd}) = {} | {} = {} = {}",
                b(fd),
                b(fd + 1),
                b(rparent(fd)),
                rparent(fd)
            ),
            format!("RPARENT({fd}) = {fd} + {} = {}", csize(fd), rparent(fd)),
        ],
        TreeProbe::Ascend { fd, .. } => vec![
            format!("CSIZE({fd}) = lowest 1 of {} = {}", b(fd + 1), csize(fd)),
            format!("CSIZE({fd}) = {}", csize(fd)),
        ],
        TreeProbe::Descend { fd, size, ralloc, uf_alloc, right } => {
            let test = format!("{uf_alloc} − {ralloc} = {} of {size}", uf_alloc - ralloc);
            let way = if right {
                format!("{} + {} = {}", b(fd), b(size), fd + size)
            } else {
                format!("stay at {fd}")
            };
            vec![format!("left half: {test}, so {way}"), format!("left half: {test}")]
        }
        TreeProbe::Update { fd, .. } => vec![
            format!("LPARENT({fd}) = ({} & {}) − 1 = {}", b(fd), b(fd + 1), lparent(fd)),
            format!("LPARENT({fd}) = {fd} − {} = {}", csize(fd), lparent(fd)),
        ],
        TreeProbe::Grow { from, to, .. } => {
            vec![format!("fi_nfiles {from} → {to} = 2^{} − 1", to.ilog2() + 1)]
        }
        TreeProbe::Limit { from, to } => vec![format!("limit {from} → {to}")],
        TreeProbe::Found { .. } | TreeProbe::SkipBad { .. } => vec![],
    }
}

/// What pointing at a node tells, longest first.
pub fn node_facts(fd: Fd, nfiles: i32) -> Vec<String> {
    let parent =
        |node: Fd| if (0..nfiles).contains(&node) { node.to_string() } else { "none".into() };
    let (size, left, right) = (csize(fd), parent(lparent(fd)), parent(rparent(fd)));
    vec![
        format!("node {fd} = {}: CSIZE {size}, LPARENT {left}, RPARENT {right}", bits(fd, nfiles)),
        format!("CSIZE {size}, LPARENT {left}, RPARENT {right}"),
        format!("CSIZE {size} LPARENT {left} RPARENT {right}"),
    ]
}

impl Context<'_> {
    pub(super) fn tree(&self, probe: TreeProbe) -> Told {
        match probe {
            TreeProbe::Ascend { fd, uf_alloc, .. } => self.ascend(fd, uf_alloc),
            TreeProbe::Descend { fd, size, ralloc, uf_alloc, right } => {
                self.descend(fd, size, ralloc, uf_alloc, right)
            }
            TreeProbe::Found { fd, minfd, visited } => self.found(fd, minfd, visited),
            TreeProbe::Update { fd, slot, incr, uf_alloc, .. } => {
                self.update(fd, slot, incr, uf_alloc)
            }
            TreeProbe::Grow { from, to, maxfd } => {
                let text = format!(
                    "The table needs a slot {maxfd}, so it is copied to a larger one, **from {from} to {}**, and the old one is retired but not freed.",
                    count(to, "slot")
                );
                told("grow", "copy the slots", text).arg("from", from).arg("to", to)
            }
            TreeProbe::SkipBad { fd } => told("skip", "fi_badfd", format!("Slot {fd} is free, but it is `fi_badfd`, which is never handed out, so the search **starts again from {}**.", fd + 1)).arg("fd", fd),
TreeProbe::Limit { from, to } => { let open = self
                    .fip()
                    .open_from(to)
                    .next()
                    .map(|(fd, _)| format!(", though {fd} stays open and usable"));
                let text = format!(
                    "The **limit goes from {from} to {to}**: every new descriptor must be below it{}.",
                    open.unwrap_or_default()
                );
                told("limit", "p_fno_ctl", text).arg("from", from).arg("to", to)
            }
        }
    }

    fn ascend(&self, fd: Fd, uf_alloc: i32) -> Told {
        let (size, nfiles, range) = (csize(fd), self.fip().fi_nfiles, slots(fd, csize(fd)));
        let next = match rparent(fd) {
            next if next < nfiles => format!("the search climbs to node {next}"),
            _ => "the search runs off the end of the table".into(),
        };
        let text = match (size, size - uf_alloc) {
            (1, 0) => format!("Node {fd} counts only itself, and it is **busy**, so {next}."),
            (1, _) => {
                format!("Node {fd} counts only itself, and its count is 0, so **it is free**.")
            }
            (2, 0) => format!("Node {fd} counts {range}, and **both are busy**, so {next}."),
            (_, 0) => format!("Node {fd} counts {range}, and **all {size} are busy**, so {next}."),
            _ => format!(
                "Node {fd} counts {range}, and finds {uf_alloc} of the {size} busy, so **a free slot is among them**."
            ),
        };
        let mut values = vec![
            row(&format!("alloc[{fd}]"), uf_alloc),
            binary_row("fd", fd, nfiles),
            binary_row("fd + 1", fd + 1, nfiles),
            binary_row("CSIZE", size, nfiles),
        ];
        values.extend((uf_alloc == size).then(|| binary_row("RPARENT", rparent(fd), nfiles)));
        told("ascend", "while alloc", text)
            .arg("fd", fd)
            .arg("size", size)
            .arg("uf_alloc", uf_alloc)
            .values(values)
    }

    fn descend(&self, fd: Fd, size: i32, ralloc: i32, uf_alloc: i32, right: bool) -> Told {
        let (nfiles, middle, left) = (self.fip().fi_nfiles, fd + size, uf_alloc - ralloc);
        let half = slots(fd, size);
        let counts = match (uf_alloc, size) {
            (0, _) => format!("Node {fd} counts no busy slot at all"),
            (_, 1) => format!(
                "Node {fd} counts {uf_alloc} busy, and {ralloc} of that is to the right of slot {fd}"
            ),
            _ => format!(
                "Node {fd} counts {uf_alloc} busy; take away the {ralloc} from slot {middle} on, and {half} have {left}"
            ),
        };
        let text = match (right, size) {
            (true, 1) => format!("{counts}, so {half} itself is busy: **go right, to {middle}**."),
            (false, 1) => format!("{counts}, so {half} itself is free: **stay at {fd}**."),
            (true, _) => {
                format!("{counts} of {size}, so that half is full: **go right, to {middle}**.")
            }
            (false, _) if uf_alloc == 0 => {
                format!("{counts}, so its left half has room: **stay at {fd}**.")
            }
            (false, _) => format!("{counts} of {size}, so that half has room: **stay at {fd}**."),
        };
        let mut values = vec![
            row(&format!("alloc[{fd}]"), uf_alloc),
            row("ralloc", ralloc),
            row("left half", format!("{left} of {size}")),
            binary_row("fd", fd, nfiles),
            binary_row("size", size, nfiles),
        ];
        values.extend(right.then(|| binary_row("new fd", middle, nfiles)));
        let (cue, dir) = if right { ("go right", "right") } else { ("if alloc", "left") };
        told("descend", cue, text)
            .arg("fd", fd)
            .arg("size", size)
            .arg("ralloc", ralloc)
            .arg("dir", dir)
            .values(values)
    }

    fn found(&self, fd: Option<Fd>, minfd: Fd, visited: i32) -> Told {
        let from = if minfd == 0 { String::new() } else { format!(" from {minfd} up") };
        let Some(fd) = fd else {
            let text = match self.fip().fi_nfiles {
                nfiles if minfd >= nfiles => format!(
                    "The table has {}, so **there is no slot {minfd}** to start from, and `fd_find` returns -1.",
                    count(nfiles, "slot")
                ),
                _ => format!("**Every slot{from} is busy**, so `fd_find` returns -1."),
            };
            return told("return", "return -1", text).arg("fd", -1);
        };
        let scan = fd - minfd + 1;
        let against = if scan > visited {
            format!(", where a scan would have read {}", count(scan, "slot"))
        } else {
            String::new()
        };
        let text = format!(
            "**{fd} is the lowest free slot**{from}, found by reading {}{against}.",
            count(visited, "node")
        );
        let values = vec![row("fd", fd), row("nodes read", visited), row("a scan reads", scan)];
        told("return", "return fd", text).arg("fd", fd).values(values)
    }

    fn update(&self, fd: Fd, slot: Fd, incr: i32, uf_alloc: i32) -> Told {
        let (changed, nfiles) =
            (change("uf_alloc", uf_alloc - incr, uf_alloc), self.fip().fi_nfiles);
        let end = if lparent(fd) < 0 { "; no other node counts it" } else { "" };
        let text = match (fd == slot, incr > 0) {
            (true, true) => {
                format!("Slot {slot} is now reserved, so its own count rises, {changed}{end}.")
            }
            (true, false) => {
                format!("Slot {slot} is free again, so its own count falls, {changed}{end}.")
            }
            (false, _) => format!(
                "Node {fd} also counts slot {slot}, so its count {} too, {changed}{end}.",
                if incr > 0 { "rises" } else { "falls" }
            ),
        };
        let values = vec![
            row(&format!("alloc[{fd}]"), format!("{} → {uf_alloc}", uf_alloc - incr)),
            binary_row("node", fd, nfiles),
            binary_row("node + 1", fd + 1, nfiles),
            binary_row("LPARENT", lparent(fd), nfiles),
        ];
        told("update", "alloc[node]", text).arg("fd", fd).arg("uf_alloc", uf_alloc).values(values)
    }
}
