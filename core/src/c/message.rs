//! What the compiler says about a program, and where.

/// An error or a notice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// A byte offset in the program's text. Trouble inside a macro or a header points at the use or
    /// the `#include`.
    pub offset: usize,
    pub text: String,
    pub hint: Option<String>,
}

pub type Result<T> = std::result::Result<T, Message>;

impl Message {
    pub(super) fn new(offset: usize, text: impl Into<String>) -> Self {
        Self { offset, text: text.into(), hint: None }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

pub fn fail<T>(offset: usize, text: impl Into<String>) -> Result<T> {
    Err(Message::new(offset, text))
}

/// Adds "did you mean" to `text` if one of `known` is a slip of the fingers away from `name`.
pub fn suggest<'a>(text: String, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    const LONGEST_NAME: usize = 40;
    let allowed = (name.len() / 3).min(2);
    let is_comparable =
        |other: &&str| other.len() <= LONGEST_NAME && other.len().abs_diff(name.len()) <= allowed;
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let others = known.filter(is_comparable).filter(|other| *other != name);
    // Of two that are equally near, the one with the same letters is the likelier.
    let has_other_letters = |other: &str| !name.chars().all(|letter| other.contains(letter));
    match others.map(|other| (distance(other), has_other_letters(other), other)).min() {
        Some((distance, _, other)) if distance <= allowed => {
            format!("{text}; did you mean `{other}`?")
        }
        _ => text,
    }
}

/// Finds the line of an offset.
pub struct Lines {
    newlines: Vec<usize>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        Self { newlines: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    /// Counted from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.newlines.partition_point(|&newline| newline < offset) + 1
    }
}
