//! The room for the picture, and what the pointer and the keyboard do in it.

use super::context::{Context, use_player};
use super::fit::Fit;
use super::painter::{Painter, Subject};
use super::popover::Popover;
use super::shared::Shared;
use super::state::SPEEDS;
use super::{Action, Layout, Store, is_within};
use fdscope_core::shell::Slide;
use yew::platform::spawn_local;
use yew::prelude::*;

/// How long a movement lasts by hand, and in playback at its usual speed, in milliseconds.
const BY_HAND: u32 = 450;
const IN_PLAYBACK: u32 = 600;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// For a figure: what it will show, from which its one height follows.
    #[prop_or_default]
    pub slides: Option<Shared<Vec<Slide>>>,
}

#[component]
pub fn Stage(Props { slides }: &Props) -> Html {
    let state = use_player().state;
    let (key, fit) = match slides {
        Some(slides) => ("figure", Fit::Figure(slides.clone())),
        None if state.options.layout == Layout::Projected => ("whole", Fit::Whole),
        None if state.asker.is_some() => ("legible", Fit::Legible),
        None => ("scrolled", Fit::Scrolled),
    };
    // The page changes its layout along with the fit, so each has a stage that is measured afresh.
    html! { <FittedStage {key} {fit} /> }
}

#[derive(Properties, PartialEq)]
struct FittedProps {
    fit: Fit,
}

#[component]
fn FittedStage(FittedProps { fit }: &FittedProps) -> Html {
    let player = use_player();
    let (stage, popover) = (use_node_ref(), use_node_ref());
    let painter = Painter::clone(&use_memo((), |()| Painter::new(stage.clone(), popover.clone())));
    use_effect({
        let (painter, player, fit) = (painter.clone(), player.clone(), fit.clone());
        // After Yew's turn: were that to take over 16 ms, Yew would put off its next one.
        move || spawn_local(async move { show(&painter, &player, fit) })
    });

    let at = |event: &Event, painter: &Painter| painter.object_at(&event.target_unchecked_into());
    let onpointermove = {
        let (painter, store) = (painter.clone(), player.store.clone());
        move |event: PointerEvent| {
            let object = at(&event, &painter);
            if object != store.state().pointed && event.pointer_type() != "touch" {
                store.dispatch(Action::Point(object));
            }
        }
    };
    let onclick = {
        let (painter, store) = (painter.clone(), player.store.clone());
        move |event: MouseEvent| {
            // A double click is one pick.
            match at(&event, &painter) {
                _ if event.detail() > 1 => {}
                Some(thread) if is_within(&event, "[data-key^='run:']") => {
                    (store.features().run_next)(&store, thread)
                }
                object => store.dispatch(Action::Pick(object)),
            }
        }
    };
    let store = player.store.clone();
    let onkeydown = move |event: KeyboardEvent| choose(&store, &painter, &event);

    let state = &player.state;
    let pointed = player.shown.as_ref().zip(state.pointed).filter(|_| state.is_choosing);
    let hint = match pointed {
        Some((shown, object)) => {
            format!("{}. Enter picks it, Esc leaves.", shown.frame.describe(object).0)
        }
        None => "Press Enter to choose something in the picture.".into(),
    };
    html! {
        <div class="stage-area">
            <div
                ref={stage}
                class="stage"
                tabindex="0"
                role="group"
                aria-label="The picture"
                onpointerleave={state.pointed.filter(|_| !state.is_choosing).map(|_| player.on(Action::Point(None)))}
                {onpointermove}
                {onclick}
                {onkeydown}
            />
            <p class="hint" aria-live="polite">{ hint }</p>
            if let Some(object) = state.selected.filter(|_| state.is_popover_open) {
                <Popover {object} node={popover} />
            }
        </div>
    }
}

fn show(painter: &Painter, player: &Context, fit: Fit) {
    let (state, Some(shown)) = (&player.state, &player.shown) else { return };
    // A step that is a stop is itself the end of the way.
    let end = state.steps_run() - usize::from(shown.explanation.is_some()).min(state.steps_run());
    let passed = state.came_from.filter(|_| state.is_story()).map_or(0..0, |from| from..end);
    let duration = if state.playing { IN_PLAYBACK * 100 / SPEEDS[state.speed] } else { BY_HAND };
    painter.show(Subject { shown: shown.clone(), focus: state.focus(), fit }, passed, duration);
}

/// Enter begins to choose, and then the arrows go from object to object.
fn choose(store: &Store, painter: &Painter, event: &KeyboardEvent) {
    let state = store.state();
    let direction = match &*event.key() {
        "Enter" if state.is_choosing && state.pointed.is_some() => {
            event.prevent_default();
            return store.dispatch(Action::Pick(state.pointed));
        }
        "Enter" => {
            store.dispatch(Action::Choose(true));
            (1, 0)
        }
        "Tab" if state.is_choosing && !state.is_popover_open => {
            return store.dispatch(Action::Choose(false));
        }
        _ if !state.is_choosing => return,
        "ArrowLeft" => (-1, 0),
        "ArrowRight" => (1, 0),
        "ArrowUp" => (0, -1),
        "ArrowDown" => (0, 1),
        _ => return,
    };
    event.prevent_default();
    let from = state.pointed.filter(|_| state.is_choosing);
    store.dispatch(Action::Point(painter.neighbour(from, direction).or(from)));
}
