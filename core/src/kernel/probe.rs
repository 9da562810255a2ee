//! What the kernel reports of itself: one probe for each step.

use super::fd::{Fd, FileProbe, TreeProbe};
use super::vfs::{Name, VfsProbe};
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
    Tree(TreeProbe),
    File(FileProbe),
    Vfs(VfsProbe),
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

subsystems!(Tree(TreeProbe), File(FileProbe), Vfs(VfsProbe));
