//! Makes up for what some flags of `strace` do to a `clone` that is in the trace.

use super::Clue;
use crate::import::Op;
use crate::import::lines::{Record, What};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

pub fn mend_clones(records: &mut Vec<Record>, clues: &[Clue]) {
    put_before_children(records);
    guess_hidden_flags(records, clues);
}

/// `strace -z` prints a call only once it has ended, by when its child may have made calls.
fn put_before_children(records: &mut Vec<Record>) {
    let mut first_lines: HashMap<u32, u32> = HashMap::new();
    let mut last_lines = HashMap::new();
    let mut moved = HashSet::new();
    for (index, record) in records.iter_mut().enumerate() {
        let Some(pid) = record.who.pid else { continue };
        let previous = last_lines.insert(pid, record.line).unwrap_or(0);
        if let What::Call(event) = &mut record.what
            && let Op::Spawn { child: Some(child), .. } = event.op
            && let Some(&line) = first_lines.get(&(child as u32))
            && line > previous
        {
            record.line = line;
            event.start = line;
            moved.insert(index);
        }
        first_lines.entry(pid).or_insert(record.line);
    }
    if moved.is_empty() {
        return;
    }
    // Of two that move to one line, the later has made the maker of the earlier.
    let mut numbered: Vec<_> = records.drain(..).enumerate().collect();
    numbered.sort_by_key(|(index, record)| {
        (record.line, Reverse(moved.contains(index).then_some(*index)))
    });
    records.extend(numbered.into_iter().map(|(_, record)| record));
}

/// Of `clone3` the trace may show only an address. libc calls it for threads and for
/// `posix_spawn`, so the child is a thread unless it acts as a process.
fn guess_hidden_flags(records: &mut [Record], clues: &[Clue]) {
    let mut processes = HashSet::new();
    for clue in clues {
        if let Clue::Child { child, .. } = clue {
            processes.insert(*child);
        }
    }
    for record in records.iter_mut().rev() {
        let What::Call(event) = &mut record.what else { continue };
        match &mut event.op {
            Op::Exec(_) => processes.extend(record.who.pid),
            Op::Spawn { child: Some(child), thread, shares } if event.hides && *shares => {
                *shares = !processes.contains(&(*child as u32));
                *thread &= *shares;
            }
            _ => {}
        }
    }
}
