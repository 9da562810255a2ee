//! Places the graph in rows and bands, and draws it. An arrow bends only between two rows.

use super::Drawing;
use super::graph::{Budget, Graph, Node};
use crate::kernel::fs::zfs::pool::{BlockStep, ZfsProbe};
use crate::scene::card::{BOLD, Look, THIN, USUAL};
use crate::scene::colour::Colour;
use crate::scene::geometry::{Curve, Point, Rect, pt};
use crate::scene::shape::{Layer, Part};
use crate::scene::{Scene, Shape};

const MOST_RECORDS: usize = 8;
/// A file of so many records is folded only if there is no other way.
const FEW_RECORDS: usize = 4;
const MOST_SNAPSHOTS: usize = 3;

/// Widths are counted in halves of a box.
const BOX: i32 = 2;
const NARROWEST_BAND: i32 = 3;

/// The width of each file in each band, and of the band.
fn widths(graph: &Graph, files: usize) -> Vec<(Vec<i32>, i32)> {
    let band = |band: usize| {
        let of_file = |column: usize| {
            let nodes =
                graph.nodes.iter().filter(|node| (node.band, node.column) == (band, Some(column)));
            let in_row = |row| nodes.clone().filter(|node| node.row == row).count() as i32;
            match nodes.clone().map(|node| in_row(node.row)).max() {
                Some(most) => (most * BOX).max(NARROWEST_BAND),
                None => 0,
            }
        };
        let columns: Vec<_> = (0..files).map(of_file).collect();
        let width = columns.iter().sum::<i32>().max(NARROWEST_BAND);
        (columns, width)
    };
    (0..graph.bands).map(band).collect()
}

impl Drawing<'_> {
    fn two_lines(&self) -> i32 {
        2 * self.scale.text().size + self.scale.tenths(8)
    }

    fn one_line(&self) -> i32 {
        self.scale.tenths(16)
    }

    fn least_gap(&self) -> i32 {
        self.scale.tenths(11)
    }

    pub(super) fn roomy_rows(&self, rows: usize) -> i32 {
        rows as i32 * (self.two_lines() + self.scale.tenths(14))
    }

    pub(super) fn tight_rows(&self, rows: usize) -> i32 {
        rows as i32 * (self.one_line() + self.least_gap())
    }

    /// The most that can be read in `width`.
    fn legible_graph(&self, width: i32) -> Graph {
        let box_width = |graph: &Graph| {
            let total: i32 =
                widths(graph, self.subject.files.len()).iter().map(|band| band.1).sum();
            width * BOX / total
        };
        let ample =
            (FEW_RECORDS + 1..=MOST_RECORDS).rev().map(|records| (records, MOST_SNAPSHOTS, 62));
        let folded = (1..=FEW_RECORDS).rev().map(|records| (records, MOST_SNAPSHOTS, 34));
        for (records, snapshots, tenths) in ample.chain(folded).chain([(1, 2, 34)]) {
            let graph = self.graph(Budget { records, snapshots });
            let has_folds = graph.nodes.iter().any(|node| node.key.starts_with("fold"));
            // A fold needs room for its numbers.
            let least = if has_folds && records > 1 { tenths.max(62) } else { tenths };
            if box_width(&graph) >= self.scale.tenths(least) {
                return graph;
            }
        }
        self.graph(Budget { records: 1, snapshots: 1 })
    }

    pub(super) fn draw_trees(&self, scene: &mut Scene, room: Rect) -> Graph {
        let graph = self.legible_graph(room.width());
        let rows = self.rows(room);
        let places = self.places(&graph, room, &rows);
        for (index, &(from, to)) in graph.edges.iter().enumerate() {
            let start = port(&graph, &places, index, true);
            let end = port(&graph, &places, index, false);
            let (parent, child) = (&graph.nodes[from], &graph.nodes[to]);
            // A block that is being written gets all its pointers. A read follows only one.
            let is_followed = match self.step {
                Some(ZfsProbe::Block(_, BlockStep::Written { .. })) => parent.is_now,
                _ => child.is_now && parent.band == child.band,
            };
            scene.add(arrow(
                [parent, child],
                [start, end],
                rows[child.row - 1].bottom,
                is_followed,
            ));
        }
        for (node, place) in graph.nodes.iter().zip(places) {
            let tile = node.shown_look().tile(
                node.key.clone(),
                place,
                self.scale,
                &node.titles,
                &node.details,
            );
            scene.add(tile.of(node.object).about(node.about.iter().copied()));
        }
        graph
    }

    /// Rows get their second line from the bottom up, as far as there is room. The root is second.
    fn rows(&self, room: Rect) -> Vec<Rect> {
        let count = self.subject.rows();
        let mut heights = vec![self.one_line(); count];
        let mut spare = room.height() - self.tight_rows(count);
        for row in [count - 1, 0].into_iter().chain((1..count - 1).rev()) {
            let more = self.two_lines() - self.one_line();
            if spare >= more {
                (heights[row], spare) = (self.two_lines(), spare - more);
            }
        }
        if heights.iter().all(|height| *height == self.two_lines()) {
            let more = (spare / (4 * count as i32)).min(self.scale.tenths(6));
            heights.iter_mut().for_each(|height| *height += more);
            spare -= more * count as i32;
        }
        // The arrows to the records go the furthest sideways, so they get the most room.
        let share = (spare / (count as i32 + 1)).min(self.scale.tenths(15));
        let mut top = room.top + (spare - share * (count as i32 + 1)) / 2;
        let row = |(row, height): (usize, i32)| {
            top += if row + 1 == count { self.least_gap() + 2 * share } else { 0 };
            let place = Rect { top, bottom: top + height, ..room };
            top += height + self.least_gap() + share;
            place
        };
        heights.into_iter().enumerate().map(row).collect()
    }

    fn places(&self, graph: &Graph, room: Rect, rows: &[Rect]) -> Vec<Rect> {
        let bands = widths(graph, self.subject.files.len());
        let total: i32 = bands.iter().map(|(_, width)| width).sum();
        let x = |halves: i32| room.left + room.width() * halves / total;
        let place = |node: &Node| {
            let (columns, width) = &bands[node.band];
            let left: i32 = bands[..node.band].iter().map(|(_, width)| width).sum();
            let (from, to) = match node.column {
                Some(column) => {
                    let before = left + columns[..column].iter().sum::<i32>();
                    (x(before), x(before + columns[column]))
                }
                None => (x(left), x(left + width)),
            };
            let is_beside = |other: &&Node| {
                (other.band, other.column, other.row) == (node.band, node.column, node.row)
            };
            let beside = graph.nodes.iter().filter(is_beside);
            let count = beside.clone().count() as i32;
            let index = beside
                .filter(|other| (other.order, &other.key) < (node.order, &node.key))
                .count() as i32;
            let widest = self.scale.tenths(if node.row + 1 == rows.len() { 135 } else { 115 });
            let pitch = ((to - from) / count).min(widest + self.scale.gap());
            let left = (from + to - pitch * count) / 2 + pitch * index;
            let gap = self.scale.gap().min(pitch / 6);
            Rect { left: left + gap / 2, right: left + pitch - gap / 2, ..rows[node.row] }
        };
        graph.nodes.iter().map(place).collect()
    }
}

