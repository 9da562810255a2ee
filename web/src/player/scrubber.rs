//! The timeline: a real slider, unseen, over a track that is divided by call.

use super::state::State;
use super::tag::{Tag, div, tag};
use super::{Action, Store};
use fdscope_core::Timeline;
use web_sys::HtmlInputElement;
use yew::TargetCast;
use yew::virtual_dom::ListenerKind;

/// With more calls than this, the divisions would be too fine to see.
const MOST_DIVISIONS: usize = 60;

pub fn scrubber(state: &State, timeline: &Timeline, store: &Store) -> Tag {
    let ((first, last), store) = (state.reach().into_inner(), store.clone());
    let slider = tag("input")
        .attr("type", "range")
        .label("Timeline")
        .attr("aria-valuetext", &format!("step {} of {last}", state.step))
        .attr("min", &first.to_string())
        .attr("max", &last.to_string())
        .value(state.step.to_string())
        .on(ListenerKind::oninput, move |event| {
            let step = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
            store.dispatch(Action::Scrub(step as usize));
        });
    div("scrubber").child(slider).child(track(timeline, first, state.step, last))
}

fn track(timeline: &Timeline, first: usize, step: usize, last: usize) -> Tag {
    // Percentages, in SVG attributes: a page's security policy may forbid inline styles.
    let place =
        |step: usize| ((step - first) as u64 * 10_000 / (last - first).max(1) as u64).min(10_000);
    let percent = |place: u64| format!("{}.{:02}%", place / 100, place % 100);
    let bar = |class: &str, from: u64, to: u64| {
        let bar = tag("rect").class(class).attr("y", "10").attr("height", "8");
        bar.attr("x", &percent(from)).attr("width", &percent(to - from))
    };
    let next_call = |step: usize| Some(timeline.call_steps(step).end).filter(|next| *next <= last);
    let starts = || std::iter::successors(next_call(first), |step| next_call(*step));
    let few = starts().nth(MOST_DIVISIONS - 1).is_none();
    let divisions = starts().take_while(|_| few).map(|start| {
        let x = percent(place(start));
        tag("line").attr("x1", &x).attr("x2", &x).attr("y1", "9").attr("y2", "19")
    });
    let (call, now) = (place(timeline.call_steps(step).start.max(first)), place(step));
    tag("svg")
        .flag("aria-hidden", true)
        .child(bar("ahead", 0, 10_000))
        .child(bar("behind", 0, call))
        .child(bar("current", call, now))
        .children(divisions)
        .child(tag("circle").attr("cx", &percent(now)).attr("cy", "14").attr("r", "8"))
}
