//! Says from its content whether a text is a trace, and whose.

use super::Format;
use super::line::{call, ending, prefix, resumed, unquote};
use super::pfiles::entry;
use crate::source::{Fault, Span};

/// How many lines are looked at.
const SAMPLE: usize = 3000;
/// The way in which a call's ids are written counts for so many marks of its tool.
const ID_WEIGHT: usize = 3;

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

/// What the lines of a text look like.
#[derive(Default)]
struct Tally {
    /// Recorded calls, and those that stand behind a `>` or a `#`.
    traced: usize,
    quoted: usize,
    /// Statements of a scenario.
    coded: usize,
    /// Descriptors as `pfiles` lists them.
    entries: usize,
    /// The marks of each tool.
    truss: usize,
    strace: usize,
}

impl Tally {
    /// `line` is `raw`, unquoted.
    fn add(&mut self, raw: &str, line: &str) {
        let (who, body) = prefix(line);
        let head = call(body).or_else(|| resumed(body));
        let has_result = head.is_some_and(|(name, rest)| ending(name, rest).is_some());
        let is_whole_call = has_result && !body.contains(") =>") && !body.contains(" # ");
        let is_recorded = is_whole_call || head.is_some() && who.pid.is_some();
        match (is_recorded, is_prose(raw)) {
            (true, true) => self.quoted += 1,
            (true, false) => self.traced += 1,
            (false, false) if is_code(body) => self.coded += 1,
            (false, _) => {}
        }
        self.entries += usize::from(entry(line).is_some() && !raw.starts_with('#'));

        let count = |marks: &[&str]| marks.iter().filter(|mark| line.contains(**mark)).count();
        self.truss += count(TRUSS);
        self.strace += count(STRACE);
        if head.is_some() && who.pid.or(who.lwp).is_some() {
            let ids = line.split([' ', '\t']).next().unwrap_or_default();
            if ids.ends_with(':') {
                self.truss += ID_WEIGHT;
            } else {
                self.strace += ID_WEIGHT;
            }
        }
    }
}

/// Nothing for a scenario, and an error for a trace that cannot be used.
pub fn sniff(text: &str) -> Result<Option<Format>, Fault> {
    let mut tally = Tally::default();
    let mut refusal = None;
    let mut offset = 0;
    for raw in text.split('\n').take(SAMPLE) {
        let line = unquote(raw);
        tally.add(raw, &line);
        if refusal.is_none()
            && let Some((message, hint)) = unusable(&line, is_prose(raw))
        {
            refusal = Some(Span::new(offset, offset).fault(message).hint(hint));
        }
        offset += raw.len() + 1;
    }
    let Tally { traced, quoted, coded, entries, truss, strace } = tally;
    let is_trace = traced > coded || coded == 0 && quoted > 0;
    if let Some(fault) = refusal
        && (is_trace || coded == 0)
    {
        return Err(fault);
    }
    let is_titled_scenario = coded > 0 && text.trim_start().starts_with("title:");
    Ok(if entries > traced && !is_titled_scenario {
        Some(Format::Pfiles)
    } else if !is_trace {
        None
    } else if truss > strace || truss == strace && !text.contains("openat(") {
        Some(Format::Truss)
    } else {
        Some(Format::Strace)
    })
}

fn is_prose(raw: &str) -> bool {
    raw.trim_start().starts_with(['>', '#'])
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
