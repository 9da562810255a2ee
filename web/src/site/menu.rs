//! A button that opens a list of choices, among which the arrows move.

use crate::player::is_within;
use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, Node};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub id: &'static str,
    pub name: &'static str,
    /// What the button shows.
    pub face: Html,
    pub children: Html,
}

#[component]
pub fn Menu(Props { id, name, face, children }: &Props) -> Html {
    let (is_open, whole, button) = (use_state_eq(|| false), use_node_ref(), use_node_ref());
    use_effect_with((is_open.clone(), whole.clone()), |(is_open, whole)| {
        let listeners = is_open.then(|| {
            let choices = choices(whole);
            let current = choices.iter().find(|choice| choice.has_attribute("aria-current"));
            current.or(choices.first()).map(HtmlElement::focus);
            ["pointerdown", "focusin"].map(|name| close_on(name, whole.clone(), is_open.setter()))
        });
        move || drop(listeners)
    });
    let close = {
        let (is_open, button) = (is_open.setter(), button.clone());
        move || {
            is_open.set(false);
            button.cast::<HtmlElement>().map(|button| button.focus());
        }
    };
    let onkeydown = {
        let (close, whole) = (close.clone(), whole.clone());
        move |event: KeyboardEvent| match &*event.key() {
            "Escape" => {
                event.prevent_default();
                close();
            }
            _ => move_focus(&whole, &event),
        }
    };
    let on_choice = move |event: MouseEvent| {
        if is_within(&event, "a, button") {
            close();
        }
    };
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <div ref={whole} class="menu">
            <button ref={button} type="button" aria-expanded={is_open.to_string()} onclick={toggle}>
                <span class="unseen">{ *name }{ " " }</span>
                { face.clone() }
            </button>
            if *is_open {
                <nav id={*id} aria-label={*name} onclick={on_choice} {onkeydown}>{ children.clone() }</nav>
            }
        </div>
    }
}

/// Closes the menu when the event `name` happens outside it.
fn close_on(name: &'static str, menu: NodeRef, is_open: UseStateSetter<bool>) -> EventListener {
    EventListener::new(&document(), name, move |event| {
        let target = event.target_dyn_into::<Node>();
        if !menu.get().is_some_and(|menu| menu.contains(target.as_ref())) {
            is_open.set(false);
        }
    })
}

/// Those that this width of screen shows.
fn choices(menu: &NodeRef) -> Vec<HtmlElement> {
    let found =
        menu.cast::<Element>().and_then(|menu| menu.query_selector_all("nav a, nav button").ok());
    let nodes =
        found.iter().flat_map(|found| (0..found.length()).filter_map(|index| found.get(index)));
    nodes
        .map(JsCast::unchecked_into::<HtmlElement>)
        .filter(|choice| choice.offset_width() > 0)
        .collect()
}

fn move_focus(menu: &NodeRef, event: &KeyboardEvent) {
    let choices = choices(menu);
    let focused = event.target_dyn_into::<HtmlElement>();
    let Some(here) = choices.iter().position(|choice| Some(choice) == focused.as_ref()) else {
        return;
    };
    let there = match &*event.key() {
        "ArrowDown" | "ArrowRight" => (here + 1) % choices.len(),
        "ArrowUp" | "ArrowLeft" => (here + choices.len() - 1) % choices.len(),
        "Home" => 0,
        "End" => choices.len() - 1,
        _ => return,
    };
    event.prevent_default();
    choices[there].focus().ok();
}
