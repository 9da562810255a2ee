//! The language, and what it says of mistakes. `UPDATE_EXPECT=1 cargo test` refreshes the snapshots.

use crate::driver::{Driver, Machine, StepEvent};
use crate::scenario::Interpreter;
use crate::scenario::calls::{CALLS, Signature, functions};
use crate::scenario::syntax::parse;
use crate::source::Source;
use crate::{Scenario, decode, limits};
use expect_test::expect;
use std::ops::ControlFlow;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// Every message about `text`, a line each.
fn messages(text: &str) -> String {
    let found = match Scenario::parse(text) {
        Err(errors) => errors,
        Ok(scenario) => {
            let report = scenario.run(|_| ControlFlow::Continue(()));
            report.mismatches.into_iter().chain(report.error).collect()
        }
    };
    found.iter().map(|message| format!("{message}\n")).collect()
}

#[test]
fn expressions_are_those_of_c() {
    let text = r##"
        check 1 + 2 * 3 == 7 && (1 + 2) * 3 == 9 && 7 - 2 - 1 == 4 && -7 / 2 == -3 && -7 % 2 == -1
        check (6 & 2 == 2) == 0 && (1 | 2 ^ 3 & 1) == 3 && 1 << 2 + 1 == 8 && ~0 == -1 && !5 == 0
        check (0 ? 1 : 0 ? 2 : 3) == 3 && (1 || 1 / 0) && !(0 && 1 / 0)
        check 0x1f == 31 && 0644 == 420 && 0b101 == 5 && 10UL == 10 && 'a' == 97 && '\n' == 10
        check "a\x41\101\0" == "aAA" + "\0" && len("é\t") == 3 && "fd" + 3 == "fd3" && "abc"[1] == 'b'
        check "# // /*" != "" /* a comment */ # and another
        check 1500ms == 1.5s && 2 * 30s == 1min && 0s == 0 && 1h > 59min && NULL == 0
        check [1, [2, 3]][1][0] == 2 && len([]) == 0 && [1] != [1, 2]
        check fi_list.uf_file->f_vnode.v_type == [VCHR, VCHR, VCHR] && fi_list[0] != fi_list[1]
        check EBADF == 9 && EWOULDBLOCK == EAGAIN && main == 100
        start = 2; // the language's words are not reserved
        total = 0
        repeat start as i {
          repeat 3 as j {
            total = total + 10 * i + j
          }
          repeat 0 {
            check 0
          }
        }
        check total == 36
        main: fd = close(9); => -1;
        check fd == -1
        dup(0) => ok
    "##;
    assert_eq!(messages(text), "");
}

