//! A call's arguments and what it has written, for its captions.

use super::table::{Kind, Place};
use super::{Argument, copyout};
use crate::inspect::record::RLIMIT;
use crate::inspect::{Value, quote};
use crate::kernel::abi::*;
use crate::kernel::port::PortCall;
use crate::kernel::{Reply, Syscall};

const SHOWN_BYTES: usize = 32;
const SHOWN_ITEMS: usize = 8;

/// Those that the call does not look at are left out.
pub fn arguments(
    params: &[(&'static str, Kind)],
    args: &[Argument],
    syscall: &Syscall,
) -> Vec<(&'static str, String)> {
    let used = match *syscall {
        Syscall::Open { flags, .. } if flags & O_CREAT == 0 => args.len() - 1,
        Syscall::Fcntl { cmd: F_GETFD | F_GETFL, .. } => 2,
        Syscall::Fcntl { cmd, .. } if cmd != F_DUP3FD => 3,
        _ => args.len(),
    };
    let shown = params.iter().zip(args).take(used);
    shown
        .map(|(&(name, kind), arg)| (name, argument(name, refined(name, kind, syscall), arg)))
        .collect()
}

/// What some numbers mean depends on another argument.
fn refined(name: &str, kind: Kind, syscall: &Syscall) -> Kind {
    match (name, syscall) {
        ("arg", Syscall::Fcntl { cmd: F_SETFD, .. }) => Kind::Bits(SLOT_FLAGS),
        ("arg", Syscall::Fcntl { cmd: F_SETFL, .. }) => Kind::Bits(OPEN_FLAGS),
        ("events", Syscall::Port(PortCall::Associate { source, .. })) => {
            Kind::Bits(if *source == PORT_SOURCE_FILE { FILE_EVENTS } else { POLL_EVENTS })
        }
        _ => kind,
    }
}

fn argument(name: &str, kind: Kind, arg: &Argument) -> String {
    let int = arg.words[0] as i32;
    match (kind, &arg.value) {
        (_, Value::Null) => "NULL".into(),
        (_, Value::Str(bytes)) => quote(bytes, SHOWN_BYTES),
        (Kind::Mode, _) => format!("0{int:o}"),
        (Kind::DirFd, _) if int == AT_FDCWD => "AT_FDCWD".into(),
        (Kind::Named(group), _) => {
            name_in(group, int).map_or_else(|| int.to_string(), String::from)
        }
        (Kind::Bits(group), _) => bit_names(group, int),
        (Kind::OpenFlags, _) => open_flags(int),
        (Kind::Signals, _) => signals(arg.words[0]),
        // An address would mean nothing to the reader, so a pointer goes by its parameter.
        (Kind::Pointer, _) if arg.words[0] >> 32 == 0 => arg.value.to_string(),
        (Kind::Strings, _) if name == "envp" => name.into(),
        (Kind::Pointer | Kind::Out(_), _) | (_, Value::Object(_)) => name.into(),
        (_, Value::List(list)) => self::list(list.items.iter().map(Value::to_string).collect()),
        (_, value) => value.to_string(),
    }
}

fn open_flags(flags: i32) -> String {
    let access = name_in(ACCESS_MODES, flags & O_ACCMODE).unwrap_or("O_ACCMODE");
    match flags & !O_ACCMODE {
        0 => access.into(),
        rest => format!("{access}|{}", bit_names(OPEN_FLAGS, rest)),
    }
}

fn signals(set: u64) -> String {
    let members = SIGNALS.iter().filter(|(_, sig)| set >> sig & 1 != 0);
    list(members.map(|(name, _)| (*name).into()).collect())
}

fn list(mut items: Vec<String>) -> String {
    if items.len() > SHOWN_ITEMS {
        items.truncate(SHOWN_ITEMS);
        items.push("…".into());
    }
    format!("[{}]", items.join(", "))
}

pub fn written(kind: Kind, reply: &Reply) -> Option<Value> {
    let Kind::Out(place) = kind else { return None };
    Some(match (place, reply) {
        (Place::Buffer, Reply::Data { data, .. } | Reply::Message { data, .. }) => {
            Value::Str(data.clone())
        }
        (Place::Number(_), _) => copyout::number(reply)?.into(),
        (Place::Pair, Reply::Pair(pair)) => pair.iter().copied().collect(),
        (Place::Stat, Reply::Stat(stat)) => Value::stat(*stat),
        (Place::Limits, &Reply::Limits { soft, hard }) => {
            Value::record(RLIMIT, vec![soft.into(), hard.into()])
        }
        (Place::Address, Reply::Data { from, .. } | Reply::Accepted { from, .. }) => {
            from.as_ref()?.to_string().as_str().into()
        }
        (Place::Events, Reply::Events { events, .. }) => events.iter().map(Value::event).collect(),
        (Place::Nget, Reply::Events { nget, .. }) => (*nget).into(),
        (Place::List, Reply::Datum { datum, .. }) => datum.into(),
        _ => return None,
    })
}
