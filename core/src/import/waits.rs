//! Calls that wait for descriptors or for other processes, and those that name a second descriptor.

use super::args::{Args, number};
use super::{Event, Format, Op, Recorded, Use};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;

/// One of the descriptors of a `poll`, a `select` or an epoll call.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Watched {
    /// Missing among the results of `epoll_wait`, which gives only what was registered as `data`.
    pub fd: Option<Fd>,
    pub data: u64,
    /// With the values of illumos.
    pub events: i32,
    pub revents: i32,
}

/// Whom a call waits for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Whom {
    /// Any, if there is no pid.
    Child(Option<u32>),
    /// Another thread of its process.
    Sibling,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Epoll {
    /// Also a change of the events.
    Add,
    Delete,
    Wait {
        has_timeout: bool,
    },
}

/// No more of a list are kept.
const MOST_WATCHED: usize = 1024;

fn poll_bits(text: &str) -> i32 {
    let names = [
        ("POLLIN", POLLIN),
        ("POLLRDNORM", POLLIN),
        ("POLLOUT", POLLOUT),
        ("POLLERR", POLLERR),
        ("HUP", POLLHUP),
        ("POLLNVAL", POLLNVAL),
    ];
    let named =
        names.iter().filter(|(name, _)| text.contains(name)).fold(0, |bits, (_, bit)| bits | bit);
    // Linux, epoll and illumos agree on these bits.
    named | number(text).unwrap_or(0) as i32 & (POLLIN | POLLOUT | POLLERR | POLLHUP | POLLNVAL)
}

/// What follows `name`, up to the end of that field.
fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.split_once(name)?.1.split([',', '}', ' ']).next()
}

/// Each `fd=3, events=POLLIN` of `text`, in the spelling of either tool.
fn pollfds(text: &str) -> impl Iterator<Item = Watched> {
    text.split("fd=").skip(1).take(MOST_WATCHED).filter_map(|item| {
        let fd = number(item).map(|fd| fd as Fd).filter(|fd| *fd >= 0)?;
        let bits =
            |names: [&str; 2]| names.iter().find_map(|name| field(item, name)).map_or(0, poll_bits);
        let (events, revents) = (bits([" events=", " ev="]), bits(["revents=", "rev="]));
        Some(Watched { fd: Some(fd), data: 0, events, revents })
    })
}

pub fn poll(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.watched = pollfds(args.get(0)).collect();
    let timeout = args.get(2);
    let is_endless = match event.name {
        "poll" => args.int(2).is_some_and(|milliseconds| milliseconds < 0),
        _ => timeout == "NULL" || number(timeout) == Some(0),
    };
    let is_instant = !is_endless && (timeout == "0" || timeout == "{tv_sec=0, tv_nsec=0}");
    Some(Op::Poll { has_timeout: !is_endless, is_instant, has_signal_mask: false })
}

/// `[3 4]`
fn set(text: &str) -> impl Iterator<Item = Fd> {
    let inside = text.strip_prefix('[').unwrap_or_default();
    inside.split(' ').take(MOST_WATCHED).filter_map(|word| Some(number(word)? as Fd))
}

pub fn select(event: &mut Event, args: &mut Args) -> Option<Op> {
    for (index, events) in [(1, POLLIN), (2, POLLOUT), (3, 0)] {
        let watched =
            set(args.get(index)).map(|fd| Watched { fd: Some(fd), events, ..Watched::default() });
        event.watched.extend(watched);
    }
    let has_timeout = args.get(4) != "NULL" && number(args.get(4)) != Some(0);
    let has_signal_mask = event.name.starts_with("pselect") && args.has("sigmask=[");
    Some(Op::Poll { has_timeout, is_instant: false, has_signal_mask })
}

