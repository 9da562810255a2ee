//! The page: follows the URL, and runs the text as it is typed.

use super::drafts;
use super::editor::Editor;
use super::header::Header;
use super::route::Route;
use crate::player::{Action, Options, Player, Shared, Store, handle_key};
use fdscope_core::{Diagnostic, Scenario};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// How long typing must pause before the text is run, in milliseconds.
const TYPING_PAUSE: u32 = 250;

pub struct Site {
    store: Store,
    route: Route,
    bad_link: bool,
    text: AttrValue,
    /// The text of the run on screen, which is the last that had no errors.
    running: AttrValue,
    title: AttrValue,
    errors: Vec<Diagnostic>,
    editing: bool,
    stored: bool,
    pause: Option<Timeout>,
    _listeners: [EventListener; 2],
}

pub enum Message {
    Navigated,
    Edit(bool),
    Typed(AttrValue),
    Run,
}

impl Component for Site {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Site {
        let (store, link) = (Store::default(), context.link().clone());
        let keyed = store.clone();
        // Here, unlike in a blog, the player is the page, so it takes keys wherever the focus is.
        let keys = EventListener::new_with_options(
            &document(),
            "keydown",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                handle_key(&keyed, event.unchecked_ref());
            },
        );
        let navigation = EventListener::new(&window(), "hashchange", move |_| {
            link.send_message(Message::Navigated)
        });
        let mut site = Site {
            store,
            route: Route::HOME,
            bad_link: false,
            text: AttrValue::default(),
            running: AttrValue::default(),
            title: AttrValue::default(),
            errors: vec![],
            editing: false,
            stored: true,
            pause: None,
            _listeners: [keys, navigation],
        };
        site.open();
        site
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Navigated => self.open(),
            Message::Edit(editing) => self.editing = editing,
            Message::Typed(text) => {
                (self.stored, self.text) = (drafts::save(self.route, &text), text);
                let link = context.link().clone();
                self.pause =
                    Some(Timeout::new(TYPING_PAUSE, move || link.send_message(Message::Run)));
            }
            Message::Run => self.run(first_change(&self.running, &self.text)),
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, original) = (context.link(), self.route.original());
        let edited = self.route != Route::Draft && self.text != original;
        let editor = self.editing.then(|| html! {
            <Editor key={self.route.href()} text={&self.text} {original} errors={self.errors.clone()} stored={self.stored}
                on_input={link.callback(Message::Typed)} />
        });
        html! {
            <>
                <Header route={self.route} title={&self.title} {edited} editing={self.editing} on_edit={link.callback(Message::Edit)} />
                if self.bad_link {
                    <p class="notice" role="alert">{ "This link names nothing that is here, so the first lesson is shown." }</p>
                }
                <main class={classes!(self.editing.then_some("editing"))}>
                    <Player store={self.store.clone()} extra={editor.map(Shared::new)} />
                </main>
            </>
        }
    }
}

impl Site {
    fn open(&mut self) {
        let route = Route::current();
        (self.route, self.bad_link) = (route.unwrap_or(Route::HOME), route.is_none());
        (self.text, self.title, self.pause) =
            (drafts::load(self.route).into(), "Untitled".into(), None);
        self.store.cancel();
        self.store.dispatch(Action::Configure(Options::default()));
        self.store.dispatch(Action::Failed(
            "The scenario has errors. It will play once they are mended.".into(),
        ));
        self.run(None);
        self.editing |= self.route == Route::Draft || !self.errors.is_empty();
    }

    /// Runs the text, and opens it at `line`.
    fn run(&mut self, line: Option<usize>) {
        let scenario = match Scenario::parse(&self.text) {
            Ok(scenario) => scenario,
            Err(errors) => return self.errors = errors,
        };
        (self.running, self.errors) = (self.text.clone(), vec![]);
        self.title = scenario.title().unwrap_or("Untitled").to_owned().into();
        document().set_title(&format!("{} · fdscope", self.title));
        let store = self.store.clone();
        let open_at_line = move |()| {
            let step = store.state().timeline.as_ref().zip(line).and_then(|(timeline, line)| {
                timeline.step_of_line(line).filter(|step| *step >= timeline.start())
            });
            step.into_iter().for_each(|step| store.dispatch(Action::Seek(step)));
        };
        self.store.load(&scenario, open_at_line.into());
    }
}

/// The first line of `new` that is not as in `old`, from 1.
fn first_change(old: &str, new: &str) -> Option<usize> {
    let mut old = old.lines();
    new.lines().position(|line| old.next() != Some(line)).map(|index| index + 1)
}
