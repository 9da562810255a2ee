//! Paints a scene, and moves to each new one.

use super::stage::Message;
use super::tag::{Tag, tag};
use fdscope_core::shell::{Element, Scene, Shape};
use js_sys::Date;
use yew::prelude::*;
use yew::virtual_dom::{ListenerKind, VComp, VList};

pub struct Motion {
    /// What was on screen when the movement began, even if that was the middle of another.
    from: Scene,
    to: Scene,
    started: f64,
}

impl Motion {
    pub fn at_rest(scene: Scene) -> Motion {
        Motion { from: scene.clone(), to: scene, started: 0.0 }
    }

    /// Sets out for `scene` from wherever the picture is now.
    pub fn turn(&self, scene: Scene, duration: u32) -> Motion {
        let (from, _) = self.now(duration);
        if scene.coming_from(&from, 0).shapes == scene.shapes || wants_stillness() {
            return Motion::at_rest(scene);
        }
        Motion { from, to: scene, started: Date::now() }
    }

    /// The picture at this instant of a movement that lasts `duration`, and whether more follow.
    pub fn now(&self, duration: u32) -> (Scene, bool) {
        let thousandths = ((Date::now() - self.started) * 1000.0 / f64::from(duration)) as i32;
        (self.to.coming_from(&self.from, thousandths), thousandths < 1000)
    }
}

fn wants_stillness() -> bool {
    let query = gloo::utils::window().match_media("(prefers-reduced-motion: reduce)");
    query.ok().flatten().is_some_and(|query| query.matches())
}

/// `zoom` is in percent.
pub fn picture(scene: Scene, zoom: i32, on: &Callback<Message>) -> Tag {
    let mut shapes = VList::new();
    for shape in scene.shapes {
        let key = Some(shape.key.as_str().into());
        let props = ShapeProps { shape, on: on.clone() };
        shapes.add_child(VComp::new::<ShapeView>(props.into(), key).into());
    }
    tag("svg")
        .class("picture")
        .attr("role", "img")
        .label(&scene.description)
        .attr("viewBox", &format!("0 0 {} {}", scene.width, scene.height))
        .attr("width", &(scene.width * zoom / 100).to_string())
        .attr("height", &(scene.height * zoom / 100).to_string())
        .html(shapes.into())
}

#[derive(Properties, PartialEq)]
struct ShapeProps {
    shape: Shape,
    on: Callback<Message>,
}

/// A component, so that a shape that stands still is not rendered again.
struct ShapeView;

impl Component for ShapeView {
    type Message = ();
    type Properties = ShapeProps;

    fn create(_: &Context<Self>) -> ShapeView {
        ShapeView
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let ShapeProps { shape, on } = context.props();
        let group = node(&shape.element());
        let Some(object) = shape.object else { return group.into() };
        let send = |message: Message| {
            let on = on.clone();
            move |_| on.emit(message)
        };
        group
            .class("object")
            .on(ListenerKind::onpointermove, send(Message::Point(Some(object))))
            .on(ListenerKind::onmouseleave, send(Message::Point(None)))
            .on(ListenerKind::onclick, send(Message::Pick(object)))
            .into()
    }
}

fn node(element: &Element) -> Tag {
    let mut made = tag(element.tag);
    for (name, value) in &element.attributes {
        made = made.attr(name, value);
    }
    if !element.text.is_empty() {
        made = made.text(&element.text);
    }
    element.children.iter().map(node).fold(made, Tag::child)
}
