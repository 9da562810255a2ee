//! The contract view. One event is one column across the queues that hold it.
//!
//! ```text
//!  ct 1           #1    #2    #3                 families, lanes
//!  [100 (2)]      queue of contract 2
//!  ct 2 owned     [           crit | tail ]
//!  [101    ]      bundle
//!                 [info  info crit | tail ]
//!                   ^fd 4
//!  why the event is still here, or the terms
//! ```

mod density;
mod families;
mod lanes;
mod selection;

use super::geometry::Rect;
use super::shape::Colour;
use super::text::{Anchor, Font};
use super::{Canvas, Focus, Moment, Scene};
use crate::explain::{terms_in_words, why_kept};
use crate::inspect::Object;
use crate::kernel::contract::{CtProbe, CteId};
use crate::kernel::{Kernel, Probe};
use density::{DENSITIES, Density};
use selection::Selection;

const MARGIN: i32 = 3;
const LINE: i32 = 18;

/// All that the parts of the view draw from.
struct Drawing<'a> {
    moment: &'a Moment<'a>,
    kernel: &'a Kernel,
    selection: &'a Selection,
    focus: Focus,
    step: Option<&'a CtProbe>,
    narrow: bool,
    density: &'a Density,
}

pub fn draw(moment: &Moment, canvas: Canvas, focus: Focus) -> Scene {
    let selection = Selection::take(moment);
    let step = if let Some(Probe::Contract(step)) = moment.probe { Some(step) } else { None };
    let narrow = canvas.width < 620;
    let draw_at = |density| {
        let kernel = moment.kernel;
        let drawing =
            Drawing { moment, kernel, selection: &selection, focus, step, narrow, density };
        drawing.draw(canvas.width)
    };
    let height = canvas.height.max(if narrow { 470 } else { 440 });
    let [roomier @ .., tightest] = &DENSITIES;
    let allowed = roomier.iter().filter(|density| canvas.width >= density.least_width);
    allowed.map(draw_at).find(|scene| scene.height <= height).unwrap_or_else(|| draw_at(tightest))
}

impl Drawing<'_> {
    fn font(&self) -> Font {
        Font::CODE.sized(self.density.font_size)
    }

    fn draw(&self, width: i32) -> Scene {
        let mut scene = Scene::new(width, 0);
        let mut page = Rect { left: MARGIN, top: MARGIN, right: width - MARGIN, bottom: 0 };
        let side =
            if self.narrow { page } else { Rect { right: (width * 25 / 100).min(220), ..page } };
        let below_families = self.draw_families(&mut scene, side);
        if self.narrow {
            page.top = below_families;
        } else {
            page.left = side.right + 20;
        }
        self.draw_lanes(&mut scene, &mut page);
        self.draw_footer(&mut scene, &mut page);
        scene.height = page.top.max(below_families) + MARGIN;
        scene
    }

    /// The event that the reader attends to.
    fn picked(&self) -> Option<CteId> {
        let objects = [self.focus.pointed, self.focus.selected].into_iter().flatten();
        objects
            .filter(|object| !object.is_freed(self.kernel))
            .find_map(|object| if let Object::CtEvent(event) = object { Some(event) } else { None })
    }

    /// Says why an event is still here, or else gives the terms that the call or the reader is at.
    fn draw_footer(&self, scene: &mut Scene, page: &mut Rect) {
        let terms =
            self.moment.nearby[..self.moment.done].iter().rev().find_map(
                |(_, probe)| match probe {
                    Probe::Contract(CtProbe::Terms(terms, _)) => Some(terms),
                    _ => None,
                },
            );
        let contract = match (self.focus.pointed.or(self.focus.selected), self.step) {
            (Some(Object::Contract(ct)), _) | (_, Some(&CtProbe::Contract(ct, _))) => {
                self.kernel.ctfs.contracts.get(ct).map(|contract| (ct, contract))
            }
            _ => None,
        };
        let text = match (self.picked(), contract, terms) {
            (Some(event), ..) => why_kept(self.kernel, event),
            (_, Some((ct, contract)), _) if ct.0 > 1 => {
                format!("Terms of contract {}: {}.", ct.0, terms_in_words(&contract.terms))
            }
            (.., Some(terms)) => format!("Template: {}.", terms_in_words(terms)),
            _ if self.selection.events.is_empty() => String::new(),
            _ => "Point at an event to see why it is still here.".into(),
        };
        let colour = if self.picked().is_some() { Colour::Followed } else { Colour::Muted };
        let (font, most) = if self.narrow { (Font::NOTE, 3) } else { (Font::NOTE.sized(13), 2) };
        let lines = font.wrap(&text, page.width());
        page.top += 4;
        for i in 0..most {
            // What has no line of its own is cut at the end of the last.
            let line = if i + 1 == most {
                lines.get(i..).map(|rest| rest.join(" "))
            } else {
                lines.get(i).cloned()
            };
            scene.label(
                format!("footer:{i}"),
                page.take_top(LINE),
                Anchor::Start,
                font,
                colour,
                &line.unwrap_or_default(),
            );
        }
        scene.description += &text;
    }
}
