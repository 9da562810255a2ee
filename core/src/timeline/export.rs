//! What is on screen, as an SVG file: one picture, or a range that plays.

use super::{Playlist, Slide, Spot, Timeline};
use crate::limits;
use crate::scene::{self, Canvas, Focus, Framing, Scene, Shot};
use crate::view::Theme;

/// How long each step between two stops is shown, in milliseconds.
const PASSING: u32 = 350;
/// The last picture stays this much longer, before all begins again.
const REST: u32 = 1500;
/// In a longer series, the steps between two stops are left out.
const MOST_WITH_PASSING: usize = 40;

#[derive(Clone, Copy)]
pub struct Look {
    /// In pixels.
    pub width: i32,
    pub focus: Focus,
    pub theme: Theme,
}

impl Slide {
    pub fn svg(&self, Look { width, focus, theme }: Look) -> String {
        let alone = std::slice::from_ref(self);
        let canvas = Slide::canvas_for(alone, width, focus);
        self.scene(canvas, focus)
            .framed(Slide::framing(alone, canvas, focus))
            .document_in(theme, &self.words)
    }
}

#[doc(hidden)]
impl Timeline {
    /// One SVG that plays `playlist` over and over, or why there can be none.
    pub fn animation(&self, playlist: &Playlist, look: Look) -> Result<String, String> {
        let spots = self.spots(playlist);
        if spots.len() > limits::ANIMATED {
            let (count, most) = (spots.len(), limits::ANIMATED);
            return Err(format!("this range has {count} pictures, and the limit is {most}"));
        }
        let canvas = Slide::canvas_for(&self.sample_slides(playlist), look.width, look.focus);
        let mut shots = vec![];
        for (index, spot) in spots.iter().enumerate() {
            let slide = self.slide(*spot, playlist.filter, playlist.is_story);
            let shot = |scene, duration| Shot {
                scene,
                caption: slide.words.clone(),
                duration,
                progress: index + 1,
            };
            if index > 0 && playlist.is_story && spots.len() <= MOST_WITH_PASSING {
                let passed =
                    self.scenes_between([spots[index - 1], *spot], playlist, canvas, look.focus);
                shots.extend(passed.into_iter().map(|scene| shot(scene, PASSING)));
            }
            let rest = if index + 1 == spots.len() { REST } else { 0 };
            shots.push(shot(slide.scene(canvas, look.focus), slide.reading_time() + rest));
        }
        let framing = Framing::of(canvas, shots.iter().map(|shot| shot.scene.clone()));
        for shot in &mut shots {
            shot.scene = shot.scene.clone().framed(framing);
        }
        Ok(scene::animation(shots, look.theme, self.title().unwrap_or("fdscope")))
    }

    fn scenes_between(
        &self,
        [from, to]: [Spot; 2],
        playlist: &Playlist,
        canvas: Canvas,
        focus: Focus,
    ) -> Vec<Scene> {
        let first = from.stop.map_or(from.step + 1, |stop| self.steps_at_stop(stop));
        let draw = |step: usize| {
            self.frame(step).scene(self.view_at(step, playlist.filter), canvas, focus)
        };
        self.steps_on_the_way(first..to.step, playlist.filter).into_iter().map(draw).collect()
    }
}
