//! The file systems. Each gives its vnodes a table of [`VnodeOps`](super::vfs::VnodeOps), and keeps
//! its own part of them in `v_data`. Those of sockets, ports and contracts are with their subsystems.

pub mod dev;
pub mod fifofs;
pub mod zfs;
