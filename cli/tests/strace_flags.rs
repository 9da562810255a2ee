//! Records correct programs with each flag of `strace` that changes its output, and replays them.

use fdscope_core::{Report, Scenario};
use std::fs;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// Pipes, sockets, a passed descriptor, close-on-exec both ways, a thread and a pipeline.
const PROGRAM: &str = r#"
import os, select, socket, subprocess, threading
r, w = os.pipe(); a, b = socket.socketpair()
f = os.open("/etc/passwd", os.O_RDONLY); d = os.dup(f); os.dup2(d, 20); os.set_inheritable(d, True)
socket.send_fds(a, [b"x"], [f]); os.close(socket.recv_fds(b, 1, 1)[1][0])
thread = threading.Thread(target=lambda: os.close(f)); thread.start(); thread.join()
select.epoll().close(); os.close(os.eventfd(0)); socket.socket().close()
os.write(w, b'a="x  = 1" // ) = 2'); os.read(r, 99)
subprocess.run("ls / | sort | wc -l", shell=True, capture_output=True)
for fd in r, w, d, 20: os.close(fd)
for _ in range(3): socket.socket().close(); open("/etc/passwd").close()
"#;

/// Nothing if this machine allows no tracing.
fn replay(flags: &str) -> Option<Report> {
    let trial = Command::new("strace").args(["-o", "/dev/null", "true"]).output();
    if !trial.is_ok_and(|output| output.status.success()) {
        io::stderr().write_all(b"skipped: strace cannot run here\n").unwrap();
        return None;
    }
    let name = format!("strace{}", flags.replace([' ', '/'], "_"));
    let trace = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut strace = Command::new("strace");
    strace.arg("-o").arg(&trace).args(flags.split(' ')).args(["python3", "-S", "-c", PROGRAM]);
    let traced = strace.env_remove("LD_LIBRARY_PATH").stdin(Stdio::null()).output().unwrap();
    let said = String::from_utf8_lossy(&traced.stderr);
    if said.contains("invalid option") || said.contains("unrecognized option") {
        let skipped = format!("skipped: this strace lacks {flags}\n");
        io::stderr().write_all(skipped.as_bytes()).unwrap();
        return None;
    }
    assert!(traced.status.success(), "{flags}: {said}");
    let scenario = Scenario::read(&fs::read_to_string(trace).unwrap());
    let scenario = scenario.unwrap_or_else(|errors| panic!("{flags}: {}", errors[0]));
    let report = scenario.run(|_| ControlFlow::Continue(()));
    assert_eq!((&report.mismatches, &report.unknown), (&vec![], &vec![]), "{flags}");
    assert_eq!(report.error, None, "{flags}");
    Some(report)
}

#[test]
fn every_form_of_a_whole_trace_replays() {
    for flags in [
        "-f -i",
        "-f -n",
        "-f -N",
        "-f -C",
        "-f -s 0",
        "-f -s 1",
        "-f -X raw",
        "-f -X verbose",
        "-f -e raw=all",
        "-f -e verbose=none",
        "-f -e abbrev=none",
        "-f --timestamps=unix,s",
        "--timestamps=unix,s",
        "--relative-timestamps=s",
        "-f -i -n -Y -T -yy -C -s 0 -X verbose --timestamps=time,ns --relative-timestamps=s",
        "-f -X raw -e verbose=none -y -i",
    ] {
        let Some(report) = replay(flags) else { continue };
        assert_eq!(report.notices, [], "{flags}");
        assert!(report.summary.modelled > 50, "{flags}");
    }
}

#[test]
fn a_filtered_trace_gets_one_message() {
    for filter in ["openat", "%file", "%desc", "%network", "read,write", "close"] {
        let Some(report) = replay(&format!("-f -e trace={filter}")) else { return };
        assert_eq!(report.notices.len(), 1, "{filter}");
        assert!(report.notices[0].message.contains("looks filtered"), "{filter}");
    }
    for flags in ["-f -z", "-f -Z", "-f -P /etc/passwd", "-f -e trace=openat,close"] {
        let Some(report) = replay(flags) else { return };
        assert!(report.notices.len() <= 1, "{flags}");
    }
}
