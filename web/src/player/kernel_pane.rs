//! Where the kernel is: its call stack, its line of pseudocode, and the step's values.

use fdscope_core::shell::{Listing, Telling};
use yew::prelude::*;

pub fn kernel_pane(telling: &Telling) -> Html {
    html! {
        <section class="kernel">
            <h2>{ "In the kernel" }</h2>
            <ol class="stack" aria-label="Call stack">
                for function in &telling.stack { <li>{ *function }</li> }
            </ol>
            { for telling.listing.iter().map(listing) }
            if !telling.values.is_empty() {
                <h2>{ "Values" }</h2>
                <dl class="values">
                    for (name, value) in &telling.values { <div><dt>{ name }</dt><dd>{ value }</dd></div> }
                </dl>
            }
        </section>
    }
}

fn listing(listing: &Listing) -> Html {
    html! {
        <figure class="listing">
            <ol>
                for (i, line) in listing.lines.iter().enumerate() {
                    <li aria-current={(i == listing.current).then_some("step")}>{ *line }</li>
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
