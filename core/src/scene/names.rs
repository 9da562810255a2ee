//! What a picture calls things.

use crate::kernel::Kernel;
use crate::kernel::fd::FileId;
use crate::kernel::vfs::{Body, Device, VData};

/// One word for what a `file_t` leads to.
pub fn short_name(kernel: &Kernel, fp: FileId) -> String {
    let Some(vnode) = kernel.files[fp].f_vnode.and_then(|vp| kernel.vnodes.get(vp)) else {
        return String::new();
    };
    match vnode.v_data {
        VData::Inode(id) if matches!(kernel.inodes[id].body, Body::Device(Device::Terminal)) => {
            "tty".into()
        }
        VData::Fifo(_) => "pipe".into(),
        VData::Socket(_) => "socket".into(),
        VData::Inode(_) => {
            vnode.path().rsplit('/').find(|name| !name.is_empty()).unwrap_or("/").into()
        }
    }
}
