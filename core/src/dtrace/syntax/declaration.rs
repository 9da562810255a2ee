//! Declarations of variables, `typedef` and `inline`.

use super::cursor::Cursor;
use super::tree::{Declaration, Inline, Item, Scope, Variable};
use crate::dtrace::types::{INT, Type};
use crate::source::{Fault, Span};

/// One name of a declaration, as `*p`, `row[8]` or `calls[string]`.
pub struct Declarator<'a> {
    pub span: Span,
    name: &'a str,
    ty: Type,
    /// The type of each, and its name if it has one.
    keys: Vec<(Type, &'a str)>,
}

impl<'a> Declarator<'a> {
    pub fn without_keys(&self) -> Result<(&'a str, Type), Fault> {
        if self.keys.is_empty() {
            Ok((self.name, self.ty))
        } else {
            Err(self.span.fault("only a variable can be an associative array"))
        }
    }

    fn declaration(&self, scope: Scope) -> Declaration {
        Declaration {
            span: self.span,
            variable: Variable { scope, name: self.name.into() },
            ty: self.ty,
            keys: self.keys.iter().map(|(ty, _)| *ty).collect(),
        }
    }
}

impl<'a> Cursor<'a> {
    pub fn is_at_declaration(&self) -> bool {
        ["self", "this", "typedef", "inline"].contains(&self.word()) || self.is_at_type()
    }

    pub fn declaration(&mut self) -> Result<Vec<Item>, Fault> {
        if self.eat("inline") {
            return Ok(vec![Item::Inline(self.inline()?)]);
        }
        if self.eat("typedef") {
            let base = self.base_type()?;
            for declarator in self.declarators(base)? {
                let (name, ty) = declarator.without_keys()?;
                self.define_type(declarator.span, name, ty)?;
            }
            return Ok(vec![]);
        }
        let scope = self.scope();
        let is_tagged = ["struct", "enum"].contains(&self.word());
        // As in old C, `self x;` is an `int`.
        let base = if self.is_at_type() { self.base_type()? } else { INT };
        if is_tagged && self.eat(";") {
            return Ok(vec![]);
        }
        let declarators = self.declarators(base)?;
        Ok(declarators.iter().map(|it| Item::Declaration(it.declaration(scope))).collect())
    }

    /// `inline int larger[int a, int b] = a > b ? a : b;`
    fn inline(&mut self) -> Result<Inline, Fault> {
        let base = self.base_type()?;
        let declarator = self.declarator(base)?;
        self.expect("=")?;
        let body = self.assignment()?;
        self.expect(";")?;
        Ok(Inline {
            declaration: declarator.declaration(Scope::Global),
            parameters: declarator.keys.iter().map(|(_, name)| name.to_string()).collect(),
            body,
        })
    }

    /// Up to the semicolon.
    pub fn declarators(&mut self, base: Type) -> Result<Vec<Declarator<'a>>, Fault> {
        let mut declarators = vec![self.declarator(base)?];
        while self.eat(",") {
            declarators.push(self.declarator(base)?);
        }
        self.expect(";").and(Ok(declarators))
    }

    fn declarator(&mut self, base: Type) -> Result<Declarator<'a>, Fault> {
        let ty = self.stars(base);
        let start = self.at;
        let name = self.name()?;
        if ty == Type::Void {
            return Err(self.since(start).fault(format!("`{name}` cannot be `void`")));
        }
        let keys = self.key_types()?;
        let ty = self.dimensions(ty)?;
        Ok(Declarator { span: self.since(start), name, ty, keys })
    }

    /// None unless a bracket and a type come next.
    fn key_types(&mut self) -> Result<Vec<(Type, &'a str)>, Fault> {
        let mut ahead = *self;
        let mut keys = vec![];
        if !ahead.eat("[") || !ahead.is_at_type() {
            return Ok(keys);
        }
        *self = ahead;
        while keys.is_empty() || self.eat(",") {
            let start = self.at;
            let ty = self.type_name()?;
            if !ty.is_scalar() && ty != Type::String {
                return Err(self.since(start).fault("a key must be an integer or a string"));
            }
            keys.push((ty, self.name().unwrap_or_default()));
        }
        self.expect("]").and(Ok(keys))
    }
}
