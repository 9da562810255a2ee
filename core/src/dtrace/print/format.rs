//! The formats of `printf` and `printa`.

use super::date::Date;
use super::stack;
use crate::dtrace::limits;
use crate::dtrace::types::{Datum, INT, Type};

const LETTERS: &[u8] = b"acCdeEfgGikopsSTuxXY";

pub enum Piece {
    Text(Vec<u8>),
    Conversion(Conversion),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Size {
    #[default]
    Unstated,
    Fixed(i64),
    /// `*`
    FromArgument,
}

#[derive(Default)]
pub struct Conversion {
    flags: Vec<u8>,
    width: Size,
    precision: Size,
    letter: u8,
    /// It has `h` or `l`.
    has_length: bool,
    /// `%@d`
    pub is_of_aggregation: bool,
}

pub fn conversions(pieces: &[Piece]) -> impl Iterator<Item = &Conversion> {
    pieces
        .iter()
        .filter_map(|piece| if let Piece::Conversion(it) = piece { Some(it) } else { None })
}

pub fn parse(mut rest: &[u8]) -> Result<Vec<Piece>, String> {
    if rest.is_empty() {
        return Err("a format cannot be empty".into());
    }
    let mut pieces = vec![];
    while !rest.is_empty() {
        let text = take(&mut rest, |byte| byte != b'%');
        pieces.push(Piece::Text(text.into()));
        if let Some(after) = rest.strip_prefix(b"%%") {
            pieces.push(Piece::Text(b"%".into()));
            rest = after;
        } else if let Some(after) = rest.strip_prefix(b"%") {
            rest = after;
            pieces.push(Piece::Conversion(conversion(&mut rest)?));
        }
    }
    Ok(pieces)
}

fn take<'a>(rest: &mut &'a [u8], belongs: impl Fn(u8) -> bool) -> &'a [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|byte| belongs(**byte)).count());
    taken
}

fn size(rest: &mut &[u8]) -> Result<Size, String> {
    match take(rest, |byte| byte.is_ascii_digit() || b"*?".contains(&byte)) {
        b"" => Ok(Size::Unstated),
        b"*" => Ok(Size::FromArgument),
        // As wide as a pointer.
        b"?" => Ok(Size::Fixed(16)),
        digits => {
            let size = String::from_utf8_lossy(digits)
                .parse()
                .ok()
                .filter(|size| *size <= limits::STRING_BYTES as i64);
            size.map(Size::Fixed)
                .ok_or(format!("a width must be a number up to {}", limits::STRING_BYTES))
        }
    }
}

/// Flags may stand anywhere before the letter.
fn conversion(rest: &mut &[u8]) -> Result<Conversion, String> {
    let mut conversion = Conversion::default();
    let mut is_after_point = false;
    loop {
        let (&byte, after) =
            rest.split_first().ok_or("this format ends in the middle of a conversion")?;
        let size_due =
            if is_after_point { &mut conversion.precision } else { &mut conversion.width };
        let is_size = b"123456789*?".contains(&byte) || byte == b'0' && is_after_point;
        if is_size && *size_due == Size::Unstated {
            *size_due = size(rest)?;
            continue;
        }
        *rest = after;
        match byte {
            b'.' if !is_after_point => is_after_point = true,
            b'@' => conversion.is_of_aggregation = true,
            b'#' | b'0' | b'-' | b'+' | b' ' | b'\'' => conversion.flags.push(byte),
            // The value's own type gives its size.
            b'h' | b'l' | b'L' | b'w' => conversion.has_length = true,
            letter if LETTERS.contains(&letter) => return Ok(Conversion { letter, ..conversion }),
            _ => return Err(format!("fdscope's D has no conversion `%{}`", byte.escape_ascii())),
        }
    }
}

/// As it would be written between double quotes.
fn escaped(bytes: &[u8]) -> Vec<u8> {
    let mut text = vec![];
    for &byte in bytes {
        match b"\x07\x08\x0c\n\r\t\x0b\\\"".iter().position(|special| *special == byte) {
            Some(index) => text.extend([b'\\', b"abfnrtv\\\""[index]]),
            None if byte == b' ' || byte.is_ascii_graphic() => text.push(byte),
            None => text.extend(format!("\\{byte:03o}").bytes()),
        }
    }
    text
}

