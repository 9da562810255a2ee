//! Finding calls in a trace.

use super::Trace;
use crate::import::{Event, Op};

impl Trace {
    /// The calls that match every part of `query`: `fd 3`, `pid 1234`, or any text, such as a path.
    pub(super) fn matching<'a>(&'a self, query: &'a str) -> impl Iterator<Item = usize> + 'a {
        let mut parts = query.split([' ', ':', '=']).filter(|part| !part.is_empty()).peekable();
        let mut fd = None;
        let mut pid = None;
        let mut texts = vec![];
        while let Some(part) = parts.next() {
            let number = parts.peek().and_then(|next| next.parse::<u32>().ok());
            match part {
                "fd" if number.is_some() => fd = parts.next().and(number),
                "pid" if number.is_some() => pid = parts.next().and(number),
                text => texts.push(text),
            }
        }
        let matches = move |event: &Event| {
            let task = &self.tasks[event.task];
            let is_task = |id: u32| id == task.pid || id == task.tid;
            let has_text = |text: &&str| match text.parse() {
                Ok(number) => is_task(number) || mentions(event, number),
                Err(_) => event.text.contains(text),
            };
            fd.is_none_or(|fd| mentions(event, fd))
                && pid.is_none_or(is_task)
                && texts.iter().all(has_text)
        };
        let is_hit = move |event: &Event| !event.sleeps && matches(event);
        (0..self.entries.len()).filter(move |index| self.find_event(*index).is_some_and(&is_hit))
    }
}

fn mentions(event: &Event, fd: u32) -> bool {
    let fd = fd as i32;
    event.fd == Some(fd)
        || event.made.contains(&fd)
        || matches!(event.op, Op::Dup2(other) | Op::Associate { object: other, .. } if other == fd)
}
