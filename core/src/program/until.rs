//! A story's `until` line, which lets the program run up to some event.

use super::Language;
use super::script::marked;
use super::setup::unquoted;
use crate::source::{Fault, Source, Span};

pub struct Until {
    /// The process or thread that is to get there. It has every turn that it can take.
    pub who: Option<String>,
    pub goal: Goal,
}

#[derive(Clone, PartialEq)]
pub enum Goal {
    /// This line has been run, or a thread sleeps in it.
    Line(usize),
    /// A call of this name has returned, or sleeps.
    Call(String),
    End,
}

impl Until {
    /// `text` is `[WHO:] "code"`, `[WHO:] CALL` or `[WHO:] end`.
    pub fn read(
        text: &str,
        span: Span,
        source: &Source,
        language: Language,
    ) -> Result<Until, Fault> {
        let is_word =
            |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_');
        let (who, goal) = match text.split_once(':') {
            Some((who, goal)) if is_word(who) => (Some(who.to_owned()), goal.trim()),
            _ => (None, text),
        };
        let goal = match goal {
            "end" => Goal::End,
            call if is_word(call) => Goal::Call(call.into()),
            quoted => {
                let code = String::from_utf8_lossy(&unquoted(quoted, span)?).into_owned();
                let has_it = |line: &str| marked(language, line).is_none() && line.contains(&code);
                let found = source.text.lines().position(has_it);
                Goal::Line(
                    1 + found.ok_or_else(|| span.fault(format!("no line has `{code}` in it")))?,
                )
            }
        };
        Ok(Until { who, goal })
    }
}
