//! The lines of a trace that are no calls: signals, exits, gaps, details and a lesson's prose.

use super::args::{Args, number};
use super::line::{Who, unquote};
use super::lines::{Reader, Record, What};
use super::threads::Clue;
use super::using::lock_access;
use super::{Format, Op, Prose, Thing};
use crate::kernel::abi::{SIGKILL, SIGNALS};
use crate::view::{Detail, View};

impl Reader {
    /// A trace that begins with `title:` is a lesson, and may have a scenario's lines of prose.
    pub(super) fn prose(&mut self, text: &str, line: u32) -> bool {
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        let kind = match (word, self.records.last_mut()) {
            ("title:" | "#", _) => return true,
            (
                ">",
                Some(Record { what: What::Prose(Prose::Narration(earlier)), line: first, .. }),
            ) if *first + earlier.split('\n').count() as u32 == line => {
                earlier.extend(["\n", rest]);
                return true;
            }
            (">", _) => Some(Prose::Narration(rest.into())),
            ("start", _) => Some(Prose::Start),
            ("view", _) => View::named(rest).map(Prose::View),
            ("detail", _) => Detail::named(rest).map(Prose::Detail),
            ("mark" | "follow" | "show" | "hide" | "stop" | "ask", _) => Some(Prose::Direction),
            _ if word.ends_with(':')
                && (rest.starts_with("follow ") || rest.starts_with("ask ")) =>
            {
                Some(Prose::Direction)
            }
            _ => None,
        };
        let Some(kind) = kind else { return false };
        self.records.push(Record { line, who: Who::default(), what: What::Prose(kind) });
        true
    }

    /// A line that is no call.
    pub(super) fn other(&mut self, who: Who, body: &str, raw: &str, line: u32) {
        const NOTICES: &[&str] = &[
            "--- SIG",
            "--- stopped",
            "<detached ...>",
            "+++ ",
            "strace: ",
            "Process ",
            "[ Process ",
            "Base time stamp",
            "Received signal",
            "Stopped by signal",
            "Continued with",
            "Incurred fault",
            "siginfo:",
            "*** ",
            "psargs:",
            "argv:",
            "envp:",
            "-> ",
            "<- ",
            "(no flags)",
            "```",
        ];
        let signal = |text: &str| {
            SIGNALS.iter().find(|(name, _)| text.contains(name)).map_or(SIGKILL, |(_, sig)| *sig)
        };
        self.clues.extend(Clue::of_notice(who, body, self.records.is_empty()));
        let fatal = body.starts_with("+++ killed")
            || body.starts_with("*** process killed")
            || body.starts_with("Received signal") && body.ends_with("[default]") && is_fatal(body);
        if fatal {
            let exit = Op::Exit { process: true, status: signal(body) };
            self.notice(who, line, "killed", body, exit);
        } else if let Some(code) = body.strip_prefix("+++ exited with ").and_then(number) {
            let exit = Op::Exit { process: false, status: (code as i32 & 0xff) << 8 };
            self.notice(who, line, "exited", body, exit);
        } else if is_gap(body) {
            self.notice(Who::default(), line, "gap", body, Op::Gap);
        } else if self.format == Format::Truss
            && is_detail(who, body, raw)
            && !self.records.is_empty()
        {
            self.detail(body);
            self.add_results(body);
        } else if !body.is_empty()
            && !NOTICES.iter().any(|notice| body.starts_with(notice))
            && !is_dump(body, raw)
        {
            self.import.unknown.push(line);
        }
    }

    /// What `truss -x` and `-v` add to the call above.
    fn detail(&mut self, body: &str) {
        let Some(Record { what: What::Call(event), .. }) = self.records.last_mut() else { return };
        match (&mut event.op, body.split_once(": ")) {
            (Op::Make(Thing::File { path, .. }, _) | Op::Exec(path), Some((address, text)))
                if **path == *address =>
            {
                *path = Args::new(text, Format::Truss).path(0);
            }
            (Op::PortGet { count, .. }, _)
                if body.contains("source=") && !body.contains("source=4") =>
            {
                *count = 0
            }
            (Op::PortGet { object, .. }, _) => {
                *object =
                    body.strip_prefix("object=").and_then(number).map(|fd| fd as i32).or(*object)
            }
            _ if event.needs != 0 && body.starts_with("typ=") => event.needs = lock_access(body),
            _ => {}
        }
    }
}

