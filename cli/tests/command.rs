//! The command, as a user runs it.

mod common;

use common::{fdscope, spawn};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::Command;

#[test]
fn run_prints_each_call_with_its_result() {
    let ran =
        fdscope(&["run", "-"], "fd = open(\"/etc/passwd\", O_RDONLY | O_CLOEXEC)\nclose(fd + 1)");
    assert_eq!(
        ran.lines(),
        ["open(\"/etc/passwd\", O_RDONLY | O_CLOEXEC) = 3", "close(4) Err#9 EBADF"]
    );
    assert_eq!((ran.status, &*ran.err), (0, ""));
}

#[test]
fn the_status_tells_a_mismatch_from_unusable_input() {
    let ran = fdscope(&["run", "-"], "dup(0) => 4\ndup(0) => 4");
    assert_eq!(
        (ran.status, &*ran.err, ran.out.lines().count()),
        (1, "-:1:11: expected 4, found 3\n", 2)
    );
    let ran = fdscope(&["run", "-"], "dup(0)\n  opne(1)");
    assert_eq!(
        (ran.status, &*ran.err, &*ran.out),
        (2, "-:2:3: there is no call `opne`; did you mean `open`?\n", "")
    );
    let ran = fdscope(&["run", "missing.fds", "lowest-descriptor"], "");
    assert_eq!(ran.status, 2);
    assert!(
        ran.err.starts_with("missing.fds: no such file or lesson") && ran.out.contains("close(9)")
    );
}

#[test]
fn json_has_a_line_for_each_step_that_the_summary_counts() {
    let text = "repeat 2 {\nclose(1)\n}\ncheck 0";
    let steps: Vec<Value> = fdscope(&["run", "--json", "-"], text)
        .out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let summary: Value =
        serde_json::from_str(&fdscope(&["run", "--summary", "-"], text).out).unwrap();
    assert_eq!(
        summary,
        json!({"calls": 2, "modelled": 2, "skipped": 0, "unknown": 0, "mismatches": 1, "steps": steps.len()})
    );
    assert!(steps.iter().enumerate().all(|(i, step)| step["step"] == i));
    let update = steps.iter().find(|step| step["func"] == "fd_reserve").unwrap();
    let text =
        "Slot 1 is free again, so its own count falls, uf_alloc 2 → 1; no other node counts it.";
    let wanted = json!({
        "step": 4, "line": 2, "pid": 100, "tid": 1, "func": "fd_reserve", "probe": "update", "text": text,
        "args": {"fd": 1, "uf_alloc": 1}, "stack": ["close", "closeandsetf", "setf", "fd_reserve"],
    });
    assert_eq!(*update, wanted);
}

