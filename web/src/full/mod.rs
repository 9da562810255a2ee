//! What the larger module adds to the player: C programs, traces, ZFS, DTrace and the glossary.

mod dtrace;
mod findings;
mod pool_bar;
pub mod program;
mod trace_panel;

use crate::player::Features;
use fdscope_core::shell::{Reading, glossary};
use yew::prelude::*;

pub const FEATURES: Features = Features {
    read: Reading::any,
    styles: concat!(
        include_str!("../../styles/full.css"),
        include_str!("../../styles/findings.css"),
        include_str!("../../styles/cycle.css"),
        include_str!("../../styles/dtrace.css"),
        include_str!("../../styles/program.css")
    ),
    panel: trace_panel::panel,
    findings: |props| html! { <findings::Findings ..props /> },
    source: || html! { <program::ProgramPane /> },
    bar: || html! { <pool_bar::PoolBar /> },
    dtrace: || html! { <dtrace::DtracePane /> },
    run_next: program::run_next,
    words,
};

/// `js/terms.js` shows the meaning. A term is no stop for Tab: the glossary has them all.
fn words(text: &str) -> Html {
    let piece = |(text, meaning): (&str, Option<&'static str>)| match meaning {
        Some(meaning) => html! { <dfn data-meaning={meaning}>{ text.to_owned() }</dfn> },
        None => text.into(),
    };
    glossary::mark(text).into_iter().map(piece).collect()
}
