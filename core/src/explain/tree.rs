//! The arithmetic of the tree, as its picture shows it.

use crate::kernel::fd::{Fd, TreeProbe, csize, lparent, rparent};

/// `n` with as many bits as the table's numbers have.
pub(super) fn bits(n: i32, nfiles: i32) -> String {
    let width = nfiles.max(7).ilog2() as usize + 1;
    format!("{n:0width$b}")
}

/// The sum that says where a step goes, longest first. Its binary form is among the step's values.
pub fn arithmetic(probe: TreeProbe) -> Vec<String> {
    match probe {
        TreeProbe::Ascend { fd, uf_alloc, .. } if uf_alloc == csize(fd) => {
            let sum = format!("{fd} + {} = {}", csize(fd), rparent(fd));
            vec![format!("RPARENT({fd}) = fd + CSIZE = {sum}"), format!("RPARENT({fd}) = {sum}")]
        }
        TreeProbe::Ascend { fd, uf_alloc, .. } => {
            vec![format!("{uf_alloc} busy, and CSIZE({fd}) = {}", csize(fd))]
        }
        TreeProbe::Descend { fd, size, ralloc, uf_alloc, .. } => {
            let middle = fd + size;
            let left = format!("{} of {size}", uf_alloc - ralloc);
            vec![
                format!("{uf_alloc} in the bar − {ralloc} from {middle} on = {left} before it"),
                format!("before {middle}: {uf_alloc} − {ralloc} = {left}"),
            ]
        }
        TreeProbe::Update { fd, .. } => {
            let sum = format!("{fd} − {} = {}", csize(fd), lparent(fd));
            vec![format!("LPARENT({fd}) = fd − CSIZE = {sum}"), format!("LPARENT({fd}) = {sum}")]
        }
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
