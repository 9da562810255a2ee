//! The lessons and the conformance scenarios.

use super::{corpus, parse, play};
use crate::explain::Explanation;
use expect_test::expect;
use std::ops::ControlFlow;

#[test]
fn every_expectation_holds() {
    let mut faults = vec![];
    for (name, scenario) in corpus() {
        let report = scenario.run(|_| ControlFlow::Continue(()));
        let found = report.mismatches.iter().chain(&report.error);
        faults.extend(found.map(|fault| format!("{name}:{fault}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_step_has_a_sentence_and_a_line_of_pseudocode() {
    for (name, scenario) in corpus() {
        play(&scenario, |event| {
            let explanation = Explanation::of(&*scenario.0, event);
            // A trace has calls that illumos lacks, and remarks of its own.
            let is_recorded = scenario.0.as_trace().is_some() && event.site.stack.len() == 1;
            assert!(
                explanation.listing.is_some() || is_recorded || event.probe.is_a_line(),
                "{name}: no pseudocode for {explanation:?}"
            );
            let text = crate::markdown::plain(&explanation.caption);
            // A line of C may have a star of its own.
            let marks: &[char] = if event.probe.is_a_line() { &['`'] } else { &['`', '*'] };
            let prose = text.replace("/* ", "").replace(" */", "").replace(" * ", " ");
            let has_marks = prose.contains(marks);
            assert!(text.ends_with('.') && !has_marks, "{name}: {text}");
        });
    }
}

#[test]
fn every_rule_has_a_scenario() {
    let names: Vec<_> = corpus().into_iter().map(|(name, _)| name).collect();
    for (folder, rules) in [("descriptors", 44), ("ports", 46), ("contracts", 45), ("zfs", 27)] {
        let untested = (1..=rules).filter(|rule| {
            !names.iter().any(|name| name.contains(&format!("rules/{folder}/{rule:02}-")))
        });
        assert_eq!(untested.collect::<Vec<_>>(), [0; 0], "{folder}");
    }
}

/// The probes of the tree are public: their names, order and arguments.
#[test]
fn a_search_reports_each_node_that_it_reads() {
    let mut lines = String::new();
    parse("dup(0)\ndup(0)\ndup(0)").run(|live| {
        let step = live.step();
        if step.line != 2 && ["fd_find", "fd_reserve", "flist_grow"].contains(&step.func) {
            let args: Vec<_> =
                step.args.iter().map(|(name, value)| format!("{name}={value}")).collect();
            lines += &format!("{} {} {} {}\n", step.line, step.func, step.probe, args.join(" "));
        }
        ControlFlow::Continue(())
    });
    expect![[r#"
        1 fd_find ascend fd=0 size=1 uf_alloc=1
        1 fd_find ascend fd=1 size=2 uf_alloc=2
        1 fd_find return fd=-1
        1 flist_grow grow from=3 to=7
        1 fd_find ascend fd=0 size=1 uf_alloc=1
        1 fd_find ascend fd=1 size=2 uf_alloc=2
        1 fd_find ascend fd=3 size=4 uf_alloc=0
        1 fd_find descend fd=3 size=2 ralloc=0 dir=left
        1 fd_find descend fd=3 size=1 ralloc=0 dir=left
        1 fd_find return fd=3
        1 fd_reserve update fd=3 uf_alloc=1
        3 fd_find ascend fd=0 size=1 uf_alloc=1
        3 fd_find ascend fd=1 size=2 uf_alloc=2
        3 fd_find ascend fd=3 size=4 uf_alloc=2
        3 fd_find descend fd=3 size=2 ralloc=0 dir=right
        3 fd_find descend fd=5 size=1 ralloc=0 dir=left
        3 fd_find return fd=5
        3 fd_reserve update fd=5 uf_alloc=1
        3 fd_reserve update fd=3 uf_alloc=3
    "#]]
    .assert_eq(&lines);
}
