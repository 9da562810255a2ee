//! Values, and the one tree of fields under the kernel's own names. `check` and the inspector both
//! read it.

mod ctstat;
mod fields;
mod object;
mod outline;
mod pfiles;
pub mod record;
pub mod user;
mod value;
mod zdb;
pub mod zfs;

pub use ctstat::{ctstat, ctwatch};
pub use fields::{FINFO, POOL, all_fields, roots};
pub use object::{Object, file_name};
pub use outline::{Outline, OutlineRow};
pub use pfiles::{pfiles, pfiles_of_file};
pub use value::{UNITS, Value, quote};
pub use zdb::zdb;

use crate::kernel::Kernel;

/// A command whose output the inspector can imitate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Pfiles,
    Ctstat,
    Ctwatch,
    Zdb,
}

impl Value {
    /// How many items it has, if it is a list.
    pub fn len(&self, kernel: &Kernel) -> Option<usize> {
        match self {
            Value::List(list) => Some(list.items.len()),
            Value::Object(Object::Slots(pid)) => Some(kernel.fip(*pid).fi_nfiles as usize),
            _ => None,
        }
    }

    pub fn item(&self, kernel: &Kernel, index: usize) -> Option<Value> {
        match self {
            Value::List(list) => list.items.get(index).cloned(),
            Value::Object(Object::Slots(pid)) if index < self.len(kernel)? => {
                Some(Object::Slot(*pid, index as i32).into())
            }
            _ => None,
        }
    }

    pub fn field_names(&self) -> &'static [&'static str] {
        match self {
            Value::Object(object) => object.field_names(),
            Value::Record(record) => record.kind.fields,
            _ => &[],
        }
    }

    /// Missing if there is no such field, or the object has been freed.
    pub fn field(&self, kernel: &Kernel, name: &str) -> Option<Value> {
        match self {
            Value::Object(object) => object.field(kernel, name),
            Value::Record(record) => record
                .kind
                .fields
                .iter()
                .position(|field| *field == name)
                .map(|i| record.values[i].clone()),
            _ => None,
        }
    }
}
