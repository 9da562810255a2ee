//! Every trap. A call that scenarios have needs only the C types of its parameters.

use super::Order::{self, Immediate, Private, Switch};
use super::quiet::{Answer, QUIET};
use crate::driver::Failure;
use crate::kernel::ProgramCall::*;
use crate::kernel::Syscall::{self, Program};
use crate::kernel::abi::*;
use crate::kernel::io::LockRequest;
use crate::kernel::{Identity, ProgramCall};
use crate::scenario::calls::{self, Args, CallDef, Type};
use Kind::*;
use std::sync::LazyLock;

/// What a parameter is in C.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Int,
    Long,
    Pointer,
    Mode,
    OpenFlags,
    DirFd,
    Named(Group),
    Bits(Group),
    /// The word of a `sigset_t`.
    Signals,
    Nanoseconds,
    Text,
    /// Two words: a string, or else `NULL` and a number.
    TextOrLong,
    /// A list of strings that ends with `NULL`.
    Strings,
    /// Bytes, descriptors or `pollfd`s, whose number is the next parameter.
    Data,
    Ints,
    PollFds,
    /// Two words: a `sockaddr`, and its length.
    Sockaddr,
    Timespec,
    Itimerspec,
    Notify,
    NotifyOrNull,
    /// What a port is asked about: a descriptor or a `file_obj`, as the word before it says.
    PortObject,
    Aiocb,
    Mqd,
    Handle,
    Out(Place),
}

/// What a call writes through a pointer.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Buffer,
    /// A number of so many bytes.
    Number(usize),
    Pair,
    Stat,
    Limits,
    /// Two words: a `sockaddr`, and a pointer to its length.
    Address,
    Events,
    /// How many there are in the list that the call writes. `nget` is read as well.
    Count,
    Nget,
    List,
    /// The descriptors that `recvmsg` has received, and then -1.
    Rights,
}

impl Kind {
    pub fn words(self) -> usize {
        if matches!(self, TextOrLong | Sockaddr | Out(Place::Address)) { 2 } else { 1 }
    }
}

pub struct Trap {
    pub name: &'static str,
    pub order: Order,
    pub action: Action,
}

pub enum Action {
    Call(CallTrap),
    Quiet(Answer),
}

