//! The statement on one line.

use super::cursor::Cursor;
use super::direction;
use super::lexer::Token;
use super::{Call, Expect, Expr, ExprKind, Kind, Repeat, Var, Wanted, Who};
use crate::inspect::Value;
use crate::kernel::Errno;
use crate::scenario::calls::{self, CallDef};
use crate::source::{Fault, Span};
use crate::view::{Detail, View};

const KEYWORDS: [&str; 7] = ["check", "repeat", "resumed", "start", "view", "detail", "title:"];

const C_TYPES: [&str; 9] =
    ["int", "char", "long", "struct", "FILE", "pid_t", "size_t", "ssize_t", "off_t"];

impl Cursor<'_, '_> {
    /// A whole line, and the place of its statement without the expectation.
    pub fn line(&mut self) -> Result<(Kind, Span), Fault> {
        let start = self.span();
        let mut kind = self.statement()?;
        let span = self.since(start);
        self.eat(";");
        if self.sees(0, "=>") {
            match &mut kind {
                Kind::Call(call) => call.expect = Some(Box::new(self.expectation()?)),
                Kind::Resumed { expect, .. } => *expect = Some(Box::new(self.expectation()?)),
                _ => {
                    return Err(self
                        .span()
                        .fault("only a call or `resumed` has a result to expect"));
                }
            }
            self.eat(";");
        }
        let hint = match (self.peek(0), &kind) {
            (Token::End, _) => return Ok((kind, span)),
            (Token::Punct("="), Kind::Check { .. }) => "compare with `==`",
            (Token::Punct("=" | "==" | "->"), Kind::Call(_)) => "an expected result follows `=>`",
            _ => "each statement has a line of its own",
        };
        Err(self.unexpected("the end of the line").hint(hint))
    }

    fn statement(&mut self) -> Result<Kind, Fault> {
        if self.eat("}") {
            return Ok(Kind::End { repeat: 0 });
        }
        let who = self.who()?;
        if let Some((word, span)) = self.word_before("=") {
            let var = self.names.write(word, span)?;
            return match self.call_ahead() {
                Some(def) => self.call(who, Some((var, span)), def),
                None => Ok(Kind::Assign { who, var, value: self.expression()?.into() }),
            };
        }
        if let Some(def) = self.call_ahead() {
            return self.call(who, None, def);
        }
        let (word, span) = self.word("a call, a name to set, or `check`")?;
        match word {
            "check" => Ok(Kind::Check { who, test: self.expression()?.into() }),
            "resumed" => Ok(Kind::Resumed { who, expect: None }),
            "start" | "view" | "detail" | "repeat" if who.is_some() => {
                Err(span.fault(format!("`{word}` belongs to no process or thread")))
            }
            "start" => Ok(Kind::Start),
            "view" => {
                let names: Vec<_> = View::ALL.iter().map(|view| view.name()).collect();
                let view = View::ALL[self.one_of(&names)?];
                self.names.needs_pool |= view == View::Zfs;
                Ok(Kind::View(view))
            }
            "detail" => Ok(Kind::Detail(Detail::ALL[self.one_of(&Detail::ALL.map(Detail::name))?])),
            "repeat" => self.repeat(),
            _ if direction::WORDS.contains(&word) => {
                Ok(Kind::Direction(Box::new(self.direction(word, span, who)?)))
            }
            _ => Err(self.no_statement(word, span)),
        }
    }

    fn no_statement(&self, word: &str, span: Span) -> Fault {
        if let Some(def) = calls::call(word) {
            return self.unexpected("`(`").hint(format!("the call is `{}`", def.signature));
        }
        if self.sees(0, "(") && calls::function(word).is_none() {
            return calls::unknown(word, span);
        }
        let hint = match self.peek(0) {
            Token::Word(_) | Token::Punct("*") if C_TYPES.contains(&word) => {
                "nothing is declared: a name is made by `name = …`, or by the call that writes to it"
            }
            _ => "a line is a call, `name = …`, `check …` or `repeat N {`",
        };
        let mut keywords = KEYWORDS.into_iter().chain(direction::WORDS);
        span.fault("this is not a statement").hint(hint).suggest(word, &mut keywords)
    }

    fn who(&mut self) -> Result<Who, Fault> {
        let (kind, span) = match self.peek(0) {
            // A trace has no variables, so its directions name a process by its pid.
            Token::Literal(pid @ Value::Int(_)) if self.sees(1, ":") => {
                let span = self.advance();
                self.advance();
                (ExprKind::Literal(pid.clone()), span)
            }
            _ => match self.word_before(":") {
                Some((word, span)) => (self.names.read(word, span), span),
                None => return Ok(None),
            },
        };
        Ok(Some(Box::new(Expr { span, ..self.node(span, kind)? })))
    }

    fn call_ahead(&self) -> Option<&'static CallDef> {
        let Token::Word(word) = self.peek(0) else { return None };
        calls::call(word).filter(|_| self.sees(1, "("))
    }

    fn call(
        &mut self,
        who: Who,
        result: Option<(Var, Span)>,
        def: &'static CallDef,
    ) -> Result<Kind, Fault> {
        let name = self.advance();
        self.names.needs_pool |= calls::needs_pool(def.signature.name);
        let args = self.arguments(&def.signature, name)?;
        Ok(Kind::Call(Box::new(Call { who, result, name, def, args, expect: None })))
    }

    fn expectation(&mut self) -> Result<Expect, Fault> {
        self.advance();
        let start = self.span();
        let named = match self.peek(0) {
            _ if *self.peek(1) != Token::End && !self.sees(1, ";") => None,
            Token::Word("ok") => Some(Wanted::Ok),
            Token::Word("sleeps") => Some(Wanted::Sleeps),
            Token::Word("killed") => Some(Wanted::Killed),
            Token::Word(word) if self.names.is_variable(word) => None,
            Token::Word(word) => Errno::named(word).map(Wanted::Errno),
            _ => None,
        };
        let wanted = match named {
            Some(wanted) => (wanted, self.advance()).0,
            None => Wanted::Value(self.expression()?),
        };
        Ok(Expect { span: self.since(start), wanted })
    }

    pub fn one_of(&mut self, names: &[&str]) -> Result<usize, Fault> {
        let word = if let Token::Word(word) = self.peek(0) { word } else { "" };
        let index = names.iter().position(|name| *name == word).ok_or_else(|| {
            self.unexpected(&format!("one of `{}`", names.join("`, `")))
                .suggest(word, &mut names.iter().copied())
        })?;
        self.advance();
        Ok(index)
    }

    fn repeat(&mut self) -> Result<Kind, Fault> {
        let (rounds, mut var) = (self.expression()?, None);
        if *self.peek(0) == Token::Word("as") {
            self.advance();
            let (word, span) = self.word("a name for the counter")?;
            var = Some(self.names.write(word, span)?);
        }
        self.expect("{")?;
        Ok(Kind::Repeat(Box::new(Repeat { rounds, var, end: 0 })))
    }
}
