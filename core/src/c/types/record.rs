//! Structs and unions, laid out as the System V ABI says.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::{Number, Type};
use crate::c::arithmetic::extend;
use crate::c::hash::{Name, NameMap};

pub struct Record {
    pub is_union: bool,
    pub tag: Option<Name>,
    /// The first typedef of it, by which messages call it.
    pub alias: RefCell<Option<Name>>,
    layout: RefCell<Option<Rc<Layout>>>,
}

/// A member as it is declared.
pub struct Member {
    pub name: Option<Name>,
    pub ty: Type,
    pub width: Option<u8>,
    /// What `_Alignas` or an attribute asks for, or 0.
    pub alignment: u64,
    pub is_packed: bool,
}

/// A member in its place.
#[derive(Clone)]
pub struct Field {
    /// `None` for an anonymous struct or union.
    pub name: Option<Name>,
    pub ty: Type,
    pub offset: u64,
    pub bits: Option<BitField>,
}

/// Which bits a bit-field has, counted from the first byte that holds any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitField {
    pub shift: u8,
    pub width: u8,
    pub is_signed: bool,
}

pub struct Layout {
    pub fields: Vec<Field>,
    /// The field that has each name, or that is the anonymous struct or union that has it.
    pub positions: NameMap<usize>,
    pub size: u64,
    pub alignment: u64,
}

/// Owns the records of one file. A struct that points to itself is a cycle of `Rc`s, which dropping
/// this cuts.
#[derive(Debug, Default)]
pub struct Records(Vec<Rc<Record>>);

impl Records {
    pub fn add(&mut self, is_union: bool, tag: Option<Name>) -> Rc<Record> {
        let record = Rc::new(Record {
            is_union,
            tag,
            alias: RefCell::default(),
            layout: RefCell::default(),
        });
        self.0.push(record.clone());
        record
    }
}

impl Drop for Records {
    fn drop(&mut self) {
        for record in &self.0 {
            record.layout.take();
        }
    }
}

impl Record {
    /// `None` until its members have been declared.
    pub fn layout(&self) -> Option<Rc<Layout>> {
        self.layout.borrow().clone()
    }

    /// Whether its members are hidden, or its tag is one that C reserves for the library.
    pub fn is_opaque(&self) -> bool {
        self.layout().is_none() || self.tag.as_ref().is_some_and(|tag| tag.starts_with('_'))
    }

    pub fn complete(&self, members: Vec<Member>, alignment: u64) {
        let mut layout =
            Layout { fields: Vec::new(), positions: NameMap::default(), size: 0, alignment };
        let mut end_bit = 0;
        for member in members {
            let next_bit = if self.is_union { 0 } else { end_bit };
            end_bit = end_bit.max(layout.place(member, next_bit));
        }
        layout.size = end_bit.div_ceil(8).next_multiple_of(layout.alignment);
        self.layout.replace(Some(Rc::new(layout)));
    }
}

impl Layout {
    /// Puts the member at or after `next_bit`, and returns the bit after it.
    fn place(&mut self, member: Member, next_bit: u64) -> u64 {
        let natural = member.ty.alignment();
        let alignment = member.alignment.max(if member.is_packed { 1 } else { natural });
        let width = member.width.map_or(8 * member.ty.size().unwrap_or(0), u64::from);
        let unit = 8 * natural;
        let start = match member.width {
            None => next_bit.next_multiple_of(8 * alignment),
            Some(0) => next_bit.next_multiple_of(unit),
            Some(_) if !member.is_packed && next_bit % unit + width > unit => {
                next_bit.next_multiple_of(unit)
            }
            Some(_) => next_bit,
        };
        let is_padding = member.name.is_none() && member.width.is_some();
        if !is_padding {
            let is_signed = member.ty.scalar().is_some_and(|scalar| scalar.is_signed());
            let bits =
                member.width.map(|width| BitField { shift: (start % 8) as u8, width, is_signed });
            self.alignment = self.alignment.max(alignment);
            self.add(Field { name: member.name, ty: member.ty, offset: start / 8, bits });
        }
        start + width
    }

    fn add(&mut self, field: Field) {
        let position = self.fields.len();
        if let Some(name) = &field.name {
            self.positions.insert(name.clone(), position);
        } else if let Some(inner) = field.ty.as_record().and_then(|record| record.layout()) {
            self.positions.extend(inner.positions.keys().map(|name| (name.clone(), position)));
        }
        self.fields.push(field);
    }

    /// The member of this name, with its offset from the start of this record.
    pub fn find(&self, name: &str) -> Option<Field> {
        let field = &self.fields[*self.positions.get(name)?];
        if field.name.is_some() {
            return Some(field.clone());
        }
        let inner = field.ty.as_record()?.layout()?.find(name)?;
        Some(Field { offset: field.offset + inner.offset, ..inner })
    }
}

impl BitField {
    /// Bytes that hold any of it: up to 9, in a packed struct.
    pub fn bytes(self) -> usize {
        usize::from(self.shift + self.width).div_ceil(8)
    }

    pub fn extract(self, bytes: u128) -> u64 {
        extend((bytes >> self.shift) as u64, self.width.into(), self.is_signed)
    }

    pub fn insert(self, bytes: u128, value: u64) -> u128 {
        let mask = ((1 << self.width) - 1) << self.shift;
        (bytes & !mask) | (u128::from(value) << self.shift & mask)
    }

    /// The type that its value has in an expression: `int`, if that can hold it.
    pub fn promoted(self, declared: &Type) -> Type {
        match self.width {
            ..32 => Type::INT,
            32 => Type::number(if self.is_signed { Number::Int } else { Number::Unsigned }),
            _ => declared.unqualified(),
        }
    }
}

/// Its members are left out, since they may lead back to it.
impl fmt::Debug for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{self}")
    }
}
