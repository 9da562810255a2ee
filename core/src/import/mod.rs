//! Reads traces and listings of descriptors into [`Event`]s. It knows what each call
//! says, and nothing of what the kernel does about it: that is for `replay`.
//!
//! ```text
//!   text ─ sniff ─┬─ lines ─ calls ─ threads ─ tasks ─┬─> events, each with its task
//!                 └─ pfiles, listing ─────────────────┘
//! ```

mod args;
mod calls;
mod dialect;
mod event;
mod filter;
mod line;
mod lines;
mod listing;
mod notices;
mod opening;
mod pfiles;
mod ports;
mod processes;
mod sniff;
mod spelling;
mod tasks;
mod threads;
mod using;
mod waits;

pub use dialect::{Dialect, Format};
pub use event::{Event, Op, Recorded, Thing, Use};
pub use filter::Filter;
pub use sniff::sniff;
pub use waits::{Epoll, Watched, Whom};

use crate::limits;
use crate::source::{Fault, Source};
use crate::view::{Detail, View};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Import {
    pub title: Option<String>,
    /// In the order in which they take effect, each with its line.
    pub items: Vec<(u32, Item)>,
    pub tasks: Vec<Task>,
    /// The lines that were not understood.
    pub unknown: Vec<u32>,
    pub calls: usize,
    pub skipped: usize,
    /// The line from which the text is a scenario, after `pfiles`.
    pub scenario: Option<u32>,
    /// By item: what the reading has inferred, to be said as that call begins.
    pub remarks: BTreeMap<usize, String>,
    /// What the user should know of the input, each with its line.
    pub notices: Vec<(u32, String)>,
    pub filter: Option<Filter>,
}

pub enum Item {
    Event(Box<Event>),
    /// So many calls with no bearing.
    Skipped(u32),
    Prose(Prose),
}

/// Narration, or a line that steers playback.
pub enum Prose {
    Narration(String),
    Start,
    View(View),
    Detail(Detail),
    /// Any other line that directs a story. The scenario language reads it.
    Direction,
}

/// A thread, as the trace names it.
#[derive(Clone)]
pub struct Task {
    pub pid: u32,
    /// Its own id on Linux, or its LWP.
    pub tid: u32,
    /// The first task of its process.
    pub leader: usize,
    /// The trace does not show it being made.
    pub root: bool,
}

pub async fn import(source: &Source, format: Format) -> Result<Import, Fault> {
    if format == Format::Pfiles {
        return Ok(pfiles::read(&source.text));
    }
    if format.dialect().is_snapshot {
        return Ok(listing::read(&source.text).await);
    }
    let (mut records, clues, import) = lines::read(&source.text, format).await.map_err(|line| {
        let most = limits::EVENTS;
        let message = format!("a trace may have at most {most} calls that can bear on descriptors");
        source.line_span(line).fault(message).hint("replay a part of it")
    })?;
    let mut groups = vec![];
    if format.dialect().threads_have_pids {
        threads::mend_clones(&mut records, &clues);
        groups = threads::infer(&records, &clues).await;
    }
    let first = tasks::first_pid(&records, &clues);
    let mut import = tasks::assign(records, first, groups, import, format).await;
    import.filter = filter::detect(&import, format).await;
    Ok(import)
}
