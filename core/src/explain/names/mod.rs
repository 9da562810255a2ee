//! What things are called, in plain text. Captions, pictures and questions share these names.

pub mod contract;
pub mod port;
pub mod zfs;

use crate::kernel::Kernel;
use crate::kernel::abi::{SIGNALS, name_in};
use crate::kernel::proc::SigSet;
use crate::kernel::sock::State;
use crate::kernel::vfs::{VData, VnodeId};

/// Its path, or what it is if it has none.
pub fn vnode_name(kernel: &Kernel, vp: VnodeId) -> String {
    let vnode = &kernel.vnodes[vp];
    if let Some(path) = &vnode.v_path {
        return path.to_string();
    }
    match &vnode.v_data {
        VData::Fifo(_) => pipe_end_name(kernel, vp),
        VData::Socket(so) => format!("socket {}", so.number),
        VData::Port(port) if port.port_pid.0 == 100 => format!("port {}", port.port_fd),
        VData::Port(port) => format!("port {} of {}", port.port_fd, port.port_pid.0),
        _ => "a file".into(),
    }
}

/// A pipe has a read end and a write end until its other direction is used.
pub fn runs_both_ways(kernel: &Kernel, vp: VnodeId) -> bool {
    let fifo = kernel.fifo(vp);
    let second_end = if fifo.end == 1 { Some(vp) } else { fifo.fn_dest };
    let second_end = second_end.filter(|vp| kernel.vnodes.get(*vp).is_some());
    second_end.is_some_and(|vp| kernel.fifo(vp).fn_mp.has_been_used())
}

/// In words, since a number would be taken for a descriptor.
fn pipe_end_name(kernel: &Kernel, vp: VnodeId) -> String {
    let fifo = kernel.fifo(vp);
    let ends = if runs_both_ways(kernel, vp) { ["first", "second"] } else { ["read", "write"] };
    match fifo.fn_ino {
        1 => format!("the pipe's {} end", ends[fifo.end]),
        number => format!("the {} end of pipe {number}", ends[fifo.end]),
    }
}

/// The last part of a path.
pub fn base_name(path: &str) -> &str {
    path.rsplit('/').find(|name| !name.is_empty()).unwrap_or("/")
}

pub fn signal_name(sig: i32) -> String {
    name_in(SIGNALS, sig).map_or_else(|| format!("signal {sig}"), String::from)
}

/// The names of the signals in `set`, or how many they are if they are many.
pub fn signal_names(set: SigSet) -> String {
    let names: Vec<_> = (1..64).filter(|sig| set >> sig & 1 != 0).map(signal_name).collect();
    if names.len() > 6 { format!("{} signals", names.len()) } else { names.join(", ") }
}

/// What a wait status says.
pub fn fate(status: i32) -> String {
    if status & 0xff == 0 { format!("exit code {}", status >> 8) } else { signal_name(status) }
}

pub fn state_name(state: State) -> &'static str {
    match state {
        State::New => "new",
        State::Listening => "listening",
        State::Connecting => "connecting",
        State::Connected => "connected",
        State::Failed => "failed",
        State::Reset => "reset",
    }
}
