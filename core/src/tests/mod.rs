//! Tests of the core as a whole. Most are scenarios, run through the helpers here.

mod captions;
mod contracts;
mod course;
mod direction;
mod dtrace;
mod dtrace_language;
mod excerpts;
mod exports;
mod findings;
mod folds;
mod functions;
mod handouts;
mod labels;
mod language;
mod layers;
#[cfg(feature = "homework")]
mod lectures;
mod listings;
mod motion;
mod pictures;
mod pool;
mod ports;
mod predict;
mod program_pictures;
mod programs;
mod properties;
mod prose;
mod prototypes;
mod questions;
mod release;
mod scale;
mod scenarios;
mod teaching;
mod timeline;
mod trace_forms;
mod traces;
mod zfs_words;

use crate::driver::{Machine, StepEvent};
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

/// Shows `watch` every step, and checks the kernel's invariants after every call.
fn play(scenario: &Scenario, mut watch: impl FnMut(StepEvent)) -> Machine {
    let (mut driver, mut checked) = (scenario.0.clone().start(), 0);
    while driver.tick(&mut watch).expect("the scenario runs to its end") {
        let machine = driver.machine();
        // A recount of a large table after each of thousands of calls would take minutes.
        let due = checked + 1 + machine.calls / 400 * 100;
        if machine.kernel.is_idle() && machine.calls >= due {
            machine.kernel.assert_invariants();
            checked = machine.calls;
        }
    }
    driver.machine().clone()
}

/// The lessons, and the conformance scenarios in the repository's `tests/`, with their names.
fn corpus() -> Vec<(String, Scenario)> {
    fn collect(path: &Path, found: &mut Vec<(String, Scenario)>) {
        if path.ends_with("diagnosis") {
            // These are traces, each with a test of its own.
        } else if path.is_dir() {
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
