//! Splits text into tokens. Nothing here is an error but an open comment: a stray character may yet
//! be skipped by an `#if`, so it is a token too.

use super::hash::Name;
use super::message::{Message, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Character,
    String,
    Punctuation,
    Stray,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// As it was spelled, with any quotes.
    pub text: Name,
    /// Where it starts and ends in the program's text, or where the macro call or `#include` that
    /// brought it does.
    pub at: usize,
    pub end: usize,
    pub starts_line: bool,
    pub follows_space: bool,
    pub in_header: bool,
    /// It named a macro inside that macro's own expansion, so it is never expanded.
    pub is_spent: bool,
}

impl Token {
    pub fn new(kind: Kind, text: &str, at: usize, end: usize) -> Self {
        let text = text.into();
        Self {
            kind,
            text,
            at,
            end,
            starts_line: false,
            follows_space: false,
            in_header: false,
            is_spent: false,
        }
    }

    /// Another token in this one's place.
    pub fn respelled(&self, kind: Kind, text: &str) -> Self {
        Self { kind, text: text.into(), is_spent: false, ..*self }
    }

    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }
}

/// Longest first.
const PUNCTUATION: [&str; 29] = [
    "%:%:", "...", "<<=", ">>=", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
    "*=", "/=", "%=", "+=", "-=", "&=", "^=", "|=", "##", "<:", ":>", "<%", "%>", "%:",
];

pub fn lex(text: &str) -> Result<Vec<Token>> {
    let joined = Joined::new(text);
    let mut tokens = Vec::new();
    let mut at = 0;
    loop {
        let (start, saw_newline) = skip_space(&joined, at)?;
        let rest = &joined.text[start..];
        if rest.is_empty() {
            return Ok(tokens);
        }
        let (kind, length) = measure(rest);
        let spelling = without_digraph(&rest[..length]);
        let mut token = Token::new(
            kind,
            spelling,
            joined.original(start),
            joined.original(start + length - 1) + 1,
        );
        token.starts_line = saw_newline || tokens.is_empty();
        token.follows_space = start > at;
        tokens.push(token);
        at = start + length;
    }
}

/// Text in which each line that ended in a backslash is joined to the next.
struct Joined {
    text: String,
    /// The offset of each joint, and the bytes removed up to and at it.
    joints: Vec<(usize, usize)>,
}

impl Joined {
    fn new(original: &str) -> Self {
        let mut text = String::with_capacity(original.len());
        let mut joints = Vec::new();
        let mut removed = 0;
        for line in original.split_inclusive('\n') {
            let kept = line.trim_ascii_end().strip_suffix('\\').unwrap_or(line);
            text.push_str(kept);
            if kept.len() < line.len() {
                removed += line.len() - kept.len();
                joints.push((text.len(), removed));
            }
        }
        Self { text, joints }
    }

    fn original(&self, offset: usize) -> usize {
        let passed = self.joints.partition_point(|&(joint, _)| joint <= offset);
        offset + self.joints[..passed].last().map_or(0, |&(_, removed)| removed)
    }
}

/// Where the next token starts, and whether a line ended before it.
fn skip_space(joined: &Joined, mut at: usize) -> Result<(usize, bool)> {
    let mut saw_newline = false;
    loop {
        let rest = &joined.text[at..];
        if rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let Some(length) = comment.find("*/") else {
                return Err(Message::new(joined.original(at), "this comment never ends")
                    .hint("End it with `*/`."));
            };
            at += length + "/**/".len();
        } else if let Some(space) = rest.chars().next().filter(|&next| is_space(next)) {
            saw_newline |= space == '\n';
            at += space.len_utf8();
        } else {
            return Ok((at, saw_newline));
        }
    }
}

/// Text pasted from a slide or a web page has spaces that C does not know. They are taken as
/// spaces.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '$'
}

/// The kind and length of the token that `rest` starts with.
fn measure(rest: &str) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    if matches!(bytes, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
        return (Kind::Number, number_length(bytes));
    }
    let name = rest.find(|character| !is_name_character(character)).unwrap_or(rest.len());
    let may_be_prefix = matches!(&rest[..name], "" | "L" | "u" | "U" | "u8");
    if may_be_prefix && matches!(bytes.get(name), Some(b'"' | b'\'')) {
        let (kind, length) = measure_quoted(&bytes[name..]);
        return (kind, name + length);
    }
    if name > 0 {
        return (Kind::Name, name);
    }
    if b"[](){},;~?".contains(&bytes[0]) {
        return (Kind::Punctuation, 1);
    }
    match PUNCTUATION.iter().find(|mark| rest.starts_with(**mark)) {
        Some(mark) => (Kind::Punctuation, mark.len()),
        None if b".&*+-!/%<>^|:=#".contains(&bytes[0]) => (Kind::Punctuation, 1),
        None => (Kind::Stray, rest.chars().next().map_or(1, char::len_utf8)),
    }
}

fn number_length(bytes: &[u8]) -> usize {
    let continues = |pair: &[u8]| {
        let is_exponent_sign = b"eEpP".contains(&pair[0]) && b"+-".contains(&pair[1]);
        is_exponent_sign || pair[1].is_ascii_alphanumeric() || b"._".contains(&pair[1])
    };
    1 + bytes.windows(2).take_while(|pair| continues(pair)).count()
}

/// A quote that is not closed on its line makes the rest of the line one stray token.
fn measure_quoted(bytes: &[u8]) -> (Kind, usize) {
    let quote = bytes[0];
    let mut at = 1;
    while at < bytes.len() && bytes[at] != b'\n' {
        if bytes[at] == quote {
            return (if quote == b'"' { Kind::String } else { Kind::Character }, at + 1);
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (Kind::Stray, at.min(bytes.len()))
}

fn without_digraph(spelling: &str) -> &str {
    match spelling {
        "<:" => "[",
        ":>" => "]",
        "<%" => "{",
        "%>" => "}",
        "%:" => "#",
        "%:%:" => "##",
        other => other,
    }
}
