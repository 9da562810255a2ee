//! Makes a frame, by running again from the checkpoint before it.

use super::{Fired, Frame};
use crate::driver::{Driver, Glimpse, Observer, StepEvent};
use crate::inspect::user::UserState;
use crate::kernel::proc::MAIN;
use crate::kernel::{Kernel, Probe};
use crate::scene;
use crate::timeline::story::Setting;
use crate::timeline::{Filter, Timeline};
use std::ops::Range;
use std::rc::Rc;

/// How many steps of a call a picture takes into account. A longer call is taken in parts.
const WINDOW: usize = 400;

/// A long run with no more beats than this keeps room for what is at any of them.
const MOST_BEATS_KEPT: usize = 32;
/// So many of a story's settings have a say in the size of its type.
const MOST_SETTINGS: usize = 8;

struct Capture {
    wanted: usize,
    window: Range<usize>,
    frame: Frame,
}

impl Observer for Capture {
    fn step(&mut self, StepEvent { number, kernel, site, probe, call }: StepEvent) {
        if !self.window.contains(&number) {
            return;
        }
        let frame = &mut self.frame;
        frame.nearby.push((kernel.threads[site.thread].t_procp, probe.clone()));
        if number == self.wanted {
            let stack = site.stack.to_vec();
            frame.fired = Some(Fired { number, stack, probe: probe.clone(), call: call.clone() });
            frame.thread = site.thread;
            frame.steps = number + 1;
            frame.done = frame.nearby.len();
        }
        let [first, last] = &mut frame.ends;
        let (start, end) = (self.window.start, self.window.end - 1);
        let previous = self.wanted.saturating_sub(1).max(start);
        for (state, at) in [
            (&mut frame.kernel, self.wanted),
            (&mut frame.previous, previous),
            (first, start),
            (last, end),
        ] {
            if number == at {
                *state = kernel.clone();
            }
        }
    }
}

impl Timeline {
    /// The kernel at `step`, or at the last step if there are not so many.
    pub fn frame(&self, step: usize) -> Frame {
        let wanted = step.min(self.last());
        let call = self.call_steps(wanted);
        let start = wanted - (wanted - call.start) % WINDOW;
        let window = start..call.end.min(start + WINDOW).min(self.steps());
        let origin = self.checkpoint_before(start);
        let kernel = &origin.machine().kernel;
        let frame = Frame {
            program: self.program.clone(),
            origin: origin.clone(),
            kernel: kernel.clone(),
            number: wanted,
            previous: kernel.clone(),
            ends: [kernel.clone(), kernel.clone()],
            fired: None,
            nearby: vec![],
            done: 0,
            thread: MAIN,
            steps: 0,
            whole_run: if wanted < self.start() { Rc::default() } else { self.whole_run() },
            given: self.given.clone(),
            setting: self.story.setting_at(wanted),
            settings: self.settings(),
            named: vec![],
            glimpse: None,
            view: self.view_at(wanted, Filter::default()),
            user: None,
        };
        let mut capture = Capture { wanted, window, frame };
        let mut driver = origin.checkpoint();
        // A program's memory changes only between ticks. These are the run as the call begins, and as
        // it is after the last whole tick up to the step.
        let (mut before, mut now) = (None, None);
        while driver.machine().steps < capture.window.end {
            let steps = driver.machine().steps;
            if self.is_program && (start..=wanted).contains(&steps) {
                now = Some(driver.checkpoint());
                before = before.or_else(|| Some(driver.checkpoint()));
            }
            let goes_on = driver.tick(&mut capture) == Ok(true);
            assert!(goes_on || driver.machine().steps == self.steps(), "a replay repeats the run");
            if self.is_program && steps <= wanted && driver.machine().steps == wanted + 1 {
                now = Some(driver.checkpoint());
            }
        }
        let glimpse = |driver: Option<Box<dyn Driver>>| driver?.glimpse().map(Rc::new);
        // Before a line's step, its work is done already.
        let is_a_line = capture.frame.probe().is_some_and(Probe::is_a_line);
        let before = if is_a_line { self.glimpse_before(wanted) } else { glimpse(before) };
        self.with_memory(capture.frame, glimpse(now.or(Some(driver))), before)
    }

    /// What a program had just after the step before `step`.
    fn glimpse_before(&self, step: usize) -> Option<Rc<Glimpse>> {
        let mut driver = self.checkpoint_before(step.checked_sub(1)?).checkpoint();
        while driver.machine().steps < step && driver.tick(&mut |_: StepEvent| {}) == Ok(true) {}
        driver.glimpse().map(Rc::new)
    }

    fn with_memory(
        &self,
        frame: Frame,
        now: Option<Rc<Glimpse>>,
        before: Option<Rc<Glimpse>>,
    ) -> Frame {
        let pictures = |now: &Rc<Glimpse>| scene::UserPictures {
            now: now.user.clone(),
            previous: before.as_ref().map(|before| before.user.clone()),
            run: self.whole_user_run(),
        };
        Frame { user: now.as_ref().map(pictures).map(Rc::new), glimpse: now, ..frame }
    }

    /// What a program has at each of `whole_run`.
    fn whole_user_run(&self) -> Rc<Vec<UserState>> {
        let beats = &self.story.beats;
        if self.story.states.is_empty() && beats.len() <= MOST_BEATS_KEPT {
            return Rc::new(
                beats.iter().filter_map(|beat| Some(beat.glimpse.as_ref()?.user.clone())).collect(),
            );
        }
        self.story.user_states.clone()
    }

    /// The states for which a picture keeps room.
    fn whole_run(&self) -> Rc<Vec<Kernel>> {
        let beats = &self.story.beats;
        if self.story.states.is_empty() && beats.len() <= MOST_BEATS_KEPT {
            return Rc::new(beats.iter().map(|beat| beat.kernel.clone()).collect());
        }
        self.story.states.clone()
    }

    fn settings(&self) -> Vec<Setting> {
        let unfollowed = |setting| Setting { followed: None, ..setting };
        let mut settings: Vec<_> =
            self.story.beats.iter().map(|beat| unfollowed(beat.setting)).collect();
        settings.dedup();
        settings.truncate(MOST_SETTINGS);
        settings
    }

    /// The kernel at a stop of the story. At a beat it is at rest, and shows what has changed since the
    /// beat before.
    #[doc(hidden)]
    pub fn frame_of_stop(&self, stop: usize) -> Frame {
        let mut frame = self.frame(self.step_of_stop(stop));
        let Some(beat) = self.beat(stop) else { return frame };
        let earlier = (0..stop).rev().find_map(|stop| self.beat(stop));
        let has_moved = earlier.map_or(self.start(), |earlier| earlier.steps) < beat.steps;
        if !has_moved {
            frame.nearby.clear();
            frame.ends = [beat.kernel.clone(), beat.kernel.clone()];
        }
        let frame =
            self.with_memory(frame, beat.glimpse.clone(), earlier.unwrap_or(beat).glimpse.clone());
        Frame {
            kernel: beat.kernel.clone(),
            previous: earlier.unwrap_or(beat).kernel.clone(),
            fired: None,
            done: frame.nearby.len(),
            thread: if beat.steps == 0 { MAIN } else { frame.thread },
            steps: beat.steps,
            whole_run: self.whole_run(),
            setting: beat.setting,
            named: beat.mentions.iter().map(|(_, object)| *object).collect(),
            view: self.view_of_stop(stop, Filter::default()),
            ..frame
        }
    }
}
