//! Conversions between types: those that a cast asks for, and those that C makes unasked.

use super::Parser;
use crate::c::arithmetic::{Comparison, Operator};
use crate::c::message::{Message, Result, fail};
use crate::c::tree::{Expr, Kind, Step};
use crate::c::types::{Number, Shape, Type};

/// Converts one scalar to another. Anything else only changes its type.
pub fn cast(value: Expr, ty: &Type) -> Expr {
    let ty = ty.unqualified();
    let (Some(from), Some(to)) = (value.ty.scalar(), ty.scalar()) else { return value.retyped(ty) };
    if ty.as_number() == Some(Number::Bool) {
        return compare_with_zero(value, Comparison::UNEQUAL).retyped(ty);
    }
    if from.fits_in(to) { value.retyped(ty) } else { value.then(Step::Convert(from, to), ty) }
}

pub fn compare_with_zero(value: Expr, comparison: Comparison) -> Expr {
    let Some(scalar) = value.ty.scalar() else { return value };
    let zero = Expr::constant(0, value.ty.clone(), value.at);
    value.then(Step::Apply(Operator::Compare(comparison), scalar, zero), Type::INT)
}

pub fn promote(value: Expr) -> Expr {
    match value.ty.as_number() {
        Some(number) => cast(value, &Type::number(number.promoted())),
        None => value,
    }
}

pub fn is_null_constant(value: &Expr) -> bool {
    let is_void_pointer = value.ty.target().is_some_and(Type::is_void);
    value.as_constant() == Some(0) && (value.ty.is_integer() || is_void_pointer)
}

impl Parser<'_> {
    /// What an expression gives when it is used: an array gives its address, for one.
    pub(super) fn value(&mut self, expr: Expr) -> Result<Expr> {
        match &expr.ty.shape {
            Shape::Array(_) | Shape::Function(_) => {
                let ty = expr.ty.decayed();
                Ok(self.address(expr).retyped(ty))
            }
            Shape::Record(record) if record.layout().is_none() => {
                Err(self.incomplete(&expr.ty, "this", expr.at))
            }
            _ => {
                let ty = expr.value_type();
                Ok(expr.retyped(ty))
            }
        }
    }

    /// The address of a place, or of a struct that an expression gives.
    pub(super) fn address(&mut self, place: Expr) -> Expr {
        let ty = place.ty.clone().pointer();
        match place.kind {
            Kind::Local(id) => {
                self.locals[id].is_in_memory = true;
                Expr::new(Kind::AddressOfLocal(id), ty, place.at)
            }
            Kind::Symbol(id) => Expr::new(Kind::AddressOfSymbol(id), ty, place.at),
            Kind::Deref(address) => address.retyped(ty),
            _ => place.retyped(ty),
        }
    }

    /// A value that is zero if the expression is false.
    pub(super) fn truth(&mut self, expr: Expr) -> Result<Expr> {
        let value = self.value(expr)?;
        match value.ty.scalar() {
            Some(scalar) if scalar.is_float() => Ok(compare_with_zero(value, Comparison::UNEQUAL)),
            Some(_) => Ok(value),
            None => {
                fail(value.at, format!("this is `{}`, which is neither true nor false", value.ty))
            }
        }
    }

    /// The promoted value of what must be an integer.
    pub(super) fn integer(&mut self, expr: Expr, subject: &str) -> Result<Expr> {
        let value = self.value(expr)?;
        if !value.ty.is_integer() {
            return fail(
                value.at,
                format!("{subject} must be an integer, and this is `{}`", value.ty),
            );
        }
        Ok(promote(value))
    }

    pub(super) fn integer_constant(&mut self, subject: &str) -> Result<i64> {
        let expr = self.conditional()?;
        let value = self.integer(expr, subject)?;
        match value.as_constant() {
            Some(constant) => Ok(constant as i64),
            None => fail(value.at, format!("{subject} must be a constant")),
        }
    }

    /// Converts as an assignment does. `needs` gives the words before the type in a message: "`f`
    /// returns".
    pub(super) fn assignable(
        &mut self,
        expr: Expr,
        ty: &Type,
        needs: impl Fn() -> String,
    ) -> Result<Expr> {
        let value = self.value(expr)?;
        let mismatch = || format!("{} `{}`, but this is `{}`", needs(), ty.unqualified(), value.ty);
        let is_doubtful = match (&ty.shape, &value.ty.shape) {
            (Shape::Number(_), Shape::Number(_))
            | (Shape::Number(Number::Bool), Shape::Pointer(_)) => false,
            (Shape::Record(_), Shape::Record(_)) if ty.matches(&value.ty) => false,
            (Shape::Pointer(to), Shape::Pointer(from)) => !may_point_to(to, from),
            (Shape::Pointer(_), _) if value.ty.is_integer() => !is_null_constant(&value),
            (_, Shape::Pointer(_)) if ty.is_integer() => true,
            (Shape::Pointer(to), _) if to.matches(&value.ty) && !to.is_void() => {
                return Err(Message::new(value.at, mismatch())
                    .hint("Put `&` before it, to give its address."));
            }
            _ => return fail(value.at, mismatch()),
        };
        if is_doubtful {
            self.notice(value.at, mismatch());
        }
        Ok(cast(value, ty))
    }

    pub(super) fn explicit_cast(&mut self, expr: Expr, ty: &Type, at: usize) -> Result<Expr> {
        let value = self.value(expr)?;
        let from = &value.ty;
        let mixes_badly =
            (ty.is_pointer() && from.is_float()) || (ty.is_float() && from.is_pointer());
        let are_scalars = ty.scalar().is_some() && from.scalar().is_some();
        if ty.is_void()
            || (are_scalars && !mixes_badly)
            || (ty.as_record().is_some() && ty.matches(from))
        {
            return Ok(Expr { at, ..cast(value, ty) });
        }
        fail(at, format!("`{from}` cannot be cast to `{ty}`"))
    }
}

/// Whether gcc, by default, is silent when a pointer to `from` becomes a pointer to `to`.
fn may_point_to(to: &Type, from: &Type) -> bool {
    let differ_in_sign = to.is_integer() && from.is_integer() && to.size() == from.size();
    let keeps_const = to.is_const || !from.is_const;
    keeps_const && (to.is_void() || from.is_void() || differ_in_sign || to.matches(from))
}
