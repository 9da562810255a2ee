//! From the kernel's reply to the caller's memory, and to the trap's result.

use super::structs::{self, field, pack};
use super::table::{Kind, Place};
use super::{Argument, UserMemory, negated};
use crate::inspect::{Object, Value};
use crate::kernel::abi::{LIO_NOP, LIO_READ, PORT_SOURCE_AIO};
use crate::kernel::contract::Datum;
use crate::kernel::port::{Addr, Aiocb, Cookie, PortEvent, PortObject};
use crate::kernel::proc::Thread;
use crate::kernel::sock::Address;
use crate::kernel::store::Bytes;
use crate::kernel::{Errno, Kernel, Reply};

pub struct Out<'a> {
    pub memory: &'a mut dyn UserMemory,
    pub k: &'a Kernel,
    pub thread: &'a Thread,
}

type Written = Result<(), String>;

impl Out<'_> {
    pub(super) fn copy_out(&mut self, arg: &Argument, reply: &Reply) -> Written {
        let [pointer, next] = arg.words;
        match (arg.kind, reply, &arg.value) {
            (Kind::Aiocb, _, &Value::Object(Object::Aiocb(cb))) => self.aio_data(pointer, cb),
            (Kind::PollFds, Reply::Polled(revents), _) => self.revents(pointer, revents),
            (
                Kind::Out(Place::Buffer),
                Reply::Data { data, .. } | Reply::Message { data, .. },
                _,
            ) => self.data(pointer, data),
            (Kind::Out(Place::Stat), Reply::Stat(stat), _) => {
                self.memory.write(pointer, &structs::stat(stat))
            }
            (Kind::Out(Place::Pair), Reply::Pair(pair), _) => {
                self.ints(pointer, pair.map(i64::from))
            }
            // The rest may be `NULL`.
            (Kind::Out(place), ..) if pointer != 0 => self.place(place, pointer, next, reply),
            _ => Ok(()),
        }
    }

    fn place(&mut self, place: Place, pointer: u64, next: u64, reply: &Reply) -> Written {
        match (place, reply) {
            (Place::Number(size), _) => match number(reply) {
                Some(number) => self.memory.write(pointer, &pack(&[(number, size)])),
                None => Ok(()),
            },
            (Place::Limits, &Reply::Limits { soft, hard }) => {
                self.memory.write(pointer, &pack(&[(soft.into(), 8), (hard.into(), 8)]))
            }
            (Place::Address, Reply::Data { from, .. } | Reply::Accepted { from, .. }) => {
                self.address(pointer, next, from.as_ref())
            }
            (Place::Events, Reply::Events { events, .. }) => self.events(pointer, events),
            (Place::Nget, &Reply::Events { nget, .. }) => self.ints(pointer, [nget.into()]),
            (Place::List, Reply::Sent(errors)) if errors.iter().any(|errno| *errno != 0) => {
                self.ints(pointer, errors.iter().map(|errno| i64::from(*errno)))
            }
            (Place::List, Reply::Datum { datum: Datum::List(ids), .. }) => {
                self.ints(pointer, ids.iter().map(|id| i64::from(*id)))
            }
            (Place::Count, Reply::Datum { datum: Datum::List(ids), .. }) => {
                self.ints(pointer, [ids.len() as i64])
            }
            (Place::Rights, _) => {
                self.ints(pointer, self.thread.t_rights.iter().map(|fd| i64::from(*fd)).chain([-1]))
            }
            _ => Ok(()),
        }
    }

    fn ints(&mut self, pointer: u64, ints: impl IntoIterator<Item = i64>) -> Written {
        self.memory.write(pointer, &pack(&ints.into_iter().map(|int| (int, 4)).collect::<Vec<_>>()))
    }

    /// Only the bytes that have really come can overrun the buffer.
    fn data(&mut self, pointer: u64, data: &Bytes) -> Written {
        /// A hole can be terabytes long, and this much past the buffer makes the same fault.
        const OVERRUN: u64 = 1 << 20;
        if data.len() == 0 {
            return Ok(());
        }
        let most = self.memory.room(pointer)?.saturating_add(OVERRUN);
        self.memory.write(pointer, &data.head(usize::try_from(most).unwrap_or(usize::MAX)))
    }

    fn revents(&mut self, pointer: u64, revents: &[i32]) -> Written {
        (0..).zip(revents).try_for_each(|(i, &bits)| {
            let offset = i * structs::POLLFD_SIZE + structs::POLLFD_REVENTS;
            self.memory.write(pointer.wrapping_add(offset), &pack(&[(bits.into(), 2)]))
        })
    }

    /// It is cut to the length that the caller has given, and then that is set to its whole length.
    fn address(&mut self, pointer: u64, length: u64, address: Option<&Address>) -> Written {
        let bytes = structs::sockaddr(address);
        let room = field(&self.memory.read(length, 4)?, 0, 4) as u32 as usize;
        self.memory.write(pointer, &bytes[..bytes.len().min(room)])?;
        self.ints(length, [bytes.len() as i64])
    }

    fn events(&mut self, pointer: u64, events: &[PortEvent]) -> Written {
        let mut bytes = vec![];
        for event in events {
            let object = match event.object {
                PortObject::Int(number) => number.into(),
                PortObject::At(addr) => self.pointer_to(addr).unwrap_or(addr.0.into()) as i64,
            };
            if let (PORT_SOURCE_AIO, PortObject::At(cb)) = (event.source, event.object) {
                self.aio_data(object as u64, cb)?;
            }
            let user = if let Cookie::Int(user) = event.user { user } else { 0 };
            bytes.extend(pack(&[
                (event.events.into(), 4),
                (event.source.into(), 4),
                (object, 8),
                (user, 8),
            ]));
        }
        self.data(pointer, &bytes.as_slice().into())
    }

    fn pointer_to(&self, addr: Addr) -> Option<u64> {
        let mut structs = self.k.procs[self.thread.t_procp].u_structs.iter();
        structs.find(|(_, known)| **known == addr).map(|(pointer, _)| *pointer)
    }

    /// The bytes of an asynchronous read reach its buffer when the program first hears that it is
    /// done. `aio_lio_opcode` says whether they have yet to.
    fn aio_data(&mut self, pointer: u64, cb: Addr) -> Written {
        let is_done = |cb: &&Aiocb| cb.result != Err(Errno::EINPROGRESS);
        let Some(cb) = self.k.aiocb(cb).filter(is_done) else { return Ok(()) };
        let bytes = self.memory.read(pointer, structs::AIOCB_SIZE)?;
        if field(&bytes, structs::AIOCB_OPCODE, 4) != i64::from(LIO_READ) {
            return Ok(());
        }
        self.data(field(&bytes, structs::AIOCB_BUF, 8) as u64, &cb.aio_buf)?;
        self.ints(pointer.wrapping_add(structs::AIOCB_OPCODE as u64), [LIO_NOP.into()])
    }
}

