//! The types of D, and its values.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Int {
        bytes: u8,
        is_signed: bool,
    },
    /// The model's objects know their own kinds, so one type serves for all pointers.
    Pointer,
    String,
    /// D can declare and print one, but not compute it, so in the model it is always 0.
    Float {
        bytes: u8,
    },
    /// A structure or an array of fixed length, by its number among the script's definitions.
    Compound(usize),
    Stack,
    Void,
}

pub const INT: Type = Type::signed(4);
pub const LONG: Type = Type::signed(8);
pub const ULONG: Type = Type::unsigned(8);

#[rustfmt::skip]
const TYPEDEFS: [(Type, &[&str]); 9] = [
    (Type::signed(1), &["int8_t"]),
    (Type::signed(2), &["int16_t"]),
    (INT, &["int32_t", "pid_t", "id_t", "boolean_t", "processorid_t", "zoneid_t", "wchar_t"]),
    (LONG, &["int64_t", "intptr_t", "ssize_t", "off_t", "offset_t", "hrtime_t", "time_t", "longlong_t", "ptrdiff_t"]),
    (Type::unsigned(1), &["uint8_t", "uchar_t"]),
    (Type::unsigned(2), &["uint16_t", "ushort_t"]),
    (Type::unsigned(4), &["uint32_t", "uint_t", "uid_t", "gid_t", "mode_t"]),
    (ULONG, &["uint64_t", "uintptr_t", "size_t", "ulong_t", "u_longlong_t"]),
    (Type::String, &["string"]),
];

impl Type {
    pub const fn signed(bytes: u8) -> Type {
        Type::Int { bytes, is_signed: true }
    }

    pub const fn unsigned(bytes: u8) -> Type {
        Type::Int { bytes, is_signed: false }
    }

    pub fn named(name: &str) -> Option<Type> {
        TYPEDEFS.iter().find(|(_, names)| names.contains(&name)).map(|(ty, _)| *ty)
    }

    pub fn is_scalar(self) -> bool {
        matches!(self, Type::Int { .. } | Type::Pointer)
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Type::Int { is_signed: true, .. })
    }

    pub fn bytes(self) -> u8 {
        if let Type::Int { bytes, .. } = self { bytes } else { 8 }
    }

    /// What is left of `value` in the size of this type.
    pub fn wrap(self, value: i64) -> i64 {
        let spare = 64 - 8 * u32::from(self.bytes());
        if self.is_signed() { (value << spare) >> spare } else { self.bits(value) as i64 }
    }

    /// The same, read as unsigned.
    pub fn bits(self, value: i64) -> u64 {
        let spare = 64 - 8 * u32::from(self.bytes());
        ((value as u64) << spare) >> spare
    }

    /// C's usual arithmetic conversions, except that D does not widen `char` and `short` to `int`.
    pub fn common(self, other: Type) -> Type {
        let bytes = self.bytes().max(other.bytes());
        let is_unsigned = [self, other].iter().any(|ty| ty.bytes() == bytes && !ty.is_signed());
        Type::Int { bytes, is_signed: !is_unsigned }
    }

    /// What a variable holds before it is assigned.
    pub fn zero(self) -> Datum {
        if self == Type::String { Datum::text("") } else { Datum::Int(0) }
    }

    pub fn description(self) -> &'static str {
        match self {
            Type::Int { .. } => "an integer",
            Type::Pointer => "a pointer",
            Type::String => "a string",
            Type::Float { .. } => "a floating-point number",
            Type::Compound(_) => "a whole structure or array",
            Type::Stack => "a stack",
            Type::Void => "nothing",
        }
    }
}

/// A value. The empty string stands for a string that is `NULL` too.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Datum {
    Int(i64),
    String(Rc<[u8]>),
    /// The innermost function first.
    Stack(Rc<[String]>),
}

impl Datum {
    pub fn text(text: impl AsRef<[u8]>) -> Datum {
        Datum::String(text.as_ref().into())
    }

    pub fn int(&self) -> i64 {
        if let Datum::Int(value) = self { *value } else { 0 }
    }

    pub fn bytes(&self) -> &[u8] {
        if let Datum::String(bytes) = self { bytes } else { &[] }
    }

    pub fn is_true(&self) -> bool {
        self.int() != 0 || !self.bytes().is_empty()
    }
}
