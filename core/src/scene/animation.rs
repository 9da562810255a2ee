//! A series of pictures as one SVG file that plays by itself, through CSS alone.
//!
//! Each key is one group, which moves and fades. Inside it is each look that the shape ever has, and
//! only one of those is visible at a time. Without CSS, the file shows its first picture.

use super::colour::Colour;
use super::document::{height_of, plain, sheet};
use super::geometry::{Point, Rect, pt};
use super::shape::{Layer, Part};
use super::svg::Paint;
use super::{Element, Scene, Shape};
use crate::view::Theme;
use crate::words::fingerprint;
use std::collections::BTreeSet;

/// The longest that a movement takes, in milliseconds.
const MOVEMENT: u32 = 450;
/// The bar along the foot, and the space above it.
const BAR: i32 = 4;
const ABOVE_BAR: i32 = 8;

pub struct Shot {
    pub scene: Scene,
    /// Markdown.
    pub caption: String,
    /// In milliseconds, with the movement that leads to it.
    pub duration: u32,
    /// How many stops have been reached.
    pub progress: usize,
}

/// What one shape is in each shot.
struct Track {
    key: String,
    layer: Layer,
    shapes: Vec<Option<Shape>>,
}

/// The shots have one size, and there is at least one.
pub fn animation(mut shots: Vec<Shot>, theme: Theme, title: &str) -> String {
    let size = add_captions(&mut shots);
    let mut captions: Vec<_> = shots.iter().map(|shot| plain(&shot.caption)).collect();
    captions.dedup();
    let mut svg = sheet(size, theme, [title.into(), captions.join(" ")]);

    let mut film = Film { starts: vec![0], paint: Paint::InFile(theme), rules: BTreeSet::new() };
    for shot in &shots {
        film.starts.push(film.length() + shot.duration);
    }
    let groups: Vec<_> = tracks(&shots).iter().map(|track| film.group(track)).collect();
    let still =
        "@media(prefers-reduced-motion:reduce){.moving{animation-timing-function:step-start}}";
    let text = film.rules.into_iter().collect::<String>() + still;
    svg.children.push(Element { text, ..Element::new("style") });
    svg.children.extend(groups);
    svg.markup()
}

/// Gives each scene its caption and a bar of progress, and returns the size that holds them all.
fn add_captions(shots: &mut [Shot]) -> (i32, i32) {
    let captions: Vec<_> = shots.iter().map(|shot| shot.scene.caption(&shot.caption)).collect();
    let (width, stops) = (shots[0].scene.width, shots[shots.len() - 1].progress.max(1));
    let foot =
        shots[0].scene.height + captions.iter().map(height_of).max().unwrap_or(0) + ABOVE_BAR;
    for (shot, caption) in shots.iter_mut().zip(captions) {
        let bar = |width, colour| Part::rect(Rect::new(0, 0, width, BAR), BAR / 2).fill(colour);
        let done = width * shot.progress as i32 / stops as i32;
        let progress = Shape::new("progress", Layer::Solid, pt(0, foot));
        shot.scene.add(caption);
        shot.scene.add(progress.with(bar(width, Colour::Shade)).with(bar(done, Colour::Now)));
    }
    (width, foot + BAR)
}

/// From back to front.
fn tracks(shots: &[Shot]) -> Vec<Track> {
    let mut tracks: Vec<Track> = vec![];
    for (index, shot) in shots.iter().enumerate() {
        let mut next = 0;
        for shape in &shot.scene.shapes {
            // A line cannot bend as its ends move, so each of its forms fades in as a shape of its own.
            let key = match shape.layer {
                Layer::Line => format!("{} {:?} {:?}", shape.key, shape.at, shape.bounds()),
                _ => shape.key.clone(),
            };
            let known =
                tracks.iter().position(|track| track.key == key && track.layer == shape.layer);
            let place = known.unwrap_or_else(|| {
                tracks.insert(
                    next,
                    Track { key, layer: shape.layer, shapes: vec![None; shots.len()] },
                );
                next
            });
            tracks[place].shapes[index] = Some(shape.clone());
            next = next.max(place + 1);
        }
    }
    tracks.sort_by_key(|track| track.layer as u8);
    tracks
}

