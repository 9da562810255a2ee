//! From a path to a vnode, one component at a time (`fs/lookup.c`).

use super::{Held, Name, VfsProbe, VnodeId};
use crate::kernel::Errno::{ELOOP, ENAMETOOLONG, ENOENT, ENOTDIR};
use crate::kernel::abi::{AT_FDCWD, VDIR, VLNK};
use crate::kernel::io::Stat;
use crate::kernel::proc::Pid;
use crate::kernel::{At, Cpu, Func, Kernel, Sys, Unwatched, Unwind, Why, func};

pub const MAXPATHLEN: usize = 1024;
pub const MAXNAMELEN: usize = 256;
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
pub fn join(dir: &str, name: &str) -> Name {
    match name {
        ".." => {
            dir.rsplit_once('/').map_or("/", |(up, _)| if up.is_empty() { "/" } else { up }).into()
        }
        // Relative lookups can go deeper without end; the hint does not follow them.
        _ if dir.len() > 4 * MAXPATHLEN => ["…/", name].concat().into(),
        _ => [dir.trim_end_matches('/'), "/", name].concat().into(),
    }
}

/// The state of a call whose path starts at a descriptor: it holds that directory.
#[derive(Clone, PartialEq)]
pub struct Start {
    pub dir: VnodeId,
}

impl Kernel {
    /// What `stat` or `lstat` would tell `pid`.
    pub fn peek_at(&self, pid: Pid, path: &str, follow: bool) -> Option<Stat> {
        self.peek_vnode(pid, path, follow).map(|(copy, vp)| copy.stat(vp))
    }

    /// Looks `path` up in a copy of the kernel, so that nothing changes.
    pub fn peek_vnode(&self, pid: Pid, path: &str, follow: bool) -> Option<(Kernel, VnodeId)> {
        let mut copy = self.clone();
        let start = copy.procs[pid].u_cdir.unwrap_or_else(|| copy.hold_rootdir().vp);
        let mut unwatched = Unwatched;
        let mut cpu = Cpu::new(&mut copy, self.procs[pid].p_tlist[0], &mut unwatched);
        let vp = cpu.lookupnameat(Some(start), path, follow).ok()?;
        Some((copy, vp))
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
        let hold = |cpu: &mut Self| {
            cpu.with_file(at.dirfd, |cpu, fp| Ok(Start { dir: cpu.k.vn_hold(cpu.vnode_of(fp)).vp }))
        };
        self.with_state(hold, |cpu, &mut Start { dir }| {
            let result = body(cpu, Some(dir));
            if !result.is_suspended() {
                cpu.vn_rele(dir);
            }
            result
        })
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

    pub fn cwd(&self) -> VnodeId {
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
            cpu.enter(func!(lookuppnvp(path, follow)), |cpu| {
                let found = cpu.resolve(start, path, follow)?;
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

    pub fn need_directory(&mut self, vp: VnodeId) -> Sys<()> {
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
        self.enter(func!(lookuppnvp(path, follow)), |cpu| cpu.resolve(start, path, follow))
    }

    fn resolve(&mut self, start: Option<VnodeId>, path: &str, follow: bool) -> Sys<Lookup> {
        if path.is_empty() {
            return self.fail(ENOENT, Why::EmptyPath);
        }
        let mut dir = self.hold_start(path, start.unwrap_or_else(|| self.cwd()));
        self.walk(&mut dir, path, follow).inspect_err(|_| self.vn_rele(dir))
    }

    fn hold_start(&mut self, path: &str, relative_to: VnodeId) -> VnodeId {
        let absolute = path.starts_with('/');
        let Held { vp, fresh } =
            if absolute { self.k.hold_rootdir() } else { self.k.vn_hold(relative_to) };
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
            let follows = follow || slash;
            let Some(vp) = self.fop_lookup(*dir, &name, follows)? else {
                return if last { Ok(found(*dir, None)) } else { self.no_entry(*dir, &name) };
            };
            let vp = self.traverse(vp);
            if follows && self.k.vnodes[vp].v_type == VLNK {
                let target = (self.k.ops(vp).vop_readlink)(self.k, vp);
                path = [&target, rest].concat();
                links += 1;
                self.follow_link(dir, vp, target, links)?;
            } else if last {
                if slash {
                    self.need_directory(vp).inspect_err(|_| self.vn_rele(vp))?;
                }
                return Ok(found(*dir, Some(vp)));
            } else {
                self.vn_rele(std::mem::replace(dir, vp));
                path.drain(..path.len() - rest.len());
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

    /// The step of a file system that has found `name`, inside `callees`.
    pub fn report_component(
        &mut self,
        callees: &[Func],
        dir: VnodeId,
        name: &Name,
        held: Held,
    ) -> VnodeId {
        let Held { vp, fresh } = held;
        self.k.vn_setpath(vp, |k| join(&k.vnodes[dir].path(), name));
        self.fire_in(callees, VfsProbe::Component { dir, name: name.clone(), vp, fresh });
        vp
    }

    /// Trades a mount point for the root of what is mounted there.
    fn traverse(&mut self, vp: VnodeId) -> VnodeId {
        let Some(vfs) = self.k.vnodes[vp].v_vfsmountedhere else { return vp };
        let root = self.k.hold_root_of(vfs).vp;
        self.k.vn_setpath(root, |k| k.vnodes[vp].path());
        self.fire_in(&[Func::traverse], VfsProbe::Traverse { vp: root });
        self.vn_rele(vp);
        root
    }
}
