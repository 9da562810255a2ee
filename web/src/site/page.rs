//! The page: follows the URL, and runs the text as it is typed.

use super::act::Act;
use super::document::{Document, Opening};
use super::editor::Editor;
use super::export::Export;
use super::header::{Header, Tool, pager};
use super::home::Home;
use super::predict::Predict;
use super::share::{Embed, Share};
use super::{drafts, host};
use crate::player::{Action, Loaded, Options, Panes, Player, Slot, Store, handle_key};
use fdscope_core::shell::{Filter, Link, Subject};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, history, window};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CustomEvent, StorageEvent};
use yew::prelude::*;

/// How long typing must pause before the text is run, and stepping before the URL follows, in ms.
const PAUSE: u32 = 250;
const NO_PANES: Panes = Panes { scenario: false, kernel: false, inspector: false };

#[derive(Default)]
pub struct Site {
    store: Store,
    document: Document,
    /// What is wrong with the link or the file that was opened.
    notice: Option<String>,
    embedded: bool,
    editing: bool,
    predicting: bool,
    presenting: bool,
    dialog: Option<Tool>,
    typing: Option<Timeout>,
    stepping: Option<Timeout>,
    listeners: Vec<EventListener>,
}

pub enum Message {
    Navigated,
    Use(Tool),
    CloseDialog,
    LeftFullScreen,
    Typed(AttrValue),
    /// A whole new text, to run at once.
    Replaced(AttrValue, Opening),
    Run,
    Loaded(AttrValue, Loaded, Opening),
    Opened(Vec<u8>),
    /// Another tab has stored something under this key.
    Stored(String),
    Moved,
    Bookmark,
}

impl Component for Site {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Site {
        let mut site = Site::default();
        let on = |name: &'static str, message: fn(&Event) -> Message| {
            let link = context.link().clone();
            EventListener::new(&window(), name, move |event| link.send_message(message(event)))
        };
        let store = site.store.clone();
        // Here, unlike in a blog, the player is the page, so it takes keys wherever the focus is.
        let keys = EventListener::new_with_options(
            &document(),
            "keydown",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                if document().get_element_by_id("home").is_none() {
                    handle_key(&store, event.unchecked_ref());
                }
            },
        );
        site.listeners = vec![
            keys,
            on("hashchange", |_| Message::Navigated),
            on("fdscope-unpresent", |_| Message::LeftFullScreen),
            on("fdscope-open", |event| {
                Message::Opened(
                    js_sys::Uint8Array::new(&event.unchecked_ref::<CustomEvent>().detail())
                        .to_vec(),
                )
            }),
            on("storage", |event| {
                Message::Stored(event.unchecked_ref::<StorageEvent>().key().unwrap_or_default())
            }),
        ];
        site.navigate(context);
        site
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let later = |message| {
            let link = context.link().clone();
            Some(Timeout::new(PAUSE, move || link.send_message(message)))
        };
        match message {
            Message::Navigated => self.navigate(context),
            Message::Use(tool) => self.use_tool(tool),
            Message::CloseDialog => self.dialog = None,
            Message::LeftFullScreen => self.present(false),
            Message::Typed(text) => {
                self.document.set(text);
                self.typing = later(Message::Run);
            }
            Message::Replaced(text, opening) => {
                self.document.set(text);
                self.run(context, opening);
            }
            Message::Run => self.run(context, self.document.first_change()),
            Message::Loaded(text, loaded, opening) => {
                self.document.loaded(text, loaded, opening, &self.store);
                self.editing |=
                    self.document.running.is_empty() && !self.document.errors.is_empty();
            }
            Message::Opened(bytes) => self.open_file(&bytes),
            Message::Stored(key) if key == drafts::key(&self.document.subject) => {
                self.document.text = Document::open(self.document.subject.clone()).text;
                self.typing = later(Message::Run);
            }
            Message::Stored(_) => {}
            Message::Moved => {
                self.stepping =
                    later(Message::Bookmark).filter(|_| self.document.subject != Subject::Home);
                return self.note_progress();
            }
            Message::Bookmark => {
                self.bookmark();
                return false;
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, document, store) = (context.link(), &self.document, self.store.clone());
        let player = html! { <Player store={store.clone()} slots={self.slots(context)} on_change={link.callback(|()| Message::Moved)} /> };
        let notice = self
            .notice
            .as_ref()
            .map(|notice| html! { <p class="notice" role="alert">{ notice }</p> })
            .unwrap_or_default();
        if self.embedded {
            return html! { <main class="embedded">{ notice }{ player }</main> };
        }
        let on_close = link.callback(|()| Message::CloseDialog);
        let class = classes!(
            "bench",
            self.editing.then_some("editing"),
            self.predicting.then_some("predicting"),
            self.presenting.then_some("presenting")
        );
        html! {
            <>
                if !self.presenting {
                    <Header document={document.clone()} done={drafts::done()} editing={self.editing} predicting={self.predicting} on_use={link.callback(Message::Use)} />
                }
                { notice }
                if document.subject == Subject::Home {
                    <Home done={drafts::done()}>{ player }</Home>
                } else {
                    <main {class}>
                        { player }
                        if self.presenting { <button type="button" class="leave" onclick={link.callback(|_| Message::LeftFullScreen)}>{ "Leave" }</button> }
                    </main>
                }
                { match self.dialog {
                    Some(Tool::Share) => html! { <Share document={document.clone()} {store} predict={self.predicting} {on_close} /> },
                    Some(Tool::Embed) => html! { <Embed document={document.clone()} {store} {on_close} /> },
                    Some(Tool::Export) => html! { <Export document={document.clone()} {store} {on_close} /> },
                    _ => Html::default(),
                } }
            </>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        let title = if self.document.subject == Subject::Home {
            "The illumos kernel, one step at a time"
        } else {
            &self.document.title
        };
        document().set_title(&format!("{title} · fdscope"));
    }
}

