//! Spells the arguments of a call as plain `strace` does, whatever `-N`, `-X` or `-e raw` made of
//! them. The numbers are those that Linux has on x86 and Arm.

use super::Format;
use super::args::{number, split};
use super::line::outside_strings;
use std::borrow::Cow;

type Names = &'static [(i64, &'static str)];

enum Kind {
    /// Any of these bits.
    Flags(Names),
    /// One of these values.
    Choice(Names),
    /// A type in the low bits, and flags above.
    SocketType,
}

const OPENING: Names = &[(0x8_0000, "O_CLOEXEC"), (0x800, "O_NONBLOCK")];
const CLONING: Names =
    &[(0x400, "CLONE_FILES"), (0x1000, "CLONE_PIDFD"), (0x1_0000, "CLONE_THREAD")];
const RECEIVING: Names = &[(2, "MSG_PEEK"), (0x4000_0000, "MSG_CMSG_CLOEXEC")];
const FAMILIES: Names = &[(1, "AF_UNIX"), (2, "AF_INET"), (10, "AF_INET6")];
const SOCKET_TYPES: Names =
    &[(1, "SOCK_STREAM"), (2, "SOCK_DGRAM"), (3, "SOCK_RAW"), (5, "SOCK_SEQPACKET")];
#[rustfmt::skip]
const FCNTL: Names = &[
    (0, "F_DUPFD"), (1, "F_GETFD"), (2, "F_SETFD"), (3, "F_GETFL"), (4, "F_SETFL"), (5, "F_GETLK"),
    (6, "F_SETLK"), (7, "F_SETLKW"), (37, "F_OFD_SETLK"), (38, "F_OFD_SETLKW"),
    (1030, "F_DUPFD_CLOEXEC"),
];
#[rustfmt::skip]
const IOCTL: Names = &[
    (0x5441, "TIOCGPTPEER"), (0x5450, "FIONCLEX"), (0x5451, "FIOCLEX"), (0x894c, "SIOCGSKNS"),
    (0xaa00, "USERFAULTFD_IOC_NEW"), (0xae01, "KVM_CREATE_VM"), (0xae41, "KVM_CREATE_VCPU"),
    (0xb701, "NS_GET_USERNS"), (0xb702, "NS_GET_PARENT"),
];
#[rustfmt::skip]
const BPF: Names = &[
    (0, "BPF_MAP_CREATE"), (5, "BPF_PROG_LOAD"), (7, "BPF_OBJ_GET"), (13, "BPF_PROG_GET_FD_BY_ID"),
    (14, "BPF_MAP_GET_FD_BY_ID"), (17, "BPF_RAW_TRACEPOINT_OPEN"), (18, "BPF_BTF_LOAD"),
    (19, "BPF_BTF_GET_FD_BY_ID"), (28, "BPF_LINK_CREATE"), (30, "BPF_LINK_GET_FD_BY_ID"),
    (32, "BPF_ENABLE_STATS"), (33, "BPF_ITER_CREATE"),
];
const EPOLL_CTL: Names = &[(1, "EPOLL_CTL_ADD"), (2, "EPOLL_CTL_DEL"), (3, "EPOLL_CTL_MOD")];
const LOCKING: Names = &[(1, "LOCK_SH"), (2, "LOCK_EX"), (4, "LOCK_NB"), (8, "LOCK_UN")];

/// What the argument at `index` is, if its value bears on descriptors.
fn kind(call: &str, index: usize) -> Option<Kind> {
    Some(match (call, index) {
        ("epoll_create1" | "inotify_init1" | "userfaultfd" | "memfd_secret", 0)
        | ("pipe2" | "eventfd2" | "timerfd_create", 1)
        | ("open_by_handle_at" | "open_tree", 2)
        | ("accept4" | "signalfd4", 3) => Kind::Flags(OPENING),
        ("fanotify_init", 0) | ("memfd_create" | "fsopen" | "fsmount", 1) | ("fspick", 2) => {
            Kind::Flags(&[(1, "CLOEXEC")])
        }
        ("perf_event_open", 4) => Kind::Flags(&[(8, "CLOEXEC")]),
        ("close_range", 2) => Kind::Flags(&[(2, "UNSHARE"), (4, "CLOEXEC")]),
        ("clone" | "unshare", 0) => Kind::Flags(CLONING),
        ("recvmsg", 2) | ("recv" | "recvfrom" | "recvmmsg", 3) => Kind::Flags(RECEIVING),
        ("mmap" | "mmap2", 3) => Kind::Flags(&[(0x20, "MAP_ANONYMOUS")]),
        ("seccomp", 1) => Kind::Flags(&[(8, "NEW_LISTENER")]),
        ("wait4" | "waitpid", 2) | ("waitid", 3) => Kind::Flags(&[(1, "WNOHANG")]),
        ("flock", 1) => Kind::Flags(LOCKING),
        ("socket" | "socketpair", 0) => Kind::Choice(FAMILIES),
        ("socket" | "socketpair", 1) => Kind::SocketType,
        ("getsockopt", 2) => Kind::Choice(&[(77, "SO_PEERPIDFD")]),
        ("fcntl" | "fcntl64", 1) => Kind::Choice(FCNTL),
        ("ioctl", 1) => Kind::Choice(IOCTL),
        ("bpf", 0) => Kind::Choice(BPF),
        ("epoll_ctl", 1) => Kind::Choice(EPOLL_CTL),
        _ => return None,
    })
}

