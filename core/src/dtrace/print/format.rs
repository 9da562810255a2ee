//! The formats of `printf` and `printa`.

use super::stack;
use crate::dtrace::limits;
use crate::dtrace::types::{Datum, INT, Type};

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
    /// `%@d`
    pub is_of_aggregation: bool,
}

pub fn conversions(pieces: &[Piece]) -> impl Iterator<Item = &Conversion> {
    pieces
        .iter()
        .filter_map(|piece| if let Piece::Conversion(it) = piece { Some(it) } else { None })
}

pub fn parse(mut rest: &[u8]) -> Result<Vec<Piece>, String> {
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

fn conversion(rest: &mut &[u8]) -> Result<Conversion, String> {
    let flags = take(rest, |byte| b"#0-+ '@".contains(&byte)).to_vec();
    let mut conversion = Conversion { width: size(rest)?, ..Conversion::default() };
    if !take(rest, |byte| byte == b'.').is_empty() {
        conversion.precision = size(rest)?;
    }
    // The value's own type gives its size.
    let modifiers = take(rest, |byte| b"hlL@".contains(&byte));
    conversion.is_of_aggregation = flags.contains(&b'@') || modifiers.contains(&b'@');
    let (&letter, after) =
        rest.split_first().ok_or("this format ends in the middle of a conversion")?;
    if !b"acdikopsSuxX".contains(&letter) {
        return Err(format!("fdscope's D has no conversion `%{}`", letter.escape_ascii()));
    }
    *rest = after;
    Ok(Conversion { flags, letter, ..conversion })
}

impl Conversion {
    /// The arguments that it takes.
    pub fn wants(&self) -> Vec<Type> {
        let stars =
            [self.width, self.precision].into_iter().filter(|size| *size == Size::FromArgument);
        let value = match self.letter {
            b's' | b'S' => Type::String,
            b'k' => Type::Stack,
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
            (Datum::Stack(frames), _) => return out.extend(stack(frames).bytes()),
            (_, b's') => value.bytes().to_vec(),
            (_, b'S') => value.bytes().escape_ascii().collect(),
            (_, b'c') => vec![value.int() as u8],
            _ => {
                let zero_width =
                    if self.has(b'0') && !is_left && precision.is_none() { width } else { 0 };
                self.integer(value.int(), ty, precision, zero_width).into()
            }
        };
        if matches!(self.letter, b's' | b'S') {
            body.truncate(precision.unwrap_or(usize::MAX));
        }
        let padding = vec![b' '; width.saturating_sub(body.len())];
        out.extend(if is_left { [body, padding] } else { [padding, body] }.concat());
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    /// Unlike C's, `%d` prints an unsigned value as unsigned.
    fn integer(&self, value: i64, ty: Type, precision: Option<usize>, zero_width: usize) -> String {
        let is_signed = self.letter == b'i' || self.letter == b'd' && ty.is_signed();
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
