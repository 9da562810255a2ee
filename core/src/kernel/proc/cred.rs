//! Who a process is: one uid, a few privileges, and its process group.

use super::{Pid, ProcProbe};
use crate::kernel::Errno::{EINVAL, EPERM, ESRCH};
use crate::kernel::abi::{PRIV_PROC_OWNER, PRIV_PROC_SETID, PRIVILEGES, name_in};
use crate::kernel::{Cpu, Identity, Sys, Why};

/// `cred_t`
#[derive(Clone, Copy, PartialEq)]
pub struct Cred {
    pub uid: i32,
    /// One bit for each.
    privileges: u32,
}

impl Cred {
    pub const ROOT: Cred = Cred { uid: 0, privileges: !0 };

    pub fn has(self, privilege: i32) -> bool {
        self.privileges & 1 << privilege != 0
    }

    /// `hasprocperm`
    pub fn may_signal(self, victim: Cred) -> bool {
        self.uid == victim.uid || self.has(PRIV_PROC_OWNER)
    }
}

impl Cpu<'_> {
    pub fn setuid(&mut self, uid: i32) -> Sys<()> {
        let old = self.curproc().p_cred;
        match uid {
            ..0 => return self.fail(EINVAL, Why::Negative("uid")),
            _ if uid == old.uid => return Ok(()),
            0 => return self.fail(EPERM, Why::BadArgument("uid")),
            _ => self.need_privilege(PRIV_PROC_SETID)?,
        }
        self.curproc_mut().p_cred =
            Cred { uid, privileges: if old.uid == 0 { 0 } else { old.privileges } };
        self.fire(ProcProbe::Uid { was_root: old.uid == 0 });
        Ok(())
    }

    /// Not a system call.
    pub fn set_privilege(&mut self, privilege: i32, on: bool) -> Sys<()> {
        if name_in(PRIVILEGES, privilege).is_none() {
            return self.fail(EINVAL, Why::BadArgument("privilege"));
        }
        let bits = &mut self.curproc_mut().p_cred.privileges;
        *bits = *bits & !(1 << privilege) | u32::from(on) << privilege;
        self.fire(ProcProbe::Privilege(privilege));
        Ok(())
    }

    /// A `pid` of 0 is the caller. The parent of an orphan is `init`.
    pub fn identify(&mut self, pid: i32, what: Identity) -> Sys<u32> {
        let target = if pid == 0 { self.pid } else { Pid(pid as u32) };
        if self.k.pids.binary_search(&target).is_err() {
            return self.fail(ESRCH, Why::NoProcess(pid));
        }
        let proc = &self.k.procs[target];
        Ok(match what {
            Identity::Parent => proc.p_parent.map_or(1, |parent| parent.0),
            Identity::Group => proc.p_pgrp.0,
            Identity::Session => proc.p_sid.0,
            Identity::User => proc.p_cred.uid as u32,
        })
    }

    pub fn setsid(&mut self) -> Sys<u32> {
        let pid = self.pid;
        if self.k.pids.iter().any(|other| self.k.procs[*other].p_pgrp == pid) {
            return self.fail(EPERM, Why::GroupLeader);
        }
        (self.curproc_mut().p_sid, self.curproc_mut().p_pgrp) = (pid, pid);
        self.fire(ProcProbe::Group(pid));
        Ok(pid.0)
    }

    pub fn setpgid(&mut self, pid: i32, pgid: i32) -> Sys<()> {
        let target = if pid == 0 { self.pid } else { Pid(pid as u32) };
        let group = if pgid == 0 { target } else { Pid(pgid as u32) };
        self.k.scanned(self.k.pids.len() * 8);
        if pgid < 0 {
            return self.fail(EINVAL, Why::Negative("group"));
        }
        if target != self.pid && !self.curproc().p_children.contains(&target) {
            return self.fail(ESRCH, Why::NoChild);
        }
        let group_exists = self.k.pids.iter().any(|pid| self.k.procs[*pid].p_pgrp == group);
        if group != target && !group_exists {
            return self.fail(EPERM, Why::BadArgument("pgid"));
        }
        self.k.procs[target].p_pgrp = group;
        self.fire(ProcProbe::Group(target));
        Ok(())
    }
}
