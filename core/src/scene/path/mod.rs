//! The path view: from each process's slots to `file_t`s, vnodes, and what lies behind them.
//!
//! ```text
//!  Process      file_t      vnode_t     v_data
//!  [3]────────> file B ───> /tmp/f ───> znode       processes, cards, links
//!  [4]───────/              h e l l o               contents
//!                               ▲B
//!  the lookup, or the caller's buffer               footer
//! ```
//!
//! The layout keeps room for whatever is there at either end of the call, so nothing moves during
//! one: objects only appear, change and go.

mod cards;
mod contents;
mod facts;
mod footer;
mod layout;
mod links;
mod participants;
mod processes;
mod selection;

use super::shape::Colour;
use super::{Canvas, Focus, Moment, Scene};
use crate::inspect::Object;
use crate::kernel::Probe;
use crate::kernel::fd::FileId;
use crate::kernel::proc::Pid;
use layout::Layout;
use participants::{Participants, Spot};
use selection::{DENSITIES, Selection};

/// All that the parts of the view draw from.
struct Path<'a> {
    moment: &'a Moment<'a>,
    layout: Layout,
    /// What this step is about.
    spot: Option<Spot>,
    /// The file that the reader follows, or points at.
    followed: Option<FileId>,
    selected: Option<Object>,
}

pub fn draw(moment: &Moment, canvas: Canvas, focus: Focus) -> Scene {
    let file_of = |object| match object {
        Some(Object::File(fp)) => Some(fp),
        Some(Object::Slot(pid, fd)) => {
            moment.kernel.procs.get(pid).and_then(|_| moment.kernel.fip(pid).entry(fd).uf_file)
        }
        _ => None,
    };
    let participants = Participants::of(moment, focus.selected, file_of(focus.selected));
    let mut layouts = DENSITIES.iter().map(|density| {
        Layout::new(Selection::take(moment, &participants, density), density.spacious, canvas)
    });
    let roomy = layouts.by_ref().take(DENSITIES.len() - 1).find(|layout| layout.fits);
    let layout = roomy.or_else(|| layouts.next()).expect("there is a last density");

    let mut scene = Scene::new(canvas.width, layout.height);
    let spot = moment.probe.and_then(|probe| Spot::of(moment.pid, probe, moment.kernel));
    let path = Path {
        moment,
        layout,
        spot,
        followed: file_of(focus.pointed).or(file_of(focus.selected)),
        selected: focus.selected,
    };
    path.draw_processes(&mut scene);
    path.draw_cards(&mut scene);
    path.draw_contents(&mut scene);
    path.draw_footer(&mut scene);
    path.draw_links(&mut scene);
    scene
}

impl Path<'_> {
    /// The colour of what this step is about.
    fn now(&self) -> Colour {
        if matches!(self.moment.probe, Some(Probe::Fail { .. })) {
            Colour::Failure
        } else {
            Colour::Now
        }
    }

    /// The probes of this call that have fired.
    fn past(&self) -> impl DoubleEndedIterator<Item = &(Pid, Probe)> {
        self.moment.nearby[..self.moment.done].iter()
    }
}
