//! Calls on the names of files.

use super::signature::{int, optional, string};
use super::{CallDef, def};
use crate::kernel::Syscall::*;
use crate::kernel::abi::AT_REMOVEDIR;

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("mkfile", &[string("path"), string("content")],
        "sets up a file and its directories, as only a scenario can",
        |a| Mkfile { path: a.name(0), content: a.bytes(1) }),
    def("mkdir", &[string("path"), optional(int("mode"))],
        "makes a directory",
        |a| Mkdir { at: a.path(0), mode: a.int_or(1, 0o777) }),
    def("mkdirat", &[int("dirfd"), string("path"), optional(int("mode"))],
        "makes a directory, starting from an open one",
        |a| Mkdir { at: a.at(0), mode: a.int_or(2, 0o777) }),
    def("rmdir", &[string("path")],
        "removes an empty directory",
        |a| Unlink { at: a.path(0), flags: AT_REMOVEDIR }),
    def("chdir", &[string("path")],
        "changes the working directory",
        |a| Chdir { path: a.name(0) }),
    def("link", &[string("old"), string("new")],
        "gives a file one more name",
        |a| Link { old: a.path(0), new: a.path(1), flags: 0 }),
    def("linkat", &[int("olddirfd"), string("old"), int("newdirfd"), string("new"), int("flags")],
        "gives a file one more name, starting from open directories",
        |a| Link { old: a.at(0), new: a.at(2), flags: a.int(4) }),
    def("symlink", &[string("target"), string("new")],
        "makes a symbolic link, a file that holds a path",
        |a| Symlink { target: a.name(0), new: a.path(1) }),
    def("symlinkat", &[string("target"), int("dirfd"), string("new")],
        "makes a symbolic link, starting from an open directory",
        |a| Symlink { target: a.name(0), new: a.at(1) }),
    def("unlink", &[string("path")],
        "takes one name from a file",
        |a| Unlink { at: a.path(0), flags: 0 }),
    def("unlinkat", &[int("dirfd"), string("path"), int("flags")],
        "takes a name away, starting from an open directory",
        |a| Unlink { at: a.at(0), flags: a.int(2) }),
    def("rename", &[string("old"), string("new")],
        "moves a file to another name",
        |a| Rename { old: a.path(0), new: a.path(1) }),
    def("renameat", &[int("olddirfd"), string("old"), int("newdirfd"), string("new")],
        "moves a file to another name, starting from open directories",
        |a| Rename { old: a.at(0), new: a.at(2) }),
];
