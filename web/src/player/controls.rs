//! The row of buttons.

use super::state::{SPEEDS, State};
use super::tag::{Tag, button, div, tag};
use super::{Action, Store};
use fdscope_core::Detail;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlSelectElement};
use yew::TargetCast;
use yew::virtual_dom::ListenerKind;

const DETAILS: [(Detail, &str); 3] =
    [(Detail::Calls, "Calls only"), (Detail::Normal, "Main steps"), (Detail::All, "Every step")];

pub fn controls(state: &State, store: &Store) -> Tag {
    let control = |label: &str, text: &str, action: Action| {
        button(store, Some(action)).label(label).attr("title", label).text(text)
    };
    // `aria-disabled`, because a disabled button would drop the keyboard's focus.
    let mover = |label: &str, text: &str, action: Action, spent: bool| {
        control(label, text, action).attr_if(spent, "aria-disabled", "true")
    };
    let play = if state.playing { "Pause" } else { "Play" };
    let transport = div("transport")
        .child(mover("Previous call", "« Call", Action::PreviousCall, state.at_start()))
        .child(mover("Previous step", "‹ Step", Action::Previous, state.at_start()))
        .child(control(play, play, Action::TogglePlay).class("play"))
        .child(mover("Next step", "Step ›", Action::Next, state.at_end()))
        .child(mover("Next call", "Call »", Action::NextCall, state.at_end()));

    let speed = match SPEEDS[state.speed] {
        50 => "½×".into(),
        percent => format!("{}×", percent / 100),
    };
    let position = format!("step {} of {}", state.step, state.steps().saturating_sub(1));
    let settings = div("settings")
        .child(control(&format!("Speed: {speed}"), &speed, Action::CycleSpeed).class("speed"))
        .child(detail_menu(store.clone()))
        .child(tag("span").class("position").text(&position))
        .child(control("List the keys", "?", Action::Help(!state.help)).class("keys"));
    div("controls").child(transport).child(settings)
}

fn detail_menu(store: Store) -> Tag {
    let options =
        DETAILS.iter().map(|(detail, text)| tag("option").attr("value", detail.name()).text(text));
    let menu = tag("select").label("Detail").attr("title", "Where playback stops");
    menu.children(options).on(ListenerKind::onchange, move |event| {
        let chosen = event.target_unchecked_into::<HtmlSelectElement>().value();
        if let Some(detail) = Detail::named(&chosen) {
            store.dispatch(Action::SetDetail(detail));
        }
    })
}

/// Sets the menu in the DOM: an option's `selected` stops counting once the reader has chosen.
pub fn show_detail(player: &Element, detail: Detail) {
    if let Ok(Some(menu)) = player.query_selector(".settings select") {
        menu.unchecked_ref::<HtmlSelectElement>().set_value(detail.name());
    }
}
