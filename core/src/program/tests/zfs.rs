//! Programs on a pool. Those that only print are in `tests/programs/illumos`.

use super::*;
use crate::program::system::System;

fn has_pool(text: &str) -> bool {
    System::boot(compile(text, in_pipes()).unwrap()).machine.kernel.pool().is_some()
}

fn program(body: &str) -> String {
    let headers = ["fcntl", "fdscope/zfs", "pthread", "stdio", "stdlib", "sys/wait", "unistd"];
    let includes: String = headers.iter().map(|name| format!("#include <{name}.h>\n")).collect();
    format!("{includes}{body}\n")
}

fn assert_prints(text: &str, output: &str, status: u8) {
    let ran = run(text);
    assert_eq!((&*ran.output, ran.status), (output, status), "{ran:?}");
}

#[test]
fn only_a_program_that_speaks_of_the_pool_has_one() {
    for call in ["fsync(1)", "fdatasync(1)", "sync()", "crash()", "zfs_set(\"sync\", \"always\")"] {
        assert!(has_pool(&program(&format!("int main(void) {{ {call}; }}"))), "{call}");
    }
    let plain =
        program("int main(void) { ftruncate(open(\"f\", O_RDWR | O_SYNC), 0); puts(\"\"); }");
    assert!(!has_pool(&plain) && has_pool(&format!("{plain}//@ view zfs\n")));
    assert!(!has_pool("ls | cat\n") && has_pool("#@ view zfs\nls | cat\n"));
}

#[test]
fn a_program_may_have_its_own_functions_of_these_names() {
    let text = "#include <stdio.h>\n\
        int main(void) { crash(7); corrupt(); }\n\
        int crash(int n) { return printf(\"%d\", n); }\n\
        int corrupt(void) { return puts(\"\"); }\n";
    assert!(!has_pool(text));
    assert_prints(text, "7\n", 0);
}

#[test]
fn the_shell_lists_snapshots_and_reads_from_them() {
    let text = program(
        "int main(int argc, char **argv) { return zfs_snapshot(argv[1]); }\n\
         //@ run echo old > f; ./a.out monday; echo new > f; ./a.out tuesday; rm f\n\
         //@ run ls /.zfs/snapshot; cd /.zfs/snapshot; ls monday/home/student; cat */home/student/f\n\
         //@ run rm monday/home/student/f || monday/usr/bin/echo kept",
    );
    assert_prints(&text, "monday\ntuesday\na.out\nf\nold\nnew\nkept\n", 0);
}

#[test]
fn a_child_or_a_thread_that_cuts_the_power_is_all_that_goes_on() {
    let child = "int main(void) {
        if (fork()) { wait(NULL); puts(\"parent\"); return 1; }
        crash();
        if (fork() == 0) return 2;
        wait(NULL);
        puts(\"child\");
        return 3;
    }";
    assert_prints(&program(child), "child\n", 3);
    let thread = "void *other(void *text) { puts(text); return NULL; }
    void *cut(void *text) {
        pthread_t next;
        crash();
        pthread_create(&next, NULL, other, text);
        pthread_join(next, NULL);
        exit(4);
    }
    int main(void) {
        pthread_t first;
        pthread_create(&first, NULL, cut, \"thread\");
        pthread_join(first, NULL);
        puts(\"main\");
    }";
    assert_prints(&program(thread), "thread\n", 4);
}

#[test]
fn a_txg_syncs_while_a_program_sleeps() {
    let text = "int main(void) {
        creat(\"early\", 0644);
        sleep(6);
        creat(\"late\", 0644);
        crash();
        printf(\"%d %d\", access(\"early\", F_OK), access(\"late\", F_OK));
    }";
    assert_prints(&program(text), "0 -1", 0);
}
