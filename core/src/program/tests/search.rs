//! The search of all schedules.

use super::*;
use crate::program::{Reductions, Search};
use std::collections::BTreeSet;

fn searched(text: &str, reductions: Reductions) -> Search {
    let code = compile(text, Setup { is_input_finite: true, ..in_pipes() }).unwrap();
    let mut search = Search::new(code, reductions);
    while search.advance() {}
    search
}

fn outcomes(search: &Search) -> BTreeSet<(String, bool)> {
    assert!(search.is_complete(), "{:?}", search.obstacle);
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    search.outcomes().map(|it| (text(&it.output), it.hang.is_some())).collect()
}

fn assert_each_replays(text: &str, search: &Search) {
    for outcome in search.outcomes() {
        let setup = || Setup { schedule: outcome.schedule.parse().unwrap(), ..in_pipes() };
        let ran = run_with(text, setup(), b"");
        let found = (ran.output.as_bytes(), ran.problems.contains("hangs"));
        assert_eq!(found, (&outcome.output[..], outcome.hang.is_some()), "{outcome:?}\n{text}");

        // The page's run, which stops at lines, goes the same way.
        let scenario = Reading::with(text.into(), Some(Language::C), setup()).finish().unwrap();
        let timeline = scenario.begin_recording().finish();
        let last = timeline.frame(usize::MAX);
        let printed = last.glimpse().unwrap().output.iter();
        let shown = printed.filter(|it| it.outlet == crate::driver::Outlet::Output);
        let output: Vec<_> = shown.flat_map(|it| it.bytes.iter().copied()).collect();
        let found = (output, timeline.report().hang.is_some());
        assert_eq!(found, (outcome.output.clone(), outcome.hang.is_some()), "{outcome:?}\n{text}");
    }
}

#[test]
fn races_have_the_outcomes_that_are_expected() {
    for (path, text) in programs_in("races") {
        let expected = fs::read_to_string(path.with_extension("json")).unwrap();
        let expected: serde_json::Value = serde_json::from_str(&expected).unwrap();
        let search = searched(&text, Reductions::ALL);
        let found = outcomes(&search);
        let outputs: BTreeSet<_> = found.iter().map(|(output, _)| output).collect();
        let can_hang = found.iter().any(|(_, hangs)| *hangs);
        let found = serde_json::json!({ "outputs": outputs, "can_hang": can_hang });
        assert_eq!(found, expected, "{}", path.display());
        assert_each_replays(&text, &search);
    }
}

/// What either of two processes or threads may do. `p` is a pipe, and `fd` a file.
const DEEDS: [&str; 14] = [
    "write(1, me, 1);",
    "write(p[1], me, 1);",
    "if (read(p[0], &c, 1) == 1) write(1, &c, 1);",
    "close(p[1]);",
    "close(p[0]);",
    "write(fd, me, 1);",
    "lseek(fd, 0, SEEK_SET);",
    "if (pread(fd, &c, 1, 0) == 1) write(1, &c, 1);",
    "c = '0' + dup(1); write(1, &c, 1);",
    "close(0);",
    "c = '0' + (waitpid(-1, 0, WNOHANG) > 0); write(1, &c, 1);",
    "c = '0' + ++shared; write(1, &c, 1);",
    "kill(first, SIGTERM);",
    "c = '0' + (getppid() == first); write(1, &c, 1);",
];

fn two_sided(one: &[&str], other: &[&str], has_threads: bool) -> String {
    let start = match has_threads {
        true => "pthread_t t; pthread_create(&t, 0, other, \"b\"); one(\"a\"); pthread_join(t, 0);",
        false => "if (fork() == 0) other(\"b\"); else one(\"a\");",
    };
    let headers = ["fcntl", "pthread", "signal", "sys/wait", "unistd"];
    format!(
        "{}int p[2], fd, shared, first;
        void *one(void *me) {{ char c;\n{}\nreturn 0; }}
        void *other(void *me) {{ char c;\n{}\nreturn 0; }}
        int main(void) {{
            first = getpid(); pipe(p); fd = open(\"f\", O_RDWR | O_CREAT, 0644);
            {start}
        }}",
        headers.map(|name| format!("#include <{name}.h>\n")).concat(),
        one.join("\n"),
        other.join("\n"),
    )
}

proptest::proptest! {
    #![proptest_config(crate::tests::seeded(60))]

    #[test]
    fn reductions_lose_nothing_and_schedules_replay(
        one in proptest::collection::vec(proptest::sample::select(&DEEDS[..]), 1..4),
        other in proptest::collection::vec(proptest::sample::select(&DEEDS[..]), 1..3),
        has_threads: bool,
    ) {
        let text = two_sided(&one, &other, has_threads);
        let reduced = searched(&text, Reductions::ALL);
        let whole = searched(&text, Reductions { merges: false, skips: false });
        assert_eq!(outcomes(&reduced), outcomes(&whole), "{text}");
        assert_each_replays(&text, &reduced);
    }
}

#[test]
fn an_endless_loop_in_the_shell_lets_the_search_pause() {
    let mut search =
        Search::new(compile("while :; do n=0; done", in_pipes()).unwrap(), Reductions::ALL);
    search.advance();
    assert_eq!(search.obstacle, None);
}

#[test]
fn a_search_that_cannot_end_does_not_say_all() {
    let search = searched(
        "int main(void) { if (fork()) write(1, \"a\", 1); else for (;;) malloc(1), write(1, \"b\", 1); }",
        Reductions::ALL,
    );
    assert!(search.obstacle.is_some());
    assert!(!search.verdict().contains("All"), "{}", search.verdict());
}

#[test]
fn the_verdict_on_a_program_that_never_finishes_says_so() {
    let verdict = |wait: &str| {
        let text = format!("int main(void) {{ char c; if (fork()) {wait}; }}");
        let mut search = Search::new(compile(&text, Setup::default()).unwrap(), Reductions::ALL);
        while search.advance() {}
        search.verdict()
    };
    assert_eq!(verdict("pause()"), "In all orders of the calls, it hangs.");
    assert_eq!(verdict("read(0, &c, 1)"), "In all orders of the calls, it waits for input.");
    assert_eq!(verdict("wait(0)"), "All orders of the calls give the same output.");
}
