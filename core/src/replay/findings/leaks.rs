//! Descriptors that pile up. One that is still in use is no part of a pile.

use super::{At, Draft, Review};
use crate::driver::FindingKind;
use crate::import::{Event, Op, Thing};
use crate::kernel::fd::Fd;
use crate::kernel::vfs::VData;
use crate::words::shorten;
use std::collections::{BTreeMap, BTreeSet};

/// How many calls that are alike make a pile; how many that are the same; and how many that a
/// program closes by itself at its end.
pub const PILE: usize = 10;
pub const PILE_OF_ONE_PATH: usize = 5;
const PILE_CLOSED_AT_THE_END: usize = 24;
/// A sweep is followed by at most so many calls before the exit.
const AFTER_A_SWEEP: usize = 12;

/// Open descriptors that calls which are alike have made, oldest first.
struct Pile {
    members: Vec<(At, Fd)>,
    calls: usize,
    is_of_one_path: bool,
}

impl Pile {
    fn least(&self) -> usize {
        if self.is_of_one_path { PILE_OF_ONE_PATH } else { PILE }
    }

    fn first(&self) -> At {
        self.members[0].0
    }

    fn last(&self) -> At {
        self.members[self.members.len() - 1].0
    }
}

fn path_of(event: &Event) -> Option<&str> {
    match &event.op {
        Op::Make(Thing::File { path, .. }, _) => Some(path),
        _ => None,
    }
}

