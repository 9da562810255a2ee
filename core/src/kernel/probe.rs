//! What the kernel reports of itself: one probe for each step.

use super::contract::{CtProbe, CtWhy};
use super::fd::{Fd, FileId, FileProbe, TreeProbe};
use super::fs::zfs::pool::{ZfsProbe, ZfsWhy};
use super::io::IoProbe;
use super::port::{PortProbe, PortWhy};
use super::proc::{Chan, ProcProbe};
use super::sock::{Address, SockProbe};
use super::vfs::{Name, VfsProbe, VnodeId};
use super::{Errno, Outcome};

#[derive(Clone, Debug, PartialEq)]
pub enum Probe {
    /// A call begins. Nothing has changed yet.
    Entry,
    /// A call ends.
    Return(Outcome),
    /// A check fails.
    Fail {
        errno: Errno,
        why: Why,
    },
    /// What a driver has to say between the kernel's own steps: its kind, and its text.
    Remark(&'static str, Name),
    Tree(TreeProbe),
    File(FileProbe),
    Vfs(VfsProbe),
    Io(IoProbe),
    Proc(ProcProbe),
    Sock(SockProbe),
    Port(PortProbe),
    Contract(CtProbe),
    Zfs(ZfsProbe),
}

impl Probe {
    /// Whether it is a line of a C program, in which the kernel has no part.
    pub fn is_a_line(&self) -> bool {
        matches!(self, Probe::Remark("line", _))
    }

    /// The `file_t` that the step is about.
    pub fn file(&self) -> Option<FileId> {
        use FileProbe::*;
        match *self {
            Probe::File(
                Getf { fp, .. }
                | Falloc { fp, .. }
                | Fill { fp, .. }
                | Clear { fp, .. }
                | Count { fp, .. }
                | Inherit { fp, .. }
                | Free { fp }
                | FileFlag { fp, .. },
            )
            | Probe::Vfs(VfsProbe::Attach { fp, .. })
            | Probe::Io(IoProbe::Vnode { fp, .. } | IoProbe::Offset { fp, .. })
            | Probe::Fail { why: Why::WrongMode { fp, .. } | Why::NotSocket(fp), .. } => Some(fp),
            _ => None,
        }
    }
}

/// The check that produced an errno.
#[derive(Clone, Debug, PartialEq)]
pub enum Why {
    NotOpen {
        fd: Fd,
    },
    FoundOverLimit {
        fd: Fd,
        limit: i32,
    },
    MinimumOutOfRange {
        fd: Fd,
        limit: i32,
    },
    TargetOutOfRange {
        fd: Fd,
        limit: i32,
    },
    SameDescriptor {
        fd: Fd,
    },
    OverHardLimit {
        wanted: i64,
    },
    BackwardRange,
    /// The parameter of this name has a value that the call does not know.
    BadArgument(&'static str),
    EmptyPath,
    NameTooLong,
    NoEntry {
        name: Name,
        dir: Name,
    },
    NotDirectory(Name),
    IsDirectory(Name),
    TooManyLinks,
    NoFollow(Name),
    NotExecutable(Name),
    /// `O_DIRECTORY` with `O_CREAT` and `O_EXCL`.
    ExclusiveDirectory,
    /// A writer that may not wait has found no reader.
    FifoUnread,
    Exists(Name),
    NotEmpty(Name),
    IsSocket(Name),
    /// The model's `/dev` and ctfs take no new names, and lose none.
    FixedFileSystem(Name),
    OtherFileSystem,
    MountPoint(Name),
    IntoItself(Name),
    DotName,
    WorkingDirectory(Name),

    /// The `file_t` lacks `FREAD` or `FWRITE`.
    WrongMode {
        fp: FileId,
        access: i32,
    },
    /// The value of this name is below 0.
    Negative(&'static str),
    NoOffset,
    NoReadOrWrite,
    OffsetTooLarge,
    NotRegular,
    WouldBlock(Chan),
    NoReader,
    /// The list has fewer items than the parameter of this name says.
    ListTooShort(&'static str),

    Interrupted,
    ClosedUnder,
    NoChild,
    NoProcess(i32),
    NoMembers(i32),
    MayNotSignal,
    FixedSignal(i32),
    NoGroup(i32),
    NoThread(i32),
    GroupLeader,
    /// There are this many processes already, or threads.
    TooMany(usize, &'static str),
    NotUnparked,
    NoExecuteBit(Name),
    UnknownFormat(Name),
    FixedMode(Name),
    NotLink(Name),
    NoRoom,

    Not32Bit,
    BadfdRange(Fd),
    BadfdTaken(Fd),
    OverOneByte(Fd),

    NotSocket(FileId),
    NotSocketName(Name),
    /// The socket is not in a state for this.
    SocketState(VnodeId),
    CannotSend(VnodeId),
    PendingError,
    OtherFamily(Address),
    OtherType(Name),
    NotUnix,
    NoConnections,
    Bound,
    Unbound,
    AddressTaken(Address),
    NotThisHost(Address),
    NoRoute(Address),
    NobodyListens(Address),
    NoDestination,
    DatagramTooLarge(u64),
    NoRights,

    Port(PortWhy),
    Contract(CtWhy),
    Zfs(ZfsWhy),
}

macro_rules! subsystems {
    ($($variant:ident($probe:ty)),*) => {$(
        impl From<$probe> for Probe {
            fn from(probe: $probe) -> Probe {
                Probe::$variant(probe)
            }
        }
    )*};
}

subsystems!(
    Tree(TreeProbe),
    File(FileProbe),
    Vfs(VfsProbe),
    Io(IoProbe),
    Proc(ProcProbe),
    Sock(SockProbe),
    Port(PortProbe),
    Contract(CtProbe),
    Zfs(ZfsProbe)
);
