//! An object as `zdb -ddddd` prints it. Like `zdb`, this reads only the disk.

use super::Object;
use crate::kernel::Kernel;
use crate::kernel::abi::*;
use crate::kernel::fs::zfs::pool::{Blkptr, Content, Need, Obj, Pool, Role, Tree};
use crate::kernel::fs::zfs::{Origin, ROOT, Znode, ZnodeId};
use crate::kernel::vfs::MAXPATHLEN;

/// Lines of a list after this many are left out.
const MOST: usize = 64;

pub fn zdb(kernel: &Kernel, chosen: Option<Object>) -> String {
    let Some(pool) = kernel.pool() else { return "zdb: this run has no pool\n".into() };
    let chosen = chosen.and_then(|object| object_behind(kernel, object));
    let Some(obj) = chosen.or_else(|| newest_file(kernel)) else {
        return "zdb: there is no regular file\n".into();
    };
    let (id, txg) = (obj.id.0, pool.spa_last_synced_txg());
    let is_dirty = obj.snapshot.is_none() && pool.is_dirty(obj.id);
    let Some(tree) = pool.synced_tree(obj) else {
        return match pool.tree(obj) {
            Some(_) => format!("Object {id} is not on the disk yet: txg {txg} does not have it.\n"),
            None => format!("Object {id} is not on the disk any more.\n"),
        };
    };
    let snapshot = obj.snapshot.and_then(|txg| pool.mos.snapshot(txg));
    let suffix = snapshot.map(|snapshot| format!("@{}", snapshot.name)).unwrap_or_default();
    let mut text = format!("Dataset rpool{suffix} [ZPL]\n\n{}", summary(obj.id, tree));
    if let Some(znode) = &tree.phys.bonus {
        text += &attributes(pool, obj, tree, znode);
    }
    text += &entries(pool, obj, tree);
    text += &format!("Indirect blocks:\n{}\n{}", pointers(tree), segments(tree));
    if is_dirty {
        text += &format!("\nThis is txg {txg}. The object has changed since, in memory.\n");
    }
    text
}

fn object_behind(kernel: &Kernel, object: Object) -> Option<Obj> {
    match object {
        Object::Dnode(obj) => Some(obj),
        Object::Dbuf(place) => Some(place.obj),
        Object::Block(dva) => {
            let pool = kernel.pool()?;
            let Role::Of(place) = pool.disk.get(dva)?.role else { return None };
            let snapshot = match pool.need_for(dva) {
                Need::Dead(snapshots) => snapshots.last().map(|snapshot| snapshot.txg),
                _ => None,
            };
            Some(Obj { snapshot, ..place.obj })
        }
        Object::Znode(vp) if !object.is_freed(kernel) => {
            let id = kernel.find_znode(vp)?;
            let is_stale = kernel.znodes.get(id)?.origin == Origin::Stale;
            if is_stale { Some(Obj::live(id)) } else { kernel.obj_of(vp) }
        }
        _ => object_behind(kernel, object.next_in_chain(kernel)?),
    }
}

fn newest_file(kernel: &Kernel) -> Option<Obj> {
    let is_file = |znode: &Znode| znode.origin == Origin::Live && znode.v_type() == VREG;
    let files = kernel.znodes.iter().filter(|(_, znode)| is_file(znode));
    files.last().map(|(id, _)| Obj::live(id))
}

/// "512", "4K", "1.50K"
fn nicenum(bytes: u64) -> String {
    let power = bytes.max(1).ilog2() / 10;
    let unit = ["", "K", "M", "G", "T", "P", "E"][power as usize];
    let (bytes, one) = (u128::from(bytes), 1u128 << (10 * power));
    let rounded = |scale: u128| (bytes * scale + one / 2) / one;
    match (rounded(100), rounded(10)) {
        _ if bytes % one == 0 => format!("{}{unit}", bytes / one),
        (hundredths @ ..1000, _) => format!("{}.{:02}{unit}", hundredths / 100, hundredths % 100),
        (_, tenths @ ..1000) => format!("{}.{}{unit}", tenths / 10, tenths % 10),
        _ => format!("{}{unit}", rounded(1)),
    }
}

fn summary(id: ZnodeId, tree: Tree) -> String {
    let phys = tree.phys;
    let mut dsize = 0;
    if let Some(top) = phys.dn_blkptr {
        tree.disk.traverse(top, &mut |bp| {
            let copies = tree.disk.get(bp.blk_dva).map_or(0, |block| block.copies());
            dsize += u64::from(bp.blk_lsize) * u64::from(copies);
            true
        });
    }
    let (fill, records) = (phys.dn_blkptr.map_or(0, |bp| bp.blk_fill), phys.dn_maxblkid + 1);
    let hundredths = (u64::from(fill) * 10_000 + records / 2) / records;
    let full = format!("{}.{:02}", hundredths / 100, hundredths % 100);
    let kind = match phys.bonus.as_ref().map(Znode::v_type) {
        Some(VDIR) => "ZFS directory",
        Some(_) => "ZFS plain file",
        None => "ZFS delete queue",
    };
    let [iblk, dblk] = [1, 0].map(|level| nicenum(phys.block_size(level).into()));
    let [dsize, lsize] = [dsize, phys.offset_of(records)].map(nicenum);
    format!(
        "    Object  lvl   iblk   dblk  dsize  lsize   %full  type\n\
         {:10}  {:3}  {iblk:>5}  {dblk:>5}  {dsize:>5}  {lsize:>5}  {full:>6}  {kind}\n\
         \tdnode maxblkid: {}\n",
        id.0, phys.dn_nlevels, phys.dn_maxblkid
    )
}

