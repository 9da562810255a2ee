//! The part of a declaration around the name: `*argv[]`, `(*handler)(int)`.

use super::{Parser, cursor};
use crate::c::arithmetic::{Operator, Scalar};
use crate::c::limits;
use crate::c::message::{Message, Result, fail};
use crate::c::token::{Kind, Token};
use crate::c::tree::{Expr, LocalId, Statement, Step};
use crate::c::types::{Length, Signature, Type};

pub struct Declared<'a> {
    pub name: Option<&'a Token>,
    pub ty: Type,
    /// The position of the parameters, if this declares a function. A definition reads them again,
    /// in its scope.
    pub parameters_at: Option<usize>,
}

/// One step from a type to a type made of it.
enum Derivation {
    Pointer { is_const: bool },
    Array(Option<Expr>),
    Function { position: usize, parameters: Option<Vec<Type>>, is_variadic: bool },
}

impl<'a> Parser<'a> {
    /// A type as a cast or `sizeof` names it.
    pub(super) fn type_name(&mut self) -> Result<Type> {
        let specifiers = self.specifiers()?;
        let declared = self.declarator(specifiers.ty)?;
        if declared.name.is_some() {
            self.position -= 1;
            return Err(self.missing(")"));
        }
        Ok(declared.ty)
    }

