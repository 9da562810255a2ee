//! Where in the page an event happened.

use web_sys::{Element, Event};
use yew::TargetCast;

/// The nearest element around the event's target that matches `selector`.
pub fn around(event: &Event, selector: &str) -> Option<Element> {
    event.target_dyn_into::<Element>()?.closest(selector).ok()?
}

pub fn is_within(event: &Event, selector: &str) -> bool {
    around(event, selector).is_some()
}
