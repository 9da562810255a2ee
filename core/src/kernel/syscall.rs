//! The calls that a driver can ask for, and what comes back.

use super::abi::F_DUPFD;
use super::contract::{CtCall, Datum};
use super::fd::Fd;
use super::fs::zfs::pool::ZfsCall;
use super::io::{Message, PollFd, Stat};
use super::port::{Addr, PortCall, PortEvent};
use super::proc::ThreadId;
use super::sock::Address;
use super::store::Bytes;
use super::vfs::Name;
use super::{Cpu, Errno, ProgramCall, Sys};
use std::rc::Rc;

/// A path, and the directory in which it starts if it is relative.
#[derive(Clone, Debug, PartialEq)]
pub struct At {
    pub dirfd: Fd,
    pub path: Name,
}

/// Times are in nanoseconds.
#[rustfmt::skip]
#[derive(Clone, Debug, PartialEq)]
pub enum Syscall {
    Open { at: At, flags: i32, mode: i32 },
    Close { fd: Fd },
    Closefrom { low: Fd },
    CloseRange { low: u32, high: u32, flags: i32 },
    Dup { fd: Fd },
    Dup3 { fd: Fd, to: Fd, flags: i32 },
    Fcntl { fd: Fd, cmd: i32, arg: i32, flags: i32 },
    Getrlimit { resource: i32 },
    Setrlimit { resource: i32, limit: i64 },

    Mkfile { path: Name, content: Bytes },
    Mkdir { at: At, mode: i32 },
    Mkfifo { at: At, mode: i32 },
    Chdir { path: Name },
    Link { old: At, new: At, flags: i32 },
    Symlink { target: Name, new: At },
    Unlink { at: At, flags: i32 },
    Rename { old: At, new: At },

    Read { fd: Fd, count: i64, at: Option<i64> },
    Write { fd: Fd, data: Bytes, count: i64, at: Option<i64> },
    Lseek { fd: Fd, offset: i64, whence: i32 },
    Ftruncate { fd: Fd, size: i64 },
    Fsync { fd: Fd },
    Fstat { fd: Fd },
    Fstatat { at: At, flags: i32 },
    Pipe { flags: i32 },
    Poll { fds: Vec<PollFd>, nfds: i32, timeout: Option<i64> },

    Fork,
    Thread,
    Exec { path: Name },
    Exit { code: i32 },
    Getpid,
    Waitpid { pid: i32, options: i32 },
    Sigsend { idtype: i32, id: i32, sig: i32 },
    Setpgid { pid: i32, pgid: i32 },
    Setuid { uid: i32 },
    Privilege { privilege: i32, on: bool },
    Signal { sig: i32, action: i32 },
    Advance { by: i64 },
    Datamodel { model: i32 },

    Socket { family: i32, kind: i32, protocol: i32 },
    Socketpair { family: i32, kind: i32, protocol: i32 },
    Bind { fd: Fd, address: Address },
    Listen { fd: Fd },
    Connect { fd: Fd, address: Option<Address> },
    Accept { fd: Fd, flags: i32 },
    Shutdown { fd: Fd, how: i32 },
    Sendto { fd: Fd, data: Bytes, count: i64, flags: i32, to: Option<Address> },
    Recvfrom { fd: Fd, count: i64, flags: i32 },
    Getsockopt { fd: Fd, level: i32, option: i32 },
    Sendfd { socket: Fd, fd: Fd },
    Recvfd { socket: Fd, flags: i32 },
    Remote { address: Address, answer: i32, delay: i64 },

    Fopen { path: Name, mode: Name },
    Fdopen { fd: Fd, mode: Name },
    Fileno { fd: Fd },
    ExtendedStdio { low: Fd, action: i32 },

    Port(PortCall),
    Contract(CtCall),
    Zfs(ZfsCall),
    Program(ProgramCall),
}

/// What a call that succeeds hands back: its result, and what it wrote to the caller's memory.
#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    Int(i64),
    Number {
        result: i64,
        written: i32,
    },
    Pair([Fd; 2]),
    Data {
        data: Bytes,
        from: Option<Address>,
    },
    Stat(Stat),
    Limits {
        soft: i32,
        hard: i32,
    },
    /// The `revents` of each `pollfd`.
    Polled(Vec<i32>),
    Accepted {
        fd: Fd,
        from: Option<Address>,
    },
    Thread(ThreadId),
    /// A `FILE`.
    Stream {
        fd: Fd,
        magic: Fd,
    },
    /// Of `port_getn`, or with `one` of `port_get`. libc turns `timed_out` into `ETIME`.
    Events {
        events: Rc<Vec<PortEvent>>,
        nget: u32,
        one: bool,
        timed_out: bool,
    },
    /// The errno of each entry of a `port_sendn`, or 0.
    Sent(Vec<i32>),
    Handle(Addr),
    Message {
        data: Bytes,
        prio: i32,
    },
    /// Of libcontract: the result, or what is `written` with a result of 0.
    Datum {
        datum: Datum,
        written: bool,
    },
    /// There is nobody left to return to.
    Exited,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Returned(Reply),
    Failed(Errno),
    /// The thread ended in the middle of the call.
    Killed,
    /// Not a result of the kernel: the model cannot do this.
    Refused(String),
}

macro_rules! replies {
    ($($value:pat, $ty:ty => $reply:expr;)*) => {$(
        impl From<$ty> for Reply {
            fn from($value: $ty) -> Reply {
                $reply
            }
        }
    )*};
}