impl Review<'_> {
    /// The process's own descriptors that `keeps`, grouped by the call that made them, the largest group first.
    fn piles(&mut self, keeps: impl Fn(&Self, &[(At, Fd)], usize) -> bool) -> Vec<Pile> {
        let mut alike: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let sight = self.known.sight(self.k.procs[self.pid].p_finfo).clone();
        for (fd, _) in self.k.fip(self.pid).open_from(0) {
            self.effort += 1;
            let slot = sight.get(fd);
            let Some(opened) = slot.opened.filter(|_| !slot.asked && slot.crossed.is_none()) else {
                continue;
            };
            let event = self.event_at(opened);
            // What may have been closed unseen still counts if the table is full.
            let is_open = sight.is_sure(fd)
                || self
                    .trace
                    .find_event(self.now as usize)
                    .is_some_and(|it| it.failed_with("EMFILE"));
            if is_open && self.trace.tasks[event.task].pid == self.pid.0 {
                let flags = if let Op::Make(_, flags) = event.op { flags } else { 0 };
                alike.entry((event.name, flags)).or_default().push((opened, fd));
            }
        }
        let mut piles = vec![];
        for mut group in alike.into_values() {
            group.sort();
            let members: Vec<_> = (0..group.len())
                .filter(|index| keeps(self, &group, *index))
                .map(|index| group[index])
                .collect();
            let mut by_path: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for member in &members {
                by_path.entry(path_of(self.event_at(member.0))).or_default().push(*member);
            }
            let commonest = by_path
                .into_iter()
                .filter(|(path, _)| path.is_some())
                .map(|(_, same)| same)
                .max_by_key(Vec::len);
            let same = commonest.filter(|same| 2 * same.len() > members.len());
            let (is_of_one_path, members) = (same.is_some(), same.unwrap_or(members));
            let calls = members.chunk_by(|a, b| a.0 == b.0).count();
            piles.extend((calls > 0).then_some(Pile { members, calls, is_of_one_path }));
        }
        piles.sort_by_key(|pile| std::cmp::Reverse(pile.members.len()));
        piles
    }

    /// Those that the program has turned away from: it has not touched them since it opened the next but one.
    fn abandoned(&mut self) -> Vec<Pile> {
        let busy = self.busy_descriptors();
        self.piles(|review, group, index| {
            let (opened, fd) = group[index];
            let usage = review.slot(fd).usage;
            let later =
                group[index..].iter().map(|member| member.0).filter(|other| *other > opened).nth(2);
            let is_a_copy = matches!(review.event_at(opened).op, Op::Dup(_));
            let latest =
                if is_a_copy { usage.latest } else { review.file_use(review.pid, fd).latest };
            let is_in_use = busy.contains(&fd) || later.is_some() && latest > later;
            usage.ended.is_some() || !is_in_use && !review.file_use(review.pid, fd).is_locked
        })
    }

    /// Those that epoll or a port watches, that a thread is waiting on, or that lead to another process.
    fn busy_descriptors(&mut self) -> BTreeSet<Fd> {
        let (k, fip) = (self.k, self.k.fip(self.pid));
        let mut busy = BTreeSet::new();
        for (fd, fp) in fip.open_from(0) {
            let watched =
                self.known.epolls.of(fp).filter(|(fd, entry)| self.file(*fd) == Some(entry.fp));
            busy.extend(watched.map(|(fd, _)| fd));
            busy.extend(k.portfds(fip.entry(fd).uf_portfd).next().map(|_| fd));
        }
        for (_, call) in self.present_calls(self.pid) {
            busy.extend(
                call.fd.into_iter().chain(call.watched.iter().filter_map(|watched| watched.fd)),
            );
        }
        let own: BTreeMap<_, _> =
            fip.open_from(0).filter_map(|(fd, fp)| Some((k.files[fp].f_vnode?, fd))).collect();
        for (vp, fd) in &own {
            let far = match &k.vnodes[*vp].v_data {
                VData::Fifo(fifo) => fifo.fn_dest,
                VData::Socket(socket) => socket.peer,
                _ => None,
            };
            if far.is_some_and(|far| own.get(&far).is_none_or(|other| busy.contains(other))) {
                busy.insert(*fd);
            }
        }
        busy
    }

    pub(super) fn piles_at_the_end(&mut self) {
        for pile in self.abandoned().into_iter().filter(|pile| pile.calls >= pile.least()) {
            self.tell_of_pile(&pile, None);
        }
    }

    /// The call is a close. If a run of them begins here that ends the program, it may hide a pile.
    pub(super) fn sweep(&mut self) {
        let task = self.event().task;
        let is_close = |event: &Event| {
            event.op == Op::Close || matches!(event.op, Op::CloseRange { .. }) && event.marks() == 0
        };
        if !is_close(self.event())
            || self.earlier(task).next().is_some_and(|(_, event)| is_close(event))
        {
            return;
        }
        let run: Vec<_> =
            self.onward(task).map(|(_, event)| event).take_while(|event| is_close(event)).collect();
        let is_blind = run.iter().any(|event| event.op != Op::Close || event.failed_with("EBADF"));
        let mut after = self.onward(task).skip(run.len()).take(AFTER_A_SWEEP);
        let ends = after.any(|(_, event)| matches!(event.op, Op::Exit { .. }));
        if !ends || !is_blind && run.len() < PILE_OF_ONE_PATH {
            return;
        }
        for pile in self.abandoned() {
            let is_spent = pile.members.iter().all(|(_, fd)| self.slot(*fd).usage.ended.is_some());
            let is_plain = is_blind || pile.is_of_one_path || is_spent;
            if pile.calls >= if is_plain { pile.least() } else { PILE_CLOSED_AT_THE_END } {
                self.tell_of_pile(&pile, Some(is_plain));
            }
        }
    }

    /// What the calls of a pile have in common.
    fn site(&self, pile: &Pile) -> String {
        let first = self.event_at(pile.first());
        let folder = |event| {
            Some(
                path_of(event)?
                    .rsplit_once('/')
                    .map_or(".", |(folder, _)| if folder.is_empty() { "/" } else { folder }),
            )
        };
        let is_in_one_folder =
            pile.members.iter().all(|(index, _)| folder(self.event_at(*index)) == folder(first));
        match folder(first) {
            _ if pile.is_of_one_path => {
                format!("`{}` of {}", first.name, self.thing(Some(pile.first())))
            }
            Some(folder) if is_in_one_folder => {
                format!("`{}` in `{}`", first.name, shorten(folder, 60))
            }
            _ => format!("`{}`", first.name),
        }
    }

    /// `swept` says, of a pile that is being closed, whether it was plainly an accident.
    fn tell_of_pile(&mut self, pile: &Pile, swept: Option<bool>) {
        if self.trace.is_filtered() {
            return;
        }
        let (count, site, last) = (pile.members.len(), self.site(pile), self.line(pile.last()));
        let fate = if swept.is_some() {
            "are closed only as the program ends"
        } else {
            "are never closed"
        };
        self.add(Draft {
            kind: FindingKind::Leak,
            at: pile.first(),
            about: pile.first(),
            message: format!(
                "descriptors pile up: {count} from {site}, between here and line {last}, {fate}"
            ),
            story: vec![
                (
                    Some(pile.first()),
                    format!(
                        "{} is opened, and the program soon turns away from it.",
                        pile.members[0].1
                    ),
                ),
                (
                    Some(pile.last()),
                    format!(
                        "The same call has come to {}, with all those before still open.",
                        pile.members[count - 1].1
                    ),
                ),
                (
                    swept.map(|_| self.now),
                    "They are all closed at once. A longer run would have run out first.".into(),
                ),
            ],
            advice: "Close each one after its last use, on the paths that handle errors too."
                .into(),
            intent: (!pile.is_of_one_path && swept != Some(true)).then(|| {
                "It is meant if the program keeps them for later, and their number is bounded."
                    .into()
            }),
        });
    }

    pub(super) fn table_full(&mut self) {
        let event = self.event();
        if !event.failed_with("EMFILE")
            || self.known.full_tables.entry(self.pid.0.into()).replace(()).is_some()
        {
            return;
        }
        let open = self.k.fip(self.pid).flist_nalloc() as usize;
        let abandoned = self.abandoned().into_iter().next().filter(|pile| pile.calls >= 3);
        let is_leak = abandoned.is_some();
        let pile = abandoned.or_else(|| {
            self.piles(|_, _, _| true).into_iter().next().filter(|pile| pile.calls >= 3)
        });
        let cause = pile.as_ref().map_or(String::new(), |pile| {
            let (low, high) = (pile.members[0].1, pile.members[pile.members.len() - 1].1);
            format!(
                ": {} is made again and again, from {low} to {high}, with no close",
                self.site(pile)
            )
        });
        let intent = match (&pile, is_leak) {
            (_, true) => None,
            (Some(_), false) => Some(format!(
                "The {open} that are open seem to be in use, so the limit may simply be too low."
            )),
            (None, _) => Some(
                "The trace does not show what the others are. `lsof -p` or `pfiles` would.".into(),
            ),
        };
        self.add(Draft {
            kind: FindingKind::Leak,
            at: self.now,
            about: pile.as_ref().map_or(self.now, Pile::first),
            message: format!("the process runs out of descriptors (EMFILE){cause}"),
            story: vec![
                (pile.as_ref().map(Pile::first), "The first of them is opened, and stays open.".into()),
                (pile.as_ref().map(Pile::last), "So does each one up to this.".into()),
                (Some(self.now), format!("No number is left below the limit, so `{}` fails.", event.name)),
            ],
            advice: "Close each descriptor after its last use. Raise the limit only if all are needed at once.".into(),
            intent,
        });
    }
}
