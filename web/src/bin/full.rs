//! The WebAssembly module that has everything. The site runs on it, and so does a widget that is
//! editable or plays a trace.

use fdscope_core::Scenario;
use fdscope_core::shell::{self, Lecture};
use fdscope_web::full::FEATURES;
use fdscope_web::widget::Widget;
use wasm_bindgen::prelude::*;

fn main() {}

/// Mounts a player in `root`. `shown` gets each step as JSON, or nothing for a run with none.
#[wasm_bindgen]
pub fn mount(
    root: web_sys::Element,
    #[wasm_bindgen(unchecked_param_type = "(step?: string) => void")] shown: js_sys::Function,
) -> Widget {
    Widget::new(&FEATURES, root, shown)
}

/// The style sheet for the shadow root.
#[wasm_bindgen]
pub fn styles() -> String {
    FEATURES.style_sheet()
}

#[wasm_bindgen(js_name = startSite)]
pub fn start_site(root: web_sys::Element) {
    root.set_text_content(None);
    yew::Renderer::<fdscope_web::site::Site>::with_root(root).render();
}

/// JSON: a list of `[from, to, class]`.
#[wasm_bindgen]
pub fn highlight(line: &str) -> String {
    serde_json::to_string(&shell::highlight(line)).unwrap_or_default()
}

/// JSON: what can be typed.
#[wasm_bindgen]
pub fn completions() -> String {
    serde_json::to_string(&shell::completions()).unwrap_or_default()
}

/// JSON: a list of `[line, column, message]`.
#[wasm_bindgen]
pub fn problems(text: &str) -> String {
    let errors = match Lecture::read(text) {
        Some(lecture) => lecture.errors(),
        None => Scenario::read(text).err().unwrap_or_default(),
    };
    let errors = errors.into_iter().map(|error| {
        let message = [error.message].into_iter().chain(error.hint).collect::<Vec<_>>().join("; ");
        (error.line, error.column, message.replace('`', ""))
    });
    serde_json::to_string(&errors.collect::<Vec<_>>()).unwrap_or_default()
}
