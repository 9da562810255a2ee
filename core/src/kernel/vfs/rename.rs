//! `rename`: a file keeps its vnode and its znode, and changes its directory entry.

use super::lookup::{Lookup, join};
use super::{InodeId, ROOT, VfsProbe, VnodeId};
use crate::kernel::Errno::{EINVAL, EISDIR, EXDEV};
use crate::kernel::abi::{FILE_RENAME_FROM, FILE_RENAME_TO, VDIR};
use crate::kernel::port::WRITTEN;
use crate::kernel::{At, Cpu, Func, Sys, Why};

impl Cpu<'_> {
    pub fn vn_renameat(&mut self, old: &At, new: &At) -> Sys<()> {
        self.enter(Func::vn_renameat, |cpu| {
            cpu.with_entry(old, false, |cpu, from| {
                let vp = cpu.existing(from)?;
                cpu.with_entry(new, false, |cpu, to| {
                    if cpu.k.vnodes[from.dir].v_vfsp != cpu.k.vnodes[to.dir].v_vfsp {
                        return cpu.fail(EXDEV, Why::OtherFileSystem);
                    }
                    cpu.need_movable(from, vp)?;
                    cpu.need_movable(to, to.vp.unwrap_or(to.dir))?;
                    cpu.need_writable(from.dir)?;
                    cpu.enter(Func::fop_rename, |cpu| {
                        cpu.enter(Func::zfs_rename, |cpu| cpu.zfs_rename(from, vp, to))
                    })
                })
            })
        })
    }

    fn zfs_rename(&mut self, from: &Lookup, vp: VnodeId, to: &Lookup) -> Sys<()> {
        let (id, new_dir) = (self.inode_of(vp), self.inode_of(to.dir));
        let directory = self.k.vnodes[vp].v_type == VDIR;
        if directory && self.is_within(new_dir, id) {
            return self.fail(EINVAL, Why::IntoItself(self.path_of(vp)));
        }
        match to.vp {
            Some(target) if target == vp => return Ok(()),
            Some(target) => {
                self.may_replace(target, directory)?;
                self.zfs_link_destroy(to, target);
            }
            None => self.need_vacant(to, directory)?,
        }
        self.k.remove_name(self.inode_of(from.dir), &from.name, id);
        self.k.add_name(new_dir, &to.name, id);
        if directory {
            self.k.inodes[id].directory_mut().parent = new_dir;
        }
        self.k.vnodes[vp].v_path = Some(join(&self.path_of(to.dir), &to.name));
        self.fire(VfsProbe::Rename { vp, old: join(&self.path_of(from.dir), &from.name) });
        self.port_fop_vnevent(to, FILE_RENAME_TO);
        self.port_fop_vnevent(from, FILE_RENAME_FROM);
        if to.dir != from.dir {
            self.port_fop(Func::port_fop_vnevent, new_dir, WRITTEN);
        }
        self.port_fop(Func::port_fop_rename, self.inode_of(from.dir), WRITTEN);
        Ok(())
    }

    fn may_replace(&mut self, target: VnodeId, with_directory: bool) -> Sys<()> {
        if with_directory {
            self.need_directory(target)?;
            self.need_empty(target)
        } else if self.k.vnodes[target].v_type == VDIR {
            self.fail(EISDIR, Why::IsDirectory(self.path_of(target)))
        } else {
            Ok(())
        }
    }

    fn is_within(&self, dir: InodeId, ancestor: InodeId) -> bool {
        let up = |&dir: &InodeId| self.k.find_name(dir, "..").filter(|_| dir != ROOT);
        std::iter::successors(Some(dir), up).any(|dir| dir == ancestor)
    }
}
