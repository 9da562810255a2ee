//! Names: their cache, and what a change of one leaves dirty (`fs/dnlc.c`, `zfs_dir.c`).

use super::vnops::zfs_access;
use super::{Bookmark, Change, Content, NameStep, Obj, Role, SyncMode, UNLINKED_SET, ZfsProbe};
use crate::kernel::Errno::EIO;
use crate::kernel::fs::zfs::{self, Body, Origin, ZnodeId, names};
use crate::kernel::vfs::{Held, Lookup, Name, NewFile, VnodeId};
use crate::kernel::{Cpu, Func, Sys, func};
use rpds::RedBlackTreeMap;
use std::rc::Rc;

/// For each directory and name, the object. A negative entry says that there is none.
pub type Dnlc = RedBlackTreeMap<(Obj, Name), Option<ZnodeId>>;

pub(super) fn zfs_lookup(
    cpu: &mut Cpu,
    dvp: VnodeId,
    name: &Name,
    _follow: bool,
) -> Sys<Option<VnodeId>> {
    zfs_access(cpu, dvp, false)?;
    let dir = match cpu.k.obj_of(dvp) {
        Some(dir) if !cpu.k.leads_out(dir, name) => dir,
        _ => return Ok(cpu.zfsctl_lookup(dvp, name)),
    };
    let is_removed = cpu.k.znode(dvp).z_unlinked;
    let found = if is_removed || matches!(&**name, "." | "..") {
        cpu.k.find_name(cpu.k.vtoz(dvp), name)
    } else if let Some(cached) = cpu.dnlc_lookup(dir, name) {
        cached
    } else {
        return cpu.enter(Func::zfs_dirlook, |cpu| cpu.zfs_dirent_lock(dvp, dir, name));
    };
    Ok(found.and_then(|id| cpu.hold_component(dvp, name, Obj { id, ..dir })))
}

