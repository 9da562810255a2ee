//! Lookups, vnodes and names.

use super::{Context, byte_count, change, code, count, file};
use crate::kernel::Func;
use crate::kernel::abi::{VDIR, VFIFO, VLNK, VSOCK};
use crate::kernel::vfs::{VfsProbe, VnodeId};

impl Context<'_> {
    pub(super) fn vfs(&self, probe: &VfsProbe) -> String {
        use VfsProbe::*;
        let path = |vp| self.vnode(vp);
        match *probe {
            Start { vp, fresh, .. } => format!(
                "The lookup starts at the directory {}, {}.",
                path(vp),
                self.hold(vp, fresh)
            ),
            Component { dir, ref name, vp, fresh } => format!(
                "The lookup finds {} in {}, {}.",
                code(name),
                path(dir),
                self.hold(vp, fresh)
            ),
            Traverse { vp } => self.traverse(vp),
            Symlink { vp, ref target } => format!(
                "{} is a symbolic link, so the lookup **goes on with its text**, {}.",
                path(vp),
                code(target)
            ),
            Rele { vp } => self.rele(vp),
            // Its space comes back later, or never if a snapshot has it.
            Destroy { .. } if self.k.pool().is_some() => {
                "The file has no name and no hold, so **its znode goes too**.".into()
            }
            Destroy { vp } => format!(
                "The file has no name and now no hold, so **ZFS destroys it** and gets its {} \
                 back.",
                byte_count(self.k.znode(vp).z_size)
            ),
            Create { dir, vp, .. } => self.create(dir, vp),
            Open { vp } => format!(
                "The file system of {} is asked whether it may be opened, and **agrees**.",
                path(vp)
            ),
            Attach { fp, vp } => format!(
                "**`f_vnode` of {} now points at the vnode** of {}, and takes over the lookup's \
                 hold on it.",
                file(fp),
                path(vp)
            ),
            Close { vp, last } => self.close(vp, last),
            Resize { vp, old } => self.resize(vp, old),
            Links { vp, ref name, by } => self.links(vp, name, by),
            Unlinked { vp } => self.unlinked(vp),
            Rename { vp, ref old } => format!(
                "{} **becomes {}**, and is still the same vnode and znode.",
                code(old),
                path(vp)
            ),
            Chdir { vp } => format!(
                "**{} is the working directory**, which holds its vnode with no descriptor.",
                path(vp)
            ),
            Mkfile { ref path, size, .. } => {
                let cached = if self.k.pool().is_some() { ", and is in no cache" } else { "" };
                format!("{} now **holds {}** on disk{cached}.", code(path), byte_count(size))
            }
        }
    }

    fn hold(&self, vp: VnodeId, fresh: bool) -> String {
        if fresh {
            return format!("and **makes a vnode** for {}, which it holds", self.vnode(vp));
        }
        let v_count = self.k.vnodes[vp].v_count;
        format!("and holds its vnode: {}", change("v_count", v_count - 1, v_count))
    }

    fn traverse(&self, vp: VnodeId) -> String {
        let (path, vfs) = (self.vnode(vp), self.k.vnodes[vp].v_vfsp.name());
        format!(
            "{path} is a mount point, so the lookup **crosses to the root of the {vfs} file \
             system** that covers it."
        )
    }

    fn rele(&self, vp: VnodeId) -> String {
        let holder = if self.within(Func::closef) {
            "The `file_t`"
        } else if self.within(Func::lookuppnvp) {
            "The lookup"
        } else if self.within(Func::chdirec) || self.within(Func::proc_exit) {
            "The process"
        } else {
            "The call"
        };
        let path = self.vnode(vp);
        match self.k.vnodes[vp].v_count {
            0 => format!(
                "{holder} lets go of {path}, and that was the last hold, so **its vnode is \
                 freed**."
            ),
            left => format!("{holder} lets go of {path}: {}.", change("v_count", left + 1, left)),
        }
    }

    fn create(&self, dir: VnodeId, vp: VnodeId) -> String {
        let kind = match self.k.vnodes[vp].v_type {
            VDIR => "directory",
            VLNK => "symbolic link",
            VSOCK => "socket name",
            VFIFO => "FIFO",
            _ => "file",
        };
        let (dir, path) = (self.vnode(dir), self.vnode(vp));
        format!(
            "{dir} has no such name, so **ZFS makes the {kind} {path}**, with a new znode and \
             vnode."
        )
    }

    fn close(&self, vp: VnodeId, last: bool) -> String {
        let path = self.vnode(vp);
        let which = if last { "the **last**" } else { "**not the last**" };
        format!(
            "The file system of {path} hears of every close, and this is {which} of its `file_t`."
        )
    }

    fn resize(&self, vp: VnodeId, old: u64) -> String {
        let z_size = self.k.znode(vp).z_size;
        let (path, changed) = (self.vnode(vp), change("z_size", old as i64, z_size as i64));
        if z_size < old {
            format!("{path} is cut, {changed}, and no offset moves.")
        } else if self.within(Func::zfs_write) {
            format!("The write went past the end, so {path} grows: {changed}.")
        } else if self.k.pool().is_some() {
            // Its one record may have grown, which does take space.
            format!("{path} grows, and the new part reads as zeros: {changed}.")
        } else {
            format!("{path} grows by a hole, which reads as zeros and takes no space: {changed}.")
        }
    }

    fn links(&self, vp: VnodeId, name: &str, by: i32) -> String {
        let z_links = i64::from(self.k.znode(vp).z_links);
        // An empty directory has two links, its name and its `.`, and loses both at once.
        let old = if self.k.vnodes[vp].v_type == VDIR { 2 } else { z_links - i64::from(by) };
        let what = if by > 0 {
            "is one more name for the same znode"
        } else {
            "is taken out of its directory"
        };
        format!("{} {what}: {}.", code(name), change("z_links", old, z_links))
    }

    fn unlinked(&self, vp: VnodeId) -> String {
        // One of the holds is that of the call's own lookup.
        let fate = match self.k.vnodes[vp].v_count - 1 {
            0 => "it will be destroyed when this call lets go of it".into(),
            holds => format!("it lives on while its vnode has {}", count(holds, "other hold")),
        };
        format!("The file has no name left, **`z_unlinked` 0 → 1**, and {fate}.")
    }
}
