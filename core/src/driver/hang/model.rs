//! The hang of a scenario or of a program, whose sleepers the kernel itself knows.

use super::{Awaited, End, Grip, Sleeper, Witness, hangs};
use crate::driver::Finding;
use crate::kernel::abi::POLLOUT;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{CLOCK, Chan, Pid, Saved, Thread, ThreadId, ThreadState};
use crate::kernel::{Kernel, Syscall};

struct Model<'a> {
    kernel: &'a Kernel,
    name: &'a dyn Fn(Pid) -> String,
}

impl Witness for Model<'_> {
    fn name(&self, pid: Pid) -> String {
        (self.name)(pid)
    }

    fn threads(&self, pid: Pid) -> usize {
        let threads = self.kernel.procs[pid].p_tlist.iter().filter(|tid| **tid != CLOCK);
        threads
            .map(|tid| &self.kernel.threads[*tid])
            .filter(|it| !it.t_libc && it.t_state != ThreadState::Dead)
            .count()
    }

    /// The kernel does not remember who has used a descriptor. But with all asleep, nobody will.
    fn grip(&self, _: Pid, _: Fd) -> Grip {
        Grip::Unused
    }

    fn origin(&self, _: Pid, _: Fd) -> Option<usize> {
        None
    }
}

/// `place` gives the line and the name of the call in which a thread sleeps.
pub fn hangs_in_model(
    kernel: &Kernel,
    place: &dyn Fn(ThreadId) -> Option<(usize, String)>,
    name: &dyn Fn(Pid) -> String,
) -> Vec<Finding> {
    let sleeper = |tid: ThreadId| {
        let (thread, (line, call)) = (&kernel.threads[tid], place(tid)?);
        let awaited = awaited(thread).filter(|_| kernel.deadline_of(tid).is_none())?;
        Some(Sleeper { pid: thread.t_procp, line, call, awaited })
    };
    let sleepers: Vec<_> = kernel.all_sleepers().into_iter().filter_map(sleeper).collect();
    hangs(kernel, &sleepers, &Model { kernel, name })
}

fn awaited(thread: &Thread) -> Option<Awaited> {
    let ThreadState::Asleep(chan) = thread.t_state else { return None };
    let held = |writes| {
        thread.t_saved.iter().find_map(|saved| match saved {
            Saved::Hold(hold) => Some(Awaited::Ends(vec![End { fd: hold.fd, writes }])),
            _ => None,
        })
    };
    match chan {
        Chan::Data(_) | Chan::MoreData(_) => held(false),
        Chan::Room(_) => held(true),
        Chan::Poll => {
            let asked =
                thread.poll()?.entries.iter().map(|entry| entry.asked).filter(|it| it.fd >= 0);
            Some(Awaited::Ends(
                asked.map(|it| End { fd: it.fd, writes: it.events & POLLOUT != 0 }).collect(),
            ))
        }
        Chan::Child(_) => match thread.call.as_ref()?.syscall {
            Some(Syscall::Waitpid { pid: pid @ 1.., .. }) => {
                Some(Awaited::Child(Some(Pid(pid as u32))))
            }
            _ => Some(Awaited::Child(None)),
        },
        Chan::Unpark => Some(Awaited::Sibling),
        _ => None,
    }
}
