//! An errno, at the check that produced it, with the reason.

use super::sock::address;
use super::{Context, capital, code, contract, count, file};
use crate::explain::names::{signal_name, state_name};
use crate::kernel::Why::{self, *};
use crate::kernel::abi::FREAD;
use crate::kernel::fd::{Fd, NOFILE_HARD};
use crate::kernel::{Errno, Func};

impl Context<'_> {
    pub(super) fn failure(&self, errno: Errno, why: &Why) -> String {
        let who = if self.fails_one_entry(errno) {
            "this entry"
        } else if self.k.threads[self.event.site.thread].t_libc {
            "libc's own call"
        } else if self.within(Func::cte_get_event) && errno == Errno::EINTR {
            "the `ioctl`, which the library will make again,"
        } else if self.within(Func::dmu_tx_hold_write) {
            // If earlier pieces have been written, the call returns their length.
            "this piece of the write"
        } else {
            "the call"
        };
        format!("{}: {who} fails with **{}**.", self.reason(why), errno.name())
    }

    /// An entry of `port_sendn` fails by itself. Only its own checks fail the call.
    pub(super) fn fails_one_entry(&self, errno: Errno) -> bool {
        self.within(Func::port_sendn) && !matches!(errno, Errno::EINVAL | Errno::EFAULT)
    }

    /// This match is exhaustive, so that a new `Why` must be given its words.
    fn reason(&self, why: &Why) -> String {
        match why {
            BadArgument(name) => format!("`{name}` has a value that this call does not take"),
            NotOpen { .. }
            | FoundOverLimit { .. }
            | MinimumOutOfRange { .. }
            | TargetOutOfRange { .. }
            | SameDescriptor { .. }
            | OverHardLimit { .. }
            | BackwardRange
            | Not32Bit
            | BadfdRange(_)
            | BadfdTaken(_)
            | OverOneByte(_) => self.descriptor_reason(why),
            EmptyPath
            | NameTooLong
            | NoEntry { .. }
            | NotDirectory(_)
            | IsDirectory(_)
            | TooManyLinks
            | NoFollow(_)
            | NotExecutable(_)
            | ExclusiveDirectory
            | IsSocket(_) => lookup_reason(why),
            Exists(_) | NotEmpty(_) | FixedFileSystem(_) | OtherFileSystem | MountPoint(_)
            | IntoItself(_) | DotName | WorkingDirectory(_) => name_reason(why),
            FifoUnread
            | NoReadOrWrite
            | WrongMode { .. }
            | Negative(_)
            | NoOffset
            | OffsetTooLarge
            | NotRegular
            | WouldBlock(_)
            | NoReader
            | ListTooShort(_) => self.io_reason(why),
            Interrupted | ClosedUnder | NoChild | NoProcess(_) | NoMembers(_) | MayNotSignal
            | FixedSignal(_) => proc_reason(why),
            NoGroup(_) | NoThread(_) | GroupLeader | TooMany(..) | NotUnparked
            | NoExecuteBit(_) | UnknownFormat(_) | FixedMode(_) | NotLink(_) | NoRoom => {
                program_reason(why)
            }
            NotSocket(_) | NotSocketName(_) | SocketState(_) | CannotSend(_) | PendingError
            | OtherFamily(_) | OtherType(_) | NotUnix | NoConnections | Bound | Unbound
            | AddressTaken(_) | NotThisHost(_) | NoRoute(_) | NobodyListens(_) | NoDestination
            | DatagramTooLarge(_) | NoRights => self.socket_reason(why),
            Zfs(why) => self.zfs_reason(why),
            Contract(why) => contract::reason(*why),
            Port(why) => self.port_reason(why),
        }
    }

    fn descriptor_reason(&self, why: &Why) -> String {
        match why {
            NotOpen { fd } => self.not_open(*fd),
            FoundOverLimit { fd, limit } => {
                format!("Slot {fd} is free, but it is not below the limit of {limit}")
            }
            MinimumOutOfRange { fd: ..0, .. } => "The minimum is negative".into(),
            MinimumOutOfRange { fd, limit } => {
                format!("The minimum, {fd}, is not below the limit of {limit}")
            }
            TargetOutOfRange { fd: ..0, .. } => "The target is negative".into(),
            TargetOutOfRange { fd, limit } => {
                format!("The target, {fd}, is not below the limit of {limit}")
            }
            SameDescriptor { fd } => {
                format!("Descriptor {fd} is both the original and the copy")
            }
            OverHardLimit { wanted } => {
                format!("{wanted} is not within the hard limit of {NOFILE_HARD}")
            }
            BackwardRange => "The range ends before it begins".into(),
            Not32Bit => "Only a 32-bit process has a use for a bad descriptor".into(),
            BadfdRange(fd) => {
                format!("A bad descriptor lies from 3 to 255, and {fd} does not")
            }
            BadfdTaken(fd) => format!("The process has a bad descriptor already, {fd}"),
            OverOneByte(fd) => {
                format!("A 32-bit `FILE` keeps its descriptor in one byte, and {fd} does not fit")
            }
            _ => unreachable!(),
        }
    }

    fn not_open(&self, fd: Fd) -> String {
        let fip = self.fip();
        if fd < 0 {
            format!("No descriptor is negative, and this is {fd}")
        } else if fd == fip.fi_badfd {
            format!("{fd} is `fi_badfd`, on which nothing is ever open")
        } else if !fip.contains(fd) {
            format!("The table has {}, and none for {fd}", count(fip.fi_nfiles, "slot"))
        } else if fip.entry(fd).uf_busy {
            format!("Slot {fd} is reserved by another call and has no file")
        } else {
            format!("Slot {fd} is free and points at no file")
        }
    }

    fn io_reason(&self, why: &Why) -> String {
        match why {
            FifoUnread => "Nobody has the FIFO open for reading, and the call may not wait".into(),
            NoReadOrWrite => "A file of ctfs answers only to `ioctl`".into(),
            WrongMode { fp, access } => {
                let purpose = if *access == FREAD { "reading" } else { "writing" };
                format!("{} was not opened for {purpose}", capital(&file(*fp)))
            }
            Negative(what) => format!("The {what} is negative"),
            NoOffset => "A pipe or socket has no position in it".into(),
            OffsetTooLarge => {
                "The offset or size is more than this opening of the file can express".into()
            }
            NotRegular => "Only a regular file has a size to set".into(),
            WouldBlock(chan) => format!("{}, and the call may not wait", self.lack(*chan)),
            NoReader => "The other end is closed, and nobody could ever read the data".into(),
            ListTooShort(name) => format!("The list has fewer items than `{name}` says"),
            _ => unreachable!(),
        }
    }

    fn socket_reason(&self, why: &Why) -> String {
        match why {
            NotSocket(fp) => format!("{} is not a socket", capital(&file(*fp))),
            NotSocketName(path) => format!("{} is not the name of a socket", code(path)),
            SocketState(vp) => format!(
                "The state of {} is *{}*",
                self.vnode(*vp),
                state_name(self.k.socket(*vp).state)
            ),
            CannotSend(vp) => {
                format!("{} has been shut for sending", capital(&self.vnode(*vp)))
            }
            PendingError => "The socket has kept an error for its next call".into(),
            OtherFamily(other) => {
                format!("{} is not an address of the socket's family", address(other))
            }
            OtherType(path) => format!("The socket at {} is of another type", code(path)),
            NotUnix => "Only `AF_UNIX` sockets can do this".into(),
            NoConnections => "A datagram socket takes no connections".into(),
            Bound => "The socket has an address already".into(),
            Unbound => "The socket has no name at which to listen".into(),
            AddressTaken(taken) => {
                format!("An open socket has the address {}", address(taken))
            }
            NotThisHost(far) => format!("{} is not an address of this machine", address(far)),
            NoRoute(far) => format!("There is no route to {}", address(far)),
            NobodyListens(at) => format!("Nobody listens at {}", address(at)),
            NoDestination => "The socket has no peer, and the call names no address".into(),
            DatagramTooLarge(most) => format!("A datagram has at most {most} bytes"),
            NoRights => "No descriptor came with the byte".into(),
            _ => unreachable!(),
        }
    }
}

