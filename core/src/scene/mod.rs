//! Pictures. A [`Scene`] is a pure function of the state, the step and the room that there is.
//!
//! - **Keys.** A shape's key is the identity of its kernel object, so movement between two scenes
//!   follows from matching keys (`motion`).
//! - **Pixels.** One unit is one CSS pixel, and no text is under 12. A narrow scene is laid out
//!   again, not shrunk.
//! - **Room.** A view takes the largest type at which all of `Moment::states` fit. In a short run
//!   those are the states after every call, so nothing jumps from its first stop to its last.
//! - **Colour** has one meaning in every view, and a word or a shape repeats it.

mod animation;
mod attention;
mod card;
mod colour;
mod contract;
mod document;
mod framing;
mod geometry;
mod given;
mod labels;
mod motion;
mod names;
mod path;
mod port;
#[cfg(test)]
pub mod proofread;
mod scale;
mod shape;
mod svg;
mod text;
mod tree;
mod zfs;

pub use animation::{Shot, animation};
pub use colour::Hue;
pub use framing::Framing;
pub use geometry::Rect;
pub use given::Given;
pub use names::{object_name, object_name_in};
pub use shape::Shape;
pub use svg::Element;
pub use svg::escape;
pub use zfs::main_file;

use crate::inspect::Object;
use crate::inspect::user::{UserProc, UserState};
use crate::kernel::proc::Pid;
use crate::kernel::{Kernel, Probe};
use crate::view::{View, ViewPart, ViewParts, with_views};
use colour::Colour;
use scale::Scale;
use shape::Layer;
use std::rc::Rc;
use text::Anchor;

/// The room for a picture. It never takes more width, and takes more height only if it must.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub width: i32,
    pub height: i32,
}

impl Canvas {
    pub const NARROWEST: i32 = 300;
    const LOWEST: i32 = 240;

    pub fn new(width: i32, height: i32) -> Canvas {
        Canvas { width: width.clamp(Canvas::NARROWEST, 4000), height: height.max(Canvas::LOWEST) }
    }
}

/// What the reader is attending to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Focus {
    pub pointed: Option<Object>,
    pub selected: Option<Object>,
    /// What words outside the player name. It takes the place of what the narration names.
    pub lit: Option<Object>,
    /// Then nothing that the scenario hides is hidden.
    pub under_the_hood: bool,
    /// What the reader has asked to see.
    pub opened: ViewParts,
}

/// What a frame keeps of a C program's memory, for the fields of `Moment` with like names.
#[derive(Clone, Debug, Default)]
pub struct UserPictures {
    pub now: UserState,
    pub previous: Option<UserState>,
    pub run: Rc<Vec<UserState>>,
}

/// What a picture is of.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub kernel: &'a Kernel,
    /// The state one step earlier, which shows what this step has changed.
    pub previous: &'a Kernel,
    /// The state at the first and the last of `nearby`.
    pub ends: &'a [Kernel; 2],
    /// The states all through the run, if a view is to keep room for what is in any of them.
    pub whole_run: &'a [Kernel],
    /// What a C program has in its own memory: now, at the stop before, and all through a short run.
    pub user: Option<&'a UserState>,
    pub previous_user: Option<&'a UserState>,
    pub user_run: &'a [UserState],
    /// The process that runs.
    pub pid: Pid,
    /// Missing where the kernel is at rest.
    pub probe: Option<&'a Probe>,
    /// The probes before and after this one in its call, so that a view can draw a trail and keep
    /// one layout throughout. The first `done` have fired.
    pub nearby: &'a [(Pid, Probe)],
    pub done: usize,
    /// How many steps have run.
    pub steps: usize,
    pub given: &'a Given,
    pub parts: ViewParts,
    /// Each set of parts that the story shows at some time. The type has a size that suits them all.
    pub part_sets: &'a [ViewParts],
    pub largest_type: i32,
    pub under_the_hood: bool,
    /// What the words on screen name, and what the scenario follows.
    pub named: &'a [Object],
    pub followed: Option<Object>,
    pub pointed: Option<Object>,
    pub selected: Option<Object>,
}

impl<'a> Moment<'a> {
    /// What is in any of these has its place in the picture throughout.
    fn states(&self) -> impl Iterator<Item = &'a Kernel> + Clone + use<'a> {
        self.whole_run.iter().chain(self.ends).chain([self.kernel])
    }

    /// The same for a program's memory. For one call alone, that is only the present.
    fn user_states(&self) -> impl Iterator<Item = &'a UserState> + use<'a> {
        let run = if self.whole_run.is_empty() { &[] } else { self.user_run };
        run.iter().chain(self.user)
    }

