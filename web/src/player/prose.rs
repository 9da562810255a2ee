//! Markdown, as DOM nodes. No text ever passes through an HTML parser.

use super::Action;
use super::context::Context;
use fdscope_core::shell::{Inline, Object, blocks, inlines};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub text: AttrValue,
    /// What its links into the picture lead to.
    #[prop_or_default]
    pub mentions: Vec<(String, Object)>,
}

/// One line's worth.
#[component]
pub fn Line(Props { text, mentions }: &Props) -> Html {
    let player = use_context::<Context>();
    Writer { player: player.as_ref(), mentions }.line(&inlines(text))
}

/// Paragraphs and lists.
#[component]
pub fn Prose(Props { text, mentions }: &Props) -> Html {
    let (player, blocks) = (use_context::<Context>(), blocks(text));
    let writer = Writer { player: player.as_ref(), mentions };
    let groups = blocks.chunk_by(|a, b| a.bullet && b.bullet).map(|group| match group {
        [block] if !block.bullet => html! { <p>{ writer.line(&block.inlines) }</p> },
        items => html! { <ul>for item in items { <li>{ writer.line(&item.inlines) }</li> }</ul> },
    });
    groups.collect()
}

struct Writer<'a> {
    player: Option<&'a Context>,
    mentions: &'a [(String, Object)],
}

impl Writer<'_> {
    fn line(&self, inlines: &[Inline]) -> Html {
        let runs = inlines.chunk_by(|a, b| a.link == b.link).map(|run| {
            let words: Html = run.iter().map(|inline| self.styled(inline)).collect();
            match (run[0].target(), &run[0].link) {
                (Some(target), _) => self.mention(target, words),
                // In a new tab, so that the reader keeps their place.
                (None, Some(url)) => html! { <a href={url.clone()} target="_blank" rel="noopener noreferrer">{ words }</a> },
                (None, None) => words,
            }
        });
        runs.collect()
    }

    fn styled(&self, inline: &Inline) -> Html {
        let mut node = match self.player.filter(|_| inline.link.is_none()) {
            Some(player) => (player.store.features().words)(&inline.text),
            None => inline.text.as_str().into(),
        };
        // A change of a field, such as "1 → 2", which a caption keeps on one line.
        let class = (!inline.code && inline.text.contains(" → ")).then_some("change");
        for (is_wanted, tag) in
            [(inline.code, "code"), (inline.emphasis, "em"), (inline.strong, "strong")]
        {
            if is_wanted {
                node = html! { <@{tag} {class}>{ node }</@> };
            }
        }
        node
    }

    /// Words that name an object have its colour, and pointing at either marks the other.
    fn mention(&self, target: &str, words: Html) -> Html {
        let found = self.mentions.iter().find(|(known, _)| known == target);
        let (Some(&(_, object)), Some(player)) = (found, self.player) else { return words };
        let hue = player.shown.as_ref().map(|shown| shown.frame.hue(object).name());
        let is_pointed = player.state.pointed == Some(object);
        html! {
            <span
                class={classes!("mention", hue, is_pointed.then_some("pointed"))}
                onpointerenter={player.on(Action::Point(Some(object)))}
                onpointerleave={player.on(Action::Point(None))}
            >
                { words }
            </span>
        }
    }
}
