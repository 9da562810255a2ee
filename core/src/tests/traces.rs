//! Traces written for these tests, and published ones where they are at hand.

use super::{parse, seeded};
use crate::shell::Tool;
use crate::{Report, Scenario, View, lessons, limits};
use proptest::prelude::*;
use std::fs;
use std::ops::ControlFlow;

fn report(text: &str) -> Report {
    let scenario = parse(text);
    assert!(scenario.0.as_trace().is_some(), "not taken for a trace:\n{text}");
    scenario.run(|_| ControlFlow::Continue(()))
}

fn mismatched(text: &str) -> Vec<usize> {
    report(text).mismatches.iter().map(|mismatch| mismatch.line).collect()
}

fn told(text: &str) -> String {
    let mut all = String::new();
    parse(text).run(|step| {
        all += &(step.step().text + "\n");
        ControlFlow::Continue(())
    });
    all
}

/// Every step can be told and drawn, and the whole can be made a scenario that holds.
fn survives(scenario: &Scenario, stride: usize) {
    let timeline = scenario.record();
    for step in (0..timeline.steps()).step_by(stride) {
        let frame = timeline.frame(step);
        assert!(!frame.step().unwrap().text.is_empty());
        [View::Tree, View::Path, View::Port]
            .into_iter()
            .for_each(|view| drop(frame.svg(view, 800)));
    }
    let lines = scenario.0.source().text.lines().count();
    for first in [1, lines / 3, lines / 2] {
        if let Some(Ok(text)) = timeline.trace().map(|trace| trace.excerpt(first..=lines)) {
            let from_boot = scenario.0.clone().start().excerpt(first..=lines);
            assert_eq!(from_boot.as_ref(), Ok(&text));
            let report = parse(&text).run(|_| ControlFlow::Continue(()));
            assert_eq!(
                (report.mismatches, report.error),
                (vec![], None),
                "{text}\nfrom\n{}",
                scenario.0.source().text
            );
        }
    }
}

#[test]
fn an_open_that_passes_over_a_closed_number_is_caught_once() {
    let strace = "openat(AT_FDCWD, \"a\", O_RDONLY) = 3\nclose(3) = 0\n\
        openat(AT_FDCWD, \"b\", O_RDONLY) = 4\nclose(4) = 0\ndup(0) = 4";
    assert_eq!(mismatched(strace), [3]);
    assert_eq!(
        mismatched(
            "7:\tclose(3)\t= 0\n7:\topen(\"b\", O_RDONLY)\t= 4\n7:\tread(4, \" a\", 1)\t= 1"
        ),
        [2]
    );
    assert!(report(strace).mismatches[0].message.contains("closed on line 2"));
}

#[test]
fn a_limit_that_a_trace_does_not_show_is_not_made_up() {
    let frame = parse("dup(0) = 3\n").record().frame(usize::MAX);
    assert!(frame.printout(Tool::Pfiles, None).contains("rlimit: unknown "));
    let rows = frame.outline(None, &[]);
    let row = rows.iter().find(|row| row.name == "p_fno_ctl").unwrap();
    assert_eq!(row.value.trim_matches('"'), "unknown");
}

#[test]
fn a_descriptor_past_the_limit_stops_the_replay() {
    let after = |calls: usize| "close(9) = 0\n".repeat(calls) + "dup2(0, 1048576) = 1048576\n";
    let message = "a descriptor in a trace must be below the limit of 1048576";
    let near = report(&after(1));
    assert_eq!(near.error.map(|error| (error.line, error.message)), Some((2, message.into())));
    assert!(near.summary.steps > 0);
}

#[test]
fn one_call_too_many_is_refused_even_on_the_last_line() {
    // A notice has no name to be counted by, so only the reading itself finds it.
    for last in ["close(9) = 0\n", "+++ exited with 0 +++\n"] {
        let text = "close(9) = 0\n".repeat(limits::EVENTS) + last;
        let errors = Scenario::read(&text).err().unwrap();
        assert_eq!(errors[0].line, limits::EVENTS + 1);
        assert!(errors[0].message.contains("at most 1400000 calls"));
    }
}

