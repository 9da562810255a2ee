//! The probes of the tree, the slots and their `file_t`s.

use super::{Facts, named};
use crate::kernel::Kernel;
use crate::kernel::fd::{FileProbe, TreeProbe, UfInfo, csize};

pub fn tree(probe: TreeProbe) -> Facts {
    use TreeProbe::*;
    match probe {
        Ascend { fd, uf_alloc, .. } => {
            named("ascend").arg("fd", fd).arg("size", csize(fd)).arg("uf_alloc", uf_alloc)
        }
        Descend { fd, size, ralloc, right, .. } => {
            let dir = if right { "right" } else { "left" };
            named("descend").arg("fd", fd).arg("size", size).arg("ralloc", ralloc).arg("dir", dir)
        }
        Found { fd, .. } => named("return").arg("fd", fd.unwrap_or(-1)),
        Update { fd, uf_alloc, .. } => named("update").arg("fd", fd).arg("uf_alloc", uf_alloc),
        Grow { from, to, .. } => named("grow").arg("from", from).arg("to", to),
        Limit { from, to } => named("limit").arg("from", from).arg("to", to),
        SkipBad { fd } => named("skip").arg("fd", fd),
    }
}

pub fn file(k: &Kernel, fip: &UfInfo, probe: FileProbe) -> Facts {
    use FileProbe::*;
    match probe {
        Hold { fd } => named("hold").arg("fd", fd).arg("uf_refcnt", fip.entry(fd).uf_refcnt),
        Getf { fd, fp } => {
            named("file").arg("fd", fd).file(fp).arg("f_offset", k.files[fp].f_offset)
        }
        Releasef { fd } => named("release").arg("fd", fd).arg("uf_refcnt", fip.entry(fd).uf_refcnt),
        Falloc { fd, fp } => named("new").arg("fd", fd).file(fp),
        Fill { fd, fp } => named("fill").arg("fd", fd).file(fp),
        Clear { fd, fp } => named("clear").arg("fd", fd).file(fp),
        Count { fp, .. } => named("count").file(fp).arg("f_count", k.files[fp].f_count),
        Inherit { fd, fp } => {
            named("count").arg("fd", fd).file(fp).arg("f_count", k.files[fp].f_count)
        }
        Withhold { fd } => named("withhold").arg("fd", fd),
        Free { fp } => named("free").file(fp),
        SlotFlag { fd, .. } => named("flag").arg("fd", fd).arg("uf_flag", fip.entry(fd).uf_flag),
        FileFlag { fd, fp, .. } => {
            named("flags").arg("fd", fd).file(fp).arg("f_flag", k.files[fp].f_flag)
        }
        MarkBad { fd } => named("badfd").arg("fd", fd),
        ExtendedStdio { fd, .. } => named("extend").arg("fd", fd),
        Stream { fd, magic } => named("stream").arg("fd", fd).arg("_magic", magic),
    }
}
