//! The steps of the file systems.

use super::{Name, VnodeId};
use crate::kernel::fd::FileId;

#[derive(Clone, Debug, PartialEq)]
pub enum VfsProbe {
    /// A lookup takes hold of the directory in which it starts.
    Start {
        vp: VnodeId,
        absolute: bool,
        fresh: bool,
    },
    /// A lookup finds `name` in `dir`, and holds it. `fresh` if its vnode had to be made.
    Component {
        dir: VnodeId,
        name: Name,
        vp: VnodeId,
        fresh: bool,
    },
    /// A lookup passes from a mount point to the root of what is mounted there.
    Traverse {
        vp: VnodeId,
    },
    Symlink {
        vp: VnodeId,
        target: Name,
    },
    /// A hold is dropped. At `v_count` 0 the vnode is about to go.
    Rele {
        vp: VnodeId,
    },
    /// A file with no name and no hold is about to go.
    Destroy {
        vp: VnodeId,
    },
    Create {
        dir: VnodeId,
        name: Name,
        vp: VnodeId,
    },
    Open {
        vp: VnodeId,
    },
    /// The lookup's hold becomes that of `f_vnode`.
    Attach {
        fp: FileId,
        vp: VnodeId,
    },
    Close {
        vp: VnodeId,
        last: bool,
    },
    /// `z_size` has changed from `old`.
    Resize {
        vp: VnodeId,
        old: u64,
    },
    /// A file has gained (+1) or lost (-1) a name.
    Links {
        vp: VnodeId,
        name: Name,
        by: i32,
    },
    /// A file has lost its last name, and is kept for its holders.
    Unlinked {
        vp: VnodeId,
    },
    Rename {
        vp: VnodeId,
        old: Name,
    },
    Chdir {
        vp: VnodeId,
    },
    Mkfile {
        id: crate::kernel::fs::zfs::ZnodeId,
        path: Name,
        size: u64,
    },
}
