//! Where each move leads: from stop to stop in a story, and from step to step under the hood.

use super::{Depth, State};
use fdscope_core::shell::{Bounds, Place};
use std::ops::{Range, RangeInclusive};

impl State {
    /// An experiment has steps of its own.
    pub(super) fn bounds(&self) -> &Bounds {
        const NONE: &Bounds = &Bounds { from: None, to: None };
        if self.lesson.is_some() { NONE } else { &self.options.bounds }
    }

    fn within_bounds(&self, step: usize) -> usize {
        self.timeline().map_or(0, |timeline| timeline.step_within(self.bounds(), step))
    }

    /// The steps that playback covers. It leaves out the set-up, unless the reader has gone there.
    pub fn range(&self) -> RangeInclusive<usize> {
        self.timeline().map_or(0..=0, |timeline| timeline.steps_within(self.bounds()))
    }

    /// `range`, widened to take in the set-up while the step is in it.
    pub fn reach(&self) -> RangeInclusive<usize> {
        let (first, last) = self.range().into_inner();
        (if self.step() < first { 0 } else { first })..=last
    }

    /// The stops of the story that lie within the range.
    pub fn stops(&self) -> Range<usize> {
        self.timeline().map_or(0..0, |timeline| timeline.stops_within(self.bounds()))
    }

    /// The stops that Previous and Next lead to, even if those are outside the range.
    fn neighbours(&self) -> (Option<usize>, usize) {
        match (self.stop(), self.timeline()) {
            (Some(stop), _) => (stop.checked_sub(1), stop + 1),
            (None, Some(timeline)) => {
                let (before, _) = timeline.stops_before(self.step());
                (before.checked_sub(1), before)
            }
            (None, None) => (None, 0),
        }
    }

    /// How many stops of the range the reader has come to.
    pub fn stops_reached(&self) -> usize {
        self.neighbours().1.min(self.stops().end).saturating_sub(self.stops().start)
    }

    /// How many steps have run. At a narration before any call, that is none.
    pub fn steps_run(&self) -> usize {
        match self.timeline().zip(self.stop()) {
            Some((timeline, stop)) => timeline.steps_at_stop(stop),
            None => (self.step() + 1).min(self.steps()),
        }
    }

    pub fn at_start(&self) -> bool {
        match self.depth {
            Depth::Story => !self.neighbours().0.is_some_and(|stop| self.stops().contains(&stop)),
            Depth::UnderTheHood => self.step() <= *self.reach().start(),
        }
    }

    /// The stop at which the story ends, if that is the narration before the mark that bounds it.
    fn last_words(&self) -> Option<usize> {
        self.timeline()?.narration_before(&self.bounds().to)
    }

    pub fn at_end(&self) -> bool {
        let has_next_stop = self.is_story() && self.stops().contains(&self.neighbours().1);
        let is_at_last_words = self.stop().is_some() && self.stop() == self.last_words();
        let is_last = is_at_last_words || self.step() >= *self.range().end();
        is_last && !has_next_stop && self.open_question().is_none()
    }

    fn arrive(&mut self, step: usize, stop: Option<usize>) {
        if (step, stop) != (self.run.step, self.run.stop) {
            // A story chooses its own focus, and under the hood the reader keeps following theirs.
            self.selected = self.selected.filter(|_| !self.is_story());
            (self.pointed, self.lit, self.draft_reply) = (None, None, None);
            (self.is_popover_open, self.came_from) = (false, None);
        }
        (self.run.step, self.run.stop, self.playing) = (step, stop, false);
    }

    fn go(&mut self, step: usize) {
        self.jump(self.held_short_of(step));
    }

    /// Past any question.
    fn jump(&mut self, step: usize) {
        let step = self.within_bounds(step);
        let stop = self.timeline().map(|timeline| timeline.stops_before(step));
        self.arrive(step, stop.and_then(|(stop, is_that_step)| is_that_step.then_some(stop)));
    }

    pub(super) fn go_to_stop(&mut self, stop: usize) {
        if let Some(timeline) = self.timeline().filter(|_| self.stops().contains(&stop)) {
            self.arrive(timeline.step_of_stop(stop), Some(stop));
            self.set_depth(self.depth);
        }
    }

    pub(super) fn set_depth(&mut self, depth: Depth) {
        self.depth = depth;
        let Some((timeline, stop)) = self.timeline().zip(self.run.stop) else { return };
        let step = timeline.step_of_stop(stop);
        // A narration at the start shows the state after the set-up, whose steps are not played.
        self.run.step = if self.is_story() { step } else { step.max(*self.range().start()) };
    }

