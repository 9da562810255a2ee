//! The player's component: it follows the store, paces playback, and takes the keys.

use super::controls::show_detail;
use super::layout::layout;
use super::scenario_pane::{Place, place, reveal};
use super::shared::Shared;
use super::shown::Shown;
use super::stage::Stage;
use super::state::{SPEEDS, State};
use super::tag::div;
use super::{Action, Store, handle_key};
use fdscope_core::shell::Explanation;
use fdscope_core::{Detail, Frame, Step};
use gloo::timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{Element, FocusOptions, HtmlElement, IdleRequestOptions};
use yew::prelude::*;
use yew::virtual_dom::ListenerKind;

/// After a move of more steps than this, the reader is seeking, and the next is anyone's guess.
const NEAR: usize = 400;
/// In milliseconds. A slow machine is never idle while the picture moves.
const LOOK_AHEAD_WITHIN: u32 = 40;

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    /// The same one for as long as the player lives.
    pub store: Store,
    /// What the page around it puts in each place.
    #[prop_or_default]
    pub slots: Option<Callback<Slot, Html>>,
    /// Called after each drawing.
    #[prop_or_default]
    pub on_change: Callback<()>,
    /// Called once a step is in the DOM, and for a run that has none.
    #[prop_or_default]
    pub on_shown: Callback<Option<Step>>,
}

pub enum Slot {
    AboveScenario,
    BelowScenario(Shared<Frame>),
    Dock,
}

pub enum Message {
    Changed,
    /// The browser has time to spare, and the reader is likely to do this next.
    Expect(Action),
}

#[derive(Default)]
pub struct Player {
    state: State,
    shown: Option<Box<Shown>>,
    /// The step that is likely to be next.
    ahead: Option<Box<Shown>>,
    stage: Option<Stage>,
    root: NodeRef,
    listener: Callback<()>,
    /// Ends the present step of playback.
    timer: Option<Timeout>,
    /// What the scenario was last scrolled to, and the menu last set to.
    revealed: Option<Place>,
    detail: Option<Detail>,
}

impl Component for Player {
    type Message = Message;
    type Properties = PlayerProps;

    fn create(context: &Context<Self>) -> Player {
        let (mut player, store) = (Player::default(), &context.props().store);
        player.listener = context.link().callback(|()| Message::Changed);
        store.listen(player.listener.clone());
        player.follow(context);
        player
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Changed => self.follow(context),
            Message::Expect(action) => {
                self.look_ahead(action);
                return false;
            }
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let PlayerProps { store, slots, .. } = context.props();
        let (keyed, root) = (store.clone(), self.root.clone());
        let fill = |slot| slots.as_ref().map(|slots| slots.emit(slot)).unwrap_or_default();
        let player =
            layout(&self.state, self.shown.as_deref().zip(self.stage.as_ref()), &fill, store)
                .attr("role", "group")
                .label("Kernel player")
                .attr("tabindex", "0")
                .node_ref(&self.root)
                .on(ListenerKind::onkeydown, move |event| handle_key(&keyed, event.unchecked_ref()))
                .on(ListenerKind::onclick, move |event| take_focus(&root, event.unchecked_ref()));
        div("frame").child(player).into()
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        if self.shown.is_some() {
            context.props().on_change.emit(());
        }
    }

    fn destroy(&mut self, context: &Context<Self>) {
        context.props().store.forget(&self.listener);
    }
}

