//! Brings the table into line with what a record says of descriptor numbers.

use super::knowledge::Slot;
use super::player::Player;
use super::words::numbers;
use crate::import::{Event, Op, Use};
use crate::kernel::Sys;
use crate::kernel::abi::{FOFFMAX, FREAD, FWRITE};
use crate::kernel::fd::Fd;
use crate::kernel::proc::ThreadState;
use crate::kernel::vfs::{Name, Vfs};
use crate::limits;

/// What a call finds in the slot that it uses.
#[derive(Clone, Copy, PartialEq)]
pub enum SlotState {
    Open,
    Closed,
    /// It uses none; or it found something that is no longer there, or the record does not say.
    Unused,
}

impl<'a> Player<'a> {
    /// Whether `task` is another living thread that uses this table.
    fn is_mate(&self, task: usize) -> bool {
        let Some(&tid) = self.known.threads.get(task as u64) else { return false };
        let thread = &self.cpu.k.threads[tid];
        let shares = self.cpu.k.procs[thread.t_procp].p_finfo == self.cpu.curproc().p_finfo;
        task != self.event.task && shares && thread.t_state != ThreadState::Dead
    }

    /// The calls of other threads that change this table, and were under way while this call was.
    pub fn overlapping(&mut self) -> Vec<(usize, &'a Event)> {
        if self.cpu.curproc().p_tlist.len() == 1 && self.sight().sharers == 0 {
            return vec![];
        }
        let trace = self.trace;
        let indexes = trace.table_changes.values(self.event.lines()).map(|index| *index as usize);
        let mut found: Vec<_> = indexes.map(|index| (index, trace.event(index))).collect();
        self.cpu.k.effort += found.len() as u64 / 4;
        found.retain(|(_, other)| self.is_mate(other.task));
        found
    }

    /// Whether another thread has opened or closed `fd` since this call began.
    pub fn changed_meanwhile(&mut self, fd: Fd) -> bool {
        let slot = self.sight().get(fd);
        let latest = slot.opened.max(slot.closed).map(|index| self.trace.event(index as usize));
        latest.is_some_and(|other| {
            other.task != self.event.task
                && other.end >= self.event.start
                && self.is_mate(other.task)
        })
    }

    fn is_sure(&mut self, fd: Fd) -> bool {
        let trace = self.trace;
        let seen = self.sight().get(fd).seen.unwrap_or(0) as usize;
        if !self.sight().is_sure(fd) {
            return false;
        }
        // In an excerpt, two pids of `strace` may be threads of one process.
        let me = trace.tasks[self.event.task].leader;
        let end = self.event.end;
        let since = trace.find_event(seen).map_or(0, |event| event.start);
        let interferes = |task: &usize| {
            let statements = &trace.by_task[*task];
            let from = statements.partition_point(|index| trace.event(*index as usize).end < since);
            let events = statements[from..].iter().map(|index| trace.event(*index as usize));
            events.take_while(|other| other.start <= end).any(Event::changes_table)
        };
        self.cpu.k.effort += trace.strangers.len() as u64;
        let mut strangers = trace.strangers.iter().filter(|task| **task != me);
        let may_have_changed = trace.tasks[me].root && strangers.any(interferes);
        !may_have_changed
    }

    /// Makes the slot that the call uses what the record says it was.
    pub fn settle(&mut self, fd: Fd) -> SlotState {
        let event = self.event;
        if self.known.closed_early.remove(self.index as u64).is_some() {
            let text = format!(
                "Slot {fd} was freed while this call was under way, \
                 and another thread has it by now."
            );
            self.remark("overlap", &text);
            return SlotState::Unused;
        }
        let open = self.cpu.fip().entry(fd).uf_file.is_some();
        let exact = matches!(
            event.op,
            Op::Close | Op::Dup(_) | Op::SetFd | Op::Use(Use::Exact | Use::Asks)
        );
        let state = match (open, event.failed_with("EBADF"), event.value().is_some()) {
            (true, true, _) if exact || self.can_transfer(fd) => {
                self.must_be_closed(fd, "the call fails with EBADF")
            }
            (true, ..) => SlotState::Open,
            (false, true, _) => SlotState::Closed,
            (false, _, true) => self.must_be_open(fd),
            (false, ..) => SlotState::Unused,
        };
        let is_proven = event.value().is_some() || state == SlotState::Closed && exact;
        let is_in_range = (0..limits::DESCRIPTORS).contains(&fd);
        if state != SlotState::Unused && is_in_range && self.mismatch.is_none() {
            let now = Some(self.index as u32);
            let slot = self.sight().slot(fd);
            if is_proven {
                slot.seen = slot.seen.max(now);
            }
            slot.crossed = None;
        }
        state
    }

