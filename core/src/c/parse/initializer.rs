//! Reads an initializer into a flat list of values, each with its place in the object.
//!
//! Inside one pair of braces a path leads from the object down to the part that is set next. A
//! designator makes a new path, and a value that does not fit the part lengthens the path, which is
//! how braces can be left out.

use std::ops::Range;
use std::rc::Rc;

use super::Parser;
use crate::c::bytecode::{Definition, Piece, Role};
use crate::c::limits;
use crate::c::message::{Result, fail};
use crate::c::token::Token;
use crate::c::tree::{Expr, Kind};
use crate::c::types::{Field, Length, Type};

#[derive(Clone)]
pub struct Item {
    pub place: Field,
    /// Already of the place's type. For an array, it is a string literal, of which `place.ty` says
    /// how much.
    pub value: Expr,
}

/// An index past the parts of anything.
const FULL: u64 = u32::MAX as u64;

/// An array or a record, and which of its parts is meant.
struct Level {
    whole: Field,
    index: u64,
}

impl Level {
    /// `None` past the last part.
    fn part(&self) -> Option<Field> {
        let field = match self.whole.ty.as_array() {
            Some(array) if matches!(array.length, Length::Fixed(length) if self.index >= length) => {
                return None;
            }
            Some(array) => {
                let offset = self.index.checked_mul(array.element.size()?)?;
                Field { name: None, ty: array.element.clone(), offset, bits: None }
            }
            None => self.whole.ty.as_record()?.layout()?.fields.get(self.index as usize)?.clone(),
        };
        let offset = self
            .whole
            .offset
            .checked_add(field.offset)
            .filter(|&offset| offset <= limits::MEMORY_BYTES)?;
        Some(Field { offset, ..field })
    }

    fn advance(&mut self) {
        let is_union = self.whole.ty.as_record().is_some_and(|record| record.is_union);
        self.index = if is_union { FULL } else { self.index + 1 };
    }
}

