//! A call's arguments, as the kernel takes them.

use crate::inspect::Object;
use crate::inspect::Value;
use crate::kernel::At;
use crate::kernel::abi::AT_FDCWD;
use crate::kernel::contract::Handle;
use crate::kernel::fd::Fd;
use crate::kernel::io::PollFd;
use crate::kernel::port::{Addr, Cookie, Notify, PortObject};
use crate::kernel::sock::Address;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::Name;

/// Arguments that have passed the checks of their signature. One left out is 0.
#[derive(Clone, Copy)]
pub struct Args<'a>(pub &'a [Value]);

impl Args<'_> {
    pub fn long(self, i: usize) -> i64 {
        if let Some(Value::Int(n)) = self.0.get(i) { *n } else { 0 }
    }

    /// Saturates where C would wrap, so that a huge number never passes for a small one.
    pub fn int(self, i: usize) -> i32 {
        self.long(i).clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    /// As in C, -1 is the largest.
    pub fn unsigned(self, i: usize) -> u32 {
        u32::try_from(self.long(i)).unwrap_or(self.int(i).min(-1) as u32)
    }

    pub fn int_or(self, i: usize, default: i32) -> i32 {
        if i < self.0.len() { self.int(i) } else { default }
    }

    pub fn bytes(self, i: usize) -> Bytes {
        if let Value::Str(bytes) = &self.0[i] { bytes.clone() } else { Bytes::default() }
    }

    pub fn name(self, i: usize) -> Name {
        self.bytes(i).c_string().into()
    }

    /// A path from the working directory.
    pub fn path(self, i: usize) -> At {
        At { dirfd: AT_FDCWD, path: self.name(i) }
    }

    /// A directory's descriptor, and the path that follows it.
    pub fn at(self, i: usize) -> At {
        At { dirfd: self.int(i), path: self.name(i + 1) }
    }

    pub fn address(self, i: usize) -> Option<Address> {
        self.0[i].is_true().then(|| Address::parse(self.name(i)))
    }

    /// In nanoseconds.
    pub fn timeout(self, i: usize) -> Option<i64> {
        match self.0.get(i)? {
            Value::Duration(nanoseconds) => Some(*nanoseconds),
            Value::Int(milliseconds @ 0..) => Some(milliseconds.saturating_mul(1_000_000)),
            _ => None,
        }
    }

    pub fn stream(self, i: usize) -> Fd {
        self.0[i].as_stream().unwrap_or(-1)
    }

    pub fn pollfds(self, i: usize) -> Vec<PollFd> {
        let Value::List(list) = &self.0[i] else { return vec![] };
        list.items.iter().filter_map(Value::as_pollfd).collect()
    }

    /// It is not `NULL`.
    pub fn given(self, i: usize) -> bool {
        self.0.get(i).is_some_and(|value| *value != Value::Null)
    }

    pub fn ints(self, i: usize) -> Vec<i32> {
        let Value::List(list) = &self.0[i] else { return vec![] };
        (0..list.items.len()).map(|i| Args(&list.items).int(i)).collect()
    }

    pub fn cookie(self, i: usize) -> Cookie {
        match &self.0[i] {
            Value::Str(bytes) => Cookie::Str(bytes.clone()),
            _ => Cookie::Int(self.long(i)),
        }
    }

    pub fn addr(self, i: usize) -> Option<Addr> {
        match self.0[i] {
            Value::Object(Object::FileObj(addr) | Object::Aiocb(addr) | Object::Mqd(addr)) => {
                Some(addr)
            }
            _ => None,
        }
    }

    pub fn structure(self, i: usize) -> Addr {
        self.addr(i).expect("the signature asks for a structure")
    }

    pub fn handle(self, i: usize) -> Handle {
        let Value::Object(Object::Handle(handle)) = self.0[i] else {
            unreachable!("the signature asks for a handle")
        };
        handle
    }

    pub fn port_object(self, i: usize) -> PortObject {
        self.addr(i).map_or(PortObject::Int(self.int(i)), PortObject::At)
    }

    /// The fields of a record.
    fn record(&self, i: usize) -> Option<Args<'_>> {
        if let Value::Record(record) = &self.0[i] { Some(Args(&record.values)) } else { None }
    }

    /// A duration in a record.
    pub fn member(self, i: usize, field: usize) -> i64 {
        self.record(i).and_then(|fields| fields.timeout(field)).unwrap_or(0)
    }

    pub fn notify(self, i: usize) -> Option<Notify> {
        self.record(i)
            .map(|fields| Notify { portnfy_port: fields.int(0), portnfy_user: fields.cookie(1) })
    }
}
