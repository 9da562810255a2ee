//! Programs that would not end, or would take all that there is.

use super::*;
use expect_test::{Expect, expect};

const HEADERS: &str =
    "#include <errno.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\n";

fn check(text: &str, expected: Expect) {
    let ran = run(&format!("{HEADERS}{text}"));
    let output = crate::words::shorten(&ran.output, 60);
    expected.assert_eq(&format!("{output:?}, status {}\n{}", ran.status, ran.problems));
}

#[test]
fn an_endless_loop() {
    check(
        "int main(void) {\n int n = 0;\n for (;;) n++;\n}",
        expect![[r#"
        "", status 1
        7:2: this is still running after the limit of 1000 million instructions; is this loop endless?
    "#]],
    );
}

#[test]
fn endless_output() {
    check(
        "int main(void) {\n while (1) write(1, \"y\", 1);\n}",
        expect![[r#"
        "yyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyyy…", status 1
        6:2: this takes the run past the limit of 300000 calls; is this loop endless?
    "#]],
    );
    check(
        "char many[9999] = \"y\";\nint main(void) {\n while (1) write(1, many, 9999);\n}",
        expect![[r#"
            "y\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0…", status 1
            7:2: this takes the output past the limit of 16 MiB; is this loop endless?
        "#]],
    );
}

#[test]
fn a_fork_bomb() {
    check(
        "int main(void) {\n while (1) fork();\n}",
        expect![[r#"
        "", status 1
        6:2: this takes the run past the limit of 300000 calls; is this loop endless?
    "#]],
    );
    check(
        "int main(void) {\n int n = 0, pid;\n while ((pid = fork()) > 0) n++;\n if (pid) \
         printf(\"%d %d\", n, errno == EAGAIN);\n}",
        expect![[r#"
            "255 1", status 0
        "#]],
    );
}

#[test]
fn deep_recursion() {
    check(
        "int down(int n) {\n return 1 + down(n + 1);\n}\nint main(void) { return down(0); }",
        expect![[r#"
            "", status 139
            6:2: the stack's 8 MiB are full, 209709 calls deep in `down`: does the recursion end?
        "#]],
    );
}

#[test]
fn a_macro_bomb() {
    let doubling: String = (1..60).map(|n| format!("#define M{n} M{0} M{0}\n", n - 1)).collect();
    check(
        &format!("#define M0 ;\n{doubling}int main(void) {{ M59 }}"),
        expect![[r#"
        "", status 2
        65:18: macros and headers expand to more than 1000000 tokens here
    "#]],
    );
}

#[test]
fn a_huge_malloc() {
    check(
        "int main(void) { void *p = malloc(1L << 40); printf(\"%d %d\", !p, errno == ENOMEM); }",
        expect![[r#"
            "1 1", status 0
        "#]],
    );
    check(
        "int main(void) { int n = 0; while (malloc(1 << 20)) n++; printf(\"%d\", n); }",
        expect![[r#"
            "255", status 0
        "#]],
    );
}

#[test]
fn ten_million_rounds() {
    check(
        "int main(void) { long sum = 0; for (int i = 0; i < 10000000; i++) sum += i % 7; printf(\"%ld\", sum); }",
        expect![[r#"
            "29999994", status 0
        "#]],
    );
}

#[test]
fn a_hang() {
    check(
        "int main(void) {\n int p[2]; char c;\n pipe(p);\n fork();\n read(p[0], &c, 1);\n}",
        expect![[r#"
            "", status 1
            9:2: the program hangs, with every thread asleep: `parent` in `read` on line 9, `child` in `read` on line 9
        "#]],
    );
}

#[test]
fn what_ran_before_a_limit_can_be_played() {
    let text = "int main(void) {\n write(1, \"a\", 1);\n for (;;);\n}";
    let timeline = crate::Scenario::read(text).unwrap().begin_recording().finish();
    assert_eq!(timeline.report().error.as_ref().unwrap().line, 3);
    assert_eq!(&*timeline.frame(usize::MAX).glimpse().unwrap().output[0].bytes, b"a");
}
