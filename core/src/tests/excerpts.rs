//! A scenario that is made of a trace keeps the bug that the trace shows.

use super::parse;
use std::ops::ControlFlow;

struct Made {
    text: String,
    /// As `fdscope run` prints them, without their padding.
    calls: Vec<String>,
    hangs: bool,
}

/// The scenario of the lines from `first` on, which must hold.
fn made(trace: &str, first: usize) -> Made {
    let text = parse(trace).record().trace().unwrap().excerpt(first..=1000).unwrap();
    let mut calls = vec![];
    let report = parse(&text).run(|step| {
        let line = step.call_line();
        calls.extend(line.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")));
        ControlFlow::Continue(())
    });
    assert_eq!((report.mismatches, report.error), (vec![], None), "{text}");
    Made { text, calls, hangs: report.hang.is_some() }
}

impl Made {
    #[track_caller]
    fn has(&self, start: &str) {
        assert!(self.text.lines().any(|line| line.starts_with(start)), "{start}\n{}", self.text);
    }

    #[track_caller]
    fn prints(&self, end: &str) {
        assert!(self.calls.iter().any(|call| call.ends_with(end)), "{end}\n{:#?}", self.calls);
    }
}

const FORK: &str = "10 pipe2([3, 4], 0) = 0\n10 clone(child_stack=NULL, flags=SIGCHLD) = 11\n";

#[test]
fn a_read_that_hangs_sleeps_even_if_a_signal_ended_the_trace() {
    let start = "11 write(4, \"x\", 1) = 1\n11 exit_group(0) = ?\n10 read(3, \"x\", 64) = 1\n";
    for end in [
        "10 read(3,  <unfinished ...>\n",
        "10 read(3, 0x7f00, 64) = ? ERESTARTSYS (To be restarted)\n10 +++ killed by SIGINT +++\n",
    ] {
        for first in [1, 5] {
            let made = made(&[FORK, start, end].concat(), first);
            made.has("p10: read(3, buf, 64) => sleeps");
            assert!(made.hangs, "{}", made.text);
        }
    }
}

#[test]
fn a_parent_that_forgot_to_close_waits_for_its_reader() {
    let trace = format!(
        "{FORK}10 fork() = 12\n12 exit_group(0) = ?\n11 close(4) = 0\n\
         10 wait4(-1,  <unfinished ...>\n11 read(3,  <unfinished ...>\n"
    );
    for first in [1, 5] {
        let made = made(&trace, first);
        made.has("p10: waitpid(-1, &status, 0) => sleeps");
        made.has("p11: read(3, buf, 64) => sleeps");
        assert!(made.hangs, "{}", made.text);
    }
}

#[test]
fn a_poll_that_hangs_sleeps() {
    let end = "11 exit_group(0) = ?\n10 poll([{fd=3, events=POLLIN}], 1, -1 <unfinished ...>\n";
    let made = made(&[FORK, end].concat(), 1);
    made.has("fds = [pollfd(3, POLLIN)]");
    made.has("p10: poll(fds, 1, -1) => sleeps");
    assert!(made.hangs, "{}", made.text);
}

#[test]
fn a_select_of_a_closed_descriptor_still_fails() {
    let trace = "pipe2([3, 4], 0) = 0\nclose(3) = 0\n\
        pselect6(4, [3], NULL, NULL, NULL, NULL) = -1 EBADF (Bad file descriptor)\n";
    made(trace, 1).has("p100: fstat(3, &st) => EBADF");
}

#[test]
fn a_write_that_hangs_finds_its_pipe_full() {
    for count in [65536, 100] {
        let writes = format!(
            "11 write(4, \"a\"..., {count}) = {count}\n11 write(4, \"a\", 1 <unfinished ...>"
        );
        made(&format!("{FORK}{writes}"), 1).has("p11: write(4, \"a\", 1) => sleeps");
    }
}

#[test]
fn a_sleep_that_the_model_cannot_repeat_is_a_comment() {
    made("close(5) = 0\nread(0,  <unfinished ...>", 1).has("# p100: read(0, buf, 64) => sleeps");
}

#[test]
fn a_call_that_fails_keeps_its_errno() {
    let made = made(
        "openat(AT_FDCWD, \"log\", O_RDONLY) = 3\n\
         write(3, \"a\", 1) = -1 EBADF (Bad file descriptor)\n\
         dup(3) = -1 EMFILE (Too many open files)\n\
         close(3) = 0\n\
         dup2(3, 1) = -1 EBADF (Bad file descriptor)\n\
         openat(AT_FDCWD, \"none\", O_RDONLY) = -1 ENOENT (No such file or directory)\n\
         pipe2([3, 4], O_NONBLOCK) = 0\n\
         read(3, 0x7f00, 1) = -1 EAGAIN (Resource temporarily unavailable)\n\
         close(3) = 0\n\
         write(4, \"b\", 1) = -1 EPIPE (Broken pipe)\n",
        1,
    );
    made.has("p100: write(3, \"a\", 1) => EBADF");
    made.has("p100: dup(3) => EMFILE");
    made.has("p100: dup2(3, 1) => EBADF");
    made.has("p100: open(\"none\", O_RDONLY) => ENOENT");
    made.has("p100: read(3, buf, 64) => EAGAIN");
    made.has("p100: write(4, \"b\", 1) => EPIPE");
}

#[test]
fn a_second_close_hits_the_file_of_another_thread() {
    let made = made(
        "1 clone(flags=CLONE_FILES|CLONE_THREAD) = 2\n1 dup(0) = 3\n1 close(3) = 0\n\
         2 openat(AT_FDCWD, \"/log\", O_WRONLY) = 3\n1 close(3) = 0\n\
         2 write(3, \"a\", 1) = -1 EBADF (Bad file descriptor)\n",
        1,
    );
    let end = "p1: t2 = thread()\nt2: open(\"/log\", O_WRONLY) => 3\np1: close(3) => 0\n\
        t2: write(3, \"a\", 1) => EBADF\n";
    assert!(made.text.ends_with(end), "{}", made.text);
}

#[test]
fn files_have_the_size_and_the_bytes_that_the_trace_shows() {
    let trace = "openat(AT_FDCWD, \"/a\", O_RDONLY) = 3\nread(3, \"one\", 3) = 3\n\
        read(3, \"two\", 3) = 3\npread64(3, \"far\", 3, 500) = 3\n\
        fstat(3, {st_mode=S_IFREG|0644, st_size=900, ...}) = 0\n";
    for first in [1, 3] {
        let made = made(trace, first);
        made.has("mkfile(\"/a\", \"onetwo\")");
        made.has("ftruncate(3, 900)");
        made.prints("read(3, buf=\"two\", 3) = 3");
        made.prints("pread(3, buf=\"far\", 3, 500) = 3");
    }
}
