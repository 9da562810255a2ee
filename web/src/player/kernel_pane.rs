//! Where the kernel is: its call stack, its line of pseudocode, and the step's values.

use super::context::use_player;
use fdscope_core::shell::Listing;
use yew::prelude::*;

#[component]
pub fn KernelPane() -> Html {
    let shown = use_player().shown;
    let Some(explanation) = shown.as_ref().and_then(|shown| shown.explanation.as_ref()) else {
        return Html::default();
    };
    html! {
        <section class="kernel">
            <h2>{ "In the kernel" }</h2>
            <ol class="stack" aria-label="Call stack">for function in &explanation.stack { <li>{ *function }</li> }</ol>
            { explanation.listing.as_ref().map(listing).unwrap_or_default() }
            if !explanation.values.is_empty() {
                <h2>{ "Values" }</h2>
                <dl class="values">
                    for (name, value) in &explanation.values { <div><dt>{ name }</dt><dd>{ value }</dd></div> }
                </dl>
            }
        </section>
    }
}

fn listing(listing: &Listing) -> Html {
    html! {
        <figure class="listing">
            <ol>
                for (index, line) in listing.lines.iter().enumerate() {
                    <li aria-current={(index == listing.current).then_some("step")}>{ line.to_string() }</li>
                }
            </ol>
            <figcaption>
                { "A sketch of " }<code>{ listing.function }</code>
                if let Some((file, url)) = listing.source() {
                    { " in " }<a href={url} target="_blank" rel="noopener noreferrer">{ file }</a>
                }
            </figcaption>
        </figure>
    }
}
