//! The lines of a trace that are no calls: signals, exits, gaps, details and a lesson's prose.

use super::args::{Args, number};
use super::line::Who;
use super::lines::{Reader, Record, What};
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
            _ => {}
        }
    }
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
        return body.contains("...");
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
