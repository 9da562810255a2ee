//! Where a socket is.

use crate::kernel::abi::{AF_INET, AF_INET6, AF_UNIX};
use crate::kernel::vfs::Name;
use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

#[derive(Clone, Debug, PartialEq)]
pub enum Address {
    Inet(SocketAddr),
    Unix(Name),
}

impl Address {
    /// Whatever is not a host and a port is a path.
    pub fn parse(text: Name) -> Address {
        text.parse().map_or(Address::Unix(text), Address::Inet)
    }

    pub fn family(&self) -> i32 {
        match self {
            Address::Inet(SocketAddr::V4(_)) => AF_INET,
            Address::Inet(SocketAddr::V6(_)) => AF_INET6,
            Address::Unix(_) => AF_UNIX,
        }
    }
}

pub fn is_local(address: SocketAddr) -> bool {
    let ip = address.ip().to_canonical();
    ip.is_loopback() || ip.is_unspecified()
}

pub fn any_host(family: i32) -> IpAddr {
    if family == AF_INET { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
}

/// The same port on the loopback address, if it names no host.
pub fn concrete(address: SocketAddr) -> SocketAddr {
    match address.ip() {
        IpAddr::V4(ip) if ip.is_unspecified() => (Ipv4Addr::LOCALHOST, address.port()).into(),
        IpAddr::V6(ip) if ip.is_unspecified() => (Ipv6Addr::LOCALHOST, address.port()).into(),
        _ => address,
    }
}

/// Whether what is sent to `target` reaches a socket bound to `bound`. `[::]` takes both families.
pub fn covers(bound: SocketAddr, target: SocketAddr) -> bool {
    let (host, wanted) = (bound.ip().to_canonical(), target.ip().to_canonical());
    bound.port() == target.port()
        && (host == wanted || host.is_unspecified() && (host.is_ipv6() || wanted.is_ipv4()))
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Address::Inet(address) => write!(f, "{address}"),
            Address::Unix(path) => f.write_str(path),
        }
    }
}