impl Conversion {
    /// The arguments that it takes.
    pub fn wants(&self) -> Vec<Type> {
        let stars =
            [self.width, self.precision].into_iter().filter(|size| *size == Size::FromArgument);
        let value = match self.letter {
            b's' | b'S' => Type::String,
            b'k' => Type::Stack,
            b'e' | b'E' | b'f' | b'g' | b'G' => Type::Float { bytes: 8 },
            _ => INT,
        };
        stars.map(|_| INT).chain([value]).collect()
    }

    pub fn write(&self, args: &mut impl Iterator<Item = (Datum, Type)>, out: &mut Vec<u8>) {
        let most = limits::STRING_BYTES as i64;
        let [width, precision] = [self.width, self.precision].map(|size| match size {
            Size::Unstated => None,
            Size::Fixed(size) => Some(size),
            Size::FromArgument => args.next().map(|(size, _)| size.int().clamp(-most, most)),
        });
        let Some((value, ty)) = args.next() else { return };
        let is_left = self.has(b'-') || width.is_some_and(|width| width < 0);
        let width = width.unwrap_or(0).unsigned_abs() as usize;
        // Unlike C's, a precision of 0 is none.
        let precision =
            precision.filter(|precision| *precision > 0).map(|precision| precision as usize);
        let mut body = match (&value, self.letter) {
            (Datum::Stack(frames), _) if is_left => {
                return out.extend(stack(frames, width, 0).bytes());
            }
            (Datum::Stack(frames), _) => return out.extend(stack(frames, 0, width).bytes()),
            (_, b's') => value.bytes().to_vec(),
            (_, b'S') => escaped(value.bytes()),
            (_, b'c') => vec![value.int() as u8],
            (_, b'C') => escaped(&[value.int() as u8]),
            (_, b'Y') => Date::new(value.int()).with_year_first().into(),
            (_, b'T') => Date::new(value.int()).as_in_mail().into(),
            (_, b'e' | b'E' | b'f' | b'g' | b'G') => self.zero(precision.unwrap_or(6)).into(),
            _ => {
                let zero_width =
                    if self.has(b'0') && !is_left && precision.is_none() { width } else { 0 };
                self.integer(value.int(), ty, precision, zero_width).into()
            }
        };
        if matches!(self.letter, b's' | b'S' | b'Y' | b'T') {
            body.truncate(precision.unwrap_or(usize::MAX));
        }
        let padding = vec![b' '; width.saturating_sub(body.len())];
        out.extend(if is_left { [body, padding] } else { [padding, body] }.concat());
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    /// The only value that a floating-point variable can have.
    fn zero(&self, decimals: usize) -> String {
        let digits = format!("0.{}", "0".repeat(decimals));
        match self.letter {
            b'f' => digits,
            b'e' | b'E' => format!("{digits}{}+00", char::from(self.letter)),
            _ => "0".into(),
        }
    }

    /// Unlike C's, a plain `%d` prints an unsigned value as unsigned.
    fn integer(&self, value: i64, ty: Type, precision: Option<usize>, zero_width: usize) -> String {
        let is_signed =
            self.letter == b'i' || self.letter == b'd' && (ty.is_signed() || self.has_length);
        let signed = Type::signed(ty.bytes()).wrap(value);
        let magnitude = if is_signed { signed.unsigned_abs() } else { ty.bits(value) };
        let (base_prefix, digits) = match self.letter {
            b'o' => ("0", format!("{magnitude:o}")),
            b'x' | b'p' | b'a' => ("0x", format!("{magnitude:x}")),
            b'X' => ("0X", format!("{magnitude:X}")),
            _ => ("", magnitude.to_string()),
        };
        let prefix = match is_signed {
            true if signed < 0 => "-",
            true if self.has(b'+') => "+",
            true if self.has(b' ') => " ",
            false if self.letter == b'a' || self.has(b'#') && magnitude != 0 => base_prefix,
            _ => "",
        };
        let least = precision.unwrap_or(zero_width.saturating_sub(prefix.len()));
        format!("{prefix}{digits:0>least$}")
    }
}

pub fn printf(pieces: &[Piece], mut args: impl Iterator<Item = (Datum, Type)>) -> Vec<u8> {
    let mut out = vec![];
    for piece in pieces {
        match piece {
            Piece::Text(text) => out.extend(text),
            Piece::Conversion(conversion) => conversion.write(&mut args, &mut out),
        }
    }
    out
}
