//! What an observer hears of the kernel's functions, beside its steps.

use super::{corpus, parse};
use crate::Scenario;
use crate::driver::{Observer, StepEvent};
use crate::kernel::fs::zfs::pool::ZfsProbe;
use crate::kernel::func::{Leaving, Word};
use crate::kernel::proc::ThreadId;
use crate::kernel::{Func, Kernel, Probe, Site};
use expect_test::expect;
use std::collections::BTreeMap;

#[derive(Default)]
struct Follower {
    /// The functions that each thread has entered and not left.
    open: BTreeMap<ThreadId, Vec<Func>>,
    lines: Vec<(ThreadId, String)>,
}

impl Observer for Follower {
    fn step(&mut self, event: StepEvent) {
        // Those who slept through a power cut never return.
        if let Probe::Zfs(ZfsProbe::PowerCut { .. }) = event.probe {
            self.open.retain(|thread, _| *thread == event.site.thread);
        }
    }

    fn follows_functions(&self) -> bool {
        true
    }

    fn enter(&mut self, _: &Kernel, site: Site, args: &[Word]) {
        let function = *site.stack.last().unwrap();
        self.open.entry(site.thread).or_default().push(function);
        self.lines.push((site.thread, format!("-> {} {args:?}\n", function.name())));
    }

    fn leave(&mut self, _: &Kernel, site: Site, leaving: Leaving) {
        let function = *site.stack.last().unwrap();
        assert_eq!(self.open.entry(site.thread).or_default().pop(), Some(function));
        self.lines.push((site.thread, format!("<- {} {leaving:?}\n", function.name())));
    }
}

fn follow(scenario: &Scenario) -> (Follower, Kernel) {
    let (mut driver, mut follower) = (scenario.0.clone().start(), Follower::default());
    while driver.tick(&mut follower).unwrap() {}
    (follower, driver.machine().kernel.clone())
}

#[test]
fn a_call_that_sleeps_enters_each_function_once_with_its_arguments() {
    let text = "pipe(p)\nt = thread()\nt: read(p[0], buf, 1)\nwrite(p[1], \"x\", 1)\nt: close(9)";
    let (follower, _) = follow(&parse(text));
    let reader = follower.lines.into_iter().filter(|(thread, _)| *thread == ThreadId(2));
    expect![[r#"
        -> read []
        -> getf [Int(3)]
        <- getf Returned(Some(File(FileId(1))))
        -> fop_read [Vnode(VnodeId(2)), Uio { offset: 0, count: 1, f_flag: 3 }]
        -> fifo_read [Vnode(VnodeId(2))]
        -> pollwakeup [Vnode(VnodeId(3)), Int(4)]
        <- pollwakeup Returned(None)
        <- fifo_read Returned(Some(Int(1)))
        <- fop_read Returned(Some(Int(1)))
        -> releasef [Step(File(Releasef { fd: 3 }))]
        <- releasef Returned(None)
        <- read Returned(None)
        -> close []
        -> close [Int(9)]
        -> closeandsetf [Int(9), Null]
        <- closeandsetf Failed(EBADF)
        <- close Failed(EBADF)
        <- close Failed(EBADF)
    "#]]
    .assert_eq(&reader.map(|(_, line)| line).collect::<String>());
}

#[test]
fn every_function_that_is_entered_is_left_unless_its_thread_still_sleeps() {
    for (name, scenario) in corpus().iter().filter(|(_, it)| it.0.as_trace().is_none()) {
        let (follower, kernel) = follow(scenario);
        for (thread, open) in follower.open {
            assert_eq!(!open.is_empty(), kernel.threads[thread].is_asleep(), "{name}: {open:?}");
        }
    }
}
