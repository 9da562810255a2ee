//! The choice of view.

use super::tag::{Tag, button, div};
use super::{Action, Store};
use fdscope_core::View;

const TABS: [(View, &str); 3] =
    [(View::Tree, "Descriptor tree"), (View::Path, "File and vnode"), (View::Port, "Event port")];

/// `shown` is on screen, and `setting` is what was asked for, which may be `Auto`.
pub fn tabs(shown: View, setting: View, store: &Store) -> Tag {
    let tab = |text: &str, view: View, pressed: bool| {
        button(store, Some(Action::SetView(view))).flag("aria-pressed", pressed).text(text)
    };
    let is_auto = setting == View::Auto;
    let auto = tab("Auto", if is_auto { shown } else { View::Auto }, is_auto);
    div("tabs")
        .attr("role", "group")
        .label("View")
        .children(TABS.iter().map(|(view, text)| tab(text, *view, *view == shown)))
        .child(auto.class("auto").attr("title", "Change view as the call moves"))
}
