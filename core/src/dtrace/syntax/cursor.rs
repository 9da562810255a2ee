//! Tokens, read on demand: between clauses `*` and `:` belong to a probe's name, so the parser
//! says what it expects.

use crate::dtrace::definitions::Definitions;
use crate::dtrace::limits;
use crate::dtrace::types::{INT, LONG, Type, ULONG};
use crate::source::{Fault, Span};
use std::cell::RefCell;

/// The longer ones first.
const PUNCTUATION: [&str; 46] = [
    "<<=", ">>=", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "+", "-", "*", "/", "%", "&", "|", "^", "~", "!",
    "<", ">", "=", "?", ":", ",", ";", ".", "(", ")", "[", "]", "{", "}",
];

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    pub definitions: &'a RefCell<Definitions>,
    /// Always at a token, or at the end.
    pub at: usize,
    /// Where the token before ended.
    pub previous_end: usize,
    depth: usize,
    pub is_in_predicate: bool,
}

pub fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, definitions: &'a RefCell<Definitions>) -> Cursor<'a> {
        let mut cursor =
            Cursor { text, definitions, at: 0, previous_end: 0, depth: 0, is_in_predicate: false };
        cursor.advance(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Passes so many bytes, and then space and comments. An unclosed comment is left, to be an error.
    pub fn advance(&mut self, bytes: usize) {
        self.previous_end = self.at + bytes;
        let mut rest = self.text[self.previous_end..].trim_start();
        loop {
            rest = match rest.strip_prefix("/*").and_then(|inside| inside.split_once("*/")) {
                Some((_, after)) => after.trim_start(),
                None if rest.starts_with("//") => {
                    rest.trim_start_matches(|c| c != '\n').trim_start()
                }
                None => break,
            };
        }
        self.at = self.text.len() - rest.len();
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.previous_end.max(start))
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
        self.advance(taken.len());
        taken
    }

    pub fn punctuation(&self) -> Option<&'static str> {
        PUNCTUATION.into_iter().find(|mark| self.rest().starts_with(mark))
    }

    /// The name or keyword that comes next, or "".
    pub fn word(&self) -> &'a str {
        let word = { *self }.take_while(is_word_part);
        if word.starts_with(|c: char| c.is_ascii_digit()) { "" } else { word }
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let is_next = self.punctuation() == Some(token) || self.word() == token;
        if is_next {
            self.advance(token.len());
        }
        is_next
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn name(&mut self) -> Result<&'a str, Fault> {
        if self.word().is_empty() {
            Err(self.expected("a name"))
        } else {
            Ok(self.take_while(is_word_part))
        }
    }

    pub fn expected(&self, what: &str) -> Fault {
        let here = Span::new(self.at, self.at);
        match self.rest().chars().next() {
            None => here.fault(format!("the script ends where {what} should be")),
            Some('`') => here.fault("the model has no kernel variables to name with a backquote"),
            _ if self.rest().starts_with("/*") => here.fault("this comment is never closed"),
            _ => here.fault(format!("expected {what} here")),
        }
    }

    pub fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth == limits::NESTING {
            return Err(too_deep(Span::new(self.at, self.at)));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// An integer constant has the first type that can hold it.
    pub fn number(&mut self) -> Result<(i64, Type), Fault> {
        let start = self.at;
        let text = self.take_while(is_word_part).to_lowercase();
        let digits = text.trim_end_matches(['u', 'l']);
        let suffix = &text[digits.len()..];
        let (radix, digits) = match digits.strip_prefix("0x") {
            Some(hexadecimal) => (16, hexadecimal),
            None => (if digits.starts_with('0') { 8 } else { 10 }, digits),
        };
        let is_suffix = ["", "u", "l", "ul", "lu", "ll", "ull", "llu"].contains(&suffix);
        let Some(value) = u64::from_str_radix(digits, radix).ok().filter(|_| is_suffix) else {
            return Err(self.since(start).fault(format!("`{text}` is not an integer of 64 bits")));
        };
        if self.text[self.previous_end..].starts_with('.') {
            return Err(self.since(start).fault("D has no floating point"));
        }
        let may_be = |ty: &Type| {
            let most = ty.bits(-1) >> u32::from(ty.is_signed());
            let suits_sign =
                if suffix.contains('u') { !ty.is_signed() } else { ty.is_signed() || radix != 10 };
            value <= most && suits_sign && (ty.bytes() == 8 || !suffix.contains('l'))
        };
        let ty = [INT, Type::unsigned(4), LONG].into_iter().find(may_be);
        Ok((value as i64, ty.unwrap_or(ULONG)))
    }

    /// Up to eight characters make one number.
    pub fn character(&mut self) -> Result<(i64, Type), Fault> {
        let start = self.at;
        let bytes = self.quoted()?;
        if !(1..=8).contains(&bytes.len()) {
            let fault = self.since(start).fault("a character constant has 1 to 8 characters");
            return Err(fault.hint("a string has double quotes"));
        }
        let value = bytes.iter().fold(0, |value, byte| value << 8 | i64::from(*byte));
        Ok((value, if INT.wrap(value) == value { INT } else { LONG }))
    }

    /// The bytes of a string or a character constant.
    pub fn quoted(&mut self) -> Result<Vec<u8>, Fault> {
        let rest = self.rest().as_bytes();
        let (mut bytes, mut at) = (vec![], 1);
        loop {
            match rest.get(at) {
                None | Some(b'\n') => {
                    return Err(Span::new(self.at, self.at).fault("this quote is never closed"));
                }
                Some(quote) if *quote == rest[0] => break,
                Some(b'\\') => at += 1 + unescape(&rest[at + 1..], &mut bytes),
                Some(byte) => {
                    bytes.push(*byte);
                    at += 1;
                }
            }
        }
        self.advance(at + 1);
        Ok(bytes)
    }
}

pub fn too_deep(span: Span) -> Fault {
    span.fault(format!("this nests more than {} deep", limits::NESTING))
}

/// Adds what a backslash before `after` stands for. Gives how many bytes of `after` that takes.
fn unescape(after: &[u8], bytes: &mut Vec<u8>) -> usize {
    let (radix, skipped, most) = if after.starts_with(b"x") { (16, 1, 2) } else { (8, 0, 3) };
    let digits =
        after[skipped..].iter().take(most).map_while(|byte| char::from(*byte).to_digit(radix));
    let (count, value) =
        digits.fold((0, 0), |(count, value), digit| (count + 1, value * radix + digit));
    if count > 0 {
        bytes.push(value as u8);
        return skipped + count;
    }
    match b"abfnrtv\\\"'?".iter().position(|letter| after.first() == Some(letter)) {
        Some(index) => {
            bytes.push(b"\x07\x08\x0c\n\r\t\x0b\\\"'?"[index]);
            1
        }
        None => {
            bytes.push(b'\\');
            0
        }
    }
}
