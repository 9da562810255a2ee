//! Measures the stage, asks the core for scenes that fit it, and moves the picture through them. It
//! asks the browser for frames only while something moves.

use super::fit::{Fit, Room};
use super::motion::{Motion, wants_stillness};
use super::picture::Picture;
use super::popover;
use super::shared::Shared;
use super::shown::Shown;
use fdscope_core::shell::{Focus, Object, Rect, Scene};
use gloo::render::{AnimationFrame, request_animation_frame};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, ResizeObserver};
use yew::NodeRef;

/// The room of a stage that is hidden: that of a typical column of text.
const TYPICAL: (i32, i32) = (700, 460);
/// The steps between two stops share so many milliseconds, and each gets at least so many.
const WHOLE_WAY: u32 = 1700;
const SHORTEST_LEG: u32 = 170;

/// What there is to be a picture of.
#[derive(Clone, PartialEq)]
pub struct Subject {
    pub shown: Shared<Shown>,
    pub focus: Focus,
    pub fit: Fit,
}

#[derive(Clone)]
pub struct Painter(Rc<RefCell<Inner>>);

struct Inner {
    this: Weak<RefCell<Inner>>,
    stage: NodeRef,
    popover: NodeRef,
    picture: Picture,
    subject: Option<Subject>,
    size: (i32, i32),
    /// Missing until it is next needed.
    room: Option<Room>,
    /// In percent.
    zoom: i32,
    /// The steps that the picture has yet to pass through on its way to the subject.
    way: VecDeque<usize>,
    motion: Option<Motion>,
    /// Of each leg of the way, and of the last movement, in milliseconds.
    durations: (u32, u32),
    next_frame: Option<AnimationFrame>,
    next_resize: Option<AnimationFrame>,
    watcher: Option<Watcher>,
}

impl Painter {
    pub fn new(stage: NodeRef, popover: NodeRef) -> Painter {
        Painter(Rc::new_cyclic(|this| {
            RefCell::new(Inner {
                this: this.clone(),
                stage,
                popover,
                picture: Picture::new(),
                subject: None,
                size: TYPICAL,
                room: None,
                zoom: 100,
                way: VecDeque::new(),
                motion: None,
                durations: (1, 1),
                next_frame: None,
                next_resize: None,
                watcher: None,
            })
        }))
    }

    /// Moves to a picture of `subject`, by way of the steps `passed`. The stage must be in the page.
    pub fn show(&self, subject: Subject, passed: Range<usize>, duration: u32) {
        let inner = &mut *self.0.borrow_mut();
        let before = inner.subject.replace(subject.clone());
        let position = &subject.shown.position;
        let is_same_run = before
            .as_ref()
            .is_some_and(|before| before.shown.position.timeline == position.timeline);
        let shape = |subject: &Subject| (subject.fit.clone(), subject.focus.opened);
        if before.as_ref().map(shape) != Some(shape(&subject)) {
            inner.room = None;
        }
        if before.as_ref().is_none_or(|before| before.shown != subject.shown) {
            let passed = if wants_stillness() { 0..0 } else { passed };
            inner.way = position.timeline.steps_on_the_way(passed, position.filter).into();
            let leg = (WHOLE_WAY / inner.way.len().max(1) as u32)
                .clamp(SHORTEST_LEG.min(duration), duration);
            inner.durations = (leg, duration);
            inner.attach();
            inner.set_out(is_same_run);
        } else if before != Some(subject) && inner.way.is_empty() {
            inner.set_out(true);
        }
        inner.place_popover();
    }

    /// What pointing at `target` means.
    pub fn object_at(&self, target: &Element) -> Option<Object> {
        self.0.borrow().picture.object_at(target)
    }

    /// The nearest object from `from` in a direction, or with no `from` the first.
    pub fn neighbour(&self, from: Option<Object>, (dx, dy): (i32, i32)) -> Option<Object> {
        let inner = self.0.borrow();
        let scene = inner.motion.as_ref()?.goal();
        let cards = scene.shapes.iter().filter(|shape| shape.is_main && shape.object != from);
        // A frame is reached by its corner, since its middle belongs to what it holds.
        let Some(origin) = from.and_then(|from| bounds_of(scene, from)).map(Rect::corner) else {
            return cards.min_by_key(|card| card.bounds().left + card.bounds().top)?.object;
        };
        let distances = cards.filter_map(|card| {
            let way = bounds_of(scene, card.object?)?.corner() - origin;
            let (ahead, aside) = (way.x * dx + way.y * dy, (way.x * dy + way.y * dx).abs());
            (ahead > 0).then_some((ahead + 2 * aside, card.object?))
        });
        distances.min_by_key(|(distance, _)| *distance).map(|(_, object)| object)
    }
}

/// Of the last of its cards, which in the tree view is its slot.
fn bounds_of(scene: &Scene, object: Object) -> Option<Rect> {
    scene.shapes_of(object).iter().map(|shape| shape.bounds()).max_by_key(|bounds| bounds.top)
}

fn visit(painter: &Weak<RefCell<Inner>>, act: fn(&mut Inner)) {
    if let Some(inner) = painter.upgrade() {
        act(&mut inner.borrow_mut());
    }
}

