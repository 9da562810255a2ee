//! The values of ZFS that are copies: pointers, records of the log, and entries of the DNLC.

use super::record::Struct;
use super::{Object, Value};
use crate::kernel::Kernel;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{Blkptr, Change, Dva, Itx, Obj, UNLINKED_SET};
use std::rc::Rc;

pub const BLKPTR: &Struct =
    &Struct { name: "blkptr", fields: &["blk_dva", "blk_birth", "blk_fill", "blk_lsize"] };
pub const LOG_RECORD: &Struct = &Struct {
    name: "lr",
    fields: &["lrc_txtype", "lr_foid", "lr_offset", "lr_length", "itx_wr_state", "lr_blkptr"],
};
pub const NCACHE: &Struct = &Struct { name: "ncache", fields: &["z_id"] };

impl From<Blkptr> for Value {
    fn from(Blkptr { blk_dva, blk_birth, blk_fill, blk_lsize }: Blkptr) -> Value {
        let values = vec![blk_dva.0.into(), blk_birth.into(), blk_fill.into(), blk_lsize.into()];
        Value::record(BLKPTR, values)
    }
}

/// Only a write has a range and a state. A truncation has the new size as its offset.
impl From<&Rc<Itx>> for Value {
    fn from(itx: &Rc<Itx>) -> Value {
        let (offset, length, state) = match itx.change {
            Change::Write { offset, length, itx_wr_state, .. } => {
                (Some(offset), Some(length), Some(itx_wr_state))
            }
            Change::Truncate { size } => (Some(size), Some(0), None),
            _ => (None, None, None),
        };
        let head = [itx.change.lrc_txtype().into(), itx.lr_foid.0.into()];
        let rest = [offset.into(), length.into(), state.into(), itx.change.lr_blkptr().into()];
        Value::record(LOG_RECORD, head.into_iter().chain(rest).collect())
    }
}

/// The block that a copy of a pointer leads to.
pub fn block_of(value: &Value) -> Option<Object> {
    let Value::Record(record) = value else { return None };
    match record.values[..] {
        [Value::Int(dva), ..] if record.kind == BLKPTR => Some(Object::Block(Dva(dva as u32))),
        _ => None,
    }
}

/// What a story points at with a name whose value is only a number or a list.
pub fn part_named(kernel: &Kernel, expression: &str) -> Option<Object> {
    let pool = kernel.pool()?;
    match expression.split('(').next()?.trim() {
        "tx_open_txg" => Some(Object::Txgs),
        "spa_last_synced_txg" => Some(Object::Uberblock),
        "ds_prev_snap_txg" => Some(Object::Snapshot(pool.mos.snapshots.last()?.txg)),
        "zl_itx_list" => Some(Object::Itxs),
        "zh_log" => Some(Object::Log),
        "z_unlinkedobj" => Some(Object::Dnode(Obj::live(UNLINKED_SET))),
        "arcstat" => Some(Object::Arc),
        "ncache_t" => Some(Object::Dnlc),
        _ => None,
    }
}

/// A negative entry has the number 0.
pub fn ncache(found: Option<ZnodeId>) -> Value {
    Value::record(NCACHE, vec![found.map_or(0, |id| id.0).into()])
}
