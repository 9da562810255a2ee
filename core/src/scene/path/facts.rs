//! What each card says. A change is found by asking again of the state one step earlier.

use crate::explain::{state_name, vnode_name};
use crate::inspect::Object;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fd::FileId;
use crate::kernel::sock::{Socket, State};
use crate::kernel::vfs::{VData, Vfs, VnodeId};

pub struct Facts {
    pub title: String,
    /// The first is the one that a compact card shows.
    pub fields: Vec<Field>,
}

pub struct Field {
    pub name: &'static str,
    /// For a row that is too narrow for the name.
    pub short_name: &'static str,
    pub value: String,
}

impl Field {
    fn new(name: &'static str, short_name: &'static str, value: String) -> Field {
        Field { name, short_name, value }
    }

    /// One whose name has no prefix to lose.
    fn plain(name: &'static str, value: String) -> Field {
        Field::new(name, name, value)
    }
}

pub fn of_file(kernel: &Kernel, fp: FileId, seekable: bool) -> Option<Facts> {
    let file = kernel.files.get(fp)?;
    let shown = file.f_flag & (FREAD | FWRITE | FAPPEND | FNONBLOCK | FNDELAY);
    let flags = if shown.count_ones() > 1 {
        let access = [(FREAD, "R"), (FWRITE, "W")].into_iter().filter(|(bit, _)| shown & bit != 0);
        let mut names: Vec<_> = access.map(|(_, letter)| letter).collect();
        names.extend(short_bit_names(FILE_FLAGS, shown & !(FREAD | FWRITE), "F"));
        names.join("|")
    } else {
        bit_names(FILE_FLAGS, shown)
    };
    let mut fields = vec![
        Field::new("f_count", "count", file.f_count.to_string()),
        Field::new("f_flag", "flag", flags),
    ];
    if seekable {
        fields.insert(1, Field::new("f_offset", "offset", file.f_offset.to_string()));
    }
    Some(Facts { title: Object::File(fp).to_string(), fields })
}

pub fn of_vnode(kernel: &Kernel, vp: VnodeId) -> Option<Facts> {
    let vnode = kernel.vnodes.get(vp)?;
    let v_type = name_in(VNODE_TYPES, vnode.v_type)?.into();
    let fields = vec![
        Field::new("v_count", "count", vnode.v_count.to_string()),
        Field::new("v_type", "type", v_type),
        Field::new("v_vfsp", "vfsp", vnode.v_vfsp.name().into()),
    ];
    Some(Facts { title: vnode_name(kernel, vp), fields })
}

pub fn of_data(kernel: &Kernel, vp: VnodeId) -> Option<Facts> {
    let vnode = kernel.vnodes.get(vp)?;
    let (title, fields) = match &vnode.v_data {
        VData::Znode(id) => {
            let znode = &kernel.znodes[*id];
            let fields = vec![
                Field::new("z_size", "size", znode.z_size.to_string()),
                Field::new("z_links", "links", znode.z_links.to_string()),
                Field::new("z_id", "id", id.0.to_string()),
                Field::new("z_unlinked", "unlinked", u8::from(znode.z_unlinked).to_string()),
            ];
            (if znode.z_unlinked { "znode, unlinked" } else { "znode" }, fields)
        }
        VData::Ctfs(node) => {
            let mut fields = vec![Field::plain("file", node.role.name().into())];
            fields.extend(node.ct.map(|ct| Field::plain("contract", ct.0.to_string())));
            ("ctfs node", fields)
        }
        VData::Unknown if vnode.v_vfsp == Vfs::Inferred => ("inferred", vec![]),
        VData::Unknown => ("not modelled", vec![]),
        VData::Dev(_) => (if vnode.v_type == VCHR { "snode" } else { "node" }, vec![]),
        VData::Fifo(fifo) => (
            if fifo.fn_dest.is_some() { "fifonode" } else { "fifonode, alone" },
            vec![Field::new("fn_count", "count", fifo.fn_mp.count().to_string())],
        ),
        VData::Socket(so) => ("sonode", socket_fields(so)),
        VData::Port(port) => (
            "port_t",
            vec![
                Field::new("portq_nent", "nent", port.portq_list.len.to_string()),
                Field::new("port_curr", "curr", port.port_curr.to_string()),
            ],
        ),
    };
    Some(Facts { title: title.into(), fields })
}

fn socket_fields(so: &Socket) -> Vec<Field> {
    let state = match (so.so_error, so.state) {
        (Some(errno), _) => errno.name(),
        (_, State::Connected) if so.cant_send && so.cant_receive => "shut",
        (_, State::Connected) if so.cant_send => "no send",
        (_, State::Connected) if so.cant_receive => "at EOF",
        (_, state) => state_name(state),
    };
    let address = match (&so.remote, &so.local) {
        (Some(remote), _) => Field::plain("to", remote.to_string()),
        (_, Some(local)) => Field::plain("at", local.to_string()),
        _ => Field::plain("at", "no name".into()),
    };
    vec![Field::plain("state", state.into()), address]
}
