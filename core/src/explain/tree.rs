//! The arithmetic of the tree, as its picture shows it.

use crate::kernel::fd::{Fd, TreeProbe, csize, lparent, rparent};

/// `n` with as many bits as the table's numbers have.
pub(super) fn bits(n: i32, nfiles: i32) -> String {
    let width = nfiles.max(7).ilog2() as usize + 1;
    format!("{n:0width$b}")
}

/// The sum that says where a step goes: first in binary, then in decimal for narrow screens.
pub fn arithmetic(probe: TreeProbe, nfiles: i32) -> Vec<String> {
    let b = |n| bits(n, nfiles);
    match probe {
        TreeProbe::Ascend { fd, uf_alloc, .. } if uf_alloc == csize(fd) => {
            let parent = rparent(fd);
            vec![
                format!("RPARENT({fd}) = {} | {} = {} = {parent}", b(fd), b(fd + 1), b(parent)),
                format!("RPARENT({fd}) = {fd} + {} = {parent}", csize(fd)),
            ]
        }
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
