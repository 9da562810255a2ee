//! What a script can see of the kernel: probes, their arguments, built-in variables and fields.

pub mod catalogue;
pub mod memory;
pub mod prototype;
mod providers;
pub mod psinfo;
mod scope;
mod structs;
mod syscalls;
mod words;

pub use catalogue::Probe;
pub use memory::field_type;
pub use providers::{Listener, Providers};

use self::prototype::Prototype;
use super::types::{INT, LONG, Type, ULONG};
use crate::inspect::{Object, Value};
use crate::kernel::abi::{CLD_EXITED, CLD_KILLED};
use crate::kernel::proc::{MAIN, Pid};
use crate::kernel::{Errno, Func, Kernel, Site, abi};

/// Each step of the kernel is taken to last so many nanoseconds.
pub const STEP_TIME: i64 = 1000;

/// Missing where the model does not have it.
pub type Argument = Option<Value>;

/// A probe as it fires.
pub struct Firing<'a> {
    pub probe: &'static Probe,
    pub kernel: &'a Kernel,
    pub site: Site<'a>,
    pub args: Vec<Argument>,
    /// The system call that the thread is in.
    pub call: Option<&'static Prototype>,
    pub errno: i32,
    /// How many steps the run has taken.
    pub steps: usize,
}

fn argument_number(name: &str) -> Option<i64> {
    name.strip_prefix("arg").filter(|digit| digit.len() == 1)?.parse().ok()
}

pub fn builtin_type(name: &str) -> Option<Type> {
    Some(match name {
        "pid" | "ppid" | "tid" | "uid" | "errno" | "cpu" | "id" | "stackdepth" | "$target" => INT,
        "gid" | "epid" | "ipl" => INT,
        "caller" => ULONG,
        "timestamp" | "vtimestamp" | "walltimestamp" => ULONG,
        "execname" | "zonename" | "probeprov" | "probemod" | "probefunc" | "probename" => {
            Type::String
        }
        "curthread" | "curlwpsinfo" | "curpsinfo" | "fds" => Type::Pointer,
        _ if name == "args" || argument_number(name).is_some() => LONG,
        _ => return None,
    })
}

pub fn constant_named(name: &str) -> Option<i64> {
    const OWN: abi::Group = &[("NULL", 0), ("CLD_EXITED", CLD_EXITED), ("CLD_KILLED", CLD_KILLED)];
    let mut constants = abi::GROUPS.iter().chain([&OWN]).copied().flatten();
    let constant = constants.find(|(known, _)| *known == name).map(|(_, value)| *value);
    constant.or(Errno::named(name).map(|errno| errno as i32)).map(i64::from)
}

/// The first process was started by no `exec`, so it and its children have no `u_comm` until they call one.
fn process_name(kernel: &Kernel, pid: Pid) -> &str {
    match kernel.procs[pid].u_comm.as_deref() {
        Some(path) => path.rsplit('/').next().unwrap_or(path),
        None if pid.0 == 0 => "sched",
        None if kernel.threads[MAIN].t_name.as_deref() == Some("sh") => "sh",
        None => "a.out",
    }
}

/// The process, its parent, and so on.
pub fn ancestry(kernel: &Kernel, pid: Pid) -> impl Iterator<Item = Pid> {
    std::iter::successors(Some(pid), |pid| kernel.procs[*pid].p_parent)
}

/// A thread that is in no call when it is killed has `psig` for its call, and then enters it.
fn functions(site: Site<'_>) -> &[Func] {
    site.stack.strip_prefix(&[Func::psig]).unwrap_or(site.stack)
}

impl Firing<'_> {
    pub fn pid(&self) -> Pid {
        self.kernel.threads[self.site.thread].t_procp
    }

    pub fn argument(&self, number: i64) -> Result<Value, String> {
        let given = usize::try_from(number).ok().and_then(|index| self.args.get(index)?.clone());
        given.map_or_else(|| self.absent_argument(number), Ok)
    }

    /// A register that holds no argument is 0. One that does is not made up.
    fn absent_argument(&self, number: i64) -> Result<Value, String> {
        let Probe { provider, function, name, prototype, .. } = *self.probe;
        let parameter = prototype.and_then(|it| it.parameters.get(usize::try_from(number).ok()?));
        match (name, parameter) {
            ("return", _) if number == 1 => {
                Err(format!("the model does not have the result of `{function}`"))
            }
            ("entry", Some(parameter)) => Err(format!(
                "the model does not have `arg{number}` of `{function}`, which is `{}`",
                parameter.name
            )),
            _ if provider == "proc" => {
                Err(format!("the model does not have `arg{number}` of `{name}`"))
            }
            _ => Ok(Value::Int(0)),
        }
    }

    /// Nanoseconds since the run began.
    pub fn time(&self) -> i64 {
        self.kernel.now.saturating_add((self.steps as i64 + 1) * STEP_TIME)
    }

    /// `name` has a [`builtin_type`], and is not one that only the session knows.
    pub fn builtin(&self, name: &str) -> Result<Value, String> {
        let (kernel, pid) = (self.kernel, self.pid());
        if let Some(number) = argument_number(name) {
            return self.argument(number);
        }
        Ok(match name {
            "pid" => pid.0.into(),
            "ppid" => kernel.procs[pid].p_parent.map_or(1, |parent| parent.0).into(),
            "tid" => kernel.threads[self.site.thread].t_tid.into(),
            "uid" => kernel.procs[pid].p_cred.uid.into(),
            "errno" => self.errno.into(),
            "cpu" | "gid" | "ipl" => 0.into(),
            "caller" => self.stack().first().map_or(Value::Null, |frame| frame.as_str().into()),
            "stackdepth" => self.stack().len().into(),
            "$target" => kernel.threads[MAIN].t_procp.0.into(),
            "vtimestamp" => ((self.steps as i64 + 1) * STEP_TIME).into(),
            "execname" => process_name(kernel, pid).into(),
            "zonename" => "global".into(),
            "probeprov" => self.probe.provider.into(),
            "probemod" => self.probe.module.into(),
            "probefunc" => self.probe.function.into(),
            "curthread" | "curlwpsinfo" => Object::Thread(self.site.thread).into(),
            "curpsinfo" => Object::Proc(pid).into(),
            _ => return Err("`fds[]` needs a field, such as `fi_pathname`".into()),
        })
    }

    /// The callers, the innermost first. As on a real system, `fbt`'s own function is not among them.
    pub fn stack(&self) -> Vec<String> {
        let name = |it: &Prototype| format!("{}`{}", it.module, it.function);
        let inner = functions(self.site).iter().rev().filter_map(|it| Prototype::in_kernel(*it));
        let mut frames: Vec<_> = inner.filter(|it| !it.is_system_call()).map(name).collect();
        // A thread of the kernel's own came in by no system call.
        if let [Func::Called(_), ..] = self.site.stack {
            frames.extend(self.call.map(name));
            frames.push("unix`sys_syscall".into());
        }
        frames.split_off(usize::from(self.probe.provider == "fbt").min(frames.len()))
    }
}
