//! What `js/site.js` does for the page, because the browser's interface for it is a script's.

use wasm_bindgen::prelude::*;
use web_sys::Element;

#[wasm_bindgen(js_namespace = fdscopeHost)]
extern "C" {
    pub fn download(name: &str, mime: &str, text: &str);
    #[wasm_bindgen(js_name = downloadPng)]
    pub fn download_png(name: &str, svg: &str);
    /// One file with the widget in it. `element` is the markup of its `<fd-scope>`.
    #[wasm_bindgen(js_name = downloadPlayer)]
    pub fn download_player(
        name: &str,
        title_html: &str,
        element: &str,
        source: &str,
        needs_full_engine: bool,
    );
    pub fn print(html: &str);
    /// `done` is told whether the clipboard has taken it.
    pub fn copy(text: &str, done: &JsValue);
    pub fn base64(text: &str) -> String;
    /// They come as the event `fdscope-open`.
    #[wasm_bindgen(js_name = chooseFiles)]
    pub fn choose_files();
    pub fn present(on: bool);
    /// The text to offer for saving, should the core ever stop.
    pub fn guard(text: &str);
    pub fn edit(parent: &Element, text: &str, changed: &Closure<dyn Fn(String)>) -> CodeEditor;
}

#[wasm_bindgen]
extern "C" {
    pub type CodeEditor;
    #[wasm_bindgen(method)]
    pub fn set(this: &CodeEditor, text: &str);
    #[wasm_bindgen(method)]
    pub fn go(this: &CodeEditor, line: usize, column: usize);
    #[wasm_bindgen(method)]
    pub fn mark(this: &CodeEditor, json: &str);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &CodeEditor);
}