    /// Whether the call is a read or a write that the file, which the model knows, is open for.
    fn can_transfer(&self, fd: Fd) -> bool {
        let Op::Move { write, .. } = self.event.op else { return false };
        let Some(fp) = self.cpu.fip().entry(fd).uf_file else { return false };
        let k = &self.cpu.k;
        let known = !matches!(k.vnodes[self.cpu.vnode_of(fp)].v_vfsp, Vfs::Inferred | Vfs::Opaque);
        let access = if write { FWRITE } else { FREAD };
        known && k.files[fp].f_flag & access != 0
    }

    /// Whether one of `others` opens `fd`, and has yet to be replayed.
    fn is_coming(&self, fd: Fd, others: &[(usize, &Event)]) -> bool {
        let opens = |other: &Event| other.made.contains(&fd) || other.op == Op::Dup2(fd);
        others.iter().any(|(at, other)| *at > self.index && opens(other))
    }

    /// The free slot `fd` was used with success.
    pub fn must_be_open(&mut self, fd: Fd) -> SlotState {
        if fd < 0 {
            self.mismatch(format!("the call succeeds, but {fd} is no descriptor"));
            return SlotState::Unused;
        }
        if self.changed_meanwhile(fd) {
            let text = format!(
                "Another thread has closed {fd} meanwhile. The call had found its file before that."
            );
            self.remark("overlap", &text);
            return SlotState::Unused;
        }
        let others = self.overlapping();
        let sure = !self.is_coming(fd, &others) && self.is_sure(fd);
        let why = self.why_free(fd);
        self.infer_open(fd, self.event.label.clone());
        if sure {
            self.mismatch(format!("the call succeeds, but {fd} is not open{why}"));
        } else {
            let text = format!(
                "**Inferred: {fd} was open already.** \
                 The trace does not show its opening, but this call uses it."
            );
            self.remark("inferred", &text);
        }
        SlotState::Open
    }

    /// The open slot `fd` was free, as `evidence` shows.
    fn must_be_closed(&mut self, fd: Fd, evidence: &str) -> SlotState {
        let index = self.index;
        let closer = self.overlapping().into_iter().find(|(at, other)| {
            *at > index && other.closes(fd) && self.known.closed_early.get(*at as u64).is_none()
        });
        if let Some((at, other)) = closer {
            let text = format!(
                "Another thread's `{}` has not returned yet, \
                 but **it has freed slot {fd}** already.",
                other.name
            );
            self.remark("overlap", &text);
            self.close(fd);
            if other.op == Op::Close {
                *self.known.closed_early.entry(at as u64) = Some(());
            }
            return SlotState::Closed;
        }
        if !self.event.made.contains(&fd) && self.changed_meanwhile(fd) {
            self.remark(
                "overlap",
                &format!("Another thread has opened {fd} only since this call looked."),
            );
            return SlotState::Unused;
        }
        let sure = self.is_sure(fd);
        let opened = self.sight().get(fd).opened;
        self.make_way(fd);
        self.cpu.quietly(|cpu| cpu.close(fd)).ok();
        *self.sight().slot(fd) = Slot::default();
        if sure {
            let since =
                opened.map(|index| format!(" since line {}", self.line(index))).unwrap_or_default();
            self.mismatch(format!("{evidence}, but {fd} is open{since}"));
        } else {
            self.remark("inferred", &format!("**Inferred: {fd} was not open**, since {evidence}."));
        }
        SlotState::Closed
    }

    fn why_free(&mut self, fd: Fd) -> String {
        let closed = self.sight().get(fd).closed;
        closed
            .map(|index| format!(": it was closed on line {}", self.line(index)))
            .unwrap_or_default()
    }

