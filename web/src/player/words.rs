//! Under the picture, in the large type: the narration of a stop, or the caption of a step.

use super::Action;
use super::calls::LatestCall;
use super::context::{Context, Slot, use_player};
use super::prose::{Line, Prose};
use super::question::Question;
use super::shown::Shown;
use fdscope_core::shell::{Beat, Slide};
use web_sys::Element;
use yew::prelude::*;

#[component]
pub fn Words() -> Html {
    let (player, node) = (use_player(), use_node_ref());
    use_effect_with((node.clone(), player.shown.clone()), |(node, _)| {
        node.cast::<Element>().iter().for_each(|node| node.set_scroll_top(0));
    });
    let Some(shown) = &player.shown else { return Html::default() };
    let state = &player.state;
    html! {
        <div ref={node} class="words" tabindex="0" role="group" aria-label="Explanation">
            if state.is_story() { <LatestCall /> } else { { narration_under_the_hood(shown) } }
            { player.fill(Slot::AboveWords) }
            <Caption />
            if state.beat().is_some_and(|beat| beat.quiz.is_some()) {
                <Question key={state.stop().unwrap_or(0)} />
            }
            { offers(&player) }
        </div>
    }
}

/// The narration or the caption, after the answer to a question that was passed over.
#[component]
pub fn Caption() -> Html {
    let player = use_player();
    let (state, Some(shown)) = (&player.state, &player.shown) else { return Html::default() };
    html! {
        <div class="caption" aria-live="polite" aria-atomic="true">
            if let Some(quiz) = state.passed_quiz() {
                <p class="answer">{ "The answer: " }<Line text={quiz.answer.label.clone()} /></p>
            }
            if let Some(beat) = state.beat() {
                <Prose text={beat.narration.clone()} mentions={beat.mentions.clone()} />
            }
            { caption(shown) }
            if let Some(aftermath) = shown.frame.aftermath() {
                <p class="upshot">{ aftermath }</p>
            }
            if waits_for_input(&player) {
                <p class="upshot">{ "The program has not finished: it waits for input from the terminal." }</p>
            }
        </div>
    }
}

/// Whether the run stops here only because nothing more has been typed.
pub fn waits_for_input(player: &Context) -> bool {
    let Some(shown) = &player.shown else { return false };
    let (position, glimpse) = (&shown.position, shown.frame.glimpse());
    let is_last = player.state.at_end() && position.step + 1 >= position.timeline.steps();
    is_last && glimpse.is_some_and(|glimpse| glimpse.wants_input)
}

fn caption(Slide { explanation, gist, .. }: &Slide) -> Html {
    let Some(explanation) = explanation else { return Html::default() };
    let sentences: Vec<_> = gist.iter().chain([&explanation.caption]).map(String::as_str).collect();
    html! {
        <p>
            <Line text={sentences.join(" ")} />
            if let Some(note) = &explanation.note {
                <small class="note"><Line text={note.clone()} /></small>
            }
        </p>
    }
}

/// The latest, for where the scenario is not beside the picture.
fn narration_under_the_hood(shown: &Shown) -> Html {
    let (timeline, step) = (&shown.position.timeline, shown.position.step);
    match timeline.narration_at(step).last() {
        Some((row, text)) => html! {
            <div class="narration">
                <Prose text={text.to_string()} mentions={timeline.mentions_of_row(*row).to_vec()} />
            </div>
        },
        None if step < timeline.start() => html! {
            <div class="narration"><em>{ "This step is part of the set-up." }</em></div>
        },
        None => Html::default(),
    }
}

/// The experiments of this stop. Under the hood, those of the last stop come at the last step.
fn offers(player: &Context) -> Html {
    let (state, Some(timeline)) = (&player.state, player.state.timeline()) else {
        return Html::default();
    };
    let last = timeline.beat(timeline.stops() - 1).filter(|_| !state.is_story() && state.at_end());
    let offers = state.beat().or(last).map_or(&[][..], |beat: &Beat| &beat.offers);
    let button = |(offer, label): &(usize, String)| {
        let (store, timeline, offer) = (player.store.clone(), timeline.clone(), *offer);
        let onclick = move |_| {
            timeline
                .experiment(offer)
                .into_iter()
                .for_each(|text| store.experiment(text, Callback::noop()));
        };
        html! { <button type="button" class="button try" {onclick}><b>{ "Try it: " }</b>{ label }</button> }
    };
    html! {
        if !offers.is_empty() { <div class="offers">{ for offers.iter().map(button) }</div> }
    }
}

/// Says that this is not the lesson, and leads back to it.
#[component]
pub fn ExperimentBar() -> Html {
    let player = use_player();
    let Some(timeline) = player.state.timeline().filter(|_| player.state.lesson.is_some()) else {
        return Html::default();
    };
    html! {
        <p class="experiment">
            <span><b>{ "Experiment: " }</b>{ timeline.title().unwrap_or_default() }</span>
            <button type="button" onclick={player.on(Action::LeaveExperiment)}>{ "Leave it" }</button>
        </p>
    }
}
