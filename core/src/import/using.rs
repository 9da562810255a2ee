//! The calls that use, copy or close a descriptor.

use super::args::{Args, number};
use super::opening::make;
use super::{Event, Format, Op, Recorded, Thing, Use};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;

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

/// How the names of Linux's requests begin that are known to make none.
const PLAIN_IOCTLS: &[&str] =
    &["TC", "TIOC", "FIO", "FICLONE", "FS_IOC", "BTRFS", "BLK", "SIOC", "SNDCTL", "RND"];

pub fn uses(event: &mut Event, args: &Args, index: usize) -> Option<()> {
    event.fd = Some(args.int(index)?);
    event.label = args.label(index);
    Some(())
}

pub fn using(event: &mut Event, args: &Args, index: usize, how: Use) -> Option<Op> {
    uses(event, args, index).map(|()| Op::Use(how))
}

/// The directory of an `*at` call counts only if the path is relative.
pub fn start(event: &mut Event, args: &Args) -> Option<()> {
    let dirfd = args.int(0)?;
    let path = args.get(1);
    let relative = path == "NULL" || path.starts_with('"') && !args.path(1).starts_with('/');
    if dirfd >= 0 && relative { uses(event, args, 0) } else { None }
}

pub fn unlinkat(event: &mut Event, args: &mut Args) -> Option<Op> {
    start(event, args);
    event.value()?;
    Some(Op::Unlink(args.path(1)))
}

pub fn fchdir(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    Some(if event.value().is_some() { Op::Chdir(".".into()) } else { Op::Use(Use::Loose) })
}

pub fn dup(event: &mut Event, args: &Args, minimum: Fd) -> Option<Op> {
    uses(event, args, 0)?;
    event.made.extend(event.value().map(|fd| fd as Fd));
    Some(Op::Dup(minimum))
}

pub fn dup2(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.cloexec = args.open_flags(2) & O_CLOEXEC != 0;
    uses(event, args, 0)?;
    Some(Op::Dup2(args.int(1)?))
}

pub fn close_range(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.value()?;
    event.cloexec = args.has("CLOEXEC");
    let bound = |index| args.int(index).filter(|fd| *fd >= 0).unwrap_or(Fd::MAX);
    Some(Op::CloseRange { low: bound(0), high: bound(1), unshare: args.has("UNSHARE") })
}

pub fn fcntl(event: &mut Event, args: &mut Args) -> Option<Op> {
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
        _ => {
            if command.contains("SETLK") && !args.has("F_UNLCK") {
                event.needs = lock_access(args.all);
            }
            Op::Use(Use::Loose)
        }
    })
}

/// The access that a lock needs. Where its type is not shown, it may be either.
pub fn lock_access(text: &str) -> i32 {
    if text.contains("F_WRLCK") {
        FWRITE
    } else if text.contains("F_RDLCK") {
        FREAD
    } else {
        FREAD | FWRITE
    }
}

pub fn ioctl(event: &mut Event, args: &mut Args) -> Option<Op> {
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
        request => {
            event.hides = args.format == Format::Strace && !is_plain_ioctl(request);
            Op::Use(Use::Loose)
        }
    })
}

/// A driver may make a descriptor for any request, and put it where `strace` does not look.
fn is_plain_ioctl(request: &str) -> bool {
    const TERMINALS: i64 = 0x54;
    const SOCKETS: i64 = 0x89;
    match number(request) {
        Some(code) => matches!(code >> 8 & 0xff, TERMINALS | SOCKETS),
        None => PLAIN_IOCTLS.iter().any(|start| request.starts_with(start)),
    }
}

pub fn transfer(event: &mut Event, args: &Args, write: bool, at: Option<i64>) -> Option<Op> {
    uses(event, args, 0)?;
    event.needs = if write { FWRITE } else { FREAD };
    Some(if args.has("MSG_PEEK") {
        Op::Use(Use::Loose)
    } else {
        Op::Move { write, at, data: args.data(1) }
    })
}

/// `preadv2` and `pwritev2`, for which an offset of -1 means the file's own.
pub fn transfer_v2(event: &mut Event, args: &mut Args) -> Option<Op> {
    let write = event.name == "pwritev2";
    let at = args.number(3).filter(|at| *at >= 0);
    transfer(event, args, write, at)
}

pub fn mmap(event: &mut Event, args: &mut Args) -> Option<Op> {
    let maps_a_file = !args.has("MAP_ANON") && args.int(4)? >= 0;
    if maps_a_file { using(event, args, 4, Use::Loose) } else { None }
}

pub fn seek(event: &mut Event, args: &mut Args) -> Option<Op> {
    if event.name == "_llseek" && event.value().is_some() {
        let offset = args.get(2).strip_prefix('[').and_then(number);
        let Some(offset) = offset else { return using(event, args, 0, Use::Loose) };
        event.result = Recorded::Value(offset);
    }
    uses(event, args, 0).map(|()| Op::Seek)
}
