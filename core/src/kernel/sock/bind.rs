//! Addresses: taking one, and finding who has one.

use super::address::{any_host, concrete, covers, is_local};
use super::{Address, SockProbe, Socket, State};
use crate::kernel::Errno::*;
use crate::kernel::abi::{AF_UNIX, AT_FDCWD, VSOCK};
use crate::kernel::fd::Fd;
use crate::kernel::vfs::{Name, NewFile, VnodeId};
use crate::kernel::{At, Cpu, Func, Kernel, Sys, Why};
use std::net::SocketAddr;

/// The ports that the kernel chooses from.
const FIRST_ANONYMOUS: u16 = 32768;

/// What a bound socket is found by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Port(u16),
    /// The inode number of the file that names it.
    File(u32),
}

impl Socket {
    fn binding(&self) -> Option<Binding> {
        match self.local.as_ref()? {
            Address::Inet(address) => Some(Binding::Port(address.port())),
            Address::Unix(_) => self.name.map(Binding::File),
        }
    }
}

impl Kernel {
    /// The oldest socket with this binding for which `wanted` is true. Connections share the port of
    /// their listener, which is older than they are.
    fn find_bound(
        &mut self,
        binding: Binding,
        wanted: &dyn Fn(&Socket) -> bool,
    ) -> Option<VnodeId> {
        let sharers = self.bound.range((binding, VnodeId(0))..=(binding, VnodeId(u32::MAX)));
        let mut seen = 0;
        let found =
            sharers.map(|(_, vp)| *vp).inspect(|_| seen += 1).find(|vp| wanted(self.socket(*vp)));
        self.scanned(4 * seen);
        found
    }

    pub(super) fn set_local(&mut self, vp: VnodeId, address: Address) {
        self.socket_mut(vp).local = Some(address);
        if let Some(binding) = self.socket(vp).binding() {
            self.bound.insert_mut((binding, vp));
        }
    }

    pub(super) fn unbind(&mut self, vp: VnodeId) {
        if let Some(binding) = self.socket(vp).binding() {
            self.bound.remove_mut(&(binding, vp));
        }
    }

    fn is_taken(&mut self, address: SocketAddr, so_type: i32) -> bool {
        let clashes = |so: &Socket| match so.local {
            Some(Address::Inet(other)) if so.so_type == so_type => {
                covers(other, address) || covers(address, other)
            }
            _ => false,
        };
        self.find_bound(Binding::Port(address.port()), &clashes).is_some()
    }
}

impl Cpu<'_> {
    pub(super) fn need_family(&mut self, vp: VnodeId, address: &Address) -> Sys<()> {
        if address.family() == self.k.socket(vp).so_family {
            return Ok(());
        }
        self.fail(EAFNOSUPPORT, Why::OtherFamily(address.clone()))
    }

    pub fn bind(&mut self, fd: Fd, address: &Address) -> Sys<()> {
        self.with_socket(fd, |cpu, vp, _| {
            if cpu.k.socket(vp).local.is_some() {
                return cpu.fail(EINVAL, Why::Bound);
            }
            cpu.need_family(vp, address)?;
            match address {
                Address::Inet(address) => cpu.bind_inet(vp, *address)?,
                Address::Unix(path) => {
                    let name =
                        cpu.vn_createat(&from_cwd(path), 0o777, NewFile::Socket, EADDRINUSE)?;
                    cpu.k.socket_mut(vp).name = Some(name);
                    cpu.k.set_local(vp, address.clone());
                }
            }
            cpu.fire(SockProbe::Bind { vp });
            Ok(())
        })
    }

    /// Port 0 asks for any.
    fn bind_inet(&mut self, vp: VnodeId, mut address: SocketAddr) -> Sys<()> {
        let so_type = self.k.socket(vp).so_type;
        if !is_local(address) {
            return self.fail(EADDRNOTAVAIL, Why::NotThisHost(Address::Inet(address)));
        }
        let any = address.port() == 0;
        for _ in 0..if any { FIRST_ANONYMOUS } else { 1 } {
            if any {
                address.set_port(FIRST_ANONYMOUS | self.k.next_port);
                self.k.next_port = self.k.next_port.wrapping_add(1);
            }
            if !self.k.is_taken(address, so_type) {
                self.k.set_local(vp, Address::Inet(address));
                return Ok(());
            }
        }
        self.fail(EADDRINUSE, Why::AddressTaken(Address::Inet(address)))
    }

    /// Gives an Internet socket an address if it has none: a concrete one if it is to send.
    pub(super) fn bind_implicitly(&mut self, vp: VnodeId, sending: bool) -> Sys<()> {
        let so = self.k.socket(vp);
        if so.local.is_some() || so.so_family == AF_UNIX {
            return Ok(());
        }
        let any = SocketAddr::new(any_host(so.so_family), 0);
        self.bind_inet(vp, if sending { concrete(any) } else { any })
    }

    pub fn listen(&mut self, fd: Fd) -> Sys<()> {
        self.with_socket(fd, |cpu, vp, _| {
            let so = cpu.k.socket(vp);
            match so.state {
                _ if so.is_datagram() => return cpu.fail(EOPNOTSUPP, Why::NoConnections),
                State::New if so.so_family == AF_UNIX && so.local.is_none() => {
                    return cpu.fail(EINVAL, Why::Unbound);
                }
                State::New | State::Listening => cpu.bind_implicitly(vp, false)?,
                _ => return cpu.fail(EINVAL, Why::SocketState(vp)),
            }
            cpu.so_listen(vp);
            Ok(())
        })
    }

    pub(super) fn so_listen(&mut self, vp: VnodeId) {
        self.k.socket_mut(vp).state = State::Listening;
        self.fire_in(&[Func::socket_listen], SockProbe::Listen { vp });
    }

    /// The socket on this machine that takes what `vp` sends to `address`: a listener, or another
    /// datagram socket.
    pub(super) fn find_receiver(&mut self, vp: VnodeId, address: &Address) -> Sys<Option<VnodeId>> {
        let so_type = self.k.socket(vp).so_type;
        let receives = |so: &Socket| {
            so.so_type == so_type && (so.is_datagram() || so.state == State::Listening)
        };
        match address {
            Address::Inet(target) => {
                let target = concrete(*target);
                Ok(self.k.find_bound(Binding::Port(target.port()), &|so| {
                    receives(so)
                        && matches!(so.local, Some(Address::Inet(own)) if covers(own, target))
                }))
            }
            Address::Unix(path) => self.enter(Func::so_ux_lookup, |cpu| {
                let file = cpu.lookup(&from_cwd(path), true)?;
                let (v_type, name) = (cpu.k.vnodes[file].v_type, cpu.k.stat(file).st_ino);
                cpu.vn_rele(file);
                match cpu.k.find_bound(Binding::File(name), &|_| true) {
                    _ if v_type != VSOCK => cpu.fail(ENOTSOCK, Why::NotSocketName(path.clone())),
                    Some(other) if cpu.k.socket(other).so_type != so_type => {
                        cpu.fail(EPROTOTYPE, Why::OtherType(path.clone()))
                    }
                    found => Ok(found.filter(|other| receives(cpu.k.socket(*other)))),
                }
            }),
        }
    }
}

fn from_cwd(path: &Name) -> At {
    At { dirfd: AT_FDCWD, path: path.clone() }
}
