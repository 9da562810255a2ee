//! Gives each expression its type, and each variable that of its first assignment.

mod calls;

pub use calls::Signature;

use super::limits;
use super::model::{builtin_type, constant_named, field_type};
use super::operators::{is_comparison, result_type};
use super::syntax::tree::{Clause, Expr, Kind, Scope, Statement, Variable};
use super::types::{Datum, INT, LONG, Type, ULONG};
use crate::source::{Fault, Span};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Checker {
    /// The type of each, and those of its keys.
    variables: BTreeMap<Variable, (Type, Vec<Type>)>,
    /// In the order in which they are first named, which is that of the final report.
    pub aggregations: Vec<Signature>,
    pub strsize: usize,
}

/// Whether one can stand where the other is expected.
fn are_alike(one: Type, other: Type) -> bool {
    one == other || one.is_scalar() && other.is_scalar()
}

fn require(expr: &Expr, ty: Type) -> Result<(), Fault> {
    let is_null_string = ty == Type::String && expr.constant() == Some(0);
    if are_alike(expr.ty, ty) || is_null_string {
        return Ok(());
    }
    let fault = expr.span.fault(format!(
        "this is {}, where {} is needed",
        expr.ty.description(),
        ty.description()
    ));
    if ty == Type::String && expr.ty.is_scalar() {
        return Err(fault.hint("`copyinstr` or `stringof` gives the string at an address"));
    }
    Err(fault)
}

fn require_value(expr: &Expr) -> Result<(), Fault> {
    if expr.ty == Type::String { Ok(()) } else { require(expr, INT) }
}

fn require_keys(span: Span, keys: &[Expr], types: &[Type]) -> Result<(), Fault> {
    if keys.len() > limits::KEYS {
        return Err(span.fault(format!("there may be at most {} keys", limits::KEYS)));
    }
    if keys.len() != types.len() {
        return Err(span.fault(format!(
            "the number of keys is {} here, and {} elsewhere",
            keys.len(),
            types.len()
        )));
    }
    keys.iter().zip(types).try_for_each(|(key, ty)| match ty {
        Type::Void => require_value(key),
        _ => require(key, *ty),
    })
}

/// The type in which two values are compared, or of which a `?:` gives one.
fn joint_type(left: &Expr, right: &Expr) -> Result<Type, Fault> {
    let is_text = left.ty == Type::String || right.ty == Type::String;
    let ty = if is_text { Type::String } else { left.ty.common(right.ty) };
    require(left, ty)?;
    require(right, ty)?;
    Ok(ty)
}

impl Checker {
    pub fn declare(
        &mut self,
        span: Span,
        variable: Variable,
        ty: Type,
        keys: Vec<Type>,
    ) -> Result<(), Fault> {
        let name = &variable.name;
        if variable.scope == Scope::Global
            && (builtin_type(name).is_some() || name.starts_with('$'))
        {
            return Err(span.fault(format!("`{name}` is built in, and cannot be changed")));
        }
        if self.variables.get(&variable).is_some_and(|known| known.0 != ty || known.1 != keys) {
            return Err(span.fault(format!("`{name}` already has another type")));
        }
        self.variables.insert(variable, (ty, keys));
        Ok(())
    }

    /// A predicate may test a variable that only its own clause assigns.
    pub fn clause(&mut self, Clause { predicate, body, .. }: &mut Clause) -> Result<(), Fault> {
        let is_checked =
            predicate.as_mut().is_none_or(|predicate| self.condition(predicate).is_ok());
        let of_body = self.statements(body);
        if let Some(predicate) = predicate.as_mut().filter(|_| !is_checked && of_body.is_ok()) {
            self.condition(predicate)?;
        }
        of_body
    }

    fn condition(&mut self, expr: &mut Expr) -> Result<(), Fault> {
        self.expression(expr)?;
        require(expr, INT)
    }

    fn statements(&mut self, statements: &mut [Statement]) -> Result<(), Fault> {
        for statement in statements {
            match statement {
                Statement::Do(expr) => self.action(expr)?,
                Statement::If(condition, yes, no) => {
                    self.condition(condition)?;
                    self.statements(yes)?;
                    self.statements(no)?;
                }
            }
        }
        Ok(())
    }

    fn expressions(&mut self, list: &mut [Expr]) -> Result<(), Fault> {
        list.iter_mut().try_for_each(|expr| self.expression(expr))
    }

    fn expression(&mut self, expr: &mut Expr) -> Result<(), Fault> {
        if let Kind::Assign { place, operator, value, .. } = &mut expr.kind {
            expr.ty = self.assignment(place, *operator, value)?;
            return Ok(());
        }
        expr.kind.children().into_iter().try_for_each(|child| self.expression(child))?;
        if let Some((value, ty)) = self.known_value(expr) {
            (expr.kind, expr.ty) = (Kind::Constant(Datum::Int(value)), ty);
        }
        expr.ty = self.type_of(expr)?;
        Ok(())
    }

