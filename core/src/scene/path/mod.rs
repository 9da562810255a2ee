//! The path view: from each process's slots to `file_t`s, and to what those lead to.
//!
//! ```text
//!  Processes    Open files     What they lead to    v_data, v_op
//!  [3]────────> file B ──────> /tmp/f ────────────> znode          processes, files, targets, links
//!  [4]───────/                 h e l l o                           bytes, pipe
//!                                ▲B
//!  the lookup, or the key                                          footer
//! ```
//!
//! The card of a C program's process also has its memory, left of its slots: `sections` and `memory`
//! choose and place it, and `variables` and `buffers` draw it.

mod buffers;
mod bytes;
mod facts;
mod files;
mod footer;
mod groups;
mod layout;
mod links;
mod memory;
mod participants;
mod pipe;
mod processes;
mod rows;
mod sections;
mod slots;
mod targets;
mod variables;

use super::card::Look;
use super::scale::Scale;
use super::{Canvas, Moment, Scene, roomiest};
use crate::inspect::Object;
use crate::kernel::fd::FileId;
use crate::kernel::{Kernel, Probe};
use crate::view::ViewPart;
use layout::Layout;
use memory::{Brevity, Memories};
use participants::{Participants, Spot};
use rows::Density;

/// The whole chain is about the kernel's names, so its type leaves room for them.
const SIZES_ACROSS_THE_CHAIN: i32 = 58;

/// All that the parts of the view draw from.
struct Path<'a> {
    moment: &'a Moment<'a>,
    kernel: &'a Kernel,
    scale: Scale,
    layout: Layout,
    memories: &'a Memories<'a>,
    /// What this step is about.
    spot: Option<Spot>,
    /// The file that the reader or the scenario follows.
    followed: Option<FileId>,
}

pub fn draw(moment: &Moment, canvas: Canvas) -> Option<Scene> {
    let kernel = moment.kernel;
    let file_of = |object: Option<Object>| match (object?, object?.next_in_chain(kernel)) {
        (Object::File(fp), _) | (_, Some(Object::File(fp))) => Some(fp),
        _ => None,
    };
    let lasting = file_of(moment.selected).or(file_of(moment.followed));
    let participants = &Participants::of(moment, lasting);

    let mut largest_type = moment.largest_type;
    if moment.shows(ViewPart::Chain) {
        largest_type = largest_type.min(canvas.width / SIZES_ACROSS_THE_CHAIN);
    }
    let scales = &Scale::all_with_air(canvas, &Moment { largest_type, ..*moment });
    let memories = &Memories::of(moment);
    let layouts = economies(moment, memories).into_iter().flat_map(|(density, brevity)| {
        let processes = rows::select(moment, participants, density);
        let groups = groups::select(moment, participants, density, &processes.shown);
        // Only the roomiest density is worth a larger type.
        let is_roomiest = density.has_all_fields && brevity == Brevity::Full;
        let first = if is_roomiest { 0 } else { scales.len() - 1 };
        scales[first..].iter().map(move |scale| {
            Layout::new(moment, &processes, &groups, (memories, brevity), *scale, canvas)
        })
    });
    let layout = roomiest(moment, layouts, |layout| layout.height <= canvas.height)?;

    let mut scene = Scene::new(canvas.width, layout.height, layout.scale.size);
    let spot = moment.probe.and_then(|probe| Spot::of(moment.pid, probe, kernel));
    let followed = file_of(moment.pointed).or(lasting);
    let path = Path { moment, kernel, scale: layout.scale, layout, memories, spot, followed };
    path.draw_headings(&mut scene);
    path.draw_processes(&mut scene);
    for place in &path.layout.places {
        path.draw_files(&mut scene, place);
        path.draw_target(&mut scene, place);
    }
    path.draw_cargo(&mut scene);
    path.draw_links(&mut scene);
    path.draw_footer(&mut scene);
    Some(scene)
}

/// The ways to save room, in the order in which they are tried. A program's memory is put more briefly
/// before any descriptor is folded.
fn economies(moment: &Moment, memories: &Memories) -> Vec<(&'static Density, Brevity)> {
    let is_one_call = moment.whole_run.is_empty();
    let with =
        |densities: &'static [Density], brevity| densities.iter().map(move |it| (it, brevity));
    if !memories.is_drawn {
        let densities = if is_one_call { Density::ALL } else { Density::UNFOLDED };
        return with(densities, Brevity::Full).collect();
    }
    let mut economies: Vec<_> =
        Brevity::STEADY.into_iter().flat_map(|it| with(Density::UNFOLDED, it)).collect();
    if is_one_call {
        economies.extend(with(Density::UNFOLDED, Brevity::OnlyRunning));
        economies.extend(with(Density::ALL, Brevity::Sideways));
    }
    economies
}

impl Path<'_> {
    /// `usual`, unless this step is about `spot`.
    fn look(&self, spot: Spot, usual: Look) -> Look {
        match self.moment.probe {
            Some(Probe::Fail { .. }) if self.spot == Some(spot) => Look::FAILED,
            _ => usual.now_if(self.spot == Some(spot)),
        }
    }
}