fn lookup_reason(why: &Why) -> String {
    match why {
        EmptyPath => "An empty path names nothing".into(),
        NameTooLong => {
            "A path may have 1023 bytes and each name in it 255, and this has more".into()
        }
        NoEntry { name, dir } => {
            format!("The directory {} has no entry {}", code(dir), code(name))
        }
        NotDirectory(path) if path.is_empty() => "The descriptor is not that of a directory".into(),
        NotDirectory(path) => {
            format!("{} is used as a directory and is not one", code(path))
        }
        IsDirectory(path) => format!("{} is a directory", code(path)),
        TooManyLinks => "The lookup has followed 20 symbolic links and met another".into(),
        NoFollow(path) => {
            format!("{} is a symbolic link, which `O_NOFOLLOW` forbids", code(path))
        }
        NotExecutable(path) => {
            format!("`O_EXEC` is for a regular file, and {} is not one", code(path))
        }
        ExclusiveDirectory => {
            "`O_CREAT` with `O_EXCL` asks for a new file, and `open` cannot make a directory".into()
        }
        IsSocket(path) => {
            format!("{} is a socket's name, which only `connect` can use", code(path))
        }
        _ => unreachable!(),
    }
}

fn name_reason(why: &Why) -> String {
    match why {
        Exists(path) => format!("{} exists already", code(path)),
        NotEmpty(path) => format!("The directory {} still has entries", code(path)),
        FixedFileSystem(dir) => {
            format!("In this model the names in {} cannot change", code(dir))
        }
        OtherFileSystem => "The two names are on different file systems".into(),
        MountPoint(path) => format!("A file system is mounted on {}", code(path)),
        IntoItself(path) => format!("{} would end up inside itself", code(path)),
        DotName => "`.` and `..` cannot be moved or removed".into(),
        WorkingDirectory(path) => {
            format!("{} is the caller's working directory", code(path))
        }
        _ => unreachable!(),
    }
}

