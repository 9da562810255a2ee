//! Numbers, durations, strings and characters. Each reader is given the text from the literal on
//! and its offset in the source, and returns the value and its length.

use super::lexer::is_word;
use crate::inspect::UNITS;
use crate::inspect::Value;
use crate::limits;
use crate::source::{Fault, Span};
use crate::words::shorten;

pub fn number(text: &str, at: usize) -> Result<(Value, usize), Fault> {
    let word = &text[..text.find(|c| !is_word(c) && c != '.').unwrap_or(text.len())];
    let fault = |problem| Span::new(at, at).fault(format!("`{}` {problem}", shorten(word, 30)));
    let too_large = || fault("is too large").hint("values have 64 bits");
    let (digits, suffix) =
        word.split_at(word.find(|c: char| c.is_alphabetic()).unwrap_or(word.len()));
    if let Some((_, unit)) = UNITS.iter().find(|(name, _)| *name == suffix) {
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if fraction.len() > 9 || !whole.bytes().chain(fraction.bytes()).all(|c| c.is_ascii_digit())
        {
            return Err(fault("is not a duration").hint("write it like `500ms` or `1.5s`"));
        }
        let scaled =
            fraction.bytes().rev().fold(0, |sum, c| (sum + i64::from(c - b'0') * unit) / 10);
        let nanoseconds =
            whole.parse::<i64>().ok().and_then(|n| n.checked_mul(*unit)?.checked_add(scaled));
        return Ok((Value::Duration(nanoseconds.ok_or_else(too_large)?), word.len()));
    }
    let bare = word.trim_end_matches(['u', 'U', 'l', 'L']);
    let (digits, radix) = match bare.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&bare[2..], 16),
        [b'0', b'b' | b'B', ..] => (&bare[2..], 2),
        [b'0', ..] => (bare, 8),
        _ => (bare, 10),
    };
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        let hint = match radix {
            8 if digits.bytes().all(|c| c.is_ascii_digit()) => "a leading 0 makes it octal",
            _ => "write it like `12`, `0x1f` or `0644`, or a duration like `500ms`",
        };
        return Err(fault("is not a number").hint(hint));
    }
    // As in C, only a bit pattern may spill into the sign.
    let value = u64::from_str_radix(digits, radix).ok().filter(|&n| radix != 10 || n as i64 >= 0);
    Ok((Value::Int(value.ok_or_else(too_large)? as i64), word.len()))
}

/// A string, or a character, which is its number. A blog's curly quotes work as straight ones.
pub fn quoted(text: &str, at: usize) -> Result<(Value, usize), Fault> {
    let start = Span::new(at, at);
    let open = text.chars().next().unwrap_or_default();
    let closes = |c| c == open || !open.is_ascii() && matches!(c, '"' | '”');
    let (mut rest, mut bytes) = (&text[open.len_utf8()..], Vec::new());
    loop {
        let Some(c) = rest.chars().next().filter(|c| *c != '\n') else {
            return Err(start
                .fault("this string never ends")
                .hint(format!("close it with `{open}` on the same line")));
        };
        let place = at + text.len() - rest.len();
        let (raw, after) = rest.split_at(c.len_utf8());
        rest = after;
        if closes(c) {
            break;
        } else if c == '\\' {
            let unknown = || {
                Span::new(place, place)
                    .fault("this is not one of C's escapes")
                    .hint(r"write a backslash as `\\`")
            };
            let (byte, len) = escape(rest).ok_or_else(unknown)?;
            bytes.push(byte);
            rest = &rest[len..];
        } else {
            bytes.extend(raw.as_bytes());
        }
    }
    let value = match (open, &bytes[..]) {
        ('\'', [byte]) => Value::Int((*byte).into()),
        ('\'', _) => {
            return Err(start
                .fault("single quotes hold one character")
                .hint("a string has double quotes"));
        }
        _ if bytes.len() > limits::STRING_BYTES => {
            return Err(start.fault(Value::string_too_long()));
        }
        _ => Value::Str(bytes[..].into()),
    };
    Ok((value, text.len() - rest.len()))
}

/// The byte that the text after a backslash stands for, and how much of the text that takes.
fn escape(text: &str) -> Option<(u8, usize)> {
    let digits = |skip: usize, radix, most| {
        let len = text[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let byte = u64::from_str_radix(&text[skip..skip + len], radix).ok()?.try_into().ok()?;
        Some((byte, skip + len))
    };
    match text.chars().next()? {
        'x' => digits(1, 16, 2),
        '0'..='7' => digits(0, 8, 3),
        c => "abfnrtv\\\"'?".find(c).map(|i| (b"\x07\x08\x0c\n\r\t\x0b\\\"'?"[i], 1)),
    }
}
