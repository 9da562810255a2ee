//! Any object's fields, as `check` sees them.

use super::piece::{Draw, piece};
use super::state::State;
use super::tag::{Tag, button, div, heading, section, tag};
use super::{Action, Store};
use fdscope_core::Frame;
use fdscope_core::shell::{OutlineRow, Tool};

const TOOLS: [(Tool, &str); 3] =
    [(Tool::Pfiles, "pfiles"), (Tool::Ctstat, "ctstat"), (Tool::Ctwatch, "ctwatch")];
const TIP: &str = "Pick anything in the picture to see its fields.";

pub fn inspector(state: &State, frame: &Frame, store: &Store) -> Tag {
    let switches = TOOLS.iter().map(|&(tool, name)| {
        let switch = button(store, Some(Action::ToggleTool(tool)))
            .flag("aria-pressed", state.folds.tool == Some(tool));
        switch.attr("title", "Print it as this command would").text(name)
    });
    let pane =
        section("inspector").child(div("bar").child(heading("Inspector")).children(switches));
    if let Some(tool) = state.folds.tool {
        let text = frame.printout(tool, state.selected);
        return pane.maybe(None).child(tag("pre").attr("tabindex", "0").text(&text));
    }
    let rows = frame.outline(state.selected, &state.folds.fields);
    pane.maybe(state.selected.is_none().then(|| tag("p").class("tip").text(TIP)))
        .child(tag("ul").children(rows.into_iter().map(|row| piece(row, store))))
}

impl Draw for OutlineRow {
    fn draw(&self, store: &Store) -> Tag {
        let OutlineRow { path, depth, name, value, open } = self;
        let holder = match *open {
            Some(open) => {
                button(store, Some(Action::ToggleField(path.clone()))).flag("aria-expanded", open)
            }
            None => tag("div"),
        };
        let indent = "\u{2003}".repeat(*depth);
        let name = tag("span").class("name").text(&indent).child(tag("i")).text(name);
        tag("li").child(holder.child(name).child(tag("span").class("value").text(value)))
    }
}
