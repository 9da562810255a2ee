//! The pseudocode: its headers, its labels, its links, and the line on which a call ends.

use super::{corpus, parse, play};
use crate::driver::Ending;
use crate::explain::{Explanation, Listing, SKETCHES, label_of};
use crate::kernel::{Errno, Probe};
use crate::lessons;
use crate::program::traps::call_names;
use crate::scenario::calls::CALLS;
use std::collections::BTreeSet;

fn lit_line(explanation: &Explanation) -> Option<&'static str> {
    explanation.listing.as_ref().map(|listing| listing.lines[listing.current])
}

/// The line that each step of `text` lights, with the step's probe.
fn lit_lines(text: &str) -> Vec<(Probe, Option<&'static str>)> {
    let scenario = parse(text);
    let mut lines = vec![];
    play(&scenario, |event| {
        let explanation = Explanation::of(&*scenario.0, event);
        lines.push((event.probe.clone(), lit_line(&explanation)));
    });
    lines
}

fn last_line(text: &str) -> Option<&'static str> {
    lit_lines(text).last().unwrap().1
}

#[test]
fn no_call_that_fails_or_is_killed_ends_on_the_line_of_success() {
    let (mut failed, mut killed) = (0, 0);
    for (name, scenario) in corpus() {
        play(&scenario, |event| {
            let Probe::Return(outcome) = event.probe else { return };
            let Some(line) = lit_line(&Explanation::of(&*scenario.0, event)) else { return };
            let says_failed = line.starts_with("failed: ");
            let says_killed = ["killed: it never returns", "no return is recorded"].contains(&line);
            let is_right = match scenario.0.ending(event.call, outcome) {
                Some(Ending::Failed(..)) => says_failed,
                Some(Ending::Recorded(errno)) if !errno.is_empty() => says_failed,
                Some(Ending::Killed) => says_killed,
                _ => !says_failed && !says_killed,
            };
            assert!(is_right, "{name}: step {} lights `{line}`", event.number);
            failed += usize::from(says_failed);
            killed += usize::from(says_killed);
        });
    }
    assert!(failed > 0 && killed > 0);
}

#[test]
fn the_failing_calls_of_two_lessons_return_minus_one() {
    for (name, step) in [("double-close", 38), ("out-of-descriptors", 98)] {
        let lesson = lessons::ALL.iter().find(|lesson| lesson.name == name).unwrap();
        let (probe, line) = &lit_lines(lesson.source)[step];
        assert!(matches!(probe, Probe::Return(_)), "{name}");
        assert_eq!(*line, Some("failed: set errno, return -1"), "{name}");
    }
}

#[test]
fn a_call_ends_on_a_line_that_says_what_it_returns() {
    let busy_descriptor = "datamodel(ILP32)\ndup(0)\nenable_extended_FILE_stdio(3, -1)";
    let failing_trace = "close(9) = -1 EBADF (Bad file descriptor)\n";
    for (text, line) in [
        ("close(0)", "return 0"),
        ("close(9)", "failed: set errno, return -1"),
        ("fopen(\"/none\", \"r\")", "failed: set errno, return NULL"),
        ("ct_ctl_abandon(9)", "failed: return the errno"),
        ("kill(100, SIGKILL)", "killed: it never returns"),
        ("exit(0)", "there is no return"),
        (busy_descriptor, "not the one asked: return -1"),
        (failing_trace, "failed: set errno, return -1"),
    ] {
        assert_eq!(last_line(text), Some(line), "{text}");
    }
}

#[test]
fn every_name_in_a_header_is_a_function_or_a_call() {
    let functions = include_str!("../kernel/func/names.rs").split("\nfunctions! {").nth(1).unwrap();
    let functions = functions.lines().filter(|line| !line.trim().starts_with("//"));
    let functions = functions.flat_map(|line| line.split(',')).map(str::trim);
    let calls = CALLS.iter().flat_map(|(_, calls)| *calls).map(|call| call.signature.name);
    let known: Vec<_> = functions.chain(calls).chain(call_names()).collect();

    let mut seen = BTreeSet::new();
    for name in SKETCHES.iter().flat_map(|sketch| &sketch.names) {
        assert!(known.iter().any(|known| name.fits(known)), "`{}` is unknown", name.shown);
        assert!(seen.insert(name.shown), "`{}` has two listings", name.shown);
    }
}

#[test]
fn every_call_has_a_line_for_its_entry_and_one_for_its_exit() {
    for call in CALLS.iter().flat_map(|(_, calls)| *calls) {
        let name = call.signature.name;
        for label in ["entry", "exit"] {
            assert!(Listing::find(&[name], label).is_some(), "`{name}` has no @{label}");
        }
    }
}

