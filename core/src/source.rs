//! The user's text, places in it, and messages about those places.

use crate::limits;
use std::fmt;

/// A message about one place in the input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// What is wrong.
    pub message: String,
    /// What might mend it.
    pub hint: Option<String>,
}

/// `LINE:COLUMN: message; hint`
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for Diagnostic {}

/// Why a text cannot be used: one [`Diagnostic`] or more, as an error that works with `?`.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// In the order of their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

/// One line for each.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<_> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Error {
        Error(diagnostics)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error(vec![diagnostic])
    }
}

/// A range of bytes of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Box::new(Flaw { span: self, message: message.into(), hint: None })
    }
}

/// A diagnostic whose line and column have not been worked out. It is boxed, so that each
/// `?` moves one word.
pub(crate) type Fault = Box<Flaw>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flaw {
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
}

impl Flaw {
    pub fn hint(mut self: Fault, hint: impl Into<String>) -> Fault {
        self.hint = Some(hint.into());
        self
    }

    /// Suggests the candidate nearest to `word`, if one is near enough to be a slip.
    pub fn suggest(self: Fault, word: &str, candidates: &mut dyn Iterator<Item = &str>) -> Fault {
        let (word, most) = (word.to_ascii_lowercase(), (word.len() / 3).clamp(1, 3));
        let near = candidates
            .filter(|known| known.len() < 64 && known.len().abs_diff(word.len()) <= most)
            .map(|known| (strsim::osa_distance(&word, &known.to_ascii_lowercase()), known))
            .min_by_key(|(distance, _)| *distance);
        match near {
            Some((distance, known)) if distance <= most => {
                self.hint(format!("did you mean `{known}`?"))
            }
            _ => self,
        }
    }
}

pub(crate) struct Source {
    pub text: String,
    line_starts: Vec<u32>,
}

impl Source {
    /// Drops a byte-order mark and colours, and makes every kind of line end a newline.
    pub fn new(mut text: String) -> Result<Source, Vec<Diagnostic>> {
        check_size(text.len()).map_err(|error| vec![error])?;
        if text.starts_with('\u{feff}') || text.contains('\r') || text.contains('\x1b') {
            text = plain(text.trim_start_matches('\u{feff}'));
        }
        let ends = text.bytes().zip(1..).filter(|(byte, _)| *byte == b'\n').map(|(_, next)| next);
        let line_starts: Vec<_> = std::iter::once(0).chain(ends).take(limits::LINES + 1).collect();
        if line_starts.get(limits::LINES).is_some_and(|start| (*start as usize) < text.len()) {
            let message = format!("the input is longer than the limit of {} lines", limits::LINES);
            return Err(vec![Diagnostic {
                line: limits::LINES + 1,
                column: 1,
                message,
                hint: None,
            }]);
        }
        Ok(Source { line_starts, text })
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn line(&self, span: Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start)
    }

    /// Line `line`, from 1, without its newline.
    pub fn line_span(&self, line: u32) -> Span {
        let end =
            self.line_starts.get(line as usize).map_or(self.text.len() as u32, |next| next - 1);
        Span { start: self.line_starts[line as usize - 1], end }
    }

    pub fn locate(&self, fault: Flaw) -> Diagnostic {
        let Flaw { span, message, hint } = fault;
        let line = self.line(span);
        let before = self.slice(Span { start: self.line_starts[line - 1], end: span.start });
        Diagnostic { line, column: before.chars().count() + 1, message, hint }
    }
}

/// With newlines for line ends, and without colours: an escape, `[`, numbers, and a letter.
fn plain(mut rest: &str) -> String {
    let mut plain = String::with_capacity(rest.len());
    while let Some(at) = rest.bytes().position(|byte| byte == b'\r' || byte == 0x1b) {
        plain += &rest[..at];
        let (kept, len) = match &rest.as_bytes()[at..] {
            [b'\r', b'\n', ..] => ("\n", 2),
            [b'\r', ..] => ("\n", 1),
            [_, b'[', code @ ..] => {
                let numbers = code.iter().take_while(|byte| (b'0'..=b'?').contains(byte)).count();
                ("", 2 + numbers + usize::from(code.get(numbers).is_some_and(u8::is_ascii_graphic)))
            }
            _ => ("\x1b", 1),
        };
        plain += kept;
        rest = &rest[at + len..];
    }
    plain + rest
}

fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= limits::SOURCE_BYTES {
        return Ok(());
    }
    let message =
        format!("the input is larger than the limit of {} MiB", limits::SOURCE_BYTES >> 20);
    Err(Diagnostic { line: 1, column: 1, message, hint: None })
}

/// The text of a file: UTF-8, UTF-16, or failing those Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    check_size(bytes.len())?;
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = rest.as_chunks().0.iter().map(|pair| unit(*pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let windows = |byte: &u8| match byte {
        0x80..0xa0 => WINDOWS.chars().nth(usize::from(byte - 0x80)).unwrap_or('?'),
        _ => char::from(*byte),
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..0x80, 0, 1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.into(),
            // One stray byte, such as a program's output in a trace, leaves the rest UTF-8.
            _ if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
                String::from_utf8_lossy(bytes).into()
            }
            _ => bytes.iter().map(windows).collect(),
        },
    };
    if is_binary(&text) {
        let first_line = text.lines().next().unwrap_or_default();
        let column = first_line.chars().position(|c| c == '\0').unwrap_or(0) + 1;
        let message = "this is not a text file".into();
        return Err(Diagnostic { line: 1, column, message, hint: None });
    }
    Ok(text)
}

/// A trace may hold a few of a program's raw bytes, but it does not open with them.
fn is_binary(text: &str) -> bool {
    const OPENING: usize = 64;
    let is_raw = |c: &char| c.is_ascii_control() && !"\t\n\r\x0c\x1b".contains(*c);
    let opening: Vec<_> = text.chars().take(OPENING).filter(is_raw).collect();
    let first_line = text.lines().next().unwrap_or_default();
    first_line.contains('\0') || first_line.starts_with("%PDF-") || opening.len() >= OPENING / 8
}
