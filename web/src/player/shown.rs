//! One stop or step, made ready to draw. It is kept, because making it replays the run.

use super::shared::Shared;
use super::state::State;
use fdscope_core::shell::{Explanation, Filter};
use fdscope_core::{Detail, Frame, Timeline, View};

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
    pub frame: Shared<Frame>,
    pub view: View,
    /// Missing at a narration.
    pub explanation: Option<Explanation>,
    /// The captions of the hidden steps that best explain this one.
    pub gist: Vec<String>,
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
        let (frame, view) = match stop {
            Some(stop) => (timeline.frame_of_stop(stop), timeline.view_of_stop(stop, filter)),
            None => (timeline.frame(step), timeline.view_at(step, filter)),
        };
        let is_narration = stop.is_some_and(|stop| timeline.beat(stop).is_some());
        let skips_steps = match stop {
            Some(stop) => {
                stop == 0 || timeline.steps_at_stop(stop - 1) <= timeline.call_steps(step).start + 1
            }
            None => !is_story && timeline.detail_at(step, filter) == Detail::Calls,
        };
        let gist = if skips_steps && !is_narration { timeline.gist_at(step) } else { vec![] };
        Shown {
            explanation: (!is_narration).then(|| frame.explanation()),
            gist: gist.into_iter().map(|step| timeline.frame(step).explanation().caption).collect(),
            frame: Shared::new(frame),
            view,
            position,
        }
    }

    /// How long playback stays here at its usual speed, in milliseconds.
    pub fn reading_time(&self) -> u32 {
        const GLANCE: u32 = 600;
        const LONGEST_CAPTION: u32 = 2600;
        const NOTE: u32 = 1500;
        const CAPTION_LETTER: u32 = 14;
        const NARRATION_LETTER: u32 = 40;

        let Position { timeline, stop, .. } = &self.position;
        match (&self.explanation, stop.and_then(|stop| timeline.beat(stop))) {
            (Some(Explanation { caption, note, .. }), _) => {
                (GLANCE + CAPTION_LETTER * caption.len() as u32).min(LONGEST_CAPTION)
                    + note.as_ref().map_or(0, |_| NOTE)
            }
            (None, beat) => {
                LONGEST_CAPTION
                    + NARRATION_LETTER * beat.map_or(0, |beat| beat.narration.len().min(300) as u32)
            }
        }
    }
}
