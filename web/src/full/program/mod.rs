//! Beside the picture of a C program: its source, its terminal, and the other ways that it can go.

mod amend;
mod library;
mod outcomes;
mod source;
mod surroundings;
mod terminal;

pub use amend::run_next;
pub use source::markers;

use crate::player::use_player;
use yew::prelude::*;

#[component]
pub fn ProgramPane() -> Html {
    let state = use_player().state;
    // They would give answers away.
    let is_narrated = state.timeline().is_some_and(|timeline| timeline.is_narrated());
    let is_telling = (is_narrated || state.asker.is_some()) && !state.at_end();
    html! {
        <>
            <source::Source />
            if !state.is_story() { <library::Library /> }
            <terminal::Terminal />
            if !is_telling { <outcomes::Outcomes /><surroundings::Surroundings /> }
        </>
    }
}
