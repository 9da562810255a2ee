//! Turns what an observer hears of a run into firings of `syscall`, `fbt` and `proc`.

use super::prototype::{Prototype, Returns};
use super::scope::Scope;
use super::{Argument, Firing, Probe, catalogue, structs, syscalls};
use crate::driver::{Observer, StepEvent};
use crate::inspect::{Object, Value};
use crate::kernel::func::{Leaving, Word};
use crate::kernel::proc::{ProcProbe, ThreadId};
use crate::kernel::{self, Errno, Func, Kernel, Outcome, Reply, Site};
use std::collections::BTreeMap;

pub trait Listener {
    fn is_enabled(&self, probe: &Probe) -> bool;
    fn fire(&mut self, firing: &Firing);
}

pub struct Providers<L> {
    pub listener: L,
    steps: usize,
    threads: BTreeMap<ThreadId, Watched>,
}

/// What is known of a thread.
struct Watched {
    scope: Scope,
    /// The system call that it is in, and how deep the model's stack was when that began.
    call: Option<(&'static Prototype, usize)>,
    /// Of its last system call.
    errno: i32,
}

impl<L: Listener> Providers<L> {
    pub fn new(listener: L) -> Self {
        Providers { listener, steps: 0, threads: BTreeMap::new() }
    }

    fn watched(&mut self, thread: ThreadId) -> &mut Watched {
        let new = || Watched { scope: Scope::new(thread), call: None, errno: 0 };
        self.threads.entry(thread).or_insert_with(new)
    }

    /// The system call that `thread` is in.
    pub fn call_of(&self, thread: ThreadId) -> Option<&'static Prototype> {
        self.threads.get(&thread)?.call.map(|(call, _)| call)
    }

