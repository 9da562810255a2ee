//! The system call of illumos that each call of a program makes, with its arguments.

use super::Argument;
use crate::inspect::{Object, Value};
use crate::kernel::abi::*;
use crate::kernel::fs::zfs::pool::ZfsCall;
use crate::kernel::port::{PortCall, PortObject};
use crate::kernel::store::Bytes;
use crate::kernel::{At, Identity, ProgramCall, Reply, Syscall};

const F_FREESP: i32 = 11;

/// The operations of `portfs`. Those that name no port say so.
const PORT_SYS_NOPORT: i32 = 0x100;
const PORT_CREATE: i32 = PORT_SYS_NOPORT;
const PORT_ASSOCIATE: i32 = 1;
const PORT_DISSOCIATE: i32 = 2;
const PORT_SEND: i32 = 3;
const PORT_SENDN: i32 = 4 | PORT_SYS_NOPORT;
const PORT_GET: i32 = 5;
const PORT_GETN: i32 = 6;
const PORT_ALERT: i32 = 7;
const PORT_DISPATCH: i32 = 8;

/// The operations of `setpgrp`.
const GETSID: i32 = 2;
const SETSID: i32 = 3;
const GETPGID: i32 = 4;
const SETPGID: i32 = 5;

/// `_` is an argument that the model does not have, such as the address of a buffer.
macro_rules! call {
    (@argument _) => { None };
    (@argument $value:expr) => { Some(Value::from($value)) };
    ($name:literal $(, $arg:tt)*) => { Some(($name, vec![$(call!(@argument $arg)),*])) };
}

