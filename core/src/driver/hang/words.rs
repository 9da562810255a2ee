//! A hang as a finding: its story, its cycle, and what to change.

use super::{Awaited, End, Graph, Grip, Need, Sleeper};
use crate::driver::{Evidence, Finding, FindingKind, Waiter};
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::kernel::vfs::VData;
use crate::words::capital;

impl Graph<'_> {
    pub(super) fn tell(&self, chain: &[(usize, Need)]) -> Finding {
        let (sleeper, need) = (&self.sleepers[chain[0].0], chain[0].1);
        let (end, held) = need.ends.expect("a chain begins at a pipe");
        let (who, holder) = (self.witness.name(sleeper.pid), self.witness.name(need.pid));
        let (call, far) = (&sleeper.call, self.far_name(sleeper.pid, end));
        let holder_here = if need.pid == sleeper.pid { "this very process" } else { &holder };
        let next = chain.get(1).map(|(index, next)| (&self.sleepers[*index], next));
        let its_wait = next.map_or(String::new(), |(next, need)| {
            format!(", and waits in `{}` for {}", next.call, self.witness.name(need.pid))
        });
        let problem = match end.writes {
            true => format!("{who} is blocked in `{call}` on a full pipe that nobody reads"),
            false => format!("{who} waits in `{call}` for an end of file that cannot come"),
        };
        let message = format!("{problem}: {holder_here} still has {far} open, as {held}{its_wait}");

        let mut story = vec![];
        story.extend(self.witness.origin(need.pid, held).map(|line| Evidence {
            line,
            text: format!("This makes the descriptor that {holder} still holds as {held}."),
        }));
        story.extend(next.map(|(next, need)| Evidence {
            line: next.line,
            text: format!(
                "{} sleeps in `{}`, waiting for {}.",
                capital(&holder),
                next.call,
                self.witness.name(need.pid)
            ),
        }));
        let text = match end.writes {
            true => {
                format!("{} sleeps until the pipe has room, or no reader at all.", capital(&who))
            }
            false => {
                format!("{} sleeps until data comes, or every write end is closed.", capital(&who))
            }
        };
        story.push(Evidence { line: sleeper.line, text });
        story.sort_by_key(|evidence| evidence.line);

        let (advice, intent) = match need.pid == sleeper.pid {
            true => {
                (format!("Close {held} when it is finished with, and before this `{call}`."), None)
            }
            false => advice(end, need.grip, next.map(|(next, _)| next), &holder, held),
        };
        Finding {
            kind: FindingKind::Hang,
            line: sleeper.line,
            message,
            story,
            advice,
            intent,
            waits: self.waiters(chain),
        }
    }

    fn far_name(&self, pid: Pid, end: End) -> &'static str {
        let is_socket = self
            .kernel
            .vnode_at(pid, end.fd)
            .is_some_and(|vp| matches!(self.kernel.vnodes[vp].v_data, VData::Socket(_)));
        match end.writes {
            _ if is_socket => "the other socket",
            true => "the pipe's read end",
            false => "the pipe's write end",
        }
    }

    fn waiters(&self, chain: &[(usize, Need)]) -> Vec<Waiter> {
        let waiter = |(index, need): &(usize, Need)| {
            let Sleeper { pid, call, .. } = &self.sleepers[*index];
            let (doing, needs) = match need.ends {
                Some((End { fd, writes }, held)) => {
                    let far = if writes { "read end" } else { "write end" };
                    (format!("`{call}` on {fd}"), format!("{far} held as {held}"))
                }
                None => (format!("`{call}`"), "its child".into()),
            };
            Waiter { who: self.witness.name(*pid), doing, needs: Some(needs) }
        };
        let mut waiters: Vec<_> = chain.iter().map(waiter).collect();
        let last = chain[chain.len() - 1].1.pid;
        if last != self.sleepers[chain[0].0].pid {
            waiters.push(Waiter {
                who: self.witness.name(last),
                doing: "does not use it".into(),
                needs: None,
            });
        }
        waiters
    }
}

fn advice(
    end: End,
    grip: Grip,
    its_sleep: Option<&Sleeper>,
    holder: &str,
    held: Fd,
) -> (String, Option<String>) {
    let waits_for_child = its_sleep.is_some_and(|sleep| matches!(sleep.awaited, Awaited::Child(_)));
    let advice = match (end.writes, grip) {
        (_, Grip::LeftBehind) => format!("Start {holder} with {held} redirected, to a file or to `/dev/null`."),
        (true, _) if waits_for_child => {
            format!("In {holder}, read {held} to its end before waiting, or close it if it is not needed.")
        }
        (_, Grip::InUse) if its_sleep.is_some() && !waits_for_child => {
            "Serve both pipes at once, with `poll` or a thread, and close each end that is finished with.".into()
        }
        (true, _) if its_sleep.is_some() => format!("In {holder}, read {held} as well, with \
            `poll` or a thread; or close it."),
        (false, Grip::InUse) => format!("In {holder}, close {held} after the last write, and before waiting."),
        _ => format!("Close {held} in {holder}, which does not need it, right after the `fork`."),
    };
    let intent = match grip {
        Grip::LeftBehind => {
            Some(format!("It is meant only if the reader is to wait for all that {holder} writes."))
        }
        _ if !end.writes && waits_for_child && grip == Grip::Unused => Some(format!(
            "It is meant only if the pipe is there to tell the child when {holder} ends."
        )),
        _ => None,
    };
    (advice, intent)
}
