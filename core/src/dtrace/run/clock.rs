//! When each timer fires.

use super::Session;
use crate::dtrace::model::{Firing, STEP_TIME};
use crate::dtrace::timers::Timer;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// What a firing of a timer counts for, so that one with little to do still comes to the limit soon.
const WORK_OF_A_TICK: u64 = 50;

pub struct Clock {
    /// When each timer is next due, and its index.
    queue: BinaryHeap<Reverse<(i64, usize)>>,
    /// The one that is firing.
    pub timer: Option<Rc<Timer>>,
    /// What to add to the kernel's time. A timer fires at its own time, which may be amid a sleep
    /// that the kernel has skipped, or after the run.
    pub offset: i64,
}

impl Clock {
    /// `BEGIN` fires at the time of the first step.
    pub fn new(timers: &[Rc<Timer>]) -> Clock {
        let first = |(index, timer): (usize, &Rc<Timer>)| {
            Reverse((timer.period.saturating_add(STEP_TIME), index))
        };
        Clock { queue: timers.iter().enumerate().map(first).collect(), timer: None, offset: 0 }
    }

    fn next_due(&self) -> Option<i64> {
        self.queue.peek().map(|Reverse((due, _))| *due)
    }
}

impl Session<'_> {
    pub fn has_timers(&self) -> bool {
        !self.clock.queue.is_empty()
    }

    pub fn fire_due_timers(&mut self, firing: &Firing) {
        while self.clock.next_due().is_some_and(|due| due <= firing.time()) && !self.is_over() {
            self.fire_next_timer(firing);
            self.mark(firing.steps);
        }
        self.clock.offset = 0;
    }

    /// Time jumps from tick to tick, unless no timer can end the script.
    pub fn wait_for_exit(&mut self, firing: &Firing) {
        while self.script.has_timed_exit && self.has_timers() && !self.is_over() {
            self.fire_next_timer(firing);
        }
    }

    fn fire_next_timer(&mut self, firing: &Firing) {
        let Some(Reverse((due, index))) = self.clock.queue.pop() else { return };
        let timer = &self.script.timers[index];
        if let Some(next) = due.checked_add(timer.period) {
            self.clock.queue.push(Reverse((next, index)));
        }
        self.consumer.work += WORK_OF_A_TICK;
        self.clock.offset = due - firing.time();
        self.clock.timer = Some(timer.clone());
        self.fire_and_print(firing);
        self.clock.timer = None;
    }
}
