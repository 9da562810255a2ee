//! Pictures. A [`Scene`] is a pure function of the state, the step and the room that there is.
//!
//! - **Keys.** A shape's key is the identity of its kernel object, so movement between two scenes
//!   follows from matching keys (`motion`).
//! - **Pixels.** One unit is one CSS pixel, and no text is under 12. A narrow scene is laid out
//!   again, not shrunk.
//! - **Colour** has one meaning in every view, and a word or a shape repeats it.

mod contract;
mod geometry;
mod motion;
mod names;
mod path;
mod port;
#[cfg(test)]
pub mod proofread;
mod shape;
mod svg;
mod text;
mod tile;
mod tree;

pub use shape::Shape;
pub use svg::Element;
pub use svg::escape;

use crate::inspect::Object;
use crate::kernel::proc::{Pid, ThreadId};
use crate::kernel::{Kernel, Probe};
use crate::view::{View, with_views};
use geometry::{Rect, pt};
use shape::{Colour, Layer};
use text::{Anchor, Font};

/// The room for a picture. It never takes more width, and takes more height only if it must.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub width: i32,
    pub height: i32,
}

impl Canvas {
    pub const NARROWEST: i32 = 320;
    const WIDEST: i32 = 4000;

    pub fn new(width: i32, height: i32) -> Canvas {
        Canvas { width: width.clamp(Canvas::NARROWEST, Canvas::WIDEST), height }
    }
}

/// What the reader is attending to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Focus {
    pub pointed: Option<Object>,
    pub selected: Option<Object>,
}

/// What a picture is of.
pub struct Moment<'a> {
    pub kernel: &'a Kernel,
    /// The state one step earlier, which shows what this step has changed.
    pub previous: &'a Kernel,
    /// The state at the first and the last of `nearby`. A view keeps room for what is in either.
    pub ends: &'a [Kernel; 2],
    /// The process that runs.
    pub pid: Pid,
    /// The thread that took the first of `nearby`.
    pub caller: ThreadId,
    pub probe: Option<&'a Probe>,
    /// The probes before and after this one in its call, so that a view can draw a trail and keep
    /// one layout throughout. The first `done` have fired.
    pub nearby: &'a [(Pid, Probe)],
    pub done: usize,
}

impl<'a> Moment<'a> {
    /// The first, the last and the present state. What is in any of them has its place throughout.
    fn states(&self) -> [&'a Kernel; 3] {
        [&self.ends[0], &self.ends[1], self.kernel]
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
}

impl Scene {
    fn new(width: i32, height: i32) -> Scene {
        Scene { width, height, shapes: vec![], description: String::new(), step: 0 }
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
        pub fn draw(view: View, moment: &Moment, canvas: Canvas, focus: Focus) -> Scene {
            match view {
                $(View::$view => $name::draw(moment, canvas, focus),)*
                View::Auto => unreachable!("the timeline has chosen a view"),
            }
        }
    };
}
with_views!(draw_views);

fn absent(message: &str, canvas: Canvas) -> Scene {
    const HEIGHT: i32 = 120;
    let mut scene = Scene { description: message.into(), ..Scene::new(canvas.width, HEIGHT) };
    let text = Font::NOTE.sized(13).at(pt(0, 0), Anchor::Middle, Colour::Muted, message);
    scene.add(Shape::new("absent", Layer::Solid, pt(canvas.width / 2, HEIGHT / 2)).with(text));
    scene
}

fn include<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
