//! One stop or step with its words, as the player shows it and as an export keeps it.

use super::{Filter, Frame, Timeline};
use crate::explain::Explanation;
use crate::link::Bounds;
use crate::scene::{Canvas, Focus, Framing, Scene};
use crate::view::{Detail, View};

/// A step, and the stop of the story if it is one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub step: usize,
    pub stop: Option<usize>,
}

/// What Next goes through.
#[derive(Clone, Default, PartialEq)]
pub struct Playlist {
    pub bounds: Bounds,
    pub filter: Filter,
    /// It goes by stops, and not by steps.
    pub is_story: bool,
}

pub struct Slide {
    pub frame: Frame,
    pub view: View,
    /// Missing at a narration.
    pub explanation: Option<Explanation>,
    /// The captions of the hidden steps that best explain this one.
    pub gist: Vec<String>,
    /// All that is said here, as Markdown.
    pub words: String,
}

#[doc(hidden)]
impl Timeline {
    /// There is always one.
    pub fn spots(&self, Playlist { bounds, filter, is_story }: &Playlist) -> Vec<Spot> {
        let (first, last) = self.steps_within(bounds).into_inner();
        if !is_story {
            let is_shown =
                |step: &usize| [first, last].contains(step) || self.is_stop(*step, *filter);
            return (first..=last).filter(is_shown).map(|step| Spot { step, stop: None }).collect();
        }
        let at_stop = |stop| Spot { step: self.step_of_stop(stop), stop: Some(stop) };
        let mut spots: Vec<_> = self.stops_within(bounds).map(at_stop).collect();
        let ends_with_words = self.narration_before(&bounds.to).is_some();
        if spots.last().is_none_or(|spot| spot.step < last && !ends_with_words) {
            spots.push(Spot { step: last, stop: None });
        }
        spots
    }

    pub fn slide(&self, Spot { step, stop }: Spot, filter: Filter, is_story: bool) -> Slide {
        let (frame, view) = match stop {
            Some(stop) => (self.frame_of_stop(stop), self.view_of_stop(stop, filter)),
            None => (self.frame(step), self.view_at(step, filter)),
        };
        let beat = stop.and_then(|stop| self.beat(stop));
        let skips_steps = match stop {
            Some(0) => true,
            Some(stop) => self.steps_at_stop(stop - 1) <= self.call_steps(step).start + 1,
            None => !is_story && self.detail_at(step, filter) == Detail::Calls,
        };
        let hidden = if skips_steps && beat.is_none() { self.gist_at(step) } else { vec![] };
        let gist: Vec<_> =
            hidden.iter().map(|step| self.frame(*step).explanation().caption).collect();
        let explanation = beat.is_none().then(|| frame.explanation());

        let quiz_at = |stop: usize| self.beat(stop)?.quiz.as_ref();
        let answered = stop.and_then(|stop| quiz_at(stop.checked_sub(1)?));
        let mut words =
            Vec::from_iter(answered.map(|quiz| format!("The answer: {}.", quiz.answer.label)));
        words.extend(beat.map(|beat| beat.narration.clone()));
        words.extend(gist.iter().cloned());
        if let Some(Explanation { caption, note, .. }) = &explanation {
            words.push(caption.clone());
            words.extend(note.clone());
        }
        words.extend(stop.and_then(quiz_at).map(|quiz| quiz.prompt.clone()));
        Slide { frame, view, explanation, gist, words: words.join("\n\n") }
    }

    /// Enough of the slides of `playlist` to tell how much room they need.
    pub fn sample_slides(&self, playlist: &Playlist) -> Vec<Slide> {
        const MOST: usize = 24;
        let spots = self.spots(playlist);
        let count = spots.len().min(MOST);
        let spread = (0..count).map(|index| spots[index * (spots.len() - 1) / (count - 1).max(1)]);
        spread.map(|spot| self.slide(spot, playlist.filter, playlist.is_story)).collect()
    }
}

impl Slide {
    pub fn scene(&self, canvas: Canvas, focus: Focus) -> Scene {
        self.frame.scene(self.view, canvas, focus)
    }

    /// The least room of this width that suits `slides`, going by a few of them.
    pub fn canvas_for(slides: &[Slide], width: i32, focus: Focus) -> Canvas {
        const TRIED: usize = 5;
        let tried = slides.iter().rev().step_by(slides.len().div_ceil(TRIED).max(1));
        Canvas::snug(width, |canvas| {
            tried.clone().map(|slide| slide.scene(canvas, focus)).collect()
        })
    }

    /// The one crop that suits all of `slides`.
    pub fn framing(slides: &[Slide], canvas: Canvas, focus: Focus) -> Framing {
        Framing::of(canvas, slides.iter().map(|slide| slide.scene(canvas, focus)))
    }

    /// How long playback stays here at its usual speed, in milliseconds.
    pub fn reading_time(&self) -> u32 {
        const GLANCE: u32 = 600;
        const LONGEST_CAPTION: u32 = 2600;
        const NOTE: u32 = 1500;
        const CAPTION_LETTER: u32 = 14;
        const NARRATION_LETTER: u32 = 40;
        const MOST_LETTERS: usize = 300;

        let Some(Explanation { caption, note, .. }) = &self.explanation else {
            let letters = crate::markdown::plain(&self.words).len().min(MOST_LETTERS);
            return LONGEST_CAPTION + NARRATION_LETTER * letters as u32;
        };
        let reading = GLANCE + CAPTION_LETTER * caption.len().min(MOST_LETTERS) as u32;
        reading.min(LONGEST_CAPTION) + note.as_ref().map_or(0, |_| NOTE)
    }
}
