//! `struct`, `union` and `enum`.

use std::rc::Rc;

use super::Parser;
use super::scope::{Binding, Entry};
use super::specifier::{Attributes, Specifiers};
use crate::c::hash::NameMap;
use crate::c::message::{Result, fail};
use crate::c::token::Token;
use crate::c::types::{Length, Member, Number, Record, Shape, Type};

impl Parser<'_> {
    pub(super) fn record(&mut self, is_union: bool) -> Result<Type> {
        let at = self.previous().at;
        let mut attributes = Attributes::default();
        self.attributes(&mut attributes)?;
        let record = match self.take_name() {
            Some(tag) => self.tagged_record(tag, is_union)?,
            None if self.is_at("{") => self.records.add(is_union, None),
            None => return Err(self.unexpected("a name or a `{`")),
        };
        let ty = Type::plain(Shape::Record(record.clone()));
        if self.take("{") {
            let mut members = self.members(at)?;
            self.attributes(&mut attributes)?;
            for member in &mut members {
                member.is_packed |= attributes.is_packed;
            }
            if record.layout().is_some() {
                return fail(at, format!("`{record}` is defined inside itself"));
            }
            record.complete(members, attributes.alignment.max(1));
        }
        self.bounded(ty, at)
    }

    fn tagged_record(&mut self, tag: &Token, is_union: bool) -> Result<Rc<Record>> {
        let defines = self.is_at("{");
        let known = if defines || self.is_at(";") {
            let is_replaced = |entry: &&Entry<Type>| {
                defines && (entry.in_header || tag.in_header) && entry.meaning.size().is_some()
            };
            self.scope()
                .tags
                .get(&tag.text)
                .filter(|entry| !is_replaced(entry))
                .map(|entry| &entry.meaning)
        } else {
            self.lookup_tag(&tag.text)
        };
        let Some(known) = known else {
            let record = self.records.add(is_union, Some(tag.text.clone()));
            self.bind_tag(tag, Type::plain(Shape::Record(record.clone())));
            return Ok(record);
        };
        match known.as_record() {
            Some(record) if defines && record.layout().is_some() => {
                fail(tag.at, format!("`{record}` is defined twice"))
            }
            Some(record) if record.is_union == is_union => Ok(record.clone()),
            _ => fail(tag.at, format!("`{}` is already the tag of another kind of type", tag.text)),
        }
    }

    fn bind_tag(&mut self, tag: &Token, meaning: Type) {
        self.scope().tags.insert(tag.text.clone(), Entry { meaning, in_header: tag.in_header });
    }

    fn members(&mut self, at: usize) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        while !self.take("}") {
            if self.is_at("_Static_assert") {
                self.static_assertion()?;
            } else if !self.take(";") {
                self.member_declaration(&mut members)?;
            }
        }
        let mut seen = NameMap::default();
        for (index, member) in members.iter().enumerate() {
            let Some(name) = &member.name else { continue };
            if seen.insert(name.clone(), ()).is_some() {
                return fail(at, format!("this has two members called `{name}`"));
            }
            if member.ty.size().is_none() && index + 1 < members.len() {
                return fail(
                    at,
                    format!("`{name}` needs a length, since it is not the last member"),
                );
            }
        }
        Ok(members)
    }

    fn member_declaration(&mut self, members: &mut Vec<Member>) -> Result<()> {
        let specifiers = self.specifiers()?;
        if specifiers.is_implicit {
            return Err(self.unexpected("a member's type, or a `}`,"));
        }
        if self.is_at(";") {
            if specifiers
                .ty
                .as_record()
                .is_some_and(|record| record.tag.is_none() && record.alias.borrow().is_none())
            {
                members.push(Member {
                    name: None,
                    ty: specifiers.ty,
                    width: None,
                    alignment: 0,
                    is_packed: false,
                });
            }
        } else {
            members.push(self.member(&specifiers)?);
            while self.take(",") {
                members.push(self.member(&specifiers)?);
            }
        }
        if self.is_at("}") { Ok(()) } else { self.expect(";") }
    }

    fn member(&mut self, specifiers: &Specifiers) -> Result<Member> {
        let at = self.peek().at;
        let declared = self.declarator(specifiers.ty.clone())?;
        let ty = declared.ty;
        let width =
            if self.take(":") { Some(self.bit_width(&ty, declared.name.is_some())?) } else { None };
        let mut attributes = specifiers.attributes;
        self.attributes(&mut attributes)?;
        if declared.name.is_none() && width.is_none() {
            return Err(self.unexpected("the member's name"));
        }
        if ty.size_variable().is_some() {
            return fail(at, "the length of an array in a struct must be a constant");
        }
        if ty.size().is_none() && ty.length() != Some(Length::Unknown) {
            return Err(self.incomplete(&ty, "this member", at));
        }
        let name = declared.name.map(|name| name.text.clone());
        Ok(Member {
            name,
            ty,
            width,
            alignment: attributes.alignment,
            is_packed: attributes.is_packed,
        })
    }

    fn bit_width(&mut self, ty: &Type, is_named: bool) -> Result<u8> {
        let at = self.peek().at;
        let width = self.integer_constant("the width of a bit-field")?;
        let Some(size) = ty.size().filter(|_| ty.is_integer()) else {
            return fail(at, format!("a bit-field must be an integer, not `{ty}`"));
        };
        if width < i64::from(is_named) || width > 8 * size as i64 {
            return fail(at, format!("a bit-field of type `{ty}` has from 1 to {} bits", 8 * size));
        }
        Ok(width as u8)
    }

    /// As in gcc, an enum is unsigned unless it has a negative value.
    pub(super) fn enumeration(&mut self) -> Result<Type> {
        self.skip_attributes()?;
        let tag = self.take_name();
        if !self.take("{") {
            let Some(tag) = tag else { return Err(self.unexpected("a name or a `{`")) };
            return Ok(self
                .lookup_tag(&tag.text)
                .cloned()
                .unwrap_or(Type::number(Number::Unsigned)));
        }
        let (mut next, mut least, mut most) = (0, 0, 0);
        while !self.take("}") {
            let value = self.enumerator(next)?;
            (next, least, most) = (value.wrapping_add(1), value.min(least), value.max(most));
            if !self.is_at("}") {
                self.expect(",")?;
            }
        }
        let ty = Type::number(
            match (least < 0, i32::try_from(least).and(i32::try_from(most)).is_ok()) {
                (true, true) => Number::Int,
                (true, false) => Number::Long,
                (false, _) if u32::try_from(most).is_ok() => Number::Unsigned,
                (false, _) => Number::UnsignedLong,
            },
        );
        if let Some(tag) = tag {
            self.bind_tag(tag, ty.clone());
        }
        Ok(ty)
    }

    fn enumerator(&mut self, next: i64) -> Result<i64> {
        let name = self.expect_name("the name of a constant")?;
        self.skip_attributes()?;
        let value = if self.take("=") {
            self.integer_constant("the value of an enum's constant")?
        } else {
            next
        };
        let ty = if i32::try_from(value).is_ok() { Type::INT } else { Type::LONG };
        self.bind(name, Binding::Enumerator(value as u64, ty))?;
        Ok(value)
    }
}
