//! From a path to a vnode, one component at a time (`fs/lookup.c`).

use super::{Body, InodeId, Name, ROOT, Vfs, VfsProbe, VnodeId};
use crate::kernel::Errno::{ELOOP, ENAMETOOLONG, ENOENT, ENOTDIR};
use crate::kernel::abi::{AT_FDCWD, VDIR};
use crate::kernel::proc::Pid;
use crate::kernel::{At, Cpu, Func, Kernel, Sys, Why, func};

pub(super) const MAXPATHLEN: usize = 1024;
pub(super) const MAXNAMELEN: usize = 256;
const MAXSYMLINKS: u32 = 20;

/// Where a lookup ended. `dir` and `vp` are both held.
pub struct Lookup {
    pub dir: VnodeId,
    pub name: Name,
    /// Missing if the directory has no such name.
    pub vp: Option<VnodeId>,
    /// The path ended in a slash.
    pub must_be_directory: bool,
}

/// The path of `name` in the directory `dir`.
pub(super) fn join(dir: &str, name: &str) -> Name {
    match name {
        ".." => {
            dir.rsplit_once('/').map_or("/", |(up, _)| if up.is_empty() { "/" } else { up }).into()
        }
        // Relative lookups can go deeper without end; the hint does not follow them.
        _ if dir.len() > 4 * MAXPATHLEN => ["…/", name].concat().into(),
        _ => [dir.trim_end_matches('/'), "/", name].concat().into(),
    }
}

impl Kernel {
    /// The file that `path` names for `pid`, found with no step and no hold.
    pub fn resolve(&self, pid: Pid, path: &str) -> Option<InodeId> {
        let start = self.procs[pid].u_cdir.and_then(|vp| self.vnodes[vp].inode());
        self.resolve_from(start.unwrap_or(ROOT), path, &mut 0)
    }

    fn resolve_from(&self, start: InodeId, path: &str, links: &mut u32) -> Option<InodeId> {
        let start = if path.starts_with('/') { ROOT } else { start };
        let mut id = Some(start).filter(|_| (1..MAXPATHLEN).contains(&path.len()))?;
        for name in path.split('/').filter(|name| !name.is_empty()) {
            let next = self.find_name(id, name)?;
            id = match &self.inodes[next].body {
                Body::Symlink(_) if *links == MAXSYMLINKS => return None,
                Body::Symlink(target) => {
                    *links += 1;
                    self.resolve_from(id, target, links)?
                }
                _ => self.inodes[next].mounted_here.unwrap_or(next),
            };
        }
        Some(id)
    }
}

