//! Text, and how much room it takes. The core has no fonts, so it assumes the widest common ones.

use super::geometry::{Point, Rect};
use super::shape::{Colour, Form, Part};
use crate::source::shorten;

/// The size of a font, in the thousandths in which characters are measured.
const EM: i32 = 1000;
const SQUARE_ADVANCE: i32 = 1250;
const MONO_ADVANCE: i32 = 603;
/// The width of bold text, in percent of the regular.
const BOLD_WIDTH: i32 = 114;
/// In percent of the size.
const BASELINE_DROP: i32 = 36;
/// No character takes fewer pixels.
const NARROWEST_CHARACTER: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub size: i32,
    pub mono: bool,
    pub bold: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// How far from the left of `width` it is.
    pub fn along(self, width: i32) -> i32 {
        match self {
            Anchor::Start => 0,
            Anchor::Middle => width / 2,
            Anchor::End => width,
        }
    }
}

/// The first of some wordings, which are given one to a line and longest first.
pub fn longest(wordings: &str) -> &str {
    wordings.lines().next().unwrap_or_default()
}

pub fn shortest(wordings: &str) -> &str {
    wordings.lines().last().unwrap_or_default()
}

impl Font {
    pub const CODE: Font = Font { size: 12, mono: true, bold: false };
    pub const NOTE: Font = Font { size: 12, mono: false, bold: false };
    pub const HEADING: Font = Font { size: 13, mono: false, bold: true };
    pub const PROSE: Font = Font { size: 15, mono: false, bold: false };

    pub const fn bold(self) -> Font {
        Font { bold: true, ..self }
    }

    pub const fn sized(self, size: i32) -> Font {
        Font { size, ..self }
    }

    /// In thousandths of the size.
    fn advance(self, c: char) -> i32 {
        let regular = match c {
            // Emoji and the scripts of East Asia are square, whatever the font.
            '\u{2e80}'.. | '\u{2600}'..='\u{27bf}' => return SQUARE_ADVANCE,
            _ if self.mono => return MONO_ADVANCE,
            ' ' | 'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '\'' | '/' | '·' => 340,
            'f' | 'r' | 't' | '(' | ')' | '-' => 420,
            'm' | 'w' | 'M' | 'W' | '…' | '→' => 1000,
            'A'..='Z' => 760,
            _ => 640,
        };
        if self.bold { regular * BOLD_WIDTH / 100 } else { regular }
    }

    pub fn width(self, text: &str) -> i32 {
        let advance: i32 = text.chars().map(|c| self.advance(c)).sum();
        (advance * self.size + EM - 1) / EM
    }

    /// How far the baseline is below the middle of the text, to the nearest pixel.
    pub fn baseline(self) -> i32 {
        (self.size * BASELINE_DROP + 50) / 100
    }

    /// `text`, cut with an ellipsis to `room`.
    pub fn fit(self, text: &str, room: i32) -> String {
        let length = text.chars().count().min(room.max(0) as usize / NARROWEST_CHARACTER);
        let mut cuts = (1..=length).rev().map(|most| shorten(text, most));
        cuts.find(|cut| self.width(cut) <= room).unwrap_or_default().replace(char::is_control, "?")
    }

    /// The first of `choices` that fits in `room`.
    pub fn pick(self, choices: &[impl AsRef<str>], room: i32) -> &str {
        choices.iter().map(AsRef::as_ref).find(|text| self.width(text) <= room).unwrap_or_default()
    }

    /// The first line of `wordings` that fits in `room`, or else the last, cut to fit.
    pub fn best(self, wordings: &str, room: i32) -> String {
        let fitting = wordings.split('\n').find(|line| self.width(line) <= room);
        fitting.map_or_else(
            || self.fit(wordings.rsplit('\n').next().unwrap_or_default(), room),
            String::from,
        )
    }

    pub fn wrap(self, text: &str, width: i32) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ') {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= width => {
                    line.extend([" ", word])
                }
                _ => lines.push(self.fit(word, width)),
            }
        }
        lines
    }

    pub fn at(self, point: Point, anchor: Anchor, colour: Colour, text: impl Into<String>) -> Part {
        Part::new(Form::Text { text: text.into(), font: self, anchor }, vec![point]).fill(colour)
    }

    pub fn bounds(self, point: Point, anchor: Anchor, text: &str) -> Rect {
        let width = self.width(text);
        let left = point.x - anchor.along(width);
        Rect::new(left, point.y - self.size / 2, width, self.size)
    }
}