impl Cpu<'_> {
    fn name_step(&mut self, callees: &[Func], dir: Obj, name: &Name, step: NameStep) {
        self.fire_in(callees, ZfsProbe::Name { dir, name: name.clone(), step });
    }

    fn dnlc_lookup(&mut self, dir: Obj, name: &Name) -> Option<Option<ZnodeId>> {
        let cached = self.spa().dnlc.get(&(dir, name.clone())).copied();
        let step = cached.map_or(NameStep::Miss, NameStep::Hit);
        self.name_step(&[Func::dnlc_lookup], dir, name, step);
        cached
    }

    fn dnlc_update(&mut self, dir: Obj, name: &Name, id: Option<ZnodeId>) {
        self.spa_mut().dnlc.insert_mut((dir, name.clone()), id);
        self.name_step(&[Func::dnlc_update], dir, name, NameStep::Entered(id));
    }

    fn dnlc_remove(&mut self, dir: ZnodeId, name: &Name) {
        if self.spa_mut().dnlc.remove_mut(&(Obj::live(dir), name.clone())) {
            self.name_step(&[Func::dnlc_remove], Obj::live(dir), name, NameStep::Dropped);
        }
    }

    fn zfs_dirent_lock(&mut self, dvp: VnodeId, dir: Obj, name: &Name) -> Sys<Option<VnodeId>> {
        self.enter(func!(zfs_dirent_lock(dvp, &**name)), |cpu| {
            let id = cpu.zap_lookup(dir, name)?;
            let vp = id.and_then(|id| cpu.hold_component(dvp, name, Obj { id, ..dir }));
            cpu.dnlc_update(dir, name, id);
            Ok(vp)
        })
    }

    fn zap_lookup(&mut self, dir: Obj, name: &Name) -> Sys<Option<ZnodeId>> {
        self.enter(func!(zap_lookup(&dir, &**name)), |cpu| {
            cpu.dnode_hold(dir);
            let read = cpu.dbuf_read_if_absent(Bookmark::data(dir, 0));
            read.or_else(|lost| cpu.damaged(EIO, Role::Of(lost)))?;
            let found = match cpu.spa().held(dir).content(0, 0) {
                Some(Content::Zap(directory)) => directory.find(name),
                _ => None,
            };
            cpu.name_step(&[], dir, name, NameStep::Searched(found));
            Ok(found)
        })
    }

    /// Brings in the block of dnodes, unless this dnode is in memory already.
    fn dnode_hold(&mut self, obj: Obj) {
        self.enter(func!(dnode_hold(&obj)), |cpu| {
            let pool = cpu.spa();
            let is_dirty = obj.snapshot.is_none() && pool.is_dirty(obj.id);
            let Some(bp) = pool.meta_dnode_of(obj.snapshot) else { return };
            if !is_dirty && pool.arc.state(bp.blk_dva).is_none() {
                // Nothing damages this block.
                cpu.arc_read(Role::Dnodes, bp).ok();
            }
        });
    }

    fn hold_component(&mut self, dvp: VnodeId, name: &Name, obj: Obj) -> Option<VnodeId> {
        let held = self.k.hold_obj(obj)?;
        let Held { fresh: true, .. } = held else {
            return Some(self.report_component(&[], dvp, name, held));
        };
        Some(self.enter(func!(zfs_zget(held.vp)), |cpu| {
            cpu.enter(Func::dmu_bonus_hold, |cpu| cpu.dnode_hold(obj));
            cpu.report_component(&[], dvp, name, held)
        }))
    }

    /// Brings the block of a directory up to date with the names that it has in memory.
    pub(super) fn zap_update(&mut self, dir: ZnodeId) {
        if let Body::Directory(directory) = &self.k.znodes[dir].body {
            self.rewrite_zap(dir, Content::Zap(Rc::new(directory.clone())));
        }
    }

    /// The same for one name. A block that is dirty already is changed in place: as a copy it would
    /// share its buckets with the znode, which would have to copy one at each change.
    fn zap_set(&mut self, dir: ZnodeId, name: &Name, id: Option<ZnodeId>) {
        if self.spa().held(Obj::live(dir)).dbuf(0, 0).is_none() {
            return self.zap_update(dir);
        }
        if let Content::Zap(zap) = &mut self.spa_mut().dnode_mut(dir).dbuf_mut(0, 0).content {
            Rc::make_mut(zap).set(name, id);
        }
    }

    /// Gives a new znode its dnode, and a directory its block.
    pub(super) fn zfs_mknode(&mut self, id: ZnodeId) {
        self.enter(Func::zfs_mknode, |cpu| {
            cpu.spa_mut().dnode_allocate(id);
            cpu.fire_in(&[Func::dnode_allocate], ZfsProbe::DnodeMade(id));
            cpu.zap_update(id);
        });
    }

    fn zfs_link_create(&mut self, dir: ZnodeId, name: &Name, id: ZnodeId) {
        self.enter(func!(zfs_link_create(dir, &**name, id)), |cpu| {
            cpu.dnode_setdirty(id);
            cpu.spa_mut().dnode_mut(id).phys.place = Some((dir, name.clone()));
            cpu.enter(Func::zap_add, |cpu| cpu.zap_set(dir, name, Some(id)));
            cpu.dnlc_update(Obj::live(dir), name, Some(id));
        });
    }

    /// `vp` has lost a name. The lookup that found it has one hold.
    fn zfs_link_destroy(&mut self, dir: ZnodeId, name: &Name, vp: VnodeId) {
        self.enter(func!(zfs_link_destroy(vp, dir, &**name)), |cpu| {
            let id = cpu.k.vtoz(vp);
            cpu.dnlc_remove(dir, name);
            cpu.enter(Func::zap_remove, |cpu| cpu.zap_set(dir, name, None));
            cpu.dnode_setdirty(id);
            if cpu.k.znodes[id].z_unlinked {
                cpu.zil_remove_async(id);
                if cpu.k.vnodes[vp].v_count > 1 {
                    cpu.enter(Func::zfs_unlinked_add, |cpu| cpu.set_unlinked(id, true));
                }
            }
        });
    }

    fn set_unlinked(&mut self, id: ZnodeId, joined: bool) {
        let set = Rc::make_mut(&mut self.spa_mut().z_unlinkedobj);
        set.retain(|member| *member != id);
        set.extend(joined.then_some(id));
        let set = self.spa().z_unlinkedobj.clone();
        self.k.scanned(set.len());
        self.fire(ZfsProbe::UnlinkedSet { id, joined });
        self.rewrite_zap(UNLINKED_SET, Content::Unlinked(set));
    }

    /// Destroys a file that has no name and no hold.
    pub(super) fn zfs_rmnode(&mut self, id: ZnodeId) {
        self.enter(Func::zfs_rmnode, |cpu| {
            cpu.k.scanned(cpu.spa().z_unlinkedobj.len());
            if cpu.spa().z_unlinkedobj.contains(&id) {
                cpu.set_unlinked(id, false);
            }
            cpu.dmu_object_free(id);
        });
    }

    fn log_name(&mut self, function: Func, id: ZnodeId, change: Change) -> Sys<()> {
        self.zil_itx_assign(function, id, change);
        match self.spa().settings.sync {
            // A lookup cannot be entered again, so this commit makes no pause.
            SyncMode::Always => self.without_pause(|cpu| cpu.zil_commit(None)),
            _ => Ok(()),
        }
    }
}