/// Takes in what is printed of a poll's results: after its value by `strace`, and under it by `truss -v`.
pub fn add_results(event: &mut Event, text: &str, format: Format) {
    if !matches!(event.op, Op::Poll { .. }) {
        return;
    }
    let ready = |marker: &str, revents| {
        let listed = text
            .split_once(marker)
            .map_or("", |(_, rest)| rest.split(']').next().unwrap_or_default());
        let numbers = listed.split(' ').filter_map(number).take(MOST_WATCHED);
        numbers.map(move |fd| Watched { fd: Some(fd as Fd), revents, ..Watched::default() })
    };
    for result in pollfds(text).chain(ready("in [", POLLIN)).chain(ready("out [", POLLOUT)) {
        let has_room = event.watched.len() < MOST_WATCHED;
        match event.watched.iter_mut().find(|asked| asked.fd == result.fd) {
            Some(asked) if format == Format::Strace => asked.revents |= result.revents,
            _ if has_room => event.watched.push(result),
            _ => {}
        }
    }
}

/// Each `{events=EPOLLIN, data={u32=4, u64=4}}` of `text`.
fn epoll_events(text: &str) -> impl Iterator<Item = (i32, u64)> {
    let items = text.split('{').skip(1).scan(0, |bits, item| {
        let events = field(item, "events=").or_else(|| item.starts_with("EPOLL").then_some(item));
        *bits = events.map_or(*bits, poll_bits);
        let data =
            ["u64=", "u32=", "data=", "fd="].iter().find_map(|name| number(field(item, name)?));
        Some(data.map(|data| (*bits, data as u64)))
    });
    items.flatten().take(MOST_WATCHED)
}

pub fn epoll_ctl(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.fd = Some(args.int(0)?);
    event.label = args.label(0);
    let (events, data) = epoll_events(args.get(3)).next().unwrap_or_default();
    event.watched = vec![Watched { fd: args.int(2), data, events, revents: 0 }];
    let is_delete = args.get(1).contains("_DEL") || args.int(1) == Some(2);
    event.epoll = Some(if is_delete { Epoll::Delete } else { Epoll::Add });
    Some(Op::Use(Use::Loose))
}

pub fn epoll_wait(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.fd = Some(args.int(0)?);
    event.label = args.label(0);
    let result = |(revents, data)| Watched { fd: None, data, events: 0, revents };
    event.watched = epoll_events(args.get(1)).map(result).collect();
    // An unfinished line ends before its timeout.
    let has_timeout = args.int(3).map_or(args.get(3).starts_with('{'), |timeout| timeout >= 0);
    event.epoll = Some(Epoll::Wait { has_timeout });
    Some(Op::Use(Use::Loose))
}

/// `sendfile` and its like, which move bytes from one descriptor to another.
pub fn between(event: &mut Event, args: &mut Args) -> Option<Op> {
    event.fd = Some(args.int(0)?);
    event.label = args.label(0);
    let (index, events) = match event.name {
        "sendfile" | "sendfile64" => (1, POLLIN),
        "tee" => (1, POLLOUT),
        _ => (2, POLLOUT),
    };
    event.watched = vec![Watched { fd: args.int(index), events, ..Watched::default() }];
    Some(Op::Use(Use::Loose))
}

pub fn wait(event: &mut Event, args: &mut Args) -> Option<Op> {
    if args.has("WNOHANG") {
        return None;
    }
    let pid = match event.name {
        "wait4" | "waitpid" => args.number(0),
        "waitid" if args.get(0) == "P_PID" => args.number(1),
        _ => None,
    };
    Some(Op::Wait(Whom::Child(pid.and_then(|pid| u32::try_from(pid).ok()).filter(|pid| *pid > 0))))
}

/// Threads sleep so often that only a sleep which never ends is kept.
pub fn park(event: &mut Event, args: &mut Args) -> Option<Op> {
    let is_endless = match event.name {
        "futex" => args.has("WAIT") && args.get(3) == "NULL",
        "lwp_park" => args.number(0) == Some(0),
        _ => true,
    };
    let has_ended = matches!(event.result, Recorded::Value(_)) || event.failed_with("EAGAIN");
    (is_endless && !has_ended).then_some(Op::Wait(Whom::Sibling))
}
