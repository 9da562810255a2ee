//! The calls of event ports, of which `truss` shows less than they take and give.

use super::args::Args;
use super::using::uses;
use super::{Event, Import, Item, Op, Thing, Use};
use crate::kernel::abi::{POLLIN, PORT_SOURCE_FD};
use crate::kernel::fd::Fd;
use std::collections::HashMap;

/// By the code that `truss -x` shows as the first argument of `portfs`.
pub const PORT_CALLS: &[&str] = &[
    "port_create",
    "port_associate",
    "port_dissociate",
    "port_send",
    "",
    "port_get",
    "port_getn",
    "port_alert",
];

/// The pair is a count and an error, in an order that depends on the machine. The error is 0 or
/// `ETIME`, which comes only with a timeout, and with fewer events than were wanted.
pub fn events_got(first: i64, second: i64, args: &Args) -> u32 {
    const ETIME: i64 = 62;
    let max = args.number(2).unwrap_or(0);
    let wanted = args.number(3).unwrap_or(0);
    let count = match (first.min(second), first.max(second)) {
        (0, ETIME) if args.number(4) == Some(0) && max >= ETIME => ETIME,
        (count, ETIME) | (ETIME, count) if count < wanted.max(1) => count,
        (_, count) => count,
    };
    count.clamp(0, max.clamp(0, 8192)) as u32
}

pub fn associate(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    if args.int(1) != Some(PORT_SOURCE_FD) && args.get(1) != "PORT_SOURCE_FD" {
        return Some(Op::Use(Use::Exact));
    }
    let events = (event.name == "port_associate").then(|| args.int(3).unwrap_or(POLLIN));
    Some(Op::Associate { object: args.int(2)?, events })
}

/// One event, if it succeeds. The count of `port_getn` is read from its result afterwards.
pub fn port_get(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    Some(Op::PortGet { count: event.value().is_some().into(), object: None })
}

pub fn port_send(event: &mut Event, args: &mut Args) -> Option<Op> {
    uses(event, args, 0)?;
    Some(Op::PortSend(args.int(1).unwrap_or(0)))
}

/// The ports of one process whose numbers have yet to be found.
#[derive(Default)]
struct Unnumbered {
    /// Their items, and the numbers found so far.
    ports: Vec<usize>,
    numbers: Vec<Fd>,
    /// The item that first used each open descriptor, or 0 for one that has been accounted for.
    first_used: HashMap<Fd, usize>,
}

impl Unnumbered {
    /// Whether the call, which is the item `index`, shows its descriptor to be one of the ports.
    fn is_shown_by(&mut self, event: &Event, fd: Fd, index: usize) -> bool {
        let first_used = *self.first_used.entry(fd).or_insert(index);
        let follows = self.ports.last().is_some_and(|last| last + 1 == index);
        let is_new = self.ports.first().is_some_and(|first| first_used > *first);
        is_new && (event.name.starts_with("port_") || follows && event.op == Op::SetFd)
    }
}

/// On 64-bit x86, `truss` shows 0 for any port. The next calls on new ports say which they were,
/// and where they do not, the replay predicts it.
pub fn number_ports(import: &mut Import) {
    let mut processes: HashMap<usize, Unnumbered> = HashMap::new();
    let mut found = vec![];
    for (index, (_, item)) in import.items.iter_mut().enumerate() {
        let Item::Event(event) = item else { continue };
        let process = processes.entry(import.tasks[event.task].leader).or_default();
        if matches!(event.op, Op::Make(Thing::Port, _)) && event.made == [0] {
            event.made.clear();
            process.ports.push(index);
        }
        process.first_used.extend(event.made.iter().map(|fd| (*fd, 0)));
        if let Op::Exec(_) = event.op {
            *process = Unnumbered::default();
        }
        let Some(fd) = event.fd.filter(|_| !event.failed_with("EBADF")) else { continue };
        if event.op == Op::Close {
            process.first_used.remove(&fd);
        } else if process.is_shown_by(event, fd, index) {
            process.first_used.insert(fd, 0);
            process.numbers.push(fd);
            if process.numbers.len() == process.ports.len() {
                process.numbers.sort_unstable();
                found.extend(process.ports.drain(..).zip(process.numbers.drain(..)));
            }
        }
    }
    for (index, fd) in found {
        if let Item::Event(event) = &mut import.items[index].1 {
            event.made.push(fd);
        }
    }
}
