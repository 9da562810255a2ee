//! Records real programs with `strace`, and replays them.

use serde_json::Value;
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

const ASYNCIO: &str = r#"
import asyncio, os, socket, threading
async def echo(reader, writer):
    writer.write(await reader.read(99)); await writer.drain(); writer.close()
async def main():
    server = await asyncio.start_server(echo, "127.0.0.1", 0)
    async def ask():
        reader, writer = await asyncio.open_connection(*server.sockets[0].getsockname())
        writer.write(b"hi"); await reader.read(); writer.close()
    read = lambda: [open("/etc/passwd").close() for _ in range(50)]
    await asyncio.gather(*[ask() for _ in range(9)], *[asyncio.to_thread(read) for _ in range(4)])
    await (await asyncio.create_subprocess_exec("ls", stdout=-1)).communicate()
    server.close()
asyncio.run(main())
a, b = socket.socketpair()
socket.send_fds(a, [b"x"], [0, 1]); fds = socket.recv_fds(b, 1, 2)[1]
os.close(os.memfd_create("m")); os.close(os.pidfd_open(os.getpid())); os.closerange(3, 99); a.detach(); b.detach()
"#;

const NODE: &str = r#"
const fs = require("fs"), { Worker } = require("worker_threads");
for (let i = 0; i < 200; i++) fs.readFile(i % 3 ? "/etc/passwd" : "/none", () => {});
new Worker('require("fs").readFileSync("/etc/passwd")', { eval: true });
fs.watch(".").close();
require("child_process").exec("echo hi | cat", () => {});
"#;

static CAN_TRACE: LazyLock<bool> = LazyLock::new(|| {
    let trial = Command::new("strace").args(["-o", "/dev/null", "true"]).output();
    let works = trial.is_ok_and(|output| output.status.success());
    if !works {
        // The harness hides what `eprintln!` prints in a test that passes.
        io::stderr().write_all(b"skipped: strace cannot run here\n").unwrap();
    }
    works
});

struct Replay {
    summary: Value,
    said: String,
}

/// Traces `program` in a folder of its own. Nothing if this machine allows no tracing.
fn replay(name: &str, flags: &str, program: &[&str]) -> Option<Replay> {
    if !*CAN_TRACE {
        return None;
    }
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("strace-{name}"));
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    let mut strace = Command::new("strace");
    strace.args(flags.split(' ')).args(program).current_dir(&folder).stdin(Stdio::null());
    let traced =
        strace.env_remove("LD_LIBRARY_PATH").env_remove("CARGO_MAKEFLAGS").output().unwrap();
    let trace = folder.join("trace");
    if !flags.contains("-o") {
        fs::write(&trace, &traced.stderr).unwrap();
    }
    let run = Command::new(env!("CARGO_BIN_EXE_fdscope"))
        .args(["run", "--summary"])
        .arg(&trace)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&run.stderr).into_owned();
    Some(Replay { summary: serde_json::from_slice(&run.stdout).expect(&said), said })
}

fn agrees(name: &str, flags: &str, program: &[&str]) -> Option<String> {
    let Replay { summary, said } = replay(name, flags, program)?;
    assert_eq!(
        (&summary["mismatches"], &summary["unknown"]),
        (&0.into(), &0.into()),
        "{flags}: {said}"
    );
    assert!(summary["modelled"].as_u64().unwrap() > 20, "{summary}");
    Some(said)
}

#[test]
fn a_pipeline_replays_with_no_finding_in_every_style() {
    let styles = [
        "-f",
        "-f -t -y",
        "-f -o trace",
        "-f -o trace -tt -T -yy",
        "-f -o trace -ttt -r -s 200 -x",
        "-f -o trace -r -xx",
        "-o trace",
    ];
    for (index, flags) in styles.into_iter().enumerate() {
        for shell in ["sh", "bash"] {
            let script = "ls / | sort > out 2>&1; cat < out | wc -l >> out; x=$(echo hi)";
            let said = agrees(&format!("{shell}{index}"), flags, &[shell, "-c", script]);
            assert_eq!(said.unwrap_or_default(), "", "{shell} {flags}");
        }
    }
}

#[test]
fn git_tar_and_a_compiler_replay() {
    let git = "git init -q . && echo a > a && git add a \
        && git -c user.name=n -c user.email=e commit -qm m && git gc -q && git log";
    let tar = "mkdir -p d/e && echo a > d/e/a && tar czf t.tgz d && tar xzf t.tgz";
    let cc = "echo 'int main(){}' > a.c && cc -pipe a.c";
    for (name, script) in [("git", git), ("tar", tar), ("cc", cc)] {
        agrees(name, "-f -o trace", &["sh", "-c", script]);
    }
}

#[test]
fn python_with_asyncio_and_node_with_its_threads_replay() {
    agrees("python", "-f -o trace", &["python3", "-c", ASYNCIO]);
    agrees("node", "-f -o trace -y", &["node", "-e", NODE]);
}

#[test]
fn real_mistakes_are_found() {
    let mistakes = [
        ("pile up", "for _ in range(20): os.open('/etc/passwd', 0)"),
        (
            "used after its close",
            "f = os.open('/etc/passwd', 0); os.read(f, 1); os.close(f); os.read(f, 1)",
        ),
        (
            "second close",
            "f = os.open('/etc/passwd', 0); os.close(f); g = os.open('/etc/group', 0); os.close(f); os.read(g, 1)",
        ),
        (
            "crosses this `exec`",
            "ctypes.CDLL(None).open(b'/etc/passwd', 0); os.execv('/bin/true', ['true'])",
        ),
        ("cannot come", "r, w = os.pipe(); signal.alarm(1); os.read(r, 1)"),
    ];
    for (index, (finding, code)) in mistakes.into_iter().enumerate() {
        let program = ["python3", "-c", &format!("import ctypes, os, signal\n{code}")];
        if let Some(said) = agrees(&format!("mistake{index}"), "-f -o trace", &program) {
            assert!(said.contains(finding), "{code}: {said}");
        }
    }
}