/// Whether a line heads the counts of `strace -c`, with any columns, or of `truss -c`.
pub fn is_table_heading(line: &str) -> bool {
    const COLUMNS: &[&str] = &[
        "%",
        "time",
        "seconds",
        "usecs/call",
        "calls",
        "errors",
        "syscall",
        "shortest",
        "longest",
    ];
    let is_column = |word| COLUMNS.contains(&word);
    line.contains("syscall") && line.contains(' ') && line.split_whitespace().all(is_column)
}

/// How many lines the table of counts has that `lines` begin with, as `strace -C` adds one.
pub(super) fn table_length(lines: &[&str]) -> Option<usize> {
    let first = unquote(lines[0]);
    if first.starts_with("System call usage summary") {
        return Some(1);
    }
    if !is_table_heading(&first) {
        return None;
    }
    let mut length = 1;
    for line in lines[1..].iter().take_while(|line| !line.contains('(')) {
        length += 1;
        if line.split_whitespace().any(|word| word == "total") {
            break;
        }
    }
    Some(length)
}

/// Whether `lines`, which follow a call, begin by reporting `SIGCHLD` and no other signal.
pub(super) fn reports_only_sigchld(lines: &[&str]) -> bool {
    /// A signal is reported within so many lines of the call that it has ended.
    const SIGNAL_LINES: usize = 11;
    let is_signal = |line: &&str| line.contains("--- SIG") || line.contains("Received signal");
    let is_of_child = |line: &str| line.contains("SIGCHLD") || line.contains("SIGCLD");
    let mut signals = lines.iter().copied().take(SIGNAL_LINES).filter(is_signal).peekable();
    signals.peek().is_some() && signals.all(is_of_child)
}

fn is_fatal(notice: &str) -> bool {
    const HARMLESS: &[&str] = &[
        "CLD", "CHLD", "WINCH", "URG", "CONT", "STOP", "TSTP", "TTIN", "TTOU", "PWR", "WAITING",
        "LWP", "CANCEL", "FREEZE", "THAW", "INFO",
    ];
    !HARMLESS.iter().any(|name| notice.contains(&format!("SIG{name}")))
}

/// Someone has cut lines out here.
fn is_gap(body: &str) -> bool {
    const CUTS: [&str; 4] = ["snip", "cut", "skipped", "omitted"];
    const LONGEST_REMARK: usize = 40;
    let remark = body.trim_matches(|c: char| "[]<>()-. ".contains(c)).to_ascii_lowercase();
    if remark.is_empty() {
        // `grep` with context puts `--` between its matches.
        return body.contains("...") || body == "--";
    }
    let is_set_off = remark.len() < body.len();
    let tells_of_cut = |word: &str| CUTS.iter().any(|cut| word.starts_with(cut));
    is_set_off && remark.len() < LONGEST_REMARK && remark.split(' ').any(tells_of_cut)
}

/// `truss` indents what it adds to a call, but for the flags of `F_GETFL`.
fn is_detail(who: Who, body: &str, raw: &str) -> bool {
    let unquoted = raw.trim_start_matches('>');
    let indented = unquoted.starts_with('\t') || unquoted.starts_with("  ");
    let is_flags = body.starts_with("O_") || body.starts_with("0x");
    !body.is_empty() && (who != Who::default() || indented || is_flags)
}

/// `strace -e read=` dumps bytes, and `-k` stacks.
fn is_dump(body: &str, raw: &str) -> bool {
    raw.starts_with(" | ")
        || raw.starts_with(" > ")
        || body.starts_with("* ") && raw.starts_with(" * ")
}