pub fn plain<'a>(call: &str, text: &'a str) -> Cow<'a, str> {
    let text = without_numbers(text);
    let is_raw =
        |(index, item): (usize, &&str)| kind(call, index).is_some() && bits(item).is_some();
    let may_be_raw = (0..5).any(|index| kind(call, index).is_some());
    let is_clone = call.starts_with("clone");
    if !may_be_raw && !is_clone && unnamed(&text).len() == text.len() {
        return text;
    }
    let mut items = split(&text, Format::Strace);
    if is_clone {
        // Its arguments have names even without `-N`, and only `-e raw` puts the flags first.
        let flags = match text.split_once("flags=") {
            Some((_, rest)) => rest.split([',', '}']).next().and_then(bits),
            None => bits(items[0]).filter(|_| call == "clone"),
        };
        let Some(flags) = flags else { return text };
        return format!("{text}, flags={}", flag_names(CLONING, flags)).into();
    }
    if unnamed(&text).len() == text.len() && !items.iter().enumerate().any(is_raw) {
        return text;
    }
    items.iter_mut().for_each(|item| *item = unnamed(item));
    let spell = |(index, item): (usize, &&str)| {
        let named = kind(call, index).zip(bits(item)).and_then(|(kind, value)| name(kind, value));
        named.unwrap_or_else(|| item.to_string())
    };
    items.iter().enumerate().map(spell).collect::<Vec<_>>().join(", ").into()
}

/// Without the `name=` of `-N`.
fn unnamed(item: &str) -> &str {
    let value = item.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let is_name = item.starts_with(|c: char| c.is_ascii_lowercase());
    value.strip_prefix('=').filter(|_| is_name).unwrap_or(item)
}

/// The value of `0x1|0x80000`. Nothing if any part has a name.
fn bits(item: &str) -> Option<i64> {
    item.split('|').try_fold(0, |all, part| Some(all | number(part.trim())?))
}

fn name(kind: Kind, value: i64) -> Option<String> {
    let choose = |names: Names, value| names.iter().find(|(known, _)| *known == value);
    match kind {
        Kind::Flags(names) => Some(flag_names(names, value)),
        Kind::Choice(names) => Some(choose(names, value)?.1.into()),
        Kind::SocketType => {
            let kind = choose(SOCKET_TYPES, value & 0xf).map_or("0", |(_, name)| name);
            Some(format!("{kind}|{}", flag_names(OPENING, value)))
        }
    }
}

fn flag_names(names: Names, value: i64) -> String {
    let given = names.iter().filter(|(bit, _)| value & bit != 0);
    let given: Vec<_> = given.map(|(_, name)| *name).collect();
    if given.is_empty() { "0".into() } else { given.join("|") }
}

/// Turns the `0x1 /* AF_UNIX */` of `-X verbose` into `AF_UNIX`.
fn without_numbers(text: &str) -> Cow<'_, str> {
    if !text.contains(" /* ") {
        return text.into();
    }
    let mut plain = String::new();
    let mut copied = 0;
    for (start, part) in outside_strings(text) {
        let mut at = start;
        for piece in part.split_inclusive(" */") {
            let comment = piece.strip_suffix(" */").and_then(|piece| piece.split_once(" /* "));
            if let Some((before, names)) = comment
                && names.starts_with(|c: char| c.is_ascii_uppercase())
                && !names.contains('?')
            {
                let kept =
                    before.trim_end_matches(|c: char| c.is_ascii_hexdigit() || "x-".contains(c));
                plain.extend([&text[copied..at], kept, names]);
                copied = at + piece.len();
            }
            at += piece.len();
        }
    }
    (plain + &text[copied..]).into()
}
