//! Narration and captions.

use super::parse;
use crate::driver::Role;
use crate::lessons;
use crate::markdown::{Inline, blocks, code, inlines, plain};
use proptest::prelude::*;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

/// Each character with its style, by a full Markdown parser.
fn by_pulldown(text: &str) -> Vec<Inline> {
    let (mut style, mut found) = (Inline::default(), vec![]);
    for event in Parser::new(text) {
        match event {
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => style.strong ^= true,
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => style.emphasis ^= true,
            Event::Start(Tag::Link { dest_url, .. }) => style.link = Some(dest_url.to_string()),
            Event::End(TagEnd::Link) => style.link = None,
            Event::Text(text) => found.push(Inline { text: text.to_string(), ..style.clone() }),
            Event::Code(text) => {
                found.push(Inline { text: text.to_string(), code: true, ..style.clone() })
            }
            Event::SoftBreak => found.push(Inline { text: " ".into(), ..style.clone() }),
            _ => {}
        }
    }
    letters(found)
}

fn letters(inlines: Vec<Inline>) -> Vec<Inline> {
    inlines
        .iter()
        .flat_map(|inline| inline.text.chars().map(|c| Inline { text: c.into(), ..inline.clone() }))
        .collect()
}

#[test]
fn narration_reads_as_it_does_in_a_full_parser() {
    let mut texts = vec![
        "uf_alloc and f_count, 2 * 3 * 4, _so_ \\*not\\* ``a`b``".to_owned(),
        "**bold `code`** [a *link*](https://example.org/a_(b)) [no link] `open\n\n- one\n- two"
            .to_owned(),
    ];
    for lesson in lessons::ALL {
        let scenario = parse(lesson.source);
        for index in 0..scenario.0.len() {
            if let Role::Narration(text) = scenario.0.statement(index).role {
                // A link into the picture may have blanks in it, which no other link may.
                texts.push(text.replace(", ", ",").replace(": ", ":"));
            }
        }
    }
    for text in texts {
        let ours = letters(blocks(&text).into_iter().flat_map(|block| block.inlines).collect());
        assert!(ours == by_pulldown(&text), "{text}");
    }
}

#[test]
fn only_web_and_relative_links_are_links() {
    let link = |url: &str| inlines(&format!("[x]({url})"))[0].link.is_some();
    assert!(
        ["https://a.example/b", "HTTP://a.example", "post.html", "../a:b", "#here"]
            .into_iter()
            .all(link)
    );
    assert!(
        !["javascript:alert(1)", " javascript:x", "java\tscript:x", "data:text/html,x", "mailto:a"]
            .into_iter()
            .any(link)
    );
}

proptest! {
    #![proptest_config(super::seeded(500))]

    #[test]
    fn text_in_a_caption_stays_text(text in "[a `*_\\[\\]()\\\\<é]{0,12}") {
        prop_assert_eq!(plain(&format!("**a** {} b", code(&text))), format!("a {text} b"));
        prop_assert!(plain(&text).len() <= text.len());
    }
}
