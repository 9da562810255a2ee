//! What is said about ZFS: its captions, `zdb`, and its questions.

use super::{parse, play};
use crate::explain::Explanation;
use crate::inspect::{Object, Tool};
use crate::kernel::Probe;
use crate::markdown::plain;
use crate::shell::{Filter, Question, practice};
use crate::view::View;
use expect_test::{expect, expect_file};
use std::collections::BTreeMap;

const FILE: &str = r#"
    view zfs
    zfs_set("recordsize", 4096)
    zfs_set("zfs_default_ibs", 12)
    fd = open("/tmp/f", O_RDWR | O_CREAT, 0644)
"#;

/// The first caption on each line of pseudocode that a step of ZFS lights.
#[test]
fn each_step_has_a_short_caption_that_fits_its_line() {
    let scenario = parse(include_str!("../../../tests/cases/zfs/rare-steps.fds"));
    let mut captions = BTreeMap::new();
    play(&scenario, |event| {
        if matches!(event.probe, Probe::Zfs(_) | Probe::Fail { .. }) {
            let Explanation { caption, listing, .. } = Explanation::of(&*scenario.0, event);
            assert!(plain(&caption).chars().count() <= 170, "{caption}");
            let listing = listing.unwrap_or_else(|| panic!("no line for: {caption}"));
            let line = format!("{}: {}", listing.function, listing.lines[listing.current].trim());
            captions.entry(line).or_insert(caption);
        }
    });
    let lines = captions.iter().map(|(line, caption)| format!("{line}\n    {caption}\n"));
    expect_file!["../../../tests/snapshots/zfs-steps.txt"].assert_eq(&String::from_iter(lines));
}

/// What `zdb` prints at the end, of the object that `chosen` names.
fn zdb(calls: &str, chosen: Option<&str>) -> String {
    let frame = parse(&format!("{FILE}{calls}")).record().frame(usize::MAX);
    let chosen: Option<Object> = chosen.map(|target| frame.object(target).expect(target));
    frame.printout(Tool::Zdb, chosen)
}

