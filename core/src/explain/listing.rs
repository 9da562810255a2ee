//! The pseudocode pane. The listings are this project's own summaries, not the source.
//!
//! In a listings file, `= FILE FUNCTION [ALIAS…]` begins the listing of a function in illumos-gate,
//! and of those that work alike. `FILE` is under `usr/src/uts/common`, or under `usr/src` if it
//! begins with a slash; `-` is for a call that only a scenario has.

const LISTINGS: &[&str] = &[
    include_str!("listings/fd.txt"),
    include_str!("listings/vfs.txt"),
    include_str!("listings/io.txt"),
    include_str!("listings/proc.txt"),
    include_str!("listings/sock.txt"),
    include_str!("listings/port.txt"),
    include_str!("listings/contract.txt"),
];

const BROWSER: &str = "https://src.illumos.org/source/xref/illumos-gate/usr/src";

/// The cue of a step on the first line of its function.
pub const FIRST: &str = "";
/// The cue of a step on the last.
pub const LAST: &str = "\n";

#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub function: &'static str,
    file: &'static str,
    pub lines: Vec<&'static str>,
    pub current: usize,
}

impl Listing {
    /// The listing of the innermost function on `stack` that has a line with `cue`.
    pub(super) fn find(stack: &[&'static str], cue: &str) -> Option<Listing> {
        stack.iter().rev().find_map(|function| {
            let mut entries = LISTINGS.iter().flat_map(|file| file.split("\n= "));
            // libcontract's sixty functions are all alike.
            let wanted = if function.starts_with("ct_") { "libcontract" } else { function };
            let entry = entries.find(|entry| header(entry).skip(1).any(|name| name == wanted))?;
            let lines: Vec<_> = entry.lines().skip(1).filter(|line| !line.is_empty()).collect();
            let current = if cue == LAST {
                lines.len() - 1
            } else {
                lines.iter().position(|line| line.contains(cue))?
            };
            Some(Listing { function, file: header(entry).next()?, lines, current })
        })
    }

    /// The file's name, and the address of the function in it.
    pub fn source(&self) -> Option<(&'static str, String)> {
        let (_, name) = self.file.rsplit_once('/')?;
        let folder = if self.file.starts_with('/') { "" } else { "/uts/common/" };
        Some((name, format!("{BROWSER}{folder}{}#{}", self.file, self.function)))
    }
}

fn header(entry: &str) -> impl Iterator<Item = &str> {
    entry.lines().next().unwrap_or_default().split(' ')
}
