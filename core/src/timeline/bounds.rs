//! The steps and the stops that lie between two places.

use super::Timeline;
use super::story::Mark;
use crate::link::{Bounds, Place};
use std::ops::{Range, RangeInclusive};

#[doc(hidden)]
impl Timeline {
    /// The number of a step. Missing if it names a mark that the run does not come to.
    pub fn step_of_place(&self, place: &Place) -> Option<usize> {
        match place {
            Place::Step(step) => Some(*step),
            Place::Mark(_) => Some(self.mark(place)?.steps.min(self.last())),
        }
    }

    /// The names of the marks, in the order of the run.
    pub fn marks(&self) -> Vec<&str> {
        let mut marks: Vec<_> = self.story.marks.iter().collect();
        marks.sort_by_key(|(_, mark)| mark.statement);
        marks.into_iter().map(|(name, _)| name.as_str()).collect()
    }

    fn mark(&self, place: &Place) -> Option<Mark> {
        let Place::Mark(name) = place else { return None };
        self.story.marks.get(name).copied()
    }

    fn step_of_bound(&self, bound: &Option<Place>) -> Option<usize> {
        self.step_of_place(bound.as_ref()?)
    }

    /// The step within `bounds` that is nearest to `step`.
    pub fn step_within(&self, bounds: &Bounds, step: usize) -> usize {
        let last = self.step_of_bound(&bounds.to).unwrap_or(usize::MAX).min(self.last());
        step.max(self.step_of_bound(&bounds.from).unwrap_or(0)).min(last)
    }

    /// The steps that playback covers. It leaves out the set-up, unless `from` is in it.
    pub fn steps_within(&self, bounds: &Bounds) -> RangeInclusive<usize> {
        let first = self.step_of_bound(&bounds.from).unwrap_or(self.start());
        self.step_within(bounds, first)..=self.step_within(bounds, usize::MAX)
    }

    /// The stops of the story that playback covers.
    pub fn stops_within(&self, bounds: &Bounds) -> Range<usize> {
        let first = match (&bounds.from, self.step_of_bound(&bounds.from)) {
            (Some(from), Some(step)) => {
                self.narration_after(from).unwrap_or_else(|| self.first_stop_for(step))
            }
            _ => 0,
        };
        let end = match (self.narration_before(&bounds.to), self.step_of_bound(&bounds.to)) {
            (Some(last), _) => last + 1,
            (None, Some(to)) => self.stops_before(to.saturating_add(1)).0,
            (None, None) => self.stops(),
        };
        first..end.max(first)
    }

    /// The narration that leads up to a step belongs to it.
    fn first_stop_for(&self, step: usize) -> usize {
        self.narrations_before(step).next().unwrap_or(self.stops_before(step).0)
    }

    /// The stops with a narration or a question at which exactly `steps` have run.
    fn narrations_before(&self, steps: usize) -> impl DoubleEndedIterator<Item = usize> {
        let first = steps.checked_sub(1).map_or(0, |step| self.stops_before(step).0);
        (first..self.stops_before(steps).0).filter(|stop| self.beat(*stop).is_some())
    }

    /// The stop of the narration that follows the line of a mark, with no call between them.
    pub fn narration_after(&self, place: &Place) -> Option<usize> {
        let mark = self.mark(place)?;
        let follows =
            |stop: &usize| self.beat(*stop).is_some_and(|it| it.statement > mark.statement);
        self.narrations_before(mark.steps).find(follows)
    }

    /// The stop of the narration that a mark follows. A story that goes to that mark ends there.
    pub fn narration_before(&self, place: &Option<Place>) -> Option<usize> {
        let mark = self.mark(place.as_ref()?)?;
        let leads = |stop: &usize| self.beat(*stop).is_some_and(|it| it.statement < mark.statement);
        self.narrations_before(mark.steps).rfind(leads)
    }
}
