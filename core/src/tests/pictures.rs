//! Pictures, proofread without a browser.

use super::course::runs_of;
use super::programs::{concurrent_program, program, table_call};
use super::{corpus, parse, seeded};
use crate::inspect::Object;
use crate::kernel::proc::Pid;
use crate::scene::{Canvas, Focus, Scene, Shape};
use crate::timeline::Filter;
use crate::{Timeline, View, lessons};
use expect_test::expect_file;
use proptest::prelude::*;

/// A small phone, a large one, a column of a blog, a laptop, and a projector.
const CANVASES: [(i32, i32); 5] = [(320, 430), (374, 430), (640, 500), (790, 450), (860, 580)];
const VIEWS: [View; 5] = [View::Tree, View::Path, View::Port, View::Contract, View::Zfs];

pub fn under_the_hood() -> Focus {
    Focus { under_the_hood: true, ..Focus::default() }
}

pub fn scene(timeline: &Timeline, step: usize, view: View) -> Scene {
    timeline.frame(step).scene(view, Canvas::new(800, 560), under_the_hood())
}

/// Every blemish at `steps`, at every size. The story and the picture under the hood take turns.
pub fn proofread(
    timeline: &Timeline,
    steps: impl Iterator<Item = usize>,
    views: &[View],
) -> Vec<String> {
    let mut found = vec![];
    for (turn, step) in steps.enumerate() {
        let frame = timeline.frame(step);
        for (size, (width, height)) in CANVASES.into_iter().enumerate() {
            let under_the_hood = (turn + size) % 2 == 0;
            let focus = Focus { under_the_hood, ..Focus::default() };
            let depth = if under_the_hood { "under the hood" } else { "in the story" };
            for view in views {
                let blemishes = frame.scene(*view, Canvas::new(width, height), focus).blemishes();
                let place = format!("step {step}, {view:?} at {width} {depth}");
                found.extend(blemishes.iter().map(|blemish| format!("{place}: {blemish}")));
            }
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

/// The stage of a story on a laptop, a tablet, a phone, and a phone on its side.
const STAGES: [(i32, i32); 4] = [(1100, 455), (740, 430), (378, 335), (500, 300)];

/// What would keep a reader from seeing what the words of a stop are about.
fn faults_on_stage(scene: &Scene, mentions: &[(String, Object)], canvas: Canvas) -> Vec<String> {
    let mut found = scene.blemishes();
    let missing = mentions.iter().filter(|(_, object)| scene.shapes_of(*object).is_empty());
    found.extend(missing.map(|(target, _)| format!("{target} is not drawn")));

    let is_phone = canvas.width < 700;
    if !is_phone && scene.type_sizes().any(|size| size < 14) {
        found.push("some text is under 14 px".into());
    }
    if !is_phone && scene.height > canvas.height {
        found.push(format!("it is {} px high", scene.height));
    }
    let focus = scene.shapes.iter().filter(|shape| shape.in_focus).map(Shape::bounds);
    let top = focus.clone().map(|bounds| bounds.top).min().unwrap_or(0);
    let bottom = focus.map(|bounds| bounds.bottom).max().unwrap_or(0);
    if bottom - top > canvas.height {
        found.push(format!("its focus is {} px high", bottom - top));
    }
    found
}

fn faults_of_story(run: &Timeline) -> Vec<String> {
    let (mut found, mut first_sizes) = (vec![], vec![]);
    for stop in 0..run.stops() {
        let (frame, view) = (run.frame_of_stop(stop), run.view_of_stop(stop, Filter::default()));
        let mentions = run.beat(stop).map_or(&[][..], |beat| &beat.mentions);
        for (width, height) in STAGES {
            let canvas = Canvas::new(width, height);
            let scene = frame.scene(view, canvas, Focus::default());
            let mut faults = faults_on_stage(&scene, mentions, canvas);
            match first_sizes.iter().find(|(stage, _)| *stage == (view, width)) {
                None => first_sizes.push(((view, width), scene.type_size)),
                Some((_, size)) if *size == scene.type_size => {}
                Some((_, size)) => {
                    faults.push(format!("type of {size} becomes {}", scene.type_size))
                }
            }
            found.extend(
                faults.iter().map(|fault| format!("stop {} at {width}: {fault}", stop + 1)),
            );
        }
    }
    found
}

#[test]
fn every_stop_of_every_story_fits_its_stage_and_draws_what_it_names() {
    let mut found = vec![];
    for lesson in lessons::ALL {
        for (number, run) in runs_of(lesson.source).iter().enumerate() {
            let faults = faults_of_story(run).into_iter();
            found.extend(faults.map(|fault| format!("{}, run {number}, {fault}", lesson.name)));
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn no_lesson_has_a_blemish_between_its_stops() {
    let mut found = vec![];
    for lesson in lessons::ALL {
        let timeline = parse(lesson.source).record();
        // A set-up of ten thousand like calls is sampled.
        let set_up = (0..timeline.start()).step_by(1 + timeline.start() / 20);
        let played = timeline.start()..timeline.steps();
        let stride = 3.max(played.len() / 100);
        let blemishes = proofread(&timeline, set_up.chain(played.step_by(stride)), &VIEWS);
        found.extend(blemishes.iter().map(|blemish| format!("{}, {blemish}", lesson.name)));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn no_conformance_scenario_has_a_blemish() {
    let mut found = vec![];
    for (name, scenario) in corpus().into_iter().filter(|(name, _)| name.ends_with(".fds")) {
        let timeline = scenario.record();
        let steps = (0..timeline.steps()).step_by(1 + timeline.steps() / 20);
        let blemishes = proofread(&timeline, steps, &VIEWS);
        found.extend(blemishes.iter().map(|blemish| format!("{name}, {blemish}")));
    }
    assert!(found.is_empty(), "{found:#?}");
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
    assert!(scene.markup().contains(">inferred<"));
    assert!(height("data:") < height("file:") / 2);
}

#[test]
fn a_phone_shortens_a_name_before_it_drops_or_cuts_it() {
    let timeline = parse("f = creat(\"a\", 0)\nftruncate(f, 1000000000)").record();
    let picture = |step| {
        let scene = timeline.frame(step).scene(View::Path, Canvas::new(320, 430), under_the_hood());
        scene.markup()
    };
    let pictures: String = (0..timeline.steps()).map(picture).collect();
    assert!(pictures.contains(">rsvd<") && !pictures.contains(">rese"));
    assert!(pictures.contains(">tty<") && !pictures.contains(">term…"));
}

#[test]
fn pointing_at_a_node_shows_its_arithmetic() {
    let timeline = parse("dup2(0, 14)").record();
    let focus = Focus { pointed: Some(Object::Slot(Pid(100), 9)), ..Focus::default() };
    let scene = timeline.frame(usize::MAX).scene(View::Tree, Canvas::new(800, 560), focus);
    assert!(scene.markup().contains("CSIZE 2, LPARENT 7, RPARENT 11"));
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
}
