//! How far the story has come: a real slider, unseen, over a dash for each stop.

use super::Action;
use super::context::use_player;
use super::scrubber::percent;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// With more stops than this, the dashes would be too fine to see.
const MOST_DASHES: usize = 40;

#[component]
pub fn Progress() -> Html {
    let player = use_player();
    let (stops, reached) = (player.state.stops(), player.state.stops_reached().max(1));
    let (count, first, store) = (stops.len().max(1), stops.start, player.store.clone());
    let oninput = move |event: InputEvent| {
        let number = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
        store.dispatch(Action::GoToStop(first + (number as usize).saturating_sub(1)));
    };
    let position = format!("{reached} of {count}");
    let dashes = (1..count).filter(|_| count <= MOST_DASHES).map(|stop| percent(stop, count));
    html! {
        <>
            <div class="scrubber">
                <input
                    type="range"
                    aria-label="Progress"
                    aria-valuetext={position.clone()}
                    min="1"
                    max={count.to_string()}
                    value={reached.to_string()}
                    {oninput}
                />
                <svg aria-hidden="true">
                    <rect class="ahead" y="11" height="6" width="100%" />
                    <rect class="current" y="11" height="6" width={percent(reached, count)} />
                    <rect class="behind" y="11" height="6" width={percent(reached - 1, count)} />
                    for x in dashes { <line x1={x.clone()} x2={x} y1="9" y2="19" /> }
                </svg>
            </div>
            <span class="position">{ position }</span>
        </>
    }
}
