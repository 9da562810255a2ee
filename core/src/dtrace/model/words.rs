//! What the model passes to a function, as values that a script can hold.

use super::{Argument, structs};
use crate::inspect::{Object, Value};
use crate::kernel::contract::CtProbe;
use crate::kernel::fd::{FileProbe, TreeProbe};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{Change, Itx, LogStep, NameStep, Obj, Role, ZfsProbe};
use crate::kernel::func::Word;
use crate::kernel::io::IoProbe;
use crate::kernel::port::{EventStep, KevId, Kevent, PortProbe, Record};
use crate::kernel::proc::ProcProbe;
use crate::kernel::sock::SockProbe;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Errno, Kernel, Probe};
use std::rc::Rc;

pub type Names = Vec<(&'static str, Argument)>;

macro_rules! names {
    ($($name:ident: $value:expr),* $(,)?) => {
        vec![$((stringify!($name), Some(Value::from($value)))),*]
    };
}

pub fn value(kernel: &Kernel, word: Word) -> Argument {
    let object = match word {
        Word::Null => return Some(Value::Null),
        Word::Int(number) => return Some(number.into()),
        Word::Text(text) => return Some(text.into()),
        Word::Uio { offset, count, f_flag } => return Some(structs::uio(offset, count, f_flag)),
        Word::Blkptr(bp) => return Some((*bp).into()),
        Word::Itx(itx) => return Some(itx.into()),
        Word::Step(_) => return None,
        Word::Table(table) => {
            Object::Finfo(*kernel.pids.iter().rfind(|pid| kernel.procs[**pid].p_finfo == table)?)
        }
        Word::Proc(pid) => Object::Proc(pid),
        Word::Thread(tid) => Object::Thread(tid),
        Word::File(fp) => Object::File(fp),
        Word::Vnode(vp) => Object::Vnode(vp),
        Word::Kevent(kev) => Object::Kevent(kev),
        Word::Contract(ct) => Object::Contract(ct),
        Word::Queue(queue) => Object::Queue(queue),
        Word::CtEvent(event) => Object::CtEvent(event),
        Word::Listener(listener) => Object::Listener(listener),
        Word::Znode(id) => dnode(id),
        Word::Dnode(obj) => Object::Dnode(*obj),
        Word::Dbuf(place) => Object::Dbuf(*place),
    };
    Some(object.into())
}

fn dnode(id: ZnodeId) -> Object {
    Object::Dnode(Obj::live(id))
}

/// What a step worked on, for the functions whose whole work it is.
pub fn of_step(kernel: &Kernel, probe: &Probe) -> Names {
    let vnode = |vp: VnodeId| Object::Vnode(vp);
    match *probe {
        Probe::Tree(TreeProbe::Grow { maxfd, .. }) => names! { maxfd: maxfd },

        Probe::File(FileProbe::Releasef { fd }) => names! { fd: fd },
        Probe::Vfs(VfsProbe::Resize { vp, .. }) => {
            names! { vp: vnode(vp), off: kernel.stat(vp).st_size }
        }
        Probe::Vfs(VfsProbe::Component { vp, .. } | VfsProbe::Destroy { vp })
        | Probe::Io(IoProbe::Stat { vp })
        | Probe::Proc(ProcProbe::Lock { vp, .. })
        | Probe::Sock(SockProbe::Listen { vp }) => names! { vp: vnode(vp) },
        Probe::Port(PortProbe::Port(vp, _)) => names! { port: vnode(vp), polled: vnode(vp) },
        Probe::Port(PortProbe::Event(kev, ref kevent, ref step)) => of_event(kev, kevent, step),
        Probe::Contract(CtProbe::Contract(ct, _)) => names! { stepped: Object::Contract(ct) },
        Probe::Contract(CtProbe::Listener(id, _)) => names! { l: Object::Listener(id) },
        Probe::Zfs(ref probe) => of_pool(probe),
        _ => vec![],
    }
}

fn of_event(kev: KevId, kevent: &Kevent, step: &EventStep) -> Names {
    let refusal = if *step == EventStep::SteppedOver { Errno::EACCES as i32 } else { 0 };
    let mut names = names! {
        kev: Object::Kevent(kev),
        port: Object::Vnode(kevent.portkev_port),
        object: Value::port_object(&kevent.event),
        events: kevent.wanted(),
        refusal: refusal,
    };
    names.extend(match kevent.record {
        Record::Fd { pd_fp, vp, .. } => {
            names! { fp: Object::File(pd_fp), vp: Object::Vnode(vp), polled: Object::Vnode(vp) }
        }
        Record::Watch { pfop_vp, .. } => names! { vp: Object::Vnode(pfop_vp) },
        Record::None => vec![],
    });
    names
}

fn of_pool(probe: &ZfsProbe) -> Names {
    match *probe {
        ZfsProbe::Name { dir, ref name, ref step } => {
            let mut names = names! { ddn: Object::Dnode(dir), name: &**name };
            if let NameStep::Hit(Some(id)) | NameStep::Entered(Some(id)) = *step {
                names.extend(names! { found: Object::Dnode(Obj { id, ..dir }) });
            }
            names
        }
        ZfsProbe::Block(Role::Of(place), _) => names! { db: Object::Dbuf(place) },
        ZfsProbe::Block(..) => vec![("db", None)],
        ZfsProbe::Txg(txg, _) => names! { txg: txg },
        ZfsProbe::Log(LogStep::Assigned(ref itx) | LogStep::Replayed { record: ref itx, .. }) => {
            of_record(itx)
        }
        ZfsProbe::Taller { id, blkid, .. } => names! { dn: dnode(id), blkid: blkid },
        ZfsProbe::Log(LogStep::Promoted { id, .. } | LogStep::Forgotten { id, .. })
        | ZfsProbe::Assigned { id, .. }
        | ZfsProbe::DnodeMade(id)
        | ZfsProbe::DnodeDirtied(id)
        | ZfsProbe::DnodeFreed { id, .. } => names! { dn: dnode(id) },
        _ => vec![],
    }
}

fn of_record(itx: &Rc<Itx>) -> Names {
    let mut names = names! { itx: itx, dn: dnode(itx.lr_foid) };
    names.extend(match itx.change {
        Change::Create { dir, ref name, .. }
        | Change::Link { dir, ref name }
        | Change::Remove { dir, ref name, .. } => names! { ddn: dnode(dir), name: &**name },
        Change::Rename { old_dir, ref old_name, dir, ref name } => names! {
            ddn: dnode(old_dir),
            name: &**old_name,
            tddn: dnode(dir),
            tname: &**name,
        },
        _ => vec![],
    });
    names
}
