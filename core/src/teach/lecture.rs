//! Several scenarios in one text, to be played in order.
//!
//! ```text
//! lecture: Descriptors
//! ---
//! lesson what-is-a-descriptor
//! ---
//! title: One of my own
//! dup(1)
//! ---
//! practice tree 7
//! ```

use super::{practice, practice_views};
use crate::lessons;
use crate::limits;
use crate::run::{Heading, Scenario, is_blank};
use crate::source::{Diagnostic, Fault, Source, Span};
use crate::view::View;

pub const SEPARATOR: &str = "---";

#[derive(Clone, Debug, PartialEq)]
pub struct Lecture {
    pub title: String,
    pub is_homework: bool,
    /// There is at least one.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Where it begins in the lecture, from 1.
    pub line: usize,
    /// What plays. A scenario of the lecture's own has empty lines before it, so that each of its
    /// lines keeps its number.
    pub text: Result<String, Diagnostic>,
    /// Its questions are Predict's, and not its own `ask` lines.
    pub is_practice: bool,
}

impl Lecture {
    /// Missing if `text` is no lecture or homework.
    pub fn read(text: &str) -> Option<Lecture> {
        Heading::of(text)?;
        let source = Source::new(text.into()).ok()?;
        let heading = Heading::of(&source.text)?;
        let lines: Vec<_> = source.text.lines().zip(1..).skip(heading.line).collect();
        let mut groups = lines
            .split(|(line, _)| line.trim() == SEPARATOR)
            .filter(|group| !group.iter().all(|(line, _)| is_blank(line)));
        let mut parts: Vec<_> =
            groups.by_ref().take(limits::PARTS).map(|group| Part::read(&source, group)).collect();

        let broken = |line: usize, message: String| {
            let fault = source.line_span(line as u32).fault(message);
            Part { line, text: Err(source.locate(*fault)), is_practice: false }
        };
        if let Some(group) = groups.next() {
            parts.push(broken(
                group[0].1,
                format!("this is past the limit of {} parts", limits::PARTS),
            ));
        } else if parts.is_empty() {
            let message = format!("nothing follows this; add a line `{SEPARATOR}`, and a scenario");
            parts.push(broken(heading.line, message));
        }
        Some(Lecture { title: heading.title.into(), is_homework: heading.is_homework, parts })
    }

    /// Those of all its parts.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let errors = self.parts.iter().filter_map(|part| part.scenario().err());
        errors.flatten().take(limits::ERRORS).collect()
    }

    /// The part that a line of the text is in, from 0.
    pub fn part_at(&self, line: usize) -> usize {
        self.parts.partition_point(|part| part.line <= line).saturating_sub(1)
    }
}

impl Part {
    /// Each of `lines` has its number.
    fn read(source: &Source, lines: &[(&str, usize)]) -> Part {
        let line = lines[0].1;
        let mut written = lines.iter().filter(|(line, _)| !is_blank(line));
        let (first, number) = *written.next().expect("a part is not blank");
        let span = source.line_span(number as u32);
        let words: Vec<_> = first.split_whitespace().take_while(|word| !is_blank(word)).collect();
        // `lesson = 3` is a scenario's.
        let is_named = words.get(1).is_none_or(|word| word.starts_with(char::is_alphanumeric));
        let text = match (words[0], written.next()) {
            ("lesson" | "practice", Some((_, next))) if is_named => {
                let fault = source
                    .line_span(*next as u32)
                    .fault("a part that names a lesson or a problem holds nothing else");
                Err(fault.hint(format!("put a line `{SEPARATOR}` before it")))
            }
            ("lesson", None) if is_named => lesson_named(&words[1..], span),
            ("practice", None) if is_named => practice_named(&words[1..], span),
            _ => {
                let own: Vec<_> = lines.iter().map(|(line, _)| *line).collect();
                Ok("\n".repeat(line - 1) + &own.join("\n") + "\n")
            }
        };
        let is_practice = is_named && words[0] == "practice";
        Part { line, text: text.map_err(|fault| source.locate(*fault)), is_practice }
    }

    pub fn scenario(&self) -> Result<Scenario, Vec<Diagnostic>> {
        Scenario::read(self.text.as_ref().map_err(|error| vec![error.clone()])?)
    }

    pub fn title(&self) -> Option<&str> {
        let mut lines = self.text.as_ref().ok()?.lines();
        lines.find_map(|line| line.trim().strip_prefix("title:")).map(str::trim)
    }
}

fn lesson_named(words: &[&str], span: Span) -> Result<String, Fault> {
    let [name] = words else { return Err(span.fault("this should be `lesson NAME`")) };
    let lesson = lessons::find(name).ok_or_else(|| {
        let mut names = lessons::ALL.iter().map(|lesson| lesson.name);
        span.fault(format!("there is no lesson `{name}`")).suggest(name, &mut names)
    })?;
    Ok(lesson.source.into())
}

fn practice_named(words: &[&str], span: Span) -> Result<String, Fault> {
    let views: Vec<_> = practice_views().map(|(view, _)| view).collect();
    if let [view, seed] = words
        && let Some(view) = View::named(view).filter(|view| views.contains(view))
        && let Ok(seed) = seed.parse()
    {
        return Ok(practice(view, seed));
    }
    let names: Vec<_> = views.iter().map(|view| format!("`{}`", view.name())).collect();
    let hint = format!("VIEW is one of {}, and SEED is any number", names.join(", "));
    Err(span.fault("this should be `practice VIEW SEED`").hint(hint))
}