pub(super) fn zfs_create(cpu: &mut Cpu, place: &Lookup, mode: i32, new: NewFile) -> Sys<VnodeId> {
    let (dir, name) = (cpu.k.vtoz(place.dir), place.name.clone());
    let vp = names::zfs_create(cpu, place, mode, new.clone())?;
    let id = cpu.k.vtoz(vp);
    cpu.zfs_mknode(id);
    cpu.zfs_link_create(dir, &name, id);
    cpu.log_name(Func::zfs_log_create, id, Change::Create { dir, name, mode, new })?;
    Ok(vp)
}

pub(super) fn zfs_link(cpu: &mut Cpu, place: &Lookup, vp: VnodeId) -> Sys<()> {
    let (dir, name, id) = (cpu.k.vtoz(place.dir), place.name.clone(), cpu.k.vtoz(vp));
    names::zfs_link(cpu, place, vp)?;
    cpu.zfs_link_create(dir, &name, id);
    cpu.log_name(Func::zfs_log_link, id, Change::Link { dir, name })
}

pub(super) fn zfs_remove(cpu: &mut Cpu, place: &Lookup, vp: VnodeId) -> Sys<()> {
    let (dir, name, id) = (cpu.k.vtoz(place.dir), place.name.clone(), cpu.k.vtoz(vp));
    let is_directory = matches!(cpu.k.znodes[id].body, Body::Directory(_));
    names::zfs_remove(cpu, place, vp)?;
    cpu.zfs_link_destroy(dir, &name, vp);
    cpu.log_name(Func::zfs_log_remove, id, Change::Remove { dir, name, is_directory })
}

pub(super) fn zfs_rename(cpu: &mut Cpu, from: &Lookup, vp: VnodeId, to: &Lookup) -> Sys<()> {
    let (id, old_dir, dir) = (cpu.k.vtoz(vp), cpu.k.vtoz(from.dir), cpu.k.vtoz(to.dir));
    names::zfs_rename(cpu, from, vp, to)?;
    match to.vp {
        Some(target) if target == vp => return Ok(()),
        Some(target) => cpu.zfs_link_destroy(dir, &to.name, target),
        None => {}
    }
    cpu.zfs_link_create(dir, &to.name, id);
    cpu.zfs_link_destroy(old_dir, &from.name, vp);
    // A directory's block also says which its parent is.
    if dir != old_dir {
        cpu.zap_update(id);
    }
    // Otherwise the new name could reach the disk before the bytes that it is to stand for.
    cpu.zil_async_to_sync(Some(id));
    let (old_name, name) = (from.name.clone(), to.name.clone());
    cpu.log_name(Func::zfs_log_rename, id, Change::Rename { old_dir, old_name, dir, name })
}

pub(super) fn zfs_inactive(cpu: &mut Cpu, vp: VnodeId) {
    let (id, znode) = (cpu.k.vtoz(vp), cpu.k.znode(vp));
    match znode.origin {
        Origin::Live if znode.z_unlinked => {
            cpu.enter(Func::zfs_zinactive, |cpu| cpu.zfs_rmnode(id));
            zfs::zfs_inactive(cpu, vp);
        }
        Origin::Live => zfs::zfs_inactive(cpu, vp),
        origin => {
            cpu.spa_mut().visitors.remove_mut(&origin);
            cpu.k.znodes.free(id);
        }
    }
}
