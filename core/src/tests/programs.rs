//! Random programs, as text.

use proptest::prelude::*;
use proptest::sample::select;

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
    prop_oneof![
        6 => (path(), open_flags()).prop_map(|(path, flags)| format!("open(\"{path}\", {flags})")),
        5 => fd().prop_map(|fd| format!("close({fd})")),
        4 => fd().prop_map(|fd| format!("dup({fd})")),
        2 => (fd(), fd()).prop_map(|(fd, to)| format!("dup2({fd}, {to})")),
        1 => (fd(), fd()).prop_map(|(fd, to)| format!("dup3({fd}, {to}, O_CLOEXEC)")),
        4 => (fd(), select(&["F_DUPFD", "F_DUPFD", "F_DUPFD_CLOEXEC", "F_SETFD", "F_GETFD", "F_SETFL", "F_GETFL"][..]), fd())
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
