//! How a picture is made to suit its stage.

use super::shared::Shared;
use fdscope_core::shell::{Canvas, Focus, Framing, Scene, Slide};

/// With more room than this, as on a projector, the picture is enlarged instead of spread out.
const ROOMY: (i32, i32) = (1120, 490);
/// In percent. Below this, the smallest type could not be read.
const LEAST_LEGIBLE: i32 = 75;

#[derive(Clone, PartialEq)]
pub enum Fit {
    /// A picture that is too high scrolls.
    Scrolled,
    /// One that is too high shrinks.
    Whole,
    /// It shrinks as far as it can be read, since a question may turn on any part of it.
    Legible,
    /// The stage asks for the height that these slides need.
    Figure(Shared<Vec<Slide>>),
}

/// A stage of some size, ready to take scenes.
#[derive(Clone, Copy)]
pub struct Room {
    pub canvas: Canvas,
    framing: Option<Framing>,
    /// In percent.
    zoom: i32,
    /// The height to which a higher picture shrinks.
    ceiling: i32,
    /// The zoom at which it stops shrinking, and scrolls.
    least_zoom: i32,
}

impl Room {
    /// `ask` is told the height that a figure needs, and gives the height that the stage then has.
    pub fn new(
        fit: &Fit,
        focus: Focus,
        (width, height): (i32, i32),
        ask: impl Fn(i32) -> i32,
    ) -> Room {
        let widest = (width * 100 / Canvas::NARROWEST).max(1);
        let Fit::Figure(slides) = fit else {
            let zoom = (width * 100 / ROOMY.0).min(height * 100 / ROOMY.1).max(100).min(widest);
            let canvas = Canvas::new(width * 100 / zoom, height * 100 / zoom);
            let least_zoom = match fit {
                Fit::Whole => 1,
                Fit::Legible => LEAST_LEGIBLE.min(zoom),
                _ => zoom,
            };
            return Room { canvas, framing: None, zoom, ceiling: height, least_zoom };
        };
        let zoom = widest.min(100);
        let snug = Slide::canvas_for(slides, width * 100 / zoom, focus);
        let needed = Slide::framing(slides, snug, focus);
        // The page may have given the figure a height of its own.
        let given = (ask(needed.height * zoom / 100) * 100 + zoom - 1) / zoom;
        let framing = match given.abs_diff(needed.height) {
            0..=1 => needed,
            _ => Slide::framing(
                slides,
                Canvas { height: given.max(Canvas::SNUGGEST), ..snug },
                focus,
            ),
        };
        let (canvas, framing) = (framing.canvas, Some(framing.within(given)));
        Room { canvas, framing, zoom, ceiling: height, least_zoom: zoom }
    }

    /// The scene as it is to be painted, and its zoom.
    pub fn take(self, scene: Scene) -> (Scene, i32) {
        let scene = match self.framing {
            Some(framing) => scene.framed(framing),
            None => scene,
        };
        let whole = self.ceiling * 100 / scene.height.max(1);
        (scene, whole.clamp(self.least_zoom, self.zoom))
    }
}
