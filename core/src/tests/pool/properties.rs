//! What holds for any program on a pool, wherever the power fails.

use super::operations::{Operation, any_operation, on_files, program, text_of, unnoticed};
use super::reference::{File, Reference, Snapshots, State};
use crate::driver::StepEvent;
use crate::explain::Explanation;
use crate::inspect::{Object, Value, zdb};
use crate::kernel::fs::zfs::pool::{Content, Obj, Pool, Txg};
use crate::kernel::fs::zfs::{Body, Directory, ROOT};
use crate::kernel::proc::{MAIN, ThreadId};
use crate::kernel::store::Bytes;
use crate::kernel::{Kernel, Outcome, Probe, Reply};
use crate::markdown::plain;
use crate::shell::Filter;
use crate::tests::programs::{concurrent_program, contract_program, port_program};
use crate::tests::{parse, play, seeded};
use proptest::prelude::*;
use std::rc::Rc;

fn file_of(data: &Bytes) -> File {
    let bytes = data.runs().flat_map(|(offset, run)| (offset..).zip(run.iter().copied()));
    File { size: data.len(), bytes: bytes.filter(|(_, byte)| *byte != 0).collect() }
}

fn directory(pool: &Pool, obj: Obj) -> &Directory {
    let Some(Content::Zap(names)) = pool.synced_tree(obj).unwrap().content(0, 0) else {
        panic!("{obj:?} is no directory")
    };
    names
}

/// What the disk has under `/tmp`, in the dataset or in a snapshot.
fn state_on_disk(pool: &Pool, snapshot: Option<Txg>) -> State {
    let tmp = directory(pool, Obj { snapshot, id: ROOT }).find("tmp").unwrap();
    let (mut state, mut to_list) = (State::default(), vec![(String::new(), tmp)]);
    while let Some((prefix, dir)) = to_list.pop() {
        for &(ref name, id) in directory(pool, Obj { snapshot, id: dir }).names() {
            let tree = pool.synced_tree(Obj { snapshot, id }).expect("a name leads to a dnode");
            let znode = tree.phys.bonus.as_ref().unwrap();
            state.names.insert(format!("{prefix}{name}"), id.0);
            if let Body::Directory(_) = znode.body {
                to_list.push((format!("{prefix}{name}/"), id));
            } else {
                state.files.insert(id.0, Rc::new(file_of(&tree.bytes(0, znode.z_size))));
            }
        }
    }
    state
}

fn snapshots_on_disk(pool: &Pool) -> Snapshots {
    let state = |txg| Rc::new(state_on_disk(pool, Some(txg)));
    pool.mos.snapshots.iter().map(|it| (it.name.to_string(), state(it.txg))).collect()
}

/// The disk is whole, and a mount makes a sound machine of it.
fn cut_power(kernel: &Kernel) -> Kernel {
    kernel.spa().disk.assert_whole();
    let after = kernel.after_power_cut().expect("the pool can be mounted");
    after.assert_invariants();
    assert!(after.spa().z_unlinkedobj.is_empty());
    after
}

fn judge_result(reference: &Reference, operation: &Operation, reply: &Reply) {
    if let (&Operation::Read { fd, offset, length }, Reply::Data { data, .. }) = (operation, reply)
    {
        assert_eq!(file_of(data), reference.file(fd).unwrap().read(offset, length), "{operation}");
    }
}

fn cut_at_every_step(operations: &[Operation]) {
    let mut reference = Reference::new(Kernel::boot().znodes.next_id().0);
    let mut is_to_succeed = false;
    play(&parse(&text_of(operations)), |event| {
        let operation = &operations[event.call.number];
        match event.probe {
            Probe::Entry => is_to_succeed = reference.begin(operation).is_some(),
            Probe::Return(Outcome::Returned(reply)) => {
                assert!(is_to_succeed, "{operation} has succeeded");
                judge_result(&reference, operation, reply);
                reference.finish(operation);
            }
            Probe::Return(outcome) => assert!(!is_to_succeed, "{operation}: {outcome:?}"),
            _ => {}
        }
        let after = cut_power(event.kernel);
        let found = state_on_disk(after.spa(), None);
        reference.assert_may_survive(&found);
        reference.assert_snapshots(&snapshots_on_disk(after.spa()));
        if let (Operation::Crash, Probe::Return(_)) = (operation, event.probe) {
            reference.restart(found);
        }
    });
}

/// How each call ends, up to a line that cannot be run.
fn outcomes(text: &str) -> Vec<(ThreadId, Outcome)> {
    let (mut driver, mut outcomes) = (parse(text).0.start(), vec![]);
    let mut watch = |event: StepEvent| {
        let Probe::Return(mut outcome) = event.probe.clone() else { return };
        // Each piece of a write moves the times on by a nanosecond.
        if let Outcome::Returned(Reply::Stat(stat)) = &mut outcome {
            stat.times = crate::kernel::io::Times::AT_BOOT;
        }
        outcomes.push((event.site.thread, outcome));
    };
    while driver.tick(&mut watch) == Ok(true) {}
    outcomes
}

/// Programs with threads, pipes, sockets, ports and contracts. None writes more than a pool takes.
fn busy_program() -> impl Strategy<Value = String> {
    prop_oneof![concurrent_program(40), port_program(40), contract_program(40)]
        .prop_map(|text| text.replace("\"abc\", 1099511627776", "\"abc\", 200000"))
}

