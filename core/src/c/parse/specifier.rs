//! The words that start a declaration: `static const unsigned long`.

use super::{Parser, cursor};
use crate::c::message::{Result, fail};
use crate::c::token::{Kind, Token};
use crate::c::types::{Number, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Automatic,
    Static,
    Extern,
    Typedef,
}

pub struct Specifiers {
    pub ty: Type,
    pub storage: Storage,
    pub attributes: Attributes,
    /// No type was named, so it is `int`.
    pub is_implicit: bool,
}

/// The attributes that change a layout. The rest are ignored.
#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub is_packed: bool,
    pub alignment: u64,
}

enum Word {
    Storage(Storage),
    Const,
    Ignored,
    Attribute,
    /// One of the words that a basic type is spelled with.
    Basic,
    /// It starts a type that has more to it.
    Compound,
}

fn classify(word: &str) -> Option<Word> {
    Some(match word {
        "typedef" => Word::Storage(Storage::Typedef),
        "static" => Word::Storage(Storage::Static),
        "extern" => Word::Storage(Storage::Extern),
        "const" | "__const" | "__const__" => Word::Const,
        "auto" | "register" | "volatile" | "__volatile__" | "restrict" | "__restrict"
        | "__restrict__" => Word::Ignored,
        "inline" | "__inline" | "__inline__" | "_Noreturn" => Word::Ignored,
        "__attribute__" | "__attribute" | "_Alignas" => Word::Attribute,
        "void" | "_Bool" | "char" | "short" | "int" | "long" | "float" | "double" => Word::Basic,
        "signed" | "unsigned" => Word::Basic,
        "struct" | "union" | "enum" | "typeof" | "__typeof" | "__typeof__" => Word::Compound,
        _ => return None,
    })
}

pub fn is_keyword(word: &str) -> bool {
    classify(word).is_some()
}