#[test]
fn calls_are_counted_by_name_but_not_those_that_never_bear() {
    let refused_at = |text: &str| Scenario::read(text).err().map(|errors| errors[0].line);
    let full = "7 mmap(NULL, 1, 1, MAP_ANON, -1, 0) = 1\n".repeat(limits::EVENTS);
    assert_eq!(refused_at(&(full.clone() + "7 getpid() = 7\n")), None);
    assert_eq!(refused_at(&(full + "7 getpid() = 7\n7 close(9) = 0\n")), Some(limits::EVENTS + 2));
}

#[test]
fn other_impossible_records_are_caught() {
    assert_eq!(mismatched("dup(0) = 3\ndup(0) = 3"), [2]);
    assert_eq!(mismatched("close(5) = 0\nread(5, \"\", 1) = 0"), [2]);
    assert_eq!(mismatched("dup(0) = 3\nclose(3) = -1 EBADF (Bad file descriptor)"), [2]);
    assert_eq!(mismatched("pipe2([3, 4], 0) = 0\nwrite(3, \"a\", 1) = 1"), [2]);
    assert_eq!(mismatched("pipe()\t= 3 [4]\nwrite(3, \" a\", 1)\t= 1"), [] as [usize; 0]);
    assert_eq!(
        mismatched("eventfd2(0, EFD_CLOEXEC) = 3\nexecve(\"/x\", [], NULL) = 0\ndup(0) = 4"),
        [3]
    );
    assert_eq!(mismatched("close_range(3, ~0U, 0) = 0\nepoll_create1(0) = 5"), [2]);
}

#[test]
fn only_what_was_never_seen_is_inferred() {
    assert!(
        told("dup(1) = 7\nread(9, \"\", 1) = 0").contains("Inferred: 3 to 6 were open already")
    );
    assert_eq!(mismatched("close(3) = 0\n[snip]\ndup(1) = 4\nclose(4) = 0\ndup(1) = 5"), [5]);
    assert_eq!(mismatched("openat(AT_FDCWD, \"a\", O_RDONLY) = 0"), [] as [usize; 0]);
}

#[test]
fn a_close_that_never_returns_may_overlap_other_calls() {
    let strace = "1 close(3) = 0\n2 close(4 <unfinished ...>\n1 dup(0) = 3";
    assert_eq!(report(strace).summary.mismatches, 0);
}

#[test]
fn threads_overlap_and_children_speak_early() {
    let threads = "1 close_range(3, 99, 0) = 0\n\
        1 clone(flags=CLONE_FILES|CLONE_THREAD <unfinished ...>\n2 dup(0 <unfinished ...>\n\
        1 <... clone resumed>) = 2\n1 dup(0) = 4\n2 <... dup resumed>) = 3\n\
        2 close(3 <unfinished ...>\n1 dup(0) = 3\n\
        2 <... close resumed>) = 0\n2 fstat(3, {}) = 0\n2 close(4) = 0\n1 dup(0) = 5";
    assert_eq!(mismatched(threads), [12]);
    assert_eq!(
        mismatched(
            "1 close(3) = 0\n1 clone(flags=CLONE_FILES|SIGCHLD) = 2\n2 dup(0) = 3\n\
             2 exit_group(0) = ?\n1 dup(0) = 3"
        ),
        [5]
    );
    assert_eq!(
        mismatched(
            "1:\tclose(3)\t= 0\n2:\tvforkx()\t(returning as child ...)\t= 1\n2:\tdup(0)\t= 4\n\
             1:\tvforkx(0)\t= 2\n1:\tdup(0)\t= 3"
        ),
        [3]
    );
}

