//! A row of `lsof`. Its columns come and go with its flags and may be blank, so a row is read
//! outwards from its descriptor and type, with no need of the header.

use super::{Row, of_target};
use crate::import::Thing;
use crate::kernel::abi::*;

/// The types that are not written in capitals.
const LOWER_TYPES: &[&str] = &[
    "IPv4", "IPv6", "unix", "sock", "a_inode", "netlink", "raw", "raw6", "pack", "inet", "icmp",
    "unknown", "systm", "key", "rte", "ndrv",
];
/// What a process holds with no descriptor.
const NO_DESCRIPTOR: &[&str] =
    &["cwd", "rtd", "txt", "mem", "DEL", "NOFD", "ltx", "mmap", "err", "pd", "twd", "ctty"];
/// The latest column of the descriptor: after the command, five ids, a thread's name and the user.
const LAST_COLUMN: usize = 9;

pub fn is_header(line: &str) -> bool {
    line.starts_with("COMMAND ") && line.contains(" PID ") && line.contains(" FD ")
}

/// The number and the access of `3u`, or of `3uW`, which has a lock.
fn descriptor(word: &str) -> Option<(i32, i32)> {
    let letters = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let fd = word[..word.len() - letters.len()].parse().ok()?;
    let access = match letters.as_bytes() {
        [b'r'] | [b'r', _] => FREAD,
        [b'w'] | [b'w', _] => FWRITE,
        [b'u' | b'-'] | [b'u' | b'-', _] | [] => FREAD | FWRITE,
        _ => return None,
    };
    Some((fd, access))
}

fn is_type(word: &str) -> bool {
    let is_capitals = word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    is_capitals && word.len() > 2 || word == "0000" || LOWER_TYPES.contains(&word)
}

pub fn row(line: &str) -> Option<Row<'_>> {
    let mut words = line.split_whitespace();
    let command = words.next()?;
    let pid = words.next()?.parse().ok().filter(|pid| *pid <= i32::MAX as u32)?;
    let words: Vec<_> = words.collect();
    let mut row = Row { pid: Some(pid), command: Some(command), ..Row::default() };
    let mut columns = 1..words.len().min(LAST_COLUMN);
    // A thread's id and name may look like a descriptor and a type, but have no letter of access.
    let is_descriptor = |at: &usize| {
        let has_access = words[*at].ends_with(|c: char| !c.is_ascii_digit());
        let kind = words.get(at + 1).copied().unwrap_or_default();
        let is_typed = is_type(kind) && (has_access || ["REG", "DIR", "unknown"].contains(&kind));
        descriptor(words[*at]).is_some() && is_typed
    };
    let at = columns.find(|at| is_descriptor(at) || NO_DESCRIPTOR.contains(&words[*at]))?;
    let Some((fd, access)) = descriptor(words[at]) else { return Some(row) };
    row.fd = Some(fd);
    row.access = access;
    describe(&mut row, words[at + 1], &words[at + 2..], line);
    Some(row)
}

/// `words` are the device, the size or offset, the node and the name, of which any may be missing.
fn describe<'a>(row: &mut Row<'a>, kind: &'a str, words: &[&'a str], line: &'a str) {
    let is_figure = |word: &&&str| word.starts_with(|c: char| c.is_ascii_digit());
    let figures = words.iter().take(3).take_while(is_figure).count();
    let (figures, name) = words.split_at(figures);
    // The name is taken from the line, which has its blanks.
    let start = name.first().map(|word| word.as_ptr() as usize - line.as_ptr() as usize);
    row.target = start.map_or(kind, |start| &line[start..]);
    let offset = figures.iter().find_map(|word| word.strip_prefix("0t"));
    row.offset = offset.and_then(|digits| digits.parse().ok());
    if let [_, size, _] = figures {
        row.size = size.parse().unwrap_or(0);
    }
    let ids: Vec<_> = figures.iter().filter(|word| !word.starts_with("0t")).collect();
    if let (Some(device), Some(node)) = (ids.first(), ids.last()) {
        row.identity = format!("{device} {node}");
    }
    let is_datagram = row.target.starts_with("UDP") || row.target.contains("type=DGRAM");
    let socket =
        |family| Thing::Socket { family, kind: if is_datagram { SOCK_DGRAM } else { SOCK_STREAM } };
    row.is_connected = row.target.contains("->") || row.target.contains("(CONNECTED)");
    row.thing = Some(match kind {
        "REG" | "VREG" => Thing::File { path: row.target.into(), directory: false },
        "DIR" | "VDIR" => Thing::File { path: row.target.into(), directory: true },
        "FIFO" | "PIPE" => Thing::Pipe,
        "IPv4" => socket(AF_INET),
        "IPv6" => socket(AF_INET6),
        "unix" => socket(AF_UNIX),
        "sock" | "netlink" | "raw" | "raw6" | "pack" | "inet" | "icmp" => socket(AF_UNSPEC),
        "PORT" => Thing::Port,
        "a_inode" | "0000" => {
            // All of these have one inode.
            row.identity.clear();
            of_target(&format!("anon_inode:{}", row.target))
        }
        _ => Thing::Opaque(row.target.into()),
    });
}
