//! What would outlast a power cut at this very step. The answer comes from cutting it, on a copy.
//! After a real one, the same comparison says what it has cost.

use crate::inspect::quote;
use crate::kernel::Kernel;
use crate::kernel::fs::zfs::pool::Obj;
use crate::kernel::fs::zfs::{Body, ROOT, ZnodeId};
use crate::kernel::store::Bytes;
use crate::timeline::Frame;
use crate::words::count;
use std::collections::BTreeMap;

/// So many names are compared, and so many differences are told.
const MOST_NAMES: usize = 20_000;
const MOST_TOLD: usize = 6;
/// A file of at most so many bytes is quoted whole.
const QUOTED: u64 = 24;

/// In plain text.
#[derive(Clone, PartialEq)]
pub struct Survival {
    /// What the machine would start from.
    pub basis: String,
    /// Each file that would not be as it is now.
    pub losses: Vec<String>,
}

#[doc(hidden)]
impl Frame {
    /// Missing if the run has no pool.
    pub fn survival(&self) -> Option<Survival> {
        let (now, pool) = (&self.kernel, self.kernel.pool()?);
        let after = now.after_power_cut()?;
        let mut basis = format!("The tree of txg {}", pool.spa_last_synced_txg());
        basis += &match pool.disk.live_log().count() {
            0 => ", and nothing else.".into(),
            records => format!(", and {} from the intent log.", count(records, "change")),
        };
        if let Some(txg) = pool.syncing_txg().filter(|txg| *txg > pool.spa_last_synced_txg()) {
            basis +=
                &format!(" Txg {txg} has no uberblock yet, so what it has written does not count.");
        }

        Some(Survival { basis, losses: losses(now, &after, Tense::Would) })
    }

    /// At the end of a power cut, what it has done to the files, in plain text.
    pub fn aftermath(&self) -> Option<String> {
        self.kernel.pool()?;
        let losses = losses(self.before_power_cut()?, &self.kernel, Tense::Has);
        Some(if losses.is_empty() { "Every file is as it was.".into() } else { losses.join(" ") })
    }
}

/// Whether the power cut is imagined, or has happened.
#[derive(Clone, Copy)]
enum Tense {
    Would,
    Has,
}

impl Tense {
    fn of(self, would: &'static str, has: &'static str) -> &'static str {
        match self {
            Tense::Would => would,
            Tense::Has => has,
        }
    }

    fn be(self) -> &'static str {
        self.of("would be", "is")
    }
}

/// A sentence for each file or snapshot that is not the same `after`.
fn losses(now: &Kernel, after: &Kernel, tense: Tense) -> Vec<String> {
    let (present, mut future) = (named_files(now), named_files(after));
    let mut losses = vec![];
    for (path, id) in &present {
        let loss = match future.remove(path) {
            Some(later) => difference((now, *id), (after, later), tense),
            None => Some(format!("{} gone", tense.be())),
        };
        losses.extend(loss.map(|loss| format!("{path} {loss}.")));
    }
    losses.extend(future.keys().map(|path| format!("{path} {} back.", tense.be())));
    losses.extend(snapshot_changes(now, after, tense));
    if losses.len() > MOST_TOLD {
        let more = losses.split_off(MOST_TOLD - 1).len();
        losses.push(format!("{more} more {}.", tense.of("would differ", "differ")));
    }
    losses
}

fn named_files(kernel: &Kernel) -> BTreeMap<String, ZnodeId> {
    let (mut files, mut directories) = (BTreeMap::new(), vec![(String::new(), ROOT)]);
    while let Some((path, dir)) = directories.pop().filter(|_| files.len() < MOST_NAMES) {
        let Some(Body::Directory(directory)) = kernel.znodes.get(dir).map(|znode| &znode.body)
        else {
            continue;
        };
        for (name, id) in directory.names() {
            files.insert(format!("{path}/{name}"), *id);
            directories.push((format!("{path}/{name}"), *id));
        }
    }
    files
}

/// How the second would differ from the first, if both are regular files.
fn difference(now: (&Kernel, ZnodeId), after: (&Kernel, ZnodeId), tense: Tense) -> Option<String> {
    let size = |(kernel, id): (&Kernel, ZnodeId)| {
        kernel
            .znodes
            .get(id)
            .filter(|znode| matches!(znode.body, Body::File(_)))
            .map(|it| it.z_size)
    };
    let (new_size, old_size) = (size(now)?, size(after)?);
    if new_size == old_size && is_same_tree(now, after) {
        return None;
    }
    let bytes =
        |(kernel, id): (&Kernel, ZnodeId), size| -> Bytes { kernel.file_bytes(id, 0, size) };
    let said = |bytes: &Bytes| quote(bytes, QUOTED as usize);
    if new_size.max(old_size) <= QUOTED {
        let (new, old) = (bytes(now, new_size), bytes(after, old_size));
        let fate = match old_size {
            0 => format!("{} empty", tense.be()),
            _ => format!("{} {}", tense.of("would hold", "holds"), said(&old)),
        };
        return (new != old).then(|| format!("{fate}, not {}", said(&new)));
    }
    if new_size != old_size {
        let has = tense.of("would have", "has");
        return Some(format!("{has} {}, not {new_size}", count(old_size, "byte")));
    }
    let loses = tense.of("would lose", "has lost");
    (bytes(now, new_size) != bytes(after, old_size)).then(|| format!("{loses} its latest changes"))
}

/// Most files have the same blocks, which spares reading them.
fn is_same_tree(now: (&Kernel, ZnodeId), after: (&Kernel, ZnodeId)) -> bool {
    let top = |(kernel, id): (&Kernel, ZnodeId)| {
        let pool = kernel.pool().filter(|pool| !pool.is_dirty(id))?;
        pool.tree(Obj::live(id))?.phys.dn_blkptr
    };
    top(now).is_some() && top(now) == top(after)
}

fn snapshot_changes(now: &Kernel, after: &Kernel, tense: Tense) -> Vec<String> {
    let be = tense.be();
    let only_in = |one: &Kernel, other: &Kernel, fate: &str| -> Vec<String> {
        let snapshots = one.spa().mos.snapshots.iter();
        let lacking = snapshots.filter(|snapshot| other.spa().mos.snapshot(snapshot.txg).is_none());
        lacking.map(|snapshot| format!("Snapshot {} {be} {fate}.", snapshot.name)).collect()
    };
    [only_in(now, after, "gone"), only_in(after, now, "back")].concat()
}
