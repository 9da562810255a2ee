//! The keyboard, and clickers, which send Page Up and Page Down.

use super::{Action, Store};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

pub const KEYS: [(&[&str], &str); 7] = [
    (&["→", "Page Down"], "next step"),
    (&["←", "Page Up"], "previous step"),
    (&["↓"], "next call"),
    (&["↑"], "previous call"),
    (&["Space"], "play or pause"),
    (&["Home", "End"], "first or last step"),
    (&["?"], "this list"),
];

pub fn handle_key(store: &Store, event: &KeyboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is =
        |selector| target.as_ref().is_some_and(|target| target.matches(selector).unwrap_or(false));
    if event.default_prevented()
        || event.ctrl_key()
        || event.meta_key()
        || event.alt_key()
        || is("textarea, input:not([type=range]), [contenteditable], dialog, dialog *, [popover] *")
    {
        return;
    }
    let action = match &*event.key() {
        "ArrowRight" | "PageDown" => Action::Next,
        "ArrowLeft" | "PageUp" => Action::Previous,
        // A menu keeps its other keys.
        _ if is("select") => return,
        "ArrowDown" => Action::NextCall,
        "ArrowUp" => Action::PreviousCall,
        "Home" => Action::First,
        "End" => Action::Last,
        // On a button, Space presses it.
        " " if !is("button, summary") => Action::TogglePlay,
        "?" => Action::Help(!store.state().help),
        "Escape" if store.state().help => Action::Help(false),
        _ => return,
    };
    event.prevent_default();
    store.dispatch(action);
}
