//! The calls that open a file, or receive one.

use super::args::{Args, NO_ACCESS};
use super::using::{start, uses, using};
use super::{Event, Format, Op, Thing, Use};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;

const BOTH: i32 = FREAD | FWRITE;

const BPF_MAKERS: &[&str] =
    &["_CREATE", "_LOAD", "GET_FD_BY_ID", "BPF_OBJ_GET", "TRACEPOINT_OPEN", "ENABLE_STATS"];

pub fn make(event: &mut Event, args: &Args, thing: Thing) -> Option<Op> {
    event.made.extend(event.value().map(|fd| fd as Fd));
    event.cloexec |= args.has("CLOEXEC");
    Some(Op::Make(thing, BOTH | if args.has("NONBLOCK") { FNONBLOCK } else { 0 }))
}

pub fn open(event: &mut Event, args: &Args, path: usize, flags: i32) -> Option<Op> {
    if path == 1 {
        start(event, args);
    }
    event.made.extend(event.value().map(|fd| fd as Fd));
    // The flags of `openat2` are in a structure, of which only the address may be shown.
    event.hides = event.name == "openat2" && !args.get(2).starts_with('{');
    let flags = if event.hides { O_RDWR } else { flags };
    event.cloexec = flags & O_CLOEXEC != 0;
    event.clofork |= flags & O_CLOFORK != 0;
    let thing = Thing::File { path: args.path(path), directory: flags & O_DIRECTORY != 0 };
    Some(Op::Make(thing, file_flags(flags)))
}

/// The first argument says which `*at` call this is. The first two are `openat` and `openat64`.
pub fn fsat(event: &mut Event, args: &mut Args) -> Option<Op> {
    let is_openat = args.int(0)? < 2;
    if !is_openat {
        return None;
    }
    args.shift();
    open(event, args, 1, args.open_flags(2))
}

/// `f_flag`, for the flags of an `open`.
pub fn file_flags(flags: i32) -> i32 {
    ((flags & NO_ACCESS) + 1) & BOTH | flags & 0xfffc | FOFFMAX
}

pub fn opaque(event: &mut Event, args: &mut Args) -> Option<Op> {
    let name = match event.name {
        "open_by_handle_at" | "open_tree" | "mq_open" => event.name,
        "io_uring_setup" => "io_uring",
        "perf_event_open" => "perf_event",
        name => name.split('_').next()?.trim_end_matches(char::is_numeric),
    };
    make(event, args, Thing::Opaque(name.into()))
}

pub fn always_cloexec(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.cloexec = true;
    opaque(event, args)
}

/// On illumos it is a function of libc, which gives no descriptor.
pub fn mq_open(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.format == Format::Strace { always_cloexec(event, args) } else { None }
}

/// Given a descriptor, it only changes that one's mask.
pub fn signalfd(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.int(0)? < 0 { opaque(event, args) } else { using(event, args, 0, Use::Loose) }
}

pub fn bpf(event: &mut Event, args: &mut Args) -> Option<Op> {
    let makes_one = BPF_MAKERS.iter().any(|word| args.get(0).contains(word));
    if makes_one { always_cloexec(event, args) } else { None }
}

pub fn seccomp(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.has("NEW_LISTENER") { always_cloexec(event, args) } else { None }
}

/// With a flag it only answers a question.
pub fn landlock_create_ruleset(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.get(2) == "0" { always_cloexec(event, args) } else { None }
}

pub fn lwp_schedctl(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.has("SC_DOOR") { make(event, args, Thing::Opaque("door".into())) } else { None }
}

pub fn pipe(event: &mut Event, args: &mut Args) -> Option<Op> {
    let op = make(event, args, Thing::Pipe);
    event.made = args.list(args.get(0));
    if args.format == Format::Truss {
        event.cloexec |= args.open_flags(1) & O_CLOEXEC != 0;
        event.clofork |= args.open_flags(1) & O_CLOFORK != 0;
    }
    drop_half_a_pair(event);
    op
}

pub fn socket(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.format == Format::Truss {
        let raw = args.int(1).unwrap_or(0);
        event.cloexec |= raw & SOCK_CLOEXEC != 0;
        event.clofork |= raw & SOCK_CLOFORK != 0;
    }
    make(event, args, Thing::Socket { family: family(args.get(0)), kind: socket_kind(args) })
}

pub fn socketpair(event: &mut Event, args: &mut Args) -> Option<Op> {
    let op = make(event, args, Thing::Socketpair { kind: socket_kind(args) });
    event.made = args.list(args.get(3));
    drop_half_a_pair(event);
    op
}

/// `strace -s 1` prints `[3, ...]`. The replay predicts both.
fn drop_half_a_pair(event: &mut Event) {
    if event.made.len() != 2 {
        event.made.clear();
    }
}

pub fn accept(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    make(event, args, Thing::Accepted)
}

pub fn getsockopt(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    if args.has("SO_PEERPIDFD") {
        return received(event, "pidfd", args.list(args.get(3)), true);
    }
    Some(Op::Use(Use::Loose))
}

pub fn family(word: &str) -> i32 {
    match word.get(3..) {
        Some("INET") => AF_INET,
        Some("INET6") => AF_INET6,
        Some("UNIX" | "LOCAL") => AF_UNIX,
        _ => AF_UNSPEC,
    }
}

fn socket_kind(args: &Args) -> i32 {
    let named = SOCKET_TYPES.iter().find(|(name, _)| args.get(1).starts_with(name));
    named.map_or(SOCK_STREAM, |(_, kind)| *kind)
}

pub fn receive(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    let mut passed = args.lists_after("SCM_RIGHTS, cmsg_data=");
    passed.extend(args.lists_after("cmsg_level=0x1, cmsg_type=0x1, cmsg_data="));
    // `truss` never shows what was passed, and `strace` cuts a long list short.
    let hidden = args.format == Format::Truss
        || !args.all.contains("msg_control")
        || args.all.contains(", ...]")
        || args.all.contains("cmsg_data=[...]")
        || args.all.contains("msg_control=[...]")
        || args.all.contains("msg_control=0x")
        || args.all.contains("SCM_PIDFD");
    if hidden && event.value().is_some() {
        Some(Op::Use(Use::Receives))
    } else if passed.is_empty() {
        Some(Op::Use(Use::Loose))
    } else {
        received(event, "SCM_RIGHTS", passed, args.has("MSG_CMSG_CLOEXEC"))
    }
}

fn received(event: &mut Event, name: &str, fds: Vec<Fd>, cloexec: bool) -> Option<Op> {
    event.made = fds;
    event.cloexec = cloexec;
    event.hides = event.made.is_empty();
    Some(Op::Make(Thing::Opaque(name.into()), BOTH))
}