impl Cpu<'_> {
    /// Runs `body` with a hold on the directory of `at.dirfd`, if the path needs one.
    pub(super) fn with_start<T>(
        &mut self,
        at: &At,
        body: impl FnOnce(&mut Self, Option<VnodeId>) -> Sys<T>,
    ) -> Sys<T> {
        if at.dirfd == AT_FDCWD || at.path.starts_with('/') {
            return body(self, None);
        }
        let start = self.with_file(at.dirfd, |cpu, fp| {
            let vp = cpu.vnode_of(fp);
            cpu.k.vn_hold(vp);
            Ok(vp)
        })?;
        let result = body(self, Some(start));
        self.vn_rele(start);
        result
    }

    /// Runs `body` on the place that a path names, whether or not a file is there.
    pub(super) fn with_entry<T>(
        &mut self,
        at: &At,
        follow: bool,
        body: impl FnOnce(&mut Self, &Lookup) -> Sys<T>,
    ) -> Sys<T> {
        self.with_start(at, |cpu, start| {
            let found = cpu.lookuppnvp(start, &at.path, follow)?;
            let result = body(cpu, &found);
            found.vp.into_iter().chain([found.dir]).for_each(|vp| cpu.vn_rele(vp));
            result
        })
    }

    /// The place that a path from the working directory names. The caller drops the holds.
    pub fn hold_entry(&mut self, path: &str, follow: bool) -> Sys<Lookup> {
        self.lookuppnvp(None, path, follow)
    }

    pub(super) fn cwd(&self) -> VnodeId {
        self.curproc().u_cdir.expect("a process that makes calls has not exited")
    }

    /// The vnode of a file that must exist, held.
    pub fn lookup(&mut self, at: &At, follow: bool) -> Sys<VnodeId> {
        self.with_start(at, |cpu, start| cpu.lookupnameat(start, &at.path, follow))
    }

    pub(super) fn lookupnameat(
        &mut self,
        start: Option<VnodeId>,
        path: &str,
        follow: bool,
    ) -> Sys<VnodeId> {
        self.enter(func!(lookupnameat(path, follow)), |cpu| {
            let found = cpu.lookuppnvp(start, path, follow)?;
            cpu.enter(Func::lookuppnvp, |cpu| {
                let vp = cpu.existing(&found);
                cpu.vn_rele(found.dir);
                vp
            })
        })
    }

    pub fn existing(&mut self, found: &Lookup) -> Sys<VnodeId> {
        found.vp.map_or_else(|| self.no_entry(found.dir, &found.name), Ok)
    }

    pub(super) fn no_entry<T>(&mut self, dir: VnodeId, name: &str) -> Sys<T> {
        self.fail(ENOENT, Why::NoEntry { name: name.into(), dir: self.path_of(dir) })
    }

    pub(super) fn need_directory(&mut self, vp: VnodeId) -> Sys<()> {
        if self.k.vnodes[vp].v_type == VDIR {
            return Ok(());
        }
        self.fail(ENOTDIR, Why::NotDirectory(self.path_of(vp)))
    }

    pub(super) fn lookuppnvp(
        &mut self,
        start: Option<VnodeId>,
        path: &str,
        follow: bool,
    ) -> Sys<Lookup> {
        self.enter(Func::lookuppnvp, |cpu| {
            if path.is_empty() {
                return cpu.fail(ENOENT, Why::EmptyPath);
            }
            let mut dir = cpu.hold_start(path, start.unwrap_or(cpu.cwd()));
            cpu.walk(&mut dir, path, follow).inspect_err(|_| cpu.vn_rele(dir))
        })
    }

    fn hold_start(&mut self, path: &str, relative_to: VnodeId) -> VnodeId {
        let absolute = path.starts_with('/');
        let (vp, fresh) = if absolute {
            self.k.vget(ROOT, || "/".into())
        } else {
            self.k.vn_hold(relative_to);
            (relative_to, false)
        };
        self.fire(VfsProbe::Start { vp, absolute, fresh });
        vp
    }

    /// Moves `dir` along `path`. The child is held before its parent is let go.
    fn walk(&mut self, dir: &mut VnodeId, path: &str, follow: bool) -> Sys<Lookup> {
        let (mut path, mut links) = (path.to_owned(), 0);
        loop {
            self.need_directory(*dir)?;
            let trimmed = path.trim_start_matches('/');
            let (name, rest) = trimmed.split_at(trimmed.find('/').unwrap_or(trimmed.len()));
            let name: Name = if name.is_empty() { ".".into() } else { name.into() };
            if path.len() >= MAXPATHLEN || name.len() >= MAXNAMELEN {
                return self.fail(ENAMETOOLONG, Why::NameTooLong);
            }
            let (last, slash) = (rest.bytes().all(|byte| byte == b'/'), !rest.is_empty());
            let found = |dir, vp| Lookup { dir, name: name.clone(), vp, must_be_directory: slash };
            let Some(vp) = self.fop_lookup(*dir, &name) else {
                return if last { Ok(found(*dir, None)) } else { self.no_entry(*dir, &name) };
            };
            match &self.k.inodes[self.inode_of(vp)].body {
                Body::Symlink(target) if follow || slash => {
                    path = [target, rest].concat();
                    links += 1;
                    self.follow_link(dir, vp, target.clone(), links)?;
                }
                _ if last => {
                    if slash {
                        self.need_directory(vp).inspect_err(|_| self.vn_rele(vp))?;
                    }
                    return Ok(found(*dir, Some(vp)));
                }
                _ => {
                    self.vn_rele(std::mem::replace(dir, vp));
                    path.drain(..path.len() - rest.len());
                }
            }
        }
    }

    /// Lets go of the link `vp`. Its target starts in the link's own directory, or at the root.
    fn follow_link(&mut self, dir: &mut VnodeId, vp: VnodeId, target: Name, links: u32) -> Sys<()> {
        if links > MAXSYMLINKS {
            return self.fail(ELOOP, Why::TooManyLinks).inspect_err(|_| self.vn_rele(vp));
        }
        self.fire(VfsProbe::Symlink { vp, target: target.clone() });
        self.vn_rele(vp);
        if target.starts_with('/') {
            let root = self.hold_start(&target, *dir);
            self.vn_rele(std::mem::replace(dir, root));
        }
        Ok(())
    }

    /// Asks the directory's file system for one name, and crosses a mount point if that is one.
    fn fop_lookup(&mut self, dir: VnodeId, name: &Name) -> Option<VnodeId> {
        let id = match self.k.vnodes[dir].v_vfsp {
            Vfs::Ctfs => self.k.ctfs_lookup(self.inode_of(dir), name),
            _ => self.k.find_name(self.inode_of(dir), name),
        }?;
        let dir_path = self.path_of(dir);
        let (vp, fresh) = self.k.vget(id, || join(&dir_path, name));
        let callees: &[_] = match self.k.vnodes[dir].v_vfsp {
            Vfs::Zfs if fresh => &[Func::fop_lookup, Func::zfs_lookup, Func::zfs_zget],
            Vfs::Zfs => &[Func::fop_lookup, Func::zfs_lookup],
            _ => &[Func::fop_lookup],
        };
        self.fire_in(callees, VfsProbe::Component { dir, name: name.clone(), vp, fresh });
        let Some(root) = self.k.inodes[id].mounted_here else { return Some(vp) };
        let path = self.path_of(vp);
        let (root, _) = self.k.vget(root, || path);
        self.fire_in(&[Func::traverse], VfsProbe::Traverse { vp: root });
        self.vn_rele(vp);
        Some(root)
    }
}
