//! What the reader must be told about the source and its run.

use super::state::State;
use super::tag::{Tag, button, tag};
use super::{Action, Store};
use fdscope_core::{Diagnostic, Timeline};
use yew::Html;
use yew::virtual_dom::VList;

const MOST_SHOWN: usize = 20;

/// Adds to `parent` why there is no run yet.
pub fn status(parent: Tag, state: &State, store: &Store) -> Tag {
    let loading = state.loading.map(|calls| {
        let text = if calls == 0 {
            "Reading… ".into()
        } else {
            format!("Running: {calls} calls so far… ")
        };
        tag("p")
            .class("loading")
            .attr("role", "status")
            .text(&text)
            .child(button(store, Some(Action::Cancel)).text("Cancel"))
    });
    let errors = (!state.errors.is_empty()).then(|| {
        let errors = state.errors.lines().map(|error| tag("li").text(error));
        tag("ul").class("problems").attr("role", "alert").children(errors)
    });
    parent.maybe(loading).maybe(errors)
}

/// What stopped the run, and what did not hold. Each leads to its line.
pub fn problems(timeline: &Timeline, store: &Store) -> Option<Tag> {
    let report = timeline.report();
    if report.error.is_none() && report.mismatches.is_empty() {
        return None;
    }
    let item = |lead: &str, problem: &Diagnostic| {
        let step = timeline.step_of_line(problem.line).unwrap_or(0);
        let place = format!("{lead} {}:{}", problem.line, problem.column);
        let place = button(store, Some(Action::Seek(step))).text(&place);
        tag("li").child(place).text(" ").html(message(problem))
    };
    let unsaid = report.summary.mismatches.saturating_sub(MOST_SHOWN);
    let list = tag("ul")
        .class("problems")
        .label("Problems")
        .maybe(report.error.as_ref().map(|error| item("Stopped at line", error)))
        .children(report.mismatches.iter().take(MOST_SHOWN).map(|mismatch| item("Line", mismatch)))
        .maybe((unsaid > 0).then(|| tag("li").text(&format!("and {unsaid} more"))));
    Some(list)
}

/// A message quotes the user's text, so only its backticks count as marks.
pub fn message(problem: &Diagnostic) -> Html {
    let text = match &problem.hint {
        Some(hint) => format!("{}; {hint}", problem.message),
        None => problem.message.clone(),
    };
    let (mut pieces, mut code) = (VList::new(), false);
    for piece in text.split('`') {
        pieces.add_child(if code { tag("code").text(piece).into() } else { piece.into() });
        code = !code;
    }
    // Backticks in pairs leave an odd number of pieces.
    if code { pieces.into() } else { text.as_str().into() }
}
