//! References to kernel objects. They hold nothing, so the object may be gone.

use crate::kernel::Kernel;
use crate::kernel::contract::{CtId, CteId, Handle, ListenerId, QueueId, TYPE_NAMES};
use crate::kernel::fd::{Fd, FileId};
use crate::kernel::fs::zfs::pool::{Bookmark, Dva, Obj, Txg};
use crate::kernel::port::{Addr, KevId};
use crate::kernel::proc::{Pid, ProcState, ThreadId, ThreadState};
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Object {
    Proc(Pid),
    /// `p_user`, and its `u_finfo`.
    User(Pid),
    Finfo(Pid),
    Thread(ThreadId),
    /// The table of a vnode's operations.
    Vnodeops(VnodeId),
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
    Port(VnodeId),
    Kevent(KevId),
    /// A descriptor association, by its slot.
    PortFd(KevId),
    Waiter(VnodeId, ThreadId),
    FileObj(Addr),
    Aiocb(Addr),
    Mqd(Addr),
    Contract(CtId),
    CtType(usize),
    Queue(QueueId),
    Listener(ListenerId),
    CtEvent(CteId),
    /// One of an event's `cte_nodes`.
    Member(CteId, u8),
    /// The active template of this type.
    Template(ThreadId, u8),
    Handle(Handle),
    Pool,
    /// Parts of the pool. `Itxs` is the intent log in memory, and `Log` is that on the disk.
    Dnlc,
    Txgs,
    Arc,
    Itxs,
    Log,
    Uberblock,
    Dnode(Obj),
    /// A block in memory, by its place in a file.
    Dbuf(Bookmark),
    /// A block on the disk.
    Block(Dva),
    Snapshot(Txg),
}

impl Object {
    pub fn v_data(kernel: &Kernel, vp: VnodeId) -> Object {
        match kernel.vnodes[vp].v_data {
            VData::Znode(_) => Object::Znode(vp),
            VData::Dev(_) | VData::Ctfs(_) | VData::Unknown => Object::OtherNode(vp),
            VData::Fifo(_) => Object::Fifonode(vp),
            VData::Socket(_) => Object::Sonode(vp),
            VData::Port(_) => Object::Port(vp),
        }
    }

    /// Its name in a link, such as `slot-100-3`: its kind, and the numbers of its ids.
    pub fn slug(self) -> String {
        let spelled = format!("{self:?}").to_lowercase();
        let mut words = spelled.split(|c: char| !c.is_alphanumeric());
        let kind = words.next().into_iter();
        let numbers = words.filter(|word| word.parse::<u64>().is_ok());
        kind.chain(numbers).collect::<Vec<_>>().join("-")
    }

    /// The object that a pointer of this one leads to, on the way from a slot to a file's data.
    pub fn next_in_chain(self, kernel: &Kernel) -> Option<Object> {
        match self {
            _ if self.is_freed(kernel) => None,
            Object::Slot(pid, fd) => kernel.fip(pid).entry(fd).uf_file.map(Object::File),
            Object::File(fp) => kernel.files[fp].f_vnode.map(Object::Vnode),
            Object::Vnode(vp) => Some(Object::v_data(kernel, vp)),
            _ => None,
        }
    }

