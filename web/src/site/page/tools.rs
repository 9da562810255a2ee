//! What the header's tools do, and what they put inside the player.

use super::{Message, Site};
use crate::player::{Action, Options, Panes, Slot};
use crate::site::act::Act;
use crate::site::editor::Editor;
use crate::site::header::{Tool, pager};
use crate::site::predict::Predict;
use crate::site::{drafts, host};
use fdscope_core::shell::{Filter, Subject};
use yew::prelude::*;

const NO_PANES: Panes = Panes { scenario: false, kernel: false, inspector: false };

impl Site {
    /// What the site puts inside the player.
    pub(super) fn slots(&self, context: &Context<Self>) -> Callback<Slot, Html> {
        let (link, document, store) =
            (context.link().clone(), self.document.clone(), self.store.clone());
        let (editing, predicting, plain) =
            (self.editing, self.predicting, self.embedded || self.presenting);
        Callback::from(move |slot| {
            let (state, store) = (store.state().clone(), store.clone());
            match (slot, state.timeline.clone()) {
                (Slot::AboveScenario, _) if editing && !plain => html! {
                    <Editor
                        key={drafts::key(&document.subject)}
                        document={document.clone()}
                        on_input={link.callback(Message::Typed)}
                    />
                },
                (Slot::BelowScenario(frame), Some(timeline)) if !plain && !predicting => html! {
                    <Act
                        {timeline}
                        {frame}
                        step={state.step}
                        selected={state.selected}
                        text={&document.text}
                        on_act={link.callback(|(text, opening)| Message::Replaced(text, opening))}
                        on_excerpt={link.callback(|text: String| Message::Opened(text.into_bytes()))}
                    />
                },
                (Slot::Dock, Some(timeline)) => html! {
                    <>
                        if predicting {
                            <Predict
                                {timeline}
                                filter={state.options.filter}
                                step={state.step}
                                at_end={state.at_end()}
                                {store}
                            />
                        }
                        if state.at_end() && !plain {
                            { pager(&document.subject) }
                        }
                    </>
                },
                _ => Html::default(),
            }
        })
    }

    pub(super) fn configure(&self, filter: Filter) {
        let bare = self.presenting || self.embedded || self.document.subject == Subject::Home;
        self.store.dispatch(Action::Configure(Options {
            filter,
            panes: if bare { NO_PANES } else { Panes::default() },
            ..Options::default()
        }));
    }

    pub(super) fn use_tool(&mut self, tool: Tool) {
        match tool {
            Tool::Edit => self.editing ^= true,
            Tool::Predict => {
                self.predicting ^= true;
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
                    .timeline
                    .as_ref()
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
        let filter = self.store.state().options.filter;
        self.configure(filter);
    }
}
