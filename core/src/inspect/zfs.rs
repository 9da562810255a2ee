//! The values of ZFS that are copies: pointers, records of the log, and entries of the DNLC.

use super::Value;
use super::record::Struct;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{Blkptr, Change, Itx};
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

/// A negative entry has the number 0.
pub fn ncache(found: Option<ZnodeId>) -> Value {
    Value::record(NCACHE, vec![found.map_or(0, |id| id.0).into()])
}
