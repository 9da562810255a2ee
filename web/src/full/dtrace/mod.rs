//! Under the picture: a script in D, and what it has printed so far.

mod editor;
mod output;

use crate::player::{Action, Layout, Shared, marked, use_player};
use editor::Editor;
use fdscope_core::shell::{DScript, Traced};
use fdscope_core::{Diagnostic, Timeline};
use gloo::timers::callback::Timeout;
use output::Output;
use std::rc::Rc;
use yew::prelude::*;

/// A script is run when typing has paused for so many milliseconds.
const PAUSE: u32 = 350;
/// The page waits while a script runs, so it follows no more steps than this.
const MOST_STEPS: usize = 200_000;

#[component]
pub fn DtracePane() -> Html {
    let player = use_player();
    let state = &player.state;
    let timeline = state.timeline().filter(|timeline| timeline.trace().is_none()).cloned();
    let own = use_memo(timeline.clone(), |timeline| {
        DScript::within(timeline.as_ref()?.text()).map(Rc::<str>::from)
    });
    // What was removed can be brought back, while the same run is open.
    let removed = use_state(|| None::<(Shared<Timeline>, Rc<str>)>);
    // Under Predict it would give the answers away.
    let Some(timeline) = timeline.filter(|_| state.asker.is_none()) else { return Html::default() };
    let switch = match (&state.script, &*removed) {
        (Some(script), _) => {
            let (removed, kept) = (removed.setter(), (timeline.clone(), script.clone()));
            let remove = player.on(Action::Script(None));
            let onclick = move |event: MouseEvent| {
                removed.set(Some(kept.clone()));
                remove.emit(event);
            };
            let label = if own.is_some() { "Use the text's script" } else { "Remove" };
            html! { <button type="button" class="button dtrace-switch" {onclick}>{ label }</button> }
        }
        (None, Some((of, script))) if *of == timeline => {
            let onclick = player.on(Action::Script(Some(script.clone())));
            html! { <button type="button" class="button dtrace-switch" {onclick}>{ "Bring back the script" }</button> }
        }
        _ => Html::default(),
    };
    match state.script.clone().or(Option::clone(&own)) {
        Some(text) => html! { <Pane {timeline} {text} {switch} /> },
        None => switch,
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    timeline: Shared<Timeline>,
    text: Rc<str>,
    /// The button that removes the reader's script, or brings it back.
    switch: Html,
}

fn run(timeline: &Timeline, text: &str) -> Result<Shared<Traced>, Diagnostic> {
    let script = DScript::compile(text, &[])?;
    Ok(Shared::new(timeline.scenario().trace_with(&script, MOST_STEPS)))
}

#[component]
fn Pane(Props { timeline, text, switch }: &Props) -> Html {
    let player = use_player();
    let settled = use_state(|| text.clone());
    use_effect_with((text.clone(), settled.setter()), |(text, settled)| {
        let (text, settled) = (text.clone(), settled.clone());
        let timer = Timeout::new(PAUSE, move || settled.set(text));
        move || drop(timer)
    });
    let result =
        use_memo((timeline.clone(), Rc::clone(&settled)), |(timeline, text)| run(timeline, text));
    // While the script has an error, the last output stays, faded.
    let last_good = use_mut_ref(|| None);
    if let Ok(traced) = &*result {
        last_good.replace(Some((timeline.clone(), traced.clone())));
    }
    let traced =
        last_good.borrow().clone().filter(|(of, _)| of == timeline).map(|(_, traced)| traced);
    let problems: Vec<_> = match &*result {
        Ok(traced) => traced.limit.iter().chain(&traced.warnings).cloned().collect(),
        Err(error) => vec![error.clone()],
    };
    let line = traced.as_ref().and_then(|traced| traced.line_at(player.state.step()));
    let output = html! { <Output {traced} is_stale={result.is_err()} /> };
    if matches!(player.state.options.layout, Layout::Figure(_)) {
        return html! {
            <div class="dtrace">
                if let Some(problem) = problems.first() { <p class="dtrace-problem">{ marked(&problem.to_string()) }</p> }
                { output }
            </div>
        };
    }
    html! {
        <details class="dtrace" open=true>
            <summary>{ "DTrace" }</summary>
            { switch.clone() }
            <div class="dtrace-body">
                <Editor text={text.clone()} {problems} {line} />
                { output }
            </div>
        </details>
    }
}
