//! The probes `tick-N` and `profile-N`, which fire by the model's clock. As in DTrace, each exists
//! only once a script has named it, so they are not in the catalogue.

use super::model::{Firing, Probe, Providers, STEP_TIME};
use super::run::Session;
use crate::driver::{Observer, StepEvent};
use crate::kernel::func::{Leaving, Word};
use crate::kernel::proc::MAIN;
use crate::kernel::{Kernel, Site};

const SECOND: i64 = 1_000_000_000;
const UNITS: [(&str, &str, i64); 7] = [
    ("ns", "nsec", 1),
    ("us", "usec", 1000),
    ("ms", "msec", 1_000_000),
    ("s", "sec", SECOND),
    ("m", "min", 60 * SECOND),
    ("h", "hour", 3600 * SECOND),
    ("d", "day", 86400 * SECOND),
];

/// What they have in common. The id and the name are those of a [`Timer`].
pub static TIMED: Probe =
    Probe { id: 0, provider: "profile", module: "", function: "", name: "", prototype: None };

pub struct Timer {
    pub id: usize,
    pub name: String,
    /// In nanoseconds.
    pub period: i64,
}

impl Probe {
    /// `timer` is the one that is firing, if any is.
    pub fn id_and_name<'a>(&self, timer: Option<&'a Timer>) -> (usize, &'a str) {
        match timer {
            Some(timer) if self.id == TIMED.id => (timer.id, &timer.name),
            _ => (self.id, self.name),
        }
    }
}

/// The nanoseconds of `10ms`, or between two events at `97hz`. A bare number is a rate.
pub fn interval(text: &str) -> Option<i64> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let number: i64 = text[..text.len() - unit.len()].parse().ok()?;
    let unit = unit.to_ascii_lowercase();
    if unit.is_empty() || unit == "hz" {
        return SECOND.checked_div(number);
    }
    let (_, _, nanoseconds) = UNITS.iter().find(|row| row.0 == unit || row.1 == unit)?;
    number.checked_mul(*nanoseconds)
}

/// The name and the period of the timer that a description asks for.
pub fn described(description: &str) -> Option<(&str, i64)> {
    let fields: Vec<_> = description.rsplit(':').collect();
    let ([name] | [name, ""] | [name, "", ""] | [name, "", "", "" | "profile"]) = fields[..] else {
        return None;
    };
    let period = interval(name.strip_prefix("tick-").or(name.strip_prefix("profile-"))?)?;
    (period >= STEP_TIME).then_some((name, period))
}

/// Lets the timers that are due fire, before it passes an event on to the providers.
pub struct Clocked<'a> {
    pub providers: Providers<Session<'a>>,
    steps: usize,
}

impl<'a> Clocked<'a> {
    pub fn new(session: Session<'a>) -> Self {
        Clocked { providers: Providers::new(session), steps: 0 }
    }

    /// `arg0` and `arg1` are the program counter in the kernel and outside it. Scripts test which
    /// is 0, and that much the model knows.
    fn firing<'b>(&self, kernel: &'b Kernel, site: Site<'b>) -> Firing<'b> {
        let is_in_kernel = i64::from(!site.stack.is_empty());
        let args = vec![Some(is_in_kernel.into()), Some((1 - is_in_kernel).into())];
        let call = self.providers.call_of(site.thread);
        Firing { probe: &TIMED, kernel, site, args, call, errno: 0, steps: self.steps }
    }

    fn catch_up(&mut self, kernel: &Kernel, site: Site) {
        if self.providers.listener.has_timers() {
            let firing = self.firing(kernel, site);
            self.providers.listener.fire_due_timers(&firing);
        }
    }

    /// For when there is nothing left to run.
    pub fn idle(&mut self, kernel: &Kernel) {
        let firing = self.firing(kernel, Site { thread: MAIN, stack: &[] });
        self.providers.listener.fire_due_timers(&firing);
        self.providers.listener.wait_for_exit(&firing);
    }
}

impl Observer for Clocked<'_> {
    fn step(&mut self, event: StepEvent) {
        self.catch_up(event.kernel, event.site);
        self.steps += 1;
        self.providers.step(event);
    }

    fn follows_functions(&self) -> bool {
        self.providers.follows_functions()
    }

    fn enter(&mut self, kernel: &Kernel, site: Site, words: &[Word]) {
        self.catch_up(kernel, site);
        self.providers.enter(kernel, site, words);
    }

    fn leave(&mut self, kernel: &Kernel, site: Site, leaving: Leaving) {
        self.catch_up(kernel, site);
        self.providers.leave(kernel, site, leaving);
    }
}
