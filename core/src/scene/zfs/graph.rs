//! The boxes and arrows of the disk, before they have places: the top of each version's tree.
//!
//! A key is a place in the tree and the txg of its birth. So versions that share a block make the
//! same key, and a block keeps its key from when it is dirtied until it is freed.

use super::subject::{destroyed, obj_of};
use super::{Drawing, NEW, UNWRITTEN, lit_if};
use crate::inspect::Object;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{
    Blkptr, BlockStep, Dva, Need, Obj, Role, Snapshot, Tree, Txg, TxgStep, Uberblock, ZfsProbe,
};
use crate::scene::card::Look;
use crate::scene::colour::Hue;

#[derive(Clone, Copy, PartialEq)]
pub enum Version<'a> {
    Snapshot(&'a Snapshot),
    /// That of the uberblock before, whose own blocks have been freed.
    Former,
    Live,
    /// What the next uberblock will have.
    Next,
}

pub struct Node {
    pub key: String,
    pub band: usize,
    pub row: usize,
    /// Which of the subject's files it belongs to.
    pub column: Option<usize>,
    pub order: u64,
    pub titles: Vec<String>,
    pub details: Vec<String>,
    pub look: Look,
    pub is_now: bool,
    pub dva: Option<Dva>,
    pub object: Option<Object>,
    pub about: Vec<Object>,
}

#[derive(Default)]
pub struct Graph {
    pub bands: usize,
    pub nodes: Vec<Node>,
    /// From parent to child.
    pub edges: Vec<(usize, usize)>,
}

/// How much is drawn.
#[derive(Clone, Copy)]
pub struct Budget {
    pub records: usize,
    pub snapshots: usize,
}

impl Node {
    pub fn new(key: String, band: usize, row: usize, titles: Vec<String>) -> Node {
        Node {
            key,
            band,
            row,
            column: None,
            order: 0,
            titles,
            details: vec![],
            look: Look::PLAIN,
            is_now: false,
            dva: None,
            object: None,
            about: vec![],
        }
    }

    pub fn shown_look(&self) -> Look {
        lit_if(self.is_now, self.look)
    }
}

impl Graph {
    /// Puts `node` under `parent`. Returns its index, unless another version has it already.
    pub fn add(&mut self, parent: Option<usize>, node: Node) -> Option<usize> {
        let known = self.nodes.iter().position(|other| other.key == node.key);
        let index = known.unwrap_or(self.nodes.len());
        self.edges.extend(parent.map(|parent| (parent, index)));
        known.is_none().then(|| {
            self.nodes.push(node);
            index
        })
    }
}

fn words(wordings: &[&str]) -> Vec<String> {
    wordings.iter().map(|words| String::from(*words)).collect()
}

impl<'a> Drawing<'a> {
    pub(super) fn graph(&self, budget: Budget) -> Graph {
        let versions = self.versions(budget.snapshots);
        let mut graph = Graph { bands: versions.len(), ..Graph::default() };
        let records: Vec<_> = self
            .subject
            .files
            .iter()
            .map(|id| self.records(*id, &versions, budget.records))
            .collect();
        // What is shared stands with the live tree, or else with the newest that has it.
        let mut bands: Vec<_> = versions.iter().copied().enumerate().rev().collect();
        bands.sort_by_key(|(_, version)| match version {
            Version::Live => 0,
            Version::Snapshot(it) if self.pool.mos.snapshot(it.txg).is_none() => 2,
            Version::Former => 2,
            _ => 1,
        });
        for (band, version) in bands {
            let root = graph.add(None, self.root(version, band));
            let Some(dataset) = self.dataset(version, band).and_then(|node| graph.add(root, node))
            else {
                continue;
            };
            for (column, id) in self.subject.files.iter().enumerate() {
                let Some(tree) = self.tree(version, *id) else { continue };
                let node = Node { column: Some(column), ..self.dnode(version, band, *id) };
                if let Some(dnode) = graph.add(Some(dataset), node) {
                    self.add_blocks(&mut graph, dnode, *id, tree, &records[column]);
                }
            }
        }
        graph
    }

