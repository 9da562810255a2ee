//! The scenario, with the line that runs and the results so far.

use super::Action;
use super::prose::prose;
use super::shared::Shared;
use fdscope_core::Timeline;
use fdscope_core::shell::{Row, RowKind, Tone};
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// A long scenario is shown a window at a time: the page with the present line, and one each side.
const PAGE: usize = 40;

#[derive(Properties, PartialEq)]
pub struct ScenarioProps {
    pub timeline: Shared<Timeline>,
    pub step: usize,
    pub on: Callback<Action>,
}

#[component]
pub fn ScenarioPane(ScenarioProps { timeline, step, on }: &ScenarioProps) -> Html {
    let current = timeline.row_at(*step);
    let told: Vec<_> = timeline.narration_at(*step).iter().map(|(row, _)| *row).collect();
    let list = use_node_ref();
    use_effect_with(
        (list.clone(), timeline.clone(), current, told.last().copied()),
        |(list, ..)| reveal(list),
    );

    let unfolded = use_state(|| false);
    let (start, in_setup) = (timeline.start_row(), *step < timeline.start());
    let top = if *unfolded || in_setup { 0 } else { start };
    let page = current.unwrap_or(0) / PAGE;
    let window = (page.saturating_sub(1) * PAGE).max(top)..((page + 3) * PAGE).min(timeline.rows());
    let more = |row: usize, text: String| {
        let step = timeline.row(row, *step).and_then(|row| row.step);
        html! { <li><button type="button" class="fold" onclick={step.map(|step| on.reform(move |_| Action::Seek(step)))}>{ text }</button></li> }
    };
    let toggle = unfolded.clone();
    html! {
        <section class="scenario">
            <h2>{ "Scenario" }</h2>
            <ol ref={list} tabindex="-1">
                if start > 0 && !in_setup {
                    <li><button type="button" class="fold" aria-expanded={unfolded.to_string()} onclick={move |_| toggle.set(!*toggle)}>{ "Set-up" }</button></li>
                }
                if window.start > top { { more(window.start - 1, format!("↑ {} earlier lines", window.start - top)) } }
                { for window.clone().filter_map(|index| {
                    let now = Some(index) == current || told.contains(&index);
                    Some(row(timeline.row(index, *step)?, now, on))
                }) }
                if window.end < timeline.rows() { { more(window.end, format!("↓ {} more lines", timeline.rows() - window.end)) } }
            </ol>
        </section>
    }
}

fn row(row: Row, now: bool, on: &Callback<Action>) -> Html {
    let state = classes!(now.then_some("now"), (!row.reached).then_some("ahead"));
    let onclick = row.step.map(|step| on.reform(move |_| Action::Seek(step)));
    let indent = "\u{2003}".repeat(row.depth.min(6).into());
    let result = row.result.map(|result| {
        let tone = match result.tone {
            Tone::Success => "success",
            Tone::Failure => "failure",
            Tone::Waiting => "waiting",
            Tone::Mismatch => "mismatch",
        };
        html! { <span class={classes!("result", tone)}>{ result.text }</span> }
    });
    match row.kind {
        RowKind::Narration => {
            html! { <li class={classes!("told", state)}>{ prose(&row.text) }</li> }
        }
        RowKind::Comment => html! { <li class="comment">{ indent }{ row.text }</li> },
        RowKind::Call | RowKind::Code => html! {
            <li class={classes!(if row.kind == RowKind::Call { "call" } else { "code" }, state)}>
                <button type="button" title={format!("Go to line {}", row.line)} aria-current={now.then_some("step")} {onclick}>
                    <span>{ indent }{ row.text }</span>{ result.unwrap_or_default() }
                </button>
            </li>
        },
    }
}

/// Scrolls the list, and never the page, so that the present line and its narration can be seen.
fn reveal(list: &NodeRef) {
    let Some(list) = list.cast::<Element>() else { return };
    for selector in [".told.now", ".call.now", ".call.now ~ .told.now"] {
        let Some(row) = list.query_selector(selector).ok().flatten() else { continue };
        let row: HtmlElement = wasm_bindgen::JsCast::unchecked_into(row);
        let (top, bottom) = (row.offset_top() - 8, row.offset_top() + row.offset_height() + 40);
        list.set_scroll_top(list.scroll_top().max(bottom - list.client_height()).min(top));
    }
}
