//! Finding, making, moving and removing names.

use super::{Body, Origin, ROOT, ZnodeId};
use crate::kernel::Errno::{EINVAL, EISDIR};
use crate::kernel::abi::*;
use crate::kernel::port::WRITTEN;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Lookup, MAXNAMELEN, MAXPATHLEN, Name, NewFile, VfsProbe, VnodeId, join};
use crate::kernel::{Cpu, Func, Kernel, Sys, Why, func};

pub(super) fn zfs_lookup(cpu: &mut Cpu, dir: VnodeId, name: &Name) -> Option<VnodeId> {
    let id = cpu.k.find_name(cpu.k.vtoz(dir), name)?;
    let held = cpu.k.zfs_zget(id);
    let callees: &[Func] = if held.fresh { &[Func::zfs_zget] } else { &[] };
    Some(cpu.report_component(callees, dir, name, held))
}

pub(super) fn zfs_create(cpu: &mut Cpu, place: &Lookup, mode: i32, new: NewFile) -> Sys<VnodeId> {
    let dir = cpu.k.vtoz(place.dir);
    let body = match new {
        NewFile::Regular => Body::file(),
        NewFile::Directory => Body::directory(dir),
        NewFile::Symlink(target) => Body::Symlink(target),
        NewFile::Socket => Body::Socket,
        NewFile::Fifo => Body::Fifo,
    };
    let id = cpu.k.make_node(dir, &place.name, mode, body);
    let vp = cpu.k.zfs_zget(id).vp;
    cpu.k.vn_setpath(vp, |k| path_at(k, place));
    cpu.fire(VfsProbe::Create { dir: place.dir, name: place.name.clone(), vp });
    cpu.k.zfs_tstamp_update(dir, WRITTEN);
    Ok(vp)
}

pub(super) fn zfs_link(cpu: &mut Cpu, place: &Lookup, vp: VnodeId) -> Sys<()> {
    let (dir, id) = (cpu.k.vtoz(place.dir), cpu.k.vtoz(vp));
    cpu.k.add_name(dir, &place.name, id);
    cpu.fire(VfsProbe::Links { vp, name: path_at(cpu.k, place), by: 1 });
    cpu.k.zfs_tstamp_update(id, FILE_ATTRIB);
    cpu.k.zfs_tstamp_update(dir, WRITTEN);
    Ok(())
}

pub(super) fn zfs_remove(cpu: &mut Cpu, place: &Lookup, vp: VnodeId) -> Sys<()> {
    let (dir, id) = (cpu.k.vtoz(place.dir), cpu.k.vtoz(vp));
    cpu.enter(func!(zfs_link_destroy(vp)), |cpu| {
        cpu.k.remove_name(dir, &place.name, id);
        if cpu.k.vnodes[vp].v_type == VDIR {
            // Its own `.` goes with it.
            cpu.k.znodes[id].z_links = 0;
        }
        cpu.fire(VfsProbe::Links { vp, name: path_at(cpu.k, place), by: -1 });
        if cpu.k.znodes[id].z_links == 0 {
            cpu.k.znodes[id].z_unlinked = true;
            cpu.fire(VfsProbe::Unlinked { vp });
        }
    });
    cpu.k.zfs_tstamp_update(id, FILE_ATTRIB);
    cpu.k.zfs_tstamp_update(dir, WRITTEN);
    Ok(())
}

/// A file keeps its vnode and its znode, and changes its directory entry.
pub(super) fn zfs_rename(cpu: &mut Cpu, from: &Lookup, vp: VnodeId, to: &Lookup) -> Sys<()> {
    let (id, old_dir, new_dir) = (cpu.k.vtoz(vp), cpu.k.vtoz(from.dir), cpu.k.vtoz(to.dir));
    let is_directory = cpu.k.vnodes[vp].v_type == VDIR;
    if is_directory && is_within(cpu.k, new_dir, id) {
        return cpu.fail(EINVAL, Why::IntoItself(cpu.path_of(vp)));
    }
    match to.vp {
        Some(target) if target == vp => return Ok(()),
        Some(target) => {
            may_replace(cpu, target, is_directory)?;
            zfs_remove(cpu, to, target)?;
        }
        None => cpu.need_vacant(to, is_directory)?,
    }
    cpu.k.remove_name(old_dir, &from.name, id);
    cpu.k.add_name(new_dir, &to.name, id);
    if is_directory {
        cpu.k.directory_mut(id).parent = new_dir;
    }
    cpu.k.vnodes[vp].v_path = Some(path_at(cpu.k, to));
    cpu.fire(VfsProbe::Rename { vp, old: path_at(cpu.k, from) });
    for (changed, bits) in [(id, FILE_ATTRIB), (new_dir, WRITTEN), (old_dir, WRITTEN)] {
        cpu.k.zfs_tstamp_update(changed, bits);
    }
    cpu.port_fop_vnevent(to, FILE_RENAME_TO);
    cpu.port_fop_vnevent(from, FILE_RENAME_FROM);
    if to.dir != from.dir {
        cpu.port_fop(Func::port_fop_vnevent, to.dir, WRITTEN);
    }
    cpu.port_fop(Func::port_fop_rename, from.dir, WRITTEN);
    Ok(())
}

