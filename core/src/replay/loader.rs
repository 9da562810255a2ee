//! The calls that the dynamic loader and the set-up of the locale make while a program starts.

use super::Trace;
use crate::import::{Event, Op, Thing};
use crate::kernel::abi::FWRITE;
use crate::kernel::fd::Fd;

const LOADERS_FILES: [&str; 3] = ["ld.so.cache", "ld.so.preload", "ld.config"];
const LOCALE_FOLDERS: [&str; 4] =
    ["/lib/locale/", "/share/locale/", "/share/locale-langpack/", "/gconv/"];

impl Trace {
    pub(super) fn is_loaders(&self, index: usize) -> bool {
        self.loaders.get(index) == Some(&true)
    }
}

/// By statement. The loader opens a file, reads it and closes it, with no other call between. A file
/// that is treated in any other way is the program's own, whatever its name.
pub fn find(trace: &Trace) -> Vec<bool> {
    let mut loaders = vec![false; trace.entries.len()];
    for (task, statements) in trace.tasks.iter().zip(&trace.by_task) {
        let mut is_starting = task.root;
        let mut held: Option<Fd> = None;
        // The calls on that descriptor so far.
        let mut calls = vec![];
        for index in statements.iter().map(|index| *index as usize) {
            let event = trace.event(index);
            if is_starting && opens_for_loader(event, trace.dialect.is_linux) {
                // An open that was broken off comes twice.
                if held != event.made.first().copied() {
                    calls.clear();
                }
                held = event.made.first().copied();
                if held.is_some() {
                    calls.push(index);
                }
                loaders[index] = event.failed_with("ENOENT") || event.failed_with("ENOTDIR");
            } else if held.is_some() && event.fd == held && only_reads(event) {
                calls.push(index);
                if event.op == Op::Close && !event.sleeps {
                    calls.drain(..).for_each(|call| loaders[call] = true);
                    held = None;
                }
            } else {
                calls.clear();
                held = None;
                is_starting = matches!(event.op, Op::Exec(_)) || is_starting && !is_work(event);
            }
        }
    }
    loaders
}

fn opens_for_loader(event: &Event, is_linux: bool) -> bool {
    let Op::Make(Thing::File { path, .. }, flags) = &event.op else { return false };
    let name = path.rsplit('/').next().unwrap_or_default();
    let is_library = name.ends_with(".so") || name.contains(".so.");
    let is_known = LOADERS_FILES.contains(&name)
        || name.starts_with("ld-musl-")
        || LOCALE_FOLDERS.iter().any(|folder| path.contains(folder));
    flags & FWRITE == 0 && (is_known || is_library && (event.cloexec || !is_linux))
}

fn only_reads(event: &Event) -> bool {
    let is_harmless = matches!(
        event.op,
        Op::Move { write: false, .. } | Op::Use(_) | Op::Seek | Op::SetFd | Op::Close
    );
    is_harmless && event.value().is_some()
}

/// Whether the start is over. Libraries read files of their own before the locale is set up.
fn is_work(event: &Event) -> bool {
    match event.op {
        Op::Make(Thing::File { .. }, _) => false,
        Op::Make(..) | Op::Move { write: true, .. } | Op::Spawn { .. } => true,
        _ => false,
    }
}
