//! ZFS below the znode: names, dnodes and the machine as a whole.
//!
//! The words are those of the picture. A "record" is always a block of a file's data, so what the
//! intent log holds are "entries".

mod block;
mod failure;
mod log;
mod txg;

use super::{Context, byte_count, capital, change, code};
use crate::explain::names::zfs::object_name;
use crate::inspect::Value::Duration;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{NameStep, Obj, Pool, SyncMode, ZfsProbe};
use crate::words::count;

impl Context<'_> {
    pub(super) fn zfs(&self, probe: &ZfsProbe) -> String {
        use ZfsProbe::*;
        let Some(pool) = self.k.pool() else { return String::new() };
        match *probe {
            Name { dir, ref name, step } => self.name_step(dir, name, step),
            Block(role, step) => self.block_step(role, step),
            Txg(txg, ref step) => self.txg_step(txg, step),
            Log(ref step) => self.log_step(step),
            Assigned { id, offset, length } => format!(
                "The write of {} at offset {offset} of {} **joins txg {}**, the open group of \
                 changes that will reach the disk together.",
                byte_count(length),
                self.live(id),
                pool.txg.open
            ),
            DnodeMade(id) => format!(
                "{} gets **dnode {}**, which will hold its znode and the pointer to its blocks.",
                capital(&self.live(id)),
                id.0
            ),
            DnodeDirtied(id) => format!(
                "The **dnode of {} is dirty**: it has changed in memory, and txg {} will write it.",
                self.live(id),
                pool.txg.open
            ),
            DnodeFreed { id, count } => self.dnode_freed(id, count),
            Grown { id, old_size } => self.grown(id, old_size),
            Taller { id, old_levels, blkid } => self.taller(id, old_levels, blkid),
            Cut { id, first, count } => self.cut(id, first, count),
            UnlinkedSet { id, joined: true } => format!(
                "{} has no name but is still in use, so it **joins the unlinked set**, a list on \
                 the disk by which a mount finds it after a crash.",
                capital(&self.live(id))
            ),
            UnlinkedSet { id, joined: false } => {
                format!("Nothing holds {} now, so it **leaves the unlinked set**.", self.live(id))
            }
            Set { ref name, .. } => setting(pool, name),
            CachesDropped => {
                "The name cache (DNLC) and the cache of blocks (ARC) are **emptied**. \
                              Any dirty block stays, since the disk does not have it yet."
                    .into()
            }
            Resumed { stale } => resumed(stale),
            PowerCut { lost, in_vain } => power_cut(lost, in_vain),
            Drained(id) => format!(
                "The mount **finds {} in the unlinked set**. Whatever held it went with the power, \
                 so it must be destroyed now.",
                self.live(id)
            ),
            Mounted => "The file system is **mounted again**, with all that survived in its tree \
                        on the disk, and with empty caches."
                .into(),
        }
    }

    /// "`a.txt`", "`a.txt` in snapshot `monday`" or "object 9".
    fn object(&self, obj: Obj) -> String {
        let name = object_name(self.k, obj);
        let name = name.map_or_else(|| format!("object {}", obj.id.0), |name| code(&name));
        match obj.snapshot.and_then(|txg| self.k.spa().mos.snapshot(txg)) {
            Some(snapshot) => format!("{name} in snapshot {}", code(&snapshot.name)),
            None => name,
        }
    }

    fn live(&self, id: ZnodeId) -> String {
        self.object(Obj::live(id))
    }

    fn name_step(&self, dir: Obj, name: &str, step: NameStep) -> String {
        let (dir, name) = (self.object(dir), code(name));
        match step {
            NameStep::Hit(Some(id)) => format!(
                "The **name cache (DNLC) knows** that {name} in {dir} is object {}, so the \
                 directory is not searched.",
                id.0
            ),
            NameStep::Hit(None) => format!(
                "The **name cache (DNLC) knows** that there is no {name} in {dir}, so the \
                 directory is not searched."
            ),
            NameStep::Miss => format!(
                "The **name cache (DNLC) knows nothing** of {name} in {dir}, so the directory \
                 must be searched."
            ),
            NameStep::Searched(Some(id)) => format!(
                "Among the names of {dir} (a ZAP), **{name} is object {}**. That is the number of \
                 its dnode.",
                id.0
            ),
            NameStep::Searched(None) => {
                format!("Among the names of {dir} (a ZAP), **there is no {name}**.")
            }
            NameStep::Entered(Some(id)) => format!(
                "The name cache **remembers** that {name} in {dir} is object {}, for the next \
                 lookup.",
                id.0
            ),
            NameStep::Entered(None) => format!(
                "The name cache **remembers that there is no {name}** in {dir} (a negative \
                 entry), which saves the next search too."
            ),
            NameStep::Dropped => {
                format!("The name cache **forgets {name}** in {dir}, since that name has gone.")
            }
        }
    }

    fn dnode_freed(&self, id: ZnodeId, count: u64) -> String {
        let freed = format!("The **dnode of {} is freed**", self.live(id));
        match count {
            0 => format!("{freed}. It has no block on the disk."),
            _ => format!(
                "{freed}. When txg {} syncs, it will drop the {} below that dnode.",
                self.k.spa().txg.open,
                blocks(count)
            ),
        }
    }

    fn grown(&self, id: ZnodeId, old_size: u32) -> String {
        let pool = self.k.spa();
        let size = pool.tree(Obj::live(id)).map_or(0, |tree| tree.phys.dn_datablksz);
        let (name, changed) = (self.live(id), change("dn_datablksz", old_size, size));
        if size == pool.settings.recordsize {
            format!("The one record of {name} grows to the full `recordsize`: {changed}.")
        } else {
            format!("A small file has one record, which grows with it. For {name}, {changed}.")
        }
    }

    fn taller(&self, id: ZnodeId, old_levels: u8, blkid: u64) -> String {
        let Some(tree) = self.k.spa().tree(Obj::live(id)) else { return String::new() };
        let reach = match old_levels {
            1 => "A dnode has only one pointer".into(),
            _ => {
                let records = 1u64 << (tree.phys.epbs() * u32::from(old_levels - 1));
                format!("{old_levels} levels reach only {records} records")
            }
        };
        let added = match tree.phys.dn_nlevels - old_levels {
            1 => "an indirect block, which holds pointers,".into(),
            levels => format!("{levels} levels of indirect blocks"),
        };
        format!(
            "{reach}, so to reach record {blkid}, {} gets {added} on top: {}.",
            self.live(id),
            change("dn_nlevels", old_levels, tree.phys.dn_nlevels)
        )
    }

    fn cut(&self, id: ZnodeId, first: u64, records: u64) -> String {
        let verb = if records == 1 { "becomes a hole" } else { "become holes" };
        format!(
            "{} now ends before record {first}, so **{} {verb}**. The disk changes only when txg \
             {} syncs.",
            capital(&self.live(id)),
            count(records, "record"),
            self.k.spa().txg.open
        )
    }
}

