//! New files and new names.

use super::{Lookup, MAXPATHLEN, Name, NewFile, VnodeId, join};
use crate::kernel::Errno::{self, *};
use crate::kernel::abi::{AT_SYMLINK_FOLLOW, VDIR};
use crate::kernel::{At, Cpu, Func, Sys, Why, func};

impl Cpu<'_> {
    /// Whether a new name can go where a lookup ended.
    pub fn need_vacant(&mut self, place: &Lookup, directory: bool) -> Sys<()> {
        let path = join(&self.path_of(place.dir), &place.name);
        if place.vp.is_some() {
            return self.fail(EEXIST, Why::Exists(path));
        }
        if place.must_be_directory && !directory {
            return self.fail(ENOTDIR, Why::NotDirectory(path));
        }
        self.fop_access(place.dir, true)?;
        let was_removed = self.k.stat(place.dir).st_nlink == 0;
        if was_removed {
            return self.no_entry(place.dir, &place.name);
        }
        Ok(())
    }

    /// Makes a file where a lookup found none, and returns its vnode, held.
    pub(super) fn create(&mut self, place: &Lookup, mode: i32, new: NewFile) -> Sys<VnodeId> {
        self.need_vacant(place, matches!(new, NewFile::Directory))?;
        let mode =
            if matches!(new, NewFile::Symlink(_)) { mode } else { mode & !self.curproc().u_cmask };
        self.fop_create(place, mode, new)
    }

    /// Makes a file at `at`, and returns its inode number. `taken` is the error if the name is in use.
    pub fn vn_createat(&mut self, at: &At, mode: i32, new: NewFile, taken: Errno) -> Sys<u32> {
        self.enter(func!(vn_createat(&*at.path, true)), |cpu| {
            cpu.with_entry(at, false, |cpu, place| {
                if let Some(vp) = place.vp {
                    return cpu.fail(taken, Why::Exists(cpu.path_of(vp)));
                }
                let vp = cpu.create(place, mode, new)?;
                let st_ino = cpu.k.stat(vp).st_ino;
                cpu.vn_rele(vp);
                Ok(st_ino)
            })
        })
    }

    pub fn mkdirat(&mut self, at: &At, mode: i32) -> Sys<()> {
        self.vn_createat(at, mode, NewFile::Directory, EEXIST).map(drop)
    }

    pub fn mkfifoat(&mut self, at: &At, mode: i32) -> Sys<()> {
        self.vn_createat(at, mode, NewFile::Fifo, EEXIST).map(drop)
    }

    pub fn symlinkat(&mut self, target: &Name, at: &At) -> Sys<()> {
        if target.len() >= MAXPATHLEN {
            return self.enter(Func::lookuppnvp, |cpu| cpu.fail(ENAMETOOLONG, Why::NameTooLong));
        }
        self.vn_createat(at, 0o777, NewFile::Symlink(target.clone()), EEXIST).map(drop)
    }

    pub fn vn_linkat(&mut self, old: &At, new: &At, flags: i32) -> Sys<()> {
        self.enter(func!(vn_linkat(&*old.path, &*new.path, flags != 0)), |cpu| {
            if flags & !AT_SYMLINK_FOLLOW != 0 {
                return cpu.fail(EINVAL, Why::BadArgument("flags"));
            }
            let vp = cpu.lookup(old, flags != 0)?;
            let result = cpu.with_entry(new, false, |cpu, place| cpu.link(vp, place));
            cpu.vn_rele(vp);
            result
        })
    }

    fn link(&mut self, vp: VnodeId, place: &Lookup) -> Sys<()> {
        if !self.k.are_on_one_file_system(vp, place.dir) {
            return self.fail(EXDEV, Why::OtherFileSystem);
        }
        if self.k.vnodes[vp].v_type == VDIR {
            return self.fail(EPERM, Why::IsDirectory(self.path_of(vp)));
        }
        self.need_vacant(place, false)?;
        self.fop_link(place, vp)
    }
}
