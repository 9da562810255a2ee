//! The constants of the headers, from the kernel's one table.

use crate::kernel::{Errno, abi};

/// What is in a group with real constants, and that no header has.
const MODELS_OWN: [&str; 1] = ["HANDLER"];

/// Puts the `#define`s of a group in the place of each line `#pragma constants GROUP`.
pub fn expand_constants(header: &str) -> String {
    let mut expanded = String::with_capacity(header.len());
    for line in header.split_inclusive('\n') {
        match line.strip_prefix("#pragma constants ").and_then(|name| constants(name.trim())) {
            Some(group) => expanded.extend(group.into_iter().filter_map(define)),
            None => expanded.push_str(line),
        }
    }
    expanded
}

fn constants(name: &str) -> Option<Vec<(&'static str, i32)>> {
    match name {
        "ERRNOS" => {
            let given = Errno::ALL.iter().map(|&(name, errno)| (name, errno as i32));
            Some(given.chain(abi::OTHER_ERRNOS.iter().copied()).collect())
        }
        _ => abi::group_named(name).map(<[_]>::to_vec),
    }
}

fn define((name, value): (&str, i32)) -> Option<String> {
    match value {
        _ if MODELS_OWN.contains(&name) => None,
        ..0 => Some(format!("#define {name} ({value})\n")),
        _ => Some(format!("#define {name} {value}\n")),
    }
}
