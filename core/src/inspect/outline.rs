//! The tree of fields as rows, opened as far as the reader has asked.

use super::Object;
use crate::inspect::Value;
use crate::kernel::{Kernel, abi};
use std::ops::Range;

/// A longer list is shown in parts.
const MOST_ROWS: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct OutlineRow {
    /// Stays the same from step to step.
    pub path: String,
    pub depth: usize,
    pub name: String,
    pub value: String,
    /// Whether it is open, if it can be.
    pub open: Option<bool>,
}

pub struct Outline<'a> {
    pub kernel: &'a Kernel,
    /// The paths whose state is not the default: a top row is open, and any other closed.
    pub toggled: &'a [String],
    pub rows: Vec<OutlineRow>,
}

impl Outline<'_> {
    pub fn add_object(&mut self, object: Object) {
        self.add(0, object.to_string(), object.to_string(), &object.into());
    }

    /// Adds a row, and says whether what is under it should follow.
    fn row(&mut self, depth: usize, path: &str, name: String, value: String, opens: bool) -> bool {
        let open =
            opens.then(|| self.toggled.iter().any(|toggled| toggled == path) != (depth == 0));
        self.rows.push(OutlineRow { path: path.into(), depth, name, value, open });
        open == Some(true)
    }

    fn add(&mut self, depth: usize, path: String, name: String, value: &Value) {
        let (len, fields) = (value.len(self.kernel).unwrap_or(0), value.field_names());
        let freed = matches!(value, Value::Object(object) if object.is_freed(self.kernel));
        let summary = match depth {
            _ if freed => "not there at this step".into(),
            0 => String::new(),
            _ => self.summary(&name, value),
        };
        if self.row(depth, &path, name, summary, !freed && len + fields.len() > 0) {
            self.add_items(depth + 1, &path, value, 0..len);
            for name in fields {
                let field = value.field(self.kernel, name).unwrap_or(Value::Null);
                self.add(depth + 1, format!("{path}.{name}"), (*name).into(), &field);
            }
        }
    }

    fn add_items(&mut self, depth: usize, path: &str, list: &Value, range: Range<usize>) {
        let mut stride = 1;
        while range.len() > stride * MOST_ROWS {
            stride *= MOST_ROWS;
        }
        for first in range.clone().step_by(stride) {
            let end = range.end.min(first + stride);
            if stride == 1 {
                let item = list.item(self.kernel, first).unwrap_or(Value::Null);
                self.add(depth, format!("{path}[{first}]"), format!("[{first}]"), &item);
            } else if self.row(
                depth,
                &format!("{path}[{first}+{stride}]"),
                format!("[{first} … {}]", end - 1),
                String::new(),
                true,
            ) {
                self.add_items(depth + 1, path, list, first..end);
            }
        }
    }

    fn summary(&self, name: &str, value: &Value) -> String {
        match (name, value, value.len(self.kernel)) {
            (_, _, Some(0)) => "empty".into(),
            (_, _, Some(1)) => "1 item".into(),
            (_, _, Some(len)) => format!("{len} items"),
            (_, &Value::Int(n), _) => spelled(name, n as i32).unwrap_or_else(|| n.to_string()),
            (_, Value::Object(Object::Slot(pid, fd)), _) => {
                match self.kernel.fip(*pid).entry(*fd) {
                    entry if !entry.uf_busy => "free".into(),
                    entry => {
                        entry.uf_file.map_or("reserved".into(), |fp| Object::File(fp).to_string())
                    }
                }
            }
            (_, Value::Object(Object::Vnode(vp)), _) => self.kernel.vnodes[*vp]
                .v_path
                .as_deref()
                .map_or_else(|| value.to_string(), String::from),
            (_, Value::Object(Object::CtEvent(event)), _) => {
                format!("event #{}", self.kernel.cte(*event).cte_id)
            }
            (_, Value::Object(Object::Znode(_)), _) => "znode".into(),
            _ => value.to_string(),
        }
    }
}

/// The names of the constants in a field, if it holds such.
fn spelled(field: &str, value: i32) -> Option<String> {
    let one_of = |group| abi::name_in(group, value).map(String::from);
    let bits = match field {
        "v_type" => return one_of(abi::VNODE_TYPES),
        "so_family" => return one_of(abi::FAMILIES),
        "so_type" => return one_of(abi::SOCKET_TYPES),
        "portkev_source" => return one_of(abi::PORT_SOURCES),
        "ct_state" => return one_of(abi::CONTRACT_STATES),
        "ctq_listno" => return one_of(abi::QUEUE_KINDS),
        "lrc_txtype" => return one_of(abi::TX_TYPES),
        "itx_wr_state" => return one_of(abi::WRITE_STATES),
        "conp_params" => abi::CONTRACT_PARAMS,
        "cte_flags" => abi::EVENT_FLAGS,
        "ctq_flags" => abi::QUEUE_FLAGS,
        "ctl_flags" => abi::LISTENER_FLAGS,
        "f_flag" => abi::FILE_FLAGS,
        "uf_flag" => abi::SLOT_FLAGS,
        "portq_flags" => abi::PORTQ_FLAGS,
        "portkev_flags" => abi::KEVENT_FLAGS,
        "pd_events" => abi::POLL_EVENTS,
        _ => return None,
    };
    Some(abi::bit_names(bits, value))
}