/// The one number that a call writes.
pub fn number(reply: &Reply) -> Option<i64> {
    match reply {
        Reply::Number { written: number, .. } | Reply::Message { prio: number, .. } => {
            Some((*number).into())
        }
        Reply::Datum { datum, .. } => Some(word(datum)),
        _ => None,
    }
}

/// The only text that libcontract gives is the name of a type, which libc has by its number.
fn word(datum: &Datum) -> i64 {
    match datum {
        Datum::Int(number) => *number,
        Datum::Handle(handle) => handle.0.into(),
        Datum::Text(name) => (*name == "device").into(),
        Datum::List(_) | Datum::Unrecorded => 0,
    }
}

pub fn result(reply: &Reply) -> i64 {
    match reply {
        Reply::Int(result) | Reply::Number { result, .. } => *result,
        Reply::Data { data, .. } | Reply::Message { data, .. } => data.len() as i64,
        Reply::Sent(errors) => errors.iter().filter(|errno| **errno == 0).count() as i64,
        Reply::Polled(revents) => revents.iter().filter(|revents| **revents != 0).count() as i64,
        Reply::Accepted { fd, .. } => (*fd).into(),
        Reply::Handle(mqd) => mqd.0.into(),
        Reply::Events { timed_out: true, .. } => negated(Errno::ETIME),
        Reply::Datum { datum, written: false } => word(datum),
        _ => 0,
    }
}
