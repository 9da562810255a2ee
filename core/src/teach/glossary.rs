//! The one glossary. In its file, `term, other spelling: meaning` is one entry.

use std::collections::BTreeMap;
use std::sync::LazyLock;

const GLOSSARY: &str = include_str!("glossary.txt");

/// Each entry's spellings, and its meaning.
pub fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    GLOSSARY.lines().filter_map(|line| line.split_once(": "))
}

pub fn define(term: &str) -> Option<&'static str> {
    // Every word of every caption is looked up.
    static MEANINGS: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
        entries()
            .flat_map(|(terms, meaning)| terms.split(", ").map(move |term| (term, meaning)))
            .collect()
    });
    MEANINGS.get(term).copied()
}

/// Parts running text into pieces, of which the words in the glossary have their meaning.
pub fn mark(text: &str) -> Vec<(&str, Option<&'static str>)> {
    let (mut pieces, mut plain, mut at) = (vec![], 0, 0);
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
        if let Some(meaning) = (word.len() > 2).then(|| define(word)).flatten() {
            pieces.extend([(&text[plain..at], None), (word, Some(meaning))]);
            plain = at + word.len();
        }
        at += piece.len();
    }
    pieces.push((&text[plain..], None));
    pieces
}
