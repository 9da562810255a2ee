//! The lines that direct a story, and the stories that they make.

use super::course::transcript;
use super::parse;
use super::questions::BRANCHING;
use crate::driver::Role;
use crate::link::{Link, Place};
use crate::markdown::plain;
use crate::timeline::Quiz;
use crate::{Scenario, Timeline, lessons, limits};
use expect_test::expect;
use proptest::prelude::*;
use std::ops::ControlFlow;

/// Every message about `text`, a line each.
pub fn messages(text: &str) -> String {
    let found = match Scenario::read(text) {
        Err(errors) => errors,
        Ok(scenario) => {
            let run = scenario.record();
            let report = run.report();
            let found = report.mismatches.iter().chain(&report.error).chain(&report.unknown);
            found.chain(run.misdirections()).cloned().collect()
        }
    };
    found.iter().map(|message| format!("{message}\n")).collect()
}

/// The run of a text that has nothing wrong with it.
pub fn run(text: &str) -> Timeline {
    assert_eq!(messages(text), "", "{text}");
    parse(text).record()
}

pub fn story(text: &str) -> String {
    transcript(&run(text))
}

pub fn quizzes(run: &Timeline) -> Vec<Quiz> {
    (0..run.stops()).filter_map(|stop| run.beat(stop)?.quiz.clone()).collect()
}

#[test]
fn each_word_is_still_a_variable() {
    for word in ["mark", "follow", "show", "hide", "stop", "ask", "try", "from", "p_user"] {
        let text = format!(
            "{word} = 3\ncheck {word} + 1 == 4\n{word} = fork()\n{word}: close(0) => 0\n\
             {word}: check file_t(0) == NULL\ncheck file_t(0) != NULL"
        );
        assert_eq!(messages(&text), "", "{word}");
    }
}

#[test]
fn directions_never_change_the_numbered_steps() {
    let steps = |text: &str| {
        let mut steps = vec![];
        parse(text).run(|live| {
            let step = live.step();
            steps.push((step.step, step.pid, step.probe));
            ControlFlow::Continue(())
        });
        steps
    };
    for lesson in lessons::ALL {
        let (program, mut bare) = (parse(lesson.source).0, lesson.source.to_owned());
        for statement in (0..program.len()).rev().map(|index| program.statement(index)) {
            if let Role::Direction(_) = statement.role {
                let line = bare[..statement.span.start as usize].rfind('\n').unwrap();
                bare.replace_range(line..statement.span.end as usize, "");
            }
        }
        assert!(bare != lesson.source && steps(&bare) == steps(lesson.source), "{}", lesson.name);
    }
}

