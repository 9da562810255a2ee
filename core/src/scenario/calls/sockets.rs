//! Calls on sockets. An address is a string, and has no length beside it.

use super::signature::{Param, Type, int, optional, out, param, string};
use super::{CallDef, def};
use crate::kernel::Syscall::*;
use crate::kernel::sock::Address;

const ADDRESS_OR_NULL: Param = param("addr", Type::StrOrNull);

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("socket", &[int("family"), int("type"), int("protocol")],
        "makes a socket",
        |a| Socket { family: a.int(0), kind: a.int(1), protocol: a.int(2) }),
    def("socketpair", &[int("family"), int("type"), int("protocol"), out("sv")],
        "makes two sockets that are connected to each other",
        |a| Socketpair { family: a.int(0), kind: a.int(1), protocol: a.int(2) }),
    def("bind", &[int("s"), string("addr")],
        "gives a socket an address",
        |a| Bind { fd: a.int(0), address: Address::parse(a.name(1)) }),
    def("listen", &[int("s"), int("backlog")],
        "lets a socket take connections",
        |a| Listen { fd: a.int(0) }),
    def("connect", &[int("s"), ADDRESS_OR_NULL],
        "connects a socket, or sets a datagram socket's peer",
        |a| Connect { fd: a.int(0), address: a.address(1) }),
    def("accept", &[int("s"), out("addr")],
        "takes a waiting connection, on a new descriptor",
        |a| Accept { fd: a.int(0), flags: 0 }),
    def("accept4", &[int("s"), out("addr"), int("flags")],
        "takes a waiting connection, with flags on its descriptor",
        |a| Accept { fd: a.int(0), flags: a.int(2) }),
    def("shutdown", &[int("s"), int("how")],
        "ends one direction of a connection, or both",
        |a| Shutdown { fd: a.int(0), how: a.int(1) }),
    def("send", &[int("s"), string("data"), int("n"), int("flags")],
        "sends data to a socket's peer",
        |a| Sendto { fd: a.int(0), data: a.bytes(1), count: a.long(2), flags: a.int(3), to: None }),
    def("sendto", &[int("s"), string("data"), int("n"), int("flags"), ADDRESS_OR_NULL],
        "sends a datagram to an address",
        |a| Sendto { fd: a.int(0), data: a.bytes(1), count: a.long(2), flags: a.int(3), to: a.address(4) }),
    def("recv", &[int("s"), out("buf"), int("n"), int("flags")],
        "receives data from a socket",
        |a| Recvfrom { fd: a.int(0), count: a.long(2), flags: a.int(3) }),
    def("recvfrom", &[int("s"), out("buf"), int("n"), int("flags"), out("addr")],
        "receives a datagram, and its sender's address",
        |a| Recvfrom { fd: a.int(0), count: a.long(2), flags: a.int(3) }),
    def("getsockopt", &[int("s"), int("level"), int("option"), out("value"), optional(param("length", Type::Out))],
        "reads `SO_ERROR` or `SO_TYPE`",
        |a| Getsockopt { fd: a.int(0), level: a.int(1), option: a.int(2) }),
    def("sendfd", &[int("s"), int("fd")],
        "passes an open file over a socket, as `sendmsg` does with `SCM_RIGHTS`",
        |a| Sendfd { socket: a.int(0), fd: a.int(1) }),
    def("recvfd", &[int("s"), optional(int("flags"))],
        "receives a passed file, on a new descriptor",
        |a| Recvfd { socket: a.int(0), flags: a.int(1) }),
    def("remote", &[string("addr"), int("answer"), optional(param("delay", Type::Duration))],
        "says how a far host answers, as only a scenario can",
        |a| Remote { address: Address::parse(a.name(0)), answer: a.int(1), delay: a.timeout(2).unwrap_or(0) }),
];
