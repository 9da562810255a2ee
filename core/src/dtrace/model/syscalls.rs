//! The system call of illumos that each call of a program makes, with its arguments.

use super::Argument;
use crate::inspect::Value;
use crate::kernel::abi::{AT_FDCWD, F_DUP3FD, F_DUPFD};
use crate::kernel::port::PortCall;
use crate::kernel::{At, ProgramCall, Reply, Syscall};

pub const NAMES: [&str; 58] = [
    "accept",
    "access",
    "bind",
    "chdir",
    "close",
    "close_range",
    "connect",
    "exece",
    "faccessat",
    "fchdir",
    "fcntl",
    "fdsync",
    "forksys",
    "fstat",
    "fstatat",
    "getcwd",
    "getdents",
    "getpid",
    "getrlimit",
    "getsockopt",
    "linkat",
    "listen",
    "lseek",
    "lwp_create",
    "lwp_exit",
    "lwp_kill",
    "lwp_park",
    "mkdir",
    "mkdirat",
    "mknodat",
    "nanosleep",
    "open",
    "openat",
    "pipe",
    "pollsys",
    "portfs",
    "pread",
    "pwrite",
    "read",
    "recvfrom",
    "recvmsg",
    "renameat",
    "rexit",
    "sendmsg",
    "sendto",
    "setrlimit",
    "setsockopt",
    "setuid",
    "shutdown",
    "sigaction",
    "sigsendsys",
    "sigsuspend",
    "so_socket",
    "so_socketpair",
    "symlinkat",
    "unlinkat",
    "waitsys",
    "write",
];

/// `fcntl`'s command, and the operations of `portfs`.
const F_FREESP: i32 = 11;
const PORT_CREATE: i32 = 0;
const PORT_ASSOCIATE: i32 = 1;
const PORT_DISSOCIATE: i32 = 2;
const PORT_SEND: i32 = 3;
const PORT_SENDN: i32 = 4;
const PORT_GETN: i32 = 6;
const PORT_ALERT: i32 = 7;

/// `_` is an argument that the model does not have, such as the address of a buffer.
macro_rules! call {
    (@argument _) => { None };
    (@argument $value:expr) => { Some(Value::from($value)) };
    ($name:literal $(, $arg:tt)*) => { Some(($name, vec![$(call!(@argument $arg)),*])) };
}

