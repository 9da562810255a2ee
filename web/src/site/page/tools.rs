//! What the header's tools do, and what they put inside the player.

use super::{Message, Site};
use crate::player::{Action, Depth, Onward, Options, Panes, Slot};
use crate::site::act::{Act, Actor, Offers};
use crate::site::editor::Editor;
use crate::site::header::Tool;
use crate::site::predict::Predict;
use crate::site::{course, drafts, host};
use fdscope_core::shell::Subject;
use yew::prelude::*;

impl Site {
    /// What the site puts inside the player.
    pub(super) fn slots(&self, context: &Context<Self>) -> Callback<Slot, Html> {
        let (link, document, store) =
            (context.link().clone(), self.document.clone(), self.store.clone());
        let (editing, predicting, plain) =
            (self.editing, self.predicting, self.embedded || self.presenting);
        let on_act = link.callback(|(text, opening)| Message::Replaced(text, opening));
        let actor = Actor { store: store.clone(), text: document.text.clone(), on_act };
        let can_act = !self.embedded && !predicting && document.subject != Subject::Home;
        Callback::from(move |slot| {
            let (state, store) = (store.state(), store.clone());
            match (slot, state.timeline().cloned()) {
                (Slot::AboveCalls, _) if editing && !plain => html! {
                    <Editor
                        key={drafts::key(&document.subject)}
                        document={document.clone()}
                        on_input={link.callback(Message::Typed)}
                    />
                },
                (Slot::BelowCalls, Some(timeline)) if can_act => html! {
                    <Act
                        actor={actor.clone()}
                        {timeline}
                        step={state.step()}
                        on_excerpt={link.callback(|text: String| Message::Opened(text.into_bytes()))}
                    />
                },
                (Slot::Actions(frame, object), Some(timeline))
                    if can_act && timeline.trace().is_none() =>
                {
                    html! {
                        <Offers actor={actor.clone()} calls={frame.actions(object)} />
                    }
                }
                (Slot::AboveWords, Some(timeline)) if predicting && !state.is_story() => html! {
                    <Predict {timeline} filter={state.filter()} step={state.step()} at_end={state.at_end()} {store} />
                },
                _ => Html::default(),
            }
        })
    }

    pub(super) fn onward(&self) -> Option<Onward> {
        let (link, label) = course::after(&self.document.subject).filter(|_| !self.embedded)?;
        let go = Callback::from(move |()| {
            _ = gloo::utils::window().location().set_hash(&link.fragment())
        });
        Some(Onward { label: label.into(), go })
    }

    pub(super) fn configure(&self) {
        let is_home = self.document.subject == Subject::Home;
        let is_bare = self.presenting || self.embedded || is_home;
        self.store.dispatch(Action::Configure(Options {
            panes: if is_bare { Panes::NONE } else { Panes::default() },
            has_story: !is_home && !self.predicting,
            loops: is_home,
            ..Options::default()
        }));
    }

    pub(super) fn use_tool(&mut self, tool: Tool) {
        match tool {
            Tool::Edit => self.editing ^= true,
            Tool::Predict => {
                self.predicting ^= true;
                self.depth = if self.predicting { Depth::UnderTheHood } else { drafts::depth() };
                self.configure();
                self.store.dispatch(Action::SetDepth(self.depth));
                if self.predicting && self.store.state().at_end() {
                    self.store.dispatch(Action::First);
                }
            }
            Tool::Present => self.present(true),
            Tool::Open => host::choose_file(),
            Tool::Save => {
                let is_trace = self
                    .store
                    .state()
                    .timeline()
                    .is_some_and(|timeline| timeline.trace().is_some());
                host::download(
                    &(self.document.file_name() + if is_trace { ".txt" } else { ".fds" }),
                    "text/plain",
                    &self.document.text,
                );
            }
            dialog => self.dialog = Some(dialog),
        }
    }

    pub(super) fn present(&mut self, on: bool) {
        self.presenting = on;
        host::present(on);
        self.configure();
    }
}
