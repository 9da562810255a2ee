//! Who has the next turn.
//!
//! By default a thread goes on until it sleeps, ends, or has had its share, and then the next in order
//! has a go. A schedule is only the list of the turns that go another way, so it fits in a link.

use crate::kernel::Kernel;
use crate::kernel::proc::ThreadId;
use std::fmt;
use std::str::FromStr;

/// How many turns in a row a thread has while others wait.
const SHARE: u32 = 16;

/// A thread, by numbers that a reader can see.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Who {
    pid: u32,
    lwp: u32,
}

/// A moment at which a thread can be chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Point {
    /// From 0.
    pub turn: u32,
    /// How many lines have been shown in that turn, before its call.
    pub lines: u32,
}

/// `3:101,7+1:100.2`: turn 3 is process 101's, and after one line turn 7 goes to thread 2 of 100.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule(pub rpds::Vector<(Point, Who)>);

impl Who {
    pub fn of(kernel: &Kernel, thread: ThreadId) -> Who {
        let thread = &kernel.threads[thread];
        Who { pid: thread.t_procp.0, lwp: thread.t_tid }
    }
}

impl Schedule {
    pub fn with(&self, point: Point, who: Who) -> Schedule {
        Schedule(self.0.push_back((point, who)))
    }

    /// The last choice for `turn` that is due once so many lines have been shown.
    pub fn choice(&self, turn: u32, lines: u32) -> Option<Who> {
        let (mut low, mut high) = (0, self.0.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.0[middle].0 <= (Point { turn, lines }) {
                low = middle + 1
            } else {
                high = middle
            }
        }
        let (point, who) = self.0[low.checked_sub(1)?];
        (point.turn == turn).then_some(who)
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, (Point { turn, lines }, Who { pid, lwp })) in self.0.iter().enumerate() {
            write!(f, "{}{turn}", if index == 0 { "" } else { "," })?;
            if *lines > 0 {
                write!(f, "+{lines}")?;
            }
            write!(f, ":{pid}")?;
            if *lwp != 1 {
                write!(f, ".{lwp}")?;
            }
        }
        Ok(())
    }
}

impl FromStr for Schedule {
    type Err = String;

    fn from_str(text: &str) -> Result<Schedule, String> {
        let pair = |text: &str, mark: char, usual: u32| match text.trim().split_once(mark) {
            Some((first, second)) => Some((first.parse().ok()?, second.parse().ok()?)),
            None => Some((text.trim().parse().ok()?, usual)),
        };
        let choice = |text: &str| {
            let (point, who) = text.split_once(':')?;
            let ((turn, lines), (pid, lwp)) = (pair(point, '+', 0)?, pair(who, '.', 1)?);
            Some((Point { turn, lines }, Who { pid, lwp }))
        };
        let items = text.split(',').filter(|item| !item.trim().is_empty());
        match items.map(choice).collect::<Option<Vec<_>>>() {
            Some(choices) if choices.is_sorted_by_key(|(point, _)| *point) => {
                Ok(Schedule(choices.into_iter().collect()))
            }
            _ => {
                Err("a schedule is a list of `TURN:PID` by rising turn, such as `3:101,7:100`"
                    .into())
            }
        }
    }
}

/// What the default goes by.
#[derive(Clone, Copy, Default)]
pub struct Rota {
    pub turns: u32,
    latest: Option<ThreadId>,
    streak: u32,
}

impl Rota {
    /// `runnable` is in the order of the ids, and not empty. `gave_way` is true if the latest turn was a
    /// yield, or a whole slice of time with no call.
    pub fn usual(self, runnable: &[ThreadId], gave_way: bool) -> ThreadId {
        let Some(latest) = self.latest else { return runnable[0] };
        if runnable.contains(&latest) && self.streak < SHARE && !gave_way {
            return latest;
        }
        runnable.iter().copied().find(|thread| *thread > latest).unwrap_or(runnable[0])
    }

    /// Once a turn of `thread` is over.
    pub fn after(self, thread: ThreadId) -> Rota {
        let streak = if self.latest == Some(thread) { self.streak + 1 } else { 1 };
        Rota { turns: self.turns + 1, latest: Some(thread), streak }
    }
}
