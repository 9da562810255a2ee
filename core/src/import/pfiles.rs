//! `pfiles`: the open descriptors of each process. Lines of a scenario may follow.

use super::args::Args;
use super::line::{call, prefix, unquote};
use super::opening::{family, file_flags};
use super::tasks::UNNAMED;
use super::{Event, Format, Import, Item, Op, Task, Thing};
use crate::kernel::abi::*;
use crate::kernel::fd::{Fd, NOFILE_HARD};

/// The descriptor that a line begins, and the words after it.
pub fn entry(line: &str) -> Option<(Fd, &str)> {
    let (fd, rest) = line.split_once(':')?;
    let rest = rest.trim_start();
    let typed = rest.starts_with("S_IF") || rest.starts_with("0x");
    let fd: Fd = fd.parse().ok()?;
    (fd >= 0 && typed && rest.contains("mode:")).then_some((fd, rest))
}

pub fn read(text: &str) -> Import {
    let mut import = Import::default();
    let lines: Vec<_> = text.lines().collect();
    let last_entry = lines.iter().rposition(|line| entry(&unquote(line)).is_some()).unwrap_or(0);
    let scenario = scenario_start(&lines, last_entry);
    for (index, raw) in lines.iter().enumerate() {
        let line = unquote(raw);
        let number = index as u32 + 1;
        if scenario == Some(number) {
            import.scenario = scenario;
            break;
        }
        let header = line
            .strip_prefix("core '")
            .and_then(|rest| rest.split_once("' of "))
            .map_or(&*line, |(_, rest)| rest);
        if let Some((fd, words)) = entry(&line) {
            add(&mut import, number, &line, Some(fd), holds(words));
        } else if let Some(limit) = line.strip_prefix("Current rlimit: ") {
            let limit = limit.split(' ').next().and_then(|number| number.parse().ok());
            add(&mut import, number, &line, None, Op::Limit(limit.unwrap_or(NOFILE_HARD).max(0)));
        } else if let (who, command) = prefix(header)
            && let Some(pid) = who.pid
            && header.starts_with(&format!("{pid}:"))
        {
            if import.tasks.iter().any(|task| task.pid == pid) {
                import.unknown.extend(number..=lines.len() as u32);
                break;
            }
            import.tasks.push(Task { pid, tid: 1, leader: import.tasks.len(), root: true });
            let program = command.split(' ').next().unwrap_or_default();
            add(&mut import, number, &line, None, Op::Exec(program.into()));
        } else if !line.is_empty() && !describe(&mut import, &line) {
            import.unknown.push(number);
        }
    }
    import
}

/// The line from which the text is a scenario, if one follows the entry at `last_entry`.
pub fn scenario_start(lines: &[&str], last_entry: usize) -> Option<u32> {
    let is_quoted = lines.get(last_entry)?.starts_with('>');
    let begins = |line: &str| begins_scenario(line) && !(is_quoted && line.starts_with('>'));
    let index = (last_entry + 1..lines.len()).find(|index| begins(lines[*index]))?;
    Some(index as u32 + 1)
}

fn begins_scenario(line: &str) -> bool {
    let first = line.split([' ', ':']).next().unwrap_or_default();
    [">", "check", "repeat", "view", "detail", "start"].contains(&first)
        || call(line).is_some()
        || line
            .split_once(" = ")
            .is_some_and(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
}

fn add(import: &mut Import, line: u32, text: &str, fd: Option<Fd>, op: Op) {
    if import.tasks.is_empty() {
        import.tasks.push(Task { pid: UNNAMED, tid: 1, leader: 0, root: true });
    }
    let text = text.split(" mode:").next().unwrap_or_default().replace('\t', " ").into();
    let event = Event {
        task: import.tasks.len() - 1,
        name: "pfiles",
        text,
        op,
        fd,
        start: line,
        end: line,
        ..Event::default()
    };
    import.calls += usize::from(fd.is_some());
    import.items.push((line, Item::Event(Box::new(event))));
}

fn holds(words: &str) -> Op {
    let field =
        |name: &str| words.split(' ').find_map(|word| word.strip_prefix(name)).unwrap_or_default();
    let kind = words.split(' ').next().unwrap_or_default();
    let thing = match kind {
        "S_IFREG" | "S_IFDIR" => Thing::File {
            path: format!("inode {}", field("ino:")).into(),
            directory: kind == "S_IFDIR",
        },
        "S_IFIFO" => Thing::Pipe,
        "S_IFSOCK" => Thing::Socket { family: AF_UNIX, kind: SOCK_STREAM },
        "S_IFPORT" => Thing::Port,
        "S_IFDOOR" => Thing::Opaque("door".into()),
        "S_IFCHR" | "S_IFBLK" => Thing::Opaque(format!("device {}", field("rdev:")).into()),
        other => Thing::Opaque(other.into()),
    };
    let identity = if field("ino:").is_empty() {
        "".into()
    } else {
        format!("{} {}", field("dev:"), field("ino:")).into()
    };
    Op::Holds {
        thing,
        flags: FREAD | FWRITE,
        offset: 0,
        size: field("size:").parse().unwrap_or(0),
        identity,
    }
}

/// Adds a line to the entry above it. False if it is no part of one.
fn describe(import: &mut Import, line: &str) -> bool {
    const OTHERS: &[&str] = &[
        "SO_",
        "TCP_",
        "IP_",
        "IPV6_",
        "peer",
        "advisory",
        "mandatory",
        "congestion",
        "socket filters",
        "listener",
        "filters",
        "UDP_",
        "SCTP_",
        "ICMP",
        "AF_",
        "door to",
        "flock",
        "OFD",
    ];
    let Some((_, Item::Event(event))) = import.items.last_mut() else { return false };
    let Op::Holds { thing, flags, offset, .. } = &mut event.op else {
        return line == "[system process]";
    };
    match (line.split([' ', ':']).next().unwrap_or_default(), thing) {
        (word, _) if word.starts_with("O_") => {
            let given = Args::new(line, Format::Pfiles).open_flags(0);
            *flags = file_flags(given);
            event.cloexec = given & O_CLOEXEC != 0;
            event.clofork = given & O_CLOFORK != 0;
        }
        ("offset", _) => {
            let digits = line.rsplit(':').next().unwrap_or_default();
            *offset = digits.trim().parse::<i64>().unwrap_or(0).max(0);
        }
        ("sockname", Thing::Socket { family: known, .. }) => {
            *known = family(line.split(' ').nth(1).unwrap_or_default())
        }
        ("peername", _) => event.label = Some(line.into()),
        (word, Thing::Socket { kind, .. }) if word.starts_with("SOCK_") => {
            *kind = SOCKET_TYPES
                .iter()
                .find(|(name, _)| *name == word)
                .map_or(SOCK_STREAM, |(_, kind)| *kind);
        }
        (word, thing) if word.starts_with('/') => {
            if let Thing::File { path, .. } | Thing::Opaque(path) = thing {
                *path = line.into();
            }
            event.text = format!("{} {line}", event.text).into();
        }
        (word, _) => {
            return word == "sockname" || OTHERS.iter().any(|other| line.starts_with(other));
        }
    }
    true
}
