//! New files and new names.

use super::lookup::{Lookup, MAXNAMELEN, MAXPATHLEN, join};
use super::{Body, InodeId, Name, ROOT, Vfs, VfsProbe, VnodeId};
use crate::kernel::Errno::{self, *};
use crate::kernel::abi::{AT_SYMLINK_FOLLOW, FILE_ATTRIB, FILE_TRUNC, VDIR, VREG};
use crate::kernel::port::WRITTEN;
use crate::kernel::store::{Bytes, Pages};
use crate::kernel::{At, Cpu, Func, Sys, Why};

/// The mode bits that a new file does not get.
const UMASK: i32 = 0o022;

impl Cpu<'_> {
    /// Only ZFS takes changes to its names.
    pub(super) fn need_writable(&mut self, dir: VnodeId) -> Sys<()> {
        if self.k.vnodes[dir].v_vfsp == Vfs::Zfs {
            return Ok(());
        }
        self.fail(EROFS, Why::FixedFileSystem(self.path_of(dir)))
    }

    /// Whether a new name can go where a lookup ended.
    pub(super) fn need_vacant(&mut self, found: &Lookup, directory: bool) -> Sys<()> {
        let path = join(&self.path_of(found.dir), &found.name);
        if found.vp.is_some() {
            return self.fail(EEXIST, Why::Exists(path));
        }
        if found.must_be_directory && !directory {
            return self.fail(ENOTDIR, Why::NotDirectory(path));
        }
        if self.k.inodes[self.inode_of(found.dir)].z_unlinked {
            return self.no_entry(found.dir, &found.name);
        }
        self.need_writable(found.dir)
    }

    /// Makes a file where a lookup found none, and returns its vnode, held.
    pub(super) fn create(&mut self, found: &Lookup, mode: i32, body: Body) -> Sys<VnodeId> {
        self.need_vacant(found, matches!(body, Body::Directory(_)))?;
        let (callees, hook, bits, mode) = match body {
            Body::Directory(_) => {
                ([Func::fop_mkdir, Func::zfs_mkdir], Func::port_fop_mkdir, WRITTEN, mode & !UMASK)
            }
            Body::Symlink(_) => {
                ([Func::fop_symlink, Func::zfs_symlink], Func::port_fop_symlink, WRITTEN, mode)
            }
            _ => (
                [Func::fop_create, Func::zfs_create],
                Func::port_fop_create,
                WRITTEN | FILE_TRUNC,
                mode & !UMASK,
            ),
        };
        let id = self.k.make_node(self.inode_of(found.dir), &found.name, mode, body);
        let path = join(&self.path_of(found.dir), &found.name);
        let (vp, _) = self.k.vget(id, || path);
        self.fire_in(&callees, VfsProbe::Create { dir: found.dir, name: found.name.clone(), vp });
        self.port_fop(hook, self.inode_of(found.dir), bits);
        Ok(vp)
    }

    /// Makes a file at `at`. `body` is given the directory that it will be in, and `taken` is the
    /// error if the name is in use.
    pub fn create_at(
        &mut self,
        at: &At,
        mode: i32,
        taken: Errno,
        body: &dyn Fn(InodeId) -> Body,
    ) -> Sys<InodeId> {
        self.enter(Func::vn_createat, |cpu| {
            cpu.with_entry(at, false, |cpu, found| {
                if let Some(vp) = found.vp {
                    return cpu.fail(taken, Why::Exists(cpu.path_of(vp)));
                }
                let vp = cpu.create(found, mode, body(cpu.inode_of(found.dir)))?;
                let id = cpu.inode_of(vp);
                cpu.vn_rele(vp);
                Ok(id)
            })
        })
    }

    pub fn mkdirat(&mut self, at: &At, mode: i32) -> Sys<()> {
        self.create_at(at, mode, EEXIST, &Body::directory).map(drop)
    }

    pub fn symlinkat(&mut self, target: &Name, at: &At) -> Sys<()> {
        if target.len() >= MAXPATHLEN {
            return self.enter(Func::lookuppnvp, |cpu| cpu.fail(ENAMETOOLONG, Why::NameTooLong));
        }
        self.create_at(at, 0o777, EEXIST, &|_| Body::Symlink(target.clone())).map(drop)
    }

    pub fn vn_linkat(&mut self, old: &At, new: &At, flags: i32) -> Sys<()> {
        self.enter(Func::vn_linkat, |cpu| {
            if flags & !AT_SYMLINK_FOLLOW != 0 {
                return cpu.fail(EINVAL, Why::BadArgument("flags"));
            }
            let vp = cpu.lookup(old, flags != 0)?;
            let result = cpu.with_entry(new, false, |cpu, found| cpu.link(vp, found));
            cpu.vn_rele(vp);
            result
        })
    }

    fn link(&mut self, vp: VnodeId, found: &Lookup) -> Sys<()> {
        if self.k.vnodes[vp].v_vfsp != self.k.vnodes[found.dir].v_vfsp {
            return self.fail(EXDEV, Why::OtherFileSystem);
        }
        if self.k.vnodes[vp].v_type == VDIR {
            return self.fail(EPERM, Why::IsDirectory(self.path_of(vp)));
        }
        self.need_vacant(found, false)?;
        self.k.add_name(self.inode_of(found.dir), &found.name, self.inode_of(vp));
        let name = join(&self.path_of(found.dir), &found.name);
        self.fire_in(&[Func::fop_link, Func::zfs_link], VfsProbe::Links { vp, name, by: 1 });
        self.port_fop(Func::port_fop_vnevent, self.inode_of(vp), FILE_ATTRIB);
        self.port_fop(Func::port_fop_link, self.inode_of(found.dir), WRITTEN);
        Ok(())
    }

    /// Not a system call: sets up a file and its directories in one step.
    pub fn mkfile(&mut self, path: &Name, content: &Bytes) -> Sys<()> {
        self.charge(content)?;
        const REFUSAL: &str =
            "`mkfile` needs the path of a regular file on ZFS, with no symbolic link in it";
        let names: Vec<_> = path.split('/').filter(|name| !name.is_empty()).collect();
        let mut id = if path.starts_with('/') { ROOT } else { self.inode_of(self.cwd()) };
        // A watch can only be on the last that exists already: the file, or a directory above it.
        let mut changed = None;
        for (i, name) in names.iter().enumerate() {
            let dir = &self.k.inodes[id];
            let usable = dir.v_type() == VDIR && dir.vfs == Vfs::Zfs && !dir.z_unlinked;
            if !usable
                || dir.mounted_here.is_some()
                || name.len() >= MAXNAMELEN
                || path.len() >= MAXPATHLEN
            {
                return Err(self.refuse(REFUSAL));
            }
            let next = self.k.find_name(id, name);
            changed = changed.or(next.is_none().then_some(id));
            id = match next {
                Some(next) => next,
                None if i + 1 < names.len() => {
                    self.k.make_node(id, name, 0o755, Body::directory(id))
                }
                None => self.k.make_node(id, name, 0o644, Body::File(Pages::default())),
            };
        }
        if self.k.inodes[id].v_type() != VREG {
            return Err(self.refuse(REFUSAL));
        }
        self.k.inodes[id].replace_content(content);
        self.fire(VfsProbe::Mkfile { path: path.clone(), inode: id });
        self.port_fop(Func::port_fop_create, changed.unwrap_or(id), WRITTEN | FILE_TRUNC);
        Ok(())
    }
}
