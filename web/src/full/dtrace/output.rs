//! What a script has printed up to the step on screen. Each piece leads to its step.

use crate::player::{Action, Context, Layout, Shared, use_player};
use fdscope_core::shell::Traced;
use web_sys::Element;
use yew::prelude::*;

/// Only the latest are in the page.
const MOST_PIECES: usize = 200;
const MOST_BYTES: usize = 20_000;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub traced: Option<Shared<Traced>>,
    /// It is the output of an earlier script.
    pub is_stale: bool,
}

/// The address of a kernel object lights it in the picture.
fn with_addresses(player: &Context, traced: &Traced, text: &str) -> Html {
    let (mut parts, mut plain) = (vec![], String::new());
    for piece in text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        let address = u64::from_str_radix(word.trim_start_matches("0x"), 16).ok();
        let Some(&object) = address.and_then(|address| traced.objects.get(&address)) else {
            plain += piece;
            continue;
        };
        let (light, unlight) =
            (player.on(Action::Light(Some(object))), player.on(Action::Light(None)));
        parts.push(html! {
            <>
                { std::mem::replace(&mut plain, piece[word.len()..].into()) }
                <span class="address" title={object.to_string()} onpointerenter={light} onpointerleave={unlight}>
                    { word.to_owned() }
                </span>
            </>
        });
    }
    html! { <>{ for parts }{ plain }</> }
}

#[component]
pub fn Output(Props { traced, is_stale }: &Props) -> Html {
    let (player, scroller) = (use_player(), use_node_ref());
    let state = &player.state;
    let (step, last) = (state.step(), state.steps().saturating_sub(1));
    let pieces =
        traced.iter().flat_map(|traced| traced.pieces()).map(|(at, bytes)| (at.min(last), bytes));
    let mut pieces: Vec<_> = pieces.collect();
    // `dtrace` ends with an empty line.
    pieces.pop_if(|(_, bytes)| *bytes == b"\n");
    let reached = pieces.iter().take_while(|(at, _)| *at <= step).count();
    use_effect_with((scroller.clone(), traced.clone(), reached), |(scroller, ..)| {
        scroller
            .cast::<Element>()
            .iter()
            .for_each(|scroller| scroller.set_scroll_top(scroller.scroll_height()));
    });
    let skipped = reached.saturating_sub(MOST_PIECES);
    let piece = |index: usize| {
        let (at, bytes) = pieces[index];
        let cut = if bytes.len() > MOST_BYTES { "…" } else { "" };
        let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_BYTES)]) + cut;
        let class = classes!("piece", (index + 1 == reached).then_some("newest"));
        html! {
            <span {class} onclick={player.on(Action::seek(at))}>
                for traced in traced.iter() { { with_addresses(&player, traced, &text) } }
            </span>
        }
    };
    let upcoming = pieces.get(reached);
    html! {
        <div class={classes!("dtrace-output", is_stale.then_some("stale"))}>
            <pre ref={scroller} tabindex="0" role="log" aria-label="Output of the script">
                if skipped > 0 { { format!("({skipped} earlier records are not shown)\n") } }
                { for (skipped..reached).map(piece) }
            </pre>
            if *is_stale {
                if reached > 0 { <p class="dtrace-note">{ "Earlier output" }</p> }
            } else if let Some((at, _)) = upcoming && !matches!(state.options.layout, Layout::Figure(_)) {
                <button type="button" class="button" onclick={player.on(Action::seek(*at))}>{ "Next output" }</button>
            }
        </div>
    }
}
