//! What the picture is about: a few files, and the places in them that matter now.

use crate::inspect::Object;
use crate::kernel::abi::VREG;
use crate::kernel::fs::zfs::pool::{Bookmark, Need, Obj, Pool, Role, Snapshot, Txg, ZfsProbe};
use crate::kernel::fs::zfs::{ROOT, ZnodeId};
use crate::kernel::io::IoProbe;
use crate::kernel::vfs::{VfsProbe, VnodeId};
use crate::kernel::{Kernel, Probe};
use crate::scene::{Moment, include};

const MOST_FILES: usize = 3;
/// The rows above a file's blocks: the root, the dataset and the dnode.
pub const UPPER_ROWS: usize = 3;
/// Of the open files, so many are looked at for one to show.
const MOST_OPEN: usize = 200;

pub struct Subject {
    /// The one that the story is about. If no other is drawn, its name goes without saying.
    pub main: ZnodeId,
    pub is_alone: bool,
    /// By rising number, so a directory stands left of its files.
    pub files: Vec<ZnodeId>,
    /// The blocks that must be drawn.
    pub places: Vec<Bookmark>,
    /// The block around which the others are chosen, if the call has one.
    pub anchor: Option<Bookmark>,
    /// The snapshots that must be drawn.
    pub snapshots: Vec<Txg>,
    /// The most levels that any of the files has, at any time in this call.
    pub levels: u8,
}

impl Subject {
    pub fn of(moment: &Moment, pool: &Pool) -> Subject {
        let kernel = moment.kernel;
        let attended: Vec<_> = moment.attended().collect();
        let named: Vec<_> = attended.iter().filter_map(|object| obj_of(kernel, *object)).collect();
        let now = moment.probe.and_then(|probe| obj_in(kernel, probe));

        // What the call has come to last, or else what it will come to first.
        let future = moment.nearby[moment.done..].iter();
        let in_call = moment.past().rev().chain(future).map(|(_, probe)| probe);
        let is_file = |obj: &Obj| is_regular(moment, obj.id);
        let followed = moment.followed.and_then(|object| obj_of(kernel, object));
        let main = (followed.or(named.iter().copied().find(is_file)))
            .or_else(|| files_in(moment, in_call).into_iter().find(is_file))
            .map(|obj| obj.id)
            .or_else(|| latest_file(moment))
            .unwrap_or(now.map_or(ROOT, |obj| obj.id));

        let mut files = vec![main];
        now.iter().chain(&named).for_each(|obj| include(&mut files, obj.id));
        // A run that writes only a few files has them all in view throughout.
        let written = &moment.given.written_files;
        for (_, id, _) in written.iter().filter(|_| written.len() < MOST_FILES) {
            include(&mut files, *id);
        }
        files.truncate(MOST_FILES);
        let is_alone = files.iter().all(|id| *id == main || !is_regular(moment, *id));
        files.sort();

        let here = moment.probe.and_then(|probe| place_in(kernel, probe));
        let of_objects = attended.iter().filter_map(|object| place_of(pool, *object));
        let places: Vec<_> = here.into_iter().chain(of_objects).collect();
        let future = moment.nearby[moment.done..].iter();
        let mut nearby = moment.past().rev().chain(future).filter_map(|it| place_in(kernel, &it.1));
        let is_a_record = |place: &Bookmark| place.obj.id == main && place.level == 0;
        let anchor = nearby.find(is_a_record).or(places.iter().copied().find(is_a_record));

        let of_files = now.iter().chain(&named).filter_map(|obj| obj.snapshot);
        let mut snapshots: Vec<_> = of_files.collect();
        for object in &attended {
            snapshots.extend(snapshot_for(pool, *object));
        }
        let levels = most_levels(moment, &files, &snapshots);
        Subject { main, is_alone, files, places, anchor, snapshots, levels }
    }

    pub fn rows(&self) -> usize {
        UPPER_ROWS + usize::from(self.levels)
    }
}

fn files_in<'a>(moment: &Moment, probes: impl Iterator<Item = &'a Probe>) -> Vec<Obj> {
    let states = [moment.kernel, &moment.ends[1]];
    let mut found = vec![];
    for probe in probes {
        let obj = states.iter().find_map(|kernel| obj_in(kernel, probe));
        obj.into_iter().for_each(|obj| include(&mut found, obj));
    }
    found
}

fn is_regular(moment: &Moment, id: ZnodeId) -> bool {
    let mut states = moment.states().chain([moment.previous]);
    states.find_map(|kernel| kernel.znodes.get(id)).is_none_or(|znode| znode.v_type() == VREG)
        && id > ROOT
}

/// The file that was opened last, or else the last to be written for the first time.
fn latest_file(moment: &Moment) -> Option<ZnodeId> {
    let kernel = moment.kernel;
    let vnodes = kernel.files.iter().take(MOST_OPEN).filter_map(|(_, file)| file.f_vnode);
    let open =
        vnodes.filter(|vp| kernel.vnodes[*vp].v_type == VREG).filter_map(|vp| kernel.obj_of(vp));
    let written = moment.given.written_files.iter().rev().find(|(step, ..)| *step < moment.steps);
    open.last().map(|obj| obj.id).or(written.map(|(_, id, _)| *id))
}

