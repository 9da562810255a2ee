//! Stops, rows and narration.

use super::parse;
use crate::inspect::{Object, Tool};
use crate::kernel::fd::FileId;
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
    assert_eq!(timeline.frame(usize::MAX).step().unwrap().text, "dup(0) returns 3.");
}

#[test]
fn a_run_with_no_calls_has_a_picture_and_no_step() {
    let timeline = parse("check fi_nfiles == 3").record();
    assert_eq!((timeline.steps(), timeline.frame(0).step()), (0, None));
    assert!(timeline.frame(0).svg(View::Tree, 600).contains("node:2"));
}

#[test]
fn a_read_takes_each_hop_as_a_step_and_the_path_view_skips_the_tree() {
    let timeline =
        parse("view path\nfd = open(\"/etc/passwd\", O_RDONLY)\nread(fd, buf, 1)").record();
    let open = ["entry", "new", "start", "component", "component", "attach", "fill", "exit"];
    let read = [
        "entry",
        "hold",
        "file",
        "vnode",
        "operation",
        "data",
        "transfer",
        "offset",
        "release",
        "exit",
    ];
    assert_eq!(stops(&timeline, Filter::default()), [&open[..], &read].concat());
}

#[test]
fn auto_changes_view_only_where_the_work_moves() {
    let views = |call: &str| {
        let timeline = parse(&format!("dup(0)\nclose(3)\n{call}")).record();
        let mut views: Vec<_> = timeline
            .call_steps(timeline.steps())
            .map(|step| timeline.view_at(step, Filter::default()))
            .collect();
        views.dedup();
        views
    };
    assert_eq!(views("open(\"/etc/passwd\", O_RDONLY)"), [View::Tree, View::Path]);
    assert_eq!(views("open(\"/none\", O_RDONLY)"), [View::Tree, View::Path]);
    assert_eq!(views("pipe(p)"), [View::Tree, View::Path]);
    assert_eq!(views("dup(0)"), [View::Path, View::Tree]);
    assert_eq!(views("close(1)"), [View::Path]);
}

#[test]
fn a_file_is_followed_through_every_process() {
    let timeline =
        parse("pipe(p)\nc = fork()\nc: dup2(p[1], 1)\nclose(p[0])\nc: write(1, \"x\", 1)").record();
    let history = timeline.history(Object::File(FileId(2)), &timeline.frame(0)).unwrap();
    let rows: Vec<_> = history.rows.iter().map(|row| format!("{} {}", row.pid, row.call)).collect();
    assert_eq!(rows, ["100 pipe(p)", "100 fork()", "101 dup2(p[1], 1)", "101 write(1, \"x\", 1)"]);
}

#[test]
fn pfiles_prints_each_kind_of_file() {
    let text = "closefrom(1)\nopen(\"/etc/passwd\", O_RDONLY | O_CLOEXEC)\nread(1, buf, 4)\n\
        pipe2(p, O_NONBLOCK)\nclose(3)\n\
        socket(AF_INET, SOCK_DGRAM, 0)\nconnect(3, \"127.0.0.1:53\")";
    expect_test::expect![[r#"
        100:	scenario
          Current rlimit: 256 file descriptors
           0: S_IFCHR mode:0620 dev:257,0 ino:16 uid:0 gid:0 rdev:15,0
              O_RDWR|O_LARGEFILE
              /dev/pts/1
              offset:0
           1: S_IFREG mode:0644 dev:256,0 ino:6 uid:0 gid:0 size:42
              O_RDONLY|O_LARGEFILE FD_CLOEXEC
              /etc/passwd
              offset:4
           2: S_IFIFO mode:0000 dev:259,0 ino:1 uid:0 gid:0 size:0
              O_RDWR|O_NONBLOCK
           3: S_IFSOCK mode:0666 dev:260,0 ino:1 uid:0 gid:0 rdev:0,0
              O_RDWR
        	SOCK_DGRAM
        	sockname: AF_INET 127.0.0.1  port: 32768
        	peername: AF_INET 127.0.0.1  port: 53
    "#]]
    .assert_eq(&parse(text).record().frame(usize::MAX).printout(Tool::Pfiles, None));
}

#[test]
fn a_call_that_is_one_stop_keeps_its_narration_and_its_reason() {
    let timeline = parse("detail calls\n> one\nclose(0)\n> two\nclose(0)\n> the rule").record();
    let last = timeline.steps() - 1;
    assert_eq!(timeline.narration_at(last), [(3, "two"), (5, "the rule")]);
    let gist = timeline.gist_at(last)[0];
    assert!(timeline.frame(gist).step().unwrap().text.starts_with("Slot 0 is free"));
    assert!(timeline.gist_at(last - 1).is_empty());
}

#[test]
fn a_call_that_moves_the_clock_or_a_limit_is_summed_up_by_that() {
    for (call, words) in [("advance(1s)", "from 0s to 1s"), ("setrlimit(RLIMIT_NOFILE, 4)", "256")]
    {
        let timeline = parse(&format!("detail calls\n{call}")).record();
        let gist = timeline.gist_at(timeline.steps() - 1)[0];
        assert!(timeline.frame(gist).step().unwrap().text.contains(words), "{call}");
    }
}

#[test]
fn an_expression_sees_the_kernel_and_the_variables_of_its_step() {
    let text = "fd = open(\"/etc/passwd\", O_RDONLY)\nkid = fork()\nkid: close(fd)\nfd = dup(0)";
    let timeline = parse(text).record();
    let eval = |step, text| match timeline.frame(step).eval(text) {
        Ok(value) => value.to_string(),
        Err(error) => error.to_string(),
    };
    let [opened, forked, closed, last] = [2, 3, 4, 5].map(|line| {
        timeline.step_of_line(line).map_or(timeline.steps() - 1, |next_call| next_call - 1)
    });
    assert_eq!([opened, forked, last].map(|step| eval(step, "file_t(3).f_count")), ["1", "2", "1"]);
    assert_eq!(eval(closed, "file_t(3)"), "NULL", "the child is the one that runs");
    assert_eq!([opened, last - 1, last].map(|step| eval(step, "fd")), ["3", "3", "4"]);
    assert_eq!(eval(opened, "vnode_t(fd).v_path"), "\"/etc/passwd\"");
    expect_test::expect![[r#"
        1:1: `fd` has no value yet; no line has set it so far, or the call that would has failed
        1:1: `file_t(9)` is NULL, so it has no `f_count`
        1:4: expected a value, found the end of the line
        1:3: expected the end of the expression, found `2`
        1:11: nothing has a field `f_cuont`; did you mean `f_count`?
        1:1: expected an expression, on one line
        1:1: the call `dup` cannot be part of an expression; give it a line of its own, as in `n = dup(…)`
        1:1: expected an expression, on one line
    "#]].assert_eq(
        &["fd", "file_t(9).f_count", "1 +", "1 2", "file_t(0).f_cuont", "", "dup(0)", "1\n2"]
            .map(|text| eval(0, text) + "\n")
            .concat(),
    );
}

#[test]
fn every_error_of_a_text_comes_through_a_question_mark() {
    fn read(text: &str) -> Result<crate::Scenario, Box<dyn std::error::Error>> {
        Ok(text.parse()?)
    }
    assert!(read("dup(0)").is_ok());
    let message = read("dup(\nclose(1, 2)").err().unwrap().to_string();
    assert_eq!(message.lines().map(|line| &line[..2]).collect::<Vec<_>>(), ["1:", "2:"]);
}
