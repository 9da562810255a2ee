//! The page: follows the URL, and runs the text as it is typed.

mod address;
mod files;
mod listen;
mod run;
mod tools;
mod view;

pub use run::Opening;

use crate::full::FEATURES;
use crate::player::{Action, Depth, Given, Loaded, Store};
use crate::site::document::Document;
use crate::site::drafts;
use crate::site::header::Tool;
use crate::site::progress::Sheet;
use fdscope_core::shell::{Embedding, Filter, Subject};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use gloo::utils::{document, history};
use std::rc::Rc;
use web_sys::ScrollRestoration;
use yew::prelude::*;

/// How long typing must pause before the text is run, and stepping before the URL follows, in ms.
const PAUSE: u32 = 250;

pub struct Site {
    store: Store,
    /// The player's, as last seen. A change from it is the reader's own choice.
    depth: Depth,
    /// The script in D, as last seen, likewise.
    script: Option<Rc<str>>,
    /// The answers as they were last kept, and where.
    answered: Option<(Vec<(usize, Given)>, Sheet)>,
    /// The page that ends the course is open.
    finished: bool,
    /// A new address has been opened, and is not drawn yet.
    has_arrived: bool,
    home_scroll: f64,
    document: Document,
    /// What there is to say of the link or the files that were opened.
    notice: Option<String>,
    /// The same, for the address that is about to be opened.
    notice_to_come: Option<String>,
    embedding: Option<Embedding>,
    editing: bool,
    predicting: bool,
    presenting: bool,
    /// Present also shows the calls.
    lists_calls: bool,
    dialog: Option<Tool>,
    /// The files that are being graded: each one's name and text.
    handed_in: Vec<(String, String)>,
    typing: Option<Timeout>,
    stepping: Option<Timeout>,
    _listeners: Vec<EventListener>,
}

pub enum Message {
    Navigated,
    Use(Tool),
    CloseDialog,
    LeftFullScreen,
    Typed(AttrValue),
    /// A whole new text, to run at once.
    Replaced(AttrValue, Opening),
    ShowOwnEdit,
    RunAsC,
    Run,
    Loaded(AttrValue, Loaded, Opening),
    /// To a part of the lecture, from 0.
    GoToPart(usize, Opening),
    Act(Action),
    Opened(files::Files),
    /// Another tab has stored something under this key.
    Stored(String),
    /// The player's state has changed.
    Changed,
    /// It has a new step on screen.
    Moved,
    Bookmark,
}

impl Component for Site {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Site {
        let store = Store::new(&FEATURES);
        // The page lasts as long as the store, so the listening never ends.
        drop(store.listen(context.link().callback(|()| Message::Changed)));
        let mut site = Site {
            _listeners: listen::listen(context.link(), &store),
            store,
            depth: Depth::Story,
            script: None,
            answered: None,
            finished: false,
            has_arrived: false,
            home_scroll: 0.0,
            document: Document::default(),
            notice: None,
            notice_to_come: None,
            embedding: None,
            editing: false,
            predicting: false,
            presenting: false,
            lists_calls: false,
            dialog: None,
            handed_in: vec![],
            typing: None,
            stepping: None,
        };
        history().set_scroll_restoration(ScrollRestoration::Manual).ok();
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
            Message::CloseDialog => (self.dialog, self.handed_in) = (None, vec![]),
            Message::LeftFullScreen => self.present(false),
            Message::Typed(text) => {
                self.document.set(text);
                self.typing = later(Message::Run);
                self.stepping = later(Message::Bookmark);
            }
            Message::Replaced(text, opening) => {
                self.document.set(text);
                self.run(context, opening);
            }
            Message::ShowOwnEdit => {
                self.document = Document::open(self.document.subject.clone(), false);
                self.begin(context, Filter::default(), Opening::Start);
                self.bookmark();
            }
            Message::RunAsC => {
                let text =
                    self.document.like_c.as_ref().map(|like_c| like_c.text.clone().into_bytes());
                self.open_files(Vec::from_iter(text.map(|text| (String::new(), text))));
            }
            Message::Run => self.run_what_was_typed(context),
            Message::Loaded(text, loaded, opening) => self.loaded(text, loaded, opening),
            Message::GoToPart(part, opening) => self.go_to_part(context, part, opening),
            Message::Act(action) => self.store.dispatch(action),
            Message::Opened(files) => self.open_files(files),
            Message::Stored(key) => {
                if self.follow_other_tab(&key) {
                    self.typing = later(Message::Run);
                }
            }
            Message::Changed => {
                self.note_script();
                return self.note_answers();
            }
            Message::Moved => {
                self.note_added();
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
        self.page(context)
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
    /// True if the text has changed.
    fn follow_other_tab(&mut self, key: &str) -> bool {
        if self.answered.as_ref().is_some_and(|(_, sheet)| sheet.key == key) {
            self.recall_answers();
        }
        let document = &mut self.document;
        if key != drafts::key(&document.subject) || self.embedding.is_some() {
            return false;
        }
        let stored = drafts::load(&document.subject);
        match (&document.unshown_edit, stored) {
            (Some(_), stored) => document.unshown_edit = stored,
            // A draft that is deleted elsewhere stays on screen here.
            (None, None) if matches!(document.subject, Subject::Draft(1..)) => {}
            (None, stored) => {
                document.show(stored.unwrap_or(document.original.clone()));
                return true;
            }
        }
        false
    }
}
