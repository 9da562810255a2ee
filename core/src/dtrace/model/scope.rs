//! The values that a thread's functions have been given, by name.
//!
//! The model's functions take less than the real ones, which pass the same vnode or `uio_t` down
//! through many frames. So a parameter is looked for in its own frame, then in those of the callers,
//! and last among the things of which there is only one.

use super::prototype::{Prototype, Returns};
use super::words::{self, Names};
use super::{Argument, structs};
use crate::inspect::{Object, Value};
use crate::kernel::fs::zfs::pool::Obj;
use crate::kernel::func::{Leaving, Word};
use crate::kernel::proc::ThreadId;
use crate::kernel::{Errno, Kernel};

pub struct Scope {
    thread: ThreadId,
    /// Outermost first.
    frames: Vec<Names>,
}

impl Scope {
    pub fn new(thread: ThreadId) -> Scope {
        Scope { thread, frames: vec![] }
    }

    /// A function of the model is entered with `words`.
    pub fn enter(&mut self, kernel: &Kernel, prototype: &Prototype, words: &[Word]) {
        let names = match words {
            [Word::Step(probe)] => words::of_step(kernel, probe),
            _ => {
                // One that was not passed still hides a caller's of the same name.
                let value = |index: usize| words::value(kernel, *words.get(index)?);
                let given = prototype.given.iter().enumerate();
                given.map(|(index, name)| (*name, value(index))).collect()
            }
        };
        self.push(kernel, prototype, names);
    }

    /// A system call is entered with its real arguments.
    pub fn enter_call(&mut self, kernel: &Kernel, prototype: &Prototype, args: &[Argument]) {
        let names = prototype.parameters.iter().map(|parameter| parameter.name);
        self.push(kernel, prototype, names.zip(args.iter().cloned()).collect());
    }

    fn push(&mut self, kernel: &Kernel, prototype: &Prototype, names: Names) {
        self.frames.push(names);
        let derived = prototype.derived.iter();
        let derived: Names = derived.map(|it| (it.name, self.find(kernel, it.source))).collect();
        if let Some(frame) = self.frames.last_mut() {
            frame.extend(derived);
        }
    }

    pub fn leave(&mut self) {
        self.frames.pop();
    }

    pub fn clear(&mut self) {
        self.frames.clear();
    }

    /// Those of the function that was entered last.
    pub fn arguments(&self, kernel: &Kernel, prototype: &Prototype) -> Vec<Argument> {
        prototype.parameters.iter().map(|parameter| self.find(kernel, parameter.source)).collect()
    }

    pub fn result(&self, kernel: &Kernel, prototype: &Prototype, leaving: Leaving) -> Argument {
        let (word, errno) = match leaving {
            Leaving::Returned(word) => (word, None),
            Leaving::Failed(errno) => (None, Some(errno)),
            Leaving::Abandoned | Leaving::Suspended => (None, Some(Errno::EINTR)),
        };
        let has_nothing = errno.is_some() || word == Some(Word::Null);
        let number = |errno: Errno| Value::from(errno as i32);
        match prototype.returns {
            Returns::Pointer if has_nothing => Some(Value::Null),
            Returns::Descriptor if has_nothing => Some(Value::Int(-1)),
            Returns::Pointer | Returns::Descriptor => words::value(kernel, word?),
            Returns::Value => match word {
                Some(Word::Proc(child)) => Some(child.0.into()),
                _ => errno.map(number).or_else(|| words::value(kernel, word?)),
            },
            Returns::Lookup if has_nothing => Some(number(errno.unwrap_or(Errno::ENOENT))),
            Returns::Failure => Some(has_nothing.into()),
            Returns::Other(Some(source)) if errno.is_some() && source.parse::<i64>().is_err() => {
                Some(Value::Null)
            }
            Returns::Other(source) => self.find(kernel, source),
            Returns::Errno | Returns::Lookup | Returns::Never | Returns::SystemCall => {
                Some(errno.map_or(Value::Int(0), number))
            }
        }
    }

    fn find(&self, kernel: &Kernel, source: Option<&str>) -> Argument {
        let source = source?;
        if let Ok(number) = source.parse::<i64>() {
            return Some(number.into());
        }
        let mut path = source.split('.');
        let start = self.named(kernel, path.next()?)?;
        path.try_fold(start, |value, field| follow(kernel, &value, field))
    }

    fn named(&self, kernel: &Kernel, name: &str) -> Argument {
        let mut names = self.frames.iter().rev().flatten();
        if let Some((_, value)) = names.find(|(known, _)| *known == name) {
            return value.clone();
        }
        let pid = kernel.threads[self.thread].t_procp;
        Some(match name {
            "curproc" => Object::Proc(pid).into(),
            "curpid" => pid.0.into(),
            "fip" => Object::Finfo(pid).into(),
            "cr" => structs::cred(kernel.procs[pid].p_cred.uid),
            // Only a server of NFS or SMB passes a caller's context.
            "cct" => Value::Null,
            "spa" => Object::Pool.into(),
            "dp" => Object::Txgs.into(),
            "zilog" => Object::Log.into(),
            "ub" => Object::Uberblock.into(),
            "txg" => kernel.pool()?.txg.open.into(),
            "tx" => structs::tx(self.named(kernel, "txg")?),
            _ => structs::singleton(name)?,
        })
    }
}

/// A field, or one of the ways between objects that the real code has macros for.
fn follow(kernel: &Kernel, value: &Value, field: &str) -> Argument {
    let Value::Object(object) = *value else {
        return structs::derived(value, field).or_else(|| value.field(kernel, field));
    };
    let vnode_of = |obj: Obj| kernel.znodes.get(obj.id).filter(|_| obj.snapshot.is_none())?.z_vnode;
    Some(match (object, field) {
        (Object::Vnode(vp), "dnode") => Object::Dnode(kernel.obj_of(vp)?).into(),
        (Object::Dbuf(place), "dnode") => Object::Dnode(place.obj).into(),
        (Object::Dbuf(place), "level") => u32::from(place.level).into(),
        (Object::Dbuf(place), "blkid") => place.blkid.into(),
        (Object::Dnode(obj), "object") => obj.id.0.into(),
        (Object::Dnode(obj), "vnode") => Object::Vnode(vnode_of(obj)?).into(),
        (Object::Dnode(obj), "znode") => Object::Znode(vnode_of(obj)?).into(),
        (Object::Kevent(kev), "portfd") => Object::PortFd(kev).into(),
        (Object::Kevent(kev), "port") => {
            Object::Vnode(kernel.portfs.kevents.get(kev)?.portkev_port).into()
        }
        (Object::Proc(pid), "fip") => Object::Finfo(pid).into(),
        _ => return value.field(kernel, field),
    })
}
