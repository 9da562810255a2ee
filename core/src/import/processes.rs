//! The calls that make and end processes and threads.

use super::args::Args;
use super::{Event, Op};

pub fn spawn(event: &mut Event, args: &mut Args) -> Option<Op> {
    let child = event.value().and_then(|id| u32::try_from(id).ok()).filter(|id| *id > 0)?;
    if args.has("CLONE_PIDFD") {
        event.made = args.lists_after(if event.name == "clone" { "parent_tid=" } else { "pidfd=" });
        event.cloexec = true;
        event.hides = event.made.is_empty();
    }
    if event.name == "clone3" && !args.all.contains("flags=") {
        // It is taken for a thread, until the child's calls have been looked at.
        event.hides = true;
        return Some(Op::Spawn { child: Some(child as usize), thread: true, shares: true });
    }
    let shares = args.has("CLONE_FILES");
    Some(Op::Spawn {
        child: Some(child as usize),
        thread: shares && args.has("CLONE_THREAD"),
        shares,
    })
}

pub fn unshare(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.value()?;
    args.has("CLONE_FILES").then_some(Op::Unshare)
}

pub fn exit(args: &Args, process: bool) -> Op {
    Op::Exit { process, status: (args.int(0).unwrap_or(0) & 0xff) << 8 }
}
