//! From the URL to what is open, and back.

use super::{Opening, Site};
use crate::player::{Action, wants_stillness};
use crate::site::document::Document;
use crate::site::{drafts, progress};
use fdscope_core::shell::{Filter, Link, Subject};
use fdscope_core::{Detail, View};
use gloo::utils::{document, history, window};
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::HtmlElement;
use yew::prelude::*;

const NO_SUCH_DRAFT: &str = "This address names a draft, which only the browser that wrote it has. \
    Ask its author to use Share, which puts the whole text into the link.";

fn present_link() -> Result<Link, String> {
    Link::parse(window().location().hash().unwrap_or_default().trim_start_matches('#'))
}

/// The history keeps `shows_edit` through a reload, and a copy of the address does not.
fn replace_address(link: &Link, shows_edit: bool) {
    history().replace_state_with_url(&JsValue::from(shows_edit), "", Some(&link.fragment())).ok();
}

/// Where the address leads. One that asks for a new draft becomes that draft's.
fn destination() -> Result<Link, String> {
    let link = present_link()?;
    if let Some(kind) = &link.new {
        let link = Link::to(Subject::Draft(drafts::add(drafts::starter(kind))));
        replace_address(&link, true);
        return Ok(link);
    }
    match link.subject {
        Subject::Draft(1..) if drafts::load(&link.subject).is_none() => Err(NO_SUCH_DRAFT.into()),
        _ => Ok(link),
    }
}

impl Site {
    pub(super) fn navigate(&mut self, context: &Context<Self>) {
        let found = destination();
        self.notice = found.as_ref().err().cloned().or(self.notice_to_come.take());
        let link = found.unwrap_or_default();
        if self.document.subject == Subject::Home && !self.finished {
            self.home_scroll = window().scroll_y().unwrap_or(0.0);
        }
        (self.finished, self.has_arrived) = (link.finish, true);
        (self.typing, self.stepping, self.dialog) = (None, None, None);
        self.embedding = link.embed.clone();

        // A step is a step of the sender's text, which the reader's own edit may not have.
        let is_own = history().state().is_ok_and(|state| state.is_truthy());
        let as_sent = link.embed.is_some() || link.step.is_some() && !is_own;
        self.document = Document::open(link.subject.clone(), as_sent);
        self.document.go_to_part(link.part.unwrap_or(1).saturating_sub(1));
        self.document.added = link.with.clone();
        self.editing =
            matches!(link.subject, Subject::Draft(_)) && drafts::is_starter(&self.document.text);
        if let (Subject::Lesson(lesson), None) = (&link.subject, &link.embed) {
            progress::set_latest_lesson(lesson);
        }
        let is_home = link.subject == Subject::Home;
        self.presenting &= !is_home;
        self.predicting = link.predict;
        self.script =
            link.dtrace.clone().or_else(|| drafts::script(&link.subject).filter(|_| !as_sent));
        self.store.dispatch(Action::Script(self.script.clone()));

        let (filter, opening) = match is_home {
            true => {
                let filter = Filter { view: Some(View::Tree), detail: Some(Detail::Normal) };
                (filter, if wants_stillness() { Opening::Start } else { Opening::Play })
            }
            false => (Filter { view: link.view, detail: link.detail }, Opening::At(Rc::new(link))),
        };
        self.begin(context, filter, opening);
    }

    /// Clears the player, and runs the scenario that is open.
    pub(super) fn begin(&mut self, context: &Context<Self>, filter: Filter, opening: Opening) {
        self.predicting |= self.document.is_practice();
        self.answered = None;
        self.store.cancel();
        self.store.dispatch(Action::Failed(String::new()));
        // A link that names a view or a detail is to a step as it is seen under the hood.
        self.choose_depth(filter != Filter::default());
        self.store.dispatch(Action::SetFilter(filter));
        if !self.finished {
            self.run(context, opening);
        }
    }

    pub(super) fn go_to_part(&mut self, context: &Context<Self>, part: usize, opening: Opening) {
        // Predict stays on from part to part, unless it came with a practice problem.
        self.predicting &= !self.document.is_practice();
        self.document.go_to_part(part);
        self.document.added.clear();
        self.has_arrived = true;
        self.begin(context, Filter::default(), opening);
        self.bookmark();
    }

    /// Once the page is drawn: the first screen is as it was left, and a lesson has the keyboard.
    pub(super) fn settle(&self) {
        if self.embedding.is_some() {
            // Taking the focus would scroll the post around the iframe.
            return;
        }
        let is_home = self.document.subject == Subject::Home && !self.finished;
        let start =
            document().query_selector("#finish, .bench:not(.editing) .player").ok().flatten();
        start.map(|start| start.unchecked_into::<HtmlElement>().focus());
        window().scroll_to_with_x_and_y(0.0, if is_home { self.home_scroll } else { 0.0 });
    }

    /// Keeps the place in the URL, with no new entry in the history.
    pub(super) fn bookmark(&self) {
        let (state, document) = (self.store.state(), &self.document);
        let is_current = present_link().is_ok_and(|link| link.subject == document.subject);
        if !is_current || document.subject == Subject::Home || state.lesson.is_some() {
            return;
        }
        let mut link = document.bookmark(&state);
        if state.at_start() && document.unshown_edit.is_none() {
            (link.step, link.stop) = (None, None);
        }
        link.predict = self.predicting && !document.is_practice();
        link.embed = self.embedding.clone();
        replace_address(&link, document.unshown_edit.is_none());
    }
}
