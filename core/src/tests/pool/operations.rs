//! Random programs on a few files under `/tmp`, whose calls never sleep.

use proptest::prelude::*;
use proptest::sample::select;
use std::fmt;

/// A path from `/tmp`, or the name of a snapshot.
pub type Name = &'static str;

#[derive(Clone, Debug)]
pub enum Operation {
    Open {
        path: Name,
        is_sync: bool,
        truncates: bool,
    },
    OpenInSnapshot {
        snapshot: Name,
        path: Name,
    },
    Close(i32),
    Write {
        fd: i32,
        offset: u64,
        text: String,
        length: u64,
    },
    Read {
        fd: i32,
        offset: u64,
        length: u64,
    },
    Truncate {
        fd: i32,
        size: u64,
    },
    Fsync(i32),
    Link(Name, Name),
    Rename(Name, Name),
    Unlink(Name),
    Mkdir(Name),
    Rmdir(Name),
    Sync,
    /// Long enough for the open txg to sync.
    Wait,
    Snapshot(Name),
    Destroy(Name),
    Rollback(Name),
    Crash,
    SetSync(Name),
    /// A call that changes no file and promises nothing.
    Other(String),
}

use Operation::*;

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Open { path, is_sync, truncates } => {
                let sync = if *is_sync { " | O_SYNC" } else { "" };
                let trunc = if *truncates { " | O_TRUNC" } else { "" };
                write!(f, "open(\"/tmp/{path}\", O_RDWR | O_CREAT{sync}{trunc}, 0644)")
            }
            OpenInSnapshot { snapshot, path } => {
                write!(f, "open(\"/.zfs/snapshot/{snapshot}/tmp/{path}\", O_RDONLY)")
            }
            Close(fd) => write!(f, "close({fd})"),
            Write { fd, offset, text, length } => {
                write!(f, "pwrite({fd}, {text:?}, {length}, {offset})")
            }
            Read { fd, offset, length } => write!(f, "pread({fd}, buf, {length}, {offset})"),
            Truncate { fd, size } => write!(f, "ftruncate({fd}, {size})"),
            Fsync(fd) => write!(f, "fsync({fd})"),
            Link(old, new) => write!(f, "link(\"/tmp/{old}\", \"/tmp/{new}\")"),
            Rename(old, new) => write!(f, "rename(\"/tmp/{old}\", \"/tmp/{new}\")"),
            Unlink(path) => write!(f, "unlink(\"/tmp/{path}\")"),
            Mkdir(path) => write!(f, "mkdir(\"/tmp/{path}\")"),
            Rmdir(path) => write!(f, "rmdir(\"/tmp/{path}\")"),
            Sync => f.write_str("sync()"),
            Wait => f.write_str("advance(5s)"),
            Snapshot(name) => write!(f, "zfs_snapshot({name:?})"),
            Destroy(name) => write!(f, "zfs_destroy({name:?})"),
            Rollback(name) => write!(f, "zfs_rollback({name:?})"),
            Crash => f.write_str("crash()"),
            SetSync(mode) => write!(f, "zfs_set(\"sync\", {mode:?})"),
            Other(call) => f.write_str(call),
        }
    }
}

pub fn text_of(operations: &[Operation]) -> String {
    operations.iter().map(|operation| format!("{operation}\n")).collect()
}

fn fd() -> impl Strategy<Value = i32> {
    prop_oneof![4 => 3..5, 1 => 5..7]
}

fn file() -> impl Strategy<Value = Name> {
    select(&["a", "a", "b", "b", "d/a", "e/a"][..])
}

fn directory() -> impl Strategy<Value = Name> {
    select(&["d", "e"][..])
}

fn snapshot() -> impl Strategy<Value = Name> {
    select(&["s", "s", "t", "u"][..])
}

