//! What the reader must be told about the source and its run.

use super::Action;
use super::state::State;
use fdscope_core::{Diagnostic, Timeline};
use yew::prelude::*;

const MOST_SHOWN: usize = 20;

/// Why there is no run yet.
pub fn status(state: &State) -> Html {
    html! {
        <>
            if let Some(calls) = state.loading {
                <p class="loading" role="status">{ format!("Running the scenario: {calls} calls so far…") }</p>
            }
            if !state.errors.is_empty() {
                <ul class="problems" role="alert">
                    for error in &state.errors { <li>{ error }</li> }
                </ul>
            }
        </>
    }
}

/// What stopped the run, and what did not hold. Each leads to its line.
pub fn problems(timeline: &Timeline, on: &Callback<Action>) -> Html {
    let report = timeline.report();
    if report.error.is_none() && report.mismatches.is_empty() {
        return Html::default();
    }
    let item = |lead: &str, problem: &Diagnostic| {
        let step = timeline.step_of_line(problem.line).unwrap_or(0);
        html! {
            <li>
                <button type="button" onclick={on.reform(move |_| Action::Seek(step))}>{ format!("{lead} {}:{}", problem.line, problem.column) }</button>
                { " " }{ message(problem) }
            </li>
        }
    };
    let unsaid = report.summary.mismatches.saturating_sub(MOST_SHOWN);
    html! {
        <ul class="problems" aria-label="Problems">
            { for report.error.iter().map(|error| item("Stopped at line", error)) }
            { for report.mismatches.iter().take(MOST_SHOWN).map(|mismatch| item("Line", mismatch)) }
            if unsaid > 0 { <li>{ format!("and {unsaid} more") }</li> }
        </ul>
    }
}

/// A message quotes the user's text, so only its backticks count as marks.
pub fn message(problem: &Diagnostic) -> Html {
    let text = [&*problem.message]
        .into_iter()
        .chain(problem.hint.as_deref())
        .collect::<Vec<_>>()
        .join("; ");
    if text.matches('`').count() % 2 == 1 {
        return text.into();
    }
    text.split('`')
        .enumerate()
        .map(|(i, piece)| {
            if i % 2 == 1 {
                html! { <code>{ piece }</code> }
            } else {
                piece.into()
            }
        })
        .collect()
}
