//! The keyboard, and clickers, which send Page Up and Page Down.

use super::target::around;
use super::{Action, Layout, State, Store};
use web_sys::KeyboardEvent;

pub const KEYS: [(&[&str], &str); 9] = [
    (&["→", "Page Down"], "next"),
    (&["←", "Page Up"], "back"),
    (&["↓", "↑"], "next call, previous call"),
    (&["Space"], "play or pause"),
    (&["Home", "End"], "first, last"),
    (&["A", "B", "C"], "answer a question"),
    (&["Enter"], "on the picture: choose with the arrows, and pick"),
    (&["Esc"], "let go of what is picked"),
    (&["?"], "this list"),
];

/// These have all their keys to themselves.
const TYPED_IN: &str =
    "textarea, input:not([type=range]), [contenteditable], dialog, dialog *, .menu nav *";
/// These may scroll, and then Up and Down are theirs.
const SCROLLING: &str = ".pane, .stage, .words, .popover, .problems";

pub fn handle_key(store: &Store, event: &KeyboardEvent) {
    if let Some(action) = action_for(&store.state(), event) {
        event.prevent_default();
        store.dispatch(action);
    }
}

/// Missing if the key is not the player's.
pub fn action_for(state: &State, event: &KeyboardEvent) -> Option<Action> {
    let within = |selector| around(event, selector);
    let is_a_shortcut = event.ctrl_key() || event.meta_key() || event.alt_key();
    // A clicker must go on even from the box in which an answer is typed.
    let is_clicker =
        event.key().starts_with("Page") && within(".question, .act, .terminal").is_some();
    if event.default_prevented() || is_a_shortcut || within(TYPED_IN).is_some() && !is_clicker {
        return None;
    }
    let scrolls = within(SCROLLING).is_some_and(|pane| {
        pane.class_list().contains("pane") || pane.scroll_height() > pane.client_height()
    });
    Some(match &*event.key() {
        "PageDown" => Action::Next,
        "PageUp" => Action::Previous,
        "Escape" if state.has_something_open() => Action::Escape,
        // A menu keeps its other keys.
        _ if within("select").is_some() => return None,
        "ArrowRight" => Action::Next,
        "ArrowLeft" => Action::Previous,
        "ArrowDown" if !scrolls => Action::NextCall,
        "ArrowUp" if !scrolls => Action::PreviousCall,
        "Home" => Action::First,
        "End" => Action::Last,
        // On a button, Space presses it.
        " " if within("button, summary").is_none() => Action::TogglePlay,
        "?" if !matches!(state.options.layout, Layout::Figure(_)) => Action::Help(!state.help),
        _ if state.help => return None,
        key => answer_for(state, key)?,
    })
}

/// A is the first choice, B the second, and so on.
fn answer_for(state: &State, key: &str) -> Option<Action> {
    let &[letter @ b'a'..=b'z'] = key.to_lowercase().as_bytes() else { return None };
    let index = usize::from(letter - b'a');
    match state.open_question() {
        Some(question) => (index < question.options.len()).then_some(Action::Guess(index)),
        None => state
            .open_quiz()
            .filter(|quiz| !quiz.is_multiple)?
            .choices
            .get(index)
            .cloned()
            .map(Action::Reply),
    }
}
