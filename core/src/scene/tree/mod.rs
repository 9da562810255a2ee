//! The tree view. A node stands above its own slot, and its bar reaches over the other slots that it
//! counts. So a node's count is what lies under it and its bar, and the bars above a slot count that slot.
//!
//! ```text
//!  the sum of the step                notes
//!  the whole table, to scale          overview, only when folded
//!           (3)━━━━━━━━━━━            nodes, bars, arcs
//!     (1)━━━      (5)━━━
//!  (0)   (2)   (4)   (6)
//!  [0][1][2][3][4][5][6]  fi_list     slots
//!  fi_rlist, and the key              notes
//! ```

mod arcs;
mod bars;
mod fold;
mod layout;
mod nodes;
mod notes;
mod overview;
mod slots;
mod trail;

use super::colour::Hue;
use super::scale::Scale;
use super::{Canvas, Moment, Scene};
use crate::inspect::Object;
use crate::kernel::fd::{Fd, UfInfo};
use crate::view::ViewPart;
use layout::Layout;
use trail::Trail;

/// All that the parts of the view draw from.
struct Tree<'a> {
    moment: &'a Moment<'a>,
    fip: &'a UfInfo,
    trail: Trail,
    layout: Layout,
    scale: Scale,
    /// That of the process.
    hue: Hue,
    /// The node that the reader points at.
    pointed: Option<Fd>,
}

pub fn draw(moment: &Moment, canvas: Canvas) -> Option<Scene> {
    let (fip, trail) = (moment.kernel.fip(moment.pid), Trail::of(moment));
    let layout = Layout::new(moment, canvas, fip, &trail);
    let pointed = match moment.pointed {
        Some(Object::Slot(pid, fd)) if pid == moment.pid && layout.node(fd).is_some() => Some(fd),
        _ => None,
    };
    let mut scene = Scene::new(canvas.width, layout.height, layout.scale.size);
    let (scale, hue) = (layout.scale, Hue::of_process(moment.pid.0));
    let tree = Tree { moment, fip, trail, layout, scale, hue, pointed };

    tree.draw_slots(&mut scene);
    tree.draw_notes(&mut scene);
    if moment.shows(ViewPart::Bars) {
        tree.draw_bars(&mut scene);
        tree.draw_nodes(&mut scene);
        tree.draw_overview(&mut scene);
        tree.draw_arcs(&mut scene);
    }
    scene.description = tree.describe();
    Some(scene)
}