    /// Also true of an object that, seen from an earlier step, is yet to be made.
    pub fn is_freed(self, kernel: &Kernel) -> bool {
        let table = |pid| kernel.procs.get(pid).map(|_| kernel.fip(pid));
        match self {
            Object::Vfs(_) | Object::CtType(_) => false,
            Object::Pool
            | Object::Dnlc
            | Object::Txgs
            | Object::Arc
            | Object::Itxs
            | Object::Log
            | Object::Uberblock => kernel.pool().is_none(),
            Object::Dnode(obj) => kernel.pool().and_then(|pool| pool.tree(obj)).is_none(),
            Object::Dbuf(place) => kernel.pool().and_then(|pool| pool.in_memory(place)).is_none(),
            Object::Block(dva) => kernel.pool().and_then(|pool| pool.disk.get(dva)).is_none(),
            Object::Snapshot(txg) => {
                kernel.pool().and_then(|pool| pool.mos.snapshot(txg)).is_none()
            }
            Object::Contract(ct) => kernel.ctfs.contracts.get(ct).is_none(),
            Object::Queue(queue) => kernel.ctfs.queues.get(queue).is_none(),
            Object::Listener(id) => kernel.ctfs.listeners.get(id).is_none(),
            Object::CtEvent(event) | Object::Member(event, _) => {
                kernel.ctfs.events.get(event).is_none()
            }
            Object::Template(tid, ct_type) => kernel.threads.get(tid).is_none_or(|thread| {
                thread.contracts.lwp_ct_active[usize::from(ct_type)].is_none()
            }),
            Object::Handle(handle) => kernel.ctfs.handles.get(handle).is_none(),
            Object::Proc(pid) => {
                kernel.procs.get(pid).is_none_or(|proc| proc.p_stat == ProcState::Gone)
            }
            Object::Thread(tid) => {
                kernel.threads.get(tid).is_none_or(|thread| thread.t_state == ThreadState::Dead)
            }
            Object::User(pid) | Object::Finfo(pid) | Object::Slots(pid) => table(pid).is_none(),
            Object::Slot(pid, fd) => table(pid).is_none_or(|fip| !fip.contains(fd)),
            Object::Retired(pid, nfiles) => {
                table(pid).is_none_or(|fip| !fip.fi_rlist.contains(&nfiles))
            }
            Object::File(fp) => kernel.files.get(fp).is_none(),
            Object::Vnode(vp)
            | Object::Vnodeops(vp)
            | Object::Znode(vp)
            | Object::Fifonode(vp)
            | Object::Sonode(vp)
            | Object::Port(vp)
            | Object::OtherNode(vp) => kernel.vnodes.get(vp).is_none(),
            Object::Kevent(kev) | Object::PortFd(kev) => kernel.portfs.kevents.get(kev).is_none(),
            Object::Waiter(vp, tid) => {
                kernel.find_port(vp).and_then(|port| port.waiter(tid)).is_none()
            }
            Object::FileObj(addr) | Object::Aiocb(addr) | Object::Mqd(addr) => {
                kernel.portfs.memory.get(addr).is_none()
            }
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
        let (kind, number) = match *self {
            Object::Slots(_) => return f.write_str("fi_list"),
            Object::User(_) => return f.write_str("user_t"),
            Object::Finfo(_) => return f.write_str("uf_info_t"),
            Object::Vnodeops(_) => return f.write_str("vnodeops_t"),
            Object::Vfs(vfs) => return f.write_str(vfs.name()),
            Object::File(fp) => return write!(f, "file {}", file_name(fp)),
            Object::Pool => return f.write_str("spa_t"),
            Object::Dnlc => return f.write_str("name cache"),
            Object::Txgs => return f.write_str("transaction groups"),
            Object::Arc => return f.write_str("cache"),
            Object::Itxs => return f.write_str("intent log in memory"),
            Object::Log => return f.write_str("intent log on the disk"),
            Object::Uberblock => return f.write_str("uberblock"),
            Object::Dbuf(Bookmark { level, blkid, .. }) => {
                return write!(f, "dbuf L{level} {blkid}");
            }
            Object::Snapshot(txg) => return write!(f, "snapshot of txg {txg}"),
            Object::Dnode(obj) => ("dnode ", obj.id.0),
            Object::Block(dva) => ("block at ", dva.0),
            Object::Proc(pid) => ("process ", pid.0),
            Object::Thread(tid) => ("thread #", tid.0),
            Object::Slot(_, fd) => ("slot ", fd as u32),
            Object::Retired(_, nfiles) => ("table of ", nfiles as u32),
            Object::Vnode(vp) => ("vnode #", vp.0),
            Object::Znode(vp) => ("znode of vnode #", vp.0),
            Object::Fifonode(vp) => ("fifonode of vnode #", vp.0),
            Object::Sonode(vp) => ("sonode of vnode #", vp.0),
            Object::OtherNode(vp) => ("node of vnode #", vp.0),
            Object::Port(vp) => ("port_t of vnode #", vp.0),
            Object::Kevent(kev) => ("port_kevent_t #", kev.0),
            Object::PortFd(kev) => ("portfd_t #", kev.0),
            Object::Waiter(_, tid) => ("portget_t of thread #", tid.0),
            Object::FileObj(addr) => ("file_obj #", addr.0),
            Object::Aiocb(addr) => ("aiocb #", addr.0),
            Object::Mqd(addr) => ("mqd_t #", addr.0),
            Object::Contract(ct) => ("contract ", ct.0),
            Object::CtType(ct_type) => return f.write_str(TYPE_NAMES[ct_type]),
            Object::Queue(queue) => ("ct_equeue_t #", queue.0),
            Object::Listener(id) => ("ct_listener_t #", id.0),
            Object::CtEvent(_) => return f.write_str("ct_kevent_t"),
            Object::Member(_, listno) => ("ct_member_t ", listno.into()),
            Object::Template(tid, _) => ("template of thread #", tid.0),
            Object::Handle(handle) => ("handle #", handle.0),
        };
        write!(f, "{kind}{number}")
    }
}
