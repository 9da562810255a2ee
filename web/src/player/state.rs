//! What the player is doing, and the one reducer that changes it.

use super::shared::Shared;
use fdscope_core::shell::{Filter, Object, Tool};
use fdscope_core::{Detail, Timeline, View};
use std::ops::RangeInclusive;

/// In percent.
pub const SPEEDS: [u32; 4] = [100, 200, 400, 50];

#[derive(Clone, Copy, PartialEq)]
pub struct Panes {
    pub scenario: bool,
    pub kernel: bool,
    pub inspector: bool,
}

impl Default for Panes {
    fn default() -> Panes {
        Panes { scenario: true, kernel: true, inspector: true }
    }
}

/// What an author can fix, through the element's attributes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Options {
    pub filter: Filter,
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub panes: Panes,
}

/// What the reader has opened in the panes.
#[derive(Clone, Default)]
pub struct Folds {
    pub setup: bool,
    pub tool: Option<Tool>,
    /// The paths of the inspector's rows that are not as they began.
    pub fields: Vec<String>,
}

#[derive(Clone, Default)]
pub struct State {
    pub timeline: Option<Shared<Timeline>>,
    /// While a long run is loaded, how many calls it has made.
    pub loading: Option<usize>,
    /// Why the source cannot be used, one reason to a line.
    pub errors: String,
    pub step: usize,
    /// The step past which the reader may not go, while a question is open.
    pub barrier: Option<usize>,
    pub playing: bool,
    /// Playback waits while the player cannot be seen.
    pub off_screen: bool,
    /// An index into `SPEEDS`.
    pub speed: usize,
    pub options: Options,
    pub selected: Option<Object>,
    pub folds: Folds,
    pub help: bool,
}

#[derive(Clone)]
pub enum Action {
    Loading(Option<usize>),
    Loaded(Shared<Timeline>),
    Failed(String),
    Cancel,
    Configure(Options),
    Barrier(Option<usize>),
    Next,
    Previous,
    NextCall,
    PreviousCall,
    First,
    Last,
    /// To any step, hidden or not.
    Seek(usize),
    /// To the stop nearest this step.
    Scrub(usize),
    Play(bool),
    TogglePlay,
    /// Playback moves on.
    Tick,
    OffScreen(bool),
    CycleSpeed,
    SetView(View),
    SetDetail(Detail),
    Select(Object),
    ToggleSetup,
    ToggleTool(Tool),
    ToggleField(String),
    Help(bool),
}

impl State {
    pub fn reduce(&mut self, action: Action) {
        match action {
            Action::Loading(calls) => {
                (self.loading, self.playing) = (calls, false);
            }
            Action::Loaded(timeline) => {
                self.reset(Some(timeline), String::new());
                self.step = *self.range().start();
            }
            Action::Failed(errors) => self.reset(None, errors),
            Action::Cancel => self.reset(None, "The run was cancelled.".into()),
            Action::Barrier(barrier) => self.barrier = barrier,
            Action::Configure(options) => {
                self.options = options;
                self.step = self.within_bounds(self.step);
            }
            Action::Next => self.go(self.stop_from(self.step + 1)),
            Action::Previous => self.go(self.stop_before(self.step)),
            Action::NextCall => self.go(self.stop_from(self.call_steps(self.step).end)),
            Action::PreviousCall => self.go(self.previous_call()),
            Action::First => self.go(*self.range().start()),
            Action::Last => self.go(*self.range().end()),
            Action::Seek(step) => self.go(step),
            Action::Scrub(step) => {
                let (before, after) = (self.stop_before(step + 1), self.stop_from(step));
                self.go(if before.abs_diff(step) < after.abs_diff(step) { before } else { after });
            }
            Action::Play(play) => self.play(play),
            Action::TogglePlay => self.play(!self.playing),
            Action::Tick => {
                self.go(self.stop_from(self.step + 1));
                self.playing = !self.at_end() && self.barrier != Some(self.step);
            }
            Action::OffScreen(off_screen) => self.off_screen = off_screen,
            Action::CycleSpeed => self.speed = (self.speed + 1) % SPEEDS.len(),
            Action::SetView(view) => self.options.filter.view = Some(view),
            Action::SetDetail(detail) => self.options.filter.detail = Some(detail),
            Action::Select(object) => {
                self.selected = Some(object).filter(|_| self.selected != Some(object))
            }
            Action::ToggleSetup => self.folds.setup ^= true,
            Action::ToggleTool(tool) => {
                self.folds.tool = Some(tool).filter(|_| self.folds.tool != Some(tool))
            }
            Action::ToggleField(path) => {
                let fields = &mut self.folds.fields;
                match fields.iter().position(|other| *other == path) {
                    Some(index) => drop(fields.swap_remove(index)),
                    None => fields.push(path),
                }
            }
            Action::Help(help) => self.help = help,
        }
    }

    fn reset(&mut self, timeline: Option<Shared<Timeline>>, errors: String) {
        let State { off_screen, speed, options, folds, .. } = std::mem::take(self);
        *self = State { timeline, errors, off_screen, speed, options, folds, ..State::default() };
    }

    fn go(&mut self, step: usize) {
        (self.step, self.playing) =
            (self.within_bounds(step.min(self.barrier.unwrap_or(step))), false);
    }

    fn play(&mut self, play: bool) {
        if play && self.at_end() {
            self.step = *self.range().start();
        }
        self.playing = play && !self.at_end();
    }

    /// Whether playback moves on by itself.
    pub fn advancing(&self) -> bool {
        self.playing && !self.off_screen
    }

    pub fn steps(&self) -> usize {
        self.timeline.as_ref().map_or(0, |timeline| timeline.steps())
    }

    fn within_bounds(&self, step: usize) -> usize {
        let last = self.options.to.unwrap_or(usize::MAX).min(self.steps().saturating_sub(1));
        step.max(self.options.from.unwrap_or(0)).min(last)
    }

    /// The steps that playback covers. It leaves out the set-up, unless the reader has gone there.
    pub fn range(&self) -> RangeInclusive<usize> {
        let start = self.timeline.as_ref().map_or(0, |timeline| timeline.start());
        self.within_bounds(self.options.from.unwrap_or(start))..=self.within_bounds(usize::MAX)
    }

    /// `range`, widened to take in the set-up while the step is in it.
    pub fn reach(&self) -> RangeInclusive<usize> {
        let (first, last) = self.range().into_inner();
        (if self.step < first { 0 } else { first })..=last
    }

    pub fn at_start(&self) -> bool {
        self.step <= *self.reach().start()
    }

    pub fn at_end(&self) -> bool {
        self.step >= *self.range().end()
    }

    fn is_stop(&self, step: usize) -> bool {
        self.timeline.as_ref().is_some_and(|timeline| timeline.is_stop(step, self.options.filter))
    }

    /// The ends of the range are always stops.
    fn stop_from(&self, step: usize) -> usize {
        let last = *self.range().end();
        (step..last).find(|step| self.is_stop(*step)).unwrap_or(last)
    }

    fn stop_before(&self, step: usize) -> usize {
        let first = *self.reach().start();
        (first..step).rfind(|step| self.is_stop(*step)).unwrap_or(first)
    }

    fn call_steps(&self, step: usize) -> std::ops::Range<usize> {
        self.timeline.as_ref().map_or(0..1, |timeline| timeline.call_steps(step))
    }

    /// The first stop of this call, or, from there, of the call before.
    fn previous_call(&self) -> usize {
        let (before, first) = (self.stop_before(self.step), *self.reach().start());
        self.stop_from(self.call_steps(before).start.max(first)).min(before)
    }
}
