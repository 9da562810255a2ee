//! Lines into records: joins what was wrapped or interrupted, and sets aside what is no call.

use super::calls::Calls;
use super::line::{End, Who, call, ending, prefix, resumed, unquote};
use super::notices::{reports_only_sigchld, table_length};
use super::threads::Clue;
use super::{Event, Format, Import, Op, Prose, Recorded, Thing, Use, waits};
use crate::limits;
use crate::pause::pause;
use std::collections::HashMap;

/// How many lines of the program's own output may lie inside one call.
const INTERRUPTION: usize = 200;
/// How far before a line break the bracket that closes a call may be, in bytes.
const BRACKET_REACH: usize = 80;
/// With so many calls under way, one is no longer looked for under other ids than its own.
const MOST_SEARCHED: usize = 256;

pub struct Record {
    /// Where it takes effect.
    pub line: u32,
    pub who: Who,
    pub what: What,
}

pub enum What {
    Call(Box<Event>),
    /// What a notice says, which is not counted as a call.
    Notice(Box<Event>),
    Skipped,
    /// A child's first line, with its parent's pid.
    Born(u32),
    Prose(Prose),
}

struct Pending {
    name: String,
    args: String,
    line: u32,
    start: u32,
}

pub struct Reader {
    pub format: Format,
    calls: Calls,
    pub records: Vec<Record>,
    /// How many of the records are calls with no bearing.
    skipped: usize,
    pub import: Import,
    pub clues: Vec<Clue>,
    pending: HashMap<Who, Pending>,
    /// Each thread's latest call. `truss` prints a call at its end, so it may have begun just after.
    latest: HashMap<Who, u32>,
    counts_seconds: bool,
}

/// The error is the line at which there are too many events.
pub async fn read(text: &str, format: Format) -> Result<(Vec<Record>, Vec<Clue>, Import), u32> {
    let lines: Vec<_> = text.lines().collect();
    let calls = Calls::new();
    if lines.len() > limits::EVENTS {
        count_by_name(&lines, &calls).await?;
    }
    let mut reader = Reader {
        format,
        calls,
        records: vec![],
        skipped: 0,
        import: Import { title: title(text), ..Import::default() },
        clues: vec![],
        pending: HashMap::new(),
        latest: HashMap::new(),
        counts_seconds: false,
    };
    let mut index = 0;
    let mut turns = 0..;
    while index < lines.len() {
        pause(turns.next().unwrap_or(0)).await;
        let number = index as u32 + 1;
        let prose = reader.import.title.is_some() && reader.prose(lines[index], number);
        index += if prose { 1 } else { reader.line(&lines[index..], number) };
        if reader.records.len() - reader.skipped > limits::EVENTS {
            return Err(number);
        }
    }
    let mut left: Vec<_> = reader.pending.drain().collect();
    left.sort_by_key(|(_, pending)| pending.line);
    for (who, pending) in left {
        reader.abandon(who, pending);
    }
    reader.records.sort_by_key(|record| record.line);
    mark_woken_by_child(&mut reader.records, &lines).await;
    Ok((reader.records, reader.clues, reader.import))
}

/// A signal is printed after the call that it ends, and other threads' lines may come between.
async fn mark_woken_by_child(records: &mut [Record], lines: &[&str]) {
    for (index, record) in records.iter_mut().enumerate() {
        pause(index).await;
        if let What::Call(event) = &mut record.what
            && event.is_interrupted()
        {
            // Lines are numbered from 1, so these begin with the one after the call's.
            let following = &lines[record.line as usize..];
            event.is_woken_by_child = reports_only_sigchld(following);
        }
    }
}

fn title(text: &str) -> Option<String> {
    let first = text.trim_start().lines().next()?;
    Some(first.strip_prefix("title:")?.trim().into())
}

/// Finds too many calls from their names alone, several times sooner than reading them would.
async fn count_by_name(lines: &[&str], calls: &Calls) -> Result<(), u32> {
    let mut count = 0;
    for (index, line) in lines.iter().enumerate() {
        pause(index).await;
        let text = unquote(line);
        let known = call(prefix(&text).1).is_some_and(|(name, _)| calls.knows(name));
        // `truss` prints a sleeping call again when it ends.
        count += usize::from(known && !text.ends_with("(sleeping...)"));
        if count > limits::EVENTS {
            return Err(index as u32 + 1);
        }
    }
    Ok(())
}

