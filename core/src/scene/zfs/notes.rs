//! Words for what the reader points at, and above all why a block cannot be freed.

use super::subject::Subject;
use crate::inspect::Object;
use crate::kernel::fs::zfs::pool::{Bookmark, Content, Dva, Need, Obj, Pool, Role, Snapshot};
use crate::words::{count, short_list};

/// Of the snapshots that need a block, so many are named.
const MOST_NAMED: usize = 3;

pub fn name_of(pool: &Pool, object: Object) -> Option<String> {
    Some(match object {
        Object::Dnode(obj) => format!("dnode of {}", pool.path_of(obj)),
        Object::Dbuf(place) => {
            block_name(pool, place, pool.tree(place.obj)?.content(place.level, place.blkid)?)
        }
        Object::Block(dva) => {
            let block = pool.disk.get(dva)?;
            let name = match block.role {
                Role::Of(place) => block_name(pool, place, &block.content),
                Role::Dnodes => "block of dnodes".into(),
                Role::Objset => "dataset".into(),
                Role::Mos => "pool".into(),
            };
            format!("{name}, at address {}", dva.0)
        }
        Object::Snapshot(txg) => format!("snapshot {}", pool.mos.snapshot(txg)?.name),
        _ => return None,
    })
}

fn block_name(pool: &Pool, Bookmark { obj, level, blkid }: Bookmark, content: &Content) -> String {
    let name = pool.name_of(obj);
    match content {
        Content::Zap(_) => format!("names of {name}"),
        Content::Unlinked(_) => name,
        Content::Indirect(_) => format!("indirect block of {name}, level {level}"),
        _ => format!("record {blkid} of {name}"),
    }
}

pub fn note_on(pool: &Pool, object: Object) -> Option<String> {
    Some(match object {
        Object::Block(dva) => why_kept(pool, dva)?,
        Object::Dbuf(place) => match pool.in_memory(place)? {
            (true, _) => format!(
                "It is dirty: changed in memory, and not yet in the tree on the disk. Txg {} will put it there.",
                pool.syncing_txg().unwrap_or(pool.txg.open)
            ),
            _ => "The cache has a copy, so reading it needs no disk.".into(),
        },
        Object::Dnode(obj) => {
            let phys = pool.tree(obj)?.phys;
            format!(
                "Object {}, with {} and records of {}. It is one entry in the block of dnodes.",
                obj.id.0,
                count(phys.dn_nlevels, "level"),
                count(phys.dn_datablksz, "byte")
            )
        }
        Object::Snapshot(txg) => format!(
            "It keeps the root that the dataset had in txg {txg}. Destroying it would free {}.",
            count(only_in(pool, txg), "block")
        ),
        Object::Uberblock => "After a power cut, the tree under it is the one that counts.".into(),
        Object::Txgs => {
            "Every change joins the open group. A group reaches the disk whole or not at all."
                .into()
        }
        Object::Dnlc => format!(
            "It remembers {}, and so saves a search of the directory.",
            count(pool.dnlc.size(), "name")
        ),
        Object::Arc => format!(
            "It holds {} of file data, and has had {} and {}.",
            count(pool.arc.data_size(), "byte"),
            count(pool.arc.demand_data_hits, "hit"),
            match pool.arc.demand_data_misses {
                1 => "1 miss".into(),
                misses => format!("{misses} misses"),
            }
        ),
        Object::Itxs => {
            "A note of each change, in memory. Any fsync takes the solid ones to the disk; a \
             dashed one waits for an fsync of its own file."
                .into()
        }
        Object::Log => {
            "What fsync has saved since the uberblock. It is read only after a power cut.".into()
        }
        _ => return None,
    })
}

/// How many blocks no other tree has.
fn only_in(pool: &Pool, txg: u64) -> usize {
    let snapshots = &pool.mos.snapshots;
    let index = snapshots.partition_point(|snapshot| snapshot.txg < txg);
    let previous = index.checked_sub(1).map_or(0, |before| snapshots[before].txg);
    let dropped = snapshots.get(index + 1).map_or(&pool.mos.ds_deadlist, |next| &next.ds_deadlist);
    dropped.iter_from(0).filter(|(_, bp)| bp.blk_birth > previous).count()
}

fn why_kept(pool: &Pool, dva: Dva) -> Option<String> {
    let block = pool.disk.get(dva)?;
    let (born, synced) = (block.birth, pool.spa_last_synced_txg());
    let reason = match pool.need_for(dva) {
        Need::Live(_) if born > synced && pool.syncing_txg().is_none() => {
            format!("The intent log points to it, and txg {born} will take it into the tree.")
        }
        Need::Live(_) if born > synced => {
            format!(
                "Txg {born} has just written it. It counts once that txg's uberblock is written."
            )
        }
        Need::Live([]) => {
            format!("Born in txg {born}. It cannot be freed, because the live tree points to it.")
        }
        Need::Live(also) => format!(
            "Born in txg {born}. It cannot be freed, because the live tree points to it, and shares it with {}.",
            listed(also)
        ),
        Need::Dead(holders) => format!(
            "The live tree has dropped it, but it was born in txg {born}, in time for {}. It \
             waits on a dead list until {} destroyed.",
            listed(holders),
            if holders.len() == 1 { "that is" } else { "all are" }
        ),
        Need::Deferred { until } => format!(
            "It has been freed, but a recent uberblock still leads to it. It cannot be used \
             again until txg {until} has synced."
        ),
        Need::Free => return None,
    };
    let damage = match block.bad_copies {
        0 => "",
        _ if block.is_lost() => " It is damaged, and has no good copy.",
        _ => " Its first copy is damaged.",
    };
    Some(reason + damage)
}

fn listed(snapshots: &[Snapshot]) -> String {
    let noun = if snapshots.len() == 1 { "snapshot" } else { "snapshots" };
    let names = snapshots.iter().map(|snapshot| snapshot.name.to_string());
    format!("{noun} {}", short_list(names, MOST_NAMED))
}

/// The picture in words.
pub(super) fn description(pool: &Pool, subject: &Subject) -> String {
    let mut words = format!(
        "Txg {} is open, and the uberblock is that of txg {}. {} to be logged, and the log on the disk has {}.",
        pool.txg.open,
        pool.spa_last_synced_txg(),
        count(pool.zilog.len, "change"),
        count(pool.zilog.committed, "record"),
    );
    for obj in subject.files.iter().map(|id| Obj::live(*id)) {
        let top = pool.synced_tree(obj).and_then(|tree| tree.phys.dn_blkptr);
        let blocks = count(top.map_or(0, |bp| bp.blk_fill), "block");
        let dirty = if pool.is_dirty(obj.id) { ", and changes in memory" } else { "" };
        words += &format!(" {} has {blocks} of data on the disk{dirty}.", pool.path_of(obj));
    }
    if !pool.mos.snapshots.is_empty() {
        words += &format!(" The pool has {}.", listed(&pool.mos.snapshots));
    }
    words
}
