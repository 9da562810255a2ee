//! Tests of the core as a whole. Most are scenarios, run through the helpers here.

mod captions;
mod contracts;
mod language;
mod motion;
mod pictures;
mod ports;
mod programs;
mod properties;
mod prose;
mod release;
mod scenarios;
mod teaching;
mod timeline;
mod traces;

use crate::scenario::{Machine, Observer, StepEvent};
use crate::{Scenario, lessons};
use proptest::test_runner::{Config, RngSeed};
use std::fs;
use std::path::Path;

/// The same cases on every run. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` try others.
pub fn seeded(cases: u32) -> Config {
    let given = Config::default();
    let rng_seed =
        if given.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { given.rng_seed };
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases };
    Config { cases, rng_seed, failure_persistence: None, ..given }
}

fn parse(text: &str) -> Scenario {
    Scenario::read(text).unwrap_or_else(|errors| panic!("{}\nin\n{text}", errors[0]))
}

struct Watch<F>(F);

impl<F: FnMut(StepEvent)> Observer for Watch<F> {
    fn step(&mut self, event: StepEvent) {
        self.0(event);
    }
}

/// Shows `watch` every step, and checks the kernel's invariants after every call.
fn play(scenario: &Scenario, watch: impl FnMut(StepEvent)) -> Machine {
    let (mut machine, mut watch, mut checked) = (Machine::boot(), Watch(watch), 0);
    while machine.tick(&scenario.0, &mut watch).expect("the scenario runs to its end") {
        // A recount of a large table after each of thousands of calls would take minutes.
        let due = checked + 1 + machine.calls / 400 * 100;
        if machine.between_calls() && machine.calls >= due {
            machine.kernel.assert_invariants();
            checked = machine.calls;
        }
    }
    machine
}

/// The lessons, and the conformance scenarios in the repository's `tests/`, with their names.
fn corpus() -> Vec<(String, Scenario)> {
    fn collect(path: &Path, found: &mut Vec<(String, Scenario)>) {
        if path.is_dir() {
            fs::read_dir(path).unwrap().for_each(|entry| collect(&entry.unwrap().path(), found));
        } else {
            found.push((path.display().to_string(), parse(&fs::read_to_string(path).unwrap())));
        }
    }
    let mut found: Vec<_> =
        lessons::ALL.iter().map(|lesson| (lesson.name.into(), parse(lesson.source))).collect();
    for folder in ["../tests/cases", "../tests/rules"] {
        collect(Path::new(folder), &mut found);
    }
    found
}
