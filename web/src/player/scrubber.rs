//! The timeline: a real slider, unseen, over a track that is divided by call.

use super::Action;
use super::state::State;
use fdscope_core::Timeline;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// With more calls than this, the divisions would be too fine to see.
const MOST_DIVISIONS: usize = 60;

pub fn scrubber(state: &State, timeline: &Timeline, on: &Callback<Action>) -> Html {
    let (first, last) = state.reach().into_inner();
    let next_call =
        |step: &usize| Some(timeline.call_steps(*step).end).filter(|next| *next <= last);
    let mut starts: Vec<_> =
        std::iter::successors(Some(first), next_call).take(MOST_DIVISIONS + 1).collect();
    if starts.len() > MOST_DIVISIONS {
        starts.truncate(1);
    }
    // Percentages, in SVG attributes: a page's security policy may forbid inline styles.
    let place =
        |step: usize| ((step - first) as u64 * 10_000 / (last - first).max(1) as u64).min(10_000);
    let percent = |place: u64| format!("{}.{:02}%", place / 100, place % 100);
    let bar = |class: &'static str, from: usize, to: usize| {
        html! { <rect {class} x={percent(place(from))} width={percent(place(to) - place(from))} y="10" height="8" /> }
    };
    let call = timeline.call_steps(state.step).start.max(first);
    let oninput = on.reform(|event: InputEvent| {
        Action::Scrub(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize)
    });
    html! {
        <div class="scrubber">
            <input type="range" aria-label="Timeline" aria-valuetext={format!("step {} of {last}", state.step)}
                min={first.to_string()} max={last.to_string()} value={state.step.to_string()} {oninput} />
            <svg aria-hidden="true">
                <rect class="ahead" width="100%" y="10" height="8" />
                { bar("behind", first, call) }
                { bar("current", call, state.step) }
                for start in &starts[1..] {
                    <line x1={percent(place(*start))} x2={percent(place(*start))} y1="9" y2="19" />
                }
                <circle cx={percent(place(state.step))} cy="14" r="8" />
            </svg>
        </div>
    }
}
