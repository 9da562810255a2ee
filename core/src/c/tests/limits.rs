//! Input that is too deep or too large ends at a stated limit, within the stack that WebAssembly
//! has.

use super::host;

/// Three quarters of WebAssembly's, which leaves the rest to the callers.
const STACK_BYTES: usize = 768 << 10;

#[track_caller]
fn check(text: String, expected: &str) {
    let thread =
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || host::report(&text));
    let report = thread.unwrap().join().unwrap();
    assert!(report.contains(expected), "{report:.300}");
}

fn in_main(body: &str) -> String {
    format!(
        "#include <stdio.h>\nint f(int n) {{ return n; }} int main() {{ int x = 1, a[1] = {{0}}; \
         {body}; printf(\"x=%d\", x); }}"
    )
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

#[test]
fn deep_nesting_is_an_error() {
    let expressions = [
        ("(", ")"),
        ("- ", ""),
        ("(int)", ""),
        ("f(", ")"),
        ("a[", "]"),
        ("x = ", ""),
        ("x ? x : ", ""),
        ("x ? ", " : x"),
        ("sizeof ", ""),
        ("x || x && x | x ^ x & x == x < x << x + x * (", ")"),
        ("({ ", "; })"),
        ("({ int y = ", "; y; })"),
        ("({ for (int y[] = {", "};;); 1; })"),
        ("(int){", "}"),
        ("sizeof(int[", "])"),
        ("sizeof(struct { int b : ", "; })"),
        ("sizeof(enum { E = ", " })"),
        ("_Generic(", ", default: 1)"),
        ("__builtin_expect(", ", 1)"),
        ("__builtin_strlen(", ")"),
        ("{", ";}"),
        ("if (x) ", ""),
        ("for (;;) ", ""),
        ("switch (x) case 1: ", ""),
        ("do ", "; while (0)"),
        ("struct { ", "; } s"),
        ("typeof(", ")"),
        ("int g(", ")"),
    ];
    for (open, close) in expressions {
        check(in_main(&nest(open, "x", close, 5000)), "nested more than");
    }
    check(format!("int {};", nest("(", "x", ")", 5000)), "nested more than");
    check(format!("int x = {};", nest("{", "1", "}", 5000)), "nested more than");
    check(format!("#if {}\n#endif", nest("(", "1", ")", 5000)), "nested more than");
    check(
        format!("struct s {{ struct s *p; }} *p; int main() {{ p{}; }}", "->p".repeat(5000)),
        "nested more than",
    );
    check(in_main(&format!("a{}", " - a + a".repeat(5000))), "nested more than");
    check(format!("#define m(x) x\n{}", nest("m(", "1", ")", 500)), "nested more than");
    check(format!("int {}x;", "*".repeat(5000)), "parts");
    check("#include <itself.h>".into(), "include each other");
}

#[test]
fn the_nesting_that_c99_asks_for_works() {
    check(in_main(&format!("x = {}", nest("(1 + ", "x", ")", 63))), "x=64");
    check(in_main(&nest("{", "x++;", "}", 127)), "x=2");
    check(
        format!(
            "struct s {{ struct s *p; }} s = {{&s}}; int main() {{ return !!s.p{}; }}",
            "->p".repeat(150)
        ),
        "exit 1",
    );
}

#[test]
fn long_chains_work() {
    check(in_main(&format!("x = x{}", " + x".repeat(20_000))), "x=20001");
    check(in_main(&format!("if (x{}) x = x{}", " && x".repeat(5000), " || x".repeat(5000))), "x=1");
    check(in_main(&format!("x++{}", ", x++".repeat(5000))), "x=5002");
    check(
        in_main(&format!(
            "x = 5000; {} x = 0",
            lines(5000, |n| format!("if (x == {n}) x = -{n}; else"))
        )),
        "x=-5000",
    );
    check(
        in_main(&format!("switch (4000) {{ {} x = 7; }}", lines(5000, |n| format!("case {n}:")))),
        "x=7",
    );
    check(
        lines(5000, |n| format!("#define m{n} m{}", n - 1))
            + "#define m0 9\n"
            + &in_main("x = m5000"),
        "x=9",
    );
    let structs = lines(5000, |n| format!("struct s{n} {{ struct s{} inner; }};", n - 1));
    check(
        format!(
            "struct s0 {{ int x; }}; {structs} struct s5000 last;\n{}",
            in_main("x = sizeof last")
        ),
        "x=4",
    );
}

#[test]
fn bombs_end() {
    check(
        lines(40, |n| format!("#define m{n} m{0} m{0}", n - 1)) + "m40",
        "more than 1000000 tokens",
    );
    check(
        "#define m0\n".to_string()
            + &lines(40, |n| format!("#define m{n} m{0} m{0}", n - 1))
            + "m40",
        "tokens",
    );
    check(
        format!("#define c(x) x##x\n#define d(x) c(x)\n{}", nest("d(", "a", ")", 60)),
        "more than 16 MiB",
    );
    let typedefs = lines(40, |n| format!("typedef int (*t{n})(t{0}, t{0});", n - 1));
    check(format!("typedef int t0; {typedefs}"), "parts");
    check("char a[] = {[0 ... 200000000] = 1};".into(), "initializers set more than");
    check(" ".repeat(2 << 20), "up to 1 MiB");
    check(in_main(&format!("printf(\"\"{})", ", x".repeat(70_000))), "variables and values");
}

#[test]
fn huge_objects_fail() {
    check("char a[1L << 40];".into(), "larger than the 256 MiB");
    check("char a[200 << 20], b[200 << 20]; int main() {}".into(), "the globals need more");
    check(in_main("char b[9 << 20]"), "larger than the stack");
    check(in_main("char b[x << 30]"), "have no room");
    check(in_main("char b[-x]"), "negative");
    check(in_main("x = !malloc(-1) + !malloc(1L << 40)"), "x=2");
    check(in_main("while (malloc(1 << 20)) x++"), "x=256");
}