    fn versions(&self, most_snapshots: usize) -> Vec<Version<'a>> {
        let pool = self.pool;
        let wanted = self.subject.snapshots.iter().filter_map(|txg| pool.mos.snapshot(*txg));
        let mut snapshots: Vec<&Snapshot> = vec![];
        let newest = pool.mos.snapshots.iter().rev().take(most_snapshots);
        for snapshot in wanted.chain(destroyed(pool)).chain(newest) {
            if snapshots.len() < most_snapshots && snapshots.iter().all(|it| it.txg != snapshot.txg)
            {
                snapshots.push(snapshot);
            }
        }
        snapshots.sort_by_key(|snapshot| snapshot.txg);
        let has_next =
            pool.dirty.next(0).is_some() || pool.syncing_txg() > Some(pool.spa_last_synced_txg());
        let former = (!has_next && self.is_former_of_interest()).then_some(Version::Former);
        let snapshots = snapshots.into_iter().map(Version::Snapshot);
        snapshots
            .chain(former)
            .chain([Version::Live])
            .chain(has_next.then_some(Version::Next))
            .collect()
    }

    /// It has just been replaced, or it has blocks of these files that await their free.
    fn is_former_of_interest(&self) -> bool {
        let pool = self.pool;
        let is_freed = |bp: Blkptr| pool.mos.freed_in(bp.blk_dva).is_some();
        let tops = self.subject.files.iter().filter_map(|id| self.tree(Version::Former, *id));
        pool.disk.mos(pool.disk.former).is_some()
            && (pool.syncing_txg().is_some()
                || tops.filter_map(|tree| tree.phys.dn_blkptr).any(is_freed))
    }

    pub(super) fn next_txg(&self) -> Txg {
        self.pool.syncing_txg().unwrap_or(self.pool.txg.open)
    }

    /// Missing for one that has yet to be written.
    fn objset(&self, version: Version) -> Option<Blkptr> {
        let (pool, disk) = (self.pool, &self.pool.disk);
        match version {
            Version::Snapshot(snapshot) => Some(snapshot.ds_bp),
            Version::Former => disk.mos(disk.former)?.ds_bp,
            Version::Live => disk.mos(disk.uberblock)?.ds_bp,
            Version::Next => {
                let is_current = |bp: &Blkptr| disk.meta_dnode(*bp) == self.meta_dnode(version);
                pool.mos.ds_bp.filter(is_current)
            }
        }
    }

    fn meta_dnode(&self, version: Version) -> Option<Blkptr> {
        match version {
            Version::Next => self.pool.meta_dnode.filter(|_| self.pool.dirty.next(0).is_none()),
            _ => self.pool.disk.meta_dnode(self.objset(version)?),
        }
    }

    pub(super) fn tree(&self, version: Version, id: ZnodeId) -> Option<Tree<'a>> {
        match version {
            Version::Next => self.pool.tree(Obj::live(id)),
            _ => self.pool.tree_in(self.meta_dnode(version)?, id),
        }
    }

    fn root(&self, version: Version, band: usize) -> Node {
        let disk = &self.pool.disk;
        let birth = |uberblock: Uberblock| uberblock.ub_rootbp.map_or(0, |bp| bp.blk_birth);
        let (born, txg, role, look) = match version {
            Version::Snapshot(snapshot) => return self.snapshot(snapshot, band),
            Version::Former => (birth(disk.former), disk.former.ub_txg, "replaced", Look::HOLLOW),
            Version::Live => {
                let born = birth(disk.uberblock);
                let look = if self.is_new(born) { NEW } else { Look::PLAIN };
                (born, disk.uberblock.ub_txg, "the live one", look)
            }
            Version::Next => (self.next_txg(), self.next_txg(), "written last", UNWRITTEN),
        };
        let is_step_of_root =
            matches!(self.step, Some(ZfsProbe::Txg(_, TxgStep::Uberblock | TxgStep::Loaded)));
        Node {
            details: vec![format!("txg {txg}: {role}"), format!("txg {txg}")],
            look,
            is_now: version == Version::Live && is_step_of_root,
            object: (version == Version::Live).then_some(Object::Uberblock),
            about: vec![Object::Pool],
            ..Node::new(format!("uberblock:{born}"), band, 0, words(&["uberblock", "uber"]))
        }
    }

    fn snapshot(&self, Snapshot { name, txg, .. }: &Snapshot, band: usize) -> Node {
        let titles = vec![format!("snapshot {name}"), format!("@{name}")];
        let is_now = match self.step {
            Some(ZfsProbe::Txg(
                _,
                TxgStep::Snapshot(it)
                | TxgStep::RolledBack { name: it, .. }
                | TxgStep::Destroyed { name: it, .. },
            )) => it == name,
            _ => false,
        };
        let (details, look) = match self.pool.mos.snapshot(*txg) {
            Some(_) => (
                vec![format!("taken in txg {txg}"), format!("txg {txg}")],
                Look::tinted(Hue::Olive),
            ),
            None => (words(&["destroyed", "gone"]), Look::HOLLOW),
        };
        Node {
            details,
            look,
            is_now,
            object: Some(Object::Snapshot(*txg)),
            ..Node::new(format!("snapshot:{txg}"), band, 0, titles)
        }
    }

    /// One box for the pool's own objset and the dataset's.
    fn dataset(&self, version: Version, band: usize) -> Option<Node> {
        let bp = self.objset(version);
        let born =
            bp.map(|bp| bp.blk_birth).or((version == Version::Next).then(|| self.next_txg()))?;
        let titles = match version {
            Version::Snapshot(_) => words(&["dataset", "data"]),
            _ => words(&["pool and dataset", "dataset", "pool"]),
        };
        let is_step_here = matches!(self.step, Some(ZfsProbe::Block(Role::Objset | Role::Mos, _)));
        let node = Node::new(format!("dataset:{born}"), band, 1, titles);
        let is_now = is_step_here && self.objset(Version::Next) == bp;
        Some(Node { is_now, ..self.as_block(node, bp) })
    }

    fn dnode(&self, version: Version, band: usize, id: ZnodeId) -> Node {
        let snapshot = if let Version::Snapshot(it) = version { Some(it.txg) } else { None };
        let (obj, bp) = (Obj { snapshot, id }, self.meta_dnode(version));
        let born = bp.map_or(self.next_txg(), |bp| bp.blk_birth);
        let place = self.tree(version, id).and_then(|tree| tree.phys.place.as_ref());
        let name = place.map_or_else(|| self.pool.name_of(obj), |(_, name)| name.to_string());
        let short =
            if self.subject.files.len() == 1 { "dnode" } else { name.trim_start_matches("the ") };
        let titles = vec![format!("dnode of {name}"), short.into()];
        let mut node =
            self.as_block(Node::new(format!("dnode:{}:{born}", id.0), band, 2, titles), bp);
        node.is_now |= bp.is_none() && self.changed_dnode() == Some(id);

        // The newest of a file's dnodes is the one that its descriptors lead to.
        let has_later = version == Version::Live
            && self.meta_dnode(Version::Next) != bp
            && self.pool.is_dirty(id);
        if version != Version::Former && !has_later {
            node.about.extend(node.object.replace(Object::Dnode(obj)));
            let kernel = self.moment.kernel;
            let leads_here = |object: &Object| {
                !matches!(object, Object::Block(_) | Object::Dbuf(_))
                    && obj_of(kernel, *object).is_some_and(|it| it.id == id)
            };
            node.about.extend(self.moment.attended().filter(leads_here));
        }
        node
    }

    /// The file whose dnode this step changes.
    pub(super) fn changed_dnode(&self) -> Option<ZnodeId> {
        use ZfsProbe::*;
        match *self.step? {
            DnodeMade(id)
            | DnodeDirtied(id)
            | Grown { id, .. }
            | Taller { id, .. }
            | Cut { id, .. } => Some(id),
            _ => None,
        }
    }

    /// Whether what was born then has reached the disk in this call, or since the stop before.
    pub(super) fn is_new(&self, birth: Txg) -> bool {
        let earlier = [self.moment.previous, &self.moment.ends[0]];
        earlier
            .iter()
            .filter_map(|kernel| kernel.pool())
            .any(|pool| birth > pool.spa_last_synced_txg())
    }

    /// Gives `node` the look and the words of the block that `bp` points to, or of one to be written.
    pub(super) fn as_block(&self, node: Node, bp: Option<Blkptr>) -> Node {
        let Some(Blkptr { blk_dva: dva, blk_birth, .. }) = bp else {
            let details = words(&["not written yet", "unwritten", "new"]);
            return Node { details, look: UNWRITTEN, about: vec![Object::Pool], ..node };
        };
        let born = format!("born {blk_birth}");
        let (state, look) = match self.need_for(dva) {
            _ if self.pool.disk.get(dva).is_some_and(|block| block.bad_copies > 0) => {
                (Some("damaged"), Look::FAILED)
            }
            Need::Deferred { .. } | Need::Free => (Some("freed"), Look::HOLLOW),
            Need::Dead(_) => (Some("kept"), Look::tinted(Hue::Olive)),
            Need::Live(_) if self.is_new(blk_birth) => (None, NEW),
            Need::Live(_) => (None, Look::PLAIN),
        };
        let details = match state {
            Some(state) => vec![format!("{born}, {state}"), state.into()],
            None => vec![born, blk_birth.to_string()],
        };
        let is_now = self.block_of_step() == Some(dva);
        Node { details, look, is_now, dva: Some(dva), object: Some(Object::Block(dva)), ..node }
    }

    /// Until the new uberblock is written, the old tree counts, with what the new one has dropped.
    pub(super) fn need_for(&self, dva: Dva) -> Need<'a> {
        match self.pool.mos.freed_in(dva) > Some(self.pool.spa_last_synced_txg()) {
            true => Need::Live(&[]),
            false => self.pool.need_for(dva),
        }
    }

    /// The block on the disk that this step is about.
    pub(super) fn block_of_step(&self) -> Option<Dva> {
        use BlockStep::*;
        match self.step? {
            ZfsProbe::Block(
                _,
                Hit { dva, .. }
                | Miss { dva }
                | BadCopy { dva, .. }
                | Fetched { dva }
                | Mended { dva }
                | Evicted { dva, .. }
                | WrittenEarly { dva }
                | Written { dva, .. }
                | Damaged { dva },
            ) => Some(*dva),
            _ => None,
        }
    }
}
