//! Pictures, proofread without a browser.

use super::programs::{concurrent_program, program, table_call};
use super::{corpus, parse, seeded};
use crate::inspect::Object;
use crate::kernel::proc::Pid;
use crate::scene::{Canvas, Focus, Scene};
use crate::timeline::Filter;
use crate::{Timeline, View, lessons};
use expect_test::expect_file;
use proptest::prelude::*;

/// A small phone, a large one, a column of a blog, a laptop, and a projector.
const CANVASES: [(i32, i32); 5] = [(320, 430), (374, 430), (640, 500), (790, 450), (860, 580)];

pub fn scene(timeline: &Timeline, step: usize, view: View) -> Scene {
    timeline.frame(step).scene(view, Canvas::new(800, 560), Focus::default())
}

/// Every blemish at `steps`, at every size.
pub fn proofread(
    timeline: &Timeline,
    steps: impl Iterator<Item = usize>,
    views: &[View],
) -> Vec<String> {
    let mut found = vec![];
    for step in steps {
        let frame = timeline.frame(step);
        for (view, (width, height)) in
            views.iter().flat_map(|view| CANVASES.map(|canvas| (view, canvas)))
        {
            let blemishes =
                frame.scene(*view, Canvas::new(width, height), Focus::default()).blemishes();
            found.extend(
                blemishes
                    .iter()
                    .map(|blemish| format!("step {step}, {view:?} at {width}: {blemish}")),
            );
        }
    }
    found.truncate(12);
    found
}

/// The same, for every step at which playback stops in `view`.
pub fn proofread_stops(timeline: &Timeline, view: View) -> Vec<String> {
    let filter = Filter { view: Some(view), detail: None };
    let stops = (0..timeline.steps()).filter(|step| timeline.is_stop(*step, filter));
    proofread(timeline, stops, &[view])
}

#[test]
fn no_lesson_has_a_blemish_at_any_step() {
    for lesson in lessons::ALL {
        let timeline = parse(lesson.source).record();
        // A set-up of ten thousand like calls is sampled.
        let set_up = (0..timeline.start()).step_by(1 + timeline.start() / 400);
        let found = proofread(
            &timeline,
            set_up.chain(timeline.start()..timeline.steps()),
            &[View::Tree, View::Path, View::Port, View::Contract],
        );
        assert!(found.is_empty(), "{}: {found:#?}", lesson.name);
    }
}

#[test]
fn no_conformance_scenario_has_a_blemish() {
    for (name, scenario) in corpus().into_iter().filter(|(name, _)| name.ends_with(".fds")) {
        let timeline = scenario.record();
        let found = proofread(
            &timeline,
            (0..timeline.steps()).step_by(1 + timeline.steps() / 60),
            &[View::Tree, View::Path, View::Port, View::Contract],
        );
        assert!(found.is_empty(), "{name}: {found:#?}");
    }
}

#[test]
fn five_processes_with_forty_descriptors_each_fit_on_a_screen() {
    let text = "repeat 35 as i {\ncreat(\"/tmp/\" + i)\n}\npipe(p)\nrepeat 4 {\nchild = fork()\n\
        }\nchild: read(p[0], buf, 9)\nstart\nwrite(p[1], \"x\", 1)\nchild: exit(0)";
    let timeline = parse(text).record();
    let steps = timeline.start()..timeline.steps();
    assert_eq!(proofread(&timeline, steps.clone(), &[View::Path]), [""; 0]);
    for scene in timeline.call_steps(steps.start).map(|step| scene(&timeline, step, View::Path)) {
        assert!(scene.height <= 660, "{}", scene.height);
        assert!(
            ["title:100", "title:104", "fd:100:39", "fd:104:38"]
                .iter()
                .all(|key| scene.shapes.iter().any(|shape| shape.key == *key))
        );
    }
}

#[test]
fn no_card_moves_during_a_call() {
    for lesson in lessons::ALL.iter().filter(|lesson| lesson.source.contains("view path")) {
        let timeline = parse(lesson.source).record();
        for step in (timeline.start() + 1..timeline.steps())
            .filter(|step| timeline.call_steps(*step).start != *step)
        {
            let (before, after) =
                (scene(&timeline, step - 1, View::Path), scene(&timeline, step, View::Path));
            let cards = after.shapes.iter().filter(|shape| {
                ["fd:", "file:", "vnode:", "data:", "process:"]
                    .iter()
                    .any(|kind| shape.key.starts_with(kind))
            });
            let moved: Vec<_> = cards
                .filter(|card| {
                    before.shapes.iter().any(|old| old.key == card.key && old.at != card.at)
                })
                .map(|card| &card.key)
                .collect();
            assert!(moved.is_empty(), "{}, step {step}: {moved:?}", lesson.name);
        }
    }
}

