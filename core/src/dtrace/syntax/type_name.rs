//! The names of types, and the definitions of structures and enumerations within them.

use super::cursor::{Cursor, is_word_part};
use crate::dtrace::definitions::Compound;
use crate::dtrace::types::{INT, Type};
use crate::source::{Fault, Span};

const QUALIFIERS: [&str; 3] = ["const", "volatile", "restrict"];
const BASIC: [&str; 9] =
    ["signed", "unsigned", "short", "long", "char", "int", "float", "double", "void"];
const TAGGED: [&str; 3] = ["struct", "enum", "union"];

/// The words may come in any order.
fn basic_type(mut words: Vec<&str>) -> Option<Type> {
    words.sort_by_key(|word| BASIC.iter().position(|known| known == word));
    let (is_signed, rest) = match &words[..] {
        ["void"] => return Some(Type::Void),
        ["float"] => return Some(Type::Float { bytes: 4 }),
        ["double"] => return Some(Type::Float { bytes: 8 }),
        ["long", "double"] => return Some(Type::Float { bytes: 16 }),
        ["unsigned", rest @ ..] => (false, rest),
        ["signed", rest @ ..] | rest => (true, rest),
    };
    let bytes = match rest {
        ["char"] => 1,
        ["short"] | ["short", "int"] => 2,
        [] | ["int"] => 4,
        ["long"] | ["long", "int"] | ["long", "long"] | ["long", "long", "int"] => 8,
        _ => return None,
    };
    Some(Type::Int { bytes, is_signed })
}

impl Cursor<'_> {
    /// Whether the next word can only begin a type.
    pub fn is_at_known_type(&self) -> bool {
        let word = self.word();
        let is_keyword = QUALIFIERS.iter().chain(&BASIC).chain(&TAGGED).any(|known| *known == word);
        is_keyword || self.definitions.borrow().type_named(word).is_some()
    }

    /// The kernel's types are known only by their look, as in `vnode_t *`. Gives what is after the stars.
    fn after_kernel_pointer(&self) -> Option<Self> {
        let mut ahead = *self;
        let is_pointer = ahead.name().ok()?.ends_with("_t") && ahead.eat("*");
        while ahead.eat("*") {}
        is_pointer.then_some(ahead)
    }

    pub fn is_at_type(&self) -> bool {
        self.is_at_known_type() || self.after_kernel_pointer().is_some()
    }

    /// `(unsigned long)`, if that comes next.
    pub fn type_in_parentheses(&mut self) -> Result<Option<Type>, Fault> {
        let mut ahead = *self;
        if !ahead.eat("(") {
            return Ok(None);
        }
        let is_of_kernel = ahead.after_kernel_pointer().is_some_and(|mut after| after.eat(")"));
        if !ahead.is_at_known_type() && !is_of_kernel {
            return Ok(None);
        }
        *self = ahead;
        let ty = self.type_name()?;
        let ty = self.dimensions(ty)?;
        self.expect(")")?;
        Ok(Some(ty))
    }

    pub fn type_name(&mut self) -> Result<Type, Fault> {
        let base = self.base_type()?;
        Ok(self.stars(base))
    }

    pub fn stars(&mut self, mut ty: Type) -> Type {
        while self.eat("*") {
            ty = Type::Pointer;
            self.skip_qualifiers();
        }
        ty
    }

    fn skip_qualifiers(&mut self) {
        while QUALIFIERS.iter().any(|word| self.eat(word)) {}
    }

    /// What comes before any star. A type of the kernel's is `void` here, so only a pointer to it is of use.
    pub fn base_type(&mut self) -> Result<Type, Fault> {
        self.skip_qualifiers();
        let start = self.at;
        let mut words = vec![];
        while BASIC.contains(&self.word()) {
            words.push(self.take_while(is_word_part));
            self.skip_qualifiers();
        }
        if !words.is_empty() {
            return basic_type(words).ok_or(self.since(start).fault("these words make no type"));
        }
        let ty = if TAGGED.contains(&self.word()) {
            self.nested(Self::tagged_type)?
        } else if self.is_at_type() {
            let name = self.name()?;
            self.definitions.borrow().type_named(name).unwrap_or(Type::Void)
        } else {
            return Err(self.expected("a type"));
        };
        self.skip_qualifiers();
        Ok(ty)
    }

    fn tagged_type(&mut self) -> Result<Type, Fault> {
        let start = self.at;
        let keyword = self.name()?;
        let tag = if self.punctuation() == Some("{") { "" } else { self.name()? };
        let (name, span) = (format!("{keyword} {tag}"), self.since(start));
        if !self.eat("{") {
            let known = self.definitions.borrow().type_named(&name);
            let is_only_named = matches!(self.punctuation(), Some("*" | ";"));
            let ty = known.or(is_only_named.then_some(Type::Void));
            return ty.ok_or(span.fault(format!("`{name}` has not been defined before this")));
        }
        let ty = match keyword {
            "struct" => self.members(span)?,
            "enum" => self.enumerators()?,
            _ => return Err(span.fault("fdscope's D has no `union`")),
        };
        if !tag.is_empty() {
            self.define_type(span, &name, ty)?;
        }
        Ok(ty)
    }

    pub fn define_type(&self, span: Span, name: &str, ty: Type) -> Result<(), Fault> {
        match self.definitions.borrow_mut().types.insert(name.into(), ty) {
            Some(_) => Err(span.fault(format!("`{name}` is already defined"))),
            None => Ok(()),
        }
    }

    fn members(&mut self, span: Span) -> Result<Type, Fault> {
        let mut members: Vec<(String, Type)> = vec![];
        while members.is_empty() || !self.eat("}") {
            let base = self.base_type()?;
            for member in self.declarators(base)? {
                let (name, ty) = member.without_keys()?;
                if members.iter().any(|(other, _)| other == name) {
                    return Err(member.span.fault(format!("there is already a member `{name}`")));
                }
                members.push((name.into(), ty));
            }
        }
        self.compound(span, Compound::Struct(members))
    }

    fn enumerators(&mut self) -> Result<Type, Fault> {
        let mut value = 0;
        loop {
            let start = self.at;
            let name = self.name()?;
            if self.eat("=") {
                value = self.constant_expression()?;
            }
            let span = self.since(start);
            if i32::try_from(value).is_err() {
                return Err(span.fault(format!("`{name}` does not fit in an `int`")));
            }
            if self.definitions.borrow_mut().enumerators.insert(name.into(), value).is_some() {
                return Err(span.fault(format!("`{name}` is already defined")));
            }
            value += 1;
            if !self.eat(",") || self.punctuation() == Some("}") {
                return self.expect("}").and(Ok(INT));
            }
        }
    }

    /// `[2][3]`, or nothing.
    pub fn dimensions(&mut self, element: Type) -> Result<Type, Fault> {
        let start = self.at;
        if !self.eat("[") {
            return Ok(element);
        }
        let length = self.constant_expression()?;
        self.expect("]")?;
        let span = self.since(start);
        if length < 1 || element == Type::Void {
            return Err(span.fault("an array must have at least one element"));
        }
        let element = self.nested(|cursor| cursor.dimensions(element))?;
        self.compound(span, Compound::Array(element, length))
    }

    fn compound(&self, span: Span, compound: Compound) -> Result<Type, Fault> {
        let ty = self.definitions.borrow_mut().add(compound);
        ty.ok_or(span.fault("a type must be smaller than 2 GiB"))
    }
}
