//! Turns what an observer hears of a run into firings of `syscall`, `fbt` and `proc`.

use super::{Argument, Firing, Probe, catalogue, functions, syscalls};
use crate::driver::{Observer, StepEvent};
use crate::inspect::{Object, Value};
use crate::kernel::abi::{CLD_EXITED, CLD_KILLED};
use crate::kernel::func::{Leaving, Word};
use crate::kernel::proc::{ProcProbe, ThreadId};
use crate::kernel::{self, Func, Kernel, Outcome, Site};
use std::collections::BTreeMap;

pub trait Listener {
    fn is_enabled(&self, probe: &Probe) -> bool;
    fn fire(&mut self, firing: &Firing);
}

pub struct Providers<L> {
    pub listener: L,
    steps: usize,
    /// The system call that each thread is in.
    calls: BTreeMap<ThreadId, &'static str>,
    /// Of each thread's last system call.
    errnos: BTreeMap<ThreadId, i32>,
}

impl<L: Listener> Providers<L> {
    pub fn new(listener: L) -> Self {
        Providers { listener, steps: 0, calls: BTreeMap::new(), errnos: BTreeMap::new() }
    }

    pub fn fire(
        &mut self,
        kernel: &Kernel,
        site: Site,
        [provider, function, name]: [&'static str; 3],
        args: impl FnOnce() -> Vec<Argument>,
    ) {
        if let Some(probe) = catalogue::find(provider, function, name)
            .filter(|probe| self.listener.is_enabled(probe))
        {
            let errno = self.errnos.get(&site.thread).copied().unwrap_or(0);
            self.listener.fire(&Firing {
                probe,
                kernel,
                site,
                args: args(),
                errno,
                steps: self.steps,
            });
        }
    }

    fn syscall_return(&mut self, kernel: &Kernel, site: Site, outcome: &Outcome) {
        let Some(name) = self.calls.remove(&site.thread) else { return };
        let (result, errno) = match outcome {
            Outcome::Returned(kernel::Reply::Exited) | Outcome::Killed | Outcome::Refused(_) => {
                return;
            }
            Outcome::Returned(reply) => (syscalls::result(reply), 0),
            Outcome::Failed(errno) => (-1, *errno as i32),
        };
        self.errnos.insert(site.thread, errno);
        if name == "exece" && errno != 0 {
            self.fire(kernel, site, ["proc", "exec_common", "exec-failure"], || {
                vec![Some(errno.into())]
            });
        }
        self.fire(kernel, site, ["syscall", name, "return"], || vec![Some(result.into()); 2]);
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
                let why = if status & 0x7f == 0 { CLD_EXITED } else { CLD_KILLED };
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
            kernel::Probe::Return(outcome) => self.syscall_return(kernel, site, outcome),
            kernel::Probe::Proc(probe) => self.proc(kernel, site, probe),
            _ => {}
        }
    }

    fn follows_functions(&self) -> bool {
        true
    }

    fn enter(&mut self, kernel: &Kernel, site: Site, words: &[Word]) {
        match site.stack {
            [Func::Called(_)] => {
                let call = kernel.threads[site.thread].call.as_ref();
                let Some((name, args)) = call.and_then(|call| syscalls::of(call.syscall.as_ref()?))
                else {
                    return;
                };
                debug_assert!(syscalls::NAMES.contains(&name), "{name} is not in the catalogue");
                self.calls.insert(site.thread, name);
                self.fire(kernel, site, ["syscall", name, "entry"], || args.clone());
                if name == "exece" {
                    self.fire(kernel, site, ["proc", "exec_common", "exec"], || args);
                }
            }
            [.., Func::Called(_)] | [] => {}
            &[.., function] => {
                self.fire(kernel, site, ["fbt", function.name(), "entry"], || {
                    functions::arguments(kernel, function, words)
                });
            }
        }
    }

    fn leave(&mut self, kernel: &Kernel, site: Site, leaving: Leaving) {
        let Some(&function) =
            site.stack.last().filter(|function| !matches!(function, Func::Called(_)))
        else {
            return;
        };
        // `arg0` is an offset in the function's code.
        let args = || vec![Some(0.into()), functions::result(kernel, function, leaving)];
        self.fire(kernel, site, ["fbt", function.name(), "return"], args);
    }
}
