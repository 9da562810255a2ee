//! A script, as it is written.

use crate::dtrace::types::{Datum, Type};
use crate::source::Span;

pub enum Item {
    Option { span: Span, name: String, value: Option<String> },
    Declaration { span: Span, variable: Variable, ty: Type, keys: Vec<Type> },
    Clause(Clause),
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
    pub name: std::rc::Rc<str>,
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    /// The checker fills this in, except for constants and casts.
    pub ty: Type,
    pub height: usize,
}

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
    SizeofType(Type),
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
}

impl Kind {
    pub fn children(&mut self) -> Vec<&mut Expr> {
        match self {
            Kind::Constant(_) | Kind::SizeofType(_) => vec![],
            Kind::Variable(_, list) | Kind::Aggregation(_, list) | Kind::Call(_, list) => {
                list.iter_mut().collect()
            }
            Kind::Field(only, _) | Kind::Cast(only) | Kind::Sizeof(only) | Kind::Unary(_, only) => {
                vec![only]
            }
            Kind::Index(left, right) | Kind::Binary(_, left, right) => vec![left, right],
            Kind::Assign { place, value, .. } => vec![place, value],
            Kind::Choice(condition, yes, no) => vec![condition, yes, no],
        }
    }
}

impl Expr {
    /// Its value, if it is a number, or one with a sign.
    pub fn constant(&self) -> Option<i64> {
        match &self.kind {
            Kind::Constant(Datum::Int(value)) => Some(*value),
            Kind::Unary("-", operand) => operand.constant().map(i64::wrapping_neg),
            Kind::Binary(operator @ ("+" | "-" | "*" | "/" | "<<"), left, right) => {
                crate::dtrace::operators::apply(
                    operator,
                    self.ty,
                    left.constant()?,
                    right.constant()?,
                )
            }
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<&[u8]> {
        if let Kind::Constant(Datum::String(bytes)) = &self.kind { Some(bytes) } else { None }
    }
}
