//! The player, as `js/fdscope.js` drives it for one `<fd-scope>` element.

use crate::player::{
    Action, Depth, Features, Layout, Loaded, Options, Origin, Panes, Player, PlayerProps, Store,
};
use fdscope_core::shell::{Bounds, Filter, Place, ViewParts};
use fdscope_core::{Detail, Diagnostic, View};
use js_sys::Function;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::{AppHandle, Callback, Renderer};

#[wasm_bindgen]
pub struct Widget {
    store: Store,
    app: AppHandle<Player>,
    /// The depth that the attributes last asked for. The reader may since have chosen the other.
    depth: Cell<Depth>,
}

impl Widget {
    pub fn new(features: &'static Features, root: Element, shown: Function) -> Widget {
        let store = Store::new(features);
        let (watched, told) = (store.clone(), RefCell::new(None));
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
        let app = Renderer::with_root_and_props(root, props).render();
        Widget { store, app, depth: Cell::default() }
    }
}

fn tell(listener: &Function, errors: &[Diagnostic]) {
    let lines: Vec<_> = errors.iter().map(ToString::to_string).collect();
    listener.call1(&JsValue::NULL, &lines.join("\n").into()).ok();
}

/// A step is given as its number or its mark. `host` is the element, whose attributes are read.
#[wasm_bindgen]
impl Widget {
    /// Starts a run, which opens at `step`. `failed` is told why the source cannot be used.
    pub fn load(
        &self,
        source: String,
        host: &Element,
        step: &str,
        #[wasm_bindgen(unchecked_param_type = "(problem: string) => void")] failed: Function,
    ) {
        let (store, step) = (self.store.clone(), Place::parse(step));
        let stop = host.get_attribute("stop").and_then(|stop| stop.parse().ok());
        let show = ViewParts::named(&host.get_attribute("show").unwrap_or_default());
        self.store.dispatch(Action::Script(host.get_attribute("dtrace").map(Rc::from)));
        let attend = Action::Attend(host.get_attribute("select"), show);
        let open = move |loaded: Loaded| match loaded {
            Ok(_) => {
                store.open_at(step.clone(), stop);
                store.dispatch(attend.clone());
            }
            Err(errors) => tell(&failed, &errors),
        };
        self.store.load(source, open.into());
    }

    /// Runs a text that is being typed, and goes to what has changed. One with errors leaves the
    /// last run on screen. `done` is told the errors, if there are any.
    pub fn edit(
        &self,
        source: String,
        #[wasm_bindgen(unchecked_param_type = "(problem: string) => void")] done: Function,
    ) {
        let store = self.store.clone();
        let old: Rc<str> = store.state().timeline().map_or("", |timeline| timeline.text()).into();
        let open = move |loaded: Loaded| {
            if loaded.is_ok() {
                store.dispatch(Action::GoToChange(old.clone()));
            }
            tell(&done, &loaded.err().unwrap_or_default());
        };
        self.store.load(source, open.into());
    }

    /// Shows `message` in place of a run.
    pub fn fail(&self, message: &str) {
        self.store.cancel();
        self.store.dispatch(Action::Failed(message.into()));
    }

    /// A value that means nothing counts as none. `lesson` names the one that is playing, if one is.
    pub fn configure(
        &self,
        host: &Element,
        from: &str,
        to: &str,
        site: &str,
        lesson: Option<String>,
    ) {
        let value = |name| host.get_attribute(name).unwrap_or_default();
        let filter =
            Filter { view: View::named(&value("view")), detail: Detail::named(&value("detail")) };
        let panes = host.get_attribute("panes").map_or_else(Panes::default, |names| {
            let has = |pane| names.split([' ', ',', '\n', '\t']).any(|name| name == pane);
            Panes { scenario: has("scenario"), kernel: has("kernel"), inspector: has("inspector") }
        });
        let (is_figure, has_story) = (host.has_attribute("figure"), host.has_attribute("story"));
        let tells_story = has_story || is_figure && filter.detail.is_none();
        let depth = if tells_story { Depth::Story } else { Depth::UnderTheHood };
        if self.depth.replace(depth) != depth {
            self.store.dispatch(Action::SetDepth(depth));
        }
        let origin = Origin { site: site.into(), lesson: lesson.map(Rc::from) };
        self.store.dispatch(Action::Configure(Options {
            filter,
            bounds: Bounds { from: Place::parse(from), to: Place::parse(to) },
            layout: if is_figure { Layout::Figure(origin) } else { Layout::Player },
            panes,
            has_story,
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

    /// The same, but to the narration at a mark, if it has one.
    pub fn visit(&self, step: &str) {
        Place::parse(step).into_iter().for_each(|place| self.store.dispatch(Action::Visit(place)));
    }

    /// Lights what `target` is in the picture on screen, or else nothing.
    pub fn light(&self, target: Option<String>) {
        let object = target.and_then(|target| self.store.state().slide()?.frame.object(&target));
        self.store.dispatch(Action::Light(object));
    }

    /// The name of the colour of `target`: at `step`, or else wherever it can first be found.
    pub fn hue(&self, target: &str, step: &str) -> Option<String> {
        let state = self.store.state();
        let timeline = state.timeline()?;
        let (first, last) = state.range().into_inner();
        let named = Place::parse(step).and_then(|place| timeline.step_of_place(&place));
        named.into_iter().chain([first, first.midpoint(last), last]).find_map(|step| {
            let frame = timeline.frame(step);
            Some(frame.hue(frame.object(target)?).name().into())
        })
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
