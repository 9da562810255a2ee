//! An errno, at the check that produced it, with the reason.

use super::contract;
use super::listing::FIRST;
use super::proc::signal_name;
use super::sock::{address, state_name};
use super::{Context, Told, capital, code, count, file, told};
use crate::kernel::abi::FREAD;
use crate::kernel::contract::CtWhy;
use crate::kernel::fd::{Fd, NOFILE_HARD};
use crate::kernel::port::PortWhy;
use crate::kernel::{Errno, Func, Why};

impl Context<'_> {
    pub(super) fn failure(&self, errno: Errno, why: &Why) -> Told {
        let name = errno.name();
        let who = match () {
            // An entry of `port_sendn` fails by itself. Only its own checks fail the call.
            () if self.within(Func::port_sendn)
                && !matches!(errno, Errno::EINVAL | Errno::EFAULT) =>
            {
                "this entry"
            }
            () if self.k.threads[self.event.site.thread].t_libc => "libc's own call",
            () if self.within(Func::cte_get_event) && errno == Errno::EINTR => {
                "the `ioctl`, which the library will make again,"
            }
            () => "the call",
        };
        let text = format!("{}: {who} fails with **{name}**.", self.reason(why));
        // An asynchronous call's errno can be any, so it has no line of its own.
        let cue = if *why == Why::Port(PortWhy::AioFailed) { FIRST } else { name };
        self.note_port_failure(told("fail", cue, text), why)
            .manual(
                who == "this entry",
                "It has `port_sendn` itself fail. It goes on, and puts the errno in `errors`.",
            )
            .manual(
                errno == Errno::EIDRM,
                "It does not list `EIDRM`. A reader that does not block is never told.",
            )
            .quirk(
                *why == Why::Contract(CtWhy::NoMoreTime),
                "No contract ever grants the time that `ct_ctl_qack` asks for.",
            )
            .arg("errno", name)
    }

    fn reason(&self, why: &Why) -> String {
        match why {
            Why::NotOpen { fd } => self.not_open(*fd),
            Why::FoundOverLimit { fd, limit } => {
                format!("Slot {fd} is free, but it is not below the limit of {limit}")
            }
            Why::MinimumOutOfRange { fd: ..0, .. } => "The minimum is negative".into(),
            Why::MinimumOutOfRange { fd, limit } => {
                format!("The minimum, {fd}, is not below the limit of {limit}")
            }
            Why::TargetOutOfRange { fd: ..0, .. } => "The target is negative".into(),
            Why::TargetOutOfRange { fd, limit } => {
                format!("The target, {fd}, is not below the limit of {limit}")
            }
            Why::SameDescriptor { fd } => {
                format!("Descriptor {fd} is both the original and the copy")
            }
            Why::OverHardLimit { wanted } => {
                format!("{wanted} is not within the hard limit of {NOFILE_HARD}")
            }
            Why::BadArgument(name) => format!("`{name}` has a value that this call does not take"),
            Why::EmptyPath => "An empty path names nothing".into(),
            Why::NameTooLong => {
                "A path may have 1023 bytes and each name in it 255, and this has more".into()
            }
            Why::NoEntry { name, dir } => {
                format!("The directory {} has no entry {}", code(dir), code(name))
            }
            Why::NotDirectory(path) if path.is_empty() => {
                "The descriptor is not that of a directory".into()
            }
            Why::NotDirectory(path) => {
                format!("{} is used as a directory and is not one", code(path))
            }
            Why::IsDirectory(path) => format!("{} is a directory", code(path)),
            Why::TooManyLinks => "The lookup has followed 20 symbolic links and met another".into(),
            Why::NoFollow(path) => {
                format!("{} is a symbolic link, which `O_NOFOLLOW` forbids", code(path))
            }
            Why::NotExecutable(path) => {
                format!("`O_EXEC` is for a regular file, and {} is not one", code(path))
            }
            Why::ExclusiveDirectory => {
                "`O_CREAT` with `O_EXCL` asks for a new file, and `open` cannot make a directory"
                    .into()
            }
            Why::FifoUnread => {
                "Nobody has the FIFO open for reading, and the call may not wait".into()
            }
            Why::NoReadOrWrite => "A file of ctfs answers only to `ioctl`".into(),
            Why::BackwardRange => "The range ends before it begins".into(),
            Why::Exists(path) => format!("{} exists already", code(path)),
            Why::NotEmpty(path) => format!("The directory {} still has entries", code(path)),
            Why::IsSocket(path) => {
                format!("{} is a socket's name, which only `connect` can use", code(path))
            }
            Why::FixedFileSystem(dir) => {
                format!("In this model the names in {} cannot change", code(dir))
            }
            Why::OtherFileSystem => "The two names are on different file systems".into(),
            Why::MountPoint(path) => format!("A file system is mounted on {}", code(path)),
            Why::IntoItself(path) => format!("{} would end up inside itself", code(path)),
            Why::DotName => "`.` and `..` cannot be moved or removed".into(),
            Why::WorkingDirectory(path) => {
                format!("{} is the caller's working directory", code(path))
            }

            Why::WrongMode { fp, access } => format!(
                "{} was not opened for {}",
                capital(&file(*fp)),
                if *access == FREAD { "reading" } else { "writing" }
            ),
            Why::Negative(what) => format!("The {what} is negative"),
            Why::NoOffset => "A pipe or socket has no position in it".into(),
            Why::OffsetTooLarge => {
                "The offset or size is more than this opening of the file can express".into()
            }
            Why::NotRegular => "Only a regular file has a size to set".into(),
            Why::WouldBlock(chan) => format!("{}, and the call may not wait", self.lack(*chan)),
            Why::NoReader => "The other end is closed, and nobody could ever read the data".into(),
            Why::ListTooShort(name) => format!("The list has fewer items than `{name}` says"),

            Why::Interrupted => "A signal's handler has ended the sleep".into(),
            Why::ClosedUnder => {
                "Another thread is closing the descriptor that this call holds".into()
            }
            Why::NoChild => "The caller has no such child".into(),
            Why::NoProcess(pid) => format!("There is no process {pid}"),
            Why::NoMembers(ct) => format!("No process is in contract {ct}"),
            Why::MayNotSignal => "The caller is another user, and has no `PRIV_PROC_OWNER`".into(),
            Why::FixedSignal(sig) => format!("The action of `{}` cannot be set", signal_name(*sig)),

            Why::Not32Bit => "Only a 32-bit process has a use for a bad descriptor".into(),
            Why::BadfdRange(fd) => {
                format!("A bad descriptor lies from 3 to 255, and {fd} does not")
            }
            Why::BadfdTaken(fd) => format!("The process has a bad descriptor already, {fd}"),
            Why::OverOneByte(fd) => {
                format!("A 32-bit `FILE` keeps its descriptor in one byte, and {fd} does not fit")
            }

            Why::NotSocket(fp) => format!("{} is not a socket", capital(&file(*fp))),
            Why::NotSocketName(path) => format!("{} is not the name of a socket", code(path)),
            Why::SocketState(vp) => format!(
                "The state of {} is *{}*",
                self.vnode(*vp),
                state_name(self.k.socket(*vp).state)
            ),
            Why::CannotSend(vp) => {
                format!("{} has been shut for sending", capital(&self.vnode(*vp)))
            }
            Why::PendingError => "The socket has kept an error for its next call".into(),
            Why::OtherFamily(other) => {
                format!("{} is not an address of the socket's family", address(other))
            }
            Why::OtherType(path) => format!("The socket at {} is of another type", code(path)),
            Why::NotUnix => "Only `AF_UNIX` sockets can do this".into(),
            Why::NoConnections => "A datagram socket takes no connections".into(),
            Why::Bound => "The socket has an address already".into(),
            Why::Unbound => "The socket has no name at which to listen".into(),
            Why::AddressTaken(taken) => {
                format!("An open socket has the address {}", address(taken))
            }
            Why::NotThisHost(far) => format!("{} is not an address of this machine", address(far)),
            Why::NoRoute(far) => format!("There is no route to {}", address(far)),
            Why::NobodyListens(at) => format!("Nobody listens at {}", address(at)),
            Why::NoDestination => "The socket has no peer, and the call names no address".into(),
            Why::DatagramTooLarge(most) => format!("A datagram has at most {most} bytes"),
            Why::NoRights => "No descriptor came with the byte".into(),

            Why::Contract(why) => contract::reason(*why),
            Why::Port(why) => self.port_reason(why),
        }
    }

    fn not_open(&self, fd: Fd) -> String {
        match self.fip() {
            _ if fd < 0 => format!("No descriptor is negative, and this is {fd}"),
            fip if fd == fip.fi_badfd => {
                format!("{fd} is `fi_badfd`, on which nothing is ever open")
            }
            fip if !fip.contains(fd) => {
                format!("The table has {}, and none for {fd}", count(fip.fi_nfiles, "slot"))
            }
            fip if fip.entry(fd).uf_busy => {
                format!("Slot {fd} is reserved by another call and has no file")
            }
            _ => format!("Slot {fd} is free and points at no file"),
        }
    }
}
