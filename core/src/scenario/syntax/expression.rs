//! Expressions, with C's operators and C's precedence.

use super::cursor::Cursor;
use super::lexer::Token;
use super::{Expr, ExprKind};
use crate::inspect;
use crate::inspect::Value;
use crate::limits;
use crate::scenario::calls::{self, Signature, Type};
use crate::source::{Fault, Span};
use crate::words::shorten;

/// From the loosest to the tightest.
const PRECEDENCE: [&[&str]; 10] = [
    &["||"],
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

type Parsed = Result<Expr, Fault>;

fn too_deep(span: Span) -> Fault {
    span.fault(format!("an expression may nest at most {} deep", limits::NESTING))
        .hint("give a part of it a name")
}

impl Cursor<'_, '_> {
    pub fn node(&mut self, start: Span, kind: ExprKind) -> Parsed {
        self.names.terms += 1;
        if self.names.terms > limits::TERMS {
            return Err(start.fault(format!(
                "a scenario's expressions may have at most {} terms",
                limits::TERMS
            )));
        }
        let operands = kind.operands();
        let depth = operands.iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        if usize::from(depth) > limits::NESTING {
            return Err(too_deep(start));
        }
        let reads_state =
            matches!(kind, ExprKind::Var(_) | ExprKind::Root(_) | ExprKind::Function(..));
        let constant = !reads_state && operands.iter().all(|operand| operand.constant);
        Ok(Expr { span: self.since(start), depth, constant, kind })
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        self.nesting += 1;
        let parsed =
            if self.nesting > limits::NESTING { Err(too_deep(self.span())) } else { parse(self) };
        self.nesting -= 1;
        parsed
    }

    pub fn expression(&mut self) -> Parsed {
        self.nested(|cursor| {
            let start = cursor.span();
            let test = cursor.binary(0)?;
            if !cursor.eat("?") {
                return Ok(test);
            }
            let then = cursor.expression()?;
            cursor.expect(":")?;
            let otherwise = cursor.expression()?;
            cursor.node(start, ExprKind::Choice(Box::new([test, then, otherwise])))
        })
    }

    fn binary(&mut self, loosest: usize) -> Parsed {
        let start = self.span();
        let mut left = self.unary()?;
        while let Token::Punct(op) = self.peek(0)
            && let Some(level) = PRECEDENCE.iter().position(|level| level.contains(op))
            && level >= loosest
        {
            self.advance();
            let right = self.binary(level + 1)?;
            left = self.node(start, ExprKind::Binary(op, Box::new([left, right])))?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed {
        let start = self.span();
        if let Token::Punct(op @ ("-" | "+" | "!" | "~")) = self.peek(0) {
            self.advance();
            let operand = self.nested(Self::unary)?;
            return self.node(start, ExprKind::Unary(op, Box::new(operand)));
        }
        let mut value = self.primary()?;
        loop {
            let kind = if self.eat(".") || self.eat("->") {
                ExprKind::Field(Box::new(value), self.field()?)
            } else if self.eat("[") {
                let index = self.expression()?;
                self.expect("]")?;
                ExprKind::Index(Box::new([value, index]))
            } else {
                return Ok(value);
            };
            value = self.node(start, kind)?;
        }
    }

    fn field(&mut self) -> Result<&'static str, Fault> {
        let (word, span) = self.word("the name of a field")?;
        let known = inspect::all_fields().find(|field| *field == word);
        if known.is_none() && self.faults.len() < limits::ERRORS {
            let fault = span.fault(format!("nothing has a field `{}`", shorten(word, 40)));
            self.faults.push(fault.suggest(word, &mut inspect::all_fields()));
        }
        Ok(known.unwrap_or_default())
    }

    fn primary(&mut self) -> Parsed {
        let start = self.span();
        let kind = match self.peek(0) {
            Token::Word(word) if self.sees(1, "(") => self.function(word)?,
            Token::Word(word) => {
                self.advance();
                self.names.read(word, start)
            }
            Token::Literal(value) => {
                self.advance();
                ExprKind::Literal(value.clone())
            }
            Token::Punct("[") => {
                self.advance();
                ExprKind::List(self.list("]", &mut |cursor, _| cursor.expression())?.into())
            }
            Token::Punct("(") => {
                self.advance();
                let inner = self.expression()?;
                self.expect(")")?;
                return Ok(Expr { span: self.since(start), ..inner });
            }
            _ => return Err(self.unexpected("a value")),
        };
        self.node(start, kind)
    }

    fn function(&mut self, word: &str) -> Result<ExprKind, Fault> {
        let span = self.advance();
        if let Some(function) = calls::function(word) {
            self.names.needs_pool |= calls::needs_pool(word);
            return Ok(ExprKind::Function(
                function,
                self.arguments(&function.signature, span)?.into(),
            ));
        }
        if calls::call(word).is_some() {
            let hint = format!("give it a line of its own, as in `n = {word}(…)`");
            return Err(span
                .fault(format!("the call `{word}` cannot be part of an expression"))
                .hint(hint));
        }
        Err(calls::unknown(word, span))
    }

    /// Items between commas, up to `close`. `item` is told how many came before.
    fn list(
        &mut self,
        close: &str,
        item: &mut dyn FnMut(&mut Self, usize) -> Parsed,
    ) -> Result<Vec<Expr>, Fault> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self, items.len())?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    /// The arguments in their parentheses, checked against `signature` as far as can be.
    pub fn arguments(&mut self, signature: &Signature, name: Span) -> Result<Vec<Expr>, Fault> {
        self.expect("(")?;
        let args = self.list(")", &mut |cursor, i| match signature
            .params
            .get(i)
            .map(|param| (param.ty, param.optional))
        {
            // A length that may be left out may also be given as a number.
            Some((Type::Out, true)) if matches!(cursor.peek(0), Token::Literal(_)) => {
                cursor.expression()
            }
            Some((Type::Out | Type::InOut, _)) => cursor.place(),
            // C passes these by their address.
            Some((
                Type::PollFds
                | Type::Str
                | Type::PortObject
                | Type::FileObj
                | Type::Aiocb
                | Type::Itimerspec
                | Type::Notify
                | Type::NotifyOrNull
                | Type::DurationOrNull,
                _,
            )) => {
                cursor.eat("&");
                cursor.expression()
            }
            _ => cursor.expression(),
        })?;
        self.faults.extend(signature.check_count(args.len(), name).err());
        for (param, arg) in signature.params.iter().zip(&args) {
            if let ExprKind::Literal(value) = &arg.kind {
                self.faults.extend(signature.check_value(param, value, arg.span).err());
            }
        }
        Ok(args)
    }

    /// Where a call writes: a name, with or without `&`, or `NULL`.
    fn place(&mut self) -> Parsed {
        let start = self.span();
        self.eat("&");
        let (word, span) = self.word("a name for the call to write to")?;
        let kind = match word {
            "NULL" => ExprKind::Literal(Value::Null),
            _ => ExprKind::Var(self.names.write(word, span)?),
        };
        self.node(start, kind)
    }
}
