//! `#if` and its kin.

use super::Preprocessor;
use crate::c::message::{Result, fail};
use crate::c::parse;
use crate::c::token::{Kind, Token};

pub struct Conditional {
    pub at: usize,
    state: State,
    saw_else: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// No branch has been taken so far.
    Waiting,
    Active,
    /// A branch has been taken, or the whole conditional is in skipped text.
    Done,
}

impl Conditional {
    pub fn is_active(&self) -> bool {
        self.state == State::Active
    }
}

impl Preprocessor<'_> {
    pub(super) fn open_conditional(&mut self, word: &Token, rest: &[Token]) -> Result<()> {
        let state = if self.file().is_skipping() { State::Done } else { self.test(word, rest)? };
        self.file().conditionals.push(Conditional { at: word.at, state, saw_else: false });
        Ok(())
    }

    /// `#elif`, `#else` or `#endif`.
    pub(super) fn continue_conditional(&mut self, word: &Token, rest: &[Token]) -> Result<()> {
        let Some(open) = self.file().conditionals.pop() else {
            return fail(word.at, format!("this `#{}` has no `#if` before it", word.text));
        };
        if word.is("endif") {
            return Ok(());
        }
        if open.saw_else {
            return fail(word.at, format!("this `#{}` comes after the `#else`", word.text));
        }
        let state = if open.state == State::Waiting { self.test(word, rest)? } else { State::Done };
        self.file().conditionals.push(Conditional {
            at: open.at,
            state,
            saw_else: word.is("else"),
        });
        Ok(())
    }

    fn test(&mut self, word: &Token, rest: &[Token]) -> Result<State> {
        let holds = match (&*word.text, rest.first()) {
            ("else", _) => true,
            (_, None) => return fail(word.at, format!("`#{}` needs something to test", word.text)),
            ("ifdef", Some(name)) => self.is_defined(name),
            ("ifndef", Some(name)) => !self.is_defined(name),
            _ => self.evaluate(word, rest)?,
        };
        Ok(if holds { State::Active } else { State::Waiting })
    }

    fn is_defined(&self, name: &Token) -> bool {
        self.macros.contains_key(&name.text) || name.is("__FILE__") || name.is("__LINE__")
    }

    fn evaluate(&mut self, word: &Token, rest: &[Token]) -> Result<bool> {
        let answered = self.answer_defined(rest)?;
        let mut tokens = self.expand_apart(answered, word.at)?;
        for token in &mut tokens {
            if token.kind == Kind::Name {
                *token = token.respelled(Kind::Number, "0");
            }
        }
        tokens.push(rest.last().unwrap_or(word).respelled(Kind::End, ""));
        parse::condition(&tokens)
    }

    /// Replaces each `defined X` by 0 or 1, before `X` can be expanded.
    fn answer_defined(&self, mut rest: &[Token]) -> Result<Vec<Token>> {
        let mut tokens = Vec::new();
        while let [first, after @ ..] = rest {
            if !first.is("defined") {
                tokens.push(first.clone());
                rest = after;
                continue;
            }
            let (name, after) = match after {
                [open, name, close, after @ ..] if open.is("(") && close.is(")") => (name, after),
                [name, after @ ..] if name.kind == Kind::Name => (name, after),
                _ => return fail(first.at, "`defined` needs the name of a macro"),
            };
            tokens
                .push(first.respelled(Kind::Number, if self.is_defined(name) { "1" } else { "0" }));
            rest = after;
        }
        Ok(tokens)
    }
}
