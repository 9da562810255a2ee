//! Taking a name away, or moving it. A file goes only when its last hold does.

use super::{Lookup, VnodeId};
use crate::kernel::Errno::{EBUSY, EEXIST, EINVAL, EPERM, EXDEV};
use crate::kernel::abi::{AT_REMOVEDIR, VDIR};
use crate::kernel::{At, Cpu, Sys, Why, func};

impl Cpu<'_> {
    pub fn vn_removeat(&mut self, at: &At, flags: i32) -> Sys<()> {
        self.enter(func!(vn_removeat(&*at.path, flags)), |cpu| {
            if flags & !AT_REMOVEDIR != 0 {
                return cpu.fail(EINVAL, Why::BadArgument("flags"));
            }
            cpu.with_entry(at, false, |cpu, found| {
                let vp = cpu.existing(found)?;
                cpu.fop_access(found.dir, true)?;
                if flags == AT_REMOVEDIR {
                    cpu.may_remove_directory(found, vp)?;
                } else if cpu.k.vnodes[vp].v_type == VDIR {
                    return cpu.fail(EPERM, Why::IsDirectory(cpu.path_of(vp)));
                }
                cpu.fop_remove(found, vp)
            })
        })
    }

    pub fn vn_renameat(&mut self, old: &At, new: &At) -> Sys<()> {
        self.enter(func!(vn_renameat(&*old.path, &*new.path)), |cpu| {
            cpu.with_entry(old, false, |cpu, from| {
                let vp = cpu.existing(from)?;
                cpu.with_entry(new, false, |cpu, to| {
                    if !cpu.k.are_on_one_file_system(from.dir, to.dir) {
                        return cpu.fail(EXDEV, Why::OtherFileSystem);
                    }
                    cpu.fop_access(to.dir, true)?;
                    cpu.need_movable(from, vp)?;
                    cpu.need_movable(to, to.vp.unwrap_or(to.dir))?;
                    cpu.fop_rename(from, vp, to)
                })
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
    fn need_movable(&mut self, found: &Lookup, vp: VnodeId) -> Sys<()> {
        if matches!(&*found.name, "." | "..") {
            return self.fail(EINVAL, Why::DotName);
        }
        if !self.k.are_on_one_file_system(vp, found.dir) {
            return self.fail(EBUSY, Why::MountPoint(self.path_of(vp)));
        }
        Ok(())
    }

    /// illumos says `EEXIST` here, where others say `ENOTEMPTY`.
    pub fn need_empty(&mut self, dir: VnodeId) -> Sys<()> {
        if self.k.stat(dir).st_size > 2 {
            return self.fail(EEXIST, Why::NotEmpty(self.path_of(dir)));
        }
        Ok(())
    }
}
