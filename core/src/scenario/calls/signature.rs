//! What a call or function takes.

use crate::kernel::At;
use crate::kernel::abi::AT_FDCWD;
use crate::kernel::fd::Fd;
use crate::kernel::io::PollFd;
use crate::kernel::sock::Address;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::Name;
use crate::scenario::Value;
use crate::source::{Fault, Span};
use std::fmt;

pub struct Signature {
    pub name: &'static str,
    pub params: &'static [Param],
    /// Continues "It …".
    pub about: &'static str,
}

pub struct Param {
    pub name: &'static str,
    pub ty: Type,
    pub optional: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Str,
    StrOrNull,
    /// With a unit, or 0.
    Duration,
    /// A duration or milliseconds. `NULL` or a negative number is none.
    Timeout,
    /// A `FILE`.
    Stream,
    Any,
    /// A name that the call sets.
    Out,
    /// A list that the call reads, and sets again if it has a name.
    PollFds,
}

pub const fn param(name: &'static str, ty: Type) -> Param {
    Param { name, ty, optional: false }
}

pub const fn int(name: &'static str) -> Param {
    param(name, Type::Int)
}

pub const fn string(name: &'static str) -> Param {
    param(name, Type::Str)
}

pub const fn out(name: &'static str) -> Param {
    param(name, Type::Out)
}

pub const fn optional(param: Param) -> Param {
    Param { optional: true, ..param }
}

impl Signature {
    pub(crate) fn check_count(&self, given: usize, span: Span) -> Result<(), Fault> {
        let (least, most) =
            (self.params.iter().filter(|param| !param.optional).count(), self.params.len());
        if (least..=most).contains(&given) {
            return Ok(());
        }
        let wanted = match (least, most) {
            (1, 1) => "1 argument".into(),
            _ if least == most => format!("{most} arguments"),
            _ => format!("{least} or {most} arguments"),
        };
        Err(self.fault(span, format!("`{}` takes {wanted}, not {given}", self.name)))
    }

    pub(crate) fn check_value(
        &self,
        param: &Param,
        value: &Value,
        span: Span,
    ) -> Result<(), Fault> {
        let wanted = match (param.ty, value) {
            (Type::Int | Type::Timeout, Value::Int(_) | Value::Null)
            | (Type::Str | Type::StrOrNull, Value::Str(_))
            | (Type::StrOrNull | Type::PollFds, Value::Null)
            | (Type::Duration | Type::Timeout, Value::Duration(_) | Value::Int(0))
            | (Type::Any | Type::Out, _) => return Ok(()),
            (Type::Stream, _) if value.as_stream().is_some() => return Ok(()),
            (Type::PollFds, Value::List(list))
                if list.items.iter().all(|item| item.as_pollfd().is_some()) =>
            {
                return Ok(());
            }
            (Type::Int, _) => "an integer",
            (Type::Str | Type::StrOrNull, _) => "a string",
            (Type::Duration | Type::Timeout, _) => "a duration such as `2s`",
            (Type::Stream, _) => "a `FILE`",
            (Type::PollFds, _) => "a list of `pollfd(…)`",
        };
        Err(self.fault(span, format!("`{}` must be {wanted}, not {}", param.name, value.kind())))
    }

    fn fault(&self, span: Span, message: String) -> Fault {
        span.fault(message).hint(format!("write `{self}`"))
    }
}

/// `open(path, flags[, mode])`
impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}(", self.name)?;
        for (i, param) in self.params.iter().enumerate() {
            let (open, close) = if param.optional { ("[", "]") } else { ("", "") };
            write!(f, "{open}{}{}{close}", if i > 0 { ", " } else { "" }, param.name)?;
        }
        f.write_str(")")
    }
}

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
}
