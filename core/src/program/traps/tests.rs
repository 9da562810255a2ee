//! Programs as their traps, made by hand, with the kernel's invariants checked after each.

use super::*;
use crate::Scenario;
use crate::driver::{Invocation, StepEvent};
use crate::explain::{Explanation, Listing};
use crate::kernel::Errno::*;
use crate::kernel::abi::*;
use crate::kernel::proc::{CLOCK, Call, MAIN, News};
use crate::kernel::{Func, Probe, Site, Stream, Tracer};
use std::collections::BTreeMap;
use std::rc::Rc;

/// One object, in which a pointer is an offset.
struct Flat(Vec<u8>);

impl UserMemory for Flat {
    fn read(&self, pointer: u64, len: u64) -> Result<Vec<u8>, String> {
        let rest = self.0.get(pointer as usize..).filter(|_| pointer != 0);
        Ok(rest.and_then(|rest| rest.get(..len as usize)).ok_or("out of bounds")?.to_vec())
    }

    fn read_string(&self, pointer: u64) -> Result<Vec<u8>, String> {
        let rest = self.read(pointer, self.room(pointer)?)?;
        Ok(rest.into_iter().take_while(|byte| *byte != 0).collect())
    }

    fn write(&mut self, pointer: u64, bytes: &[u8]) -> Result<(), String> {
        self.read(pointer, bytes.len() as u64)?;
        self.0[pointer as usize..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }

    fn room(&self, pointer: u64) -> Result<u64, String> {
        Ok((self.0.len() as u64).checked_sub(pointer).ok_or("out of bounds")?)
    }
}

/// Holds each step inside a call to a sentence and a line of pseudocode.
struct Lines;

impl Tracer for Lines {
    fn fire(&mut self, kernel: &Kernel, site: Site, probe: &Probe) {
        if matches!(probe, Probe::Entry | Probe::Return(_)) {
            return;
        }
        // Only those two speak of the call's own text, so any program can stand in.
        let scenario = Scenario::read("getpid()").unwrap();
        let call = &Rc::new(Invocation { number: 0, statement: 0, args: vec![], described: None });
        let step =
            Explanation::of(&*scenario.0, StepEvent { number: 0, kernel, site, probe, call });
        assert!(step.listing.is_some() && step.caption.contains('.'), "{step:?}");
    }
}

const BUF: u64 = 2048;
const SECOND: ThreadId = ThreadId(2);

struct World {
    k: Kernel,
    memory: Flat,
    free: u64,
    requests: BTreeMap<ThreadId, Request>,
    effects: BTreeMap<ThreadId, Effect>,
}

impl World {
    fn new(input: Stream, linux: bool) -> World {
        let k = Kernel::boot_for_program([input, Stream::Pipe, Stream::Terminal], linux);
        let (requests, effects) = Default::default();
        World { k, memory: Flat(vec![0; 4096]), free: 8, requests, effects }
    }

    fn put(&mut self, bytes: &[u8]) -> u64 {
        let pointer = self.free;
        self.memory.write(pointer, bytes).unwrap();
        self.free += bytes.len() as u64 + 8;
        pointer
    }

    /// Nothing if it sleeps.
    fn trap(&mut self, tid: ThreadId, name: &str, args: &[u64]) -> Option<Effect> {
        let number = number(&format!("__{name}")).unwrap();
        match prepare(number, args, &mut self.memory, &mut self.k, tid).ok()? {
            Prepared::Call(request) => {
                let (function, syscall) =
                    (Func::Called(request.name), Some(request.syscall.clone()));
                self.requests.insert(tid, request);
                self.run(tid, Call { function, syscall, child_name: None });
                self.effects.remove(&tid)
            }
            Prepared::Done(result) => Some(Effect::Return(result)),
            _ => None,
        }
    }

    fn run(&mut self, tid: ThreadId, call: Call) {
        self.k.begin(tid, call);
        while self.k.dispatch(&mut Lines) {}
        for news in self.k.take_news() {
            let News::Finished(tid, outcome) = news else { continue };
            if let Some(request) = self.requests.remove(&tid) {
                let effect = finish(&request, &outcome, &mut self.memory, &self.k, tid);
                self.effects.extend(effect.map(|effect| (tid, effect)));
            }
        }
        self.k.assert_invariants();
    }

    fn call(&mut self, name: &str, args: &[u64]) -> i64 {
        match self.trap(MAIN, name, args) {
            Some(Effect::Return(result)) => result,
            other => panic!("{name}: {other:?}"),
        }
    }

