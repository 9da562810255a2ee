//! `fdscope dtrace`

mod common;

use common::fdscope;

#[test]
fn with_no_file_only_begin_and_end_fire_and_exit_gives_the_status() {
    let ran = fdscope(
        &[
            "dtrace",
            "-q",
            "-n",
            "syscall:::entry { trace(0); } BEGIN { trace(1); } END { trace(2); exit(7); }",
        ],
        "",
    );
    assert_eq!((ran.status, &*ran.out, &*ran.err), (7, "12\n", ""));
}

#[test]
fn a_script_runs_on_a_c_program_and_on_a_lesson() {
    let program = "#include <stdio.h>\nint main(void) { printf(\"hello\\n\"); }\n";
    let ran = fdscope(
        &["dtrace", "-qn", "syscall::write:entry { trace(copyinstr(arg1)); }", "-"],
        program,
    );
    assert_eq!((ran.status, &*ran.out), (0, "hello\n\n"));
    let ran = fdscope(&["dtrace", "-F", "-s", "-", "lowest-descriptor"], "fbt::fd_find:");
    assert_eq!(ran.lines()[..3], ["CPU FUNCTION", "0 -> fd_find", "0 <- fd_find"]);
}

#[test]
fn probes_are_listed() {
    let ran = fdscope(&["dtrace", "-l", "-n", "BEGIN", "-n", "fbt::[gs]etf:e*"], "");
    let names: Vec<_> =
        ran.lines().iter().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect();
    assert_eq!(
        names,
        [
            "PROVIDER MODULE FUNCTION NAME",
            "dtrace BEGIN",
            "fbt genunix getf entry",
            "fbt genunix setf entry"
        ]
    );
    assert!(fdscope(&["dtrace", "-l"], "").lines().len() > 800);
}

#[test]
fn a_bad_script_or_subject_has_status_2() {
    let ran = fdscope(&["dtrace", "-n", "BEGIN { trace(x); }"], "");
    assert!(ran.status == 2 && ran.err.starts_with("-n:1:15: `x` has not"), "{}", ran.err);
    let ran = fdscope(
        &["dtrace", "-n", "BEGIN", "-"],
        "openat(AT_FDCWD, \"a\", O_RDONLY) = 3\nclose(3) = 0\n",
    );
    assert!(ran.status == 2 && ran.err.contains("not on a lecture or a trace"), "{}", ran.err);
}
