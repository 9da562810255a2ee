//! What an editor asks of the language: how to colour a line, and what can be typed.

use super::direction;
use super::lexer::{Lexer, Line, Token};
use crate::inspect::Value;
use crate::kernel::Errno;
use crate::kernel::abi::GROUPS;
use crate::scenario::calls::{self, CALLS, Signature};
use crate::source::Span;
use serde::Serialize;

const KEYWORDS: &[&str] =
    &["check", "repeat", "as", "start", "view", "detail", "resumed", "sleeps", "killed", "ok"];

/// The parts of one line that have a colour: from, to, and a class. Places are in UTF-16 units.
pub fn highlight(line: &str) -> Vec<(usize, usize, &'static str)> {
    let mut parts: Vec<(Span, _)> = match Lexer::new(line).next() {
        None => vec![],
        Some(Line::Narration(_, span) | Line::Title(_, span)) => vec![(span, "prose")],
        Some(Line::Code { tokens, comments, .. }) => {
            let is_direction = !matches!(tokens.get(1), Some((Token::Punct("=" | ":"), _)));
            let class = |(token, span): &(Token, Span)| {
                let class = match token {
                    Token::Literal(Value::Str(_)) => "string",
                    Token::Literal(_) => "constant",
                    Token::Punct("=>") => "keyword",
                    Token::Word(word) if KEYWORDS.contains(word) => "keyword",
                    Token::Word(word) if is_direction && direction::WORDS.contains(word) => {
                        "keyword"
                    }
                    Token::Word(word)
                        if calls::call(word).is_some() || calls::function(word).is_some() =>
                    {
                        "call"
                    }
                    Token::Word(word) if constants().any(|name| name == *word) => "constant",
                    _ => return None,
                };
                Some((*span, class))
            };
            tokens
                .iter()
                .filter_map(class)
                .chain(comments.into_iter().map(|span| (span, "comment")))
                .collect()
        }
    };
    parts.sort_by_key(|(span, _)| span.start);
    let units = |bytes: u32| line[..bytes as usize].encode_utf16().count();
    parts.into_iter().map(|(span, class)| (units(span.start), units(span.end), class)).collect()
}

/// In the form that CodeMirror takes.
#[derive(Serialize)]
pub struct Completion {
    label: &'static str,
    r#type: &'static str,
    detail: String,
    #[serde(skip_serializing_if = "str::is_empty")]
    info: String,
}

pub fn completions() -> Vec<Completion> {
    let word =
        |label, r#type| Completion { label, r#type, detail: String::new(), info: String::new() };
    let call = |signature: &Signature| {
        let (detail, info) = (
            signature.to_string().split_off(signature.name.len()),
            signature.about.replace('`', ""),
        );
        Completion { detail, info, ..word(signature.name, "function") }
    };
    let signatures = CALLS
        .iter()
        .flat_map(|(_, calls)| *calls)
        .map(|def| &def.signature)
        .chain(calls::functions().map(|function| &function.signature));
    let words = KEYWORDS
        .iter()
        .chain(&direction::WORDS)
        .map(|keyword| word(keyword, "keyword"))
        .chain(constants().map(|name| word(name, "constant")));
    signatures.map(call).chain(words).collect()
}

fn constants() -> impl Iterator<Item = &'static str> {
    let named = GROUPS.iter().flat_map(|group| group.iter().map(|(name, _)| *name));
    named.chain(Errno::ALL.iter().map(|(name, _)| *name)).chain(["NULL"])
}
