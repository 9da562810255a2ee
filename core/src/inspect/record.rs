//! C's structures, as values. Unlike a kernel object, a record is a copy.

use super::Object;
use super::Value;
use super::zfs::{BLKPTR, LOG_RECORD, NCACHE};
use crate::kernel::abi::{PORT_SOURCE_AIO, PORT_SOURCE_FILE};
use crate::kernel::contract::Datum;
use crate::kernel::fd::Fd;
use crate::kernel::io::{PollFd, Stat};
use crate::kernel::port::{Cookie, PortEvent, PortObject};
use std::fmt;
use std::rc::Rc;

#[derive(Debug, PartialEq)]
pub struct Struct {
    pub name: &'static str,
    pub fields: &'static [&'static str],
}

pub const POLLFD: &Struct = &Struct { name: "pollfd", fields: &["fd", "events", "revents"] };
pub const STAT: &Struct =
    &Struct { name: "stat", fields: &["st_ino", "st_size", "st_nlink", "st_mode"] };
pub const FILE: &Struct = &Struct { name: "FILE", fields: &["_file", "_magic"] };
pub const NOTIFY: &Struct =
    &Struct { name: "port_notify", fields: &["portnfy_port", "portnfy_user"] };
pub const ITIMERSPEC: &Struct =
    &Struct { name: "itimerspec", fields: &["it_value", "it_interval"] };
pub const EVENT: &Struct = &Struct {
    name: "port_event",
    fields: &["portev_source", "portev_object", "portev_events", "portev_user"],
};
pub const RLIMIT: &Struct = &Struct { name: "rlimit", fields: &["rlim_cur", "rlim_max"] };
pub const STRUCTS: &[&Struct] =
    &[RLIMIT, POLLFD, STAT, FILE, NOTIFY, ITIMERSPEC, EVENT, BLKPTR, LOG_RECORD, NCACHE];

#[derive(Debug, PartialEq)]
pub struct Record {
    pub kind: &'static Struct,
    pub values: Vec<Value>,
}

impl Value {
    pub fn record(kind: &'static Struct, values: Vec<Value>) -> Value {
        Value::Record(Rc::new(Record { kind, values }))
    }

    pub fn event(event: &PortEvent) -> Value {
        let PortEvent { source, events, ref user, .. } = *event;
        Value::record(
            EVENT,
            vec![source.into(), Value::port_object(event), events.into(), user.into()],
        )
    }

    /// The `portev_object` of an event.
    pub fn port_object(event: &PortEvent) -> Value {
        match (event.object, event.source) {
            (PortObject::Int(number), _) => number.into(),
            (PortObject::At(addr), PORT_SOURCE_FILE) => Object::FileObj(addr).into(),
            (PortObject::At(addr), PORT_SOURCE_AIO) => Object::Aiocb(addr).into(),
            (PortObject::At(addr), _) => Object::Mqd(addr).into(),
        }
    }

    /// The `i`th field of a record of this kind.
    fn member(&self, kind: &Struct, i: usize) -> Option<i32> {
        match self {
            Value::Record(record) if record.kind == kind => match record.values[i] {
                Value::Int(n) => Some(n as i32),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn pollfd(PollFd { fd, events }: PollFd, revents: i32) -> Value {
        Value::record(POLLFD, vec![fd.into(), events.into(), revents.into()])
    }

    pub fn as_pollfd(&self) -> Option<PollFd> {
        Some(PollFd { fd: self.member(POLLFD, 0)?, events: self.member(POLLFD, 1)? })
    }

    pub fn stat(Stat { st_ino, st_size, st_nlink, st_mode, .. }: Stat) -> Value {
        Value::record(STAT, vec![st_ino.into(), st_size.into(), st_nlink.into(), st_mode.into()])
    }

    pub fn stream(fd: Fd, magic: Fd) -> Value {
        Value::record(FILE, vec![fd.into(), magic.into()])
    }

    pub fn as_stream(&self) -> Option<Fd> {
        self.member(FILE, 0)
    }
}

impl From<&Cookie> for Value {
    fn from(cookie: &Cookie) -> Value {
        match cookie {
            Cookie::Int(n) => Value::Int(*n),
            Cookie::Str(bytes) => Value::Str(bytes.clone()),
        }
    }
}

impl From<&Datum> for Value {
    fn from(datum: &Datum) -> Value {
        match datum {
            Datum::Int(n) => Value::Int(*n),
            Datum::Text(text) => (*text).into(),
            Datum::List(items) => items.iter().copied().collect(),
            Datum::Handle(handle) => Object::Handle(*handle).into(),
            Datum::Unrecorded => Value::Null,
        }
    }
}

impl Record {
    /// Each use of a builder makes a new structure, which is equal only to itself.
    pub fn is_built(&self) -> bool {
        [POLLFD, NOTIFY, ITIMERSPEC].contains(&self.kind)
    }
}

impl Value {
    /// As it is displayed, but with the name of each field of a structure.
    pub fn with_field_names(&self) -> String {
        const MOST_ITEMS: usize = 8;
        match self {
            Value::Record(record) => {
                let pairs = record.kind.fields.iter().zip(&record.values);
                let fields: Vec<_> = pairs.map(|(name, value)| format!("{name}={value}")).collect();
                format!("{{{}}}", fields.join(", "))
            }
            Value::List(list) => {
                let shown = list.items.iter().take(MOST_ITEMS);
                let items: Vec<_> = shown.map(Value::with_field_names).collect();
                let more = if list.items.len() > MOST_ITEMS { ", …" } else { "" };
                format!("[{}{more}]", items.join(", "))
            }
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = if self.kind == FILE { &self.values[..1] } else { &self.values };
        write!(
            f,
            "{}({})",
            self.kind.name,
            shown.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")
        )
    }
}
