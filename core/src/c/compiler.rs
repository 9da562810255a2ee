//! Takes a program's text through every stage, and forgives what a pasted program usually lacks.

use std::rc::Rc;

use super::image::Image;
use super::library::{Catalog, Library};
use super::limits;
use super::link::link;
use super::message::{Lines, Message, Result};
use super::parse::{Parsed, parse, wrap_loose_statements};
use super::preprocess::{Source, preprocess};
use super::token::is_space;

/// Whose program it is. Only a user's has statements to stop at, variables to show, and headers
/// added for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    Library,
}

/// Keeps the library's files once they are compiled.
pub struct Compiler {
    catalog: Catalog,
}

type Messages = Vec<Message>;

impl Compiler {
    pub fn new(library: Library) -> Self {
        Self { catalog: Catalog::new(library) }
    }

    /// Gives the program with its notices, or its errors. Both are in the order of the text.
    pub fn compile(
        &self,
        name: &str,
        text: &str,
        origin: Origin,
    ) -> std::result::Result<(Rc<Image>, Messages), Messages> {
        if text.len() > limits::SOURCE_BYTES {
            return Err(vec![Message::new(
                0,
                format!("a C program may have up to {} MiB", limits::SOURCE_BYTES >> 20),
            )]);
        }
        let explain = |errors| line_numbers(text).map_or(errors, |error| vec![error]);
        let Parsed { unit, errors, mut notices, .. } =
            self.parse_adding_headers(name, text, origin).map_err(|error| explain(vec![error]))?;
        if !errors.is_empty() {
            return Err(explain(with_causes(errors, &notices, &Lines::new(text))));
        }
        let image = link(unit, &self.catalog).map_err(|error| vec![error])?;
        notices.extend(odd_space(text));
        notices.sort_by_key(|notice| notice.offset);
        notices.truncate(limits::MESSAGES);
        Ok((Rc::new(image), notices))
    }

    /// The errors and notices of every file of the library. There should be none.
    #[cfg(test)]
    pub fn check_library(&self) -> Messages {
        self.catalog.check()
    }

    /// Parses again, with another header, as long as a name that was not declared is in one.
    fn parse_adding_headers(&self, name: &str, text: &str, origin: Origin) -> Result<Parsed> {
        let lines = Lines::new(text);
        let (mut added, mut notices) = (Vec::new(), Vec::new());
        loop {
            let mut parsed =
                self.parse(&Source { name, text, lines: &lines, added_headers: &added }, origin)?;
            let before = added.len();
            let looked_up = if origin == Origin::User { limits::NAMES_LOOKED_UP } else { 0 };
            for (unknown, at) in parsed.unknown.iter().take(looked_up) {
                let header =
                    self.catalog.header_for(unknown).filter(|header| !added.contains(header));
                if let Some(header) = header.filter(|_| added.len() < limits::ADDED_HEADERS) {
                    added.push(header);
                    notices.push(Message::new(
                        *at,
                        format!("`{unknown}` needs `#include <{header}>`, so that is assumed"),
                    ));
                }
            }
            if added.len() == before {
                parsed.notices.append(&mut notices);
                return Ok(parsed);
            }
        }
    }

    fn parse(&self, source: &Source, origin: Origin) -> Result<Parsed> {
        let mut preprocessed = preprocess(source, self.catalog.library.headers)?;
        if let Some((tokens, at)) = wrap_loose_statements(&preprocessed.tokens) {
            preprocessed.tokens = tokens;
            preprocessed
                .notices
                .push(Message::new(at, "there is no `main`, so these statements run as its body"));
        }
        let mut parsed =
            parse(&preprocessed.tokens, &preprocessed.macros, source.lines, origin == Origin::User);
        parsed.notices.append(&mut preprocessed.notices);
        Ok(parsed)
    }
}

/// A notice earlier on an error's line may be its cause, as when an undeclared function is taken to
/// return `int`.
fn with_causes(mut errors: Messages, notices: &[Message], lines: &Lines) -> Messages {
    for error in errors.iter_mut().filter(|error| error.hint.is_none()) {
        let mut earlier = notices.iter().filter(|notice| notice.offset <= error.offset);
        let cause =
            earlier.find(|notice| lines.line_of(notice.offset) == lines.line_of(error.offset));
        error.hint = cause.map(|notice| format!("Note that {}.", notice.text));
    }
    errors
}

/// The error for a listing that was copied with the numbers in its margin.
fn line_numbers(text: &str) -> Option<Message> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let number =
        |line: &&str| line.split(|next: char| !next.is_ascii_digit()).next()?.parse::<u32>().ok();
    let numbers: Vec<u32> = lines.iter().filter_map(number).collect();
    let is_listing = numbers.len() >= 2
        && 2 * numbers.len() >= lines.len()
        && numbers.is_sorted_by(|a, b| a < b);
    let first = lines.iter().find(|line| number(line).is_some()).filter(|_| is_listing)?;
    let error =
        Message::new(text.find(first)?, "these lines start with line numbers, which are not C");
    Some(error.hint("They came along when the listing was copied. Remove them."))
}

/// A notice for the first space that gcc would not take as one. Strings and comments are left
/// alone.
fn odd_space(text: &str) -> Option<Message> {
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let code = line.split(['"', '\'', '/', '*']).next().unwrap_or(line);
        if let Some(at) =
            code.find(|next: char| is_space(next) && !next.is_ascii() && next != '\u{feff}')
        {
            let notice = Message::new(
                offset + at,
                "this is a non-breaking space, or the like, taken as a plain one",
            );
            return Some(notice.hint("It came with pasted text, and gcc would reject it."));
        }
        offset += line.len();
    }
    None
}
