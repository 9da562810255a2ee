//! Where playback stops, and which view it shows there.

use super::Timeline;
use crate::view::{Detail, View};

/// The reader's choices. Where there is none, the scenario's own lines decide.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Filter {
    pub view: Option<View>,
    pub detail: Option<Detail>,
}

#[doc(hidden)]
impl Timeline {
    /// The view that is asked for at `step`, which may be `Auto`.
    pub fn view_setting(&self, step: usize, filter: Filter) -> View {
        filter
            .view
            .or(self.turns.get(self.turn_at(step)).map(|turn| turn.view))
            .unwrap_or(View::Auto)
    }

    /// The view that is shown at `step`.
    pub fn view_at(&self, step: usize, filter: Filter) -> View {
        match self.view_setting(step, filter) {
            View::Auto => self.visibility.get(step).map_or(View::Tree, |step| step.auto_view),
            view => view,
        }
    }

    pub fn detail_at(&self, step: usize, filter: Filter) -> Detail {
        filter
            .detail
            .or(self.turns.get(self.turn_at(step)).map(|turn| turn.detail))
            .unwrap_or(Detail::Normal)
    }

    pub fn is_stop(&self, step: usize, filter: Filter) -> bool {
        self.visibility.get(step).is_some_and(|visibility| match self.detail_at(step, filter) {
            Detail::Calls => visibility.shows_result(),
            Detail::Normal => visibility.matters_to(self.view_at(step, filter)),
            Detail::All => true,
        })
    }
}
