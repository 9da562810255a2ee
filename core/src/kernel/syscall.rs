//! The calls that a driver can ask for, and what comes back.

use super::abi::F_DUPFD;
use super::fd::Fd;
use super::store::Bytes;
use super::vfs::Name;
use super::{Cpu, Errno, Sys};

/// A path, and the directory in which it starts if it is relative.
#[derive(Clone, Debug, PartialEq)]
pub struct At {
    pub dirfd: Fd,
    pub path: Name,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Syscall {
    Open { at: At, flags: i32, mode: i32 },
    Close { fd: Fd },
    Closefrom { low: Fd },
    Dup { fd: Fd },
    Dup3 { fd: Fd, to: Fd, flags: i32 },
    Fcntl { fd: Fd, cmd: i32, arg: i32 },
    Setrlimit { resource: i32, limit: i64 },
    Mkfile { path: Name, content: Bytes },
    Mkdir { at: At, mode: i32 },
    Chdir { path: Name },
    Link { old: At, new: At, flags: i32 },
    Symlink { target: Name, new: At },
    Unlink { at: At, flags: i32 },
    Rename { old: At, new: At },
}

/// What a call that succeeds hands back.
#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    Int(i64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Returned(Reply),
    Failed(Errno),
    /// Not a result of the kernel: the model cannot do this.
    Refused(String),
}

impl From<()> for Reply {
    fn from((): ()) -> Reply {
        Reply::Int(0)
    }
}

impl From<i32> for Reply {
    fn from(value: i32) -> Reply {
        Reply::Int(value.into())
    }
}

impl Cpu<'_> {
    pub(super) fn syscall(&mut self, call: &Syscall) -> Sys<Reply> {
        use Syscall::*;
        Ok(match *call {
            Open { ref at, flags, mode } => self.copen(at, flags, mode)?.into(),
            Close { fd } => self.closeandsetf(fd, None)?.into(),
            Closefrom { low } => self.closefrom(low)?.into(),
            Dup { fd } => self.fcntl(fd, F_DUPFD, 0)?.into(),
            Dup3 { fd, to, flags } => self.dup3(fd, to, flags)?.into(),
            Fcntl { fd, cmd, arg } => self.fcntl(fd, cmd, arg)?.into(),
            Setrlimit { resource, limit } => self.setrlimit(resource, limit)?.into(),
            Mkfile { ref path, ref content } => self.mkfile(path, content)?.into(),
            Mkdir { ref at, mode } => self.mkdirat(at, mode)?.into(),
            Chdir { ref path } => self.chdir(path)?.into(),
            Link { ref old, ref new, flags } => self.vn_linkat(old, new, flags)?.into(),
            Symlink { ref target, ref new } => self.symlinkat(target, new)?.into(),
            Unlink { ref at, flags } => self.vn_removeat(at, flags)?.into(),
            Rename { ref old, ref new } => self.vn_renameat(old, new)?.into(),
        })
    }
}
