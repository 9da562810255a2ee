//! Calls that make, copy and close descriptors.

use super::signature::{int, optional, out, string};
use super::{CallDef, def};
use crate::kernel::Syscall::*;
use crate::kernel::abi::{F_DUP2FD, O_CREAT, O_TRUNC, O_WRONLY};

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("open", &[string("path"), int("flags"), optional(int("mode"))],
        "opens a file on the lowest free descriptor",
        |a| Open { at: a.path(0), flags: a.int(1), mode: a.int_or(2, 0o666) }),
    def("openat", &[int("dirfd"), string("path"), int("flags"), optional(int("mode"))],
        "opens a file, starting from an open directory",
        |a| Open { at: a.at(0), flags: a.int(2), mode: a.int_or(3, 0o666) }),
    def("creat", &[string("path"), optional(int("mode"))],
        "makes or empties a file, and opens it for writing",
        |a| Open { at: a.path(0), flags: O_WRONLY | O_CREAT | O_TRUNC, mode: a.int_or(1, 0o666) }),
    def("close", &[int("fd")],
        "gives a descriptor back",
        |a| Close { fd: a.int(0) }),
    def("closefrom", &[int("low")],
        "closes every descriptor from a number up",
        |a| Closefrom { low: a.int(0) }),
    def("close_range", &[int("low"), int("high"), int("flags")],
        "closes the descriptors in a range, or with flags only marks them",
        |a| CloseRange { low: a.unsigned(0), high: a.unsigned(1), flags: a.int(2) }),
    def("dup", &[int("fd")],
        "copies a descriptor to the lowest free number",
        |a| Dup { fd: a.int(0) }),
    def("dup2", &[int("fd"), int("to")],
        "copies a descriptor to a number of the caller's choice",
        |a| Fcntl { fd: a.int(0), cmd: F_DUP2FD, arg: a.int(1), flags: 0 }),
    def("dup3", &[int("fd"), int("to"), int("flags")],
        "copies a descriptor as `dup2` does, and can mark the copy close-on-exec or close-on-fork",
        |a| Dup3 { fd: a.int(0), to: a.int(1), flags: a.int(2) }),
    def("fcntl", &[int("fd"), int("cmd"), optional(int("arg")), optional(int("flags"))],
        "copies a descriptor, or reads or sets its flags",
        |a| Fcntl { fd: a.int(0), cmd: a.int(1), arg: a.int(2), flags: a.int(3) }),
    def("getrlimit", &[int("resource"), out("rl")],
        "reads `RLIMIT_NOFILE`, the bound on new descriptors",
        |a| Getrlimit { resource: a.int(0) }),
    def("setrlimit", &[int("resource"), int("n")],
        "sets `RLIMIT_NOFILE`, the bound on new descriptors",
        |a| Setrlimit { resource: a.int(0), limit: a.long(1) }),
];
