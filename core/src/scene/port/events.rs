//! An event's card, and how a run of cards folds.

use super::Bay;
use crate::explain::{cookie, event_bits, event_name};
use crate::inspect::Object;
use crate::kernel::abi::*;
use crate::kernel::port::{EventStep, KevId, PortEvent};
use crate::scene::card::Look;
use crate::scene::colour::Hue;
use crate::scene::geometry::Rect;
use crate::scene::{Scene, Shape};

/// What stands in one place of a run.
pub enum Cell {
    Item(usize),
    /// So many items.
    Fold(usize),
}

/// Fits `len` items into `places`: as many, or at least 3. The one at `pivot` is not folded.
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
pub fn bit_wordings(source: i32, bits: i32) -> Vec<String> {
    let short = match source {
        PORT_SOURCE_FD => short_bit_names(POLL_EVENTS, bits, "POLL"),
        PORT_SOURCE_FILE => short_bit_names(FILE_EVENTS, bits, "FILE_"),
        PORT_SOURCE_TIMER => return vec![format!("count {bits}"), bits.to_string()],
        PORT_SOURCE_USER => return vec![],
        _ => vec![],
    };
    let mut wordings = vec![event_bits(source, bits)];
    wordings.extend((!short.is_empty()).then(|| short.join("|")));
    wordings.extend((short.len() > 1).then(|| format!("{}+", short[0])));
    wordings
}

pub fn look_of_serial(serial: u32) -> Look {
    Look::tinted(Hue::of_event(serial))
}

impl Bay<'_> {
    pub(super) fn card(
        &self,
        event: &PortEvent,
        place: Rect,
        look: Look,
        detail: &[String],
    ) -> Shape {
        let title = cookie(event).unwrap_or_else(|| event_name(self.kernel, event));
        look.tile(format!("event:{}", event.serial), place, self.scale, &[title], detail)
    }

    /// The card of the event that is in a slot.
    pub(super) fn card_of_slot(
        &self,
        kev: KevId,
        place: Rect,
        is_dashed: bool,
        detail: &[String],
    ) -> Shape {
        let event = &self.kernel.kevent(kev).event;
        let look = Look { dashed: is_dashed, ..look_of_serial(event.serial) };
        let look = match self.step_on(kev) {
            Some(EventStep::Lost(_) | EventStep::MarkedDead) => {
                Look { dashed: true, ..Look::FAILED }
            }
            step => look.now_if(step.is_some()),
        };
        self.card(event, place, look, detail).of(Object::Kevent(kev))
    }

    pub(super) fn draw_fold(&self, scene: &mut Scene, key: String, place: Rect, events: usize) {
        scene.add(Look::HOLLOW.tile(
            key,
            place,
            self.scale,
            &[events.to_string()],
            &["more".into()],
        ));
        scene.description += &format!("{events} more, ");
    }
}
