//! Vnodes and their holds.

use super::{InodeId, Name, Vfs, VfsProbe};
use crate::kernel::io::Fifo;
use crate::kernel::port::{KevId, Port};
use crate::kernel::sock::Socket;
use crate::kernel::store::id_type;
use crate::kernel::{Cpu, Func, Kernel, func};
use std::rc::Rc;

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
    /// The poll head: the port associations that have found it not ready, in that order.
    pub ph_list: Rc<Vec<KevId>>,
    /// Its watches, in the order in which they were armed.
    pub v_fopdata: Rc<Vec<KevId>>,
}

/// The file system's own part of a vnode.
#[derive(Clone, PartialEq)]
pub enum VData {
    Inode(InodeId),
    Fifo(Rc<Fifo>),
    Socket(Rc<Socket>),
    Port(Rc<Port>),
}

impl Vnode {
    pub fn inode(&self) -> Option<InodeId> {
        match self.v_data {
            VData::Inode(id) => Some(id),
            _ => None,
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
        let vp = self.vn_alloc(inode.v_type(), inode.vfs, VData::Inode(id));
        (self.vnodes[vp].v_path, self.inodes[id].z_vnode) = (Some(path()), Some(vp));
        (vp, true)
    }

    /// A new vnode, held once.
    pub fn vn_alloc(&mut self, v_type: i32, v_vfsp: Vfs, v_data: VData) -> VnodeId {
        let (ph_list, v_fopdata) = Default::default();
        self.vnodes.alloc(Vnode {
            v_count: 1,
            v_type,
            v_path: None,
            v_vfsp,
            v_data,
            ph_list,
            v_fopdata,
        })
    }

    pub fn vn_hold(&mut self, vp: VnodeId) {
        self.vnodes[vp].v_count += 1;
    }
}

impl Cpu<'_> {
    /// The file behind a vnode that was found by name.
    pub fn inode_of(&self, vp: VnodeId) -> InodeId {
        self.k.vnodes[vp].inode().expect("a lookup finds only named files")
    }

    pub(super) fn path_of(&self, vp: VnodeId) -> Name {
        self.k.vnodes[vp].path()
    }

    /// Drops a hold. The last one frees the vnode, and the file too if it has no name left.
    pub fn vn_rele(&mut self, vp: VnodeId) {
        self.enter(func!(vn_rele(vp)), |cpu| {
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
                let callees =
                    [Func::fop_inactive, Func::zfs_inactive, Func::zfs_zinactive, Func::zfs_rmnode];
                self.fire_in(&callees, VfsProbe::Destroy { vp });
                self.k.inodes.free(id);
            }
            VData::Inode(id) if self.k.ctfs_node(vp).is_some() => self.ctfs_inactive(id),
            VData::Inode(id) => self.k.inodes[id].z_vnode = None,
            VData::Port(_) => self.k.port_inactive(vp),
            VData::Fifo(_) | VData::Socket(_) => {}
        }
    }

    /// The file system hears of every close, not only the last.
    pub fn fop_close(&mut self, vp: VnodeId, last: bool) {
        self.enter(func!(fop_close(vp)), |cpu| {
            cpu.fire(VfsProbe::Close { vp, last });
            match cpu.k.vnodes[vp].v_data {
                VData::Fifo(_) if last => cpu.fifo_close(vp),
                VData::Socket(_) if last => cpu.socket_close(vp),
                VData::Port(_) => cpu.port_close(vp, last),
                _ => {}
            }
        });
    }
}
