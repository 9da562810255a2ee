//! The stop or step on screen, made ready to draw. It is kept, because making it replays the run.

use super::shared::Shared;
use super::state::State;
use fdscope_core::Timeline;
use fdscope_core::shell::{Filter, Slide, Spot};
use std::ops::Deref;

/// All that a [`Shown`] is made from.
#[derive(Clone, PartialEq)]
pub struct Position {
    pub timeline: Shared<Timeline>,
    pub step: usize,
    pub stop: Option<usize>,
    pub filter: Filter,
    pub is_story: bool,
}

pub struct Shown {
    pub position: Position,
    slide: Slide,
}

impl Position {
    pub fn of(state: &State) -> Option<Position> {
        let timeline = state.timeline()?.clone();
        Some(Position {
            timeline,
            step: state.step(),
            stop: state.stop(),
            filter: state.filter(),
            is_story: state.is_story(),
        })
    }
}

impl Shown {
    pub fn new(position: Position) -> Shown {
        let Position { ref timeline, step, stop, filter, is_story } = position;
        Shown { slide: timeline.slide(Spot { step, stop }, filter, is_story), position }
    }
}

impl Deref for Shown {
    type Target = Slide;
    fn deref(&self) -> &Slide {
        &self.slide
    }
}
