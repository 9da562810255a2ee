//! References to kernel objects. They hold nothing, so the object may be gone.

use crate::kernel::Kernel;
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::proc::{Pid, ProcState, ThreadId, ThreadState};
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Object {
    Proc(Pid),
    Thread(ThreadId),
    /// `fi_list`. Not a list of values, so that one slot of a large table is cheap to reach.
    Slots(Pid),
    Slot(Pid, Fd),
    /// A retired table, by its size.
    Retired(Pid, i32),
    File(FileId),
    Vnode(VnodeId),
    Vfs(Vfs),
    Znode(VnodeId),
    Fifonode(VnodeId),
    Sonode(VnodeId),
    /// The part of a vnode of `/dev` or ctfs that is theirs. The model keeps no fields in it.
    OtherNode(VnodeId),
}

impl Object {
    pub fn v_data(kernel: &Kernel, vp: VnodeId) -> Object {
        match (&kernel.vnodes[vp].v_data, kernel.vnodes[vp].v_vfsp) {
            (VData::Inode(_), Vfs::Zfs) => Object::Znode(vp),
            (VData::Inode(_), _) => Object::OtherNode(vp),
            (VData::Fifo(_), _) => Object::Fifonode(vp),
            (VData::Socket(_), _) => Object::Sonode(vp),
        }
    }

    /// Also true of an object that, seen from an earlier step, is yet to be made.
    pub fn is_freed(self, kernel: &Kernel) -> bool {
        let table = |pid| kernel.procs.get(pid).map(|_| kernel.fip(pid));
        match self {
            Object::Vfs(_) => false,
            Object::Proc(pid) => {
                kernel.procs.get(pid).is_none_or(|proc| proc.p_stat == ProcState::Gone)
            }
            Object::Thread(tid) => {
                kernel.threads.get(tid).is_none_or(|thread| thread.t_state == ThreadState::Dead)
            }
            Object::Slots(pid) => table(pid).is_none(),
            Object::Slot(pid, fd) => table(pid).is_none_or(|fip| !fip.contains(fd)),
            Object::Retired(pid, nfiles) => {
                table(pid).is_none_or(|fip| !fip.fi_rlist.contains(&nfiles))
            }
            Object::File(fp) => kernel.files.get(fp).is_none(),
            Object::Vnode(vp)
            | Object::Znode(vp)
            | Object::Fifonode(vp)
            | Object::Sonode(vp)
            | Object::OtherNode(vp) => kernel.vnodes.get(vp).is_none(),
        }
    }
}

/// A `file_t` has no name, and a number would be mistaken for a descriptor: `A` to `Z`, then `AA`.
pub fn file_name(fp: FileId) -> String {
    let (mut name, mut rest) = (String::new(), fp.0 + 1);
    while rest > 0 {
        name.insert(0, (b'A' + ((rest - 1) % 26) as u8).into());
        rest = (rest - 1) / 26;
    }
    name
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Object::Proc(pid) => write!(f, "process {}", pid.0),
            Object::Thread(tid) => write!(f, "thread #{}", tid.0),
            Object::Slots(_) => f.write_str("fi_list"),
            Object::Slot(_, fd) => write!(f, "slot {fd}"),
            Object::Retired(_, nfiles) => write!(f, "table of {nfiles}"),
            Object::File(fp) => write!(f, "file {}", file_name(*fp)),
            Object::Vnode(vp) => write!(f, "vnode #{}", vp.0),
            Object::Vfs(vfs) => f.write_str(vfs.name()),
            Object::Znode(vp) => write!(f, "znode of vnode #{}", vp.0),
            Object::Fifonode(vp) => write!(f, "fifonode of vnode #{}", vp.0),
            Object::Sonode(vp) => write!(f, "sonode of vnode #{}", vp.0),
            Object::OtherNode(vp) => write!(f, "node of vnode #{}", vp.0),
        }
    }
}
