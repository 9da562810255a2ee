//! Structures that only the arguments of functions point to. Each is a copy, made at the entry.

use crate::inspect::Value;
use crate::inspect::record::Struct;
use crate::kernel::abi::{CLD_EXITED, CLD_KILLED, FAPPEND, FDSYNC, FSYNC};

const UIO: &Struct =
    &Struct { name: "uio", fields: &["uio_loffset", "uio_offset", "uio_resid", "uio_fmode"] };
const PATHNAME: &Struct = &Struct { name: "pathname", fields: &["pn_buf", "pn_path"] };
const CRED: &Struct = &Struct { name: "cred", fields: &["cr_uid"] };
const TX: &Struct = &Struct { name: "dmu_tx", fields: &["tx_txg"] };

/// The model has one of each, and keeps no fields in it.
const SINGLETONS: [(&str, &Struct); 4] = [
    ("os", &Struct { name: "objset", fields: &[] }),
    ("ds", &Struct { name: "dsl_dataset", fields: &[] }),
    ("zfsvfs", &Struct { name: "zfsvfs", fields: &[] }),
    ("vd", &Struct { name: "vdev", fields: &[] }),
];

pub fn field_names() -> impl Iterator<Item = &'static str> {
    [UIO, PATHNAME, CRED, TX].into_iter().flat_map(|kind| kind.fields).copied()
}

pub fn uio(offset: i64, count: u64, f_flag: i32) -> Value {
    Value::record(UIO, vec![offset.into(), offset.into(), count.into(), f_flag.into()])
}

pub fn cred(uid: i32) -> Value {
    Value::record(CRED, vec![uid.into()])
}

pub fn tx(txg: Value) -> Value {
    Value::record(TX, vec![txg])
}

pub fn singleton(name: &str) -> Option<Value> {
    let (_, kind) = SINGLETONS.iter().find(|(known, _)| *known == name)?;
    Some(Value::record(kind, vec![]))
}

/// What a caller makes from a value, for a callee that wants it in another form.
pub fn derived(value: &Value, name: &str) -> Option<Value> {
    Some(match (value, name) {
        (Value::Record(uio), "ioflag") => match uio.values.last()? {
            Value::Int(fmode) => (fmode & i64::from(FAPPEND | FSYNC | FDSYNC)).into(),
            _ => return None,
        },
        (Value::Str(_), "pathname") => Value::record(PATHNAME, vec![value.clone(), value.clone()]),
        (Value::Int(status), "why") => why_and_what(*status as i32).0.into(),
        (Value::Int(status), "what") => why_and_what(*status as i32).1.into(),
        _ => return None,
    })
}

/// How a process ended, from the status that `wait` gives.
pub fn why_and_what(status: i32) -> (i32, i32) {
    match status & 0x7f {
        0 => (CLD_EXITED, status >> 8),
        signal => (CLD_KILLED, signal),
    }
}
