//! The calls that only a run with a pool has, and what they can set.

use super::txg::TXG_DEFER_SIZE;
use super::{BlockStep, Bookmark, Role, ZfsProbe, ZfsWhy};
use crate::kernel::Errno::{EINVAL, ENOENT};
use crate::kernel::fd::Fd;
use crate::kernel::vfs::Name;
use crate::kernel::{Cpu, Func, Sys, func};

const SECOND: i64 = 1_000_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum ZfsCall {
    Sync,
    Set { name: Name, value: Setting },
    Snapshot(Name),
    Destroy(Name),
    Rollback(Name),
    DropCaches,
    Crash,
    Corrupt { fd: Fd, level: i64, blkid: i64 },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Setting {
    Number(i64),
    Word(Name),
}

/// The `sync` property: which calls commit the intent log.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SyncMode {
    Standard,
    Always,
    Disabled,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub recordsize: u32,
    pub sync: SyncMode,
    pub zfs_default_ibs: u32,
    pub zfs_arc_max: u64,
    /// In nanoseconds.
    pub txg_timeout: i64,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            recordsize: 128 << 10,
            sync: SyncMode::Standard,
            zfs_default_ibs: 17,
            zfs_arc_max: 1 << 30,
            txg_timeout: 5 * SECOND,
        }
    }
}

impl Settings {
    /// Nothing if there is no such setting, or it cannot have that value.
    fn with(mut self, name: &str, value: &Setting) -> Option<Settings> {
        use Setting::{Number, Word};
        match (name, value) {
            ("recordsize", &Number(size @ 512..=131072)) if size.count_ones() == 1 => {
                self.recordsize = size as u32;
            }
            ("sync", Word(word)) => {
                self.sync = match &**word {
                    "standard" => SyncMode::Standard,
                    "always" => SyncMode::Always,
                    "disabled" => SyncMode::Disabled,
                    _ => return None,
                }
            }
            ("zfs_default_ibs", &Number(shift @ 12..=17)) => self.zfs_default_ibs = shift as u32,
            ("zfs_arc_max", &Number(bytes @ 0..)) => self.zfs_arc_max = bytes as u64,
            ("zfs_txg_timeout", &Number(seconds @ 1..)) => {
                self.txg_timeout = seconds.saturating_mul(SECOND);
            }
            _ => return None,
        }
        Some(self)
    }
}

impl Cpu<'_> {
    pub fn zfs_call(&mut self, call: &ZfsCall) -> Sys<()> {
        if self.k.pool().is_none() {
            return Err(self.refuse("this run has no pool of ZFS: a trace keeps no blocks"));
        }
        match call {
            ZfsCall::Sync => {
                self.enter(Func::vfs_sync, |cpu| cpu.enter(Func::zfs_sync, Cpu::sync_pools))
            }
            ZfsCall::Set { name, value } => self.zfs_set(name, value),
            ZfsCall::Snapshot(name) => self
                .enter(func!(dsl_dataset_snapshot(&**name)), |cpu| cpu.dsl_dataset_snapshot(name)),
            ZfsCall::Destroy(name) => {
                self.enter(Func::dsl_destroy_snapshot, |cpu| cpu.dsl_destroy_snapshot(name))
            }
            ZfsCall::Rollback(name) => {
                self.enter(Func::dsl_dataset_rollback, |cpu| cpu.dsl_dataset_rollback(name))
            }
            ZfsCall::DropCaches => {
                self.spa_mut().drop_caches();
                self.fire_in(&[Func::arc_flush], ZfsProbe::CachesDropped);
                Ok(())
            }
            ZfsCall::Crash => self.crash(),
            &ZfsCall::Corrupt { fd, level, blkid } => self.corrupt(fd, level, blkid),
        }
    }

    /// The txgs after the open one give back what it frees.
    fn sync_pools(&mut self) -> Sys<()> {
        self.enter(Func::spa_sync_allpools, |cpu| cpu.txg_wait_synced(TXG_DEFER_SIZE, None))
    }

    fn zfs_set(&mut self, name: &Name, value: &Setting) -> Sys<()> {
        let (now, old) = (self.k.now, self.spa().settings);
        let Some(settings) = old.with(name, value) else {
            return self.fail(EINVAL, ZfsWhy::BadSetting(name.clone()).into());
        };
        let pool = self.spa_mut();
        pool.settings = settings;
        if settings.txg_timeout != old.txg_timeout {
            pool.reset_timer(now);
        }
        self.fire(ZfsProbe::Set { name: name.clone(), value: value.clone() });
        self.arc_adjust();
        Ok(())
    }

    fn corrupt(&mut self, fd: Fd, level: i64, blkid: i64) -> Sys<()> {
        self.with_file(fd, |cpu, fp| {
            let place =
                cpu.k.obj_of(cpu.vnode_of(fp)).and_then(|obj| Bookmark::of(obj, level, blkid));
            let found =
                place.and_then(|place| Some((place, cpu.spa().synced_blkptr(place)?.blk_dva)));
            let Some((place, dva)) = found else { return cpu.fail(ENOENT, ZfsWhy::NoBlock.into()) };
            let disk = &mut cpu.spa_mut().disk;
            if let Some(block) = disk.get(dva) {
                disk.set_bad_copies(dva, block.copies().min(block.bad_copies + 1));
            }
            cpu.block_step(&[], Role::Of(place), BlockStep::Damaged { dva });
            Ok(())
        })
    }
}
