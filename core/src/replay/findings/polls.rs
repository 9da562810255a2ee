//! What `poll` and epoll report again and again, to a program that does nothing about it.

use super::{At, Draft, Review};
use crate::driver::{Finding, FindingKind};
use crate::import::{Epoll, Op, Watched};
use crate::kernel::abi::{POLLERR, POLLHUP, POLLIN, POLLNVAL};
use crate::kernel::fd::{Fd, FileId};
use rpds::RedBlackTreeMap;
use std::rc::Rc;

/// So many wake-ups for nothing are a spin. Fewer will do if the trace ends in them.
const SPIN: u32 = 8;
const SPIN_AT_THE_END: u32 = 3;

/// What each epoll instance has been given. Its entries are for files, and not for numbers.
#[derive(Clone, Default)]
pub struct Registrations {
    by_number: RedBlackTreeMap<(FileId, Fd), Registration>,
    by_data: RedBlackTreeMap<(FileId, u64), Fd>,
}

#[derive(Clone, Copy)]
pub struct Registration {
    pub fp: FileId,
    pub events: i32,
    data: u64,
    added: At,
}

impl Registrations {
    pub fn of(&self, epoll: FileId) -> impl Iterator<Item = (Fd, Registration)> {
        self.by_number.range((epoll, 0)..=(epoll, Fd::MAX)).map(|((_, fd), entry)| (*fd, *entry))
    }

    pub fn get(&self, epoll: FileId, fd: Fd) -> Option<Registration> {
        self.by_number.get(&(epoll, fd)).copied()
    }
}

