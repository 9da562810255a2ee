//! Random programs, as text.

use proptest::prelude::*;
use proptest::sample::select;
use std::ops::ControlFlow;

fn fd() -> impl Strategy<Value = i32> {
    prop_oneof![8 => 0..10, 3 => -1..40, 1 => 0..300]
}

fn path() -> impl Strategy<Value = &'static str> {
    select(
        &[
            "/tmp/a",
            "/tmp/b",
            "a",
            "d",
            "d/a",
            "d/../d/",
            "/tmp",
            "..",
            "l",
            "/dev/null",
            "/dev/zero",
            "/etc/passwd",
        ][..],
    )
}

fn open_flags() -> impl Strategy<Value = String> {
    let extra = select(
        &[
            "O_CREAT",
            "O_CREAT",
            "O_EXCL",
            "O_TRUNC",
            "O_APPEND",
            "O_CLOEXEC",
            "O_NONBLOCK",
            "O_NOFOLLOW",
        ][..],
    );
    (select(&["O_RDONLY", "O_WRONLY", "O_RDWR"][..]), prop::collection::vec(extra, 0..3))
        .prop_map(|(mode, extra)| [&[mode], &extra[..]].concat().join(" | "))
}

/// A call on the descriptor table.
pub fn table_call() -> impl Strategy<Value = String> {
    const COMMANDS: &[&str] =
        &["F_DUPFD", "F_DUPFD", "F_DUPFD_CLOEXEC", "F_SETFD", "F_GETFD", "F_SETFL", "F_GETFL"];
    prop_oneof![
        6 => (path(), open_flags()).prop_map(|(path, flags)| format!("open(\"{path}\", {flags})")),
        5 => fd().prop_map(|fd| format!("close({fd})")),
        4 => fd().prop_map(|fd| format!("dup({fd})")),
        2 => (fd(), fd()).prop_map(|(fd, to)| format!("dup2({fd}, {to})")),
        1 => (fd(), fd()).prop_map(|(fd, to)| format!("dup3({fd}, {to}, O_CLOEXEC)")),
        4 => (fd(), select(COMMANDS), fd())
            .prop_map(|(fd, cmd, arg)| format!("fcntl({fd}, {cmd}, {arg})")),
        1 => (0..25).prop_map(|n| format!("repeat {n} {{\ndup(1)\n}}")),
        1 => prop_oneof![
            (3..40).prop_map(|low| format!("closefrom({low})")),
            select(&[5, 20, 256, 1000][..]).prop_map(|limit| format!("setrlimit(RLIMIT_NOFILE, {limit})")),
        ],
    ]
}

fn name_call() -> impl Strategy<Value = String> {
    prop_oneof![
        (select(&["mkdir", "mkdir", "rmdir", "unlink", "chdir"][..]), path())
            .prop_map(|(call, path)| format!("{call}(\"{path}\")")),
        (select(&["link", "symlink", "rename"][..]), path(), path())
            .prop_map(|(call, a, b)| format!("{call}(\"{a}\", \"{b}\")")),
        (fd(), path(), open_flags())
            .prop_map(|(fd, path, flags)| format!("openat({fd}, \"{path}\", {flags})")),
    ]
}

pub fn program(call: impl Strategy<Value = String>, most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(call, 1..most).prop_map(|lines| lines.join("\n"))
}

/// Any call that one thread can make without sleeping.
pub fn any_call() -> impl Strategy<Value = String> {
    prop_oneof![2 => table_call(), 1 => name_call()]
}