    fn user_proc(&self, pid: Pid) -> Option<&'a UserProc> {
        self.user?.procs.iter().find(|proc| proc.pid == pid)
    }

    fn shows(&self, part: ViewPart) -> bool {
        self.parts.has(part)
    }

    /// The probes of this call that have fired.
    fn past(&self) -> impl DoubleEndedIterator<Item = &'a (Pid, Probe)> + use<'a> {
        self.nearby[..self.done].iter()
    }

    /// What must be drawn, whatever else is folded.
    fn attended(&self) -> impl Iterator<Item = Object> + use<'a> {
        self.named.iter().copied().chain(self.followed).chain(self.selected)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub width: i32,
    pub height: i32,
    /// From back to front.
    pub shapes: Vec<Shape>,
    /// The picture in words, for those who cannot see it.
    pub description: String,
    /// The step that it shows, which tells in which direction a movement goes.
    pub(crate) step: usize,
    /// The size of its titles, which every other length follows.
    pub(crate) type_size: i32,
}

impl Scene {
    fn new(width: i32, height: i32, type_size: i32) -> Scene {
        Scene { width, height, shapes: vec![], description: String::new(), step: 0, type_size }
    }

    fn add(&mut self, shape: Shape) {
        let behind = self.shapes.partition_point(|other| other.layer <= shape.layer);
        self.shapes.insert(behind, shape);
    }

    /// Whether a label could go at `place`, clear of every box and line.
    fn has_room(&self, place: Rect) -> bool {
        let in_the_way = |shape: &Shape| match shape.layer {
            Layer::Solid => shape.bounds().overlaps(place),
            Layer::Line => shape.curves().any(|curve| curve.crosses(place)),
            Layer::Backdrop | Layer::Overlay => false,
        };
        Rect::new(0, 0, self.width, self.height).holds(place) && !self.shapes.iter().any(in_the_way)
    }
}

macro_rules! draw_views {
    ($($(#[$doc:meta])* $view:ident: $name:ident, $title:literal, $short:literal;)*) => {
        fn draw_view(view: View, moment: &Moment, canvas: Canvas) -> Option<Scene> {
            match view {
                $(View::$view => $name::draw(moment, canvas),)*
                View::Auto => unreachable!("the timeline has chosen a view"),
            }
        }
    };
}
with_views!(draw_views);

pub fn draw(view: View, moment: &Moment, canvas: Canvas) -> Scene {
    let mut moment = *moment;
    for &parts in moment.part_sets {
        let is_settled = Scale::all(canvas, &moment).len() == 1;
        if parts != moment.parts && !is_settled {
            moment.largest_type = fit(view, &Moment { parts, ..moment }, canvas).type_size;
        }
    }
    let mut scene = fit(view, &moment, canvas);
    scene.attend(&moment);
    scene
}

/// A view gives no scene if the whole run does not fit. It is then drawn for this call alone, folded
/// as far as need be.
fn fit(view: View, moment: &Moment, canvas: Canvas) -> Scene {
    let largest_type = moment.largest_type.min(Scale::size_for_a_crowd(canvas));
    let this_call = Moment { whole_run: &[], largest_type, ..*moment };
    let scene = draw_view(view, moment, canvas).or_else(|| draw_view(view, &this_call, canvas));
    scene.expect("one call can always be drawn")
}

/// What more there is to say of `object` at the step `probe`, as plain text.
pub fn note_on(
    kernel: &Kernel,
    probe: Option<&Probe>,
    given: &Given,
    object: Object,
) -> Option<String> {
    let in_pool = kernel.pool().and_then(|pool| zfs::note_on(pool, object));
    in_pool.or_else(|| contract::note_on(kernel, probe, given, object))
}

/// The first of `layouts` that `fits`. For one call, the last will do even if it does not.
fn roomiest<T>(
    moment: &Moment,
    layouts: impl Iterator<Item = T>,
    fits: impl Fn(&T) -> bool,
) -> Option<T> {
    let mut last = None;
    for layout in layouts {
        if fits(&layout) {
            return Some(layout);
        }
        last = Some(layout);
    }
    last.filter(|_| moment.whole_run.is_empty())
}

fn absent(message: &str, moment: &Moment, canvas: Canvas) -> Scene {
    let scale = Scale::all(canvas, moment)[0];
    let mut scene = Scene::new(canvas.width, canvas.height, scale.size);
    scene.description = message.into();
    let room = Rect::new(0, 0, canvas.width, canvas.height);
    let style = (scale.text(), Colour::Muted);
    scene.add(labels::label("absent", room, Anchor::Middle, style, &[message]));
    scene
}

fn include<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
