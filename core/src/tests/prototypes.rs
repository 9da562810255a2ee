//! The arguments and results that probes give, over every lesson and case.

use super::corpus;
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