#[test]
fn the_largest_table_has_no_blemish() {
    let text = "setrlimit(RLIMIT_NOFILE, 65536)\nrepeat 65532 {\ndup(0)\n}\nstart\nclose(43690)\n\
        dup(0)\ndup(0)\nclose(32767)\ndup(0)";
    let timeline = parse(text).record();
    let found = proofread(&timeline, timeline.start()..timeline.steps(), &[View::Tree, View::Path]);
    assert!(found.is_empty(), "{found:#?}");
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn no_path_has_a_blemish(text in concurrent_program(30)) {
        let timeline = parse(&text).record();
        let found = proofread(&timeline, (0..timeline.steps()).step_by(3), &[View::Path]);
        prop_assert!(found.is_empty(), "{found:#?}");
    }

    #[test]
    fn no_table_has_a_blemish(text in program(table_call(), 25)) {
        let timeline = parse(&text).record();
        let found = proofread_stops(&timeline, View::Tree);
        prop_assert!(found.is_empty(), "{found:#?}");
    }
}

#[test]
fn the_proofreader_sees_an_overlap_and_a_clipped_shape() {
    let mut scene = scene(&parse("dup(0)").record(), 0, View::Tree);
    let node =
        |scene: &Scene, key: &str| scene.shapes.iter().position(|shape| shape.key == key).unwrap();
    let (zero, one, two) = (node(&scene, "node:0"), node(&scene, "node:1"), node(&scene, "node:2"));
    scene.shapes[zero].at = scene.shapes[one].at;
    scene.shapes[two].at.x = scene.width;
    let found = scene.blemishes();
    assert!(
        found.contains(&"node:1 overlaps node:0".into())
            && found.contains(&"node:2 is clipped".into()),
        "{found:?}"
    );
}

#[test]
fn a_folded_tree_shows_the_nodes_of_every_step_and_accounts_for_every_slot() {
    let timeline = parse(lessons::find("ten-thousand-descriptors").unwrap().source).record();
    for step in timeline.start()..timeline.steps() {
        let (told, scene) =
            (timeline.frame(step).step().unwrap(), scene(&timeline, step, View::Tree));
        let keys: Vec<_> = scene.shapes.iter().map(|shape| &*shape.key).collect();
        if told.func.starts_with("fd_") {
            assert!(keys.contains(&&*format!("node:{}", told.args[0].1)), "step {step}");
        }
        let folded: usize = keys
            .iter()
            .filter_map(|key| key.strip_prefix("fold:")?.split_once('+')?.1.parse::<usize>().ok())
            .sum();
        assert_eq!(folded + keys.iter().filter(|key| key.starts_with("node:")).count(), 16383);
    }
}

#[test]
fn the_bad_descriptor_is_marked_at_every_width() {
    let frame = parse("datamodel(ILP32)\nfcntl(196, F_BADFD, 0)").record().frame(usize::MAX);
    for (width, _) in CANVASES {
        assert!(frame.svg(View::Tree, width as u32).contains(">fi_badfd 196<"), "at {width}");
    }
}

#[test]
fn a_card_with_no_fields_has_no_room_for_them() {
    let timeline = parse("read(0, \"a\", 1) = 1").record();
    let scene = scene(&timeline, usize::MAX, View::Path);
    let height = |kind| {
        scene.shapes.iter().find(|shape| shape.key.starts_with(kind)).unwrap().bounds().height()
    };
    assert!(scene.document("").contains(">inferred<"));
    assert!(2 * height("data:") < height("vnode:"));
}

#[test]
fn a_phone_shortens_a_name_before_it_drops_or_cuts_it() {
    let timeline = parse("f = creat(\"a\", 0)\nftruncate(f, 1000000000)").record();
    let shows = |text| {
        (0..timeline.steps()).any(|step| timeline.frame(step).svg(View::Path, 374).contains(text))
    };
    assert!(shows(">size<") && shows(">rsvd<") && !shows(">rese"));
}

#[test]
fn pointing_at_a_node_shows_its_arithmetic() {
    let timeline = parse("dup2(0, 14)").record();
    let focus = Focus { pointed: Some(Object::Slot(Pid(100), 9)), ..Focus::default() };
    let scene = timeline.frame(usize::MAX).scene(View::Tree, Canvas::new(800, 560), focus);
    assert!(scene.document("").contains("CSIZE 2, LPARENT 7, RPARENT 11"));
    assert_eq!(scene.blemishes(), [""; 0]);
}

#[test]
fn the_readme_shows_what_the_product_draws() {
    let picture = |lesson: &str, words: &str| {
        let timeline = parse(lessons::find(lesson).unwrap().source).record();
        let mut frames = (timeline.start()..timeline.steps()).map(|step| timeline.frame(step));
        frames
            .find(|frame| frame.explanation().caption.contains(words))
            .unwrap()
            .svg(View::Auto, 840)
    };
    expect_file!["../../../docs/tree.svg"].assert_eq(&picture("lowest-descriptor", "go right"));
    expect_file!["../../../docs/path.svg"].assert_eq(&picture("fork-and-exec", "moves for both"));
}
