//! The choice of view.

use super::tag::{Tag, button, div, tag};
use super::{Action, Store};
use fdscope_core::View;

/// With a short name for a phone.
const TABS: [(View, &str, &str); 4] = [
    (View::Tree, "Descriptor tree", "Tree"),
    (View::Path, "File and vnode", "File"),
    (View::Port, "Event port", "Port"),
    (View::Contract, "Contracts", "Contracts"),
];

/// `shown` is on screen, and `setting` is what was asked for, which may be `Auto`.
pub fn tabs(shown: View, setting: View, store: &Store) -> Tag {
    let tab = |text: &str, short: &str, view: View, pressed: bool| {
        button(store, Some(Action::SetView(view)))
            .flag("aria-pressed", pressed)
            .attr("data-short", short)
            .child(tag("span").text(text))
    };
    let is_auto = setting == View::Auto;
    let auto = tab("Auto", "Auto", if is_auto { shown } else { View::Auto }, is_auto);
    div("tabs")
        .attr("role", "group")
        .label("View")
        .children(TABS.iter().map(|(view, text, short)| tab(text, short, *view, *view == shown)))
        .child(auto.class("auto").attr("title", "Change view as the call moves"))
}
