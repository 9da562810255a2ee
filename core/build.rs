//! Lists the C files under `libc/`, so that adding one needs no edit of Rust.

use std::path::Path;
use std::{env, fs, io};

/// Each table, and the folder whose files it holds.
const TABLES: [(&str, &str); 3] =
    [("HEADERS", "libc/include"), ("SOURCES", "libc/src"), ("PROGRAMS", "libc/bin")];

/// The names of the C files in `folder` and below it, from `prefix` on.
fn names_in(folder: &Path, prefix: &str) -> io::Result<Vec<String>> {
    let mut names = vec![];
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            names.extend(names_in(&entry.path(), &format!("{name}/"))?);
        } else if name.ends_with(".c") || name.ends_with(".h") {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=libc");
    let mut code = String::new();
    for (table, folder) in TABLES {
        code += &format!("pub const {table}: &[(&str, &str)] = &[\n");
        for name in names_in(Path::new(folder), "")? {
            let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{folder}/{name}\")");
            code += &format!("    ({name:?}, include_str!({path})),\n");
        }
        code += "];\n";
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("libc.rs"), code)
}
