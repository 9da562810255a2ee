//! Whether a call fails or sleeps as it did in the trace depends on much that a scenario only stands
//! in for. So such lines are on trial: the scenario is run, and one that does not hold becomes a comment.

use super::Writer;
use crate::driver::{Observer, Program, StepEvent};
use crate::import::Event;
use crate::pause::finish;
use crate::scenario::syntax;
use crate::source::{Fault, Source, Span};
use std::rc::Rc;

const MARK: &str = "  # line ";
/// One wrong line can make later ones wrong, so at first each run takes out only one.
const CAREFUL_RUNS: usize = 8;
const MOST_RUNS: usize = 16;

impl Writer {
    pub(super) fn trial(&self, event: &Event, call: &str) -> String {
        format!("{call}{MARK}{}", event.start)
    }
}

fn is_on_trial(line: &str) -> bool {
    let marked = line.rsplit_once(MARK).filter(|_| !line.starts_with('#'));
    marked.is_some_and(|(_, number)| number.parse::<u32>().is_ok())
}

pub fn judge(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    for run in 0..MOST_RUNS {
        if !lines.iter().any(|line| is_on_trial(line)) {
            break;
        }
        let mut wrong = wrong_lines(lines.join("\n"));
        wrong.retain(|index| is_on_trial(&lines[*index]));
        if run < CAREFUL_RUNS {
            wrong.truncate(1);
        }
        if wrong.is_empty() {
            break;
        }
        for index in wrong {
            lines[index] = format!("# {}, but not in the model", lines[index]);
        }
    }
    lines.join("\n") + "\n"
}

/// From 0, those that do not hold and the one that stops the run.
fn wrong_lines(text: String) -> Vec<usize> {
    struct Mismatches(Vec<Span>);
    impl Observer for Mismatches {
        fn step(&mut self, _: StepEvent) {}

        fn mismatch(&mut self, fault: Fault) {
            self.0.push(fault.span);
        }
    }
    let script = match Source::new(text).and_then(|source| finish(syntax::parse(source))) {
        Ok(script) => Rc::new(script),
        Err(errors) => return errors.iter().map(|error| error.line - 1).collect(),
    };
    let mut driver = script.clone().start();
    let mut found = Mismatches(vec![]);
    let error = loop {
        match driver.tick(&mut found) {
            Ok(true) => {}
            ended => break ended.err(),
        }
    };
    found.0.extend(error.map(|fault| fault.span));
    found.0.iter().map(|span| script.source().line(*span) - 1).collect()
}
