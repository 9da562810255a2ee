//! Holds back a large part of the page for a moment, so that the picture is shown first.

use gloo::timers::callback::Timeout;
use yew::html::ChildrenProps;
use yew::prelude::*;

/// In milliseconds.
const DELAY: u32 = 150;

#[component]
pub fn Later(ChildrenProps { children }: &ChildrenProps) -> Html {
    let due = use_state(|| false);
    let set = due.setter();
    use_effect_with((), |()| {
        let timer = Timeout::new(DELAY, move || set.set(true));
        || drop(timer)
    });
    if *due { children.clone() } else { Html::default() }
}
