//! The script that a scenario or a C program carries, in a comment whose first line is `/* dtrace`.

use super::DScript;
use std::ops::Range;

const OPENING: &str = "/* dtrace";
const CLOSING: &str = "*/";
/// How the end of one of the script's own comments is written there.
const ESCAPED: &str = "*\\/";

/// Where the script is, between the comment's first line and its end.
fn place(text: &str) -> Option<Range<usize>> {
    text.match_indices(OPENING).find_map(|(at, _)| {
        let (rest_of_line, script) = text[at + OPENING.len()..].split_once('\n')?;
        let start = text.len() - script.len();
        rest_of_line.trim().is_empty().then_some(start..start + script.find(CLOSING)?)
    })
}

impl DScript {
    pub fn within(text: &str) -> Option<String> {
        Some(text[place(text)?].trim_end().replace(ESCAPED, CLOSING))
    }

    /// `text`, carrying `script` in place of any other. A new comment goes last, and so moves no line.
    pub fn put_within(text: &str, script: &str) -> String {
        let script = script.trim_end().replace(CLOSING, ESCAPED);
        match place(text) {
            Some(old) => format!("{}{script}\n{}", &text[..old.start], &text[old.end..]),
            None => format!("{}\n{OPENING}\n{script}\n{CLOSING}\n", text.trim_end()),
        }
    }
}
