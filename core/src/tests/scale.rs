//! Ten times as much takes about ten times the work. `./x bench scale` times the same.

use super::parse;
use crate::Report;
use crate::driver::StepEvent;
use std::fmt::Write;
use std::fs;
use std::ops::ControlFlow;

fn case(name: &str) -> String {
    fs::read_to_string(format!("../tests/scale/{name}.fds")).unwrap()
}

/// The work counts each step, and each pass over a list.
fn assert_linear(text: impl Fn(usize) -> String, small: usize) {
    let [less, more] = [small, 10 * small].map(|size| {
        let mut driver = parse(&text(size)).0.start();
        while driver.tick(&mut |_: StepEvent| {}).unwrap() {}
        driver.machine().work
    });
    assert!(less * 8 < more && more < less * 13, "{less} against {more}");
}

fn assert_holds(text: &str) -> Report {
    let report = parse(text).run(|_| ControlFlow::Continue(()));
    assert_eq!((&report.mismatches, &report.error), (&vec![], &None));
    report
}

#[test]
fn the_large_cases_run_to_their_ends() {
    for (name, calls) in [("c10k", 30_004), ("timers", 20_002), ("pace-copy", 1_750_003)] {
        assert_eq!(assert_holds(&case(name)).summary.calls, calls, "{name}");
    }
}

#[test]
fn connections_and_timers_are_linear() {
    for name in ["c10k", "timers"] {
        assert_linear(|size| case(name).replace("10000", &size.to_string()), 1000);
    }
}

#[test]
fn records_and_committed_files_of_zfs_are_linear() {
    for name in ["zfs-records", "zfs-files"] {
        assert_holds(&case(name).replace("10000", "100"));
        assert_linear(|size| case(name).replace("10000", &size.to_string()), 1000);
    }
}

#[test]
fn sleeping_threads_are_linear_to_wake_and_to_close_under() {
    for sleep in ["read(3 + 2 * i, buf, 1)", "poll([pollfd(3 + 2 * i, POLLIN)], 1, 1h)"] {
        for end in ["write(4 + 2 * i, \"x\", 1)", "close(3 + 2 * i)"] {
            let text = |size| {
                format!(
                    "setrlimit(RLIMIT_NOFILE, 65536)\n\
                     repeat {size} as i {{\npipe(p)\nt = thread()\nt: {sleep}\n}}\n\
                     repeat {size} as i {{\n{end}\n}}"
                )
            };
            assert_linear(text, 1000);
        }
    }
}

/// Each thread begins an `open` that ends only after that of the next, which gets the lower number.
fn trace_of_threads(size: usize) -> String {
    let mut text = String::from("1 close(99) = -1 EBADF\n");
    for tid in 2..2 + size {
        writeln!(text, "1 clone(flags=CLONE_VM|CLONE_FILES|CLONE_THREAD) = {tid}").unwrap();
    }
    for tid in (2..2 + size).step_by(2) {
        let other = tid + 1;
        writeln!(text, "{tid} open(\"/a\", O_RDONLY <unfinished ...>").unwrap();
        writeln!(text, "{other} open(\"/b\", O_RDONLY) = 4").unwrap();
        writeln!(text, "{tid} <... open resumed>) = 3").unwrap();
        writeln!(text, "{tid} close(3) = 0\n{other} close(4) = 0").unwrap();
    }
    text
}

#[test]
fn living_threads_in_a_trace_are_linear() {
    assert_holds(&trace_of_threads(100));
    assert_linear(trace_of_threads, 1000);
}

fn trace_of_forks(size: usize) -> String {
    let mut text = String::new();
    for fd in 3..500 {
        writeln!(text, "1 open(\"/f{fd}\", O_RDONLY) = {fd}").unwrap();
    }
    for child in 2..2 + size {
        writeln!(text, "1 fork() = {child}\n{child} exit_group(0) = ?").unwrap();
    }
    text
}

#[test]
fn forks_with_many_descriptors_are_linear_and_ten_thousand_fit() {
    let mut driver = parse(&trace_of_forks(500)).0.start();
    while driver.tick(&mut |_: StepEvent| {}).unwrap() {}
    assert!(driver.machine().work * 20 < crate::limits::WORK);
    assert_linear(trace_of_forks, 50);
}
