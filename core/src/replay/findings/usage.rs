//! What is remembered of how each descriptor has been used.

use super::{At, Review};
use crate::import::{Event, Op, Use};
use crate::kernel::abi::{POLLOUT, VREG};
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::limits;

/// Of a descriptor, since it was opened.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub latest: Option<At>,
    /// Whether bytes have gone through it, either way.
    pub has_moved: bool,
    pub first_write: Option<At>,
    pub last_write: Option<At>,
    /// The latest read, if that found the end of a pipe or a socket.
    pub ended: Option<At>,
    /// How often a poll has reported that end since, and when it first did.
    pub wakeups: u32,
    pub first_wakeup: Option<At>,
    /// The latest call that treated it as data, and not as a stream of text.
    pub as_data: Option<At>,
}

/// One time for which a number was open, and that has ended. The loader's do not count.
#[derive(Clone, Copy)]
pub struct Life {
    pub opened: Option<At>,
    pub closed: At,
    pub usage: Usage,
}

/// Of a `file_t`, by any process.
#[derive(Clone, Copy, Default)]
pub struct FileUse {
    pub latest: Option<At>,
    /// The latest process to move bytes through it, or to be given it by a `dup2`.
    pub user: Option<Pid>,
    pub is_locked: bool,
}

/// Whether the bytes that a write shows are all text.
pub fn writes_text(event: &Event) -> bool {
    let Op::Move { write: true, at: None, data } = &event.op else { return false };
    let is_text = |byte: &u8| !byte.is_ascii_control() || b"\n\r\t\x1b".contains(byte);
    event.name.starts_with("write") && data.len() > 0 && data.head(usize::MAX).iter().all(is_text)
}

fn treats_as_data(event: &Event) -> bool {
    const NAMES: [&str; 8] =
        ["mmap", "ftruncate", "flock", "connect", "send", "recv", "fallocate", "bind"];
    match &event.op {
        Op::Move { at: Some(_), .. } => true,
        Op::Move { write: true, data, .. } if data.len() > 0 && !writes_text(event) => true,
        _ => NAMES.iter().any(|name| event.name.starts_with(name)),
    }
}

impl Review<'_> {
    pub(super) fn usage_mut(&mut self, fd: Fd) -> Option<&mut Usage> {
        let table = self.k.procs[self.pid].p_finfo;
        (0..limits::DESCRIPTORS).contains(&fd).then(|| &mut self.known.sight(table).slot(fd).usage)
    }

    pub(super) fn file_use(&self, pid: Pid, fd: Fd) -> FileUse {
        let fp = self.k.fip(pid).entry(fd).uf_file;
        fp.and_then(|fp| self.known.files.get(fp.0.into()).copied()).unwrap_or_default()
    }

    pub(super) fn note_use(&mut self) {
        let event = self.event();
        if !self.k.procs[self.pid].is_alive() {
            return;
        }
        self.effort += event.watched.len() as u64 / 4;
        for watched in &event.watched {
            let is_transfer = event.epoll.is_none() && !matches!(event.op, Op::Poll { .. });
            if let Some(fd) = watched.fd {
                self.touch(fd, is_transfer);
                if is_transfer && watched.events & POLLOUT != 0 {
                    self.note_write(fd);
                }
            }
        }
        match (&event.op, event.fd) {
            (Op::Close | Op::SetFd | Op::Holds { .. }, _) | (_, None) => {}
            (Op::Use(Use::Asks), _) if event.name.starts_with("fcntl") => {}
            (Op::Associate { object, .. }, Some(port)) => {
                [*object, port].into_iter().for_each(|fd| self.touch(fd, false))
            }
            (op, Some(fd)) => {
                self.touch(fd, matches!(op, Op::Move { .. } | Op::Dup2(_)));
                self.note_result(fd, event);
            }
        }
    }

    fn touch(&mut self, fd: Fd, is_user: bool) {
        let (Some(fp), now, pid) = (self.file(fd), self.now, self.pid) else { return };
        let slot = self.known.sight(self.k.procs[pid].p_finfo).slot(fd);
        (slot.usage.latest, slot.crossed) = (Some(now), None);
        let file = self.known.files.entry(fp.0.into()).get_or_insert_default();
        file.latest = Some(now);
        if is_user {
            file.user = Some(pid);
        }
    }

    fn note_write(&mut self, fd: Fd) {
        let now = Some(self.now);
        if let Some(usage) = self.file(fd).and_then(|_| self.usage_mut(fd)) {
            (usage.first_write, usage.last_write) = (usage.first_write.or(now), now);
        }
    }

    fn note_result(&mut self, fd: Fd, event: &Event) {
        let (Some(fp), Some(result), false) = (self.file(fd), event.value(), event.sleeps) else {
            return;
        };
        if event.name == "flock" || event.text.contains("_SETLK") {
            self.known.files.entry(fp.0.into()).get_or_insert_default().is_locked = true;
        }
        if matches!(event.op, Op::Move { write: true, .. }) {
            self.note_write(fd);
        }
        let is_stream = self.k.files[fp].f_vnode.is_some_and(|vp| self.k.vnodes[vp].v_type != VREG);
        let (now, reads) = (
            Some(self.now),
            matches!(event.op, Op::Move { write: false, .. }) || event.name.starts_with("recv"),
        );
        let Some(usage) = self.usage_mut(fd) else { return };
        usage.has_moved |= reads || matches!(event.op, Op::Move { .. }) || treats_as_data(event);
        if treats_as_data(event) {
            usage.as_data = now;
        }
        if result > 0
            && (reads
                || matches!(event.op, Op::Move { .. })
                || event.name.starts_with("send")
                || event.name == "splice")
        {
            (usage.wakeups, usage.first_wakeup) = (0, None);
        }
        if reads {
            usage.ended = now.filter(|_| result == 0 && (is_stream || usage.wakeups > 0));
        }
    }
}
