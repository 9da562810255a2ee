//! Holds the state, tells the player when it changes, and records new runs.

use super::shared::Shared;
use super::state::{Action, State};
use fdscope_core::Scenario;
use fdscope_core::shell::Recording;
use gloo::timers::callback::Timeout;
use js_sys::Date;
use std::cell::{Ref, RefCell};
use yew::Callback;

/// How long recording may keep the page busy at a stretch, in milliseconds.
const SLICE: f64 = 30.0;

#[derive(Clone, PartialEq)]
pub struct Store(Shared<Inner>);

#[derive(Default)]
struct Inner {
    state: RefCell<State>,
    listener: RefCell<Callback<()>>,
    /// The next slice of a recording. Dropping it cancels the recording.
    pending: RefCell<Option<Timeout>>,
}

impl Default for Store {
    fn default() -> Store {
        Store(Shared::new(Inner::default()))
    }
}

impl Store {
    pub fn state(&self) -> Ref<'_, State> {
        self.0.state.borrow()
    }

    pub fn listen(&self, listener: Callback<()>) {
        self.0.listener.replace(listener);
    }

    /// A player's successor is made before that player is destroyed, and must go on hearing.
    pub fn forget(&self, listener: &Callback<()>) {
        if *self.0.listener.borrow() == *listener {
            self.listen(Callback::noop());
        }
    }

    pub fn dispatch(&self, action: Action) {
        if let Action::Cancel = action {
            self.cancel();
        }
        self.0.state.borrow_mut().reduce(action);
        let listener = self.0.listener.borrow().clone();
        listener.emit(());
    }

    /// Starts a new run, and calls `then` once it can be played. A short one is ready at once.
    pub fn load(&self, scenario: &Scenario, then: Callback<()>) {
        self.cancel();
        self.record(Recording::new(scenario), then);
    }

    /// Gives up a recording that is under way.
    pub fn cancel(&self) {
        self.0.pending.take();
    }

    fn record(&self, mut recording: Recording, then: Callback<()>) {
        let deadline = Date::now() + SLICE;
        while recording.advance() {
            if Date::now() > deadline {
                self.dispatch(Action::Loading(recording.calls()));
                let store = self.clone();
                self.0
                    .pending
                    .replace(Some(Timeout::new(0, move || store.record(recording, then))));
                return;
            }
        }
        self.dispatch(Action::Loaded(Shared::new(recording.finish())));
        then.emit(());
    }
}
