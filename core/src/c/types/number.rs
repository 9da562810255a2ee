//! The arithmetic types, and the conversions that C makes between them unasked.

use crate::c::arithmetic::Scalar;

/// In order of rank, with each unsigned type after its signed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number {
    Bool,
    Char,
    SignedChar,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    Unsigned,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
    Float,
    Double,
    /// As large as gcc's, but only as precise as a double.
    LongDouble,
}

impl Number {
    pub fn scalar(self) -> Scalar {
        match self {
            Self::Char | Self::SignedChar => Scalar::I8,
            Self::Bool | Self::UnsignedChar => Scalar::U8,
            Self::Short => Scalar::I16,
            Self::UnsignedShort => Scalar::U16,
            Self::Int => Scalar::I32,
            Self::Unsigned => Scalar::U32,
            Self::Long | Self::LongLong => Scalar::I64,
            Self::UnsignedLong | Self::UnsignedLongLong => Scalar::U64,
            Self::Float => Scalar::F32,
            Self::Double | Self::LongDouble => Scalar::F64,
        }
    }

    pub fn size(self) -> u64 {
        if self == Self::LongDouble { 16 } else { self.scalar().size() as u64 }
    }

    pub fn is_float(self) -> bool {
        self >= Self::Float
    }

    /// The integer promotion.
    pub fn promoted(self) -> Self {
        self.max(Self::Int)
    }

    /// The usual arithmetic conversions: the type in which an operator works on these two.
    pub fn common(self, other: Self) -> Self {
        match (self.min(other), self.max(other)) {
            (Self::UnsignedLong, Self::LongLong) => Self::UnsignedLongLong,
            (_, higher) => higher.promoted(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "_Bool",
            Self::Char => "char",
            Self::SignedChar => "signed char",
            Self::UnsignedChar => "unsigned char",
            Self::Short => "short",
            Self::UnsignedShort => "unsigned short",
            Self::Int => "int",
            Self::Unsigned => "unsigned int",
            Self::Long => "long",
            Self::UnsignedLong => "unsigned long",
            Self::LongLong => "long long",
            Self::UnsignedLongLong => "unsigned long long",
            Self::Float => "float",
            Self::Double => "double",
            Self::LongDouble => "long double",
        }
    }
}
