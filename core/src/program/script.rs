//! The lines of a program's text that are for fdscope: its set-up, and its story.
//!
//! A story is a scenario with no calls, whose `until` lines let the program run. To read it, all else is
//! blanked out of a copy of the text, so that every place in it is also a place in the original.

use super::Language;
use super::setup::{Setup, WORDS};
use super::until::Until;
use crate::driver::{Role, Statement};
use crate::scenario::syntax::{self, Kind};
use crate::source::{Diagnostic, Fault, Source, Span};

pub enum Line {
    /// Of the program itself.
    Code,
    Until(Until),
    Story(Kind),
}

pub struct Script {
    pub title: Option<String>,
    /// In the order of the text.
    pub rows: Vec<(Span, Line)>,
    pub has_until: bool,
    pub needs_pool: bool,
}

/// What follows the mark, if `line` has one.
pub fn marked(language: Language, line: &str) -> Option<&str> {
    line.trim_start().strip_prefix(language.mark()).map(str::trim_start)
}

impl Script {
    pub async fn read(
        source: &Source,
        language: Language,
        setup: &mut Setup,
    ) -> Result<Script, Vec<Diagnostic>> {
        let (mut rows, mut story, mut faults) = (vec![], String::new(), Vec::<Fault>::new());
        let mut is_in_try = false;
        for line in source.text.split_inclusive('\n') {
            let whole = line.trim_end_matches('\n');
            let words = marked(language, whole);
            let span = Span::new(
                story.len() + whole.len() - words.unwrap_or(whole.trim_start()).len(),
                story.len() + whole.len(),
            );
            let (word, rest) =
                words.map(|words| words.split_once(' ').unwrap_or((words, ""))).unwrap_or_default();
            let is_own = WORDS.contains(&word) || word == "until";
            match words {
                None if whole.trim().is_empty() => {}
                None => rows.push((span, Line::Code)),
                // An experiment reads its lines when it is run.
                Some(_) if is_own && is_in_try => {}
                Some(_) if word == "until" => {
                    match Until::read(rest.trim(), span, source, language) {
                        Ok(until) => rows.push((span, Line::Until(until))),
                        Err(fault) => faults.push(fault),
                    }
                }
                Some(_) if is_own => faults.extend(setup.add(word, rest.trim(), span).err()),
                Some(_) => is_in_try = word == "try" || is_in_try && word != "}",
            }
            let kept = words.filter(|_| !is_own).unwrap_or_default();
            story.extend([&" ".repeat(whole.len() - kept.len()), kept, &line[whole.len()..]]);
        }
        if !faults.is_empty() {
            return Err(faults.into_iter().map(|fault| source.locate(*fault)).collect());
        }
        let syntax::Script { title, statements, needs_pool, .. } =
            syntax::parse_story(Source::new(story)?).await?;
        rows.extend(
            statements.into_iter().map(|statement| (statement.span, Line::Story(statement.kind))),
        );
        rows.sort_by_key(|(span, _)| span.start);
        if rows.is_empty() {
            rows.push((Span::default(), Line::Code));
        }
        let has_until = rows.iter().any(|(_, line)| matches!(line, Line::Until(_)));
        Ok(Script { title, rows, has_until, needs_pool })
    }

    pub fn statement(&self, row: usize) -> Statement<'_> {
        let (span, line) = &self.rows[row];
        let role = match line {
            Line::Code => Role::Call,
            Line::Story(Kind::Narration(text)) => Role::Narration(text),
            Line::Story(Kind::Direction(direction)) => Role::Direction(direction),
            Line::Story(Kind::Start) => Role::Start,
            Line::Story(Kind::View(view)) => Role::View(*view),
            Line::Story(Kind::Detail(detail)) => Role::Detail(*detail),
            Line::Story(Kind::Check { .. }) => Role::Check,
            Line::Story(_) | Line::Until(_) => Role::Comment,
        };
        Statement { span: *span, depth: 0, role }
    }

    /// The row of code that a place in the text is in, or the first.
    pub fn row_at(&self, offset: usize) -> usize {
        let later = self.rows.partition_point(|(span, _)| (span.end as usize) < offset);
        let is_code = |row: &usize| matches!(self.rows[*row].1, Line::Code);
        (later..self.rows.len()).chain(0..later).find(is_code).unwrap_or(0)
    }
}
