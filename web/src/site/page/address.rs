//! From the URL to what is open, and back.

use super::Site;
use crate::player::Action;
use crate::site::document::{Document, Opening};
use crate::site::drafts;
use fdscope_core::shell::{Filter, Link, Subject};
use gloo::utils::{history, window};
use wasm_bindgen::JsValue;
use yew::prelude::*;

impl Site {
    pub(super) fn navigate(&mut self, context: &Context<Self>) {
        let hash = window().location().hash().unwrap_or_default();
        let parsed = Link::parse(hash.trim_start_matches('#'));
        self.notice = parsed.as_ref().err().cloned();
        let link = parsed.unwrap_or_default();
        (self.typing, self.stepping, self.dialog, self.embedded) = (None, None, None, link.embed);
        self.predicting = link.predict || matches!(link.subject, Subject::Practice(..));
        self.document = Document::open(link.subject);
        if self.embedded {
            self.document.text = self.document.original.clone();
        }
        let is_home = self.document.subject == Subject::Home;
        let still = window()
            .match_media("(prefers-reduced-motion: reduce)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches());
        self.presenting &= !is_home;
        self.store.cancel();
        self.configure(Filter { view: link.view, detail: link.detail });
        self.store.dispatch(Action::Failed(String::new()));
        self.run(
            context,
            if is_home && !still {
                Opening::Play
            } else {
                link.step.map_or(Opening::Start, Opening::Step)
            },
        );
        self.editing = matches!(self.document.subject, Subject::Draft(_))
            && self.document.text == self.document.original;
        if !self.document.stored {
            self.notice = Some(
                "This text is too large for the browser to keep, so a reload will close it.".into(),
            );
        }
        window().scroll_to_with_x_and_y(0.0, 0.0);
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
        if is_current && self.store.state().timeline.is_some() {
            let (predict, embed) = (
                self.predicting && !matches!(self.document.subject, Subject::Practice(..)),
                self.embedded,
            );
            let link = Link { predict, embed, ..self.document.bookmark(&self.store) };
            history().replace_state_with_url(&JsValue::NULL, "", Some(&link.fragment())).ok();
        }
    }
}
