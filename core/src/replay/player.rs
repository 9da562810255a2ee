//! Runs one event of a trace.

use super::Trace;
use super::knowledge::{Knowledge, Sight};
use super::numbers::Found;
use crate::import::{Event, Format, Op, Use};
use crate::kernel::abi::{F_SETFD, F_SETFL};
use crate::kernel::fd::Fd;
use crate::kernel::func::Returned;
use crate::kernel::io::IoProbe;
use crate::kernel::proc::ThreadState;
use crate::kernel::{Cpu, Func, Kernel, Outcome, Probe, Reply, Site, Stop, Sys, Tracer};
use crate::limits;
use crate::scenario::{Invocation, Machine, Observer, Program, StepEvent};
use crate::source::Fault;
use std::rc::Rc;

pub struct Player<'a> {
    pub cpu: Cpu<'a>,
    pub trace: &'a Trace,
    pub program: &'a Program,
    pub known: &'a mut Knowledge,
    pub index: usize,
    pub event: &'a Event,
    /// The first thing in this event that no kernel could do.
    pub mismatch: Option<String>,
}

struct Relay<'a> {
    steps: &'a mut usize,
    call: Rc<Invocation>,
    observer: &'a mut dyn Observer,
}

impl Tracer for Relay<'_> {
    fn fire(&mut self, kernel: &Kernel, site: Site, probe: &Probe) {
        self.observer.step(StepEvent {
            number: *self.steps,
            kernel,
            site,
            probe,
            call: &self.call,
        });
        *self.steps += 1;
    }
}

pub fn play(
    trace: &Trace,
    program: &Program,
    index: usize,
    machine: &mut Machine,
    observer: &mut dyn Observer,
) -> Result<(), Fault> {
    let (event, span, before) = (trace.event(index), program.statements[index].span, machine.steps);
    if machine.calls == limits::CALLS {
        return Err(crate::scenario::too_many_calls(span));
    }
    trace.check_range(event, span)?;
    let mut memory: Rc<Knowledge> =
        machine.memory.0.take().and_then(|memory| memory.downcast().ok()).unwrap_or_default();
    let known = Rc::make_mut(&mut memory);
    let thread = super::tasks::thread_of(trace, known, &mut machine.kernel, event.task);
    super::sleep::rouse(trace, known, &mut machine.kernel, event.task);
    let call = Rc::new(Invocation { number: machine.calls, statement: index, args: vec![] });
    let mut relay = Relay { steps: &mut machine.steps, call, observer };
    let cpu = Cpu::new(&mut machine.kernel, thread, &mut relay);
    let mut player = Player { cpu, trace, program, known, index, event, mismatch: None };
    let result = player.run();
    let Player { mismatch, cpu: Cpu { refusal, .. }, .. } = player;
    machine.kernel.forget_schedule();
    let made_steps = usize::from(machine.steps > before);
    (machine.calls, known.turns) = (machine.calls + made_steps, known.turns + made_steps);
    machine.work += (machine.steps - before) as u64 + std::mem::take(&mut machine.kernel.effort);
    machine.memory.0 = Some(memory);
    mismatch.into_iter().for_each(|message| observer.mismatch(span.fault(message)));
    if result == Err(Stop::Refused) { Err(span.fault(refusal)) } else { Ok(()) }
}

impl Player<'_> {
    fn run(&mut self) -> Sys<()> {
        self.enter(Func::Called(self.event.name), Self::call)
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
        if self.trace.format != Format::Pfiles {
            self.cpu.fire(Probe::Entry);
        }
        let result = self.act();
        self.cpu.curthread().end_call();
        self.cpu.fire(Probe::Return(Outcome::Returned(Reply::Int(event.value().unwrap_or(-1)))));
        result
    }

    fn act(&mut self) -> Sys<()> {
        let event = self.event;
        let found = match (&event.op, event.fd) {
            (Op::Holds { .. }, _) | (_, None) => Found::Unused,
            (_, Some(fd)) => self.settle(fd),
        };
        let (fd, succeeded) = (event.fd.unwrap_or(-1), event.value().is_some());
        match (&event.op, found) {
            (Op::Close, Found::Closed) => return self.cpu.close(fd),
            (_, Found::Closed) => return self.touch(fd),
            (Op::Close, Found::Open) => self.close(fd),
            (Op::Make(thing, flags), _) => self.make(thing, *flags, found)?,
            (Op::Dup(minimum), _) if succeeded => self.dup(fd, *minimum, found)?,
            (Op::Dup2(to), _) if succeeded => self.dup2(fd, *to, found)?,
            (Op::CloseRange { low, high, unshare }, _) => self.close_range(*low, *high, *unshare),
            (Op::SetFd, Found::Open) if succeeded => {
                self.cpu.fcntl(fd, F_SETFD, event.marks(), 0)?;
                let slot = self.sight().slot(fd);
                (slot.vague, slot.asked) = (false, !event.cloexec);
            }
            (Op::SetFl(flags), Found::Open) if succeeded => {
                _ = self.cpu.fcntl(fd, F_SETFL, *flags, 0);
            }
            (Op::Move { write, at, data }, Found::Open) => self.transfer(fd, *write, *at, data)?,
            (Op::Seek, Found::Open) if succeeded => self.seek(fd)?,
            (Op::Associate { .. } | Op::PortGet { .. } | Op::PortSend(_), Found::Open) => {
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
            (_, Found::Open) => self.touch(fd)?,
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
        self.program.source.line(self.program.statements[index as usize].span)
    }
}
