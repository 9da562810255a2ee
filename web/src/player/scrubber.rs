//! The timeline under the hood: a real slider, unseen, over a track that is divided by call.

use super::Action;
use super::context::use_player;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// With more calls than this, the divisions would be too fine to see.
const MOST_DIVISIONS: usize = 60;

/// For an attribute of SVG, since a page's security policy may forbid inline styles.
pub fn percent(part: usize, whole: usize) -> String {
    let hundredths = (part as u64 * 10_000 / whole.max(1) as u64).min(10_000);
    format!("{}.{:02}%", hundredths / 100, hundredths % 100)
}

#[component]
pub fn Scrubber() -> Html {
    let player = use_player();
    let Some(timeline) = player.state.timeline() else { return Html::default() };
    let ((first, last), step) = (player.state.reach().into_inner(), player.state.step());
    let place = |step: usize| percent(step.saturating_sub(first), last - first);

    let next_call =
        |step: &usize| Some(timeline.call_steps(*step).end).filter(|next| *next <= last);
    let mut starts: Vec<_> =
        std::iter::successors(next_call(&first), next_call).take(MOST_DIVISIONS).collect();
    if starts.len() == MOST_DIVISIONS {
        starts.clear();
    }
    let store = player.store.clone();
    let oninput = move |event: InputEvent| {
        let step = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
        store.dispatch(Action::Scrub(step as usize));
    };
    html! {
        <div class="scrubber">
            <input
                type="range"
                aria-label="Timeline"
                aria-valuetext={format!("step {step} of {last}")}
                min={first.to_string()}
                max={last.to_string()}
                value={step.to_string()}
                {oninput}
            />
            <svg aria-hidden="true">
                <rect class="ahead" y="11" height="6" width="100%" />
                <rect class="current" y="11" height="6" width={place(step)} />
                <rect class="behind" y="11" height="6" width={place(timeline.call_steps(step).start)} />
                for start in starts { <line x1={place(start)} x2={place(start)} y1="9" y2="19" /> }
                <circle cx={place(step)} cy="14" r="8" />
            </svg>
        </div>
    }
}
