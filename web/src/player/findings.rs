//! When the findings of a run are shown, and how the small module shows them.

use super::context::use_player;
use super::problems::marked;
use super::shared::Shared;
use super::state::Layout;
use fdscope_core::Timeline;
use yew::prelude::*;

#[derive(Clone, Properties, PartialEq)]
pub struct FindingsProps {
    pub timeline: Shared<Timeline>,
    pub starts_open: bool,
}

/// Those of a trace come first. The hang of a scenario or a program ends it, and then stays, so that its
/// steps can be watched. A lesson tells of its own.
#[component]
pub fn DueFindings() -> Html {
    let player = use_player();
    let state = &player.state;
    let shown_for = use_mut_ref(|| (None, 0_usize));
    let Some(timeline) = state.timeline().filter(|timeline| !timeline.is_narrated()) else {
        return Html::default();
    };
    let glimpse = player.shown.as_ref().and_then(|shown| shown.frame.glimpse());
    // A wait for input is no problem, and the terminal asks for it.
    let wants_input = glimpse.is_some_and(|glimpse| glimpse.wants_input);
    let is_last = state.at_end() && state.step() + 1 >= timeline.steps();
    let (shown, runs) = &mut *shown_for.borrow_mut();
    if shown.as_ref() != Some(timeline) {
        *shown = (timeline.trace().is_some() || is_last && !wants_input).then(|| timeline.clone());
        *runs += 1;
    }
    let starts_open = !matches!(state.options.layout, Layout::Figure(_));
    let props = shown.clone().map(|timeline| FindingsProps { timeline, starts_open });
    // The key gives each run a card of its own.
    html! { for props in props { <key={*runs}>{ (player.store.features().findings)(props) }</> } }
}

pub fn plain(FindingsProps { timeline, .. }: FindingsProps) -> Html {
    html! {
        for finding in &timeline.report().diagnosis {
            <div class="problems" role="note" tabindex="0">
                <p><b>{ "Hang: " }</b>{ marked(&finding.message) }</p>
                <p><b>{ "What to change: " }</b>{ marked(&finding.advice) }</p>
            </div>
        }
    }
}
