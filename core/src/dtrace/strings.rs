//! D's functions on strings.

use super::types::Datum;

/// `args` suit the function. Nothing if there is none of that name.
pub fn call(name: &str, args: &[Datum]) -> Option<Result<Datum, String>> {
    let (text, other) = (args.first()?.bytes(), args.get(1).map_or(&[][..], Datum::bytes));
    let number = |index: usize| args.get(index).map(Datum::int);
    let from = |place: Option<usize>| Datum::text(place.map_or(&[][..], |place| &text[place..]));
    let is_sought = |byte: &u8| number(1).is_some_and(|sought| sought as u8 == *byte);
    let base = number(1).unwrap_or(10);
    Some(Ok(match name {
        "strlen" => Datum::Int(text.len() as i64),
        "strjoin" => Datum::text([text, other].concat()),
        "toupper" => Datum::text(text.to_ascii_uppercase()),
        "tolower" => Datum::text(text.to_ascii_lowercase()),
        "strchr" => from(text.iter().position(is_sought)),
        "strrchr" => from(text.iter().rposition(is_sought)),
        "strstr" => from(places(text, other).next()),
        "index" => {
            let start = number(2).unwrap_or(0).clamp(0, text.len() as i64) as usize;
            Datum::Int(
                places(text, other).find(|place| *place >= start).map_or(-1, |place| place as i64),
            )
        }
        "rindex" => {
            let end = number(2).unwrap_or(i64::MAX).max(if other.is_empty() { 0 } else { -1 });
            Datum::Int(
                places(text, other)
                    .map(|place| place as i64)
                    .rfind(|place| *place <= end)
                    .unwrap_or(-1),
            )
        }
        "substr" => Datum::text(substr(text, number(1)?, number(2))),
        "basename" => Datum::text(split_path(text).1),
        "dirname" => Datum::text(split_path(text).0),
        "cleanpath" => Datum::text(cleanpath(text)),
        "lltostr" | "strtoll" if !(2..=36).contains(&base) => {
            return Some(Err(format!("`{name}` has no base {base}")));
        }
        "lltostr" => Datum::text(lltostr(number(0)?, base as u32)),
        "strtoll" => Datum::Int(strtoll(text, base as u32)),
        _ => return None,
    }))
}

fn places<'a>(text: &'a [u8], sought: &'a [u8]) -> impl DoubleEndedIterator<Item = usize> + 'a {
    (0..=text.len()).filter(move |place| text[*place..].starts_with(sought))
}

/// A negative start counts from the end, and a negative length leaves so many off.
fn substr(text: &[u8], start: i64, length: Option<i64>) -> &[u8] {
    let size = text.len() as i64;
    let start = if start < 0 { start + size } else { start };
    let end = match length {
        None => size,
        Some(length) if length < 0 => size + length,
        Some(length) => start.saturating_add(length),
    };
    text.get(start.max(0) as usize..end.clamp(0, size) as usize).unwrap_or_default()
}

/// As `dirname` and `basename` give them.
pub fn split_path(path: &[u8]) -> (&[u8], &[u8]) {
    fn without_last_slashes(path: &[u8]) -> &[u8] {
        &path[..path.iter().rposition(|byte| *byte != b'/').map_or(0, |last| last + 1)]
    }
    let trimmed = without_last_slashes(path);
    match trimmed.iter().rposition(|byte| *byte == b'/') {
        _ if path.is_empty() => (b".", b"."),
        _ if trimmed.is_empty() => (b"/", b"/"),
        None => (b".", trimmed),
        Some(slash) => {
            let folder = without_last_slashes(&trimmed[..slash]);
            (if folder.is_empty() { b"/" } else { folder }, &trimmed[slash + 1..])
        }
    }
}

fn cleanpath(path: &[u8]) -> Vec<u8> {
    let parts: Vec<_> = path.split(|byte| *byte == b'/').collect();
    let mut kept: Vec<&[u8]> = vec![];
    for (index, part) in parts.iter().enumerate() {
        let is_inner = index > 0 && index + 1 < parts.len();
        match (*part, kept.last().copied()) {
            (b"" | b".", _) if is_inner => {}
            (b"..", Some(b"")) if is_inner => {}
            (b"..", Some(last)) if ![&b""[..], b".", b".."].contains(&last) => drop(kept.pop()),
            _ => kept.push(part),
        }
    }
    if kept == [b""] && !path.is_empty() { b"/".into() } else { kept.join(&b'/') }
}

/// Only base 10 has a sign. Bases 8 and 16 have C's prefixes.
fn lltostr(value: i64, base: u32) -> String {
    if base == 10 {
        return value.to_string();
    }
    let (mut digits, mut rest) = (String::new(), value as u64);
    while rest > 0 {
        digits.insert(0, char::from_digit((rest % u64::from(base)) as u32, base).unwrap_or('0'));
        rest /= u64::from(base);
    }
    if base == 8 || value == 0 {
        digits.insert(0, '0');
    }
    if base == 16 { format!("0x{digits}") } else { digits }
}

fn strtoll(text: &[u8], base: u32) -> i64 {
    let text = text.trim_ascii_start();
    let unsigned =
        text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text).to_ascii_lowercase();
    let digits = unsigned.strip_prefix(b"0x").filter(|_| base == 16).unwrap_or(&unsigned);
    let digits = digits.iter().map_while(|byte| char::from(*byte).to_digit(base));
    let value = digits
        .fold(0, |value: i64, digit| value.wrapping_mul(base.into()).wrapping_add(digit.into()));
    if text.starts_with(b"-") { value.wrapping_neg() } else { value }
}

/// Takes the next token off `rest`.
pub fn strtok(rest: &mut Vec<u8>, separators: &[u8]) -> Datum {
    let start = rest.iter().position(|byte| !separators.contains(byte)).unwrap_or(rest.len());
    let length = rest[start..].iter().take_while(|byte| !separators.contains(byte)).count();
    let token = Datum::text(&rest[start..start + length]);
    rest.drain(..start + length);
    token
}
