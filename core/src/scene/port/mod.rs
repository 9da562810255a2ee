//! The port view. An event is one card of one colour, from its source to a thread.
//!
//! ```text
//!  Sources          The port                      Threads
//!  [pipe   [ev]]──> Waiting events [new … old] ──> [t1 asleep, wants 3]    sources, queues, threads
//!  [timer  [ev]]──> Set aside      [    …    ]     [t2  [ev] [ev]     ]
//!                   Slots ■ ■ ■ □ □
//! ```
//!
//! On a phone the three columns stand one under another.

mod events;
mod layout;
mod queues;
mod roster;
mod sources;
mod threads;

use super::card::Look;
use super::colour::Colour;
use super::geometry::{Curve, Rect, pt};
use super::labels::{Sample, heading, label};
use super::scale::Scale;
use super::shape::{Layer, Part};
use super::text::Anchor;
use super::{Canvas, Moment, Scene, Shape, absent, card, roomiest};
use crate::inspect::Value;
use crate::kernel::port::{EventStep, KevId, Kevent, Port, PortProbe, PortStep};
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Kernel, Probe};
use crate::words::count;
use layout::{Layout, Place};

/// All that the parts of one port are drawn from.
struct Bay<'a> {
    moment: &'a Moment<'a>,
    kernel: &'a Kernel,
    vp: VnodeId,
    port: &'a Port,
    place: &'a Place,
    scale: Scale,
}

pub fn draw(moment: &Moment, canvas: Canvas) -> Option<Scene> {
    let (kernel, rosters) = (moment.kernel, roster::take(moment));
    if rosters.iter().all(|roster| kernel.find_port(roster.vp).is_none()) {
        return Some(absent("There is no port. port_create() makes one.", moment, canvas));
    }
    let scales = Scale::all_with_air(canvas, moment);
    let full = scales.iter().map(|scale| (*scale, false));
    let choices = full.chain(scales.last().map(|smallest| (*smallest, true)));
    let layouts =
        choices.map(|(scale, is_tight)| Layout::new(moment, &rosters, scale, is_tight, canvas));
    let layout = roomiest(moment, layouts, |layout| layout.height <= canvas.height)?;

    let mut scene = Scene::new(canvas.width, layout.height, layout.scale.size);
    let mut others = kernel.portfs.ports.len();
    for place in &layout.places {
        let vp = place.roster.vp;
        let Some(port) = kernel.find_port(vp) else { continue };
        let bay = Bay { moment, kernel, vp, port, place, scale: layout.scale };
        bay.draw_port(&mut scene);
        bay.draw_sources(&mut scene);
        bay.draw_threads(&mut scene);
        others = others.saturating_sub(1);
    }
    draw_headings(&mut scene, moment, &layout);
    draw_footer(&mut scene, &layout, others);
    Some(scene)
}

fn draw_headings(scene: &mut Scene, moment: &Moment, layout: &Layout) {
    let (scale, [sources, port, threads]) = (layout.scale, layout.headings);
    let headings: [(Rect, &[&str], &str); 3] = [
        (sources, &["Where events come from", "Sources"], ""),
        (port, &["The port"], "port_t"),
        (threads, &["Threads"], "portq_thread"),
    ];
    let has_sources = !layout.places[0].sources.is_empty();
    let shown = [has_sources || !scale.narrow, !scale.narrow, !scale.narrow];
    let (now, before) = (moment.kernel.now, moment.previous.now);
    let has_clock = moment.states().any(|kernel| kernel.now > 0);

    for ((mut room, plain, name), is_shown) in headings.into_iter().zip(shown) {
        if has_clock && room == port {
            room.right = room.centre().x - scale.gap();
        }
        if is_shown {
            scene.add(heading(format!("heading:{}", plain[0]), room, scale, plain, name));
        }
    }
    if has_clock {
        let (from, to) = (Value::Duration(before), Value::Duration(now));
        let change = (before != now).then(|| format!("clock {from} → {to}"));
        let wordings: Vec<_> = change.into_iter().chain([format!("clock {to}")]).collect();
        let colour = if before == now { Colour::Muted } else { Colour::NowInk };
        let room = Rect { left: port.centre().x + 2, ..port };
        scene.add(label("clock", room, Anchor::End, (scale.code().bold(), colour), &wordings));
    }
}

fn draw_footer(scene: &mut Scene, layout: &Layout, other_ports: usize) {
    let (scale, line) = (layout.scale, layout.footer);
    if line.height() < scale.line() {
        return;
    }
    if other_ports > 0 {
        let text = format!("and {}", count(other_ports, "other port"));
        return scene.add(label(
            "other-ports",
            line,
            Anchor::Middle,
            (scale.text(), Colour::Muted),
            &[text],
        ));
    }
    let mut marks = vec![];
    if scene.has_box(Look::HOLLOW) {
        marks.push((Sample::Box(Look::HOLLOW), "room for an event"));
    }
    if scene.has_any("event:") {
        marks.push((Sample::Box(events::look_of_serial(1)), "an event, which keeps its colour"));
    }
    if scene.has_box(Look::WAITING) {
        marks.push((Sample::Box(Look::WAITING), "a thread asleep"));
    }
    scene.add_key(line, scale, &marks);
}

impl Bay<'_> {
    /// A key for something of which each port has one.
    fn key(&self, name: &str) -> String {
        format!("{name}:{}", self.vp.0)
    }

    /// This step, if it is on this port as a whole.
    fn port_step(&self) -> Option<PortStep> {
        match self.moment.probe? {
            Probe::Port(PortProbe::Port(vp, step)) if *vp == self.vp => Some(*step),
            _ => None,
        }
    }

    /// This step, if it is on one of this port's slots.
    fn event_step(&self) -> Option<(KevId, &Kevent, EventStep)> {
        match self.moment.probe? {
            Probe::Port(PortProbe::Event(kev, kevent, step)) if kevent.portkev_port == self.vp => {
                Some((*kev, kevent, *step))
            }
            _ => None,
        }
    }

    /// This step, if it is on `kev`.
    fn step_on(&self, kev: KevId) -> Option<EventStep> {
        self.event_step().filter(|(other, ..)| *other == kev).map(|(.., step)| step)
    }
}

/// On a phone, from a card to the one under it, if there is room for an arrow between them.
fn way_down(x: i32, above: Rect, below: Rect) -> Option<Curve> {
    const SHORTEST: i32 = 12;
    let is_clear = below.top - above.bottom >= SHORTEST;
    is_clear.then(|| Curve::straight(pt(x, above.bottom), pt(x, below.top - 1)))
}

/// A way that events take: amber if this step goes that way.
fn way(key: String, curve: Curve, is_now: bool) -> Shape {
    let (colour, weight) =
        if is_now { (Colour::Now, card::BOLD) } else { (Colour::Muted, card::USUAL) };
    Shape::single(key, Layer::Line, Part::arrow(curve).stroke(colour, weight))
}
