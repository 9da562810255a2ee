//! Vnodes and their holds.

use super::{InodeId, Name, Vfs, VfsProbe};
use crate::kernel::store::id_type;
use crate::kernel::{Cpu, Kernel};

id_type!(VnodeId from 0);

/// `vnode_t`
#[derive(Clone, PartialEq)]
pub struct Vnode {
    pub v_count: i32,
    pub v_type: i32,
    /// Only a hint: the name by which the vnode was first found.
    pub v_path: Option<Name>,
    pub v_vfsp: Vfs,
    pub v_data: VData,
}

/// The file system's own part of a vnode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum VData {
    Inode(InodeId),
}

impl Vnode {
    pub fn inode(&self) -> Option<InodeId> {
        match self.v_data {
            VData::Inode(id) => Some(id),
        }
    }

    pub fn path(&self) -> Name {
        self.v_path.clone().unwrap_or_default()
    }
}

impl Kernel {
    /// Holds the vnode of a file. True if there was none, and one had to be made.
    pub fn vget(&mut self, id: InodeId, path: impl FnOnce() -> Name) -> (VnodeId, bool) {
        let inode = &self.inodes[id];
        if let Some(vp) = inode.z_vnode {
            self.vn_hold(vp);
            return (vp, false);
        }
        let (v_type, v_vfsp, v_data) = (inode.v_type(), inode.vfs, VData::Inode(id));
        let vp =
            self.vnodes.alloc(Vnode { v_count: 1, v_type, v_path: Some(path()), v_vfsp, v_data });
        self.inodes[id].z_vnode = Some(vp);
        (vp, true)
    }

    pub fn vn_hold(&mut self, vp: VnodeId) {
        self.vnodes[vp].v_count += 1;
    }
}

impl Cpu<'_> {
    /// The file behind a vnode that was found by name.
    pub(super) fn inode_of(&self, vp: VnodeId) -> InodeId {
        self.k.vnodes[vp].inode().expect("a lookup finds only named files")
    }

    pub(super) fn path_of(&self, vp: VnodeId) -> Name {
        self.k.vnodes[vp].path()
    }

    /// Drops a hold. The last one frees the vnode, and the file too if it has no name left.
    pub fn vn_rele(&mut self, vp: VnodeId) {
        self.enter("vn_rele", |cpu| {
            cpu.k.vnodes[vp].v_count -= 1;
            cpu.fire(VfsProbe::Rele { vp });
            if cpu.k.vnodes[vp].v_count == 0 {
                cpu.fop_inactive(vp);
                cpu.k.vnodes.free(vp);
            }
        });
    }

    fn fop_inactive(&mut self, vp: VnodeId) {
        match self.k.vnodes[vp].v_data {
            VData::Inode(id) if self.k.inodes[id].z_unlinked => {
                let callees = ["fop_inactive", "zfs_inactive", "zfs_zinactive", "zfs_rmnode"];
                self.fire_in(&callees, VfsProbe::Destroy { vp });
                self.k.inodes.free(id);
            }
            VData::Inode(id) => self.k.inodes[id].z_vnode = None,
        }
    }

    /// The file system hears of every close, not only the last.
    pub fn fop_close(&mut self, vp: VnodeId, last: bool) {
        self.fire_in(&["fop_close"], VfsProbe::Close { vp, last });
    }
}
