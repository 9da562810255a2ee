//! How the headers lay out the structures that cross the seam. Numbers are little-endian.

use crate::kernel::abi::{AF_INET, AF_INET6, AF_UNIX};
use crate::kernel::io::Stat;
use crate::kernel::sock::Address;
use std::net::{IpAddr, SocketAddr};

pub const SECOND: i64 = 1_000_000_000;
/// When the clock starts, in nanoseconds since 1970: the first instant of 2026.
pub const BOOT_DATE: i64 = 1_767_225_600 * SECOND;

pub const POLLFD_SIZE: u64 = 8;
pub const POLLFD_REVENTS: u64 = 6;
pub const FILE_OBJ_SIZE: u64 = 80;
pub const FILE_OBJ_NAME: usize = 72;
pub const AIOCB_SIZE: u64 = 84;
pub const AIOCB_BUF: usize = 8;
pub const AIOCB_OPCODE: usize = 80;

/// The signed number of `size` bytes at `offset`, or 0 if `bytes` ends before it does.
pub fn field(bytes: &[u8], offset: usize, size: usize) -> i64 {
    let Some(field) = bytes.get(offset..offset + size) else { return 0 };
    let mut word = [0; 8];
    word[8 - size..].copy_from_slice(field);
    i64::from_le_bytes(word) >> (64 - 8 * size)
}

/// Numbers one after another, each with its size.
pub fn pack(fields: &[(i64, usize)]) -> Vec<u8> {
    fields.iter().flat_map(|&(value, size)| value.to_le_bytes().into_iter().take(size)).collect()
}

/// A `timespec` in nanoseconds, if it is valid.
pub fn timespec(bytes: &[u8], offset: usize) -> Option<i64> {
    let (seconds, nanoseconds) = (field(bytes, offset, 8), field(bytes, offset + 8, 8));
    let is_valid = seconds >= 0 && (0..SECOND).contains(&nanoseconds);
    is_valid.then(|| seconds.saturating_mul(SECOND).saturating_add(nanoseconds))
}

/// `struct stat`, as far as `st_blocks`.
pub fn stat(stat: &Stat) -> Vec<u8> {
    let size = stat.st_size as i64;
    let mut fields = vec![(1, 8), (stat.st_ino.into(), 8), (stat.st_mode.into(), 4)];
    fields.extend([(stat.st_nlink.into(), 4), (0, 4), (0, 4), (0, 8), (size, 8)]);
    for date in stat.times.0.map(|time| time.saturating_add(BOOT_DATE)) {
        fields.extend([(date / SECOND, 8), (date % SECOND, 8)]);
    }
    fields.extend([(4096, 8), (stat.st_size.div_ceil(512) as i64, 8)]);
    pack(&fields)
}

/// Nothing if its family is unknown, or it is too short for that.
pub fn parse_sockaddr(bytes: &[u8]) -> Option<Address> {
    let port = (field(bytes, 2, 2) as u16).swap_bytes();
    let host: IpAddr = match field(bytes, 0, 2) as i32 {
        AF_INET => <[u8; 4]>::try_from(bytes.get(4..8)?).ok()?.into(),
        AF_INET6 => <[u8; 16]>::try_from(bytes.get(8..24)?).ok()?.into(),
        AF_UNIX => {
            let path = bytes[2..].split(|byte| *byte == 0).next()?;
            return Some(Address::Unix(String::from_utf8_lossy(path).into()));
        }
        _ => return None,
    };
    Some(Address::Inet(SocketAddr::new(host, port)))
}

/// Only a socket of `AF_UNIX` can have no name.
pub fn sockaddr(address: Option<&Address>) -> Vec<u8> {
    let mut bytes = pack(&[(address.map_or(AF_UNIX, Address::family).into(), 2)]);
    match address {
        Some(Address::Inet(inet)) => {
            bytes.extend(inet.port().to_be_bytes());
            match inet.ip() {
                IpAddr::V4(host) => bytes.extend(host.octets()),
                IpAddr::V6(host) => bytes.extend([0; 4].into_iter().chain(host.octets())),
            }
            bytes.extend([0; 8]);
        }
        Some(Address::Unix(path)) => bytes.extend(path.bytes().chain([0])),
        None => bytes.push(0),
    }
    bytes
}
