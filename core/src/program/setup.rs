//! What a program finds around it: its command line, its input, its files, and its schedule.

use super::Language;
use super::schedule::Schedule;
use crate::inspect::{Value, quote};
use crate::scenario::syntax::{ExprKind, parse_expression};
use crate::source::{Fault, Span};

pub const WORDS: [&str; 7] = ["C", "run", "type", "eof", "file", "schedule", "linux"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    /// The name of the source file, if it has one.
    pub name: Option<String>,
    pub arguments: Vec<String>,
    /// Shell lines, which run in place of the bare program.
    pub commands: Vec<String>,
    /// What is typed each time that a reader waits. Nothing stands for the end of the file.
    pub input: Vec<Option<Vec<u8>>>,
    /// Once that is used up, a reader finds the end of the file, and does not wait for more.
    pub is_input_finite: bool,
    pub files: Vec<(String, Vec<u8>)>,
    pub schedule: Schedule,
    /// Pipes have one direction.
    pub is_linux: bool,
    /// Which of standard input, output and error are pipes, and not the terminal.
    pub piped: [bool; 3],
}

/// The line that says `word`, for the end of a text in `language`.
pub fn directive(language: Language, word: &str, rest: &str) -> String {
    format!("{} {word} {rest}", language.mark()).trim_end_matches(' ').to_owned() + "\n"
}

/// As a line's string is written, whatever it holds.
pub fn quoted(bytes: &[u8]) -> String {
    quote(&bytes.into(), bytes.len())
}

/// The bytes of a string in quotes, with C's escapes.
pub fn unquoted(text: &str, span: Span) -> Result<Vec<u8>, Fault> {
    match parse_expression(text).map(|(expression, _)| expression.kind) {
        Ok(ExprKind::Literal(Value::Str(bytes))) => Ok(bytes.head(usize::MAX)),
        _ => Err(span.fault("expected a string in quotes here, and nothing after it")),
    }
}

impl Setup {
    /// Takes the line at `span`, which begins with one of [`WORDS`].
    pub(super) fn add(&mut self, word: &str, rest: &str, span: Span) -> Result<(), Fault> {
        match word {
            "run" => self.commands.push(rest.into()),
            "type" => self.input.push(Some(unquoted(rest, span)?)),
            "eof" => self.input.push(None),
            "file" => {
                let Some((name, content)) = rest.split_once(' ') else {
                    return Err(span.fault("this should be `file NAME \"content\"`"));
                };
                self.files.push((name.into(), unquoted(content, span)?));
            }
            "schedule" => {
                self.schedule = rest.parse().map_err(|problem: String| span.fault(problem))?
            }
            "linux" => self.is_linux = true,
            _ => {}
        }
        Ok(())
    }
}
