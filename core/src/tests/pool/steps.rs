//! What the rules say of steps and stacks, which a scenario cannot check.

use crate::driver::{Observer, StepEvent};
use crate::kernel::fs::zfs::pool::{BlockStep, Bookmark, Role, ZfsProbe};
use crate::kernel::func::Word;
use crate::kernel::{Kernel, Probe, Site, Why};
use crate::tests::{corpus, parse, play};
use expect_test::expect;
use std::collections::BTreeSet;
use std::fmt::Debug;

fn variant(value: &dyn Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

/// The enum and the variant of a probe of ZFS, and of the step inside it.
fn variants(probe: &Probe) -> Vec<(&'static str, String)> {
    let probe = match probe {
        Probe::Zfs(probe) => probe,
        Probe::Fail { why: Why::Zfs(why), .. } => return vec![("ZfsWhy", variant(why))],
        _ => return vec![],
    };
    let inner = match probe {
        ZfsProbe::Name { step, .. } => Some(("NameStep", variant(step))),
        ZfsProbe::Block(_, step) => Some(("BlockStep", variant(step))),
        ZfsProbe::Txg(_, step) => Some(("TxgStep", variant(step))),
        ZfsProbe::Log(step) => Some(("LogStep", variant(step))),
        _ => None,
    };
    [("ZfsProbe", variant(probe))].into_iter().chain(inner).collect()
}

#[test]
fn the_scenarios_take_every_step_and_fail_in_every_way() {
    let mut unseen = BTreeSet::new();
    for text in include_str!("../../kernel/fs/zfs/pool/probe.rs").split("pub enum ").skip(1) {
        let (name, body) = text.split("\n}").next().unwrap().split_once(" {").unwrap();
        for line in body.lines().filter_map(|line| line.strip_prefix("    ")) {
            let word: String = line.chars().take_while(char::is_ascii_alphabetic).collect();
            unseen.extend((!word.is_empty()).then_some((name, word)));
        }
    }
    assert!(unseen.len() > 60);
    for (_, scenario) in corpus().iter().filter(|(name, _)| name.contains("/zfs")) {
        play(scenario, |event| {
            variants(event.probe).iter().for_each(|seen| _ = unseen.remove(seen))
        });
    }
    assert_eq!(unseen, BTreeSet::new());
}

/// The steps below the znode that the last line of `text` takes.
fn last_steps(text: &str) -> String {
    let (mut steps, scenario) = (vec![], parse(text));
    play(&scenario, |event| {
        let place = match event.probe {
            Probe::Entry => return steps.clear(),
            Probe::Zfs(ZfsProbe::Block(Role::Of(Bookmark { obj, level, blkid }), _)) => {
                format!(" {} L{level} {blkid}", event.kernel.spa().name_of(*obj))
            }
            Probe::Zfs(ZfsProbe::Block(role, BlockStep::Written { .. })) => format!(" {role:?}"),
            _ => String::new(),
        };
        steps.extend(variants(event.probe).pop().map(|(_, name)| name + &place));
    });
    steps.join(", ")
}

/// Two files on the disk, of which the first has three levels. Nothing is cached.
const FILES: &str = r#"
    zfs_set("recordsize", 512)
    zfs_set("zfs_default_ibs", 12)
    a = open("/tmp/a", O_RDWR | O_CREAT)
    b = open("/tmp/b", O_RDWR | O_CREAT)
    write(a, "a", 33 * 512)
    sync()
    drop_caches()
"#;

#[test]
fn mkfile_and_empty_txgs_take_no_steps() {
    assert_eq!(last_steps(&format!("{FILES}mkfile(\"/tmp/c\", \"text\")")), "");
    assert_eq!(last_steps(&format!("{FILES}advance(1h)")), "");
    assert_eq!(last_steps(&format!("{FILES}sync()")), "");
}

#[test]
fn only_a_miss_in_the_dnlc_searches_the_directory() {
    let lookup = "stat(\"/none\", &st)\n";
    let first = last_steps(&format!("{FILES}{lookup}"));
    assert!(first.starts_with("Miss") && first.ends_with("Searched, Entered"), "{first}");
    assert_eq!(last_steps(&format!("{FILES}{lookup}{lookup}")), "Hit");
}

#[test]
fn ancestors_are_read_from_the_top_and_dirtied_once() {
    let write = "pwrite(a, \"x\", 1, 0)\n";
    expect![
        "Miss a L2 0, Fetched a L2 0, Miss a L1 0, Fetched a L1 0, Miss a L0 0, Fetched a L0 \
        0, Assigned, Dirtied a L0 0, Dirtied a L1 0, Dirtied a L2 0, DnodeDirtied, Assigned"
    ]
    .assert_eq(&last_steps(&format!("{FILES}{write}")));
    assert_eq!(last_steps(&format!("{FILES}{write}{write}")), "Assigned, Assigned");
}

#[test]
fn a_txg_writes_from_the_data_up_and_the_uberblock_last() {
    let writes = "write(b, \"x\", 1)\npwrite(a, \"x\", 1, 32 * 512)\npwrite(a, \"x\", 1, 0)\n";
    expect!["Quiescing, Syncing, Written a L0 0, Written a L0 32, Written b L0 0, Written a L1 \
        0, Written a L1 1, Written a L2 0, Written Dnodes, Written Objset, Written Mos, Uberblock, Cleaned, Done"]
        .assert_eq(&last_steps(&format!("{FILES}{writes}advance(5s)")));
}

/// The stack at the entry of each function.
#[derive(Default)]
struct Stacks(Vec<Vec<&'static str>>);

impl Observer for Stacks {
    fn step(&mut self, event: StepEvent) {
        if *event.probe == Probe::Entry {
            self.0.clear();
        }
    }

    fn follows_functions(&self) -> bool {
        true
    }

    fn enter(&mut self, _: &Kernel, site: Site, _: &[Word]) {
        self.0.push(site.stack.iter().map(|function| function.name()).collect());
    }
}

/// The last call of `lines` makes these chains of calls in turn, each inside the chain `outer`.
/// Other frames may lie between.
fn assert_stacks(lines: &str, outer: &str, chains: &[&str]) {
    let (mut driver, mut stacks) = (parse(&format!("{FILES}{lines}")).0.start(), Stacks::default());
    while driver.tick(&mut stacks).unwrap() {}
    let mut stacks = stacks.0.iter();
    for chain in chains {
        let is_there = stacks.any(|stack| {
            let mut frames = stack.iter();
            let mut wanted = outer.split_whitespace().chain(chain.split_whitespace());
            wanted.all(|function| frames.any(|frame| *frame == function))
        });
        assert!(is_there, "{lines}: {outer} {chain}");
    }
}

#[test]
#[rustfmt::skip]
fn the_stacks_are_those_of_illumos() {
    assert_stacks("stat(\"/etc\", &st)", "zfs_lookup", &[
        "dnlc_lookup",
        "zfs_dirlook zfs_dirent_lock zap_lookup",
        "zfs_dirlook zfs_dirent_lock zfs_zget dmu_bonus_hold dnode_hold",
        "zfs_dirlook zfs_dirent_lock dnlc_update",
    ]);
    assert_stacks("pread(a, buf, 1, 0)", "zfs_read dmu_read_uio_dbuf dmu_buf_hold_array_by_dnode", &[
        "dbuf_hold dbuf_findbp",
        "dbuf_read dbuf_read_impl arc_read zio_read",
    ]);
    assert_stacks("write(b, \"x\", 1)", "zfs_write", &["dmu_write_uio_dbuf dmu_buf_will_dirty dbuf_dirty"]);
    assert_stacks("pwrite(b, \"x\", 512, 512)", "zfs_write dmu_write_uio_dbuf dmu_buf_will_fill dbuf_dirty", &[
        "dnode_new_blkid",
        "dnode_setdirty",
    ]);
    assert_stacks("pwrite(a, \"x\", 512, 0)", "dmu_buf_will_fill dbuf_dirty", &["dbuf_dirty", "dnode_setdirty"]);
    assert_stacks("write(b, \"x\", 1)\nsync()\nzfs_set(\"recordsize\", 1024)\nwrite(b, \"x\", 600)", "zfs_write", &[
        "dmu_tx_hold_write dmu_tx_check_ioerr dbuf_read",
        "dmu_tx_assign txg_hold_open",
        "zfs_grow_blocksize",
        "dmu_write_uio_dbuf",
        "zfs_log_write",
        "dmu_tx_commit",
    ]);
    assert_stacks("ftruncate(a, 0)", "zfs_freesp", &["zfs_trunc dmu_free_long_range dnode_free_range"]);
    let writes = "zfs_set(\"recordsize\", 32768)\nwrite(b, \"x\", 32769)\n";
    assert_stacks(&format!("{writes}fsync(b)"), "fdsync fop_fsync zfs_fsync zil_commit", &[
        "zil_async_to_sync",
        "zil_commit_writer zil_lwb_commit zfs_get_data dmu_sync",
        "zil_commit_writer zil_lwb_commit zfs_get_data dmu_read",
    ]);
    assert_stacks(&format!("{writes}sync()"), "", &[
        "vfs_sync zfs_sync spa_sync_allpools txg_wait_synced",
        "txg_quiesce_thread txg_quiesce",
        "txg_sync_thread spa_sync dsl_pool_sync dsl_dataset_sync dmu_objset_sync dnode_sync \
         dbuf_sync_indirect dbuf_sync_leaf dbuf_write arc_write",
        "txg_sync_thread spa_sync vdev_config_sync vdev_uberblock_sync",
        "txg_sync_thread spa_sync vdev_sync_done",
    ]);
    assert_stacks(&format!("{writes}fsync(b)\ncrash()"), "zfsvfs_setup", &[
        "zil_replay zil_parse zfs_replay_write zfs_write",
    ]);
}
