//! What the reader must be told about the source and its run.

use super::Action;
use super::context::{Context, use_player};
use fdscope_core::{Diagnostic, Timeline};
use yew::prelude::*;

const MOST_SHOWN: usize = 20;

#[component]
pub fn Problems() -> Html {
    let player = use_player();
    let state = &player.state;
    html! {
        <>
            if let Some(calls) = state.loading {
                <p class="loading" role="status">
                    if calls == 0 { { "Reading… " } } else { { format!("Running: {calls} calls so far… ") } }
                    <button type="button" onclick={player.on(Action::Cancel)}>{ "Cancel" }</button>
                </p>
            }
            if !state.errors.is_empty() {
                <div class="problems" role="alert" tabindex="0">
                    <ul>for error in state.errors.lines() { <li>{ error }</li> }</ul>
                </div>
            }
            { state.timeline().map(|timeline| of_run(&player, timeline)).unwrap_or_default() }
        </>
    }
}

/// What stopped the run, what did not hold, and which directions could not be followed.
fn of_run(player: &Context, timeline: &Timeline) -> Html {
    let report = timeline.report();
    // A hang is the point of some lessons, and is told only once the reader has come to it.
    let is_due = timeline.is_program() && player.state.at_end() && !timeline.is_narrated();
    let glimpse = player.shown.as_ref().and_then(|shown| shown.frame.glimpse());
    // A wait for input is no problem, and the terminal asks for it.
    let wants_input = glimpse.is_some_and(|glimpse| glimpse.wants_input);
    let hang = report.hang.iter().filter(|_| is_due && !wants_input && report.diagnosis.is_empty());
    let others =
        report.mismatches.iter().take(MOST_SHOWN).chain(timeline.misdirections()).chain(hang);
    let stopped = report.error.iter().map(|error| ("Stopped at line", error));
    let problems: Vec<_> = stopped.chain(others.map(|problem| ("Line", problem))).collect();
    let unsaid = report.summary.mismatches.saturating_sub(MOST_SHOWN);
    let item = |(lead, problem): &(&str, &Diagnostic)| {
        let onclick = player.on(Action::seek(timeline.step_of_line(problem.line).unwrap_or(0)));
        let place = format!("{lead} {}:{}", problem.line, problem.column);
        html! { <li><button type="button" {onclick}>{ place }</button>{ " " }{ message(problem) }</li> }
    };
    html! {
        if !problems.is_empty() {
            <ul class="problems" aria-label="Problems">
                { for problems.iter().map(item) }
                if unsaid > 0 { <li>{ format!("and {unsaid} more") }</li> }
            </ul>
        }
    }
}

pub fn message(problem: &Diagnostic) -> Html {
    match &problem.hint {
        Some(hint) => marked(&format!("{}; {hint}", problem.message)),
        None => marked(&problem.message),
    }
}

/// A message quotes the user's text, so only its backticks count as marks.
pub fn marked(text: &str) -> Html {
    if text.matches('`').count() % 2 == 1 {
        return text.into();
    }
    let pieces = text.split('`').zip([false, true].into_iter().cycle());
    html! { for (piece, is_code) in pieces { if is_code { <code>{ piece }</code> } else { { piece } } } }
}
