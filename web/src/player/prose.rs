//! Markdown, as DOM nodes. No text ever passes through an HTML parser.

use super::EXTENSION;
use super::tag::{Tag, link, tag};
use fdscope_core::shell::{Inline, blocks, inlines};
use yew::Html;

/// Adds one line's worth to `parent`.
pub fn inline(parent: Tag, text: &str) -> Tag {
    pieces(parent, &inlines(text))
}

pub fn markdown(text: &str) -> Html {
    inline(tag("span"), text).into()
}

/// Adds paragraphs and lists to `parent`.
pub fn prose(parent: Tag, text: &str) -> Tag {
    let blocks = blocks(text);
    parent.children(blocks.chunk_by(|a, b| a.bullet && b.bullet).map(|group| match group {
        [block] if !block.bullet => pieces(tag("p"), &block.inlines),
        items => tag("ul").children(items.iter().map(|item| pieces(tag("li"), &item.inlines))),
    }))
}

fn pieces(parent: Tag, inlines: &[Inline]) -> Tag {
    inlines.iter().fold(parent, |parent, inline| parent.html(piece(inline)))
}

fn piece(inline: &Inline) -> Html {
    let mut node = (EXTENSION.get().words)(inline);
    // A change of a field, such as "1 → 2", which a caption keeps on one line.
    let class = if !inline.code && inline.text.contains(" → ") { "change" } else { "" };
    for (wanted, name) in
        [(inline.code, "code"), (inline.emphasis, "em"), (inline.strong, "strong")]
    {
        if wanted {
            node = tag(name).class(class).html(node).into();
        }
    }
    match &inline.link {
        Some(url) => link(url).html(node).into(),
        None => node,
    }
}
