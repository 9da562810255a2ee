//! The player's own component: it follows the store, paces playback, and lays out the other parts.

use super::calls::Calls;
use super::context::{Context, Onward, Slot, use_player};
use super::controls::Controls;
use super::figure::Figure;
use super::findings::DueFindings;
use super::help::Help;
use super::history::HistoryPane;
use super::inspector::Inspector;
use super::kernel_pane::KernelPane;
use super::problems::Problems;
use super::scenario_pane::ScenarioPane;
use super::shared::Shared;
use super::shown::{Position, Shown};
use super::stage::Stage;
use super::state::{SPEEDS, State};
use super::tabs::Tabs;
use super::words::{ExperimentBar, Words};
use super::{Action, Layout, Store, handle_key, is_within};
use gloo::timers::callback::Timeout;
use web_sys::{FocusOptions, HtmlElement};
use yew::platform::spawn_local;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    pub store: Store,
    /// What the page around it puts in each place.
    #[prop_or_default]
    pub slots: Option<Callback<Slot, Html>>,
    #[prop_or_default]
    pub onward: Option<Onward>,
    /// Called once a stop or a step is in the DOM, and for a run that has none.
    #[prop_or_default]
    pub on_shown: Callback<()>,
}

#[component]
pub fn Player(PlayerProps { store, slots, onward, on_shown }: &PlayerProps) -> Html {
    let state = use_store(store);
    let shown = use_memo(Position::of(&state), |position| {
        position.clone().map(Shown::new).map(Shared::new)
    });
    let shown = Option::clone(&shown);
    use_playback(store, &state, shown.clone());

    let on_shown = on_shown.clone();
    use_effect_with(
        (
            state.timeline().cloned(),
            state.step(),
            state.stop(),
            state.filter(),
            state.depth,
            state.script.clone(),
        ),
        move |(timeline, ..)| {
            if timeline.is_some() {
                // Behind the painting of the picture, which is queued in the same way.
                spawn_local(async move { on_shown.emit(()) });
            }
        },
    );

    let (root, was_used) = (use_node_ref(), use_mut_ref(|| false));
    use_effect({
        let (root, was_used) = (root.clone(), was_used.clone());
        // The control that was used may just have left the page, and taken the focus with it.
        move || {
            let is_lost = gloo::utils::document()
                .active_element()
                .is_none_or(|active| active.tag_name() == "BODY");
            if was_used.replace(false) && is_lost {
                focus(&root);
            }
        }
    });
    let onkeydown = {
        let (store, was_used) = (store.clone(), was_used.clone());
        move |event: KeyboardEvent| {
            was_used.replace(true);
            handle_key(&store, &event);
        }
    };
    let onclick = {
        let root = root.clone();
        move |event: MouseEvent| take_focus(&root, &event)
    };

    let panes = state.options.panes;
    let (class, parts) = match &state.options.layout {
        Layout::Figure(origin) => {
            (classes!("player", "figure"), html! { <Figure origin={origin.clone()} /> })
        }
        Layout::Player | Layout::Projected => {
            let class = classes!(
                "player",
                if state.is_story() { "story" } else { "hood" },
                panes.scenario.then_some("with-left"),
                state.timeline().filter(|timeline| timeline.is_program()).map(|_| "program"),
                (!state.is_story() && (panes.kernel || panes.inspector)).then_some("with-right"),
            );
            (class, html! { <Parts /> })
        }
    };
    let context = Context {
        store: store.clone(),
        state,
        shown,
        slots: slots.clone(),
        onward: onward.clone(),
    };
    html! {
        <div class="frame">
            <div ref={root} {class} role="group" aria-label="Kernel player" tabindex="0" {onkeydown} {onclick}>
                <ContextProvider<Context> {context}>{ parts }</ContextProvider<Context>>
            </div>
        </div>
    }
}

#[component]
fn Parts() -> Html {
    let player = use_player();
    let (state, has_run) = (&player.state, player.shown.is_some());
    let (panes, is_story) = (state.options.panes, state.is_story());
    let is_program = state.timeline().is_some_and(|timeline| timeline.is_program());
    let is_told = is_story && state.timeline().is_some_and(|timeline| timeline.is_narrated());
    html! {
        <>
            <div class="body">
                <div class="centre">
                    <DueFindings />
                    if has_run && !is_story { <Tabs /> }
                    <ExperimentBar />
                    <Problems />
                    if has_run {
                        { (player.store.features().bar)() }
                        <div class="screen"><Stage /><Words /></div>
                        { (player.store.features().dtrace)() }
                    }
                </div>
                if panes.scenario {
                    <div class="pane left">
                        { player.fill(Slot::AboveCalls) }
                        if !is_told { { (player.store.features().panel)(&player.store) } }
                        if is_program {
                            { (player.store.features().source)() }
                        } else if has_run && is_story {
                            <Calls />
                        } else if has_run {
                            <ScenarioPane />
                        }
                        { player.fill(Slot::BelowCalls) }
                    </div>
                }
                if has_run && !is_story && (panes.kernel || panes.inspector) {
                    <div class="pane right" tabindex="0" role="group" aria-label="Inside the kernel">
                        <HistoryPane />
                        if panes.kernel { <KernelPane /> }
                        if panes.inspector { <Inspector /> }
                    </div>
                }
            </div>
            if has_run { <Controls /> }
            if state.help { <Help /> }
        </>
    }
}

/// The store's state. The component is drawn again whenever that changes.
#[hook]
pub fn use_store(store: &Store) -> Shared<State> {
    let (state, redraw) = (store.state(), use_force_update());
    let drawn = state.clone();
    use_effect_with(store.clone(), move |store| {
        // It may have changed between the drawing and now.
        if store.state() != drawn {
            redraw.force_update();
        }
        store.listen(Callback::from(move |()| redraw.force_update()))
    });
    state
}

#[hook]
fn use_playback(store: &Store, state: &State, shown: Option<Shared<Shown>>) {
    let store = store.clone();
    use_effect_with((shown.filter(|_| state.advancing()), state.speed), move |(shown, speed)| {
        let pause = shown.as_ref().map(|shown| shown.reading_time() * 100 / SPEEDS[*speed]);
        let timer = pause.map(|pause| Timeout::new(pause, move || store.dispatch(Action::Tick)));
        move || drop(timer)
    });
}

fn focus(player: &NodeRef) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    player.cast::<HtmlElement>().map(|player| player.focus_with_options(&options));
}

/// After a click the keys belong to the player: Space should play, and not press that button again.
fn take_focus(player: &NodeRef, event: &MouseEvent) {
    let is_by_pointer = event.detail() > 0;
    let is_on_a_control = is_within(event, "button, .stage, [type=range]");
    if is_by_pointer && is_on_a_control && !is_within(event, "form, .editor") {
        focus(player);
    }
}
