//! ZFS, as far down as the znode (`fs/zfs/zfs_vnops.c`, `zfs_dir.c`, `zfs_znode.c`).
//!
//! ```text
//!  directory entry ──┐
//!  directory entry ──┴─> Znode <── v_data ── Vnode
//!                      z_links              v_count
//! ```
//!
//! - **A [`Znode`]** is the file itself. It lives while it has a name or a vnode.
//! - **Its bytes** are a plain store of pages, unless the run has a [`pool`] to keep them in blocks.

mod data;
mod directory;
mod names;
pub mod pool;
mod znode;

pub use directory::Directory;
pub use names::Made;
pub use znode::{Body, Origin, ROOT, Znode, ZnodeId};

use crate::kernel::abi::FILE_ATTRIB;
use crate::kernel::io::Stat;
use crate::kernel::vfs::{Name, Op, VfsProbe, VnodeId, VnodeOps, defaults};
use crate::kernel::{Cpu, Func, Kernel};

pub static ZFS_VNODEOPS: VnodeOps = plain_ops();

const fn plain_ops() -> VnodeOps {
    VnodeOps {
        vop_open: Op(Func::zfs_open, |_, _, _| Ok(())),
        vop_close: Op(Func::zfs_close, |_, _, _| {}),
        vop_read: Some(Op(Func::zfs_read, data::zfs_read)),
        vop_write: Some(Op(Func::zfs_write, data::zfs_write)),
        vop_space: Some(data::zfs_space),
        vop_lookup: Op(Func::zfs_lookup, |cpu, dir, name, _| Ok(names::zfs_lookup(cpu, dir, name))),
        vop_readlink: zfs_readlink,
        vop_readdir: Some(directory::zfs_readdir),
        vop_setmode: Some(zfs_setmode),
        vop_create: Op(Func::zfs_create, names::zfs_create),
        vop_mkdir: Op(Func::zfs_mkdir, names::zfs_create),
        vop_symlink: Op(Func::zfs_symlink, names::zfs_create),
        vop_link: Op(Func::zfs_link, names::zfs_link),
        vop_remove: Op(Func::zfs_remove, names::zfs_remove),
        vop_rmdir: Op(Func::zfs_rmdir, names::zfs_remove),
        vop_rename: Op(Func::zfs_rename, names::zfs_rename),
        vop_inactive: Op(Func::zfs_inactive, zfs_inactive),
        reports_events: true,
        ..defaults(zfs_getattr)
    }
}

fn zfs_getattr(k: &Kernel, vp: VnodeId) -> Stat {
    let (id, znode) = (k.vtoz(vp), k.znode(vp));
    // What is queued in a FIFO is with the vnode that stands in front of this one.
    let queued = k.fifo_in_front_of(vp).map(|fifo| k.fifo(fifo).fn_mp.count());
    Stat {
        st_ino: k.z_id(id).0,
        st_size: queued.unwrap_or(znode.z_size),
        st_nlink: znode.z_links,
        times: znode.times,
        ..Stat::new(znode.v_type(), znode.z_mode)
    }
}

fn zfs_setmode(cpu: &mut Cpu, vp: VnodeId, mode: i32) {
    let id = cpu.k.vtoz(vp);
    cpu.k.znodes[id].z_mode = mode & 0o7777;
    cpu.k.zfs_tstamp_update(id, FILE_ATTRIB);
}

fn zfs_readlink(k: &Kernel, vp: VnodeId) -> Name {
    match &k.znode(vp).body {
        Body::Symlink(target) => target.clone(),
        _ => Name::default(),
    }
}

/// The file goes with its vnode if it has no name left.
fn zfs_inactive(cpu: &mut Cpu, vp: VnodeId) {
    let id = cpu.k.vtoz(vp);
    if cpu.k.znodes[id].z_unlinked {
        cpu.fire_in(&[Func::zfs_zinactive, Func::zfs_rmnode], VfsProbe::Destroy { vp });
        cpu.k.znodes.free(id);
    } else {
        cpu.k.znodes[id].z_vnode = None;
    }
}
