//! Calls on processes, threads and time.

use super::signature::{Type, int, out, param, string};
use super::{CallDef, def};
use crate::kernel::Syscall::*;
use crate::kernel::abi::P_PID;

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("fork", &[],
        "makes a child process with a copy of the descriptor table",
        |_| Fork),
    def("thread", &[],
        "makes another thread in the same process",
        |_| Thread),
    def("exec", &[string("path")],
        "replaces the program, and keeps the process",
        |a| Exec { path: a.name(0) }),
    def("exit", &[int("code")],
        "ends the process",
        |a| Exit { code: a.long(0) as i32 }),
    def("getpid", &[],
        "gives the caller's process id",
        |_| Getpid),
    def("waitpid", &[int("pid"), out("status"), int("options")],
        "waits for a child to exit",
        |a| Waitpid { pid: a.int(0), options: a.int(2) }),
    def("kill", &[int("pid"), int("sig")],
        "sends a signal to a process",
        |a| Sigsend { idtype: P_PID, id: a.int(0), sig: a.int(1) }),
    def("sigsend", &[int("idtype"), int("id"), int("sig")],
        "sends a signal to a process (`P_PID`), or to all in a contract (`P_CTID`)",
        |a| Sigsend { idtype: a.int(0), id: a.int(1), sig: a.int(2) }),
    def("setpgid", &[int("pid"), int("pgid")],
        "moves a process to another group",
        |a| Setpgid { pid: a.int(0), pgid: a.int(1) }),
    def("setuid", &[int("uid")],
        "changes the process's user",
        |a| Setuid { uid: a.int(0) }),
    def("privilege", &[int("privilege"), int("on")],
        "gives or takes a privilege, as only a scenario can",
        |a| Privilege { privilege: a.int(0), on: a.int(1) != 0 }),
    def("signal", &[int("sig"), int("action")],
        "chooses what a signal does: `SIG_DFL`, `SIG_IGN` or `HANDLER`",
        |a| Signal { sig: a.int(0), action: a.int(1) }),
    def("advance", &[param("time", Type::Duration)],
        "moves the clock, as only a scenario can",
        |a| Advance { by: a.timeout(0).unwrap_or(0) }),
    def("datamodel", &[int("model")],
        "makes the process `ILP32` or `LP64`, as only a scenario can",
        |a| Datamodel { model: a.int(0) }),
];
