//! The tree view. A node's x is its descriptor, so the tree stands directly on `fi_list`.
//!
//! ```text
//!  the arithmetic of the step
//!  the whole table, to scale     overview   only when folded
//!  the tree, and the trail       nodes, arcs
//!  fi_list                       slots
//!  what each node counts         ranges
//!  fi_rlist, and the key         notes
//! ```

mod arcs;
mod fold;
mod layout;
mod nodes;
mod notes;
mod overview;
mod ranges;
mod slots;
mod trail;

pub use slots::cloexec_mark;

use super::geometry::Rect;
use super::{Canvas, Focus, Moment, Scene};
use crate::inspect::Object;
use crate::kernel::fd::{Fd, UfInfo};
use layout::Layout;
use trail::Trail;

/// All that the parts of the view draw from.
struct Tree<'a> {
    moment: &'a Moment<'a>,
    fip: &'a UfInfo,
    trail: Trail,
    layout: Layout,
    obstacles: Vec<Rect>,
    /// The node that the reader points at, and the one that is in the inspector.
    pointed: Option<Fd>,
    selected: Option<Fd>,
}

pub fn draw(moment: &Moment, canvas: Canvas, focus: Focus) -> Scene {
    let (fip, trail) = (moment.kernel.fip(moment.pid), Trail::of(moment));
    let layout = Layout::new(canvas, fip, &trail);
    let node = |object| match object {
        Some(Object::Slot(pid, fd)) if pid == moment.pid && layout.node(fd).is_some() => Some(fd),
        _ => None,
    };
    let (pointed, selected) = (node(focus.pointed), node(focus.selected));
    let mut scene = Scene::new(canvas.width, layout.height);
    let obstacles = nodes::obstacles(&layout);
    let tree = Tree { moment, fip, trail, layout, obstacles, pointed, selected };
    tree.draw_nodes(&mut scene);
    tree.draw_slots(&mut scene);
    tree.draw_ranges(&mut scene);
    tree.draw_overview(&mut scene);
    tree.draw_notes(&mut scene);
    tree.draw_arcs(&mut scene);
    scene.description = tree.describe();
    scene
}
