//! Problems on ZFS. Each is on one of four themes.

use super::{Dice, Problem};

const RECORD: usize = 4096;

pub fn problem(dice: &mut Dice) -> Vec<String> {
    const THEMES: [Problem; 4] = [cache, snapshots, crashes, damage];
    let mut lines = vec!["view zfs\ndetail calls".to_owned()];
    lines.extend(THEMES[dice.below(THEMES.len())](dice));
    lines
}

/// A file of so many records, on the disk and in no cache.
fn file_of(records: usize) -> String {
    format!(
        "zfs_set(\"recordsize\", {RECORD})\n\
         fd = open(\"/tmp/f\", O_RDWR | O_CREAT, 0644)\n\
         write(fd, \"data\", {records} * {RECORD})\n\
         sync()\n\
         drop_caches()"
    )
}

fn read(record: usize) -> String {
    format!("pread(fd, buf, 16, {record} * {RECORD})")
}

fn write(record: usize, length: usize) -> String {
    format!("pwrite(fd, \"new\", {length}, {record} * {RECORD})")
}

fn cache(dice: &mut Dice) -> Vec<String> {
    let records = 4 + dice.below(2);
    let mut lines = vec![file_of(records), read(dice.below(records)), read(dice.below(records))];
    lines.push(format!(
        "start\n> The file has {records} records of {RECORD} bytes. See which are in memory."
    ));
    for _ in 0..2 {
        let length = [3, 3, RECORD][dice.below(3)];
        lines.push(write(dice.below(records), length));
        lines.push(read(dice.below(records)));
    }
    lines.push(format!("pread(fd, buf, {records} * {RECORD}, 0)\nsync()"));
    lines
}

fn snapshots(dice: &mut Dice) -> Vec<String> {
    let mut lines = vec![file_of(3), "zfs_snapshot(\"monday\")".into()];
    lines.push(format!("{}\nsync()", write(dice.below(3), RECORD)));
    lines.push("start\n> A snapshot needs the blocks that were born no later than it was.".into());
    for round in 0..3 {
        lines.push(write(dice.below(3), [3, RECORD][dice.below(2)]));
        lines.push(if round == 1 { "zfs_snapshot(\"tuesday\")" } else { "sync()" }.into());
    }
    lines.push(format!("zfs_destroy(\"{}\")", dice.pick(&["monday", "tuesday"])));
    lines
}

fn crashes(dice: &mut Dice) -> Vec<String> {
    let mut lines = vec![
        "mkfile(\"/tmp/other\", \"\")\n\
         start\n> A change outlasts a crash if its txg has synced, or if the intent log on the disk \
         has it."
            .to_owned(),
    ];
    for name in ["first", "second"] {
        lines.push(format!(
            "fd = open(\"/tmp/{name}\", O_WRONLY | O_CREAT, 0644)\n\
             other = open(\"/tmp/other\", O_RDONLY)"
        ));
        for letter in ["a", "b", "c"] {
            lines.push(format!("write(fd, \"{letter}\", 1)"));
            let then = ["fsync(fd)", "fsync(other)", "advance(3s)", "advance(3s)"];
            lines.extend(then.get(dice.below(then.len() + 2)).map(|call| String::from(*call)));
        }
        lines.push("crash()".into());
    }
    lines
}

fn damage(dice: &mut Dice) -> Vec<String> {
    let mut lines = vec![file_of(4), read(dice.below(4)), read(dice.below(4))];
    lines.push(
        "start\n> A record has one copy on the disk, and an indirect block has two. Each has its \
         checksum in its pointer."
            .into(),
    );
    let first = dice.below(4);
    for record in [first, (first + 1) % 4] {
        lines.push(format!("corrupt(fd, 0, {record})\n{}", read(record)));
    }
    lines.extend((0..1 + dice.below(2)).map(|_| "corrupt(fd, 1, 0)".to_owned()));
    lines.push(format!("drop_caches()\n{}", read((first + 2) % 4)));
    lines
}
