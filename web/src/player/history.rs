//! The calls that touched the `file_t` that the reader follows.

use super::tag::{Tag, button, heading, section, tag};
use super::{Action, Store};
use fdscope_core::shell::History;

pub fn history(history: &History, step: usize, store: &Store) -> Tag {
    let rows = history.rows.iter().map(|row| {
        let pid = tag("b").text(&row.pid.to_string());
        let call = button(store, Some(Action::Seek(row.step))).child(pid).text(" ").text(&row.call);
        tag("li").attr_if(row.step > step, "class", "ahead").child(call)
    });
    section("history")
        .child(heading(&format!("Calls that touch {} ({})", history.title, history.total)))
        .child(tag("ol").children(rows))
}
