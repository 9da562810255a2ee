//! A small picture of one stop of a lesson, without its words.

use super::picture::Picture;
use fdscope_core::shell::{Canvas, Filter, Focus};
use fdscope_core::{Scenario, lessons};
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub lesson: &'static str,
    /// From 1.
    pub stop: usize,
}

#[component]
pub fn Thumbnail(&Props { lesson, stop }: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), lesson, stop), |(node, lesson, stop)| {
        let scenario = lessons::find(lesson).and_then(|lesson| Scenario::read(lesson.source).ok());
        let Some((node, scenario)) = node.cast::<Element>().zip(scenario) else { return };
        let timeline = scenario.record();
        let stop = (*stop).min(timeline.stops()) - 1;
        let view = timeline.view_of_stop(stop, Filter::default());
        let scene =
            timeline.frame_of_stop(stop).scene(view, Canvas::new(760, 370), Focus::default());
        let mut picture = Picture::new();
        picture.paint(scene.wordless(), 100);
        picture.svg.set_attribute("class", "sketch").ok();
        node.set_text_content(None);
        node.append_child(&picture.svg).ok();
    });
    html! { <div ref={node} class="thumbnail" aria-hidden="true" /> }
}
