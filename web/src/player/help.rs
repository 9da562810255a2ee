//! The list of keys.

use super::keys::KEYS;
use super::tag::{Tag, button, div, heading, tag};
use super::{Action, Store};

pub fn help(store: &Store) -> Tag {
    let rows = KEYS.iter().map(|(keys, effect)| {
        let keys = keys.iter().map(|key| tag("kbd").text(key));
        tag("div").child(tag("dt").children(keys)).child(tag("dd").text(effect))
    });
    div("help")
        .attr("role", "dialog")
        .label("Keys")
        .child(heading("Keys"))
        .child(tag("dl").children(rows))
        .child(button(store, Some(Action::Help(false))).text("Close"))
}