#[test]
fn messy_pastes_read_as_clean_ones() {
    let clean =
        report("open(\"/a b\", O_RDONLY)\t= 3\nwrite(1, \" h i\\n\", 3)\t= 3\nclose(3)\t= 0")
            .summary;
    for messy in [
        "> open(\"/a b\",\n> O_RDONLY)  = 3\r\n> write(1, \" h i\\n\", 3)  = 3\n>\n> close(3) =3D 0<br />",
        "\u{feff}\x1b[1mopen\x1b[0m(“/a b”,\u{a0}O_RDONLY) = 3\nwrite(1, \" h i\\n\", 3hi\n\
         ) = 3\n\nclose(3) = 0\n",
    ] {
        assert_eq!(report(messy).summary, clean, "{messy}");
    }
    let noisy = report("$ truss a.out\nbrk(0x00020A68) = 0\nhello\nclose(3) = 0\nread(0, 0x08");
    assert_eq!((noisy.summary.calls, noisy.summary.skipped), (3, 1));
    assert_eq!(
        noisy.unknown.iter().map(|line| (line.line, &*line.message)).collect::<Vec<_>>(),
        [(1, "$ truss a.out"), (3, "hello")]
    );
}

#[test]
fn what_cannot_be_replayed_is_named() {
    for (text, name) in [
        ("open(\"/a\",O_RDONLY,00) = 3 (0x3)\nstat(\"b\",0x7f) ERR#2 'No such file'", "FreeBSD"),
        ("kopen(\"/a\", O_RDONLY)  = 3\nkread(3, \" a\", 1)  = 1", "AIX"),
        ("close(3)   = 0close(4)   = 0", "line breaks"),
    ] {
        assert!(Scenario::read(text).err().unwrap()[0].message.contains(name), "{text}");
    }
    assert!(
        Scenario::read("> strace says\n> close(3) = 0\n> close(4) = 0\nclose(1)")
            .unwrap()
            .0
            .as_trace()
            .is_none()
    );
}

const PORT_LOOP: &str = "port_create(0)\t= 0\nso_socket(PF_INET, SOCK_STREAM, 0, \"\", SOV_DEFAULT) = 4\n\
    port_associate(3, 4, 0x00000004, 0x00000001, 0x00000000) = 0\n\
    port_getn(3, 0x08047000, 8, 1, 0x00000000) (sleeping...)\n\
    port_getn(3, 0x08047000, 8, 1, 0x00000000) = 0 [1]\nread(4, \" a\", 9)\t= 1\nRENEW\n\
    port_getn(3, 0x08047000, 8, 1, 0x00000000) (sleeping...)";

#[test]
fn an_association_that_is_never_renewed_is_found() {
    let forgetful = PORT_LOOP.replace("RENEW", "");
    assert!(told(&forgetful).contains("Inferred: 4 became ready"));
    assert_eq!(
        report(&forgetful).findings.iter().map(|finding| finding.line).collect::<Vec<_>>(),
        [5]
    );
    for renewal in ["port_associate(3, 4, 0x00000004, 0x00000001, 0x00000000) = 0", "close(4)\t= 0"]
    {
        assert_eq!(report(&PORT_LOOP.replace("RENEW", renewal)).findings, []);
    }
    survives(&parse(&forgetful), 1);
}

#[test]
fn calls_can_follow_pfiles() {
    let entry = |fd| {
        format!(
            "   {fd}: S_IFREG mode:0644 dev:1,2 ino:9 uid:0 gid:0 size:50\
             \n      O_RDONLY FD_CLOEXEC\
             \n      /a/log\
             \n      offset:20\n"
        )
    };
    let calls = "read(5, buf, 99) => 30\nlseek(0, 0, SEEK_CUR) => 50\nrepeat 2 as i {\n\
        dup(5) => 1 + i\n}\nfcntl(5, F_GETFD) => 1\ndup2(5, 64) => EBADF\nfork() => 78";
    let report = report(&format!(
        "77:\t./a\n  Current rlimit: 64 file descriptors\n{}{}{calls}",
        entry(0),
        entry(5)
    ));
    assert_eq!((report.mismatches, report.summary.calls), (vec![], 9));
}

#[test]
fn a_sleeper_is_drawn_with_its_call() {
    let timeline =
        Scenario::read("pipe() = 3 [4]\nread(3, 0x0, 1) (sleeping...)").unwrap().record();
    assert!(timeline.frame(usize::MAX).svg(View::Path, 900).contains("asleep in read"));
}

