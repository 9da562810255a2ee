//! Gives the player traces and the glossary.

mod memo;
mod trace_panel;

use crate::player::{EXTENSION, Extension};
use fdscope_core::shell::{Inline, Reading, glossary};
use yew::prelude::*;

pub fn install() {
    EXTENSION.set(Extension {
        read: Reading::any,
        styles: include_str!("../../styles/full.css"),
        panel: trace_panel::panel,
        piece: memo::memo,
        words,
    });
}

/// `js/terms.js` shows the meaning. A term is no stop for Tab: the glossary has them all.
fn words(inline: &Inline) -> Html {
    let piece = |(text, meaning): (&str, Option<&'static str>)| match meaning
        .filter(|_| inline.link.is_none())
    {
        Some(meaning) => html! { <dfn data-meaning={meaning}>{ text.to_owned() }</dfn> },
        None => text.into(),
    };
    glossary::mark(&inline.text).into_iter().map(piece).collect()
}
