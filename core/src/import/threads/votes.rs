//! Whether two pids use descriptor numbers as they would with one table, or with two.

use crate::import::{Event, Op, Thing, Use};
use crate::kernel::fd::Fd;
use std::collections::{BTreeMap, HashMap, HashSet};

/// How much coincidence is too much. A use of another's number weighs 1, and a close 2.
const ENOUGH: u32 = 3;
/// A contradiction may come of a call that the trace lacks, so this many proofs outweigh one.
const PROOFS_PER_CONTRADICTION: u32 = 3;
/// Any two processes may have about so many descriptors. Above it, to go on from where another
/// pid has stopped is enough by itself.
const COMMON_NUMBERS: Fd = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Act {
    Opens,
    /// With `dup2`, which does not care what was there.
    Replaces,
    Closes,
    Uses,
    /// It is given a higher number, so this one was taken.
    Passes,
    /// It gets `EBADF`.
    Misses,
}

impl Act {
    fn changes(self) -> bool {
        matches!(self, Act::Opens | Act::Replaces | Act::Closes)
    }

    fn finds_open(self) -> bool {
        matches!(self, Act::Closes | Act::Uses | Act::Passes)
    }

    fn leaves_open(self) -> bool {
        !matches!(self, Act::Closes | Act::Misses)
    }
}

/// What one call does with one number.
#[derive(Clone, Copy)]
struct Touch<'a> {
    pid: u32,
    act: Act,
    event: &'a Event,
    /// Nothing is compared across a gap.
    gaps: u32,
}

/// The evidence on one pair of pids.
#[derive(Default)]
pub struct Votes {
    /// What two tables could not give.
    pub proofs: u32,
    /// What two tables would give only by chance.
    pub hints: u32,
    /// What one table could not give.
    pub contradictions: u32,
    /// The first proof in words, or else the first hint.
    pub evidence: String,
}

impl Votes {
    pub fn add(&mut self, other: &Votes) {
        self.proofs += other.proofs;
        self.hints += other.hints;
        self.contradictions += other.contradictions;
        if self.evidence.is_empty() {
            self.evidence.clone_from(&other.evidence);
        }
    }

    pub fn are_proof(&self) -> bool {
        self.proofs > PROOFS_PER_CONTRADICTION * self.contradictions
    }

    pub fn are_likely(&self) -> bool {
        self.contradictions == 0 && self.hints >= ENOUGH
    }
}

#[derive(Default)]
pub struct Touches<'a> {
    by_number: BTreeMap<Fd, Vec<Touch<'a>>>,
    gaps: u32,
}

impl<'a> Touches<'a> {
    pub fn gap(&mut self) {
        self.gaps += 1;
    }

    pub fn add(&mut self, pid: u32, event: &'a Event) {
        let gaps = self.gaps;
        let mut touch = |fd: Fd, act| {
            self.by_number.entry(fd).or_default().push(Touch { pid, act, event, gaps });
        };
        let succeeded = event.value().is_some();
        match (event.fd, &event.op) {
            (Some(_), Op::Use(Use::Loose | Use::Receives)) if !succeeded => {}
            (Some(fd), _) if event.failed_with("EBADF") => touch(fd, Act::Misses),
            (Some(fd), Op::Close) if succeeded => touch(fd, Act::Closes),
            (Some(fd), _) if succeeded => touch(fd, Act::Uses),
            _ => {}
        }
        match (&event.op, event.made.first()) {
            (Op::Dup2(to), _) if succeeded => touch(*to, Act::Replaces),
            (Op::Make(..), Some(&first)) if first > 0 => {
                let passed = if first > COMMON_NUMBERS { ENOUGH as Fd } else { 1 };
                (first - passed..first).rev().for_each(|fd| touch(fd, Act::Passes));
            }
            _ => {}
        }
        for fd in &event.made {
            touch(*fd, Act::Opens);
        }
        let is_hidden = match event.op {
            Op::Make(..) => event.made.is_empty(),
            Op::CloseRange { .. } | Op::Use(Use::Receives) => true,
            _ => false,
        };
        if succeeded && is_hidden {
            self.gap();
        }
    }

    /// By pair, the lower pid first.
    pub fn votes(&self) -> BTreeMap<(u32, u32), Votes> {
        let mut votes = BTreeMap::new();
        for (fd, touches) in &self.by_number {
            for run in touches.chunk_by(|one, other| one.gaps == other.gaps) {
                count(*fd, run, &mut votes);
            }
        }
        votes
    }
}

