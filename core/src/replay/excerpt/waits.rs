//! Calls that wait for descriptors, or for children.

use super::Writer;
use crate::import::{Event, Watched};
use crate::kernel::abi::{POLLIN, POLLOUT};
use crate::kernel::proc::Pid;

/// The list for a `poll` of the descriptors of `event`, as a line that names it `fds`, and its length.
pub fn poll_list(event: &Event) -> Option<(String, usize)> {
    let item = |watched: &Watched| {
        let events = match (watched.events & POLLIN != 0, watched.events & POLLOUT != 0) {
            (true, true) => "POLLIN | POLLOUT",
            (true, false) => "POLLIN",
            (false, true) => "POLLOUT",
            (false, false) => "0",
        };
        Some(format!("pollfd({}, {events})", watched.fd?))
    };
    let items: Vec<_> = event.watched.iter().filter_map(item).collect();
    (!items.is_empty()).then(|| (format!("fds = [{}]", items.join(", ")), items.len()))
}

impl Writer {
    /// For one that has returned, and so need not wait.
    pub(super) fn poll(&mut self, event: &Event) -> Option<String> {
        let (list, count) = poll_list(event)?;
        self.lines.push(list);
        Some(format!("poll(fds, {count}, 0)"))
    }

    /// Waits for each child of `pid` that has exited, or else a later wait for any would not sleep.
    pub(super) fn reap(&mut self, pid: Pid) {
        let has_exited = |child: &Pid| !self.tables.contains_key(child);
        let children = self.children.remove(&pid).unwrap_or_default();
        let (exited, living) = children.into_iter().partition(has_exited);
        self.children.insert(pid, living);
        for child in exited {
            self.say(pid, &format!("waitpid(p{}, &status, 0)", child.0));
        }
    }
}