/// Where an edge leaves its parent, or reaches its child. Those at one box are in the order of their
/// far ends, so they do not cross there.
fn port(graph: &Graph, places: &[Rect], edge: usize, is_start: bool) -> Point {
    let ends = |&(from, to): &(usize, usize)| if is_start { (from, to) } else { (to, from) };
    let (near, far) = ends(&graph.edges[edge]);
    let others = graph.edges.iter().map(ends).filter(|(other, _)| *other == near);
    let count = others.clone().count() as i32;
    let is_before = |(_, other): &(usize, usize)| {
        (places[*other].centre().x, *other) < (places[far].centre().x, far)
    };
    let index = others.filter(is_before).count() as i32;
    let place = places[near];
    let x = place.left + place.width() * (index + 1) / (count + 1);
    pt(x, if is_start { place.bottom } else { place.top })
}

/// It goes straight down through the rows of levels that its tree lacks, as far as `turn`.
fn arrow(
    [parent, child]: [&Node; 2],
    [start, end]: [Point; 2],
    turn: i32,
    is_followed: bool,
) -> Shape {
    let (colour, weight) = match parent.look {
        _ if is_followed => (Colour::Now, BOLD - 1),
        Look::HOLLOW => (Colour::Muted, THIN),
        Look::PLAIN | Look::FAILED => (Colour::Muted, USUAL),
        look => (look.stroke, USUAL),
    };
    let (from, to) = (pt(0, turn - start.y), end - start);
    let middle = (from.y + to.y) / 2;
    let bend = Curve([from, pt(0, middle), pt(to.x, middle.min(to.y - 12).max(from.y)), to]);
    let style = |part: Part| part.stroke(colour, weight).dashed(parent.look.dashed);
    let shape = Shape::new(format!("{}>{}", parent.key, child.key), Layer::Line, start);
    let shape = shape.with(style(Part::arrow(bend)));
    match from.y {
        0 => shape,
        _ => shape.with(style(Part::line(Curve::straight(pt(0, 0), from)))),
    }
}
