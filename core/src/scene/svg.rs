//! Shapes as SVG elements. The page turns them into DOM nodes, and an export into text.

use super::colour::Colour;
use super::geometry::{Curve, Point, pt};
use super::labels::KEY_ENTRY;
use super::shape::{Form, Part};
use super::{Scene, Shape};
use crate::view::Theme;

const PALETTE: &str = include_str!("palette.css");
const MONO: &str = "ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace";
const SANS: &str = "system-ui, 'DejaVu Sans', sans-serif";
/// The commonest values are set once, on the picture.
const INHERITED: [(&str, &str); 5] = [
    ("fill", "none"),
    ("font-family", MONO),
    ("font-size", "12"),
    ("font-weight", "400"),
    ("text-anchor", "start"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub tag: &'static str,
    pub attributes: Vec<(&'static str, String)>,
    pub text: String,
    pub children: Vec<Element>,
}

/// How a colour is written. A file is shown by programs that know nothing of the page's custom
/// properties, so it has the colours of one theme written out.
#[derive(Clone, Copy)]
pub(super) enum Paint {
    OnPage,
    InFile(Theme),
}

impl Paint {
    fn write(self, colour: Colour) -> String {
        let Paint::InFile(theme) = self else { return format!("var(--_{})", colour.name()) };
        let opening = format!("--fds-{}, ", colour.name());
        let (_, rest) = theme.declarations().split_once(&opening).expect("the palette has it");
        rest[.."#rrggbb".len()].into()
    }
}

impl Theme {
    /// Its block of the palette, without the braces.
    pub fn declarations(self) -> &'static str {
        let blocks = PALETTE.split('}').filter_map(|rule| Some(rule.rsplit_once('{')?.1));
        blocks.into_iter().nth(self as usize).expect("the palette has a block for each theme")
    }
}

impl Element {
    pub fn new(tag: &'static str) -> Element {
        Element { tag, attributes: vec![], text: String::new(), children: vec![] }
    }

    /// An `<svg>` with the values that its shapes inherit.
    pub(super) fn picture() -> Element {
        let svg = Element::new("svg").set("role", "img");
        INHERITED.iter().fold(svg, |svg, (name, value)| svg.set(name, value))
    }

    pub fn set(mut self, name: &'static str, value: impl ToString) -> Element {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub(super) fn write(&self, out: &mut String) {
        out.extend(["<", self.tag]);
        for (name, value) in &self.attributes {
            out.extend([" ", name, "=\"", &escape(value), "\""]);
        }
        out.extend([">", &escape(&self.text)]);
        self.children.iter().for_each(|child| child.write(out));
        out.extend(["</", self.tag, if self.children.is_empty() { ">" } else { ">\n" }]);
    }
}

/// Text for XML or HTML, also inside an attribute.
pub fn escape(text: &str) -> String {
    let text =
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

impl Shape {
    /// The group that places it, still empty.
    pub fn group(&self) -> Element {
        let at = format!("translate({} {})", self.at.x, self.at.y);
        let group = Element::new("g").set("data-key", &self.key).set("transform", at);
        let group = if self.object.is_some() { group.set("class", "object") } else { group };
        let group = if self.in_focus { group.set("data-focus", "") } else { group };
        match self.opacity {
            100.. => group,
            opacity => group.set("opacity", format!("0.{opacity:02}")),
        }
    }

    /// What is in the group on a page, which colours it through the palette's custom properties.
    pub fn contents(&self) -> Vec<Element> {
        self.painted(Paint::OnPage)
    }

    pub(super) fn painted(&self, paint: Paint) -> Vec<Element> {
        let mut contents: Vec<_> =
            self.parts.iter().flat_map(|part| part.elements(paint)).collect();
        for element in &mut contents {
            element.attributes.retain(|(name, value)| !INHERITED.contains(&(name, value)));
        }
        contents
    }
}

fn list(points: &[Point]) -> String {
    points.iter().map(|point| format!("{},{}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

impl Part {
    fn elements(&self, paint: Paint) -> Vec<Element> {
        let (mut points, mut head) = (self.points.clone(), None);
        if let (Form::Curve { arrow: true }, Some(curve), Some((colour, _))) =
            (&self.form, self.as_curve(), self.stroke)
        {
            let (corners, base) = arrowhead(curve);
            head = Some(
                Element::new("polygon")
                    .set("points", list(&corners))
                    .set("fill", paint.write(colour)),
            );
            points[3] = base;
        }
        let mut element = self
            .outline(&points)
            .set("fill", self.fill.map_or("none".into(), |fill| paint.write(fill)));
        if let Some((colour, halves)) = self.stroke {
            element = element
                .set("stroke", paint.write(colour))
                .set("stroke-width", format!("{}.{}", halves / 2, halves % 2 * 5));
        }
        if self.dashed {
            element = element.set("stroke-dasharray", "4 3");
        }
        [element].into_iter().chain(head).collect()
    }

    fn outline(&self, points: &[Point]) -> Element {
        let first = points[0];
        match &self.form {
            Form::Box { radius } => {
                let size = points[1] - first;
                let rect = Element::new("rect").set("x", first.x).set("y", first.y);
                rect.set("width", size.x.max(0)).set("height", size.y.max(0)).set("rx", radius)
            }
            Form::Polygon => {
                Element::new("polygon").set("points", list(points)).set("stroke-linejoin", "round")
            }
            Form::Curve { .. } => Element::new("path")
                .set("d", format!("M{} C{}", list(&points[..1]), list(&points[1..]))),
            Form::Text { text, font, anchor } => {
                Element { text: text.clone(), ..Element::new("text") }
                    .set("x", first.x)
                    .set("y", first.y + (font.size * 36 + 50) / 100)
                    .set("font-family", if font.mono { MONO } else { SANS })
                    .set("font-size", font.size)
                    .set("font-weight", if font.bold { 600 } else { 400 })
                    .set("text-anchor", ["start", "middle", "end"][*anchor as usize])
            }
        }
    }
}

/// The corners of the head, and the point inside it at which the line should stop.
fn arrowhead(curve: Curve) -> ([Point; 3], Point) {
    let tip = curve.0[3];
    let length = |d: Point| (d.x * d.x + d.y * d.y).isqrt();
    let back = (0..50)
        .rev()
        .map(|i| curve.at(i * 20) - tip)
        .find(|d| length(*d) >= 9)
        .unwrap_or(pt(-9, 0));
    let along = |pixels: i32| pt(back.x * pixels / length(back), back.y * pixels / length(back));
    let (base, side) = (tip + along(10), pt(-along(5).y, along(5).x));
    ([tip, base + side, base - side], tip + along(7))
}

impl Scene {
    /// The same picture without its words, to be shown very small.
    pub fn wordless(mut self) -> Scene {
        self.shapes.retain(|shape| !shape.key.starts_with(KEY_ENTRY));
        for shape in &mut self.shapes {
            shape.parts.retain(|part| !matches!(part.form, Form::Text { .. }));
        }
        self
    }

    /// The colours, for a page's style sheet.
    pub const PALETTE: &str = PALETTE;

    /// The picture on a page, still empty. `zoom` is in percent.
    pub fn root(&self, zoom: i32) -> Element {
        Element::picture()
            .set("class", "picture")
            .set("aria-label", &self.description)
            .set("viewBox", format!("0 0 {} {}", self.width, self.height))
            .set("width", self.width * zoom / 100)
            .set("height", self.height * zoom / 100)
    }
}