#[test]
fn all_errors_are_reported_together_with_their_places() {
    let text = r#"fd = opne("/etc/passwd", O_RDONLY)
close(fd, 1)
open(3, O_RDONYL)
check file_t(fd).f_cont == 1
dup(fdd) => EBDAF
chek fd == 3
check fd = 3
int n = 4
close(3) = 0
open("/etc, 0)
x = 09 + 1
check dup(0) == 3
O_RDWR = 1
view trees
title: late
}
repeat 3 { dup(0) }
repeat 2 {
  é = "\q" @
"#;
    expect![[r#"
        1:6: there is no call `opne`; did you mean `open`?
        2:1: `close` takes 1 argument, not 2; write `close(fd)`
        3:6: `path` must be a string, not an integer; write `open(path, flags[, mode])`
        3:9: nothing is called `O_RDONYL`; did you mean `O_RDONLY`?
        4:18: nothing has a field `f_cont`; did you mean `f_count`?
        5:5: nothing is called `fdd`; did you mean `fd`?
        5:13: nothing is called `EBDAF`; did you mean `EBADF`?
        6:1: this is not a statement; did you mean `check`?
        7:10: expected the end of the line, found `=`; compare with `==`
        8:1: this is not a statement; nothing is declared: a name is made by `name = …`, or by the call that writes to it
        9:10: expected the end of the line, found `=`; an expected result follows `=>`
        10:6: this string never ends; close it with `"` on the same line
        11:5: `09` is not a number; a leading 0 makes it octal
        12:7: the call `dup` cannot be part of an expression; give it a line of its own, as in `n = dup(…)`
        13:1: `O_RDWR` is built in, and cannot be set; choose another name
        14:6: expected one of `tree`, `path`, `port`, `contract`, `zfs`, `auto`, found `trees`; did you mean `tree`?
        15:1: the title comes before any call
        16:1: this `}` closes no `repeat`
        17:12: expected the end of the line, found `dup`; each statement has a line of its own
        18:1: this `repeat` never ends; close it with `}` on a line of its own
        19:8: this is not one of C's escapes; write a backslash as `\\`
    "#]].assert_eq(&messages(text));
}

#[test]
fn ordinary_c_is_told_what_to_write_instead() {
    expect![[r#"
        1:1: this is not a statement; nothing is declared: a name is made by `name = …`, or by the call that writes to it
        2:1: there is no call `if`; a scenario does not branch: after `child = fork()`, write `child:` before each of the child's calls
        4:1: there is no call `while`; a loop is `repeat N {`, with `}` on a line of its own
        6:1: there is no call `printf`; write to the terminal with `write(1, "text", 4)`
    "#]].assert_eq(&messages(
        "char buf[10];\nif (fork() == 0) {\n}\nwhile (1) {\n}\nprintf(\"hi\");",
    ));
}

#[test]
fn a_mismatch_gives_both_values_and_the_run_goes_on() {
    let text = "dup(0) => 4\nclose(9) => 0\ndup(0) => EBADF\ndup(0) => sleeps\nclose(9) => ok\n\
        check fi_nfiles == 7 && file_t(0).f_count == 2\ncheck [1] == fi_rlist.ur_nfiles\n\
        check fi_nfiles < 3\n\
        check file_t(9).f_count == 1\ncheck fi_list[7].uf_busy\ncheck fi_list[6].uf_busy\nresumed => 0\n\
        x = fi_list[7]\ncheck 0";
    expect![[r#"
        1:11: expected 4, found 3
        2:13: expected 0, found EBADF
        3:11: expected EBADF, found 4
        4:11: expected sleeps, found 5
        5:13: expected ok, found EBADF
        6:25: check failed: expected `file_t(0).f_count` to be 2, found 6
        7:7: check failed: expected `fi_rlist.ur_nfiles` to be [1], found [3]
        8:7: check failed: expected `fi_nfiles` to be < 3, found 7
        9:7: check failed: `file_t(9)` is NULL, so it has no `f_count`
        10:15: check failed: index 7 is out of range: the length of `fi_list` is 7
        11:7: check failed: expected `fi_list[6].uf_busy` to be true, found 0
        12:1: expected a call to have resumed, found that this thread's last call did not sleep
        13:13: index 7 is out of range: the length of `fi_list` is 7
    "#]]
    .assert_eq(&messages(text));
}

#[test]
fn what_has_no_value_stops_the_run() {
    let deep = format!("x = {}1{}", "(".repeat(5000), ")".repeat(5000));
    let long = format!("x = 1{}", " + 1".repeat(5000));
    let texts = [
        "check 1 / (fi_nfiles - 3)",
        "x = 9223372036854775807 + 1",
        "x = 1 << 64",
        "x = 99999999999999999999",
        "x = [1] + 1",
        "x = y\ny = 1",
        "p = \"a\"\nclose(p)",
        "check file_t(0).v_count",
        "fd = 3\nfd: close(0)",
        "mkfile(\"/dev/x\", \"\")",
        "repeat 1000000000000 {\n}",
        "x = \"a\"\nrepeat 99 {\nx = x + x\n}",
        "x = [1]\nrepeat 99 {\nx = [x, x]\n}",
        "x = [1]\nrepeat 999 {\nx = [x]\n}",
        "x = [1, 2]\nrepeat 15 {\nx = [x, x]\n}\nrepeat 2000000 {\ny = x\n}",
        "read(0, buf, 1)\nclose(0)",
        "c = fork()\nkill(c, SIGKILL)\nc: close(0)",
        "advance(5)",
        "advance(100000d)\nadvance(100000d)",
        "f = fopen(\"/none\", \"r\")\nfclose(f)",
        "repeat 30000 {\nthread()\n}",
        "s = \"x\"\nrepeat 20 {\ns = s + s\n}\ncreat(\"/f\")\nrepeat 200 {\npwrite(3, s, 1 << 20, 0)\n}",
        "s = \"x\"\nrepeat 20 {\ns = s + s\n}\ncreat(\"/f\")\nrepeat 128 {\n\
         pwrite(3, s, 1 << 20, 0)\n}\nwrite(3, s, 1)",
        "pipe(p)\nt = thread()\nt: read(p[0], buf, 1 << 60)\nu = thread()\n\
         u: write(p[1], \"\", 1 << 60)\nread(p[0], buf, 1 << 60)",
        &deep,
        &long,
    ];
    expect![[r#"
        1:7: division by zero
        1:5: 9223372036854775807 + 1 does not fit in 64 bits
        1:5: a shift is by 0 to 63 bits, not 64
        1:5: `99999999999999999999` is too large; values have 64 bits
        1:5: `+` does not work on a list and an integer
        1:5: `y` has no value yet; no line has set it so far, or the call that would has failed
        2:7: `fd` must be an integer, not a string; write `close(fd)`
        1:7: file A has no field `v_count`; it has f_count, f_offset, f_flag, f_vnode
        2:1: `fd` is 3, which is no process or thread
        1:1: `mkfile` needs the path of a regular file on ZFS, with no symbolic link in it
        1:8: `repeat` takes from 0 to the limit of 2000000 rounds, not 1000000000000
        3:5: a string may hold at most 1048576 bytes
        3:5: a list may hold at most 262144 items
        3:5: lists may nest at most 100 deep
        6:5: this takes the run past the limit of 120 million steps and operations
        2:1: `main` cannot make a call: it is still asleep in the call on line 1
        3:1: `c` cannot make a call: it ended on line 2
        1:9: `time` must be a duration such as `2s`, not an integer; write `advance(time)`
        2:1: the clock goes forwards only, and at most 292 years
        2:8: `f` must be a `FILE`, not NULL; write `fclose(f)`
        2:1: a run may have at most 20000 threads, or processes and zombies
        7:1: a run may write at most 128 MiB of data
        9:1: a run may write at most 128 MiB of data
        5:1: one `write` may put at most 256 MiB through a pipe
        1:105: an expression may nest at most 100 deep; give a part of it a name
        1:5: an expression may nest at most 100 deep; give a part of it a name
    "#]]
    .assert_eq(&texts.map(messages).concat());
}

#[test]
fn a_loop_that_is_bound_to_pass_a_limit_is_refused_as_it_begins() {
    let calls = "dup(0)\nn = 2000\nrepeat n {\nrepeat 1000 {\nclose(9)\n}\n}";
    assert_eq!(messages(calls), "3:1: this takes the run past the limit of 2000000 calls\n");
    assert_eq!(Scenario::parse(calls).unwrap().record().report().summary.calls, 1);
    let idle = "repeat 2000000 {\nrepeat 2000000 {\nrepeat 1000 * 2000 {\n}\n}\n}";
    assert!(messages(idle).starts_with("1:1: this takes the run past the limit of 120 million"));
    assert_eq!(messages("repeat 0 {\nrepeat 2000000 {\ndup(0)\ndup(0)\n}\n}"), "");
    assert_eq!(messages("repeat 2 {\nrepeat 0 {\nrepeat 2000000 {\ndup(0)\n}\n}\n}"), "");
}

/// The result of a reading that is too short to pause.
fn at_once<T>(reading: impl Future<Output = T>) -> T {
    match pin!(reading).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(read) => read,
        Poll::Pending => panic!("the text is long"),
    }
}

#[test]
fn any_other_run_meets_its_limit_when_it_gets_there() {
    let text = "n = 10\nrepeat n {\nrepeat n {\ngetpid()\n}\n}";
    let script = Rc::new(at_once(parse(Source::new(text.into()).unwrap())).ok().unwrap());
    for (calls, work, limit) in
        [(limits::CALLS - 99, 0, "2000000 calls"), (0, limits::WORK - 300, "120 million")]
    {
        let machine = Machine { calls, work, ..Machine::boot() };
        let mut driver = Interpreter::new(script.clone(), machine, 0);
        let error = loop {
            match driver.tick(&mut |_: StepEvent| {}) {
                Ok(goes_on) => assert!(goes_on, "the run has ended within {limit}"),
                Err(error) => break error,
            }
        };
        assert!(error.message.contains(limit), "{}", error.message);
        assert!(driver.machine().steps > 50);
    }
}

#[test]
fn a_loop_is_not_refused_for_a_count_that_will_have_changed() {
    for change in ["n = 0", "n = close(0)", "repeat 1 as n {\n}", "repeat len([1]) {\nn = 0\n}"] {
        let inner = "repeat n > 0 ? n : 0 {\nclose(9)\n}";
        for body in [format!("{change}\n{inner}"), format!("{inner}\n{change}")] {
            assert_eq!(
                messages(&format!("n = 3000\nrepeat 1000 as i {{\n{body}\n}}")),
                "",
                "{body}"
            );
        }
    }
}

#[test]
fn a_text_that_is_too_long_to_keep_is_refused() {
    let list = |items: usize| format!("x = [{}1]\n", "1,".repeat(items));
    expect![[r#"
        2000001:1: the input is longer than the limit of 2000000 lines
        1:1048580: a line may have at most 1048576 words and marks
        20:499930: a scenario's expressions may have at most 5000000 terms
    "#]]
    .assert_eq(
        &["\n".repeat(2_000_000) + "x", list(600_000), list(250_000).repeat(30)]
            .map(|text| messages(&text))
            .concat(),
    );
    assert_eq!(messages(&"\n".repeat(2_000_000)), "");
}

#[test]
fn a_long_text_is_read_in_pieces() {
    for line in ["close(9)\n", "close(9) = -1 EBADF\n"] {
        let mut reading = crate::shell::Reading::any(line.repeat(10_000));
        assert!((0..4).all(|_| reading.advance().is_none()));
        assert_eq!(reading.finish().unwrap().record().report().summary.calls, 10_000);
    }
}

#[test]
fn a_thread_that_still_sleeps_has_not_resumed() {
    assert_eq!(
        messages("read(0, buf, 1)\nresumed"),
        "2:1: expected the call on line 1 to have resumed, found that it still sleeps\n"
    );
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = "title: T\nfd = open(\"/etc/passwd\", O_RDONLY) => 3\nclose(fd) => 1\n";
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(clean.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let saved = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\u{a0}").replacen('"', "“", 1).replace('"', "”"),
        clean.trim_end().replace(' ', "\t"),
        decode(&utf16).unwrap(),
        clean.replace('\n', "\x1b[0m\r\n\x1b[1;32m"),
    ];
    for text in saved {
        assert_eq!(messages(&text), "3:14: expected 1, found 0\n", "{text:?}");
        assert_eq!(Scenario::parse(&text).unwrap().title(), Some("T"));
    }
    assert_eq!(decode(b"# caf\xe9 \x93a\x94").unwrap(), "# café “a”");
    assert_eq!(decode(b"d\0u\0p\0").unwrap(), "dup");
    assert_eq!(decode(b"\x7fELF\0").unwrap_err().to_string(), "1:5: this is not a text file");
}

#[test]
fn the_manual_has_the_table_of_calls() {
    let table = |heading: &str, signatures: Vec<&Signature>| {
        let rows: String = signatures
            .iter()
            .map(|signature| format!("| `{signature}` | {} |\n", signature.about))
            .collect();
        format!("\n## {heading}\n\n| | |\n| --- | --- |\n{rows}")
    };
    let mut page = String::from(
        "# Calls and functions\n\n\
         <!-- Made from core/src/scenario/calls by `UPDATE_EXPECT=1 cargo test`. -->\n\n\
         A call has a line of its own. A function changes nothing, and can be part of any expression.\n\
         Arguments in brackets may be left out.\n",
    );
    for (heading, calls) in CALLS {
        page += &table(heading, calls.iter().map(|def| &def.signature).collect());
    }
    page += &table("Functions", functions().map(|function| &function.signature).collect());
    expect_test::expect_file!["../../../docs/calls.md"].assert_eq(&page);
}
