//! A program's text, compiled, as a [`Program`].

use super::Language;
use super::library::{COMPILER, utility};
use super::runner::Runner;
use super::script::{Script, marked};
use super::setup::{Setup, WORDS};
use crate::c::{Image, Message, Origin};
use crate::driver::{
    CallText, Described, Driver, Ending, Invocation, Program, Statement, StepEvent, Written,
};
use crate::kernel::Outcome;
use crate::limits;
use crate::source::{Diagnostic, Flaw, Source, Span};
use std::rc::Rc;

pub struct Code {
    pub(super) source: Source,
    pub language: Language,
    pub setup: Setup,
    pub(super) script: Script,
    /// Of the user's C, or of `sh`.
    pub(super) image: Rc<Image>,
    /// The row of each of its statements.
    pub(super) rows: Vec<usize>,
    pub notices: Vec<Diagnostic>,
}

/// `setup` has what does not come from the text.
pub async fn read(
    source: Source,
    language: Language,
    mut setup: Setup,
) -> Result<Code, Vec<Diagnostic>> {
    if source.text.len() > limits::PROGRAM_BYTES {
        let message =
            format!("a program may have at most {} MiB of text", limits::PROGRAM_BYTES >> 20);
        return Err(vec![source.locate(*Span::default().fault(message))]);
    }
    let chosen = setup.schedule.clone();
    let script = Script::read(&source, language, &mut setup).await?;
    if !chosen.0.is_empty() {
        setup.schedule = chosen;
    }
    let locate = |messages: Vec<Message>| -> Vec<_> {
        let flaw = |Message { offset, text, hint }| Flaw {
            span: Span::new(offset, offset),
            message: text,
            hint,
        };
        messages.into_iter().map(|message| source.locate(flaw(message))).collect()
    };
    let (image, notices) = match language {
        Language::Shell => (utility("sh").expect("there is a shell"), vec![]),
        Language::C => {
            let name = setup.name.as_deref().unwrap_or("main.c");
            COMPILER
                .with(|compiler| compiler.compile(name, &source.text, Origin::User))
                .map_err(locate)?
        }
    };
    let rows = image.statements().iter().map(|offset| script.row_at(*offset)).collect();
    Ok(Code { notices: locate(notices), source, language, setup, script, image, rows })
}

fn described(call: &Invocation) -> &dyn Described {
    call.described.as_deref().expect("a program's calls describe themselves")
}

impl Code {
    pub(super) fn span(&self, row: usize) -> Span {
        self.script.rows[row].0
    }

    /// The text without the lines whose first word after the mark `is_dropped`. They leave no gap at its end.
    fn without(&self, is_dropped: impl Fn(&str) -> bool) -> String {
        let mut is_in_try = false;
        let mut kept = String::new();
        for line in self.source.text.lines() {
            let word = marked(self.language, line)
                .map(|words| words.split(' ').next().unwrap_or_default());
            is_in_try |= word == Some("try");
            if !word.is_some_and(|word| is_in_try || is_dropped(word)) {
                kept += line;
            }
            is_in_try &= word != Some("}");
            kept.push('\n');
        }
        kept.trim_end().to_owned() + "\n"
    }
}

impl Program for Code {
    fn source(&self) -> &Source {
        &self.source
    }

    fn title(&self) -> Option<&str> {
        let unnamed =
            if self.language == Language::C { "Your program" } else { "Your shell lines" };
        self.script.title.as_deref().or(self.setup.name.as_deref()).or(Some(unnamed))
    }

    fn len(&self) -> usize {
        self.script.rows.len()
    }

    fn statement(&self, index: usize) -> Statement<'_> {
        self.script.statement(index)
    }

    fn start(self: Rc<Self>) -> Box<dyn Driver> {
        Box::new(Runner::new(self, true))
    }

    fn call_source(&self, index: usize) -> String {
        self.source.slice(self.span(index)).into()
    }

    fn call_text(&self, call: &Invocation) -> CallText {
        described(call).text()
    }

    fn ending(&self, call: &Invocation, outcome: &Outcome) -> Option<Ending> {
        described(call).ending(outcome)
    }

    fn written(&self, call: &Invocation, outcome: &Outcome) -> Vec<Written> {
        described(call).written(outcome)
    }

    fn call_line(&self, event: StepEvent, ending: &Ending) -> String {
        crate::driver::call_line(event, &described(event.call).text().text, ending)
    }

    fn retold(&self, lines: &str) -> Option<String> {
        let has = |word: &str| {
            lines.lines().any(|line| {
                marked(self.language, line).is_some_and(|words| words.starts_with(word))
            })
        };
        let is_replaced = |word: &str| match word {
            "view" | "show" | "hide" => false,
            // Other commands make another run, in which the same turn is another's.
            "schedule" => has("schedule") || has("run"),
            word => !WORDS.contains(&word),
        };
        let mark = if self.language == Language::C && !has("") { "//@ C\n" } else { "" };
        Some(format!("{}{mark}{lines}", self.without(is_replaced)))
    }

    fn story_mark(&self) -> String {
        format!("{} ", self.language.mark())
    }

    fn as_any(self: Rc<Self>) -> Option<Rc<dyn std::any::Any>> {
        Some(self)
    }
}
