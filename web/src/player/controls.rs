//! The row of buttons. It is outside all that scrolls, so it never moves.

use super::context::{Context, Onward, use_player};
use super::progress::Progress;
use super::scrubber::Scrubber;
use super::state::SPEEDS;
use super::words::waits_for_input;
use super::{Action, Depth};
use fdscope_core::Detail;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlSelectElement};
use yew::prelude::*;

const DETAILS: [(Detail, &str); 3] =
    [(Detail::Calls, "Calls only"), (Detail::Normal, "Main steps"), (Detail::All, "Every step")];

#[component]
pub fn Controls() -> Html {
    let player = use_player();
    let state = &player.state;
    let other_depth = if state.is_story() { Depth::UnderTheHood } else { Depth::Story };
    html! {
        <div class="controls">
            if state.options.has_story {
                <button
                    type="button"
                    class="button depth"
                    aria-pressed={(!state.is_story()).to_string()}
                    onclick={player.on(Action::SetDepth(other_depth))}
                >
                    { "Under the hood" }
                </button>
            }
            if state.is_story() { <Progress /> } else { <Scrubber /> }
            if state.is_story() { { story_buttons(&player) } } else { <Settings />{ step_buttons(&player) } }
        </div>
    }
}

/// `aria-disabled`, because a disabled button would drop the keyboard's focus.
pub fn mover(
    class: &'static str,
    label: &str,
    text: &str,
    onclick: Callback<MouseEvent>,
    is_spent: bool,
) -> Html {
    html! {
        <button
            type="button"
            class={classes!("button", class)}
            aria-label={label.to_owned()}
            title={label.to_owned()}
            aria-disabled={is_spent.then_some("true")}
            {onclick}
        >
            { text }
        </button>
    }
}

/// Where there is no next stop, the button leads on from the run.
fn next_button(player: &Context, label: &str, text: &str) -> Html {
    let back = Onward { label: "To the lesson".into(), go: player.on(Action::LeaveExperiment) };
    let onward = player.state.lesson.as_ref().map(|_| back).or(player.onward.clone());
    match onward.filter(|_| player.state.at_end()) {
        Some(Onward { label, go }) => {
            // The second click of a double click was meant for the stop before.
            let onclick = Callback::from(move |event: MouseEvent| {
                if event.detail() < 2 {
                    go.emit(());
                }
            });
            mover("next onward", &label, &label, onclick, false)
        }
        None if waits_for_input(player) && player.state.options.panes.scenario => {
            mover("next awaited", "Type input", "Type input", go_to_the_terminal.into(), false)
        }
        None => {
            // At the start, the second click of a double click was meant for the run before.
            let (next, at_start) = (player.on(Action::Next), player.state.at_start());
            let onclick = Callback::from(move |event: MouseEvent| {
                if event.detail() < 2 || !at_start {
                    next.emit(event);
                }
            });
            mover("next", label, text, onclick, player.state.at_end())
        }
    }
}

/// On a phone the terminal is out of sight, and the focus scrolls to it.
fn go_to_the_terminal(event: MouseEvent) {
    // The player would take the focus back.
    event.stop_propagation();
    let player = event.target_unchecked_into::<Element>().closest(".player").ok().flatten();
    let input = player.and_then(|player| player.query_selector(".terminal input").ok()?);
    if let Some(input) = input {
        input.unchecked_into::<HtmlElement>().focus().ok();
    }
}

fn story_buttons(player: &Context) -> Html {
    let state = &player.state;
    html! {
        <div class="transport">
            if state.playing || state.options.loops { { play_button(player) } }
            { mover("back", "Back", "Back", player.on(Action::Previous), state.at_start()) }
            { next_button(player, "Next", "Next →") }
        </div>
    }
}

pub fn play_button(player: &Context) -> Html {
    let label = if player.state.playing { "Pause" } else { "Play" };
    mover("play", label, label, player.on(Action::TogglePlay), false)
}

fn step_buttons(player: &Context) -> Html {
    let (at_start, at_end) = (player.state.at_start(), player.state.at_end());
    html! {
        <div class="transport">
            { play_button(player) }
            { mover("call", "Previous call", "« Call", player.on(Action::PreviousCall), at_start) }
            { mover("call", "Next call", "Call »", player.on(Action::NextCall), at_end) }
            { mover("back", "Previous step", "Back", player.on(Action::Previous), at_start) }
            { next_button(player, "Next step", "Step →") }
        </div>
    }
}

#[component]
fn Settings() -> Html {
    let (player, menu) = (use_player(), use_node_ref());
    let state = &player.state;
    let detail = state.timeline().map(|timeline| timeline.detail_at(state.step(), state.filter()));
    // An option's `selected` stops counting once the reader has chosen.
    use_effect_with((menu.clone(), detail), |(menu, detail)| {
        if let Some((menu, detail)) = menu.cast::<HtmlSelectElement>().zip(*detail) {
            menu.set_value(detail.name());
        }
    });
    let store = player.store.clone();
    let onchange = move |event: Event| {
        let chosen = event.target_unchecked_into::<HtmlSelectElement>().value();
        Detail::named(&chosen)
            .into_iter()
            .for_each(|detail| store.dispatch(Action::SetDetail(detail)));
    };
    let speed = match SPEEDS[state.speed] {
        50 => "½×".into(),
        percent => format!("{}×", percent / 100),
    };
    html! {
        <div class="settings">
            <span class="position">{ format!("step {} of {}", state.step(), state.steps().saturating_sub(1)) }</span>
            <select ref={menu} class="button" aria-label="Detail" title="Where playback stops" {onchange}>
                for (detail, words) in DETAILS { <option value={detail.name()}>{ words }</option> }
            </select>
            { mover("speed", &format!("Speed: {speed}"), &speed, player.on(Action::CycleSpeed), false) }
            { mover("keys", "List the keys", "?", player.on(Action::Help(!state.help)), false) }
        </div>
    }
}
