//! The choice of view.

use super::tag::{Tag, button, div, tag};
use super::{Action, Store};
use fdscope_core::View;

/// `shown` is on screen, and `setting` is what was asked for, which may be `Auto`.
pub fn tabs(shown: View, setting: View, store: &Store) -> Tag {
    let tab = |view: View, leads_to: View, pressed: bool| {
        let (text, short) = view.titles();
        button(store, Some(Action::SetView(leads_to)))
            .flag("aria-pressed", pressed)
            .attr("data-short", short)
            .child(tag("span").text(text))
    };
    let is_auto = setting == View::Auto;
    let auto = tab(View::Auto, if is_auto { shown } else { View::Auto }, is_auto);
    div("tabs")
        .attr("role", "group")
        .label("View")
        .children(View::DRAWN.iter().map(|&view| tab(view, view, view == shown)))
        .child(auto.class("auto").attr("title", "Change view as the call moves"))
}
