//! Finds the pids of `strace` that are threads of one process, where no `clone` says so.

mod clones;
mod clues;
mod sets;
mod votes;

pub use clones::mend_clones;
pub use clues::Clue;

use super::lines::{Record, What};
use super::{Event, Op};
use crate::pause::pause;
use crate::words::short_list;
use sets::Sets;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use votes::{Touches, Votes};

/// How many pids a remark names.
const MOST_NAMED: usize = 6;

/// Pids that are inferred to be one process.
pub struct Group {
    /// The process's own comes first, even if it makes no call.
    pub pids: Vec<u32>,
    evidence: String,
}

impl Group {
    pub fn remark(&self) -> String {
        let pids = short_list(self.pids.iter().map(u32::to_string), MOST_NAMED);
        format!(
            "**Inferred: {pids} are threads of one process**, and share its table. \
             The trace does not show their `clone`, but {}.",
            self.evidence
        )
    }
}

/// A pid that the trace does not show being made.
#[derive(Default)]
struct Root {
    /// The line of its `exit_group` or `exec`, which no other thread of its process outlives.
    ended: Option<u32>,
    last_call: u32,
}

impl Root {
    fn outlives(&self, other: &Root) -> bool {
        other.ended.is_some_and(|line| self.last_call > line || self.ended.is_some())
    }
}

pub async fn infer(records: &[Record], clues: &[Clue]) -> Vec<Group> {
    let (roots, touches) = survey(records).await;
    if roots.len() < 2 {
        return vec![];
    }
    let mut votes = touches.votes();
    for ((one, other), votes) in &mut votes {
        let (one, other) = (&roots[one], &roots[other]);
        votes.contradictions += u32::from(one.outlives(other) || other.outlives(one));
    }
    let attached = attached(clues);
    let mut sets = Sets::default();
    follow_clues(&mut sets, clues, &roots, &attached);
    follow_votes(&mut sets, &votes, &attached);
    // In a pool of threads, the evidence on one pid is spread over all the others.
    let pooled = pool(&sets, &votes);
    follow_votes(&mut sets, &pooled, &attached);
    follow_counts(&mut sets, clues, &roots, &attached);
    sets.groups(&attached)
}

/// The roots, and what they and the threads that they are seen to make do with each number.
async fn survey(records: &[Record]) -> (BTreeMap<u32, Root>, Touches<'_>) {
    let mut roots: BTreeMap<u32, Root> = BTreeMap::new();
    // The root whose table each pid uses, if any.
    let mut tables: HashMap<u32, Option<u32>> = HashMap::new();
    let mut calls: Vec<(Option<u32>, &Event)> = vec![];
    for (index, record) in records.iter().enumerate() {
        pause(index).await;
        let table = record.who.pid.and_then(|pid| *tables.entry(pid).or_insert(Some(pid)));
        let root = table.map(|pid| roots.entry(pid).or_default());
        let event = match &record.what {
            What::Call(event) => event,
            What::Notice(event) if event.op == Op::Gap => {
                calls.push((None, event));
                continue;
            }
            _ => continue,
        };
        if let Op::Spawn { child: Some(child), shares, .. } = event.op {
            tables.insert(child as u32, table.filter(|_| shares));
        }
        let Some(root) = root.filter(|root| root.ended.is_none()) else { continue };
        if matches!(event.op, Op::Exec(_) | Op::Exit { process: true, .. }) {
            root.ended = Some(record.line);
        } else if event.value().is_some() {
            root.last_call = event.start;
        }
        calls.push((table, event));
    }
    let mut touches = Touches::default();
    if roots.len() > 1 {
        for (index, (table, event)) in calls.into_iter().enumerate() {
            pause(index).await;
            match table {
                Some(pid) => touches.add(pid, event),
                None => touches.gap(),
            }
        }
    }
    (roots, touches)
}

/// The pids given to `strace -p`, each with its count of threads.
fn attached(clues: &[Clue]) -> BTreeMap<u32, u32> {
    let given = |clue: &Clue| match *clue {
        Clue::Attached { pid, threads, is_early } if is_early || threads > 1 => {
            Some((pid, threads))
        }
        _ => None,
    };
    clues.iter().filter_map(given).collect()
}

fn follow_clues(
    sets: &mut Sets,
    clues: &[Clue],
    roots: &BTreeMap<u32, Root>,
    attached: &BTreeMap<u32, u32>,
) {
    for (pid, _) in attached.iter().filter(|(_, threads)| **threads > 1) {
        sets.set(*pid).process = Some(*pid);
    }
    let mut first_members = HashMap::new();
    for clue in clues {
        match *clue {
            Clue::Child { parent, child } => sets.part(parent, child),
            Clue::Member { thread, process, line } if roots.contains_key(&thread) => {
                let is_traced = roots.contains_key(&process) || attached.contains_key(&process);
                let first = if is_traced { process } else { thread };
                let first = *first_members.entry(process).or_insert(first);
                sets.join(first, thread, || format!("line {line} puts {thread} in {process}"));
                sets.set(first).process.get_or_insert(process);
            }
            _ => {}
        }
    }
}

fn follow_votes(
    sets: &mut Sets,
    votes: &BTreeMap<(u32, u32), Votes>,
    attached: &BTreeMap<u32, u32>,
) {
    for (&(one, other), votes) in votes.iter().filter(|(_, votes)| votes.are_proof()) {
        sets.join(one, other, || votes.evidence.clone());
    }
    for (&(one, other), _) in votes.iter().filter(|(_, votes)| votes.contradictions > 0) {
        sets.part(one, other);
    }
    // `strace -p` takes a thread too, but a pid given by itself is nearly always a process.
    let is_alone = |pid| attached.get(&pid) == Some(&1);
    for (&(one, other), votes) in votes.iter().filter(|(_, votes)| votes.are_likely()) {
        if !is_alone(one) && !is_alone(other) {
            sets.join(one, other, || votes.evidence.clone());
        }
    }
}

/// The votes between whole sets, by their keys.
fn pool(sets: &Sets, votes: &BTreeMap<(u32, u32), Votes>) -> BTreeMap<(u32, u32), Votes> {
    let mut pooled: BTreeMap<_, Votes> = BTreeMap::new();
    for ((one, other), votes) in votes {
        let (one, other) = (sets.key(*one), sets.key(*other));
        pooled.entry((one.min(other), one.max(other))).or_default().add(votes);
    }
    pooled
}

/// Gives the roots that are left to the processes that `strace` found to have threads. A thread's
/// id is above that of its process, unless the ids have wrapped.
fn follow_counts(
    sets: &mut Sets,
    clues: &[Clue],
    roots: &BTreeMap<u32, Root>,
    attached: &BTreeMap<u32, u32>,
) {
    let mut threaded = attached.clone();
    threaded.retain(|_, threads| *threads > 1);
    let announced: BTreeSet<_> = clues
        .iter()
        .filter_map(|clue| if let Clue::Attached { pid, .. } = clue { Some(*pid) } else { None })
        .collect();
    for pid in roots.keys().filter(|pid| !announced.contains(pid)) {
        let below = threaded.range(..*pid).next_back();
        let Some((&process, &threads)) = below.or(threaded.last_key_value()) else { return };
        if sets.set(process).pids.len() < threads as usize {
            let evidence = || format!("`strace` attached to {process} with {threads} threads");
            sets.join(process, *pid, evidence);
        }
    }
}