/// For each touch, whether no change of the number was under way at the same time.
fn undisturbed(touches: &[Touch]) -> Vec<bool> {
    let mut alone = vec![true; touches.len()];
    let mut latest_end = 0;
    for (index, touch) in touches.iter().enumerate() {
        alone[index] = latest_end < touch.event.start;
        if touch.act.changes() {
            latest_end = latest_end.max(touch.event.end);
        }
    }
    let mut earliest_start = u32::MAX;
    for (index, touch) in touches.iter().enumerate().rev() {
        alone[index] &= touch.event.end < earliest_start;
        if touch.act.changes() {
            earliest_start = earliest_start.min(touch.event.start);
        }
    }
    alone
}

/// Compares each touch with the latest change that any pid has made, and with its own pid's past.
fn count(fd: Fd, touches: &[Touch], votes: &mut BTreeMap<(u32, u32), Votes>) {
    let alone = undisturbed(touches);
    let mut is_open_for = HashMap::new();
    let mut latest: Option<usize> = None;
    // A pid's further touches of a number tell nothing new until the number changes.
    let mut counted = HashSet::new();
    for (index, touch) in touches.iter().enumerate() {
        let own = is_open_for.get(&touch.pid).copied();
        if let Some(at) = latest
            && touches[at].pid != touch.pid
            && touch.act != Act::Replaces
            && counted.insert((at, touch.pid, touch.act))
        {
            let earlier = &touches[at];
            let pair = (earlier.pid.min(touch.pid), earlier.pid.max(touch.pid));
            weigh(
                fd,
                earlier,
                touch,
                own,
                alone[at] && alone[index],
                votes.entry(pair).or_default(),
            );
        }
        // A number that the pid has only used stays, for it, one that it may have had all along.
        if touch.act.changes() || touch.act == Act::Misses || latest.is_none() {
            is_open_for.insert(touch.pid, touch.act.leaves_open());
        }
        if touch.act.changes() || latest.is_none() && touch.act == Act::Uses {
            latest = Some(index);
        }
    }
}

/// `own` is whether the number is open by the calls of the later pid alone.
fn weigh(
    fd: Fd,
    earlier: &Touch,
    later: &Touch,
    own: Option<bool>,
    alone: bool,
    votes: &mut Votes,
) {
    let finds_open = later.act.finds_open();
    let same_file = same_file(earlier, later);
    if finds_open != earlier.act.leaves_open() || same_file == Some(false) {
        // An open that fails takes a number for a moment, and a transfer has other causes for EBADF.
        let is_excused = later.act == Act::Passes
            || later.act == Act::Misses && matches!(later.event.op, Op::Move { .. });
        votes.contradictions += u32::from(alone && !is_excused);
        return;
    }
    let is_proof = own == Some(!finds_open) && earlier.act.changes();
    let is_hint = own.is_none() && earlier.act == Act::Opens && fd > 2;
    if is_proof && votes.proofs == 0 || is_hint && votes.evidence.is_empty() {
        votes.evidence = evidence(fd, earlier, later);
    }
    if is_proof {
        votes.proofs += 1;
    } else if is_hint {
        votes.hints += if later.act == Act::Closes { 2 } else { 1 };
        votes.hints += if same_file == Some(true) { ENOUGH } else { 0 };
    }
}

/// By the labels of `strace -y`. The path of an open may be a link, so it cannot say no.
fn same_file(earlier: &Touch, later: &Touch) -> Option<bool> {
    let label = later.event.label.as_ref();
    let label = label.filter(|_| matches!(later.act, Act::Uses | Act::Closes))?;
    match (earlier.act, &earlier.event.op) {
        (Act::Uses, _) => {
            // A socket's label changes as it connects, and a file's as it is renamed.
            let first = earlier.event.label.as_ref()?;
            let is_lasting = first.starts_with("pipe:") || first.starts_with("socket:");
            let differs_in_kind = first.starts_with('/') != label.starts_with('/');
            (is_lasting || differs_in_kind).then_some(first == label)
        }
        (Act::Opens, Op::Make(Thing::File { path, .. }, _)) if path == label => Some(true),
        (Act::Opens, Op::Make(Thing::File { .. }, _)) if !label.starts_with('/') => {
            (!label.starts_with("pipe:")).then_some(false)
        }
        _ => None,
    }
}

fn evidence(fd: Fd, earlier: &Touch, later: &Touch) -> String {
    let does = match later.act {
        Act::Opens | Act::Replaces => "is given",
        Act::Closes => "closes",
        Act::Uses => "uses",
        Act::Passes => "passes over",
        Act::Misses => "gets `EBADF` on",
    };
    let did = if earlier.act == Act::Closes { "closed" } else { "opened" };
    format!(
        "on line {} {} {does} {fd}, which only {} has {did}, on line {}",
        later.event.start, later.pid, earlier.pid, earlier.event.start
    )
}
