//! Stops, rows and narration.

use super::parse;
use crate::timeline::Filter;
use crate::{Detail, Timeline, View};

fn stops(timeline: &Timeline, filter: Filter) -> Vec<&'static str> {
    let stops = (0..timeline.steps()).filter(|step| timeline.is_stop(*step, filter));
    stops.map(|step| timeline.frame(step).step().unwrap().probe).collect()
}

#[test]
fn detail_and_start_hide_steps_and_never_renumber_them() {
    let plain = parse("close(2)\nclose(1)").record();
    let steered =
        parse("view tree\ndetail calls\nclose(2)\nstart\ndetail normal\nclose(1)").record();
    assert_eq!(steered.steps(), plain.steps());
    assert_eq!(steered.frame(steered.start()).step().unwrap().line, 6);
    assert_eq!(stops(&steered, Filter::default()), ["exit", "entry", "clear", "update", "exit"]);
    assert_eq!(
        stops(&steered, Filter { view: None, detail: Some(Detail::All) }).len(),
        plain.steps()
    );
    assert_eq!(steered.view_at(0, Filter { view: Some(View::Path), detail: None }), View::Path);
}

#[test]
fn a_result_shows_once_its_call_has_returned() {
    let timeline = parse("> one\nrepeat 2 {\ndup(0)\n}\n> two\nclose(9) => 0\n> three").record();
    let result = |row, step| timeline.row(row, step).unwrap().result.map(|result| result.text);
    let (first, last) = (timeline.call_steps(0), timeline.steps() - 1);
    assert_eq!(result(2, first.end - 2), None);
    assert_eq!(result(2, first.end - 1).unwrap(), "3");
    assert_eq!(result(2, last).unwrap(), "4");
    assert_eq!(result(5, last).unwrap(), "✗ EBADF");
    let narration = [0, first.end, last - 1, last].map(|step| timeline.narration_at(step)[0].1);
    assert_eq!(narration, ["one", "one", "two", "three"]);
}

#[test]
fn the_steps_before_an_error_can_be_played() {
    let timeline = parse("dup(0)\nclose(1 / 0)").record();
    assert_eq!(timeline.report().error.as_ref().unwrap().line, 2);
    assert_eq!(timeline.frame(usize::MAX).step().unwrap().text, "dup returns 3.");
}

#[test]
fn a_run_with_no_calls_has_a_picture_and_no_step() {
    let timeline = parse("check fi_nfiles == 3").record();
    assert_eq!((timeline.steps(), timeline.frame(0).step()), (0, None));
    assert!(timeline.frame(0).svg(View::Tree, 600).contains("node:2"));
}
