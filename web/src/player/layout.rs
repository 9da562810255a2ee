//! Where everything goes: the panes around the picture, and the dock under it.

use super::EXTENSION;
use super::controls::controls;
use super::help::help;
use super::history::history;
use super::inspector::inspector;
use super::kernel_pane::kernel_pane;
use super::narration::narration;
use super::problems::{problems, status};
use super::prose::inline;
use super::scenario_pane::scenario_pane;
use super::scrubber::scrubber;
use super::shown::Shown;
use super::stage::Stage;
use super::state::State;
use super::store::Store;
use super::tabs::tabs;
use super::tag::{Tag, div, tag};
use super::view::Slot;
use yew::Html;

type Fill<'a> = &'a dyn Fn(Slot) -> Html;

pub fn layout(state: &State, staged: Option<(&Shown, &Stage)>, fill: Fill, store: &Store) -> Tag {
    let panes = state.options.panes;
    let (left, right) = (panes.scenario, panes.kernel || panes.inspector);
    let class = match (left, right) {
        (true, true) => "player with-left with-right",
        (true, false) => "player with-left",
        (false, true) => "player with-right",
        (false, false) => "player",
    };
    let centre = match staged {
        Some((shown, stage)) => centre(state, shown, stage, fill, store),
        None => status(div("centre"), state, store),
    };
    let shown = staged.map(|(shown, _)| shown);
    let left = left.then(|| {
        let scenario = shown.map(|shown| scenario_pane(state, &shown.timeline, store));
        let below = shown.map(|shown| fill(Slot::BelowScenario(shown.frame.clone())));
        let above =
            div("pane left").html(fill(Slot::AboveScenario)).html((EXTENSION.get().panel)(store));
        above.maybe(scenario).html(below.unwrap_or_default())
    });
    let right = shown.filter(|_| right).map(|Shown { timeline, frame, explanation, .. }| {
        let found = state.selected.and_then(|object| timeline.history(object, state.step));
        div("pane right")
            .maybe(found.map(|found| history(&found, state.step, store)))
            .maybe(panes.kernel.then(|| kernel_pane(explanation)))
            .maybe(panes.inspector.then(|| inspector(state, frame, store)))
    });
    div(class).child(centre).maybe(left).maybe(right)
}

fn centre(state: &State, shown: &Shown, stage: &Stage, fill: Fill, store: &Store) -> Tag {
    let (timeline, step, filter) = (&shown.timeline, state.step, state.options.filter);
    let view = timeline.view_at(step, filter);
    let dock = div("dock")
        .html(fill(Slot::Dock))
        .child(caption(shown))
        .child(scrubber(state, timeline, store))
        .child(controls(state, store));
    let top = div("centre").maybe(narration(timeline, step, store)).child(tabs(
        view,
        timeline.view_setting(step, filter),
        store,
    ));
    status(top, state, store)
        .maybe(problems(timeline, store))
        .html(stage.html())
        .child(dock)
        .maybe(state.help.then(|| help(store)))
}

fn caption(Shown { explanation, gist, .. }: &Shown) -> Tag {
    let mut caption =
        tag("p").class("caption").attr("aria-live", "polite").flag("aria-atomic", true);
    if let Some(gist) = gist {
        caption = inline(caption, gist).text(" ");
    }
    let note = explanation.note.as_ref().map(|note| inline(tag("small").class("note"), note));
    inline(caption, &explanation.caption).maybe(note)
}
