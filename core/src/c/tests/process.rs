//! What a driver does with a process.

use expect_test::expect;

use super::host::{self, End, THREAD, YIELD};
use crate::c::{FaultKind, Process, Stop};

fn start(text: &str) -> Process {
    host::start(&format!("#include <stdio.h>\n{text}"))
}

fn run(process: &mut Process, thread: u32) -> Stop {
    process.run(thread, &mut 1_000_000, &[])
}

/// Runs to the next `sched_yield`, and gives its arguments.
fn run_to_yield(process: &mut Process, thread: u32) -> Vec<u64> {
    match run(process, thread) {
        Stop::Trap { number: YIELD, args } => args,
        other => panic!("{other:?}"),
    }
}

/// With no prototype, the trap passes the test whatever it is given.
const PASS: &str = "#define pass ((long (*)())sched_yield)\n";

#[test]
fn a_fork_shares_nothing_that_is_written() {
    let mut parent = start(
        "int global; int main() { int local[1] = {0}, *heap = malloc(100 << 20); errno = 7;
         int n = sched_yield(); global += n; *local += n; heap[9999] += n;
         printf(\"%d %d %d %d\", global, *local, heap[9999], errno); }",
    );
    run_to_yield(&mut parent, THREAD);
    let mut children: Vec<Process> = (0..10_000).map(|_| parent.forked(THREAD, THREAD)).collect();
    assert_eq!((&children[0], children[0].fingerprint()), (&parent, parent.fingerprint()));
    parent.resume(THREAD, 1);
    children[0].resume(THREAD, 2);
    assert_eq!(host::finish(&mut parent, 10_000).0, "1 1 1 7");
    assert_eq!(host::finish(&mut children[0], 10_000).0, "2 2 2 7");
    assert_ne!(parent.fingerprint(), children[0].fingerprint());
}

#[test]
fn a_polling_loop_comes_back_to_an_equal_state() {
    let mut process = start(
        "int poll(int n) { char text[n]; int status = 0, *p = &status; printf(\"\", n); return sched_yield() + *p; }
         int main() { while (!poll(3 * optind)) continue; }",
    );
    run_to_yield(&mut process, THREAD);
    let first = process.clone();
    process.resume(THREAD, 0);
    run_to_yield(&mut process, THREAD);
    assert_eq!((&process, process.fingerprint()), (&first, first.fingerprint()));
}

#[test]
fn watching_changes_neither_fuel_nor_state() {
    let trace = |watched: &[bool]| {
        let mut process = host::start(include_str!("programs/control.c"));
        let (mut fuel, mut traps) = (1_000_000, Vec::new());
        loop {
            match process.run(THREAD, &mut fuel, watched) {
                Stop::Statement(number) => assert_eq!(process.statement(THREAD), Some(number)),
                Stop::Trap { number: host::WRITE, .. } => traps.push((fuel, process.fingerprint())),
                _ => return traps,
            }
            process.resume(THREAD, 0);
        }
    };
    assert_eq!(trace(&[]), trace(&[true; 1000]));
}

#[test]
fn a_handler_can_run_between_any_two_instructions() {
    let mut process = host::start(include_str!("programs/types.c"));
    let handler = process.image().function("__sighandler").unwrap();
    let mut output = Vec::new();
    loop {
        match process.run(THREAD, &mut 1, &[]) {
            Stop::Trap { number: host::WRITE, args } => {
                output.extend(process.read(args[1], args[2]).unwrap())
            }
            Stop::Trap { .. } => break,
            _ => {}
        }
        process.resume(THREAD, 0);
        process.interrupt(THREAD, handler, &[0]);
        while process.frames(THREAD)[0].function == "__sighandler" {
            process.run(THREAD, &mut 1, &[]);
        }
    }
    assert_eq!(String::from_utf8_lossy(&output), include_str!("programs/types.out"));
}

#[test]
fn an_interrupted_trap_is_reported_again() {
    let mut process = start(&format!(
        "{PASS} void handler() {{ pass(9); }} int main() {{ return pass(handler, -2); }}"
    ));
    let args = run_to_yield(&mut process, THREAD);
    assert_eq!(process.image().function_name(args[0]), Some("handler"));
    process.interrupt(THREAD, process.image().function("__sighandler").unwrap(), &args[..1]);
    assert_eq!(run_to_yield(&mut process, THREAD), [9]);
    process.resume(THREAD, 0);
    assert_eq!(run_to_yield(&mut process, THREAD), args);
    let count = process.image().global("signals_handled").unwrap();
    assert_eq!(process.read(count, 4), Ok(vec![1, 0, 0, 0]));
    process.resume(THREAD, 5);
    assert_eq!(host::finish(&mut process, 1000).1, End::Exit(5));
}

#[test]
fn threads_share_memory_but_not_errno() {
    let mut process = start(&format!(
        "{PASS} void work(int *shared) {{ int own = 0; errno = 2; ++*shared; pass(&own); }}
         int main() {{ int n = 1; errno = 1; pass(work, &n); pass(n, errno); }}"
    ));
    let args = run_to_yield(&mut process, THREAD);
    process.spawn(2, args[0], &args[1..]);
    let own = run_to_yield(&mut process, 2)[0];
    assert_eq!(process.room(own), Ok(4));
    process.resume(2, 0);
    assert_eq!(run(&mut process, 2), Stop::Returned);
    process.end_thread(2);
    assert!(process.room(own).is_err());
    process.resume(THREAD, 0);
    assert_eq!(run_to_yield(&mut process, THREAD), [2, 1]);
    process.spawn(3, 0, &[]);
    assert!(matches!(run(&mut process, 3), Stop::Fault(fault) if fault.kind == FaultKind::Memory));
}

#[test]
fn the_driver_can_refuse_allocation() {
    let mut process = start("int main() { malloc(1 << 20); sched_yield(); return !malloc(1); }");
    run_to_yield(&mut process, THREAD);
    assert!((1 << 20..2 << 20).contains(&process.bytes_in_use()));
    process.refuse_allocation(true);
    process.resume(THREAD, 0);
    assert_eq!(host::finish(&mut process, 1000).1, End::Exit(1));
}

#[test]
fn a_large_memset_is_paid_for_in_full_over_many_runs() {
    let mut process =
        start("char large[16 << 20]; int main() { __builtin_memset(large, 1, sizeof large); }");
    let runs =
        (1..).find(|_| !matches!(process.run(THREAD, &mut 1000, &[]), Stop::OutOfFuel { .. }));
    assert!(runs > Some(1000), "{runs:?}");
}

#[test]
fn only_what_is_reachable_is_linked() {
    let process = start("int main() { return strlen(\"\"); }");
    let image = process.image();
    assert!(image.uses_trap(host::EXIT) && !image.uses_trap(host::WRITE));
    assert!(image.function("strlen").is_some() && image.function("printf").is_none());
}

#[test]
fn variables_are_shown_as_c_writes_them() {
    let mut process = start(
        r#"struct node { int value; struct node *next; unsigned flag : 1; } first = {1};
        int many[20] = {1, 2}, grid[2][2];
        void inner(int n, char *text) { static long calls = -1; { int n = 5; sched_yield(); } }
        int main(int argc, char **argv) {
            int unset, fds[2] = {3, 4}, untouched[2], *second = fds + 1, *count = &argc, *gone = malloc(4);
            char letter = '\n', buffer[64] = "hi\t\"x\"";
            float ratio = 0.1;
            void (*function)() = inner;
            struct node *heap = malloc(sizeof *heap);
            heap->next = &first;
            free(gone);
            { int ended = 1; }
            inner(2, "text");
            int later = 1;
        }"#,
    );
    run_to_yield(&mut process, THREAD);
    let list = |variables: &[(String, String)]| -> String {
        variables.iter().map(|(name, value)| format!("  {name} = {value}\n")).collect()
    };
    let mut text = list(&process.globals());
    for frame in process.frames(THREAD) {
        text += &format!(
            "{} {}:{}\n{}",
            frame.function,
            frame.file,
            frame.line,
            list(&frame.variables)
        );
    }
    expect![[r#"
          first = {.value = 1, .next = NULL, .flag = 0}
          many = {1, 2, 0, 0, 0, 0, 0, 0, …}
          grid = {{0, 0}, {0, 0}}
          calls (in inner) = -1
        inner :4
          text = → "text"
          n = 5
        main :14
          argc = 1
          argv = → {→ "a.out", NULL}
          fds = {3, 4}
          second = &fds[1]
          count = &argc
          gone = (dangling)
          letter = '\n'
          buffer = "hi\t\"x\""
          ratio = 0.1
          function = inner
          heap = → {.value = 0, .next = &first, .flag = 0}
        _start tiny.c:12
    "#]]
    .assert_eq(&text);
}