impl Site {
    /// What the site puts inside the player.
    fn slots(&self, context: &Context<Self>) -> Callback<Slot, Html> {
        let (link, document, store) =
            (context.link().clone(), self.document.clone(), self.store.clone());
        let (editing, predicting, plain) =
            (self.editing, self.predicting, self.embedded || self.presenting);
        Callback::from(move |slot| {
            let (state, store) = (store.state().clone(), store.clone());
            match (slot, state.timeline.clone()) {
                (Slot::AboveScenario, _) if editing && !plain => html! {
                    <Editor key={drafts::key(&document.subject)} document={document.clone()} on_input={link.callback(Message::Typed)} />
                },
                (Slot::BelowScenario(frame), Some(timeline)) if !plain && !predicting => html! {
                    <Act {timeline} {frame} step={state.step} selected={state.selected} text={&document.text} on_act={link.callback(|(text, opening)| Message::Replaced(text, opening))}
                        on_excerpt={link.callback(|text: String| Message::Opened(text.into_bytes()))} />
                },
                (Slot::Dock, Some(timeline)) => html! {
                    <>
                        if predicting { <Predict {timeline} filter={state.options.filter} step={state.step} at_end={state.at_end()} {store} /> }
                        if state.at_end() && !plain { { pager(&document.subject) } }
                    </>
                },
                _ => Html::default(),
            }
        })
    }

    fn navigate(&mut self, context: &Context<Self>) {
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

    fn run(&self, context: &Context<Self>, opening: Opening) {
        let text = self.document.text.clone();
        let then =
            context.link().callback(move |loaded| Message::Loaded(text.clone(), loaded, opening));
        self.store.load(self.document.text.to_string(), then);
    }

    fn configure(&self, filter: Filter) {
        let bare = self.presenting || self.embedded || self.document.subject == Subject::Home;
        self.store.dispatch(Action::Configure(Options {
            filter,
            panes: if bare { NO_PANES } else { Panes::default() },
            ..Options::default()
        }));
    }

    fn use_tool(&mut self, tool: Tool) {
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

    fn present(&mut self, on: bool) {
        self.presenting = on;
        host::present(on);
        let filter = self.store.state().options.filter;
        self.configure(filter);
    }

    /// A file becomes a draft of its own, so it replaces nothing.
    fn open_file(&mut self, bytes: &[u8]) {
        match fdscope_core::decode(bytes) {
            Ok(text) => {
                let subject = drafts::fresh();
                drafts::save(&subject, &text.into());
                window().location().set_hash(&Link::to(subject).fragment()).ok();
            }
            Err(error) => self.notice = Some(format!("That cannot be opened: {}.", error.message)),
        }
    }

    /// True if a lesson has just been finished.
    fn note_progress(&self) -> bool {
        let Subject::Lesson(lesson) = self.document.subject else { return false };
        let finished = self.store.state().steps() > 0
            && self.store.state().at_end()
            && !drafts::is_done(lesson);
        if finished {
            drafts::mark_done(lesson);
        }
        finished && drafts::is_done(lesson)
    }

    /// Keeps the place in the URL, with no new entry in the history.
    fn bookmark(&self) {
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
