//! Which scenarios get a pool, and the limits of one.

use crate::driver::StepEvent;
use crate::limits;
use crate::tests::parse;
use std::ops::ControlFlow;

fn has_pool(text: &str) -> bool {
    let scenario = parse(text);
    assert_eq!(scenario.run(|_| ControlFlow::Continue(())).mismatches, [], "{text}");
    let mut driver = scenario.0.start();
    while driver.tick(&mut |_: StepEvent| {}).unwrap() {}
    driver.machine().kernel.pool().is_some()
}

#[test]
fn a_call_a_function_a_root_or_the_view_of_zfs_turns_the_pool_on() {
    for line in ["fsync(0)", "sync()", "x = dnode_t(0)", "check len(zh_log) == 0", "view zfs"] {
        assert!(has_pool(&format!("dup(0)\n{line}")), "{line}");
    }
}

#[test]
fn a_synchronous_open_or_a_constant_does_not() {
    assert!(!has_pool(
        "fd = open(\"/tmp/f\", O_RDWR | O_CREAT | O_SYNC)\nwrite(fd, \"x\", 1) => 1"
    ));
    assert!(!has_pool("open(\"/etc/passwd\", O_WRONLY | O_DSYNC) => 3"));
    assert!(!has_pool("dup(0)\ncheck TX_WRITE == 9\nstat(\"/.zfs\", &st) => ENOENT"));
}

#[test]
fn a_name_that_release_1_lacked_can_be_a_variable_with_no_pool() {
    let names =
        "zh_log zl_itx_list tx_open_txg TX_WRITE WR_COPIED EBADE sync crash fsync dnode_t zfs";
    for name in names.split(' ') {
        for text in [
            "NAME = dup(0)\ncheck NAME == 3\ndup2(0, 3) => NAME",
            "pipe(NAME)\nclose(NAME[0]) => 0",
            "NAME = thread()\nNAME: dup(0) => 3",
            "repeat 1 as NAME {\ndup(NAME) => 3\n}",
            "repeat 2 as i {\ncheck i == 0 || NAME == 3\nNAME = dup(0)\n}",
        ] {
            assert!(!has_pool(&text.replace("NAME", name)), "{name} in {text}");
        }
    }
}

fn error_of(text: &str) -> String {
    parse(text).run(|_| ControlFlow::Continue(())).error.expect("it is stopped").to_string()
}

#[test]
fn a_run_stops_at_a_limit_of_the_pool_and_names_it() {
    let error = error_of("fd = creat(\"/tmp/f\")\nsync()\nwrite(fd, \"\", 9223372036854775807)");
    assert!(error.starts_with("3:") && error.contains(&limits::RECORDS.to_string()), "{error}");
    let error = error_of("repeat 9999 as i {\nzfs_snapshot(\"s\" + i)\n}");
    assert!(error.contains(&format!("{} snapshots", limits::SNAPSHOTS)), "{error}");
    assert!(error_of("dup(0)\nx = arcstat(\"size\")").contains("\"data_size\""));
}

#[test]
fn a_search_through_emptied_indirect_blocks_counts_as_work() {
    let emptied = r#"
        zfs_set("recordsize", 512)
        zfs_set("zfs_default_ibs", 12)
        fd = open("/tmp/f", O_RDWR | O_CREAT)
        repeat 500 as i {
            pwrite(fd, "x", 1, i * 32 * 512)
        }
    "#;
    let cut = "ftruncate(fd, 0)\nftruncate(fd, 1 << 40)";
    for call in ["pread(fd, buf, 1 << 40, 0)", cut] {
        let text = format!("{emptied}{cut}\nrepeat 200 {{\n{call}\n}}");
        let mut driver = parse(&text).0.start();
        while driver.tick(&mut |_: StepEvent| {}).unwrap() {}
        assert!(driver.machine().work > 200 * 500, "{call}");
    }
}
