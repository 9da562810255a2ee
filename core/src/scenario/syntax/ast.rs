//! A parsed scenario.

use crate::driver::Direction;
use crate::inspect::Value;
use crate::kernel::Errno;
use crate::scenario::calls::{CallDef, Function};
use crate::source::{Source, Span};
use crate::view::{Detail, View};

pub struct Script {
    pub(crate) source: Source,
    pub title: Option<String>,
    /// Flat: a loop is a `Repeat`, its body, and an `End`.
    pub statements: Vec<Statement>,
    /// The name of each variable, by its number.
    pub variables: Vec<Box<str>>,
    /// It runs with a pool under its znodes, which gives its calls more steps.
    pub needs_pool: bool,
}

pub struct Statement {
    /// Without its expectation.
    pub(crate) span: Span,
    /// How many loops it is in.
    pub depth: u8,
    pub kind: Kind,
}

impl Script {
    /// Puts `count` empty statements before its own, where another program's will be.
    pub fn make_room(&mut self, count: usize) {
        for statement in &mut self.statements {
            match &mut statement.kind {
                Kind::Repeat(repeat) => repeat.end += count,
                Kind::End { repeat } => *repeat += count,
                _ => {}
            }
        }
        let empty = |_| Statement { span: Span::default(), depth: 0, kind: Kind::Comment };
        self.statements.splice(0..0, (0..count).map(empty));
    }
}

pub enum Kind {
    Comment,
    Narration(String),
    Start,
    View(View),
    Detail(Detail),
    Direction(Box<Direction>),
    Call(Box<Call>),
    Assign { who: Who, var: Var, value: Box<Expr> },
    Resumed { who: Who, expect: Option<Box<Expect>> },
    Check { who: Who, test: Box<Expr> },
    Repeat(Box<Repeat>),
    End { repeat: usize },
}

/// The process or thread of a statement, if it is not `main`.
pub type Who = Option<Box<Expr>>;

/// A variable's number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Var(pub u32);

pub struct Repeat {
    pub rounds: Expr,
    pub var: Option<Var>,
    pub end: usize,
}

pub struct Call {
    pub who: Who,
    pub result: Option<(Var, Span)>,
    pub name: Span,
    pub def: &'static CallDef,
    pub args: Vec<Expr>,
    pub expect: Option<Box<Expect>>,
}

pub struct Expect {
    pub(crate) span: Span,
    pub wanted: Wanted,
}

pub enum Wanted {
    Value(Expr),
    Errno(Errno),
    Ok,
    Sleeps,
    Killed,
}

pub struct Expr {
    pub(crate) span: Span,
    /// Of this tree, held to `limits::NESTING`.
    pub depth: u8,
    /// It has no variable and reads no state, so its text says as much as its value.
    pub constant: bool,
    pub kind: ExprKind,
}

pub enum ExprKind {
    Literal(Value),
    Var(Var),
    /// A field of the process, such as `fi_list`.
    Root(&'static str),
    List(Box<[Expr]>),
    Function(&'static Function, Box<[Expr]>),
    Field(Box<Expr>, &'static str),
    Index(Box<[Expr; 2]>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    Choice(Box<[Expr; 3]>),
}

impl ExprKind {
    pub fn operands(&self) -> &[Expr] {
        match self {
            ExprKind::Literal(_) | ExprKind::Var(_) | ExprKind::Root(_) => &[],
            ExprKind::List(items) | ExprKind::Function(_, items) => items,
            ExprKind::Field(operand, _) | ExprKind::Unary(_, operand) => {
                std::slice::from_ref(operand)
            }
            ExprKind::Index(pair) | ExprKind::Binary(_, pair) => &pair[..],
            ExprKind::Choice(three) => &three[..],
        }
    }
}
