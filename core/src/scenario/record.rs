//! C's structures, as values. Unlike a kernel object, a record is a copy.

use super::Value;
use crate::kernel::fd::Fd;
use crate::kernel::io::{PollFd, Stat};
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
pub const STRUCTS: &[&Struct] = &[POLLFD, STAT, FILE];

#[derive(Debug, PartialEq)]
pub struct Record {
    pub kind: &'static Struct,
    pub values: Vec<Value>,
}

impl Value {
    fn record(kind: &'static Struct, values: &[i64]) -> Value {
        Value::Record(Rc::new(Record {
            kind,
            values: values.iter().copied().map(Value::Int).collect(),
        }))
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
        Value::record(POLLFD, &[fd.into(), events.into(), revents.into()])
    }

    pub fn as_pollfd(&self) -> Option<PollFd> {
        Some(PollFd { fd: self.member(POLLFD, 0)?, events: self.member(POLLFD, 1)? })
    }

    pub fn stat(Stat { st_ino, st_size, st_nlink, st_mode }: Stat) -> Value {
        Value::record(STAT, &[st_ino.into(), st_size as i64, st_nlink.into(), st_mode.into()])
    }

    pub fn stream(fd: Fd, magic: Fd) -> Value {
        Value::record(FILE, &[fd.into(), magic.into()])
    }

    pub fn as_stream(&self) -> Option<Fd> {
        self.member(FILE, 0)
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
