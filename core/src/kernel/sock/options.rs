//! A socket's names, and the options that it keeps. Of those the model heeds only `SO_RCVTIMEO`.

use super::address::{any_host, concrete};
use super::{Address, State};
use crate::kernel::Errno::{EAGAIN, ENOPROTOOPT, ENOTCONN};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::proc::Chan;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Cpu, Kernel, Sys, Why};

pub(super) fn is_kept(level: i32, option: i32) -> bool {
    match level {
        SOL_SOCKET => name_in(KEPT_OPTIONS, option).or(name_in(TIMEOUT_OPTIONS, option)).is_some(),
        _ => [(IPPROTO_TCP, TCP_NODELAY), (IPPROTO_IPV6, IPV6_V6ONLY)].contains(&(level, option)),
    }
}

impl Cpu<'_> {
    /// `wait_while`, for no longer than the socket's `SO_RCVTIMEO`, which is kept in milliseconds.
    pub(super) fn wait_for_data(
        &mut self,
        vp: VnodeId,
        nonblocking: bool,
        lacks: impl Fn(&Kernel) -> bool,
    ) -> Sys<()> {
        let chan = Chan::Data(vp);
        let timeout = self.k.socket(vp).options.get(&(SOL_SOCKET, SO_RCVTIMEO)).copied();
        let Some(timeout) = timeout.filter(|timeout| *timeout > 0 && !nonblocking) else {
            return self.wait_while(chan, nonblocking, lacks);
        };
        let deadline = self.k.now.saturating_add(i64::from(timeout) * 1_000_000);
        self.timed_sleep_while(chan, Some(deadline), |cpu| lacks(cpu.k))?;
        if lacks(self.k) { self.fail(EAGAIN, Why::WouldBlock(chan)) } else { Ok(()) }
    }

    pub fn setsockopt(&mut self, fd: Fd, level: i32, option: i32, value: i32) -> Sys<()> {
        self.with_socket(fd, |cpu, vp, _| {
            if !is_kept(level, option) {
                return cpu.fail(ENOPROTOOPT, Why::BadArgument("option"));
            }
            cpu.k.socket_mut(vp).options.insert((level, option), value);
            Ok(())
        })
    }

    /// Nothing for a socket of `AF_UNIX` that has no name.
    pub fn sockname(&mut self, fd: Fd, of_peer: bool) -> Sys<Option<Address>> {
        self.with_socket(fd, |cpu, vp, _| {
            let so = cpu.k.socket(vp);
            let is_connected = so.state == State::Connected;
            if of_peer && !is_connected {
                return cpu.fail(ENOTCONN, Why::SocketState(vp));
            }
            Ok(match if of_peer { so.remote.clone() } else { so.local.clone() } {
                Some(Address::Inet(inet)) if is_connected => Some(Address::Inet(concrete(inet))),
                None if so.so_family != AF_UNIX => {
                    Some(Address::Inet((any_host(so.so_family), 0).into()))
                }
                name => name,
            })
        })
    }
}
