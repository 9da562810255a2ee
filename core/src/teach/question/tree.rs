//! The search for a free descriptor.

use super::call::{Call, Step};
use super::{Draft, brief, fails, texts};
use crate::driver::Ending;
use crate::kernel::Probe;
use crate::kernel::fd::{Fd, FileProbe, TreeProbe, csize, rparent};
use crate::view::View;
use crate::words::list;
use std::ops::Range;

/// The first search of a call: its step, where it began, and what it found.
fn finding<'a>(call: &'a Call) -> Option<(&'a Step, Fd, Option<Fd>)> {
    call.own_steps().find_map(|step| match step.probe {
        Probe::Tree(TreeProbe::Found { fd, minfd, .. }) => Some((step, minfd, fd)),
        _ => None,
    })
}

/// Where the reader follows a search in the tree: its climb, its first halving and its result, each
/// with the step at which it is asked. No answer settles the next.
pub fn search(call: &Call) -> Vec<(usize, Draft)> {
    let Some((found, minfd, Some(fd))) = finding(call) else { return vec![] };
    let (timeline, filter) = (call.timeline, call.filter);
    let is_followed = timeline.is_stop(found.number, filter)
        && timeline.view_at(found.number, filter) == View::Tree;
    let (mut climb, mut halvings) = (vec![], vec![]);
    for step in call.own_steps().take_while(|step| step.number < found.number) {
        match step.probe {
            Probe::Tree(TreeProbe::Ascend { fd, .. }) => climb.push((fd, step)),
            Probe::Tree(TreeProbe::Descend { fd, size, right, .. }) => {
                halvings.push((fd, size, right, step));
            }
            _ => {}
        }
    }
    let is_last = call.find(|it| matches!(it, Probe::Tree(TreeProbe::SkipBad { .. }))).is_none();
    let has_choice = climb.len() > 1 || !halvings.is_empty();
    let is_plain = call.reply().is_some() && is_last && has_choice;
    if !is_followed || !is_plain {
        return vec![];
    }
    let mut drafts = vec![(call.entry().number, about_climb(call, &climb))];
    let Some(&(root, size, goes_right, step)) = halvings.first() else { return drafts };
    if size == 1 {
        drafts.push((step.number - 1, about_result(call, root..root + 2, minfd, fd)));
        return drafts;
    }
    drafts.push((step.number - 1, about_halving(root, size, goes_right, call.caption(step))));
    let low = if goes_right { root + size } else { root };
    drafts.push((step.number, about_result(call, low..low + size, minfd, fd)));
    drafts
}

fn about_climb(call: &Call, climb: &[(Fd, &Step)]) -> Draft {
    let ((first, _), (last, step)) = (climb[0], climb[climb.len() - 1]);
    let table = call.before().fip(call.pid());
    let way = std::iter::successors(Some(first), |fd| Some(rparent(*fd)));
    let way: Vec<_> = way.take_while(|fd| table.contains(*fd)).collect();
    // The nodes on the way, and then their neighbours, which a scan would come to.
    let group = way.chunks(4).find(|group| group.contains(&last)).unwrap_or_default();
    let mut nodes: Vec<_> = group.iter().chain(way.iter().rev()).copied().collect();
    nodes.extend(way.iter().rev().map(|fd| fd + 1).filter(|fd| table.contains(*fd)));
    let passed: Vec<_> = climb[..climb.len() - 1].iter().map(|(fd, _)| fd.to_string()).collect();
    let full = match passed.len() {
        0 => None,
        1 => Some(format!("Node {first} is full.")),
        _ => Some(format!("Nodes {} are full.", list(&passed))),
    };
    let busy = step.kernel.fip(call.pid()).entry(last).uf_alloc;
    let room =
        format!("Node {last} is the first with room: it counts {busy} busy of {}.", csize(last));
    Draft {
        prompt: format!("`fd_find` climbs from node {first}. At which node does it stop?"),
        right: format!("Node {last}"),
        others: nodes.iter().map(|fd| format!("Node {fd}")).collect(),
        reason: brief(full.into_iter().chain([room])),
    }
}

