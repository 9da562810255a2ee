//! The contract view. An arrow leads from an owner to its contract, and one event is one column of one
//! colour across the queues that hold it.
//!
//! ```text
//!  contract 1       contract 2       Its own queue  [      #3 | end ]     families, lanes
//!  [main]──owns───> [daemon]         Bundle         [ #2   #3 | end ]
//!   [template]      [worker]                           ^listener
//!  why the event is still here, or the key                                notes
//! ```
//!
//! On a phone the lanes stand under the families, and so does a single lane where those are wide.

mod families;
mod lanes;
mod layout;
mod listeners;
mod members;
mod notes;
mod selection;

pub use notes::note_on;

use super::scale::Scale;
use super::{Canvas, Moment, Scene, roomiest};
use crate::kernel::contract::CtProbe;
use crate::kernel::{Kernel, Probe};
use layout::{Density, Layout};
use selection::Selection;

/// All that the parts of the view draw from.
struct Drawing<'a> {
    moment: &'a Moment<'a>,
    kernel: &'a Kernel,
    selection: &'a Selection,
    layout: &'a Layout,
    scale: Scale,
    step: Option<&'a CtProbe>,
}

pub fn draw(moment: &Moment, canvas: Canvas) -> Option<Scene> {
    let (selection, scales) = (&Selection::take(moment), Scale::all_with_air(canvas, moment));
    let roomy = scales.iter().map(|scale| (*scale, Density::ROOMY));
    let smallest = scales[scales.len() - 1];
    let tight = Density::TIGHTER.map(|density| (smallest, density));
    let layouts = roomy
        .chain(tight)
        .map(|(scale, density)| Layout::new(moment, selection, scale, density, canvas));
    let fits = |layout: &Layout| {
        let is_readable = layout.is_wide_enough || layout.scale.size == smallest.size;
        is_readable && layout.height <= canvas.height
    };
    let layout = &roomiest(moment, layouts, fits)?;

    let step = if let Some(Probe::Contract(step)) = moment.probe { Some(step) } else { None };
    let drawing =
        Drawing { moment, kernel: moment.kernel, selection, layout, scale: layout.scale, step };
    let mut scene = Scene::new(canvas.width, layout.height, layout.scale.size);
    drawing.draw_families(&mut scene);
    drawing.draw_lanes(&mut scene);
    drawing.draw_notes(&mut scene);
    Some(scene)
}
