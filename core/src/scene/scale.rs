//! How large things are drawn. Every length follows the size of the type, so a picture can fill its room.

use super::text::Font;
use super::{Canvas, Moment};

/// Around a picture, for the rings that are drawn about its outermost cards.
pub const MARGIN: i32 = 5;

/// From here down, a view has its layout for a phone.
const NARROW: i32 = 620;

const SIZES: [i32; 8] = [22, 20, 18, 16, 15, 14, 13, 12];

/// The smallest type anywhere, and in a story on a stage of at least `LAPTOP`.
const SMALLEST: i32 = 12;
const SMALLEST_IN_A_STORY: i32 = 14;
const LAPTOP: i32 = 700;

/// A picture is at least so many times as wide as its type is large; on a phone, so many.
const SIZES_ACROSS: i32 = 50;
const SIZES_ACROSS_A_PHONE: i32 = 30;
/// On a phone it is also at least so many times as high.
const SIZES_DOWN_A_PHONE: i32 = 25;
/// The same for the width, in a run that has too much in it to be laid out as a whole.
const SIZES_ACROSS_A_CROWD: i32 = 61;

/// What a picture with height to spare adds to each line, in tenths of the size of the type.
const AIRS: [i32; 3] = [8, 4, 0];

#[derive(Clone, Copy)]
pub struct Scale {
    pub size: i32,
    pub narrow: bool,
    /// Added to the height of each line, in tenths.
    pub air: i32,
}

impl Scale {
    /// Those that suit `canvas`, largest first. There is always one.
    pub fn all(canvas: Canvas, moment: &Moment) -> Vec<Scale> {
        let narrow = canvas.width < NARROW;
        let is_large = canvas.width >= LAPTOP && !moment.under_the_hood;
        let smallest = if is_large { SMALLEST_IN_A_STORY } else { SMALLEST };
        let largest = if narrow {
            let across = canvas.width / SIZES_ACROSS_A_PHONE;
            across.min(canvas.height / SIZES_DOWN_A_PHONE).min(SMALLEST_IN_A_STORY)
        } else {
            canvas.width / SIZES_ACROSS
        };
        let allowed = smallest..=largest.min(moment.largest_type).max(smallest);
        let sizes = SIZES.into_iter().filter(|size| allowed.contains(size));
        sizes.map(|size| Scale { size, narrow, air: 0 }).collect()
    }

    /// The same, each first with taller lines, for a story that would leave height unused.
    pub fn all_with_air(canvas: Canvas, moment: &Moment) -> Vec<Scale> {
        // What one call alone needs changes from call to call, and its cards would swell and shrink.
        let is_plain = moment.whole_run.is_empty() || moment.under_the_hood;
        let airs = if is_plain { &[0][..] } else { &AIRS };
        let scales = Scale::all(canvas, moment).into_iter();
        scales.flat_map(|scale| airs.iter().map(move |&air| Scale { air, ..scale })).collect()
    }

    /// One that leaves room for most calls of a crowded run, so that it seldom has to change.
    pub fn size_for_a_crowd(canvas: Canvas) -> i32 {
        canvas.width / SIZES_ACROSS_A_CROWD
    }

    /// So many tenths of the size of the type.
    pub fn tenths(self, tenths: i32) -> i32 {
        (self.size * tenths + 5) / 10
    }

    pub fn title(self) -> Font {
        Font { size: self.size, mono: false, bold: true }
    }

    pub fn text(self) -> Font {
        let size = (self.size * 7 / 8).max(self.size.min(SMALLEST_IN_A_STORY));
        Font { size, mono: false, bold: false }
    }

    pub fn code(self) -> Font {
        Font { mono: true, ..self.text() }
    }

    pub fn number(self) -> Font {
        Font { size: self.size, mono: true, bold: true }
    }

    /// The height of the title of a card.
    pub fn heading(self) -> i32 {
        self.tenths(19 + self.air)
    }

    /// The height of any other line of text.
    pub fn line(self) -> i32 {
        self.tenths(14 + self.air * 3 / 4)
    }

    /// Inside the edge of a card.
    pub fn pad(self) -> i32 {
        self.tenths(if self.narrow { 4 } else { 7 })
    }

    /// The least between two cards.
    pub fn gap(self) -> i32 {
        self.tenths(if self.narrow { 6 } else { 8 })
    }

    pub fn radius(self) -> i32 {
        self.tenths(6)
    }

    /// The height of a card with so many lines under its title.
    pub fn card(self, lines: usize) -> i32 {
        let foot = if lines > 0 { self.tenths(4) } else { 0 };
        self.heading() + lines as i32 * self.line() + foot
    }
}
