//! What a power cut would take: the two caches, the txgs, the dirty blocks, and the itxs.
//! This lays out their panels, and `lists` chooses what is in them.

use super::Drawing;
use super::graph::Graph;
use crate::inspect::Object;
use crate::kernel::fs::zfs::pool::{
    ArcList, BlockStep, LogStep, NameStep, Stage, TxgStep, ZfsProbe,
};
use crate::scene::Scene;
use crate::scene::card::Look;
use crate::scene::colour::Colour;
use crate::scene::geometry::{Rect, pt};
use crate::scene::labels::{heading, label};
use crate::scene::text::Anchor;
use crate::view::ViewPart;

struct Panel {
    part: ViewPart,
    object: Object,
    /// Longest first.
    titles: [&'static str; 2],
    name: &'static str,
    /// Of chips.
    rows: i32,
}

const PANELS: [Panel; 5] = [
    Panel {
        part: ViewPart::Dnlc,
        object: Object::Dnlc,
        titles: ["Name cache", "Names"],
        name: "DNLC",
        rows: 1,
    },
    Panel {
        part: ViewPart::Txgs,
        object: Object::Txgs,
        titles: ["Transaction groups", "Txgs"],
        name: "txg",
        rows: 3,
    },
    Panel {
        part: ViewPart::Dirty,
        object: Object::Pool,
        titles: ["Dirty", "Dirty"],
        name: "dbuf",
        rows: 1,
    },
    Panel {
        part: ViewPart::Arc,
        object: Object::Arc,
        titles: ["Cache", "Cache"],
        name: "ARC",
        rows: 2,
    },
    Panel {
        part: ViewPart::Zil,
        object: Object::Itxs,
        titles: ["Not yet logged", "To log"],
        name: "ZIL",
        rows: 1,
    },
];

impl Drawing<'_> {
    fn panels(&self) -> impl Iterator<Item = &'static Panel> + Clone {
        PANELS.iter().filter(|panel| self.moment.shows(panel.part))
    }

    fn panel_height(&self, panel: &Panel) -> i32 {
        match self.scale.narrow {
            true if panel.part == ViewPart::Txgs => self.chip_rows(1) + 2 * self.chip_gap(),
            true => self.chip_rows(panel.rows) + 2 * self.chip_gap(),
            false => self.scale.tenths(16) + self.chip_rows(panel.rows) + self.scale.tenths(4),
        }
    }

    pub(super) fn memory_height(&self) -> i32 {
        let panels: i32 =
            self.panels().map(|panel| self.panel_height(panel) + self.chip_gap()).sum();
        if panels == 0 { 0 } else { self.scale.line() + panels }
    }

    pub(super) fn draw_memory(&self, scene: &mut Scene, mut room: Rect, graph: &Graph) {
        let count = self.panels().count() as i32;
        if count == 0 {
            return;
        }
        // Spare height goes to more rows for the lists, and then between the panels.
        let mut spare = room.height() - self.memory_height();
        let is_list = |panel: &&Panel| panel.part != ViewPart::Txgs;
        let (row, lists) =
            (self.chip_height() + self.chip_gap(), self.panels().filter(is_list).count() as i32);
        let more_rows = (spare / (row * lists.max(1))).min(2);
        spare -= more_rows * row * lists;
        let air = (spare / (2 * count)).min(self.scale.tenths(6));

        self.draw_heading(scene, "In memory", room.take_top(self.scale.line()));
        for panel in self.panels() {
            let more = if is_list(&panel) { more_rows * row } else { 0 };
            let place = room.take_top(self.panel_height(panel) + more + air);
            room.top += self.chip_gap() + air;
            let mut inside = self.draw_panel(scene, panel, place, air);
            inside.bottom = inside.bottom.min(inside.top + self.chip_rows(panel.rows) + more);
            match panel.part {
                ViewPart::Dnlc => self.draw_chips(scene, "dnlc", self.names(), inside),
                ViewPart::Txgs => self.draw_txgs(scene, inside),
                ViewPart::Dirty => self.draw_chips(scene, "dirty", self.dirty(), inside),
                ViewPart::Arc => self.draw_arc(scene, inside, graph),
                _ => self.draw_chips(scene, "itxs", self.itxs(), inside),
            }
        }
    }

    /// Returns the room for what is in it.
    fn draw_panel(&self, scene: &mut Scene, panel: &Panel, place: Rect, air: i32) -> Rect {
        let scale = self.scale;
        let look =
            Look { stroke: Colour::Panel, ..Look::PANEL }.now_if(self.is_step_of(panel.part));
        let frame = look.frame(format!("panel:{}", panel.name), place, scale);
        scene.add(if panel.part == ViewPart::Dirty { frame } else { frame.of(panel.object) });
        let (key, mut inside) = (format!("title:{}", panel.name), place.inset(scale.tenths(5)));
        if scale.narrow {
            inside.top += self.chip_gap();
            let line = Rect::new(inside.left, inside.top, scale.tenths(44), self.chip_height());
            scene.add(label(
                key,
                line,
                Anchor::Start,
                (scale.text().bold(), Colour::Muted),
                &panel.titles,
            ));
            return Rect { left: line.right + self.chip_gap(), ..inside };
        }
        let line = inside.take_top(scale.tenths(16) + air / 2);
        scene.add(heading(key, line, scale, &panel.titles, panel.name));
        inside
    }

    /// Whether this step is about a panel as a whole, and no one thing in it.
    fn is_step_of(&self, part: ViewPart) -> bool {
        match self.step {
            Some(ZfsProbe::Name { step: NameStep::Miss | NameStep::Dropped, .. }) => {
                part == ViewPart::Dnlc
            }
            Some(ZfsProbe::Block(_, BlockStep::Miss { .. } | BlockStep::Evicted { .. })) => {
                part == ViewPart::Arc
            }
            Some(ZfsProbe::CachesDropped) => [ViewPart::Dnlc, ViewPart::Arc].contains(&part),
            Some(ZfsProbe::Log(
                LogStep::Cleaned { itxs: 1.., .. }
                | LogStep::Forgotten { .. }
                | LogStep::Dropped(_),
            )) => part == ViewPart::Zil,
            Some(ZfsProbe::PowerCut { .. }) => true,
            _ => false,
        }
    }

    fn draw_txgs(&self, scene: &mut Scene, room: Rect) {
        let (txgs, font) = (&self.pool.txg, self.scale.text());
        let closed = |is_there: bool| self.pool.syncing_txg().filter(|_| is_there);
        let stages = [
            ("open", Some(txgs.open)),
            ("quiescing", closed(txgs.closed == Some(Stage::Quiescing))),
            ("syncing", closed(txgs.closed != Some(Stage::Quiescing))),
        ];
        let now = match self.step {
            Some(ZfsProbe::Assigned { .. }) => Some(txgs.open),
            Some(ZfsProbe::Txg(txg, TxgStep::Quiescing { .. } | TxgStep::Syncing)) => Some(*txg),
            _ => None,
        };
        let gap = self.chip_gap();
        let words: i32 = stages.iter().map(|(stage, _)| font.width(stage) + 2 * gap).sum();
        let mut left = room.left;
        for (index, (stage, txg)) in stages.into_iter().enumerate() {
            // On a phone they stand side by side.
            let (line, place) = if self.scale.narrow {
                let line = Rect::new(left, room.top, font.width(stage), self.chip_height());
                let width = ((room.width() - words) / 3).max(2 * gap);
                left = line.right + width + 2 * gap;
                (line, Rect::new(line.right + gap, line.top, width, line.height()))
            } else {
                let mut line = room.cell(index, 1, self.chip_height(), pt(0, gap));
                let place = line.take_right(line.width() / 2);
                (line, place)
            };
            let colour = if txg.is_some() { Colour::Ink } else { Colour::Muted };
            scene.add(label(
                format!("stage:{stage}"),
                line,
                Anchor::Start,
                (font, colour),
                &[stage],
            ));
            // The number moves from stage to stage.
            let Some(txg) = txg else { continue };
            let look = super::lit_if(
                now == Some(txg),
                if index == 0 { Look::PLAIN } else { Look::WAITING },
            );
            let titles = [format!("txg {txg}"), txg.to_string()];
            scene.add(look.tile(format!("txg:{txg}"), place, self.scale, &titles, &[]));
        }
    }

    fn draw_arc(&self, scene: &mut Scene, room: Rect, graph: &Graph) {
        let lists =
            [(ArcList::Mru, ["used once", "once"]), (ArcList::Mfu, ["used again", "again"])];
        let font = self.scale.text();
        let wording =
            usize::from(room.width() < 3 * font.width(lists[1].1[0]) && !self.scale.narrow);
        // Any rows to spare are the first list's.
        let mut last = room;
        let first = last.take_top(room.height() - self.chip_height());
        for ((list, words), rows) in lists.into_iter().zip([first, last]) {
            let line = Rect { bottom: rows.top + self.chip_height(), ..rows };
            let left = line.left + font.width(lists[1].1[wording]) + self.chip_gap();
            let (key, style) = (format!("arc:{}", list.name()), (font, Colour::Muted));
            scene.add(label(
                key,
                Rect { right: left, ..line },
                Anchor::Start,
                style,
                &[words[wording]],
            ));
            let chips = self.cached(scene, list, graph);
            self.draw_chips(scene, list.name(), chips, Rect { left, ..rows });
        }
    }
}
