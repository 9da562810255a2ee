//! The port view. An event is one card, keyed by its serial number, from its source to a thread.
//!
//! ```text
//!  Sources       port_t                        Threads
//!  [fd 4 ]       portq_list      [tail … head] [t1 wants 3]    sources, queues, threads
//!  [timer]       portq_get_list  [    …      ] [t2 running]
//!                slots ■ ■ ■ □ □                list[] [ ][ ]
//! ```
//!
//! On a phone the three columns stand one under another.

mod card;
mod layout;
mod queues;
mod selection;
mod sources;
mod threads;

use super::geometry::Rect;
use super::shape::Colour;
use super::text::{Anchor, Font};
use super::{Canvas, Focus, Moment, Scene, absent};
use crate::inspect::Value;
use crate::kernel::port::{EventStep, KevId, Kevent, Port, PortProbe, PortStep};
use crate::kernel::proc::ProcProbe;
use crate::kernel::vfs::VnodeId;
use crate::kernel::{Kernel, Probe};
use crate::words::count;
use layout::{HEADINGS, Layout, Place, Scale};

/// All that the parts of one port are drawn from.
struct Bay<'a> {
    moment: &'a Moment<'a>,
    kernel: &'a Kernel,
    vp: VnodeId,
    port: &'a Port,
    place: &'a Place,
    scale: Scale,
    focus: Focus,
}

pub fn draw(moment: &Moment, canvas: Canvas, focus: Focus) -> Scene {
    let rosters = selection::take(moment);
    if rosters.is_empty() {
        return absent("There is no port. port_create() makes one.", canvas);
    }
    let layout = Layout::new(&rosters, canvas);
    let (mut scene, kernel) = (Scene::new(canvas.width, layout.height), moment.kernel);
    draw_headings(&mut scene, moment, &layout);
    let mut others = kernel.portfs.ports.len();
    for place in &layout.places {
        let vp = place.roster.vp;
        let Some(port) = kernel.find_port(vp) else { continue };
        let bay = Bay { moment, kernel, vp, port, place, scale: layout.scale, focus };
        bay.draw_port(&mut scene);
        bay.draw_sources(&mut scene);
        bay.draw_threads(&mut scene);
        others -= 1;
    }
    if others > 0 {
        let (line, text) = (
            Rect::new(0, layout.height - 16, canvas.width, 16),
            format!("and {}", count(others as i64, "other port")),
        );
        scene.label("other-ports".into(), line, Anchor::Middle, Font::NOTE, Colour::Muted, &text);
    }
    scene
}

fn draw_headings(scene: &mut Scene, moment: &Moment, layout: &Layout) {
    let first = &layout.places[0];
    let above = |column: Rect| Rect { top: 0, bottom: HEADINGS - 4, ..column };
    // On a phone, with no sources under it, this would seem to name the port.
    if !layout.scale.narrow || first.sources.height() > 0 {
        scene.label(
            "heading:sources".into(),
            above(first.sources),
            Anchor::Start,
            Font::HEADING,
            Colour::Muted,
            "Sources",
        );
    }
    if !layout.scale.narrow {
        scene.label(
            "heading:threads".into(),
            above(first.threads),
            Anchor::Start,
            Font::HEADING,
            Colour::Muted,
            "Threads, head first\nThreads",
        );
    }
    let ticks = matches!(moment.probe, Some(Probe::Proc(ProcProbe::Clock { .. })));
    let text = match ticks {
        true => format!(
            "clock {} → {1}\nclock {1}",
            Value::Duration(moment.previous.now),
            Value::Duration(moment.kernel.now)
        ),
        false => format!("clock {}", Value::Duration(moment.kernel.now)),
    };
    let room = Rect { left: first.frame.left + 80, ..above(first.frame) };
    let (font, colour) = if ticks {
        (layout.scale.font.bold(), Colour::NowInk)
    } else {
        (layout.scale.font, Colour::Muted)
    };
    scene.label("clock".into(), room, Anchor::End, font, colour, &text);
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
