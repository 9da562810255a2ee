//! What a call or function takes.

use crate::inspect::Object;
use crate::inspect::Value;
use crate::inspect::record::{ITIMERSPEC, NOTIFY};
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
    DurationOrNull,
    /// A duration or milliseconds. `NULL` or a negative number is none.
    Timeout,
    /// A `FILE`.
    Stream,
    Any,
    /// A name that the call sets.
    Out,
    /// A list that the call reads, and sets again if it has a name.
    PollFds,
    /// A name with an integer, which the call reads and then sets.
    InOut,
    Ints,
    /// An integer or a string.
    Cookie,
    /// An integer, or a structure that is known by its address.
    PortObject,
    FileObj,
    Aiocb,
    Itimerspec,
    Notify,
    NotifyOrNull,
    /// Of a contract's event or status.
    Handle,
    /// A pointer for which the model has no use.
    Null,
}

impl Type {
    fn takes(self, value: &Value) -> bool {
        use Type::*;
        match value {
            _ if matches!(self, Any | Out) => true,
            Value::Null => matches!(
                self,
                Int | InOut
                    | Timeout
                    | DurationOrNull
                    | StrOrNull
                    | PollFds
                    | Ints
                    | Cookie
                    | PortObject
                    | NotifyOrNull
                    | Null
            ),
            Value::Int(0) if matches!(self, Duration | DurationOrNull | Null) => true,
            Value::Int(_) => matches!(self, Int | InOut | Timeout | Cookie | PortObject),
            Value::Duration(_) => matches!(self, Duration | DurationOrNull | Timeout),
            Value::Str(_) => matches!(self, Str | StrOrNull | Cookie),
            Value::List(list) if self == Ints => list.items.iter().all(|item| Int.takes(item)),
            Value::List(list) => {
                self == PollFds && list.items.iter().all(|item| item.as_pollfd().is_some())
            }
            Value::Record(record) if record.kind == NOTIFY => matches!(self, Notify | NotifyOrNull),
            Value::Record(record) if record.kind == ITIMERSPEC => self == Itimerspec,
            Value::Record(_) => self == Stream && value.as_stream().is_some(),
            Value::Object(Object::FileObj(_)) => matches!(self, PortObject | FileObj),
            Value::Object(Object::Aiocb(_)) => matches!(self, PortObject | Aiocb),
            Value::Object(Object::Handle(_)) => self == Handle,
            Value::Object(object) => self == PortObject && matches!(object, Object::Mqd(_)),
        }
    }

    /// Follows "must be".
    fn name(self) -> &'static str {
        match self {
            Type::Int | Type::InOut | Type::Any | Type::Out => "an integer",
            Type::Str | Type::StrOrNull => "a string",
            Type::Duration | Type::DurationOrNull | Type::Timeout => "a duration such as `2s`",
            Type::Stream => "a `FILE`",
            Type::PollFds => "a list of `pollfd(…)`",
            Type::Ints => "a list of descriptors",
            Type::Cookie => "an integer or a string",
            Type::PortObject => "a descriptor, a `file_obj(…)` or a queue's handle",
            Type::FileObj => "a `file_obj(…)`",
            Type::Aiocb => "an `aiocb(…)`",
            Type::Itimerspec => "an `itimerspec(…)`",
            Type::Notify | Type::NotifyOrNull => "a `port_notify(…)`",
            Type::Handle => "what `ct_event_read` or `ct_status_read` has given",
            Type::Null => "`NULL`",
        }
    }

    /// The call may set the name that is given for it.
    pub fn is_place(self) -> bool {
        matches!(self, Type::Out | Type::InOut | Type::PollFds)
    }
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
            _ if least + 1 == most => format!("{least} or {most} arguments"),
            _ => format!("{least} to {most} arguments"),
        };
        Err(self.fault(span, format!("`{}` takes {wanted}, not {given}", self.name)))
    }

    pub(crate) fn check_value(
        &self,
        param: &Param,
        value: &Value,
        span: Span,
    ) -> Result<(), Fault> {
        if param.ty.takes(value) {
            return Ok(());
        }
        let wanted = param.ty.name();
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
