//! `accept`. It reserves its descriptor before it waits, so the number is taken while it sleeps.

use super::{Address, SockProbe, State};
use crate::kernel::Errno::{EINVAL, EOPNOTSUPP};
use crate::kernel::abi::{FNDELAY, FNONBLOCK, SOCK_CLOEXEC, SOCK_CLOFORK};
use crate::kernel::fd::{Fd, Reservation, one_nonblocking_flag, slot_flags};
use crate::kernel::proc::Chan;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Sys, Unwind, Why, func};

impl Cpu<'_> {
    /// The new descriptor, and the caller's address if it has one.
    pub fn accept(&mut self, listener_fd: Fd, flags: i32) -> Sys<(Fd, Option<Address>)> {
        let asked = self.socket_flags(flags)?;
        self.with_socket(listener_fd, |cpu, listener, f_flag| {
            let inherited = f_flag & (FNONBLOCK | FNDELAY);
            let reserve = |cpu: &mut Self| Ok(Reservation { fd: cpu.ufalloc(0)? });
            let (fd, vp) = cpu.with_state(reserve, |cpu, &mut Reservation { fd }| {
                let accepted = cpu.enter(func!(socket_accept(listener)), |cpu| {
                    cpu.so_accept(listener, inherited != 0)
                });
                Ok((fd, accepted.or_undo(|| cpu.setf(fd, None))?))
            })?;
            let flag = one_nonblocking_flag(asked | inherited);
            let fp = cpu.enter(func!(falloc(vp, flag)), |cpu| cpu.new_file(fd, Some(vp), flag));
            cpu.setf(fd, Some(fp));
            cpu.f_setfd_or(fd, slot_flags(flags, SOCK_CLOEXEC, SOCK_CLOFORK))?;
            Ok((fd, cpu.k.socket(vp).remote.clone()))
        })
    }

    /// The oldest waiting connection. The listener's hold on it passes to the caller.
    fn so_accept(&mut self, listener: VnodeId, nonblocking: bool) -> Sys<VnodeId> {
        let so = self.k.socket(listener);
        if so.is_datagram() {
            return self.fail(EOPNOTSUPP, Why::NoConnections);
        }
        if so.state != State::Listening {
            return self.fail(EINVAL, Why::SocketState(listener));
        }
        let nobody_calls = |k: &Kernel| k.socket(listener).so_acceptq.len == 0;
        self.wait_while(Chan::Caller(listener), nonblocking, nobody_calls)?;
        let vp = self.k.socket_mut(listener).so_acceptq.pop().expect("somebody calls");
        self.fire(SockProbe::Accepted { listener, vp });
        Ok(vp)
    }
}