    /// Of a `sizeof`, or a name such as `O_RDONLY`.
    fn known_value(&self, expr: &Expr) -> Option<(i64, Type)> {
        let size =
            |ty: Type| if ty == Type::String { self.strsize as i64 } else { ty.bytes().into() };
        match &expr.kind {
            Kind::SizeofType(ty) => Some((size(*ty), ULONG)),
            Kind::Sizeof(operand) => Some((
                operand.literal().map_or(size(operand.ty), |text| text.len() as i64 + 1),
                ULONG,
            )),
            Kind::Variable(variable @ Variable { scope: Scope::Global, name }, keys)
                if keys.is_empty() && !self.variables.contains_key(variable) =>
            {
                Some((constant_named(name)?, INT))
            }
            _ => None,
        }
    }

    /// Its operands have theirs.
    fn type_of(&self, expr: &Expr) -> Result<Type, Fault> {
        match &expr.kind {
            Kind::Constant(_) | Kind::Assign { .. } | Kind::Sizeof(_) | Kind::SizeofType(_) => {
                Ok(expr.ty)
            }
            Kind::Variable(variable, keys) => self.variable(expr.span, variable, keys),
            Kind::Aggregation(name, _) => {
                let fault = expr
                    .span
                    .fault(format!("`{name}` is an aggregation, which has no value to read"));
                Err(fault.hint("print it with `printa`"))
            }
            Kind::Call(name, args) => calls::function(expr.span, name, args),
            Kind::Field(base, name) => {
                require(base, Type::Pointer).and(field_type(expr.span, name))
            }
            Kind::Index(base, index) => {
                require_value(base).and(require(index, INT))?;
                Ok(if base.ty == Type::String { Type::signed(1) } else { Type::Pointer })
            }
            // `(char *)` of a string changes nothing.
            Kind::Cast(operand)
                if operand.ty == Type::String && !matches!(expr.ty, Type::Int { .. }) =>
            {
                Ok(Type::String)
            }
            Kind::Cast(operand) => require(operand, INT).and(Ok(expr.ty)),
            Kind::Unary("!", operand) => require_value(operand).and(Ok(INT)),
            Kind::Unary(_, operand) => require(operand, INT).and(Ok(operand.ty.common(INT))),
            Kind::Binary(",", _, right) => Ok(right.ty),
            Kind::Binary("&&" | "||" | "^^", left, right) => {
                require_value(left).and(require_value(right)).and(Ok(INT))
            }
            Kind::Binary(operator, left, right) if is_comparison(operator) => {
                joint_type(left, right).and(Ok(INT))
            }
            Kind::Binary(operator, left, right) => {
                require(left, INT).and(require(right, INT))?;
                if matches!(*operator, "/" | "%") && right.constant() == Some(0) {
                    return Err(right.span.fault("this divides by zero"));
                }
                Ok(result_type(operator, left.ty, right.ty))
            }
            Kind::Choice(condition, yes, no) => require_value(condition).and(joint_type(yes, no)),
        }
    }

    fn variable(&self, span: Span, variable: &Variable, keys: &[Expr]) -> Result<Type, Fault> {
        let name = &*variable.name;
        if let Some(ty) = builtin_type(name).filter(|_| variable.scope == Scope::Global) {
            let key_types: &[Type] = if matches!(name, "args" | "fds") { &[INT] } else { &[] };
            return require_keys(span, keys, key_types).and(Ok(ty));
        }
        match self.variables.get(variable) {
            Some((Type::String, types)) if types.is_empty() && keys.len() == 1 => {
                require(&keys[0], INT).and(Ok(Type::signed(1)))
            }
            Some((ty, types)) => require_keys(span, keys, types).and(Ok(*ty)),
            None => {
                let fault =
                    span.fault(format!("`{name}` has not been assigned or declared before this"));
                Err(fault.suggest(name, &mut self.variables.keys().map(|known| &*known.name)))
            }
        }
    }

    fn assignment(
        &mut self,
        place: &mut Expr,
        operator: Option<&str>,
        value: &mut Expr,
    ) -> Result<Type, Fault> {
        let Kind::Variable(variable, keys) = &mut place.kind else {
            return Err(place.span.fault("only a variable of the script can be assigned"));
        };
        self.expressions(keys)?;
        self.expression(value)?;
        require_value(value)?;
        if !self.variables.contains_key(variable) {
            // `x++` makes a variable of 64 bits.
            let ty = if operator.is_some() { LONG } else { value.ty };
            self.declare(
                place.span,
                variable.clone(),
                ty,
                keys.iter().map(|key| key.ty).collect(),
            )?;
        }
        let (ty, key_types) = &self.variables[variable];
        require_keys(place.span, keys, key_types)?;
        place.ty = *ty;
        if operator.is_some() {
            require(place, INT)?;
        }
        require(value, *ty).and(Ok(*ty))
    }
}