#[test]
fn the_lesson_can_be_searched_and_made_a_scenario() {
    let scenario = parse(lessons::find("shell-pipeline").unwrap().source);
    let timeline = scenario.record();
    let (count, found) = timeline.trace().unwrap().search("out fd 3", 0, 9);
    assert_eq!(count, 1);
    assert!(timeline.frame(found[0].step).step().unwrap().text.contains("\"out\""));
    survives(&scenario, 1);
}

#[test]
fn published_samples_replay() {
    let Ok(folder) = fs::read_dir("../../shared/traces") else {
        return eprintln!("skipped: there are no samples");
    };
    for path in folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "txt"))
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        match Scenario::read(&fs::read_to_string(&path).unwrap()) {
            Err(errors) => {
                assert!(["truss-20", "ctstat-01"].contains(&name), "{name}: {}", errors[0])
            }
            Ok(scenario) => {
                let report = scenario.run(|_| ControlFlow::Continue(()));
                assert_eq!((report.mismatches, report.error), (vec![], None), "{name}");
                assert!(report.summary.modelled > 0, "{name}");
                survives(&scenario, 3);
            }
        }
    }
}

const CALLS: &[&str] = &[
    "open(\"/a/#\", O_RDWR|O_CLOEXEC)",
    "openat(#, \"b\", O_RDONLY|O_DIRECTORY)",
    "close(#)",
    "close(#)",
    "dup(#)",
    "dup2(#, #)",
    "pipe2([#, #], 0)",
    "read(#, \"ab\", 2)",
    "write(#, \"ab\", 2)",
    "accept(#, 0, 0)",
    "socket(AF_INET, SOCK_STREAM, 0)",
    "socketpair(AF_UNIX, SOCK_STREAM, 0, [#, #])",
    "fork()",
    "clone(flags=CLONE_FILES)",
    "clone(flags=CLONE_FILES|CLONE_THREAD)",
    "execve(\"/x\")",
    "exit(#)",
    "exit_group(#)",
    "close_range(#, #, 0)",
    "port_create(0)",
    "port_associate(#, 4, #, 1, 0)",
    "port_dissociate(#, 4, #)",
    "port_get(#, 0, 0)",
    "port_send(#, 1, 0)",
    "lseek(#, 0, 0)",
    "unlink(\"/a/#\")",
    "fcntl(#, F_DUPFD, #)",
    "unshare(CLONE_FILES)",
    "eventfd(0)",
];
const ENDS: &[&str] =
    &[" = #", " = #", " = #", " = 0", " = -1 EBADF", " = ?", " (sleeping...)", " <unfinished ...>"];

/// Lines that each look right, and together make no sense.
fn nonsense() -> impl Strategy<Value = String> {
    let line = (0..CALLS.len(), 0..ENDS.len(), prop::collection::vec(0..7u8, 5), any::<bool>());
    (prop::collection::vec(line, 1..40), any::<bool>()).prop_map(|(lines, truss)| {
        let line = |(call, end, numbers, resumes): &(usize, usize, Vec<u8>, bool)| {
            let (who, name) = (numbers[0] % 3 + 1, CALLS[*call].split('(').next().unwrap());
            let who = if truss { format!("{}/{}:\t", who / 3 + 1, who) } else { format!("{who} ") };
            let rest = if *end == 7 && *resumes {
                format!("\n1 close(#) = 0\n{who}<... {name} resumed>) = 3")
            } else {
                String::new()
            };
            let call = if *end == 7 { CALLS[*call].trim_end_matches(')') } else { CALLS[*call] };
            numbers[1..].iter().fold(format!("{who}{call}{}{rest}\n", ENDS[*end]), |text, n| {
                text.replacen('#', &n.to_string(), 1)
            })
        };
        lines.iter().map(line).collect()
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn nonsense_is_survived(text in nonsense()) {
        Scenario::read(&text).iter().for_each(|scenario| survives(scenario, 7));
    }
}
