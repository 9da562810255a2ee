//! The questions that a scenario asks. The model gives each its answer.

use super::phrase::Present;
use crate::driver::{About, Asking, Ending, Phrase};
use crate::inspect::{Object, Value, quote};
use crate::kernel::Errno;
use crate::limits;
use crate::markdown::{code, plain};
use crate::source::Fault;
use std::collections::BTreeSet;

/// In bytes, as a choice shows it.
const LONGEST_OUTPUT: usize = 120;

/// Its texts are Markdown. With no choices, it is answered in the picture if its answer is an object,
/// and otherwise by typing.
#[derive(Clone, Debug, PartialEq)]
pub struct Quiz {
    pub prompt: String,
    pub choices: Vec<Choice>,
    pub answer: Choice,
    /// Any number of the choices may be right, and the answer names them all.
    pub is_multiple: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub label: String,
    /// Picking this in the picture is the same as choosing it.
    pub object: Option<Object>,
}

impl Choice {
    /// As it is stored and graded. Two objects can have one label, such as "slot 3".
    pub fn text(&self) -> String {
        match self.object {
            Some(object) => format!("{} [{}]", plain(&self.label), object.slug()),
            None => plain(&self.label),
        }
    }
}

impl Quiz {
    /// The reply that was stored as `text`.
    pub fn recalled(&self, text: &str) -> Choice {
        let known = self.choices.iter().chain([&self.answer]).find(|choice| choice.text() == text);
        known.cloned().unwrap_or_else(|| words(code(text)))
    }

    /// What the reader means by ticking these choices.
    pub fn ticked(&self, is_ticked: impl Fn(usize) -> bool) -> Choice {
        let ticked = self.choices.iter().enumerate().filter(|(index, _)| is_ticked(*index));
        let labels: Vec<_> = ticked.map(|(_, choice)| choice.label.as_str()).collect();
        words(if labels.is_empty() { "None of them".into() } else { labels.join(" and ") })
    }

    /// What the reader means by picking `object`, if that can be an answer.
    pub fn picked(&self, object: Object) -> Option<Choice> {
        let mut known = self.choices.iter().chain([&self.answer]);
        if let Some(choice) = known.find(|choice| choice.object == Some(object)) {
            return Some(choice.clone());
        }
        let kind = std::mem::discriminant(&self.answer.object?);
        let is_of_that_kind = self.choices.is_empty() && std::mem::discriminant(&object) == kind;
        is_of_that_kind.then(|| Choice { label: object.to_string(), object: Some(object) })
    }

    /// What the reader means by typing `text`. Quotes and capitals are not held against them.
    pub fn typed(&self, text: &str) -> Choice {
        let bare = |text: &str| text.trim().trim_matches(['"', '\'']).to_lowercase();
        let answer = plain(&self.answer.label);
        let last_word = answer.strip_prefix("It ").and_then(|rest| rest.rsplit(' ').next());
        if [Some(&*answer), last_word].into_iter().flatten().any(|right| bare(right) == bare(text))
        {
            return self.answer.clone();
        }
        words(code(text.trim()))
    }
}

fn words(label: impl Into<String>) -> Choice {
    Choice { label: label.into(), object: None }
}

/// Outputs that are not `possible`, but would be if two lines or letters changed places.
pub fn near_misses(possible: &[Vec<u8>]) -> BTreeSet<Vec<u8>> {
    let mut misses = BTreeSet::new();
    for output in possible.iter().take(limits::CHOICES) {
        let mut pieces: Vec<_> =
            output.split_inclusive(|byte| *byte == b'\n').take(LONGEST_OUTPUT).collect();
        if let [line] = pieces[..] {
            pieces = line
                .trim_ascii_end()
                .chunks(1)
                .take(LONGEST_OUTPUT)
                .chain([&line[line.trim_ascii_end().len()..]])
                .collect();
        }
        for index in 1..pieces.iter().filter(|piece| !piece.trim_ascii().is_empty()).count() {
            let mut swapped = pieces.clone();
            swapped.swap(index - 1, index);
            misses.insert(swapped.concat());
        }
    }
    misses.retain(|miss| !possible.contains(miss));
    misses
}

/// Some of `possible`, and some that are not.
fn with_near_misses(possible: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let misses = near_misses(possible);
    let real =
        possible.iter().take(limits::CHOICES - misses.len().min(limits::CHOICES / 2)).cloned();
    let mut outputs: Vec<_> = real.chain(misses).take(limits::CHOICES).collect();
    outputs.sort();
    outputs
}

fn yes_or_no(truth: bool) -> Choice {
    words(if truth { "Yes" } else { "No" })
}