impl Inner {
    fn attach(&mut self) {
        if let Some(stage) = self.stage.cast::<Element>().filter(|_| self.watcher.is_none()) {
            stage.append_child(&self.picture.svg).ok();
            let this = self.this.clone();
            self.watcher = Watcher::new(&stage, move || visit(&this, Inner::notice_resize));
        }
        self.measure();
    }

    /// True if the size has changed.
    fn measure(&mut self) -> bool {
        let stage = self.stage.cast::<Element>().filter(|stage| stage.client_width() > 0);
        let size = stage.map_or(self.size, |stage| (stage.client_width(), stage.client_height()));
        let has_changed = std::mem::replace(&mut self.size, size) != size;
        self.room = self.room.filter(|_| !has_changed);
        has_changed
    }

    fn notice_resize(&mut self) {
        let Some(Subject { fit: Fit::Figure(_), .. }) = self.subject else { return self.resize() };
        // A figure sets its own height, which it may not do while it is being told of a change.
        let this = self.this.clone();
        self.next_resize = Some(request_animation_frame(move |_| visit(&this, Inner::resize)));
    }

    fn resize(&mut self) {
        if self.measure() {
            self.way.clear();
            self.set_out(false);
            self.place_popover();
        }
    }

    fn make_room(&mut self, Subject { fit, focus, .. }: &Subject) -> Room {
        let ask = |height: i32| {
            let Some(stage) = self.stage.cast::<Element>() else { return height };
            let area = stage.parent_element().and_then(|area| area.dyn_into::<HtmlElement>().ok());
            area.map(|area| area.style().set_property("--_drawn", &format!("{height}px")));
            if stage.client_width() > 0 { stage.client_height() } else { height }
        };
        let steady = Focus { pointed: None, selected: None, lit: None, ..*focus };
        let room = Room::new(fit, steady, self.size, ask);
        self.measure();
        *self.room.insert(room)
    }

    /// For the next step of the way, or else for the subject.
    fn set_out(&mut self, is_smooth: bool) {
        let Some(subject) = self.subject.clone() else { return };
        let room = self.room.unwrap_or_else(|| self.make_room(&subject));
        let (Subject { shown, focus, .. }, canvas) = (&subject, room.canvas);
        let (timeline, filter) = (&shown.position.timeline, shown.position.filter);
        let (scene, duration) = match self.way.front() {
            Some(&step) => (
                timeline.frame(step).scene(timeline.view_at(step, filter), canvas, *focus),
                self.durations.0,
            ),
            None => (shown.scene(canvas, *focus), self.durations.1),
        };
        let (scene, zoom) = room.take(scene);
        self.zoom = zoom;
        self.motion =
            Some(Motion::new(self.picture.scene.clone().filter(|_| is_smooth), scene, duration));
        self.animate();
        self.reveal_focus();
    }

    fn animate(&mut self) {
        let Some(motion) = &self.motion else { return };
        let ((scene, is_moving), this) = (motion.now(), self.this.clone());
        self.picture.paint(scene, self.zoom);
        let next: fn(&mut Inner) = match is_moving {
            true => Inner::animate,
            false if self.way.is_empty() => return self.next_frame = None,
            false => Inner::go_on,
        };
        self.next_frame = Some(request_animation_frame(move |_| visit(&this, next)));
    }

    fn go_on(&mut self) {
        self.way.pop_front();
        self.set_out(true);
    }

    /// In pixels of the stage, from the top of the picture.
    fn zoomed(&self, Rect { left, top, right, bottom }: Rect) -> Rect {
        let [left, top, right, bottom] =
            [left, top, right, bottom].map(|edge| edge * self.zoom / 100);
        Rect { left, top, right, bottom }
    }

    /// A picture that is higher than its stage is scrolled to what the words or the keys are about.
    fn reveal_focus(&self) {
        let (Some(stage), Some(motion)) = (self.stage.cast::<Element>(), &self.motion) else {
            return;
        };
        let scene = motion.goal();
        if scene.height * self.zoom / 100 <= self.size.1 {
            return;
        }
        for shape in scene.shapes.iter().filter(|shape| shape.in_focus) {
            let bounds = self.zoomed(shape.bounds().grown(2));
            stage.set_scroll_top(
                stage.scroll_top().max(bounds.bottom - self.size.1).min(bounds.top),
            );
        }
    }

    fn place_popover(&self) {
        let (Some(popover), Some(stage)) =
            (self.popover.cast::<HtmlElement>(), self.stage.cast::<Element>())
        else {
            return;
        };
        let selected = self.subject.as_ref().and_then(|subject| subject.focus.selected);
        let bounds = self
            .motion
            .as_ref()
            .zip(selected)
            .and_then(|(motion, object)| bounds_of(motion.goal(), object));
        let Rect { left, top, right, bottom } = self.zoomed(bounds.unwrap_or_default());
        let scrolled = stage.scroll_top();
        popover::place(
            &popover,
            Rect { left, top: top - scrolled, right, bottom: bottom - scrolled },
            self.size,
        );
    }
}

/// Reports each change in an element's size, until it is dropped.
struct Watcher {
    observer: ResizeObserver,
    _callback: Closure<dyn FnMut()>,
}

impl Watcher {
    fn new(node: &Element, changed: impl FnMut() + 'static) -> Option<Watcher> {
        let callback = Closure::<dyn FnMut()>::new(changed);
        let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok()?;
        observer.observe(node);
        Some(Watcher { observer, _callback: callback })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
