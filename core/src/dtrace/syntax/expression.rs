//! Expressions.

use super::cursor::{Cursor, is_word_part, too_deep};
use super::tree::{Expr, Kind, Scope, Variable};
use crate::dtrace::limits;
use crate::dtrace::types::{Datum, INT, Type, ULONG};
use crate::source::Fault;

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 11] = [
    &["||"],
    &["^^"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const ASSIGNMENTS: [&str; 11] = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];
const LOOPS: [&str; 5] = ["for", "while", "do", "goto", "switch"];

impl Cursor<'_> {
    fn node(&self, start: usize, kind: Kind) -> Result<Expr, Fault> {
        let span = self.since(start);
        let height = 1 + kind.children().iter().map(|child| child.height).max().unwrap_or(0);
        if height > limits::NESTING {
            return Err(too_deep(span));
        }
        Ok(Expr { kind, span, ty: Type::Void, height })
    }

    fn constant(&self, start: usize, datum: Datum, ty: Type) -> Expr {
        Expr { kind: Kind::Constant(datum), span: self.since(start), ty, height: 1 }
    }

    pub fn expression(&mut self) -> Result<Expr, Fault> {
        let start = self.at;
        let mut left = self.assignment()?;
        while self.eat(",") {
            let right = self.assignment()?;
            left = self.node(start, Kind::Binary(",", left.into(), right.into()))?;
        }
        Ok(left)
    }

    pub fn constant_expression(&mut self) -> Result<i64, Fault> {
        let expr = self.nested(Self::assignment)?;
        expr.constant().ok_or(expr.span.fault("this must be a constant integer"))
    }

    pub fn assignment(&mut self) -> Result<Expr, Fault> {
        let start = self.at;
        let left = self.binary(0)?;
        if self.eat("?") {
            let yes = self.nested(Self::expression)?;
            self.expect(":")?;
            let no = self.nested(Self::assignment)?;
            return self.node(start, Kind::Choice(left.into(), yes.into(), no.into()));
        }
        let Some(mark) = self.punctuation().filter(|mark| ASSIGNMENTS.contains(mark)) else {
            return Ok(left);
        };
        self.advance(mark.len());
        let operator = (mark != "=").then(|| &mark[..mark.len() - 1]);
        let value = self.nested(Self::assignment)?.into();
        self.node(start, Kind::Assign { place: left.into(), operator, value, gives_old: false })
    }

    fn binary(&mut self, loosest: usize) -> Result<Expr, Fault> {
        let start = self.at;
        let mut left = self.nested(Self::unary)?;
        while let Some(mark) = self.punctuation().filter(|_| !self.ends_predicate())
            && let Some(level) = LEVELS.iter().position(|marks| marks.contains(&mark))
            && level >= loosest
        {
            self.advance(mark.len());
            let right = self.nested(|cursor| cursor.binary(level + 1))?;
            left = self.node(start, Kind::Binary(mark, left.into(), right.into()))?;
        }
        Ok(left)
    }

    /// A slash that no operand follows is no division.
    fn ends_predicate(&self) -> bool {
        let mut ahead = *self;
        self.is_in_predicate
            && ahead.eat("/")
            && (ahead.rest().is_empty() || ahead.rest().starts_with(['{', ';']))
    }

    fn unary(&mut self) -> Result<Expr, Fault> {
        let start = self.at;
        if let Some(ty) = self.type_in_parentheses()? {
            let operand = self.nested(Self::unary)?;
            return Ok(Expr { ty, ..self.node(start, Kind::Cast(operand.into()))? });
        }
        if self.eat("sizeof") {
            return self.size(start);
        }
        if self.eat("stringof") {
            let operand = self.nested(Self::unary)?;
            return Ok(Expr { ty: Type::String, ..self.node(start, Kind::Cast(operand.into()))? });
        }
        match self.punctuation() {
            Some(mark @ ("+" | "-" | "~" | "!" | "++" | "--")) => {
                self.advance(mark.len());
                let operand = self.nested(Self::unary)?;
                if mark.len() == 2 {
                    return self.increment(start, mark, operand, false);
                }
                self.node(start, Kind::Unary(mark, operand.into()))
            }
            Some(mark @ ("*" | "&")) => {
                let fault =
                    self.since(start).fault(format!("the model has no raw memory for `{mark}`"));
                Err(fault.hint("follow a pointer with `->`"))
            }
            _ => self.postfix(),
        }
    }

    fn size(&mut self, start: usize) -> Result<Expr, Fault> {
        match self.type_in_parentheses()? {
            Some(Type::Void) => Err(self.since(start).fault("this type has no size")),
            Some(ty) => {
                let size = self.definitions.borrow().size_of(ty);
                Ok(self.constant(start, Datum::Int(size), ULONG))
            }
            None => {
                let operand = self.nested(Self::unary)?;
                self.node(start, Kind::Sizeof(operand.into()))
            }
        }
    }

    fn increment(
        &self,
        start: usize,
        mark: &'static str,
        place: Expr,
        gives_old: bool,
    ) -> Result<Expr, Fault> {
        let (operator, value) = (Some(&mark[..1]), self.constant(start, Datum::Int(1), INT).into());
        self.node(start, Kind::Assign { place: place.into(), operator, value, gives_old })
    }

    fn postfix(&mut self) -> Result<Expr, Fault> {
        let start = self.at;
        let mut left = self.primary()?;
        while let Some(mark @ ("->" | "." | "[" | "++" | "--")) = self.punctuation() {
            self.advance(mark.len());
            let kind = match mark {
                "++" | "--" => self.increment(start, mark, left, true)?.kind,
                "[" => {
                    let index = self.nested(Self::expression)?;
                    self.expect("]")?;
                    Kind::Index(left.into(), index.into())
                }
                _ => Kind::Field(left.into(), self.name()?.into()),
            };
            left = self.node(start, kind)?;
        }
        Ok(left)
    }

    fn primary(&mut self) -> Result<Expr, Fault> {
        let start = self.at;
        match self.rest().chars().next() {
            Some('(') => {
                self.advance(1);
                let inside = self.nested(Self::expression)?;
                self.expect(")")?;
                Ok(inside)
            }
            Some('0'..='9') => {
                let (value, ty) = self.number()?;
                Ok(self.constant(start, Datum::Int(value), ty))
            }
            Some('"') => {
                let bytes = self.quoted()?;
                let text = bytes.split(|byte| *byte == 0).next().unwrap_or_default();
                Ok(self.constant(start, Datum::text(text), Type::String))
            }
            Some('\'') => {
                let (value, ty) = self.character()?;
                Ok(self.constant(start, Datum::Int(value), ty))
            }
            Some('@') => {
                let name = self.take_while(|c| c == '@' || is_word_part(c)).into();
                let keys = self.list("[", "]")?;
                self.node(start, Kind::Aggregation(name, keys))
            }
            Some('$') => {
                let name = self.take_while(|c| c == '$' || is_word_part(c)).into();
                self.node(start, Kind::Variable(Variable { scope: Scope::Global, name }, vec![]))
            }
            _ if self.word().is_empty() => Err(self.expected("a value")),
            _ if self.is_at_known_type() => {
                Err(self.expected("a value").hint("a declaration goes outside the clauses"))
            }
            _ if LOOPS.contains(&self.word()) => {
                let word = self.name()?;
                Err(self.since(start).fault(format!("D has no `{word}`")))
            }
            _ => self.variable_or_call(),
        }
    }

    fn variable_or_call(&mut self) -> Result<Expr, Fault> {
        let start = self.at;
        let scope = self.scope();
        if scope != Scope::Global {
            self.expect("->")?;
        }
        let name = self.name()?;
        let enumerator = self.definitions.borrow().enumerators.get(name).copied();
        if let (Scope::Global, Some(value)) = (scope, enumerator) {
            return Ok(self.constant(start, Datum::Int(value), INT));
        }
        let kind = match self.punctuation() {
            Some("(") if scope == Scope::Global => Kind::Call(name.into(), self.list("(", ")")?),
            _ => Kind::Variable(Variable { scope, name: name.into() }, self.list("[", "]")?),
        };
        self.node(start, kind)
    }

    pub fn scope(&mut self) -> Scope {
        if self.eat("self") {
            Scope::Thread
        } else if self.eat("this") {
            Scope::Clause
        } else {
            Scope::Global
        }
    }

    /// Empty if `open` does not come next.
    fn list(&mut self, open: &str, close: &str) -> Result<Vec<Expr>, Fault> {
        let mut items = vec![];
        if self.eat(open) && !(open == "(" && self.eat(close)) {
            items.push(self.nested(Self::assignment)?);
            while self.eat(",") {
                items.push(self.nested(Self::assignment)?);
            }
            self.expect(close)?;
        }
        Ok(items)
    }
}
