//! A value: of a field, of an argument, or of an expression.

use super::Object;
use super::record::Record;
use crate::kernel::store::Bytes;
use crate::limits;
use std::fmt::{self, Write};
use std::rc::Rc;

/// The units of a duration in nanoseconds, largest first.
pub const UNITS: [(&str, i64); 7] = [
    ("d", 86_400_000_000_000),
    ("h", 3_600_000_000_000),
    ("min", 60_000_000_000),
    ("s", 1_000_000_000),
    ("ms", 1_000_000),
    ("us", 1_000),
    ("ns", 1),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    /// Also a process, by its pid.
    Int(i64),
    /// In nanoseconds.
    Duration(i64),
    Str(Bytes),
    List(Rc<List>),
    Record(Rc<Record>),
    /// A kernel object, followed as it changes.
    Object(Object),
}

#[derive(Debug, PartialEq)]
pub struct List {
    pub items: Vec<Value>,
    /// What it costs to compare, and how deep that recurses. Both are held to the limits.
    weight: usize,
    depth: usize,
}

impl Value {
    pub fn list(items: Vec<Value>) -> Value {
        let weight = items.iter().map(Value::weight).fold(0, usize::saturating_add);
        let depth = items.iter().map(Value::depth).max().unwrap_or(0) + 1;
        Value::List(Rc::new(List { items, weight, depth }))
    }

    pub fn weight(&self) -> usize {
        match self {
            Value::List(list) => list.weight.saturating_add(1),
            Value::Str(bytes) => 1 + bytes.stored() / 16,
            _ => 1,
        }
    }

    fn depth(&self) -> usize {
        if let Value::List(list) = self { list.depth } else { 0 }
    }

    pub fn string_too_long() -> String {
        format!("a string may hold at most {} bytes", limits::STRING_BYTES)
    }

    pub fn check_limits(&self) -> Result<(), String> {
        match self {
            Value::Str(bytes)
                if bytes.stored() > limits::STRING_BYTES || bytes.len() > i64::MAX as u64 =>
            {
                Err(Value::string_too_long())
            }
            Value::List(list) if list.weight > limits::LIST_ITEMS => {
                Err(format!("a list may hold at most {} items", limits::LIST_ITEMS))
            }
            Value::List(list) if list.depth > limits::NESTING => {
                Err(format!("lists may nest at most {} deep", limits::NESTING))
            }
            _ => Ok(()),
        }
    }

    /// As in C, `NULL` and 0 are false.
    pub fn is_true(&self) -> bool {
        !matches!(self, Value::Null | Value::Int(0) | Value::Duration(0))
    }

    /// What C would have in a `char`, after `read(fd, &c, 1)`.
    pub fn as_char(&self) -> Option<i64> {
        match self {
            Value::Str(bytes) if bytes.len() == 1 => Some(bytes.head(1)[0].into()),
            _ => None,
        }
    }

    /// The scenario's `==`, for which 0, `NULL` and no time are the same.
    pub fn equals(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::List(a), Value::List(b)) => {
                a.items.len() == b.items.len()
                    && a.items.iter().zip(&b.items).all(|(a, b)| a.equals(b))
            }
            (Value::Record(a), Value::Record(b)) if a.is_built() => Rc::ptr_eq(a, b),
            (Value::Str(_), Value::Int(n)) => self.as_char() == Some(*n),
            (Value::Int(_), Value::Str(_)) => other.equals(self),
            _ => self == other || !self.is_true() && !other.is_true(),
        }
    }

    /// For messages.
    pub fn kind(&self) -> &'static str {
        match self {
            Value::Null => "NULL",
            Value::Int(_) => "an integer",
            Value::Duration(_) => "a duration",
            Value::Str(_) => "a string",
            Value::List(_) => "a list",
            Value::Record(_) => "a structure",
            Value::Object(_) => "a kernel object",
        }
    }
}

/// As C would write it, cut to `most` bytes.
pub fn quote(bytes: &Bytes, most: usize) -> String {
    let mut text = String::from('"');
    for chunk in bytes.head(most).utf8_chunks() {
        for c in chunk.valid().chars() {
            match "\0\t\n\r\"\\".find(c) {
                Some(i) => text.extend(['\\', b"0tnr\"\\"[i] as char]),
                None if c.is_control() => drop(write!(text, "\\x{:02x}", c as u32)),
                None => text.push(c),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text + if bytes.len() > most as u64 { "\"…" } else { "\"" }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST_ITEMS: usize = 64;
        match self {
            Value::Null => f.write_str("NULL"),
            Value::Int(n) => write!(f, "{n}"),
            Value::Duration(0) => f.write_str("0s"),
            Value::Duration(n) => {
                let (name, unit) =
                    UNITS.iter().find(|(_, unit)| n % unit == 0).unwrap_or(&UNITS[6]);
                write!(f, "{}{name}", n / unit)
            }
            Value::Str(bytes) => f.write_str(&quote(bytes, 80)),
            Value::List(list) => {
                let shown = if list.depth > 2 { 2 } else { MOST_ITEMS };
                let items: Vec<_> = list.items.iter().take(shown).map(Value::to_string).collect();
                write!(
                    f,
                    "[{}{}]",
                    items.join(", "),
                    if list.items.len() > shown { ", …" } else { "" }
                )
            }
            Value::Record(record) => record.fmt(f),
            Value::Object(object) => object.fmt(f),
        }
    }
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl From<$ty> for Value {
            fn from(n: $ty) -> Value {
                Value::Int(n as i64)
            }
        }
    )*};
}

integers!(bool, i32, u32, i64, u64, usize);

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Str(text.into())
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Value {
        Value::Object(object)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::Null, T::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Value {
        Value::list(items.into_iter().map(T::into).collect())
    }
}
