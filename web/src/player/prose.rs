//! Markdown, as DOM nodes. No text ever passes through an HTML parser.

use fdscope_core::shell::{Inline, blocks, inlines};
use yew::prelude::*;

pub fn inline(text: &str) -> Html {
    inlines(text).iter().map(piece).collect()
}

pub fn prose(text: &str) -> Html {
    let blocks = blocks(text);
    let groups = blocks.chunk_by(|a, b| a.bullet && b.bullet).map(|group| match group {
        [block] if !block.bullet => html! { <p>{ for block.inlines.iter().map(piece) }</p> },
        items => {
            html! { <ul>for item in items { <li>{ for item.inlines.iter().map(piece) }</li> }</ul> }
        }
    });
    groups.collect()
}

fn piece(inline: &Inline) -> Html {
    let mut node = Html::from(&inline.text);
    for (wanted, tag) in [(inline.code, "code"), (inline.emphasis, "em"), (inline.strong, "strong")]
    {
        if wanted {
            node = html! { <@{tag}>{ node }</@> };
        }
    }
    match &inline.link {
        Some(url) => {
            html! { <a href={url.clone()} target="_blank" rel="noopener noreferrer">{ node }</a> }
        }
        None => node,
    }
}
