//! Calls on their way into the kernel, and what their results do to the processes outside it.

use super::Language;
use super::calls::{Happening, Made};
use super::system::{Resident, Stage, System, Task};
use super::traps::{self, Effect, Request};
use crate::c::Process;
use crate::driver::{Described, Invocation, Observer, Outlet, Printed, Relay, StepEvent};
use crate::kernel::abi::SIGSEGV;
use crate::kernel::func::{Leaving, Word};
use crate::kernel::io::IoProbe;
use crate::kernel::proc::{Call, MAIN, News, Pid, ProcProbe, ProcState, ThreadId};
use crate::kernel::{Cpu, Func, Kernel, Outcome, Probe, Site, Syscall};
use crate::limits;
use crate::source::Fault;
use std::rc::Rc;

/// Passes each step on, and keeps what leaves the machine.
struct Tap<'a> {
    observer: &'a mut dyn Observer,
    printed: Vec<Printed>,
    status: Option<i32>,
}

/// The status of a run is its first process's, or after a power cut that of the one that is left.
fn gives_status(kernel: &Kernel, pid: Pid) -> bool {
    let first = kernel.threads[MAIN].t_procp;
    let is_left =
        kernel.procs[first].p_stat == ProcState::Gone && kernel.procs[pid].p_parent.is_none();
    pid == first || is_left
}

impl Observer for Tap<'_> {
    fn step(&mut self, event: StepEvent) {
        let pid = event.kernel.threads[event.site.thread].t_procp;
        match event.probe {
            Probe::Io(IoProbe::Transfer { vp, data, write: true, .. }) => {
                let outlet = event.kernel.outside_stream(*vp).map(Outlet::numbered);
                let printed = |outlet| Printed {
                    outlet,
                    pid: Some(pid),
                    bytes: data.head(usize::MAX).into(),
                };
                self.printed.extend(outlet.map(printed));
            }
            Probe::Proc(ProcProbe::Exited { status }) if gives_status(event.kernel, pid) => {
                self.status = Some(*status);
            }
            _ => {}
        }
        self.observer.step(event);
    }

    fn follows_functions(&self) -> bool {
        self.observer.follows_functions()
    }

    fn enter(&mut self, kernel: &Kernel, site: Site, args: &[Word]) {
        self.observer.enter(kernel, site, args);
    }

    fn leave(&mut self, kernel: &Kernel, site: Site, leaving: Leaving) {
        self.observer.leave(kernel, site, leaving);
    }
}

impl System {
    fn invocation(
        &mut self,
        row: usize,
        described: Rc<dyn Described>,
    ) -> Result<Rc<Invocation>, Fault> {
        if self.machine.calls >= limits::PROGRAM_CALLS {
            let message =
                format!("this takes the run past the limit of {} calls", limits::PROGRAM_CALLS);
            return Err(self.code.span(row).fault(message).hint("is this loop endless?"));
        }
        let call = Invocation {
            number: self.machine.calls,
            statement: row,
            args: vec![],
            described: Some(described),
        };
        self.machine.calls += 1;
        Ok(self.latest.insert(Rc::new(call)).clone())
    }

    /// Gives `thread` a call, which the next dispatch runs.
    pub fn begin(
        &mut self,
        thread: ThreadId,
        row: usize,
        call: Call,
        described: Rc<dyn Described>,
    ) -> Result<Rc<Invocation>, Fault> {
        let invocation = self.invocation(row, described)?;
        self.machine.kernel.begin(thread, call);
        Ok(invocation)
    }

    pub fn begin_call(&mut self, thread: ThreadId, request: Request) -> Result<(), Fault> {
        let request = Rc::new(request);
        let function = self.is_described.then(|| self.library_function(thread)).flatten();
        let made = Made { request: request.clone(), function };
        let child_name =
            (request.syscall == Syscall::Fork).then(|| self.name_for_child(thread).into());
        let call = Call {
            function: Func::Called(request.name),
            syscall: Some(request.syscall.clone()),
            child_name,
        };
        let call = self.begin(thread, self.row(thread), call, Rc::new(made))?;
        self.task(thread).stage = Stage::InKernel(call, Some(request));
        Ok(())
    }

    fn name_for_child(&self, parent: ThreadId) -> String {
        match self.children {
            _ if !self.resident(parent).is_users => self.resident(parent).name.clone(),
            0 => "child".into(),
            earlier => format!("child{}", earlier + 1),
        }
    }

    /// A step that the kernel has no part in. `words` is Markdown.
    pub fn remark(
        &mut self,
        thread: ThreadId,
        row: usize,
        words: &str,
        observer: &mut dyn Observer,
    ) -> Result<(), Fault> {
        let call = self.invocation(row, Rc::new(Happening { name: "line", about: "" }))?;
        let mut relay = Relay { steps: &mut self.machine.steps, call_of: &|_| &call, observer };
        let mut cpu = Cpu::new(&mut self.machine.kernel, thread, &mut relay);
        cpu.fire_in(&[Func::Called("program")], Probe::Remark("line", words.into()));
        Ok(())
    }

