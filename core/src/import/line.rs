//! One line of `strace` or `truss`: who, which call, and how it ends. The two are alike enough to
//! share a grammar.

use super::Recorded;
use super::args::number;
use std::borrow::Cow;

/// The ids before a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Who {
    pub pid: Option<u32>,
    pub lwp: Option<u32>,
}

#[derive(Debug, PartialEq)]
pub enum End {
    /// With `truss`'s second value.
    Returned(Recorded, Option<i64>),
    /// `strace` will print the rest.
    Unfinished,
    /// `truss` will print the whole call again.
    Sleeping,
    /// The first line of a child, with its parent's pid; or of a thread, with 0.
    Born(u32),
}

/// Undoes what mail, Markdown and web pages do to a line.
pub fn unquote(line: &str) -> Cow<'_, str> {
    let mut line = line.trim_end();
    while let Some(rest) = line.strip_suffix("<br />").or_else(|| line.strip_suffix("<br>")) {
        line = rest;
    }
    let marked = line.trim_start_matches(['>', '|', ' ', '\t', '\u{a0}']);
    let line = marked.strip_prefix("=>").unwrap_or(marked).trim();
    // One pass, since nearly every line is clean and a trace may have millions.
    let escape = |pair: &[u8]| matches!(pair, b"=3" | b"\\_");
    if line.is_ascii() && !line.as_bytes().windows(2).any(escape) {
        return line.into();
    }
    let plain = line.replace(['“', '”'], "\"").replace('\u{a0}', " ").replace('…', "...");
    plain.replace("=3D", "=").replace("\\_", "_").into()
}

fn digits(text: &str) -> Option<(u32, &str)> {
    let end = text.bytes().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len());
    Some((text[..end].parse().ok().filter(|id| *id <= i32::MAX as u32)?, &text[end..]))
}

/// Takes the ids and the times off a line.
pub fn prefix(line: &str) -> (Who, &str) {
    let line = without_line_number(line);
    let (who, mut rest) = ids(line).unwrap_or((Who::default(), line));
    loop {
        rest = rest.trim_start();
        if let Some(after) = after_bracketed_number(rest) {
            rest = after;
            continue;
        }
        // `strace -r` puts its time in brackets when it follows another.
        let (word, after) = match rest.strip_prefix("(+") {
            Some(inner) => inner.trim_start().split_once(')'),
            None if rest.starts_with(|c: char| c.is_ascii_digit()) => rest.split_once([' ', '\t']),
            None => None,
        }
        .unwrap_or_default();
        if word.is_empty() || !word.bytes().all(|byte| b"0123456789.:".contains(&byte)) {
            return (who, rest);
        }
        rest = after;
    }
}

/// `grep -n` puts a number and a colon straight before a pid or a time.
fn without_line_number(line: &str) -> &str {
    let Some(rest) = digits(line).and_then(|(_, rest)| rest.strip_prefix(':')) else { return line };
    let colons = rest.bytes().take_while(|byte| b"0123456789:".contains(byte));
    let is_time_of_day = colons.filter(|byte| *byte == b':').count() == 1;
    let has_prefix = rest.starts_with(|c: char| c.is_ascii_digit() || c == '[');
    if has_prefix && !is_time_of_day { rest } else { line }
}

/// `strace -n` adds the call's number, and `-i` its address.
fn after_bracketed_number(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('[')?.trim_start();
    let after = inner.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == '?');
    after.strip_prefix("] ").filter(|_| after.len() < inner.len())
}

/// The parts of `text` that are outside double quotes, each with its offset.
pub fn outside_strings(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next.take()?;
        let Some(length) = text[start..].find('"') else { return Some((start, &text[start..])) };
        let mut at = start + length + 1;
        while let Some(&byte) = text.as_bytes().get(at) {
            at += if byte == b'\\' { 2 } else { 1 };
            if byte == b'"' {
                next = Some(at);
                break;
            }
        }
        Some((start, &text[start..start + length]))
    })
}

/// Takes off what someone has written after the end of a call.
pub fn without_remark(text: &str) -> &str {
    const ENDS: &[&str] = &["<unfinished ...>", "<detached ...>", "(sleeping...)"];
    const REMARKS: &[&str] = &["//", "#", "/*", "<-", "<=", "<<", "--", "←", ";", "!!", "**"];
    for (start, part) in outside_strings(text) {
        let mut has_ended = false;
        for (at, byte) in part.bytes().enumerate() {
            has_ended |= byte == b')';
            if !matches!(byte, b' ' | b'\t' | b')') {
                continue;
            }
            let rest = &part[at + 1..];
            if let Some(end) = ENDS.iter().find(|end| rest.starts_with(**end))
                && !rest[end.len()..].starts_with(')')
            {
                return &text[..start + at + 1 + end.len()];
            }
            // A comment in C's style may also stand among the arguments.
            let is_remark =
                |mark: &&str| rest.starts_with(mark) && (*mark != "/*" || text.ends_with("*/"));
            if has_ended && byte != b')' && REMARKS.iter().any(is_remark) {
                return text[..start + at].trim_end();
            }
        }
    }
    text
}

