//! C's types, with the sizes and layouts that gcc gives them on x86-64.
//!
//! A type is a small value that shares its parts. A struct or union is the exception: it has an
//! identity, and is completed after types have begun to point at it. An enum is simply its integer
//! type, and of the qualifiers only `const` is kept, since the machine never keeps a copy that
//! `volatile` would forbid.

mod number;
mod record;
mod spell;

use std::rc::Rc;

use super::arithmetic::Scalar;
pub use number::Number;
pub use record::{BitField, Field, Layout, Member, Record, Records};

#[derive(Clone, Debug)]
pub struct Type {
    pub shape: Shape,
    pub is_const: bool,
    /// How many types this one is made of, counting a struct as one.
    pub parts: u32,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Void,
    Number(Number),
    Pointer(Rc<Type>),
    Array(Rc<Array>),
    Record(Rc<Record>),
    Function(Rc<Signature>),
}

#[derive(Debug)]
pub struct Array {
    pub element: Type,
    pub length: Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Unknown,
    Fixed(u64),
    /// This hidden local variable holds the array's size in bytes.
    Variable(usize),
}

#[derive(Debug)]
pub struct Signature {
    pub result: Type,
    /// `None` for `f()`, which says nothing of them.
    pub parameters: Option<Vec<Type>>,
    pub is_variadic: bool,
}

impl Type {
    pub const VOID: Self = Self::plain(Shape::Void);
    pub const CHAR: Self = Self::number(Number::Char);
    pub const INT: Self = Self::number(Number::Int);
    pub const LONG: Self = Self::number(Number::Long);
    pub const SIZE: Self = Self::number(Number::UnsignedLong);
    pub const DOUBLE: Self = Self::number(Number::Double);

    pub const fn plain(shape: Shape) -> Self {
        Self { shape, is_const: false, parts: 1 }
    }

    pub const fn number(number: Number) -> Self {
        Self::plain(Shape::Number(number))
    }

    pub fn pointer(self) -> Self {
        Self { parts: self.parts + 1, is_const: false, shape: Shape::Pointer(Rc::new(self)) }
    }

    pub fn array(self, length: Length) -> Self {
        let (parts, is_const) = (self.parts + 1, self.is_const);
        Self { parts, is_const, shape: Shape::Array(Rc::new(Array { element: self, length })) }
    }

    pub fn function(signature: Signature) -> Self {
        let parameters = signature.parameters.iter().flatten();
        let parts = parameters
            .fold(signature.result.parts + 1, |sum, parameter| sum.saturating_add(parameter.parts));
        Self { parts, is_const: false, shape: Shape::Function(Rc::new(signature)) }
    }

    /// A `const` array is an array of `const` elements.
    pub fn constant(self) -> Self {
        match &self.shape {
            Shape::Array(array) => array.element.clone().constant().array(array.length),
            _ => Self { is_const: true, ..self },
        }
    }

    pub fn unqualified(&self) -> Self {
        Self { is_const: false, ..self.clone() }
    }

    /// What an array or a function turns into when it is used or passed.
    pub fn decayed(&self) -> Self {
        match &self.shape {
            Shape::Array(array) => array.element.clone().pointer(),
            Shape::Function(_) => self.clone().pointer(),
            _ => self.clone(),
        }
    }

    pub fn as_number(&self) -> Option<Number> {
        if let Shape::Number(number) = self.shape { Some(number) } else { None }
    }

    pub fn target(&self) -> Option<&Type> {
        if let Shape::Pointer(target) = &self.shape { Some(target) } else { None }
    }

    pub fn as_array(&self) -> Option<&Array> {
        if let Shape::Array(array) = &self.shape { Some(array) } else { None }
    }

    pub fn as_record(&self) -> Option<&Rc<Record>> {
        if let Shape::Record(record) = &self.shape { Some(record) } else { None }
    }

    pub fn as_function(&self) -> Option<&Rc<Signature>> {
        if let Shape::Function(signature) = &self.shape { Some(signature) } else { None }
    }

    pub fn is_void(&self) -> bool {
        matches!(self.shape, Shape::Void)
    }

    pub fn is_integer(&self) -> bool {
        self.as_number().is_some_and(|number| !number.is_float())
    }

    pub fn is_float(&self) -> bool {
        self.as_number().is_some_and(Number::is_float)
    }

    pub fn is_pointer(&self) -> bool {
        self.target().is_some()
    }

    pub fn is_character(&self) -> bool {
        matches!(self.as_number(), Some(Number::Char | Number::SignedChar | Number::UnsignedChar))
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self.shape, Shape::Array(_) | Shape::Record(_))
    }

    /// How a register holds it, if one can.
    pub fn scalar(&self) -> Option<Scalar> {
        match self.shape {
            Shape::Number(number) => Some(number.scalar()),
            Shape::Pointer(_) => Some(Scalar::U64),
            _ => None,
        }
    }

    pub fn length(&self) -> Option<Length> {
        Some(self.as_array()?.length)
    }

    /// The hidden variable that holds the size of a variable-length array.
    pub fn size_variable(&self) -> Option<usize> {
        if let Length::Variable(local) = self.length()? { Some(local) } else { None }
    }

    /// In bytes, if it is known before the program runs.
    pub fn size(&self) -> Option<u64> {
        match &self.shape {
            Shape::Void | Shape::Function(_) => None,
            Shape::Number(number) => Some(number.size()),
            Shape::Pointer(_) => Some(8),
            Shape::Record(record) => Some(record.layout()?.size),
            Shape::Array(array) => match array.length {
                Length::Fixed(length) => Some(array.element.size()?.saturating_mul(length)),
                Length::Unknown | Length::Variable(_) => None,
            },
        }
    }

    pub fn alignment(&self) -> u64 {
        match &self.shape {
            Shape::Array(array) => array.element.alignment(),
            Shape::Record(record) => record.layout().map_or(1, |layout| layout.alignment),
            _ => self.size().unwrap_or(1),
        }
    }

    /// Whether the two could be declarations of one thing, leaving their own `const` aside.
    pub fn matches(&self, other: &Type) -> bool {
        match (&self.shape, &other.shape) {
            (Shape::Void, Shape::Void) => true,
            (Shape::Number(a), Shape::Number(b)) => a == b,
            (Shape::Pointer(a), Shape::Pointer(b)) => a.is_const == b.is_const && a.matches(b),
            (Shape::Record(a), Shape::Record(b)) => Rc::ptr_eq(a, b),
            (Shape::Function(a), Shape::Function(b)) => a.matches(b),
            (Shape::Array(a), Shape::Array(b)) => {
                let lengths_differ =
                    matches!((a.length, b.length), (Length::Fixed(a), Length::Fixed(b)) if a != b);
                !lengths_differ && a.element.matches(&b.element)
            }
            _ => false,
        }
    }
}

impl Signature {
    fn matches(&self, other: &Signature) -> bool {
        let parameters_match = match (&self.parameters, &other.parameters) {
            (Some(a), Some(b)) => {
                let same_count = a.len() == b.len() && self.is_variadic == other.is_variadic;
                same_count && a.iter().zip(b).all(|(a, b)| a.matches(b))
            }
            _ => true,
        };
        parameters_match && self.result.matches(&other.result)
    }
}
