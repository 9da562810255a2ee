//! The identities in `curpsinfo` and `curlwpsinfo`. The model has no groups, and one uid for each process.

use crate::inspect::{Object, Value};
use crate::kernel::Kernel;

/// Each is an `int`.
pub const FIELDS: [&str; 8] =
    ["pr_uid", "pr_euid", "pr_gid", "pr_egid", "pr_pgid", "pr_sid", "pr_nlwp", "pr_lwpid"];

pub fn field(kernel: &Kernel, base: &Value, name: &str) -> Option<Value> {
    let process = match *base {
        Value::Object(Object::Thread(thread)) if name == "pr_lwpid" => {
            return Some(kernel.threads.get(thread)?.t_tid.into());
        }
        Value::Object(Object::Proc(pid)) => kernel.procs.get(pid)?,
        _ => return None,
    };
    Some(match name {
        "pr_uid" | "pr_euid" => process.p_cred.uid.into(),
        "pr_gid" | "pr_egid" => 0.into(),
        "pr_pgid" => process.p_pgrp.0.into(),
        "pr_sid" => process.p_sid.0.into(),
        "pr_nlwp" => process.p_tlist.len().into(),
        _ => return None,
    })
}
