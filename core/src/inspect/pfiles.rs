//! A process as `pfiles` prints it.

use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, FileId, open_flags};
use crate::kernel::proc::Pid;
use crate::kernel::sock::{Address, Socket, State};
use crate::kernel::vfs::VData;

/// Descriptors after this many are only counted.
const MOST: usize = 500;

/// The bits of `f_flag` that `F_GETXFL` gives, as open flags.
fn flags(f_flag: i32) -> String {
    let flags = open_flags(f_flag);
    let mode = name_in(ACCESS_MODES, flags & O_ACCMODE).unwrap_or_default();
    match flags & !O_ACCMODE {
        0 => mode.into(),
        rest => format!("{mode}|{}", bit_names(OPEN_FLAGS, rest)),
    }
}

fn socket_name(so: &Socket, address: Option<&Address>) -> String {
    let family = name_in(FAMILIES, so.so_family).unwrap_or_default();
    match address {
        Some(Address::Inet(inet)) => format!("{family} {}  port: {}", inet.ip(), inet.port()),
        Some(Address::Unix(path)) => format!("{family} {path}"),
        None if so.so_family == AF_UNIX => family.into(),
        None => {
            format!("{family} {}  port: 0", if so.so_family == AF_INET { "0.0.0.0" } else { "::" })
        }
    }
}

fn descriptor(kernel: &Kernel, pid: Pid, fd: Fd, fp: FileId) -> Option<String> {
    let file = &kernel.files[fp];
    let (vnode, stat) = (kernel.vnodes.get(file.f_vnode?)?, kernel.stat(file.f_vnode?));
    let kind = name_in(MODE_BITS, stat.st_mode & S_IFMT)?;
    // The device numbers are the model's own.
    let size = match kernel.dev_node(file.f_vnode?).and_then(|node| node.major()) {
        Some(major) => format!("rdev:{major},0"),
        _ if vnode.v_type == VSOCK => "rdev:0,0".into(),
        _ => format!("size:{}", stat.st_size),
    };
    let (mode, device, ino) = (stat.st_mode & !S_IFMT, 256 + vnode.v_vfsp as i32, stat.st_ino);
    if vnode.v_type == VPORT {
        return Some(format!(
            "{fd:4}: {kind} mode:0{mode:03o} dev:{device},0 uid:0 gid:0 {size}\n"
        ));
    }
    let marks = match kernel.fip(pid).entry(fd).uf_flag {
        0 => String::new(),
        uf_flag => format!(" {}", bit_names(SLOT_FLAGS, uf_flag)),
    };
    let mut text = format!(
        "{fd:4}: {kind} mode:0{mode:03o} dev:{device},0 ino:{ino} uid:0 gid:0 {size}\n      {}{marks}\n",
        flags(file.f_flag)
    );
    match &vnode.v_data {
        VData::Znode(_) | VData::Dev(_) | VData::Ctfs(_) | VData::Unknown => {
            text += &format!("      {}\n      offset:{}\n", vnode.path(), file.f_offset)
        }
        VData::Fifo(fifo) if fifo.named.is_some() => text += &format!("      {}\n", vnode.path()),
        VData::Fifo(_) | VData::Port(_) => {}
        VData::Socket(so) => {
            let kind = name_in(SOCKET_TYPES, so.so_type)?;
            text += &format!("\t{kind}\n\tsockname: {}\n", socket_name(so, so.local.as_ref()));
            if so.state == State::Connected {
                text += &format!("\tpeername: {}\n", socket_name(so, so.remote.as_ref()));
            }
        }
    }
    Some(text)
}

pub fn pfiles(kernel: &Kernel, pid: Pid) -> String {
    let Some(proc) = kernel.procs.get(pid).filter(|proc| proc.is_alive()) else {
        return format!("pfiles: cannot examine {}: no such process\n", pid.0);
    };
    let name = proc.u_comm.as_deref().unwrap_or("scenario");
    let limit = proc.known_limit().map_or("unknown".into(), |limit| limit.to_string());
    let mut text = format!("{}:\t{name}\n  Current rlimit: {limit} file descriptors\n", pid.0);
    let mut open = kernel.fip(pid).open_from(0);
    text.extend(open.by_ref().take(MOST).filter_map(|(fd, fp)| descriptor(kernel, pid, fd, fp)));
    if let Some((fd, _)) = open.next() {
        text += &format!(
            "… and {} more\n",
            kernel.fip(pid).busy_between(fd, kernel.fip(pid).fi_nfiles)
        );
    }
    text
}

/// The lines that `pfiles` has for one `file_t`, in each process that has it.
pub fn pfiles_of_file(kernel: &Kernel, wanted: FileId) -> String {
    let mut text = String::new();
    for &pid in kernel.pids.iter().take(MOST) {
        let open = kernel.fip(pid).open_from(0).filter(|(_, fp)| *fp == wanted);
        let lines: String =
            open.take(MOST).filter_map(|(fd, fp)| descriptor(kernel, pid, fd, fp)).collect();
        if !lines.is_empty() {
            let name = kernel.procs[pid].u_comm.as_deref().unwrap_or("scenario");
            text += &format!("{}:\t{name}\n{lines}", pid.0);
        }
    }
    if text.is_empty() { "No process has this file open.\n".into() } else { text }
}
