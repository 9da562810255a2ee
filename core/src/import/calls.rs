//! What each call of Linux and illumos does to descriptors. One that is not here has no bearing.

use super::args::{Args, number};
use super::opening::*;
use super::ports::{PORT_CALLS, associate, events_got, port_get, port_send};
use super::processes::{exit, spawn, unshare};
use super::spelling;
use super::using::*;
use super::{Event, Format, Op, Recorded, Thing, Use, waits};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::words::shorten;
use std::collections::HashMap;

type Reader = fn(&mut Event, &mut Args) -> Option<Op>;

/// How much of a call's arguments is shown, in characters.
const LONGEST_ARGUMENTS: usize = 160;

/// Names, and how to read their arguments. `None` means that this use of the call has no bearing.
#[rustfmt::skip]
const CALLS: &[(&str, Reader)] = &[
    ("open open64", |e, a| open(e, a, 0, a.open_flags(1))),
    ("openat openat64 openat2", |e, a| open(e, a, 1, a.open_flags(2))),
    ("creat creat64", |e, a| open(e, a, 0, O_WRONLY | O_CREAT | O_TRUNC)),
    ("fsat", fsat),
    ("pipe pipe2", pipe),
    ("socket so_socket", socket),
    ("socketpair", socketpair),
    // libc has made the two sockets already. Joining them may renumber one, unseen.
    ("so_socketpair", |_, _| Some(Op::Gap)),
    ("accept accept4", accept),
    ("port_create", |e, a| make(e, a, Thing::Port)),
    ("epoll_create epoll_create1 eventfd eventfd2 inotify_init inotify_init1 timerfd_create \
      memfd_create memfd_secret userfaultfd perf_event_open open_by_handle_at open_tree \
      open_tree_attr fsopen fspick fsmount fanotify_init", opaque),
    ("pidfd_open pidfd_getfd io_uring_setup door_create", always_cloexec),
    ("mq_open", mq_open),
    ("signalfd signalfd4", signalfd),
    ("bpf", bpf),
    ("seccomp", seccomp),
    ("landlock_create_ruleset", landlock_create_ruleset),
    ("lwp_schedctl", lwp_schedctl),

    ("dup", |e, a| dup(e, a, 0)),
    ("dup2 dup3", dup2),
    ("close door_revoke", |e, a| uses(e, a, 0).map(|()| Op::Close)),
    ("close_range", close_range),
    ("fcntl fcntl64", fcntl),
    ("ioctl", ioctl),

    ("read readv recv recvfrom", |e, a| transfer(e, a, false, None)),
    ("write writev send sendto", |e, a| transfer(e, a, true, None)),
    ("pread pread64 preadv", |e, a| transfer(e, a, false, a.last_number())),
    ("pwrite pwrite64 pwritev", |e, a| transfer(e, a, true, a.last_number())),
    ("preadv2 pwritev2", transfer_v2),
    ("lseek llseek lseek64 _llseek", seek),
    ("recvmsg recvmmsg", receive),
    ("door_call getmsg getpmsg io_uring_enter", |e, a| using(e, a, 0, Use::Receives)),
    ("door_return", |_, _| Some(Op::Gap)),
    ("fstat fstat64 fstatfs fstatvfs fstatvfs64", |e, a| using(e, a, 0, Use::Asks)),
    ("fxstat", |e, a| using(e, a, 1, Use::Asks)),
    ("getsockopt", getsockopt),
    ("bind listen connect shutdown getsockname getpeername setsockopt sendmsg sendmmsg putmsg \
      putpmsg getdents getdents64 fsync fdatasync fdsync syncfs ftruncate ftruncate64 fallocate \
      fadvise64 readahead flock fchmod fchown facl fpathconf fgetxattr fsetxattr flistxattr \
      fremovexattr vmsplice sync_file_range \
      inotify_add_watch inotify_rm_watch \
      timerfd_settime timerfd_gettime pidfd_send_signal io_uring_register setns door_info \
      door_bind port_alert port_dispatch", |e, a| using(e, a, 0, Use::Loose)),
    ("mmap mmap2 mmap64", mmap),
    ("newfstatat fstatat fstatat64 statx faccessat faccessat2 mkdirat readlinkat fchmodat fchownat \
      utimensat", |e, a| start(e, a).map(|()| Op::Use(Use::Loose))),
    ("unlink", |e, a| e.value().map(|_| Op::Unlink(a.path(0)))),
    ("unlinkat", unlinkat),
    ("fchdir", fchdir),
    ("chdir", |e, a| e.value().map(|_| Op::Chdir(a.path(0)))),

    ("fork vfork fork1 forkx vforkx forkall forkallx forksys clone clone3", spawn),
    ("unshare", unshare),
    ("execve exece execvex", |e, a| e.value().map(|_| Op::Exec(a.path(0)))),
    ("execveat", |e, a| e.value().map(|_| Op::Exec(a.path(1)))),
    ("exit_group _exit", |_, a| Some(exit(a, true))),
    ("exit lwp_exit", |_, a| Some(exit(a, false))),

    ("poll ppoll pollsys ppoll_time64", waits::poll),
    ("select pselect6 _newselect pselect6_time64", waits::select),
    ("epoll_ctl", waits::epoll_ctl),
    ("epoll_wait epoll_pwait epoll_pwait2", waits::epoll_wait),
    ("sendfile sendfile64 splice tee copy_file_range", waits::between),
    ("wait wait4 waitid waitpid waitsys rt_sigsuspend sigsuspend", waits::wait),
    ("futex lwp_park lwp_wait", waits::park),

    ("port_associate port_dissociate", associate),
    ("port_get port_getn", port_get),
    ("port_send", port_send),
];

pub struct Calls(HashMap<&'static str, Reader>);

impl Calls {
    pub fn new() -> Calls {
        let mut readers = HashMap::new();
        for (names, read) in CALLS {
            readers.extend(names.split_whitespace().map(|name| (name, *read)));
        }
        Calls(readers)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// `second` is the value that `truss` prints in brackets.
    pub fn read(
        &self,
        name: &str,
        text: &str,
        result: Recorded,
        second: Option<i64>,
        format: Format,
    ) -> Option<Event> {
        let raw = name == "portfs";
        let name = if raw { PORT_CALLS.get(number(text)? as usize & 0xf)? } else { name };
        let (&name, read) = self.0.get_key_value(name)?;
        let plain =
            if format == Format::Strace { spelling::plain(name, text) } else { text.into() };
        let mut args = Args::new(&plain, format);
        if raw {
            args.shift();
        }
        let mut event = Event { name, result, ..Event::default() };
        // Only illumos has it, and every call spells it this way.
        event.clofork = args.has("CLOFORK");
        event.op = read(&mut event, &mut args)?;
        match (event.value(), second, &mut event.op) {
            (Some(first), Some(second), Op::Make(Thing::Pipe, _)) => {
                event.made = vec![first as Fd, second as Fd]
            }
            (Some(first), Some(second), Op::PortGet { count, .. }) if name == "port_getn" => {
                *count = events_got(first, second, &args)
            }
            _ => {}
        }
        if event.value().is_none() {
            event.made.clear();
        }
        let shown = shorten(text.trim_end_matches([',', ' ']), LONGEST_ARGUMENTS);
        event.text = format!("{name}({shown})").into();
        Some(event)
    }
}