#[test]
fn every_label_is_an_errno_that_its_line_names_or_that_of_some_step() {
    let mut known = BTreeSet::new();
    for (_, scenario) in corpus() {
        play(&scenario, |event| _ = known.insert(label_of(&*scenario.0, event)));
    }
    let mut unknown = BTreeSet::new();
    for line in SKETCHES.iter().flat_map(|sketch| &sketch.lines) {
        for &label in &line.labels {
            let is_errno = Errno::named(label).is_some();
            let is_known = if is_errno { line.text.contains(label) } else { known.contains(label) };
            if !is_known {
                unknown.insert(label);
            }
        }
    }
    assert_eq!(unknown, BTreeSet::new());
}

#[test]
fn a_listing_has_a_header_short_lines_and_each_label_once() {
    const COLUMNS: usize = 32;
    for sketch in SKETCHES.iter() {
        let name = sketch.names.first().expect("a listing begins with its header").shown;
        let mut seen = BTreeSet::new();
        for line in &sketch.lines {
            assert!(line.text.chars().count() <= COLUMNS, "{name}: `{}` is long", line.text);
            for &label in &line.labels {
                assert!(seen.insert(label), "{name} has @{label} twice");
            }
        }
    }
}

/// The address of the listing of `function`, after `usr/src/`.
fn link(function: &'static str) -> Option<String> {
    let mut labels = SKETCHES.iter().flat_map(|sketch| &sketch.lines).flat_map(|line| &line.labels);
    let listing = labels.find_map(|label| Listing::find(&[function], label)).unwrap();
    let (_, address) = listing.source()?;
    Some(address.split_once("/usr/src/").unwrap().1.into())
}

#[test]
fn a_link_names_the_file_and_the_function_that_illumos_has() {
    for (function, address) in [
        ("close", "uts/common/syscall/close.c#close"),
        ("port_associate_ksource", "uts/common/os/port_subr.c#port_associate_ksource"),
        ("ctfs_open", "uts/common/fs/ctfs/ctfs_root.c#ctfs_open"),
        ("creat", "lib/libc/port/threads/scalls.c#creat"),
        ("kill", "uts/common/syscall/sigqueue.c#kill"),
        ("sigsend", "lib/libc/port/gen/sigsend.c#sigsend"),
        ("waitpid", "lib/libc/port/gen/waitpid.c#waitpid"),
        ("signal", "lib/libc/port/sys/signal.c#signal"),
        ("mkfifo", "lib/libc/port/gen/mkfifo.c#mkfifo"),
        ("socket", "lib/libsocket/socket/socket.c#_socket"),
        ("socketpair", "lib/libsocket/socket/socketpair.c#_socketpair"),
        ("ct_pr_tmpl_set_fatal", "lib/libcontract/common/process.c#ct_pr_tmpl_set_fatal"),
        ("ct_dev_tmpl_set_aset", "lib/libcontract/common/device.c#ct_dev_tmpl_set_aset"),
        ("ct_event_read", "lib/libcontract/common/libcontract.c#ct_event_read"),
        ("fork", "uts/common/os/fork.c#forksys"),
        ("exec", "uts/common/os/exec.c#exece"),
        ("poll", "uts/common/syscall/poll.c#pollsys"),
        ("lseek", "uts/common/syscall/lseek.c#lseek64"),
        ("getrlimit", "uts/common/syscall/rlimit.c#getrlimit64"),
        ("setrlimit", "uts/common/syscall/rlimit.c#setrlimit64"),
        ("setpgid", "uts/common/syscall/pgrpsys.c#setpgrp"),
        ("pipe2", "uts/common/syscall/pipe.c#pipe"),
        ("accept4", "uts/common/fs/sockfs/socksyscalls.c#accept"),
        ("tl_conn_req", "uts/common/io/tl.c#tl_conn_req"),
    ] {
        assert_eq!(link(function).as_deref(), Some(address));
    }
    assert_eq!(link("mkfile"), None);
}

#[test]
fn extended_stdio_notes_where_it_is_unlike_its_manual() {
    for (calls, words) in [
        ("enable_extended_FILE_stdio(2, -1)", "`EBADF`"),
        ("enable_extended_FILE_stdio(9, -1)\nenable_extended_FILE_stdio(10, -1)", "`EEXIST`"),
        ("dup2(0, 255)\nenable_extended_FILE_stdio(255, -1)", "`EAGAIN`"),
        ("dup(0)\nenable_extended_FILE_stdio(3, -1)", "does not set `errno`"),
    ] {
        let scenario = parse(&format!("datamodel(ILP32)\n{calls}"));
        let mut notes = vec![];
        play(&scenario, |event| notes.extend(Explanation::of(&*scenario.0, event).note));
        assert!(matches!(&notes[..], [note] if note.contains(words)), "{calls}: {notes:?}");
    }
}
