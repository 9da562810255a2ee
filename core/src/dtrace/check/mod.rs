//! Gives each expression its type, and each variable that of its first assignment.

mod calls;
mod names;
mod order;
mod parts;

pub use calls::Signature;
pub use order::calls_exit;

use super::definitions::Definitions;
use super::limits;
use super::model::{builtin_type, field_type, psinfo};
use super::operators::{is_comparison, result_type};
use super::syntax::tree::{Clause, Declaration, Expr, Kind, Scope, Statement, Variable};
use super::types::{Datum, INT, LONG, Type, ULONG};
use crate::source::{Fault, Span};
use names::Expansion;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Default)]
pub struct Checker {
    /// Shared with the parser.
    pub definitions: Rc<RefCell<Definitions>>,
    /// The type of each, and those of its keys.
    variables: BTreeMap<Variable, (Type, Vec<Type>)>,
    /// The variables whose type the script has stated.
    pub declared: BTreeSet<Variable>,
    inlines: BTreeMap<Rc<str>, Expansion>,
    /// Those of the inline that is being checked.
    parameters: Vec<(String, Type)>,
    /// In the order in which they are first named, which is that of the final report.
    pub aggregations: Vec<Signature>,
    pub has_default_args: bool,
}

/// Whether one can stand where the other is expected.
fn are_alike(one: Type, other: Type) -> bool {
    match (one, other) {
        (Type::Float { .. }, Type::Float { .. }) => true,
        (Type::Compound(_), _) => false,
        _ => one == other || one.is_scalar() && other.is_scalar(),
    }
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

/// The model's fields that are strings are pointers in the kernel, so a script may test one.
fn require_testable(expr: &Expr) -> Result<(), Fault> {
    if expr.literal().is_some() { require(expr, INT) } else { require_value(expr) }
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
        Type::Void | Type::Float { .. } | Type::Compound(_) => require_value(key),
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
    pub fn declaration(&mut self, declaration: Declaration) -> Result<(), Fault> {
        self.declared.insert(declaration.variable.clone());
        self.add_variable(declaration)
    }

    fn add_variable(&mut self, declaration: Declaration) -> Result<(), Fault> {
        let Declaration { span, variable, ty, keys } = declaration;
        self.require_free(span, &variable)?;
        if variable.scope == Scope::Clause && !keys.is_empty() {
            return Err(span.fault("a variable of `this` cannot be an associative array"));
        }
        if self.variables.get(&variable).is_some_and(|known| known.0 != ty || known.1 != keys) {
            return Err(span.fault(format!("`{}` already has another type", variable.name)));
        }
        self.variables.insert(variable, (ty, keys));
        Ok(())
    }

    /// Fails if the name is that of something other than a variable.
    fn require_free(&self, span: Span, Variable { scope, name }: &Variable) -> Result<(), Fault> {
        if *scope != Scope::Global {
            return Ok(());
        }
        if builtin_type(name).is_some() || name.starts_with('$') {
            return Err(span.fault(format!("`{name}` is built in, and cannot be changed")));
        }
        let is_enumerator = self.definitions.borrow().enumerators.contains_key(&**name);
        if is_enumerator || self.inlines.contains_key(name) {
            return Err(span.fault(format!("`{name}` is already defined, and cannot be changed")));
        }
        Ok(())
    }

    /// A predicate may test a variable that only its own clause assigns.
    pub fn clause(&mut self, Clause { predicate, body, .. }: &mut Clause) -> Result<(), Fault> {
        let Some(predicate) = predicate else { return self.statements(body) };
        let written = predicate.clone();
        if self.condition(predicate).is_ok() {
            return self.statements(body);
        }
        self.statements(body)?;
        *predicate = written;
        self.condition(predicate)
    }

    fn condition(&mut self, expr: &mut Expr) -> Result<(), Fault> {
        self.expression(expr)?;
        require(expr, INT)
    }

    fn statements(&mut self, statements: &mut [Statement]) -> Result<(), Fault> {
        for statement in statements.iter_mut() {
            match statement {
                Statement::Do(expr) => self.action(expr)?,
                Statement::If(condition, yes, no) => {
                    self.condition(condition)?;
                    self.statements(yes)?;
                    self.statements(no)?;
                }
            }
        }
        order::check(statements)
    }

    fn expressions(&mut self, list: &mut [Expr]) -> Result<(), Fault> {
        list.iter_mut().try_for_each(|expr| self.expression(expr))
    }

    fn expression(&mut self, expr: &mut Expr) -> Result<(), Fault> {
        if let Kind::Assign { place, operator, value, .. } = &mut expr.kind {
            expr.ty = self.assignment(place, *operator, value)?;
            return Ok(());
        }
        self.find_subscript(expr);
        self.operands(&mut expr.kind)?;
        if let Some(meant) = self.meaning(expr)?.or(self.part(expr)?) {
            *expr = meant;
        } else if let Kind::Sizeof(operand) = &expr.kind {
            (expr.kind, expr.ty) = (Kind::Constant(Datum::Int(self.size_of(operand)?)), ULONG);
        } else {
            expr.ty = self.type_of(expr)?;
        }
        Ok(())
    }

    fn operands(&mut self, kind: &mut Kind) -> Result<(), Fault> {
        match kind {
            Kind::Variable(_, list) | Kind::Aggregation(_, list) | Kind::Call(_, list) => {
                self.expressions(list)
            }
            Kind::Field(only, _) | Kind::Cast(only) | Kind::Sizeof(only) | Kind::Unary(_, only) => {
                self.expression(only)
            }
            Kind::Index(left, right) | Kind::Binary(_, left, right) => {
                self.expression(left)?;
                self.expression(right)
            }
            Kind::Choice(condition, yes, no) => {
                self.expression(condition)?;
                self.expression(yes)?;
                self.expression(no)
            }
            _ => Ok(()),
        }
    }

    fn size_of(&self, operand: &Expr) -> Result<i64, Fault> {
        match (operand.literal(), operand.ty) {
            (Some(text), _) => Ok(text.len() as i64 + 1),
            (_, Type::Void | Type::Stack) => Err(operand.span.fault("this has no size")),
            (_, ty) => Ok(self.definitions.borrow().size_of(ty)),
        }
    }

    /// Its operands have theirs.
    fn type_of(&self, expr: &Expr) -> Result<Type, Fault> {
        match &expr.kind {
            Kind::Variable(variable, keys) => self.variable(expr.span, variable, keys),
            Kind::Aggregation(name, _) => {
                let fault = expr
                    .span
                    .fault(format!("`{name}` is an aggregation, which has no value to read"));
                Err(fault.hint("print it with `printa`"))
            }
            Kind::Call(name, args) => calls::function(expr.span, name, args),
            Kind::Field(base, name) if psinfo::FIELDS.contains(&name.as_str()) => {
                require(base, Type::Pointer).and(Ok(INT))
            }
            Kind::Field(base, name) => {
                require(base, Type::Pointer).and(field_type(expr.span, name))
            }
            Kind::Index(base, index) => {
                require_value(base).and(require(index, INT))?;
                Ok(if base.ty == Type::String { Type::signed(1) } else { Type::Pointer })
            }
            Kind::Cast(_) if matches!(expr.ty, Type::Float { .. } | Type::Compound(_)) => {
                Err(expr.span.fault(format!("nothing can be cast to {}", expr.ty.description())))
            }
            Kind::Cast(operand) if expr.ty == Type::Void => require_value(operand).and(Ok(expr.ty)),
            // `(char *)` of a string changes nothing.
            Kind::Cast(operand)
                if operand.ty == Type::String && !matches!(expr.ty, Type::Int { .. }) =>
            {
                Ok(Type::String)
            }
            Kind::Cast(operand) => require(operand, INT).and(Ok(expr.ty)),
            Kind::Unary("!", operand) => require_testable(operand).and(Ok(INT)),
            Kind::Unary(_, operand) => require(operand, INT).and(Ok(operand.ty.common(operand.ty))),
            Kind::Binary(",", _, right) => Ok(right.ty),
            Kind::Binary("&&" | "||" | "^^", left, right) => {
                require_testable(left).and(require_testable(right)).and(Ok(INT))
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
            Kind::Choice(condition, yes, no) => {
                require_testable(condition).and(joint_type(yes, no))
            }
            _ => Ok(expr.ty),
        }
    }

    fn variable(&self, span: Span, variable: &Variable, keys: &[Expr]) -> Result<Type, Fault> {
        let name = &*variable.name;
        if let Some(ty) = builtin_type(name).filter(|_| variable.scope == Scope::Global) {
            let key_types: &[Type] = if matches!(name, "args" | "fds") { &[INT] } else { &[] };
            return require_keys(span, keys, key_types).and(Ok(ty));
        }
        match self.variables.get(variable) {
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
        if let Kind::Index(base, _) = &place.kind
            && matches!(base.kind, Kind::Aggregation(..))
        {
            return Err(place.span.fault("all keys go in one pair of brackets, as in `@[a, b]`"));
        }
        self.expression(value)?;
        require_value(value)?;
        if let Kind::Variable(variable, keys) = &mut place.kind
            && !self.variables.contains_key(variable)
        {
            self.expressions(keys)?;
            let key_types: Vec<_> = keys.iter().map(|key| key.ty).collect();
            require_keys(place.span, keys, &key_types)?;
            // `x++` makes a variable of 64 bits.
            place.ty = if operator.is_some() { LONG } else { value.ty };
            let (span, variable, ty) = (place.span, variable.clone(), place.ty);
            self.add_variable(Declaration { span, variable, ty, keys: key_types })?;
        } else {
            self.expression(place)?;
        }
        if !matches!(place.kind, Kind::Variable(..)) {
            return Err(place.span.fault("only a variable of the script can be assigned"));
        }
        if operator.is_some() {
            require(place, INT)?;
        }
        require(value, place.ty).and(Ok(place.ty))
    }
}
