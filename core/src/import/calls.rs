//! What each call of Linux and illumos does to descriptors. One that is not here has no bearing.

use super::args::{Args, NO_ACCESS, number};
use super::{Event, Format, Op, Recorded, Thing, Use, waits};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::source::shorten;
use std::collections::HashMap;

type Reader = fn(&mut Event, &mut Args) -> Option<Op>;

const BOTH: i32 = FREAD | FWRITE;
/// How much of a call's arguments is shown, in characters.
const LONGEST_ARGUMENTS: usize = 160;

/// Names, and how to read their arguments. `None` means that this use of the call has no bearing.
#[rustfmt::skip]
const CALLS: &[(&str, Reader)] = &[
    ("open open64", |e, a| open(e, a, 0, a.open_flags(1))),
    ("openat openat64 openat2", |e, a| open(e, a, 1, a.open_flags(2))),
    ("creat creat64", |e, a| open(e, a, 0, O_WRONLY | O_CREAT | O_TRUNC)),
    ("fsat", fsat),
    ("pipe pipe2", pipe),
    ("socket so_socket", socket),
    ("socketpair", socketpair),
    // libc has made the two sockets already. Joining them may renumber one, unseen.
    ("so_socketpair", |_, _| Some(Op::Gap)),
    ("accept accept4", accept),
    ("port_create", |e, a| make(e, a, Thing::Port)),
    ("epoll_create epoll_create1 eventfd eventfd2 inotify_init inotify_init1 timerfd_create \
      memfd_create memfd_secret userfaultfd perf_event_open open_by_handle_at open_tree \
      open_tree_attr fsopen fspick fsmount fanotify_init", opaque),
    ("pidfd_open pidfd_getfd io_uring_setup door_create", always_cloexec),
    ("mq_open", mq_open),
    ("signalfd signalfd4", signalfd),
    ("bpf", bpf),
    ("seccomp", seccomp),
    ("landlock_create_ruleset", landlock_create_ruleset),
    ("lwp_schedctl", lwp_schedctl),

    ("dup", |e, a| dup(e, a, 0)),
    ("dup2 dup3", dup2),
    ("close door_revoke", |e, a| uses(e, a, 0).map(|()| Op::Close)),
    ("close_range", close_range),
    ("fcntl fcntl64", fcntl),
    ("ioctl", ioctl),

    ("read readv recv recvfrom", |e, a| transfer(e, a, false, None)),
    ("write writev send sendto", |e, a| transfer(e, a, true, None)),
    ("pread pread64 preadv", |e, a| transfer(e, a, false, a.last_number())),
    ("pwrite pwrite64 pwritev", |e, a| transfer(e, a, true, a.last_number())),
    ("preadv2 pwritev2", transfer_v2),
    ("lseek llseek lseek64 _llseek", seek),
    ("recvmsg recvmmsg", receive),
    ("door_call getmsg getpmsg io_uring_enter", |e, a| using(e, a, 0, Use::Receives)),
    ("door_return", |_, _| Some(Op::Gap)),
    ("fstat fstat64 fstatfs fstatvfs fstatvfs64", |e, a| using(e, a, 0, Use::Asks)),
    ("fxstat", |e, a| using(e, a, 1, Use::Asks)),
    ("getsockopt", getsockopt),
    ("bind listen connect shutdown getsockname getpeername setsockopt sendmsg sendmmsg putmsg \
      putpmsg getdents getdents64 fsync fdatasync fdsync syncfs ftruncate ftruncate64 fallocate \
      fadvise64 readahead flock fchmod fchown fchdir facl fpathconf fgetxattr fsetxattr flistxattr \
      fremovexattr vmsplice sync_file_range \
      inotify_add_watch inotify_rm_watch \
      timerfd_settime timerfd_gettime pidfd_send_signal io_uring_register setns door_info \
      door_bind port_alert port_dispatch", |e, a| using(e, a, 0, Use::Loose)),
    ("mmap mmap2 mmap64", mmap),
    ("newfstatat fstatat fstatat64 statx faccessat faccessat2 mkdirat readlinkat fchmodat fchownat \
      utimensat", |e, a| start(e, a).map(|()| Op::Use(Use::Loose))),
    ("unlink", |e, a| e.value().map(|_| Op::Unlink(a.path(0)))),
    ("unlinkat", unlinkat),
    ("chdir", |e, a| e.value().map(|_| Op::Chdir(a.path(0)))),

    ("fork vfork fork1 forkx vforkx forkall forkallx forksys clone clone3", spawn),
    ("unshare", unshare),
    ("execve exece execvex", |e, a| e.value().map(|_| Op::Exec(a.path(0)))),
    ("execveat", |e, a| e.value().map(|_| Op::Exec(a.path(1)))),
    ("exit_group _exit", |_, a| Some(exit(a, true))),
    ("exit lwp_exit", |_, a| Some(exit(a, false))),

    ("poll ppoll pollsys ppoll_time64", waits::poll),
    ("select pselect6 _newselect pselect6_time64", waits::select),
    ("epoll_ctl", waits::epoll_ctl),
    ("epoll_wait epoll_pwait epoll_pwait2", waits::epoll_wait),
    ("sendfile sendfile64 splice tee copy_file_range", waits::between),
    ("wait wait4 waitid waitpid waitsys rt_sigsuspend sigsuspend", waits::wait),
    ("futex lwp_park lwp_wait", waits::park),

    ("port_associate port_dissociate", associate),
    ("port_get port_getn", port_get),
    ("port_send", port_send),
];