fn io_call() -> impl Strategy<Value = String> {
    /// `{}` is a descriptor, and `N` a count.
    const ON_FILES: &[&str] =
        &["ftruncate({}, N)", "fstat({}, &st)", "pread({}, buf, 4, N)", "pwrite({}, \"x\", 1, N)"];
    let poll =
        |(a, b, timeout)| format!("poll([pollfd({a}, POLLIN), pollfd({b}, POLLIN)], 2, {timeout})");
    let count = || select(&[0, 1, 3, 8, 6000, 40000, 1i64 << 40][..]);
    prop_oneof![
        3 => (fd(), count()).prop_map(|(fd, n)| format!("read({fd}, buf, {})", n.min(40000))),
        3 => (fd(), count()).prop_map(|(fd, n)| format!("write({fd}, \"abc\", {n})")),
        2 => select(&["pipe(p)", "pipe(p)", "pipe2(p, O_NONBLOCK | O_CLOEXEC)"][..]).prop_map(String::from),
        1 => (fd(), count(), 0..3).prop_map(|(fd, n, whence)| format!("lseek({fd}, {n}, {whence})")),
        1 => (fd(), count(), select(ON_FILES)).prop_map(|(fd, n, call)| {
            call.replace("{}", &fd.to_string()).replace(" N)", &format!(" {n})"))
        }),
        1 => (fd(), fd(), select(&["0", "1s", "NULL"][..])).prop_map(poll),
    ]
}

fn socket_call() -> impl Strategy<Value = String> {
    const CALLS: &[&str] = &[
        "socket(AF_INET, SOCK_STREAM, 0)",
        "socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0)",
        "socket(AF_UNIX, SOCK_STREAM, 0)",
        "socket(AF_INET, SOCK_DGRAM, 0)",
        "socket(AF_UNIX, SOCK_DGRAM, 0)",
        "socketpair(AF_UNIX, SOCK_STREAM, 0, sv)",
        "socketpair(AF_UNIX, SOCK_DGRAM, 0, sv)",
        "bind(S, A)",
        "bind(S, A)",
        "listen(S, 5)",
        "listen(S, 5)",
        "connect(S, A)",
        "connect(S, A)",
        "connect(S, NULL)",
        "accept(S, &from)",
        "accept(S, NULL)",
        "shutdown(S, SHUT_WR)",
        "shutdown(S, SHUT_RD)",
        "send(S, \"x\", 1, MSG_NOSIGNAL)",
        "sendto(S, \"x\", 1, 0, A)",
        "recv(S, buf, 4, 0)",
        "sendfd(S, F)",
        "recvfd(S)",
        "getsockopt(S, SOL_SOCKET, SO_ERROR, &err)",
    ];
    let address =
        select(&["127.0.0.1:80", "127.0.0.1:80", "/tmp/s", "192.0.2.1:80", "192.0.2.2:80"][..]);
    (select(CALLS), 3..9, fd(), address).prop_map(|(call, s, fd, address)| {
        call.replace("(S", &format!("({s}"))
            .replace(" F)", &format!(" {fd})"))
            .replace(" A)", &format!(" \"{address}\")"))
    })
}

fn process_call() -> impl Strategy<Value = String> {
    const CALLS: &[&str] = &[
        "NEW = fork()",
        "NEW = fork()",
        "NEW = thread()",
        "NEW = thread()",
        "NEW = thread()",
        "exec(\"/bin/x\")",
        "exit(1)",
        "waitpid(-1, &status, 0)",
        "kill(PID, SIGTERM)",
        "kill(PID, SIGUSR1)",
        "signal(SIGUSR1, HANDLER)",
        "signal(SIGCHLD, HANDLER)",
        "signal(SIGPIPE, SIG_IGN)",
        "advance(1s)",
        "advance(200s)",
        "datamodel(ILP32)",
        "fcntl(4, F_BADFD, SIGUSR1)",
        "fopen(\"/tmp/a\", \"w\")",
    ];
    (select(CALLS), select(&[100, 102, 103, 104][..]))
        .prop_map(|(call, pid)| call.replace("PID", &pid.to_string()))
}