/// Every object that the inspector can reach from `roots`, having read all of its fields.
fn reach(kernel: &Kernel, roots: Vec<Object>) -> Vec<Object> {
    let (mut found, mut to_read) = (vec![], roots.into_iter().map(Value::from).collect::<Vec<_>>());
    while let Some(value) = to_read.pop() {
        match value {
            Value::Object(object) if found.contains(&object) => continue,
            Value::Object(object) => found.push(object),
            _ => {}
        }
        to_read.extend(value.field_names().iter().filter_map(|name| value.field(kernel, name)));
        to_read.extend((0..value.len(kernel).unwrap_or(0)).filter_map(|i| value.item(kernel, i)));
    }
    found
}

fn damage() -> impl Strategy<Value = Operation> {
    let corrupt = (3..5, 0..3, 0..2).prop_map(|(fd, level, blkid)| {
        format!("repeat 2 {{\ncorrupt({fd}, {level}, {blkid})\n}}\ndrop_caches()")
    });
    prop_oneof![4 => corrupt, 1 => Just(r#"mkfile("/tmp/a", "text")"#.into())]
        .prop_map(Operation::Other)
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn a_power_cut_at_any_step_keeps_every_promise(operations in program(any_operation(), 50)) {
        cut_at_every_step(&operations);
    }

    /// `play` accounts for every block after each call.
    #[test]
    fn damage_never_leaves_the_pool_unsound(
        operations in program(prop_oneof![8 => any_operation(), 1 => damage()], 80),
    ) {
        play(&parse(&text_of(&operations)), |event| {
            if let Probe::Return(_) = event.probe {
                cut_power(event.kernel);
            }
        });
    }

    #[test]
    fn any_step_has_words_and_any_call_can_be_asked_about(
        operations in program(prop_oneof![8 => any_operation(), 1 => damage()], 50),
    ) {
        let scenario = parse(&format!("view zfs\n{}", text_of(&operations)));
        play(&scenario, |event| {
            let Explanation { caption, listing, .. } = Explanation::of(&*scenario.0, event);
            assert!(caption.ends_with('.') && listing.is_some(), "{caption}");
            if let Probe::Zfs(probe) = event.probe {
                assert!(zdb(event.kernel, probe.obj().map(Object::Dnode)).ends_with('\n'));
            }
        });
        for question in scenario.record().questions(0, Filter::default()) {
            prop_assert!(plain(&question.reason).chars().count() <= 220, "{question:?}");
        }
    }

    #[test]
    fn a_pool_changes_no_result_of_a_call_on_files(
        operations in program(prop_oneof![3 => on_files(), 1 => unnoticed()], 100),
    ) {
        use Operation::{Fsync, Other, SetSync, Sync};
        let is_plain = |it: &Operation| !matches!(it, Fsync(_) | Other(_) | SetSync(_) | Sync);
        let with_pool = outcomes(&text_of(&operations));
        prop_assert_eq!(with_pool.len(), operations.len());
        let (plain, wanted): (Vec<_>, Vec<_>) =
            operations.into_iter().zip(with_pool).filter(|(it, _)| is_plain(it)).unzip();
        prop_assert_eq!(outcomes(&text_of(&plain)), wanted);
    }

    #[test]
    fn a_pool_changes_no_result_of_any_other_call(text in busy_program()) {
        prop_assert_eq!(outcomes(&format!("view zfs\n{text}")), outcomes(&text));
    }

    #[test]
    fn a_power_cut_leaves_only_main_whatever_was_going_on(text in busy_program()) {
        let mut driver = parse(&format!("view zfs\n{text}")).0.start();
        let mut watch = |event: StepEvent| {
            if event.number.is_multiple_of(16) {
                cut_power(event.kernel);
            }
        };
        let mut calls = 0;
        while driver.tick(&mut watch) == Ok(true) {
            let kernel = &driver.machine().kernel;
            if !kernel.is_idle() || driver.machine().calls < calls + 8 {
                continue;
            }
            calls = driver.machine().calls;
            let after = cut_power(kernel);
            prop_assert_eq!(&**after.pids, [after.threads[MAIN].t_procp]);
            let procs = kernel.procs.iter().map(|(pid, _)| Object::Proc(pid));
            let threads = kernel.threads.iter().map(|(tid, _)| Object::Thread(tid));
            // A variable may still name any of these.
            for object in reach(&after, reach(kernel, procs.chain(threads).collect())) {
                if let Object::Port(_) | Object::Sonode(_) | Object::Fifonode(_) = object {
                    prop_assert!(object.is_freed(&after));
                }
            }
        }
    }
}

#[test]
fn a_power_cut_inside_a_call_that_has_paused_keeps_every_promise() {
    use Operation::*;
    let write = |text: &str| Write { fd: 3, offset: 1, text: text.into(), length: 270 * 512 };
    cut_at_every_step(&[
        Other(r#"zfs_set("recordsize", 512)"#.into()),
        Open { path: "a", is_sync: false, truncates: false },
        write("logged"),
        Fsync(3),
        Crash,
    ]);
}

/// Checkpoints fall inside each kind of long call.
#[test]
fn seeking_into_a_long_call_gives_the_state_that_playing_does() {
    let text = std::fs::read_to_string("../tests/rules/zfs/long-calls.fds").unwrap();
    let scenario = parse(&text.replace("300 * 512", "9000 * 512"));
    let timeline = scenario.record();
    let machine = play(&scenario, |event| {
        if event.number % 7919 == 0 {
            assert!(timeline.frame(event.number).kernel == *event.kernel, "step {}", event.number);
        }
    });
    assert_eq!(machine.steps, timeline.steps());
}
