//! What every part of the player is given.

use super::findings::{self, FindingsProps};
use super::shared::Shared;
use super::shown::Shown;
use super::state::State;
use super::{Action, Store};
use fdscope_core::shell::{Object, Reading, Scene};
use yew::prelude::*;

/// What a module can do beyond playing scenarios. The small one names none of it, and so links none.
pub struct Features {
    pub read: fn(String) -> Reading,
    pub styles: &'static str,
    /// Goes above the calls.
    pub panel: fn(&Store) -> Html,
    /// Goes first, above all else.
    pub findings: fn(FindingsProps) -> Html,
    /// Takes the place of the calls, for a C program.
    pub source: fn() -> Html,
    /// Goes above the picture.
    pub bar: fn() -> Html,
    /// Goes under it.
    pub dtrace: fn() -> Html,
    /// The reader has chosen who runs next in one.
    pub run_next: fn(&Store, Object),
    /// Plain words of a caption, perhaps with their meanings.
    pub words: fn(&str) -> Html,
}

impl Features {
    pub const PLAIN: Features = Features {
        read: Reading::scenario,
        styles: "",
        panel: |_| Html::default(),
        findings: findings::plain,
        source: Html::default,
        bar: Html::default,
        dtrace: Html::default,
        run_next: |_, _| {},
        words: |text| text.into(),
    };

    /// The style sheet for an element's shadow root.
    pub fn style_sheet(&self) -> String {
        [Scene::PALETTE, include_str!(concat!(env!("OUT_DIR"), "/widget.css")), self.styles]
            .concat()
    }
}

/// A place in the player that the page around it may fill.
pub enum Slot {
    AboveCalls,
    BelowCalls,
    AboveWords,
    /// On the card of the finding with this index.
    Finding(usize),
    /// Beside an object that has been picked.
    Actions(Shared<Shown>, Object),
}

/// Where Next leads from the last stop.
#[derive(Clone, PartialEq)]
pub struct Onward {
    pub label: AttrValue,
    pub go: Callback<()>,
}

#[derive(Clone, PartialEq)]
pub struct Context {
    pub store: Store,
    pub state: Shared<State>,
    pub shown: Option<Shared<Shown>>,
    pub slots: Option<Callback<Slot, Html>>,
    pub onward: Option<Onward>,
}

impl Context {
    /// A listener that sends `action`.
    pub fn on<E: 'static>(&self, action: Action) -> Callback<E> {
        let store = self.store.clone();
        Callback::from(move |_| store.dispatch(action.clone()))
    }

    pub fn fill(&self, slot: Slot) -> Html {
        self.slots.as_ref().map(|slots| slots.emit(slot)).unwrap_or_default()
    }
}

#[hook]
pub fn use_player() -> Context {
    use_context().expect("it is inside a player")
}
