//! Runs one event of a trace.

use super::Trace;
use super::knowledge::{Knowledge, Sight};
use super::numbers::SlotState;
use super::sleep::rouse;
use super::tasks::thread_of;
use crate::driver::{Invocation, Machine, Observer, Relay, too_many_calls};
use crate::import::{Event, Op, Use};
use crate::kernel::abi::{F_SETFD, F_SETFL};
use crate::kernel::fd::Fd;
use crate::kernel::func::Returned;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::ThreadState;
use crate::kernel::{Cpu, Func, Outcome, Probe, Reply, Stop, Sys};
use crate::limits;
use crate::source::Fault;
use std::rc::Rc;

pub struct Player<'a> {
    pub cpu: Cpu<'a>,
    pub trace: &'a Trace,
    pub known: &'a mut Knowledge,
    pub index: usize,
    pub event: &'a Event,
    /// The first thing in this event that no kernel could do.
    pub mismatch: Option<String>,
}

/// Runs the event of the statement `index`.
pub fn play(
    trace: &Trace,
    index: usize,
    machine: &mut Machine,
    known: &mut Knowledge,
    observer: &mut dyn Observer,
) -> Result<(), Fault> {
    let event = trace.event(index);
    let span = trace.span(index);
    let before = machine.steps;
    if machine.calls == limits::CALLS {
        return Err(too_many_calls(span));
    }
    trace.check_range(event, span)?;
    let thread = thread_of(trace, known, &mut machine.kernel, event.task);
    rouse(trace, known, &mut machine.kernel, event.task);
    let call = Rc::new(Invocation {
        number: machine.calls,
        statement: index,
        args: vec![],
        described: None,
    });
    let mut relay = Relay { steps: &mut machine.steps, call_of: &|_| &call, observer };
    let cpu = Cpu::new(&mut machine.kernel, thread, &mut relay);
    let mut player = Player { cpu, trace, known, index, event, mismatch: None };
    let result = player.run();
    let mismatch = player.mismatch;
    let refusal = player.cpu.refusal;
    machine.kernel.forget_schedule();
    if machine.steps > before {
        machine.calls += 1;
        known.turns += 1;
    }
    machine.charge_since(before);
    if let Some(message) = mismatch {
        observer.mismatch(span.fault(message));
    }
    if result == Err(Stop::Refused) { Err(span.fault(refusal)) } else { Ok(()) }
}

impl Player<'_> {
    fn run(&mut self) -> Sys<()> {
        self.review_before();
        let is_shown = self.trace.is_shown(self.index);
        let result =
            if is_shown { self.enter(Func::Called(self.event.name), Self::call) } else { Ok(()) };
        self.review_after();
        result
    }

    /// Runs `body` as a kernel function.
    pub fn enter<T: Returned>(&mut self, function: Func, body: impl FnOnce(&mut Self) -> T) -> T {
        self.cpu.push(function.into());
        let result = body(self);
        self.cpu.pop(result.leaving());
        result
    }

    fn call(&mut self) -> Sys<()> {
        let event = self.event;
        if event.sleeps {
            return self.sleep();
        }
        self.cpu.curthread().t_state = ThreadState::Running;
        if !self.trace.dialect.is_snapshot {
            self.cpu.fire(Probe::Entry);
        }
        let result = self.act();
        self.cpu.curthread().end_call();
        self.cpu.fire(Probe::Return(Outcome::Returned(Reply::Int(event.value().unwrap_or(-1)))));
        result
    }

    fn act(&mut self) -> Sys<()> {
        let event = self.event;
        let state = match (&event.op, event.fd) {
            (Op::Holds { .. }, _) | (_, None) => SlotState::Unused,
            (_, Some(fd)) => self.settle(fd),
        };
        let fd = event.fd.unwrap_or(-1);
        let succeeded = event.value().is_some();
        match (&event.op, state) {
            (Op::Close, SlotState::Closed) => return self.cpu.close(fd),
            (_, SlotState::Closed) => return self.touch(fd),
            (Op::Close, SlotState::Open) => self.close(fd),
            (Op::Make(thing, flags), _) => self.make(thing, *flags, state)?,
            (Op::Dup(minimum), _) if succeeded => self.dup(fd, *minimum, state)?,
            (Op::Dup2(to), _) if succeeded => self.dup2(fd, *to, state)?,
            (Op::CloseRange { low, high, unshare }, _) => self.close_range(*low, *high, *unshare),
            (Op::SetFd, SlotState::Open) if succeeded => {
                self.cpu.fcntl(fd, F_SETFD, event.marks(), 0)?;
                let slot = self.sight().slot(fd);
                slot.vague = false;
                slot.asked = !event.cloexec;
            }
            (Op::SetFl(flags), SlotState::Open) if succeeded => {
                _ = self.cpu.fcntl(fd, F_SETFL, *flags, 0);
            }
            (Op::Move { write, at, data }, SlotState::Open) => {
                self.transfer(fd, *write, *at, data)?
            }
            (Op::Seek, SlotState::Open) if succeeded => self.seek(fd)?,
            (Op::Associate { .. } | Op::PortGet { .. } | Op::PortSend(_), SlotState::Open) => {
                self.port_call(fd)?
            }
            (Op::Unlink(path), _) => self.unlink(path),
            (Op::Chdir(path), _) => self.sight().cwd = self.full_path(path),
            (Op::Spawn { child, thread, shares }, _) => self.spawn(*child, *thread, *shares)?,
            (Op::Unshare, _) => self.unshare(),
            (Op::Exec(path), _) => self.exec(path)?,
            (Op::Exit { process, status }, _) => self.exit(*process, *status)?,
            (Op::Holds { thing, flags, offset, size, identity }, _) => {
                self.list(fd, thing, *flags, *offset, *size, identity)
            }
            (Op::Limit(limit), _) => {
                self.cpu.curproc_mut().p_fno_ctl = (*limit).min(limits::DESCRIPTORS)
            }
            (Op::Gap, _) => self.blur_all(),
            (_, SlotState::Open) => self.touch(fd)?,
            _ => {}
        }
        if event.op == Op::Use(Use::Receives) && succeeded {
            self.blur();
        }
        Ok(())
    }

    /// Finds the vnode, and does no more.
    pub fn touch(&mut self, fd: Fd) -> Sys<()> {
        self.cpu.with_file(fd, |cpu, fp| {
            cpu.fire(IoProbe::Vnode { fp, vp: cpu.vnode_of(fp) });
            Ok(())
        })
    }

    pub fn sight(&mut self) -> &mut Sight {
        self.known.sight(self.cpu.curproc().p_finfo)
    }

    pub fn blur(&mut self) {
        self.sight().blur = self.sight().blur.max(self.index + 1);
    }

    fn blur_all(&mut self) {
        self.cpu.k.effort += self.cpu.k.pids.len() as u64;
        for pid in self.cpu.k.pids.iter() {
            let sight = self.known.sight(self.cpu.k.procs[*pid].p_finfo);
            sight.blur = sight.blur.max(self.index + 1);
        }
    }

    pub fn remark(&mut self, probe: &'static str, text: &str) {
        self.cpu.fire(Probe::Remark(probe, text.into()));
    }

    pub fn mismatch(&mut self, message: String) {
        self.remark(
            "mismatch",
            &format!("**No kernel could do this:** {message}. The replay follows the record."),
        );
        self.mismatch.get_or_insert(message);
    }

    /// The line of a statement.
    pub fn line(&self, index: u32) -> usize {
        self.trace.source.line(self.trace.span(index as usize))
    }
}
