//! Builds and runs a program with the host's gcc, as the judge of what it should print.

use std::io::Write;
use std::process::{Command, Stdio};
use std::{env, fs, process};

/// What the tests' one `<stdio.h>` declares, and the host has in several headers.
const FLAGS: &str = "-w -Wno-packed-bitfield-compat -O0 -ffp-contract=off -include stdlib.h \
    -include string.h -x c - -o";

/// `None`, after saying so, if this is not x86-64 Linux with gcc. `name` must be unique among the
/// tests.
pub fn output(name: &str, text: &str) -> Option<String> {
    let path = env::temp_dir().join(format!("fdscope-c-{}-{name}", process::id()));
    let start =
        || Command::new("gcc").args(FLAGS.split(' ')).arg(&path).stdin(Stdio::piped()).spawn();
    let Some(Ok(mut gcc)) = cfg!(all(target_os = "linux", target_arch = "x86_64")).then(start)
    else {
        eprintln!("skipped comparing {name} with gcc: this needs gcc on x86-64 Linux");
        return None;
    };
    gcc.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    assert!(gcc.wait().unwrap().success(), "gcc rejects {name}");
    let run = Command::new(&path).output().unwrap();
    fs::remove_file(&path).unwrap();
    assert!(run.status.success(), "gcc's build of {name} fails");
    Some(String::from_utf8_lossy(&run.stdout).into())
}
