//! What each lesson says, step by step. A change of wording shows here as a diff, to be read.

use super::parse;
use crate::lessons;
use expect_test::expect_file;
use std::fmt::Write;

#[test]
fn every_lesson_has_the_captions_of_its_snapshot() {
    for lesson in lessons::ALL {
        let scenario = parse(lesson.source);
        let timeline = scenario.record();
        let mut text = String::new();
        timeline.revisit(timeline.start()..timeline.steps(), &mut |program, event| {
            let explanation = crate::explain::Explanation::of(program, event);
            writeln!(text, "{} {}", event.number, explanation.caption).unwrap();
            if let Some(note) = explanation.note {
                writeln!(text, "    {note}").unwrap();
            }
            true
        });
        let path = format!("../../../tests/snapshots/captions/{}.txt", lesson.name);
        expect_file![path].assert_eq(&text);
    }
}

#[test]
fn a_named_fifo_is_not_called_a_pipe_nor_a_directory_a_device() {
    let text = r#"
        mkfifo("/tmp/f", 0644)
        fifo = open("/tmp/f", O_RDWR)
        write(fifo, "x", 1)
        dir = open("/dev", O_RDONLY)
        read(dir, buf, 1)
    "#;
    let mut captions = String::new();
    let scenario = parse(text);
    super::play(&scenario, |event| {
        captions += &crate::explain::Explanation::of(&*scenario.0, event).caption;
    });
    for words in ["the FIFO's queue", "A FIFO has no position", "`VTOSDEV`"] {
        assert!(captions.contains(words), "{words}: {captions}");
    }
}

#[test]
fn the_end_of_a_power_cut_says_what_it_has_cost() {
    let aftermath = |calls: &str| {
        let set_up = "view zfs\nf = creat(\"/tmp/f\", 0644)\nwrite(f, \"old\", 3)\nsync()";
        parse(&format!("{set_up}\n{calls}")).record().frame(usize::MAX).aftermath()
    };
    let (write, make) = ("pwrite(f, \"new\", 3, 0)", "creat(\"/tmp/g\", 0644)");
    assert_eq!(
        aftermath(&format!("{write}\n{make}\ncrash()")).unwrap(),
        r#"/tmp/f holds "old", not "new". /tmp/g is gone."#
    );
    assert_eq!(
        aftermath(&format!("{write}\nfsync(f)\ncrash()")).unwrap(),
        "Every file is as it was."
    );
    assert_eq!(aftermath(write), None);
}