fn may_replace(cpu: &mut Cpu, target: VnodeId, with_directory: bool) -> Sys<()> {
    if with_directory {
        cpu.need_directory(target)?;
        cpu.need_empty(target)
    } else if cpu.k.vnodes[target].v_type == VDIR {
        cpu.fail(EISDIR, Why::IsDirectory(cpu.path_of(target)))
    } else {
        Ok(())
    }
}

fn is_within(k: &Kernel, dir: ZnodeId, ancestor: ZnodeId) -> bool {
    let up = |&dir: &ZnodeId| k.find_name(dir, "..").filter(|_| dir != ROOT);
    std::iter::successors(Some(dir), up).any(|dir| dir == ancestor)
}

fn path_at(k: &Kernel, place: &Lookup) -> Name {
    join(&k.vnodes[place.dir].path(), &place.name)
}

/// A regular file that has been set up.
pub struct Made<'p> {
    pub id: ZnodeId,
    /// The last file on the way that existed already: only that one can have a watch.
    changed: ZnodeId,
    /// The directory, the name and the znode of each component of its path.
    components: Vec<(ZnodeId, &'p str, ZnodeId)>,
}

impl Cpu<'_> {
    /// Not a system call: sets up a file and its directories in one step.
    pub fn mkfile(&mut self, path: &Name, content: &Bytes) -> Sys<()> {
        self.charge(content)?;
        let Some(Made { id, changed, components }) = self.make_path(path) else {
            return Err(self.refuse(
                "`mkfile` needs the path of a regular file on ZFS, with no symbolic link in it",
            ));
        };
        match self.k.pool() {
            Some(_) => self.mkfile_in_pool(&components, content)?,
            None => self.k.znodes[id].replace_content(content),
        }
        self.fire(VfsProbe::Mkfile { id, path: path.clone(), size: content.len() });
        self.k.zfs_tstamp_update(changed, WRITTEN);
        if let Some(vp) = self.k.znodes[changed].z_vnode {
            self.port_fop(Func::port_fop_create, vp, WRITTEN | FILE_TRUNC);
        }
        Ok(())
    }

    /// Finds or makes a regular file, with its directories.
    pub fn make_path<'p>(&mut self, path: &'p str) -> Option<Made<'p>> {
        let names: Vec<_> = path.split('/').filter(|name| !name.is_empty()).collect();
        let mut id = if path.starts_with('/') { ROOT } else { self.k.find_znode(self.cwd())? };
        let (mut last_old, mut components) = (None, vec![]);
        for (i, name) in names.iter().enumerate() {
            let dir = &self.k.znodes[id];
            let is_usable = dir.v_type() == VDIR && !dir.z_unlinked && dir.mounted_here.is_none();
            let is_read_only = dir.origin != Origin::Live
                || self.k.pool().is_some() && id == ROOT && *name == ".zfs";
            if !is_usable || is_read_only || name.len() >= MAXNAMELEN || path.len() >= MAXPATHLEN {
                return None;
            }
            let parent = id;
            id = self.k.find_name(id, name).unwrap_or_else(|| {
                last_old.get_or_insert(id);
                let is_last = i + 1 == names.len();
                let (mode, body) =
                    if is_last { (0o644, Body::file()) } else { (0o755, Body::directory(id)) };
                self.k.make_node(id, name, mode, body)
            });
            components.push((parent, *name, id));
        }
        (self.k.znodes[id].v_type() == VREG).then_some(Made {
            id,
            changed: last_old.unwrap_or(id),
            components,
        })
    }
}