    pub fn fire(
        &mut self,
        kernel: &Kernel,
        site: Site,
        names: [&'static str; 3],
        args: impl FnOnce() -> Vec<Argument>,
    ) {
        self.fire_in_scope(kernel, site, names, |_| args());
    }

    fn fire_in_scope(
        &mut self,
        kernel: &Kernel,
        site: Site,
        [provider, function, name]: [&'static str; 3],
        args: impl FnOnce(&Scope) -> Vec<Argument>,
    ) {
        let probe = catalogue::find(provider, function, name);
        let Some(probe) = probe.filter(|probe| self.listener.is_enabled(probe)) else { return };
        let (steps, call) = (self.steps, self.call_of(site.thread));
        let Watched { scope, errno, .. } = self.watched(site.thread);
        let firing = Firing { probe, kernel, site, args: args(scope), call, errno: *errno, steps };
        self.listener.fire(&firing);
    }

    fn begin_call(
        &mut self,
        kernel: &Kernel,
        site: Site,
        call: &'static Prototype,
        args: Vec<Argument>,
    ) {
        self.fire(kernel, site, ["syscall", call.name, "entry"], || args.clone());
        self.watched(site.thread).call = Some((call, site.stack.len()));
        self.fire(kernel, site, ["fbt", call.function, "entry"], || args.clone());
        if call.name == "exece" {
            self.fire(kernel, site, ["proc", "exec_common", "exec"], || args);
        }
    }

    /// Does nothing unless the system call began at this depth.
    fn end_call(&mut self, kernel: &Kernel, site: Site, result: Result<i64, Errno>) {
        let began_here = |(_, depth): &(_, usize)| *depth == site.stack.len();
        let Some((call, _)) = self.watched(site.thread).call.filter(began_here) else { return };
        let result =
            result.map(|value| if syscalls::returns_only_zero(call.name) { 0 } else { value });
        let errno = result.err().map_or(0, |errno| errno as i32);
        if call.name == "exece" && errno != 0 {
            let args = || vec![Some(errno.into())];
            self.fire(kernel, site, ["proc", "exec_common", "exec-failure"], args);
        }
        // The function returns its errno, and the way out of the kernel makes that -1.
        let returned = Some(result.unwrap_or(errno.into()).into());
        self.fire(kernel, site, ["fbt", call.function, "return"], || at_return(returned));
        let watched = self.watched(site.thread);
        (watched.call, watched.errno) = (None, errno);
        let args = || vec![Some(result.unwrap_or(-1).into()); 2];
        self.fire(kernel, site, ["syscall", call.name, "return"], args);
    }

    /// The program has called something, which may be a system call, or libc's way to several.
    fn enter_from_program(&mut self, kernel: &Kernel, site: Site, called: &str) {
        self.forget_call(site.thread);
        let asked = kernel.threads[site.thread].call.as_ref();
        let Some((name, args)) =
            asked.and_then(|call| syscalls::of(called, call.syscall.as_ref()?))
        else {
            return;
        };
        let call = Prototype::of(name).expect("a system call has a prototype");
        self.watched(site.thread).scope.enter_call(kernel, call, &args);
        self.begin_call(kernel, site, call, args);
    }

    fn return_to_program(&mut self, kernel: &Kernel, site: Site, outcome: &Outcome) {
        match outcome {
            Outcome::Returned(Reply::Exited) | Outcome::Killed | Outcome::Refused(_) => {}
            Outcome::Returned(reply) => self.end_call(kernel, site, Ok(syscalls::result(reply))),
            Outcome::Failed(errno) => self.end_call(kernel, site, Err(*errno)),
        }
    }

    fn forget_call(&mut self, thread: ThreadId) {
        let watched = self.watched(thread);
        watched.scope.clear();
        watched.call = None;
    }

    fn proc(&mut self, kernel: &Kernel, site: Site, probe: &ProcProbe) {
        let object = |object: Object| Some(Value::from(object));
        let (function, name, args) = match *probe {
            ProcProbe::Fork { child } => ("cfork", "create", vec![object(Object::Proc(child))]),
            ProcProbe::ThreadMade { thread } => {
                let process = Object::Proc(kernel.threads[thread].t_procp);
                ("lwp_create", "lwp-create", vec![object(Object::Thread(thread)), object(process)])
            }
            ProcProbe::ThreadEnded { thread } => {
                return self.fire(
                    kernel,
                    Site { thread, ..site },
                    ["proc", "lwp_exit", "lwp-exit"],
                    Vec::new,
                );
            }
            ProcProbe::Exec => ("exec_common", "exec-success", vec![]),
            ProcProbe::Exiting { status } => {
                let (why, _) = structs::why_and_what(status);
                ("proc_exit", "exit", vec![Some(why.into())])
            }
            ProcProbe::Signal { pid, sig, .. } => (
                "sigtoproc",
                "signal-send",
                vec![None, object(Object::Proc(pid)), Some(sig.into())],
            ),
            _ => return,
        };
        self.fire(kernel, site, ["proc", function, name], || args);
    }
}

impl<L: Listener> Observer for Providers<L> {
    fn step(&mut self, StepEvent { kernel, site, probe, .. }: StepEvent) {
        self.steps += 1;
        match probe {
            kernel::Probe::Return(outcome) => self.return_to_program(kernel, site, outcome),
            kernel::Probe::Proc(probe) => self.proc(kernel, site, probe),
            _ => {}
        }
    }

    fn follows_functions(&self) -> bool {
        true
    }

    fn enter(&mut self, kernel: &Kernel, site: Site, words: &[Word]) {
        if let [Func::Called(called)] = site.stack {
            return self.enter_from_program(kernel, site, called);
        }
        let Some(prototype) = innermost(site) else { return };
        // A fatal signal is taken on the way out of a call.
        if site.stack.last() == Some(&Func::psig) {
            self.forget_call(site.thread);
        }
        let watched = self.watched(site.thread);
        watched.scope.enter(kernel, prototype, words);
        if !prototype.is_system_call() {
            let args = |scope: &Scope| scope.arguments(kernel, prototype);
            self.fire_in_scope(kernel, site, ["fbt", prototype.function, "entry"], args);
        } else if watched.call.is_none() {
            let args = watched.scope.arguments(kernel, prototype);
            self.begin_call(kernel, site, prototype, args);
        }
    }

    fn leave(&mut self, kernel: &Kernel, site: Site, leaving: Leaving) {
        let Some(prototype) = innermost(site) else { return };
        match leaving {
            _ if prototype.returns == Returns::Never => {}
            _ if !prototype.is_system_call() => {
                let args = |scope: &Scope| at_return(scope.result(kernel, prototype, leaving));
                self.fire_in_scope(kernel, site, ["fbt", prototype.function, "return"], args);
            }
            Leaving::Returned(Some(Word::Int(result))) => self.end_call(kernel, site, Ok(result)),
            Leaving::Returned(_) => self.end_call(kernel, site, Ok(0)),
            Leaving::Failed(errno) => self.end_call(kernel, site, Err(errno)),
            Leaving::Abandoned | Leaving::Suspended => {}
        }
        self.watched(site.thread).scope.leave();
    }
}

fn innermost(site: Site) -> Option<&'static Prototype> {
    super::functions(site).last().and_then(|function| Prototype::in_kernel(*function))
}

/// `arg0` is an offset in the function's code.
fn at_return(result: Argument) -> Vec<Argument> {
    vec![Some(0.into()), result]
}