#[test]
fn each_mistake_is_told_with_its_place() {
    let many_names = format!("stop{}", " ascend".repeat(limits::STOP_NAMES + 1));
    let cases = [
        "show bras",
        "hide",
        "mark a\nmark a",
        "mark 3",
        "main: mark a",
        "repeat 2 {\n  try \"x\" {\n  }\n}",
        "try \"x\" {\n  try \"y\" {\n  }\n}",
        "try \"x\" {\n  dup(0)",
        "try x {\n}",
        "mark here\ntry \"x\" from hear {\n}",
        "repeat 2 {\n  mark inner\n}\ntry \"x\" from inner {\n}",
        "try \"x\" {\n  dupe(0)\n}",
        "try \"x\" {\n  start\n}",
        "> See [this](=file_t(9)), [that](=nobody),\n> [these](=1 +) and [those](=\"a\").",
        "> See [this](=fi_list: 0).",
        "follow \"a\"",
        "stop ascnd\ndup(0)",
        &many_names,
        "dup(0)\nask \"What now?\"",
        "ask \"Which?\" 1 from 1, 2, 3, 4, 5, 6, 7",
        "ask \"How many?\" => file_t(0).f_count\nclose(0)",
        "ask what",
    ];
    expect![[r#"
        1:6: expected one of `scan`, `bars`, `tree`, `sums`, `terminal`, `file_t`, `vnode`, `v_data`, `v_op`, `proc_t`, `fields`, `lookup`, `aside`, `slots`, `templates`, `queues`, `bundle`, `pbundle`, `notes`, `variables`, `buffers`, `dnlc`, `txgs`, `dirty`, `arc`, `zil`, `disk`, found `bras`; did you mean `bars`?

        1:5: expected one of `scan`, `bars`, `tree`, `sums`, `terminal`, `file_t`, `vnode`, `v_data`, `v_op`, `proc_t`, `fields`, `lookup`, `aside`, `slots`, `templates`, `queues`, `bundle`, `pbundle`, `notes`, `variables`, `buffers`, `dnlc`, `txgs`, `dirty`, `arc`, `zil`, `disk`, found the end of the line

        2:1: there is a mark `a` already

        1:6: expected a name for this place, found `3`

        1:7: `mark` belongs to no process or thread

        2:3: a `try` cannot be inside a loop or another `try`

        1:1: `try` is not declared; Note that there is no `main`, so these statements run as its body.

        1:1: this `try` never ends; close it with `}` on a line of its own

        1:1: `try` is not a type; Note that there is no `main`, so these statements run as its body.

        2:14: no line above marks `hear`

        4:14: a `try` cannot set out from inside a block

        1:1: `try` is not declared; Note that there is no `main`, so these statements run as its body.

        2:3: a `try` starts at its first line, so it has no `start`

        1:15: `file_t(9)` is NULL here, so it cannot be shown
        1:35: `nobody` has no value yet; no line has set it so far, or the call that would has failed
        2:12: expected a value, found the end of the line
        2:30: `"a"` is "a", which is nothing in the picture

        1:15: `fi_list` is no process or thread

        1:8: `"a"` is "a", which is nothing in the picture

        1:6: no step after this line is called `ascnd`

        1:118: a `stop` may name at most 16 steps

        2:1: this asks about the next call, and none follows it

        1:39: a question may have at most 6 choices

        1:20: `file_t(0)` is NULL, so it has no `f_count`

        1:5: expected the question, in quotes, found `what`
    "#]].assert_eq(&cases.map(messages).join("\n"));
}

#[test]
fn a_story_with_few_directions_still_has_its_stops() {
    let cases = [
        "dup(0)\nclose(3)",
        "view tree\ndetail calls\ndup(0)\ndetail normal\nclose(3)",
        "> Before.\ndup(0)\nstart\n> After.\nclose(3)",
        "stop ascend\ndup(0)\nstop none\ndup(0)",
        "> Only words.\n\n> And more.",
        "dup(0)\nstart",
    ];
    expect![[r#"
                dup(0)
        1. (step 0) Process 100 calls dup(0), which copies a descriptor to the lowest free number.
        2. (step 17) dup(0) returns 3.
                close(3)  0
        3. (step 23) close(3) returns 0.

                dup(0)
        1. (step 0) Process 100 calls dup(0), which copies a descriptor to the lowest free number.
        2. (step 17) dup(0) returns 3.
                close(3)
        3. (step 18) Process 100 calls close(3), which gives a descriptor back.
        4. (step 19) Slot 3 no longer points at file A, but stays reserved until the close is complete.
        5. (step 22) Slot 3 is free again, so its own count falls, uf_alloc 1 → 0; no other node counts it.
        6. (step 23) close(3) returns 0.

        1. Before.
        2. After.
                close(3)  0
        3. (step 23) close(3) returns 0.

                dup(0)
        1. (step 0) Process 100 calls dup(0), which copies a descriptor to the lowest free number.
        2. (step 4) Node 0 counts only itself, and it is busy, so the search climbs to node 1.
        3. (step 5) Node 1 counts slots 1–2, and both are busy, so the search runs off the end of the table.
        4. (step 8) Node 0 counts only itself, and it is busy, so the search climbs to node 1.
        5. (step 9) Node 1 counts slots 1–2, and both are busy, so the search climbs to node 3.
        6. (step 10) Node 3 counts slots 3–6, and finds 0 of the 4 busy, so a free slot is among them.
                dup(0)  4
        7. (step 32) dup(0) returns 4.

        1. Only words.
        2. And more.

        1. (step 17) dup(0) returns 3.
    "#]].assert_eq(&cases.map(story).join("\n"));
    for text in ["", "# nothing", "x = 1"] {
        let run = run(text);
        assert_eq!((run.stops(), run.step_of_stop(0)), (1, 0), "{text}");
    }
}

#[test]
fn a_story_ends_where_an_error_stops_the_run() {
    let text = "> One.\nask \"What?\"\ndup(0)\nx = 1 / 0\nmark late\n> Never.\nclose(3)";
    let run = parse(text).record();
    assert_eq!(run.step_of_place(&Place::Mark("late".into())), None);
    expect![[r#"
        4:5: division by zero
        1. One.
            ? What? [] → It returns 3
                dup(0)  3
        2. (step 17) dup(0) returns 3.
    "#]]
    .assert_eq(&(messages(text) + &transcript(&run)));
}

#[test]
fn a_loop_tells_only_so_much() {
    let beats = |run: &Timeline| (0..run.stops()).filter_map(|stop| run.beat(stop)).count();
    let long = run("stop none\nrepeat 3000 {\n> Again.\nask \"What?\"\nclose(9)\n}");
    assert_eq!((beats(&long), quizzes(&long).len()), (limits::BEATS, limits::BEATS));
    assert_eq!(long.steps_at_stop(long.stops() - 1), long.steps());

    let words = "a".repeat(limits::RETOLD_BYTES / 4);
    assert_eq!(beats(&run(&format!("repeat 3000 {{\n> {words}\n}}"))), 4);
}

#[test]
fn a_link_names_a_step_by_its_mark_and_a_stop_by_its_number() {
    let lesson = run(BRANCHING);
    let fragment = "v=1&lesson=one-shot&step=copied&stop=2";
    let link = Link::parse(fragment).unwrap();
    assert_eq!((link.stop, link.fragment()), (Some(2), format!("#{fragment}")));
    assert_eq!(lesson.step_of_place(&link.step.unwrap()), Some(lesson.call_steps(0).end));
    assert_eq!(lesson.step_of_place(&Place::Step(7)), Some(7));
    assert_eq!(lesson.step_of_place(&Place::Mark("nowhere".into())), None);
    assert!(Link::parse("v=1&step=a-b").is_err());
    assert_eq!(lesson.step_of_stop(999), lesson.steps() - 1);

    let ended = run("dup(0)\nmark end");
    assert_eq!(ended.step_of_place(&Place::Mark("end".into())), Some(ended.steps() - 1));
}

#[test]
fn a_trace_can_be_directed() {
    let text = r#"title: A trace
stop none
7 pipe2([3, 4], 0) = 0
7: follow file_t(4)
> [It](=7) has [a pipe](=7: vnode_t(3)).
7: ask "How many will share the write end?" => file_t(4).f_count from 1, 2
mark forked
7 clone(child_stack=NULL, flags=SIGCHLD) = 8
> So has [its child](=8).
ask "What does it do?" from 0, EBADF
8 close(9) = -1 EBADF (Bad file descriptor)
"#;
    assert!(run(text).step_of_place(&Place::Mark("forked".into())).is_some_and(|step| step > 0));
    let slips = messages(&format!("{text}show me\ntry \"x\" {{\n> [Who](=99: 1)?\n"));
    expect![[r#"
                7: pipe2([3, 4], 0)
        1. (step 0) Process 7 calls pipe2([3, 4], 0).
        2. It has a pipe.
            ? How many will share the write end? [1 | 2] → 2
                7: clone(child_stack=NULL, flags=SIGCHLD)  8
        3. So has its child.
            ? What does it do? [It returns 0 | It fails with EBADF] → It fails with EBADF
                8: close(9)  EBADF
        4. (step 37) In process 8, close(9) fails with EBADF.
        12:1: show me
        13:1: try "x" {
        14:10: `99` is no process or thread
    "#]]
    .assert_eq(&(story(text) + &slips));
}

#[test]
fn check_sees_the_whole_chain() {
    let text = r#"
        fd = open("/etc/passwd", O_RDONLY)
        check p_user.u_finfo.fi_list[3].uf_file == file_t(fd)
        check p_user.u_finfo.fi_nfiles == fi_nfiles
        check vnode_t(fd).v_op.vop_read == "zfs_read" && vnode_t(0).v_op.vop_read == "spec_read"
    "#;
    assert_eq!(messages(text), "");
}

#[test]
fn the_gist_of_a_call_tells_a_firing_and_the_clock_once() {
    let mut told = String::new();
    for (name, step) in [("one-shot", 64), ("one-shot", 109), ("etime-with-events", 100)] {
        let run = parse(lessons::find(name).unwrap().source).record();
        // The last step of the turn is the end of `advance`, where there is one.
        let mut ends = vec![step, run.call_steps(step).end - 1];
        ends.dedup();
        for end in ends {
            for step in run.gist_at(end).into_iter().chain([end]) {
                let caption = plain(&run.frame(step).explanation().caption);
                told += &format!("{name} {end}: {step} {caption}\n");
            }
        }
    }
    expect![[r#"
        one-shot 64: 59 "one" joins the queue of the pipe's read end, which now holds 3 bytes.
        one-shot 64: 60 Fd 3 fires with POLLIN, and that disarms it.
        one-shot 64: 64 write(4, "one", 3) returns 3.
        one-shot 109: 103 The clock moves from 0s to 1s.
        one-shot 109: 107 The time is up: the call fails with ETIME.
        one-shot 109: 109 port_get(5, &ev, 1s) returns -1, and sets errno to ETIME.
        one-shot 110: 110 advance(1s) returns 0.
        etime-with-events 100: 92 The clock moves from 1s to 2s.
        etime-with-events 100: 98 The time is up: the call fails with ETIME.
        etime-with-events 100: 100 port_getn(5, list, 8, [1], 1s) returns -1 with errno ETIME, and nget is 0.
        etime-with-events 101: 101 advance(1s) returns 0.
    "#]].assert_eq(&told);
}

#[rustfmt::skip]
const LINES: &[&str] = &[
    "", "start", "start; # c", "/* c */ start", "dup(0)", "/* c */ close(3) # d", "pipe(p)",
    "read(3, buf, 1)", "exit(0)", "child = fork()", "child: exit(0)", "x = 1 / 0", "> é [a](=3)",
    "> [b](=child: file_t(0))", "mark a", "/* c */ mark b", "follow file_t(3)", "child: follow 0",
    "show scan", "hide bars", "stop none", "stop ascend calls", "detail all", "view port",
    "ask \"q\"", "ask \"q\" => fi_list[3]", "child: ask \"q\" fi_nfiles from 3, 7",
    "try \"t\" {\n dup(1)\n} # c", "try \"t\" from a {\n}", "try \"t\" from b {\n> n\n}",
    "repeat 2 {\n> r\nask \"q\"\ndup(0)\n} # c", "repeat 0 {\nmark c\n}",
];

proptest! {
    #![proptest_config(super::seeded(300))]

    #[test]
    fn any_story_runs_forwards_to_its_end_and_its_experiments_can_be_read(
        lines in prop::collection::vec(prop::sample::select(LINES), 0..12),
    ) {
        let text = format!("child = main\n{}", lines.join("\n"));
        let Ok(run) = Scenario::parse(&text).map(|it| it.record()) else { return Ok(()) };
        let steps: Vec<_> = (0..run.stops()).map(|stop| run.steps_at_stop(stop)).collect();
        prop_assert!(steps.is_sorted() && steps.last() == Some(&run.steps()), "{steps:?}");
        for stop in 0..run.stops() {
            prop_assert!(run.frame_of_stop(stop).eval("1").is_ok());
            let offers = run.beat(stop).into_iter().flat_map(|beat| &beat.offers);
            let tried = run.experiment_with("dup(2)", Some(stop), run.step_of_stop(stop));
            for text in offers.map(|(offer, _)| run.experiment(*offer).unwrap()).chain([tried]) {
                prop_assert!(Scenario::parse(&text).is_ok(), "{text}");
            }
        }
    }
}