replies! {
    (), () => Reply::Int(0);
    n, i32 => Reply::Int(n.into());
    n, u32 => Reply::Int(n.into());
    n, i64 => Reply::Int(n);
    n, u64 => Reply::Int(n as i64);
    data, Bytes => Reply::Data { data, from: None };
    Message { data, from, .. }, Message => Reply::Data { data, from };
    (fd, from), (Fd, Option<Address>) => Reply::Accepted { fd, from };
}

impl Cpu<'_> {
    #[rustfmt::skip]
    pub(super) fn syscall(&mut self, call: &Syscall) -> Sys<Reply> {
        use Syscall::*;
        fn reply(result: Sys<impl Into<Reply>>) -> Sys<Reply> {
            result.map(Into::into)
        }
        match *call {
            Open { ref at, flags, mode } => reply(self.copen(at, flags, mode)),
            Close { fd } => reply(self.close(fd)),
            Closefrom { low } => reply(self.closefrom(low)),
            CloseRange { low, high, flags } => reply(self.close_range(low, high, flags)),
            Dup { fd } => reply(self.fcntl(fd, F_DUPFD, 0, 0)),
            Dup3 { fd, to, flags } => reply(self.dup3(fd, to, flags)),
            Fcntl { fd, cmd, arg, flags } => reply(self.fcntl(fd, cmd, arg, flags)),
            Getrlimit { resource } => self.getrlimit(resource),
            Setrlimit { resource, limit } => reply(self.setrlimit(resource, limit)),

            Mkfile { ref path, ref content } => reply(self.mkfile(path, content)),
            Mkdir { ref at, mode } => reply(self.mkdirat(at, mode)),
            Mkfifo { ref at, mode } => reply(self.mkfifoat(at, mode)),
            Chdir { ref path } => reply(self.chdir(path)),
            Link { ref old, ref new, flags } => reply(self.vn_linkat(old, new, flags)),
            Symlink { ref target, ref new } => reply(self.symlinkat(target, new)),
            Unlink { ref at, flags } => reply(self.vn_removeat(at, flags)),
            Rename { ref old, ref new } => reply(self.vn_renameat(old, new)),

            Read { fd, count, at } => reply(self.read(fd, count, at)),
            Write { fd, ref data, count, at } => reply(self.write(fd, data, count, at)),
            Lseek { fd, offset, whence } => reply(self.lseek(fd, offset, whence)),
            Ftruncate { fd, size } => reply(self.ftruncate(fd, size)),
            Fsync { fd } => reply(self.fdsync(fd)),
            Fstat { fd } => self.fstat(fd).map(Reply::Stat),
            Fstatat { ref at, flags } => self.fstatat(at, flags).map(Reply::Stat),
            Pipe { flags } => self.pipe(flags).map(Reply::Pair),
            Poll { ref fds, nfds, timeout } => self.poll(fds, nfds, timeout).map(Reply::Polled),

            Fork => reply(self.cfork(false).map(|child| child.0)),
            Thread => self.lwp_create().map(Reply::Thread),
            Exec { ref path } => reply(self.exec(path)),
            Exit { code } => self.proc_exit((code & 0xff) << 8).map(|()| Reply::Exited),
            Getpid => Ok(self.pid.0.into()),
            Waitpid { pid, options } => self.waitid(pid, options),
            Sigsend { idtype, id, sig } => reply(self.sigsend(idtype, id, sig)),
            Setpgid { pid, pgid } => reply(self.setpgid(pid, pgid)),
            Setuid { uid } => reply(self.setuid(uid)),
            Privilege { privilege, on } => reply(self.set_privilege(privilege, on)),
            Signal { sig, action } => reply(self.sigaction(sig, action)),
            Advance { by } => reply(self.advance(by)),
            Datamodel { model } => reply(self.set_datamodel(model)),

            Socket { family, kind, protocol } => reply(self.so_socket(family, kind, protocol)),
            Socketpair { family, kind, protocol } => self.socketpair(family, kind, protocol).map(Reply::Pair),
            Bind { fd, ref address } => reply(self.bind(fd, address)),
            Listen { fd } => reply(self.listen(fd)),
            Connect { fd, ref address } => reply(self.connect(fd, address.as_ref())),
            Accept { fd, flags } => reply(self.accept(fd, flags)),
            Shutdown { fd, how } => reply(self.shutdown(fd, how)),
            Sendto { fd, ref data, count, flags, ref to } => reply(self.sendto(fd, data, count, flags, to.as_ref())),
            Recvfrom { fd, count, flags } => reply(self.recvfrom(fd, count, flags)),
            Getsockopt { fd, level, option } => self.getsockopt(fd, level, option),
            Sendfd { socket, fd } => reply(self.sendfd(socket, fd)),
            Recvfd { socket, flags } => reply(self.recvfd(socket, flags)),
            Remote { ref address, answer, delay } => reply(self.set_remote(address, answer, delay)),

            Fopen { ref path, ref mode } => self.fopen(path, mode),
            Fdopen { fd, ref mode } => self.fdopen(fd, mode),
            Fileno { fd } => Ok(fd.into()),
            ExtendedStdio { low, action } => reply(self.enable_extended_stdio(low, action)),

            Port(ref call) => self.port_call(call),
            Contract(ref call) => self.contract_call(call),
            Zfs(ref call) => reply(self.zfs_call(call)),
            Program(ref call) => self.program_call(call),
        }
    }
}