const BPF_MAKERS: &[&str] =
    &["_CREATE", "_LOAD", "GET_FD_BY_ID", "BPF_OBJ_GET", "TRACEPOINT_OPEN", "ENABLE_STATS"];
/// The requests of `ioctl` that return a descriptor.
const IOCTL_MAKERS: &[&str] = &[
    "TIOCGPTPEER",
    "NS_GET_USERNS",
    "NS_GET_PARENT",
    "KVM_CREATE_VM",
    "KVM_CREATE_VCPU",
    "USERFAULTFD_IOC_NEW",
    "SIOCGSKNS",
];
/// By the code that `truss -x` shows as the first argument of `portfs`.
const PORT_CALLS: &[&str] = &[
    "port_create",
    "port_associate",
    "port_dissociate",
    "port_send",
    "",
    "port_get",
    "port_getn",
    "port_alert",
];

pub struct Calls(HashMap<&'static str, Reader>);

impl Calls {
    pub fn new() -> Calls {
        let mut readers = HashMap::new();
        for (names, read) in CALLS {
            readers.extend(names.split_whitespace().map(|name| (name, *read)));
        }
        Calls(readers)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// `second` is the value that `truss` prints in brackets.
    pub fn read(
        &self,
        name: &str,
        text: &str,
        result: Recorded,
        second: Option<i64>,
        format: Format,
    ) -> Option<Event> {
        let raw = name == "portfs";
        let name = if raw { PORT_CALLS.get(number(text)? as usize & 0xf)? } else { name };
        let (&name, read) = self.0.get_key_value(name)?;
        let mut args = Args::new(text, format);
        if raw {
            args.shift();
        }
        let mut event = Event { name, result, ..Event::default() };
        // Only illumos has it, and every call spells it this way.
        event.clofork = args.has("CLOFORK");
        event.op = read(&mut event, &mut args)?;
        match (event.value(), second, &mut event.op) {
            (Some(first), Some(second), Op::Make(Thing::Pipe, _)) => {
                event.made = vec![first as Fd, second as Fd]
            }
            (Some(first), Some(second), Op::PortGet { count, .. }) if name == "port_getn" => {
                *count = events_got(first, second, &args)
            }
            _ => {}
        }
        if event.value().is_none() {
            event.made.clear();
        }
        let shown = shorten(text.trim_end_matches([',', ' ']), LONGEST_ARGUMENTS);
        event.text = format!("{name}({shown})").into();
        Some(event)
    }
}

/// The pair is a count and an error, in an order that depends on the machine. The error is 0 or
/// `ETIME`, which comes only with a timeout, and with fewer events than were wanted.
fn events_got(first: i64, second: i64, args: &Args) -> u32 {
    const ETIME: i64 = 62;
    let max = args.number(2).unwrap_or(0);
    let wanted = args.number(3).unwrap_or(0);
    let count = match (first.min(second), first.max(second)) {
        (0, ETIME) if args.number(4) == Some(0) && max >= ETIME => ETIME,
        (count, ETIME) | (ETIME, count) if count < wanted.max(1) => count,
        (_, count) => count,
    };
    count.clamp(0, max.clamp(0, 8192)) as u32
}

fn uses(event: &mut Event, args: &Args, index: usize) -> Option<()> {
    event.fd = Some(args.int(index)?);
    event.label = args.label(index);
    Some(())
}

fn using(event: &mut Event, args: &Args, index: usize, how: Use) -> Option<Op> {
    uses(event, args, index).map(|()| Op::Use(how))
}

/// The directory of an `*at` call counts only if the path is relative.
fn start(event: &mut Event, args: &Args) -> Option<()> {
    let dirfd = args.int(0)?;
    let path = args.get(1);
    let relative = path == "NULL" || path.starts_with('"') && !args.path(1).starts_with('/');
    if dirfd >= 0 && relative { uses(event, args, 0) } else { None }
}

fn make(event: &mut Event, args: &Args, thing: Thing) -> Option<Op> {
    event.made.extend(event.value().map(|fd| fd as Fd));
    event.cloexec |= args.has("CLOEXEC");
    Some(Op::Make(thing, BOTH | if args.has("NONBLOCK") { FNONBLOCK } else { 0 }))
}

fn open(event: &mut Event, args: &Args, path: usize, flags: i32) -> Option<Op> {
    if path == 1 {
        start(event, args);
    }
    event.made.extend(event.value().map(|fd| fd as Fd));
    event.cloexec = flags & O_CLOEXEC != 0;
    let thing = Thing::File { path: args.path(path), directory: flags & O_DIRECTORY != 0 };
    Some(Op::Make(thing, file_flags(flags)))
}

/// The first argument says which `*at` call this is. The first two are `openat` and `openat64`.
fn fsat(event: &mut Event, args: &mut Args) -> Option<Op> {
    let is_openat = args.int(0)? < 2;
    if !is_openat {
        return None;
    }
    args.shift();
    open(event, args, 1, args.open_flags(2))
}

fn unlinkat(event: &mut Event, args: &mut Args) -> Option<Op> {
    start(event, args);
    event.value()?;
    Some(Op::Unlink(args.path(1)))
}

/// `f_flag`, for the flags of an `open`.
pub fn file_flags(flags: i32) -> i32 {
    ((flags & NO_ACCESS) + 1) & BOTH | flags & 0xfffc | FOFFMAX
}

fn opaque(event: &mut Event, args: &mut Args) -> Option<Op> {
    let name = match event.name {
        "open_by_handle_at" | "open_tree" | "mq_open" => event.name,
        "io_uring_setup" => "io_uring",
        "perf_event_open" => "perf_event",
        name => name.split('_').next()?.trim_end_matches(char::is_numeric),
    };
    make(event, args, Thing::Opaque(name.into()))
}

fn always_cloexec(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.cloexec = true;
    opaque(event, args)
}

/// On illumos it is a function of libc, which gives no descriptor.
fn mq_open(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.format == Format::Strace { always_cloexec(event, args) } else { None }
}

/// Given a descriptor, it only changes that one's mask.
fn signalfd(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.int(0)? < 0 { opaque(event, args) } else { using(event, args, 0, Use::Loose) }
}

fn bpf(event: &mut Event, args: &mut Args) -> Option<Op> {
    let makes_one = BPF_MAKERS.iter().any(|word| args.get(0).contains(word));
    if makes_one { always_cloexec(event, args) } else { None }
}

fn seccomp(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.has("NEW_LISTENER") { always_cloexec(event, args) } else { None }
}

/// With a flag it only answers a question.
fn landlock_create_ruleset(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.get(2) == "0" { always_cloexec(event, args) } else { None }
}

fn lwp_schedctl(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.has("SC_DOOR") { make(event, args, Thing::Opaque("door".into())) } else { None }
}

fn pipe(event: &mut Event, args: &mut Args) -> Option<Op> {
    let op = make(event, args, Thing::Pipe);
    event.made = args.list(args.get(0));
    op
}

fn socket(event: &mut Event, args: &mut Args) -> Option<Op> {
    make(event, args, Thing::Socket { family: family(args.get(0)), kind: socket_kind(args) })
}

fn socketpair(event: &mut Event, args: &mut Args) -> Option<Op> {
    let op = make(event, args, Thing::Socketpair { kind: socket_kind(args) });
    event.made = args.list(args.get(3));
    op
}

fn accept(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    make(event, args, Thing::Accepted)
}

fn getsockopt(event: &mut Event, args: &mut Args) -> Option<Op> {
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

fn dup(event: &mut Event, args: &Args, minimum: Fd) -> Option<Op> {
    uses(event, args, 0)?;
    event.made.extend(event.value().map(|fd| fd as Fd));
    Some(Op::Dup(minimum))
}

fn dup2(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.cloexec = args.open_flags(2) & O_CLOEXEC != 0;
    uses(event, args, 0)?;
    Some(Op::Dup2(args.int(1)?))
}

fn close_range(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.value()?;
    event.cloexec = args.has("CLOEXEC");
    let bound = |index| args.int(index).filter(|fd| *fd >= 0).unwrap_or(Fd::MAX);
    Some(Op::CloseRange { low: bound(0), high: bound(1), unshare: args.has("UNSHARE") })
}

fn fcntl(event: &mut Event, args: &mut Args) -> Option<Op> {
    let numbered = if args.format == Format::Truss { args.int(1) } else { None };
    let command = numbered.and_then(|code| name_in(FCNTL_COMMANDS, code)).unwrap_or(args.get(1));
    uses(event, args, 0)?;
    event.cloexec = args.has("CLOEXEC") || command.ends_with("CLOEXEC");
    event.clofork |= command.ends_with("CLOFORK");
    Some(match command {
        _ if command.starts_with("F_DUPFD") => dup(event, args, args.int(2)?)?,
        _ if command.starts_with("F_DUP2FD") || command == "F_DUP3FD" => Op::Dup2(args.int(2)?),
        "F_SETFD" => {
            let marks = args.int(2).unwrap_or(0);
            event.cloexec |= marks & FD_CLOEXEC != 0;
            event.clofork |= marks & FD_CLOFORK != 0 && args.format == Format::Truss;
            Op::SetFd
        }
        "F_SETFL" => Op::SetFl(args.open_flags(2)),
        "F_GETFD" | "F_GETFL" | "F_GETXFL" => Op::Use(Use::Asks),
        _ => Op::Use(Use::Loose),
    })
}

fn ioctl(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    Some(match args.get(1) {
        request @ ("FIOCLEX" | "FIONCLEX") => {
            event.cloexec = request == "FIOCLEX";
            Op::SetFd
        }
        "I_RECVFD" => Op::Use(Use::Receives),
        request if IOCTL_MAKERS.contains(&request) => {
            event.cloexec = request != "TIOCGPTPEER";
            make(event, args, Thing::Opaque(request.into()))?
        }
        _ => Op::Use(Use::Loose),
    })
}

fn transfer(event: &mut Event, args: &Args, write: bool, at: Option<i64>) -> Option<Op> {
    uses(event, args, 0)?;
    Some(if args.has("MSG_PEEK") {
        Op::Use(Use::Loose)
    } else {
        Op::Move { write, at, data: args.data(1) }
    })
}

/// `preadv2` and `pwritev2`, for which an offset of -1 means the file's own.
fn transfer_v2(event: &mut Event, args: &mut Args) -> Option<Op> {
    let write = event.name == "pwritev2";
    let at = args.number(3).filter(|at| *at >= 0);
    transfer(event, args, write, at)
}

fn mmap(event: &mut Event, args: &mut Args) -> Option<Op> {
    let maps_a_file = !args.has("MAP_ANON") && args.int(4)? >= 0;
    if maps_a_file { using(event, args, 4, Use::Loose) } else { None }
}

fn seek(event: &mut Event, args: &mut Args) -> Option<Op> {
    if event.name == "_llseek" && event.value().is_some() {
        event.result = Recorded::Value(number(args.get(2).strip_prefix('[')?)?);
    }
    uses(event, args, 0).map(|()| Op::Seek)
}

fn receive(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    let passed = args.lists_after("SCM_RIGHTS, cmsg_data=");
    // `truss` never shows what was passed, and `strace` cuts a long list short.
    let hidden = args.format == Format::Truss
        || !args.all.contains("msg_control")
        || args.all.contains(", ...]")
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
    Some(Op::Make(Thing::Opaque(name.into()), BOTH))
}

fn spawn(event: &mut Event, args: &mut Args) -> Option<Op> {
    let child = event.value().and_then(|id| u32::try_from(id).ok()).filter(|id| *id > 0)?;
    if args.has("CLONE_PIDFD") {
        event.made = args.lists_after(if event.name == "clone" { "parent_tid=" } else { "pidfd=" });
        event.cloexec = true;
    }
    let shares = args.has("CLONE_FILES");
    Some(Op::Spawn {
        child: Some(child as usize),
        thread: shares && args.has("CLONE_THREAD"),
        shares,
    })
}

fn unshare(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.value()?;
    args.has("CLONE_FILES").then_some(Op::Unshare)
}

fn exit(args: &Args, process: bool) -> Op {
    Op::Exit { process, status: (args.int(0).unwrap_or(0) & 0xff) << 8 }
}

fn associate(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    if args.int(1) != Some(PORT_SOURCE_FD) && args.get(1) != "PORT_SOURCE_FD" {
        return Some(Op::Use(Use::Exact));
    }
    let events = (event.name == "port_associate").then(|| args.int(3).unwrap_or(POLLIN));
    Some(Op::Associate { object: args.int(2)?, events })
}

/// One event, if it succeeds. The count of `port_getn` is read from its result afterwards.
fn port_get(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    Some(Op::PortGet { count: event.value().is_some().into(), object: None })
}

fn port_send(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    Some(Op::PortSend(args.int(1).unwrap_or(0)))
}