fn ids(line: &str) -> Option<(Who, &str)> {
    let linux = |pid| Who { pid: Some(pid), lwp: None };
    if let Some(rest) = line.strip_prefix("[pid") {
        let (pid, rest) = digits(rest.trim_start())?;
        return Some((linux(pid), rest.split_once(']')?.1));
    }
    let (pid, rest) = digits(line).map_or((None, line), |(pid, rest)| (Some(pid), rest));
    match (pid, rest.as_bytes().first()?) {
        // These are whole seconds: since the last call, or since 1970.
        (Some(0 | 1_000_000_000..), b' ') => return None,
        (Some(pid), b' ' | b'\t') => return Some((linux(pid), rest)),
        // `strace -Y` adds the program's name.
        (Some(pid), b'<') => return Some((linux(pid), rest.split_once("> ")?.1)),
        _ => {}
    }
    let (lwp, rest) = rest
        .strip_prefix('/')
        .and_then(digits)
        .map_or((None, rest), |(lwp, rest)| (Some(lwp), rest));
    let rest =
        rest.strip_prefix('@').and_then(digits).map_or(rest, |(_, rest)| rest).strip_prefix(':')?;
    let is_time_of_day = rest.starts_with(|c: char| c.is_ascii_digit());
    let has_id = pid.is_some() || lwp.is_some();
    (has_id && !is_time_of_day).then_some((Who { pid, lwp }, rest))
}

/// The name of the call that `body` begins, and what follows its bracket.
pub fn call(body: &str) -> Option<(&str, &str)> {
    let end = body.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    let named = body.starts_with(|c: char| c.is_ascii_lowercase() || c == '_');
    let rest = body[end..].strip_prefix('(')?;
    named.then_some((&body[..end], rest))
}

/// The name in `<... read resumed>`, and what follows.
pub fn resumed(body: &str) -> Option<(&str, &str)> {
    body.strip_prefix("<... ")?.split_once(" resumed>")
}

/// Parts what follows a call's bracket into its arguments and its end.
pub fn ending<'a>(name: &str, rest: &'a str) -> Option<(&'a str, End)> {
    let bare = without_remark(rest);
    // `truss` does not escape a quote, so what seems a remark may be data.
    let shortened = if bare.len() < rest.len() { bare_ending(name, bare) } else { None };
    shortened.or_else(|| bare_ending(name, rest))
}

/// It looks from the right, since the program's own output may lie among the arguments.
fn bare_ending<'a>(name: &str, rest: &'a str) -> Option<(&'a str, End)> {
    let closed = |args: &'a str| args.trim_end().strip_suffix(')');
    if rest.ends_with("...>") {
        return Some((rest[..rest.rfind('<')?].trim_end(), End::Unfinished));
    }
    if rest.ends_with("...)") {
        let remark = rest.rfind("(sleeping").or_else(|| rest.rfind("(waiting for"));
        if let Some(args) = remark.and_then(|at| closed(&rest[..at])) {
            return Some((args, End::Sleeping));
        }
    }
    let bytes = rest.as_bytes();
    for at in (1..bytes.len()).rev().filter(|at| matches!(bytes[*at], b'=' | b'#')) {
        let left = rest[..at].trim_end();
        let mut words = rest[at + 1..].split_whitespace();
        let Some(first) = words.next() else { continue };
        let found = if bytes[at] == b'#' {
            let errno = Recorded::Errno(words.next().unwrap_or(first).into());
            left.strip_suffix("Err").and_then(closed).map(|args| (args, End::Returned(errno, None)))
        } else if let Some(args) = left.strip_suffix("argc").and_then(closed) {
            Some((args, End::Returned(Recorded::Value(0), None)))
        } else if left.ends_with("...)") && left.contains("(returning as ") {
            Some(("", End::Born(first.parse().unwrap_or(0))))
        } else if bytes[at - 1].is_ascii_whitespace() || bytes[at - 1] == b')' {
            closed(left).and_then(|args| Some((args, result(first, words.next())?)))
        } else {
            None
        };
        if found.is_some() {
            return found;
        }
    }
    const NO_RESULT: &[&str] =
        &["_exit", "lwp_exit", "getcontext", "setcontext", "getustack", "setustack", "context"];
    let args = closed(rest)?;
    NO_RESULT.contains(&name).then_some((args, End::Returned(Recorded::Nothing, None)))
}

fn result(first: &str, second: Option<&str>) -> Option<End> {
    let errno = second.filter(|word| word.len() > 2 && word.starts_with('E'));
    let recorded = match (first, errno) {
        ("-1" | "?", Some(errno)) => Recorded::Errno(errno.into()),
        ("?", None) => Recorded::Nothing,
        _ if first.starts_with("SIG") => Recorded::Value(0),
        _ => Recorded::Value(number(first)?),
    };
    Some(End::Returned(recorded, second.and_then(|word| number(word.strip_prefix('[')?))))
}
