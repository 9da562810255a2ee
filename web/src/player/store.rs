//! Holds the state, tells its listeners when that changes, and loads new runs.

use super::context::Features;
use super::shared::Shared;
use super::state::{Action, State};
use fdscope_core::shell::{Place, Reading, Recording};
use fdscope_core::{Diagnostic, Scenario, Timeline};
use gloo::timers::callback::Timeout;
use js_sys::Date;
use std::cell::RefCell;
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

/// What is done with a run once it has been recorded.
struct Sequel {
    action: fn(Shared<Timeline>) -> Action,
    then: Callback<Loaded>,
}

#[derive(Clone, PartialEq)]
pub struct Store(Shared<Inner>);

struct Inner {
    features: &'static Features,
    state: RefCell<Shared<State>>,
    listeners: RefCell<Vec<Callback<()>>>,
    /// The next slice of a load. Dropping it cancels the load.
    pending: RefCell<Option<Timeout>>,
}

impl Store {
    pub fn new(features: &'static Features) -> Store {
        let state = RefCell::new(Shared::new(State::default()));
        Store(Shared::new(Inner {
            features,
            state,
            listeners: RefCell::default(),
            pending: RefCell::default(),
        }))
    }

    pub fn features(&self) -> &'static Features {
        self.0.features
    }

    pub fn state(&self) -> Shared<State> {
        self.0.state.borrow().clone()
    }

    /// Gives what ends the listening.
    pub fn listen(&self, listener: Callback<()>) -> impl FnOnce() + use<> {
        self.0.listeners.borrow_mut().push(listener.clone());
        let store = self.clone();
        move || store.0.listeners.borrow_mut().retain(|other| *other != listener)
    }

    pub fn dispatch(&self, action: Action) {
        if let Action::Cancel = action {
            self.cancel();
        }
        let mut state = State::clone(&self.state());
        state.reduce(action);
        self.0.state.replace(Shared::new(state));
        let listeners = self.0.listeners.borrow().clone();
        listeners.iter().for_each(|listener| listener.emit(()));
    }

    /// Starts a new run, and calls `then` once it can be played, or once the text is found to have
    /// errors. For a short text that is at once.
    pub fn load(&self, text: String, then: Callback<Loaded>) {
        self.start(text, Sequel { action: Action::Loaded, then });
    }

    /// Runs `text` in place of the present run, to which the reader can go back.
    pub fn experiment(&self, text: String, then: Callback<Loaded>) {
        self.start(text, Sequel { action: Action::Experiment, then });
    }

    /// Runs `text`, which is the present program with other lines added.
    pub fn amend(&self, text: String, then: Callback<Loaded>) {
        self.start(text, Sequel { action: Action::Amended, then });
    }

    /// Goes to a step, or to the stop, from 1, that has it. Stops may change from one release to the
    /// next and steps may not, so the step has the last word.
    pub fn open_at(&self, step: Option<Place>, stop: Option<usize>) {
        if let Some(stop) = stop.filter(|_| self.state().is_story()) {
            self.dispatch(Action::GoToStop(stop.saturating_sub(1)));
            if step == Some(Place::Step(self.state().step())) {
                return;
            }
        }
        step.into_iter().for_each(|step| self.dispatch(Action::Seek(step)));
    }

    /// Gives up a load that is under way.
    pub fn cancel(&self) {
        self.0.pending.take();
    }

    fn start(&self, text: String, sequel: Sequel) {
        self.cancel();
        self.work(Job::Read((self.0.features.read)(text)), FIRST_SLICE, sequel);
    }

    fn work(&self, mut job: Job, slice: f64, sequel: Sequel) {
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
                        return sequel.then.emit(Err(errors));
                    }
                },
                Job::Record(mut recording, scenario) => {
                    if !recording.advance() {
                        self.dispatch((sequel.action)(Shared::new(recording.finish())));
                        return sequel.then.emit(Ok(scenario));
                    }
                    Job::Record(recording, scenario)
                }
            };
        }
        let calls = if let Job::Record(recording, _) = &job { recording.calls() } else { 0 };
        self.dispatch(Action::Loading(Some(calls)));
        let store = self.clone();
        self.0.pending.replace(Some(Timeout::new(0, move || store.work(job, SLICE, sequel))));
    }
}
