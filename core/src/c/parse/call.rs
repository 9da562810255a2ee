//! Calls, of functions and of builtins.

use super::Parser;
use super::convert::{cast, promote};
use crate::c::arithmetic::{Operator, Scalar};
use crate::c::builtin::{self, Builtin};
use crate::c::message::{Result, fail};
use crate::c::token::{self, Token};
use crate::c::tree::{Expr, Kind, Step};
use crate::c::types::{Signature, Type};
use crate::words::count;

impl Parser<'_> {
    pub(super) fn call(&mut self, open: &Token, callee: Expr) -> Result<Expr> {
        let (subject, at) = (self.subject(&callee), callee.at);
        let callee = self.value(callee)?;
        let Some(signature) = callee.ty.target().and_then(Type::as_function).cloned() else {
            if open.starts_line {
                self.position -= 1;
                return Err(self.missing(";"));
            }
            return fail(at, format!("{subject} is `{}`, not a function", callee.ty));
        };
        let mut arguments = self.arguments(&signature, &subject, at)?;
        let ty = signature.result.clone();
        if ty.is_aggregate() {
            self.size_of(&ty, "the result", at)?;
            let id = self.new_local(ty.clone());
            arguments.insert(0, self.address(self.local(id, at)));
        }
        let call = Expr::new(Kind::Call(Box::new(callee), arguments), ty.clone(), at);
        Ok(narrowed(call))
    }

    /// From after the `(` to after the `)`.
    fn arguments(&mut self, signature: &Signature, subject: &str, at: usize) -> Result<Vec<Expr>> {
        let mut given = Vec::new();
        while !self.take(")") {
            if !given.is_empty() && !self.take(",") {
                let is_operand =
                    !matches!(self.peek().kind, token::Kind::Punctuation | token::Kind::End);
                return Err(self.missing(if is_operand && !self.peek().starts_line {
                    ","
                } else {
                    ")"
                }));
            }
            given.push(self.assignment()?);
        }
        self.convert_arguments(given, signature, subject, at)
    }

    fn convert_arguments(
        &mut self,
        given: Vec<Expr>,
        signature: &Signature,
        subject: &str,
        at: usize,
    ) -> Result<Vec<Expr>> {
        let parameters = signature.parameters.as_deref().unwrap_or_default();
        let takes_more = signature.is_variadic || signature.parameters.is_none();
        if given.len() < parameters.len() || (given.len() > parameters.len() && !takes_more) {
            let wanted = count(parameters.len(), "argument");
            let least = if takes_more { "at least " } else { "" };
            return fail(
                at,
                format!("{subject} takes {least}{wanted}, and is given {}", given.len()),
            );
        }
        let mut arguments = Vec::new();
        for (index, argument) in given.into_iter().enumerate() {
            arguments.push(match parameters.get(index) {
                Some(ty) => self.assignable(argument, ty, || {
                    format!("argument {} of {subject} should be", index + 1)
                })?,
                None => self.extra_argument(argument)?,
            });
        }
        Ok(arguments)
    }

    /// An argument that no parameter gives a type to. A float is already held as a double.
    fn extra_argument(&mut self, argument: Expr) -> Result<Expr> {
        let value = promote(self.value(argument)?);
        if value.ty.is_void() {
            return fail(value.at, "this is `void`, so it has no value to pass");
        }
        if !value.ty.is_aggregate() {
            return Ok(value);
        }
        let copy = self.new_local(value.ty.clone());
        Ok(self.local(copy, value.at).assign(value))
    }

    pub(super) fn builtin(&mut self, name: &Token) -> Result<Expr> {
        let (short_name, at) = (name.text.trim_start_matches("__builtin_"), name.at);
        self.expect("(")?;
        if let Some((builtin, signature)) = builtin::find(short_name) {
            let arguments = self.arguments(&signature, &format!("`{short_name}`"), at)?;
            return Ok(Expr::new(Kind::Builtin(builtin, arguments), signature.result, at));
        }
        let result = match short_name {
            "inf" | "huge_val" => Expr::constant(f64::INFINITY.to_bits(), Type::DOUBLE, at),
            "nan" => {
                self.assignment().map(|_| Expr::constant(f64::NAN.to_bits(), Type::DOUBLE, at))?
            }
            "unreachable" => Expr::constant(0, Type::VOID, at),
            "constant_p" => {
                Expr::constant(self.assignment()?.as_constant().is_some().into(), Type::INT, at)
            }
            "expect" => {
                let (value, _) = self.two_operands()?;
                self.explicit_cast(value, &Type::LONG, at)?
            }
            "offsetof" => self.offset_of(at)?,
            "va_start" | "va_copy" | "va_arg" | "va_end" => {
                self.variable_arguments(short_name, name)?
            }
            _ => return fail(at, format!("fdscope's C has no `{}`", name.text)),
        };
        self.expect(")")?;
        Ok(result)
    }

    fn two_operands(&mut self) -> Result<(Expr, Expr)> {
        let first = self.assignment()?;
        self.expect(",")?;
        Ok((first, self.assignment()?))
    }

    fn offset_of(&mut self, at: usize) -> Result<Expr> {
        let mut ty = self.type_name()?;
        self.expect(",")?;
        let mut offset = 0_u64;
        loop {
            let name = self.expect_name("a member's name")?;
            let field = self.field(&ty, name)?;
            (offset, ty) = (offset.wrapping_add(field.offset), field.ty);
            while let Some(element) =
                ty.as_array().filter(|_| self.take("[")).map(|array| array.element.clone())
            {
                let index = self.integer_constant("an index in `offsetof`")? as u64;
                self.expect("]")?;
                (offset, ty) =
                    (offset.wrapping_add(index.wrapping_mul(element.size().unwrap_or(0))), element);
            }
            if !self.take(".") {
                return Ok(Expr::constant(offset, Type::SIZE, at));
            }
        }
    }

    /// A `va_list` points into an array of the extra arguments, 8 bytes each.
    fn variable_arguments(&mut self, operation: &str, name: &Token) -> Result<Expr> {
        let list = self.assignment()?;
        if !list.is_place() || !list.ty.is_pointer() {
            return fail(list.at, format!("`{operation}` needs a `va_list` variable"));
        }
        if operation == "va_end" {
            return Ok(cast(list, &Type::VOID));
        }
        self.expect(",")?;
        if operation == "va_arg" {
            return self.next_argument(list);
        }
        let mut source = self.assignment()?;
        if operation == "va_start" {
            if !self.function.is_variadic {
                return fail(name.at, "`va_start` needs a function whose parameters end in `...`");
            }
            source =
                Expr::new(Kind::Builtin(Builtin::VaStart, Vec::new()), list.ty.clone(), name.at);
        }
        Ok(cast(self.assign(name, list, source)?, &Type::VOID))
    }

    fn next_argument(&mut self, list: Expr) -> Result<Expr> {
        let (ty, at) = (self.type_name()?, list.at);
        self.size_of(&ty, "this argument", at)?;
        let steps =
            vec![Step::Apply(Operator::Add, Scalar::U64, Expr::constant(8, Type::SIZE, at))];
        let address = Expr::new(
            Kind::Update { target: Box::new(list), steps, gives_old_value: true },
            Type::SIZE,
            at,
        );
        let argument = Expr::new(Kind::Builtin(Builtin::VaArg, vec![address]), ty.decayed(), at);
        Ok(narrowed(argument))
    }
}

/// Cuts 64 bits from outside the function down to the integer type that they are said to have.
fn narrowed(value: Expr) -> Expr {
    match value.ty.scalar().filter(|scalar| !scalar.is_float() && scalar.size() < 8) {
        Some(scalar) => {
            let ty = value.ty.clone();
            value.then(Step::Convert(Scalar::U64, scalar), ty)
        }
        None => value,
    }
}