    pub(super) fn declarator(&mut self, base: Type) -> Result<Declared<'a>> {
        let start = self.peek();
        let mut derivations = Vec::new();
        let name = self.derivations(&mut derivations)?;
        let at = name.unwrap_or(start).at;
        let parameters_at = match derivations.first() {
            Some(Derivation::Function { position, .. }) => Some(*position),
            _ => None,
        };
        let mut ty = base;
        for derivation in derivations.into_iter().rev() {
            let derived = self.derive(ty, derivation, at)?;
            ty = self.bounded(derived, at)?;
        }
        Ok(Declared { name, ty, parameters_at })
    }

    /// Lists the derivations as they are read aloud, from the name outwards.
    fn derivations(&mut self, list: &mut Vec<Derivation>) -> Result<Option<&'a Token>> {
        let mut pointers = Vec::new();
        self.skip_attributes()?;
        while self.take("*") {
            pointers.push(Derivation::Pointer { is_const: self.qualifiers()? });
        }
        let name = if self.is_at_inner_declarator() {
            self.advance();
            let name = self.nested(|parser| parser.derivations(list))?;
            self.expect(")")?;
            name
        } else {
            self.take_name()
        };
        loop {
            if self.take("[") {
                list.push(self.array_suffix()?);
            } else if self.take("(") {
                list.push(self.nested(Self::function_suffix)?);
            } else {
                break;
            }
        }
        list.extend(pointers.into_iter().rev());
        Ok(name)
    }

    /// Whether a `(` groups, as in `(*f)`, and does not start parameters, as in `(int)`.
    fn is_at_inner_declarator(&self) -> bool {
        let next = self.ahead(1);
        self.is_at("(")
            && (next.text.starts_with("__attribute") || !(next.is(")") || self.starts_type(next)))
    }

    fn array_suffix(&mut self) -> Result<Derivation> {
        self.qualifiers()?;
        self.take("static");
        self.qualifiers()?;
        let length = if self.is_at("]") {
            None
        } else if self.ahead(1).is("]") && self.take("*") {
            Some(
                Expr::constant(1, Type::INT, self.peek().at)
                    .then(Step::Then(self.hidden_size()), Type::SIZE),
            )
        } else {
            Some(self.nested(Self::assignment)?)
        };
        self.expect("]")?;
        Ok(Derivation::Array(length))
    }

    fn hidden_size(&mut self) -> Expr {
        let id = self.new_local(Type::SIZE);
        self.local(id, self.peek().at)
    }

    fn function_suffix(&mut self) -> Result<Derivation> {
        let position = self.position;
        if self.take(")") {
            return Ok(Derivation::Function { position, parameters: None, is_variadic: false });
        }
        if self.is_at_parameter_names() {
            let names = self.parameter_names()?;
            if self.is_at(";") {
                self.unknown.extend(names.iter().map(|name| (name.text.clone(), name.at)));
            }
            return Ok(Derivation::Function { position, parameters: None, is_variadic: false });
        }
        // A prototype's array lengths are never worked out.
        let ((locals, is_variadic), _) = self.captured(|parser| parser.scoped(Self::parameters))?;
        let parameters = Some(locals.into_iter().map(|id| self.locals[id].ty.clone()).collect());
        Ok(Derivation::Function { position, parameters, is_variadic })
    }

    /// The old style: `main(argc, argv)`.
    pub(super) fn is_at_parameter_names(&self) -> bool {
        let (first, next) = (self.peek(), self.ahead(1));
        first.kind == Kind::Name && !self.starts_type(first) && (next.is(",") || next.is(")"))
    }

    pub(super) fn parameter_names(&mut self) -> Result<Vec<&'a Token>> {
        let mut names = vec![self.advance()];
        while self.take(",") {
            if self.starts_type(self.peek()) || self.is_at_unknown_type() {
                return Err(self.undeclared(names[0], "a type"));
            }
            names.push(self.expect_name("a parameter's name")?);
        }
        self.expect(")")?;
        Ok(names)
    }

    /// Declares the parameters, up to the `)`, and says whether they end in `...`.
    pub(super) fn parameters(&mut self) -> Result<(Vec<LocalId>, bool)> {
        let mut locals = Vec::new();
        let is_void =
            self.is_at("void") || self.lookup_typedef(&self.peek().text).is_some_and(Type::is_void);
        if is_void && self.ahead(1).is(")") {
            self.advance();
        }
        let mut is_variadic = false;
        while !self.take(")") {
            if is_variadic || (!locals.is_empty() && !self.take(",")) {
                return Err(self.missing(")"));
            }
            is_variadic = self.take("...");
            if !is_variadic {
                locals.push(self.nested(Self::parameter)?);
            }
        }
        Ok((locals, is_variadic))
    }

    fn parameter(&mut self) -> Result<LocalId> {
        let first = self.peek();
        let specifiers = self.specifiers()?;
        if specifiers.is_implicit && !cursor::is_keyword(&first.text) {
            return Err(match first.kind {
                Kind::Name => self.undeclared(first, "a type"),
                _ => self.unexpected("a parameter's type"),
            });
        }
        let declared = self.declarator(specifiers.ty)?;
        self.skip_attributes()?;
        if declared.ty.is_void() {
            return fail(first.at, "a parameter cannot be `void`");
        }
        match declared.name {
            Some(name) => self.declare_local(name, declared.ty.decayed()),
            None => Ok(self.new_local(declared.ty.decayed())),
        }
    }

    fn derive(&mut self, ty: Type, derivation: Derivation, at: usize) -> Result<Type> {
        match derivation {
            Derivation::Pointer { is_const } => Ok(Type { is_const, ..ty.pointer() }),
            Derivation::Array(length) => self.array_of(ty, length, at),
            Derivation::Function { .. }
                if ty.as_array().is_some() || ty.as_function().is_some() =>
            {
                Err(Message::new(at, format!("a function cannot return `{ty}`"))
                    .hint("Return a pointer to it."))
            }
            Derivation::Function { parameters, is_variadic, .. } => {
                Ok(Type::function(Signature { result: ty.unqualified(), parameters, is_variadic }))
            }
        }
    }

    fn array_of(&mut self, element: Type, length: Option<Expr>, at: usize) -> Result<Type> {
        let element_size = self.size_of(&element, "each element of this array", at)?;
        let Some(length) = length else { return Ok(element.array(Length::Unknown)) };
        let length = self.integer(length, "the length of an array")?;
        match length.as_constant() {
            Some(count) if (count as i64) < 0 => {
                return fail(length.at, "the length of an array cannot be negative");
            }
            Some(count) if element.size().is_some() => {
                return Ok(element.array(Length::Fixed(count)));
            }
            _ if self.is_at_file_scope() => {
                let error =
                    Message::new(length.at, "the length of a global array must be a constant");
                return Err(error.hint(
                    "A `const` variable is not a constant in C. Use `#define` or an `enum`.",
                ));
            }
            _ => {}
        }
        let id = self.new_local(Type::SIZE);
        let size =
            length.then(Step::Apply(Operator::Multiply, Scalar::U64, element_size), Type::SIZE);
        self.emit(Statement::Evaluate(self.local(id, at).assign(size)));
        Ok(element.array(Length::Variable(id)))
    }

    pub(super) fn size_of(&mut self, ty: &Type, subject: &str, at: usize) -> Result<Expr> {
        match (ty.size(), ty.size_variable()) {
            (Some(size), _) => Ok(Expr::constant(size, Type::SIZE, at)),
            (None, Some(id)) => Ok(self.local(id, at).retyped(Type::SIZE)),
            (None, None) => Err(self.incomplete(ty, subject, at)),
        }
    }

    pub(super) fn bounded(&self, ty: Type, at: usize) -> Result<Type> {
        if ty.parts > limits::TYPE_PARTS {
            return fail(at, format!("this type has more than {} parts", limits::TYPE_PARTS));
        }
        let longest = if let Some(Length::Fixed(length)) = ty.length() { length } else { 0 };
        if ty.size().unwrap_or(0).max(longest) > limits::MEMORY_BYTES {
            return fail(
                at,
                format!(
                    "this is larger than the {} MiB that a process has",
                    limits::MEMORY_BYTES >> 20
                ),
            );
        }
        Ok(ty)
    }
}
