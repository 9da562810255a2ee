//! A picture as a file of its own, with its caption under it.

use super::colour::Colour;
use super::geometry::{Rect, pt};
use super::shape::{Layer, Part};
use super::svg::Paint;
use super::text::{Anchor, Font};
use super::{Element, Scene, Shape};
use crate::markdown;
use crate::view::Theme;

const MARGIN: i32 = 16;
const LINE_HEIGHT: i32 = 22;
/// A narration may be of any length, and a picture should not be.
const MOST_LINES: usize = 24;

impl Scene {
    /// `caption` is Markdown.
    pub(crate) fn document_in(&self, theme: Theme, caption: &str) -> String {
        let words = self.caption(caption);
        let height = self.height + height_of(&words);
        let texts = [plain(caption), self.description.clone()];
        let mut svg = sheet((self.width, height), theme, texts);
        let paint = Paint::InFile(theme);
        svg.children.extend(self.shapes.iter().chain([&words]).map(|shape| shape.whole(paint)));
        svg.markup()
    }

    /// As an element of a page, which takes its colours from the palette.
    pub fn markup(&self) -> String {
        self.within(Rect::new(0, 0, self.width, self.height), Paint::OnPage).markup()
    }

    /// For paper: in the light colours, and without the empty room around its drawing.
    pub(crate) fn cropped(&self) -> String {
        const AROUND: i32 = 4;
        let drawn = self.shapes.iter().filter(|shape| !shape.parts.is_empty());
        let corners = drawn.map(|shape| shape.bounds()).flat_map(|bounds| {
            [bounds.corner(), Rect::new(bounds.right, bounds.bottom, 0, 0).corner()]
        });
        self.within(Rect::hull(corners).grown(AROUND), Paint::InFile(Theme::Light)).markup()
    }

    fn within(&self, frame: Rect, paint: Paint) -> Element {
        let (width, height) = (frame.width(), frame.height());
        let mut svg = Element::picture()
            .set("aria-label", &self.description)
            .set("width", width)
            .set("height", height)
            .set("viewBox", format!("{} {} {width} {height}", frame.left, frame.top));
        svg.children.extend(self.shapes.iter().map(|shape| shape.whole(paint)));
        svg
    }

    /// The lines of `markdown`, under the picture.
    pub(super) fn caption(&self, markdown: &str) -> Shape {
        let top = pt(0, self.height + MARGIN + LINE_HEIGHT / 2);
        let mut lines = Font::PROSE.wrap(&plain(markdown), self.width);
        if lines.len() > MOST_LINES {
            lines.splice(MOST_LINES - 1.., ["…".to_owned()]);
        }
        let mut words = Shape::new("caption", Layer::Solid, top);
        for (line, index) in lines.into_iter().zip(0..) {
            let start = pt(0, index * LINE_HEIGHT);
            words.parts.push(Font::PROSE.at(start, Anchor::Start, Colour::Ink, line));
        }
        words
    }
}

/// What a caption adds to its picture.
pub(super) fn height_of(caption: &Shape) -> i32 {
    MARGIN + caption.parts.len() as i32 * LINE_HEIGHT
}

pub(super) fn plain(markdown: &str) -> String {
    let blocks = markdown::blocks(markdown).into_iter();
    let words =
        |block: markdown::Block| block.inlines.into_iter().map(|inline| inline.text).collect();
    blocks.map(words).collect::<Vec<String>>().join(" ")
}

/// An empty file, with a margin around a drawing of this size.
pub(super) fn sheet(
    (width, height): (i32, i32),
    theme: Theme,
    [title, desc]: [String; 2],
) -> Element {
    let whole = Rect::new(0, 0, width, height).grown(MARGIN);
    let (width, height) = (whole.width(), whole.height());
    let mut svg = Element::picture()
        .set("xmlns", "http://www.w3.org/2000/svg")
        .set("width", width)
        .set("height", height)
        .set("viewBox", format!("-{MARGIN} -{MARGIN} {width} {height}"));
    svg.children.push(Element { text: title, ..Element::new("title") });
    svg.children.push(Element { text: desc, ..Element::new("desc") });
    let paper = Part::rect(whole, 0).fill(Colour::Paper);
    let paper = Shape::new("paper", Layer::Backdrop, pt(0, 0)).with(paper);
    svg.children.extend(paper.painted(Paint::InFile(theme)));
    svg
}

impl Shape {
    fn whole(&self, paint: Paint) -> Element {
        Element { children: self.painted(paint), ..self.group() }
    }
}

impl Element {
    pub(super) fn markup(&self) -> String {
        let mut out = String::new();
        self.write(&mut out);
        out
    }
}
