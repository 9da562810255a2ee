//! The probes of processes, threads, signals and the clock.

use super::{Facts, named};
use crate::kernel::Kernel;
use crate::kernel::proc::ProcProbe::{self, *};

pub fn facts(k: &Kernel, probe: ProcProbe) -> Facts {
    match probe {
        Sleep(_) => named("sleep"),
        Wakeup { thread, .. } => {
            let thread = &k.threads[thread];
            named("wakeup").arg("pid", thread.t_procp.0).arg("tid", thread.t_tid)
        }
        Woke(_) => named("woke"),
        Fork { child } => named("fork").arg("child", child.0),
        TableCopied { child } => {
            named("copy").arg("child", child.0).arg("fi_nfiles", k.fip(child).fi_nfiles)
        }
        ThreadMade { .. } => named("thread"),
        ThreadEnded { .. } => named("end"),
        Exec => named("exec"),
        Exiting { status } => named("exiting").arg("status", status),
        Exited { status } => named("exited").arg("status", status),
        Reaped { child, status } => named("reap").arg("child", child.0).arg("status", status),
        Signal { pid, sig, .. } => named("signal").arg("pid", pid.0).arg("sig", sig),
        Action { sig, .. } => named("action").arg("sig", sig),
        Clock { .. } => named("clock").arg("nanoseconds", k.now),
        Uid { .. } => named("uid"),
        Privilege(_) => named("privilege"),
        Group(_) => named("group"),
        Mask => named("mask"),
        Alarm => named("alarm"),
        Unpark(thread) => named("unpark").arg("tid", k.threads[thread].t_tid),
        Lock { l_type, .. } => named("lock").arg("l_type", l_type),
        Input { count } => named("input").arg("count", count.unwrap_or(0) as i64),
        DataModel => named("datamodel"),
    }
}
