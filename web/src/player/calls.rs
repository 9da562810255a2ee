//! The story's list of calls: those that have been made, and those that lead to the next stop.

use super::Action;
use super::context::{Context, use_player};
use super::scenario_pane::{breakable, line_number, result, reveal};
use super::state::State;
use fdscope_core::shell::{Hue, Row, RowKind, Tone};
use std::ops::Range;
use yew::prelude::*;

/// Of a long run, so many lines before the present one are listed, and so many after it.
const MOST_BEFORE: usize = 80;
const MOST_AFTER: usize = 40;

/// The row of the latest call after the set-up.
fn latest_row(state: &State) -> Option<usize> {
    let timeline = state.timeline()?;
    let has_begun = state.steps_run() > timeline.start() || state.beat().is_none();
    timeline.row_at(state.step()).filter(|_| has_begun && state.steps_run() > 0)
}

fn listed_rows(state: &State) -> Range<usize> {
    let Some(timeline) = state.timeline() else { return 0..0 };
    let latest = latest_row(state);
    let here = latest.unwrap_or(timeline.start_row());
    let place = timeline.place_of_row(here);
    let first = timeline
        .row_at_place(place.saturating_sub(MOST_BEFORE))
        .max(timeline.start_row().min(here));
    // A scenario with no narration has nothing to give away.
    let next_stop = (state.stops().start + state.stops_reached()).min(timeline.stops() - 1);
    let last = match timeline.is_narrated() {
        true if timeline.steps_at_stop(next_stop) <= timeline.start() => return first..first,
        true => timeline.row_at(timeline.step_of_stop(next_stop)).unwrap_or(0).max(here),
        false => usize::MAX,
    };
    first..last.saturating_add(1).min(timeline.row_at_place(place + MOST_AFTER + 1))
}

#[component]
pub fn Calls() -> Html {
    let (player, list) = (use_player(), use_node_ref());
    let (state, latest) = (&player.state, latest_row(&player.state));
    use_effect_with((list.clone(), player.shown.clone()), |(list, _)| reveal(list));
    let Some(timeline) = state.timeline() else { return Html::default() };

    let item = |index: usize| {
        let mut row = timeline.row(index, state.step())?;
        if latest.is_none() {
            (row.reached, row.result) = (false, None);
        }
        let is_wrong = row.result.as_ref().is_some_and(|result| result.tone == Tone::Mismatch);
        let is_listed =
            matches!(row.kind, RowKind::Call | RowKind::Loop | RowKind::Fold) || is_wrong;
        is_listed.then(|| call_item(&player, index, &row, Some(index) == latest))
    };
    html! {
        <section class="scenario calls">
            <h2>{ "The calls" }</h2>
            <ol ref={list} tabindex="0" aria-label="The calls">{ for listed_rows(state).filter_map(item) }</ol>
        </section>
    }
}

/// With a dot in the colour of its process.
fn call_text(row: &Row) -> Html {
    let hue = row.pid.map(|pid| Hue::of_process(pid).name());
    let indent = "\u{2003}".repeat(row.depth.min(3).into());
    html! {
        <>
            <i class={classes!("dot", hue)} />
            <span>{ indent }{ breakable(&row.text) }</span>
            { result(row) }
        </>
    }
}

fn call_item(player: &Context, index: usize, row: &Row, is_latest: bool) -> Html {
    // To the stop at which the story shows what came of it. A folded call has none.
    let action = player.state.timeline().zip(row.step).map(|(timeline, step)| {
        let end = timeline.call_steps(step).end - 1;
        match timeline.fold_around(index) {
            Some(_) => Action::seek(end),
            None => Action::GoToStop(timeline.stops_before(end).0),
        }
    });
    let is_dim = !row.reached || row.kind == RowKind::Fold;
    html! {
        <li class={classes!("call", is_latest.then_some("now"), is_dim.then_some("ahead"))}>
            <button
                type="button"
                aria-current={is_latest.then_some("step")}
                onclick={action.map(|action| player.on(action))}
            >
                { line_number(&player.state, row) }
                { call_text(row) }
            </button>
        </li>
    }
}

/// For where there is no room for the list. A program's source is always in view.
#[component]
pub fn LatestCall() -> Html {
    let state = use_player().state;
    let row = state
        .timeline()
        .filter(|timeline| !timeline.is_program())
        .zip(latest_row(&state))
        .and_then(|(timeline, row)| timeline.row(row, state.step()));
    let has_buttons =
        state.beat().is_some_and(|beat| beat.quiz.is_some() || !beat.offers.is_empty());
    html! {
        if let Some(row) = row.filter(|_| !has_buttons) { <p class="latest">{ call_text(&row) }</p> }
    }
}
