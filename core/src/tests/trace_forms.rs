//! Traces and listings in the forms that people have them.

use super::parse;
use crate::driver::StepEvent;
use crate::kernel::abi::{FREAD, FWRITE};
use crate::kernel::proc::Pid;
use crate::kernel::{Kernel, Outcome};
use crate::{Report, Step};
use std::collections::BTreeSet;
use std::fs;
use std::ops::ControlFlow;

fn case(name: &str) -> String {
    fs::read_to_string(format!("../tests/cases/diagnosis/{name}.txt")).unwrap()
}

struct Run {
    report: Report,
    steps: Vec<Step>,
}

fn run(text: &str) -> Run {
    let scenario = parse(text);
    assert!(scenario.0.as_trace().is_some(), "not taken for a trace:\n{text}");
    let mut steps = vec![];
    let report = scenario.run(|live| {
        steps.push(live.step());
        ControlFlow::Continue(())
    });
    Run { report, steps }
}

/// Of a text in which every line is understood, and none is impossible.
fn clean(text: &str) -> Run {
    let run = run(text);
    let Report { mismatches, unknown, error, .. } = &run.report;
    assert_eq!((mismatches, unknown, error), (&vec![], &vec![], &None), "{text}");
    run
}

impl Run {
    fn says(&self, words: &str) -> bool {
        self.steps.iter().any(|step| step.text.contains(words))
    }

