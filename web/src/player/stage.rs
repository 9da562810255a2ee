//! Measures the room for the picture, and asks the core for a scene that fits it. It asks the
//! browser for frames only while something moves.

use super::motion::Motion;
use super::picture::Picture;
use super::shared::Shared;
use super::{Action, Store};
use fdscope_core::shell::{Canvas, Focus, Object, Scene};
use fdscope_core::{Frame, View};
use gloo::events::EventListener;
use gloo::render::{AnimationFrame, request_animation_frame};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::{Html, TargetCast};

/// With more room than this, as on a projector, the picture is enlarged instead of spread out.
const ROOMY: (i32, i32) = (860, 580);
/// The room of a stage that is hidden: that of a typical column of text.
const TYPICAL: (i32, i32) = (700, 500);

/// What there is to be a picture of.
#[derive(PartialEq)]
pub struct Showing {
    pub frame: Shared<Frame>,
    pub view: View,
    pub selected: Option<Object>,
}

impl Showing {
    fn scene(&self, size: (i32, i32), pointed: Option<Object>) -> Scene {
        self.frame.scene(self.view, canvas(size), Focus { pointed, selected: self.selected })
    }
}

#[derive(Clone)]
pub struct Stage(Rc<RefCell<Inner>>);

struct Inner {
    this: Weak<RefCell<Inner>>,
    node: Element,
    gauge: Element,
    picture: Picture,
    showing: Showing,
    /// The picture that is likely to be next, with nothing pointed at, for the present size.
    ahead: Option<(Showing, Scene)>,
    pointed: Option<Object>,
    size: (i32, i32),
    /// Missing until the room is measured, since a picture would be laid out for nothing.
    motion: Option<Motion>,
    /// Of a movement, in milliseconds.
    duration: u32,
    next_frame: Option<AnimationFrame>,
    _watcher: Option<Watcher>,
    _listeners: [EventListener; 3],
}

impl Stage {
    pub fn new(showing: Showing, store: &Store) -> Stage {
        let [node, gauge] = ["stage", "gauge"].map(|class| {
            let node = gloo::utils::document().create_element("div").expect("the tag is HTML's");
            node.set_class_name(class);
            node
        });
        // It may scroll, so the keyboard must reach it.
        node.set_attribute("tabindex", "0").ok();
        node.append_child(&gauge).ok();
        Stage(Rc::new_cyclic(|this| {
            let on = |name: &'static str, act: fn(&mut Inner, Option<Object>, &Store)| {
                let (this, store) = (this.clone(), store.clone());
                EventListener::new(&node, name, move |event| {
                    visit(&this, &|inner| {
                        act(inner, inner.picture.object_at(&event.target_unchecked_into()), &store)
                    })
                })
            };
            let watched = this.clone();
            RefCell::new(Inner {
                _listeners: [
                    on("pointermove", |inner, object, _| inner.point(object)),
                    on("mouseleave", |inner, _, _| inner.point(None)),
                    on("click", |_, object, store| {
                        object.into_iter().for_each(|object| store.dispatch(Action::Select(object)))
                    }),
                ],
                _watcher: Watcher::new(&gauge, move || visit(&watched, &Inner::measure)),
                this: this.clone(),
                node,
                gauge,
                picture: Picture::new(),
                showing,
                ahead: None,
                pointed: None,
                size: TYPICAL,
                motion: None,
                duration: 1,
                next_frame: None,
            })
        }))
    }

    pub fn html(&self) -> Html {
        Html::VRef(self.0.borrow().node.clone().into())
    }

    /// Lays out the picture that `show` may soon be asked for.
    pub fn prepare(&self, showing: Showing) {
        let inner = &mut *self.0.borrow_mut();
        let scene = showing.scene(inner.size, None);
        inner.ahead = Some((showing, scene));
    }

    /// Moves to a new picture, over `duration` milliseconds. The stage must be in the page.
    pub fn show(&self, showing: Showing, duration: u32) {
        let inner = &mut *self.0.borrow_mut();
        inner.duration = duration;
        // Pointing lasts for one step, so that a resting mouse does not hide the trail of the next.
        if showing.frame != inner.showing.frame {
            inner.pointed = None;
        }
        let before = std::mem::replace(&mut inner.showing, showing);
        if inner.motion.is_none() {
            inner.measure();
        } else if inner.showing != before {
            inner.draw(true);
        }
    }
}

fn visit(stage: &Weak<RefCell<Inner>>, act: &dyn Fn(&mut Inner)) {
    if let Some(inner) = stage.upgrade() {
        act(&mut inner.borrow_mut());
    }
}

impl Inner {
    fn measure(&mut self) {
        let before = self.size;
        if self.gauge.client_width() > 0 {
            self.size = (self.gauge.client_width(), self.gauge.client_height());
        }
        self.ahead.take_if(|_| self.size != before);
        if self.motion.is_none() {
            self.draw(false);
            self.node.append_child(&self.picture.svg).ok();
        } else if self.size != before {
            self.draw(canvas(self.size).width == canvas(before).width);
        }
    }

    fn point(&mut self, object: Option<Object>) {
        if std::mem::replace(&mut self.pointed, object) != object {
            self.draw(true);
        }
    }

    fn draw(&mut self, smoothly: bool) {
        let fits = |(showing, _): &mut (Showing, Scene)| *showing == self.showing;
        let mut scene = match self.ahead.take_if(fits) {
            Some((_, scene)) => scene,
            None => self.showing.scene(self.size, self.pointed),
        };
        // It fills the room, since a change of height makes the browser lay out all its text again.
        scene.height = scene.height.max(canvas(self.size).height);
        self.motion = Some(Motion::new(self.picture.scene.clone().filter(|_| smoothly), scene));
        self.animate();
    }

    fn animate(&mut self) {
        let Some(motion) = &self.motion else { return };
        let ((scene, moving), this) = (motion.now(self.duration), self.this.clone());
        self.picture.paint(scene, zoom(self.size));
        self.next_frame =
            moving.then(|| request_animation_frame(move |_| visit(&this, &Inner::animate)));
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
