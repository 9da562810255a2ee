//! Why a call fails below the znode.

use super::{Context, code};
use crate::kernel::fs::zfs::pool::ZfsWhy::{self, *};

impl Context<'_> {
    pub(in crate::explain::sentence) fn zfs_reason(&self, why: &ZfsWhy) -> String {
        if self.k.pool().is_none() {
            return String::new();
        }
        match why {
            Damaged(role) => format!(
                "There is no good copy of {}, and ZFS never uses wrong bytes",
                self.block(*role)
            ),
            ReadOnly(path) => format!("{} is under `/.zfs`, where nothing can change", code(path)),
            RolledBack(path) => {
                format!("The rollback went to a tree that does not have {}", code(path))
            }
            SnapshotGone(path) => format!("The snapshot of {} has been destroyed", code(path)),
            BadSetting(name) => format!("ZFS has no setting {} that takes this value", code(name)),
            BadName(name) if name.is_empty() => "A snapshot must have a name".into(),
            BadName(name) => format!("A snapshot cannot be named {}", code(name)),
            SnapshotExists(name) => format!("There is a snapshot named {} already", code(name)),
            NoSnapshot(name) if name.is_empty() => "No snapshot has an empty name".into(),
            NoSnapshot(name) => format!("There is no snapshot named {}", code(name)),
            NotNewest(name) => format!(
                "A newer snapshot than {} needs the blocks that a rollback would free",
                code(name)
            ),
            NoBlock => "The tree on the disk has no such block to damage".into(),
        }
    }
}
