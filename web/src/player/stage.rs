//! Measures the room for the picture, and asks the core for a scene that fits it.

use super::Action;
use super::picture::Picture;
use super::shared::Shared;
use fdscope_core::shell::{Canvas, Focus, Object};
use fdscope_core::{Frame, View};
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// With more room than this, as on a projector, the picture is enlarged instead of spread out.
const ROOMY: (i32, i32) = (860, 580);

#[derive(Properties, PartialEq)]
pub struct StageProps {
    pub frame: Shared<Frame>,
    pub view: View,
    pub selected: Option<Object>,
    pub duration: u32,
    pub on: Callback<Action>,
}

#[component]
pub fn Stage(StageProps { frame, view, selected, duration, on }: &StageProps) -> Html {
    let gauge = use_node_ref();
    let (width, height) = use_size(&gauge);
    let zoom = (width * 100 / ROOMY.0)
        .min(height * 100 / ROOMY.1)
        .max(100)
        .min(width * 100 / Canvas::NARROWEST)
        .max(1);
    let canvas = Canvas::new(width * 100 / zoom, height * 100 / zoom);

    // Pointing lasts for one step, so that a resting mouse does not hide the trail of the next.
    let pointing = use_state_eq(|| None::<(Shared<Frame>, Object)>);
    let pointed = (*pointing).as_ref().filter(|(at, _)| at == frame).map(|(_, object)| *object);
    let latest = use_mut_ref(|| frame.clone());
    latest.replace(frame.clone());
    let on_point = use_callback(pointing.setter(), move |object: Option<Object>, pointing| {
        pointing.set(object.map(|object| (latest.borrow().clone(), object)));
    });
    let on_pick = use_callback(on.clone(), |object, on| on.emit(Action::Select(object)));

    let focus = Focus { pointed, selected: *selected };
    let scene = use_memo((frame.clone(), *view, canvas, focus), |(frame, view, canvas, focus)| {
        frame.scene(*view, *canvas, *focus)
    });
    html! {
        <div class="stage">
            <div class="gauge" ref={gauge} />
            <Picture scene={Shared::from(scene)} {canvas} {zoom} duration={*duration} {on_point} {on_pick} />
        </div>
    }
}

/// The size of an element. Until it has one, that of a typical column of text.
#[hook]
fn use_size(node: &NodeRef) -> (i32, i32) {
    let size = use_state_eq(|| (700, 500));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let element = node.cast::<Element>().expect("the node is rendered");
        let measured = element.clone();
        let measure = move || {
            if measured.client_width() > 0 {
                setter.set((measured.client_width(), measured.client_height()));
            }
        };
        measure();
        let callback = Closure::<dyn Fn()>::new(measure);
        let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok();
        observer.iter().for_each(|observer| observer.observe(&element));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            drop(callback);
        }
    });
    *size
}
