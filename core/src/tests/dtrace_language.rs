//! The language D: its declarations, formats and timers, and what it refuses.

use super::parse;
use crate::dtrace::{DScript, Traced};
use expect_test::expect;

fn compiled(script: &str) -> DScript {
    DScript::compile(script, &["quiet"]).unwrap_or_else(|error| panic!("{script}\n{error}"))
}

fn text(traced: &Traced) -> String {
    String::from_utf8_lossy(&traced.output).trim_end().into()
}

/// With no subject and no warning.
fn output(script: &str) -> String {
    let traced = compiled(script).run_alone();
    assert_eq!((&traced.warnings, &traced.limit), (&vec![], &None), "{script}");
    text(&traced)
}

fn errors(scripts: &[&str]) -> String {
    let error = |script: &&str| match DScript::compile(script, &[]) {
        Ok(_) => panic!("{script} compiles"),
        Err(error) => format!("{error}\n"),
    };
    scripts.iter().map(error).collect()
}

#[test]
fn declarations_give_expressions_their_values() {
    let cases = [
        ("enum state { IDLE = -1, OPEN, FULL = OPEN + 1 << 3, SHUT, };", "OPEN + SHUT", "9"),
        ("typedef unsigned char byte; typedef byte octet;", "(octet)258", "2"),
        ("inline char NARROW = 0x141;", "NARROW", "65"),
        ("inline string WHO = probename;", "WHO[1]", "69"),
        ("inline int gap[int a, int b] = a - b;", "gap[9, gap[5, 3]]", "7"),
        ("int n; inline int NEXT = ++n;", "NEXT * 10 + NEXT", "12"),
        ("self depth;", "sizeof (self->depth)", "4"),
        ("int *p, q;", "sizeof p * 10 + sizeof q", "84"),
        ("short grid[3][4];", "(grid[2][3] = 65537, grid[2][3] + grid[1][3])", "1"),
        ("short grid[3][4];", "sizeof (grid) + sizeof (grid[0])", "32"),
        ("struct pair { char a; long b; short c; };", "sizeof (struct pair)", "24"),
        ("struct { int fds[2]; string s; } job[int];", "(job[7].fds[1]++, job[7].fds[1])", "1"),
        ("struct { proc_t *p; } s;", "(s.p = curpsinfo, s.p->pr_pid == pid)", "1"),
        ("uchar_t a, b;", "(a = 200, b = 100, a + b)", "44"),
        ("#pragma D option defaultargs /* none */\n", "strjoin($$1, lltostr($2 + $ppid))", "1"),
        ("#pragma D option strsize=4\n", "s = \"abcdef\"", "abcd"),
        ("#!/usr/sbin/dtrace -s\n", "execname", "dtrace"),
        ("", "'ab' + '\\?'", "24993"),
        ("", "rand() != rand()", "1"),
        ("", "progenyof(1) + curpsinfo->pr_nlwp + curlwpsinfo->pr_lwpid + epid", "4"),
    ];
    for (declarations, expression, value) in cases {
        let script = format!("{declarations} BEGIN {{ trace(({expression})); }}");
        assert_eq!(output(&script), value, "{script}");
    }
}

