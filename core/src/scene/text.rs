//! Text, and how much room it takes. The core has no fonts, so it assumes the widest common ones.

use super::colour::Colour;
use super::geometry::{Point, Rect};
use super::shape::{Form, Part};
use crate::words::shorten;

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

impl Font {
    pub const PROSE: Font = Font { size: 15, mono: false, bold: false };

    pub const fn bold(self) -> Font {
        Font { bold: true, ..self }
    }

    /// In thousandths of the size.
    fn advance(self, c: char) -> i32 {
        let regular = match c {
            // Emoji and the scripts of East Asia are square, whatever the font.
            '\u{2e80}'.. | '\u{2600}'..='\u{27bf}' => return 1250,
            _ if self.mono => return 603,
            ' ' | 'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '\'' | '/' | '·' => 340,
            'f' | 'r' | 't' | '(' | ')' | '-' => 420,
            'm' | 'w' | 'M' | 'W' | '…' | '→' => 1000,
            'A'..='Z' => 760,
            _ => 640,
        };
        if self.bold { regular * 114 / 100 } else { regular }
    }

    pub fn width(self, text: &str) -> i32 {
        (text.chars().map(|c| self.advance(c)).sum::<i32>() * self.size + 999) / 1000
    }

    /// `text`, cut with an ellipsis to `room`.
    pub fn fit(self, text: &str, room: i32) -> String {
        let longest = text.chars().count().min(room.max(0) as usize / 3);
        let mut cuts = (1..=longest).rev().map(|most| shorten(text, most));
        cuts.find(|cut| self.width(cut) <= room).unwrap_or_default().replace(char::is_control, "?")
    }

    /// The first of `choices` that fits in `room`.
    pub fn pick(self, choices: &[impl AsRef<str>], room: i32) -> &str {
        choices.iter().map(AsRef::as_ref).find(|text| self.width(text) <= room).unwrap_or_default()
    }

    /// The first of `wordings` that fits in `room`, or else the last, cut to fit.
    pub fn best(self, wordings: &[impl AsRef<str>], room: i32) -> String {
        let mut texts = wordings.iter().map(AsRef::as_ref);
        match texts.clone().find(|text| self.width(text) <= room) {
            Some(text) => text.replace(char::is_control, "?"),
            None => self.fit(texts.next_back().unwrap_or_default(), room),
        }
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
        let left = point.x - width * anchor as i32 / 2;
        Rect::new(left, point.y - self.size / 2, width, self.size)
    }
}