    /// Lets the kernel run one thread, if it has any to run.
    pub fn dispatch(&mut self, observer: &mut dyn Observer) -> Result<bool, Fault> {
        let Some(latest) = self.latest.clone() else { return Ok(false) };
        let (before, tasks) = (self.machine.steps, &self.tasks);
        let call_of = &|thread| match tasks.get(&thread) {
            Some(Task { stage: Stage::InKernel(call, _), .. }) => call,
            _ => &latest,
        };
        let mut tap = Tap { observer, printed: vec![], status: None };
        let mut relay = Relay { steps: &mut self.machine.steps, call_of, observer: &mut tap };
        if !self.machine.kernel.dispatch(&mut relay) {
            return Ok(false);
        }
        self.machine.charge_since(before);
        self.status = self.status.or(tap.status);
        let span = self.code.span(latest.statement);
        tap.printed.into_iter().for_each(|printed| self.print(printed));
        for news in self.machine.kernel.take_news() {
            match news {
                News::Finished(_, Outcome::Refused(reason)) | News::Refused(reason) => {
                    return Err(span.fault(reason));
                }
                News::Finished(thread, outcome) => self.finish(thread, &outcome),
                News::Died(thread) => self.bury(thread),
                News::Restarted(_) => {}
            }
        }
        if self.output_bytes > limits::OUTPUT_BYTES {
            let message = format!(
                "this takes the output past the limit of {} MiB",
                limits::OUTPUT_BYTES >> 20
            );
            return Err(span.fault(message).hint("is this loop endless?"));
        }
        Ok(true)
    }

    pub fn print(&mut self, printed: Printed) {
        self.output_bytes += printed.bytes.len();
        self.output.push_back_mut(printed);
    }

    fn bury(&mut self, thread: ThreadId) {
        let Some(Task { pid, .. }) = self.tasks.remove(&thread) else { return };
        if self.tasks.values().all(|task| task.pid != pid) {
            self.residents.remove(&pid);
        } else if let Some(resident) = self.residents.get_mut(&pid) {
            Rc::make_mut(resident).memory.end_thread(thread.0);
        }
    }

    fn finish(&mut self, thread: ThreadId, outcome: &Outcome) {
        let Some(Task { pid, stage: Stage::InKernel(_, Some(request)), is_private, .. }) =
            self.tasks.get(&thread).cloned()
        else {
            return;
        };
        let memory = &mut Rc::make_mut(self.residents.get_mut(&pid).expect("it is alive")).memory;
        memory.focus(thread.0);
        match traps::finish(&request, outcome, memory, &self.machine.kernel, thread) {
            Ok(Effect::Return(result)) => self.resume(thread, result),
            Ok(Effect::Forked { child }) => self.fork(thread, child),
            Ok(Effect::Spawned { thread: new, start, argument, result }) => {
                self.resident_mut(thread).memory.spawn(new.0, start, &[argument]);
                let name = format!("thread {}", self.machine.kernel.threads[new].t_tid);
                self.tasks.insert(new, Task::new(pid, &name));
                self.resume(thread, result);
            }
            Ok(Effect::Exec { image, argv, envp, .. }) => {
                return self.exec(thread, &image, &argv, &envp);
            }
            Ok(Effect::Gone) => return,
            Err(words) => return self.task(thread).stage = Stage::Faulted(SIGSEGV, words.into()),
        }
        // As on the way back from any call.
        if !is_private {
            self.deliver_signal(thread);
        }
    }

    fn fork(&mut self, thread: ThreadId, child: Pid) {
        let first = self.machine.kernel.procs[child].p_tlist[0];
        let (parent, name) = (self.resident(thread), self.name_for_child(thread));
        let resident = Resident {
            memory: parent.memory.forked(thread.0, first.0),
            first_name: name.clone(),
            name,
            ..parent.clone()
        };
        self.children += usize::from(resident.is_users);
        self.residents.insert(child, Rc::new(resident));
        self.tasks.insert(first, Task::new(child, "main"));
        self.resume(first, 0);
        self.resume(thread, child.0.into());
    }

    fn exec(&mut self, thread: ThreadId, start: &[u8], argv: &[Vec<u8>], envp: &[Vec<u8>]) {
        let Some(image) = self.image_in(start) else {
            let words = "this runs a file that only looks like a program";
            return self.task(thread).stage = Stage::Faulted(SIGSEGV, words.into());
        };
        let is_users = self.code.language == Language::C && Rc::ptr_eq(&image, &self.code.image);
        let name = String::from_utf8_lossy(&start[4..]).trim_end().to_owned();
        self.machine.kernel.threads[thread].t_name = Some(name.as_str().into());
        let first_name = self.resident(thread).first_name.clone();
        let (memory, row) = (Process::new(image, argv, envp, thread.0), self.row(thread));
        *self.resident_mut(thread) =
            Resident { memory, name, first_name, is_users, row, is_top_shell: false };
        *self.task(thread) = Task::new(self.tasks[&thread].pid, "main");
    }

    /// `sh` is about to run this line of what it was given.
    pub fn come_to_line(&mut self, thread: ThreadId, line: usize) {
        if !self.resident(thread).is_top_shell {
            return;
        }
        let code = self.code.clone();
        let own_lines =
            if code.language == Language::Shell { code.source.text.split('\n').count() } else { 0 };
        if (1..=own_lines).contains(&line) {
            self.resident_mut(thread).row =
                code.script.row_at(code.source.line_span(line as u32).start as usize);
            return;
        }
        // A terminal shows each command as it was typed.
        while let Some(command) =
            code.setup.commands.get(self.echoed).filter(|_| own_lines + self.echoed < line)
        {
            self.echoed += 1;
            self.print(Printed {
                outlet: Outlet::Prompt,
                pid: None,
                bytes: command.as_bytes().into(),
            });
        }
    }
}