fn blocks(n: u64) -> String {
    count(n, "block")
}

fn entries(n: u64) -> String {
    if n == 1 { "1 entry".into() } else { format!("{n} entries") }
}

fn setting(pool: &Pool, name: &str) -> String {
    let settings = pool.settings;
    match name {
        "recordsize" => format!(
            "A file's records may now grow to **{} bytes**. A file that has several keeps the \
             size that they have.",
            settings.recordsize
        ),
        "zfs_default_ibs" => format!(
            "An indirect block of a new file will have {} bytes, which hold **{} pointers**.",
            1 << settings.zfs_default_ibs,
            (1 << settings.zfs_default_ibs) / 128
        ),
        "zfs_arc_max" => format!(
            "The cache (ARC) may now hold **{}** of file data.",
            byte_count(settings.zfs_arc_max)
        ),
        "zfs_txg_timeout" => format!(
            "The open txg will now go to the disk **{} after the last sync**.",
            Duration(settings.txg_timeout)
        ),
        _ => match settings.sync {
            SyncMode::Standard => "The intent log now goes to the disk **when a program asks**, \
                                   as with `fsync`."
                .into(),
            SyncMode::Always => "The intent log now goes to the disk **at every write** and every \
                                 change of a name, which is safe but slow."
                .into(),
            SyncMode::Disabled => "The intent log now **never goes to the disk**, so `fsync` is \
                                   quick and promises nothing."
                .into(),
        },
    }
}

fn resumed(stale: u64) -> String {
    let read = "The name cache is emptied and **the znodes are read again**";
    match stale {
        0 => format!("{read}, so open files see the old contents."),
        _ => format!(
            "{read}. The old tree lacks {} still in use, which will give `EIO`.",
            count(stale, "file")
        ),
    }
}

fn power_cut(lost: u64, in_vain: u64) -> String {
    let log = match lost {
        0 => String::new(),
        _ => format!(", with {} of the intent log that the disk never got", entries(lost)),
    };
    let written = match in_vain {
        0 => String::new(),
        _ => format!(" No uberblock leads to the last {} written.", blocks(in_vain)),
    };
    format!("**The power fails.** Processes, caches and dirty blocks are gone{log}.{written}")
}
