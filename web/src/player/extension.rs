//! What the full module adds to the player. The lesson widget never sets it, and so links none of it.

use super::{Piece, Store};
use fdscope_core::shell::{Inline, Reading};
use std::cell::Cell;
use yew::Html;

#[derive(Clone, Copy)]
pub struct Extension {
    pub read: fn(String) -> Reading,
    pub styles: &'static str,
    /// Goes above the scenario.
    pub panel: fn(&Store) -> Html,
    pub piece: fn(Piece) -> Html,
    /// The text of one piece of prose.
    pub words: fn(&Inline) -> Html,
}

thread_local! {
    pub static EXTENSION: Cell<Extension> = const {
        Cell::new(Extension {
            read: Reading::scenario,
            styles: "",
            panel: |_| Html::default(),
            piece: |piece| piece.draw(),
            words: |inline| inline.text.as_str().into(),
        })
    };
}