    pub(super) fn stay_within_bounds(&mut self) {
        if !self.stop().is_some_and(|stop| self.stops().contains(&stop)) {
            let (playing, step) = (self.playing, self.within_bounds(self.step()));
            if step != self.step() {
                self.go(step);
            }
            self.playing = playing;
        }
    }

    pub(super) fn seek(&mut self, place: &Place) {
        if let Some(step) = self.timeline().and_then(|timeline| timeline.step_of_place(place)) {
            self.jump(step);
        }
    }

    pub(super) fn visit(&mut self, place: &Place) {
        let told = self.timeline().filter(|_| self.is_story()).and_then(|timeline| {
            timeline.narration_after(place).or(timeline.narration_before(&Some(place.clone())))
        });
        match told.filter(|stop| self.stops().contains(stop)) {
            Some(stop) => self.go_to_stop(stop),
            None => self.seek(place),
        }
    }

    pub(super) fn go_to_change(&mut self, old: &str) {
        let Some(timeline) = self.timeline() else { return };
        let mut old = old.lines();
        let changed = timeline.text().lines().position(|line| old.next() != Some(line));
        let step = changed.and_then(|index| timeline.step_of_line(index + 1));
        if let Some(step) = step.filter(|step| *step >= timeline.start()) {
            self.jump(step);
        }
    }

    pub(super) fn go_to_first(&mut self) {
        self.go(*self.range().start());
        if self.is_story() || self.bounds().from.is_none() && self.asker.is_none() {
            self.go_to_stop(self.stops().start);
        }
    }

    pub(super) fn go_to_last(&mut self) {
        self.go(*self.range().end());
        let has_last_words = self.last_words().is_some();
        if self.is_story() && (has_last_words || self.stops().contains(&self.neighbours().1)) {
            self.go_to_stop(self.stops().end - 1);
        }
    }

    pub(super) fn next(&mut self) {
        if let Some(draft) = self.draft_reply.take().filter(|_| self.open_quiz().is_some()) {
            return self.reply(draft);
        }
        if self.open_question().is_some() {
            return self.guess(None);
        }
        if !self.is_story() {
            return self.go(self.step_from(self.step() + 1));
        }
        let (steps_run, next) = (self.steps_run(), self.neighbours().1);
        if self.stops().contains(&next) {
            self.go_to_stop(next);
            self.came_from = Some(steps_run);
        } else if !self.at_end() {
            self.go(*self.range().end());
        }
    }

    pub(super) fn previous(&mut self) {
        match self.depth {
            Depth::Story => self.neighbours().0.into_iter().for_each(|stop| self.go_to_stop(stop)),
            Depth::UnderTheHood => self.go(self.step_before(self.step())),
        }
    }

    pub(super) fn next_call(&mut self) {
        match self.depth {
            _ if self.open_question().is_some() => self.next(),
            Depth::Story => self.next(),
            Depth::UnderTheHood => self.go(self.step_from(self.call_steps(self.step()).end)),
        }
    }

    /// To the first stop of this call, or, from there, of the call before.
    pub(super) fn previous_call(&mut self) {
        if self.is_story() {
            return self.previous();
        }
        let (before, first) = (self.step_before(self.step()), *self.reach().start());
        self.go(self.step_from(self.call_steps(before).start.max(first)).min(before));
    }

    pub(super) fn scrub(&mut self, step: usize) {
        let (before, after) = (self.step_before(step + 1), self.step_from(step));
        self.go(if before.abs_diff(step) < after.abs_diff(step) { before } else { after });
    }

    pub(super) fn play(&mut self, play: bool) {
        if play && self.at_end() {
            self.go_to_first();
        }
        self.playing = play && !self.at_end();
    }

    pub(super) fn tick(&mut self) {
        if self.at_end() {
            self.go_to_first();
        } else if self.open_question().is_some() {
            return self.playing = false;
        } else {
            self.next();
        }
        self.playing = self.options.loops || !self.at_end();
    }

    fn is_shown(&self, step: usize) -> bool {
        self.timeline().is_some_and(|timeline| timeline.is_stop(step, self.filter()))
    }

    /// The ends of the range are always shown.
    fn step_from(&self, step: usize) -> usize {
        let last = *self.range().end();
        (step..last).find(|step| self.is_shown(*step)).unwrap_or(last)
    }

    fn step_before(&self, step: usize) -> usize {
        let first = *self.reach().start();
        (first..step).rfind(|step| self.is_shown(*step)).unwrap_or(first)
    }

    fn call_steps(&self, step: usize) -> Range<usize> {
        self.timeline().map_or(0..1, |timeline| timeline.call_steps(step))
    }
}
