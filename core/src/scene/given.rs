//! What a picture knows of the run beyond the kernel's state: the names that the scenario has given,
//! and what it has written.

use crate::inspect::Object;
use crate::kernel::Kernel;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::proc::Pid;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::Name;

#[derive(Clone, Default)]
pub struct Given {
    pub objects: Vec<(Object, String)>,
    /// A descriptor's name holds in any process, while that number leads to that file.
    pub descriptors: Vec<(Fd, FileId, String)>,
    /// Each with the step of its first write, in that order.
    pub written_files: Vec<(usize, ZnodeId, Name)>,
    /// What went to the terminal, with its step and its writer, in that order.
    pub output: Vec<(usize, Pid, Bytes)>,
}

impl Given {
    pub fn descriptor(&self, fd: Fd, fp: FileId) -> Option<&str> {
        let found = self.descriptors.iter().find(|known| (known.0, known.1) == (fd, fp));
        found.map(|(.., name)| name.as_str())
    }

    /// A file with no name of its own goes by that of its first descriptor, and so does what it leads to.
    pub fn name(&self, kernel: &Kernel, object: Object) -> Option<&str> {
        if let Some((_, name)) = self.objects.iter().find(|(known, _)| *known == object) {
            return Some(name);
        }
        let vnode = match object {
            Object::Listener(id) => kernel.ctfs.listeners.get(id).map(|listener| listener.vp),
            Object::Port(vp) => Some(vp),
            _ => None,
        };
        let is_meant = |fp: FileId| match vnode {
            Some(vp) => kernel.files.get(fp).is_some_and(|file| file.f_vnode == Some(vp)),
            None => object == Object::File(fp),
        };
        self.descriptors.iter().find(|(_, fp, _)| is_meant(*fp)).map(|(.., name)| name.as_str())
    }
}