fn most_levels(moment: &Moment, files: &[ZnodeId], snapshots: &[Txg]) -> u8 {
    let mut most = 1;
    for pool in moment.ends.iter().chain([moment.kernel]).filter_map(Kernel::pool) {
        let newest = pool.mos.snapshots.iter().rev().take(3).map(|snapshot| snapshot.txg);
        let of_snapshots = newest.chain(snapshots.iter().copied()).map(Some);
        let blocks = of_snapshots.chain([None]).filter_map(|txg| pool.meta_dnode_of(txg));
        let roots = [pool.disk.uberblock, pool.disk.former].into_iter();
        let synced = roots.filter_map(|root| pool.disk.mos(root)).flat_map(|mos| mos.ds_bp);
        let objsets = synced.chain(destroyed(pool).map(|snapshot| snapshot.ds_bp));
        let synced = objsets.filter_map(|objset| pool.disk.meta_dnode(objset));
        for meta_dnode in blocks.chain(synced) {
            let trees = files.iter().filter_map(|id| pool.tree_in(meta_dnode, *id));
            most = trees.fold(most, |most, tree| most.max(tree.phys.dn_nlevels));
        }
        let trees = files.iter().filter_map(|id| pool.tree(Obj::live(*id)));
        most = trees.fold(most, |most, tree| most.max(tree.phys.dn_nlevels));
    }
    most
}

/// The snapshot that the latest txg has destroyed, while its blocks are still on the disk.
pub fn destroyed(pool: &Pool) -> impl Iterator<Item = &Snapshot> {
    let root = match pool.syncing_txg() > Some(pool.spa_last_synced_txg()) {
        true => pool.disk.uberblock,
        false => pool.disk.former,
    };
    let before = pool.disk.mos(root).filter(|mos| mos.snapshots.len() > pool.mos.snapshots.len());
    before
        .into_iter()
        .flat_map(|mos| mos.snapshots.iter())
        .filter(|it| pool.mos.snapshot(it.txg).is_none())
}

fn obj_behind(kernel: &Kernel, vp: VnodeId) -> Option<Obj> {
    kernel.vnodes.get(vp).and_then(|_| kernel.obj_of(vp))
}

/// The object of ZFS that something in any view leads to.
pub fn obj_of(kernel: &Kernel, object: Object) -> Option<Obj> {
    match object {
        Object::Dnode(obj) => Some(obj),
        Object::Dbuf(_) | Object::Block(_) => Some(place_of(kernel.pool()?, object)?.obj),
        Object::Vnode(vp) | Object::Znode(vp) => obj_behind(kernel, vp),
        Object::Slot(..) | Object::File(_) => obj_of(kernel, object.next_in_chain(kernel)?),
        _ => None,
    }
}

fn place_of(pool: &Pool, object: Object) -> Option<Bookmark> {
    match object {
        Object::Dbuf(place) => Some(place),
        Object::Block(dva) => match pool.disk.get(dva)?.role {
            Role::Of(place) => Some(place),
            _ => None,
        },
        _ => None,
    }
}

/// The snapshot without which `object` could not be drawn.
fn snapshot_for(pool: &Pool, object: Object) -> Option<Txg> {
    match object {
        Object::Snapshot(txg) => Some(txg),
        Object::Block(dva) => match pool.need_for(dva) {
            Need::Dead(holders) => Some(holders.last()?.txg),
            _ => None,
        },
        _ => None,
    }
}

fn obj_in(kernel: &Kernel, probe: &Probe) -> Option<Obj> {
    match *probe {
        Probe::Zfs(ref probe) => probe.obj(),
        Probe::Vfs(VfsProbe::Mkfile { id, .. }) => Some(Obj::live(id)),
        Probe::Io(IoProbe::Transfer { vp, .. } | IoProbe::Vnode { vp, .. })
        | Probe::Vfs(
            VfsProbe::Resize { vp, .. } | VfsProbe::Attach { vp, .. } | VfsProbe::Links { vp, .. },
        ) => obj_behind(kernel, vp),
        _ => None,
    }
}

/// The block that a step is about.
pub fn place_in(kernel: &Kernel, probe: &Probe) -> Option<Bookmark> {
    let (obj, offset) = match *probe {
        Probe::Zfs(ZfsProbe::Block(Role::Of(place), _)) => return Some(place),
        Probe::Zfs(ZfsProbe::Assigned { id, offset, .. }) => (Obj::live(id), offset),
        Probe::Io(IoProbe::Transfer { vp, offset, .. }) => (obj_behind(kernel, vp)?, offset as u64),
        _ => return None,
    };
    Some(Bookmark::data(obj, kernel.pool()?.tree(obj)?.phys.blkid_at(offset)))
}
