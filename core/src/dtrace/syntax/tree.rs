//! A script, as it is written.

use crate::dtrace::operators::{apply, compare, holds, is_comparison};
use crate::dtrace::print::format::Piece;
use crate::dtrace::types::{Datum, LONG, Type};
use crate::source::Span;
use std::rc::Rc;

pub enum Item {
    Option { span: Span, name: String, value: Option<String> },
    Declaration(Declaration),
    Inline(Inline),
    Clause(Clause),
}

pub struct Declaration {
    pub span: Span,
    pub variable: Variable,
    pub ty: Type,
    pub keys: Vec<Type>,
}

pub struct Inline {
    pub declaration: Declaration,
    /// The names of its keys.
    pub parameters: Vec<String>,
    pub body: Expr,
}

pub struct Clause {
    pub descriptions: Vec<(Span, String)>,
    pub predicate: Option<Expr>,
    pub body: Vec<Statement>,
}

pub enum Statement {
    Do(Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    Global,
    /// `self->`
    Thread,
    /// `this->`
    Clause,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub scope: Scope,
    pub name: Rc<str>,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    /// The checker fills this in, except for constants and casts.
    pub ty: Type,
    pub height: usize,
}

#[derive(Clone)]
pub enum Kind {
    Constant(Datum),
    /// With its keys, if it is an array.
    Variable(Variable, Vec<Expr>),
    /// `@name`, with its keys.
    Aggregation(String, Vec<Expr>),
    Call(String, Vec<Expr>),
    Field(Box<Expr>, String),
    Index(Box<Expr>, Box<Expr>),
    Cast(Box<Expr>),
    Sizeof(Box<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    Choice(Box<Expr>, Box<Expr>, Box<Expr>),
    /// `=`, or with an operator `+=` and `++`. `x++` gives the old value.
    Assign {
        place: Box<Expr>,
        operator: Option<&'static str>,
        value: Box<Expr>,
        gives_old: bool,
    },

    // Only the checker makes the rest.
    /// That of `printf` or `printa`.
    Format(Rc<[Piece]>),
    /// The body of an inline, and the values of its parameters.
    Inline(Rc<Expr>, Vec<Expr>),
    /// One of those, by its index.
    Parameter(usize),
    /// The subscript of an array of this length.
    Bounded(Box<Expr>, i64),
}

impl Kind {
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Kind::Constant(_) | Kind::Format(_) | Kind::Parameter(_) => vec![],
            Kind::Variable(_, list)
            | Kind::Aggregation(_, list)
            | Kind::Call(_, list)
            | Kind::Inline(_, list) => list.iter().collect(),
            Kind::Field(only, _)
            | Kind::Cast(only)
            | Kind::Sizeof(only)
            | Kind::Unary(_, only)
            | Kind::Bounded(only, _) => vec![only],
            Kind::Index(left, right) | Kind::Binary(_, left, right) => vec![left, right],
            Kind::Assign { place, value, .. } => vec![place, value],
            Kind::Choice(condition, yes, no) => vec![condition, yes, no],
        }
    }
}

impl Expr {
    /// Its value, if it is made of numbers alone.
    pub fn constant(&self) -> Option<i64> {
        // The length of an array is needed before there are types.
        let type_of = |expr: &Expr| if expr.ty == Type::Void { LONG } else { expr.ty };
        match &self.kind {
            Kind::Constant(Datum::Int(value)) => Some(*value),
            Kind::Inline(body, _) => body.constant(),
            Kind::Cast(operand) if self.ty.is_scalar() => {
                Some(self.ty.wrap(type_of(operand).wrap(operand.constant()?)))
            }
            Kind::Unary("+", operand) => operand.constant(),
            Kind::Unary("-", operand) => Some(operand.constant()?.wrapping_neg()),
            Kind::Unary("~", operand) => Some(!operand.constant()?),
            Kind::Unary(_, operand) => Some((operand.constant()? == 0).into()),
            Kind::Binary(operator, left, right) => {
                let (first, second) = (left.constant()?, right.constant()?);
                if is_comparison(operator) {
                    let order = compare(type_of(left).common(type_of(right)), first, second);
                    return Some(holds(operator, order).into());
                }
                apply(operator, type_of(self), first, second)
            }
            Kind::Choice(condition, yes, no) => {
                if condition.constant()? != 0 { yes } else { no }.constant()
            }
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<&[u8]> {
        if let Kind::Constant(Datum::String(bytes)) = &self.kind { Some(bytes) } else { None }
    }
}
