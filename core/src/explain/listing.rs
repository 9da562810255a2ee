//! The pseudocode pane. The listings are this project's own summaries, not the source.
//!
//! In a file of `listings`, a blank line ends each listing:
//!
//! ```text
//! = syscall/pipe.c pipe pipe2=pipe
//! look at the flags                 @entry
//! if one is unknown: EINVAL         @EINVAL
//! ```
//!
//! - **A header** is `= FILE NAME…`: functions of illumos-gate that work alike. A listing has one
//!   header for each file. `FILE` is under `usr/src/uts/common`, or under `usr/src` if it begins
//!   with a slash; `-` is for a call that only a scenario has.
//! - **A name** is as the stack shows it. `NAME=REAL` links to the function `REAL`, and `PREFIX*`
//!   stands for every name that begins so. The first that fits is taken.
//! - **A line** may end with labels, each `@LABEL`, which are not shown. A step lights the line
//!   that has its label (see `label.rs`), in the innermost function that has such a line.

use crate::kernel::Kernel;
use std::sync::LazyLock;

const FILES: &[&str] = &[
    include_str!("listings/fd.txt"),
    include_str!("listings/vfs.txt"),
    include_str!("listings/io.txt"),
    include_str!("listings/proc.txt"),
    include_str!("listings/sock.txt"),
    include_str!("listings/port.txt"),
    include_str!("listings/contract.txt"),
    include_str!("listings/program.txt"),
];

/// These are apart, so that a build with no pool links none of them.
const POOL_FILES: &[&str] = &[
    include_str!("listings/zfs.txt"),
    include_str!("listings/txg.txt"),
    include_str!("listings/zil.txt"),
];

const BROWSER: &str = "https://src.illumos.org/source/xref/illumos-gate/usr/src";

/// The pseudocode of one function, with the line that a step is on.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    pub function: &'static str,
    file: &'static str,
    /// The name that `file` defines.
    anchor: &'static str,
    pub lines: Vec<&'static str>,
    pub current: usize,
}

impl Listing {
    /// The listing of the innermost function on `stack` that has a line with `label`.
    pub(super) fn in_run(kernel: &Kernel, stack: &[&'static str], label: &str) -> Option<Listing> {
        let sketches = if kernel.pool().is_some() { &SKETCHES } else { &PLAIN_SKETCHES };
        stack.iter().rev().find_map(|function| Listing::of(sketches, function, label))
    }

    /// The same among all listings.
    #[cfg(test)]
    pub(crate) fn find(stack: &[&'static str], label: &str) -> Option<Listing> {
        stack.iter().rev().find_map(|function| Listing::of(&SKETCHES, function, label))
    }

    fn of(sketches: &[Sketch], function: &'static str, label: &str) -> Option<Listing> {
        let (sketch, name) = sketches.iter().find_map(|sketch| {
            let name = sketch.names.iter().find(|name| name.fits(function))?;
            Some((sketch, name))
        })?;
        let current = sketch.lines.iter().position(|line| line.labels.contains(&label))?;
        Some(Listing {
            function,
            file: name.file,
            anchor: name.real.unwrap_or(function),
            lines: sketch.lines.iter().map(|line| line.text).collect(),
            current,
        })
    }

    /// The file's name, and the address of the function in it.
    pub fn source(&self) -> Option<(&'static str, String)> {
        let (_, name) = self.file.rsplit_once('/')?;
        let folder = if self.file.starts_with('/') { "" } else { "/uts/common/" };
        Some((name, format!("{BROWSER}{folder}{}#{}", self.file, self.anchor)))
    }
}

pub static SKETCHES: LazyLock<Vec<Sketch>> = LazyLock::new(|| parse(&[FILES, POOL_FILES].concat()));
static PLAIN_SKETCHES: LazyLock<Vec<Sketch>> = LazyLock::new(|| parse(FILES));

fn parse(files: &[&'static str]) -> Vec<Sketch> {
    let texts = files.iter().flat_map(|file| file.split("\n\n"));
    texts.map(Sketch::parse).collect()
}

/// A listing as its file has it.
pub struct Sketch {
    pub names: Vec<Name>,
    pub lines: Vec<Line>,
}

impl Sketch {
    fn parse(text: &'static str) -> Sketch {
        let mut sketch = Sketch { names: vec![], lines: vec![] };
        for line in text.lines() {
            if let Some(header) = line.strip_prefix("= ") {
                let mut words = header.split(' ');
                let file = words.next().unwrap_or_default();
                sketch.names.extend(words.map(|word| Name::parse(file, word)));
            } else {
                sketch.lines.push(Line::parse(line));
            }
        }
        sketch
    }
}

/// One name in a header.
pub struct Name {
    pub shown: &'static str,
    real: Option<&'static str>,
    file: &'static str,
}

impl Name {
    fn parse(file: &'static str, word: &'static str) -> Name {
        match word.split_once('=') {
            Some((shown, real)) => Name { shown, real: Some(real), file },
            None => Name { shown: word, real: None, file },
        }
    }

    pub fn fits(&self, function: &str) -> bool {
        match self.shown.strip_suffix('*') {
            Some(prefix) => function.starts_with(prefix),
            None => function == self.shown,
        }
    }
}

pub struct Line {
    pub text: &'static str,
    pub labels: Vec<&'static str>,
}

impl Line {
    fn parse(line: &'static str) -> Line {
        let mut parts = line.split('@').map(str::trim_end);
        let text = parts.next().unwrap_or_default();
        Line { text, labels: parts.collect() }
    }
}
