//! Says whether calls have been left out of a trace, by `strace -e`, `-P` or `-z`, by `truss -t`,
//! or by `grep`. It follows the tables roughly, only to count what does not add up.

use super::{Event, Format, Import, Item, Op, Use};
use crate::kernel::fd::Fd;
use crate::kernel::store::Trie;
use crate::limits;
use crate::pause::pause;

/// One or two records that do not add up are told as they are. This many are a pattern.
const PATTERN: usize = 3;
/// In so many calls, any program makes one with no bearing on descriptors.
const VARIED: usize = 40;
/// Fewer calls than this are too short an excerpt to judge by what they lack.
const FEW: usize = 5;

/// What a trace seems to have been recorded without.
pub struct Filter {
    /// The first item that shows a missing open or close. Without one, the calls that are missing
    /// may have no bearing.
    pub shown_by: Option<usize>,
    /// The first item, if the trace lacks calls that every program makes.
    pub evident_at: Option<usize>,
    /// The message for the user.
    pub message: String,
}

/// What the calls so far say of one table.
#[derive(Clone, Default)]
struct Table {
    open: Trie<()>,
    closed: Trie<()>,
    /// All below this have been passed over, so they are open unless they are `closed`.
    passed: Fd,
    has_threads: bool,
    has_untraced_threads: bool,
    has_clofork: bool,
    /// The last line of any change so far.
    changed_until: u32,
}

#[derive(Default)]
struct Tally {
    opens: usize,
    closes: usize,
    exit_calls: usize,
    exit_notices: usize,
    /// The loader's reading of its cache, and what it always does next.
    has_loader: bool,
    has_mappings: bool,
    /// The calls that do not add up, and those of them in a process with only one thread.
    faults: usize,
    sure_faults: usize,
    first_fault: Option<usize>,
    /// The first call that opens a file on an open number.
    first_reopening: Option<usize>,
}

impl Table {
    fn forget(&mut self) {
        self.open = Trie::default();
        self.closed = Trie::default();
        self.passed = 0;
    }

    fn is_closed(&self, fd: Fd) -> bool {
        self.closed.get(fd as u64).is_some()
    }

    fn is_open(&self, fd: Fd) -> bool {
        self.open.get(fd as u64).is_some() || fd < self.passed && !self.is_closed(fd)
    }

    fn set(&mut self, fd: Fd, is_open: bool) {
        if !(0..limits::DESCRIPTORS).contains(&fd) {
            return;
        }
        let (to, from) = if is_open {
            (&mut self.open, &mut self.closed)
        } else {
            (&mut self.closed, &mut self.open)
        };
        if to.get(fd as u64).is_none() {
            *to.entry(fd as u64) = Some(());
            from.remove(fd as u64);
        }
    }

    /// Follows a call that succeeds. Says whether it lacks an open before it, and a close.
    fn follow(&mut self, event: &Event) -> (bool, bool) {
        let mut lacks_open = event.fd.is_some_and(|fd| self.is_closed(fd));
        let lacks_close = event.made.iter().any(|fd| self.is_open(*fd));
        if let Some(fd) = event.fd {
            self.set(fd, event.op != Op::Close);
        }
        for fd in &event.made {
            self.set(*fd, true);
        }
        let lowest = if let Op::Dup(minimum) = event.op { minimum.max(0) } else { 0 };
        if let Some(&top) = event.made.last() {
            while let Some((fd, ())) = self.closed.next(lowest as u64)
                && (fd as Fd) < top
            {
                self.set(fd as Fd, true);
                lacks_open = true;
            }
            if lowest == 0 {
                self.passed = self.passed.max(top);
            }
        }
        if let Op::Dup2(to) = event.op {
            self.set(to, true);
        }
        (lacks_open, lacks_close)
    }
}

impl Tally {
    fn note(&mut self, event: &Event) {
        self.opens += usize::from(matches!(event.op, Op::Make(..)));
        self.closes += usize::from(matches!(event.op, Op::Close | Op::CloseRange { .. }));
        self.exit_notices += usize::from(event.name == "exited");
        self.exit_calls += usize::from(matches!(event.name, "exit" | "exit_group"));
        self.has_loader =
            self.has_loader || event.allocates() && event.text.contains("/ld.so.cache");
        self.has_mappings |= event.name.starts_with("mmap");
    }
}

/// For each item, the first line of any change that takes effect after it.
fn later_starts(import: &Import) -> Vec<u32> {
    let mut starts = vec![u32::MAX; import.items.len()];
    for (index, (_, item)) in import.items.iter().enumerate().skip(1).rev() {
        starts[index - 1] = match item {
            Item::Event(event) if event.changes_table() => starts[index].min(event.start),
            _ => starts[index],
        };
    }
    starts
}

