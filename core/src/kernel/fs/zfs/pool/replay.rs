//! What a mount does after a power cut: it finishes what the disk says was begun (`zfs_replay.c`).

use super::txg::TXG_DEFER_SIZE;
use super::vnops::zfs_space;
use super::{Change, Content, Itx, LogStep, Payload, ZfsProbe, dir};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Lookup, Name, VnodeId};
use crate::kernel::{Cpu, Func, Sys};

/// The state of `zfsvfs_setup`: the next record of the log.
#[derive(Clone, PartialEq)]
pub struct Replay {
    next: u64,
}

impl Cpu<'_> {
    pub(super) fn zfsvfs_setup(&mut self) -> Sys<()> {
        let begin = |cpu: &mut Self| {
            cpu.enter(Func::zfs_unlinked_drain, Cpu::zfs_unlinked_drain);
            cpu.spa_mut().zilog.is_replaying = true;
            Ok(Replay { next: 0 })
        };
        self.with_state(begin, |cpu, Replay { next }| {
            while let Some(record) = cpu.spa().disk.zh_log.get(*next).cloned() {
                cpu.pause()?;
                cpu.enter(Func::zil_replay, |cpu| {
                    cpu.enter(Func::zil_parse, |cpu| cpu.zil_replay_log_record(&record))
                })?;
                *next += 1;
            }
            // A record that could not be redone may have left nothing dirty.
            if *next > 0 && cpu.spa().txg.closed.is_none() {
                cpu.spa_mut().dnode_mut(super::UNLINKED_SET);
            }
            cpu.spa_mut().zilog.is_replaying = false;
            cpu.txg_wait_synced(TXG_DEFER_SIZE, None)
        })
    }

    /// Nobody will ever close these files.
    fn zfs_unlinked_drain(&mut self) {
        for &id in self.spa().z_unlinkedobj.clone().iter() {
            self.fire(ZfsProbe::Drained(id));
            self.zfs_rmnode(id);
            self.k.znodes.free(id);
        }
    }

    fn zil_replay_log_record(&mut self, record: &std::rc::Rc<Itx>) -> Sys<()> {
        // What is redone was counted when it was first done.
        let (stored, records) = (std::mem::take(&mut self.k.stored), self.spa().records);
        self.spa_mut().records = 0;
        let is_done = self.quietly(|cpu| cpu.redo(record)).is_some();
        (self.k.stored, self.spa_mut().records) = (stored, records);
        let callees = match record.change {
            Change::Create { .. } => [Func::zfs_replay_create, Func::zfs_create],
            Change::Link { .. } => [Func::zfs_replay_link, Func::zfs_link],
            Change::Remove { .. } => [Func::zfs_replay_remove, Func::zfs_remove],
            Change::Rename { .. } => [Func::zfs_replay_rename, Func::zfs_rename],
            Change::Write { .. } => [Func::zfs_replay_write, Func::zfs_write],
            Change::Truncate { .. } => [Func::zfs_replay_truncate, Func::zfs_freesp],
            Change::Setattr { .. } => [Func::zfs_replay_setattr, Func::zfs_setattr],
        };
        self.log_step(&callees, LogStep::Replayed { record: record.clone(), is_done });
        Ok(())
    }

    /// Makes the change again, through the operations that first made it. Nothing if it cannot be.
    fn redo(&mut self, record: &Itx) -> Option<()> {
        let id = record.lr_foid;
        match &record.change {
            Change::Create { dir, name, mode, new } => self.at_place(*dir, name, |cpu, place| {
                let next = cpu.k.znodes.next_id();
                cpu.k.znodes.set_next(id);
                let made = dir::zfs_create(cpu, place, *mode, new.clone());
                cpu.k.znodes.set_next(next);
                made.map(|vp| cpu.vn_rele(vp)).ok()
            }),
            Change::Link { dir, name } => self.at_place(*dir, name, |cpu, place| {
                cpu.with_znode(id, |cpu, vp| dir::zfs_link(cpu, place, vp).ok())
            }),
            Change::Remove { dir, name, .. } => {
                self.at_place(*dir, name, |cpu, place| dir::zfs_remove(cpu, place, place.vp?).ok())
            }
            Change::Rename { old_dir, old_name, dir, name } => {
                self.at_place(*old_dir, old_name, |cpu, from| {
                    cpu.at_place(*dir, name, |cpu, to| {
                        dir::zfs_rename(cpu, from, from.vp?, to).ok()
                    })
                })
            }
            Change::Write { offset, length, payload, .. } => {
                let data = self.bytes_of(payload, *offset, *length)?;
                self.with_znode(id, |cpu, vp| cpu.write_unseen(vp, *offset, &data).ok())
            }
            Change::Truncate { size } => {
                self.with_znode(id, |cpu, vp| zfs_space(cpu, vp, *size).ok())
            }
            Change::Setattr { mode } => self.with_znode(id, |cpu, vp| {
                cpu.k.ops(vp).vop_setmode.map(|set_mode| set_mode(cpu, vp, *mode))
            }),
        }
    }

    fn bytes_of(&self, payload: &Payload, offset: u64, length: u64) -> Option<Bytes> {
        match payload {
            Payload::Later => None,
            Payload::Copied(bytes) => Some(bytes.clone()),
            Payload::Block { lr_blkptr, start } => match self.spa().disk.content(*lr_blkptr)? {
                Content::Data(pages) => Some(pages.read(offset - start, length)),
                _ => None,
            },
        }
    }

    /// Runs `body` with a hold on a file, if there is such a file.
    fn with_znode(
        &mut self,
        id: ZnodeId,
        body: impl FnOnce(&mut Self, VnodeId) -> Option<()>,
    ) -> Option<()> {
        self.k.znodes.get(id)?;
        let vp = self.k.zfs_zget(id).vp;
        let result = body(self, vp);
        self.vn_rele(vp);
        result
    }

    /// Runs `body` with what a lookup of `name` in `dir` would hold.
    fn at_place(
        &mut self,
        dir: ZnodeId,
        name: &Name,
        body: impl FnOnce(&mut Self, &Lookup) -> Option<()>,
    ) -> Option<()> {
        self.with_znode(dir, |cpu, dvp| {
            let vp = cpu.k.find_name(dir, name).map(|id| cpu.k.zfs_zget(id).vp);
            let result =
                body(cpu, &Lookup { dir: dvp, name: name.clone(), vp, must_be_directory: false });
            vp.into_iter().for_each(|vp| cpu.vn_rele(vp));
            result
        })
    }
}
