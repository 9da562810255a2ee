//! What a program leaves behind: descriptors that crossed its `exec`, and associations that it forgot.

use super::{At, Draft, Review};
use crate::driver::FindingKind;
use crate::import::{Op, Thing};
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::words::shorten;

const SHELLS: [&str; 5] = ["sh", "bash", "dash", "ksh", "zsh"];

impl Review<'_> {
    /// At an `exec`, the next program may yet use what crossed an earlier one.
    pub(super) fn leaves(&mut self, is_exec: bool) {
        let sight = self.known.sight(self.k.procs[self.pid].p_finfo).clone();
        for (fd, _) in self.k.fip(self.pid).open_from(0) {
            let slot = sight.get(fd);
            if let Some((retrieval, true)) = slot.spent {
                self.spent(fd, retrieval);
            }
            if let Some((opened, exec)) =
                slot.opened.zip(slot.crossed).filter(|_| !is_exec && sight.is_sure(fd))
            {
                self.crossed(fd, opened, exec);
            }
        }
        self.piles_at_the_end();
    }

    fn spent(&mut self, fd: Fd, retrieval: At) {
        let handled = self.slot(fd).usage.latest.filter(|latest| *latest > retrieval);
        self.add(Draft {
            kind: FindingKind::SpentAssociation,
            at: retrieval,
            about: retrieval,
            message: format!(
                "the association of {fd} is spent here and never renewed, yet the program waits \
                 on the port again; it will hear no more of {fd}"
            ),
            story: vec![
                (Some(retrieval), format!("Taking the event ends the association of {fd}.")),
                (handled, format!("The program handles {fd}, and does not associate it again.")),
            ],
            advice: format!("Call `port_associate` for {fd} again after each of its events."),
            intent: Some(format!("It is meant if the program has finished with {fd}.")),
        });
    }

    fn is_opened_by_shell(&self, opened: At) -> bool {
        let opener = Pid(self.trace.tasks[self.event_at(opened).task].pid);
        let name = self.k.procs.get(opener).and_then(|process| process.u_comm.as_deref());
        name.and_then(|path| path.rsplit('/').next()).is_some_and(|name| SHELLS.contains(&name))
    }

    fn is_read_end(&self, fd: Fd, opened: At) -> bool {
        let maker = self.event_at(opened);
        matches!(maker.op, Op::Make(Thing::Pipe, _)) && maker.made.first() == Some(&fd)
    }

    fn crossed(&mut self, fd: Fd, opened: At, exec: At) {
        let line = self.trace.source.slice(self.trace.span(exec as usize));
        let is_named = [format!("/fd/{fd}\""), format!("\"{fd}\""), format!("={fd}\"")]
            .iter()
            .any(|it| line.contains(it));
        // A lock lasts for as long as any process has the file, which is what `flock` is for.
        if is_named || self.file_use(self.pid, fd).is_locked || self.trace.is_filtered() {
            return;
        }
        // `exec 3>log` hands the file to every command of the script, as its author knows.
        if fd < 10 && self.is_opened_by_shell(opened) {
            return;
        }
        // A read end can only delay a SIGPIPE, so it has done no harm if the program ends by itself.
        let has_ended =
            self.trace.find_event(self.now as usize).is_some_and(|event| event.name != "killed");
        if has_ended && self.is_read_end(fd, opened) {
            return;
        }
        let (call, opened_line) =
            (shorten(&self.event_at(opened).text, 60).replace('`', "'"), self.line(opened));
        self.add(Draft {
            kind: FindingKind::ExecLeak,
            at: exec,
            about: opened,
            message: format!(
                "descriptor {fd} crosses this `exec`, and the new program never uses it; \
                 `{call}` on line {opened_line} does not ask for close-on-exec"
            ),
            story: vec![
                (
                    Some(opened),
                    format!(
                        "{fd} is opened on {}, without close-on-exec.",
                        self.thing(Some(opened))
                    ),
                ),
                (
                    Some(exec),
                    format!(
                        "The new program gets {fd}, and keeps the file open for as long as it runs."
                    ),
                ),
            ],
            advice: format!(
                "Open it with `O_CLOEXEC` or `SOCK_CLOEXEC`, or close {fd} before `exec`."
            ),
            intent: Some(format!(
                "It is meant if the new program is told of {fd}, and this time did not need it."
            )),
        });
    }
}
