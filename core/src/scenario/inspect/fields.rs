//! The fields of each kind of object.

use super::Object;
use crate::kernel::Kernel;
use crate::scenario::Value;
use crate::scenario::record::STRUCTS;

/// For each kind: a name for its list of fields, how to reach its state, and each field's value.
macro_rules! fields {
    ($k:ident; $($names:ident: $kind:pat, $state:pat = $reach:expr => { $($field:ident: $value:expr),* $(,)? })*) => {
        $(pub const $names: &[&str] = &[$(stringify!($field)),*];)*

        const ALL: &[&[&str]] = &[$($names),*];

        impl Object {
            #[allow(unused_variables, reason = "the patterns are shared with `field`")]
            pub fn field_names(self) -> &'static [&'static str] {
                match self {
                    $($kind => $names,)*
                    _ => &[],
                }
            }

            pub fn field(self, $k: &Kernel, name: &str) -> Option<Value> {
                match self {
                    // A process that has ended still has its roots, and an empty table.
                    _ if self.is_freed($k) && !matches!(self, Object::Proc(_)) => None,
                    $($kind => {
                        let $state = $reach;
                        match name {
                            $(stringify!($field) => Some(Value::from($value)),)*
                            _ => None,
                        }
                    })*
                    _ => None,
                }
            }
        }
    };
}

fields! { k;
    ROOTS: Object::Proc(pid), fip = k.fip(pid) => {
        fi_nfiles: fip.fi_nfiles,
        fi_list: Object::Slots(pid),
        fi_rlist: Value::from_iter(fip.fi_rlist.iter().map(|nfiles| Object::Retired(pid, *nfiles))),
        fi_badfd: fip.fi_badfd,
        fi_action: fip.fi_action,
        p_fno_ctl: k.procs[pid].p_fno_ctl,
    }
    SLOT: Object::Slot(pid, fd), entry = k.fip(pid).entry(fd) => {
        uf_file: entry.uf_file.map(Object::File),
        uf_alloc: entry.uf_alloc,
        uf_busy: entry.uf_busy,
        uf_refcnt: entry.uf_refcnt,
        uf_flag: entry.uf_flag,
        uf_portfd: Value::list(vec![]),
    }
    RETIRED: Object::Retired(_, size), nfiles = size => { ur_nfiles: nfiles }
    FILE: Object::File(fp), file = &k.files[fp] => {
        f_count: file.f_count,
        f_offset: file.f_offset,
        f_flag: file.f_flag,
        f_vnode: file.f_vnode.map(Object::Vnode),
    }
    VNODE: Object::Vnode(vp), vnode = &k.vnodes[vp] => {
        v_count: vnode.v_count,
        v_type: vnode.v_type,
        v_path: vnode.v_path.as_deref(),
        v_vfsp: Object::Vfs(vnode.v_vfsp),
        v_data: Object::v_data(k, vp),
    }
    ZNODE: Object::Znode(vp), id = k.vnodes[vp].inode()? => {
        z_id: id.0,
        z_size: k.inodes[id].z_size,
        z_links: k.inodes[id].z_links,
        z_unlinked: k.inodes[id].z_unlinked,
    }
    FIFONODE: Object::Fifonode(vp), fifo = k.fifo(vp) => {
        fn_count: fifo.fn_mp.count(),
        fn_dest: fifo.fn_dest.map(Object::Fifonode),
        fn_ino: fifo.fn_ino,
    }
    SONODE: Object::Sonode(vp), so = k.socket(vp) => {
        so_family: so.so_family,
        so_type: so.so_type,
        so_error: so.so_error.map_or(0, |errno| errno as i32),
        so_rcv_queued: so.so_rcv.count(),
        so_acceptq_len: so.so_acceptq.len(),
    }
    THREAD: Object::Thread(tid), thread = &k.threads[tid] => { t_tid: thread.t_tid }
}

pub fn all_fields() -> impl Iterator<Item = &'static str> {
    ALL.iter().copied().chain(STRUCTS.iter().map(|kind| kind.fields)).flatten().copied()
}
