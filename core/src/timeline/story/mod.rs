//! A run as a story: a short list of stops, each with one idea.
//!
//! A stop is a *beat*, which is a narration or a question with the kernel at rest, or else a numbered
//! step. The steps between two stops play as movement. Nothing here changes a step or its number.

mod director;
mod experiment;
mod phrase;
mod question;

pub(super) use director::{Director, Standing};
pub(super) use phrase::Present;
pub use question::{Choice, Quiz, near_misses};

use super::{Filter, Timeline};
use crate::driver::Glimpse;
use crate::inspect::Object;
use crate::inspect::user::UserState;
use crate::kernel::Kernel;
use crate::source::Diagnostic;
use crate::view::{Detail, View, ViewParts};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// The movement between two stops passes through at most so many steps, of the last so many.
const MOST_PASSED: usize = 12;
const MOST_SEARCHED: usize = 2_000;

#[derive(Default)]
pub(super) struct Story {
    pub beats: Vec<Beat>,
    pub stops: Vec<Stop>,
    /// Each with the number of steps before it.
    pub settings: Vec<(usize, Setting)>,
    pub marks: BTreeMap<String, Mark>,
    /// The kernel after each call, if there are few. A picture keeps room for what is in any of them.
    pub states: Rc<Vec<Kernel>>,
    /// What a program has in its own memory at each of those.
    pub user_states: Rc<Vec<UserState>>,
    /// The directions that could not be followed.
    pub problems: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub(super) struct Stop {
    /// How many steps have run.
    steps: u32,
    beat: Option<u16>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub steps: usize,
    pub statement: usize,
}

/// What the directions so far ask of the picture.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Setting {
    pub shown: ViewParts,
    pub hidden: ViewParts,
    pub followed: Option<Object>,
}

pub struct Beat {
    /// Markdown.
    pub narration: String,
    /// The target of each link in its words, with what that is.
    pub mentions: Vec<(String, Object)>,
    pub quiz: Option<Quiz>,
    /// The experiments that it offers: each one's statement, and its label.
    pub offers: Vec<(usize, String)>,
    pub(super) steps: usize,
    pub(super) statement: usize,
    pub(super) kernel: Kernel,
    pub(super) glimpse: Option<Rc<Glimpse>>,
    pub(super) setting: Setting,
    pub(super) view: View,
}

impl Story {
    pub fn setting_at(&self, step: usize) -> Setting {
        let later = self.settings.partition_point(|(steps, _)| *steps <= step);
        self.settings[..later].last().map(|(_, setting)| *setting).unwrap_or_default()
    }
}

#[doc(hidden)]
impl Timeline {
    /// How many stops the story has. There is always one.
    pub fn stops(&self) -> usize {
        self.story.stops.len()
    }

    pub fn is_narrated(&self) -> bool {
        !self.story.beats.is_empty()
    }

    /// How many steps have run at a stop, or at the last if there are not so many.
    pub fn steps_at_stop(&self, stop: usize) -> usize {
        self.story.stops[stop.min(self.stops() - 1)].steps as usize
    }

    /// The step that a stop shows. For a beat it is the last that has run, or 0.
    pub fn step_of_stop(&self, stop: usize) -> usize {
        self.steps_at_stop(stop).saturating_sub(1)
    }

    pub fn beat(&self, stop: usize) -> Option<&Beat> {
        Some(&self.story.beats[usize::from(self.story.stops.get(stop)?.beat?)])
    }

    /// How many stops come before `step`, and whether the next is that very step.
    pub fn stops_before(&self, step: usize) -> (usize, bool) {
        let before = self.story.stops.partition_point(|stop| stop.steps as usize <= step);
        let next = self.story.stops.get(before);
        (before, next.is_some_and(|stop| stop.beat.is_none() && stop.steps as usize == step + 1))
    }

    /// The view that is shown at a stop.
    pub fn view_of_stop(&self, stop: usize, filter: Filter) -> View {
        let Some(beat) = self.beat(stop) else {
            return self.view_at(self.step_of_stop(stop), filter);
        };
        let nearest = self.step_of_stop(stop).max(self.start());
        self.view_at(nearest, Filter { view: filter.view.or(Some(beat.view)), ..filter })
    }

    /// The steps of `passed` that a movement shows: those that matter to the view, or an even choice.
    pub fn steps_on_the_way(&self, passed: Range<usize>, filter: Filter) -> Vec<usize> {
        let filter = Filter { detail: Some(Detail::Normal), ..filter };
        let first = passed.start.max(passed.end.saturating_sub(MOST_SEARCHED));
        let steps: Vec<_> = (first..passed.end)
            .filter(|step| self.is_stop(*step, filter) && self.call_steps(*step).start != *step)
            .collect();
        let shown = steps.len().min(MOST_PASSED);
        (1..=shown).map(|i| steps[i * steps.len() / shown - 1]).collect()
    }

    /// The directions that could not be followed, such as a link to something that is not there.
    pub fn misdirections(&self) -> &[Diagnostic] {
        &self.story.problems
    }

    /// What the links in the narration of the statement `row` lead to.
    pub fn mentions_of_row(&self, row: usize) -> &[(String, Object)] {
        let beat = self.story.beats.iter().find(|beat| beat.statement == row);
        beat.map_or(&[], |beat| &beat.mentions)
    }
}
