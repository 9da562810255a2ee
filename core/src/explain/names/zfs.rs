//! What the objects and the blocks of a pool are called.

use crate::kernel::Kernel;
use crate::kernel::fs::zfs::pool::{Bookmark, Content, Obj, Pool, Role, UNLINKED_SET};

/// What a block holds.
#[derive(Clone, Copy, PartialEq)]
pub enum BlockKind {
    Record,
    Indirect,
    Names,
    Unlinked,
    Dnodes,
    Dataset,
    Pool,
}

impl BlockKind {
    pub fn of(pool: &Pool, role: Role) -> BlockKind {
        match role {
            Role::Of(Bookmark { level: 1.., .. }) => BlockKind::Indirect,
            Role::Of(place) if place.obj.id == UNLINKED_SET => BlockKind::Unlinked,
            Role::Of(place) => match pool.tree(place.obj).and_then(|tree| tree.content(0, 0)) {
                Some(Content::Zap(_)) => BlockKind::Names,
                _ => BlockKind::Record,
            },
            Role::Dnodes => BlockKind::Dnodes,
            Role::Objset => BlockKind::Dataset,
            Role::Mos => BlockKind::Pool,
        }
    }

    pub fn name(self) -> &'static str {
        ["record", "indirect", "names", "unlinked", "dnodes", "dataset", "pool"][self as usize]
    }
}

/// The last component of its path. Only its vnode knows that while it is being made or destroyed.
pub fn object_name(kernel: &Kernel, obj: Obj) -> Option<String> {
    let pool = kernel.pool()?;
    if pool.has_name(obj) {
        return Some(pool.name_of(obj));
    }
    let znode = kernel.znodes.get(obj.id).filter(|_| obj.snapshot.is_none())?;
    let path = kernel.vnodes.get(znode.z_vnode?)?.v_path.as_ref()?;
    path.rsplit('/').next().map(String::from)
}
