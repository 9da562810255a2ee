//! The text that is open, and its run.

use super::{drafts, host};
use crate::player::{Action, Loaded, Store};
use fdscope_core::Diagnostic;
use fdscope_core::shell::{Link, Place, Subject};
use yew::AttrValue;

#[derive(Clone, Default, PartialEq)]
pub struct Document {
    pub subject: Subject,
    pub text: AttrValue,
    pub original: AttrValue,
    /// The text of the run on screen, which is the last that had no errors.
    pub running: AttrValue,
    pub title: AttrValue,
    pub errors: Vec<Diagnostic>,
    /// The text will outlast the page.
    pub stored: bool,
}

/// Where a new run opens.
#[derive(Clone)]
pub enum Opening {
    Start,
    /// With the stop of the story, from 1, if the link names one.
    At(Option<Place>, Option<usize>),
    Line(usize),
    /// At the start, and playing.
    Play,
}

impl Document {
    pub fn open(subject: Subject) -> Document {
        let original = drafts::original(&subject);
        let (text, stored) = drafts::load(&subject).unwrap_or((original.clone(), true));
        host::guard(&text);
        Document {
            subject,
            text,
            original,
            stored,
            title: "Untitled".into(),
            ..Document::default()
        }
    }

    pub fn set(&mut self, text: AttrValue) {
        host::guard(&text);
        (self.stored, self.text) = (drafts::save(&self.subject, &text), text);
    }

    /// The first line that is not as in the run on screen.
    pub fn first_change(&self) -> Opening {
        let mut old = self.running.lines();
        let changed = self.text.lines().position(|line| old.next() != Some(line));
        changed.map_or(Opening::Start, |index| Opening::Line(index + 1))
    }

    /// Takes note that `text` has been loaded into `store`, or has errors.
    pub fn loaded(&mut self, text: AttrValue, loaded: Loaded, opening: Opening, store: &Store) {
        let scenario = match loaded {
            Ok(scenario) => scenario,
            Err(errors) => {
                if store.state().timeline().is_none() {
                    let message = "The text has errors. It will play once they are mended.";
                    store.dispatch(Action::Failed(message.into()));
                }
                return self.errors = errors;
            }
        };
        (self.running, self.errors) = (text, vec![]);
        self.title = scenario.title().unwrap_or("Untitled").to_owned().into();
        let timeline = store.state().timeline().cloned();
        let action = match opening {
            Opening::Start => None,
            Opening::Play => Some(Action::Play(true)),
            Opening::At(place, stop) => return go_to(store, place, stop),
            Opening::Line(line) => timeline
                .and_then(|timeline| {
                    timeline.step_of_line(line).filter(|step| *step >= timeline.start())
                })
                .map(Action::seek),
        };
        action.into_iter().for_each(|action| store.dispatch(action));
    }

    /// The place on screen, for this browser.
    pub fn bookmark(&self, store: &Store) -> Link {
        let state = store.state();
        let here = Link::to(self.subject.clone());
        let step = (!state.at_start()).then(|| Place::Step(state.step()));
        if state.lesson.is_some() {
            return here;
        }
        if state.is_story() {
            let stop = state.stop().filter(|_| step.is_some()).map(|stop| stop + 1);
            return Link { step, stop, ..here };
        }
        Link { step, view: state.filter().view, detail: state.filter().detail, ..here }
    }

    /// The place on screen, for anyone.
    pub fn link(&self, store: &Store) -> Link {
        let is_public = self.running == self.original && !matches!(self.subject, Subject::Draft(_));
        let subject = if is_public {
            self.subject.clone()
        } else {
            Subject::Text(self.running.as_str().into())
        };
        Link { subject, ..self.bookmark(store) }
    }

    /// For a file, without its ending.
    pub fn file_name(&self) -> String {
        let words: Vec<_> = self
            .title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(8)
            .collect();
        match &self.subject {
            Subject::Lesson(lesson) => lesson.name.into(),
            _ if words.is_empty() => "scenario".into(),
            _ => words.join("-").to_lowercase(),
        }
    }
}

/// Stops may change from one release to the next and steps may not, so the step has the last word.
fn go_to(store: &Store, place: Option<Place>, stop: Option<usize>) {
    if let Some(stop) = stop.filter(|_| store.state().is_story()) {
        store.dispatch(Action::GoToStop(stop.saturating_sub(1)));
        if place == Some(Place::Step(store.state().step())) {
            return;
        }
    }
    place.into_iter().for_each(|place| store.dispatch(Action::Seek(place)));
}
