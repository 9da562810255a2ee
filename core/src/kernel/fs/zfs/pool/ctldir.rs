//! `/.zfs/snapshot`, and the znodes of what is found under it (`zfs_ctldir.c`).

use super::{Content, Obj};
use crate::kernel::abi::VDIR;
use crate::kernel::fs::zfs::{Body, Origin, ROOT, Znode, ZnodeId, directory};
use crate::kernel::vfs::{DirEntry, Held, Name, VnodeId};
use crate::kernel::{Cpu, Func, Kernel};

/// The znodes under `/.zfs` are kept with the others, under numbers from this one on.
const FIRST_VISITOR: u32 = 1 << 30;

impl Kernel {
    /// The object behind a vnode. The directories of `/.zfs` itself are none.
    pub fn obj_of(&self, vp: VnodeId) -> Option<Obj> {
        self.obj_of_znode(self.find_znode(vp)?)
    }

    pub fn obj_of_znode(&self, id: ZnodeId) -> Option<Obj> {
        match self.znodes.get(id)?.origin {
            Origin::Live => Some(Obj::live(id)),
            Origin::Snapshot(txg, id) => Some(Obj { snapshot: Some(txg), id }),
            _ => None,
        }
    }

    /// Whether `name` leads from a root to a directory of `/.zfs`.
    pub(super) fn leads_out(&self, dir: Obj, name: &str) -> bool {
        dir.id == ROOT && name == if dir.snapshot.is_some() { ".." } else { ".zfs" }
    }

    /// The znode that the disk has for an object.
    pub(super) fn znode_on_disk(&self, obj: Obj) -> Option<Znode> {
        let tree = self.spa().tree(obj)?;
        let mut znode = tree.phys.bonus.clone()?;
        if let Some(Content::Zap(directory)) = tree.content(0, 0) {
            znode.body = Body::Directory((**directory).clone());
        }
        Some(znode)
    }

    pub(super) fn hold_obj(&mut self, obj: Obj) -> Option<Held> {
        let Some(txg) = obj.snapshot else { return Some(self.zfs_zget(obj.id)) };
        Some(self.hold_visitor(Origin::Snapshot(txg, obj.id), self.znode_on_disk(obj)?))
    }

    fn hold_visitor(&mut self, origin: Origin, znode: Znode) -> Held {
        if let Some(&id) = self.spa().visitors.get(&origin) {
            return self.zfs_zget(id);
        }
        let pool = self.spa_mut();
        let id = ZnodeId(FIRST_VISITOR + pool.nvisitors);
        pool.nvisitors += 1;
        pool.visitors.insert_mut(origin, id);
        self.znodes.insert(id, Znode { origin, mounted_here: None, ..znode });
        self.zfs_zget(id)
    }

    fn hold_control(&mut self, origin: Origin) -> Held {
        self.hold_visitor(origin, Znode { z_links: 2, ..Znode::new(0o555, Body::directory(ROOT)) })
    }
}

impl Cpu<'_> {
    /// A lookup in a directory of `/.zfs`, or one that leads to such a directory.
    pub(super) fn zfsctl_lookup(&mut self, dvp: VnodeId, name: &Name) -> Option<VnodeId> {
        let here = self.k.znode(dvp).origin;
        let held = match (here, &**name) {
            (_, ".") => self.k.vn_hold(dvp),
            (Origin::Live, _) | (Origin::Snapdir, "..") => self.k.hold_control(Origin::Ctldir),
            (Origin::Snapshot(..), _) | (Origin::Ctldir, "snapshot") => {
                self.k.hold_control(Origin::Snapdir)
            }
            (Origin::Ctldir, "..") => self.k.hold_rootdir(),
            (Origin::Snapdir, _) => {
                self.k.scanned(self.spa().mos.snapshots.len());
                let txg = self.spa().mos.named(name)?.txg;
                self.k.hold_obj(Obj { snapshot: Some(txg), id: ROOT })?
            }
            _ => return None,
        };
        let function = match here {
            Origin::Snapdir => Func::zfsctl_snapdir_lookup,
            _ => Func::zfsctl_root_lookup,
        };
        Some(self.report_component(&[function], dvp, name, held))
    }
}

pub(super) fn zfs_readdir(k: &Kernel, dvp: VnodeId) -> Vec<DirEntry> {
    let names: Vec<Name> = match (k.znode(dvp).origin, k.obj_of(dvp)) {
        (Origin::Ctldir, _) => vec!["snapshot".into()],
        (Origin::Snapdir, _) => k.spa().mos.snapshots.iter().map(|it| it.name.clone()).collect(),
        (Origin::Snapshot(..), Some(dir)) => {
            let v_type = |id| Some(k.spa().tree(Obj { id, ..dir })?.phys.bonus.as_ref()?.v_type());
            return directory::entries(k, dvp, &v_type);
        }
        _ => return directory::zfs_readdir(k, dvp),
    };
    let entry = |(place, name)| DirEntry { place, name, d_ino: ROOT.0, v_type: VDIR };
    (0..).zip([".".into(), "..".into()].into_iter().chain(names)).map(entry).collect()
}
