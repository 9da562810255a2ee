//! The blocks of one file in one version. Those that are not chosen fold into a box for each run.

use super::graph::{Graph, Node, Version};
use super::subject::{UPPER_ROWS, place_in};
use super::{Drawing, UNWRITTEN, grouped};
use crate::inspect::{Object, quote};
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{BlockStep, Bookmark, Content, NameStep, Obj, Tree, ZfsProbe};
use crate::scene::card::Look;
use crate::scene::include;

/// So many of a record's first bytes are shown.
const PREVIEW: u64 = 12;
const MOST_NAMES: usize = 6;

/// One file's tree, with the records that are drawn.
#[derive(Clone, Copy)]
struct Walk<'a> {
    id: ZnodeId,
    tree: Tree<'a>,
    records: &'a [u64],
}

impl Drawing<'_> {
    /// The blkids of the records to draw: all if there are at most `most`, or else those that must
    /// be, and a stretch around the one that the call is at.
    pub(super) fn records(&self, id: ZnodeId, versions: &[Version], most: usize) -> Vec<u64> {
        let trees: Vec<_> = versions.iter().filter_map(|version| self.tree(*version, id)).collect();
        let from = |first: u64| {
            let each = trees.iter().flat_map(|tree| tree.blocks_from(0, first).take(most + 1));
            let mut found: Vec<_> = each.collect();
            found.sort();
            found.dedup();
            found
        };
        let mut records = vec![];
        for place in self.subject.places.iter().filter(|place| place.obj.id == id) {
            let span = trees.first().map_or(0, |tree| tree.phys.epbs()) * u32::from(place.level);
            let first = place.blkid.checked_shl(span).unwrap_or(0);
            let anchor = self.subject.anchor.map(|anchor| anchor.blkid);
            let below = anchor.filter(|blkid| blkid.checked_shr(span) == Some(place.blkid));
            let record =
                if place.level == 0 { Some(first) } else { below.or(from(first).first().copied()) };
            include(&mut records, record.unwrap_or(first));
        }
        let anchor = self.subject.anchor.filter(|anchor| anchor.obj.id == id).map(|it| it.blkid);
        anchor.into_iter().for_each(|blkid| include(&mut records, blkid));
        let all = from(0);
        // The stretch moves only when the call leaves it.
        let start = anchor.or(records.first().copied()).map_or(0, |at| at - at % most as u64);
        for blkid in if all.len() <= most { all } else { from(start) } {
            if records.len() < most {
                include(&mut records, blkid);
            }
        }
        records
    }

    pub(super) fn add_blocks(
        &self,
        graph: &mut Graph,
        dnode: usize,
        id: ZnodeId,
        tree: Tree,
        records: &[u64],
    ) {
        self.add_block(graph, dnode, Walk { id, tree, records }, tree.phys.dn_nlevels - 1, 0);
    }

    fn add_block(&self, graph: &mut Graph, parent: usize, walk: Walk, level: u8, blkid: u64) {
        let place = Bookmark { obj: Obj::live(walk.id), level, blkid };
        let node = match walk.tree.content(level, blkid) {
            Some(content) => self.block(graph, parent, walk.tree, place, content),
            None if self.is_hole_read(walk, level, blkid) => self.hole(graph, parent, place),
            None => return,
        };
        let Some(index) = graph.add(Some(parent), node).filter(|_| level > 0) else { return };

        let (phys, below) = (walk.tree.phys, level - 1);
        let is_child = |child: &u64| phys.ancestor(*child, 1) == blkid;
        let mut chosen: Vec<_> =
            walk.records.iter().map(|record| phys.ancestor(*record, below)).collect();
        chosen.retain(is_child);
        chosen.sort();
        chosen.dedup();
        let children = walk.tree.blocks_from(below, blkid << phys.epbs()).take_while(is_child);
        let hidden: Vec<_> = children.filter(|child| !chosen.contains(child)).collect();
        let is_between = |a: &u64, b: &u64| chosen.iter().any(|child| (a..b).contains(&child));
        for run in hidden.chunk_by(|a, b| !is_between(a, b)) {
            let node = self.fold(graph, index, walk, below, run);
            graph.add(Some(index), node);
        }
        for child in chosen {
            self.add_block(graph, index, walk, below, child);
        }
    }

    /// A node in the row of `place`, under `parent`.
    fn node_at(
        &self,
        graph: &Graph,
        parent: usize,
        place: Bookmark,
        kind: &str,
        mark: u64,
    ) -> Node {
        let Bookmark { obj, level, blkid } = place;
        let key = format!("{kind}:{}:{level}:{blkid}:{mark}", obj.id.0);
        let row = UPPER_ROWS + usize::from(self.subject.levels - 1 - level);
        let Node { band, column, .. } = graph.nodes[parent];
        Node { column, order: blkid, ..Node::new(key, band, row, vec![]) }
    }

    fn block(
        &self,
        graph: &Graph,
        parent: usize,
        tree: Tree,
        place: Bookmark,
        content: &Content,
    ) -> Node {
        let dbuf = tree.dbuf(place.level, place.blkid);
        let bp = dbuf.map_or(tree.blkptr(place.level, place.blkid), |dbuf| dbuf.dr_overridden_by);
        let born = bp.map_or(self.next_txg(), |bp| bp.blk_birth);
        let node = self.node_at(graph, parent, place, "block", born);
        let mut node = self.as_block(Node { titles: self.titles(place, content), ..node }, bp);

        let is_same = |other: Bookmark| {
            (other.obj.id, other.level, other.blkid) == (place.obj.id, place.level, place.blkid)
        };
        let of_step = self.moment.probe.and_then(|probe| place_in(self.moment.kernel, probe));
        if dbuf.is_some() {
            node.is_now |= self.block_of_step().is_none() && of_step.is_some_and(is_same);
            node.about.extend(node.object.replace(Object::Dbuf(place)));
        }
        if let Some(ZfsProbe::Name { dir, step: NameStep::Searched(_), .. }) = self.step {
            let searched = self.pool.tree(*dir).and_then(|tree| tree.content(0, 0));
            node.is_now |= searched.is_some_and(|searched| std::ptr::eq(searched, content));
        }
        let state = node
            .details
            .last()
            .cloned()
            .filter(|_| node.look != Look::PLAIN && node.look != super::NEW);
        let previews = self.previews(place, content).into_iter().flat_map(|preview| {
            let full = format!("{preview}, {}", node.details[0]);
            [full, state.as_ref().map_or(preview.clone(), |state| format!("{preview}, {state}"))]
        });
        node.details = previews.chain(node.details.clone()).collect();
        node
    }

    fn titles(&self, Bookmark { obj, level, blkid }: Bookmark, content: &Content) -> Vec<String> {
        let number = grouped(blkid);
        match content {
            Content::Zap(_) => vec![format!("names of {}", self.pool.name_of(obj)), "names".into()],
            Content::Unlinked(_) => vec!["files with no name".into(), "unlinked".into()],
            Content::Indirect(_) if self.subject.levels == 2 => {
                vec!["indirect block".into(), "indirect".into(), "L1".into()]
            }
            Content::Indirect(_) => vec![
                format!("indirect, level {level}"),
                format!("indirect L{level}"),
                format!("L{level}"),
            ],
            _ => {
                vec![format!("record {number}"), format!("rec {number}"), number, blkid.to_string()]
            }
        }
    }

    /// What is in a block, longest first.
    fn previews(&self, place: Bookmark, content: &Content) -> Vec<String> {
        match content {
            Content::Data(pages) => {
                let text = pages.read(0, PREVIEW + 1).c_string();
                let cut = |most: u64| quote(&text.as_str().into(), most as usize);
                if text.is_empty() { vec![] } else { vec![cut(PREVIEW), cut(PREVIEW / 2)] }
            }
            Content::Zap(directory) => match self.step {
                Some(ZfsProbe::Name { dir, name, .. }) if dir.id == place.obj.id => {
                    let found = directory.find(name);
                    vec![found.map_or(format!("no {name}"), |id| format!("{name} → {}", id.0))]
                }
                _ => {
                    let names = directory.names().take(MOST_NAMES + 1);
                    let names: Vec<_> = names.map(|(name, _)| &**name).collect();
                    (1..=MOST_NAMES)
                        .contains(&names.len())
                        .then(|| names.join(" "))
                        .into_iter()
                        .collect()
                }
            },
            Content::Unlinked(set) => {
                let names = set.iter().take(MOST_NAMES).map(|id| self.pool.name_of(Obj::live(*id)));
                let names = names.collect::<Vec<_>>().join(" ");
                vec![if names.is_empty() { "none".into() } else { names }]
            }
            _ => vec![],
        }
    }

    /// Whether this step reads a hole that is at or below this place, in the newest tree.
    fn is_hole_read(&self, walk: Walk, level: u8, blkid: u64) -> bool {
        let Some(ZfsProbe::Block(_, BlockStep::Holes { .. })) = self.step else { return false };
        self.subject.places.first().is_some_and(|read| {
            let is_its_tree =
                self.pool.tree(read.obj).is_some_and(|it| std::ptr::eq(it.phys, walk.tree.phys));
            is_its_tree && walk.tree.phys.ancestor(read.blkid, level) == blkid
        })
    }

    fn hole(&self, graph: &Graph, parent: usize, place: Bookmark) -> Node {
        Node {
            titles: vec!["hole".into()],
            details: vec!["reads as zeros".into(), "zeros".into()],
            look: Look::HOLLOW,
            is_now: true,
            ..self.node_at(graph, parent, place, "hole", 0)
        }
    }

    fn fold(&self, graph: &Graph, parent: usize, walk: Walk, level: u8, run: &[u64]) -> Node {
        let Walk { id, tree, .. } = walk;
        let is_dirty = run.iter().any(|blkid| tree.dbuf(level, *blkid).is_some());
        let pointers: Vec<_> = run.iter().filter_map(|blkid| tree.blkptr(level, *blkid)).collect();
        let youngest = pointers.iter().max_by_key(|bp| bp.blk_birth).copied().filter(|_| !is_dirty);
        // Two runs are the same if they begin alike, are as long, and have nothing younger.
        let born = youngest.map_or(self.next_txg(), |bp| bp.blk_birth);
        let place = Bookmark { obj: Obj::live(id), level, blkid: run[0] };
        let node = self.node_at(graph, parent, place, &format!("fold{}", run.len()), born);
        let look = match self.as_block(Node::new(String::new(), 0, 0, vec![]), youngest).look {
            _ if is_dirty => UNWRITTEN,
            Look::PLAIN | Look::FAILED => Look { ink: Look::HOLLOW.ink, ..Look::PANEL },
            look => look,
        };
        let (count, last) = (grouped(run.len() as u64), run[run.len() - 1]);
        let records = grouped(pointers.iter().map(|bp| u64::from(bp.blk_fill)).sum());
        let details = match level {
            0 if run.len() == 1 => vec![format!("record {}", grouped(last)), grouped(last)],
            0 => vec![format!("{} to {}", grouped(run[0]), grouped(last)), "records".into()],
            _ if is_dirty => vec![],
            _ => vec![format!("with {records} records"), format!("{records} records"), records],
        };
        let titles = vec![format!("{count} more"), format!("+{count}"), "…".into()];
        Node { titles, details, look, about: vec![Object::Pool], ..node }
    }
}