fn proc_reason(why: &Why) -> String {
    match why {
        Interrupted => "A signal's handler has ended the sleep".into(),
        ClosedUnder => "Another thread is closing the descriptor that this call holds".into(),
        NoChild => "The caller has no such child".into(),
        NoProcess(pid) => format!("There is no process {pid}"),
        NoMembers(ct) => format!("No process is in contract {ct}"),
        MayNotSignal => "The caller is another user, and has no `PRIV_PROC_OWNER`".into(),
        FixedSignal(sig) => format!("The action of `{}` cannot be set", signal_name(*sig)),
        _ => unreachable!(),
    }
}

fn program_reason(why: &Why) -> String {
    match why {
        NoGroup(group) => format!("No process is in group {group}"),
        NoThread(lwp) => format!("The process has no thread {lwp}"),
        GroupLeader => "The caller leads a process group already".into(),
        TooMany(most, what) => format!("There are {most} {what} already, which is the limit"),
        NotUnparked => "The time is up, and no other thread has told it to go on".into(),
        NoExecuteBit(path) => format!("{} is not a file that may be executed", code(path)),
        UnknownFormat(path) => {
            format!("{} is no compiled program, and no `#!` line names one for it", code(path))
        }
        FixedMode(path) => format!("In this model the mode of {} cannot change", code(path)),
        NotLink(path) => format!("{} is not a symbolic link", code(path)),
        NoRoom => "The caller's buffer is too small".into(),
        _ => unreachable!(),
    }
}
