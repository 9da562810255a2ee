//! The choice of a range, among the stops or the calls of the run on screen.

use crate::player::State;
use fdscope_core::Timeline;
use fdscope_core::shell::{Bounds, Place};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

/// Of a long run, so many calls around the one on screen are offered.
const MOST_CALLS: usize = 200;

/// Each place that can end a range, with its words.
fn places(state: &State, timeline: &Timeline, is_end: bool) -> Vec<(Place, String)> {
    let marks = timeline.marks().into_iter();
    let mut places: Vec<_> =
        marks.map(|name| (Place::Mark(name.into()), format!("the mark {name}"))).collect();
    let mut step = state.step().max(timeline.start());
    for _ in 0..MOST_CALLS / 2 {
        step = timeline.call_steps(step).start.saturating_sub(1).max(timeline.start());
    }
    for _ in 0..MOST_CALLS {
        let steps = timeline.call_steps(step);
        let Some(row) = timeline.row_at(step).and_then(|row| timeline.row(row, step)) else {
            break;
        };
        let call: String = row.text.chars().take(44).collect();
        places.push((Place::Step(if is_end { steps.end - 1 } else { steps.start }), call));
        step = steps.end;
        if step >= timeline.steps() {
            break;
        }
    }
    places
}

/// The two menus.
pub fn range_fields(state: &State, bounds: &UseStateHandle<Bounds>) -> Html {
    let Some(timeline) = state.timeline() else { return Html::default() };
    let field = |label: &'static str, open: &'static str, is_end: bool| {
        let bounds = bounds.clone();
        let onchange = move |event: Event| {
            let place = Place::parse(&event.target_unchecked_into::<HtmlSelectElement>().value());
            let Bounds { from, to } = (*bounds).clone();
            bounds.set(if is_end {
                Bounds { from, to: place }
            } else {
                Bounds { from: place, to }
            });
        };
        html! {
            <label>
                { label }
                <select {onchange}>
                    <option value="" selected=true>{ open }</option>
                    for (place, words) in places(state, timeline, is_end) {
                        <option value={place.to_string()}>{ words }</option>
                    }
                </select>
            </label>
        }
    };
    html! { <>{ field("From ", "the start", false) }{ field("To ", "the end", true) }</> }
}

/// What is wrong with a range, if anything is.
pub fn backwards(timeline: &Timeline, Bounds { from, to }: &Bounds) -> Option<&'static str> {
    let step = |place: &Option<Place>| timeline.step_of_place(place.as_ref()?);
    (step(from)? > step(to)?).then_some("The range ends before it begins.")
}
