//! ZFS below the znode: what goes to the disk or comes from it, and what is left after a crash.

mod cache;
mod crash;
mod sync;

use super::Draft;
use super::call::Call;
use super::data::around;
use crate::explain::zfs_name;
use crate::kernel::Probe;
use crate::kernel::fs::zfs::pool::{BlockStep, Bookmark, Obj, Role, ZfsProbe};
use crate::markdown::code;
use crate::view::View;
use crate::words::shorten;

/// A reader who is shown another view gets that view's questions.
pub fn question(call: &Call) -> Option<Draft> {
    call.before().pool()?;
    if call.is(&["crash"]) {
        return crash::content(call);
    }
    if !call.is_in(View::Zfs) {
        None
    } else if call.is(&["read", "pread"]) {
        cache::damage(call).or_else(|| cache::read(call))
    } else if call.is(&["write", "pwrite"]) {
        cache::write(call)
    } else if call.is(&["sync", "advance", "zfs_snapshot"]) {
        sync::fate(call).or_else(|| sync::blocks_written(call))
    } else if call.is(&["zfs_destroy"]) {
        sync::fate_in_destroy(call)
    } else {
        None
    }
}

/// What the call does to the blocks of files and directories.
fn block_steps<'a>(call: &'a Call) -> impl Iterator<Item = (Bookmark, BlockStep)> + 'a {
    call.steps.iter().filter_map(|step| match step.probe {
        Probe::Zfs(ZfsProbe::Block(Role::Of(place), step)) => Some((place, step)),
        _ => None,
    })
}

fn name(call: &Call, obj: Obj) -> String {
    match zfs_name(call.before(), obj) {
        Some(name) => code(&shorten(&name, 24)),
        None => format!("object {}", obj.id.0),
    }
}

/// The options of a question whose answer is a count of at most `most`.
fn counts(call: &Call, right: u64, guesses: &[u64], most: u64) -> Vec<String> {
    let guesses: Vec<_> = guesses.iter().map(|guess| *guess as i64).collect();
    let counts = around(right as i64, &guesses, call.dice());
    counts.iter().filter(|count| **count as u64 <= most).map(i64::to_string).collect()
}
