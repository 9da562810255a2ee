//! The page: follows the URL, and runs the text as it is typed.

mod address;
mod tools;

use crate::full::FEATURES;
use crate::player::{Depth, Loaded, Player, Store, handle_key};
use crate::site::document::{Document, Opening};
use crate::site::drafts;
use crate::site::export::Export;
use crate::site::finish::Finish;
use crate::site::header::{Header, Tool};
use crate::site::home::Home;
use crate::site::share::{Embed, Share};
use fdscope_core::shell::Subject;
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, history, window};
use wasm_bindgen::JsCast;
use web_sys::{CustomEvent, Element, ScrollRestoration, StorageEvent};
use yew::prelude::*;

/// How long typing must pause before the text is run, and stepping before the URL follows, in ms.
const PAUSE: u32 = 250;

pub struct Site {
    store: Store,
    /// The player's, as last seen. A change from it is the reader's own choice.
    depth: Depth,
    /// The page that ends the course is open.
    finished: bool,
    /// A new address has been opened, and is not drawn yet.
    has_arrived: bool,
    home_scroll: f64,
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
        let mut site = Site {
            store: Store::new(&FEATURES),
            depth: Depth::Story,
            finished: false,
            has_arrived: false,
            home_scroll: 0.0,
            document: Document::default(),
            notice: None,
            embedded: false,
            editing: false,
            predicting: false,
            presenting: false,
            dialog: None,
            typing: None,
            stepping: None,
            listeners: vec![],
        };
        history().set_scroll_restoration(ScrollRestoration::Manual).ok();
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
                let elsewhere = document().query_selector("#home, #finish");
                if elsewhere.is_ok_and(|found| found.is_none()) {
                    handle_key(&store, event.unchecked_ref());
                }
            },
        );
        // The place must be in the URL before a link leads away from it.
        let link = context.link().clone();
        let early = EventListenerOptions::run_in_capture_phase();
        let leaving = EventListener::new_with_options(&window(), "click", early, move |event| {
            let target = event.target_dyn_into::<Element>();
            if target.and_then(|target| target.closest("a, .onward").ok()?).is_some() {
                link.send_message(Message::Bookmark);
            }
        });
        site.listeners = vec![
            keys,
            leaving,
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
                // At once, so that Back finds the place; but Safari limits how often a URL may change.
                if self.stepping.is_none() {
                    self.bookmark();
                }
                self.stepping = later(Message::Bookmark);
                self.note_depth();
                return self.note_progress();
            }
            Message::Bookmark => {
                self.stepping = None;
                self.bookmark();
                return false;
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        let document = &self.document;
        let on_shown = link.callback(|()| Message::Moved);
        let player = html! {
            <Player store={self.store.clone()} slots={self.slots(context)} onward={self.onward()} {on_shown} />
        };
        let notice = self
            .notice
            .as_ref()
            .map(|notice| html! { <p class="notice" role="alert">{ notice }</p> })
            .unwrap_or_default();
        if self.embedded {
            return html! { <main class="embedded">{ notice }{ player }</main> };
        }
        let leave = link.callback(|_| Message::LeftFullScreen);
        let class = classes!(
            "bench",
            self.editing.then_some("editing"),
            self.predicting.then_some("predicting"),
            self.presenting.then_some("presenting")
        );
        html! {
            <>
                if !self.presenting {
                    <Header
                        document={document.clone()}
                        done={drafts::done()}
                        editing={self.editing}
                        predicting={self.predicting}
                        on_use={link.callback(Message::Use)}
                    />
                }
                { notice }
                if self.finished {
                    <Finish />
                } else if document.subject == Subject::Home {
                    <Home done={drafts::done()}>{ player }</Home>
                } else {
                    <main {class}>
                        { player }
                        if self.presenting {
                            <button type="button" class="leave" onclick={leave}>{ "Leave" }</button>
                        }
                    </main>
                }
                { self.dialog(context) }
            </>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        if std::mem::take(&mut self.has_arrived) {
            self.settle();
        }
        let title = if self.document.subject == Subject::Home {
            "The illumos kernel, one step at a time"
        } else {
            &self.document.title
        };
        document().set_title(&format!("{title} · fdscope"));
    }
}

impl Site {
    /// The one that is open, if any is.
    fn dialog(&self, context: &Context<Self>) -> Html {
        let Some(tool) = self.dialog else { return Html::default() };
        let document = self.document.clone();
        let store = self.store.clone();
        let on_close = context.link().callback(|()| Message::CloseDialog);
        let predict = self.predicting;
        match tool {
            Tool::Share => html! { <Share {document} {store} {predict} {on_close} /> },
            Tool::Embed => html! { <Embed {document} {store} {on_close} /> },
            Tool::Export => html! { <Export {document} {store} {on_close} /> },
            _ => Html::default(),
        }
    }

    fn run(&self, context: &Context<Self>, opening: Opening) {
        let text = self.document.text.clone();
        let then = context
            .link()
            .callback(move |loaded| Message::Loaded(text.clone(), loaded, opening.clone()));
        self.store.load(self.document.text.to_string(), then);
    }

    fn note_depth(&mut self) {
        let depth = self.store.state().depth;
        if std::mem::replace(&mut self.depth, depth) != depth && !self.embedded {
            drafts::set_depth(depth);
        }
    }

    /// True if a lesson has just been finished.
    fn note_progress(&self) -> bool {
        let Subject::Lesson(lesson) = self.document.subject else { return false };
        let finished = self.store.state().steps() > 0
            && self.store.state().at_end()
            && self.store.state().lesson.is_none()
            && !drafts::is_done(lesson);
        if finished {
            drafts::mark_done(lesson);
        }
        finished && drafts::is_done(lesson)
    }
}