impl Track {
    /// In each shot, the shape as it is, or else as it last was, or else as it first will be.
    fn nearest(&self) -> Vec<&Shape> {
        let mut latest = self.shapes.iter().flatten().next().expect("it is in some shot");
        let mut nearest = vec![];
        for shape in &self.shapes {
            latest = shape.as_ref().unwrap_or(latest);
            nearest.push(latest);
        }
        nearest
    }
}

struct Film {
    /// When each shot starts, and when the last ends, in milliseconds.
    starts: Vec<u32>,
    paint: Paint,
    rules: BTreeSet<String>,
}

impl Film {
    fn length(&self) -> u32 {
        self.starts[self.starts.len() - 1]
    }

    fn percent(&self, time: u32) -> String {
        let thousandths = u64::from(time) * 100_000 / u64::from(self.length().max(1));
        format!("{}.{:03}%", thousandths / 1000, thousandths % 1000)
    }

    fn group(&mut self, track: &Track) -> Element {
        let nearest = track.nearest();
        let opacities = track.shapes.iter().map(|shape| shape.as_ref().map_or(0, |it| it.opacity));
        let poses: Vec<_> = nearest.iter().map(|shape| shape.at).zip(opacities).collect();
        let (at, opacity) = poses[0];
        let mut group = Element::new("g").set("transform", format!("translate({} {})", at.x, at.y));
        if opacity < 100 {
            group = group.set("opacity", format!("0.{opacity:02}"));
        }
        if let Some(name) = self.movement(&poses) {
            group = group.set("class", format!("moving {name}"));
        }
        for (index, shape) in nearest.iter().enumerate() {
            let shows: Vec<_> = nearest.iter().map(|other| other.parts == shape.parts).collect();
            if !shows[..index].contains(&true) {
                group.children.extend(self.look(shape, &shows));
            }
        }
        group
    }

    /// One look of a shape, which `shows` in some of the shots.
    fn look(&mut self, shape: &Shape, shows: &[bool]) -> Vec<Element> {
        let children = shape.painted(self.paint);
        if !shows.contains(&false) {
            return children;
        }
        let word = |shows: bool| if shows { "visible" } else { "hidden" };
        let changes = (0..shows.len()).filter(|shot| *shot == 0 || shows[*shot] != shows[shot - 1]);
        let moments = changes.map(|shot| (self.starts[shot], shows[shot]));
        let frames: String = (moments.chain([(self.length(), shows[shows.len() - 1])]))
            .map(|(time, shows)| format!("{}{{visibility:{}}}", self.percent(time), word(shows)))
            .collect();
        let group = Element::new("g").set("visibility", word(shows[0]));
        vec![Element { children, ..group.set("class", self.rule(&frames, "step-end")) }]
    }

    /// The class that takes a group through `poses`, if they differ.
    fn movement(&mut self, poses: &[(Point, i32)]) -> Option<String> {
        let changes: Vec<_> =
            (1..poses.len()).filter(|shot| poses[*shot] != poses[shot - 1]).collect();
        if changes.is_empty() {
            return None;
        }
        let stays_put = poses.iter().all(|(at, _)| *at == poses[0].0);
        let frame = |time: u32, (at, opacity): (Point, i32)| {
            let place = format!(";transform:translate({}px,{}px)", at.x, at.y);
            let place = if stays_put { "" } else { &place };
            format!("{}{{opacity:{opacity}%{place}}}", self.percent(time))
        };
        let mut frames = frame(0, poses[0]);
        for shot in changes {
            let (start, end) = (self.starts[shot], self.starts[shot + 1]);
            frames += &frame(start, poses[shot - 1]);
            frames += &frame(end.min(start + MOVEMENT), poses[shot]);
        }
        frames += &frame(self.length(), poses[poses.len() - 1]);
        Some(self.rule(&frames, "ease-in-out"))
    }

    /// Named after what it does, so that two files in one page do not take each other's rules.
    fn rule(&mut self, frames: &str, timing: &str) -> String {
        let length = self.length();
        let name = format!("k{:x}", fingerprint(&format!("{length}{frames}")) >> 24);
        let class = format!(".{name}{{animation:{name} {length}ms {timing} infinite}}");
        self.rules.insert(format!("{class}@keyframes {name}{{{frames}}}"));
        name
    }
}
