//! `fdscope check`, and what `run` says of a finding.

mod common;

use common::fdscope;
use serde_json::Value;

const HANG: &str = "\
10 pipe2([3, 4], 0) = 0
10 clone(child_stack=NULL, flags=SIGCHLD) = 11
11 close(4) = 0
10 close(3) = 0
10 wait4(-1,  <unfinished ...>
11 read(3,  <unfinished ...>
";
const USE_AFTER_CLOSE: &str = "\
openat(AT_FDCWD, \"log\", O_WRONLY) = 3
close(3) = 0
write(3, \"a\", 1) = -1 EBADF (Bad file descriptor)
";

#[test]
fn a_finding_is_printed_with_its_story_and_makes_the_status_1() {
    let ran = fdscope(&["check", "-"], USE_AFTER_CLOSE);
    assert_eq!((ran.status, &*ran.err), (1, ""));
    assert!(ran.lines()[0].starts_with("-:3: use-after-close: "), "{}", ran.out);
    assert!(ran.out.contains("\n  line 2: ") && ran.out.contains("\n  what to change: "));
    assert_eq!(fdscope(&["run", "-"], USE_AFTER_CLOSE).status, 0);
}

#[test]
fn with_no_finding_nothing_is_printed_even_for_a_mismatch() {
    for text in ["dup(0) = 3\nclose(3) = 0\n", "dup(0) => 9\n"] {
        let ran = fdscope(&["check", "-"], text);
        assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "", ""));
    }
}

#[test]
fn bad_input_outweighs_a_finding() {
    let ran = fdscope(&["check", "missing.trace", "-"], USE_AFTER_CLOSE);
    assert_eq!(ran.status, 2);
    assert!(ran.err.starts_with("missing.trace: ") && ran.out.starts_with("-:3: "));
    assert_eq!(fdscope(&["check", "-"], "dup2(0, 1048576) = 1048576\n").status, 2);
}

#[test]
fn json_has_an_object_for_each_finding() {
    let ran = fdscope(&["check", "--json", "-"], HANG);
    let found: Value = serde_json::from_str(&ran.out).unwrap();
    let mut keys: Vec<_> = found.as_object().unwrap().keys().collect();
    keys.sort();
    assert_eq!(keys, ["advice", "file", "intent", "kind", "line", "message", "story", "waits"]);
    assert_eq!((ran.status, found["kind"].as_str()), (1, Some("hang")));
    assert!(found["story"][0]["line"].is_u64() && found["story"][0]["text"].is_string());
    let waits = found["waits"].as_array().unwrap();
    assert_eq!(waits.len(), 2);
    assert!(waits.iter().all(|it| ["who", "doing", "needs"].iter().all(|key| it[key].is_string())));
}

#[test]
fn both_commands_say_who_waits_for_whom() {
    for text in [HANG, "pipe(p)\nread(p[0], buf, 1)\n"] {
        let (checked, ran) = (fdscope(&["check", "-"], text), fdscope(&["run", "-"], text));
        assert_eq!((checked.status, ran.status), (1, 0));
        let (_, explanation) = checked.out.split_once('\n').unwrap();
        assert!(explanation.contains("who waits for whom:") && explanation.contains(" -> "));
        assert!(ran.err.ends_with(explanation), "{}", ran.err);
    }
}
