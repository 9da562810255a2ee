//! Vnodes and their holds.

use super::{Name, VfsProbe, VnodeOps};
use crate::kernel::contract::CtfsNode;
use crate::kernel::fs::dev::DevNode;
use crate::kernel::fs::fifofs::Fifo;
use crate::kernel::fs::zfs::{ROOT, ZnodeId};
use crate::kernel::port::{KevId, Port};
use crate::kernel::sock::Socket;
use crate::kernel::store::id_type;
use crate::kernel::{Cpu, Kernel, func};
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
    /// The file system that covers this directory.
    pub v_vfsmountedhere: Option<Vfs>,
    pub v_op: &'static VnodeOps,
    pub v_data: VData,
    /// The poll head: the port associations that have found it not ready, in that order.
    pub ph_list: Rc<Vec<KevId>>,
    /// Its watches, in the order in which they were armed.
    pub v_fopdata: Rc<Vec<KevId>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vfs {
    Zfs,
    Dev,
    Ctfs,
    Fifofs,
    Sockfs,
    Portfs,
    /// In a trace: one that the model does not have, and one that the trace does not show.
    Opaque,
    Inferred,
}

impl Vfs {
    pub fn name(self) -> &'static str {
        match self {
            Vfs::Zfs => "zfs",
            Vfs::Dev => "dev",
            Vfs::Ctfs => "ctfs",
            Vfs::Fifofs => "fifofs",
            Vfs::Sockfs => "sockfs",
            Vfs::Portfs => "portfs",
            Vfs::Opaque => "other",
            Vfs::Inferred => "inferred",
        }
    }
}

/// The file system's own part of a vnode.
#[derive(Clone, PartialEq)]
pub enum VData {
    Znode(ZnodeId),
    Dev(DevNode),
    Ctfs(Rc<CtfsNode>),
    Fifo(Rc<Fifo>),
    Socket(Rc<Socket>),
    Port(Rc<Port>),
    /// A trace has shown only its name.
    Unknown,
}

/// A new hold on a vnode.
#[derive(Clone, Copy)]
pub struct Held {
    pub vp: VnodeId,
    /// The vnode had to be made.
    pub fresh: bool,
}

impl Vnode {
    pub fn path(&self) -> Name {
        self.v_path.clone().unwrap_or_default()
    }
}

impl Kernel {
    /// A new vnode, held once.
    pub fn vn_alloc(
        &mut self,
        v_type: i32,
        v_vfsp: Vfs,
        v_op: &'static VnodeOps,
        v_data: VData,
    ) -> VnodeId {
        self.vnodes.alloc(Vnode {
            v_count: 1,
            v_type,
            v_path: None,
            v_vfsp,
            v_vfsmountedhere: None,
            v_op,
            v_data,
            ph_list: Rc::default(),
            v_fopdata: Rc::default(),
        })
    }

    pub fn vn_hold(&mut self, vp: VnodeId) -> Held {
        self.vnodes[vp].v_count += 1;
        Held { vp, fresh: false }
    }

    /// Gives `vp` a `v_path`, unless it has one.
    pub fn vn_setpath(&mut self, vp: VnodeId, path: impl FnOnce(&Kernel) -> Name) {
        if self.vnodes[vp].v_path.is_none() {
            self.vnodes[vp].v_path = Some(path(self));
        }
    }

    /// A snapshot is a file system of its own, and so is `/.zfs`.
    pub fn are_on_one_file_system(&self, a: VnodeId, b: VnodeId) -> bool {
        let dataset = |vp| self.obj_of(vp).map(|obj| obj.snapshot);
        self.vnodes[a].v_vfsp == self.vnodes[b].v_vfsp && dataset(a) == dataset(b)
    }

    pub fn hold_rootdir(&mut self) -> Held {
        let root = self.zfs_zget(ROOT);
        self.vn_setpath(root.vp, |_| "/".into());
        root
    }

    /// `VFS_ROOT`, of a file system that is mounted.
    pub(super) fn hold_root_of(&mut self, vfs: Vfs) -> Held {
        match vfs {
            Vfs::Dev => self.hold_dev_node(DevNode::Root),
            Vfs::Ctfs => self.ctfs_root(),
            _ => self.hold_rootdir(),
        }
    }
}

impl Cpu<'_> {
    pub fn path_of(&self, vp: VnodeId) -> Name {
        self.k.vnodes[vp].path()
    }

    /// Drops a hold. The last one frees the vnode.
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
}
