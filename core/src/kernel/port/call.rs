//! The calls on ports and their sources.

use super::{Addr, Cookie, Notify, PortEvent, PortObject, PortWhy};
use crate::kernel::Errno::{EFAULT, EINVAL};
use crate::kernel::abi::{PORT_SOURCE_FD, PORT_SOURCE_FILE};
use crate::kernel::fd::Fd;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Name, VnodeId};
use crate::kernel::{Cpu, Func, Reply, Sys, Why, func};

/// A missing `Addr` is a pointer that leads to no structure of the right kind.
#[rustfmt::skip]
#[derive(Clone, Debug, PartialEq)]
pub enum PortCall {
    Rctl { name: Name, value: i64 },
    Create,
    /// With no `wish` it dissociates.
    Associate { port: Fd, source: i32, object: PortObject, wish: Option<(i32, Cookie)> },
    Getn { port: Fd, request: Request },
    Send { port: Fd, events: i32, user: Cookie },
    Sendn { ports: Vec<Fd>, has_errors: bool, nent: i32, events: i32, user: Cookie },
    Alert { port: Fd, flags: i32, events: i32, user: Cookie },
    Restat { fo: Addr },

    TimerCreate { clock: i32, notify: Notify, has_tid: bool },
    TimerSettime { id: i32, flags: i32, value: i64, interval: i64 },
    TimerDelete { id: i32 },

    AioStart { cb: Addr, write: bool },
    AioError { cb: Addr },
    AioReturn { cb: Addr },

    MqOpen { name: Name, flags: i32 },
    MqNotify { mqd: Option<Addr>, notify: Option<Notify> },
    MqSend { mqd: Option<Addr>, data: Bytes, len: i64, prio: i32 },
    MqReceive { mqd: Option<Addr>, len: i64 },

    /// The work of libc's own threads.
    AioWork { cb: Addr, write: bool },
    Dispatch { port: Fd, event: PortEvent },
}

/// The arguments of `port_getn`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Request {
    /// It is `port_get`.
    pub one: bool,
    pub has_list: bool,
    pub max: u32,
    pub nget: Option<u32>,
    pub timeout: Option<i64>,
}

impl Request {
    /// That of `port_get`.
    pub fn for_one(has_list: bool, timeout: Option<i64>) -> Request {
        Request { one: true, has_list, max: 1, nget: Some(1), timeout }
    }
}

impl Cpu<'_> {
    pub fn port_call(&mut self, call: &PortCall) -> Sys<Reply> {
        use PortCall::*;
        let done = |result: Sys<()>| result.map(Reply::from);
        match *call {
            Rctl { ref name, value } => done(self.rctl(name, value)),
            Create => self.enter(Func::portfs, Cpu::port_create).map(Reply::from),
            Associate { port, source, object, ref wish } => self.portfs(port, &mut |cpu, vp| {
                done(cpu.port_associate(vp, source, object, wish.as_ref()))
            }),
            Getn { request: Request { nget: None, .. }, .. } => {
                self.fail(EINVAL, PortWhy::Null("nget").into())
            }
            Getn { port, request } => self.portfs(port, &mut |cpu, vp| {
                cpu.enter(func!(port_getn(vp, request.max)), |cpu| cpu.port_getn(vp, request))
            }),
            Send { port, events, ref user } => self.portfs(port, &mut |cpu, vp| {
                done(cpu.enter(func!(port_send(vp, events)), |cpu| cpu.port_send(vp, events, user)))
            }),
            Sendn { ref ports, has_errors, nent, events, ref user } => self
                .enter(Func::portfs, |cpu| cpu.port_sendn(ports, has_errors, nent, events, user)),
            Alert { port, flags, events, ref user } => {
                self.portfs(port, &mut |cpu, vp| done(cpu.port_alert(vp, flags, events, user)))
            }
            Restat { fo } => done(self.restat(fo)),

            TimerCreate { clock, ref notify, has_tid } => self
                .enter(func!(timer_create(clock)), |cpu| cpu.timer_create(clock, notify, has_tid)),
            TimerSettime { id, flags, value, interval } => {
                done(self.timer_settime(id, flags, value, interval))
            }
            TimerDelete { id } => done(self.timer_delete(id)),

            AioStart { cb, write } => done(self.aio_rw(cb, write)),
            AioError { cb } => done(self.aio_error(cb)),
            AioReturn { cb } => self.aio_return(cb).map(Reply::Int),

            MqOpen { ref name, flags } => self.mq_open(name, flags).map(Reply::Handle),
            MqNotify { mqd, ref notify } => done(self.mq_notify(mqd, notify.as_ref())),
            MqSend { mqd, ref data, len, prio } => done(self.mq_send(mqd, data, len, prio)),
            MqReceive { mqd, len } => self.mq_receive(mqd, len),

            AioWork { cb, write } => self.aio_do_request(cb, write),
            Dispatch { port, ref event } => self.port_dispatch(port, event),
        }
    }

    /// The one system call behind the `port_` functions.
    pub(super) fn portfs(
        &mut self,
        fd: Fd,
        body: &mut dyn FnMut(&mut Self, VnodeId) -> Sys<Reply>,
    ) -> Sys<Reply> {
        self.enter(func!(portfs(fd)), |cpu| cpu.with_port(fd, body))
    }

    fn port_associate(
        &mut self,
        vp: VnodeId,
        source: i32,
        object: PortObject,
        wish: Option<&(i32, Cookie)>,
    ) -> Sys<()> {
        // An address is no descriptor, and a number no `file_obj`.
        let (fd, fo) = match object {
            PortObject::Int(fd) => (fd, None),
            PortObject::At(addr) => (Fd::MAX, self.k.file_obj(addr).map(|_| addr)),
        };
        match (source, wish, fo) {
            (PORT_SOURCE_FD, Some((events, user)), _) => self
                .enter(func!(port_associate_fd(vp)), |cpu| {
                    cpu.port_associate_fd(vp, fd, *events, user)
                }),
            (PORT_SOURCE_FD, None, _) => {
                self.enter(func!(port_dissociate_fd(vp)), |cpu| cpu.port_dissociate_fd(vp, fd))
            }
            (PORT_SOURCE_FILE, Some((events, user)), Some(fo)) => self
                .enter(func!(port_associate_fop(vp)), |cpu| {
                    cpu.port_associate_fop(vp, fo, *events, user)
                }),
            (PORT_SOURCE_FILE, Some(_), None) => self.fail(EFAULT, Why::BadArgument("object")),
            (PORT_SOURCE_FILE, None, _) => {
                self.enter(func!(port_dissociate_fop(vp)), |cpu| cpu.port_dissociate_fop(vp, fo))
            }
            _ => self.fail(EINVAL, Why::BadArgument("source")),
        }
    }
}
