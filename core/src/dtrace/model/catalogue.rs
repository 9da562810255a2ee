//! Every probe that the model has, and the descriptions that choose among them.

use super::prototype::{PROTOTYPES, Prototype};
use std::collections::BTreeMap;
use std::sync::LazyLock;

pub struct Probe {
    /// From 1.
    pub id: usize,
    pub provider: &'static str,
    pub module: &'static str,
    pub function: &'static str,
    pub name: &'static str,
    pub prototype: Option<&'static Prototype>,
}

/// The probes of `proc`, with the function that each is in.
const PROC: [(&str, &str); 8] = [
    ("cfork", "create"),
    ("exec_common", "exec"),
    ("exec_common", "exec-success"),
    ("exec_common", "exec-failure"),
    ("proc_exit", "exit"),
    ("lwp_create", "lwp-create"),
    ("lwp_exit", "lwp-exit"),
    ("sigtoproc", "signal-send"),
];

/// Where a function of libc and its system call have different names.
pub fn system_call_of(function: &str) -> Option<&'static str> {
    Some(match function {
        "fork" | "vfork" => "forksys",
        "dup" | "dup2" | "dup3" | "ftruncate" => "fcntl",
        "exit" | "_exit" => "rexit",
        "execve" | "execv" | "execvp" | "execl" | "execlp" => "exece",
        "wait" | "waitpid" => "waitsys",
        "poll" | "ppoll" | "select" => "pollsys",
        "creat" | "fopen" => "open",
        "pipe2" => "pipe",
        "fsync" | "fdatasync" => "fdsync",
        "sync" => "syssync",
        "socket" => "so_socket",
        "socketpair" => "so_socketpair",
        "sleep" | "usleep" => "nanosleep",
        "port_associate" | "port_dissociate" | "port_get" => "portfs",
        _ => return None,
    })
}

pub static PROBES: LazyLock<Vec<Probe>> = LazyLock::new(|| {
    let mut probes = vec![];
    let mut add = |provider, module, function, name, prototype| {
        probes.push(Probe { id: probes.len() + 1, provider, module, function, name, prototype });
    };
    for name in ["BEGIN", "END", "ERROR"] {
        add("dtrace", "", "", name, None);
    }
    for (function, name) in PROC {
        add("proc", "genunix", function, name, None);
    }
    for call in PROTOTYPES.values().filter(|it| it.is_system_call()) {
        add("syscall", "", call.name, "entry", Some(call));
        add("syscall", "", call.name, "return", Some(call));
    }
    for it in PROTOTYPES.values() {
        add("fbt", it.module, it.function, "entry", Some(it));
        add("fbt", it.module, it.function, "return", Some(it));
    }
    probes
});

pub fn find(
    provider: &'static str,
    function: &'static str,
    name: &'static str,
) -> Option<&'static Probe> {
    static BY_NAME: LazyLock<BTreeMap<[&str; 3], &Probe>> = LazyLock::new(|| {
        PROBES.iter().map(|probe| ([probe.provider, probe.function, probe.name], probe)).collect()
    });
    BY_NAME.get(&[provider, function, name]).copied()
}

/// Fields that are left out on the left, or empty, match anything.
pub fn matching(description: &str) -> impl Iterator<Item = &'static Probe> {
    let patterns: Vec<_> = description.rsplit(':').collect();
    PROBES.iter().filter(move |probe| {
        let fields = [probe.name, probe.function, probe.module, probe.provider];
        let suits = |(pattern, field): (&&str, &str)| {
            pattern.is_empty() || glob(pattern.as_bytes(), field.as_bytes())
        };
        patterns.len() <= fields.len() && patterns.iter().zip(fields).all(suits)
    })
}

/// The shell's `*`, `?` and `[…]`.
fn glob(mut pattern: &[u8], text: &[u8]) -> bool {
    // Whether the pattern so far can match so many bytes of the text.
    let mut reaches: Vec<_> = (0..=text.len()).map(|length| length == 0).collect();
    while !pattern.is_empty() && reaches.contains(&true) {
        let set_end = pattern.iter().position(|byte| *byte == b']').filter(|_| pattern[0] == b'[');
        let unit;
        (unit, pattern) = pattern.split_at(set_end.unwrap_or(0) + 1);
        if unit == b"*" {
            let first = reaches.iter().position(|reached| *reached).unwrap_or(0);
            reaches[first..].fill(true);
        } else {
            let longer =
                text.iter().zip(&reaches).map(|(byte, reached)| *reached && admits(unit, *byte));
            reaches = [false].into_iter().chain(longer).collect();
        }
    }
    reaches[text.len()]
}

fn admits(unit: &[u8], byte: u8) -> bool {
    let is_in = |set: &[u8]| {
        set.contains(&byte)
            || set.windows(3).any(|it| it[1] == b'-' && (it[0]..=it[2]).contains(&byte))
    };
    match unit {
        [b'[', b'!', set @ .., b']'] => !is_in(set),
        [b'[', set @ .., b']'] => is_in(set),
        _ => unit == b"?" || unit == [byte],
    }
}
