//! Acting on the state on screen: the calls that an object offers, and where a new one goes.

use crate::driver::Role;
use crate::inspect::Object;
use crate::kernel::Kernel;
use crate::kernel::abi::{VPORT, VREG};
use crate::kernel::proc::{MAIN, Pid, ThreadState};
use crate::timeline::{Frame, Timeline};

#[doc(hidden)]
impl Frame {
    /// Lines of a scenario that would act on `object`.
    pub fn actions(&self, object: Object) -> Vec<String> {
        let k = &self.kernel;
        let holder = |is: &dyn Fn(Pid, i32) -> bool| {
            k.pids.iter().filter(|pid| prefix(k, **pid).is_some()).find_map(|pid| {
                k.fip(*pid)
                    .open_from(0)
                    .find(|(fd, _)| is(*pid, *fd))
                    .map(|(fd, _)| (*pid, Some(fd)))
            })
        };
        let place =
            match object {
                Object::Slot(pid, fd) => Some((pid, Some(fd))),
                Object::Proc(pid) => Some((pid, None)),
                Object::File(fp) => holder(&|pid, fd| k.fip(pid).entry(fd).uf_file == Some(fp)),
                Object::Vnode(vp)
                | Object::Znode(vp)
                | Object::Fifonode(vp)
                | Object::Sonode(vp)
                | Object::Port(vp) => holder(&|pid, fd| k.vnode_at(pid, fd) == Some(vp)),
                Object::Listener(id) => k.ctfs.listeners.get(id).and_then(|listener| {
                    holder(&|pid, fd| k.vnode_at(pid, fd) == Some(listener.vp))
                }),
                _ => None,
            };
        let Some(((pid, fd), who)) = place.and_then(|place| Some((place, prefix(k, place.0)?)))
        else {
            return vec![];
        };
        let calls: &[&str] = match fd.map(|fd| k.vnode_at(pid, fd)) {
            None => &["fork()", "exit(0)"],
            Some(None) => &["dup2(0, #)", "fcntl(0, F_DUPFD, #)"],
            Some(Some(vp)) if k.ctfs_node(vp).is_some_and(|node| node.listener.is_some()) => {
                &["ct_event_read(#, &ev)", "ct_event_reset(#)", "close(#)"]
            }
            Some(Some(vp)) if k.vnodes[vp].v_type == VPORT => {
                &["port_send(#, 1, 0)", "port_get(#, &ev, 0ms)", "close(#)"]
            }
            Some(Some(vp)) if k.vnodes[vp].v_type == VREG || k.is_fifo(vp) => {
                &["close(#)", "dup(#)", "read(#, buf, 4)", "write(#, \"hi\", 2)"]
            }
            Some(Some(_)) => &["close(#)", "dup(#)"],
        };
        calls
            .iter()
            .map(|call| format!("{who}{}", call.replace('#', &fd.unwrap_or(0).to_string())))
            .collect()
    }
}

/// What stands before a call of `pid`, if it has a thread that is awake and that has a name.
fn prefix(k: &Kernel, pid: Pid) -> Option<String> {
    let process = k.procs.get(pid).filter(|proc| proc.is_alive())?;
    process.p_tlist.iter().find_map(|id| {
        let thread = &k.threads[*id];
        match thread.t_state {
            ThreadState::Asleep(_) | ThreadState::Dead => None,
            _ if *id == MAIN => Some(String::new()),
            _ => thread.t_name.as_ref().map(|name| format!("{name}: ")),
        }
    })
}

#[doc(hidden)]
impl Timeline {
    /// The line after which a new call would follow `step`: past the call, its loop and its checks.
    /// Nothing in a trace, whose calls have been made.
    pub fn line_after(&self, step: usize) -> Option<usize> {
        let program = self.program();
        let (row, lines) =
            (self.row_at(step).unwrap_or(0), program.source().text.trim_end().lines().count());
        if self.trace().is_some_and(|trace| !trace.takes_calls()) {
            return None;
        }
        let is_attached = |index: &usize| {
            let statement = program.statement(*index);
            let follows_call = matches!(
                statement.role,
                Role::Check | Role::LoopEnd | Role::Recorded | Role::Comment
            );
            statement.depth > 0 || follows_call
        };
        match (row + 1..program.len()).find(|index| !is_attached(index)) {
            Some(next) if step + 1 < self.steps() => Some(program.line_of(next) - 1),
            _ => Some(lines),
        }
    }
}