/// A call on the ports 8 and 9 of `PORTS`, or on one of their sources.
fn port_call() -> impl Strategy<Value = String> {
    const CALLS: &[&str] = &[
        "port_associate(P, PORT_SOURCE_FD, F, POLLIN, #)",
        "port_associate(P, PORT_SOURCE_FD, 6, POLLIN, #)",
        "port_associate(P, PORT_SOURCE_FD, F, POLLIN | POLLOUT, #)",
        "port_associate(P, PORT_SOURCE_FILE, fo, FILE_MODIFIED | FILE_ACCESS, #)",
        "port_associate(P, PORT_SOURCE_FILE, file_obj(\"/tmp\"), FILE_MODIFIED, #)",
        "port_dissociate(P, PORT_SOURCE_FD, F)",
        "port_dissociate(P, PORT_SOURCE_FILE, fo)",
        "port_get(P, &ev, T)",
        "port_get(P, &ev, T)",
        "port_getn(P, list, 3, &n, T)",
        "port_getn(P, list, 3, &m, T)",
        "port_send(P, 1, #)",
        "port_send(P, 1, #)",
        "port_sendn([8, F, 9], errors, 3, 1, #)",
        "port_alert(P, PORT_ALERT_SET, # % 2, 0)",
        "timer_create(CLOCK_REALTIME, port_notify(P, #), &tid)",
        "timer_settime(# % 2, 0, itimerspec(300ms, # % 3 * 1s), NULL)",
        "timer_delete(# % 2)",
        "aio_write(aiocb(10, 0, \"x\", port_notify(P, #)))",
        "mq_notify(mq, port_notify(P, #))",
        "mq_send(mq, \"x\", 1, 0)",
        "mq_receive(mq, buf, 1024, NULL)",
        "write(7, \"x\", 1)",
        "read(6, buf, 1)",
        "unlink(\"/tmp/a\")",
        "rename(\"/tmp/a\", \"/tmp/b\")",
        "creat(\"/tmp/a\")",
        "poll([pollfd(P, POLLIN)], 1, T)",
        "advance(1s)",
        "dup2(P, 11)",
        "port_create()",
    ];
    let (port, timeout) = (select(&["8", "8", "8", "9"][..]), select(&["0", "1s", "NULL"][..]));
    (select(CALLS), port, 4..12, 0..100u8, timeout).prop_map(|(call, port, fd, cookie, timeout)| {
        let call =
            call.replace("(P,", &format!("({port},")).replace(" T)", &format!(" {timeout})"));
        call.replace(" F,", &format!(" {fd},"))
            .replace(" F)", &format!(" {fd})"))
            .replace('#', &cookie.to_string())
    })
}

/// A call on the contracts of `CONTRACTS`, with `#` for a small number.
fn contract_call() -> impl Strategy<Value = String> {
    const CALLS: &[&str] = &[
        "NEW = fork()",
        "NEW = fork()",
        "NEW = fork()",
        "exit(0)",
        "exit(0)",
        "hwerr()",
        "setuid(# % 2)",
        "sigsend(P_CTID, 2 + # % 4, SIGSEGV)",
        "ct_tmpl_activate(8)",
        "ct_tmpl_clear(8)",
        "ct_tmpl_set_critical(8, #)",
        "ct_pr_tmpl_set_fatal(8, # & CT_PR_ALLFATAL)",
        "ct_pr_tmpl_set_param(8, # % 16)",
        "ct_pr_tmpl_set_transfer(8, # % 5)",
        "ct_tmpl_create(9, &id)",
        r#"offline("/pci@0,0/disk@1:a")"#,
        r#"open("/system/contract/all/" + (2 + # % 4) + "/events", O_RDONLY)"#,
        r#"open("/system/contract/all/" + (2 + # % 4) + "/ctl", O_WRONLY)"#,
        r#"open("/system/contract/process/pbundle", O_RDONLY | O_NONBLOCK)"#,
        r#"open("/system/contract/process/bundle", O_RDONLY)"#,
        r#"open("/system/contract/process/latest", O_RDONLY)"#,
        r#"chdir("/system/contract/process/2/../" + (2 + # % 4))"#,
        r#"rename("status", "../x")"#,
        r#"unlink("/system/contract/all/2/ctl")"#,
        r#"mkdir("/system/contract/all/x")"#,
        "ct_event_read(10 + # % 5, &ev)",
        "ct_event_read(10, &ev)",
        "ct_event_read_critical(10 + # % 5, &ev)",
        "ct_event_reset(10 + # % 5)",
        "ct_event_reliable(10 + # % 5)",
        "ct_ctl_ack(11 + # % 3, # % 5)",
        "ct_ctl_nack(11 + # % 3, # % 5)",
        "ct_ctl_abandon(11 + # % 4)",
        "ct_ctl_adopt(11 + # % 4)",
        "poll([pollfd(10 + # % 5, POLLIN)], 1, 1s)",
        "close(10 + # % 5)",
    ];
    (select(CALLS), 0..64u8).prop_map(|(call, number)| call.replace('#', &number.to_string()))
}

