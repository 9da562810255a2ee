//! A number that is used after it was closed, whether or not something else has it by then.

use super::usage::writes_text;
use super::{At, Draft, Life, Review};
use crate::driver::FindingKind;
use crate::import::{Event, Op, Thing, Use};
use crate::kernel::abi::{FREAD, FWRITE, POLLNVAL};
use crate::kernel::fd::Fd;

/// Two writes that begin with so many of the same letters are taken to come from the same code.
const SAME_START: usize = 4;

/// Whether a program may make this call just to find out whether `fd` is open, or what it is.
fn is_probe(event: &Event, fd: Fd) -> bool {
    const ASKS_IF_TERMINAL: [&str; 4] = ["TCGET", "TIOCGWINSZ", "TIOCGPGRP", "TIOCGETA"];
    match event.op {
        Op::Close | Op::SetFd | Op::Dup(_) | Op::Use(Use::Asks) => true,
        Op::Dup2(to) => to == fd || to > 2,
        Op::Poll { .. } => event.is_roll_call(),
        Op::Seek => fd <= 2,
        _ if event.name == "ioctl" => {
            ASKS_IF_TERMINAL.iter().any(|request| event.text.contains(request))
        }
        _ => {
            event.name.contains("stat")
                && (event.text.contains("\"\"") || event.text.contains("NULL"))
        }
    }
}

