//! Says from its content whether a text is a trace, and whose.

use super::Format;
use super::line::{call, ending, prefix, resumed, unquote};
use super::pfiles::entry;
use crate::source::{Fault, Span};

/// How many lines are looked at.
const SAMPLE: usize = 3000;

const TRUSS: &[&str] = &[
    "Err#",
    "argc = ",
    "(sleeping...)",
    "(returning as",
    "Received signal",
    "so_socket(",
    "open64(",
    "llseek(",
    "fork1(",
    "forkx(",
    "pollsys(",
    "port_create(",
    "port_get",
    "lwp_",
    "F_DUP2FD",
    "\t= ",
    "pipe() ",
    ", \" ",
    ", 0x0",
    "Base time stamp",
];
const STRACE: &[&str] = &[
    "= -1 E",
    "= ?",
    "[pid ",
    "<unfinished",
    "resumed>",
    "+++ ",
    "--- SIG",
    "AT_FDCWD",
    "pipe2(",
    "clone(",
    "clone3(",
    "dup2(",
    "dup3(",
    " socket(",
    "NULL",
    "st_mode=",
    "exit_group(",
    "</",
];
/// Marks of other systems' tracers.
const FOREIGN: &[(&str, &[&str])] = &[
    ("FreeBSD's `truss`", &["ERR#", " (0x0)", " (0x3)"]),
    ("AIX's `truss`", &["kwrite(", "kread(", "kfcntl(", "kopen(", "kioctl("]),
    ("macOS's `dtruss`", &["SYSCALL(args)", "= -1 Err#", "_nocancel("]),
];

/// Nothing for a scenario, and an error for a trace that cannot be used.
pub fn sniff(text: &str) -> Result<Option<Format>, Fault> {
    let (mut traced, mut quoted, mut coded, mut entries, mut truss, mut strace) =
        (0, 0, 0, 0, 0, 0);
    let (mut offset, mut refusal) = (0, None);
    for raw in text.split('\n').take(SAMPLE) {
        let place = Span::new(offset, offset);
        offset += raw.len() + 1;
        let line = unquote(raw);
        let (who, body) = prefix(&line);
        let is_prose = raw.trim_start().starts_with(['>', '#']);
        let head = call(body).or_else(|| resumed(body));
        let is_call = head.is_some_and(|(name, rest)| ending(name, rest).is_some())
            && !body.contains(") =>")
            && !body.contains(" # ");
        entries += usize::from(entry(&line).is_some() && !raw.starts_with('#'));
        if is_call || head.is_some() && who.pid.is_some() {
            *(if is_prose { &mut quoted } else { &mut traced }) += 1;
        } else if !is_prose && is_code(body) {
            coded += 1;
        }
        let count = |marks: &[&str]| marks.iter().filter(|mark| line.contains(**mark)).count();
        let colon = line.split([' ', '\t']).next().is_some_and(|word| word.ends_with(':'));
        let numbered = usize::from(who.pid.or(who.lwp).is_some() && head.is_some());
        truss += count(TRUSS) + if colon { 3 * numbered } else { 0 };
        strace += count(STRACE) + if colon { 0 } else { 3 * numbered };
        if refusal.is_none() {
            refusal =
                unusable(&line, is_prose).map(|(message, hint)| place.fault(message).hint(hint));
        }
    }
    let is_trace = traced > coded || coded == 0 && quoted > 0;
    match refusal {
        Some(fault) if is_trace || coded == 0 => Err(fault),
        _ if entries > traced && (coded == 0 || !text.trim_start().starts_with("title:")) => {
            Ok(Some(Format::Pfiles))
        }
        _ if !is_trace => Ok(None),
        _ if truss > strace || truss == strace && !text.contains("openat(") => {
            Ok(Some(Format::Truss))
        }
        _ => Ok(Some(Format::Strace)),
    }
}

/// A statement of a scenario: a whole call with no result, perhaps with a name or an expectation.
fn is_code(body: &str) -> bool {
    let code = body.split(" #").next().unwrap_or_default().trim_end();
    let assigned = code
        .split_once(" = ")
        .map_or(code, |(name, value)| if name.contains('(') { code } else { value });
    let bare = assigned
        .split_once(": ")
        .map_or(assigned, |(who, rest)| if who.contains('(') { assigned } else { rest });
    call(bare).is_some() && (code.ends_with(')') || code.contains("=>"))
        || code.starts_with("check ")
        || code.starts_with("repeat ")
}

fn unusable(line: &str, is_prose: bool) -> Option<(String, &'static str)> {
    let outside = || line.split('"').step_by(2);
    let results = outside()
        .map(|part| part.matches("  = ").count() + part.matches("\t= ").count())
        .sum::<usize>();
    let is_table = line.starts_with("% time") && line.contains("usecs/call")
        || line.starts_with("syscall") && line.contains("seconds");
    let foreign = FOREIGN.iter().find(|(_, marks)| {
        marks
            .iter()
            .any(|mark| outside().any(|part| part.contains(mark)) && !line.contains("flags"))
    });
    match foreign {
        Some((name, _)) if line.contains('(') => Some((
            format!("this is the output of {name}"),
            "fdscope reads the `truss` of illumos and Solaris, and Linux's `strace`",
        )),
        _ if is_prose => None,
        _ if results > 1 => Some((
            "this trace has lost its line breaks".into(),
            "paste it again with one call on each line",
        )),
        _ if is_table => {
            Some(("this is a table of counts, not a trace".into(), "record again without `-c`"))
        }
        _ if line.starts_with("CTID") => Some((
            "this is the output of `ctstat` or `ctwatch`".into(),
            "fdscope reads `truss`, `strace` and `pfiles`",
        )),
        _ => None,
    }
}