    /// Opens the slot on a file of which nothing is known. It stays a guess until it is used.
    pub fn infer_open(&mut self, fd: Fd, name: Option<Name>) {
        self.make_way(fd);
        let name = name.unwrap_or_else(|| {
            ["stdin", "stdout", "stderr"].get(fd as usize).copied().unwrap_or("unknown").into()
        });
        let vp = self.cpu.k.opaque_file(Vfs::Inferred, name);
        self.cpu.put_file(fd, Some(vp), FREAD | FWRITE | FOFFMAX);
        self.cpu.k.effort += limits::INFERENCE_WORK;
        *self.sight().slot(fd) = Slot { vague: true, ..Slot::default() };
    }

    /// Runs `allocate`, which is to find the descriptors that the record gives, from `minimum` up.
    pub fn allocate(
        &mut self,
        minimum: Fd,
        allocate: impl FnOnce(&mut Self) -> Sys<Vec<Fd>>,
    ) -> Sys<()> {
        let event = self.event;
        for &fd in &event.made {
            self.make_way(fd);
            if self.cpu.fip().entry(fd).uf_file.is_some() {
                self.must_be_closed(fd, &format!("the call returns {fd}"));
            }
        }
        let borrowed = self.fill_below(minimum)?;
        let got = allocate(self);
        for fd in borrowed {
            self.cpu.quietly(|cpu| cpu.setf(fd, None));
        }
        let got = got?;
        if got != event.made && self.mismatch.is_none() {
            self.mismatch =
                Some(format!("the call returns {:?}, but `fd_find` gives {got:?}", event.made));
        }
        for fd in got {
            self.note_opened(fd, Slot { seen: Some(self.index as u32), ..Slot::default() });
        }
        Ok(())
    }

    pub fn note_opened(&mut self, fd: Fd, slot: Slot) {
        let opened = Some(self.index as u32);
        let old = self.sight().get(fd);
        *self.sight().slot(fd) = Slot { opened, closed: old.closed, past: old.past, ..slot };
    }

    /// Accounts for each free slot that the record passes over. Returns those that it has reserved
    /// on behalf of other threads, for the length of this call.
    fn fill_below(&mut self, minimum: Fd) -> Sys<Vec<Fd>> {
        let made = &self.event.made;
        let top = made.iter().copied().max().unwrap_or(0);
        let mut borrowed = vec![];
        let mut inferred = vec![];
        let mut others = None;
        let mut from = minimum;
        // How many of the failing calls have had a slot put down to them.
        let mut spent = 0;
        while let fd = self.cpu.predict(from)
            && fd < top
        {
            from = fd + 1;
            if made.contains(&fd) {
                continue;
            }
            let others: &Vec<_> = others.get_or_insert_with(|| self.overlapping());
            // A call that fails holds a slot for a while too, and the record does not say which.
            let failing = others
                .iter()
                .filter(|(_, other)| other.allocates() && other.value().is_none())
                .count();
            let accounted = self.is_coming(fd, others) || self.changed_meanwhile(fd);
            let sure = self.is_sure(fd);
            if accounted || spent < failing {
                spent += usize::from(!accounted && sure);
                self.cpu.reserve_slot(fd);
                borrowed.push(fd);
            } else if sure {
                let why = self.why_free(fd);
                self.infer_open(fd, None);
                self.mismatch(format!("the call returns {top}, but {fd} is lower and free{why}"));
            } else {
                self.infer_open(fd, None);
                self.sight().slot(fd).seen = Some(self.index as u32);
                inferred.push(fd);
            }
            if inferred.len() + borrowed.len() > limits::INFERRED {
                return Err(self.cpu.refuse(&format!(
                    "one call may pass over at most {} descriptors that the trace has not shown",
                    limits::INFERRED
                )));
            }
        }
        self.remark_on_passed(top, &inferred, &borrowed);
        Ok(borrowed)
    }

    /// Says why the call passes over free slots on its way to `top`.
    fn remark_on_passed(&mut self, top: Fd, inferred: &[Fd], borrowed: &[Fd]) {
        if !inferred.is_empty() {
            let which = numbers(inferred);
            let verb = if inferred.len() == 1 { "was" } else { "were" };
            let text = format!(
                "**Inferred: {which} {verb} open already**, or the call could not return {top}."
            );
            self.remark("inferred", &text);
        }
        if !borrowed.is_empty() {
            let which = numbers(borrowed);
            let text = format!(
                "A call of another thread overlaps this one, and **had {which}** at that moment."
            );
            self.remark("overlap", &text);
        }
    }
}
