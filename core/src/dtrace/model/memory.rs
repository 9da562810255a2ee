//! Addresses for the model's objects, and the fields that pointers lead to.

use super::{process_name, structs};
use crate::dtrace::limits;
use crate::dtrace::strings::split_path;
use crate::dtrace::types::{INT, LONG, Type};
use crate::inspect::{Object, Value, all_fields};
use crate::kernel::Kernel;
use crate::kernel::fd::Fd;
use crate::kernel::proc::Pid;
use crate::source::{Fault, Span};
use crate::words::fingerprint;
use std::collections::BTreeMap;

/// Where the kernel's heap is, on x86.
const HEAP: u64 = 0xffff_fe00_0000_0000;
const OFFSET_MASK: u64 = 0xff_ffff_ffe0;

/// Beside the tree of fields: those of `psinfo_t` and `fileinfo_t`, and the ways from a thread to its process.
const OWN_FIELDS: [&str; 17] = [
    "p_pid",
    "p_pidp",
    "pid_id",
    "t_procp",
    "p_parent",
    "p_ppid",
    "u_comm",
    "pr_pid",
    "pr_ppid",
    "pr_fname",
    "pr_psargs",
    "fi_name",
    "fi_dirname",
    "fi_pathname",
    "fi_offset",
    "fi_fs",
    "fi_oflags",
];
const STRING_FIELDS: [&str; 21] = [
    "pn_buf",
    "pn_path",
    "v_path",
    "ds_snapname",
    "fo_name",
    "ct_type_name",
    "b_state",
    "dva_state",
    "cond_minor",
    "aio_buf",
    "vop_open",
    "vop_close",
    "vop_read",
    "vop_write",
    "u_comm",
    "pr_fname",
    "pr_psargs",
    "fi_name",
    "fi_dirname",
    "fi_pathname",
    "fi_fs",
];
const INT_FIELDS: [&str; 16] = [
    "p_pid",
    "pid_id",
    "cr_uid",
    "p_ppid",
    "pr_pid",
    "pr_ppid",
    "fi_oflags",
    "fi_nfiles",
    "uf_alloc",
    "uf_refcnt",
    "f_count",
    "f_flag",
    "v_count",
    "v_type",
    "t_tid",
    "ct_id",
];

pub fn field_names() -> impl Iterator<Item = &'static str> {
    all_fields().chain(OWN_FIELDS).chain(structs::field_names())
}

/// A field that is not known to be narrower has 64 bits.
pub fn field_type(span: Span, name: &str) -> Result<Type, Fault> {
    if !field_names().any(|field| field == name) {
        return Err(span
            .fault(format!("the model has no field `{name}`"))
            .suggest(name, &mut field_names()));
    }
    Ok(if STRING_FIELDS.contains(&name) {
        Type::String
    } else if INT_FIELDS.contains(&name) {
        INT
    } else {
        LONG
    })
}

/// What each address that a script has seen leads to.
#[derive(Default)]
pub struct Memory(BTreeMap<u64, Value>);

impl Memory {
    /// A number is itself. Anything else has an address, which is made from its identity, and so is
    /// the same for every script.
    pub fn word(&mut self, value: Value) -> Result<i64, String> {
        let value = match value {
            Value::Null => return Ok(0),
            Value::Int(number) | Value::Duration(number) => return Ok(number),
            Value::Str(bytes) => {
                Value::Str(bytes.slice(0, bytes.len().min(limits::STRING_BYTES as u64)))
            }
            Value::Object(_) | Value::Record(_) => value,
            Value::List(_) => {
                return Err("this is a list; choose an item with `[0]`".into());
            }
        };
        let mut address = HEAP | fingerprint(&format!("{value:?}")) & OFFSET_MASK;
        while self.0.get(&address).is_some_and(|other| *other != value) {
            address += 8;
        }
        if self.0.len() >= limits::ADDRESSES && !self.0.contains_key(&address) {
            return Err(format!(
                "a script may take the addresses of at most {} things",
                limits::ADDRESSES
            ));
        }
        self.0.insert(address, value);
        Ok(address as i64)
    }

    pub fn objects(&self) -> BTreeMap<u64, Object> {
        let object = |(address, value): (&u64, &Value)| {
            if let Value::Object(object) = value { Some((*address, *object)) } else { None }
        };
        self.0.iter().filter_map(object).collect()
    }

    pub fn at(&self, address: i64) -> Result<Value, String> {
        self.0.get(&(address as u64)).cloned().ok_or(format!("invalid address ({address:#x})"))
    }
}

pub fn field(kernel: &Kernel, base: &Value, name: &str) -> Result<Value, String> {
    let own = match *base {
        Value::Object(Object::Thread(tid)) if name == "t_procp" => {
            Some(Object::Proc(kernel.threads[tid].t_procp).into())
        }
        Value::Object(Object::Proc(pid) | Object::User(pid)) => of_process(kernel, pid, name),
        _ => None,
    };
    own.or_else(|| base.field(kernel, name)).ok_or_else(|| match base {
        Value::Object(object) if object.is_freed(kernel) => format!("{object} has been freed"),
        _ => format!("{base} has no field `{name}`"),
    })
}

fn of_process(kernel: &Kernel, pid: Pid, name: &str) -> Option<Value> {
    let parent = kernel.procs.get(pid)?.p_parent;
    Some(match name {
        "p_parent" => parent.map(Object::Proc).into(),
        // The model's process is its own `struct pid`.
        "p_pidp" => Object::Proc(pid).into(),
        "p_pid" | "pid_id" | "pr_pid" => pid.0.into(),
        "p_ppid" | "pr_ppid" => parent.map_or(1, |parent| parent.0).into(),
        "u_comm" | "pr_fname" | "pr_psargs" => process_name(kernel, pid).into(),
        _ => return None,
    })
}

/// `fds[fd].name`
pub fn fileinfo(kernel: &Kernel, pid: Pid, fd: i64, name: &str) -> Result<Value, String> {
    let fp = Fd::try_from(fd).ok().and_then(|fd| kernel.fip(pid).entry(fd).uf_file);
    let file = fp.map(|fp| &kernel.files[fp]);
    let vnode = file.and_then(|file| file.f_vnode).map(|vp| &kernel.vnodes[vp]);
    let path = |part: fn(&[u8]) -> &[u8]| match vnode.map(|vnode| vnode.v_path.as_deref()) {
        None => "<none>".into(),
        Some(None) => "<unknown>".into(),
        Some(Some(path)) => Value::Str(part(path.as_bytes()).into()),
    };
    Ok(match name {
        "fi_pathname" => path(|path| path),
        "fi_dirname" => path(|path| split_path(path).0),
        "fi_name" => path(|path| split_path(path).1),
        "fi_fs" => vnode.map_or("<none>", |vnode| vnode.v_vfsp.name()).into(),
        "fi_offset" => file.map_or(Value::Int(0), |file| file.f_offset.into()),
        // `FREAD` is one more than `O_RDONLY`.
        "fi_oflags" => file.map_or(0, |file| file.f_flag - 1).into(),
        _ => return Err(format!("`fds[]` has no field `{name}`")),
    })
}
