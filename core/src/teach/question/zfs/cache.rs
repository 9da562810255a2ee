//! Whether a read or a write has to go to the disk, and what a read of a damaged block gets.

use super::{Call, Draft, block_steps, counts};
use crate::kernel::Probe;
use crate::kernel::fs::zfs::pool::{BlockStep, Bookmark, Dva, Obj, Role, ZfsProbe};
use crate::kernel::io::IoProbe;
use crate::teach::question::{brief, fails, texts};
use crate::words::{count, list};
use std::ops::RangeInclusive;

const DISK: &str = "From the disk";
const CACHE: &str = "From the cache (ARC)";
const DIRTY: &str = "From a dirty block in memory";

/// The bytes that a call has moved.
struct Moved {
    obj: Obj,
    start: u64,
    end: u64,
    /// The size of a record, afterwards.
    size: u64,
}

impl Moved {
    fn by(call: &Call) -> Option<Moved> {
        let mut pieces = call.own_steps().filter_map(|step| match &step.probe {
            Probe::Io(IoProbe::Transfer { vp, offset, data, .. }) => {
                Some((*vp, *offset as u64, data.len()))
            }
            _ => None,
        });
        let (vp, start, first) = pieces.next()?;
        let end = start + first + pieces.map(|(.., length)| length).sum::<u64>();
        call.before().vnodes.get(vp)?;
        let obj = call.before().obj_of(vp)?;
        let size = call.after().pool()?.tree(obj)?.phys.dn_datablksz.into();
        (end > start).then_some(Moved { obj, start, end, size })
    }

    fn records(&self) -> RangeInclusive<u64> {
        self.start / self.size..=(self.end - 1) / self.size
    }

    fn count(&self) -> u64 {
        self.records().end() - self.records().start() + 1
    }
}

/// The records that the call has asked the cache for: each blkid and address, and whether it hit.
fn visits(call: &Call) -> Vec<(u64, Dva, bool)> {
    let records = block_steps(call).filter(|(place, _)| place.level == 0);
    let visits = records.filter_map(|(place, step)| match step {
        BlockStep::Hit { dva, .. } => Some((place.blkid, dva, true)),
        BlockStep::Miss { dva } => Some((place.blkid, dva, false)),
        _ => None,
    });
    visits.collect()
}

/// The option for one visit, and how the cache came to have the record or to lack it.
fn source(call: &Call, (blkid, dva, is_hit): (u64, Dva, bool)) -> (String, String) {
    let mut was_cached = None;
    let cause = call.latest_call(&mut |event| {
        let is_cached = event.kernel.spa().arc.state(dva).is_some();
        let empties =
            matches!(event.probe, Probe::Zfs(ZfsProbe::CachesDropped | ZfsProbe::Mounted));
        was_cached.replace(is_cached) == Some(!is_cached) || empties
    });
    let reason = match (is_hit, cause) {
        (true, Some(cause)) => format!("The cache has had record {blkid} since {cause}."),
        (true, None) => format!("The cache still has record {blkid}."),
        (false, Some(cause)) => format!("The cache has been without record {blkid} since {cause}."),
        (false, None) => format!("Record {blkid} is neither dirty nor in the cache."),
    };
    (if is_hit { CACHE } else { DISK }.into(), reason)
}

fn is_dirty(call: &Call, obj: Obj, blkid: u64) -> bool {
    call.before().spa().tree(obj).is_some_and(|tree| tree.dbuf(0, blkid).is_some())
}

fn why_dirty(call: &Call, obj: Obj, blkid: u64) -> String {
    let record = Role::Of(Bookmark::data(obj, blkid));
    let cause = call.cause(|probe| match probe {
        Probe::Zfs(ZfsProbe::Block(role, BlockStep::Dirtied { .. })) => *role == record,
        _ => false,
    });
    let since = cause.map(|cause| format!(" since {cause}")).unwrap_or_default();
    let txg = call.before().spa().txg.open;
    format!("Record {blkid} has been dirty{since}, and stays so until txg {txg} syncs.")
}

pub fn read(call: &Call) -> Option<Draft> {
    const HOLE: &str = "From nowhere: it is a hole";
    let (moved, visits) = (Moved::by(call)?, visits(call));
    if moved.count() > 1 {
        return records_read(call, &moved, &visits);
    }
    let blkid = *moved.records().start();
    call.ask("Where does ZFS get the bytes?", texts(&[DISK, CACHE, DIRTY, HOLE]), || {
        Some(match visits.first() {
            Some(visit) => source(call, *visit),
            None if is_dirty(call, moved.obj, blkid) => {
                (DIRTY.into(), why_dirty(call, moved.obj, blkid))
            }
            None => {
                let reason = format!("Record {blkid} has no block, so it reads as zeros.");
                (HOLE.into(), reason)
            }
        })
    })
}

