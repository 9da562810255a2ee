//! What the panels of the memory list: cached names, dirty blocks, cached blocks, and itxs.

use super::chips::{Chip, Chips, MOST_CHIPS, MOST_COUNTED};
use super::graph::Graph;
use super::subject::place_in;
use super::{Drawing, UNWRITTEN};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fs::zfs::ZnodeId;
use crate::kernel::fs::zfs::pool::{
    ArcList, BlockStep, Bookmark, Content, Dva, LogStep, Obj, Role, ZfsProbe,
};
use crate::scene::card::Look;
use crate::scene::{Scene, include};

impl Drawing<'_> {
    pub(super) fn names(&self) -> Chips {
        let dnlc = &self.pool.dnlc;
        let of_call = self.moment.past().rev().filter_map(|(_, probe)| match probe {
            Probe::Zfs(ZfsProbe::Name { dir, name, .. }) => Some((*dir, name.clone())),
            _ => None,
        });
        let mut keys = vec![];
        for key in of_call.take(MOST_CHIPS).chain(dnlc.keys().rev().take(MOST_CHIPS).cloned()) {
            include(&mut keys, key);
        }
        let chip = |key: &(Obj, _)| {
            let ((dir, name), found) = (key, dnlc.get(key)?);
            let is_now = match self.step {
                Some(ZfsProbe::Name { dir: at, name: sought, .. }) => at == dir && sought == name,
                _ => false,
            };
            let (text, look) = match found {
                Some(id) => (format!("{name} → {}", id.0), Look::PLAIN),
                None => (format!("no {name}"), Look::HOLLOW),
            };
            let short = if found.is_some() { name.to_string() } else { text.clone() };
            let key = format!("ncache:{}:{}:{name}", dir.snapshot.unwrap_or(0), dir.id.0);
            Some(Chip::new(key, [text, short], dir.id.0.into(), look, is_now))
        };
        Chips {
            chips: keys.iter().filter_map(chip).collect(),
            total: dnlc.size() as u64,
            has_more: false,
        }
    }

    /// What a chip calls a block. Only those of other files than the main one say whose they are.
    fn block_words(&self, place: Bookmark, content: &Content) -> [String; 2] {
        let (name, blkid) = (self.pool.name_of(place.obj), place.blkid);
        let [long, short] = match content {
            Content::Zap(_) => {
                return [format!("names of {name}"), format!("{}/", name.trim_end_matches('/'))];
            }
            Content::Unlinked(_) => return ["unlinked set".into(), "unlinked".into()],
            Content::Indirect(_) => ["indirect".into(), format!("L{}", place.level)],
            _ => [format!("record {blkid}"), blkid.to_string()],
        };
        match place.obj.id == self.subject.main && self.subject.is_alone {
            true => [long, short],
            false => [format!("{name}: {long}"), format!("{name}:{short}")],
        }
    }

    pub(super) fn dirty(&self) -> Chips {
        let dnodes =
            self.pool.dirty.iter_from(0).filter_map(|(id, dnode)| Some((id, dnode.as_ref()?)));
        let all = dnodes.flat_map(|(id, dnode)| {
            let obj = Obj::live(ZnodeId(id as u32));
            let levels = (0..).zip(&dnode.dirty);
            levels.flat_map(move |(level, dirty)| {
                dirty.iter_from(0).map(move |(blkid, _)| Bookmark { obj, level, blkid })
            })
        });
        let all: Vec<_> = all.take(MOST_COUNTED).collect();
        let total = all.len();
        let mut places = vec![];
        for place in self.subject.places.iter().copied().chain(all.into_iter().take(MOST_CHIPS)) {
            include(&mut places, place);
        }
        let of_step = self.moment.probe.and_then(|probe| place_in(self.moment.kernel, probe));
        let chip = |place: Bookmark| {
            let Bookmark { obj, level, blkid } = place;
            let dbuf = self.pool.tree(obj)?.dbuf(level, blkid)?;
            let key = format!("dirty:{}:{level}:{blkid}", obj.id.0);
            let order =
                u64::from(level) << 58 | u64::from(obj.id.0 % 1024) << 48 | (blkid % (1 << 48));
            let is_now = of_step == Some(place) && self.block_of_step().is_none();
            let chip =
                Chip::new(key, self.block_words(place, &dbuf.content), order, UNWRITTEN, is_now);
            Some(Chip { object: Some(Object::Dbuf(place)), ..chip })
        };
        let chips = places.into_iter().filter_map(chip).collect();
        Chips { chips, total: total as u64, has_more: total == MOST_COUNTED }
    }

    /// The blocks that are drawn, the directories that lead to them, and the data that is next to go.
    pub(super) fn cached(&self, scene: &Scene, list: ArcList, graph: &Graph) -> Chips {
        let (pool, line) = (self.pool, self.pool.arc.list(list));
        let oldest: Vec<_> = line.from(0).take(MOST_CHIPS).collect();
        let drawn = graph.nodes.iter().rev().filter_map(|node| node.dva);
        let parent = |id: &ZnodeId| Some(pool.tree(Obj::live(*id))?.phys.place.as_ref()?.0);
        let directories =
            std::iter::successors(parent(&self.subject.main), parent).take(MOST_CHIPS);
        let names =
            directories.filter_map(|id| Some(pool.tree(Obj::live(id))?.blkptr(0, 0)?.blk_dva));
        let mut blocks = vec![];
        for dva in drawn
            .chain(names)
            .filter(|dva| pool.arc.state(*dva) == Some(list))
            .chain(oldest.clone())
        {
            include(&mut blocks, dva);
        }
        let mut total = u64::from(line.len);
        let chip = |dva: Dva| {
            let block = pool.disk.get(dva)?;
            let Role::Of(place) = block.role else { return None };
            let age = oldest.iter().position(|old| *old == dva).unwrap_or(MOST_CHIPS);
            let order = if block.content.is_file_data() { (age as u64 + 1) << 32 } else { 0 };
            total += u64::from(order == 0);
            let (words, is_now) =
                (self.block_words(place, &block.content), self.block_of_step() == Some(dva));
            let chip = Chip::new(
                format!("cached:{}", dva.0),
                words,
                order + u64::from(dva.0),
                Look::PLAIN,
                is_now,
            );
            let is_current = pool.tree(place.obj).is_some_and(|tree| {
                let bp = tree.blkptr(place.level, place.blkid);
                bp.is_some_and(|bp| bp.blk_dva == dva)
                    && tree.dbuf(place.level, place.blkid).is_none()
            });
            let is_fetched =
                matches!(self.step, Some(ZfsProbe::Block(_, BlockStep::Fetched { .. })));
            let on_disk =
                graph.nodes.iter().find(|node| is_now && is_fetched && node.dva == Some(dva));
            Some(Chip {
                object: is_current.then_some(Object::Dbuf(place)),
                about: vec![Object::Arc, Object::Block(dva)],
                source: on_disk.and_then(|node| Some(scene.find(&node.key)?.at)),
                ..chip
            })
        };
        Chips { chips: blocks.into_iter().filter_map(chip).collect(), total, has_more: false }
    }

    pub(super) fn itxs(&self) -> Chips {
        let zilog = &self.pool.zilog;
        let latest = zilog.zl_itx_list.iter_from(zilog.end().saturating_sub(1));
        let first = zilog.zl_itx_list.iter_from(0).take(MOST_CHIPS);
        let mut chips: Vec<Chip> = vec![];
        for (place, itx) in latest.chain(first) {
            let is_now = match self.step {
                Some(ZfsProbe::Log(LogStep::Assigned(new))) => new.serial == itx.serial,
                Some(ZfsProbe::Log(LogStep::Promoted { id, .. })) => {
                    *id == itx.lr_foid && !itx.change.is_of_a_name()
                }
                _ => false,
            };
            let look = Look { dashed: !zilog.is_synchronous(place), ..Look::PLAIN };
            if chips.iter().all(|chip| chip.order != place) {
                chips.push(Chip {
                    about: vec![Object::Itxs],
                    ..self.record_chip(itx, place, look, is_now)
                });
            }
        }
        Chips { chips, total: zilog.len, has_more: false }
    }
}
