//! The prototypes of the real functions, and where the model finds each argument.
//!
//! The files in `prototypes/` have a `[module]` heading, and under it a line for each function:
//!
//! ```text
//! zfs_freesp(zp=vp.v_data, off, len=0, ?flag, ?log) -> errno : vp off
//! ```
//!
//! After the colon are the names that the function brings into [scope](super::scope): first one for
//! each word that the model passes it, and then any `name=source`. A parameter is `name=source`, or
//! a name that is its own source, or `?name` if the model does not have it. A source is a number, or
//! a name in scope and the fields to follow from it.
//!
//! The result is a source, `?`, or one of the words of [`Returns`]. A system call whose function has
//! another name is written `name:function`.

use crate::kernel::Func;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const FILES: [&str; 5] = [
    include_str!("prototypes/calls.txt"),
    include_str!("prototypes/files.txt"),
    include_str!("prototypes/ports.txt"),
    include_str!("prototypes/contracts.txt"),
    include_str!("prototypes/zfs.txt"),
];

pub struct Prototype {
    /// What the model and the `syscall` provider call it.
    pub name: &'static str,
    pub function: &'static str,
    pub module: &'static str,
    pub parameters: Vec<Parameter>,
    pub returns: Returns,
    /// A name for each word that the model passes.
    pub given: Vec<&'static str>,
    /// More names for its callees, whose values are taken as it is entered.
    pub derived: Vec<Parameter>,
}

pub struct Parameter {
    pub name: &'static str,
    /// None if the model does not have it.
    pub source: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Returns {
    /// `errno`: 0, or the error. `void` is read as 0 too.
    Errno,
    /// `pointer`: what the model's function returns, or NULL.
    Pointer,
    /// `fd`: what the model's function returns, or -1.
    Descriptor,
    /// `value`: what the model's function returns, or its errno.
    Value,
    /// `lookup`: as `errno`, but the model's function finding nothing is `ENOENT`.
    Lookup,
    /// `failure`: 1 if the model's function fails or finds nothing, and otherwise 0.
    Failure,
    /// `never`: the model enters it only to end the thread.
    Never,
    /// `call`: it is a system call, and returns its value or its errno.
    SystemCall,
    /// A source, which is NULL if the function fails, or `?`.
    Other(Option<&'static str>),
}

pub static PROTOTYPES: LazyLock<BTreeMap<&str, Prototype>> = LazyLock::new(|| {
    let mut prototypes = BTreeMap::new();
    let mut module = "";
    for line in FILES.iter().flat_map(|file| file.lines()) {
        if let Some(heading) = line.strip_prefix('[') {
            module = heading.trim_end_matches(']');
        } else if !line.is_empty() && !line.starts_with('#') {
            let prototype = Prototype::parse(module, line).expect("a prototype is well formed");
            prototypes.insert(prototype.name, prototype);
        }
    }
    prototypes
});

impl Prototype {
    pub fn of(name: &str) -> Option<&'static Prototype> {
        PROTOTYPES.get(name)
    }

    /// None for what the program called, and for the functions of libc that the model enters.
    pub fn in_kernel(function: Func) -> Option<&'static Prototype> {
        match function {
            Func::Called(_) => None,
            _ => Prototype::of(function.name()),
        }
    }

    pub fn is_system_call(&self) -> bool {
        self.returns == Returns::SystemCall
    }

    fn parse(module: &'static str, line: &'static str) -> Option<Prototype> {
        let (names, rest) = line.split_once('(')?;
        let (name, function) = names.split_once(':').unwrap_or((names, names));
        let (parameters, rest) = rest.split_once(") -> ")?;
        let (result, scope) = rest.split_once(" : ").unwrap_or((rest, ""));
        let (derived, given): (Vec<_>, _) =
            scope.split_whitespace().partition(|entry| entry.contains('='));
        let returns = match result {
            "errno" | "void" => Returns::Errno,
            "pointer" => Returns::Pointer,
            "fd" => Returns::Descriptor,
            "value" => Returns::Value,
            "lookup" => Returns::Lookup,
            "failure" => Returns::Failure,
            "never" => Returns::Never,
            "call" => Returns::SystemCall,
            "?" => Returns::Other(None),
            source => Returns::Other(Some(source)),
        };
        let parameters = parameters.split_terminator(", ").map(Parameter::parse).collect();
        let derived = derived.into_iter().map(Parameter::parse).collect();
        Some(Prototype { name, function, module, parameters, returns, given, derived })
    }
}

impl Parameter {
    fn parse(text: &'static str) -> Parameter {
        if let Some(name) = text.strip_prefix('?') {
            return Parameter { name, source: None };
        }
        let (name, source) = text.split_once('=').unwrap_or((text, text));
        Parameter { name, source: Some(source) }
    }
}
