//! A descriptor of the wrong mode, a failure taken for a descriptor, and data on 0, 1 or 2.

use super::usage::writes_text;
use super::{At, Draft, Review};
use crate::driver::FindingKind;
use crate::import::{Event, Op, Recorded, Thing};
use crate::kernel::abi::{FREAD, FWRITE};
use crate::kernel::fd::Fd;

/// How many of a thread's calls are searched for the one that explains the present one.
const LOOK_BACK: usize = 64;
const OUTPUT_WORDS: [&str; 7] = ["log", "out", "err", "txt", "trace", "debug", "tmp"];
const STREAMS: [&str; 3] = ["standard input", "standard output", "standard error"];

impl Review<'_> {
    /// The call has failed on `fd`, which is open.
    pub(super) fn wrong_mode(&mut self, fd: Fd) {
        let (event, Some(fp)) = (self.event(), self.file(fd)) else { return };
        let access = match event.op {
            Op::Move { write: true, .. } if event.failed_with("EBADF") => FWRITE,
            Op::Move { write: false, .. } if event.failed_with("EBADF") => FREAD,
            _ if event.failed_with("EBADF") && event.text.contains("F_WRLCK") => FWRITE,
            _ if event.failed_with("EBADF") && event.text.contains("F_RDLCK") => FREAD,
            _ if event.failed_with("EINVAL") && event.name.starts_with("ftruncate") => FWRITE,
            _ if event.failed_with("EACCES")
                && event.name.starts_with("mmap")
                && event.text.contains("PROT_WRITE") =>
            {
                FWRITE
            }
            _ => return,
        };
        let opened = self.slot(fd).opened;
        let thing = self.thing(opened);
        // libc fills a closed standard descriptor in this way, so that using it fails.
        if self.k.files[fp].f_flag & access != 0
            || thing.contains("/dev/null")
            || thing.contains("/dev/full")
        {
            return;
        }
        if let Some(opened) = self.landing(fd) {
            return self.landed(fd, opened, None);
        }
        let is_pipe = self.k.files[fp].f_vnode.is_some_and(|vp| self.k.is_fifo(vp));
        let (does, mode) =
            if access == FWRITE { ("writes to", "reading") } else { ("reads from", "writing") };
        let (is, advice) = match (is_pipe, access) {
            (true, FWRITE) => {
                ("the pipe's read end".into(), "Write to the second of the pipe's two descriptors.")
            }
            (true, _) => (
                "the pipe's write end".into(),
                "Read from the first of the pipe's two descriptors.",
            ),
            (false, FWRITE) => {
                (format!("open only for {mode}"), "Open the file with `O_WRONLY` or `O_RDWR`.")
            }
            (false, _) => {
                (format!("open only for {mode}"), "Open the file with `O_RDONLY` or `O_RDWR`.")
            }
        };
        self.add(Draft {
            kind: FindingKind::WrongMode,
            at: self.now,
            about: opened.unwrap_or(self.now),
            message: format!("`{}` {does} {fd}, which is {is}", event.name),
            story: vec![
                (opened, format!("{fd} is opened on {thing}, and is {is}.")),
                (Some(self.now), format!("`{}` fails, although {fd} is open.", event.name)),
            ],
            advice: advice.into(),
            intent: None,
        });
    }

    /// The call has been given -1.
    pub(super) fn failed_descriptor(&mut self) {
        let event = self.event();
        let is_failure = |(index, earlier): &(At, &Event)| {
            earlier.allocates()
                && earlier.value().is_none()
                && !self.trace.is_loaders(*index as usize)
        };
        let failure = self.earlier(event.task).take(LOOK_BACK).find(is_failure);
        // Libraries try a call on -1 to see whether the kernel has it, and close what was never open.
        let is_idle =
            event.op == Op::Close || ["ioctl", "fcntl", "copy_file_range"].contains(&event.name);
        if is_idle || failure.is_none() && !matches!(event.op, Op::Move { .. }) {
            return;
        }
        let cause = failure.map(|(index, failed)| {
            let Recorded::Errno(errno) = &failed.result else {
                return (index, failed.name, "an error".into());
            };
            (index, failed.name, errno.to_string())
        });
        let source = cause.as_ref().map_or(String::new(), |(index, name, _)| {
            format!(", the result of the `{name}` that failed on line {}", self.line(*index))
        });
        let failed = cause
            .as_ref()
            .map(|(_, name, errno)| format!("`{name}` fails with {errno}, and returns -1."));
        self.add(Draft {
            kind: FindingKind::FailedDescriptor,
            at: self.now,
            about: failure.map_or(self.now, |(index, _)| index),
            message: format!("`{}` is given -1 as a descriptor{source}", event.name),
            story: vec![
                (failure.map(|(index, _)| index), failed.unwrap_or_default()),
                (
                    Some(self.now),
                    format!("`{}` takes -1 for a descriptor, and fails with EBADF.", event.name),
                ),
            ],
            advice: "Check the result of the call that opens it, and report that call's error."
                .into(),
            intent: None,
        });
    }

    /// The call that put a file or a socket on the standard descriptor `fd`, just because it was free.
    fn landing(&self, fd: Fd) -> Option<At> {
        let opened =
            self.slot(fd).opened.filter(|_| (0..=2).contains(&fd) && self.file(fd).is_some())?;
        match &self.event_at(opened).op {
            Op::Make(Thing::File { path, .. }, _) if path.starts_with("/dev/") => None,
            Op::Make(Thing::File { .. } | Thing::Socket { .. } | Thing::Accepted, _) => {
                Some(opened)
            }
            _ => None,
        }
    }

    /// Whether it is the old way to redirect: `close(1)`, and at once an `open` that suits 1.
    fn is_redirection(&self, fd: Fd, opened: At) -> bool {
        let opener = self.event_at(opened);
        let Op::Make(Thing::File { .. }, flags) = opener.op else { return false };
        let before = self.earlier(opener.task).skip_while(|(index, _)| *index >= opened);
        // The three may be closed together, and then opened in turn.
        let mut nearby = before.take(LOOK_BACK).take_while(|(_, event)| {
            event.op == Op::Close || event.allocates() && event.made.iter().all(|made| *made < fd)
        });
        let suits = flags & if fd == 0 { FREAD } else { FWRITE } != 0;
        suits && !opener.cloexec && nearby.any(|(_, event)| event.closes(fd))
    }

    /// Whether the file that was last on `fd` was read or written before it was closed.
    fn has_read(&self, fd: Fd) -> bool {
        self.slot(fd).past[0].is_some_and(|life| life.usage.has_moved)
    }

    /// Whether the file's name is unlike those that people give to a program's output.
    fn is_named_as_data(&self, opened: At) -> bool {
        let Op::Make(Thing::File { path, .. }, _) = &self.event_at(opened).op else { return true };
        let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
        name.contains('.') && !OUTPUT_WORDS.iter().any(|word| name.contains(word))
    }

    pub(super) fn standard_slot(&mut self) {
        let event = self.event();
        let Some(fd) = event.fd.filter(|_| {
            matches!(event.op, Op::Move { write: true, .. }) && event.value().is_some()
        }) else {
            return;
        };
        let Some(opened) = self.landing(fd) else { return };
        let (usage, is_message) = (self.slot(fd).usage, fd > 0 && writes_text(event));
        self.effort += 1;
        if self.has_told(FindingKind::StandardSlot, opened) {
            return;
        }
        let since_open =
            self.earlier(event.task).take(LOOK_BACK).take_while(|(index, _)| *index > opened);
        let is_another_program =
            since_open.into_iter().any(|(_, event)| matches!(event.op, Op::Exec(_)));
        match (is_message, usage.as_data.is_some()) {
            // A compiler closes its input when it has read it, and its next file lands there.
            _ if fd == 0
                && self.file(1).is_some()
                && self.file(2).is_some()
                && self.has_read(0) => {}
            _ if fd == 0 => {
                self.landed(fd, opened, Some("No harm has come of it yet in this trace."))
            }
            (true, true) if !is_another_program => self.landed(fd, opened, None),
            _ if self.is_redirection(fd, opened)
                && (is_another_program || !self.is_named_as_data(opened)) => {}
            _ => self.landed(
                fd,
                opened,
                Some("It is meant if this file is to take the program's messages."),
            ),
        }
    }

    fn landed(&mut self, fd: Fd, opened: At, intent: Option<&str>) {
        let (thing, stream) = (self.thing(Some(opened)), STREAMS[fd as usize]);
        // When all three were closed together, that is one mistake.
        let own = self.trace.tasks[self.event().task].pid;
        let is_told = (0..=2).filter_map(|other| self.landing(other)).any(|other| {
            self.has_told(FindingKind::StandardSlot, other)
                && self.trace.tasks[self.event_at(other).task].pid == own
        });
        if is_told {
            return;
        }
        let harm =
            if fd == 0 { "whatever reads input gets its data" } else { "messages go into it" };
        self.add(Draft {
            kind: FindingKind::StandardSlot,
            at: opened,
            about: opened,
            message: format!("{thing} has taken descriptor {fd}, which is {stream}, so {harm}"),
            story: vec![
                (self.slot(fd).past[0].map(|life| life.closed), format!("{fd} is closed, and nothing takes its place.")),
                (Some(opened), format!("{fd} is the lowest free number, so {thing} gets it.")),
                (Some(self.now), format!("This write to {fd} goes to {thing}.")),
            ],
            advice: format!("Never leave 0, 1 or 2 closed: open `/dev/null` on {fd} before anything else is opened."),
            intent: intent.map(String::from),
        });
    }
}
