//! From the URL to what is open, and back.

use super::Site;
use crate::player::{Action, Depth, wants_stillness};
use crate::site::document::{Document, Opening};
use crate::site::drafts;
use fdscope_core::shell::{Filter, Link, Subject};
use fdscope_core::{Detail, View};
use gloo::utils::{document, history, window};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::HtmlElement;
use yew::prelude::*;

impl Site {
    pub(super) fn navigate(&mut self, context: &Context<Self>) {
        let hash = window().location().hash().unwrap_or_default();
        let parsed = Link::parse(hash.trim_start_matches('#'));
        self.notice = parsed.as_ref().err().cloned();
        let link = parsed.unwrap_or_default();
        if self.document.subject == Subject::Home && !self.finished {
            self.home_scroll = window().scroll_y().unwrap_or(0.0);
        }
        (self.finished, self.has_arrived) = (link.finish, true);
        (self.typing, self.stepping, self.dialog, self.embedded) = (None, None, None, link.embed);
        self.predicting = link.predict || matches!(link.subject, Subject::Practice(..));
        self.document = Document::open(link.subject);
        if self.embedded {
            self.document.text = self.document.original.clone();
        }
        let is_home = self.document.subject == Subject::Home;
        if let (Subject::Lesson(lesson), false) = (&self.document.subject, self.embedded) {
            drafts::set_latest_lesson(lesson);
        }
        self.presenting &= !is_home;
        self.store.cancel();
        self.store.dispatch(Action::Failed(String::new()));

        // A link that names a view or a detail is to a step as it is seen under the hood.
        let filter = match is_home {
            true => Filter { view: Some(View::Tree), detail: Some(Detail::Normal) },
            false => Filter { view: link.view, detail: link.detail },
        };
        let needs_steps = self.predicting || filter != Filter::default();
        self.depth = if needs_steps { Depth::UnderTheHood } else { drafts::depth() };
        self.configure();
        self.store.dispatch(Action::SetDepth(self.depth));
        self.store.dispatch(Action::SetFilter(filter));
        let plays = is_home && !self.finished && !wants_stillness();
        self.run(context, if plays { Opening::Play } else { Opening::At(link.step, link.stop) });
        self.editing = matches!(self.document.subject, Subject::Draft(_))
            && self.document.text == self.document.original;
        if !self.document.stored {
            self.notice = Some(
                "This text is too large for the browser to keep, so a reload will close it.".into(),
            );
        }
    }

    /// Once the page is drawn: the first screen is as it was left, and a lesson has the keyboard.
    pub(super) fn settle(&self) {
        let is_home = self.document.subject == Subject::Home && !self.finished;
        let start =
            document().query_selector("#finish, .bench:not(.editing) .player").ok().flatten();
        start.map(|start| start.unchecked_into::<HtmlElement>().focus());
        window().scroll_to_with_x_and_y(0.0, if is_home { self.home_scroll } else { 0.0 });
    }

    /// A file becomes a draft of its own, so it replaces nothing.
    pub(super) fn open_file(&mut self, bytes: &[u8]) {
        match fdscope_core::decode(bytes) {
            Ok(text) => {
                let subject = drafts::fresh();
                drafts::save(&subject, &text.into());
                window().location().set_hash(&Link::to(subject).fragment()).ok();
            }
            Err(error) => self.notice = Some(format!("That cannot be opened: {}.", error.message)),
        }
    }

    /// Keeps the place in the URL, with no new entry in the history.
    pub(super) fn bookmark(&self) {
        let hash = window().location().hash().unwrap_or_default();
        let is_current = Link::parse(hash.trim_start_matches('#'))
            .is_ok_and(|link| link.subject == self.document.subject);
        let state = self.store.state();
        let is_home = self.document.subject == Subject::Home;
        if is_current && !is_home && state.timeline().is_some() && state.lesson.is_none() {
            let (predict, embed) = (
                self.predicting && !matches!(self.document.subject, Subject::Practice(..)),
                self.embedded,
            );
            let link = Link { predict, embed, ..self.document.bookmark(&self.store) };
            history().replace_state_with_url(&JsValue::NULL, "", Some(&link.fragment())).ok();
        }
    }
}
