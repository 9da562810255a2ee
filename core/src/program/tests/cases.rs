//! The programs in `tests/programs`, whose README says what each folder expects.

use super::*;
use crate::Scenario;
use crate::program::library::{COMPILER, utility, utility_names};

/// With runs of blanks squeezed, and none at the start of a line.
fn squeezed(text: &str) -> String {
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    text.split('\n').map(words).collect::<Vec<_>>().join("\n")
}

fn each_prints_what_is_expected(folder: &str) {
    let mut failures = String::new();
    for (path, text) in programs_in(folder) {
        let input = fs::read(path.with_extension("in")).unwrap_or_default();
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        let language = Language::of_file(path.to_str().unwrap());
        assert_eq!(Some(Language::of_program(&text)), language, "{}", path.display());
        let ran = run_with(&text, in_pipes(), &input);
        if squeezed(&ran.output) != squeezed(&expected) || ran.status != 0 {
            failures += &format!("{}\nexpected {expected:?}\n{ran:?}\n\n", path.display());
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn posix() {
    each_prints_what_is_expected("posix");
}

#[test]
fn illumos() {
    each_prints_what_is_expected("illumos");
}

#[test]
fn libc() {
    each_prints_what_is_expected("libc");
}

#[test]
fn shell() {
    each_prints_what_is_expected("shell");
}

#[test]
fn a_fault_is_named_at_its_line_and_only_once() {
    for (path, text) in programs_in("faults") {
        let line = 1 + text.lines().position(|line| line.contains("/* fault */")).unwrap();
        let ran = run(&text);
        let is_there = ran.problems.starts_with(&format!("{line}:"));
        assert!(is_there && ran.problems.lines().count() == 1, "{}: {ran:?}", path.display());
        assert_ne!(ran.status, 0);
    }
}

#[test]
fn libc_and_every_utility_compile() {
    assert_eq!(COMPILER.with(|compiler| compiler.check_library()), []);
    assert!(utility_names().filter_map(utility).count() >= 16);
}

/// The page runs a program line by line, and at a terminal.
#[test]
fn each_can_be_recorded_told_and_drawn() {
    let folders = ["posix", "illumos", "shell", "races"];
    for (path, text) in folders.into_iter().flat_map(programs_in) {
        let scenario = Scenario::read(&text).unwrap();
        assert!(scenario.code().is_some(), "{} is not taken as a program", path.display());
        let timeline = scenario.begin_recording().finish();
        assert_eq!(timeline.report().error, None, "{}", path.display());
        for step in (0..timeline.steps()).step_by(1 + timeline.steps() / 12) {
            let frame = timeline.frame(step);
            assert!(!frame.step().unwrap().text.is_empty(), "{}: step {step}", path.display());
            assert!(frame.svg(crate::View::Auto, 840).contains("<text"));
        }
    }
}
