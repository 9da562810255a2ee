//! The calls and the functions of ZFS below the znode. A scenario that uses one runs with a pool.

use super::functions::def as function;
use super::signature::{Type, int, param, string};
use super::{Args, CallDef, Function, def};
use crate::inspect::{Object, Value, zfs};
use crate::kernel::Kernel;
use crate::kernel::Syscall::{Fsync, Zfs};
use crate::kernel::fs::zfs::pool::{Bookmark, Dva, Obj, Setting, ZfsCall};
use crate::kernel::proc::Pid;

#[rustfmt::skip]
pub const CALLS: &[CallDef] = &[
    def("fsync", &[int("fd")],
        "waits until what was written to a file would outlast a power cut",
        |a| Fsync { fd: a.int(0) }),
    def("fdatasync", &[int("fd")],
        "does on ZFS just what `fsync` does",
        |a| Fsync { fd: a.int(0) }),
    def("sync", &[],
        "writes every change to the tree on the disk",
        |_| Zfs(ZfsCall::Sync)),
    def("zfs_set", &[string("name"), param("value", Type::Cookie)],
        "changes a setting of ZFS",
        |a| Zfs(ZfsCall::Set { name: a.name(0), value: setting(a) })),
    def("zfs_snapshot", &[string("name")],
        "keeps all files as they are now, under `/.zfs/snapshot`",
        |a| Zfs(ZfsCall::Snapshot(a.name(0)))),
    def("zfs_destroy", &[string("name")],
        "removes a snapshot",
        |a| Zfs(ZfsCall::Destroy(a.name(0)))),
    def("zfs_rollback", &[string("name")],
        "puts all files back as the newest snapshot has them",
        |a| Zfs(ZfsCall::Rollback(a.name(0)))),
    def("drop_caches", &[],
        "empties the caches of names and of blocks",
        |_| Zfs(ZfsCall::DropCaches)),
    def("crash", &[],
        "cuts the power, and starts the machine again",
        |_| Zfs(ZfsCall::Crash)),
    def("corrupt", &[int("fd"), int("level"), int("blkid")],
        "damages a block of a file on the disk, as a failing disk might",
        |a| Zfs(ZfsCall::Corrupt { fd: a.int(0), level: a.long(1), blkid: a.long(2) })),
];

#[rustfmt::skip]
pub const FUNCTIONS: &[Function] = &[
    function("dnode_t", &[int("fd")],
        "gives the dnode of an open file, or `NULL`",
        |k, pid, a| Ok(obj(k, pid, a).map(Object::Dnode).filter(|dnode| !dnode.is_freed(k)).into())),
    function("blkptr_t", &[int("fd"), int("level"), int("blkid")],
        "gives a copy of the pointer to a block in the last synced txg, or `NULL`",
        |k, pid, a| Ok(place(k, pid, a).and_then(|place| k.pool()?.synced_blkptr(place)).into())),
    function("dbuf_t", &[int("fd"), int("level"), int("blkid")],
        "gives a block that is dirty or cached, or `NULL`",
        |k, pid, a| Ok(place(k, pid, a).map(Object::Dbuf).filter(|dbuf| !dbuf.is_freed(k)).into())),
    function("arcstat", &[string("name")],
        "gives the ARC's `\"demand_data_hits\"`, `\"demand_data_misses\"` or `\"data_size\"`",
        |k, _, a| arcstat(k, &a.name(0))),
    function("dva_state", &[int("dva")],
        "says whether a block is `\"live\"`, `\"dead\"`, `\"deferred\"` or `\"free\"`",
        |k, _, a| Ok(k.pool().map(|pool| pool.need_for(Dva(a.unsigned(0))).name()).into())),
    function("ncache_t", &[string("path")],
        "gives the DNLC's entry for the last component of a path, or `NULL`",
        |k, pid, a| Ok(k.ncache_entry(pid, &a.name(0)).map(zfs::ncache).into())),
];

fn setting(args: Args) -> Setting {
    match args.0[1] {
        Value::Str(_) => Setting::Word(args.name(1)),
        _ => Setting::Number(args.long(1)),
    }
}

fn obj(kernel: &Kernel, pid: Pid, args: Args) -> Option<Obj> {
    kernel.obj_of(kernel.vnode_at(pid, args.int(0))?)
}

fn place(kernel: &Kernel, pid: Pid, args: Args) -> Option<Bookmark> {
    Bookmark::of(obj(kernel, pid, args)?, args.long(1), args.long(2))
}

fn arcstat(kernel: &Kernel, name: &str) -> Result<Value, String> {
    let Some(pool) = kernel.pool() else { return Ok(Value::Null) };
    match name {
        "demand_data_hits" => Ok(pool.arc.demand_data_hits.into()),
        "demand_data_misses" => Ok(pool.arc.demand_data_misses.into()),
        "data_size" => Ok(pool.arc.data_size().into()),
        _ => {
            Err("`arcstat` knows \"demand_data_hits\", \"demand_data_misses\" and \"data_size\""
                .into())
        }
    }
}