/// Mostly at the edge of a block, or beside one.
fn offset() -> impl Strategy<Value = u64> {
    let edge = select(&[0u64, 0, 0, 512, 1024, 4096, 16384, 32768, 131072, 1 << 40][..]);
    let beside = (edge, -2..=2i64).prop_map(|(edge, by)| edge.saturating_add_signed(by));
    prop_oneof![3 => beside, 1 => 0..3000u64, 1 => 0..70000u64]
}

fn length() -> impl Strategy<Value = u64> {
    prop_oneof![4 => 1..1500u64, 3 => select(&[512, 4096, 32767, 32768, 40000][..])]
}

/// The calls that a run with no pool has too.
pub fn on_files() -> impl Strategy<Value = Operation> {
    let open = (file(), prop::bool::weighted(0.3), prop::bool::weighted(0.2));
    let write = (fd(), offset(), "[a-z]{1,12}", length());
    prop_oneof![
        3 => open.prop_map(|(path, is_sync, truncates)| Open { path, is_sync, truncates }),
        1 => fd().prop_map(Close),
        10 => write.prop_map(|(fd, offset, text, length)| Write { fd, offset, text, length }),
        3 => (fd(), offset(), length()).prop_map(|(fd, offset, length)| Read { fd, offset, length }),
        3 => (fd(), offset()).prop_map(|(fd, size)| Truncate { fd, size }),
        1 => (file(), file()).prop_map(|(old, new)| Link(old, new)),
        2 => (file(), file()).prop_map(|(old, new)| Rename(old, new)),
        1 => file().prop_map(Unlink),
        1 => prop_oneof![
            directory().prop_map(Mkdir),
            directory().prop_map(Rmdir),
            (directory(), directory()).prop_map(|(old, new)| Rename(old, new)),
        ],
        1 => Just(Wait),
    ]
}

/// The calls of the pool that no program can tell from doing nothing, until the power fails.
pub fn unnoticed() -> impl Strategy<Value = Operation> {
    const OTHERS: &[&str] = &[
        "drop_caches()",
        "advance(100ms)",
        r#"zfs_set("recordsize", 2048)"#,
        r#"zfs_set("recordsize", 32768)"#,
        r#"zfs_set("recordsize", 131072)"#,
        r#"zfs_set("zfs_arc_max", 5000)"#,
    ];
    prop_oneof![
        5 => fd().prop_map(Fsync),
        1 => Just(Sync),
        1 => select(&["standard", "standard", "always", "disabled"][..]).prop_map(SetSync),
        3 => select(OTHERS).prop_map(|call| Other(call.into())),
    ]
}

pub fn any_operation() -> impl Strategy<Value = Operation> {
    prop_oneof![
        26 => on_files(),
        10 => unnoticed(),
        3 => snapshot().prop_map(Snapshot),
        1 => snapshot().prop_map(Destroy),
        1 => snapshot().prop_map(Rollback),
        1 => (snapshot(), file()).prop_map(|(snapshot, path)| OpenInSnapshot { snapshot, path }),
        1 => Just(Crash),
    ]
}

/// Two files are open from the start, and again after each crash.
pub fn program(
    operation: impl Strategy<Value = Operation>,
    most: usize,
) -> impl Strategy<Value = Vec<Operation>> {
    let recordsize = select(&[512, 4096, 4096, 32768, 32768, 131072][..]);
    (recordsize, prop::collection::vec(operation, 1..most)).prop_map(|(recordsize, chosen)| {
        let opens = || ["a", "b"].map(|path| Open { path, is_sync: false, truncates: false });
        let mut all = vec![
            Other(format!("zfs_set(\"recordsize\", {recordsize})")),
            Other("zfs_set(\"zfs_default_ibs\", 12)".into()),
            Mkdir("d"),
        ];
        all.extend(opens());
        for operation in chosen {
            let is_crash = matches!(operation, Crash);
            all.push(operation);
            all.extend(opens().into_iter().filter(|_| is_crash));
        }
        all
    })
}
