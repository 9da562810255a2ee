//! The probes of ZFS below the znode.

use super::{Facts, named};
use crate::explain::names::zfs::BlockKind;
use crate::kernel::abi::{TX_TYPES, WRITE_STATES, name_in};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::*;

impl Facts {
    fn number(self, name: &'static str, value: u64) -> Facts {
        self.arg(name, value as i64)
    }

    fn object(self, id: ZnodeId) -> Facts {
        self.arg("object", id.0)
    }

    /// A name that stands for nothing has the object 0.
    fn found(self, id: Option<ZnodeId>) -> Facts {
        self.object(id.unwrap_or(ZnodeId(0)))
    }

    fn dva(self, dva: Dva) -> Facts {
        self.arg("dva", dva.0)
    }

    fn replaced(self, old: Option<(Dva, Fate)>) -> Facts {
        let Some((dva, fate)) = old else { return self };
        self.arg("old", dva.0).arg("fate", if fate == Fate::Dead { "dead" } else { "freed" })
    }

    /// Puts the arguments that a family of probes shares before this one's own.
    fn after(mut self, shared: Facts) -> Facts {
        self.args.splice(..0, shared.args);
        self
    }
}

pub fn facts(pool: &Pool, probe: &ZfsProbe) -> Facts {
    use ZfsProbe::*;
    let phys = |id| pool.tree(Obj::live(id)).map(|tree| tree.phys);
    match *probe {
        Name { dir, ref name, step } => {
            name_facts(step).after(named("").arg("dir", dir.id.0).arg("name", &**name))
        }
        Block(role, step) => block_facts(pool, step).after(place(pool, role)),
        Txg(txg, ref step) => txg_facts(step).after(named("").number("txg", txg)),
        Log(ref step) => log_facts(step),
        Assigned { id, offset, length } => named("assign")
            .object(id)
            .number("offset", offset)
            .number("length", length)
            .number("txg", pool.txg.open),
        DnodeMade(id) => named("dnode-make").object(id),
        DnodeDirtied(id) => named("dnode-dirty").object(id),
        DnodeFreed { id, count } => named("dnode-free").object(id).number("blocks", count),
        Grown { id, old_size } => named("grow-block")
            .object(id)
            .arg("from", old_size)
            .arg("to", phys(id).map_or(0, |phys| phys.dn_datablksz)),
        Taller { id, old_levels, blkid } => named("add-level")
            .object(id)
            .number("blkid", blkid)
            .number("from", old_levels.into())
            .number("to", phys(id).map_or(0, |phys| phys.dn_nlevels.into())),
        Cut { id, first, count } => {
            named("cut").object(id).number("blkid", first).number("blocks", count)
        }
        UnlinkedSet { id, joined: true } => named("unlinked-add").object(id),
        UnlinkedSet { id, joined: false } => named("unlinked-remove").object(id),
        Set { ref name, ref value } => {
            let facts = named("setting").arg("name", &**name);
            match value {
                Setting::Number(number) => facts.arg("value", *number),
                Setting::Word(word) => facts.arg("value", &**word),
            }
        }
        CachesDropped => named("drop-caches"),
        Resumed { stale } => named("resume").number("stale", stale),
        PowerCut { lost, in_vain } => {
            named("power-cut").number("itxs", lost).number("blocks", in_vain)
        }
        Drained(id) => named("unlinked-drain").object(id),
        Mounted => named("mounted"),
    }
}

fn name_facts(step: NameStep) -> Facts {
    match step {
        NameStep::Hit(id) => named("dnlc").arg("result", "hit").found(id),
        NameStep::Miss => named("dnlc").arg("result", "miss"),
        NameStep::Searched(id) => named("zap").found(id),
        NameStep::Entered(id) => named("dnlc-enter").found(id),
        NameStep::Dropped => named("dnlc-remove"),
    }
}

fn place(pool: &Pool, role: Role) -> Facts {
    let facts = named("").arg("block", BlockKind::of(pool, role).name());
    let Role::Of(Bookmark { obj, level, blkid }) = role else { return facts };
    facts.object(obj.id).number("level", level.into()).number("blkid", blkid)
}

fn block_facts(pool: &Pool, step: BlockStep) -> Facts {
    use BlockStep::*;
    match step {
        Hit { dva, .. } => {
            named("hit").dva(dva).arg("b_state", pool.arc.state(dva).map_or("", ArcList::name))
        }
        Miss { dva } => named("miss").dva(dva),
        BadCopy { dva, copy } => named("bad-copy").dva(dva).number("copy", copy.into()),
        Fetched { dva } => named("fetch").dva(dva),
        Mended { dva } => named("mend").dva(dva),
        Evicted { dva, from, count } => {
            named("evict").dva(dva).arg("b_state", from.name()).arg("blocks", count)
        }
        ReadDirty => named("read-dirty"),
        Holes { count } => named("hole").number("blocks", count),
        Dirtied { old: Some(old) } => named("dirty").arg("old", old.0),
        Dirtied { old: None } => named("dirty"),
        Zeroed { from } => named("zero").number("offset", from),
        WrittenEarly { dva } => named("write-early").dva(dva),
        Unoverridden { dva } => named("unoverride").dva(dva),
        Written { dva, old, .. } => named("write-block").dva(dva).replaced(old),
        Emptied { old } => named("empty-block").replaced(old),
        Damaged { dva } => named("damage").dva(dva),
    }
}

fn txg_facts(step: &TxgStep) -> Facts {
    use TxgStep::*;
    match *step {
        Quiescing { .. } => named("quiesce"),
        Syncing => named("syncing"),
        Killed { freed, dead } => named("kill-blocks").number("freed", freed).number("dead", dead),
        Snapshot(ref name) => named("snapshot").arg("name", &**name),
        Destroyed { ref name, freed, kept } => named("destroy-snapshot")
            .arg("name", &**name)
            .number("freed", freed)
            .number("kept", kept),
        RolledBack { ref name, freed } => {
            named("rollback").arg("name", &**name).number("freed", freed)
        }
        Uberblock => named("uberblock"),
        Done { released, .. } => named("synced").number("released", released),
        Loaded => named("load"),
    }
}

fn log_facts(step: &LogStep) -> Facts {
    use LogStep::*;
    match *step {
        Assigned(ref itx) => about("itx", itx),
        Promoted { id, count } => named("promote").object(id).number("itxs", count),
        Forgotten { id, count } => named("forget").object(id).number("itxs", count),
        Committed(ref itx) => about("commit", itx),
        Dropped(ref itx) => about("commit-skip", itx),
        NothingToCommit => named("commit-none"),
        Disabled => named("commit-disabled"),
        Cleaned { itxs, records } => named("clean").number("itxs", itxs).number("records", records),
        Replayed { ref record, is_done } => about("replay", record).number("done", is_done.into()),
    }
}

fn about(probe: &'static str, itx: &Itx) -> Facts {
    let txtype = name_in(TX_TYPES, itx.change.lrc_txtype()).unwrap_or_default();
    let facts = named(probe).arg("lrc_txtype", txtype).object(itx.lr_foid);
    let Change::Write { offset, length, itx_wr_state, .. } = itx.change else { return facts };
    facts
        .number("lr_offset", offset)
        .number("lr_length", length)
        .arg("itx_wr_state", name_in(WRITE_STATES, itx_wr_state).unwrap_or_default())
}
