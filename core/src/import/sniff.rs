//! Says from its content whether a text is a trace, and whose.

use super::line::{End, call, ending, outside_strings, prefix, resumed, unquote, without_remark};
use super::listing;
use super::notices::is_table_heading;
use super::pfiles::entry;
use super::{Format, Recorded};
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
    "socket(AF_",
    "accept4(",
    "epoll_",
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
    /// Whole calls of either sort. `traced` counts a notice of attaching too.
    calls: usize,
    /// Statements of a scenario.
    coded: usize,
    /// Descriptors as `pfiles` lists them.
    entries: usize,
    /// Descriptors as other tools list them, those behind a `>`, and the first such tool.
    rows: usize,
    quoted_rows: usize,
    listing: Option<Format>,
    /// The marks of each tool.
    truss: usize,
    strace: usize,
}

impl Tally {
    /// `line` is `raw`, unquoted.
    fn add(&mut self, raw: &str, line: &str) {
        let (who, body) = prefix(line);
        let head = call(body).or_else(|| resumed(body));
        let is_whole_call = head.is_some_and(|(name, rest)| is_whole_call(name, rest));
        let is_attachment = line.starts_with("strace: Process ") && line.contains(" attached");
        let is_recorded = is_whole_call || head.is_some() && who.pid.is_some() || is_attachment;
        self.calls += usize::from(is_whole_call);
        self.strace += ID_WEIGHT * usize::from(is_attachment);
        match (is_recorded, is_prose(raw)) {
            (true, true) => self.quoted += 1,
            (true, false) => self.traced += 1,
            (false, false) if is_code(body) => self.coded += 1,
            (false, _) => {}
        }
        self.entries += usize::from(entry(line).is_some() && !raw.starts_with('#'));
        if let Some(format) = listing::format_of(line).filter(|_| !raw.starts_with('#')) {
            self.listing.get_or_insert(format);
            *(if is_prose(raw) { &mut self.quoted_rows } else { &mut self.rows }) += 1;
        }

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

/// Whether a call has a recorded end, and not a scenario's expectation or comment.
fn is_whole_call(name: &str, rest: &str) -> bool {
    if rest.contains(") =>") {
        return false;
    }
    if !rest.contains(" # ") {
        return ending(name, rest).is_some();
    }
    let bare = without_remark(rest);
    let end = ending(name, bare).filter(|_| bare.len() < rest.len());
    end.is_some_and(|(_, end)| end != End::Returned(Recorded::Nothing, None))
}

/// Nothing for a scenario, and an error for a trace that cannot be used.
pub fn sniff(text: &str) -> Result<Option<Format>, Fault> {
    let mut tally = Tally::default();
    let mut refusal = None;
    let mut table = None;
    let mut offset = 0;
    for raw in text.split('\n').take(SAMPLE) {
        let line = unquote(raw);
        tally.add(raw, &line);
        if refusal.is_none()
            && let Some((message, hint)) = unusable(&line, is_prose(raw))
        {
            refusal = Some(Span::new(offset, offset).fault(message).hint(hint));
        }
        if is_table_heading(&line) && !is_prose(raw) {
            let fault = Span::new(offset, offset).fault("this is a table of counts, not a trace");
            table.get_or_insert(fault.hint("record again without `-c`"));
        }
        offset += raw.len() + 1;
    }
    let Tally { traced, quoted, coded, entries, rows, quoted_rows, listing, truss, strace, .. } =
        tally;
    let rows = rows + if coded == 0 { quoted_rows } else { 0 };
    let refusal = refusal.or(table.filter(|_| tally.calls == 0));
    let is_trace = traced > coded || coded == 0 && quoted > 0;
    if let Some(fault) = refusal
        && (is_trace || coded == 0)
    {
        return Err(fault);
    }
    let is_titled_scenario = coded > 0 && text.trim_start().starts_with("title:");
    Ok(if entries > traced && !is_titled_scenario {
        Some(Format::Pfiles)
    } else if rows > traced && !is_titled_scenario {
        listing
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
    let outside = || outside_strings(without_remark(line)).map(|(_, part)| part);
    let results = outside()
        .map(|part| part.matches("  = ").count() + part.matches("\t= ").count())
        .sum::<usize>();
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
        _ if line.starts_with("CTID") => Some((
            "this is the output of `ctstat` or `ctwatch`".into(),
            "fdscope reads `truss`, `strace` and `pfiles`",
        )),
        _ => None,
    }
}
