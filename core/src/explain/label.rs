//! Which line of pseudocode a step is on.

use super::{Context, Listing};
use crate::driver::{Ending, Failure};
use crate::kernel::abi::{WR_COPIED, WR_INDIRECT};
use crate::kernel::fd::{FileProbe, TreeProbe};
use crate::kernel::fs::zfs::pool::{
    ArcList, BlockStep, Change, LogStep, NameStep, Role, TxgStep, ZfsProbe, ZfsWhy,
};
use crate::kernel::port::PortWhy;
use crate::kernel::proc::ProcProbe::{Alarm, Input, Lock, Mask, Unpark};
use crate::kernel::vfs::VfsProbe;
use crate::kernel::{Func, Outcome, Probe, Reply, Why};

impl Context<'_> {
    pub(super) fn listing(&self, stack: &[&'static str], probe: &'static str) -> Option<Listing> {
        let mut listing = Listing::in_run(self.k, stack, self.label(probe))?;
        if let Probe::Return(outcome) = self.event.probe {
            // Calls all fail alike, so this line is not written in each listing.
            if let Some(line) = self.bad_ending(outcome) {
                listing.current = listing.lines.len();
                listing.lines.push(line);
            }
        }
        if let Some(line) = self.k.pool().and_then(|_| zfs_refusal(self.event.probe)) {
            listing.current += 1;
            listing.lines.insert(listing.current, line);
        }
        Some(listing)
    }

    /// It is the name of the step's `probe`, but for a failed check, whose label is its errno, and
    /// for a probe that can be on either of two lines.
    pub(super) fn label(&self, probe: &'static str) -> &'static str {
        match *self.event.probe {
            // An asynchronous call's errno can be any.
            Probe::Fail { why: Why::Port(PortWhy::AioFailed), .. } => "aio-failed",
            Probe::Fail { why: Why::BadArgument("cmd"), .. } => "bad-cmd",
            Probe::Fail { why: Why::NobodyListens(_), .. } if self.within(Func::socket_connect) => {
                "no-listener"
            }
            // Its line is put in after this one.
            ref refusal if self.k.pool().is_some() && zfs_refusal(refusal).is_some() => "entry",
            Probe::Zfs(ref step) if self.k.pool().is_some() => zfs_label(step).unwrap_or(probe),
            Probe::Fail { errno, .. } => errno.name(),
            // A remark is about the call as a whole.
            Probe::Remark(..) => "entry",
            Probe::Return(Outcome::Returned(Reply::Int(-1))) if self.is_extending_stdio() => {
                "extend-refused"
            }
            Probe::File(FileProbe::ExtendedStdio { accepted: false, .. }) => "extend-refused",
            Probe::File(FileProbe::Count { by: ..0, .. }) => "count-down",
            Probe::File(FileProbe::Count { .. } | FileProbe::Inherit { .. }) => "count-up",
            Probe::File(FileProbe::Stream { fd, magic }) if magic != fd => "stream-extended",
            Probe::Tree(TreeProbe::Descend { right: true, .. }) => "descend-right",
            Probe::Tree(TreeProbe::Descend { right: false, .. }) => "descend-left",
            Probe::Tree(TreeProbe::Found { fd: None, .. }) => "return-none",
            Probe::Vfs(VfsProbe::Rele { vp }) if self.k.vnodes[vp].v_count == 0 => "release-last",
            // Each of these is the one change that its function makes.
            Probe::Proc(Mask | Alarm | Unpark(_) | Lock { .. } | Input { .. }) => "action",
            _ => probe,
        }
    }

    /// The last line of a call that does not come to the one that is labelled `exit`.
    fn bad_ending(&self, outcome: &Outcome) -> Option<&'static str> {
        match self.program.ending(self.event.call, outcome) {
            Some(Ending::Returned(_) | Ending::Exited) => None,
            Some(Ending::Recorded(errno)) if errno.is_empty() => None,
            Some(Ending::Failed(..) | Ending::Recorded(_)) => Some(self.failing_line()),
            Some(Ending::Killed | Ending::Sleeps) => Some(self.unfinished_line()),
            None => Some("the model cannot go on"),
        }
    }

    fn failing_line(&self) -> &'static str {
        match self.program.call_text(self.event.call).failure {
            Failure::MinusOne => "failed: set errno, return -1",
            Failure::Null => "failed: set errno, return NULL",
            Failure::Errno => "failed: return the errno",
        }
    }

    fn unfinished_line(&self) -> &'static str {
        // A trace does not say why a call has no result.
        if self.is_recorded() { "no return is recorded" } else { "killed: it never returns" }
    }
}

/// For the probes of ZFS that can be on one of several lines.
fn zfs_label(probe: &ZfsProbe) -> Option<&'static str> {
    use ZfsProbe::{Block, Log, Name, Txg};
    Some(match probe {
        Name { step: NameStep::Hit(_), .. } => "dnlc-hit",
        Name { step: NameStep::Miss, .. } => "dnlc-miss",
        Name { step: NameStep::Entered(None), .. } => "dnlc-negative",
        Block(_, BlockStep::Hit { promoted: true, .. }) => "hit-again",
        Block(_, BlockStep::Evicted { from: ArcList::Mru, .. }) => "evict-mru",
        Block(_, BlockStep::Evicted { from: ArcList::Mfu, .. }) => "evict-mfu",
        Block(_, BlockStep::Written { is_adopted: true, .. }) => "adopt-block",
        Block(role, BlockStep::Written { .. }) => match role {
            Role::Of(place) if place.level == 0 => return None,
            Role::Of(_) => "write-indirect",
            Role::Dnodes => "write-dnodes",
            Role::Objset => "write-dataset",
            Role::Mos => "write-pool",
        },
        Txg(_, TxgStep::Killed { dead: 0, .. }) => "kill-freed",
        Txg(_, TxgStep::Killed { freed: 0, .. }) => "kill-dead",
        Log(LogStep::Assigned(itx)) => match itx.change {
            Change::Write { itx_wr_state: WR_INDIRECT, .. } => "itx-indirect",
            Change::Write { itx_wr_state: WR_COPIED, .. } => "itx-copied",
            Change::Write { .. } => "itx-need-copy",
            _ if itx.change.is_of_a_name() => "itx-name",
            _ => return None,
        },
        _ => return None,
    })
}

/// The line of a check that every operation of ZFS begins with.
fn zfs_refusal(probe: &Probe) -> Option<&'static str> {
    let Probe::Fail { why: Why::Zfs(why), .. } = probe else { return None };
    match why {
        ZfsWhy::ReadOnly(_) => Some("it is under /.zfs: EROFS"),
        ZfsWhy::RolledBack(_) => Some("lost in a rollback: EIO"),
        ZfsWhy::SnapshotGone(_) => Some("its snapshot is gone: EIO"),
        _ => None,
    }
}