impl Player {
    fn follow(&mut self, context: &Context<Self>) {
        let PlayerProps { store, on_shown, .. } = context.props();
        let old = std::mem::replace(&mut self.state, store.state().clone());
        let state = &self.state;
        let new_run = state.timeline != old.timeline;
        if new_run {
            (self.revealed, self.detail) = (None, None);
        }
        let moved = new_run || state.step != old.step;
        if !self.shown.as_ref().is_some_and(|shown| shown.is_of(state)) {
            self.shown =
                self.ahead.take().filter(|ahead| ahead.is_of(state)).or_else(|| Shown::of(state));
            if self.shown.is_some() && (new_run || state.step.abs_diff(old.step) <= NEAR) {
                let forwards = new_run || state.step >= old.step || state.at_start();
                expect(context, if forwards { Action::Next } else { Action::Previous });
            }
        }
        if moved || state.speed != old.speed || state.advancing() != old.advancing() {
            self.timer = self.shown.as_ref().filter(|_| state.advancing()).map(|shown| {
                let (pause, store) = (reading_time(&shown.explanation), store.clone());
                Timeout::new(pause * 100 / SPEEDS[state.speed], move || {
                    store.dispatch(Action::Tick)
                })
            });
        }
        self.stage = self.shown.as_ref().map(|shown| {
            self.stage.take().unwrap_or_else(|| Stage::new(shown.showing(state), store))
        });
        self.finish_after_drawing(if moved { on_shown.clone() } else { Callback::noop() });
    }

    /// Replays and lays out the step that `action` leads to, so that a key has only to draw it.
    fn look_ahead(&mut self, action: Action) {
        let mut state = self.state.clone();
        state.reduce(action);
        if state.step == self.state.step || self.ahead.is_some() {
            return;
        }
        self.ahead = Shown::of(&state);
        if let (Some(ahead), Some(stage)) = (&self.ahead, &self.stage) {
            stage.prepare(ahead.showing(&state));
        }
    }

    /// Paints the picture once Yew has drawn the panes. When Yew has been busy for 16 ms, it puts off
    /// `rendered` and the next update until after a frame, so slow work is kept out of its turn.
    fn finish_after_drawing(&mut self, on_shown: Callback<Option<Step>>) {
        let (Some(shown), Some(stage)) = (&self.shown, self.stage.clone()) else { return };
        let (timeline, showing) = (&shown.timeline, shown.showing(&self.state));
        let State { step, options, playing, speed, .. } = self.state;
        // Hand stepping keeps its pace; only playback is hurried.
        let duration = if playing { 60_000 / SPEEDS[speed] } else { 450 };
        let place = options.panes.scenario.then(|| place(timeline, step));
        let scroll = std::mem::replace(&mut self.revealed, place) != place;
        let detail = Some(timeline.detail_at(step, options.filter));
        let detail = detail.filter(|_| std::mem::replace(&mut self.detail, detail) != detail);
        let (root, frame) = (self.root.clone(), shown.frame.clone());
        yew::platform::spawn_local(async move {
            let Some(root) = root.cast::<Element>() else { return };
            stage.show(showing, duration);
            detail.into_iter().for_each(|detail| show_detail(&root, detail));
            if scroll {
                reveal(&root);
            }
            on_shown.emit(frame.step());
        });
    }
}

/// A browser with no idle callbacks does not look ahead.
fn expect(context: &Context<Player>, action: Action) {
    let link = context.link().clone();
    let idle = Closure::once_into_js(move || link.send_message(Message::Expect(action)));
    let options = IdleRequestOptions::new();
    options.set_timeout(LOOK_AHEAD_WITHIN);
    gloo::utils::window().request_idle_callback_with_options(idle.unchecked_ref(), &options).ok();
}

/// After a click on a button, Space should play, not press that button again.
fn take_focus(player: &NodeRef, event: &MouseEvent) {
    let on_button = event
        .target_dyn_into::<Element>()
        .is_some_and(|target| target.matches(".transport button").unwrap_or(false));
    if on_button && event.detail() > 0 {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        player.cast::<HtmlElement>().map(|player| player.focus_with_options(&options));
    }
}

/// In milliseconds.
fn reading_time(explanation: &Explanation) -> u32 {
    (600 + 14 * explanation.caption.len() as u32).min(2600)
        + if explanation.note.is_some() { 1500 } else { 0 }
}
