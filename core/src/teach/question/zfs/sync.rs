//! What a txg writes, and what becomes of the blocks that it replaces.

use super::{Call, Draft, block_steps, counts, name};
use crate::kernel::Probe;
use crate::kernel::abi::VREG;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{
    BlockStep, Dva, Fate, Need, Obj, Role, Tree, TxgStep, ZfsProbe,
};
use crate::markdown::code;
use crate::teach::question::{brief, texts};
use crate::words::{count, shorten};

const FREED: &str = "It is freed";
const KEPT: &str = "It is kept, on a dead list";
/// How many blocks of the disk are searched for one to ask about.
const SEARCHED: usize = 2_000;

fn is_file(call: &Call, id: ZnodeId) -> bool {
    call.before().znodes.get(id).is_some_and(|znode| znode.v_type() == VREG)
}

fn pick<T: Copy>(call: &Call, items: &[T]) -> Option<T> {
    (!items.is_empty()).then(|| items[call.dice().below(items.len())])
}

/// Without a snapshot the answer is always the same.
pub fn fate(call: &Call) -> Option<Draft> {
    let pool = call.before().spa();
    let newest = pool.mos.snapshots.last()?;
    let replaced = block_steps(call).filter_map(|(place, step)| match step {
        BlockStep::Written { old, .. } if place.level == 0 && is_file(call, place.obj.id) => {
            Some((place, old?))
        }
        _ => None,
    });
    let (place, (dva, fate)) = pick(call, &Vec::from_iter(replaced))?;
    let prompt = format!(
        "Record {} of {} is dirty. What becomes of its old block, at address {}?",
        place.blkid,
        name(call, place.obj),
        dva.0
    );
    let (right, verdict) = match fate {
        Fate::Freed => (FREED, "so no snapshot has the block"),
        Fate::Dead => (KEPT, "and so still needs the block"),
    };
    let reason = format!(
        "It was born in txg {}. The newest snapshot, {}, is of txg {}, {verdict}.",
        pool.disk.get(dva)?.birth,
        code(&shorten(&newest.name, 24)),
        newest.txg
    );
    let others = texts(&[FREED, KEPT, "It is overwritten", "It is copied into the snapshot"]);
    call.ask(prompt, others, || Some((right.into(), reason)))
}

pub fn fate_in_destroy(call: &Call) -> Option<Draft> {
    let pool = call.before().spa();
    let destroyed = call.steps.iter().find_map(|step| match &step.probe {
        Probe::Zfs(ZfsProbe::Txg(_, TxgStep::Destroyed { name, .. })) => pool.mos.named(name),
        _ => None,
    })?;
    let blocks = pool.disk.allocated_from(Dva(0)).take(SEARCHED);
    let records = blocks.filter_map(|(dva, block)| {
        let (Role::Of(place), Need::Dead(holders)) = (block.role, pool.need_for(dva)) else {
            return None;
        };
        let is_held = holders.iter().any(|holder| holder.txg == destroyed.txg);
        (is_held && block.content.is_file_data()).then_some((dva, place))
    });
    let (dva, place) = pick(call, &Vec::from_iter(records))?;
    let prompt = format!(
        "Address {} has an old record {} of {}. What becomes of that block?",
        dva.0,
        place.blkid,
        name(call, place.obj)
    );
    let (right, reason) = match call.after().spa().need_for(dva) {
        Need::Dead([holder, ..]) => {
            let name = code(&shorten(&holder.name, 24));
            (KEPT, format!("Snapshot {name} was also taken while the file had that block."))
        }
        _ => (FREED, "No other snapshot was taken while the file had that block.".into()),
    };
    let others = texts(&[FREED, KEPT, "It returns to the file"]);
    call.ask(prompt, others, || Some((right.into(), reason)))
}

fn has_dirty_record(tree: Tree) -> bool {
    tree.dirty.first().is_some_and(|records| records.next(0).is_some())
}

pub fn blocks_written(call: &Call) -> Option<Draft> {
    let pool = call.before().spa();
    let dirty = pool.dirty.iter_from(0).map(|(id, _)| Obj::live(ZnodeId(id as u32)));
    let files =
        dirty.filter(|obj| is_file(call, obj.id) && pool.tree(*obj).is_some_and(has_dirty_record));
    let obj = pick(call, &Vec::from_iter(files))?;
    let (mut records, mut indirect, mut adopted) = (0, 0, 0);
    for (place, step) in block_steps(call).filter(|(place, _)| place.obj == obj) {
        match step {
            BlockStep::Written { is_adopted: true, .. } => adopted += 1,
            BlockStep::Written { .. } if place.level == 0 => records += 1,
            BlockStep::Written { .. } => indirect += 1,
            _ => {}
        }
    }
    let prompt = format!(
        "How many blocks of {} are written, records and indirect blocks together?",
        name(call, obj)
    );
    let (right, tree) = (records + indirect, pool.tree(obj)?);
    let reason = match right + adopted {
        0 => format!("Txg {} stays open, since its timer has not run out.", pool.txg.open),
        _ => why_written(records, indirect, adopted),
    };
    let whole_file = tree.phys.dn_maxblkid + 1;
    let others = counts(call, right, &[records, whole_file, whole_file + indirect], u64::MAX);
    call.ask(prompt, others, || Some((right.to_string(), reason)))
}

fn why_written(records: u64, indirect: u64, adopted: u64) -> String {
    let records = count(records, "dirty record");
    let mut sentences = vec![match indirect {
        0 => format!("It writes {records}. The dnode has the pointer, with no indirect block."),
        _ => format!(
            "It writes {records}, and {} above, where the new addresses go.",
            count(indirect, "indirect block")
        ),
    }];
    if adopted > 0 {
        let early = count(adopted, "record");
        sentences.push(format!("The intent log has written {early} already."));
    }
    sentences.push("No other block of the file moves.".into());
    brief(sentences)
}
