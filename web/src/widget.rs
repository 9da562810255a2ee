//! The player, as `js/fdscope.js` drives it for one `<fd-scope>` element.

use crate::player::{Action, Depth, Features, Loaded, Options, Panes, Player, PlayerProps, Store};
use fdscope_core::shell::{Filter, Place};
use fdscope_core::{Detail, View};
use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::{AppHandle, Callback, Renderer};

#[wasm_bindgen]
pub struct Widget {
    store: Store,
    app: AppHandle<Player>,
}

impl Widget {
    pub fn new(features: &'static Features, root: Element, shown: Function) -> Widget {
        let store = Store::new(features);
        let (watched, told) = (store.clone(), std::cell::RefCell::new(None));
        let on_shown = Callback::from(move |()| {
            let state = watched.state();
            // A change of view is no step.
            let place = Some((state.timeline().cloned(), state.step(), state.stop()));
            if told.replace(place.clone()) == place {
                return;
            }
            let step = state.timeline().and_then(|timeline| timeline.frame(state.step()).step());
            let json = step.and_then(|step| serde_json::to_string(&step).ok());
            shown.call1(&JsValue::NULL, &json.into()).ok();
        });
        let props = PlayerProps { store: store.clone(), slots: None, onward: None, on_shown };
        Widget { store, app: Renderer::with_root_and_props(root, props).render() }
    }
}

/// A step is given as its number or its mark.
#[wasm_bindgen]
impl Widget {
    /// Starts a run, which opens at `step`. `failed` is told why the source cannot be used.
    pub fn load(
        &self,
        source: String,
        step: &str,
        #[wasm_bindgen(unchecked_param_type = "(problem: string) => void")] failed: Function,
    ) {
        let (store, place) = (self.store.clone(), Place::parse(step));
        let open = move |loaded: Loaded| match loaded {
            Ok(_) => place.iter().for_each(|place| store.dispatch(Action::Seek(place.clone()))),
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
        from: &str,
        to: &str,
        panes: Option<String>,
        story: bool,
    ) {
        let filter = Filter { view: View::named(view), detail: Detail::named(detail) };
        let panes = panes.map_or_else(Panes::default, |names| {
            let has = |pane| names.split([' ', ',', '\n', '\t']).any(|name| name == pane);
            Panes { scenario: has("scenario"), kernel: has("kernel"), inspector: has("inspector") }
        });
        if story != self.store.state().options.has_story {
            self.store.dispatch(Action::SetDepth(if story {
                Depth::Story
            } else {
                Depth::UnderTheHood
            }));
        }
        let (from, to) = (Place::parse(from), Place::parse(to));
        self.store.dispatch(Action::Configure(Options {
            filter,
            from,
            to,
            panes,
            has_story: story,
            loops: false,
        }));
    }

    pub fn step(&self) -> usize {
        self.store.state().step()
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

    pub fn seek(&self, step: &str) {
        Place::parse(step).into_iter().for_each(|place| self.store.dispatch(Action::Seek(place)));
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
