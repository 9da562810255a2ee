//! The WebAssembly module that has everything. The site runs on it, and so does a widget that is
//! editable or plays a trace.

use fdscope_core::Scenario;
use fdscope_core::shell::{self, Language, Lecture};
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

/// HTML, for `scripts/bundle.js`.
#[wasm_bindgen]
pub fn poster() -> String {
    fdscope_web::site::poster()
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

/// "c" or "shell", or nothing for any other text. It goes by its looks alone, so it is quick.
#[wasm_bindgen]
pub fn language(text: &str) -> Option<String> {
    let is_c = Language::has_sign_of_c(text).then_some(Language::C);
    let language = Language::declared(text).or(is_c).or_else(|| Language::guessed(text));
    let name = |language| if language == Language::C { "c" } else { "shell" };
    language.filter(|_| Lecture::read(text).is_none()).map(|language| name(language).into())
}

/// JSON: a list of `[name, declaration]`, for C. A macro has no declaration.
#[wasm_bindgen(js_name = libraryNames)]
pub fn library_names() -> String {
    serde_json::to_string(&shell::library_names()).unwrap_or_default()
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
