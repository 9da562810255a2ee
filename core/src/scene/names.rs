//! What a picture calls things.

use super::{Given, Moment};
use crate::explain::{
    base_name, event_name, listener_name, queue_name, runs_both_ways, vnode_name,
};
use crate::inspect::Object;
use crate::inspect::user::UserState;
use crate::kernel::Kernel;
use crate::kernel::fd::FileId;
use crate::kernel::fs::dev::DevNode;
use crate::kernel::proc::{MAIN, Pid, Thread, ThreadId};
use crate::kernel::vfs::VData;

/// What a `file_t` leads to, longest first.
pub fn file_wordings(kernel: &Kernel, fp: FileId) -> Vec<String> {
    let vp = kernel.files.get(fp).and_then(|file| file.f_vnode);
    let Some((vp, vnode)) = vp.and_then(|vp| Some((vp, kernel.vnodes.get(vp)?))) else {
        return vec!["file".into()];
    };
    let wordings: &[&str] = match &vnode.v_data {
        VData::Dev(DevNode::Terminal) => &["terminal", "tty"],
        VData::Fifo(fifo) if fifo.named.is_none() => match (fifo.end, runs_both_ways(kernel, vp)) {
            (0, false) => &["read end", "read"],
            (_, false) => &["write end", "write"],
            (0, true) => &["first end", "1st end", "1st"],
            (_, true) => &["second end", "2nd end", "2nd"],
        },
        VData::Socket(_) => &["socket", "sock"],
        VData::Port(_) => &["port"],
        _ => return vec![base_name(&vnode.path()).into()],
    };
    wordings.iter().map(|text| String::from(*text)).collect()
}

fn user_name(user: &UserState, pid: Pid) -> Option<&str> {
    user.procs.iter().find(|proc| proc.pid == pid).map(|proc| proc.name.as_str())
}

/// What the C program or the scenario calls it, or its program, or else its pid.
fn process_name(kernel: &Kernel, given: &Given, user: Option<&UserState>, pid: Pid) -> String {
    let proc = &kernel.procs[pid];
    let first = proc.p_tlist.first().copied();
    let name = (user.and_then(|user| user_name(user, pid)))
        .or(given.name(kernel, Object::Proc(pid)))
        .or(first.and_then(|tid| kernel.threads[tid].t_name.as_deref()))
        .or(proc.u_comm.as_deref().map(base_name))
        .or((first == Some(MAIN)).then_some("main"));
    name.map_or_else(|| pid.0.to_string(), String::from)
}

/// A process's first thread goes by the name of the process.
fn thread_name(kernel: &Kernel, given: &Given, user: Option<&UserState>, tid: ThreadId) -> String {
    match &kernel.threads[tid] {
        Thread { t_tid: 1, t_procp, .. } => process_name(kernel, given, user, *t_procp),
        Thread { t_name: Some(name), .. } => name.to_string(),
        Thread { t_procp, t_tid, .. } => format!("{}/{t_tid}", t_procp.0),
    }
}

/// Anything that can be picked, in a few words.
pub fn object_name(kernel: &Kernel, given: &Given, object: Object) -> String {
    object_name_in(kernel, given, None, object)
}

/// The same, with the names that a C program's processes have.
pub fn object_name_in(
    kernel: &Kernel,
    given: &Given,
    user: Option<&UserState>,
    object: Object,
) -> String {
    if let Some(name) = kernel.pool().and_then(|pool| super::zfs::name_of(pool, object)) {
        return name;
    }
    match object {
        _ if object.is_freed(kernel) => object.to_string(),
        Object::Proc(pid) => format!("process {}", process_name(kernel, given, user, pid)),
        Object::Thread(tid) => format!("thread {}", thread_name(kernel, given, user, tid)),
        Object::Slot(pid, fd) => {
            format!("descriptor {fd} of {}", process_name(kernel, given, user, pid))
        }
        Object::File(fp) => format!("{object}: {}", file_wordings(kernel, fp)[0]),
        Object::Vnode(vp) | Object::Port(vp) => vnode_name(kernel, vp),
        Object::Znode(vp) => format!("znode of {}", vnode_name(kernel, vp)),
        Object::Kevent(kev) => {
            format!("event of {}", event_name(kernel, &kernel.kevent(kev).event))
        }
        Object::CtEvent(event) => format!("event #{}", kernel.cte(event).cte_id),
        Object::Queue(queue) => queue_name(kernel.queue(queue)),
        Object::Template(tid, _) => {
            format!("template of {}", thread_name(kernel, given, user, tid))
        }
        Object::Listener(id) => match given.name(kernel, object) {
            Some(name) => format!("listener {name}"),
            None => format!("listener {}", listener_name(kernel.listener(id))),
        },
        _ => given.name(kernel, object).map_or_else(|| object.to_string(), String::from),
    }
}

impl Moment<'_> {
    pub(super) fn process_name(&self, pid: Pid) -> String {
        process_name(self.kernel, self.given, self.state_naming(pid), pid)
    }

    pub(super) fn thread_name(&self, tid: ThreadId) -> String {
        let user = self.state_naming(self.kernel.threads[tid].t_procp);
        thread_name(self.kernel, self.given, user, tid)
    }

    /// A process that has ended keeps its last name, and one that `fork` is making has its first.
    fn state_naming(&self, pid: Pid) -> Option<&UserState> {
        let names = |state: &&UserState| user_name(state, pid).is_some();
        let mut run = self.user_run.iter().filter(names);
        let nearest = if self.kernel.procs[pid].is_alive() { run.next() } else { run.next_back() };
        self.user.into_iter().chain(self.previous_user).find(names).or(nearest)
    }
}
