//! The whole scenario, with the line that runs and the results so far.

use super::Action;
use super::context::{Context, use_player};
use super::prose::Prose;
use super::state::State;
use fdscope_core::shell::{Hue, Row, RowKind, Tone};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// A long scenario is shown a window at a time: the page with the present line, and one each side.
const PAGE: usize = 40;
/// In pixels, what is kept in view above the present line, and below it.
const ROOM_ABOVE: i32 = 8;
const ROOM_BELOW: i32 = 40;

#[component]
pub fn ScenarioPane() -> Html {
    let (player, list) = (use_player(), use_node_ref());
    let (state, step) = (&player.state, player.state.step());
    let place =
        state.timeline().map(|timeline| (timeline.clone(), timeline.row_at(step), state.at_end()));
    use_effect_with((list.clone(), place), |(list, _)| reveal(list));
    let Some(timeline) = state.timeline() else { return Html::default() };

    let (current, told) = (timeline.row_at(step), timeline.narration_at(step));
    let (start, is_in_setup) = (timeline.start_row(), step < timeline.start());
    let top = if state.folds.setup || is_in_setup { 0 } else { start };
    let page = timeline.place_of_row(current.unwrap_or(0)) / PAGE;
    let first = timeline.row_at_place(page.saturating_sub(1) * PAGE).max(top);
    let end = timeline.row_at_place((page + 3) * PAGE);
    let (earlier, later) = (first - top, timeline.rows() - end);

    let more = |row: usize, text: String| {
        let row = timeline.fold_around(row).map_or(row, |fold| fold.start);
        let step = timeline.row(row, step).and_then(|row| row.step);
        let onclick = step.map(|step| player.on(Action::seek(step)));
        html! { <li><button type="button" class="fold" {onclick}>{ text }</button></li> }
    };
    let lines = (first..end).filter_map(|index| {
        let is_now = Some(index) == current || told.iter().any(|(row, _)| *row == index);
        Some(line(&player, index, &timeline.row(index, step)?, is_now))
    });
    html! {
        <section class="scenario">
            <h2>{ "Scenario" }</h2>
            <ol ref={list} tabindex="0" aria-label="Scenario">
                if start > 0 && !is_in_setup {
                    <li>
                        <button
                            type="button"
                            class="fold"
                            aria-expanded={state.folds.setup.to_string()}
                            onclick={player.on(Action::ToggleSetup)}
                        >
                            <i aria-hidden="true" />{ "Set-up" }
                        </button>
                    </li>
                }
                if earlier > 0 { { more(first - 1, format!("↑ {earlier} earlier lines")) } }
                { for lines }
                if later > 0 { { more(end, format!("↓ {later} more lines")) } }
            </ol>
        </section>
    }
}

fn line(player: &Context, index: usize, row: &Row, is_now: bool) -> Html {
    let class = |kind| classes!(kind, is_now.then_some("now"), (!row.reached).then_some("ahead"));
    let indent = "\u{2003}".repeat(row.depth.min(6).into());
    let kind = match row.kind {
        RowKind::Narration => {
            let timeline = player.state.timeline().filter(|_| is_now);
            let mentions = timeline
                .map(|timeline| timeline.mentions_of_row(index).to_vec())
                .unwrap_or_default();
            return html! { <li class={class("told")}><Prose text={row.text.clone()} {mentions} /></li> };
        }
        RowKind::Comment => return html! { <li class="comment">{ indent }{ &row.text }</li> },
        RowKind::Call => "call",
        RowKind::Check | RowKind::Naming | RowKind::Loop | RowKind::Fold => "code",
    };
    html! {
        <li class={class(kind)}>
            <button
                type="button"
                title={format!("Go to line {}", row.line)}
                aria-current={is_now.then_some("step")}
                onclick={row.step.map(|step| player.on(Action::seek(step)))}
            >
                { line_number(&player.state, row) }
                <i class={classes!("dot", row.pid.map(|pid| Hue::of_process(pid).name()))} />
                <span>{ indent }{ breakable(&row.text) }</span>
                { result(row) }
            </button>
        </li>
    }
}

/// Only in a trace that is no lesson.
pub fn line_number(state: &State, row: &Row) -> Html {
    let is_numbered = state.timeline().is_some_and(|it| it.trace().is_some() && !it.is_narrated());
    let is_marked = state.marked_lines.as_ref().is_some_and(|lines| lines.contains(&row.line));
    html! {
        if is_numbered { <span class={classes!("number", is_marked.then_some("marked"))}>{ row.line }</span> }
    }
}

pub fn result(row: &Row) -> Html {
    let Some(result) = &row.result else { return Html::default() };
    let tone = match result.tone {
        Tone::Success => "success",
        Tone::Failure => "failure",
        Tone::Waiting => "waiting",
        Tone::Mismatch => "mismatch",
    };
    html! { <span class={classes!("result", tone)}>{ &result.text }</span> }
}

/// `code`, free to wrap after a dot, a slash or a bracket, so that it need not in the middle of a name.
pub fn breakable(code: &str) -> Html {
    html! { for piece in code.split_inclusive(['.', '(', '/']) { <>{ piece }<wbr /></> } }
}

/// Scrolls the list, and never the page, so that the present line and its narration can be seen.
pub fn reveal(list: &NodeRef) {
    let Some(list) = list.cast::<Element>() else { return };
    for selector in [".told.now", ".call.now", ".call.now ~ .told.now"] {
        let Ok(Some(row)) = list.query_selector(selector) else { continue };
        let row: HtmlElement = row.unchecked_into();
        let (top, bottom) =
            (row.offset_top() - ROOM_ABOVE, row.offset_top() + row.offset_height() + ROOM_BELOW);
        list.set_scroll_top(list.scroll_top().max(bottom - list.client_height()).min(top));
    }
}
