//! The narration over the picture, where the scenario pane is not beside it.

use super::prose::prose;
use super::tag::{Tag, div};
use fdscope_core::Timeline;

const MOST_STACKED: usize = 16;

/// Every narration is laid in one cell and all but one hidden, so the box keeps the height of the
/// longest, and the buttons under it stay where the reader's finger is.
pub fn narration(timeline: &Timeline, step: usize) -> Option<Tag> {
    let current = timeline.narration_at(step);
    let cell = |class: &str, texts: &[(usize, &str)]| {
        texts.iter().fold(div(class), |cell, (_, text)| prose(cell, text))
    };
    let (mut cells, mut any) = (div("narration").child(cell("", &current)), !current.is_empty());
    for step in timeline.narrated_steps().take(MOST_STACKED) {
        let other = timeline.narration_at(step);
        if other != current {
            (cells, any) = (cells.child(cell("spare", &other)), true);
        }
    }
    any.then_some(cells)
}
