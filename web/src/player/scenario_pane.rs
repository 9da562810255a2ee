//! The scenario, with the line that runs and the results so far.

use super::piece::{Draw, piece};
use super::prose::prose;
use super::state::State;
use super::tag::{Tag, button, heading, section, tag};
use super::{Action, Store};
use fdscope_core::Timeline;
use fdscope_core::shell::{Row, RowKind, Tone};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// A long scenario is shown a window at a time: the page with the present line, and one each side.
const PAGE: usize = 40;

pub fn scenario_pane(state: &State, timeline: &Timeline, store: &Store) -> Tag {
    let (step, unfolded) = (state.step, state.folds.setup);
    let (current, told) = (timeline.row_at(step), timeline.narration_at(step));
    let (start, in_setup) = (timeline.start_row(), step < timeline.start());
    let top = if unfolded || in_setup { 0 } else { start };
    let page = current.unwrap_or(0) / PAGE;
    let (first, end) = ((page.saturating_sub(1) * PAGE).max(top), (page + 3) * PAGE);
    let (earlier, later) = (first - top, timeline.rows().saturating_sub(end));

    let setup = (start > 0 && !in_setup).then(|| {
        let fold = button(store, Some(Action::ToggleSetup)).class("fold");
        tag("li").child(fold.flag("aria-expanded", unfolded).text("Set-up"))
    });
    let more = |row: usize, text: &str| {
        let seek = timeline.row(row, step).and_then(|row| row.step).map(Action::Seek);
        tag("li").child(button(store, seek).class("fold").text(text))
    };
    let rows = (first..end.min(timeline.rows())).filter_map(|index| {
        let now = Some(index) == current || told.iter().any(|(row, _)| *row == index);
        Some(piece(Line { row: timeline.row(index, step)?, now }, store))
    });
    let list = tag("ol")
        .attr("tabindex", "-1")
        .maybe(setup)
        .maybe((earlier > 0).then(|| more(first - 1, &format!("↑ {earlier} earlier lines"))))
        .children(rows)
        .maybe((later > 0).then(|| more(end, &format!("↓ {later} more lines"))));
    section("scenario").child(heading("Scenario")).child(list)
}

#[derive(PartialEq)]
struct Line {
    row: Row,
    now: bool,
}

impl Draw for Line {
    fn draw(&self, store: &Store) -> Tag {
        let Line { ref row, now } = *self;
        let item = |kind: &str| {
            let (now, ahead) =
                (if now { " now" } else { "" }, if row.reached { "" } else { " ahead" });
            tag("li").class(&format!("{kind}{now}{ahead}"))
        };
        let indent = "\u{2003}".repeat(row.depth.min(6).into());
        let kind = match row.kind {
            RowKind::Narration => return prose(item("told"), &row.text),
            RowKind::Comment => return tag("li").class("comment").text(&indent).text(&row.text),
            RowKind::Call => "call",
            RowKind::Code => "code",
        };
        let result = row.result.as_ref().map(|result| {
            let class = match result.tone {
                Tone::Success => "result success",
                Tone::Failure => "result failure",
                Tone::Waiting => "result waiting",
                Tone::Mismatch => "result mismatch",
            };
            tag("span").class(class).text(&result.text)
        });
        let text = tag("span").text(&indent);
        let text =
            if row.kind == RowKind::Code { chain(text, &row.text) } else { text.text(&row.text) };
        let line = button(store, row.step.map(Action::Seek))
            .attr("title", &format!("Go to line {}", row.line))
            .attr_if(now, "aria-current", "step")
            .child(text)
            .maybe(result);
        item(kind).child(line)
    }
}

/// Adds `code` to `parent`, free to wrap after a dot, so that it need not in the middle of a name.
fn chain(mut parent: Tag, mut code: &str) -> Tag {
    while let Some((name, rest)) = code.split_once('.') {
        (parent, code) = (parent.text(name).text(".").child(tag("wbr")), rest);
    }
    parent.text(code)
}

/// The row of the present line, and the last of its narration.
pub type Place = (Option<usize>, Option<usize>);

pub fn place(timeline: &Timeline, step: usize) -> Place {
    (timeline.row_at(step), timeline.narration_at(step).last().map(|(row, _)| *row))
}

/// Scrolls the list, and never the page, so that the present line and its narration can be seen.
pub fn reveal(player: &Element) {
    let Ok(Some(list)) = player.query_selector(".scenario > ol") else { return };
    for selector in [".told.now", ".call.now", ".call.now ~ .told.now"] {
        let Ok(Some(row)) = list.query_selector(selector) else { continue };
        let row: HtmlElement = row.unchecked_into();
        let (top, bottom) = (row.offset_top() - 8, row.offset_top() + row.offset_height() + 40);
        list.set_scroll_top(list.scroll_top().max(bottom - list.client_height()).min(top));
    }
}
