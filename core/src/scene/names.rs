//! What a picture calls things.

use crate::kernel::Kernel;
use crate::kernel::fd::FileId;
use crate::kernel::fs::dev::DevNode;
use crate::kernel::proc::{MAIN, Thread, ThreadId};
use crate::kernel::vfs::VData;

/// One word for what a `file_t` leads to.
pub fn short_name(kernel: &Kernel, fp: FileId) -> String {
    let Some(vnode) = kernel.files[fp].f_vnode.and_then(|vp| kernel.vnodes.get(vp)) else {
        return String::new();
    };
    match vnode.v_data {
        VData::Dev(DevNode::Terminal) => "tty".into(),
        VData::Fifo(ref fifo) if fifo.named.is_none() => "pipe".into(),
        VData::Socket(_) => "socket".into(),
        VData::Port(_) => "port".into(),
        _ => vnode.path().rsplit('/').find(|name| !name.is_empty()).unwrap_or("/").into(),
    }
}

/// What the scenario calls a thread. A process's first goes by the name of the process.
pub fn given_name(kernel: &Kernel, tid: ThreadId) -> Option<String> {
    let name = kernel.threads[tid].t_name.as_deref();
    name.or((tid == MAIN).then_some("main")).map(String::from)
}

/// That, or else its numbers.
pub fn thread_name(kernel: &Kernel, tid: ThreadId) -> String {
    let Thread { t_procp, t_tid, .. } = &kernel.threads[tid];
    given_name(kernel, tid).unwrap_or_else(|| format!("{}/{t_tid}", t_procp.0))
}
