//! The types and constants that a script defines. The parser adds to them as it goes, since it
//! cannot tell a cast from a product without them.

use super::types::Type;
use std::collections::BTreeMap;

pub enum Compound {
    /// So many of a type.
    Array(Type, i64),
    Struct(Vec<(String, Type)>),
}

struct Layout {
    compound: Compound,
    size: i64,
    alignment: i64,
}

#[derive(Default)]
pub struct Definitions {
    pub strsize: usize,
    /// By the name of a `typedef`, or by `struct tag` and `enum tag`.
    pub types: BTreeMap<String, Type>,
    pub enumerators: BTreeMap<String, i64>,
    /// By the number in a [`Type::Compound`].
    layouts: Vec<Layout>,
}

impl Definitions {
    pub fn type_named(&self, name: &str) -> Option<Type> {
        self.types.get(name).copied().or(Type::named(name))
    }

    pub fn compound(&self, ty: Type) -> Option<&Compound> {
        let Type::Compound(number) = ty else { return None };
        Some(&self.layouts[number].compound)
    }

    pub fn size_of(&self, ty: Type) -> i64 {
        match ty {
            Type::String => self.strsize as i64,
            Type::Float { bytes } => bytes.into(),
            Type::Compound(number) => self.layouts[number].size,
            _ => ty.bytes().into(),
        }
    }

    fn alignment_of(&self, ty: Type) -> i64 {
        match ty {
            Type::String => 1,
            Type::Compound(number) => self.layouts[number].alignment,
            _ => self.size_of(ty),
        }
    }

    /// Lays it out as C does. Nothing if it would have 2 GiB or more.
    pub fn add(&mut self, compound: Compound) -> Option<Type> {
        let (size, alignment) = match &compound {
            Compound::Array(element, length) => {
                (self.size_of(*element).checked_mul(*length)?, self.alignment_of(*element))
            }
            Compound::Struct(members) => {
                let (mut size, mut strictest) = (0, 1);
                for (_, ty) in members {
                    size = rounded_up(size, self.alignment_of(*ty)) + self.size_of(*ty);
                    strictest = strictest.max(self.alignment_of(*ty));
                }
                (rounded_up(size, strictest), strictest)
            }
        };
        i32::try_from(size).ok()?;
        self.layouts.push(Layout { compound, size, alignment });
        Some(Type::Compound(self.layouts.len() - 1))
    }
}

fn rounded_up(size: i64, alignment: i64) -> i64 {
    (size + alignment - 1) / alignment * alignment
}