async fn tally(import: &Import) -> Tally {
    let mut tally = Tally::default();
    let mut tables = vec![Table::default(); import.tasks.len()];
    for (index, task) in import.tasks.iter().enumerate() {
        tables[task.leader].has_threads |= task.leader != index;
    }
    let later_starts = later_starts(import);
    // How many gaps there have been, and how many each table has heard of.
    let mut gaps = 0;
    let mut heard = vec![0; tables.len()];
    for (index, (_, item)) in import.items.iter().enumerate() {
        pause(index).await;
        let Item::Event(event) = item else { continue };
        tally.note(event);
        gaps += usize::from(event.op == Op::Gap);
        if event.sleeps || event.value().is_none() {
            continue;
        }
        let leader = import.tasks[event.task].leader;
        let table = &mut tables[leader];
        if std::mem::replace(&mut heard[leader], gaps) < gaps {
            table.forget();
        }
        let (lacks_open, lacks_close) = table.follow(event);
        let is_alone = table.changed_until < event.start && event.end < later_starts[index];
        let overlaps = table.has_threads && !is_alone;
        if lacks_close && matches!(event.op, Op::Make(..)) && !table.has_untraced_threads {
            tally.first_reopening.get_or_insert(index);
        }
        table.has_clofork |= event.clofork;
        if (lacks_open || lacks_close) && !table.has_untraced_threads && !overlaps {
            tally.faults += 1;
            tally.sure_faults += usize::from(!table.has_threads);
            tally.first_fault.get_or_insert(index);
        }
        if (lacks_open || lacks_close) && overlaps {
            // The calls took effect in another order than that of their lines.
            table.forget();
        }
        if event.changes_table() {
            table.changed_until = table.changed_until.max(event.end);
        }
        match event.op {
            Op::Spawn { thread: true, child: Some(_), .. } => {}
            // Processes that share a table are not followed here either.
            Op::Spawn { child, shares, .. } => {
                table.has_untraced_threads |= shares;
                let mut copy = table.clone();
                if let Some(child) = child {
                    if copy.has_threads || copy.has_clofork {
                        copy.forget();
                    }
                    copy.has_threads = tables[child].has_threads;
                    tables[child] = copy;
                    heard[child] = gaps;
                }
            }
            Op::Exec(_) | Op::CloseRange { .. } | Op::Use(Use::Receives) => table.forget(),
            Op::Make(..) if event.made.is_empty() => table.forget(),
            _ if event.hides => table.forget(),
            _ => {}
        }
    }
    tally
}

pub async fn detect(import: &Import, format: Format) -> Option<Filter> {
    let tally = tally(import).await;
    let lacks_exits = tally.exit_notices > 0 && tally.exit_calls == 0;
    let lacks_mappings = tally.has_loader && !tally.has_mappings;
    let is_narrow = lacks_exits || lacks_mappings || import.skipped == 0 && import.calls >= VARIED;
    let is_shown = is_narrow && tally.faults > 0
        || tally.sure_faults >= PATTERN
        || tally.closes == 0 && tally.first_reopening.is_some()
        || tally.opens == 0 && tally.sure_faults > 1;
    let is_evident = lacks_exits && import.calls >= FEW;
    let lacks_both = is_evident && tally.opens + tally.closes == 0;
    if !is_narrow && !is_shown {
        return None;
    }
    let lack = match (tally.opens, tally.closes) {
        (0, 0) => "the trace opens and closes nothing",
        (_, 0) => "the trace has no `close`",
        (0, _) => "the trace opens nothing",
        _ if is_shown => "descriptors come and go with no call in the trace",
        _ if is_evident => "processes end with no `exit_group` in the trace",
        _ => "the trace lacks calls that any program makes",
    };
    let advice = match format {
        Format::Truss => "record it whole, without `-t`",
        _ => "record it whole, with `-f` and without `-e`, `-P` or `-z`",
    };
    let first_event = || import.items.iter().position(|(_, item)| matches!(item, Item::Event(_)));
    let shown_by = if lacks_both {
        first_event()
    } else {
        tally.first_fault.or(tally.first_reopening).filter(|_| is_shown)
    };
    let evident_at = first_event().filter(|_| is_evident);
    Some(Filter {
        shown_by,
        evident_at,
        message: format!("{lack}, so it looks filtered; {advice}"),
    })
}
