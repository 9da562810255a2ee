//! Piles in a listing of descriptors.

use super::leaks::{PILE, PILE_OF_ONE_PATH};
use super::{At, Draft, Review};
use crate::driver::FindingKind;
use crate::import::{Op, Thing};
use crate::words::shorten;
use std::collections::BTreeMap;

/// So many of one kind are a pile even if nothing else speaks for that.
const PILE_IN_A_LISTING: usize = 200;

impl Review<'_> {
    /// A process as `pfiles` or `lsof` lists it. There is no history, so only numbers can speak.
    pub(super) fn listing(&mut self) {
        let threads = self.k.procs[self.pid].p_tlist.iter();
        let task = threads.into_iter().find_map(|tid| self.known.tasks.get(tid.0.into()).copied());
        let Some(task) = task.filter(|_| self.trace.dialect.is_snapshot) else { return };
        let (mut groups, mut listed): (BTreeMap<_, Vec<At>>, usize) = Default::default();
        for (index, event) in self.earlier(task) {
            let Op::Holds { thing, .. } = &event.op else { continue };
            let line = self.trace.source.slice(self.trace.span(index as usize));
            let (least, kind) = match thing {
                _ if line.contains("CLOSE_WAIT") => {
                    (PILE_OF_ONE_PATH, "sockets that the other side has closed (CLOSE_WAIT)".into())
                }
                _ if line.contains("can't identify protocol") => {
                    (PILE, "sockets that were never connected, or no longer are".into())
                }
                _ if line.contains("(deleted)") => (PILE, "files that have been deleted".into()),
                Thing::File { path, .. } => {
                    (PILE, format!("one path, `{}`", shorten(path, 60).replace('`', "'")))
                }
                Thing::Pipe => (PILE_IN_A_LISTING, "pipes".into()),
                Thing::Opaque(name) => {
                    (PILE_IN_A_LISTING, format!("files of one kind, `{}`", shorten(name, 60)))
                }
                _ => (usize::MAX, "sockets or ports".into()),
            };
            groups.entry((kind, least)).or_default().push(index);
            listed += 1;
        }
        let limit = self.earlier(task).find_map(|(_, event)| {
            if let Op::Limit(limit) = event.op { Some(limit as usize) } else { None }
        });
        let is_full = limit.is_some_and(|limit| listed > 3 && listed * 20 >= limit * 19);
        let is_pile =
            |((_, least), members): &((String, usize), Vec<At>)| is_full || members.len() >= *least;
        let Some(((kind, _), members)) =
            groups.into_iter().filter(is_pile).max_by_key(|(_, members)| members.len())
        else {
            return;
        };
        let (count, first, last) = (members.len(), members[members.len() - 1], members[0]);
        let fullness = limit
            .filter(|_| is_full)
            .map_or(String::new(), |limit| format!(", and the table is at its limit of {limit}"));
        self.add(Draft {
            kind: FindingKind::Leak,
            at: first,
            about: first,
            message: format!(
                "descriptors pile up: {count} of the {listed} slots hold {kind}{fullness}"
            ),
            story: vec![
                (Some(first), "This is the first of them.".into()),
                (Some(last), format!("With this one there are {count}.")),
            ],
            advice:
                "Find the call that opens them, with a trace, and close each after its last use."
                    .into(),
            intent: Some(
                "A listing cannot show whether they are in use. If the count grows from \
                one listing to the next, it is a leak."
                    .into(),
            ),
        });
    }
}
