//! The parser's place in the tokens of one line.

use super::lexer::Token;
use super::names::Names;
use crate::source::{Fault, Span};
use crate::words::shorten;

pub struct Cursor<'p, 'a> {
    text: &'a str,
    tokens: &'p [(Token<'a>, Span)],
    at: usize,
    pub names: &'p mut Names<'a>,
    /// Errors that do not stop the parse of the line.
    pub faults: &'p mut Vec<Fault>,
    /// How deep the parser has recursed.
    pub nesting: usize,
}

impl<'p, 'a> Cursor<'p, 'a> {
    pub fn new(
        text: &'a str,
        tokens: &'p [(Token<'a>, Span)],
        names: &'p mut Names<'a>,
        faults: &'p mut Vec<Fault>,
    ) -> Self {
        Cursor { text, tokens, at: 0, names, faults, nesting: 0 }
    }

    fn entry(&self, ahead: usize) -> &'p (Token<'a>, Span) {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self, ahead: usize) -> &'p Token<'a> {
        &self.entry(ahead).0
    }

    pub fn span(&self) -> Span {
        self.entry(0).1
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].1)
    }

    /// Takes one token, and returns its place.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn sees(&self, ahead: usize, punct: &str) -> bool {
        matches!(self.peek(ahead), Token::Punct(found) if *found == punct)
    }

    pub fn eat(&mut self, punct: &str) -> bool {
        let seen = self.sees(0, punct);
        if seen {
            self.advance();
        }
        seen
    }

    pub fn expect(&mut self, punct: &str) -> Result<(), Fault> {
        if self.eat(punct) { Ok(()) } else { Err(self.unexpected(&format!("`{punct}`"))) }
    }

    pub fn word(&mut self, wanted: &str) -> Result<(&'a str, Span), Fault> {
        match self.peek(0) {
            Token::Word(word) => Ok((word, self.advance())),
            _ => Err(self.unexpected(wanted)),
        }
    }

    /// A word followed by `punct`, as in `child:` or `fd =`. Takes both.
    pub fn word_before(&mut self, punct: &str) -> Option<(&'a str, Span)> {
        let Token::Word(word) = self.peek(0) else { return None };
        self.sees(1, punct).then(|| (*word, (self.advance(), self.advance()).0))
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        let span = self.span();
        let found = match self.peek(0) {
            Token::End => "the end of the line".into(),
            _ => format!("`{}`", shorten(&self.text[span.start as usize..span.end as usize], 30)),
        };
        span.fault(format!("expected {wanted}, found {found}"))
    }
}