pub fn contract_program(most: usize) -> impl Strategy<Value = String> {
    interleave(CONTRACTS, prop_oneof![10 => contract_call(), 1 => process_call()], most)
}

/// Calls by several processes and threads, after which every process is killed.
pub fn concurrent_program(most: usize) -> impl Strategy<Value = String> {
    let call =
        prop_oneof![3 => any_call(), 4 => io_call(), 4 => socket_call(), 3 => process_call()];
    interleave("", call, most)
}

/// The same, with most of the calls on ports.
pub fn port_program(most: usize) -> impl Strategy<Value = String> {
    interleave(PORTS, prop_oneof![16 => port_call(), 1 => table_call(), 3 => process_call()], most)
}

fn interleave(
    setting: &'static str,
    call: impl Strategy<Value = String>,
    most: usize,
) -> impl Strategy<Value = String> {
    prop::collection::vec((any::<prop::sample::Index>(), call), 1..most).prop_map(move |calls| {
        // Only a thread that is awake may make a call, so the text is written as it runs.
        let mut text = [WORLD, setting].concat();
        let mut names = vec!["main".to_owned(), "t".into(), "u".into()];
        for (i, (who, call)) in calls.into_iter().enumerate() {
            let first = who.index(names.len());
            let line = |name: &String| match call.split_once('\n') {
                Some((head, body)) => format!("{head}\n{name}: {body}\n"),
                None => format!("{name}: {}\n", call.replace("NEW", &format!("w{i}"))),
            };
            let runs = |line: &String| {
                let scenario = super::parse(&format!("{text}{line}"));
                scenario.run(|_| ControlFlow::Continue(())).error.is_none()
            };
            if let Some(line) = names[first..].iter().chain(&names[..first]).map(line).find(runs) {
                text += &line;
                names.extend(call.contains("NEW").then(|| format!("w{i}")));
            }
        }
        let forks = text.matches("fork()").count();
        text + &format!(
            "advance(60s)\n\
             repeat {forks} as i {{\nreaper: kill(i ? 101 + i : 100, SIGKILL)\n}}\n\
             reaper: exit(0)\n"
        )
    })
}

/// A start with something in it, so that random calls meet each other soon.
const WORLD: &str = r#"reaper = fork()
remote("192.0.2.1:80", ACCEPT, 1s)
remote("192.0.2.2:80", REFUSE, 1s)
t = thread()
u = thread()
socket(AF_INET, SOCK_STREAM, 0)
bind(3, "127.0.0.1:80")
listen(3, 5)
socketpair(AF_UNIX, SOCK_STREAM, 0, sv)
pipe(p)
"#;

const PORTS: &str = r#"rctl("process.max-port-events", 5)
port_create() => 8
port_create() => 9
creat("/tmp/a") => 10
fo = file_obj("/tmp/a")
mq = mq_open("/q", O_RDWR | O_CREAT)
n = 1
m = 3
"#;

const CONTRACTS: &str = r#"open("/system/contract/process/template", O_RDWR) => 8
open("/system/contract/device/template", O_RDWR) => 9
ct_dev_tmpl_set_minor(9, "/pci@0,0/disk@1:a")
ct_tmpl_set_informative(8, CT_PR_ALLEVENT)
ct_pr_tmpl_set_param(8, CT_PR_REGENT | CT_PR_INHERIT)
open("/system/contract/process/bundle", O_RDONLY) => 10
ct_tmpl_activate(8)
fork()
open("/system/contract/all/2/ctl", O_WRONLY) => 11
"#;