pub struct CallTrap {
    pub params: Vec<(&'static str, Kind)>,
    pub about: &'static str,
    pub failure: Failure,
    pub build: fn(Args) -> Syscall,
}

pub static TRAPS: LazyLock<Vec<Trap>> = LazyLock::new(|| {
    let shared = SHARED.iter().filter_map(|(name, kinds)| Some(shared(calls::call(name)?, kinds)));
    let all_calls = calls::CALLS.iter().flat_map(|(_, calls)| *calls);
    let contracts = all_calls.filter(|def| def.signature.name.starts_with("ct_")).map(contract);
    let own = OWN.iter().map(|&(name, params, about, build)| {
        call(name, CallTrap { params: params.to_vec(), about, failure: Failure::MinusOne, build })
    });
    let quiet = QUIET.iter().map(|&(name, order, answer)| Trap {
        name,
        order,
        action: Action::Quiet(answer),
    });
    shared.chain(contracts).chain(own).chain(quiet).collect()
});

fn call(name: &'static str, call: CallTrap) -> Trap {
    let order = match name {
        "getpid" | "getuid" | "getrlimit" | "umask" => Private,
        "lwp_park" | "lwp_unpark" | "lwp_exit" => Immediate,
        // These only look at the caller's own copy.
        _ if ["status_get", "event_get", "_free"].iter().any(|part| name.contains(part)) => Private,
        _ => Switch,
    };
    Trap { name, order, action: Action::Call(call) }
}

fn shared(def: &CallDef, kinds: &[Kind]) -> Trap {
    let names = def.signature.params.iter().map(|param| param.name);
    let params = names.zip(kinds.iter().copied()).collect();
    let (about, failure, build) = (def.signature.about, def.failure, def.build);
    call(def.signature.name, CallTrap { params, about, failure, build })
}

/// libcontract's many calls are alike, so their signatures say enough.
fn contract(def: &CallDef) -> Trap {
    let is_wide = ["cookie", "nevid"].iter().any(|field| def.signature.name.ends_with(field));
    let kinds = def.signature.params.iter().map(|param| match (param.ty, param.name) {
        (Type::Handle, _) => Handle,
        (Type::Str, _) => Text,
        (Type::Out, "pids" | "ids") => Out(Place::List),
        (Type::Out, "n") => Out(Place::Count),
        (Type::Out, "st" | "ev") => Out(Place::Number(8)),
        (Type::Out, _) => Out(Place::Number(if is_wide { 8 } else { 4 })),
        (_, "value" | "evid") => Long,
        (_, "detail") => Named(STATUS_DETAILS),
        _ => Int,
    });
    shared(def, &kinds.collect::<Vec<_>>())
}

const BUFFER: Kind = Out(Place::Buffer);
const OUT_INT: Kind = Out(Place::Number(4));
const OUT_ADDRESS: Kind = Out(Place::Address);
const STAT: Kind = Out(Place::Stat);
const PAIR: Kind = Out(Place::Pair);
const SIGNAL: Kind = Named(SIGNALS);
const MESSAGE: Kind = Bits(MESSAGE_FLAGS);

#[rustfmt::skip]
const SHARED: &[(&str, &[Kind])] = &[
    ("open", &[Text, OpenFlags, Mode]), ("openat", &[DirFd, Text, OpenFlags, Mode]),
    ("creat", &[Text, Mode]), ("close", &[Int]), ("closefrom", &[Int]),
    ("close_range", &[Int, Int, Bits(CLOSE_RANGE_FLAGS)]),
    ("dup", &[Int]), ("dup2", &[Int, Int]), ("dup3", &[Int, Int, Bits(OPEN_FLAGS)]),
    ("fcntl", &[Int, Named(FCNTL_COMMANDS), Int, Bits(SLOT_FLAGS)]),
    ("getrlimit", &[Named(RESOURCES), Out(Place::Limits)]), ("setrlimit", &[Named(RESOURCES), Long]),

    ("mkdir", &[Text, Mode]), ("mkdirat", &[DirFd, Text, Mode]), ("rmdir", &[Text]),
    ("mkfifo", &[Text, Mode]), ("mkfifoat", &[DirFd, Text, Mode]), ("chdir", &[Text]),
    ("link", &[Text, Text]), ("linkat", &[DirFd, Text, DirFd, Text, Named(AT_FLAGS)]),
    ("symlink", &[Text, Text]), ("symlinkat", &[Text, DirFd, Text]),
    ("unlink", &[Text]), ("unlinkat", &[DirFd, Text, Named(AT_FLAGS)]),
    ("rename", &[Text, Text]), ("renameat", &[DirFd, Text, DirFd, Text]),

    ("read", &[Int, BUFFER, Long]), ("pread", &[Int, BUFFER, Long, Long]),
    ("write", &[Int, Data, Long]), ("pwrite", &[Int, Data, Long, Long]),
    ("lseek", &[Int, Long, Named(SEEK_ORIGINS)]), ("ftruncate", &[Int, Long]),
    ("fstat", &[Int, STAT]), ("stat", &[Text, STAT]), ("lstat", &[Text, STAT]),
    ("fstatat", &[DirFd, Text, STAT, Named(AT_FLAGS)]),
    ("pipe", &[PAIR]), ("pipe2", &[PAIR, Bits(OPEN_FLAGS)]), ("poll", &[PollFds, Long, Timespec]),

    ("fsync", &[Int]), ("fdatasync", &[Int]), ("sync", &[]), ("zfs_set", &[Text, TextOrLong]),
    ("zfs_snapshot", &[Text]), ("zfs_destroy", &[Text]), ("zfs_rollback", &[Text]),
    ("drop_caches", &[]), ("crash", &[]), ("corrupt", &[Int, Int, Long]),

    ("fork", &[]), ("exit", &[Int]), ("getpid", &[]), ("waitpid", &[Int, OUT_INT, Bits(WAIT_OPTIONS)]),
    ("kill", &[Int, SIGNAL]), ("sigsend", &[Named(ID_TYPES), Int, SIGNAL]),
    ("setpgid", &[Int, Int]), ("setuid", &[Int]), ("signal", &[SIGNAL, Named(SIGNAL_ACTIONS)]),

    ("socket", &[Named(FAMILIES), Named(SOCKET_TYPES), Int]),
    ("socketpair", &[Named(FAMILIES), Named(SOCKET_TYPES), Int, PAIR]),
    ("bind", &[Int, Sockaddr]), ("listen", &[Int, Int]), ("connect", &[Int, Sockaddr]),
    ("accept", &[Int, OUT_ADDRESS]), ("accept4", &[Int, OUT_ADDRESS, Bits(SOCKET_FLAGS)]),
    ("shutdown", &[Int, Named(SHUTDOWN_WAYS)]),
    ("send", &[Int, Data, Long, MESSAGE]), ("sendto", &[Int, Data, Long, MESSAGE, Sockaddr]),
    ("recv", &[Int, BUFFER, Long, MESSAGE]), ("recvfrom", &[Int, BUFFER, Long, MESSAGE, OUT_ADDRESS]),
    ("getsockopt", &[Int, Named(SOCKET_OPTIONS), Named(SOCKET_OPTIONS), OUT_INT]),

    ("port_create", &[]), ("port_associate", &[Int, Named(PORT_SOURCES), PortObject, Int, Pointer]),
    ("port_dissociate", &[Int, Named(PORT_SOURCES), PortObject]),
    ("port_get", &[Int, Out(Place::Events), Timespec]),
    ("port_getn", &[Int, Out(Place::Events), Int, Out(Place::Nget), Timespec]),
    ("port_send", &[Int, Int, Pointer]), ("port_alert", &[Int, Named(ALERT_FLAGS), Int, Pointer]),
    ("port_sendn", &[Ints, Out(Place::List), Int, Int, Pointer]),
    ("timer_create", &[Named(CLOCKS), Notify, OUT_INT]), ("timer_settime", &[Int, Int, Itimerspec]),
    ("timer_delete", &[Int]),
    ("aio_read", &[Aiocb]), ("aio_write", &[Aiocb]), ("aio_error", &[Aiocb]), ("aio_return", &[Aiocb]),
    ("mq_open", &[Text, OpenFlags]), ("mq_notify", &[Mqd, NotifyOrNull]),
    ("mq_send", &[Mqd, Data, Long, Int]), ("mq_receive", &[Mqd, BUFFER, Long, OUT_INT]),
];

type Own = (&'static str, &'static [(&'static str, Kind)], &'static str, fn(Args) -> Syscall);

const FD: (&str, Kind) = ("fd", Int);
const PATH: (&str, Kind) = ("path", Text);
const SIZE: (&str, Kind) = ("n", Long);

#[rustfmt::skip]
const OWN: &[Own] = &[
    ("exec", &[PATH, ("argv", Strings), ("envp", Strings)], "replaces the program, and keeps the process",
        |a| Program(Execve { path: a.name(0) })),
    ("getppid", &[], "gives the process id of the caller's parent", |a| identify(a, Identity::Parent)),
    ("getuid", &[], "gives the caller's user id", |a| identify(a, Identity::User)),
    ("getpgid", &[("pid", Int)], "gives the group of a process", |a| identify(a, Identity::Group)),
    ("getsid", &[("pid", Int)], "gives the session of a process", |a| identify(a, Identity::Session)),
    ("setsid", &[], "starts a new session and a new group", |_| Program(Setsid)),
    ("umask", &[("mask", Mode)], "sets the mode bits that new files do not get",
        |a| Program(Umask { mask: a.int(0) })),

    ("sigprocmask", &[("how", Named(MASK_CHANGES)), ("set", Signals)], "changes which signals the thread blocks",
        |a| Program(Sigprocmask { how: a.int(0), set: a.long(1) as u64 })),
    ("sigpending", &[], "asks which blocked signals have come", |_| Program(Sigpending)),
    ("sigsuspend", &[("mask", Signals)], "sets the mask and waits for a handler to run, in one move",
        |a| Program(Sigsuspend { mask: Some(a.long(0) as u64) })),
    ("pause", &[], "waits for a handler to run", |_| Program(Sigsuspend { mask: None })),
    ("sigwait", &[("set", Signals)], "waits for a blocked signal, and takes it with no handler",
        |a| Program(Sigwait { set: a.long(0) as u64 })),
    ("ppoll", &[("fds", PollFds), SIZE, ("timeout", Timespec), ("mask", Signals)],
        "sets the mask and waits until a descriptor is ready, in one move",
        |a| Program(Ppoll { fds: a.pollfds(0), timeout: a.timeout(2), mask: a.long(3) as u64 })),
    ("alarm", &[("seconds", Long)], "asks for a `SIGALRM` after some time",
        |a| Program(Setitimer { value: a.long(0).saturating_mul(1_000_000_000), interval: 0 })),
    ("setitimer", &[("value", Nanoseconds), ("interval", Nanoseconds)], "asks for `SIGALRM`, once or again and again",
        |a| Program(Setitimer { value: a.timeout(0).unwrap_or(0), interval: a.timeout(1).unwrap_or(0) })),
    ("nanosleep", &[("time", Timespec)], "waits for some time to pass",
        |a| Program(Nanosleep { time: a.timeout(0).unwrap_or(0) })),

    ("lwp_create", &[("start", Pointer), ("arg", Pointer)], "makes another thread in the same process",
        |_| Syscall::Thread),
    ("lwp_exit", &[], "ends the thread, unless it is the last", |_| Program(LwpExit)),
    ("lwp_kill", &[("lwp", Int), ("sig", SIGNAL)], "sends a signal to one thread",
        |a| Program(LwpKill { lwp: a.int(0), sig: a.int(1) })),
    ("lwp_park", &[("timeout", Timespec)], "waits until another thread tells it to go on",
        |a| Program(LwpPark { timeout: a.timeout(0) })),
    ("lwp_unpark", &[("lwp", Int)], "tells a thread to go on", |a| Program(LwpUnpark { lwp: a.int(0) })),

    ("access", &[DIRFD, PATH, ("mode", Named(ACCESS_CHECKS))], "asks whether a file exists and may be used",
        |a| Program(Access { at: a.at(0), mode: a.int(2) })),
    ("chmod", &[DIRFD, PATH, ("mode", Mode)], "sets the mode of a file",
        |a| Program(Chmod { at: a.at(0), mode: a.int(2) })),
    ("readlink", &[DIRFD, PATH, ("buf", BUFFER), SIZE], "reads the path that a symbolic link holds",
        |a| Program(Readlink { at: a.at(0), size: a.long(3) as u64 })),
    ("fchmod", &[FD, ("mode", Mode)], "sets the mode of an open file",
        |a| Program(Fchmod { fd: a.int(0), mode: a.int(1) })),
    ("fchdir", &[FD], "makes an open directory the working one", |a| Program(Fchdir { fd: a.int(0) })),
    ("getcwd", &[("buf", BUFFER), SIZE], "gives the path of the working directory",
        |a| Program(Getcwd { size: a.long(1) as u64 })),
    ("getdents", &[FD, ("entries", BUFFER), SIZE], "reads entries of a directory",
        |a| Program(Getdents { fd: a.int(0), size: a.long(2) as u64 })),
    ("readv", &[FD, ("buf", BUFFER), SIZE], "reads into several buffers at once",
        |a| Syscall::Read { fd: a.int(0), count: a.long(2), at: None }),
    ("writev", &[FD, ("data", Data), SIZE], "writes several buffers at once",
        |a| Syscall::Write { fd: a.int(0), data: a.bytes(1), count: a.long(2), at: None }),
    ("setlk", &[FD, ("type", Named(LOCK_TYPES)), ("wait", Int), ("whence", Named(SEEK_ORIGINS)), ("start", Long), ("len", Long)],
        "is how `fcntl` locks or unlocks a part of a file", |a| lock(a, false)),
    ("flock", &[FD, ("type", Named(LOCK_TYPES)), ("wait", Int)], "locks or unlocks a whole file", |a| lock(a, true)),

    ("getsockname", &[("s", Int), ("addr", OUT_ADDRESS)], "gives a socket's own address",
        |a| Program(Sockname { fd: a.int(0), of_peer: false })),
    ("getpeername", &[("s", Int), ("addr", OUT_ADDRESS)], "gives the address of a socket's peer",
        |a| Program(Sockname { fd: a.int(0), of_peer: true })),
    ("setsockopt", &[("s", Int), ("level", Named(SOCKET_OPTIONS)), ("option", Named(KEPT_OPTIONS)), ("value", Int)],
        "sets an option of a socket",
        |a| Program(Setsockopt { fd: a.int(0), level: a.int(1), option: a.int(2), value: a.int(3) })),
    ("sendmsg", &[("s", Int), ("data", Data), SIZE, ("fds", Ints), ("nfds", Int), ("flags", MESSAGE), ("addr", Sockaddr)],
        "sends data, and can pass open files with it",
        |a| Program(Sendmsg { fd: a.int(0), data: a.bytes(1), rights: a.ints(3), flags: a.int(5), to: a.address(6) })),
    ("recvmsg", &[("s", Int), ("buf", BUFFER), SIZE, ("fds", Out(Place::Rights)), ("nfds", Int),
            ("flags", MESSAGE), ("addr", OUT_ADDRESS)],
        "receives data, and the files that were passed with it",
        |a| Program(Recvmsg { fd: a.int(0), count: a.long(2) as u64, room: a.int(4).max(0) as usize, flags: a.int(5) })),
];

const DIRFD: (&str, Kind) = ("dirfd", DirFd);

fn identify(a: Args, what: Identity) -> Syscall {
    Program(Identify { pid: a.int(0), what })
}

fn lock(a: Args, is_flock: bool) -> Syscall {
    let (l_type, waits) = (a.int(1), a.int(2) != 0);
    let (l_whence, l_start, l_len) = (a.int(3), a.long(4), a.long(5));
    let request = LockRequest { l_type, l_whence, l_start, l_len, waits, is_flock };
    Program(ProgramCall::Lock { fd: a.int(0), request })
}
