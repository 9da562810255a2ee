//! The values of numbers, characters and strings.

use std::iter::Peekable;
use std::str::Chars;

use crate::c::message::{Message, Result, fail};
use crate::c::token::Token;
use crate::c::tree::Expr;
use crate::c::types::{Number, Type};

pub fn number(token: &Token, is_directive: bool) -> Result<Expr> {
    let text = token.text.to_ascii_lowercase();
    let is_float =
        text.contains('.') || text.contains(if text.starts_with("0x") { 'p' } else { 'e' });
    match if is_float { float(&text) } else { integer(&text, is_directive) } {
        Some((value, number)) => Ok(Expr::constant(value, Type::number(number), token.at)),
        None if !text.bytes().all(|byte| byte.is_ascii_digit()) => {
            fail(token.at, format!("`{}` is not a number", token.text))
        }
        None if text.starts_with('0') => {
            fail(token.at, format!("`{text}` starts with 0, so it is octal, which has no 8 or 9"))
        }
        None => fail(token.at, "this number is too large for any integer type"),
    }
}

fn integer(text: &str, is_directive: bool) -> Option<(u64, Number)> {
    use Number::{Int, Long, LongLong, Unsigned, UnsignedLong, UnsignedLongLong};
    let digits = text.trim_end_matches(['u', 'l']);
    let (radix, value) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (if digits.starts_with('0') { 8 } else { 10 }, digits),
    };
    let value = u64::from_str_radix(value, radix).ok()?;
    let candidates: &[Number] = match &text[digits.len()..] {
        "" if radix == 10 => &[Int, Long, UnsignedLong],
        "" => &[Int, Unsigned, Long, UnsignedLong],
        "u" => &[Unsigned, UnsignedLong],
        "l" => &[Long, UnsignedLong],
        "ul" | "lu" => &[UnsignedLong],
        "ll" => &[LongLong, UnsignedLongLong],
        "ull" | "llu" => &[UnsignedLongLong],
        _ => return None,
    };
    let fits = |number: &Number| {
        let bits = 8 * number.size() as u32 - u32::from(number.scalar().is_signed());
        64 - value.leading_zeros() <= bits && (!is_directive || number.size() == 8)
    };
    Some((value, candidates.iter().copied().find(fits)?))
}

fn float(text: &str) -> Option<(u64, Number)> {
    let (digits, number) = match text.split_at_checked(text.len() - 1)? {
        (digits, "f") => (digits, Number::Float),
        (digits, "l") => (digits, Number::LongDouble),
        _ => (text, Number::Double),
    };
    let value = match digits.strip_prefix("0x") {
        Some(digits) => hexadecimal_float(digits)?,
        None if number == Number::Float => f64::from(digits.parse::<f32>().ok()?),
        None => digits.parse().ok()?,
    };
    Some((number.scalar().round(value), number))
}

fn hexadecimal_float(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once('p')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits = u128::from_str_radix(&format!("0{whole}{fraction}"), 16).ok()?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - 4 * fraction.len() as i32;
    // In two halves, since the whole power may be out of range when the result is not.
    Some(digits as f64 * 2.0_f64.powi(exponent / 2) * 2.0_f64.powi(exponent - exponent / 2))
}

pub fn character(token: &Token) -> Result<Expr> {
    let element = element_type(token);
    let (value, ty) = match units(token, element)?[..] {
        [] => return fail(token.at, "there is no character between these quotes"),
        [unit] if element == Number::Char => (element.scalar().wrap(unit.into()), Number::Int),
        [.., unit] if element != Number::Char => (element.scalar().wrap(unit.into()), element),
        ref units if units.len() <= 4 => {
            let joined = units.iter().fold(0, |joined, &unit| joined << 8 | u64::from(unit as u8));
            (Number::Int.scalar().wrap(joined), Number::Int)
        }
        _ => {
            return Err(Message::new(token.at, "single quotes hold one character")
                .hint("A string needs `\"`."));
        }
    };
    Ok(Expr::constant(value, Type::number(ty), token.at))
}

/// The type of the elements of these strings, and their bytes joined, with the final NUL.
pub fn string(tokens: &[Token]) -> Result<(Type, Vec<u8>)> {
    let element = tokens.iter().map(element_type).max().unwrap_or(Number::Char);
    let size = element.size() as usize;
    let mut bytes = Vec::new();
    for token in tokens {
        bytes.extend(
            units(token, element)?
                .into_iter()
                .flat_map(|unit| unit.to_le_bytes().into_iter().take(size)),
        );
    }
    bytes.resize(bytes.len() + size, 0);
    Ok((Type::number(element), bytes))
}

fn element_type(token: &Token) -> Number {
    match token.text.as_bytes() {
        [b'L', ..] => Number::Int,
        [b'U', ..] => Number::Unsigned,
        [b'u', b'"' | b'\'', ..] => Number::UnsignedShort,
        _ => Number::Char,
    }
}

/// What stands between the quotes, as elements of an array.
fn units(token: &Token, element: Number) -> Result<Vec<u32>> {
    let quoted = token.text.trim_start_matches(['L', 'u', 'U', '8']);
    let mut rest = quoted[1..quoted.len() - 1].chars().peekable();
    let mut units = Vec::new();
    while let Some(next) = rest.next() {
        let meaning = if next == '\\' { escape(&mut rest) } else { Some(Escaped::Character(next)) };
        match (meaning, element.size()) {
            (Some(Escaped::Unit(unit)), _) => units.push(unit),
            (Some(Escaped::Character(character)), 1) => {
                units.extend(character.encode_utf8(&mut [0; 4]).bytes().map(u32::from))
            }
            (Some(Escaped::Character(character)), 2) => {
                units.extend(character.encode_utf16(&mut [0; 2]).iter().copied().map(u32::from));
            }
            (Some(Escaped::Character(character)), _) => units.push(character.into()),
            (None, _) => {
                return fail(
                    token.at,
                    "a `\\` in here is not followed by the digits that it needs",
                );
            }
        }
    }
    Ok(units)
}

enum Escaped {
    /// To be encoded.
    Character(char),
    /// To be stored as it is.
    Unit(u32),
}

fn escape(rest: &mut Peekable<Chars>) -> Option<Escaped> {
    if rest.peek()?.is_digit(8) {
        return digits(rest, 8, 3).map(Escaped::Unit);
    }
    Some(Escaped::Character(match rest.next()? {
        'x' => return digits(rest, 16, usize::MAX).map(Escaped::Unit),
        'u' => char::from_u32(digits(rest, 16, 4)?)?,
        'U' => char::from_u32(digits(rest, 16, 8)?)?,
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        other => other,
    }))
}

fn digits(rest: &mut Peekable<Chars>, radix: u32, most: usize) -> Option<u32> {
    let digits = std::iter::from_fn(|| rest.next_if(|next| next.is_digit(radix))?.to_digit(radix));
    digits.take(most).reduce(|value, digit| value.wrapping_mul(radix).wrapping_add(digit))
}
