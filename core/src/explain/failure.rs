//! An errno, at the check that produced it, with the reason.

use super::{Context, Told, code, count, told};
use crate::kernel::fd::{Fd, NOFILE_HARD};
use crate::kernel::{Errno, Why};

impl Context<'_> {
    pub(super) fn failure(self, errno: Errno, why: &Why) -> Told {
        let name = errno.name();
        told("fail", name, format!("{}, so the call fails with **{name}**.", self.reason(why)))
            .arg("errno", name)
    }

    fn reason(self, why: &Why) -> String {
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
        }
    }

    fn not_open(self, fd: Fd) -> String {
        match self.fip() {
            _ if fd < 0 => format!("No descriptor is negative, and this is {fd}"),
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