#[test]
fn svg_is_well_formed_whatever_a_path_holds() {
    let ran =
        fdscope(&["svg", "-", "--step", "0", "--view", "tree"], r#"creat("/tmp/<b>&\"\x01")"#);
    let document = roxmltree::Document::parse(&ran.out).unwrap();
    let title = document.descendants().find(|node| node.has_tag_name("title")).unwrap();
    assert!(title.text().unwrap().contains(r#"/tmp/<b>&\"\x01"#));
    assert!(document.descendants().any(|node| node.attribute("data-key") == Some("node:2")));
    let ran = fdscope(&["svg", "lowest-descriptor", "--step", "99999"], "");
    assert_eq!((ran.status, &*ran.out), (2, ""));
    assert!(ran.err.contains("there is no step 99999"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = spawn(&["run", "--json", "ten-thousand-descriptors"], b"");
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

/// Records random calls on the real kernel, for each seed, and runs them on the model.
fn agrees_with_linux(seeds: u32, flags: &[&str]) {
    // `python3` may be a version manager's script, which takes longer to start than a recording does.
    let found = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    let Some(found) = found.ok().filter(|_| cfg!(target_os = "linux")) else {
        return eprintln!("skipped: recording needs Linux and python3");
    };
    let python = String::from_utf8(found.stdout).unwrap();
    for seed in 0..seeds {
        let recorded = Command::new(python.trim())
            .args(["-S", "../tests/tools/linux-scenario", &seed.to_string(), "300"])
            .args(flags)
            .output()
            .unwrap();
        assert!(recorded.status.success(), "seed {seed} could not be recorded");
        let ran = fdscope(&["run", "-"], &String::from_utf8(recorded.stdout).unwrap());
        assert_eq!((ran.status, &*ran.err), (0, ""), "seed {seed}");
        assert!(ran.out.lines().count() >= 200, "seed {seed}");
    }
}

#[test]
fn the_table_agrees_with_linux() {
    agrees_with_linux(100, &["--table-only"]);
}

#[test]
fn files_pipes_and_forks_agree_with_linux() {
    agrees_with_linux(200, &[]);
}

#[test]
fn run_names_other_threads_and_shows_their_sleep() {
    let ran = fdscope(
        &["run", "-"],
        "pipe(p)\nt = thread()\nt: read(p[0], buf, 4)\nc = fork()\nc: write(p[1], \"x\", 1)",
    );
    let wanted = [
        "100/2: read(3, buf, 4) (sleeping...)",
        "fork() = 101",
        "101: write(4, \"x\", 1) = 1",
        "100/2: read(3, buf=\"x\", 4) = 1",
    ];
    assert_eq!(ran.lines()[2..], wanted);
}

#[test]
fn run_shows_what_a_call_wrote_into_its_arguments() {
    let text = "pipe(p)\nwrite(p[1], \"hi\", 2)\nread(p[0], buf, 9)\nread(9, buf, 1)\n\
        getrlimit(RLIMIT_NOFILE, &rl)\nfds = [pollfd(4, POLLOUT)]\npoll(fds, 1, 0)";
    assert_eq!(
        fdscope(&["run", "-"], text).lines(),
        [
            "pipe(p=[3, 4]) = 0",
            "write(4, \"hi\", 2) = 2",
            "read(3, buf=\"hi\", 9) = 2",
            "read(9, buf, 1) Err#9 EBADF",
            "getrlimit(RLIMIT_NOFILE, rl={rlim_cur=256, rlim_max=65536}) = 0",
            "poll(fds=[{fd=4, events=4, revents=4}], 1, 0) = 1",
        ]
    );
}

#[test]
fn run_says_when_every_thread_is_asleep_at_the_end() {
    let one_awake = "pipe(p)\nkid = fork()\nkid: read(p[0], buf, 1)\n";
    assert_eq!(fdscope(&["run", "-"], one_awake).err, "");
    let ran = fdscope(&["run", "-"], &format!("{one_awake}waitpid(kid, NULL, 0)"));
    let said = "-:4:1: the run ends with every thread asleep: \
        in `read` on line 3, in `waitpid` on line 4\n";
    assert_eq!(ran.status, 0);
    assert!(ran.err.starts_with(said) && ran.err.contains(": hang: "), "{}", ran.err);
    assert_eq!(fdscope(&["run", "-"], "exit(0)").err, "");
}

#[test]
fn run_names_an_empty_input() {
    for text in ["", " \n\n", "\u{feff}"] {
        let ran = fdscope(&["run", "-"], text);
        assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "", "-: standard input is empty\n"));
    }
    assert_eq!(fdscope(&["run", "-"], "check 1").err, "");
}

#[test]
fn svg_takes_marks_and_plays_a_range() {
    let text = "> Before\ndup(0)\nmark copy\n> During\ndup(1)\n";
    let still = fdscope(&["svg", "-", "--step", "copy", "--theme", "dark"], text);
    assert!(still.out.contains("calls dup(1)") && still.out.contains("#14181f"));
    let moving = fdscope(&["svg", "-", "--from", "copy"], text);
    assert!(
        moving.out.contains("@keyframes")
            && moving.out.contains("During")
            && !moving.out.contains("Before")
    );
    let lost = fdscope(&["svg", "-", "--to", "cpy"], text);
    assert_eq!((lost.status, &*lost.err), (2, "-: there is no mark `cpy`; there are: copy\n"));
}

#[test]
fn run_takes_each_part_of_a_lecture() {
    let ran = fdscope(&["run", "-"], "lecture: L\n---\ntitle: A\ndup(0)\n---\ndup(0) => 4\n");
    assert_eq!(ran.lines(), ["--- 1. A", "dup(0) = 3", "--- 2. Untitled", "dup(0) = 3"]);
    assert!(ran.status == 1 && ran.err.starts_with("-:6:"), "{}", ran.err);
}

#[test]
fn grade_prints_a_table_and_says_what_it_left_out() {
    let answers = json!({
        "fdscope-answers": 1,
        "student": "@me",
        "answers": [{"part": 1, "question": 1, "prompt": "Which?", "answer": "3"}],
        "homework": "homework: H\n---\nask \"Which?\" => fd\nfd = dup(0)\n",
    });
    let table = "student,file,score,out of,Q1.1\r\n\"'@me\",\"'-\",1,1,1\r\n";
    let ran = fdscope(&["grade", "-"], &answers.to_string());
    assert_eq!((ran.status, &*ran.out), (0, table));
    let ran = fdscope(&["grade", "-", "Cargo.toml"], &answers.to_string());
    assert!(
        ran.status == 1 && ran.out == table && ran.err.starts_with("Cargo.toml: this is neither")
    );
    assert_eq!(fdscope(&["grade", "Cargo.toml"], "").status, 2);
}

#[test]
fn a_stored_lecture_and_a_stored_answer_file_still_open() {
    let ran = fdscope(&["run", "--summary", "../tests/fixtures/later/lecture.fds"], "");
    assert!(ran.status == 0 && ran.lines().len() > 1, "{}", ran.err);
    let ran = fdscope(&["grade", "../tests/fixtures/later/answers.json"], "");
    assert!(ran.status == 0 && ran.out.ends_with(",1,1,1\r\n"), "{}", ran.out);
}
