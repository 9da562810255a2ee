//! The narration over the picture, where the scenario pane is not beside it.

use super::Store;
use super::piece::{Draw, piece};
use super::prose::prose;
use super::tag::{Tag, div};
use fdscope_core::Timeline;

const MOST_STACKED: usize = 16;
const SET_UP: &str = "*This step is part of the set-up.*";

/// Every narration is laid in one cell and all but one hidden, so the box keeps the height of the
/// longest, and the buttons under it stay where the reader's finger is.
pub fn narration(timeline: &Timeline, step: usize, store: &Store) -> Option<Tag> {
    let mut all: Vec<_> = timeline
        .narrated_steps()
        .take(MOST_STACKED)
        .map(|step| timeline.narration_at(step))
        .collect();
    let mut current = timeline.narration_at(step);
    if current.is_empty() && step < timeline.start() && !all.is_empty() {
        current.push((0, SET_UP));
    }
    let place = all.iter().position(|texts| *texts == current).unwrap_or(all.len());
    if place == all.len() && !current.is_empty() {
        all.push(current);
    }
    let cells = all.iter().enumerate().map(|(index, texts)| {
        let texts = texts.iter().map(|(_, text)| String::from(*text)).collect();
        piece(Cell { texts, spare: index != place }, store)
    });
    (!all.is_empty()).then(|| div("narration").children(cells))
}

#[derive(PartialEq)]
struct Cell {
    texts: Vec<String>,
    spare: bool,
}

impl Draw for Cell {
    fn draw(&self, _: &Store) -> Tag {
        self.texts
            .iter()
            .fold(div(if self.spare { "spare" } else { "" }), |cell, text| prose(cell, text))
    }
}
