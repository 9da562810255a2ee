//! What a reader does to a program is a line added to its text, and then the program runs again.

use crate::player::{Action, Loaded, Store};
use fdscope_core::shell::{Object, directive};
use std::rc::Rc;
use yew::Callback;

/// Where the new run opens.
#[derive(Clone, Copy)]
pub enum Then {
    Start,
    /// At the stop after the step that is on screen.
    OneMore,
    /// Where all that it prints has been printed.
    End,
}

/// Keeps the lines that have been added so far whose words `stay`, and adds one that says `word`.
pub fn amend(store: &Store, stay: impl Fn(&str) -> bool, line: Option<(&str, &str)>, then: Then) {
    let state = store.state();
    let Some((timeline, code)) = state.timeline().and_then(|it| Some((it, it.scenario().code()?)))
    else {
        return;
    };
    let kept = state.run.added.lines().filter(|line| line.split(' ').nth(1).is_some_and(&stay));
    let new = line.map(|(word, rest)| directive(code.language, word, rest)).unwrap_or_default();
    let lines: String = kept.map(|line| format!("{line}\n")).chain([new]).collect();
    let added: Rc<str> = if lines.is_empty() { "".into() } else { format!("\n{lines}").into() };

    let (store_later, added_later, steps_run) = (store.clone(), added.clone(), state.steps_run());
    let open = Callback::from(move |loaded: Loaded| {
        if loaded.is_ok() {
            store_later.dispatch(Action::Added(added_later.clone()));
            go(&store_later, then, steps_run);
        }
    });
    // The story of a lesson is true only of its own run.
    match timeline.retold("").filter(|_| timeline.is_narrated()) {
        Some(bare) => store.experiment(bare + &added, open),
        None => {
            let text = timeline.text();
            store.amend(
                text.strip_suffix(&*state.run.added).unwrap_or(text).to_owned() + &added,
                open,
            );
        }
    }
}

fn go(store: &Store, then: Then, steps_run: usize) {
    match (then, steps_run.checked_sub(1)) {
        (Then::End, _) => {
            store.dispatch(Action::Last);
            // Once the last process has gone, there is nothing left to look at.
            if store.state().timeline().is_some_and(|it| it.report().hang.is_none()) {
                store.dispatch(Action::Previous);
            }
        }
        (Then::OneMore, Some(step)) => {
            store.dispatch(Action::seek(step));
            store.dispatch(Action::Next);
        }
        _ => {}
    }
}

pub fn reschedule(store: &Store, schedule: &str, then: Then) {
    amend(store, |word| word != "schedule", Some(("schedule", schedule)), then);
}

pub fn run_next(store: &Store, thread: Object) {
    let Some(slide) = store.state().slide() else { return };
    let choices = slide.frame.glimpse().map_or(&[][..], |glimpse| &glimpse.choices);
    if let Some((_, schedule)) =
        choices.iter().find(|(choice, _)| Object::Thread(*choice) == thread)
    {
        reschedule(store, schedule, Then::OneMore);
    }
}
