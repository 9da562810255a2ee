//! `accept`. It reserves its descriptor before it waits, so the number is taken while it sleeps.

use super::{Address, SockProbe, State};
use crate::kernel::Errno::{EAGAIN, EINVAL, EOPNOTSUPP};
use crate::kernel::abi::{FNDELAY, FNONBLOCK, SOCK_CLOEXEC};
use crate::kernel::fd::{Fd, one_nonblocking_flag};
use crate::kernel::proc::Chan;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Stop, Sys, Why};
use std::rc::Rc;

impl Cpu<'_> {
    /// The new descriptor, and the caller's address if it has one.
    pub fn accept(&mut self, listener_fd: Fd, flags: i32) -> Sys<(Fd, Option<Address>)> {
        let asked = self.socket_flags(flags)?;
        self.with_socket(listener_fd, |cpu, listener, f_flag| {
            let fd = cpu.progress().reserved.take().map_or_else(|| cpu.ufalloc(0), Ok)?;
            let inherited = f_flag & (FNONBLOCK | FNDELAY);
            let vp = cpu.enter("so_accept", |cpu| cpu.so_accept(listener, inherited != 0));
            let vp = vp.inspect_err(|stop| match stop {
                Stop::Sleep => cpu.progress().reserved = Some(fd),
                _ => cpu.setf(fd, None),
            })?;
            let fp = cpu.enter("falloc", |cpu| {
                cpu.new_file(fd, Some(vp), one_nonblocking_flag(asked | inherited))
            });
            cpu.setf(fd, Some(fp));
            cpu.mark_cloexec(fd, flags & SOCK_CLOEXEC != 0)?;
            Ok((fd, cpu.k.socket(vp).remote.clone()))
        })
    }

    /// The oldest waiting connection. The listener's hold on it passes to the caller.
    fn so_accept(&mut self, listener: VnodeId, nonblocking: bool) -> Sys<VnodeId> {
        self.wake_up()?;
        let so = self.k.socket(listener);
        match so.so_acceptq.first().copied() {
            _ if so.is_datagram() => self.fail(EOPNOTSUPP, Why::NoConnections),
            _ if so.state != State::Listening => self.fail(EINVAL, Why::SocketState(listener)),
            None if nonblocking && !self.progress().slept => {
                self.fail(EAGAIN, Why::WouldBlock(Chan::Caller(listener)))
            }
            None => self.sleep(Chan::Caller(listener)),
            Some(vp) => {
                self.k.scanned(self.k.socket(listener).so_acceptq.len());
                Rc::make_mut(&mut self.k.socket_mut(listener).so_acceptq).remove(0);
                self.fire(SockProbe::Accepted { listener, vp });
                Ok(vp)
            }
        }
    }
}
