//! What the header's tools do, and what they put inside the player.

use super::{Message, Opening, Site};
use crate::player::{
    Action, Asker, Depth, Layout, Onward, Options, Origin, Panes, Slot, action_for, is_within,
};
use crate::site::act::{Act, Actor, Offers, PoolOffer};
use crate::site::editor::Editor;
use crate::site::excerpt::{FindingOffer, RangeForm};
use crate::site::header::Tool;
use crate::site::predict::Predict;
use crate::site::share::page_address;
use crate::site::{course, drafts, host, progress};
use fdscope_core::Timeline;
use fdscope_core::shell::{DScript, Embedding, Filter, Language, Subject};
use yew::prelude::*;

const FIRST_SCRIPT: &str = "#pragma D option flowindent
syscall:::entry { printf(\"process %d\", pid); }
syscall:::return { printf(\"= %d\", arg0); }
fbt::fd_find:, fbt::getf:, fbt::setf: {}
";

impl Site {
    /// What the site puts inside the player.
    pub(super) fn slots(&self, context: &Context<Self>) -> Callback<Slot, Html> {
        let (link, document, store) =
            (context.link().clone(), self.document.clone(), self.store.clone());
        let is_embedded = self.embedding.is_some();
        let has_editor = self.editing && !is_embedded && !self.presenting;
        let on_act = link.callback(|(text, opening)| Message::Replaced(text, opening));
        let actor = Actor { store: store.clone(), text: document.text.clone(), on_act };
        let is_asking = self.predicting || document.homework().is_some();
        let can_act = !is_embedded && !is_asking && document.subject != Subject::Home;
        let has_call_box = can_act && !self.presenting;
        let on_excerpt =
            link.callback(|text: String| Message::Opened(vec![(String::new(), text.into_bytes())]));
        Callback::from(move |slot| {
            let (state, store) = (store.state(), store.clone());
            let scenario = state.timeline().filter(|timeline| !timeline.is_program()).cloned();
            match (slot, scenario) {
                (Slot::AboveCalls, _) if has_editor => html! {
                    <Editor
                        key={drafts::key(&document.subject)}
                        document={document.clone()}
                        on_input={link.callback(Message::Typed)}
                    />
                },
                (Slot::BelowCalls, Some(timeline)) if has_call_box => {
                    match timeline.line_after(state.step()) {
                        Some(_) => html! { <Act actor={actor.clone()} /> },
                        None => html! { <RangeForm {timeline} on_excerpt={on_excerpt.clone()} /> },
                    }
                }
                (Slot::Finding(finding), Some(timeline))
                    if has_call_box
                        && timeline.trace().is_some_and(|trace| !trace.takes_calls()) =>
                {
                    html! { <FindingOffer key={finding} {timeline} {finding} on_excerpt={on_excerpt.clone()} /> }
                }
                (Slot::Actions(shown, object), Some(timeline))
                    if can_act && timeline.trace().is_none() =>
                {
                    html! { <Offers actor={actor.clone()} calls={shown.frame.actions(object)} /> }
                }
                (Slot::AboveWords, _) if state.asker.is_some() => {
                    html! { <Predict {store} /> }
                }
                (Slot::AboveWords, _) if can_act => html! { <PoolOffer actor={actor.clone()} /> },
                _ => Html::default(),
            }
        })
    }

    /// Where Next leads from the last stop.
    pub(super) fn onward(&self, context: &Context<Self>) -> Option<Onward> {
        let (document, site) = (&self.document, context.link());
        let next = document.part + 1;
        let (label, go) = if next < document.parts() {
            ("Next part", site.callback(move |()| Message::GoToPart(next, Opening::Start)))
        } else if self.embedding.is_some() {
            return None;
        } else if document.homework().is_some() {
            ("Hand in", site.callback(|()| Message::Use(Tool::HandIn)))
        } else {
            let (link, label) = course::after(&document.subject)?;
            let follow = move |()| _ = gloo::utils::window().location().set_hash(&link.fragment());
            (label, Callback::from(follow))
        };
        Some(Onward { label: label.into(), go })
    }

    /// The page's own keys: those that pass from one part of a lecture to another, and Present's L.
    pub(super) fn message_for(&self, event: &KeyboardEvent) -> Option<Message> {
        let has_modifier = event.ctrl_key() || event.alt_key() || event.meta_key();
        if self.presenting && event.key().eq_ignore_ascii_case("l") && !has_modifier {
            return (!is_within(event, "input[aria-label]:not([type])"))
                .then_some(Message::Use(Tool::Calls));
        }
        let (state, part) = (self.store.state(), self.document.part);
        if self.document.lecture.is_none() || state.is_choosing || state.loading.is_some() {
            return None;
        }
        match action_for(&state, event)? {
            Action::Next if state.at_end() && state.lesson.is_some() => {
                Some(Message::Act(Action::LeaveExperiment))
            }
            _ if state.lesson.is_some() => None,
            Action::Next if state.at_end() && part + 1 < self.document.parts() => {
                Some(Message::GoToPart(part + 1, Opening::Start))
            }
            Action::Previous if state.at_start() && part > 0 => {
                Some(Message::GoToPart(part - 1, Opening::End))
            }
            _ => None,
        }
    }

    pub(super) fn choose_depth(&mut self, needs_steps: bool) {
        // An `ask` line is a stop of the story, and a figure has no button that leads there.
        let is_figure = self.embedding.as_ref().is_some_and(|embedding| embedding.is_figure);
        self.depth = match needs_steps || self.predicting {
            true => Depth::UnderTheHood,
            false if is_figure || self.document.lecture.is_some() => Depth::Story,
            false => progress::depth(),
        };
        self.configure();
        self.store.dispatch(Action::SetDepth(self.depth));
        // Every student gets the same questions, whichever view they choose.
        let for_all: Asker = |timeline, from, _| timeline.question(from, Filter::default());
        let asker = if self.document.is_practice() { for_all } else { Timeline::question };
        self.store.dispatch(Action::Predict(self.predicting.then_some(asker)));
    }

    fn configure(&self) {
        let is_home = self.document.subject == Subject::Home;
        let panes = match self.presenting {
            true => Panes { scenario: self.lists_calls, ..Panes::NONE },
            false if self.embedding.is_some() || is_home => Panes::NONE,
            false => Panes::default(),
        };
        let layout = match (&self.embedding, &self.document.subject) {
            (Some(Embedding { is_figure: true, .. }), subject) => {
                let lesson = if let Subject::Lesson(lesson) = subject {
                    Some(lesson.name.into())
                } else {
                    None
                };
                Layout::Figure(Origin { site: page_address().into(), lesson })
            }
            _ if self.presenting => Layout::Projected,
            _ => Layout::Player,
        };
        self.store.dispatch(Action::Configure(Options {
            filter: Filter::default(),
            bounds: self.embedding.clone().unwrap_or_default().bounds,
            layout,
            panes,
            has_story: !is_home && !self.predicting,
            loops: is_home,
        }));
    }

    fn open_script(&mut self) {
        let state = self.store.state();
        if state.timeline().is_some_and(|timeline| timeline.trace().is_some()) {
            self.notice = Some(
                "A script watches a scenario or a program. Make a scenario of this trace first."
                    .into(),
            );
        } else if self.predicting {
            self.notice =
                Some("A script would give the answers away. Turn Predict off first.".into());
        } else {
            let own = state.timeline().and_then(|timeline| DScript::within(timeline.text()));
            if state.script.is_none() && own.is_none() {
                self.store.dispatch(Action::Script(Some(FIRST_SCRIPT.into())));
            }
        }
    }

    pub(super) fn use_tool(&mut self, tool: Tool) {
        match tool {
            Tool::Edit => self.editing ^= true,
            Tool::Predict => {
                self.predicting ^= true;
                self.choose_depth(false);
                self.recall_answers();
                if self.predicting && self.store.state().at_end() {
                    self.store.dispatch(Action::First);
                }
                self.bookmark();
            }
            Tool::Dtrace => self.open_script(),
            Tool::Present => self.present(true),
            Tool::Calls => {
                self.lists_calls ^= true;
                self.configure();
            }
            Tool::Open => host::choose_files(),
            Tool::Save => {
                let timeline = self
                    .store
                    .state()
                    .timeline()
                    .filter(|_| self.document.lecture.is_none())
                    .cloned();
                let ending = match timeline.as_ref().map(|it| {
                    (it.scenario().code().map(|code| code.language), it.trace().is_some())
                }) {
                    Some((Some(Language::C), _)) => "c",
                    Some((Some(Language::Shell), _)) => "sh",
                    Some((_, true)) => "txt",
                    _ => "fds",
                };
                let name = format!("{}.{ending}", self.document.file_name());
                let state = self.store.state();
                host::download(&name, "text/plain", &self.document.text_with_script(&state));
                if let Some(script) =
                    state.script.as_ref().filter(|_| !self.document.can_carry_script(&state))
                {
                    host::download(
                        &format!("{}.d", self.document.file_name()),
                        "text/plain",
                        script,
                    );
                }
            }
            dialog => self.dialog = Some(dialog),
        }
    }

    pub(super) fn present(&mut self, on: bool) {
        (self.presenting, self.has_arrived) = (on, on);
        host::present(on);
        self.configure();
    }
}
