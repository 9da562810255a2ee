//! The arguments and results that probes give.

use super::corpus;
use super::dtrace::{PIPE, quiet};
use crate::dtrace::model::prototype::{PROTOTYPES, Prototype, Returns};
use crate::dtrace::model::{Firing, Listener, Probe, Providers};
use crate::inspect::{Object, Value};
use crate::kernel::Func;
use expect_test::expect;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
struct Auditor {
    /// What a prototype promises, and some firing lacked.
    lacking: BTreeMap<&'static str, BTreeSet<&'static str>>,
}

/// The kernel's names say what a parameter points to.
fn suits(name: &str, value: &Value) -> bool {
    let object = match *value {
        Value::Object(object) => Some(object),
        _ => None,
    };
    match name {
        _ if *value == Value::Null => true,
        "vp" | "dvp" | "svp" | "sdvp" | "tdvp" => matches!(object, Some(Object::Vnode(_))),
        "zp" | "dzp" | "szp" | "sdzp" | "tdzp" => matches!(object, Some(Object::Znode(_))),
        "fp" | "newfp" => matches!(object, Some(Object::File(_))),
        "fip" | "pfip" | "cfip" => matches!(object, Some(Object::Finfo(_))),
        "so" | "lso" => matches!(object, Some(Object::Sonode(_))),
        "portq" | "pcp" => matches!(object, Some(Object::Port(_))),
        "pkevp" => matches!(object, Some(Object::Kevent(_))),
        "ct" | "ctp" => matches!(object, Some(Object::Contract(_))),
        "q" | "newq" => matches!(object, Some(Object::Queue(_))),
        "l" => matches!(object, Some(Object::Listener(_))),
        "e" => matches!(object, Some(Object::CtEvent(_))),
        "dn" => matches!(object, Some(Object::Dnode(_))),
        "db" => matches!(object, Some(Object::Dbuf(_))),
        "name" | "tname" | "fname" | "pnamep" => matches!(value, Value::Str(_)),
        "fd" | "flag" | "flags" | "sig" | "txg" | "off" | "size" => matches!(value, Value::Int(_)),
        _ => true,
    }
}

impl Listener for Auditor {
    fn is_enabled(&self, probe: &Probe) -> bool {
        probe.provider == "fbt"
    }

    fn fire(&mut self, firing: &Firing) {
        let prototype = firing.probe.prototype.unwrap();
        let mut lacks = |name| self.lacking.entry(prototype.name).or_default().insert(name);
        if firing.probe.name == "return" {
            if firing.args[1].is_none() && prototype.returns != Returns::Other(None) {
                lacks("the result");
            }
            return;
        }
        assert!(firing.args.len() <= prototype.parameters.len(), "{}", prototype.name);
        for (index, parameter) in prototype.parameters.iter().enumerate() {
            match firing.args.get(index).and_then(Option::as_ref) {
                Some(value) => {
                    assert!(suits(parameter.name, value), "{}: {}", prototype.name, parameter.name);
                }
                None if parameter.source.is_some() => _ = lacks(parameter.name),
                None => {}
            }
        }
    }
}