impl Reader {
    /// Reads the first of `lines`, and returns how many it took.
    fn line(&mut self, lines: &[&str], line: u32) -> usize {
        let text = unquote(lines[0]);
        let (mut who, mut body) = prefix(&text);
        // `strace -r` begins at 0, and in whole seconds its later times look like pids.
        self.counts_seconds |=
            self.records.is_empty() && text.starts_with("0 ") && call(body).is_some();
        if self.counts_seconds && !text.starts_with("[pid") {
            who = Who::default();
        }
        // Another process's output, with no newline, may stand before the line.
        if call(body).is_none()
            && let Some(at) = body.find("[pid ")
        {
            (who, body) = prefix(&body[at..]);
        }
        let Some((name, rest)) = call(body).or_else(|| resumed(body)) else {
            if let Some(length) = table_length(lines) {
                return length;
            }
            self.other(who, body, lines[0], line);
            return 1;
        };
        let resumes = body.starts_with('<');
        if let Some((args, end)) = ending(name, rest) {
            let is_broken_off = end == End::Unfinished;
            self.call(who, name, args, end, resumes, line);
            self.add_results(&rest[args.len().min(rest.len())..]);
            if is_broken_off
                && lines.get(1).is_some_and(|next| self.go_on(who, name, next, line + 1))
            {
                return 2;
            }
            return 1;
        }
        self.clues.extend(Clue::of_notice(who, rest, false));
        let mut joined = rest.split("strace: Process").next().unwrap_or_default().to_owned();
        for (taken, next) in lines.iter().enumerate().skip(1).take(INTERRUPTION) {
            let next = unquote(next);
            let (other, body) = prefix(&next);
            let begins_call =
                other.pid.is_some() && (call(body).is_some() || resumed(body).is_some());
            if begins_call || call(body).is_some_and(|(name, rest)| ending(name, rest).is_some()) {
                break;
            }
            joined.extend([" ", &next]);
            // Only the new line can hold the end.
            let tail = joined.len() - next.len() - 1;
            let near =
                joined[..tail].rfind(')').filter(|at| tail - at < BRACKET_REACH).unwrap_or(tail);
            if ending(name, &joined[near..]).is_some()
                && let Some((args, end)) = ending(name, &joined)
            {
                self.call(who, name, args, end, resumes, line);
                return taken + 1;
            }
        }
        if lines[1..].iter().all(|line| line.trim().is_empty()) {
            self.call(who, name, rest, End::Unfinished, resumes, line);
        } else {
            self.import.unknown.push(line);
            if self.calls.knows(name) {
                self.notice(Who::default(), line, "gap", "a damaged line", Op::Gap);
            }
        }
        1
    }

    /// `strace -z` prints the rest of a call on the next line, with no `resumed`. False if `text`
    /// is no such rest.
    fn go_on(&mut self, who: Who, name: &str, text: &str, line: u32) -> bool {
        let text = unquote(text);
        let (other, body) = prefix(&text);
        if other.pid.is_some()
            || call(body).is_some()
            || body.contains(" resumed>")
            || body.contains("[pid ")
        {
            return false;
        }
        let Some((args, end @ End::Returned(..))) = ending(name, &text) else { return false };
        self.call(who, name, args, end, true, line);
        true
    }

