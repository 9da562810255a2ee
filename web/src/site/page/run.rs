//! Runs the text that is open, and keeps what the reader makes of the run.

use super::{Message, Site};
use crate::player::{Action, Loaded, Shared};
use crate::site::drafts;
use crate::site::progress::{self, Sheet};
use fdscope_core::shell::{Link, Subject};
use std::rc::Rc;
use yew::prelude::*;

/// Where a new run opens.
#[derive(Clone)]
pub enum Opening {
    Start,
    /// At the start, and playing.
    Play,
    End,
    At(Rc<Link>),
    /// At the first line that is not as in this text.
    ChangeFrom(Rc<str>),
    Line(usize),
}

impl Site {
    pub(super) fn run(&self, context: &Context<Self>, opening: Opening) {
        let text = self.document.text.clone();
        let then = context
            .link()
            .callback(move |loaded| Message::Loaded(text.clone(), loaded, opening.clone()));
        match self.document.scenario() {
            Ok(scenario) => self.store.load(scenario + &self.document.added, then),
            Err(error) => then.emit(Err(vec![error])),
        }
    }

    pub(super) fn run_what_was_typed(&mut self, context: &Context<Self>) {
        let state = self.store.state();
        let old = state.timeline().map_or("", |timeline| timeline.text());
        // A lecture's text may have gone on to a part of another kind.
        if self.document.lecture.is_some() && self.predicting != self.document.is_practice() {
            self.predicting ^= true;
            self.choose_depth(false);
        }
        self.run(context, Opening::ChangeFrom(old.into()));
    }

    /// Takes note that `text` has been loaded into the store, or has errors.
    pub(super) fn loaded(&mut self, text: AttrValue, loaded: Loaded, opening: Opening) {
        let document = &mut self.document;
        document.errors = match &document.lecture {
            Some(lecture) => lecture.errors(),
            None => loaded.as_ref().err().cloned().unwrap_or_default(),
        };
        let Ok(scenario) = loaded else {
            if self.store.state().timeline().is_none() {
                let message = "The text has errors. It will play once they are mended.";
                self.store.dispatch(Action::Failed(message.into()));
                self.editing = true;
            }
            return;
        };
        document.running = text;
        document.like_c = scenario.like_c().map(Shared::new);
        self.store.dispatch(Action::Added(document.added.as_str().into()));
        document.title = scenario.title().unwrap_or("Untitled").to_owned().into();
        self.recall_answers();
        self.open_at(opening);
    }

    fn open_at(&self, opening: Opening) {
        let store = &self.store;
        match opening {
            Opening::Start => {}
            Opening::Play => store.dispatch(Action::Play(true)),
            Opening::End if self.predicting => store.dispatch(Action::seek(usize::MAX)),
            Opening::End => store.dispatch(Action::Last),
            Opening::ChangeFrom(old) => store.dispatch(Action::GoToChange(old)),
            Opening::At(link) => {
                store.open_at(link.step.clone(), link.stop);
                store.dispatch(Action::Attend(link.select.clone(), link.show));
            }
            Opening::Line(line) => {
                let step =
                    store.state().timeline().and_then(|timeline| timeline.step_of_line(line));
                step.into_iter().for_each(|step| store.dispatch(Action::seek(step)));
            }
        }
    }

    /// Where the answers to the run on screen are kept, if anywhere.
    pub(super) fn sheet(&self) -> Option<Sheet> {
        let state = self.store.state();
        let timeline = state.timeline().filter(|_| state.lesson.is_none())?;
        let homework =
            self.document.sheet().filter(|_| self.predicting == self.document.is_practice());
        homework.or_else(|| self.predicting.then(|| Sheet::of_game(timeline.text())))
    }

    pub(super) fn recall_answers(&mut self) {
        self.answered = self.sheet().map(|sheet| (sheet.read(), sheet));
        if let Some((answers, _)) = &self.answered {
            self.store.dispatch(Action::Recall(answers.clone()));
        }
    }

    /// True if there is a new answer.
    pub(super) fn note_answers(&mut self) -> bool {
        let (answers, present) = (self.store.state().answers(), self.sheet());
        let Some((kept, sheet)) = &mut self.answered else { return false };
        // While a new run is on its way, the store's answers are not this sheet's.
        let is_current =
            present.as_ref() == Some(sheet) && self.document.running == self.document.text;
        if !is_current || *kept == answers {
            return false;
        }
        sheet.write(&answers);
        *kept = answers;
        true
    }

    /// What the reader types at a program's terminal goes into the address.
    pub(super) fn note_added(&mut self) {
        let state = self.store.state();
        let is_current = state.timeline().is_some() && self.document.running == self.document.text;
        if is_current && state.lesson.is_none() {
            self.document.added = state.run.added.to_string();
        }
    }

    pub(super) fn note_script(&mut self) {
        let script = self.store.state().script.clone();
        if std::mem::replace(&mut self.script, script) != self.script && self.embedding.is_none() {
            drafts::save_script(&self.document.subject, self.script.as_deref());
        }
    }

    pub(super) fn note_depth(&mut self) {
        let depth = self.store.state().depth;
        if std::mem::replace(&mut self.depth, depth) != depth && self.embedding.is_none() {
            progress::set_depth(depth);
        }
    }

    /// True if a lesson has just been finished.
    pub(super) fn note_progress(&self) -> bool {
        let Subject::Lesson(lesson) = self.document.subject else { return false };
        let state = self.store.state();
        let is_at_end = state.steps() > 0 && state.at_end() && state.lesson.is_none();
        let is_news = is_at_end && !progress::is_done(lesson);
        if is_news {
            progress::mark_done(lesson);
        }
        is_news
    }
}
