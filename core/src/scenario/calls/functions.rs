//! Functions: they look at the kernel or build a value, take no step, and fit in an expression.

use super::signature::{Param, int, optional, param, string};
use super::{Args, Signature, Type};
use crate::inspect::Object;
use crate::inspect::Value;
use crate::inspect::record::{ITIMERSPEC, NOTIFY};
use crate::kernel::Kernel;
use crate::kernel::contract::CtId;
use crate::kernel::fd::{Fd, FileId, csize, lparent, rparent};
use crate::kernel::io::PollFd;
use crate::kernel::port::{Aiocb, UserStruct};
use crate::kernel::proc::{Pid, ThreadState};

type Eval = fn(&mut Kernel, Pid, Args) -> Result<Value, String>;

pub struct Function {
    pub signature: Signature,
    pub eval: Eval,
}

pub(super) const fn def(
    name: &'static str,
    params: &'static [Param],
    about: &'static str,
    eval: Eval,
) -> Function {
    Function { signature: Signature { name, params, about }, eval }
}

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    def("len", &[param("x", Type::Any)],
        "counts the items of a list, or the bytes of a string",
        |k, _, a| len(k, &a.0[0])),
    def("file_t", &[int("fd")],
        "gives the `file_t` of a descriptor, or `NULL`",
        |k, pid, a| Ok(file(k, pid, a).map(Object::File).into())),
    def("vnode_t", &[int("fd")],
        "gives the vnode of a descriptor, or `NULL`",
        |k, pid, a| Ok(file(k, pid, a).and_then(|fp| k.files[fp].f_vnode).map(Object::Vnode).into())),
    def("port_t", &[int("fd")],
        "gives the event port of a descriptor, or `NULL`",
        |k, pid, a| Ok(k.port_at(pid, a.int(0)).map(Object::Port).into())),
    def("timer_event", &[int("id")],
        "gives the `port_kevent_t` that a timer keeps, or `NULL`",
        |k, pid, a| Ok(k.timer(pid, a.int(0)).and_then(|timer| timer.it_portev).map(Object::Kevent).into())),
    def("contract_t", &[int("id")],
        "gives a contract, or `NULL` once it is freed",
        |k, _, a| Ok(Some(Object::Contract(CtId(a.int(0) as u32))).filter(|ct| !ct.is_freed(k)).into())),
    def("ct_listener_t", &[int("fd")],
        "gives the listener of a descriptor, or `NULL`",
        |k, pid, a| Ok(listener(k, pid, a).into())),
    def("freed", &[param("x", Type::Any)],
        "is true once an object that was given a name is gone",
        |k, _, a| freed(k, &a.0[0])),
    def("alive", &[param("who", Type::Any)],
        "is true until a process or thread has ended",
        |k, _, a| Ok(alive(k, &a.0[0]).into())),
    def("asleep", &[param("who", Type::Any)],
        "is true while a thread is blocked in a call",
        |k, _, a| asleep(k, &a.0[0])),
    def("pollfd", &[int("fd"), int("events")],
        "makes an item for the list that `poll` takes",
        |_, _, a| Ok(Value::pollfd(PollFd { fd: a.int(0), events: a.int(1) }, 0))),
    def("file_obj", &[string("path"), optional(int("flags"))],
        "names a file to watch, with the times that it has now; with `FILE_NOFOLLOW`, those of a link itself",
        |k, pid, a| Ok(Object::FileObj(k.new_struct(k.stat_file_obj(pid, a.name(0), a.int(1) == 0))?).into())),
    def("port_notify", &[int("port"), param("user", Type::Cookie)],
        "says to which port a timer, a request or a queue reports, and with what cookie",
        |_, _, a| Ok(Value::record(NOTIFY, a.0.to_vec()))),
    def("itimerspec", &[param("value", Type::Duration), param("interval", Type::Duration)],
        "says when a timer first expires (0 stops it), and how often after that (0 is never)",
        |_, _, a| Ok(Value::record(ITIMERSPEC, a.0.to_vec()))),
    def("aiocb", &[int("fd"), int("offset"), param("n", Type::Cookie), param("notify", Type::NotifyOrNull)],
        "describes an asynchronous read of `n` bytes, or a write of the string `n`",
        |k, _, a| aiocb(k, a)),
    def("CSIZE", &[int("fd")],
        "gives the number of slots that a node counts",
        |_, _, a| node(a, csize)),
    def("LPARENT", &[int("fd")],
        "gives a node's nearest ancestor on the left, or -1",
        |_, _, a| node(a, lparent)),
    def("RPARENT", &[int("fd")],
        "gives a node's nearest ancestor on the right",
        |_, _, a| node(a, rparent)),
    def("flist_nalloc", &[],
        "counts the busy slots, from the tree",
        |k, pid, _| Ok(k.fip(pid).flist_nalloc().into())),
    def("flist_minsize", &[],
        "gives the smallest table that would hold the busy slots",
        |k, pid, _| Ok(k.fip(pid).flist_minsize().into())),
];

fn file(kernel: &Kernel, pid: Pid, args: Args) -> Option<FileId> {
    kernel.fip(pid).entry(args.int(0)).uf_file
}

fn listener(kernel: &Kernel, pid: Pid, args: Args) -> Option<Object> {
    let node = kernel.ctfs_node(kernel.vnode_at(pid, args.int(0))?)?;
    node.listener.map(Object::Listener)
}

fn alive(kernel: &Kernel, who: &Value) -> bool {
    who.thread(kernel).is_some_and(|tid| kernel.threads[tid].t_state != ThreadState::Dead)
}

fn asleep(kernel: &Kernel, who: &Value) -> Result<Value, String> {
    let tid = who.thread(kernel).ok_or("`asleep` needs a process or a thread")?;
    Ok(kernel.threads[tid].is_asleep().into())
}

fn aiocb(kernel: &mut Kernel, args: Args) -> Result<Value, String> {
    let (aio_fildes, aio_offset, aio_buf) = (args.int(0), args.long(1), args.bytes(2));
    let aio_nbytes = args.long(2) + aio_buf.len() as i64;
    let cb = Aiocb {
        aio_fildes,
        aio_offset,
        aio_nbytes,
        aio_buf,
        notify: args.notify(3),
        result: Ok(0),
    };
    Ok(Object::Aiocb(kernel.new_struct(UserStruct::Aiocb(cb))?).into())
}

fn len(kernel: &Kernel, value: &Value) -> Result<Value, String> {
    match value {
        Value::Str(bytes) => Ok(bytes.len().into()),
        _ => value
            .len(kernel)
            .map(Value::from)
            .ok_or_else(|| format!("{} has no length", value.kind())),
    }
}

fn freed(kernel: &Kernel, value: &Value) -> Result<Value, String> {
    match value {
        Value::Object(object) => Ok(object.is_freed(kernel).into()),
        _ => Err(format!(
            "`freed` needs an object that was named while it existed, not {}",
            value.kind()
        )),
    }
}

fn node(args: Args, arithmetic: fn(Fd) -> i32) -> Result<Value, String> {
    const BEYOND: Fd = (1 << 30) - 1;
    match args.int(0) {
        fd @ 0..BEYOND => Ok(arithmetic(fd).into()),
        _ => Err(format!("no tree has a node {}", args.long(0))),
    }
}