fn records_read(call: &Call, moved: &Moved, visits: &[(u64, Dva, bool)]) -> Option<Draft> {
    let (all, records) = (moved.count(), moved.records());
    let hits = visits.iter().filter(|(.., is_hit)| *is_hit).count() as u64;
    let misses = visits.len() as u64 - hits;
    let dirty = block_steps(call).filter(|(_, step)| *step == BlockStep::ReadDirty).count() as u64;
    let prompt = format!(
        "That covers records {} to {}. How many of them does ZFS read from the disk?",
        records.start(),
        records.end()
    );
    let kinds =
        [(hits, "cached record"), (dirty, "dirty record"), (all - hits - misses - dirty, "hole")];
    let spared = kinds.into_iter().filter(|(n, _)| *n > 0).map(|(n, kind)| count(n, kind));
    let reason = match Vec::from_iter(spared).as_slice() {
        [] => "None is dirty, and the cache has none of them when its turn comes.".into(),
        spared => {
            format!("It finds {}. Only a record that is not in memory is read.", list(spared))
        }
    };
    let others = counts(call, misses, &[all, 0, hits, misses + dirty], all);
    call.ask(prompt, others, || Some((misses.to_string(), reason)))
}

pub fn write(call: &Call) -> Option<Draft> {
    const NONE: &str = "It needs none";
    let (moved, visits) = (Moved::by(call)?, visits(call));
    // To add to the end of a file is no puzzle.
    if visits.is_empty() && moved.start >= call.before().znodes.get(moved.obj.id)?.z_size {
        return None;
    }
    // A write further on may make record 0 grow, which is not what these questions are about.
    if visits.iter().any(|(blkid, ..)| !moved.records().contains(blkid)) {
        return None;
    }
    if moved.count() > 1 {
        return records_read_first(call, &moved, &visits);
    }
    let blkid = *moved.records().start();
    let prompt = format!("Where does ZFS get the old bytes of record {blkid}?");
    call.ask(prompt, texts(&[DISK, CACHE, DIRTY, NONE]), || {
        let in_part = "To change part of a record, or to grow it, ZFS needs the old one.";
        let (right, reason) = match visits.first() {
            Some(visit) => source(call, *visit),
            None if moved.end - moved.start == moved.size => {
                let reason = format!("The write replaces all {} bytes of the record.", moved.size);
                return Some((NONE.into(), reason));
            }
            None if is_dirty(call, moved.obj, blkid) => {
                (DIRTY.into(), why_dirty(call, moved.obj, blkid))
            }
            None => {
                let reason = format!("Record {blkid} was a hole, so the rest of it is zeros.");
                return Some((NONE.into(), reason));
            }
        };
        Some((right, brief([reason, in_part.into()])))
    })
}

fn records_read_first(call: &Call, moved: &Moved, visits: &[(u64, Dva, bool)]) -> Option<Draft> {
    let missed = visits.iter().filter(|(.., is_hit)| !is_hit);
    let missed: Vec<_> = missed.map(|(blkid, ..)| format!("record {blkid}")).collect();
    let prompt = format!(
        "That touches records {} to {}. How many of them must ZFS first read from the disk?",
        moved.records().start(),
        moved.records().end()
    );
    let which = match missed.len() {
        0 => "None of those is missing from memory.".into(),
        1 => format!("Of those, {} is not in memory.", missed[0]),
        2 => format!("Of those, {} are not in memory.", list(&missed)),
        _ => return None,
    };
    let reason = format!("ZFS needs only the records that keep some of their old bytes. {which}");
    let others = (0..=2).chain([moved.count()]).map(|count| count.to_string()).collect();
    call.ask(prompt, others, || Some((missed.len().to_string(), reason)))
}

/// For a read that meets a block with a bad copy on the disk.
pub fn damage(call: &Call) -> Option<Draft> {
    const RIGHT: &str = "The bytes that were written";
    let disk = &call.before().spa().disk;
    let is_damaged = |dva| disk.get(dva).is_some_and(|block| block.bad_copies > 0);
    block_steps(call).find(|(_, step)| match *step {
        BlockStep::Hit { dva, .. } | BlockStep::Miss { dva } => is_damaged(dva),
        _ => false,
    })?;
    let mut others =
        texts(&[RIGHT, "The bytes as the damage left them", "Zeros for the bad block"]);
    others.push(fails("EIO"));
    call.ask("A block that it needs is damaged on the disk. What does it get?", others, || {
        let is_mended = block_steps(call).any(|(_, step)| matches!(step, BlockStep::Mended { .. }));
        let reason = if is_mended {
            "The checksum shows up the bad copy. ZFS keeps two copies of an indirect block, so it \
             uses the second, and repairs the first."
        } else {
            "The cache still has the block from before the damage, so the disk is not read, and \
             nothing notices."
        };
        Some((RIGHT.into(), reason.into()))
    })
}
