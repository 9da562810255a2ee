//! Transaction groups: when the open one closes, and who waits for it (`txg.c`).

use super::dsl::SyncTask;
use super::{Pool, TxgStep, ZfsProbe};
use crate::kernel::{Cpu, Func, Kernel, Sys, func};

pub type Txg = u64;

/// The first txg of a pool, which writes the files that the machine boots with.
pub const TXG_INITIAL: Txg = 4;
/// So many txgs pass before a block that was freed can be used again.
pub const TXG_DEFER_SIZE: Txg = 2;

/// `tx_state_t`. I/O takes no time, so at most one txg is on its way to the disk.
#[derive(Clone, Default, PartialEq)]
pub struct Txgs {
    pub open: Txg,
    /// The stage of the txg before the open one, until that is done.
    pub closed: Option<Stage>,
    /// When the latest sync was, and when the next is due.
    last_sync: i64,
    pub next_sync: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Quiescing,
    /// The blocks below `level` have been written, and so have those of the objects before `object`.
    Syncing {
        level: u8,
        object: u64,
    },
}

/// The state of `txg_wait_synced`.
#[derive(Clone, PartialEq)]
pub struct WaitSynced {
    txg: Txg,
}

impl Pool {
    pub fn spa_last_synced_txg(&self) -> Txg {
        self.disk.uberblock.ub_txg
    }

    /// Whether the next sync has anything to write or to free.
    pub fn has_work(&self) -> bool {
        self.dirty.next(0).is_some() || !self.mos.deferred.is_empty()
    }

    pub(super) fn restart_timer(&mut self, now: i64) {
        self.txg.last_sync = now;
        self.reset_timer(now);
    }

    /// For a new timeout, which counts from the latest sync.
    pub(super) fn reset_timer(&mut self, now: i64) {
        self.txg.next_sync = self.txg.last_sync.saturating_add(self.settings.txg_timeout).max(now);
    }

    /// Empty txgs only use up their numbers.
    fn skip_txgs(&mut self, count: u64) {
        self.txg.open += count;
        self.disk.uberblock.ub_txg += count;
    }
}

impl Kernel {
    /// When the clock has to stop for a sync.
    pub fn next_sync(&self) -> Option<i64> {
        self.pool().filter(|pool| pool.has_work()).map(|pool| pool.txg.next_sync)
    }

    /// Counts the empty txgs that were due by now.
    pub fn pass_empty_txgs(&mut self) {
        let now = self.now;
        if self.pool().is_none_or(|pool| pool.has_work() || now < pool.txg.next_sync) {
            return;
        }
        let pool = self.spa_mut();
        let (first, timeout) = (pool.txg.next_sync, pool.settings.txg_timeout);
        let more = (now - first) / timeout;
        pool.skip_txgs(more as u64 + 1);
        pool.restart_timer(first + more * timeout);
    }
}

impl Cpu<'_> {
    pub(super) fn txg_step(&mut self, callees: &[Func], txg: Txg, step: TxgStep) {
        self.fire_in(callees, ZfsProbe::Txg(txg, step));
    }

    /// Syncs the open txg if its time has come, or goes on with a sync that has paused.
    pub fn sync_if_due(&mut self) -> Sys<()> {
        let is_under_way = self.k.pool().is_some_and(|pool| pool.txg.closed.is_some());
        let is_due = !self.resuming && self.k.next_sync().is_some_and(|due| due <= self.k.now);
        if is_under_way || is_due { self.sync_one(None, true) } else { Ok(()) }
    }

    /// Syncs the open txg and `more` after it. `task` is done in the last.
    pub(super) fn txg_wait_synced(&mut self, more: Txg, task: Option<&SyncTask>) -> Sys<()> {
        let begin = |cpu: &mut Self| Ok(WaitSynced { txg: cpu.spa().txg.open + more });
        self.with_state(begin, |cpu, &mut WaitSynced { txg }| {
            cpu.enter(func!(txg_wait_synced(txg)), |cpu| {
                while cpu.spa().spa_last_synced_txg() < txg {
                    let is_last = cpu.spa().spa_last_synced_txg() + 1 == txg;
                    cpu.sync_one(task.filter(|_| is_last), false)?;
                }
                Ok(())
            })
        })
    }

    /// The work of ZFS's own two threads for one txg.
    fn sync_one(&mut self, task: Option<&SyncTask>, is_timed: bool) -> Sys<()> {
        let now = self.k.now;
        let pool = self.spa_mut();
        if pool.txg.closed.is_none() {
            pool.restart_timer(now);
            if task.is_none() && !pool.has_work() {
                pool.skip_txgs(1);
                return Ok(());
            }
            let is_empty = task.is_none() && pool.dirty.next(0).is_none();
            self.on_new_stack(Func::txg_quiesce_thread, |cpu| cpu.txg_quiesce(is_empty, is_timed));
        }
        self.on_new_stack(Func::txg_sync_thread, |cpu| cpu.spa_sync(task))
    }

    fn txg_quiesce(&mut self, is_empty: bool, is_timed: bool) {
        let txgs = &mut self.spa_mut().txg;
        let txg = txgs.open;
        (txgs.open, txgs.closed) = (txg + 1, Some(Stage::Quiescing));
        if !is_empty {
            self.txg_step(&[Func::txg_quiesce], txg, TxgStep::Quiescing { is_timed });
        }
    }
}
