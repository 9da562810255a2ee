//! A transaction group on its way to the disk, and what it does to snapshots.

use super::{Context, blocks, code, entries};
use crate::inspect::Value::Duration;
use crate::kernel::fs::zfs::pool::{Txg, TxgStep};

impl Context<'_> {
    pub(super) fn txg_step(&self, txg: Txg, step: &TxgStep) -> String {
        use TxgStep::*;
        let pool = self.k.spa();
        match *step {
            Quiescing { is_timed } => {
                let reason = match is_timed {
                    true => {
                        format!("The timer of {} has run out", Duration(pool.settings.txg_timeout))
                    }
                    false => "The call needs the changes on the disk".into(),
                };
                format!(
                    "{reason}, so **txg {txg} closes** (it quiesces). Any new change joins txg {}.",
                    txg + 1
                )
            }
            Syncing if pool.dirty.next(0).is_none() => format!(
                "**Txg {txg} syncs.** No file has changed, so it will write only the pool's own \
                 block."
            ),
            Syncing => format!(
                "**Txg {txg} syncs**: each dirty block goes to a new address. A block holds the \
                 addresses of those below it, so the lowest go first."
            ),
            Killed { freed, dead } => killed(freed, dead),
            Snapshot(ref name) => format!(
                "**Snapshot {} keeps the pointer** to the dataset as it is in txg {txg}. No block \
                 is copied.",
                code(name)
            ),
            Destroyed { ref name, freed, kept } => destroyed(name, freed, kept),
            RolledBack { ref name, freed } => {
                let younger = match freed {
                    0 => "No block was born since".into(),
                    _ => format!("That frees {} born since", blocks(freed)),
                };
                format!(
                    "The dataset **takes the pointer of snapshot {}**, and so has its tree again. \
                     {younger}.",
                    code(name)
                )
            }
            Uberblock => format!(
                "Last, **the uberblock of txg {txg} is written**, pointing to the new tree. Until \
                 this one write, a crash would have left the old tree."
            ),
            Done { released, was_empty } => done(txg, released, was_empty),
            Loaded => {
                let log = match pool.zilog.committed {
                    0 => "is empty".into(),
                    count => format!("has {} to redo", entries(count)),
                };
                format!(
                    "ZFS starts from **the uberblock of txg {txg}**, whose tree is whole and needs \
                     no repair. The intent log {log}."
                )
            }
        }
    }
}

fn killed(freed: u64, dead: u64) -> String {
    let dropped = format!("This txg has dropped {}", blocks(freed + dead));
    let (them, they_are) = if freed + dead == 1 { ("it", "it is") } else { ("them", "they are") };
    match (freed, dead) {
        (_, 0) => format!("{dropped}. No snapshot has {them}, so {they_are} **freed**."),
        (0, _) => {
            format!("{dropped}. A snapshot has {them}, so {they_are} **kept on the dead list**.")
        }
        _ => format!(
            "{dropped}. It **frees {freed}** born after the newest snapshot, and **keeps {dead}** \
             on the dead list."
        ),
    }
}

fn destroyed(name: &str, freed: u64, kept: u64) -> String {
    let effect = match freed {
        0 => "**frees nothing**, since no block was its alone".into(),
        _ => format!("**frees {}** that only it had", blocks(freed)),
    };
    let rest = match kept {
        0 => String::new(),
        _ => format!(" An older snapshot still needs {} of the dead list.", blocks(kept)),
    };
    format!("Snapshot {} is destroyed, which {effect}.{rest}", code(name))
}

fn done(txg: Txg, released: u64, was_empty: bool) -> String {
    let state = if was_empty { "has nothing to write" } else { "is done" };
    match released {
        0 => format!(
            "**Txg {txg} {state}.** Freed blocks wait two txgs before they are used again, so that \
             the older trees stay whole."
        ),
        _ => format!(
            "Txg {txg} {state}. The space of **{} freed two txgs ago** can now be used again.",
            blocks(released)
        ),
    }
}
