//! Moves through the tokens, and words the error when the next one is wrong.

use super::{Parser, specifier, statement};
use crate::c::message::{Message, Result};
use crate::c::token::{Kind, Token};

pub fn is_keyword(word: &str) -> bool {
    specifier::is_keyword(word) || statement::KEYWORDS.contains(&word) || word == "sizeof"
}

/// The one message for a word that belongs to something that this C leaves out.
pub fn left_out(token: &Token) -> Option<Message> {
    let feature = match &*token.text {
        "_Complex" | "_Imaginary" | "__complex__" => "complex numbers",
        "asm" | "__asm" | "__asm__" => "inline assembly",
        "_Atomic" => "`_Atomic` types",
        "_Thread_local" | "__thread" => "thread-local variables",
        "__int128" | "__int128_t" | "__uint128_t" => "128-bit integers",
        "__label__" => "local labels",
        "__auto_type" => "`__auto_type`",
        _ => return None,
    };
    Some(Message::new(token.at, format!("fdscope's C has no {feature}")))
}

impl<'a> Parser<'a> {
    pub(super) fn peek(&self) -> &'a Token {
        self.ahead(0)
    }

    /// The end repeats for ever.
    pub(super) fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub(super) fn previous(&self) -> &'a Token {
        &self.tokens[self.position.saturating_sub(1)]
    }

    pub(super) fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        token
    }

    pub(super) fn is_at(&self, text: &str) -> bool {
        self.peek().is(text)
    }

    pub(super) fn take(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        self.position += usize::from(is_there);
        is_there
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text) { Ok(()) } else { Err(self.missing(text)) }
    }

    pub(super) fn take_name(&mut self) -> Option<&'a Token> {
        let token = self.peek();
        (token.kind == Kind::Name && !is_keyword(&token.text)).then(|| self.advance())
    }

    pub(super) fn expect_name(&mut self, wanted: &str) -> Result<&'a Token> {
        self.take_name().ok_or_else(|| self.unexpected(wanted))
    }

    /// Moves past the `)` that matches the `(` at the cursor.
    pub(super) fn skip_parentheses(&mut self) -> Result<()> {
        self.expect("(")?;
        let mut depth = 1;
        while depth > 0 {
            match &*self.advance().text {
                "(" => depth += 1,
                ")" => depth -= 1,
                "" => return Err(self.missing(")")),
                _ => {}
            }
        }
        Ok(())
    }

    /// The mistake is at the end of what came before, which may be lines above the token that shows
    /// it.
    pub(super) fn missing(&mut self, text: &str) -> Message {
        self.is_lost = true;
        let next = self.peek();
        if text == ";" && (next.is(")") || next.is("]")) {
            return Message::new(next.at, format!("this `{}` closes nothing", next.text));
        }
        foreign(next).unwrap_or_else(|| {
            Message::new(self.previous().end, format!("a `{text}` is missing after this"))
        })
    }

    pub(super) fn unexpected(&mut self, wanted: &str) -> Message {
        self.is_lost = true;
        let next = self.peek();
        let text = match next.kind {
            Kind::End => format!("{wanted} is missing at the end"),
            _ => format!("{wanted} should come here, not `{}`", next.text),
        };
        foreign(next).unwrap_or_else(|| Message::new(next.at, text))
    }
}

/// The message for a token that is wrong wherever it stands.
fn foreign(token: &Token) -> Option<Message> {
    let error = |text: &str| Message::new(token.at, text);
    let retype = |plain: &str| {
        let text = format!("`{}` is a typographic mark, and C needs a plain `{plain}`", token.text);
        error(&text).hint("Slides and word processors put these in. Type it again.")
    };
    Some(match &*token.text {
        "#" => error("a `#` must be the first thing on its line"),
        _ if token.kind != Kind::Stray => return left_out(token),
        "“" | "”" | "„" | "″" => retype("\""),
        "‘" | "’" | "′" | "´" => retype("'"),
        "–" | "—" | "−" | "‐" => retype("-"),
        "∗" | "×" => retype("*"),
        "…" => retype("..."),
        text if text.trim_start_matches(['L', 'u', 'U', '8']).starts_with('"') => {
            error("this string has no closing `\"` on its line")
        }
        text if text.contains('\'') => error("this character has no closing `'`"),
        text => error(&format!("`{}` has no meaning in C, outside a string", text.escape_debug())),
    })
}
