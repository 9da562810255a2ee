//! One step, made ready to draw. It is kept, because making it replays the run.

use super::shared::Shared;
use super::stage::Showing;
use super::state::State;
use fdscope_core::shell::{Explanation, Filter};
use fdscope_core::{Frame, Timeline};

pub struct Shown {
    pub timeline: Shared<Timeline>,
    step: usize,
    filter: Filter,
    pub frame: Shared<Frame>,
    pub explanation: Explanation,
    /// The caption of the hidden step that best explains this one.
    pub gist: Option<String>,
}

impl Shown {
    pub fn of(state: &State) -> Option<Box<Shown>> {
        let (timeline, step, filter) = (state.timeline.clone()?, state.step, state.options.filter);
        let frame = Shared::new(timeline.frame(step));
        let gist =
            timeline.gist_at(step, filter).map(|gist| timeline.frame(gist).explanation().caption);
        Some(Box::new(Shown {
            explanation: frame.explanation(),
            timeline,
            step,
            filter,
            frame,
            gist,
        }))
    }

    pub fn is_of(&self, state: &State) -> bool {
        state.timeline.as_ref() == Some(&self.timeline)
            && (state.step, state.options.filter) == (self.step, self.filter)
    }

    pub fn showing(&self, state: &State) -> Showing {
        let view = self.timeline.view_at(self.step, self.filter);
        Showing { frame: self.frame.clone(), view, selected: state.selected }
    }
}
