//! What a file holds after a power cut.

use super::{Call, Draft};
use crate::inspect::quote;
use crate::kernel::fs::zfs::pool::{LogStep, Obj, SyncMode, ZfsProbe};
use crate::kernel::fs::zfs::{Body, ROOT, ZnodeId};
use crate::kernel::{Kernel, Probe};
use crate::markdown::code;
use crate::teach::question::brief;
use crate::words::{capital, count, shorten};

/// How many bytes an option shows.
const SHOWN: usize = 16;
const MISSING: &str = "There is no such file";
const EMPTY: &str = "Nothing: it is empty";

/// The file at `path`, with no step taken and no link followed.
fn file_at(k: &Kernel, path: &str) -> Option<ZnodeId> {
    path.split('/').skip(1).try_fold(ROOT, |dir, name| match &k.znodes.get(dir)?.body {
        Body::Directory(directory) => directory.find(name),
        _ => None,
    })
}

/// What `path` holds, as an option.
fn held(k: &Kernel, path: &str) -> String {
    let Some(id) = file_at(k, path) else { return MISSING.into() };
    let size = k.znodes[id].z_size;
    let bytes = k.file_bytes(id, 0, size.min(SHOWN as u64 + 1));
    let text = code(&quote(&bytes, SHOWN));
    match size {
        0 => EMPTY.into(),
        _ if size > SHOWN as u64 => format!("{text} ({size} bytes)"),
        _ => text,
    }
}

/// One of the regular files that have changed lately. It is one with unsynced changes, if any has.
fn subject(call: &Call) -> Option<ZnodeId> {
    let (k, mut files) = (call.before(), vec![]);
    call.look_back(&mut |event| {
        if let Probe::Zfs(ZfsProbe::Log(LogStep::Assigned(itx))) = event.probe {
            files.push(itx.lr_foid);
        }
    });
    files.sort_by_key(|id| id.0);
    files.dedup();
    files.retain(|id| {
        let is_regular = k.znodes.get(*id).is_some_and(|it| matches!(it.body, Body::File(_)));
        is_regular && file_at(k, &k.spa().path_of(Obj::live(*id))) == Some(*id)
    });
    if files.iter().any(|id| k.spa().is_dirty(*id)) {
        files.retain(|id| k.spa().is_dirty(*id));
    }
    (!files.is_empty()).then(|| files[call.dice().below(files.len())])
}

pub fn content(call: &Call) -> Option<Draft> {
    let (k, id) = (call.before(), subject(call)?);
    let path = k.spa().path_of(Obj::live(id));
    // Each state that the file has been in between two calls, so that the right one is not marked.
    let mut states = vec![];
    call.look_back(&mut |event| {
        if *event.probe == Probe::Entry {
            states.push(held(event.kernel, &path));
        }
    });
    states.push(held(k, &path));
    states.reverse();
    states.extend([MISSING.into(), EMPTY.into()]);

    let right = held(call.after(), &path);
    let is_whole = right == states[0];
    // The option of a long file may not show what has been lost.
    let is_long = k.znodes[id].z_size > SHOWN as u64;
    if is_whole && is_long && k.spa().is_dirty(id) {
        return None;
    }
    let prompt = format!("What does {} hold afterwards?", code(&shorten(&path, 40)));
    Some(Draft { prompt, right, others: states, reason: reason(call, id, is_whole) })
}

fn reason(call: &Call, id: ZnodeId, is_whole: bool) -> String {
    let pool = call.before().spa();
    let synced = pool.spa_last_synced_txg();
    if is_whole && !pool.is_dirty(id) {
        return format!(
            "Its changes had synced by txg {synced}, so the tree on the disk has them."
        );
    }
    let logged = pool.disk.live_log().filter(|(_, record)| record.lr_foid == id).count();
    let commits = |probe: &Probe| matches!(probe, Probe::Zfs(ZfsProbe::Log(LogStep::Committed(itx))) if itx.lr_foid == id);
    let mut sentences = vec![match logged {
        0 => format!(
            "Txg {} had not synced, and the intent log on the disk had nothing about the file. So \
             it is as txg {synced} left it.",
            pool.txg.open
        ),
        _ => format!(
            "{} left {} to the file in the intent log on the disk, for the mount to redo.",
            capital(&call.cause(commits).unwrap_or("a commit".into())),
            count(logged, "change")
        ),
    }];
    if logged > 0 && !is_whole {
        sentences.push("The rest was only in memory.".into());
    }
    if pool.settings.sync == SyncMode::Disabled && !is_whole {
        sentences.push("With `sync` disabled, `fsync` does nothing.".into());
    }
    brief(sentences)
}
