//! What each card says. A change is found by asking again of the state at the stop before.

use crate::explain::state_name;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::FileId;
use crate::kernel::sock::{Socket, State};
use crate::kernel::vfs::{VData, Vfs, VnodeId};
use crate::scene::Moment;
use crate::scene::card::Field;

fn field(plain: &'static str, name: &'static str, value: impl ToString) -> Field {
    Field { plain, name, value: value.to_string(), old: None }
}

/// What `read` gives now, each with its earlier value if that was another.
pub fn with_changes(moment: &Moment, read: impl Fn(&Kernel) -> Vec<Field>) -> Vec<Field> {
    let mut fields = read(moment.kernel);
    for (field, before) in fields.iter_mut().zip(read(moment.previous)) {
        field.old = Some(before.value).filter(|old| *old != field.value);
    }
    fields
}

pub fn of_file(kernel: &Kernel, fp: FileId, has_offset: bool) -> Vec<Field> {
    let Some(file) = kernel.files.get(fp) else { return vec![] };
    let mut fields = vec![field("Users", "f_count", file.f_count)];
    if has_offset {
        fields.push(field("Offset", "f_offset", file.f_offset));
    }
    fields.push(field("Mode", "f_flag", mode(file.f_flag)));
    fields
}

fn mode(f_flag: i32) -> String {
    let letters = [(FREAD, "R"), (FWRITE, "W")].into_iter().filter(|(bit, _)| f_flag & bit != 0);
    let mut names: Vec<_> = letters.map(|(_, letter)| letter).collect();
    names.extend(short_bit_names(FILE_FLAGS, f_flag & (FAPPEND | FNONBLOCK | FNDELAY), "F"));
    names.join("|")
}

pub fn of_vnode(kernel: &Kernel, vp: VnodeId) -> Vec<Field> {
    let Some(vnode) = kernel.vnodes.get(vp) else { return vec![] };
    let kind = name_in(VNODE_TYPES, vnode.v_type).unwrap_or_default();
    vec![
        field("Holds", "v_count", vnode.v_count),
        field("Kind", "v_type", format!("{kind}, {}", vnode.v_vfsp.name())),
    ]
}

/// The type of a vnode's `v_data`.
pub fn data_name(kernel: &Kernel, vp: VnodeId) -> &'static str {
    let vnode = &kernel.vnodes[vp];
    match &vnode.v_data {
        VData::Znode(_) => "znode_t",
        VData::Ctfs(_) => "ctfs node",
        VData::Unknown if vnode.v_vfsp == Vfs::Inferred => "inferred",
        VData::Unknown => "not modelled",
        VData::Dev(_) if vnode.v_type == VCHR => "snode",
        VData::Dev(_) => "node",
        VData::Fifo(_) => "fifonode_t",
        VData::Socket(_) => "sonode",
        VData::Port(_) => "port_t",
    }
}

pub fn of_data(kernel: &Kernel, vp: VnodeId) -> Vec<Field> {
    let Some(vnode) = kernel.vnodes.get(vp) else { return vec![] };
    match &vnode.v_data {
        VData::Znode(id) => vec![
            field("Size", "z_size", kernel.znodes[*id].z_size),
            field("Names", "z_links", kernel.znodes[*id].z_links),
            field("Number", "z_id", id.0),
        ],
        VData::Ctfs(node) => {
            let contract = node.ct.map(|ct| field("Contract", "ct_id", ct.0));
            [field("File", "", node.role.name())].into_iter().chain(contract).collect()
        }
        VData::Fifo(fifo) => vec![field("Bytes", "fn_count", fifo.fn_mp.count())],
        VData::Socket(so) => vec![field("State", "", socket_state(so)), address(so)],
        VData::Port(port) => vec![
            field("Events", "portq_nent", port.portq_list.len),
            field("Slots", "port_curr", port.port_curr),
        ],
        VData::Dev(_) | VData::Unknown => vec![],
    }
}

pub fn socket_state(so: &Socket) -> &'static str {
    match (so.so_error, so.state) {
        (Some(errno), _) => errno.name(),
        (_, State::Connected) if so.cant_send && so.cant_receive => "shut",
        (_, State::Connected) if so.cant_send => "cannot send",
        (_, State::Connected) if so.cant_receive => "at EOF",
        (_, state) => state_name(state),
    }
}

fn address(so: &Socket) -> Field {
    match (&so.remote, &so.local) {
        (Some(remote), _) => field("To", "", remote),
        (_, Some(local)) => field("At", "", local),
        _ => field("At", "", "no name"),
    }
}