type Made = Option<(&'static str, Vec<Argument>)>;

fn path(at: &At) -> &str {
    &at.path
}

fn buffer(data: &Bytes) -> Value {
    Value::Str(data.clone())
}

/// Nothing for a call that only the model has, or for a function of libc such as `fopen`: the system
/// calls of that one are seen as the model enters them. `called` is the name that the program used.
#[rustfmt::skip]
pub fn of(called: &str, call: &Syscall) -> Made {
    use Syscall::*;
    let is_at = called.ends_with("at") && !["creat", "stat", "lstat"].contains(&called);
    if !is_at && let Some(made) = of_path(called, call) {
        return Some(made);
    }
    match *call {
        Close { fd } => call!("close", fd),
        CloseRange { low, high, flags } => call!("close_range", low, high, flags),
        Dup { fd } => call!("fcntl", fd, F_DUPFD, 0, 0),
        Fcntl { fd, cmd, arg, flags } => call!("fcntl", fd, cmd, arg, flags),
        Getrlimit { resource } => call!("getrlimit", resource),
        Setrlimit { resource, .. } => call!("setrlimit", resource),

        Open { ref at, flags, mode } => call!("openat", (at.dirfd), (path(at)), flags, mode),
        Mkdir { ref at, mode } => call!("mkdirat", (at.dirfd), (path(at)), mode),
        Mkfifo { ref at, mode } => call!("mknodat", (at.dirfd), (path(at)), (mode | S_IFIFO), 0),
        Chdir { ref path } => call!("chdir", (&**path)),
        Link { ref old, ref new, flags } => {
            call!("linkat", (old.dirfd), (path(old)), (new.dirfd), (path(new)), flags)
        }
        Symlink { ref target, ref new } => call!("symlinkat", (&**target), (new.dirfd), (path(new))),
        Unlink { ref at, flags } => call!("unlinkat", (at.dirfd), (path(at)), flags),
        Rename { ref old, ref new } => call!("renameat", (old.dirfd), (path(old)), (new.dirfd), (path(new))),
        Fstatat { ref at, flags } => call!("fstatat", (at.dirfd), (path(at)), _, flags),

        Read { fd, count, at: None } => call!("read", fd, _, count),
        Read { fd, count, at } => call!("pread", fd, _, count, at),
        Write { fd, ref data, count, at: None } => call!("write", fd, (buffer(data)), count),
        Write { fd, ref data, count, at } => call!("pwrite", fd, (buffer(data)), count, at),
        Lseek { fd, offset, whence } => call!("lseek", fd, offset, whence),
        Ftruncate { fd, .. } => call!("fcntl", fd, F_FREESP),
        Fsync { fd } => call!("fdsync", fd),
        Fstat { fd } => call!("fstat", fd),
        Pipe { flags } => call!("pipe", _, flags),
        Poll { nfds, .. } => call!("pollsys", _, nfds),

        Fork => call!("forksys", 0, 0),
        Thread => call!("lwp_create"),
        Exec { ref path } => call!("exece", (&**path)),
        Exit { code } => call!("rexit", code),
        Getpid => call!("getpid"),
        Waitpid { pid: -1, .. } => call!("waitsys", P_ALL, 0),
        Waitpid { pid: pid @ 1.., .. } => call!("waitsys", P_PID, pid),
        Waitpid { .. } => call!("waitsys", P_PGID),
        Sigsend { sig, .. } if called == "sigsend" => call!("sigsendsys", _, sig),
        Sigsend { id, sig, .. } => call!("kill", id, sig),
        Setpgid { pid, pgid } => call!("setpgrp", SETPGID, pid, pgid),
        Setuid { uid } => call!("setuid", uid),
        Signal { sig, .. } => call!("sigaction", sig),

        Socket { family, kind, protocol } => call!("so_socket", family, kind, protocol, 0),
        Bind { fd, .. } => call!("bind", fd),
        Listen { fd } => call!("listen", fd),
        Connect { fd, .. } => call!("connect", fd),
        Accept { fd, flags } => call!("accept", fd, _, _, _, flags),
        Shutdown { fd, how } => call!("shutdown", fd, how),
        Sendto { fd, ref data, count, flags, .. } if called == "send" => call!("send", fd, (buffer(data)), count, flags),
        Sendto { fd, ref data, count, flags, .. } => call!("sendto", fd, (buffer(data)), count, flags),
        Recvfrom { fd, count, flags } if called == "recv" => call!("recv", fd, _, count, flags),
        Recvfrom { fd, count, flags } => call!("recvfrom", fd, _, count, flags),
        Getsockopt { fd, level, option } => call!("getsockopt", fd, level, option),
        Sendfd { socket, .. } => call!("sendmsg", socket, _, 0),
        Recvfd { socket, flags } => call!("recvmsg", socket, _, flags),

        Zfs(ZfsCall::Sync) => call!("syssync"),
        Port(ref call) => of_port(call),
        Program(ref call) => of_program(call),
        _ => None,
    }
}

/// libc keeps the calls that are older than those whose names end in `at`, for the sake of scripts.
#[rustfmt::skip]
fn of_path(called: &str, call: &Syscall) -> Made {
    use Syscall::*;
    match *call {
        Open { ref at, flags, mode } if at.dirfd == AT_FDCWD => call!("open", (path(at)), flags, mode),
        Mkdir { ref at, mode } => call!("mkdir", (path(at)), mode),
        Mkfifo { ref at, mode } => call!("mknod", (path(at)), (mode | S_IFIFO), 0),
        Link { ref old, ref new, .. } => call!("link", (path(old)), (path(new))),
        Symlink { ref target, ref new } => call!("symlink", (&**target), (path(new))),
        Unlink { ref at, flags: AT_REMOVEDIR } => call!("rmdir", (path(at))),
        Unlink { ref at, .. } => call!("unlink", (path(at))),
        Rename { ref old, ref new } => call!("rename", (path(old)), (path(new))),
        Fstatat { ref at, .. } if called == "lstat" => call!("lstat", (path(at))),
        Fstatat { ref at, .. } => call!("stat", (path(at))),
        Program(ProgramCall::Access { ref at, mode }) => call!("access", (path(at)), mode),
        Program(ProgramCall::Chmod { ref at, mode }) => call!("chmod", (path(at)), mode),
        Program(ProgramCall::Readlink { ref at, size }) => call!("readlink", (path(at)), _, size),
        _ => None,
    }
}

#[rustfmt::skip]
fn of_port(call: &PortCall) -> Made {
    use PortCall::*;
    match *call {
        Create => call!("portfs", PORT_CREATE),
        Associate { port, source, object, ref wish } => {
            let object = match object {
                PortObject::Int(fd) => Value::from(fd),
                PortObject::At(addr) => Object::FileObj(addr).into(),
            };
            match wish {
                Some((events, user)) => call!("portfs", PORT_ASSOCIATE, port, source, object, (*events), user),
                None => call!("portfs", PORT_DISSOCIATE, port, source, object),
            }
        }
        Getn { port, request } if request.one => call!("portfs", PORT_GET, port),
        Getn { port, request } => call!("portfs", PORT_GETN, port, _, (request.max)),
        Send { port, events, ref user } => call!("portfs", PORT_SEND, port, events, user),
        Sendn { nent, events, ref user, .. } => call!("portfs", PORT_SENDN, _, _, nent, events, user),
        Alert { port, flags, events, ref user } => call!("portfs", PORT_ALERT, port, flags, events, user),
        Dispatch { port, .. } => call!("portfs", PORT_DISPATCH, port),
        TimerCreate { clock, .. } => call!("timer_create", clock),
        TimerSettime { id, flags, .. } => call!("timer_settime", id, flags),
        TimerDelete { id } => call!("timer_delete", id),
        _ => None,
    }
}

#[rustfmt::skip]
fn of_program(call: &ProgramCall) -> Made {
    use ProgramCall::*;
    match *call {
        Sigprocmask { how, .. } => call!("lwp_sigmask", how),
        Sigpending => call!("sigpending", 1),
        Sigsuspend { mask: Some(_) } => call!("sigsuspend"),
        Sigwait { .. } => call!("sigwait"),
        Ppoll { ref fds, .. } => call!("pollsys", _, (fds.len())),
        Setitimer { .. } => call!("setitimer", ITIMER_REAL),
        Nanosleep { .. } => call!("nanosleep"),
        LwpExit => call!("lwp_exit"),
        LwpKill { lwp, sig } => call!("lwp_kill", lwp, sig),
        LwpPark { .. } => call!("lwp_park", 0),
        LwpUnpark { lwp } => call!("lwp_park", 1, lwp),
        Execve { ref path } => call!("exece", (&**path)),
        Identify { what: Identity::Parent, .. } => call!("getpid"),
        Identify { what: Identity::User, .. } => call!("getuid"),
        Identify { what: Identity::Group, pid } => call!("setpgrp", GETPGID, pid),
        Identify { what: Identity::Session, pid } => call!("setpgrp", GETSID, pid),
        Setsid => call!("setpgrp", SETSID),
        Umask { mask } => call!("umask", mask),
        Access { ref at, mode } => call!("faccessat", (at.dirfd), (path(at)), mode),
        Chmod { ref at, mode } => call!("fchmodat", (at.dirfd), (path(at)), mode),
        Fchmod { fd, mode } => call!("fchmod", fd, mode),
        Fchdir { fd } => call!("fchdir", fd),
        Getcwd { size } => call!("getcwd", _, size),
        Getdents { fd, size } => call!("getdents", fd, _, size),
        Readlink { ref at, size } => call!("readlinkat", (at.dirfd), (path(at)), _, size),
        Lock { fd, .. } => call!("fcntl", fd),
        Sockname { fd, of_peer: true } => call!("getpeername", fd),
        Sockname { fd, .. } => call!("getsockname", fd),
        Setsockopt { fd, level, option, .. } => call!("setsockopt", fd, level, option),
        Sendmsg { fd, flags, .. } => call!("sendmsg", fd, _, flags),
        Recvmsg { fd, flags, .. } => call!("recvmsg", fd, _, flags),
        _ => None,
    }
}

/// What the model's function returns, the real one writes to the program's memory.
pub fn returns_only_zero(name: &str) -> bool {
    matches!(name, "waitsys" | "so_socketpair")
}

/// What the system call returns in its register.
pub fn result(reply: &Reply) -> i64 {
    match reply {
        Reply::Int(result) | Reply::Number { result, .. } => *result,
        Reply::Data { data, .. } => data.len() as i64,
        Reply::Polled(revents) => revents.iter().filter(|revents| **revents != 0).count() as i64,
        Reply::Accepted { fd, .. } => (*fd).into(),
        Reply::Events { nget, one: false, .. } => (*nget).into(),
        _ => 0,
    }
}
