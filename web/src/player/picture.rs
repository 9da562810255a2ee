//! Paints a scene, and moves to each new one. It asks for frames only while something moves.

use super::shared::Shared;
use fdscope_core::shell::{Canvas, Element, Object, Scene, Shape};
use gloo::render::request_animation_frame;
use js_sys::Date;
use yew::prelude::*;
use yew::virtual_dom::VTag;

#[derive(Properties, PartialEq)]
pub struct PictureProps {
    pub scene: Shared<Scene>,
    pub canvas: Canvas,
    /// In percent.
    pub zoom: i32,
    /// Of a movement, in milliseconds.
    pub duration: u32,
    pub on_point: Callback<Option<Object>>,
    pub on_pick: Callback<Object>,
}

struct Motion {
    /// What was on screen when the movement began, even if that was the middle of another.
    from: Scene,
    to: Shared<Scene>,
    canvas: Canvas,
    started: f64,
}

impl Motion {
    /// In thousandths.
    fn elapsed(&self, duration: u32) -> i32 {
        ((Date::now() - self.started) * 1000.0 / f64::from(duration)) as i32
    }
}

fn wants_stillness() -> bool {
    let query = gloo::utils::window().match_media("(prefers-reduced-motion: reduce)");
    query.ok().flatten().is_some_and(|query| query.matches())
}

#[component]
pub fn Picture(
    PictureProps { scene, canvas, zoom, duration, on_point, on_pick }: &PictureProps,
) -> Html {
    let motion = use_mut_ref(|| Motion {
        from: Scene::clone(scene),
        to: scene.clone(),
        canvas: *canvas,
        started: 0.0,
    });
    let mut motion = motion.borrow_mut();
    if motion.to != *scene {
        let from = motion.to.coming_from(&motion.from, motion.elapsed(*duration));
        let jump = motion.canvas.width != canvas.width
            || scene.coming_from(&from, 0).shapes == scene.shapes
            || wants_stillness();
        *motion = Motion {
            from,
            to: scene.clone(),
            canvas: *canvas,
            started: if jump { 0.0 } else { Date::now() },
        };
    }
    let elapsed = motion.elapsed(*duration);
    let shown = scene.coming_from(&motion.from, elapsed);

    let update = use_force_update();
    use_effect(move || {
        let frame =
            (elapsed < 1000).then(|| request_animation_frame(move |_| update.force_update()));
        || drop(frame)
    });
    html! {
        <svg class="picture" role="img" aria-label={shown.description} viewBox={format!("0 0 {} {}", shown.width, shown.height)}
            width={(shown.width * zoom / 100).to_string()} height={(shown.height * zoom / 100).to_string()}>
            for shape in shown.shapes {
                <ShapeView key={shape.key.clone()} shape={shape.clone()} {on_point} {on_pick} />
            }
        </svg>
    }
}

#[derive(Properties, PartialEq)]
struct ShapeProps {
    shape: Shape,
    on_point: Callback<Option<Object>>,
    on_pick: Callback<Object>,
}

/// A component, so that a shape that stands still is not rendered again.
#[component]
fn ShapeView(ShapeProps { shape, on_point, on_pick }: &ShapeProps) -> Html {
    let Element { attributes, children, .. } = shape.element();
    let object = shape.object;
    let mut group = html! {
        <g class={object.map(|_| "object")}
            onpointermove={object.map(|object| on_point.reform(move |_| Some(object)))}
            onmouseleave={object.map(|_| on_point.reform(|_| None))}
            onclick={object.map(|object| on_pick.reform(move |_| object))}>
            { for children.into_iter().map(node) }
        </g>
    };
    if let Html::VTag(tag) = &mut group {
        let tag = std::rc::Rc::make_mut(tag);
        attributes.into_iter().for_each(|(name, value)| tag.add_attribute(name, value));
    }
    group
}

fn node(element: Element) -> Html {
    let mut tag = VTag::new(element.tag);
    element.attributes.into_iter().for_each(|(name, value)| tag.add_attribute(name, value));
    if !element.text.is_empty() {
        tag.add_child(element.text.into());
    }
    tag.into()
}