type Made = Option<(&'static str, Vec<Argument>)>;

/// Nothing for a call that stays in libc, or that only the model has.
#[rustfmt::skip]
pub fn of(call: &Syscall) -> Made {
    use Syscall::*;
    match *call {
        Open { at: At { dirfd: AT_FDCWD, ref path }, flags, mode } => call!("open", (&**path), flags, mode),
        Open { ref at, flags, mode } => call!("openat", (at.dirfd), (&*at.path), flags, mode),
        Fopen { ref path, .. } => call!("open", (&**path)),
        Close { fd } => call!("close", fd),
        CloseRange { low, high, flags } => call!("close_range", low, high, flags),
        Dup { fd } => call!("fcntl", fd, F_DUPFD, 0),
        Dup3 { fd, to, .. } => call!("fcntl", fd, F_DUP3FD, to),
        Fcntl { fd, cmd, arg, .. } => call!("fcntl", fd, cmd, arg),
        Getrlimit { resource } => call!("getrlimit", resource),
        Setrlimit { resource, .. } => call!("setrlimit", resource),

        Mkdir { at: At { dirfd: AT_FDCWD, ref path }, mode } => call!("mkdir", (&**path), mode),
        Mkdir { ref at, mode } => call!("mkdirat", (at.dirfd), (&*at.path), mode),
        Mkfifo { ref at, .. } => call!("mknodat", (at.dirfd), (&*at.path)),
        Chdir { ref path } => call!("chdir", (&**path)),
        Link { ref old, ref new, flags } => call!("linkat", (old.dirfd), (&*old.path), (new.dirfd), (&*new.path), flags),
        Symlink { ref target, ref new } => call!("symlinkat", (&**target), (new.dirfd), (&*new.path)),
        Unlink { ref at, flags } => call!("unlinkat", (at.dirfd), (&*at.path), flags),
        Rename { ref old, ref new } => call!("renameat", (old.dirfd), (&*old.path), (new.dirfd), (&*new.path)),

        Read { fd, count, at: None } => call!("read", fd, _, count),
        Read { fd, count, at } => call!("pread", fd, _, count, at),
        Write { fd, ref data, count, at: None } => call!("write", fd, (Value::Str(data.clone())), count),
        Write { fd, ref data, count, at } => call!("pwrite", fd, (Value::Str(data.clone())), count, at),
        Lseek { fd, offset, whence } => call!("lseek", fd, offset, whence),
        Ftruncate { fd, .. } => call!("fcntl", fd, F_FREESP),
        Fsync { fd } => call!("fdsync", fd),
        Fstat { fd } => call!("fstat", fd),
        Fstatat { ref at, flags } => call!("fstatat", (at.dirfd), (&*at.path), _, flags),
        Pipe { flags } => call!("pipe", _, flags),
        Poll { nfds, .. } => call!("pollsys", _, nfds),

        Fork => call!("forksys", 0, 0),
        Thread => call!("lwp_create"),
        Exec { ref path } => call!("exece", (&**path)),
        Exit { code } => call!("rexit", code),
        Getpid => call!("getpid"),
        Waitpid { .. } => call!("waitsys"),
        Sigsend { sig, .. } => call!("sigsendsys", _, sig),
        Setuid { uid } => call!("setuid", uid),
        Signal { sig, .. } => call!("sigaction", sig),

        Socket { family, kind, protocol } => call!("so_socket", family, kind, protocol),
        Socketpair { .. } => call!("so_socketpair"),
        Bind { fd, .. } => call!("bind", fd),
        Listen { fd } => call!("listen", fd),
        Connect { fd, .. } => call!("connect", fd),
        Accept { fd, flags } => call!("accept", fd, _, _, _, flags),
        Shutdown { fd, how } => call!("shutdown", fd, how),
        Sendto { fd, ref data, count, flags, .. } => call!("sendto", fd, (Value::Str(data.clone())), count, flags),
        Recvfrom { fd, count, flags } => call!("recvfrom", fd, _, count, flags),
        Getsockopt { fd, level, option } => call!("getsockopt", fd, level, option),
        Sendfd { socket, .. } => call!("sendmsg", socket),
        Recvfd { socket, .. } => call!("recvmsg", socket),

        Port(ref call) => of_port(call),
        Program(ref call) => of_program(call),
        _ => None,
    }
}

fn of_port(call: &PortCall) -> Made {
    match *call {
        PortCall::Create => call!("portfs", PORT_CREATE),
        PortCall::Associate { port, source, wish: Some(_), .. } => {
            call!("portfs", PORT_ASSOCIATE, port, source)
        }
        PortCall::Associate { port, source, .. } => call!("portfs", PORT_DISSOCIATE, port, source),
        PortCall::Getn { port, .. } => call!("portfs", PORT_GETN, port),
        PortCall::Send { port, events, .. } => call!("portfs", PORT_SEND, port, events),
        PortCall::Sendn { .. } => call!("portfs", PORT_SENDN),
        PortCall::Alert { port, flags, events, .. } => {
            call!("portfs", PORT_ALERT, port, flags, events)
        }
        _ => None,
    }
}

#[rustfmt::skip]
fn of_program(call: &ProgramCall) -> Made {
    use ProgramCall::*;
    match *call {
        Sigsuspend { mask: Some(_) } => call!("sigsuspend"),
        Ppoll { ref fds, .. } => call!("pollsys", _, (fds.len())),
        Nanosleep { .. } => call!("nanosleep"),
        LwpExit => call!("lwp_exit"),
        LwpKill { lwp, sig } => call!("lwp_kill", lwp, sig),
        LwpPark { .. } => call!("lwp_park", 0),
        LwpUnpark { lwp } => call!("lwp_park", 1, lwp),
        Execve { ref path } => call!("exece", (&**path)),
        Access { at: At { dirfd: AT_FDCWD, ref path }, mode } => call!("access", (&**path), mode),
        Access { ref at, mode } => call!("faccessat", (at.dirfd), (&*at.path), mode),
        Fchdir { fd } => call!("fchdir", fd),
        Getcwd { size } => call!("getcwd", _, size),
        Getdents { fd, size } => call!("getdents", fd, _, size),
        Lock { fd, .. } => call!("fcntl", fd),
        Setsockopt { fd, level, option, .. } => call!("setsockopt", fd, level, option),
        Sendmsg { fd, .. } => call!("sendmsg", fd),
        Recvmsg { fd, .. } => call!("recvmsg", fd),
        _ => None,
    }
}

/// What the system call returns in its register.
pub fn result(reply: &Reply) -> i64 {
    match reply {
        Reply::Int(result) | Reply::Number { result, .. } => *result,
        Reply::Data { data, .. } => data.len() as i64,
        Reply::Polled(revents) => revents.iter().filter(|revents| **revents != 0).count() as i64,
        Reply::Accepted { fd, .. } | Reply::Stream { fd, .. } => (*fd).into(),
        Reply::Events { nget, .. } => (*nget).into(),
        _ => 0,
    }
}