    fn call(&mut self, who: Who, name: &str, args: &str, end: End, resumes: bool, line: u32) {
        let truss = self.format == Format::Truss;
        let start =
            if truss { self.latest.insert(who, line).map_or(0, |latest| latest + 1) } else { line };
        let mut begun = None;
        if let Some((owner, pending)) = self.take_pending(who, name, resumes || truss) {
            if pending.name == name && (resumes || truss) {
                begun = Some((owner, pending));
            } else {
                self.abandon(owner, pending);
            }
        }
        let whole = match &begun {
            Some((_, pending)) if resumes => {
                Some(format!("{} {}", pending.args, args.trim_start()).replace(" ,", ","))
            }
            _ => None,
        };
        let args = whole.as_deref().unwrap_or(args);
        // A thread's `execve` resumes under the pid of its process.
        let (caller, first, start) = match &begun {
            Some((_, pending)) if truss => (who, pending.line, pending.start),
            Some((owner, pending)) => (*owner, pending.line, pending.start),
            None => (who, line, start),
        };
        match end {
            End::Unfinished | End::Sleeping => {
                let pending = Pending { name: name.into(), args: args.into(), line: first, start };
                self.pending.insert(who, pending);
            }
            End::Born(0) => {}
            End::Born(parent) => self.records.push(Record { line, who, what: What::Born(parent) }),
            // An excerpt may begin after a call has.
            End::Returned(..) if resumes && begun.is_none() => {
                self.records.push(Record { line, who, what: What::Skipped });
                if self.calls.knows(name) {
                    self.notice(who, line, "gap", "a call whose start is missing", Op::Gap);
                }
            }
            End::Returned(result, second) => {
                self.clues.extend(Clue::of_call(caller, name, args, &result, line));
                let event = self.calls.read(name, args, result, second, self.format);
                let event = event.map(|event| Event { start, end: line, ..event });
                self.finish(caller, event, first, line);
            }
        }
    }

    /// Gives the latest call what is printed after its value.
    pub(super) fn add_results(&mut self, text: &str) {
        if let Some(Record { what: What::Call(event), .. }) = self.records.last_mut() {
            waits::add_results(event, text, self.format);
        }
    }

    /// The call that `who` is in. A line's ids change as other threads come and go.
    fn take_pending(&mut self, who: Who, name: &str, may_resume: bool) -> Option<(Who, Pending)> {
        if self.pending.is_empty() {
            return None;
        }
        let alike = |other: &Who| match self.format {
            Format::Truss => other.pid == who.pid && (other.lwp.is_none() || who.lwp.is_none()),
            _ => other.pid.is_none() || who.pid.is_none() || name.starts_with("execve"),
        };
        let is_own = self.pending.get(&who).is_some_and(|pending| pending.name == name);
        let mut owner = who;
        if may_resume && !is_own && self.pending.len() < MOST_SEARCHED {
            let same_call =
                self.pending.iter().filter(|(other, pending)| pending.name == name && alike(other));
            if let Some((other, _)) = same_call.min_by_key(|(_, pending)| pending.line) {
                owner = *other;
            }
        }
        self.pending.remove_entry(&owner)
    }

    fn abandon(&mut self, who: Who, pending: Pending) {
        let event =
            self.calls.read(&pending.name, &pending.args, Recorded::Nothing, None, self.format);
        let event = event.map(|event| Event {
            start: pending.start,
            end: u32::MAX,
            sleeps: may_sleep(&event) || may_hang(&event),
            ..event
        });
        self.finish(who, event, pending.line, pending.line);
    }

    /// Adds a call that was first printed at `first`, and ended at `last`.
    fn finish(&mut self, who: Who, event: Option<Event>, first: u32, last: u32) {
        let Some(event) = event else {
            self.skipped += 1;
            return self.records.push(Record { line: last, who, what: What::Skipped });
        };
        if first < last && may_sleep(&event) {
            let sleep = Event { sleeps: true, ..event.clone() };
            self.records.push(Record { line: first, who, what: What::Notice(Box::new(sleep)) });
        }
        // Others see what these do before they return.
        let early =
            matches!(event.op, Op::Spawn { .. } | Op::Move { write: true, .. } | Op::PortSend(_));
        self.records.push(Record {
            line: if early { first } else { last },
            who,
            what: What::Call(Box::new(event)),
        });
    }

    pub(super) fn notice(&mut self, who: Who, line: u32, name: &'static str, text: &str, op: Op) {
        let event =
            Event { name, text: text.into(), op, start: line, end: line, ..Event::default() };
        self.records.push(Record { line, who, what: What::Notice(Box::new(event)) });
    }
}

/// These seldom sleep for long, so one is shown asleep only if it never ends.
fn may_hang(event: &Event) -> bool {
    event.fd.is_some() && matches!(event.op, Op::Move { .. } | Op::Use(Use::Loose | Use::Receives))
}

fn may_sleep(event: &Event) -> bool {
    matches!(
        event.op,
        Op::Move { write: false, .. } | Op::Make(Thing::Accepted, _) | Op::PortGet { .. }
    )
}
