//! The runs of a trace's rows that are the loader's, each of which is listed as one row.

use super::Timeline;
use crate::driver::Role;
use std::ops::Range;

/// A fold is listed in full while the reader is inside it, so it may not be too long for that.
const MOST_ROWS: usize = 1000;

pub(super) struct Fold {
    pub rows: Range<usize>,
    /// Of its row, among those that are listed.
    place: usize,
}

impl Timeline {
    /// Calls with no bearing join the fold before them. A call with a mismatch is in none.
    pub(super) fn find_folds(&self) -> Vec<Fold> {
        let Some(trace) = self.program.as_trace() else { return vec![] };
        let mut folds: Vec<Fold> = vec![];
        let mut hidden = 0;
        for row in 0..self.rows() {
            let is_loaders = trace.is_loaders(row) && self.visits[row].failed.is_none();
            let joins =
                || is_loaders || matches!(self.program.statement(row).role, Role::Folded(_));
            match folds.last_mut() {
                Some(fold) if fold.rows.end == row && fold.rows.len() < MOST_ROWS && joins() => {
                    fold.rows.end += 1;
                    hidden += 1;
                }
                _ if is_loaders => folds.push(Fold { rows: row..row + 1, place: row - hidden }),
                _ => {}
            }
        }
        folds
    }

    fn fold_up_to(&self, row: usize) -> Option<&Fold> {
        self.folds[..self.folds.partition_point(|fold| fold.rows.start <= row)].last()
    }

    /// The rows of the fold that `row` is in.
    #[doc(hidden)]
    pub fn fold_around(&self, row: usize) -> Option<Range<usize>> {
        self.fold_up_to(row).map(|fold| fold.rows.clone()).filter(|rows| rows.contains(&row))
    }

    /// How many rows are listed before this one, if each fold counts as one.
    #[doc(hidden)]
    pub fn place_of_row(&self, row: usize) -> usize {
        let Some(fold) = self.fold_up_to(row) else { return row };
        fold.place + (row + 1).saturating_sub(fold.rows.end)
    }

    /// The first row that has this place, or the number of rows if none has.
    #[doc(hidden)]
    pub fn row_at_place(&self, place: usize) -> usize {
        let earlier = self.folds.partition_point(|fold| fold.place < place);
        let row = match self.folds[..earlier].last() {
            Some(fold) => fold.rows.end + (place - fold.place - 1),
            None => place,
        };
        row.min(self.rows())
    }
}