impl Parser<'_> {
    pub(super) fn starts_type(&self, token: &Token) -> bool {
        token.kind == Kind::Name
            && (is_keyword(&token.text) || self.lookup_typedef(&token.text).is_some())
    }

    pub(super) fn starts_declaration(&self) -> bool {
        self.starts_type(self.peek()) || self.is_at("_Static_assert")
    }

    /// An undeclared name where only a type would make sense, as in `pid_t pid` or `FILE *file`.
    pub(super) fn is_at_unknown_type(&self) -> bool {
        let (name, next) = (self.peek(), self.ahead(1));
        let is_unknown = name.kind == Kind::Name
            && !cursor::is_keyword(&name.text)
            && self.lookup(&name.text).is_none();
        is_unknown && (next.kind == Kind::Name || next.is("*"))
    }

    pub(super) fn specifiers(&mut self) -> Result<Specifiers> {
        let at = self.peek().at;
        let (mut storage, mut attributes, mut is_const) =
            (Storage::Automatic, Attributes::default(), false);
        let mut words: Vec<&str> = Vec::new();
        let mut named: Option<Type> = None;
        loop {
            let token = self.peek();
            let has_type = named.is_some() || !words.is_empty();
            match classify(&token.text) {
                Some(Word::Attribute) => self.attributes(&mut attributes)?,
                Some(Word::Basic | Word::Compound) if named.is_some() => {
                    return Err(self.missing(";"));
                }
                Some(Word::Compound) if has_type => return Err(self.missing(";")),
                Some(Word::Compound) => named = Some(self.nested(Self::compound_type)?),
                Some(word) => {
                    self.advance();
                    match word {
                        Word::Storage(class) => storage = class,
                        Word::Const => is_const = true,
                        Word::Basic => words.push(&token.text),
                        _ => {}
                    }
                }
                None => match self.typedef_name(has_type)? {
                    Some(ty) => named = Some(ty),
                    None => break,
                },
            }
        }
        let is_implicit = named.is_none() && words.is_empty();
        let ty = named.map_or_else(|| basic_type(&words, at), Ok)?;
        Ok(Specifiers {
            ty: if is_const { ty.constant() } else { ty },
            storage,
            attributes,
            is_implicit,
        })
    }

    fn typedef_name(&mut self, has_type: bool) -> Result<Option<Type>> {
        let token = self.peek();
        if let Some(error) = cursor::left_out(token).filter(|_| !token.is("asm")) {
            return Err(error);
        }
        if has_type {
            return Ok(None);
        }
        if self.is_at_unknown_type() {
            return Err(self.undeclared(token, "a type"));
        }
        let ty = self.lookup_typedef(&token.text).cloned();
        self.position += usize::from(ty.is_some());
        Ok(ty)
    }

    fn compound_type(&mut self) -> Result<Type> {
        match &*self.advance().text {
            "struct" => self.record(false),
            "union" => self.record(true),
            "enum" => self.enumeration(),
            _ => {
                self.expect("(")?;
                let ty = if self.starts_type(self.peek()) {
                    self.type_name()?
                } else {
                    self.expression()?.ty
                };
                self.expect(")")?;
                Ok(ty)
            }
        }
    }

    /// Moves past qualifiers, and says whether `const` was one.
    pub(super) fn qualifiers(&mut self) -> Result<bool> {
        let mut is_const = false;
        loop {
            match classify(&self.peek().text) {
                Some(Word::Attribute) => self.skip_attributes()?,
                Some(Word::Const | Word::Ignored) => {
                    is_const |= self.advance().text.contains("const")
                }
                _ => return Ok(is_const),
            }
        }
    }

    pub(super) fn skip_attributes(&mut self) -> Result<()> {
        self.attributes(&mut Attributes::default())
    }

    pub(super) fn attributes(&mut self, found: &mut Attributes) -> Result<()> {
        while matches!(classify(&self.peek().text), Some(Word::Attribute)) {
            if self.advance().is("_Alignas") {
                found.alignment = self.nested(Self::alignment)?;
                continue;
            }
            self.expect("(")?;
            self.expect("(")?;
            while !self.take(")") {
                self.attribute(found)?;
            }
            self.expect(")")?;
        }
        Ok(())
    }

    fn attribute(&mut self, found: &mut Attributes) -> Result<()> {
        let name = self.advance();
        match name.text.trim_matches('_') {
            "" => return Err(self.missing(")")),
            "packed" => found.is_packed = true,
            "aligned" if self.is_at("(") => found.alignment = self.nested(Self::alignment)?,
            word @ ("constructor" | "destructor" | "cleanup" | "vector_size") => {
                return fail(name.at, format!("fdscope's C has no `{word}` attribute"));
            }
            _ if self.is_at("(") => self.skip_parentheses()?,
            _ => {}
        }
        Ok(())
    }

    fn alignment(&mut self) -> Result<u64> {
        const LARGEST: u64 = 1 << 16;
        self.expect("(")?;
        let at = self.peek().at;
        let is_type = self.starts_type(self.peek());
        let alignment = if is_type {
            self.type_name()?.alignment()
        } else {
            self.integer_constant("an alignment")? as u64
        };
        self.expect(")")?;
        if alignment.count_ones() > 1 || alignment > LARGEST {
            return fail(at, format!("an alignment must be a power of two, up to {LARGEST}"));
        }
        Ok(alignment)
    }
}

fn basic_type(words: &[&str], at: usize) -> Result<Type> {
    let mut sorted = words.to_vec();
    sorted.sort_unstable();
    let (is_unsigned, size) = match &sorted[..] {
        [size @ .., "unsigned"] => (Some(true), size),
        [size @ .., "signed"] => (Some(false), size),
        size => (None, size),
    };
    let by_sign = |signed, unsigned| if is_unsigned == Some(true) { unsigned } else { signed };
    Ok(Type::number(match (size, is_unsigned) {
        (["void"], None) => return Ok(Type::VOID),
        (["_Bool"], None) => Number::Bool,
        (["float"], None) => Number::Float,
        (["double"], None) => Number::Double,
        (["double", "long"], None) => Number::LongDouble,
        (["char"], None) => Number::Char,
        (["char"], _) => by_sign(Number::SignedChar, Number::UnsignedChar),
        (["short"] | ["int", "short"], _) => by_sign(Number::Short, Number::UnsignedShort),
        ([] | ["int"], _) => by_sign(Number::Int, Number::Unsigned),
        (["long"] | ["int", "long"], _) => by_sign(Number::Long, Number::UnsignedLong),
        (["long", "long"] | ["int", "long", "long"], _) => {
            by_sign(Number::LongLong, Number::UnsignedLongLong)
        }
        _ => return fail(at, format!("`{}` is not a type", words.join(" "))),
    }))
}
