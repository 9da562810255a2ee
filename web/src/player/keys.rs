//! The keyboard, and clickers, which send Page Up and Page Down.

use super::{Action, Store};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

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
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let within = |selector| target.as_ref().and_then(|target| target.closest(selector).ok()?);
    let is_a_shortcut = event.ctrl_key() || event.meta_key() || event.alt_key();
    if event.default_prevented() || is_a_shortcut || within(TYPED_IN).is_some() {
        return;
    }
    let state = store.state();
    let scrolls = within(SCROLLING).is_some_and(|pane| {
        pane.class_list().contains("pane") || pane.scroll_height() > pane.client_height()
    });
    let action = match &*event.key() {
        "PageDown" => Action::Next,
        "PageUp" => Action::Previous,
        "Escape" if state.has_something_open() => Action::Escape,
        // A menu keeps its other keys.
        _ if within("select").is_some() => return,
        "ArrowRight" => Action::Next,
        "ArrowLeft" => Action::Previous,
        "ArrowDown" if !scrolls => Action::NextCall,
        "ArrowUp" if !scrolls => Action::PreviousCall,
        "Home" => Action::First,
        "End" => Action::Last,
        // On a button, Space presses it.
        " " if within("button, summary").is_none() => Action::TogglePlay,
        "?" => Action::Help(!state.help),
        key => {
            let &[letter @ b'a'..=b'z'] = key.to_lowercase().as_bytes() else { return };
            let choices = state.open_quiz().map(|quiz| &quiz.choices);
            let Some(choice) = choices.and_then(|all| all.get(usize::from(letter - b'a'))) else {
                return;
            };
            Action::Reply(choice.clone())
        }
    };
    event.prevent_default();
    store.dispatch(action);
}
