//! The text that is open, and the scenario of it that plays.

use super::progress::Sheet;
use super::storage::{self, Refusal};
use super::{drafts, host};
use crate::player::{Shared, State};
use fdscope_core::Diagnostic;
use fdscope_core::shell::{DScript, Language, Lecture, LikeC, Link, Part, Subject};
use yew::AttrValue;

#[derive(Clone, Default, PartialEq)]
pub struct Document {
    pub subject: Subject,
    pub text: AttrValue,
    pub original: AttrValue,
    /// The reader's own edit, while a link has the original shown in its place.
    pub unshown_edit: Option<AttrValue>,
    /// The text as it last was with no errors, which is that of the run on screen.
    pub running: AttrValue,
    pub title: AttrValue,
    pub errors: Vec<Diagnostic>,
    pub lecture: Option<Shared<Lecture>>,
    /// The lines that a link or the reader has added to a program, which are no part of its text.
    pub added: String,
    /// Present if the scenario seems to have been meant as C.
    pub like_c: Option<Shared<LikeC>>,
    /// Of a lecture, from 0.
    pub part: usize,
}

impl Document {
    /// With `as_sent`, it is the text that the sender of a link saw, whatever the reader has made of it.
    pub fn open(subject: Subject, as_sent: bool) -> Document {
        let (original, mut edit) = (drafts::original(&subject), drafts::load(&subject));
        let unshown_edit = edit.take_if(|_| as_sent && !matches!(subject, Subject::Draft(_)));
        let text = edit.unwrap_or(original.clone());
        let title = "Untitled".into();
        let mut document =
            Document { subject, original, unshown_edit, title, ..Document::default() };
        document.show(text);
        document
    }

    /// Takes a text that is stored already.
    pub fn show(&mut self, text: AttrValue) {
        host::guard(&text);
        self.lecture = Lecture::read(&text).map(Shared::new);
        self.text = text;
        self.go_to_part(self.part);
    }

    /// Takes a text from the reader, and stores it.
    pub fn set(&mut self, text: AttrValue) {
        if let Some(edit) = self.unshown_edit.take() {
            drafts::set_aside(&self.subject, &edit);
        }
        drafts::save(&self.subject, &text);
        let mut old = self.text.lines();
        let changed = text.lines().position(|line| old.next() != Some(line));
        // The turns of the old program are not the new one's, and what is no program takes no input.
        let is_program = Language::has_sign_of_c(&text) || Language::declared(&text).is_some();
        let kept = self
            .added
            .split_inclusive('\n')
            .filter(|line| is_program && !line.contains("@ schedule"));
        self.added = kept.collect();
        self.show(text);
        if let Some((lecture, index)) = self.lecture.as_ref().zip(changed) {
            self.part = lecture.part_at(index + 1);
        }
    }

    pub fn go_to_part(&mut self, part: usize) {
        self.part = part.min(self.parts() - 1);
    }

    pub fn parts(&self) -> usize {
        self.lecture.as_ref().map_or(1, |lecture| lecture.parts.len())
    }

    fn present_part(&self) -> Option<&Part> {
        self.lecture.as_ref().map(|lecture| &lecture.parts[self.part])
    }

    /// The text to play.
    pub fn scenario(&self) -> Result<String, Diagnostic> {
        self.present_part().map_or_else(|| Ok(self.text.to_string()), |part| part.text.clone())
    }

    /// Its questions are Predict's.
    pub fn is_practice(&self) -> bool {
        self.present_part()
            .map_or(matches!(self.subject, Subject::Practice(..)), |part| part.is_practice)
    }

    pub fn homework(&self) -> Option<&Shared<Lecture>> {
        self.lecture.as_ref().filter(|lecture| lecture.is_homework)
    }

    /// Where the answers to the part on screen are kept, if this is a homework.
    pub fn sheet(&self) -> Option<Sheet> {
        self.homework().map(|homework| Sheet::of_homework(homework, self.part))
    }

    pub fn is_edited(&self) -> bool {
        self.text != self.original && !matches!(self.subject, Subject::Draft(_))
    }

    /// Why the text will not outlast the page.
    pub fn refusal(&self) -> Option<Refusal> {
        storage::refusal(&drafts::key(&self.subject)).filter(|_| !drafts::is_starter(&self.text))
    }

    /// The place on screen, for this browser.
    pub fn bookmark(&self, state: &State) -> Link {
        let is_on_screen = state.timeline().is_some() && state.lesson.is_none();
        let place = if is_on_screen { state.link() } else { Link::default() };
        let part = (self.part > 0).then_some(self.part + 1);
        Link { subject: self.subject.clone(), part, with: self.added.clone(), ..place }
    }

    /// The whole text, for anyone.
    pub fn public_subject(&self) -> Subject {
        match self.subject {
            _ if self.is_edited() => Subject::Text(self.text.as_str().into()),
            Subject::Draft(_) => Subject::Text(self.text.as_str().into()),
            _ => self.subject.clone(),
        }
    }

    /// Shell lines have no comment to carry one in, and a lecture's parts each carry their own.
    pub fn can_carry_script(&self, state: &State) -> bool {
        let code = state.timeline().and_then(|timeline| timeline.scenario().code());
        self.lecture.is_none() && code.is_none_or(|code| code.language == Language::C)
    }

    /// The text, with the script that is open beside it.
    pub fn text_with_script(&self, state: &State) -> String {
        match state.script.as_ref().filter(|_| self.can_carry_script(state)) {
            Some(script) => DScript::put_within(&self.text, script),
            None => self.text.to_string(),
        }
    }

    /// For a file, without its ending.
    pub fn file_name(&self) -> String {
        match (&self.subject, &self.lecture) {
            (Subject::Lesson(lesson), _) => lesson.name.into(),
            (_, Some(lecture)) => file_name(&lecture.title),
            _ => file_name(&self.title),
        }
    }
}

/// The first words of `title`, with dashes between them.
pub fn file_name(title: &str) -> String {
    let words = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let name = words.take(8).collect::<Vec<_>>().join("-").to_lowercase();
    if name.is_empty() { "scenario".into() } else { name }
}
