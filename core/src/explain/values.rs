//! The rows of the kernel pane: a probe's arguments, or what says more than they do.

use super::Context;
use super::facts::Facts;
use super::tree::bits;
use crate::kernel::Probe;
use crate::kernel::fd::{TreeProbe, csize, lparent, rparent};
use crate::kernel::fs::zfs::pool::{BlockStep, Role, ZfsProbe};

type Row = (String, String);

fn row(name: &str, value: impl ToString) -> Row {
    (name.into(), value.to_string())
}

fn fact_rows(facts: &Facts) -> Vec<Row> {
    facts.args.iter().map(|(name, value)| row(name, value)).collect()
}

impl Context<'_> {
    pub(super) fn values(&self, facts: &Facts) -> Vec<Row> {
        let rows = match *self.event.probe {
            Probe::Entry => self.call_rows(),
            Probe::Tree(probe) => tree_rows(probe, self.fip().fi_nfiles),
            Probe::Zfs(ref probe) => self.zfs_rows(probe, facts),
            _ => vec![],
        };
        if !rows.is_empty() {
            return rows;
        }
        fact_rows(facts)
    }

    /// The arguments, and then the numbers by which ZFS has decided.
    fn zfs_rows(&self, probe: &ZfsProbe, facts: &Facts) -> Vec<Row> {
        let (Some(pool), ZfsProbe::Block(role, step)) = (self.k.pool(), probe) else {
            return vec![];
        };
        let mut rows = fact_rows(facts);
        match *step {
            BlockStep::Evicted { .. } => rows.extend([
                row("data_size", pool.arc.data_size()),
                row("zfs_arc_max", pool.settings.zfs_arc_max),
            ]),
            BlockStep::Written { old: Some((old, _)), .. }
            | BlockStep::Emptied { old: Some((old, _)) }
                if *role != Role::Mos =>
            {
                rows.extend(pool.disk.get(old).map(|old| row("old blk_birth", old.birth)));
                rows.push(row("ds_prev_snap_txg", pool.mos.ds_prev_snap_txg()));
            }
            _ => {}
        }
        rows
    }

    fn call_rows(&self) -> Vec<Row> {
        let call = self.program.call_text(self.event.call);
        call.args.into_iter().map(|(name, value)| row(name, value)).collect()
    }
}

fn tree_rows(probe: TreeProbe, nfiles: i32) -> Vec<Row> {
    let binary = |name, n: i32| {
        if n < 0 { row(name, n) } else { row(name, format!("{} = {n}", bits(n, nfiles))) }
    };
    match probe {
        TreeProbe::Ascend { fd, uf_alloc, .. } => {
            let mut rows = vec![
                row(&format!("alloc[{fd}]"), uf_alloc),
                binary("fd", fd),
                binary("fd + 1", fd + 1),
                binary("CSIZE", csize(fd)),
            ];
            if uf_alloc == csize(fd) {
                rows.push(binary("RPARENT", rparent(fd)));
            }
            rows
        }
        TreeProbe::Descend { fd, size, ralloc, uf_alloc, right } => {
            let mut rows = vec![
                row(&format!("alloc[{fd}]"), uf_alloc),
                row("ralloc", ralloc),
                row("left half", format!("{} of {size}", uf_alloc - ralloc)),
                binary("fd", fd),
                binary("size", size),
            ];
            if right {
                rows.push(binary("new fd", fd + size));
            }
            rows
        }
        TreeProbe::Found { fd: Some(fd), minfd, visited } => {
            vec![row("fd", fd), row("nodes read", visited), row("a scan reads", fd - minfd + 1)]
        }
        TreeProbe::Update { fd, incr, uf_alloc, .. } => vec![
            row(&format!("alloc[{fd}]"), format!("{} → {uf_alloc}", uf_alloc - incr)),
            binary("node", fd),
            binary("node + 1", fd + 1),
            binary("LPARENT", lparent(fd)),
        ],
        _ => vec![],
    }
}