fn attributes(pool: &Pool, obj: Obj, tree: Tree, znode: &Znode) -> String {
    let format = match znode.v_type() {
        VDIR => S_IFDIR,
        VLNK => S_IFLNK,
        VFIFO => S_IFIFO,
        VSOCK => S_IFSOCK,
        _ => S_IFREG,
    };
    let parent = tree.phys.place.as_ref().map_or(ROOT, |(dir, _)| *dir);
    format!(
        "\tpath\t{}\n\tmode\t{:o}\n\tsize\t{}\n\tparent\t{}\n\tlinks\t{}\n",
        path(pool, obj),
        format | znode.z_mode,
        znode.z_size,
        parent.0,
        znode.z_links
    )
}

/// The parent of an object, and the name that the parent has for it on the disk.
fn place(pool: &Pool, obj: Obj) -> Option<(ZnodeId, &str)> {
    let (dir, _) = *pool.synced_tree(obj)?.phys.place.as_ref()?;
    let Content::Zap(names) = pool.synced_tree(Obj { id: dir, ..obj })?.content(0, 0)? else {
        return None;
    };
    names.names().find(|(_, id)| *id == obj.id).map(|(name, _)| (dir, &**name))
}

fn path(pool: &Pool, obj: Obj) -> String {
    let (mut path, mut id) = (String::new(), obj.id);
    while id != ROOT {
        let found = place(pool, Obj { id, ..obj }).filter(|_| path.len() < MAXPATHLEN);
        let Some((dir, name)) = found else { return format!("???<object#{}>{path}", id.0) };
        (path, id) = (format!("/{name}{path}"), dir);
    }
    if path.is_empty() { "/".into() } else { path }
}

fn folded(mut lines: impl Iterator<Item = String>) -> String {
    let mut text: String = lines.by_ref().take(MOST).collect();
    if lines.next().is_some() {
        text += "\t\t… and more\n";
    }
    text
}

/// Those of a directory, or of the unlinked set.
fn entries(pool: &Pool, obj: Obj, tree: Tree) -> String {
    let type_of = |id| {
        let tree = pool.synced_tree(Obj { id, ..obj });
        match tree.and_then(|tree| tree.phys.bonus.as_ref()).map(Znode::v_type) {
            Some(VDIR) => "Directory",
            Some(VLNK) => "Symbolic Link",
            Some(VFIFO) => "FIFO",
            Some(VSOCK) => "Socket",
            _ => "Regular File",
        }
    };
    let (count, lines) = match tree.content(0, 0) {
        Some(Content::Zap(directory)) => {
            let names = directory.names();
            let lines =
                names.map(|(name, id)| format!("\t\t{name} = {} (type: {})\n", id.0, type_of(*id)));
            (directory.names().count(), folded(lines))
        }
        Some(Content::Unlinked(set)) => {
            (set.len(), folded(set.iter().map(|id| format!("\t\t{0:x} = {0}\n", id.0))))
        }
        _ => return String::new(),
    };
    format!("\tmicrozap: {} bytes, {count} entries\n\n{lines}", tree.phys.dn_datablksz)
}

/// From the top, each pointer before those below it.
fn pointers(tree: Tree) -> String {
    let phys = tree.phys;
    let mut pending = Vec::from_iter(phys.dn_blkptr.map(|top| (phys.dn_nlevels - 1, 0, top)));
    folded(std::iter::from_fn(|| {
        let (level, blkid, bp) = pending.pop()?;
        let readable = tree.disk.get(bp.blk_dva).filter(|block| !block.is_lost());
        if let Some(below) = readable.and_then(|block| block.content.pointers()) {
            let first = pending.len();
            for (slot, child) in below.iter_from(0) {
                pending.push((level - 1, blkid << phys.epbs() | slot, *child));
            }
            pending[first..].reverse();
        }
        Some(pointer(tree, level, blkid, bp))
    }))
}

/// The address is in decimal, unlike the sizes, so that it is the one in the picture.
fn pointer(tree: Tree, level: u8, blkid: u64, bp: Blkptr) -> String {
    let Blkptr { blk_dva, blk_birth: birth, blk_fill, blk_lsize: size } = bp;
    let offset = tree.phys.offset_of(blkid << (tree.phys.epbs() * u32::from(level)));
    let before = " ".repeat(usize::from(tree.phys.dn_nlevels - 1 - level));
    let after = " ".repeat(usize::from(level) + 1);
    format!(
        "{offset:16x} {before}L{level}{after}0:{}:{size:x} {size:x}L/{size:x}P F={blk_fill} \
         B={birth}/{birth}\n",
        blk_dva.0
    )
}

/// The ranges between the holes.
fn segments(tree: Tree) -> String {
    let mut blkids = tree.blocks_from(0, 0).peekable();
    folded(std::iter::from_fn(|| {
        let first = blkids.next()?;
        let mut end = first + 1;
        while blkids.next_if_eq(&end).is_some() {
            end += 1;
        }
        let [start, end] = [first, end].map(|blkid| tree.phys.offset_of(blkid));
        Some(format!("\t\tsegment [{start:016x}, {end:016x}) size {:>5}\n", nicenum(end - start)))
    }))
}
