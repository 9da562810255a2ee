//! The intent log.

use super::{Context, byte_count, capital, code, entries};
use crate::kernel::Func;
use crate::kernel::abi::{WR_COPIED, WR_INDIRECT};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{Change, Itx, LogStep, Payload};

impl Context<'_> {
    pub(super) fn log_step(&self, step: &LogStep) -> String {
        use LogStep::*;
        match *step {
            Assigned(ref itx) => self.noted(itx),
            Promoted { id, count } => self.promoted(id, count),
            Forgotten { id, count } => format!(
                "{} has no name, so no crash can bring it back. The intent log **forgets {}** \
                 about it.",
                capital(&self.live(id)),
                entries(count)
            ),
            Committed(ref itx) => self.committed(itx),
            Dropped(ref itx) => format!(
                "The intent log **skips {}**, since those bytes have been cut off or removed.",
                self.logged(itx)
            ),
            NothingToCommit => "No entry of the intent log is waiting for this, so **nothing is \
                                written**."
                .into(),
            Disabled => "`sync` is `disabled`, so **the intent log is not written**. The call \
                         will succeed, but a crash can still lose the changes."
                .into(),
            Cleaned { itxs, records } => cleaned(itxs, records),
            Replayed { ref record, is_done: true } => {
                format!("From the intent log, ZFS **redoes {}**.", self.logged(record))
            }
            Replayed { ref record, is_done: false } => format!(
                "ZFS **cannot redo {}**, since what it needs is gone or damaged.",
                self.logged(record)
            ),
        }
    }

    /// "the creation of `a.txt`"
    fn logged(&self, itx: &Itx) -> String {
        let file = self.live(itx.lr_foid);
        match &itx.change {
            Change::Create { name, .. } => format!("the creation of {}", code(name)),
            Change::Link { name, .. } => format!("the link named {}", code(name)),
            Change::Remove { name, .. } => format!("the removal of {}", code(name)),
            Change::Rename { old_name, name, .. } => {
                format!("the renaming of {} to {}", code(old_name), code(name))
            }
            Change::Write { offset, length, .. } => {
                format!("the write of {} at offset {offset} of {file}", byte_count(*length))
            }
            Change::Truncate { size } => format!("the resizing of {file} to {}", byte_count(*size)),
            Change::Setattr { .. } => format!("the change of mode of {file}"),
        }
    }

    fn noted(&self, itx: &Itx) -> String {
        let rest = match itx.change {
            Change::Write { itx_wr_state: WR_COPIED, .. } => {
                "The write is synchronous, so its bytes are copied at once."
            }
            Change::Write { itx_wr_state: WR_INDIRECT, .. } => {
                "It is too large to copy, so a commit would point to the record."
            }
            Change::Write { .. } => "Its bytes are copied only if a commit asks for them.",
            _ if itx.change.is_of_a_name() => "The next commit of any file will write it.",
            _ => "A commit of this file would write it.",
        };
        format!("The intent log (ZIL) **notes in memory** {}. {rest}", self.logged(itx))
    }

    fn promoted(&self, id: ZnodeId, count: u64) -> String {
        let (file, entries) = (self.live(id), entries(count));
        if self.within(Func::zil_commit) {
            format!(
                "To make {file} safe, ZFS writes the intent log (a commit), not a whole txg. It \
                 **picks out {entries}** about that file's contents."
            )
        } else {
            format!(
                "The new name must not reach the disk before the bytes, so **the next commit will \
                 take {entries}** about {file} too."
            )
        }
    }

    fn committed(&self, itx: &Itx) -> String {
        let with = match &itx.change {
            Change::Write { payload: Payload::Block { lr_blkptr, .. }, .. } => {
                format!(", as a pointer to address {}", lr_blkptr.blk_dva.0)
            }
            Change::Write { .. } => ", with a copy of the bytes".into(),
            _ => String::new(),
        };
        format!(
            "{} **goes to the intent log on the disk**{with}. It will now outlast a crash.",
            capital(&self.logged(itx))
        )
    }
}

fn cleaned(in_memory: u64, on_disk: u64) -> String {
    let dropped = match (in_memory, on_disk) {
        (_, 0) => format!("{} in memory", entries(in_memory)),
        (0, _) => format!("{} on the disk", entries(on_disk)),
        _ => format!("{} in memory and {on_disk} on the disk", entries(in_memory)),
    };
    format!("The tree has every change now, so **the intent log is emptied** of {dropped}.")
}
