//! Does with any bytes what the page would. A panic or a hang is a fault.

use fdscope_core::shell::{DScript, Filter, Link, Reductions, Search, highlight};
use fdscope_core::{Scenario, View, decode};

pub fn exercise(bytes: &[u8]) {
    let Ok(text) = decode(bytes) else { return };
    if let Some(fragment) = text.strip_prefix("#v") {
        if let Ok(link) = Link::parse(&format!("v{}", fragment.trim_end())) {
            assert_eq!(Link::parse(&link.fragment()[1..]), Ok(link));
        }
        return;
    }
    if text.starts_with("#!") {
        if let Ok(script) = DScript::compile(&text, &[]) {
            let subject = Scenario::parse(
                "pipe(p)\nchild = fork()\nwrite(p[1], \"hi\", 2)\nchild: exit(1)\nopen(\"/a\", 0)",
            );
            subject.expect("it is valid").trace_with(&script, usize::MAX);
        }
        return;
    }
    text.lines().take(3).for_each(|line| drop(highlight(line)));
    let Ok(scenario) = Scenario::read(&text) else { return };
    if let Some(code) = scenario.code().filter(|_| bytes.len().is_multiple_of(8)) {
        Search::new(code, Reductions::ALL).advance();
    }
    let mut recording = scenario.begin_recording();
    // A long run is no fault, but it would starve the fuzzer.
    if (0..22).all(|_| recording.advance()) {
        return;
    }
    let timeline = recording.finish();
    let step = bytes.iter().map(|byte| usize::from(*byte)).sum::<usize>() % timeline.steps().max(1);
    let frame = timeline.frame(step);
    let view = View::DRAWN[bytes.len() % View::DRAWN.len()];
    frame.svg(view, 390 + 600 * (step as u32 % 2));
    frame.outline(None, &[]);
    timeline.question(step, Filter::default());
    timeline.trace().map(|trace| trace.excerpt(bytes.len() % 7..=99));
}

#[test]
fn what_was_found_is_mended() {
    let found: Vec<_> =
        std::fs::read_dir("found").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!found.is_empty());
    for path in found {
        eprintln!("{}", path.display());
        exercise(&std::fs::read(path).unwrap());
    }
}