impl Parser<'_> {
    /// Completes `ty` if it is an array with no length.
    pub(super) fn initializer(&mut self, ty: &mut Type, name: &Token) -> Result<Vec<Item>> {
        if ty.size_variable().is_some() {
            return fail(
                name.at,
                "an array whose length is not a constant cannot have an initializer",
            );
        }
        let is_open = ty.length() == Some(Length::Unknown);
        let subject = if name.is("{") { "this".to_string() } else { format!("`{}`", name.text) };
        if !is_open {
            self.size_of(ty, &subject, name.at)?;
        }
        let whole = Field { name: Some(name.text.clone()), ty: ty.clone(), offset: 0, bits: None };
        let mut items = Vec::new();
        let length = if self.is_at("{") {
            self.braced(whole, &mut items)?
        } else {
            let value = self.assignment()?;
            if ty.as_array().is_some() && !self.fills(&value, ty) {
                return fail(
                    value.at,
                    format!("{subject} is an array, so its values go between braces"),
                );
            }
            self.set(whole, value, &mut items)?
        };
        if let Some(array) = ty.as_array().filter(|_| is_open) {
            *ty = self.bounded(array.element.clone().array(Length::Fixed(length)), name.at)?;
        }
        Ok(items)
    }

    /// Returns how many elements it has, if it is an array.
    fn braced(&mut self, whole: Field, items: &mut Vec<Item>) -> Result<u64> {
        self.expect("{")?;
        let mut path = vec![Level { whole, index: 0 }];
        let mut length = 0;
        while !self.take("}") {
            length = length.max(self.nested(|parser| parser.element(&mut path, items))?);
            if !self.is_at("}") {
                let wanted = if self.is_at(";") { "}" } else { "," };
                self.expect(wanted)?;
            }
        }
        Ok(length)
    }

    /// One value with its designators. Returns how many elements of the outermost array that makes.
    fn element(&mut self, path: &mut Vec<Level>, items: &mut Vec<Item>) -> Result<u64> {
        let is_designated = self.is_at(".") || self.is_at("[");
        let repeats = if is_designated { self.designators(path)? } else { 0 };
        let is_first = path.len() == 1 && path[0].index == 0 && !is_designated;
        let (at, start) = (self.peek().at, self.position);
        let value = if self.is_at("{") { None } else { Some(self.assignment()?) };

        if is_first && self.is_only_wrapped(value.as_ref(), &path[0].whole.ty) {
            let whole = path[0].whole.clone();
            path[0].index = FULL;
            return self.fill(whole, value, items);
        }
        let Some(place) = self.next_part(path, value.as_ref()) else {
            self.notice(
                at,
                format!("`{}` has no room for this value, so it is left out", path[0].whole.ty),
            );
            return if value.is_none() { self.skip_braces().map(|()| 0) } else { Ok(0) };
        };
        let size = place.ty.size().unwrap_or(0);
        if is_designated && value.is_none() && place.ty.is_aggregate() {
            self.forget_items(items, place.offset..place.offset + size, at)?;
        }
        let first_item = items.len();
        self.fill(place, value, items)?;
        let cost = (items.len() - first_item).max(1).saturating_mul(self.position - start);
        self.count_values(cost.saturating_mul(repeats as usize), at)?;
        repeat(items, first_item, repeats, size);

        let last = path.len() - 1;
        path[last].index += repeats;
        let length = path[0].index + 1;
        path[last].advance();
        Ok(length)
    }

    /// Braces may stand around a scalar, or around a string.
    fn is_only_wrapped(&self, value: Option<&Expr>, whole: &Type) -> bool {
        let is_string =
            whole.as_array().is_some() && value.is_some_and(|value| self.fills(value, whole));
        is_string || !whole.is_aggregate()
    }

    /// Braces start their part afresh, whatever was set in it before.
    fn forget_items(&mut self, items: &mut Vec<Item>, part: Range<u64>, at: usize) -> Result<()> {
        const LOOKS_PER_VALUE: usize = 64;
        self.count_values(items.len() / LOOKS_PER_VALUE, at)?;
        items.retain(|item| !part.contains(&item.place.offset));
        Ok(())
    }

    fn fill(&mut self, place: Field, value: Option<Expr>, items: &mut Vec<Item>) -> Result<u64> {
        match value {
            Some(value) => self.set(place, value, items),
            None => self.braced(place, items),
        }
    }

    /// Moves the path to the part that `value` sets, or that braces do. `None` if the object is
    /// full.
    fn next_part(&self, path: &mut Vec<Level>, value: Option<&Expr>) -> Option<Field> {
        // An array of a million empty structs has no part that a value could go in.
        for _ in 0..limits::TYPE_PARTS {
            match path.last()?.part() {
                Some(part) if value.is_none_or(|value| self.fills(value, &part.ty)) => {
                    return Some(part);
                }
                Some(part) => path.push(Level { whole: part, index: 0 }),
                None if path.len() == 1 => return None,
                None => {
                    path.pop();
                    path.last_mut()?.advance();
                }
            }
        }
        None
    }

    /// Whether the value is for all of a `ty`, and not for its first part.
    fn fills(&self, value: &Expr, ty: &Type) -> bool {
        match (ty.as_array(), value.ty.as_array()) {
            (Some(array), Some(given)) if array.element.is_integer() => {
                self.string_bytes(value).is_some() && array.element.size() == given.element.size()
            }
            (Some(_), _) => false,
            _ => ty.as_record().is_none() || ty.matches(&value.ty),
        }
    }

    pub(super) fn string_bytes(&self, value: &Expr) -> Option<&Rc<[u8]>> {
        let Kind::Symbol(id) = value.kind else { return None };
        match (&self.symbols[id].role, &self.symbols[id].definition) {
            (Role::StringLiteral, Some(Definition::Data(data))) => match &data.pieces[..] {
                [(_, Piece::Bytes(bytes))] => Some(bytes),
                _ => None,
            },
            _ => None,
        }
    }

    /// Returns the length of the value, if it is a string.
    fn set(&mut self, mut place: Field, value: Expr, items: &mut Vec<Item>) -> Result<u64> {
        self.count_values(1, value.at)?;
        let (Some(room), Some(Length::Fixed(length))) = (place.ty.length(), value.ty.length())
        else {
            let needs = || match &place.name {
                Some(name) if &**name != "{" => format!("`{name}` is"),
                _ => "this element should be".to_string(),
            };
            let value = self.assignable(value, &place.ty, needs)?;
            items.push(Item { place, value });
            return Ok(0);
        };
        match room {
            Length::Fixed(room) if room + 1 < length => {
                self.notice(
                    value.at,
                    format!("this string is too long for `{}`, so its end is left out", place.ty),
                );
            }
            Length::Fixed(room) if room < length => {}
            _ => place.ty = value.ty.clone(),
        }
        items.push(Item { place, value });
        Ok(length)
    }

    /// Points the path at what they name. Returns how many more elements `[first ... last]` covers.
    fn designators(&mut self, path: &mut Vec<Level>) -> Result<u64> {
        path.truncate(1);
        loop {
            let token = self.advance();
            let repeats = if token.is(".") {
                self.member_designator(path).map(|()| 0)
            } else {
                self.index_designator(path)
            }?;
            if !self.is_at(".") && !self.is_at("[") {
                self.expect("=")?;
                return Ok(repeats);
            }
            match path.last().and_then(Level::part) {
                Some(whole) if repeats == 0 => path.push(Level { whole, index: 0 }),
                _ => return fail(token.at, "a range of elements must be the last designator"),
            }
        }
    }

    fn member_designator(&mut self, path: &mut Vec<Level>) -> Result<()> {
        let name = self.expect_name("a member's name")?;
        loop {
            let level = path.last_mut().expect("a path starts at the whole object");
            let Some(layout) = level.whole.ty.as_record().and_then(|record| record.layout()) else {
                return fail(name.at, format!("`{}` has no members", level.whole.ty));
            };
            self.field(&level.whole.ty, name)?;
            level.index = layout.positions[&name.text] as u64;
            match level.part() {
                Some(anonymous) if anonymous.name.is_none() => {
                    path.push(Level { whole: anonymous, index: 0 })
                }
                _ => return Ok(()),
            }
        }
    }

    fn index_designator(&mut self, path: &mut [Level]) -> Result<u64> {
        let at = self.peek().at;
        let first = self.integer_constant("this index")?;
        let last = if self.take("...") { self.integer_constant("this index")? } else { first };
        self.expect("]")?;
        let level = path.last_mut().expect("a path starts at the whole object");
        level.index = last as u64;
        if level.whole.ty.as_array().is_none()
            || first < 0
            || last < first
            || level.part().is_none()
        {
            return fail(at, format!("`{}` has no such element", level.whole.ty));
        }
        level.index = first as u64;
        Ok((last - first) as u64)
    }

    fn skip_braces(&mut self) -> Result<()> {
        let mut depth = 0;
        loop {
            match &*self.advance().text {
                "{" => depth += 1,
                "}" if depth == 1 => return Ok(()),
                "}" => depth -= 1,
                "" => return Err(self.missing("}")),
                _ => {}
            }
        }
    }

    pub(super) fn count_values(&mut self, count: usize, at: usize) -> Result<()> {
        self.initialized_values = self.initialized_values.saturating_add(count);
        if self.initialized_values > limits::INITIALIZED_VALUES {
            return fail(
                at,
                format!("initializers set more than {} values", limits::INITIALIZED_VALUES),
            );
        }
        Ok(())
    }
}

/// Copies the items from `first` on to each of the next `repeats` elements, which are `size` bytes
/// apart.
fn repeat(items: &mut Vec<Item>, first: usize, repeats: u64, size: u64) {
    let originals = first..items.len();
    for repeat in 1..=repeats {
        for index in originals.clone() {
            let mut copy = items[index].clone();
            copy.place.offset += repeat * size;
            items.push(copy);
        }
    }
}