    fn advance(&mut self) {
        let syscall = Some(Syscall::Advance { by: self.k.next_callout().unwrap() - self.k.now });
        self.run(CLOCK, Call { function: Func::Called("advance"), syscall, child_name: None });
    }
}

fn plain() -> World {
    World::new(Stream::Terminal, false)
}

#[test]
fn every_call_has_a_line_for_its_entry_and_one_for_its_exit() {
    for name in call_names().chain(["trap", "strrput"]) {
        assert!(["entry", "exit"].iter().all(|at| Listing::find(&[name], at).is_some()), "{name}");
    }
}

#[test]
fn no_argument_makes_a_trap_panic() {
    for trap in TRAPS.iter() {
        for word in [0, 1, 3, 8, 1 << 40, i64::MAX as u64, u64::MAX] {
            for first in [word, 1] {
                let mut world = plain();
                world.trap(MAIN, trap.name, &[first, word, word, word, word, word, word, word]);
            }
        }
    }
}

#[test]
fn a_blocked_signal_waits_and_then_interrupts_sigsuspend_at_once() {
    let (mut w, usr1) = (plain(), SIGUSR1 as u64);
    w.call("signal", &[usr1, HANDLER as u64]);
    w.call("sigprocmask", &[SIG_BLOCK as u64, 1 << usr1]);
    w.call("kill", &[0, usr1]);
    assert_eq!((w.k.take_signal(MAIN), w.call("sigpending", &[])), (None, 1 << usr1));
    assert_eq!(w.call("sigsuspend", &[0]), negated(EINTR));
    assert_eq!([w.k.take_signal(MAIN), w.k.take_signal(MAIN)], [Some(SIGUSR1), None]);
}

#[test]
fn a_blocked_signal_with_no_handler_kills_when_it_is_unblocked() {
    let mut w = plain();
    w.call("sigprocmask", &[SIG_BLOCK as u64, 1 << SIGTERM]);
    w.call("kill", &[100, SIGTERM as u64]);
    assert_eq!(w.trap(MAIN, "sigsetmask", &[SIG_SETMASK as u64, 0]), Some(Effect::Gone));
    w.k.assert_nothing_leaked();
}

#[test]
fn the_end_of_a_handler_is_a_call_only_if_another_signal_waits() {
    let (mut w, usr1) = (plain(), SIGUSR1 as u64);
    let is_call = |w: &mut World| {
        let (trap, args) = (number("__sigsetmask").unwrap(), [SIG_SETMASK as u64, 0]);
        matches!(prepare(trap, &args, &mut w.memory, &mut w.k, MAIN), Ok(Prepared::Call(_)))
    };
    assert!(!is_call(&mut w));
    w.call("signal", &[usr1, HANDLER as u64]);
    w.call("sigprocmask", &[SIG_BLOCK as u64, 1 << usr1]);
    w.call("kill", &[0, usr1]);
    assert!(is_call(&mut w));
}

#[test]
fn an_alarm_ends_a_pause_or_else_the_process() {
    for (action, effect) in [(HANDLER, Effect::Return(negated(EINTR))), (SIG_DFL, Effect::Gone)] {
        let mut w = plain();
        w.call("signal", &[SIGALRM as u64, action as u64]);
        w.call("alarm", &[2]);
        assert_eq!(w.trap(MAIN, "pause", &[]), None);
        w.advance();
        assert_eq!((w.k.now, &w.effects[&MAIN]), (2_000_000_000, &effect));
    }
}

#[test]
fn a_fault_is_the_status_whatever_the_handler() {
    let mut w = plain();
    w.call("signal", &[SIGSEGV as u64, HANDLER as u64]);
    w.trap(MAIN, "fork", &[]);
    w.run(SECOND, Call::fault(SIGSEGV));
    assert_eq!(w.call("waitpid", &[u64::MAX, BUF, 0]), 101);
    assert_eq!(w.memory.0[BUF as usize], SIGSEGV as u8);
}

#[test]
fn an_unpark_is_kept_and_only_the_last_thread_returns_from_its_exit() {
    let mut w = plain();
    w.trap(MAIN, "lwp_create", &[8, 9]);
    w.call("lwp_unpark", &[2]);
    assert_eq!(w.trap(SECOND, "lwp_park", &[0]), Some(Effect::Return(0)));
    assert_eq!(w.trap(SECOND, "lwp_park", &[BUF]), Some(Effect::Return(negated(ETIME))));
    assert_eq!(w.trap(MAIN, "lwp_exit", &[]), Some(Effect::Gone));
    assert_eq!(w.trap(SECOND, "lwp_exit", &[]), Some(Effect::Return(0)));
}

#[test]
fn a_terminal_gives_a_line_at_a_time_and_a_pipe_all_that_it_has() {
    for (stream, counts) in [(Stream::Terminal, [2, 3]), (Stream::Pipe, [5, 0])] {
        let mut w = World::new(stream, false);
        assert!(w.trap(MAIN, "read", &[0, BUF, 9]).is_none() && w.k.wants_input());
        w.run(CLOCK, Call::input(Some(b"a\nbc\n")));
        w.run(CLOCK, Call::input(None));
        assert_eq!(w.effects.remove(&MAIN), Some(Effect::Return(counts[0])));
        assert_eq!([0; 2].map(|_| w.call("read", &[0, BUF, 9])), [counts[1], 0]);
        assert_eq!(w.call("lseek", &[1, 0, 0]), negated(ESPIPE));
    }
}

#[test]
fn exec_looks_at_the_file_and_runs_a_script_by_its_interpreter() {
    let mut w = plain();
    w.k.install("/bin/sh", b"\x7fELFsh", 0o755);
    w.k.install("script", b"#!/bin/sh -e\necho", 0o755);
    w.k.install("text", b"echo", 0o755);
    w.k.install("data", b"\x7fELF", 0o644);
    for (path, errno) in [("none", ENOENT), ("data", EACCES), ("/tmp", EACCES), ("text", ENOEXEC)] {
        let path = w.put(path.as_bytes());
        assert_eq!(w.call("exec", &[path, 0, 0]), negated(errno));
    }
    let path = w.put(b"script");
    let Some(Effect::Exec { image, argv, .. }) = w.trap(MAIN, "exec", &[path, 0, 0]) else {
        panic!()
    };
    assert_eq!((&image[..], &argv.join(&b' ')[..]), (&b"\x7fELFsh"[..], &b"/bin/sh -e script"[..]));
}

#[test]
fn a_new_process_lists_an_empty_home() {
    let mut w = plain();
    let dot = w.put(b".");
    let fd = w.call("open", &[dot, 0, 0]) as u64;
    assert_eq!([0; 2].map(|_| w.call("getdents", &[fd, BUF, 2000])), [2 * 280, 0]);
    w.call("getcwd", &[BUF, 99]);
    assert_eq!(w.memory.read_string(BUF).unwrap(), b"/home/student");
}

#[test]
fn a_message_carries_several_descriptors() {
    let mut w = plain();
    w.call("socketpair", &[AF_UNIX as u64, SOCK_STREAM as u64, 0, BUF]);
    let [one, other] = [0, 4].map(|at| w.memory.0[BUF as usize + at].into());
    let fds = w.put(&structs::pack(&[(1, 4), (2, 4)]));
    for _ in 0..2 {
        assert_eq!(w.call("sendmsg", &[one, fds, 1, fds, 2, 0, 0, 0]), 1);
    }
    assert_eq!(w.call("recv", &[other, BUF, 1, MSG_PEEK as u64]), 1);
    assert_eq!(w.call("recvmsg", &[other, BUF, 9, BUF + 16, 4, 0, 0, 0]), 1);
    assert_eq!(w.k.threads[MAIN].t_rights, [3, 6]);
}

#[test]
fn a_lock_keeps_another_process_waiting_until_a_close() {
    let mut w = plain();
    let path = w.put(b"f");
    let lock = [w.call("creat", &[path, 0o644]) as u64, F_WRLCK as u64, 1, 0, 0, 0];
    w.call("setlk", &lock);
    w.trap(MAIN, "fork", &[]);
    assert_eq!(w.trap(SECOND, "setlk", &lock), None);
    w.call("close", &lock[..1]);
    assert_eq!(w.effects[&SECOND], Effect::Return(0));
}

#[test]
fn the_host_bounds_processes_and_can_make_pipes_one_way() {
    let mut w = World::new(Stream::Pipe, true);
    w.k.host.as_mut().unwrap().most_processes = 1;
    assert_eq!(w.call("fork", &[]), negated(EAGAIN));
    w.call("pipe", &[BUF]);
    assert_eq!([3, 4].map(|fd| w.call("write", &[fd, BUF, 1])), [negated(EBADF), 1]);
}

#[test]
fn orders_that_differ_only_in_bookkeeping_compare_equal() {
    let [one, other] = [[1, 2], [2, 1]].map(|counts| {
        let mut w = plain();
        w.call("pipe", &[BUF]);
        counts.into_iter().for_each(|count| _ = w.call("write", &[4, 8, count]));
        w.k.normalize();
        w.k
    });
    assert!(one == other);
}

#[test]
fn a_pragma_stands_for_the_constants_of_its_group() {
    let expanded = expand_constants("a\n#pragma constants SLOT_FLAGS\nb\n");
    assert_eq!(expanded, "a\n#define FD_CLOEXEC 1\n#define FD_CLOFORK 2\nb\n");
}
