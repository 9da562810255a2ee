//! The row of buttons.

use super::Action;
use super::state::{SPEEDS, State};
use fdscope_core::Detail;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

const DETAILS: [(Detail, &str); 3] =
    [(Detail::Calls, "Calls only"), (Detail::Normal, "Main steps"), (Detail::All, "Every step")];

#[derive(Properties, PartialEq)]
pub struct ControlsProps {
    pub state: State,
    pub detail: Detail,
    pub on: Callback<Action>,
}

#[component]
pub fn Controls(ControlsProps { state, detail, on }: &ControlsProps) -> Html {
    // `aria-disabled`, because a disabled button would drop the keyboard's focus.
    let button = |class: &'static str, label: &str, text: &str, action: Action, spent: bool| {
        html! {
            <button type="button" {class} aria-label={label.to_owned()} title={label.to_owned()}
                aria-disabled={spent.then_some("true")} onclick={on.reform(move |_| action.clone())}>{ text }</button>
        }
    };
    // An option's `selected` attribute stops counting once the reader has chosen.
    let select = use_node_ref();
    use_effect_with((select.clone(), *detail), |(select, detail)| {
        select
            .cast::<HtmlSelectElement>()
            .iter()
            .for_each(|select| select.set_value(detail.name()));
    });
    let onchange = on.filter_reform(|event: Event| {
        Detail::named(&event.target_unchecked_into::<HtmlSelectElement>().value())
            .map(Action::SetDetail)
    });
    let play = if state.playing { "Pause" } else { "Play" };
    let speed = match SPEEDS[state.speed] {
        50 => "½×".into(),
        percent => format!("{}×", percent / 100),
    };
    html! {
        <div class="controls">
            <div class="transport">
                { button("", "Previous call", "« Call", Action::PreviousCall, state.at_start()) }
                { button("", "Previous step", "‹ Step", Action::Previous, state.at_start()) }
                { button("play", play, play, Action::TogglePlay, false) }
                { button("", "Next step", "Step ›", Action::Next, state.at_end()) }
                { button("", "Next call", "Call »", Action::NextCall, state.at_end()) }
            </div>
            <div class="settings">
                { button("speed", &format!("Speed: {speed}"), &speed, Action::CycleSpeed, false) }
                <select ref={select} aria-label="Detail" title="Where playback stops" onchange={move |event| { onchange.emit(event); }}>
                    for (detail, text) in DETAILS { <option value={detail.name()}>{ text }</option> }
                </select>
                <span class="position">{ format!("step {} of {}", state.step, state.steps().saturating_sub(1)) }</span>
                { button("keys", "List the keys", "?", Action::Help(!state.help), false) }
            </div>
        </div>
    }
}
