//! Calls on event ports, and on the sources of their events.

use super::signature::{Param, Type, int, optional, out, param, string};
use super::{Args, CallDef, Failure, def};
use crate::kernel::Syscall::{self, Port};
use crate::kernel::port::PortCall::*;
use crate::kernel::port::{Cookie, Request};

const USER: Param = param("user", Type::Cookie);
const OBJECT: Param = param("object", Type::PortObject);
const TIMEOUT: Param = param("timeout", Type::DurationOrNull);
const AIOCB: Param = param("cb", Type::Aiocb);
const HANDLE: Param = param("mq", Type::PortObject);

#[rustfmt::skip]
pub const PORTS: &[CallDef] = &[
    def("port_create", &[],
        "makes an event port, on the lowest free descriptor",
        |_| Port(Create)),
    def("port_associate", &[int("port"), int("source"), OBJECT, int("events"), USER],
        "asks for one event about a descriptor or a file",
        |a| associate(a, Some((a.int(3), a.cookie(4))))),
    def("port_dissociate", &[int("port"), int("source"), OBJECT],
        "takes an association away",
        |a| associate(a, None)),
    def("port_get", &[int("port"), out("ev"), TIMEOUT],
        "retrieves one event",
        |a| Port(Getn { port: a.int(0), request: Request::for_one(a.given(1), a.timeout(2)) })),
    def("port_getn", &[int("port"), out("list"), int("max"), param("nget", Type::InOut), TIMEOUT],
        "waits for `nget` events, and retrieves up to `max`",
        |a| Port(Getn { port: a.int(0), request: request(a) })),
    def("port_send", &[int("port"), int("events"), USER],
        "queues an event of the program's own",
        |a| Port(Send { port: a.int(0), events: a.int(1), user: a.cookie(2) })),
    def("port_sendn", &[param("ports", Type::Ints), out("errors"), int("nent"), int("events"), USER],
        "queues the same event at several ports",
        |a| Port(Sendn {
            ports: a.ints(0), has_errors: a.given(1), nent: a.int(2), events: a.int(3), user: a.cookie(4),
        })),
    def("port_alert", &[int("port"), int("flags"), int("events"), USER],
        "turns alert mode on, or off if `events` is 0",
        |a| Port(Alert { port: a.int(0), flags: a.int(1), events: a.int(2), user: a.cookie(3) })),
    def("rctl", &[string("name"), int("value")],
        "sets a resource control, as only a scenario can",
        |a| Port(Rctl { name: a.name(0), value: a.long(1) })),
    def("restat", &[param("fo", Type::FileObj)],
        "reads a file's times into a `file_obj` again, as a program would with `stat`",
        |a| Port(Restat { fo: a.structure(0) })),
];

#[rustfmt::skip]
pub const SOURCES: &[CallDef] = &[
    def("timer_create", &[int("clock"), param("notify", Type::Notify), out("tid")],
        "makes a timer that reports to a port",
        |a| Port(TimerCreate { clock: a.int(0), notify: a.notify(1).expect("checked"), has_tid: a.given(2) })),
    def("timer_settime", &[int("tid"), int("flags"), param("spec", Type::Itimerspec), param("old", Type::Null)],
        "starts or stops a timer",
        |a| Port(TimerSettime { id: a.int(0), flags: a.int(1), value: a.member(2, 0), interval: a.member(2, 1) })),
    def("timer_delete", &[int("tid")],
        "removes a timer",
        |a| Port(TimerDelete { id: a.int(0) })),
    def("aio_read", &[AIOCB],
        "starts a read, and does not wait for it",
        |a| Port(AioStart { cb: a.structure(0), write: false })),
    def("aio_write", &[AIOCB],
        "starts a write, and does not wait for it",
        |a| Port(AioStart { cb: a.structure(0), write: true })),
    def("aio_error", &[AIOCB],
        "gives 0, or the errno of an asynchronous read or write",
        |a| Port(AioError { cb: a.structure(0) })).fails_with(Failure::Errno),
    def("aio_return", &[AIOCB],
        "gives the bytes that an asynchronous read or write has moved, once",
        |a| Port(AioReturn { cb: a.structure(0) })),
    def("mq_open", &[string("name"), int("oflag"), optional(int("mode")), optional(param("attr", Type::Null))],
        "opens a message queue",
        |a| Port(MqOpen { name: a.name(0), flags: a.int(1) })),
    def("mq_notify", &[HANDLE, param("notify", Type::NotifyOrNull)],
        "asks for one event when a message comes to the empty queue",
        |a| Port(MqNotify { mqd: a.addr(0), notify: a.notify(1) })),
    def("mq_send", &[HANDLE, string("msg"), int("len"), int("prio")],
        "adds a message to a queue",
        |a| Port(MqSend { mqd: a.addr(0), data: a.bytes(1), len: a.long(2), prio: a.int(3) })),
    def("mq_receive", &[HANDLE, out("buf"), int("len"), out("prio")],
        "takes the most urgent message from a queue",
        |a| Port(MqReceive { mqd: a.addr(0), len: a.long(2) })),
];

fn associate(a: Args, wish: Option<(i32, Cookie)>) -> Syscall {
    Port(Associate { port: a.int(0), source: a.int(1), object: a.port_object(2), wish })
}

/// Both counts are unsigned, so a negative one is very large.
fn request(a: Args) -> Request {
    let nget = a.given(3).then(|| a.int(3) as u32);
    Request { one: false, has_list: a.given(1), max: a.int(2) as u32, nget, timeout: a.timeout(4) }
}
