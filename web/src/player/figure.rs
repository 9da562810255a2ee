//! The player as a figure in a post: the drawing, its words, back and next.

use super::Action;
use super::context::use_player;
use super::controls::{mover, play_button};
use super::findings::DueFindings;
use super::problems::Problems;
use super::prose::Line;
use super::shared::Shared;
use super::stage::Stage;
use super::state::{Origin, State};
use super::words::Caption;
use fdscope_core::shell::{LINK_BYTES, Link, Spot, plain};
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub origin: Origin,
}

/// Words that overflow their room are set in smaller type.
fn fit(words: &Element) {
    words.set_class_name("words");
    if words.scroll_height() > words.client_height() + 1 {
        words.set_class_name("words long");
    }
    words.set_scroll_top(0);
}

#[component]
pub fn Figure(Props { origin }: &Props) -> Html {
    let (player, words) = (use_player(), use_node_ref());
    let state = &player.state;
    let run = state.timeline().map(|timeline| (timeline.clone(), state.playlist()));
    let whole = use_memo(run, |run| {
        let (timeline, playlist) = run.as_ref()?;
        let slides = Shared::new(timeline.sample_slides(playlist));
        let longest = slides.iter().map(|slide| plain(&slide.words)).max_by_key(String::len);
        Some((
            timeline.spots(playlist),
            slides,
            AttrValue::from(longest?.replace("\n\n", " ").replace('\n', " ")),
        ))
    });
    let address = use_memo((state.timeline().cloned(), origin.clone()), |(timeline, origin)| {
        let text = timeline.as_ref()?.text();
        let start = match &origin.lesson {
            Some(name) => Link::start_for_lesson(name),
            None if text.len() <= LINK_BYTES => Link::start_for_text(text),
            None => return None,
        };
        Some(format!("{}{start}", origin.site))
    });
    use_effect_with((words.clone(), player.shown.clone()), |(words, _)| {
        words.cast::<Element>().iter().for_each(fit);
    });
    // Once it has played, the button stays, so that nothing moves under the pointer.
    let has_played = use_mut_ref(|| false);
    *has_played.borrow_mut() |= state.playing;

    let (Some((spots, slides, longest)), Some(_)) = (&*whole, &player.shown) else {
        return html! { <Problems /> };
    };
    let asked = state.beat().and_then(|beat| Some((beat, beat.quiz.as_ref()?)));
    html! {
        <>
            <DueFindings />
            <Problems />
            <Stage slides={slides.clone()} />
            { (player.store.features().dtrace)() }
            <div class="foot">
                <div class="said" data-longest={longest}>
                    <div ref={words} class="words">
                        <Caption />
                        if let Some((beat, quiz)) = asked {
                            <p class="prompt"><Line text={quiz.prompt.clone()} mentions={beat.mentions.clone()} /></p>
                            if quiz.is_multiple {
                                for choice in &quiz.choices { <p><Line text={choice.label.clone()} /></p> }
                            }
                        }
                    </div>
                </div>
                <div class="turn">
                    <div class="transport">
                        if *has_played.borrow() { { play_button(&player) } }
                        { mover("back", "Back", "‹", player.on(Action::Previous), state.at_start()) }
                        { mover("next", "Next", "›", player.on(Action::Next), state.at_end()) }
                    </div>
                    <p>
                        <span class="position">{ format!("{} of {}", reached(state, spots), spots.len()) }</span>
                        if let Some(address) = &*address {
                            { " · " }
                            <a href={format!("{address}{}", state.link().rest())} target="_blank" rel="noopener">
                                { "Explore" }<span aria-hidden="true">{ " ↗" }</span>
                            </a>
                        }
                    </p>
                </div>
            </div>
        </>
    }
}

/// How many of `spots` the reader has come to.
fn reached(state: &State, spots: &[Spot]) -> usize {
    match state.is_story() {
        true if state.at_end() => spots.len(),
        true => state.stops_reached().max(1),
        false => spots.partition_point(|spot| spot.step <= state.step()).max(1),
    }
}
