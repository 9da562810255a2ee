//! What is found in traces, and at the end of a scenario or a C program that hangs.

use super::parse;
use crate::Report;
use crate::driver::Finding;
use std::fs;
use std::ops::ControlFlow;

fn report(text: &str) -> Report {
    parse(text).run(|_| ControlFlow::Continue(()))
}

fn kinds(text: &str) -> Vec<&'static str> {
    report(text).diagnosis.iter().map(|finding| finding.kind.name()).collect()
}

fn findings_of_case(name: &str) -> Vec<Finding> {
    report(&fs::read_to_string(format!("../tests/cases/diagnosis/{name}.txt")).unwrap()).diagnosis
}

/// A case, the kind and line of its one finding, and words that the message must have.
const FOUND: [(&str, &str, usize, &str); 14] = [
    ("closed-arg-dup2", "use-after-close", 4, "4 is used after its close on line 3"),
    ("closed-arg-epoll", "use-after-close", 5, "4 is used after its close on line 4"),
    ("closed-arg-poll", "use-after-close", 3, "3 is used after its close on line 2"),
    ("emfile-silent", "leak", 6, "from 3 to 1023"),
    ("epoll-after-close", "stale-epoll", 7, "because 6 keeps the file open"),
    ("exec-lost", "use-after-close", 4, "`dup2(0, 0)` does nothing"),
    ("hang-full", "hang", 7, "full pipe"),
    ("hang-poll", "hang", 7, "write end open, as 4"),
    ("hang-writer-forgot", "hang", 8, "as 4, and waits in `wait4` for process 11"),
    ("pfiles-pile", "leak", 15, "13 of the 16 slots"),
    ("phantom-second-close", "use-after-close", 5, "its close on line 4"),
    ("poll-only", "spin", 1, "6 has hung up"),
    ("stdio-slot-reused", "standard-slot", 2, "has taken descriptor 2"),
    ("threads-unseen-race", "double-close", 5, "a second close of 8"),
];

#[test]
fn each_case_has_its_one_finding_with_a_story_and_advice() {
    for (name, kind, line, words) in FOUND {
        let found = findings_of_case(name);
        let [finding] = &found[..] else { panic!("{name}: {found:#?}") };
        assert_eq!((finding.kind.name(), finding.line), (kind, line), "{name}");
        assert!(finding.message.contains(words), "{name}: {}", finding.message);
        assert!((1..=3).contains(&finding.story.len()), "{name}: {:#?}", finding.story);
        assert!(finding.advice.ends_with('.'), "{name}");
    }
}

#[test]
fn the_other_cases_have_none() {
    let mut tried = 0;
    for entry in fs::read_dir("../tests/cases/diagnosis").unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".txt") else { continue };
        if FOUND.iter().all(|found| found.0 != name) {
            assert_eq!(findings_of_case(name), [], "{name}");
            tried += 1;
        }
    }
    assert_eq!(tried, 24);
}

#[test]
fn a_hang_lists_who_waits_for_whom() {
    let waits = findings_of_case("hang-writer-forgot").remove(0).waits;
    let who: Vec<_> = waits.iter().map(|waiter| waiter.who.as_str()).collect();
    assert_eq!(who, ["process 11", "process 10"]);
    assert!(waits.iter().all(|waiter| waiter.needs.is_some()));
}

#[test]
fn a_poll_that_only_asks_what_is_open_is_a_probe() {
    let trace = |timeout: i32| {
        format!(
            "openat(AT_FDCWD, \"a\", O_RDONLY) = 3\nclose(3) = 0\n\
             poll([{{fd=3, events=0}}], 1, {timeout}) = 1 ([{{fd=3, revents=POLLNVAL}}])\n"
        )
    };
    assert_eq!(kinds(&trace(0)), [""; 0]);
    assert_eq!(kinds(&trace(-1)), ["use-after-close"]);
}

#[test]
fn closing_1_and_opening_a_log_is_a_redirection() {
    let trace = |name: &str| {
        format!(
            "close(1) = 0\nopenat(AT_FDCWD, \"{name}\", O_WRONLY|O_CREAT, 0644) = 1\n\
             write(1, \"done\\n\", 5) = 5\n"
        )
    };
    assert_eq!(kinds(&trace("run.log")), [""; 0]);
    assert_eq!(kinds(&trace("scores.db")), ["standard-slot"]);
}

#[test]
fn a_pipe_that_a_process_keeps_to_wake_itself_is_no_hang() {
    let trace = |flags: &str| {
        format!(
            "pipe2([3, 4], {flags}) = 0\npoll([{{fd=3, events=POLLIN}}], 1, -1 <unfinished ...>\n"
        )
    };
    assert_eq!(kinds(&trace("O_NONBLOCK")), [""; 0]);
    assert_eq!(kinds(&trace("0")), ["hang"]);
}

#[test]
fn a_sleep_that_a_childs_exit_ends_is_no_hang() {
    let trace = |signal: &str| {
        format!(
            "9 pipe2([3, 4], 0) = 0\n9 read(3, 0x1000, 1) = ? ERESTARTSYS (To be restarted)\n\
             9 --- {signal} {{si_signo={signal}}} ---\n9 close(3) = 0\n"
        )
    };
    assert_eq!(kinds(&trace("SIGCHLD")), [""; 0]);
    assert_eq!(kinds(&trace("SIGINT")), ["hang"]);
}

#[test]
fn a_c_program_that_hangs_gets_the_same_explanation() {
    let program = |closes: &str| {
        format!(
            "#include <sys/wait.h>\n#include <unistd.h>\nint main(void) {{\n\
             int p[2]; char c; pipe(p);\n\
             if (fork() == 0) {{ close(p[1]); read(p[0], &c, 1); return 0; }}\n\
             {closes}\nwait(0);\n}}\n"
        )
    };
    let hung = report(&program("")).diagnosis;
    assert_eq!(hung.len(), 1);
    assert!(hung[0].message.contains("write end open, as 4"), "{}", hung[0].message);
    assert_eq!((hung[0].line, hung[0].waits.len()), (5, 2));
    assert_eq!(report(&program("close(p[1]);")).diagnosis, []);
}

#[test]
fn a_truss_may_begin_with_a_poll_that_never_ends() {
    let trace = "pollsys(0x08047A10, 1, 0x00000000, 0x00000000) (sleeping...)\n";
    assert_eq!(report(trace).error, None);
}

#[test]
fn a_pselect_that_a_childs_exit_can_end_is_no_hang() {
    let trace = |mask: &str| {
        format!(
            "9 pipe2([3, 4], 0) = 0\n9 clone(child_stack=NULL, flags=SIGCHLD) = 10\n10 close(4) = 0\n\
             9 pselect6(4, [3], NULL, NULL, NULL, {mask} <unfinished ...>\n"
        )
    };
    assert_eq!(kinds(&trace("{sigmask=[], sigsetsize=8}")), [""; 0]);
    assert_eq!(kinds(&trace("NULL")), ["hang"]);
}
