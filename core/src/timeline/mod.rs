//! A run that can be looked at from any step.
//!
//! Recording runs the program once, and keeps three bytes for each step, a small record for each call,
//! and a copy of the driver at least every `limits::CHECKPOINT_WORK`. A [`Frame`] is made by running again
//! from the checkpoint before it. There is no undo code.

mod bounds;
mod export;
mod folds;
mod frame;
mod gist;
mod history;
mod naming;
mod record;
mod rows;
mod slide;
mod stops;
mod story;
mod trace;
mod visibility;

pub use export::Look;
pub use frame::Frame;
pub use record::Recording;
pub use rows::{Row, RowKind, Tone};
pub use slide::{Playlist, Slide, Spot};
pub use stops::Filter;
pub use story::{Beat, Choice, Quiz, near_misses};

use crate::driver::{Driver, Ending, Observer, Program, Report, StepEvent};
use crate::kernel::proc::Pid;
use crate::scene::Given;
use crate::view::{Detail, View};
use std::ops::Range;
use std::rc::Rc;
use visibility::Visibility;

/// A recorded run.
pub struct Timeline {
    program: Rc<dyn Program>,
    checkpoints: Vec<Rc<dyn Driver>>,
    /// By step.
    visibility: Vec<Visibility>,
    turns: Vec<Turn>,
    /// By statement.
    visits: Vec<Visits>,
    folds: Vec<folds::Fold>,
    /// Each narration that was reached: the step with which it is shown, and its statement.
    narrations: Vec<(u32, u32)>,
    touches: Vec<history::Touch>,
    story: story::Story,
    given: Rc<Given>,
    start: usize,
    is_program: bool,
    report: Report,
}

/// A call, with everything that ran before the next line.
struct Turn {
    first_step: u32,
    /// Where the call itself ended, and how. A call that sleeps ends in a later turn, or never.
    end_step: u32,
    ending: Ending,
    pid: Pid,
    statement: u32,
    view: View,
    detail: Detail,
}

#[derive(Clone, Default)]
struct Visits {
    /// How many steps had run when the statement was first reached.
    first: Option<u32>,
    /// If it is a call, its turns.
    turns: Vec<u32>,
    /// How many steps had run when it first did not hold.
    failed: Option<u32>,
}

impl Timeline {
    /// How many steps there are.
    pub fn steps(&self) -> usize {
        self.visibility.len()
    }

    /// How the run went.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The step at which playback opens: the first after `start`.
    pub fn start(&self) -> usize {
        self.start.min(self.last())
    }

    /// What was run.
    #[doc(hidden)]
    pub fn text(&self) -> &str {
        &self.program.source().text
    }

    /// Whether it is of a C program or of shell lines.
    #[doc(hidden)]
    pub fn is_program(&self) -> bool {
        self.is_program
    }

    pub(crate) fn shared_program(&self) -> Rc<dyn Program> {
        self.program.clone()
    }

    pub(crate) fn program(&self) -> &dyn Program {
        &*self.program
    }

    pub(crate) fn given(&self) -> &Given {
        &self.given
    }

    /// How the call that `step` is in stands before the next line.
    pub(crate) fn ending_in_turn(&self, step: usize) -> Ending {
        let turn = &self.turns[self.turn_at(step)];
        if self.call_steps(step).contains(&(turn.end_step as usize)) {
            turn.ending.clone()
        } else {
            Ending::Sleeps
        }
    }

    /// Runs `steps` again, and shows each to `watch` until that says false.
    pub(crate) fn revisit(
        &self,
        steps: Range<usize>,
        watch: &mut dyn FnMut(&dyn Program, StepEvent) -> bool,
    ) {
        struct Visit<'a>(
            &'a dyn Program,
            Range<usize>,
            &'a mut dyn FnMut(&dyn Program, StepEvent) -> bool,
        );
        impl Observer for Visit<'_> {
            fn step(&mut self, event: StepEvent) {
                if self.1.contains(&event.number) && !self.2(self.0, event) {
                    self.1.end = 0;
                }
            }
        }
        let mut driver = self.checkpoint_before(steps.start).checkpoint();
        let mut visit = Visit(&*self.program, steps.start..steps.end.min(self.steps()), watch);
        while driver.machine().steps < visit.1.end && driver.tick(&mut visit) == Ok(true) {}
    }

    fn checkpoint_before(&self, step: usize) -> &Rc<dyn Driver> {
        let later = self.checkpoints.partition_point(|driver| driver.machine().steps <= step);
        &self.checkpoints[later - 1]
    }

    fn last(&self) -> usize {
        self.steps().saturating_sub(1)
    }

    fn turn_at(&self, step: usize) -> usize {
        self.turns.partition_point(|turn| turn.first_step as usize <= step).saturating_sub(1)
    }

    /// The steps of the call that `step` is in, and of all that the call woke.
    #[doc(hidden)]
    pub fn call_steps(&self, step: usize) -> Range<usize> {
        let first = |turn: usize| self.turns.get(turn).map(|turn| turn.first_step as usize);
        let turn = self.turn_at(step);
        first(turn).unwrap_or(0)..first(turn + 1).unwrap_or(self.steps().max(1))
    }
}
