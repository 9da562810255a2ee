//! What the page needs of scripts before they run.

use super::DScript;
use super::model::catalogue::PROBES;
use super::model::memory::field_names;
use std::collections::BTreeSet;

const OPENING: &str = "/* dtrace\n";

impl DScript {
    /// The script that a scenario or a C program carries, as a comment that opens with `dtrace`.
    pub fn within(text: &str) -> Option<&str> {
        let (_, rest) = text.split_once(OPENING)?;
        Some(rest.split_once("*/")?.0.trim_end())
    }

    /// For a caret after `before`: how many bytes of a probe or a field have been typed, and what
    /// that may become.
    pub fn completions(before: &str) -> (usize, Vec<String>) {
        let is_in_body = before.matches('{').count() > before.matches('}').count();
        let stem = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let is_variable = stem.ends_with("self->") || stem.ends_with("this->");
        let (typed, known): (_, BTreeSet<_>) = if stem.ends_with("->") || stem.ends_with('.') {
            (
                &before[stem.len()..],
                field_names().filter(|_| !is_variable).map(String::from).collect(),
            )
        } else {
            let stem =
                before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "_:-".contains(c));
            let typed = &before[stem.len()..];
            (typed, probes(typed).filter(|_| !is_in_body && !typed.is_empty()).collect())
        };
        let goes_on = |word: &String| word.starts_with(typed) && word != typed;
        (typed.len(), known.into_iter().filter(goes_on).collect())
    }
}

/// Providers, until one has been typed.
fn probes(typed: &str) -> impl Iterator<Item = String> {
    PROBES.iter().map(move |probe| match probe.provider {
        "dtrace" => probe.name.into(),
        provider if !typed.contains("::") => format!("{provider}::"),
        "proc" => format!("proc:::{}", probe.name),
        provider => format!("{provider}::{}:{}", probe.function, probe.name),
    })
}