/// What is lacking is of a call that fails early, of libc's own threads, or of a log being replayed.
#[test]
fn arguments_are_of_their_kinds_and_few_are_ever_lacking() {
    let mut auditor = Auditor::default();
    for (_, scenario) in corpus().iter().filter(|(_, scenario)| !scenario.is_trace()) {
        let (mut driver, mut providers) = (scenario.0.clone().start(), Providers::new(auditor));
        while driver.tick(&mut providers).unwrap() {}
        auditor = providers.listener;
    }
    let line = |(function, names): (&&str, &BTreeSet<&str>)| {
        format!("{function}: {}\n", Vec::from_iter(names.iter().copied()).join(", "))
    };
    expect![[r#"
        contract_ctor: ct, type
        contract_process_fork: cp
        dnlc_lookup: dvp
        dnlc_update: dvp, vp
        fcntl: arg, arg1
        fifo_close: count, offset
        port_pfp_setup: vp
        portfs: a0, a1, a2, a3, a4, opcode
        pwrite: cbuf
        zfs_create: dvp, excl
        zfs_freesp: off, zp
        zfs_link: svp, tdvp
        zfs_link_destroy: tx
        zfs_remove: dvp
        zfs_rename: sdvp, tdvp
        zfs_rmnode: zp
        zfs_write: ioflag, uio, vp
    "#]]
    .assert_eq(&auditor.lacking.iter().map(line).collect::<String>());
}

#[test]
fn every_function_has_a_prototype_unless_the_kernel_lacks_it() {
    let without = Func::NAMES.iter().filter(|name| Prototype::of(name).is_none());
    let of_libc = ["_file_set", "_aio_do_request", "_aio_rw", "mqueue_spawner"];
    let of_the_model = ["strrput", "trap", "fs_close", "fs_open"];
    assert_eq!(Vec::from_iter(without.copied()), [of_libc, of_the_model].concat());
    for prototype in PROTOTYPES.values().filter(|prototype| !prototype.is_system_call()) {
        assert!(Func::NAMES.contains(&prototype.name), "{} is never entered", prototype.name);
    }
}

#[test]
fn every_system_call_that_is_made_has_a_prototype() {
    let calls = include_str!("../dtrace/model/syscalls.rs").split("call!(\"").skip(1);
    let made: BTreeSet<_> = calls.map(|call| call.split('"').next().unwrap()).collect();
    assert!(made.len() > 80);
    for name in made {
        assert!(Prototype::of(name).is_some_and(Prototype::is_system_call), "{name}");
    }
}

#[test]
fn functions_have_the_arguments_that_the_real_ones_have() {
    let script = r#"fbt::zfs_lookup:entry { printf("%s/%s ", args[0]->v_path, stringof(arg1)); }
        fbt::zfs_lookup:return /arg1/ { printf("=%d ", arg1); }
        fbt::zfs_write:entry { printf("%d@%d:%d ", args[1]->uio_resid, args[1]->uio_loffset, arg2); }
        fbt::write:return { printf("wrote %d ", arg1); }
        fbt::zfs_close:entry { printf("count %d ", arg2); }
        fbt::fd_reserve:entry { printf("[%d %d] ", arg1, arg2); }"#;
    let subject = "fd = open(\"/tmp/f\", O_WRONLY | O_CREAT | O_APPEND, 0644)\n\
        write(fd, \"abc\", 3)\nwrite(fd, \"de\", 2)\ncopy = dup(fd)\nclose(copy)";
    assert_eq!(
        quiet(script, subject),
        "[3 1] //tmp /tmp/f =2 3@0:8 wrote 3 2@3:8 wrote 2 [4 1] count 2 [4 -1]"
    );
}

#[test]
fn a_function_of_libc_makes_the_system_calls_that_the_real_one_does() {
    let calls =
        |subject| quiet(r#"syscall:::return { printf("%s=%d ", probefunc, arg0); }"#, subject);
    assert_eq!(calls("fopen(\"/tmp/f\", \"a\")"), "open=3 lseek=0");
    assert_eq!(calls("closefrom(1)"), "close=0 close=0");
    assert_eq!(calls("dup3(0, 0, 0)\ndup3(0, 7, 0)"), "fcntl=7");
    assert_eq!(calls("unlink(\"/x\")\nunlinkat(AT_FDCWD, \"/x\", 0)"), "unlink=-1 unlinkat=-1");
    assert_eq!(
        calls("socketpair(AF_UNIX, SOCK_STREAM, 0, pair)"),
        "so_socket=3 so_socket=4 so_socketpair=0 close=0"
    );
}

#[test]
fn a_stack_begins_at_the_system_call() {
    let stack = quiet("fbt::fifo_write:entry { stack(); exit(0); }", PIPE);
    let frames = Vec::from_iter(stack.split_whitespace());
    assert_eq!(frames, ["genunix`fop_write", "genunix`write", "unix`sys_syscall"]);
}

#[test]
fn a_process_that_is_killed_is_in_no_system_call() {
    let script = "fbt::closeall:entry { stack(); }";
    let subject = "pipe(p)\nchild = fork()\nchild: read(p[0], buf, 1)\nkill(child, SIGKILL)";
    let frames = quiet(script, subject);
    let expected = ["genunix`proc_exit", "genunix`psig", "unix`sys_syscall"];
    assert_eq!(Vec::from_iter(frames.split_whitespace()), expected);
    let idle = "child = fork()\nkill(child, SIGKILL)";
    assert_eq!(quiet("fbt::psig: { trace(probename); }", idle), "entry");
}