impl Review<'_> {
    /// The call has failed in a way that may be the fault of one of its descriptors.
    pub(super) fn bad_descriptor(&mut self) {
        let event = self.event();
        let is_bad = event.failed_with("EBADF") || event.failed_with("EBADFD");
        let object = if let Op::Associate { object, .. } = event.op { Some(object) } else { None };
        let blamed =
            event.watched.iter().filter(|watched| is_bad || watched.revents & POLLNVAL != 0);
        let own = event.fd.into_iter().chain(object).filter(|_| is_bad);
        let named: Vec<_> = own.chain(blamed.filter_map(|watched| watched.fd)).collect();
        if !self.k.procs[self.pid].is_alive() || self.trace.is_filtered() {
            return;
        }
        if named.contains(&-1) {
            return self.failed_descriptor();
        }
        match (
            named.iter().find(|fd| self.file(**fd).is_none() && self.slot(**fd).past[0].is_some()),
            event.fd,
        ) {
            (Some(&fd), _) => self.is_closed(fd),
            (None, Some(fd)) if self.file(fd).is_some() && event.value().is_none() => {
                self.is_another_file(fd)
            }
            _ => {}
        }
    }

    fn is_closed(&mut self, fd: Fd) {
        let (event, [Some(life), before]) = (self.event(), self.slot(fd).past) else { return };
        let closer = self.event_at(life.closed);
        if (event.op == Op::Close || !is_probe(event, fd))
            && let Some(before) = before
            && self.closed_twice(fd, before, life)
        {
            return;
        }
        // One thread may end another's wait by closing its descriptor.
        let is_overtaken = closer.task != event.task
            && closer.end >= event.start
            && self.is_sibling(closer, event);
        if is_probe(event, fd) || is_overtaken || self.has_told(FindingKind::Spin, life.closed) {
            return;
        }
        let (name, line, thing) = (event.name, self.line(life.closed), self.thing(life.opened));
        let failure = format!("`{name}` still uses {fd}, which is no longer open.");
        let draft = match closer.op {
            Op::Exec(_) => self.lost_at_exec(fd, life, failure),
            _ => Draft {
                kind: FindingKind::UseAfterClose,
                at: self.now,
                about: life.closed,
                message: format!("{fd} is used after its close on line {line}"),
                story: vec![
                    (life.opened, format!("{fd} is opened, on {thing}.")),
                    (Some(life.closed), format!("{fd} is closed{}.", self.by_whom(closer, event))),
                    (Some(self.now), failure),
                ],
                advice: advice_for(event, fd),
                intent: (event.epoll.is_some() && event.text.contains("_DEL")).then(|| {
                    format!(
                        "The program may ignore this error. That is safe only if no other \
                        descriptor has the same file as {fd}."
                    )
                }),
            },
        };
        self.add(draft);
    }

    fn is_sibling(&self, one: &Event, other: &Event) -> bool {
        self.trace.tasks[one.task].leader == self.trace.tasks[other.task].leader
    }

    fn by_whom(&self, closer: &Event, user: &Event) -> &'static str {
        match self.is_sibling(closer, user) {
            _ if closer.task == user.task => "",
            true => ", by another thread",
            false => ", before the `fork`",
        }
    }

    fn lost_at_exec(&self, fd: Fd, life: Life, failure: String) -> Draft {
        let exec = self.event_at(life.closed);
        let before = self
            .earlier(exec.task)
            .filter(|(index, _)| *index < life.closed && Some(*index) > life.opened);
        let idle_dup2 =
            before.take(64).find(|(_, event)| event.op == Op::Dup2(fd) && event.fd == Some(fd));
        let (cause, why) = match idle_dup2 {
            Some((index, _)) => (
                Some(index),
                format!("`dup2({fd}, {fd})` does nothing, so it leaves close-on-exec set"),
            ),
            None => (life.opened, format!("{fd} has close-on-exec set")),
        };
        let line = self.line(self.now);
        Draft {
            kind: FindingKind::UseAfterClose,
            at: life.closed,
            about: life.closed,
            message: format!(
                "this `exec` closes {fd}, which the new program uses on line {line}: {why}"
            ),
            story: vec![
                (cause, format!("{why}.")),
                (Some(life.closed), format!("So `exec` closes {fd}.")),
                (Some(self.now), failure),
            ],
            advice: format!("Clear the flag before `exec`, with `fcntl({fd}, F_SETFD, 0)`."),
            intent: None,
        }
    }

    /// Tells of it, if whoever ended `before` has also ended `life`, which was somebody else's.
    fn closed_twice(&mut self, fd: Fd, before: Life, life: Life) -> bool {
        let Some(opened) = life.opened else { return false };
        let [first, opener, closer] =
            [before.closed, opened, life.closed].map(|index| self.event_at(index));
        let victim = self.event();
        let are_closes = first.op == Op::Close && closer.op == Op::Close;
        let is_by_another = closer.task != victim.task
            && closer.task != opener.task
            && self.is_sibling(closer, victim);
        let is_before_use =
            victim.op != Op::Close && life.usage.latest.is_none() && opener.task == victim.task;
        if !are_closes
            || !(is_by_another && (first.task == closer.task || first.task != opener.task)
                || is_before_use)
        {
            return false;
        }
        let (first_line, opened_line, thing) =
            (self.line(before.closed), self.line(opened), self.thing(Some(opened)));
        self.add(Draft {
            kind: FindingKind::DoubleClose,
            at: life.closed,
            about: life.closed,
            message: format!(
                "a second close of {fd}, which was closed on line {first_line}, hits someone \
                 else's file: the one opened on line {opened_line}"
            ),
            story: vec![
                (
                    Some(before.closed),
                    format!("{fd} is closed, and so is free for the next `open`."),
                ),
                (Some(life.closed), format!("{fd} is closed again, but it is {thing} by now.")),
                (Some(self.now), format!("The owner of that file finds {fd} closed.")),
            ],
            advice: "Give each descriptor one owner, and set its variable to -1 when closing it. \
                Never retry a `close`."
                .into(),
            intent: (!is_by_another).then(|| {
                format!(
                    "Or this close is meant for the new file, \
                and line {} uses it too late.",
                    self.line(self.now)
                )
            }),
        });
        true
    }

    /// The call has failed on an open descriptor. Would it have suited the file that had the number before?
    fn is_another_file(&mut self, fd: Fd) {
        let (event, slot) = (self.event(), self.slot(fd));
        let access = match event.op {
            Op::Move { write, .. } => {
                if write {
                    FWRITE
                } else {
                    FREAD
                }
            }
            _ => 0,
        };
        let former = slot.past[0].and_then(|life| Some((life, &self.event_at(life.opened?).op)));
        let would_suit = former.filter(|(life, op)| match op {
            Op::Make(Thing::Socket { .. } | Thing::Socketpair { .. } | Thing::Accepted, _)
                if event.failed_with("ENOTSOCK") =>
            {
                !event.name.starts_with("get")
            }
            Op::Make(_, flags) if event.failed_with("EBADF") || event.failed_with("EISDIR") => {
                let has_done_so =
                    if access == FWRITE { life.usage.last_write } else { life.usage.latest };
                flags & access != 0
                    && has_done_so.is_some()
                    && self.thing(life.opened) != self.thing(slot.opened)
            }
            _ => false,
        });
        match would_suit {
            Some((life, _)) if fd > 2 => self.reused(fd, life, None),
            _ => self.wrong_mode(fd),
        }
    }

    /// A write that succeeds, but looks like those to the file that had the number before, and unlike
    /// those to this one.
    pub(super) fn stray_write(&mut self) {
        let event = self.event();
        let Some(fd) =
            event.fd.filter(|fd| *fd > 2 && event.value().is_some() && writes_text(event))
        else {
            return;
        };
        let slot = self.slot(fd);
        let Some((life, own)) = slot.past[0].zip(slot.usage.first_write) else { return };
        let is_like =
            |other: Option<At>| other.is_some_and(|other| begin_alike(event, self.event_at(other)));
        let old_writes = [life.usage.first_write, life.usage.last_write];
        let own_is_new = old_writes
            .iter()
            .flatten()
            .all(|old| !begin_alike(self.event_at(*old), self.event_at(own)));
        // A file that begins with a header of its own, and goes on like the last, is one of a series.
        let is_all_alike = old_writes.into_iter().all(is_like);
        if is_all_alike
            && own_is_new
            && self.thing(life.opened) != self.thing(slot.opened)
            && !self.trace.is_filtered()
        {
            let intent = "This is judged from the bytes, which begin as those written to the old \
                file did. Both files may be meant to get them.";
            self.reused(fd, life, Some(intent.into()));
        }
    }

    fn reused(&mut self, fd: Fd, life: Life, intent: Option<String>) {
        let opened = self.slot(fd).opened;
        let (old, new, line) =
            (self.thing(life.opened), self.thing(opened), self.line(life.closed));
        self.add(Draft {
            kind: FindingKind::UseAfterClose,
            at: self.now,
            about: life.closed,
            message: format!(
                "{fd} is used after its close on line {line}: the call seems meant \
                for {old}, but the number is now {new}"
            ),
            story: vec![
                (Some(life.closed), format!("{fd} is closed. It was {old}.")),
                (opened, format!("The number is given out again, for {new}.")),
                (
                    Some(self.now),
                    format!("`{}` reaches that, through the old number.", self.event().name),
                ),
            ],
            advice: advice_for(self.event(), fd),
            intent,
        });
    }
}

fn advice_for(event: &Event, fd: Fd) -> String {
    match event.op {
        Op::Poll { .. } => format!("Take {fd} out of the set when closing it."),
        Op::Dup2(_) => format!("Close {fd} after the `dup2`, not before."),
        _ if event.epoll.is_some() => format!("Make this call before closing {fd}."),
        _ => format!("Close {fd} only after its last use, and then set its variable to -1."),
    }
}

fn begin_alike(one: &Event, other: &Event) -> bool {
    let letters = |event: &Event| match &event.op {
        Op::Move { data, .. } => data
            .head(24)
            .into_iter()
            .filter(|byte| !byte.is_ascii_digit())
            .take(SAME_START)
            .collect(),
        _ => vec![],
    };
    let start = letters(one);
    start.len() == SAME_START
        && start.iter().any(u8::is_ascii_alphabetic)
        && start == letters(other)
}
