//! Finding calls in a trace.

use super::Trace;
use crate::driver::Match;
use crate::import::{Event, Item, Op, Recorded};
use std::collections::HashSet;
use std::ops::Range;

/// A call must match every part.
#[derive(Default)]
struct Query<'a> {
    fd: Option<u32>,
    pid: Option<u32>,
    texts: Vec<&'a str>,
}

impl Query<'_> {
    fn parse(query: &str) -> Query<'_> {
        let mut parts = query.split([' ', ':', '=']).filter(|part| !part.is_empty()).peekable();
        let mut query = Query::default();
        while let Some(part) = parts.next() {
            let number = parts.peek().and_then(|next| next.parse::<u32>().ok());
            match part {
                "fd" if number.is_some() => query.fd = parts.next().and(number),
                "pid" if number.is_some() => query.pid = parts.next().and(number),
                text => query.texts.push(text),
            }
        }
        query
    }

    fn matches(
        &self,
        is_task: impl Fn(u32) -> bool,
        uses: impl Fn(u32) -> bool,
        has_text: impl Fn(&str) -> bool,
    ) -> bool {
        let has_part = |text: &&str| match text.parse() {
            Ok(number) => is_task(number) || uses(number),
            Err(_) => has_text(text),
        };
        self.pid.is_none_or(&is_task)
            && self.texts.iter().all(has_part)
            && self.fd.is_none_or(&uses)
    }
}

impl Trace {
    /// The calls that match `query`: `fd 3`, `pid 1234`, an errno, or any text, such as a path.
    pub(super) fn matching(&self, query: &str) -> Vec<Match> {
        let query = Query::parse(query);
        // The halves of a call that was broken off lie among the calls with no bearing.
        let events = (0..self.entries.len()).filter_map(|index| self.find_event(index));
        let broken = events.filter(|event| event.start != event.end);
        let halves: HashSet<_> = broken.flat_map(|event| [event.start, event.end]).collect();
        let is_skipped_call =
            |line: &u32| !halves.contains(line) && self.unknown.binary_search(line).is_err();
        let mut found = vec![];
        for (statement, (line, item)) in self.entries.iter().enumerate() {
            match item {
                Item::Event(event) if self.event_matches(event, &query) => {
                    found.push(Match { statement, line: *line as usize });
                }
                Item::Skipped(_) => {
                    let lines = self.lines_up_to_next(statement).filter(is_skipped_call);
                    let hits = lines.filter(|line| self.line_matches(*line, &query));
                    found.extend(hits.map(|line| Match { statement, line: line as usize }));
                }
                _ => {}
            }
        }
        found
    }

    fn lines_up_to_next(&self, statement: usize) -> Range<u32> {
        let end = || self.source.text.lines().count() as u32 + 1;
        let next = self.entries.get(statement + 1).map_or_else(end, |(line, _)| *line);
        self.entries[statement].0..next
    }

    fn line_text(&self, line: u32) -> &str {
        self.source.slice(self.source.line_span(line))
    }

    fn event_matches(&self, event: &Event, query: &Query) -> bool {
        // A sleep that ends is found where it ends.
        if event.sleeps && event.end != u32::MAX {
            return false;
        }
        let task = &self.tasks[event.task];
        // The text of an event may be cut short.
        let written = if event.start > 0 { self.line_text(event.start) } else { "" };
        let is_errno = |text: &str| match &event.result {
            Recorded::Errno(name) => name.eq_ignore_ascii_case(text),
            _ => false,
        };
        query.matches(
            |id| id == task.pid || id == task.tid,
            |fd| mentions(event, fd),
            |text| event.text.contains(text) || written.contains(text) || is_errno(text),
        )
    }

    /// Nothing is kept of a call with no bearing but its line.
    fn line_matches(&self, line: u32, query: &Query) -> bool {
        let written = self.line_text(line);
        let is_task = |id| match (leading_pid(written), &self.tasks[..]) {
            (Some(pid), _) => pid == id,
            (None, tasks) => tasks.first().is_some_and(|task| task.pid == id),
        };
        let is_call = written.contains(['(', ')']);
        is_call && query.matches(is_task, |_| false, |text| written.contains(text))
    }
}

fn leading_pid(line: &str) -> Option<u32> {
    let rest = line.trim_start_matches("[pid").trim_start();
    rest.split([' ', '\t', ']', ':', '/']).next()?.parse().ok()
}

fn mentions(event: &Event, fd: u32) -> bool {
    let fd = fd as i32;
    event.fd == Some(fd)
        || event.made.contains(&fd)
        || event.watched.iter().any(|watched| watched.fd == Some(fd))
        || matches!(event.op, Op::Dup2(other) | Op::Associate { object: other, .. } if other == fd)
}