/// `size` is that of each half.
fn about_halving(fd: Fd, size: i32, goes_right: bool, reason: String) -> Draft {
    let [left, right] = [fd, fd + size].map(|low| format!("{low}–{}", low + size - 1));
    let others = texts(&["To the left half", "To the right half"]);
    Draft {
        prompt: format!("`fd_find` splits the slots into {left} and {right}. Where does it go?"),
        right: others[usize::from(goes_right)].clone(),
        others,
        reason,
    }
}

fn about_result(call: &Call, left: Range<Fd>, minfd: Fd, fd: Fd) -> Draft {
    // Four in a row, as the tree groups them, so that the answer has no special place among them.
    let first = fd - (fd - left.start) % 4;
    Draft {
        prompt: format!("Slots {} to {} are left. Which does it take?", left.start, left.end - 1),
        right: fd.to_string(),
        others: (first..left.end).take(4).map(|fd| fd.to_string()).collect(),
        reason: why_lowest(call, minfd, fd),
    }
}

/// For a search that is not followed, or that has an end other than the usual.
pub fn descriptor(call: &Call) -> Option<Draft> {
    let (_, minfd, _) = finding(call)?;
    let takes_one = !call.is(&["pipe", "socketpair", "fopen", "enable_"]);
    let is_of_file = call.is(&["open", "creat", "dup", "fcntl"]) && call.is_in(View::Path);
    if !takes_one || !call.is_in(View::Tree) && !is_of_file {
        return None;
    }
    let table = call.before().fip(call.pid());
    let is_free = |fd: &Fd| !table.entry(*fd).uf_busy;
    let lowest = |from: Fd| (from..Fd::MAX).find(is_free).unwrap_or(from);
    let highest = table.used_from(0).filter(|(_, entry)| entry.uf_busy).last();
    let past_highest = highest.map_or(0, |(fd, _)| fd + 1);
    let free = lowest(minfd);
    let guesses =
        [free, lowest(0), past_highest, minfd.max(3), lowest(free + 1), (free - 1).max(0)];
    let mut others = vec![fails("EMFILE")];
    others.extend(call.is(&["open"]).then(|| fails("ENOENT")));
    others.extend(guesses.iter().map(Fd::to_string));
    call.ask("Which descriptor does it get?", others, || {
        let Ending::Returned(number) = call.ending() else { return None };
        let fd = number.to_string().parse().ok()?;
        Some((number.to_string(), why_lowest(call, minfd, fd)))
    })
}

fn why_lowest(call: &Call, minfd: Fd, fd: Fd) -> String {
    let rule = match minfd {
        0 => "The lowest free slot is always taken".into(),
        _ => format!("The lowest free slot from {minfd} up is taken"),
    };
    let busy = match fd - minfd {
        ..=0 => String::new(),
        1 => format!(", and {minfd} is busy"),
        _ => format!(", and {minfd} to {} are busy", fd - 1),
    };
    let clears =
        |it: &Probe| matches!(it, Probe::File(FileProbe::Clear { fd: slot, .. }) if *slot == fd);
    // With several tables, the close may have been in another.
    let is_alone = call.before().tables.iter().count() == 1;
    let origin = if !call.before().fip(call.pid()).contains(fd) {
        format!("The table has no slot {fd} yet, so it grows.")
    } else if let Some(cause) = call.cause(clears).filter(|_| is_alone) {
        format!("Slot {fd} was freed by {cause}.")
    } else {
        format!("Slot {fd} is free.")
    };
    match call.caption_of(|probe| matches!(probe, Probe::Tree(TreeProbe::SkipBad { .. }))) {
        Some(skipped) => skipped,
        None => brief([format!("{rule}{busy}."), origin]),
    }
}
