//! What the page draws around the player.

use super::{Message, Opening, Site};
use crate::player::Player;
use crate::site::collect::Collect;
use crate::site::embed::Embed;
use crate::site::export::Export;
use crate::site::finish::Finish;
use crate::site::grades::GradeTable;
use crate::site::hand_in::HandIn;
use crate::site::header::{Header, Tool};
use crate::site::home::Home;
use crate::site::lecture::LectureBar;
use crate::site::share::Share;
use crate::site::{progress, storage};
use fdscope_core::shell::{Subject, Theme};
use yew::prelude::*;

impl Site {
    pub(super) fn page(&self, context: &Context<Self>) -> Html {
        let (link, document) = (context.link(), &self.document);
        let on_shown = link.callback(|()| Message::Moved);
        let player = html! {
            <Player store={self.store.clone()} slots={self.slots(context)} onward={self.onward(context)} {on_shown} />
        };
        if let Some(embedding) = &self.embedding {
            let class = if embedding.is_figure { "framed" } else { "bench" };
            return html! {
                <div class="screenful">
                    { embedding.theme.map(forced).unwrap_or_default() }
                    if let Some(notice) = &self.notice { <p class="notice" role="alert">{ notice }</p> }
                    <main {class}>{ player }</main>
                </div>
            };
        }
        let is_home = document.subject == Subject::Home;
        html! {
            <div class={classes!((!is_home).then_some("screenful"))}>
                if !self.presenting {
                    <Header
                        document={document.clone()}
                        done={progress::done()}
                        editing={self.editing}
                        predicting={self.predicting}
                        on_use={link.callback(Message::Use)}
                    />
                }
                { self.notices(context) }
                if self.finished {
                    <Finish />
                } else if is_home {
                    <Home done={progress::done()} on_grade={link.callback(|_| Message::Use(Tool::Grade))}>{ player }</Home>
                } else {
                    { self.bench(context, player) }
                }
                { self.dialog(context) }
            </div>
        }
    }

    fn bench(&self, context: &Context<Self>, player: Html) -> Html {
        let link = context.link();
        let class = classes!(
            "bench",
            (self.editing && !self.presenting).then_some("editing"),
            self.predicting.then_some("predicting"),
            self.presenting.then_some("presenting"),
            self.lists_calls.then_some("with-calls")
        );
        html! {
            <>
                if let Some(lecture) = self.document.lecture.clone().filter(|_| !self.presenting) {
                    <LectureBar
                        {lecture}
                        part={self.document.part}
                        on_part={link.callback(|part| Message::GoToPart(part, Opening::Start))}
                        on_hand_in={link.callback(|_| Message::Use(Tool::HandIn))}
                    />
                }
                <main {class}>
                    { player }
                    if self.presenting {
                        <div class="lectern">
                            <p>{ &self.document.title }</p>
                            <button
                                type="button"
                                title="The key L does the same"
                                aria-pressed={self.lists_calls.to_string()}
                                onclick={link.callback(|_| Message::Use(Tool::Calls))}
                            >
                                { "Calls" }
                            </button>
                            <button type="button" onclick={link.callback(|_| Message::LeftFullScreen)}>{ "Leave" }</button>
                        </div>
                    }
                </main>
            </>
        }
    }

    fn notices(&self, context: &Context<Self>) -> Html {
        let button = |label: &'static str, message: fn() -> Message| {
            html! { <button type="button" onclick={context.link().callback(move |_| message())}>{ label }</button> }
        };
        let answers_refusal = self.document.sheet().and_then(|sheet| storage::refusal(&sheet.key));
        html! {
            <>
                if let Some(notice) = &self.notice { <p class="notice" role="alert">{ notice }</p> }
                if let Some(refusal) = self.document.refusal() {
                    <p class="notice" role="alert">
                        { format!("{}, so your text will be lost when the page closes. ", refusal.reason()) }
                        { button("Save it as a file", || Message::Use(Tool::Save)) }
                    </p>
                } else if let Some(refusal) = answers_refusal {
                    <p class="notice" role="alert">
                        { format!("{}, so hand your answers in before the page closes.", refusal.reason()) }
                    </p>
                }
                if let Some(like_c) = self.document.like_c.as_ref().filter(|_| !self.presenting) {
                    <p class="notice mild" role="status">
                        { format!("This runs as a scenario, and on line {} {}. ", like_c.notice.line, like_c.notice.message) }
                        { button("Run it as C", || Message::RunAsC) }
                    </p>
                }
                if self.document.unshown_edit.is_some() && !self.presenting {
                    <p class="notice mild" role="status">
                        { "This is the text that the link was made from. You have edited it before. " }
                        { button("Open my edit", || Message::ShowOwnEdit) }
                    </p>
                }
            </>
        }
    }

    /// The one that is open, if any is.
    fn dialog(&self, context: &Context<Self>) -> Html {
        let Some(tool) = self.dialog else { return Html::default() };
        let (document, store) = (self.document.clone(), self.store.clone());
        let on_close = context.link().callback(|()| Message::CloseDialog);
        let predict = self.predicting && !document.is_practice();
        match tool {
            Tool::Share => html! { <Share {document} {store} {predict} {on_close} /> },
            Tool::Embed => html! { <Embed {document} {store} {on_close} /> },
            Tool::Export => html! { <Export {document} {store} {on_close} /> },
            Tool::Collect => html! { <Collect {document} {store} {on_close} /> },
            Tool::HandIn => html! { <HandIn {document} {store} {on_close} /> },
            Tool::Grade => html! { <GradeTable files={self.handed_in.clone()} {on_close} /> },
            _ => Html::default(),
        }
    }
}

/// The colours of `theme`, whatever the reader's system prefers.
fn forced(theme: Theme) -> Html {
    html! { <style>{ format!(":root {{ {} color-scheme: {} }}", theme.declarations(), theme.name()) }</style> }
}