    fn pids(&self) -> Vec<u32> {
        self.steps.iter().map(|step| step.pid).collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn probes(&self) -> Vec<&str> {
        self.steps.iter().map(|step| step.probe).collect()
    }

    fn last_opened(&self) -> &str {
        let is_filled = |step: &&Step| step.text.contains("so descriptor");
        &self.steps.iter().rfind(is_filled).unwrap().text
    }
}

/// Shows `watch` every step, and gives the last state.
fn play(text: &str, mut watch: impl FnMut(StepEvent)) -> Kernel {
    let mut driver = parse(text).0.start();
    while driver.tick(&mut watch).unwrap() {}
    driver.machine().kernel.clone()
}

/// The calls as the command prints them.
fn printed(text: &str) -> String {
    let scenario = parse(text);
    let mut lines = String::new();
    play(text, |step| {
        let ending = scenario.0.ending(step.call, &Outcome::Killed).unwrap();
        lines += &(scenario.0.call_line(step, &ending) + "\n");
    });
    lines
}

#[test]
fn threads_are_inferred_from_each_kind_of_evidence() {
    let open = "7 openat(AT_FDCWD, \"/a\", O_RDONLY) = 5\n";
    for (text, evidence) in [
        (case("threads-unseen-race"), "on line 3 4101 closes 8, which only 4102 has opened"),
        (case("threads-unseen-pile"), "701 closes 5"),
        (format!("{open}8 read(5, \"\", 1) = 0\n8 close(5) = 0"), "8 uses 5"),
        (format!("{open}8 read(5</a>, \"\", 1) = 0"), "8 uses 5"),
        (format!("{open}8 close(5) = 0\n{open}"), "7 is given 5"),
        (format!("{open}8 close(5) = 0\n7 fsync(9) = 0\n7 fstat(5, 0x1) = -1 EBADF"), "`EBADF`"),
        (format!("{open}8 getpid() = 7\n8 close(9) = 0"), "line 2 puts 8 in 7"),
        (format!("{open}7 tgkill(7, 8, SIGURG) = 0\n8 close(9) = 0"), "line 2 puts 8 in 7"),
        (
            "7 eventfd(0) = 5\n8 eventfd(0) = 6\n7 eventfd(0) = 7\n8 eventfd(0) = 8".into(),
            "8 passes over 5",
        ),
        (
            "strace: Process 6 attached with 3 threads\n[pid 7] close(4) = 0\n[pid 8] close(9) = 0"
                .into(),
            "attached to 6 with 3 threads",
        ),
    ] {
        let run = clean(&text);
        assert_eq!(run.pids().len(), 1, "{text}");
        let is_remark = |step: &&Step| step.text.contains("are threads of one process");
        let remarks: Vec<_> = run.steps.iter().filter(is_remark).collect();
        assert_eq!((remarks.len(), remarks[0].probe), (1, "inferred"), "{text}");
        assert!(remarks[0].text.contains(&evidence.replace('`', "")), "{}", remarks[0].text);
    }
}

#[test]
fn separate_processes_stay_apart() {
    let open = "7 openat(AT_FDCWD, \"/a\", O_RDONLY) = 5\n";
    let handed = format!("{open}8 read(5, \"\", 1) = 0\n8 close(5) = 0\n");
    for text in [
        format!("{open}8 read(5, \"\", 1) = 0"),
        format!("{open}8 openat(AT_FDCWD, \"/b\", O_RDONLY) = 5"),
        format!("{handed}7 close(5) = 0"),
        format!("{handed}7 wait4(-1, NULL, 0, NULL) = 8"),
        format!("{handed}7 --- SIGCHLD {{si_signo=SIGCHLD, si_pid=8}} ---"),
        format!("{handed}8 exit_group(0) = ?\n7 exit_group(0) = ?"),
        format!("{handed}8 execve(\"/x\", [], NULL) = 0\n7 close(0) = 0"),
        format!("{handed}7 getpid() = 7\n8 getpid() = 8"),
        format!("strace: Process 7 attached\nstrace: Process 8 attached\n{handed}"),
        format!("{open}8 read(5<socket:[1]>, \"\", 1) = 0\n8 close(5<socket:[1]>) = 0"),
        "7 pipe2([3, 4], 0) = 0\n8 close(3) = 0\n8 dup2(4, 1) = 1\n8 close(4) = 0\n7 close(4) = 0"
            .into(),
    ] {
        assert_eq!(clean(&text).pids(), [7, 8], "{text}");
    }
    let two = "strace: Process 10 attached with 2 threads\nstrace: Process 20 attached with 2 threads\n\
        [pid 21] close(4) = 0\n[pid 11] close(4) = 0\n[pid 20] close(5) = 0";
    assert_eq!(clean(two).pids(), [10, 20]);
}

#[test]
fn a_clone_is_read_whatever_hides_it() {
    let child = "8 close(3) = 0\n";
    for (clone, after, pids) in [
        ("clone3(0x7ffc0000, 88)", "", 1),
        ("clone3(0x7ffc0000, 88)", "8 execve(\"/x\", [], NULL) = 0", 2),
        ("clone3({flags=0x3d0f00, exit_signal=0}, 88)", "", 1),
        ("clone(0x3d0f00, 0x7f00, 0, 0, 0)", "", 1),
        ("clone(child_stack=NULL, flags=0x1200000|17)", "", 2),
    ] {
        let text = format!("7 {clone} = 8\n{child}{after}");
        assert_eq!(clean(&text).pids().len(), pids, "{text}");
    }
    let late = clean(&format!("7 eventfd(0) = 3\n{child}7 vfork() = 8\n7 close(3) = 0"));
    assert!(!late.says("was open already"));
}

#[test]
fn the_cases_of_other_forms_replay() {
    for (name, calls) in [
        ("unread-C", 3),
        ("unread-i", 2),
        ("unread-lsof", 2),
        ("unread-procfd", 2),
        ("annotated", 2),
        ("strace-s0", 5),
        ("strace-N", 4),
        ("strace-quote-breaks", 3),
        ("strace-ioctl-fd", 6),
        ("truss-two-ports", 7),
        ("truss-x-pipe", 5),
        ("truss-clofork", 3),
        ("pfiles-filters", 5),
    ] {
        let Report { summary, notices, .. } = clean(&case(name)).report;
        assert_eq!((summary.modelled, notices), (calls, vec![]), "{name}");
    }
    assert!(clean(&case("strace-s0")).says("the call gives 3 and 4"));
    assert!(clean(&case("truss-x-pipe")).says("the call gives 3 and 4"));
    assert!(clean(&case("strace-ioctl-fd")).says("line 4 does more than it shows"));
    assert!(clean(&case("truss-clofork")).says("the child does not get it"));
    let ports = clean(&case("truss-two-ports"));
    assert!(ports.says("port_create(0) gives 3") && ports.says("port_create(0) gives 4"));
    assert!(clean(&case("ebadf-mode")).says("5 is not open, or is not open for writing"));
}

#[test]
fn flags_and_remarks_change_no_step() {
    let calls = |open: &str, fcntl: &str| {
        format!("{open} = 3\n{fcntl} = 4\nexecve(\"/x\", [], NULL) = 0\npipe2([3, 4], 0) = 0\n")
    };
    let plain =
        calls("openat(AT_FDCWD, \"a\", O_WRONLY|O_CLOEXEC)", "fcntl(3, F_DUPFD_CLOEXEC, 0)");
    let each = |before: &str, after: &str| -> String {
        plain.lines().map(|line| format!("{before}{line}{after}\n")).collect()
    };
    for text in [
        calls("openat(-100, \"a\", 0x80001)", "fcntl(3, 0x406, 0)"),
        calls("openat(0xffffff9c, 0x7f00, 0x80001, 0)", "fcntl(0x3, 0x406, 0)"),
        calls(
            "openat(-100 /* AT_FDCWD */, \"a\", 0x80001 /* O_WRONLY|O_CLOEXEC */)",
            "fcntl(fd=3, op=0x406 /* F_DUPFD_CLOEXEC */, arg=0)",
        ),
        each("1798882887 (+     0.000037) [  16] [00007fae40945d6b] ", " <0.000009>"),
        each("12:4101  10:00:01 ", ""),
        each("", "   <-- like close(3) = 0"),
        each("", "  # here  = 1"),
        each("", " // why?"),
        each("", " /* f(x) = 9 */"),
    ] {
        assert_eq!(clean(&text).probes(), clean(&plain).probes(), "{text}");
    }
}

#[test]
fn the_directory_follows_fchdir_and_dot_dot() {
    assert!(clean(&case("strace-fchdir")).last_opened().contains("(/b/x)"));
    assert!(clean(&case("strace-dotdot")).last_opened().contains("(sub/x)"));
    let above = "chdir(\"/a/b\") = 0\nopenat(AT_FDCWD, \"../../../c/../d\", O_RDONLY) = 3";
    assert!(clean(above).last_opened().contains("(/c/../d)"));
}

#[test]
fn a_filtered_trace_gets_one_message() {
    let sockets = "socket(AF_INET, SOCK_STREAM, 0) = 3\n".repeat(3);
    let closes = "read(3, \"\", 1) = 0\nclose(3) = 0\n".repeat(3);
    let truss = "open(\"/a\", O_RDONLY)\t= 3\n".repeat(3);
    for (text, words) in [
        (case("filtered"), "has no `close`, so it looks filtered"),
        (sockets, "`-e`"),
        (closes, "opens nothing"),
        (truss, "`-t`"),
    ] {
        let run = clean(&text);
        assert_eq!(run.report.notices.len(), 1, "{text}");
        assert!(run.report.notices[0].message.contains(words), "{text}");
        assert_eq!(run.probes().iter().filter(|probe| **probe == "filtered").count(), 1);
    }
}

#[test]
fn a_call_that_never_ends_is_asleep() {
    assert!(clean(&case("sleeper-dropped")).says("7 was open already"));
    for (text, call) in [
        (case("sleeper-dropped"), "read(7"),
        (case("sleeper-killed"), "ioctl(9"),
        (case("hang-full"), "4096"),
        ("accept(4, 0x08047000, 0x08047010, SOV_DEFAULT) (sleeping...)".into(), "accept(4"),
        ("port_get(5, 0x08047000, 0x00000000) (sleeping...)  <-- here".into(), "port_get(5"),
        ("open(\"/fifo\", O_RDONLY) (sleeping...)".into(), "open("),
        ("strace: Process 7 attached\nread(6, ".into(), "read(6"),
    ] {
        let printed = printed(&text);
        let is_asleep = |line: &str| line.contains(call) && line.ends_with("(sleeping...)");
        assert!(printed.lines().any(is_asleep) && !printed.contains("killed"), "{printed}");
    }
    let interrupted = printed(&case("errno-zero"));
    assert!(interrupted.contains("? ERESTARTSYS") && !interrupted.contains("Err#0"));
}

const LSOF: &str = "\
COMMAND PID TID TASKCMD USER   FD   TYPE DEVICE SIZE/OFF NODE NAME
sh       10              app  cwd    DIR    8,1     4096    2 /
sh       10              app    1w  FIFO   0,13      0t0  500 pipe
sh       10              app    3uW  REG    8,1      120   42 /a b (deleted)
sh       10              app    4u  IPv4    700      0t0  TCP *:80 (LISTEN)
sh       10              app    5u a_inode 0,14        0 1057 [eventpoll]
sh       10  12 GC       app    1w  FIFO   0,13      0t0  500 pipe
wc       11              app    0r  FIFO   0,13      0t0  500 pipe
wc       11              app    7w  FIFO   0,13      0t0  500 pipe
";
const LINKS: &str = "\
$ ls -l /proc/10/fd /proc/11/fd
/proc/10/fd:
total 0
l-wx------. 1 app app 64 Jan  1 10:00 1 -> 'pipe:[500]'
lrwx------. 1 app app 64 Jan  1 10:00 3 -> /a b (deleted)
lrwx------. 1 app app 64 Jan  1 10:00 4 -> socket:[700]
lrwx------. 1 app app 64 Jan  1 10:00 5 -> anon_inode:[eventpoll]

/proc/11/fd:
total 0
lr-x------ 1 app app 64 2024-01-01 10:00 0 -> pipe:[500]
l-wx------ 1 app app 64 2024-01-01 10:00 7 -> pipe:[500]
";

#[test]
fn a_listing_gives_each_process_its_end_of_a_pipe() {
    let headless = LSOF.split_once('\n').unwrap().1;
    for text in [LSOF, headless, LINKS] {
        let run = clean(text);
        assert_eq!((run.pids(), run.report.summary.calls), (vec![10, 11], 6), "{text}");
        let k = play(text, |_| {});
        let file = |pid, fd| &k.files[k.fip(Pid(pid)).entry(fd).uf_file.unwrap()];
        let (writer, reader) = (file(10, 1), file(11, 0));
        assert_eq!(writer.f_flag & (FREAD | FWRITE), FWRITE);
        assert_eq!(reader.f_flag & (FREAD | FWRITE), FREAD);
        assert_eq!(k.fifo(reader.f_vnode.unwrap()).fn_dest, writer.f_vnode);
        assert_eq!(file(11, 7).f_vnode, writer.f_vnode);
        assert_eq!(&*k.vnodes[file(10, 3).f_vnode.unwrap()].path(), "/a b (deleted)");
        assert_eq!(&*k.vnodes[file(10, 5).f_vnode.unwrap()].path(), "epoll");
    }
}

#[test]
fn listings_may_repeat_and_take_calls() {
    let twice = clean(&LINKS.repeat(2)).report;
    assert_eq!((twice.summary.calls, twice.notices.len()), (6, 2));
    assert_eq!(clean("0 -> /dev/null\n3 -> /a\n0 -> /dev/null\n").pids().len(), 2);
    assert_eq!(clean(&format!("{LSOF}dup(3) => 0")).report.summary.calls, 7);
    assert!(parse("> 3 -> /a\nclose(0)").0.as_trace().is_none());
}
