//! Splits the text into lines of tokens.

use super::literal;
use crate::inspect::Value;
use crate::limits;
use crate::source::{Fault, Span};

/// Longest first, so that `<<` is not read as two `<`.
const PUNCTUATION: [&str; 34] = [
    "=>", "->", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "(", ")", "[", "]", "{", "}", ",",
    ";", ":", ".", "=", "<", ">", "+", "-", "*", "/", "%", "&", "|", "^", "~", "!", "?",
];

#[derive(Clone, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    Literal(Value),
    Punct(&'static str),
    End,
}

pub enum Line<'a> {
    Narration(&'a str, Span),
    Title(&'a str, Span),
    /// Ends with `Token::End`. If there is a fault, the tokens are those before it.
    Code {
        tokens: Vec<(Token<'a>, Span)>,
        comments: Vec<Span>,
        fault: Option<Fault>,
    },
}

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

fn is_blank(c: char) -> bool {
    c != '\n' && (c.is_whitespace() || c == '\u{200b}')
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, at: 0 }
    }

    /// Of the part of `text` that `span` covers. Places are still those in the whole.
    pub fn within(text: &'a str, span: Span) -> Lexer<'a> {
        Lexer { text: &text[..span.end as usize], at: span.start as usize }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, len: usize) -> Span {
        self.at += len;
        Span::new(self.at - len, self.at)
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_blank).len();
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn code(&mut self) -> Line<'a> {
        let (mut tokens, mut comments, mut fault) = (Vec::new(), Vec::new(), None);
        loop {
            self.skip_blanks();
            let rest = self.rest();
            if rest.is_empty() || rest.starts_with('\n') {
                break;
            } else if tokens.len() + comments.len() > limits::LINE_TOKENS {
                let most = limits::LINE_TOKENS;
                fault = Some(
                    self.take(self.rest_of_line().len())
                        .fault(format!("a line may have at most {most} words and marks")),
                );
            } else if rest.starts_with('#') || rest.starts_with("//") {
                comments.push(self.take(self.rest_of_line().len()));
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let Some(len) = inside.find("*/") else {
                    fault = Some(
                        self.take(rest.len())
                            .fault("this comment never ends")
                            .hint("close it with `*/`"),
                    );
                    break;
                };
                comments.push(self.take(len + 4));
                if inside[..len].contains('\n') {
                    break;
                }
            } else {
                match self.token() {
                    Ok(token) => tokens.push(token),
                    Err(error) => {
                        fault = Some(error);
                        self.take(self.rest_of_line().len());
                    }
                }
            }
        }
        let end = tokens.last().map_or(self.at, |(_, span)| span.end as usize);
        tokens.push((Token::End, Span::new(end, end)));
        Line::Code { tokens, comments, fault }
    }

    fn token(&mut self) -> Result<(Token<'a>, Span), Fault> {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or_default();
        let (token, len) =
            match first {
                '0'..='9' => literal::number(rest, self.at)
                    .map(|(value, len)| (Token::Literal(value), len))?,
                '"' | '“' | '”' | '\'' => literal::quoted(rest, self.at)
                    .map(|(value, len)| (Token::Literal(value), len))?,
                _ if is_word(first) => {
                    let len = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                    (Token::Word(&rest[..len]), len)
                }
                _ => match PUNCTUATION.iter().find(|punct| {
                    char::from(punct.as_bytes()[0]) == first && rest.starts_with(**punct)
                }) {
                    Some(punct) => (Token::Punct(punct), punct.len()),
                    None => {
                        let shown = if first.is_control() {
                            format!("U+{:04X}", first as u32)
                        } else {
                            first.into()
                        };
                        return Err(self.take(0).fault(format!("`{shown}` has no meaning here")));
                    }
                },
            };
        Ok((token, self.take(len)))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        self.skip_blanks();
        let rest = self.rest();
        let line = if rest.is_empty() {
            return None;
        } else if rest.starts_with('>') {
            let whole = self.rest_of_line();
            Line::Narration(whole[1..].trim_matches(is_blank), self.take(whole.len()))
        } else if rest.starts_with("title:") {
            let whole = self.rest_of_line();
            Line::Title(whole["title:".len()..].trim_matches(is_blank), self.take(whole.len()))
        } else {
            self.code()
        };
        self.at += usize::from(self.rest().starts_with('\n'));
        Some(line)
    }
}
