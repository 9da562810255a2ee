//! The events of the window and the document that the page follows.

use super::files::files_in;
use super::{Message, Site};
use crate::player::{Store, handle_key, is_within};
use crate::site::drafts;
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{CustomEvent, StorageEvent};
use yew::html::Scope;
use yew::prelude::*;

pub fn listen(site: &Scope<Site>, store: &Store) -> Vec<EventListener> {
    let on = |name: &'static str, message: fn(&Event) -> Message| {
        let site = site.clone();
        EventListener::new(&window(), name, move |event| site.send_message(message(event)))
    };
    let active = EventListenerOptions::enable_prevent_default();
    let early = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    let (for_keys, for_clicks, store) = (site.clone(), site.clone(), store.clone());
    vec![
        on("hashchange", |_| Message::Navigated),
        on("fdscope-unpresent", |_| Message::LeftFullScreen),
        on("fdscope-open", |event| {
            Message::Opened(files_in(&event.unchecked_ref::<CustomEvent>().detail()))
        }),
        on("storage", |event| {
            Message::Stored(event.unchecked_ref::<StorageEvent>().key().unwrap_or_default())
        }),
        // Before the player, which would take a key at the end of a part and do nothing.
        EventListener::new_with_options(&window(), "keydown", early, move |event| {
            let message =
                for_keys.get_component().and_then(|site| site.message_for(event.unchecked_ref()));
            if let Some(message) = message.filter(|_| has_player()) {
                event.prevent_default();
                for_keys.send_message(message);
            }
        }),
        // Here, unlike in a blog, the player is the page, so it takes keys wherever the focus is.
        EventListener::new_with_options(&document(), "keydown", active, move |event| {
            if has_player() {
                handle_key(&store, event.unchecked_ref());
            }
        }),
        // The place must be in the URL before a link leads away from it.
        EventListener::new_with_options(&window(), "click", early, move |event| {
            if is_within(event, "a, .onward") {
                for_clicks.send_message(Message::Bookmark);
            }
        }),
        EventListener::new_with_options(&window(), "beforeunload", active, |event| {
            if drafts::has_unstored() {
                event.prevent_default();
            }
        }),
    ]
}

fn has_player() -> bool {
    document().query_selector("#home, #finish, dialog[open]").is_ok_and(|found| found.is_none())
}
