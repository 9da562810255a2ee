//! The widget's WebAssembly module. It is apart from the site's so that a blog does not pay for the
//! site. `js/fdscope.js` does the rest.

use fdscope_web::Features;
use fdscope_web::widget::Widget;
use wasm_bindgen::prelude::*;

fn main() {}

/// Mounts a player in `root`. `shown` gets each step as JSON, or nothing for a run with none.
#[wasm_bindgen]
pub fn mount(
    root: web_sys::Element,
    #[wasm_bindgen(unchecked_param_type = "(step?: string) => void")] shown: js_sys::Function,
) -> Widget {
    Widget::new(&Features::PLAIN, root, shown)
}

/// The style sheet for the shadow root.
#[wasm_bindgen]
pub fn styles() -> String {
    Features::PLAIN.style_sheet()
}
