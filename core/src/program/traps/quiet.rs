//! The traps that take no step. In illumos most of these never enter the kernel.

use super::Order::{self, Immediate, Private, Switch};
use super::structs::{BOOT_DATE, pack};
use super::table::{Action, TRAPS};
use super::{Bad, Caller, Prepared};
use crate::kernel::Errno::{EBADF, EINVAL, ENOENT, ENOTTY};
use crate::kernel::abi::*;
use crate::kernel::fs::dev::DevNode;
use crate::kernel::io::LockRequest;
use crate::kernel::port::Addr;
use crate::kernel::proc::NSIG;
use crate::kernel::vfs::VnodeId;

type Answered = Result<Prepared, Bad>;
pub(super) type Answer = fn(&mut Caller) -> Answered;

#[rustfmt::skip]
pub(super) const QUIET: &[(&str, Order, Answer)] = &[
    ("switch_point", Switch, |c| Ok(Prepared::SwitchPoint(c.text(c.word(0))?))),
    ("at_line", Immediate, |c| Ok(Prepared::AtLine(c.int(0).max(0) as usize))),
    ("lwp_self", Private, |c| done(c.k.threads[c.tid].t_tid)),
    ("hrtime", Private, |c| done(c.k.now)),
    ("hrestime", Private, |c| done(c.k.now.saturating_add(BOOT_DATE))),
    ("tick", Immediate, tick),
    ("alarm_left", Private, |c| done(c.k.alarm_left(c.pid))),
    ("alarm_interval", Private, |c| done(c.k.procs[c.pid].p_alarm_interval)),
    ("timer_left", Private, timer_left),
    ("isatty", Private, isatty),
    ("nread", Switch, nread),
    ("getlk", Switch, getlk),
    ("mq_close", Switch, mq_close),
    ("mq_unlink", Switch, mq_unlink),
    ("mq_count", Switch, mq_count),
    ("sigmask", Private, |c| done(c.k.threads[c.tid].t_hold as i64)),
    ("sigignored", Private, |c| done(c.k.procs[c.pid].p_ignore >> signal(c)? & 1 != 0)),
    ("sigreset", Immediate, sigreset),
    ("nocldwait", Immediate, nocldwait),
    ("sigsender", Immediate, sigsender),
    ("sigsetmask", Immediate, sigsetmask),
];

fn done(result: impl Into<i64>) -> Answered {
    Ok(Prepared::Done(result.into()))
}

fn vnode(c: &Caller) -> Result<VnodeId, Bad> {
    c.k.vnode_at(c.pid, c.int(0)).ok_or(Bad::Errno(EBADF))
}

fn signal(c: &Caller) -> Result<i32, Bad> {
    Some(c.int(0)).filter(|sig| (1..NSIG).contains(sig)).ok_or(Bad::Errno(EINVAL))
}

/// Moves the clock by a hundredth of a second, but stops short of what is due.
fn tick(c: &mut Caller) -> Answered {
    let room = c.k.next_callout().map_or(i64::MAX, |due| due - c.k.now - 1);
    c.k.now += room.clamp(0, 10_000_000);
    done(0)
}

fn isatty(c: &mut Caller) -> Answered {
    if c.k.dev_node(vnode(c)?) == Some(DevNode::Terminal) {
        done(1)
    } else {
        Err(Bad::Errno(ENOTTY))
    }
}

/// `FIONREAD`
fn nread(c: &mut Caller) -> Answered {
    let vp = vnode(c)?;
    match c.k.vnodes[vp].v_type {
        VSOCK => done(c.k.socket(vp).so_rcv.count() as i64),
        VFIFO => done(c.k.stat(vp).st_size as i64),
        _ => Err(Bad::Errno(ENOTTY)),
    }
}

/// The time until a timer expires, or with a second word its interval.
fn timer_left(c: &mut Caller) -> Answered {
    let timer = c.k.timer(c.pid, c.int(0)).ok_or(Bad::Errno(EINVAL))?;
    done(if c.int(1) != 0 {
        timer.interval
    } else {
        timer.next.map_or(0, |next| (next - c.k.now).max(1))
    })
}

/// `F_GETLK`, of a descriptor, a type, a whence, a start and a length. It writes four longs: the
/// type, the start, the length and the pid of a lock that is in the way.
fn getlk(c: &mut Caller) -> Answered {
    let fp = c.k.fip(c.pid).entry(c.int(0)).uf_file.ok_or(Bad::Errno(EBADF))?;
    let (l_type, l_whence, l_start, l_len) =
        (c.int(1), c.int(2), c.word(3) as i64, c.word(4) as i64);
    let request = LockRequest { l_type, l_whence, l_start, l_len, waits: false, is_flock: false };
    let wanted = c.k.lock_for(c.pid, fp, request).ok_or(Bad::Errno(EINVAL))?;
    let Some(lock) = c.k.blocker(&wanted) else { return done(0) };
    let len = if lock.end == i64::MAX { 0 } else { lock.end - lock.start };
    let found = [lock.l_type.into(), lock.start, len, lock.pid().map_or(-1, |pid| pid.0.into())];
    c.memory.write(c.word(5), &pack(&found.map(|long| (long, 8))))?;
    done(1)
}

fn mq_close(c: &mut Caller) -> Answered {
    let mqd = Addr(c.word(0) as u32);
    if c.k.mq_close(c.pid, mqd) { done(0) } else { Err(Bad::Errno(EBADF)) }
}

fn mq_count(c: &mut Caller) -> Answered {
    let mqd = Addr(c.word(0) as u32);
    let queue = c.k.mqueue(mqd).ok_or(Bad::Errno(EBADF))?;
    done(queue.messages.len() as i64)
}

fn mq_unlink(c: &mut Caller) -> Answered {
    let name = c.text(c.word(0))?;
    if c.k.mq_unlink(&name) { done(0) } else { Err(Bad::Errno(ENOENT)) }
}

/// `SA_RESETHAND`
fn sigreset(c: &mut Caller) -> Answered {
    let sig = signal(c)?;
    c.k.procs[c.pid].p_catch &= !(1 << sig);
    done(0)
}

fn nocldwait(c: &mut Caller) -> Answered {
    c.k.procs[c.pid].p_nowait = c.int(0) != 0;
    done(0)
}

/// Who sent the signal that is being handled, or 0. For a child that has ended, its status is written.
fn sigsender(c: &mut Caller) -> Answered {
    let Some(info) = c.k.take_sender(c.pid, c.int(0)) else { return done(0) };
    if let Some(status) = info.status {
        c.memory.write(c.word(1), &status.to_le_bytes())?;
    }
    done(info.pid.0)
}

/// `SIG_SETMASK` and a mask, around a handler. It is a call only if it lets a signal through,
/// because signals are taken on the way back from a call.
fn sigsetmask(c: &mut Caller) -> Answered {
    let mask = c.word(1);
    let unblocked = c.k.pending(c.tid) & !mask;
    let sigprocmask = TRAPS.iter().find(|trap| trap.name == "sigprocmask");
    match sigprocmask.filter(|_| unblocked != 0).map(|trap| &trap.action) {
        Some(Action::Call(call)) => c.request("sigprocmask", call),
        _ => {
            c.k.set_mask(c.tid, mask);
            done(0)
        }
    }
}