impl Review<'_> {
    pub(super) fn polled(&mut self) {
        let event = self.event();
        let epoll = event.fd.and_then(|fd| self.file(fd));
        for watched in event.watched.iter().filter(|_| event.value().is_some()) {
            match (event.epoll.zip(epoll), watched.fd) {
                (Some((Epoll::Add, epoll)), Some(fd)) => self.register(epoll, fd, watched),
                (Some((Epoll::Delete, epoll)), Some(fd)) => {
                    _ = self.known.epolls.by_number.remove_mut(&(epoll, fd))
                }
                (Some((Epoll::Wait { .. }, epoll)), _) => self.reported_by_epoll(epoll, watched),
                (None, Some(fd))
                    if matches!(event.op, Op::Poll { .. }) && !event.is_roll_call() =>
                {
                    self.reported(fd, watched.revents)
                }
                _ => {}
            }
        }
    }

    fn register(&mut self, epoll: FileId, fd: Fd, &Watched { data, events, .. }: &Watched) {
        let Some(fp) = self.file(fd) else { return };
        self.known
            .epolls
            .by_number
            .insert_mut((epoll, fd), Registration { fp, events, data, added: self.now });
        self.known.epolls.by_data.insert_mut((epoll, data), fd);
    }

    fn reported_by_epoll(&mut self, epoll: FileId, &Watched { data, revents, .. }: &Watched) {
        let epolls = &self.known.epolls;
        let fd = epolls.by_data.get(&(epoll, data)).copied();
        let found =
            fd.and_then(|fd| Some((fd, epolls.get(epoll, fd)?))).filter(|(_, it)| it.data == data);
        // A registration from before the trace most often has the descriptor as its data.
        let (fd, entry) = match (found, Fd::try_from(data as u32)) {
            (Some((fd, entry)), _) => (fd, Some(entry)),
            (None, Ok(fd)) if fd > 2 && fd < 1 << 16 => (fd, None),
            _ => return,
        };
        let is_closed =
            entry.map_or(self.file(fd).is_none(), |entry| self.file(fd) != Some(entry.fp));
        match self.slot(fd).past[0].filter(|_| is_closed) {
            Some(life)
                if self.event_at(life.closed).end < self.event().start
                    && entry.is_none_or(|it| it.added < life.closed) =>
            {
                // Without its registration, only a second report shows that the data is a descriptor.
                let is_again = self.earlier(self.event().task).take(8).any(|(index, it)| {
                    index > life.closed
                        && it.epoll.is_some()
                        && it.watched.iter().any(|it| it.data == data)
                });
                if entry.is_some() || is_again {
                    self.stale(fd, entry, life.closed);
                }
            }
            Some(_) => {}
            None => self.reported(fd, revents),
        }
    }

    fn stale(&mut self, fd: Fd, entry: Option<Registration>, closed: At) {
        self.effort += self.k.pids.len() as u64;
        if self.has_told(FindingKind::StaleEpoll, closed) || self.trace.is_filtered() {
            return;
        }
        let holder = self.k.pids.iter().find_map(|&pid| {
            let (other, _) =
                self.k.fip(pid).open_from(0).find(|(_, fp)| Some(*fp) == entry.map(|it| it.fp))?;
            Some(if pid == self.pid {
                other.to_string()
            } else {
                format!("{other} in process {}", pid.0)
            })
        });
        let (holder, line) = (holder.unwrap_or("another descriptor".into()), self.line(closed));
        self.add(Draft {
            kind: FindingKind::StaleEpoll,
            at: self.now,
            about: closed,
            message: format!(
                "epoll still reports {fd} after its close on line {line}, because \
                {holder} keeps the file open"
            ),
            story: vec![
                (
                    entry.map(|entry| entry.added),
                    format!(
                        "{fd} is added. epoll remembers the \
                    open file, not the number."
                    ),
                ),
                (
                    Some(closed),
                    format!(
                        "{fd} is closed, but {holder} has the same open file, so the entry stays."
                    ),
                ),
                (
                    Some(self.now),
                    format!("epoll reports {fd}, which can no longer be read or removed."),
                ),
            ],
            advice: format!("Remove {fd} with `EPOLL_CTL_DEL` before closing it."),
            intent: None,
        });
    }

    fn reported(&mut self, fd: Fd, revents: i32) {
        let (now, is_open) = (self.now, self.file(fd).is_some());
        let Some(usage) = self.usage_mut(fd) else { return };
        let is_over = revents & (POLLHUP | POLLERR | POLLNVAL) != 0
            || revents & POLLIN != 0 && usage.ended.is_some();
        if !is_over {
            return;
        }
        usage.wakeups += 1;
        usage.first_wakeup.get_or_insert(now);
        if usage.wakeups == SPIN {
            self.spin(fd, now, is_open);
        }
    }

    pub(super) fn spins_at_the_end(&mut self) {
        let threads = self.k.procs[self.pid].p_tlist.clone();
        for task in threads
            .iter()
            .filter_map(|tid| self.known.tasks.get(tid.0.into()).copied())
            .collect::<Vec<_>>()
        {
            let polls = self
                .earlier(task)
                .take(4)
                .find(|(_, it)| !it.watched.is_empty() && it.value().is_some());
            let Some((index, poll)) = polls else { continue };
            for watched in poll.watched.iter().filter(|watched| watched.revents != 0) {
                let fd = watched.fd.unwrap_or(watched.data as Fd);
                if self.slot(fd).usage.wakeups >= SPIN_AT_THE_END {
                    self.spin(fd, index, self.file(fd).is_some());
                }
            }
        }
    }

    fn spin(&mut self, fd: Fd, latest: At, is_open: bool) {
        let slot = self.slot(fd);
        let Some(first) = slot.usage.first_wakeup else { return };
        let (name, poll) = (self.event_at(first).name, self.event_at(first));
        let is_invalid =
            poll.watched.iter().any(|it| it.fd == Some(fd) && it.revents & POLLNVAL != 0);
        let closed = slot.past[0].filter(|_| !is_open).map(|life| life.closed);
        let state = match closed {
            Some(closed) => format!("is used after its close on line {}", self.line(closed)),
            None if is_invalid => "is not open (POLLNVAL)".into(),
            None => "has hung up".into(),
        };
        // The spin is the greater part of that mistake.
        let is_same = |(about, finding): &(At, Finding)| {
            finding.kind == FindingKind::UseAfterClose && Some(*about) == closed
        };
        Rc::make_mut(&mut self.known.findings).retain(|told| !is_same(told));
        self.add(Draft {
            kind: FindingKind::Spin,
            at: first,
            about: closed.unwrap_or(first),
            message: format!(
                "{fd} {state}, and is polled for ever: `{name}` returns at once \
                each time, so the loop spins"
            ),
            story: vec![
                (closed, format!("{fd} is closed, and stays in the set.")),
                (
                    Some(first),
                    format!("`{name}` reports {fd}, and nothing more will ever come from it."),
                ),
                (
                    Some(latest),
                    format!("`{name}` is still asked about {fd}, and reports it again."),
                ),
            ],
            advice: match is_invalid {
                true => {
                    format!("Take {fd} out of the set when it is closed, and handle `POLLNVAL`.")
                }
                false => format!(
                    "On `POLLHUP`, or when `read` returns 0, close {fd} and take it out of the set."
                ),
            },
            intent: None,
        });
    }
}
