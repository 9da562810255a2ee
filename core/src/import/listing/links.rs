//! A row of `ls -l /proc/PID/fd`, or of any tool that prints those links as `3 -> target`.

use super::{Row, of_target};
use crate::kernel::abi::{FREAD, FWRITE};

/// How the target of a link begins.
const TARGETS: &[&str] = &["/", "pipe:[", "socket:[", "anon_inode:"];
const QUOTES: [char; 5] = ['\'', '"', '‘', '’', '`'];

/// The pid in `/proc/PID/fd`, wherever in `text` that is.
pub fn pid_in(text: &str) -> Option<u32> {
    let (_, rest) = text.split_once("/proc/")?;
    let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok().filter(|pid| *pid <= i32::MAX as u32)
}

/// A row for `.` or `..`, or for a link that could not be read.
pub fn is_other_row(line: &str) -> bool {
    ["dr-x", "l?", "lr-x--", "l-wx--", "lrwx--", "l-----", "ls: "]
        .iter()
        .any(|start| line.starts_with(start))
}

pub fn row(line: &str) -> Option<Row<'_>> {
    let (left, target) = line.split_once(" -> ")?;
    let target = target.trim().trim_matches(QUOTES);
    let mut words = left.split_whitespace();
    let name = words.next_back()?.trim_matches(QUOTES);
    let fd = name.rsplit('/').next()?.trim_end_matches('@').parse().ok().filter(|fd| *fd >= 0)?;
    let is_bare = words.clone().next().is_none();
    let mode = words.find(|word| word.len() >= 10 && word.starts_with('l') && word.contains("---"));
    // The owner's bits of the link are the access of the open file.
    let access = match mode.map(|mode| &mode.as_bytes()[1..3]) {
        Some(b"r-") => FREAD,
        Some(b"-w") => FWRITE,
        Some(b"--") => 0,
        Some(_) => FREAD | FWRITE,
        None if is_bare && TARGETS.iter().any(|start| target.starts_with(start)) => FREAD | FWRITE,
        None => return None,
    };
    let identity = if target.starts_with("anon_inode:") { "" } else { target };
    Some(Row {
        pid: pid_in(name),
        fd: Some(fd),
        access,
        target,
        thing: Some(of_target(target)),
        identity: identity.into(),
        ..Row::default()
    })
}
