//! Taking names away. The file goes only when its last hold does.

use super::lookup::{Lookup, join};
use super::{VfsProbe, VnodeId};
use crate::kernel::Errno::{EBUSY, EEXIST, EINVAL, EPERM};
use crate::kernel::abi::{AT_REMOVEDIR, FILE_DELETE, VDIR};
use crate::kernel::port::WRITTEN;
use crate::kernel::{At, Cpu, Func, Sys, Why};

impl Cpu<'_> {
    pub fn vn_removeat(&mut self, at: &At, flags: i32) -> Sys<()> {
        self.enter(Func::vn_removeat, |cpu| {
            if flags & !AT_REMOVEDIR != 0 {
                return cpu.fail(EINVAL, Why::BadArgument("flags"));
            }
            cpu.with_entry(at, false, |cpu, found| {
                let vp = cpu.existing(found)?;
                if flags == AT_REMOVEDIR {
                    cpu.may_remove_directory(found, vp)?;
                } else if cpu.k.vnodes[vp].v_type == VDIR {
                    return cpu.fail(EPERM, Why::IsDirectory(cpu.path_of(vp)));
                }
                cpu.need_writable(found.dir)?;
                let (fop, op, hook) = if flags == 0 {
                    (Func::fop_remove, Func::zfs_remove, Func::port_fop_remove)
                } else {
                    (Func::fop_rmdir, Func::zfs_rmdir, Func::port_fop_rmdir)
                };
                cpu.enter(fop, |cpu| cpu.enter(op, |cpu| cpu.zfs_link_destroy(found, vp)));
                cpu.port_fop_vnevent(found, FILE_DELETE);
                cpu.port_fop(hook, cpu.inode_of(found.dir), WRITTEN);
                Ok(())
            })
        })
    }

    fn may_remove_directory(&mut self, found: &Lookup, vp: VnodeId) -> Sys<()> {
        self.need_directory(vp)?;
        self.need_movable(found, vp)?;
        if vp == self.cwd() {
            return self.fail(EINVAL, Why::WorkingDirectory(self.path_of(vp)));
        }
        self.need_empty(vp)
    }

    /// `.`, `..` and mount points are not entries that can go.
    pub(super) fn need_movable(&mut self, found: &Lookup, vp: VnodeId) -> Sys<()> {
        if matches!(&*found.name, "." | "..") {
            return self.fail(EINVAL, Why::DotName);
        }
        if self.k.vnodes[vp].v_vfsp != self.k.vnodes[found.dir].v_vfsp {
            return self.fail(EBUSY, Why::MountPoint(self.path_of(vp)));
        }
        Ok(())
    }

    /// illumos says `EEXIST` here, where others say `ENOTEMPTY`.
    pub(super) fn need_empty(&mut self, dir: VnodeId) -> Sys<()> {
        if self.k.inodes[self.inode_of(dir)].z_size > 2 {
            return self.fail(EEXIST, Why::NotEmpty(self.path_of(dir)));
        }
        Ok(())
    }

    pub(super) fn zfs_link_destroy(&mut self, found: &Lookup, vp: VnodeId) {
        self.enter(Func::zfs_link_destroy, |cpu| {
            let id = cpu.inode_of(vp);
            cpu.k.remove_name(cpu.inode_of(found.dir), &found.name, id);
            if cpu.k.vnodes[vp].v_type == VDIR {
                // Its own `.` goes with it.
                cpu.k.inodes[id].z_links = 0;
            }
            let name = join(&cpu.path_of(found.dir), &found.name);
            cpu.fire(VfsProbe::Links { vp, name, by: -1 });
            if cpu.k.inodes[id].z_links == 0 {
                cpu.k.inodes[id].z_unlinked = true;
                cpu.fire(VfsProbe::Unlinked { vp });
            }
        });
    }
}
