//! Holds the state, tells the player when it changes, and loads new runs.

use super::EXTENSION;
use super::shared::Shared;
use super::state::{Action, State};
use fdscope_core::shell::{Reading, Recording};
use fdscope_core::{Diagnostic, Scenario};
use gloo::timers::callback::Timeout;
use js_sys::Date;
use std::cell::{Ref, RefCell};
use yew::Callback;

/// How long loading may keep the page busy at a stretch, in milliseconds. The first stretch meets
/// cold code, and a short text should not flash a sign of progress.
const FIRST_SLICE: f64 = 120.0;
const SLICE: f64 = 30.0;

pub type Loaded = Result<Scenario, Vec<Diagnostic>>;

enum Job {
    Read(Reading),
    Record(Box<Recording>, Scenario),
}

#[derive(Clone, PartialEq)]
pub struct Store(Shared<Inner>);

#[derive(Default)]
struct Inner {
    state: RefCell<State>,
    listener: RefCell<Callback<()>>,
    /// The next slice of a load. Dropping it cancels the load.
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

    /// Starts a new run, and calls `then` once it can be played, or once the text is found to have
    /// errors. For a short text that is at once.
    pub fn load(&self, text: String, then: Callback<Loaded>) {
        self.cancel();
        self.work(Job::Read((EXTENSION.get().read)(text)), FIRST_SLICE, then);
    }

    /// Gives up a load that is under way.
    pub fn cancel(&self) {
        self.0.pending.take();
    }

    fn work(&self, mut job: Job, slice: f64, then: Callback<Loaded>) {
        let deadline = Date::now() + slice;
        while Date::now() < deadline {
            job = match job {
                Job::Read(mut reading) => match reading.advance() {
                    None => Job::Read(reading),
                    Some(Ok(scenario)) => {
                        Job::Record(Box::new(scenario.begin_recording()), scenario)
                    }
                    Some(Err(errors)) => {
                        self.dispatch(Action::Loading(None));
                        return then.emit(Err(errors));
                    }
                },
                Job::Record(mut recording, scenario) => {
                    if !recording.advance() {
                        self.dispatch(Action::Loaded(Shared::new(recording.finish())));
                        return then.emit(Ok(scenario));
                    }
                    Job::Record(recording, scenario)
                }
            };
        }
        let calls = if let Job::Record(recording, _) = &job { recording.calls() } else { 0 };
        self.dispatch(Action::Loading(Some(calls)));
        let store = self.clone();
        self.0.pending.replace(Some(Timeout::new(0, move || store.work(job, SLICE, then))));
    }
}
