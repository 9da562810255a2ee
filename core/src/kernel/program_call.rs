//! The calls that only a C program makes, and the two things that happen to one from outside.

use super::abi::SIG_SETMASK;
use super::fd::Fd;
use super::io::{LockRequest, PollFd};
use super::proc::{Call, SigSet};
use super::sock::Address;
use super::store::Bytes;
use super::vfs::Name;
use super::{At, Cpu, Func, Reply, Sys, Syscall};

/// Times are in nanoseconds.
#[rustfmt::skip]
#[derive(Clone, Debug, PartialEq)]
pub enum ProgramCall {
    Sigprocmask { how: i32, set: SigSet },
    Sigpending,
    /// With no mask it is `pause`.
    Sigsuspend { mask: Option<SigSet> },
    Sigwait { set: SigSet },
    /// `poll`, under a mask that stays as that of `sigsuspend` does.
    Ppoll { fds: Vec<PollFd>, timeout: Option<i64>, mask: SigSet },
    Setitimer { value: i64, interval: i64 },
    Nanosleep { time: i64 },

    LwpExit,
    LwpKill { lwp: i32, sig: i32 },
    LwpPark { timeout: Option<i64> },
    LwpUnpark { lwp: i32 },

    Execve { path: Name },
    Identify { pid: i32, what: Identity },
    Setsid,
    Umask { mask: i32 },

    Access { at: At, mode: i32 },
    Chmod { at: At, mode: i32 },
    Fchmod { fd: Fd, mode: i32 },
    Fchdir { fd: Fd },
    Getcwd { size: u64 },
    Getdents { fd: Fd, size: u64 },
    Readlink { at: At, size: u64 },
    Lock { fd: Fd, request: LockRequest },

    Sockname { fd: Fd, of_peer: bool },
    Setsockopt { fd: Fd, level: i32, option: i32, value: i32 },
    Sendmsg { fd: Fd, data: Bytes, rights: Vec<Fd>, flags: i32, to: Option<Address> },
    /// There is room for so many descriptors.
    Recvmsg { fd: Fd, count: u64, room: usize, flags: i32 },

    Fault { sig: i32 },
    /// No data is end of file.
    Input { data: Option<Bytes> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Identity {
    Parent,
    Group,
    Session,
    User,
}

impl Call {
    /// Ends the caller's process as `sig` would, whatever its mask and its handlers are.
    pub fn fault(sig: i32) -> Call {
        Call::of_program(Func::trap, ProgramCall::Fault { sig })
    }

    /// For the `CLOCK` thread: adds to the standard input, or with `None` ends it.
    pub fn input(data: Option<&[u8]>) -> Call {
        Call::of_program(Func::strrput, ProgramCall::Input { data: data.map(Bytes::from) })
    }

    fn of_program(function: Func, call: ProgramCall) -> Call {
        Call { function, syscall: Some(Syscall::Program(call)), child_name: None }
    }
}

impl Cpu<'_> {
    #[rustfmt::skip]
    pub(super) fn program_call(&mut self, call: &ProgramCall) -> Sys<Reply> {
        use ProgramCall::*;
        fn reply(result: Sys<impl Into<Reply>>) -> Sys<Reply> {
            result.map(Into::into)
        }
        match *call {
            Sigprocmask { how, set } => reply(self.sigprocmask(how, set)),
            Sigpending => Ok((self.k.pending(self.tid) & self.curthread().t_hold).into()),
            Sigsuspend { mask } => reply(self.sigsuspend(mask)),
            Sigwait { set } => reply(self.sigwait(set)),
            Ppoll { ref fds, timeout, mask } => {
                self.once(|cpu| cpu.sigprocmask(SIG_SETMASK, mask))?;
                self.poll(fds, fds.len() as i32, timeout).map(Reply::Polled)
            }
            Setitimer { value, interval } => reply(self.setitimer(value, interval)),
            Nanosleep { time } => reply(self.nanosleep(time)),

            LwpExit => Ok(self.syslwp_exit()),
            LwpKill { lwp, sig } => reply(self.lwp_kill(lwp, sig)),
            LwpPark { timeout } => reply(self.lwp_park(timeout)),
            LwpUnpark { lwp } => reply(self.lwp_unpark(lwp)),

            Execve { ref path } => reply(self.execve(path)),
            Identify { pid, what } => reply(self.identify(pid, what)),
            Setsid => reply(self.setsid()),
            Umask { mask } => Ok(std::mem::replace(&mut self.curproc_mut().u_cmask, mask & 0o777).into()),

            Access { ref at, mode } => reply(self.access(at, mode)),
            Chmod { ref at, mode } => reply(self.chmod(at, mode)),
            Fchmod { fd, mode } => reply(self.fchmod(fd, mode)),
            Fchdir { fd } => reply(self.fchdir(fd)),
            Getcwd { size } => reply(self.getcwd(size)),
            Getdents { fd, size } => reply(self.getdents(fd, size)),
            Readlink { ref at, size } => reply(self.readlink(at, size)),
            Lock { fd, request } => reply(self.frlock(fd, request)),

            Sockname { fd, of_peer } => self.sockname(fd, of_peer).map(|from| Reply::Accepted { fd: 0, from }),
            Setsockopt { fd, level, option, value } => reply(self.setsockopt(fd, level, option, value)),
            Sendmsg { fd, ref data, ref rights, flags, ref to } => reply(self.sendmsg(fd, data, rights, flags, to.as_ref())),
            Recvmsg { fd, count, room, flags } => reply(self.recvmsg(fd, count, room, flags)),

            Fault { sig } => Ok(self.die_of(sig)),
            Input { ref data } => reply(self.give_input(data.as_ref())),
        }
    }
}
