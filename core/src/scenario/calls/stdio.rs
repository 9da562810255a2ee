//! libc's `FILE`, as far as it concerns descriptors.

use super::signature::{Type, int, param, string};
use super::{CallDef, Failure, def};
use crate::kernel::Syscall::*;

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("fopen", &[string("path"), string("mode")],
        "opens a file, and wraps its descriptor in a `FILE`",
        |a| Fopen { path: a.name(0), mode: a.name(1) }).fails_with(Failure::Null),
    def("fdopen", &[int("fd"), string("mode")],
        "wraps an open descriptor in a `FILE`",
        |a| Fdopen { fd: a.int(0), mode: a.name(1) }).fails_with(Failure::Null),
    def("fileno", &[param("f", Type::Stream)],
        "gives the descriptor of a `FILE`",
        |a| Fileno { fd: a.stream(0) }),
    def("fclose", &[param("f", Type::Stream)],
        "closes the descriptor of a `FILE`",
        |a| Close { fd: a.stream(0) }),
    def("enable_extended_FILE_stdio", &[int("low"), int("action")],
        "lets a 32-bit `FILE` have a descriptor above 255",
        |a| ExtendedStdio { low: a.int(0), action: a.int(1) }),
];