#[test]
fn zdb_prints_the_last_synced_txg() {
    let calls = r#"
        write(fd, "", 2 * 4096)
        sync()
        pwrite(fd, "x", 1, 33 * 4096)
        sync()
        rename("/tmp/f", "/tmp/g")
        ftruncate(fd, 0)
    "#;
    expect![[r#"
        Dataset rpool [ZPL]

            Object  lvl   iblk   dblk  dsize  lsize   %full  type
                17    3     4K     4K    36K   136K    8.82  ZFS plain file
        	dnode maxblkid: 33
        	path	/tmp/f
        	mode	100644
        	size	135169
        	parent	7
        	links	1
        Indirect blocks:
                       0 L2   0:20:1000 1000L/1000P F=3 B=8/8
                       0  L1  0:14:1000 1000L/1000P F=2 B=5/5
                       0   L0 0:12:1000 1000L/1000P F=1 B=5/5
                    1000   L0 0:13:1000 1000L/1000P F=1 B=5/5
                   20000  L1  0:19:1000 1000L/1000P F=1 B=8/8
                   21000   L0 0:18:1000 1000L/1000P F=1 B=8/8

        		segment [0000000000000000, 0000000000002000) size    8K
        		segment [0000000000021000, 0000000000022000) size    4K

        This is txg 10. The object has changed since, in memory.
    "#]]
    .assert_eq(&zdb(calls, None));
}

#[test]
fn zdb_follows_a_descriptor_into_a_snapshot() {
    let calls = r#"
        zfs_snapshot("s")
        unlink("/tmp/f")
        sync()
        dir = open("/.zfs/snapshot/s/tmp", O_RDONLY)
    "#;
    expect![[r#"
        Dataset rpool@s [ZPL]

            Object  lvl   iblk   dblk  dsize  lsize   %full  type
                 7    1   128K    512     1K    512  100.00  ZFS directory
        	dnode maxblkid: 0
        	path	/tmp
        	mode	41777
        	size	3
        	parent	4
        	links	2
        	microzap: 512 bytes, 1 entries

        		f = 17 (type: Regular File)
        Indirect blocks:
                       0 L0 0:11:200 200L/200P F=1 B=5/5

        		segment [0000000000000000, 0000000000000200) size   512
    "#]]
    .assert_eq(&zdb(calls, Some("file_t(dir)")));
    assert!(zdb(calls, Some("dnode_t(fd)")).contains("path\t???<object#17>\n"));
}

#[test]
fn zdb_says_what_it_does_not_show() {
    assert!(zdb("write(fd, \"x\", 1)", None).starts_with("Object 17 is not on the disk yet"));
    let long = zdb("write(fd, \"\", 100 * 4096)\nsync()", None);
    assert_eq!((long.matches(" B=").count(), long.matches("… and more").count()), (64, 1));
    let offers = |text| parse(text).record().frame(0).offers(Tool::Zdb);
    assert!(offers("sync()") && !offers("dup(0)"));
}

/// The right option of the last question, and its reason.
fn verdict(calls: &str) -> String {
    let timeline = parse(&format!("{FILE}write(fd, \"old\", 3 * 4096)\nsync()\n{calls}")).record();
    let question = timeline.questions(0, Filter::default()).last().unwrap();
    assert!(question.step >= timeline.call_steps(timeline.steps() - 1).start, "{calls}");
    plain(&format!("{} / {}", question.options[question.answer], question.reason))
}

#[test]
fn a_question_has_the_real_reason() {
    let small = "g = open(\"/tmp/g\", O_WRONLY | O_CREAT, 0644); write(g, \"a\", 1)";
    let verdicts = [
        "pread(fd, buf, 1, 0)",
        "drop_caches(); pread(fd, buf, 1, 0)",
        "pwrite(fd, \"x\", 1, 0); pread(fd, buf, 1, 0)",
        "ftruncate(fd, 99999); pread(fd, buf, 1, 50000)",
        "drop_caches(); pread(fd, buf, 1, 0); pread(fd, buf, 3 * 4096, 0)",
        "drop_caches(); pwrite(fd, \"x\", 1, 0)",
        "drop_caches(); pwrite(fd, \"x\", 4096, 0)",
        "drop_caches(); pwrite(fd, \"x\", 2 * 4096, 100)",
        "pwrite(fd, \"x\", 1, 0); pwrite(fd, \"x\", 1, 9); sync()",
        "pwrite(fd, \"x\", 1, 0); advance(1s)",
        "zfs_snapshot(\"s\"); pwrite(fd, \"x\", 1, 0); sync()",
        "zfs_snapshot(\"s\"); pwrite(fd, \"x\", 1, 0); sync(); pwrite(fd, \"y\", 1, 0); sync()",
        "zfs_snapshot(\"s\"); pwrite(fd, \"x\", 1, 0); sync(); zfs_destroy(\"s\")",
        "corrupt(fd, 0, 0); pread(fd, buf, 1, 0)",
        "corrupt(fd, 0, 0); drop_caches(); pread(fd, buf, 1, 0)",
        "corrupt(fd, 1, 0); drop_caches(); pread(fd, buf, 1, 0)",
        &format!("{small}; crash()"),
        &format!("{small}; fsync(fd); crash()"),
        &format!("{small}; fsync(g); write(g, \"b\", 1); crash()"),
    ]
    .map(|calls| format!("{calls}\n    {}\n", verdict(&calls.replace("; ", "\n"))));
    expect_file!["../../../tests/snapshots/zfs-verdicts.txt"].assert_eq(&verdicts.concat());
}

#[test]
fn a_seed_keeps_its_problem_and_its_answers() {
    let mut problems = String::new();
    for seed in 0..8 {
        let text = practice(View::Zfs, seed);
        problems += &text;
        for question in parse(&text).record().questions(0, Filter::default()) {
            let Question { prompt, mut options, answer, reason, .. } = question;
            options[answer].insert_str(0, "✓ ");
            problems += &format!("  {prompt}\n    {}\n    {reason}\n", options.join(" | "));
        }
    }
    expect_file!["../../../tests/snapshots/zfs-practice.txt"].assert_eq(&problems);
}
