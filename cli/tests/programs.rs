//! `exec` and `outcomes`, and `run` and `svg` of a program.

mod common;

use common::fdscope;
use serde_json::Value;

/// The path of a new file with this text.
fn saved(name: &str, text: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn exec_has_the_programs_streams_arguments_and_status() {
    let text = "#include <stdio.h>\nint main(int argc, char **argv) {\n int n;\n scanf(\"%d\", &n);\n \
        printf(\"%s\\n\", argv[2]);\n fputs(\"oh\", stderr);\n return n + argc;\n}";
    let ran = fdscope(&["exec", &saved("streams.c", text), "a", "--file"], "40");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (43, "--file\n", "oh"));
}

#[test]
fn a_program_sees_only_the_files_that_are_copied_in() {
    let (script, data) = (saved("look.sh", "ls; cat data.txt"), saved("data.txt", "here\n"));
    assert_eq!(fdscope(&["exec", "--file", &data, &script], "").out, "data.txt\nhere\n");
    let ran = fdscope(&["exec", &script], "");
    assert_eq!((ran.status, &*ran.out), (1, ""));
}

#[test]
fn a_mistake_has_its_place_and_a_status() {
    let path = saved("null.c", "int main(void) {\n  int *p = 0;\n  return *p;\n}");
    let ran = fdscope(&["exec", &path], "");
    assert!(ran.err.starts_with(&format!("{path}:3:3: ")), "{}", ran.err);
    assert_eq!(ran.status, 128 + 11);
}

#[test]
fn each_outcome_has_a_schedule_that_exec_follows() {
    let text = "#include <unistd.h>\nint main(void) { write(1, fork() ? \"p\" : \"c\", 1); }";
    let path = saved("race.c", text);
    let ran = fdscope(&["outcomes", "--json", &path], "");
    let found: Vec<Value> =
        ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(found.iter().map(|it| &it["output"]).collect::<Vec<_>>(), ["cp", "pc"]);
    for outcome in found {
        let schedule = outcome["schedule"].as_str().unwrap();
        assert_eq!(outcome["output"], fdscope(&["exec", "--schedule", schedule, &path], "").out);
        assert_eq!(outcome["hangs"], false);
    }
}

#[test]
fn run_and_svg_take_a_program() {
    let ran = fdscope(&["run", "-"], "echo hi > out");
    assert!(
        ran.lines().iter().any(|line| line.ends_with("write(1, \"hi\\n\", 3) = 3")),
        "{}",
        ran.out
    );
    let ran = fdscope(&["svg", "-", "--step", "0"], "int main() { int answer = 42; return 0; }");
    assert!(ran.out.contains("answer"), "{}", ran.err);
}
