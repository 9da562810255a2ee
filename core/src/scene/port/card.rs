//! An event's card, and how a run of cards folds.

use super::Bay;
use crate::explain::{cookie, event_bits, event_name};
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, KevId, PortEvent};
use crate::kernel::proc::Pid;
use crate::scene::geometry::Rect;
use crate::scene::tile::Look;
use crate::scene::{Scene, Shape};

/// What stands in one place of a run.
pub enum Cell {
    Item(usize),
    /// So many items.
    Fold(usize),
}

/// Fits `len` items into `places`, of which there are at least 3. The one at `pivot` is not folded.
pub fn fold(len: usize, places: usize, pivot: usize) -> Vec<Cell> {
    let items = |range: std::ops::Range<usize>| range.map(Cell::Item);
    if len <= places {
        items(0..len).collect()
    } else if pivot < places - 2 || pivot >= len - 1 {
        items(0..places - 2).chain([Cell::Fold(len + 1 - places), Cell::Item(len - 1)]).collect()
    } else {
        let end = (pivot + places - 2).min(len - 1);
        let last = if end == len - 1 { Cell::Item(end) } else { Cell::Fold(len - end) };
        [Cell::Fold(pivot)].into_iter().chain(items(pivot..end)).chain([last]).collect()
    }
}

/// The names of some bits, then without their prefixes, then only the first.
pub fn bit_wordings(source: i32, bits: i32) -> String {
    let names = event_bits(source, bits);
    let short = match source {
        PORT_SOURCE_FD => short_bit_names(POLL_EVENTS, bits, "POLL"),
        PORT_SOURCE_FILE => short_bit_names(FILE_EVENTS, bits, "FILE_"),
        PORT_SOURCE_AIO => vec![],
        _ => return format!("{names}\n{bits}"),
    };
    match short[..] {
        [] => names,
        [only] => format!("{names}\n{only}"),
        [first, ..] => format!("{names}\n{}\n{first}+", short.join("|")),
    }
}

impl Bay<'_> {
    /// With its owner, where several processes could be that.
    pub(super) fn title_of(&self, event: &PortEvent, owner: Option<Pid>) -> String {
        let name = event_name(self.kernel, event);
        match (cookie(event), owner) {
            (Some(cookie), _) => format!("user {cookie}\n{cookie}\nuser"),
            (_, Some(pid)) if self.kernel.pids.len() > 1 && event.source != PORT_SOURCE_USER => {
                format!("{name} ({})\n{name}", pid.0)
            }
            _ => name,
        }
    }

    pub(super) fn card(
        &self,
        event: &PortEvent,
        owner: Option<Pid>,
        place: Rect,
        look: Look,
        detail: &str,
    ) -> Shape {
        look.tile(
            format!("event:{}", event.serial),
            place,
            self.scale.font,
            &self.title_of(event, owner),
            detail,
        )
    }

    /// How the card of a slot looks if this step or the reader singles it out, and otherwise `usual`.
    pub(super) fn look_of(&self, kev: KevId, usual: Look) -> Look {
        match self.step_on(kev) {
            Some(EventStep::SteppedOver | EventStep::Lost(_) | EventStep::MarkedDead) => {
                Look { dashed: usual.dashed, ..Look::FAILED }
            }
            Some(_) => Look { dashed: usual.dashed, ..Look::NOW },
            None if [self.focus.pointed, self.focus.selected]
                .contains(&Some(Object::Kevent(kev))) =>
            {
                Look { dashed: usual.dashed, ..Look::FOLLOWED }
            }
            None => usual,
        }
    }

    pub(super) fn draw_fold(&self, scene: &mut Scene, key: String, place: Rect, events: usize) {
        scene.add(Look::HOLLOW.tile(key, place, self.scale.font, &events.to_string(), "more"));
        scene.description += &format!("{events} more, ");
    }
}
