//! Lookups, vnodes and names.

use super::{Context, Told, change, code, count, file, told};
use crate::kernel::Func;
use crate::kernel::abi::{VDIR, VFIFO, VLNK, VSOCK};
use crate::kernel::vfs::{VfsProbe, VnodeId};

impl Context<'_> {
    pub(super) fn vfs(&self, probe: &VfsProbe) -> Told {
        let (vp, told) = match *probe {
            VfsProbe::Start { vp, fresh, .. } => (
                vp,
                told(
                    "start",
                    "hold the first",
                    format!(
                        "The lookup starts at the directory {}, {}.",
                        self.vnode(vp),
                        self.hold(vp, fresh)
                    ),
                ),
            ),
            VfsProbe::Component { dir, ref name, vp, fresh } => {
                let text = format!(
                    "The lookup finds {} in {}, {}.",
                    code(name),
                    self.vnode(dir),
                    self.hold(vp, fresh)
                );
                (vp, told("component", "VOP_LOOKUP", text).arg("name", &**name))
            }
            VfsProbe::Traverse { vp } => {
                let vfs = self.k.vnodes[vp].v_vfsp.name();
                let text = format!(
                    "{} is a mount point, so the lookup **crosses to the root of the {vfs} file system** that covers it.",
                    self.vnode(vp)
                );
                (vp, told("traverse", "mount point", text))
            }
            VfsProbe::Symlink { vp, ref target } => {
                let text = format!(
                    "{} is a symbolic link, so the lookup **goes on with its text**, {}.",
                    self.vnode(vp),
                    code(target)
                );
                (vp, told("symlink", "a link", text).arg("target", &**target))
            }
            VfsProbe::Rele { vp } => (vp, self.rele(vp)),
            VfsProbe::Destroy { vp } => {
                let size = count(self.k.znode(vp).z_size as i64, "byte");
                (
                    vp,
                    told(
                        "destroy",
                        "blocks",
                        format!(
                            "The file has no name and now no hold, so **ZFS destroys it** and gets its {size} back."
                        ),
                    ),
                )
            }
            VfsProbe::Create { dir, vp, .. } => (vp, self.create(dir, vp)),
            VfsProbe::Open { vp } => (
                vp,
                told(
                    "open",
                    "VOP_OPEN",
                    format!(
                        "The file system of {} is asked whether it may be opened, and **agrees**.",
                        self.vnode(vp)
                    ),
                ),
            ),
            VfsProbe::Attach { fp, vp } => {
                let text = format!(
                    "**`f_vnode` of {} now points at the vnode** of {}, and takes over the lookup's hold on it.",
                    file(fp),
                    self.vnode(vp)
                );
                (vp, told("attach", "f_vnode =", text).file(fp))
            }
            VfsProbe::Close { vp, last } => {
                let which = if last {
                    "this is the **last** of its `file_t`"
                } else {
                    "this is **not the last** of its `file_t`"
                };
                (
                    vp,
                    told(
                        "close",
                        "VOP_CLOSE",
                        format!(
                            "The file system of {} hears of every close, and {which}.",
                            self.vnode(vp)
                        ),
                    ),
                )
            }
            VfsProbe::Resize { vp, old } => {
                let z_size = self.k.znode(vp).z_size as i64;
                let (name, changed) = (self.vnode(vp), change("z_size", old as i64, z_size));
                let text = match z_size < old as i64 {
                    true => format!("{name} is cut, {changed}, and no offset moves."),
                    false if self.within(Func::zfs_write) => {
                        format!("The write went past the end, so {name} grows: {changed}.")
                    }
                    false => format!(
                        "{name} grows by a hole, which reads as zeros and takes no space: {changed}."
                    ),
                };
                (vp, told("resize", "z_size", text).arg("z_size", z_size))
            }
            VfsProbe::Links { vp, ref name, by } => (vp, self.links(vp, name, by)),
            VfsProbe::Unlinked { vp } => {
                // One of the holds is that of the call's own lookup.
                let fate = match self.k.vnodes[vp].v_count - 1 {
                    0 => "it will be destroyed when this call lets go of it".into(),
                    holds => {
                        format!("it lives on while its vnode has {}", count(holds, "other hold"))
                    }
                };
                (
                    vp,
                    told(
                        "unlinked",
                        "z_unlinked",
                        format!("The file has no name left, **`z_unlinked` 0 → 1**, and {fate}."),
                    ),
                )
            }
            VfsProbe::Rename { vp, ref old } => {
                let text = format!(
                    "{} **becomes {}**, and is still the same vnode and znode.",
                    code(old),
                    self.vnode(vp)
                );
                (vp, told("rename", "move the name", text).arg("old", &**old))
            }
            VfsProbe::Chdir { vp } => (
                vp,
                told(
                    "chdir",
                    "u_cdir",
                    format!(
                        "**{} is the working directory**, which holds its vnode with no descriptor.",
                        self.vnode(vp)
                    ),
                ),
            ),
            VfsProbe::Mkfile { ref path, size, .. } => {
                let size = count(size as i64, "byte");
                let text = format!("{} now **holds {size}** on disk.", code(path));
                return told("mkfile", "make or replace", text).arg("path", &**path);
            }
        };
        let vnode = &self.k.vnodes[vp];
        told.arg("v_path", &*vnode.path()).arg("v_count", vnode.v_count)
    }

    fn hold(&self, vp: VnodeId, fresh: bool) -> String {
        let v_count = self.k.vnodes[vp].v_count;
        if fresh {
            return format!("and **makes a vnode** for {}, which it holds", self.vnode(vp));
        }
        format!("and holds its vnode: {}", change("v_count", v_count - 1, v_count))
    }

    fn rele(&self, vp: VnodeId) -> Told {
        let holder = match () {
            () if self.within(Func::closef) => "The `file_t`",
            () if self.within(Func::lookuppnvp) => "The lookup",
            () if self.within(Func::chdirec) || self.within(Func::proc_exit) => "The process",
            () => "The call",
        };
        match self.k.vnodes[vp].v_count {
            0 => told(
                "release",
                "VOP_INACTIVE",
                format!(
                    "{holder} lets go of {}, and that was the last hold, so **its vnode is freed**.",
                    self.vnode(vp)
                ),
            ),
            left => told(
                "release",
                "v_count -=",
                format!(
                    "{holder} lets go of {}: {}.",
                    self.vnode(vp),
                    change("v_count", left + 1, left)
                ),
            ),
        }
    }

    fn create(&self, dir: VnodeId, vp: VnodeId) -> Told {
        let kind = match self.k.vnodes[vp].v_type {
            VDIR => "directory",
            VLNK => "symbolic link",
            VSOCK => "socket name",
            VFIFO => "FIFO",
            _ => "file",
        };
        let text = format!(
            "{} has no such name, so **ZFS makes the {kind} {}**, with a new znode and vnode.",
            self.vnode(dir),
            self.vnode(vp)
        );
        told("create", "make the file", text)
    }

    fn links(&self, vp: VnodeId, name: &str, by: i32) -> Told {
        let z_links = i64::from(self.k.znode(vp).z_links);
        // An empty directory has two links, its name and its `.`, and loses both at once.
        let old = if self.k.vnodes[vp].v_type == VDIR { 2 } else { z_links - i64::from(by) };
        let what = if by > 0 {
            "is one more name for the same znode"
        } else {
            "is taken out of its directory"
        };
        told(
            "links",
            "z_links",
            format!("{} {what}: {}.", code(name), change("z_links", old, z_links)),
        )
        .arg("z_links", z_links)
    }
}
