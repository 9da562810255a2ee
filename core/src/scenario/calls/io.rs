//! Calls that move bytes, or wait until they can.

use super::signature::{Type, int, optional, out, param, string};
use super::{CallDef, def};
use crate::kernel::Syscall::*;
use crate::kernel::abi::AT_SYMLINK_NOFOLLOW;

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("read", &[int("fd"), out("buf"), int("n")],
        "reads from where the file's offset stands",
        |a| Read { fd: a.int(0), count: a.long(2), at: None }),
    def("pread", &[int("fd"), out("buf"), int("n"), int("offset")],
        "reads from a given place, and leaves the offset alone",
        |a| Read { fd: a.int(0), count: a.long(2), at: Some(a.long(3)) }),
    def("write", &[int("fd"), string("data"), int("n")],
        "writes where the file's offset stands",
        |a| Write { fd: a.int(0), data: a.bytes(1), count: a.long(2), at: None }),
    def("pwrite", &[int("fd"), string("data"), int("n"), int("offset")],
        "writes at a given place, and leaves the offset alone",
        |a| Write { fd: a.int(0), data: a.bytes(1), count: a.long(2), at: Some(a.long(3)) }),
    def("lseek", &[int("fd"), int("offset"), int("whence")],
        "moves the file's offset",
        |a| Lseek { fd: a.int(0), offset: a.long(1), whence: a.int(2) }),
    def("ftruncate", &[int("fd"), int("size")],
        "sets the size of a file",
        |a| Ftruncate { fd: a.int(0), size: a.long(1) }),
    def("fstat", &[int("fd"), out("st")],
        "asks about an open file",
        |a| Fstat { fd: a.int(0) }),
    def("stat", &[string("path"), out("st")],
        "asks about a file by name",
        |a| Fstatat { at: a.path(0), flags: 0 }),
    def("lstat", &[string("path"), out("st")],
        "asks about a file by name, or about the symbolic link itself",
        |a| Fstatat { at: a.path(0), flags: AT_SYMLINK_NOFOLLOW }),
    def("fstatat", &[int("dirfd"), string("path"), out("st"), optional(int("flags"))],
        "asks about a file, starting from an open directory",
        |a| Fstatat { at: a.at(0), flags: a.int(3) }),
    def("pipe", &[out("p")],
        "makes a pipe, with a descriptor for each end",
        |_| Pipe { flags: 0 }),
    def("pipe2", &[out("p"), int("flags")],
        "makes a pipe, with flags on both ends",
        |a| Pipe { flags: a.int(1) }),
    def("poll", &[param("fds", Type::PollFds), int("nfds"), param("timeout", Type::Timeout)],
        "waits until one of some descriptors is ready",
        |a| Poll { fds: a.pollfds(0), nfds: a.int(1), timeout: a.timeout(2) }),
];