#[test]
fn formats_have_dates_escapes_and_flags_in_any_order() {
    let cases = [
        (r#""%Y", 1709210096000000000"#, "2024 Feb 29 12:34:56"),
        (r#""%Y", -86400000000000"#, "1969 Dec 31 00:00:00"),
        (r#""%T", walltimestamp"#, "Wed, 01 Jan 2025 00:00:00 UTC"),
        (r#""%S %C", "it's\t\1\"", '\n'"#, r#"it's\t\001\" \n"#),
        (r#""%4-d|%wc|%ld", 7, 'x', -1UL"#, "7   |x|-1"),
        (r#""%.2f %E %g", real, real, real"#, "0.00 0.000000E+00 0"),
    ];
    for (arguments, printed) in cases {
        assert_eq!(output(&format!("double real; BEGIN {{ printf({arguments}); }}")), printed);
    }
}

#[test]
fn stacks_are_cut_and_indented_as_the_options_say() {
    let script = r#"#pragma D option stackframes=1
        #pragma D option stackindent=2
        fbt::fd_find:entry { stack(); @[stack()] = count(); printa("%-4k", @); exit(0); }"#;
    let traced = parse("dup(0)").trace_with(&compiled(script), usize::MAX);
    assert_eq!(text(&traced), "\n  genunix`ufalloc_file\n\n    genunix`ufalloc_file");
}

#[test]
fn timers_fire_in_order_of_time_until_one_exits() {
    let script = r#"BEGIN { start = timestamp; }
        tick-300ms, profile:::profile-2hz { printf("%s %d, ", probename, (timestamp - start) / 1000000); }
        tick-1sec { exit(0); }
        END { trace(timestamp - start); }"#;
    assert_eq!(
        output(script),
        "tick-300ms 300, profile-2hz 500, tick-300ms 600, tick-300ms 900, profile-2hz 1000, 1000000000"
    );
    assert!(compiled(script).listing().trim_end().ends_with(" tick-1sec"));
}

#[test]
fn timers_fire_during_a_run_and_its_sleeps_and_outlast_it_only_to_exit() {
    let on = |script: &str, subject: &str| {
        let traced = parse(subject).trace_with(&compiled(script), usize::MAX);
        assert_eq!((&traced.warnings, &traced.limit), (&vec![], &None));
        text(&traced)
    };
    let samples = on("profile-1us /arg0/ { @[stack(1)] = count(); }", "dup(0)");
    assert!(samples.contains("genunix`fd_find"), "{samples}");
    let script = "tick-1s { trace(++n); } syscall::close:entry { trace(\"c\"); }";
    assert_eq!(on(script, "close(0)\nadvance(3s)\nclose(1)"), "c123c");
    assert_eq!(on(&format!("{script} tick-2s {{ exit(0); }}"), "close(0)"), "c12");
}

#[test]
fn a_timer_that_never_exits_ends_at_the_limit_of_work() {
    let traced = compiled("tick-1ms /0/ { exit(0); }").run_alone();
    assert!(traced.limit.unwrap().message.contains("million operations"));
}

#[test]
fn error_is_told_the_enabling_and_the_kind_of_fault() {
    let script = r#"int row[2];
        BEGIN { row[pid] = 1; }
        BEGIN { trace(1 / row[0]); }
        BEGIN { trace(strtok(NULL, " ")); }
        ERROR { printf("%d:%d%d ", arg1, arg4 == DTRACEFLT_BADADDR, arg4 == DTRACEFLT_DIVZERO); }"#;
    let traced = compiled(script).run_alone();
    assert_eq!(text(&traced), "1:10 2:01 3:10");
    assert!(traced.warnings[0].message.ends_with("an array of 2 has no [100]"));
}

#[test]
fn a_clause_ends_at_a_speculation_that_is_not_active() {
    assert_eq!(output("BEGIN { n = 1; speculate(0); n = 2; } END { trace(n); }"), "1");
}

#[test]
fn bad_declarations_are_refused() {
    let doubling: String =
        (0..40).map(|n| format!("inline int x{} = x{n} + x{n};\n", n + 1)).collect();
    let doubling = format!("int x0;\n{doubling}");
    let nested = "struct {".repeat(5000);
    let scripts = [
        "short long x;",
        "void x;",
        "int x[0];",
        "int x[pid];",
        "int x[1 << 20][1 << 20];",
        "this int x[string];",
        "struct missing x;",
        "struct { int a; char a; } x;",
        "union { int a; } x;",
        "enum { A = 0x7fffffff, B };",
        "enum { A }; int A;",
        "typedef int n; typedef char n;",
        "inline int N = \"a\";",
        "inline int N = N + 1;",
        "inline int N = 1; BEGIN { N++; }",
        "BEGIN { int x; }",
        "struct { int size; } s; BEGIN { s.sise = 1; }",
        "struct { int size; } s; BEGIN { @[s] = count(); }",
        "int a[2], b[2]; BEGIN { a = b; }",
        &doubling,
        &nested,
    ];
    expect![[r#"
        1:1: these words make no type
        1:6: `x` cannot be `void`
        1:6: an array must have at least one element
        1:7: this must be a constant integer
        1:6: a type must be smaller than 2 GiB
        1:10: a variable of `this` cannot be an associative array
        1:1: `struct missing` has not been defined before this
        1:22: there is already a member `a`
        1:1: fdscope's D has no `union`
        1:24: `B` does not fit in an `int`
        1:17: `A` is already defined, and cannot be changed
        1:29: `n` is already defined
        1:16: this is a string, where an integer is needed
        1:16: `N` has not been assigned or declared before this
        1:27: `N` is already defined, and cannot be changed
        1:9: expected a value here; a declaration goes outside the clauses
        1:33: this structure has no member `sise`; did you mean `size`?
        1:35: this is a whole structure or array, where an integer is needed
        1:29: this is a whole structure or array, where an integer is needed
        9:12: an inline may come to at most 1000 operations, nested 100 deep
        1:801: this nests more than 100 deep
    "#]]
    .assert_eq(&errors(&scripts));
}

#[test]
fn bad_clauses_and_options_are_refused() {
    let scripts = [
        "BEGIN { trace(1); speculate(1); }",
        "BEGIN { speculate(1); @ = count(); }",
        "BEGIN { commit(1); exit(0); }",
        "BEGIN { while (1) {} }",
        "BEGIN { trace(''); }",
        "BEGIN { trace(1lul); }",
        "BEGIN { trace(!\"a\"); }",
        "BEGIN { trace($1); }",
        "BEGIN { @[1][2] = count(); }",
        "BEGIN { printf(\"\"); }",
        "BEGIN { printf(\"%f\", 1); }",
        "BEGIN { stack(pid); }",
        "tick-0ms {}",
        "#pragma D option bufsize=-1",
        "#pragma D option switchrate=often",
        "#pragma D option nspec = 2",
        "#pragma D opton quiet",
    ];
    expect![[r#"
        1:19: `speculate` cannot follow an action that records data in one clause; give it a clause of its own
        1:23: an aggregation cannot follow `speculate` in one clause; give it a clause of its own
        1:20: `exit` cannot follow `commit` in one clause; give it a clause of its own
        1:9: D has no `while`
        1:15: a character constant has 1 to 8 characters; a string has double quotes
        1:15: `1lul` is not an integer of 64 bits
        1:16: this is a string, where an integer is needed
        1:15: a script is given no arguments, such as `$1`; `#pragma D option defaultargs` makes them 0
        1:9: all keys go in one pair of brackets, as in `@[a, b]`
        1:16: a format cannot be empty
        1:22: this is an integer, where a floating-point number is needed
        1:15: the depth of a stack must be a positive constant
        1:1: the model has no probe that matches `tick-0ms`; it has `BEGIN`, `END`, `syscall`, `fbt`, `proc`, and timers from `tick-1us` up
        1:1: `bufsize` needs a number, such as 64 or 4m
        1:1: `switchrate` needs a rate, such as 10hz or 100ms
        1:1: this needs one option, such as `quiet` or `strsize=64`
        1:1: expected `#pragma D option` here
    "#]].assert_eq(&errors(&scripts));
}