fn of_ending(ending: &Ending) -> Choice {
    words(match ending {
        Ending::Returned(value) => format!("It returns {}", code(&value.to_string())),
        Ending::Failed(..) | Ending::Recorded(_) => format!("It fails with {ending}"),
        Ending::Sleeps => "It sleeps".into(),
        Ending::Killed => "It is killed".into(),
        Ending::Exited => "It exits".into(),
    })
}

impl Present<'_> {
    /// `ending` is that of the call which followed the question, if there was one.
    pub fn quiz(self, asking: &Asking, ending: Option<&Ending>) -> Result<Option<Quiz>, Fault> {
        let (mut choices, answer) = match (asking.about, ending) {
            (About::Present(phrase) | About::Future(phrase), _)
                if self.source.slice(phrase.span) == "outputs"
                    && self.driver.glimpse().is_some() =>
            {
                return self.about_outputs(asking, phrase).map(Some);
            }
            (About::NextCall, None) => return Ok(None),
            (About::NextCall, Some(ending)) => self.about_call(&asking.choices, ending)?,
            (About::Present(phrase) | About::Future(phrase), _) if asking.is_test => {
                (vec![yes_or_no(true), yes_or_no(false)], yes_or_no(self.value(phrase)?.is_true()))
            }
            (About::Present(phrase) | About::Future(phrase), _) => {
                self.about_value(&asking.choices, phrase)?
            }
        };
        // The author may be wrong, and the model is not.
        if !choices.is_empty() && !choices.contains(&answer) {
            choices.push(answer.clone());
        }
        Ok(Some(Quiz { prompt: asking.prompt.clone(), choices, answer, is_multiple: false }))
    }

    /// Which outputs are possible. The choices are the author's, or else the real ones and some near misses.
    fn about_outputs(self, asking: &Asking, phrase: Phrase) -> Result<Quiz, Fault> {
        let possible = self.driver.possible_outputs();
        let possible = possible.ok_or_else(|| {
            phrase.span.fault("this program has too many orders to try them all here")
        })?;
        let mut outputs = vec![];
        for phrase in &asking.choices {
            match self.value(*phrase)? {
                Value::Str(bytes) => outputs.push(bytes.head(usize::MAX)),
                _ => return Err(phrase.span.fault("an output is a string in quotes")),
            }
        }
        if outputs.is_empty() {
            outputs = with_near_misses(&possible);
        }
        let choices = outputs
            .iter()
            .map(|output| words(code(&quote(&output[..].into(), LONGEST_OUTPUT))))
            .collect();
        let quiz =
            Quiz { prompt: asking.prompt.clone(), choices, answer: words(""), is_multiple: true };
        Ok(Quiz { answer: quiz.ticked(|index| possible.contains(&outputs[index])), ..quiz })
    }

    fn about_call(self, given: &[Phrase], ending: &Ending) -> Result<(Vec<Choice>, Choice), Fault> {
        const SUCCEEDS: &str = "It succeeds";
        let mut choices = vec![];
        for phrase in given {
            let text = self.source.slice(phrase.span);
            choices.push(match (text, Errno::named(text)) {
                ("ok", _) => words(SUCCEEDS),
                ("sleeps", _) => of_ending(&Ending::Sleeps),
                ("killed", _) => of_ending(&Ending::Killed),
                (_, Some(errno)) => of_ending(&Ending::Failed(errno, Value::Null)),
                _ => of_ending(&Ending::Returned(self.value(*phrase)?)),
            });
        }
        let answer = of_ending(ending);
        let is_success = matches!(ending, Ending::Returned(_) | Ending::Exited);
        if is_success && !choices.contains(&answer) && choices.contains(&words(SUCCEEDS)) {
            return Ok((choices, words(SUCCEEDS)));
        }
        Ok((choices, answer))
    }

    fn about_value(self, given: &[Phrase], about: Phrase) -> Result<(Vec<Choice>, Choice), Fault> {
        let right = self.value(about)?;
        let mut answer = match right {
            Value::Object(object) => Choice { label: object.to_string(), object: Some(object) },
            _ => words(code(&right.to_string())),
        };
        let mut choices = vec![];
        for phrase in given {
            let (value, text) = (self.value(*phrase)?, self.source.slice(phrase.span));
            // A thread or a constant goes by the name that the author has used for it.
            let is_name = text.starts_with(char::is_alphabetic)
                && text.chars().all(|c| c.is_alphanumeric() || c == '_');
            let choice = match value {
                _ if is_name => Choice { label: code(text), object: self.object(&value) },
                Value::Object(object) => Choice { label: object.to_string(), object: Some(object) },
                _ => words(code(&value.to_string())),
            };
            if value.equals(&right) {
                answer = choice.clone();
            }
            choices.push(choice);
        }
        Ok((choices, answer))
    }
}
