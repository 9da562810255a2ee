//! Measures the room for the picture, and asks the core for a scene that fits it. It asks the
//! browser for frames only while something moves.

use super::picture::{Motion, picture};
use super::shared::Shared;
use super::tag::div;
use super::{Action, Store};
use fdscope_core::shell::{Canvas, Focus, Object};
use fdscope_core::{Frame, View};
use gloo::render::{AnimationFrame, request_animation_frame};
use std::cell::Cell;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// With more room than this, as on a projector, the picture is enlarged instead of spread out.
const ROOMY: (i32, i32) = (860, 580);
/// The room until it is measured: that of a typical column of text.
const TYPICAL: (i32, i32) = (700, 500);

#[derive(Properties, PartialEq)]
pub struct StageProps {
    pub frame: Shared<Frame>,
    pub view: View,
    pub selected: Option<Object>,
    /// Of a movement, in milliseconds.
    pub duration: u32,
    pub store: Store,
}

#[derive(Clone, Copy)]
pub enum Message {
    Measure,
    Point(Option<Object>),
    Pick(Object),
    Animate,
}

pub struct Stage {
    on: Callback<Message>,
    gauge: NodeRef,
    watcher: Option<Watcher>,
    size: (i32, i32),
    measured: bool,
    pointed: Option<Object>,
    motion: Motion,
    next_frame: Cell<Option<AnimationFrame>>,
}

impl Component for Stage {
    type Message = Message;
    type Properties = StageProps;

    fn create(context: &Context<Self>) -> Stage {
        let StageProps { frame, view, selected, .. } = context.props();
        let focus = Focus { pointed: None, selected: *selected };
        Stage {
            on: context.link().callback(|message| message),
            gauge: NodeRef::default(),
            watcher: None,
            size: TYPICAL,
            measured: false,
            pointed: None,
            motion: Motion::at_rest(frame.scene(*view, canvas(TYPICAL), focus)),
            next_frame: Cell::new(None),
        }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let (props, before) = (context.props(), canvas(self.size));
        match message {
            Message::Measure => {
                let Some(gauge) = self.gauge.cast::<Element>() else { return false };
                let was_shown = std::mem::replace(&mut self.measured, true);
                if gauge.client_width() > 0 {
                    self.size = (gauge.client_width(), gauge.client_height());
                }
                if canvas(self.size) != before {
                    self.draw(props, was_shown && canvas(self.size).width == before.width);
                }
            }
            Message::Point(object) if object == self.pointed => return false,
            Message::Point(object) => {
                self.pointed = object;
                self.draw(props, true);
            }
            Message::Pick(object) => props.store.dispatch(Action::Select(object)),
            Message::Animate => {}
        }
        true
    }

    fn changed(&mut self, context: &Context<Self>, old: &StageProps) -> bool {
        let new = context.props();
        // Pointing lasts for one step, so that a resting mouse does not hide the trail of the next.
        if new.frame != old.frame {
            self.pointed = None;
        }
        if new.frame != old.frame || new.view != old.view || new.selected != old.selected {
            self.draw(new, true);
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let ((scene, moving), on) = (self.motion.now(context.props().duration), self.on.clone());
        let animate = move |_| on.emit(Message::Animate);
        self.next_frame.set(moving.then(|| request_animation_frame(animate)));
        // It may scroll, so the keyboard must reach it.
        div("stage")
            .attr("tabindex", "0")
            .child(div("gauge").node_ref(&self.gauge))
            // Until the room is measured, a picture would be laid out for nothing.
            .maybe(self.measured.then(|| picture(scene, zoom(self.size), &self.on)))
            .into()
    }

    fn rendered(&mut self, _: &Context<Self>, first: bool) {
        if first {
            self.watcher = Watcher::new(&self.gauge, self.on.clone());
            self.on.emit(Message::Measure);
        }
    }
}

impl Stage {
    fn draw(&mut self, props: &StageProps, smoothly: bool) {
        let focus = Focus { pointed: self.pointed, selected: props.selected };
        let scene = props.frame.scene(props.view, canvas(self.size), focus);
        self.motion =
            if smoothly { self.motion.turn(scene, props.duration) } else { Motion::at_rest(scene) };
    }
}

/// In percent.
fn zoom((width, height): (i32, i32)) -> i32 {
    let roomy = (width * 100 / ROOMY.0).min(height * 100 / ROOMY.1);
    roomy.max(100).min(width * 100 / Canvas::NARROWEST).max(1)
}

fn canvas(size: (i32, i32)) -> Canvas {
    Canvas::new(size.0 * 100 / zoom(size), size.1 * 100 / zoom(size))
}

/// Reports each change in an element's size, until it is dropped.
struct Watcher {
    observer: ResizeObserver,
    _callback: Closure<dyn FnMut()>,
}

impl Watcher {
    fn new(node: &NodeRef, on: Callback<Message>) -> Option<Watcher> {
        let callback = Closure::<dyn FnMut()>::new(move || on.emit(Message::Measure));
        let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok()?;
        observer.observe(&node.cast()?);
        Some(Watcher { observer, _callback: callback })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
