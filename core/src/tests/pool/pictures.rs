//! The view of ZFS, and what a reader can ask and do in it.

use super::operations::{any_operation, program, text_of};
use crate::inspect::Object;
use crate::scene::{Canvas, Focus, Scene};
use crate::tests::pictures::proofread;
use crate::tests::{parse, seeded};
use crate::{Frame, Timeline, View};
use proptest::prelude::*;

const THREE_RECORDS: &str = "zfs_set(\"recordsize\", 4096)
fd = open(\"/tmp/f\", O_RDWR | O_CREAT, 0644)\nwrite(fd, \"old\", 3 * 4096)\nsync()\n";

fn run(rest: &str) -> Timeline {
    let timeline = parse(&format!("{THREE_RECORDS}start\n{rest}")).record();
    assert_eq!(timeline.report().error, None);
    timeline
}

fn frames_at<'a>(timeline: &'a Timeline, probe: &'a str) -> impl Iterator<Item = Frame> + 'a {
    let frames = (timeline.start()..timeline.steps()).map(|step| timeline.frame(step));
    frames.filter(move |frame| frame.step().unwrap().probe == probe)
}

fn last(timeline: &Timeline) -> Frame {
    timeline.frame(timeline.steps())
}

fn picture(frame: &Frame) -> Scene {
    frame.scene(View::Zfs, Canvas::new(1100, 455), Focus::default())
}

fn keys<'a>(scene: &'a Scene, start: &str) -> Vec<&'a str> {
    let keys = scene.shapes.iter().map(|shape| &*shape.key);
    let mut keys: Vec<_> = keys.filter(|key| key.starts_with(start)).collect();
    keys.sort();
    keys
}

#[test]
fn the_new_tree_grows_beside_the_old_and_shares_what_has_not_changed() {
    let timeline = run("pwrite(fd, \"x\", 1, 4096)\nadvance(5s)");
    let scene = picture(&frames_at(&timeline, "write-block").nth(1).unwrap());
    let children = |parent: &str| {
        keys(&scene, parent).iter().map(|key| &key[parent.len()..]).collect::<Vec<_>>()
    };
    assert_eq!(children("block:17:1:0:5>"), ["block:17:0:0:5", "block:17:0:1:5", "block:17:0:2:5"]);
    assert_eq!(children("block:17:1:0:8>"), ["block:17:0:0:5", "block:17:0:1:8", "block:17:0:2:5"]);

    let live = |probe| {
        picture(&frames_at(&timeline, probe).last().unwrap()).shapes_of(Object::Uberblock)[0]
            .key
            .clone()
    };
    assert_eq!([live("write-block"), live("uberblock")], ["uberblock:5", "uberblock:8"]);
}

#[test]
fn a_block_says_why_it_cannot_be_freed() {
    let note = |rest: &str| {
        let timeline = run(&format!("old = blkptr_t(fd, 0, 1)\n{rest}"));
        let frame = last(&timeline);
        frame.describe(frame.object("old").unwrap()).1.unwrap()
    };
    let snapshots = "zfs_snapshot(\"a\")\nzfs_snapshot(\"b\")\n";
    let change = "pwrite(fd, \"x\", 1, 4096)\nadvance(5s)\n";
    assert!(
        note(snapshots)
            .ends_with("the live tree points to it, and shares it with snapshots a and b.")
    );
    let dead = note(&format!("{snapshots}{change}zfs_snapshot(\"c\")"));
    assert!(dead.contains("in time for snapshots a and b. It waits on a dead list"), "{dead}");
    assert!(note(change).ends_with("until txg 10 has synced."));
}

#[test]
fn what_would_survive_changes_at_the_commit_and_at_the_uberblock() {
    let timeline = run(
        "g = creat(\"/tmp/g\")\nwrite(g, \"mail\", 4)\npwrite(fd, \"x\", 1, 0)\nfsync(g)\nsync()",
    );
    let losses = |probe| {
        frames_at(&timeline, probe)
            .map(|frame| frame.survival().unwrap().losses)
            .collect::<Vec<_>>()
    };
    let f = "/tmp/f would lose its latest changes.";
    assert_eq!(losses("promote"), [[f, "/tmp/g would be gone."]]);
    assert_eq!(losses("commit"), [vec![f, "/tmp/g would be empty, not \"mail\"."], vec![f]]);
    assert!(losses("write-block").iter().all(|losses| losses == &[f]));
    assert_eq!(losses("uberblock"), [[""; 0]]);
}

#[test]
fn each_button_makes_an_experiment_that_runs() {
    for rest in
        ["fstat(fd, &st)", "close(fd)", "zfs_snapshot(\"snap1\")", "child = fork()\nexit(0)"]
    {
        let timeline = run(rest);
        let actions = last(&timeline).pool_actions(None);
        for (call, probe) in actions.into_iter().zip(["entry", "snapshot", "damage", "power-cut"]) {
            let text = timeline.experiment_with(&call.unwrap(), None, timeline.steps() - 1);
            let tried = parse(&text).record();
            assert!(
                tried.report().error.is_none() && frames_at(&tried, probe).next().is_some(),
                "{text}"
            );
        }
    }
}

#[test]
fn a_file_of_many_records_folds_around_the_one_that_is_read() {
    let text =
        "zfs_set(\"recordsize\", 512)\nzfs_set(\"zfs_default_ibs\", 12)\nfd = creat(\"/tmp/f\")
        write(fd, \"\", 512 * 40000)\nsync()\ndrop_caches()\nfd = open(\"/tmp/f\", O_RDONLY)
        start\npread(fd, buf, 1, 512 * 12345)";
    let timeline = parse(text).record();
    let scene = picture(&frames_at(&timeline, "fetch").last().unwrap());
    assert!(scene.find("block:17:0:12345:5").is_some_and(|record| record.in_focus));
    let (shapes, height) = (scene.shapes.len(), scene.height);
    // Five levels, each on one line, are a little higher than the room.
    assert!(shapes < 150 && height <= 465, "{shapes} shapes, {height} high");
    let steps = (0..timeline.start())
        .step_by(timeline.start() / 7)
        .chain(timeline.start()..timeline.steps());
    assert_eq!(proofread(&timeline, steps, &[View::Zfs]), [""; 0]);
}

#[test]
fn a_run_with_no_pool_is_offered_the_line_that_gives_it_one() {
    let c = "#include <unistd.h>\nint main(void) { return write(1, \"x\", 1); }\n";
    for text in [
        "title: T\nview path\ncreat(\"/tmp/f\")\n",
        "creat(\"/tmp/f\")",
        c,
        "#!/bin/sh\necho hi > f\n",
    ] {
        let timeline = parse(text).record();
        assert!(
            !last(&timeline).has_pool()
                && picture(&last(&timeline)).description.contains("view zfs")
        );
        assert!(last(&parse(&timeline.with_pool()).record()).has_pool(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn no_picture_of_a_random_program_has_a_blemish(operations in program(any_operation(), 40)) {
        let timeline = parse(&text_of(&operations)).record();
        let steps = (0..timeline.steps()).step_by(1 + timeline.steps() / 40);
        prop_assert_eq!(proofread(&timeline, steps, &[View::Zfs, View::Path]), [""; 0]);
    }
}
