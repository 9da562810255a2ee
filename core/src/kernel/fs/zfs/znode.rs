//! A file as ZFS keeps it.

use super::ZFS_VNODEOPS;
use super::directory::Directory;
use super::pool::Txg;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::io::Times;
use crate::kernel::store::{Bytes, Pages, id_type};
use crate::kernel::vfs::{Held, Name, VData, Vfs, VnodeId};

id_type! {
    /// Its number is the `z_id`. ZFS keeps the lowest ones for itself.
    ZnodeId from 4
}

pub const ROOT: ZnodeId = ZnodeId(4);

/// `znode_t`
#[derive(Clone, PartialEq)]
pub struct Znode {
    pub z_mode: i32,
    /// For a directory, the number of its entries, `.` and `..` included.
    pub z_size: u64,
    pub z_links: u32,
    pub z_unlinked: bool,
    pub times: Times,
    pub z_vnode: Option<VnodeId>,
    /// The file system that covers this directory. A real mount holds the vnode instead.
    pub mounted_here: Option<Vfs>,
    pub body: Body,
    pub origin: Origin,
}

/// Where a znode belongs. With no pool, all are live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Live,
    /// A rollback has taken it out of the dataset while it was open.
    Stale,
    /// It is this object of the snapshot of this txg.
    Snapshot(Txg, ZnodeId),
    /// `/.zfs`, and `/.zfs/snapshot`.
    Ctldir,
    Snapdir,
}

#[derive(Clone, PartialEq)]
pub enum Body {
    /// With a pool, this stays empty.
    File(Pages),
    Directory(Directory),
    Symlink(Name),
    /// Only the name of a socket or of a FIFO. What passes through it is never on disk.
    Socket,
    Fifo,
}

impl Body {
    pub fn file() -> Body {
        Body::File(Pages::default())
    }

    pub fn directory(parent: ZnodeId) -> Body {
        Body::Directory(Directory::new(parent))
    }
}

impl Znode {
    pub fn new(mode: i32, body: Body) -> Znode {
        let (z_size, z_links) = match &body {
            Body::Directory(_) => (2, 1),
            Body::Symlink(target) => (target.len() as u64, 0),
            _ => (0, 0),
        };
        Znode {
            z_mode: mode & 0o7777,
            z_size,
            z_links,
            z_unlinked: false,
            times: Times::AT_BOOT,
            z_vnode: None,
            mounted_here: None,
            body,
            origin: Origin::Live,
        }
    }

    pub fn v_type(&self) -> i32 {
        match self.body {
            Body::File(_) => VREG,
            Body::Directory(_) => VDIR,
            Body::Symlink(_) => VLNK,
            Body::Socket => VSOCK,
            Body::Fifo => VFIFO,
        }
    }

    /// Sets the size of a regular file. Other files ignore it.
    pub fn resize(&mut self, size: u64) {
        if let Body::File(pages) = &mut self.body {
            pages.clear(size, u64::MAX);
            self.z_size = size;
        }
    }

    pub fn replace_content(&mut self, content: &Bytes) {
        self.resize(content.len());
        if let Body::File(pages) = &mut self.body {
            pages.write(0, content);
        }
    }
}

impl Kernel {
    /// The id of the znode behind `vp`, if that is on ZFS.
    pub fn find_znode(&self, vp: VnodeId) -> Option<ZnodeId> {
        if let VData::Znode(id) = self.vnodes[vp].v_data { Some(id) } else { None }
    }

    /// `VTOZ`
    pub fn vtoz(&self, vp: VnodeId) -> ZnodeId {
        self.find_znode(vp).expect("the vnode is of ZFS")
    }

    pub fn znode(&self, vp: VnodeId) -> &Znode {
        &self.znodes[self.vtoz(vp)]
    }

    /// The number of a file, which in a snapshot is the one that it had.
    pub fn z_id(&self, id: ZnodeId) -> ZnodeId {
        match self.znodes[id].origin {
            Origin::Live | Origin::Stale => id,
            Origin::Snapshot(_, z_id) => z_id,
            Origin::Ctldir => ZnodeId(1),
            Origin::Snapdir => ZnodeId(2),
        }
    }

    /// Bytes of a regular file, for one who only looks.
    pub fn file_bytes(&self, id: ZnodeId, offset: u64, length: u64) -> Bytes {
        match (self.pool(), &self.znodes[id].body) {
            (None, Body::File(pages)) => pages.read(offset, length),
            (Some(pool), Body::File(_)) => {
                match self.obj_of_znode(id).and_then(|obj| pool.tree(obj)) {
                    Some(tree) => tree.bytes(offset, length),
                    None => Bytes::default().slice(0, length),
                }
            }
            _ => Bytes::default(),
        }
    }

    /// Holds the vnode of a file, which is made if there is none.
    pub fn zfs_zget(&mut self, id: ZnodeId) -> Held {
        let znode = &self.znodes[id];
        if let Some(vp) = znode.z_vnode {
            return self.vn_hold(vp);
        }
        let (v_type, mounted_here) = (znode.v_type(), znode.mounted_here);
        let v_op = self.pool_vnodeops().unwrap_or(&ZFS_VNODEOPS);
        let vp = self.vn_alloc(v_type, Vfs::Zfs, v_op, VData::Znode(id));
        self.vnodes[vp].v_vfsmountedhere = mounted_here;
        self.znodes[id].z_vnode = Some(vp);
        Held { vp, fresh: true }
    }

    /// Sets the times that go with these `FILE_` bits. Each change is at least a nanosecond after
    /// the last, so that a watch can tell.
    pub(super) fn zfs_tstamp_update(&mut self, id: ZnodeId, bits: i32) {
        self.latest_file_time = self.now.max(self.latest_file_time.saturating_add(1));
        self.znodes[id].times.set(bits, self.latest_file_time);
    }
}
