//! The whole player: the panes around the picture, and the dock under it.

use super::controls::Controls;
use super::help::help;
use super::history::history;
use super::inspector::Inspector;
use super::kernel_pane::kernel_pane;
use super::narration::narration;
use super::problems::{problems, status};
use super::prose::inline;
use super::scenario_pane::ScenarioPane;
use super::scrubber::scrubber;
use super::shared::Shared;
use super::stage::Stage;
use super::state::{SPEEDS, State};
use super::tabs::tabs;
use super::{Action, Store, handle_key};
use fdscope_core::shell::Telling;
use fdscope_core::{Frame, Step, Timeline};
use gloo::timers::callback::Timeout;
use web_sys::{Element, FocusOptions, HtmlElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    pub store: Store,
    /// Goes at the top of the scenario pane.
    #[prop_or_default]
    pub children: Html,
    /// Called once a step is in the DOM, and for a run that has none.
    #[prop_or_default]
    pub on_shown: Callback<Option<Step>>,
}

#[component]
pub fn Player(props: &PlayerProps) -> Html {
    let update = use_force_update();
    use_effect_with(props.store.clone(), move |store| {
        let (store, redraw) = (store.clone(), update.clone());
        store.listen(Callback::from(move |()| redraw.force_update()));
        // The store may have changed between the first render and now.
        update.force_update();
        move || store.listen(Callback::noop())
    });
    let on = use_callback(props.store.clone(), |action, store| store.dispatch(action));
    let state = props.store.state().clone();

    let shown = use_memo((state.timeline.clone(), state.step), |(timeline, step)| {
        timeline
            .as_ref()
            .map(|timeline| timeline.frame(*step))
            .map(|frame| (frame.telling(), Shared::new(frame)))
    });
    let on_shown = props.on_shown.clone();
    use_effect_with((*shown).as_ref().map(|(_, frame)| frame.clone()), move |frame| {
        frame.iter().for_each(|frame| on_shown.emit(frame.step()));
    });
    let pause = (*shown)
        .as_ref()
        .filter(|_| state.playing && !state.off_screen)
        .map(|(telling, _)| reading_time(telling));
    let tick = on.clone();
    use_effect_with((pause, state.step, state.speed), move |(pause, _, speed)| {
        let timer = pause.map(|pause| {
            Timeout::new(pause * 100 / SPEEDS[*speed], move || tick.emit(Action::Tick))
        });
        || drop(timer)
    });

    let store = props.store.clone();
    let onkeydown = move |event: KeyboardEvent| handle_key(&store, &event);
    // After a click on a button, Space should play, not press that button again.
    let root = use_node_ref();
    let player = root.clone();
    let onclick = move |event: MouseEvent| {
        let on_button = event
            .target_dyn_into::<Element>()
            .is_some_and(|target| target.matches(".transport button") == Ok(true));
        if on_button && event.detail() > 0 {
            let options = FocusOptions::new();
            options.set_prevent_scroll(true);
            player.cast::<HtmlElement>().map(|player| player.focus_with_options(&options));
        }
    };
    let panes = state.options.panes;
    let (left, right) = (panes.scenario, panes.kernel || panes.inspector);
    let run = state.timeline.as_ref().zip((*shown).as_ref());
    html! {
        <div class="frame">
            <div class={classes!("player", left.then_some("with-left"), right.then_some("with-right"))}
                role="group" aria-label="Kernel player" tabindex="0" ref={root} {onkeydown} {onclick}>
                if let Some((timeline, (telling, frame))) = run {
                    { centre(&state, timeline, frame, telling, &on) }
                } else {
                    <div class="centre">{ status(&state) }</div>
                }
                if left && (run.is_some() || props.children != Html::default()) {
                    <div class="pane left">
                        { props.children.clone() }
                        if let Some((timeline, _)) = run {
                            <ScenarioPane timeline={timeline.clone()} step={state.step} on={&on} />
                        }
                    </div>
                }
                if let Some((timeline, (telling, frame))) = run.filter(|_| right) {
                    <div class="pane right">
                        { for state.selected.and_then(|object| timeline.history(object, state.step)).map(|found| history(&found, state.step, &on)) }
                        { for panes.kernel.then(|| kernel_pane(telling)) }
                        if panes.inspector {
                            <Inspector frame={frame.clone()} selected={state.selected} />
                        }
                    </div>
                }
            </div>
        </div>
    }
}

fn centre(
    state: &State,
    timeline: &Shared<Timeline>,
    frame: &Shared<Frame>,
    telling: &Telling,
    on: &Callback<Action>,
) -> Html {
    let view = timeline.view_at(state.step, state.options.filter);
    let gist = timeline
        .gist_at(state.step, state.options.filter)
        .map(|step| timeline.frame(step).telling().caption);
    // Hand stepping keeps its pace; only playback is hurried.
    let duration = if state.playing { 60_000 / SPEEDS[state.speed] } else { 450 };
    html! {
        <div class="centre">
            { narration(timeline, state.step) }
            { tabs(view, timeline.view_setting(state.step, state.options.filter), on) }
            { status(state) }
            { problems(timeline, on) }
            <Stage frame={frame.clone()} {view} selected={state.selected} {duration} {on} />
            <div class="dock">
                <p class="caption" aria-live="polite" aria-atomic="true">
                    if let Some(gist) = gist { { inline(&gist) }{ " " } }
                    { inline(&telling.caption) }
                </p>
                { scrubber(state, timeline, on) }
                <Controls state={state.clone()} detail={timeline.detail_at(state.step, state.options.filter)} {on} />
            </div>
            { for state.help.then(|| help(on)) }
        </div>
    }
}

/// In milliseconds.
fn reading_time(telling: &Telling) -> u32 {
    (600 + 14 * telling.caption.len() as u32).min(2600)
}
