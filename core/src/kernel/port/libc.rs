//! The threads that libc runs for asynchronous I/O and message queues, and their way into a port.
//! They run right after the call that gave them work.

use super::{PortCall, PortEvent, Record, SourceStep};
use crate::kernel::abi::PORT_KEV_NOSHARE;
use crate::kernel::fd::Fd;
use crate::kernel::proc::{Call, Chan, Pid, Thread, ThreadId, ThreadState};
use crate::kernel::{Cpu, Func, Reply, Stop, Sys, Syscall, func};
use std::rc::Rc;

impl Cpu<'_> {
    /// Gives `work` to an idle one of libc's threads in `pid`, or to a new one.
    pub(super) fn start_libc_thread(
        &mut self,
        pid: Pid,
        function: Func,
        work: PortCall,
    ) -> Sys<()> {
        let threads = &self.k.procs[pid].libc_threads;
        let idle = threads.iter().find(|tid| self.k.threads[**tid].t_state == ThreadState::Idle);
        let (idle, scanned) = (idle.copied(), threads.len());
        self.k.scanned(scanned);
        let tid = match idle {
            Some(tid) => tid,
            None => self.add_libc_thread(pid)?,
        };
        self.k.begin(tid, Call { function, syscall: Some(Syscall::Port(work)), child_name: None });
        Ok(())
    }

    fn add_libc_thread(&mut self, pid: Pid) -> Sys<ThreadId> {
        self.admit_thread()?;
        let tid = self.k.threads.alloc(Thread { t_libc: true, ..Thread::new(pid, 0, None) });
        let proc = &mut self.k.procs[pid];
        Rc::make_mut(&mut proc.p_tlist).push(tid);
        Rc::make_mut(&mut proc.libc_threads).push(tid);
        self.k.nthreads += 1;
        Ok(tid)
    }

    /// Unlike `port_send`, this waits for a slot. Nobody hears if it fails.
    pub(super) fn port_dispatch(&mut self, port: Fd, event: &PortEvent) -> Sys<Reply> {
        let sent = self.portfs(port, &mut |cpu, vp| {
            cpu.enter(func!(port_dispatch_event(vp, event.source, event.events)), |cpu| {
                let kev = cpu.enter(func!(port_alloc_event_block(vp)), |cpu| {
                    cpu.sleep_while(Chan::FreeSlot(vp), |cpu| cpu.k.port(vp).is_full())?;
                    cpu.port_alloc_event_local(vp, event.clone(), PORT_KEV_NOSHARE, Record::None)
                })?;
                cpu.port_send_event(kev);
                Ok(Reply::Int(0))
            })
        });
        if let Err(Stop::Failed(_)) = sent {
            self.source_step(SourceStep::Undeliverable);
        }
        sent
    }
}
