//! The fields of each kind of object.

use super::Object;
use crate::inspect::Value;
use crate::inspect::record::STRUCTS;
use crate::kernel::Kernel;
use crate::kernel::contract::{DEVICE, QueueId, TYPE_NAMES, Term};
use crate::kernel::port::EventList;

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
    PROC: Object::Proc(pid), _ = () => {
        p_user: Object::User(pid),
        p_fno_ctl: k.procs[pid].known_limit().map_or("unknown".into(), Value::from),
        p_ct_process: k.procs[pid].p_ct_process.map(Object::Contract),
        p_ct_held: objects(&k.procs[pid].p_ct_held, Object::Contract),
        p_ct_equeue: Value::from_iter(k.procs[pid].p_ct_equeue.map(|queue| queue.map(Object::Queue))),
    }
    USER: Object::User(pid), _ = () => { u_finfo: Object::Finfo(pid) }
    FINFO: Object::Finfo(pid), fip = k.fip(pid) => {
        fi_nfiles: fip.fi_nfiles,
        fi_list: Object::Slots(pid),
        fi_rlist: Value::from_iter(fip.fi_rlist.iter().map(|nfiles| Object::Retired(pid, *nfiles))),
        fi_badfd: fip.fi_badfd,
        fi_action: fip.fi_action,
    }
    SLOT: Object::Slot(pid, fd), entry = k.fip(pid).entry(fd) => {
        uf_file: entry.uf_file.map(Object::File),
        uf_alloc: entry.uf_alloc,
        uf_busy: entry.uf_busy,
        uf_refcnt: entry.uf_refcnt,
        uf_flag: entry.uf_flag,
        uf_portfd: Value::from_iter(k.portfds(entry.uf_portfd).map(Object::PortFd)),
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
        v_op: Object::Vnodeops(vp),
        v_data: Object::v_data(k, vp),
    }
    VNODEOPS: Object::Vnodeops(vp), ops = k.ops(vp) => {
        vop_open: ops.vop_open.0.name(),
        vop_close: ops.vop_close.0.name(),
        vop_read: ops.vop_read.as_ref().map_or("fs_nosys", |op| op.0.name()),
        vop_write: ops.vop_write.as_ref().map_or("fs_nosys", |op| op.0.name()),
    }
    ZNODE: Object::Znode(vp), id = k.find_znode(vp)? => {
        z_id: k.z_id(id).0,
        z_size: k.znodes[id].z_size,
        z_links: k.znodes[id].z_links,
        z_unlinked: k.znodes[id].z_unlinked,
    }
    POOL: Object::Pool | Object::Txgs | Object::Itxs | Object::Log | Object::Uberblock, pool = k.pool()? => {
        tx_open_txg: pool.txg.open,
        spa_last_synced_txg: pool.spa_last_synced_txg(),
        ds_prev_snap_txg: pool.mos.ds_prev_snap_txg(),
        zl_itx_list: Value::from_iter(pool.zilog.zl_itx_list.iter_from(0).map(|(_, itx)| itx)),
        zh_log: Value::from_iter(pool.disk.live_log().map(|(_, record)| record)),
        z_unlinkedobj: Value::from_iter(pool.z_unlinkedobj.iter().map(|id| id.0)),
    }
    ARC: Object::Arc, arc = &k.pool()?.arc => {
        demand_data_hits: arc.demand_data_hits,
        demand_data_misses: arc.demand_data_misses,
        data_size: arc.data_size(),
    }
    DNODE: Object::Dnode(obj), phys = k.pool()?.tree(obj)?.phys => {
        dn_object: obj.id.0,
        dn_nlevels: u32::from(phys.dn_nlevels),
        dn_datablksz: phys.dn_datablksz,
        dn_maxblkid: phys.dn_maxblkid,
        dn_indblkshift: phys.dn_indblkshift,
        dn_nblkptr: 1,
        dn_blkptr: Value::from_iter([phys.dn_blkptr]),
    }
    DBUF: Object::Dbuf(place), (is_dirty, list) = k.pool()?.in_memory(place)? => {
        db_level: u32::from(place.level),
        db_blkid: place.blkid,
        db_dirtycnt: is_dirty,
        b_state: list.map_or("anon", |list| list.name()),
    }
    BLOCK: Object::Block(dva), (pool, block) = (k.pool()?, k.pool()?.disk.get(dva)?) => {
        blk_dva: dva.0,
        blk_birth: block.birth,
        dva_state: pool.need_for(dva).name(),
        copies: u32::from(block.copies()),
        damaged_copies: u32::from(block.bad_copies),
    }
    SNAPSHOT: Object::Snapshot(txg), snapshot = k.pool()?.mos.snapshot(txg)? => {
        ds_snapname: &*snapshot.name,
        ds_creation_txg: txg,
        ds_bp: snapshot.ds_bp,
    }
    FIFONODE: Object::Fifonode(vp), fifo = k.fifo(vp) => {
        fn_count: fifo.fn_mp.count(),
        fn_dest: fifo.fn_dest.map(Object::Fifonode),
        fn_ino: fifo.fn_ino,
        fn_rcnt: fifo.named.map_or(1, |named| named.fn_rcnt),
        fn_wcnt: fifo.named.map_or(1, |named| named.fn_wcnt),
        fn_realvp: fifo.named.map(|named| Object::Vnode(named.fn_realvp)),
    }
    SONODE: Object::Sonode(vp), so = k.socket(vp) => {
        so_family: so.so_family,
        so_type: so.so_type,
        so_error: so.so_error.map_or(0, |errno| errno as i32),
        so_rcv_queued: so.so_rcv.count(),
        so_acceptq_len: so.so_acceptq.len,
    }
    THREAD: Object::Thread(tid), thread = &k.threads[tid] => {
        t_tid: thread.t_tid,
        lwp_ct_active: Value::from_iter([0, 1].map(|i| Some(Object::Template(tid, i)).filter(|it| !it.is_freed(k)))),
        lwp_ct_latest: Value::from_iter(thread.contracts.lwp_ct_latest.map(|ct| ct.map(Object::Contract))),
    }
    PORT: Object::Port(vp), port = k.port(vp) => {
        port_pid: port.port_pid.0,
        port_fd: port.port_fd,
        port_curr: port.port_curr,
        port_max_events: port.port_max_events,
        pc_fdcount: port.pc_fdcount,
        portq_list: events(&port.portq_list),
        portq_nent: port.portq_list.len,
        portq_get_list: events(&port.portq_get_list),
        portq_tnent: port.portq_get_list.len,
        portq_getn: port.portq_getn,
        portq_thread: Value::from_iter(port.portq_thread.iter().map(|waiter| Object::Waiter(vp, waiter.thread))),
        portq_nget: port.portq_nget(),
        portq_thrcnt: port.portq_thrcnt,
        portq_flags: port.portq_flags,
        portal_events: port.portq_alert.as_ref().map_or(0, |(_, alert)| alert.events),
        portal_user: port.portq_alert.as_ref().map(|(_, alert)| &alert.user),
        portal_pid: port.portq_alert.as_ref().map_or(0, |(pid, _)| pid.0),
    }
    KEVENT: Object::Kevent(kev), kevent = k.kevent(kev) => {
        portkev_source: kevent.event.source,
        portkev_object: Value::port_object(&kevent.event),
        portkev_events: kevent.event.events,
        portkev_user: &kevent.event.user,
        portkev_pid: kevent.portkev_pid.0,
        portkev_flags: kevent.portkev_flags,
    }
    PORTFD: Object::PortFd(kev), kevent = k.kevent(kev) => {
        pd_fd: Value::port_object(&kevent.event),
        pd_events: kevent.wanted(),
        pd_portev: Object::Kevent(kev),
    }
    WAITER: Object::Waiter(vp, tid), waiter = k.port(vp).waiter(tid)? => {
        portget_nget: waiter.portget_nget,
        portget_pid: waiter.portget_pid.0,
    }
    FILE_OBJ: Object::FileObj(addr), fo = k.file_obj(addr)? => {
        fo_name: &*fo.fo_name,
        fo_atime: fo.times.0[0],
        fo_mtime: fo.times.0[1],
        fo_ctime: fo.times.0[2],
    }
    AIOCB: Object::Aiocb(addr), cb = k.aiocb(addr)? => {
        aio_fildes: cb.aio_fildes,
        aio_offset: cb.aio_offset,
        aio_nbytes: cb.aio_nbytes,
        aio_buf: Value::Str(cb.aio_buf.clone()),
    }
    CONTRACT: Object::Contract(ct), it = k.contract(ct) => {
        ct_id: ct.0,
        ct_type: Object::CtType(it.terms.ct_type),
        ct_state: it.ct_state,
        ct_owner: it.ct_owner.map(|pid| pid.0),
        ct_regent: it.ct_regent.map(Object::Contract),
        ct_ref: it.ct_ref,
        ct_cuid: it.cred.uid,
        ct_cookie: it.terms.values[Term::Cookie as usize],
        ct_ev_info: it.terms.bits(Term::Informative),
        ct_ev_crit: it.terms.bits(Term::Critical),
        ct_evcnt: it.ct_evcnt,
        ct_events: Object::Queue(it.ct_events),
        ct_nevent: it.ct_nevent.map(Object::CtEvent),
        conp_members: Value::from_iter(it.conp_members.iter().map(|pid| pid.0)),
        conp_nmembers: it.conp_members.len(),
        conp_inherited: objects(&it.conp_inherited, Object::Contract),
        conp_ninherited: it.conp_inherited.len(),
        conp_params: it.terms.bits(Term::Param),
        conp_ev_fatal: it.terms.bits(Term::Fatal),
        cond_minor: (it.terms.bits(Term::Minor) != 0).then_some(DEVICE),
        cond_aset: it.terms.bits(Term::Aset),
        cond_noneg: it.terms.bits(Term::Noneg),
    }
    CT_TYPE: Object::CtType(index), ct_type = index => {
        ct_type_name: TYPE_NAMES[ct_type],
        ct_type_evid: k.ctfs.ct_type_evid[ct_type],
        ct_type_events: Object::Queue(QueueId::bundle(ct_type)),
    }
    QUEUE: Object::Queue(id), queue = k.queue(id) => {
        ctq_listno: queue.ctq_listno,
        ctq_events: Value::from_iter(queue.ctq_events.from(0).map(Object::CtEvent)),
        ctq_listeners: objects(&queue.ctq_listeners, Object::Listener),
        ctq_tail: objects(&queue.ctq_tail, Object::Listener),
        ctq_nlisteners: queue.ctq_listeners.len(),
        ctq_nreliable: queue.ctq_nreliable,
        ctq_flags: queue.ctq_flags,
        // The kernel sets this, and never looks at it.
        ctq_max: 20,
    }
    LISTENER: Object::Listener(id), listener = k.listener(id) => {
        ctl_equeue: Object::Queue(listener.ctl_equeue),
        ctl_position: listener.ctl_position.map(Object::CtEvent),
        ctl_flags: listener.ctl_flags,
    }
    CT_EVENT: Object::CtEvent(id), event = k.cte(id) => {
        cte_id: event.cte_id,
        cte_type: event.cte_type,
        cte_flags: event.cte_flags,
        cte_contract: Object::Contract(event.cte_contract),
        cte_refs: event.cte_refs,
        cte_nodes: Value::from_iter((0..3).map(|listno| Object::Member(id, listno))),
    }
    MEMBER: Object::Member(id, listno), member = k.cte(id).cte_nodes[usize::from(listno)] => {
        ctm_refs: member.ctm_refs,
        ctm_nreliable: member.ctm_nreliable,
        ctm_trimmed: member.ctm_trimmed,
    }
}

fn objects<T: Copy>(ids: &[T], object: fn(T) -> Object) -> Value {
    ids.iter().copied().map(object).collect()
}

/// The names that stand by themselves: the fields of the process and of its table, two of the
/// thread, and those of the pool.
pub fn roots() -> impl Iterator<Item = &'static str> {
    PROC.iter().chain(FINFO).chain(&THREAD[1..]).chain(POOL).copied()
}

fn events(list: &EventList) -> Value {
    list.from(0).map(Object::Kevent).collect()
}

pub fn all_fields() -> impl Iterator<Item = &'static str> {
    ALL.iter().copied().chain(STRUCTS.iter().map(|kind| kind.fields)).flatten().copied()
}
