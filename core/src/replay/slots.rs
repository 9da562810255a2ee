//! Recorded calls that copy and close descriptors.

use super::findings::Life;
use super::knowledge::Slot;
use super::numbers::SlotState;
use super::player::Player;
use crate::kernel::Sys;
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;

impl Player<'_> {
    pub fn dup(&mut self, fd: Fd, minimum: Fd, state: SlotState) -> Sys<()> {
        let command = match self.event.marks() {
            0 => F_DUPFD,
            FD_CLOFORK => F_DUPFD_CLOFORK,
            _ => F_DUPFD_CLOEXEC,
        };
        if minimum < 0 || self.event.made.iter().any(|made| *made < minimum) {
            self.mismatch(format!(
                "the call returns {}, but its minimum is {minimum}",
                self.event.made[0]
            ));
            return Ok(());
        }
        let has_source = state == SlotState::Open && self.event.made != [fd];
        self.allocate(minimum, |player| {
            if has_source {
                return player.cpu.fcntl(fd, command, minimum, 0).map(|copy| vec![copy]);
            }
            let copy = player.cpu.predict(minimum);
            player.infer_open(copy, None);
            Ok(vec![copy])
        })
    }

    pub fn dup2(&mut self, fd: Fd, to: Fd, state: SlotState) -> Sys<()> {
        let event = self.event;
        let seen = Some(self.index as u32);
        let returns_another =
            event.value().is_some_and(|result| result != 0 && result != i64::from(to));
        if to < 0 || returns_another {
            self.mismatch(format!("a copy to {to} cannot return {}", event.value().unwrap_or(0)));
        }
        if to < 0 || to == fd {
            return self.touch(fd);
        }
        self.make_way(to);
        if state == SlotState::Open {
            self.cpu.fcntl(fd, F_DUP3FD, to, event.marks())?;
        } else {
            self.cpu.quietly(|cpu| cpu.close(to)).ok();
            self.infer_open(to, None);
        }
        self.note_opened(to, Slot { seen, asked: true, ..Slot::default() });
        Ok(())
    }

    pub fn close(&mut self, fd: Fd) {
        self.make_way(fd);
        self.cpu.close(fd).ok();
        self.note_closed(fd);
    }

    pub fn note_closed(&mut self, fd: Fd) {
        let (trace, closed) = (self.trace, self.index as u32);
        let slot = self.sight().slot(fd);
        let Slot { opened, past, usage, .. } = *slot;
        let is_loaders = trace.is_loaders(closed as usize);
        let past = if is_loaders { past } else { [Some(Life { opened, closed, usage }), past[0]] };
        *slot = Slot { seen: Some(closed), closed: Some(closed), opened, past, ..Slot::default() };
    }

    pub fn close_range(&mut self, low: Fd, high: Fd, unshare: bool) {
        if unshare {
            self.unshare();
        }
        let open: Vec<_> =
            self.cpu.fip().open_from(low).map(|(fd, _)| fd).take_while(|fd| *fd <= high).collect();
        for fd in open {
            if self.event.marks() != 0 {
                self.cpu.f_setfd_or(fd, self.event.marks()).ok();
                self.sight().slot(fd).vague = false;
            } else {
                self.close(fd);
            }
        }
        if self.event.marks() == 0 {
            self.sight().cleared = Some((low, high, self.index));
        }
    }
}
