//! The player, as `js/fdscope.js` drives it for one `<fd-scope>` element.

use crate::player::{Action, EXTENSION, Loaded, Options, Panes, Player, PlayerProps, Store};
use fdscope_core::shell::{Filter, Scene};
use fdscope_core::{Detail, Step, View};
use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::{AppHandle, Callback, Renderer};

#[wasm_bindgen]
pub struct Widget {
    store: Store,
    app: AppHandle<Player>,
}

#[wasm_bindgen]
impl Widget {
    /// The style sheet for the shadow root.
    pub fn styles() -> String {
        [
            Scene::PALETTE,
            include_str!(concat!(env!("OUT_DIR"), "/widget.css")),
            EXTENSION.get().styles,
        ]
        .concat()
    }

    /// Mounts a player in `root`. `shown` gets each step as JSON, or nothing for a run with none.
    #[wasm_bindgen(constructor)]
    pub fn new(
        root: Element,
        #[wasm_bindgen(unchecked_param_type = "(step?: string) => void")] shown: Function,
    ) -> Widget {
        let on_shown = Callback::from(move |step: Option<Step>| {
            let json = step.and_then(|step| serde_json::to_string(&step).ok());
            shown.call1(&JsValue::NULL, &json.into()).ok();
        });
        let store = Store::default();
        let props = PlayerProps {
            store: store.clone(),
            slots: None,
            on_change: Callback::noop(),
            on_shown,
        };
        Widget { store, app: Renderer::with_root_and_props(root, props).render() }
    }

    /// Starts a run, which opens at `step`. `failed` is told why the source cannot be used.
    pub fn load(
        &self,
        source: String,
        step: Option<usize>,
        #[wasm_bindgen(unchecked_param_type = "(problem: string) => void")] failed: Function,
    ) {
        let store = self.store.clone();
        let open = move |loaded: Loaded| match loaded {
            Ok(_) => step.into_iter().for_each(|step| store.dispatch(Action::Seek(step))),
            Err(errors) => {
                let lines: Vec<_> = errors.iter().map(ToString::to_string).collect();
                failed.call1(&JsValue::NULL, &lines.join("\n").into()).ok();
            }
        };
        self.store.load(source, open.into());
    }

    /// Shows `message` in place of a run.
    pub fn fail(&self, message: &str) {
        self.store.cancel();
        self.store.dispatch(Action::Failed(message.into()));
    }

    /// Takes the attributes of the same names. A value that means nothing counts as none.
    pub fn configure(
        &self,
        view: &str,
        detail: &str,
        from: Option<usize>,
        to: Option<usize>,
        panes: Option<String>,
    ) {
        let filter = Filter { view: View::named(view), detail: Detail::named(detail) };
        let panes = panes.map_or_else(Panes::default, |names| {
            let has = |pane| names.split([' ', ',', '\n', '\t']).any(|name| name == pane);
            Panes { scenario: has("scenario"), kernel: has("kernel"), inspector: has("inspector") }
        });
        self.store.dispatch(Action::Configure(Options { filter, from, to, panes }));
    }

    pub fn step(&self) -> usize {
        self.store.state().step
    }

    pub fn steps(&self) -> usize {
        self.store.state().steps()
    }

    pub fn next(&self) {
        self.store.dispatch(Action::Next);
    }

    pub fn previous(&self) {
        self.store.dispatch(Action::Previous);
    }

    pub fn seek(&self, step: usize) {
        self.store.dispatch(Action::Seek(step));
    }

    pub fn play(&self, play: bool) {
        self.store.dispatch(Action::Play(play));
    }

    #[wasm_bindgen(js_name = setOffScreen)]
    pub fn set_off_screen(&self, off_screen: bool) {
        self.store.dispatch(Action::OffScreen(off_screen));
    }

    /// Unmounts the player and frees its run.
    pub fn destroy(self) {
        self.fail("");
        self.app.destroy();
    }
}
