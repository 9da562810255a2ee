//! The probes of lookups, vnodes and names.

use super::{Facts, named};
use crate::kernel::Kernel;
use crate::kernel::vfs::VfsProbe::{self, *};

pub fn facts(k: &Kernel, probe: &VfsProbe) -> Facts {
    let (vp, facts) = match *probe {
        Start { vp, .. } => (vp, named("start")),
        Component { vp, ref name, .. } => (vp, named("component").arg("name", &**name)),
        Traverse { vp } => (vp, named("traverse")),
        Symlink { vp, ref target } => (vp, named("symlink").arg("target", &**target)),
        Rele { vp } => (vp, named("release")),
        Destroy { vp } => (vp, named("destroy")),
        Create { vp, .. } => (vp, named("create")),
        Open { vp } => (vp, named("open")),
        Attach { fp, vp } => (vp, named("attach").file(fp)),
        Close { vp, .. } => (vp, named("close")),
        Resize { vp, .. } => (vp, named("resize").arg("z_size", k.znode(vp).z_size as i64)),
        Links { vp, .. } => (vp, named("links").arg("z_links", k.znode(vp).z_links)),
        Unlinked { vp } => (vp, named("unlinked")),
        Rename { vp, ref old } => (vp, named("rename").arg("old", &**old)),
        Chdir { vp } => (vp, named("chdir")),
        Mkfile { ref path, .. } => return named("mkfile").arg("path", &**path),
    };
    let vnode = &k.vnodes[vp];
    facts.arg("v_path", &*vnode.path()).arg("v_count", vnode.v_count)
}
