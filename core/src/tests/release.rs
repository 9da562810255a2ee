//! Links and embeds hold step numbers, so what ran in a release keeps its numbered steps.
//!
//! `tests/fixtures/v1/steps.txt` was recorded with release 1. It has a row for each scenario: its
//! path under `tests/`, and for each of its lines `LINE:STEPS:DIGEST`. The digest is of the number,
//! the pid and the probe of those steps.

use super::parse;
use crate::{Step, lessons};
use std::collections::BTreeMap;
use std::fs;
use std::ops::ControlFlow;

const PINNED: &str = include_str!("../../../tests/fixtures/v1/steps.txt");

fn steps(text: &str) -> Vec<Step> {
    let mut steps = vec![];
    parse(text).run(|live| {
        steps.push(live.step());
        ControlFlow::Continue(())
    });
    steps
}

fn released(path: &str) -> String {
    fs::read_to_string(format!("../tests/{path}")).unwrap()
}

/// FNV-1a, which unlike the library's hashers will never change.
fn digest(texts: &[String]) -> u32 {
    let bytes = texts.iter().flat_map(|text| text.bytes());
    bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn row(text: &str) -> Vec<String> {
    let mut by_line: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for Step { step, line, pid, probe, .. } in steps(text) {
        by_line.entry(line).or_default().push(format!("{step} {pid} {probe}\n"));
    }
    let entries = by_line.iter();
    entries.map(|(line, steps)| format!("{line}:{}:{:08x}", steps.len(), digest(steps))).collect()
}

#[test]
fn the_lessons_and_cases_of_release_1_keep_their_numbered_steps() {
    assert_eq!(PINNED.lines().count(), 247);
    for pinned in PINNED.lines() {
        let mut words = pinned.split(' ');
        let path = words.next().unwrap();
        assert_eq!(row(&released(path)), words.collect::<Vec<_>>(), "{path}");
    }
}

/// A lesson's words may be rewritten, which moves its lines, and calls may be added at its end.
#[test]
fn a_lesson_of_release_1_keeps_its_steps_under_its_name() {
    let outline = |text: &str| -> Vec<_> {
        steps(text).into_iter().map(|step| (step.pid, step.probe)).collect()
    };
    for entry in fs::read_dir("../tests/fixtures/v1/lessons").unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let (then, now) = (fs::read_to_string(&path).unwrap(), lessons::find(name).unwrap().source);
        assert!(then == now || outline(now).starts_with(&outline(&then)), "{name}");
    }
}

/// `lessons.txt` has each one's name, its number of steps, and a digest of their pids and probes.
#[test]
fn a_later_lesson_keeps_its_steps_under_its_name() {
    let pinned = released("fixtures/later/lessons.txt");
    assert_eq!(pinned.lines().count(), 21);
    for line in pinned.lines() {
        let [name, count, expected] = Vec::from_iter(line.split(' '))[..] else { panic!("{line}") };
        let steps =
            steps(lessons::find(name).unwrap().source).into_iter().take(count.parse().unwrap());
        let outline = Vec::from_iter(steps.map(|step| format!("{} {}\n", step.pid, step.probe)));
        assert_eq!(format!("{:08x}", digest(&outline)), expected, "{name}");
    }
}
