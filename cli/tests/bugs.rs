//! Records programs with `strace`: each of `tests/bugs` with its corrected twin, and real tools.

use serde_json::Value;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

const POOLS: &str = "
import concurrent.futures, multiprocessing
with multiprocessing.Pool(4) as pool: pool.map(abs, range(40))
with concurrent.futures.ProcessPoolExecutor(12) as pool: list(pool.map(abs, range(40)))
";

const NODE: &str = r#"
const http = require("http"), { execSync, spawn } = require("child_process");
execSync("echo hi | cat");
spawn("cat").stdin.end("hi");
const server = http.createServer((_, reply) => reply.end("ok")).listen(0, "127.0.0.1", async () => {
  const ask = async () => (await fetch(`http://127.0.0.1:${server.address().port}`)).text();
  await Promise.all(Array.from({ length: 15 }, ask));
  process.exit(0);
});
"#;

fn can_trace() -> bool {
    let trial = Command::new("strace").args(["-o", "/dev/null", "true"]).output();
    let works = trial.is_ok_and(|output| output.status.success());
    if !works {
        // The harness hides what `eprintln!` prints in a test that passes.
        io::stderr().write_all(b"skipped: strace cannot run here\n").unwrap();
    }
    works
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("bugs-{name}"));
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Records `program` until it ends or hangs, and gives what `fdscope check` finds.
fn findings(folder: &Path, program: &[&str]) -> Vec<Value> {
    let mut recorder = Command::new(repository().join("tests/tools/record-until-stuck"));
    recorder.arg("trace").args(program).current_dir(folder);
    let recorded =
        recorder.env_remove("LD_LIBRARY_PATH").env_remove("CARGO_MAKEFLAGS").output().unwrap();
    assert!(recorded.status.success(), "{program:?}: {recorded:?}");
    let mut check = Command::new(env!("CARGO_BIN_EXE_fdscope"));
    let checked = check.args(["check", "--json", "trace"]).current_dir(folder).output().unwrap();
    let lines = String::from_utf8(checked.stdout).unwrap();
    let found: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(checked.status.code(), Some(i32::from(!found.is_empty())), "{program:?}");
    found
}

#[test]
fn each_bug_gets_its_finding_and_its_corrected_twin_gets_none() {
    if !can_trace() {
        return;
    }
    for entry in fs::read_dir(repository().join("tests/bugs")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let source = fs::read_to_string(&path).unwrap();
        let kind = source.lines().find_map(|line| line.strip_prefix(" * finding: ")).unwrap();
        for (flag, expected) in [("-UFIXED", vec![kind]), ("-DFIXED", vec![])] {
            let folder = empty_folder(&format!("{name}{flag}"));
            let mut cc = Command::new("cc");
            let built = cc
                .args([flag, "-pthread", "-o", "program"])
                .arg(&path)
                .current_dir(&folder)
                .status();
            assert!(built.unwrap().success(), "{name}");
            let found = findings(&folder, &["./program"]);
            let kinds: Vec<_> = found.iter().map(|it| it["kind"].as_str().unwrap()).collect();
            assert_eq!(kinds, expected, "{name} {flag}: {found:#?}");
        }
    }
}

#[test]
fn real_tools_get_no_false_alarm() {
    let git = "git init -q a && cd a && echo a > a && git add a \
        && git -c user.name=n -c user.email=e commit -qm m && git gc -q && git clone -q --no-local . ../b";
    let make = "printf 'all: a b c d\\na b c d:\\n\\techo $@ | cat > $@\\n' > Makefile && make -j3";
    let tail = "for n in $(seq 12); do echo $n > log$n; done; exec tail -f log*";
    let programs: [(&str, &[&str]); 7] = [
        ("git", &["sh", "-c", git]),
        ("make", &["sh", "-c", make]),
        ("tail", &["sh", "-c", tail]),
        ("flock", &["flock", "lock", "true"]),
        ("script", &["sh", "-c", "exec 3>log; ls | xargs -P2 echo; echo done >&3"]),
        ("pools", &["python3", "-c", POOLS]),
        ("node", &["node", "-e", NODE]),
    ];
    if !can_trace() {
        return;
    }
    for (name, program) in programs {
        let folder = empty_folder(name);
        assert_eq!(findings(&folder, program), [Value::Null; 0], "{name}");
        let trace = fs::read_to_string(folder.join("trace")).unwrap();
        assert!(!trace.contains("exited with 127"), "{name} is not installed");
    }
}
