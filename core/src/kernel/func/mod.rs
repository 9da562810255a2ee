//! The functions on a thread's stack, with what goes into each and what comes out.

mod names;

pub use names::Func;

use super::contract::{CtId, CteId, ListenerId, QueueId};
use super::fd::{FileId, TableId};
use super::fs::zfs::ZnodeId;
use super::fs::zfs::pool::{Blkptr, Bookmark, Itx, Obj};
use super::port::KevId;
use super::proc::{Pid, ThreadId};
use super::store::Bytes;
use super::vfs::{Lookup, Uio, VnodeId};
use super::{Errno, Probe, Reply, Stop, Sys};
use std::rc::Rc;

/// A function as it is called.
pub struct Entry<'a> {
    pub function: Func,
    pub args: &'a [Word<'a>],
}

impl From<Func> for Entry<'_> {
    fn from(function: Func) -> Self {
        Entry { function, args: &[] }
    }
}

/// `func!(getf(fd))` is the [`Entry`] to `getf` with that argument.
macro_rules! func {
    ($name:ident($($arg:expr),*)) => {
        $crate::kernel::func::Entry {
            function: $crate::kernel::Func::$name,
            args: &[$($crate::kernel::func::Word::from($arg)),*],
        }
    };
}
pub(crate) use func;

/// An argument or a result: a number, or what would be a pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word<'a> {
    Null,
    Int(i64),
    Text(&'a str),
    Proc(Pid),
    Thread(ThreadId),
    Table(TableId),
    File(FileId),
    Vnode(VnodeId),
    Kevent(KevId),
    Contract(CtId),
    Queue(QueueId),
    CtEvent(CteId),
    Listener(ListenerId),
    Uio {
        offset: i64,
        count: u64,
        f_flag: i32,
    },
    /// An object of the live dataset.
    Znode(ZnodeId),
    Dnode(&'a Obj),
    Dbuf(&'a Bookmark),
    Blkptr(&'a Blkptr),
    Itx(&'a Rc<Itx>),
    /// The function's whole work is this step, which names what it worked on.
    Step(&'a Probe),
}

/// How a function ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leaving {
    /// With its result, if that is one word.
    Returned(Option<Word<'static>>),
    Failed(Errno),
    /// Its thread has been killed, or the model has given up.
    Abandoned,
    /// It has not ended, and will be entered again.
    Suspended,
}

/// What a kernel function can return.
pub trait Returned {
    fn leaving(&self) -> Leaving {
        Leaving::Returned(None)
    }
}

macro_rules! words {
    ($($ty:ty => $word:expr),* $(,)?) => {$(
        impl From<$ty> for Word<'_> {
            fn from(value: $ty) -> Self {
                $word(value.into())
            }
        }

        impl Returned for $ty {
            fn leaving(&self) -> Leaving {
                Leaving::Returned(Some(Word::from(*self)))
            }
        }
    )*};
}

words! {
    bool => Word::Int, i32 => Word::Int, u32 => Word::Int, i64 => Word::Int,
    Pid => Word::Proc, ThreadId => Word::Thread, TableId => Word::Table, FileId => Word::File,
    VnodeId => Word::Vnode, KevId => Word::Kevent, CtId => Word::Contract, QueueId => Word::Queue,
    CteId => Word::CtEvent, ListenerId => Word::Listener, ZnodeId => Word::Znode,
}

macro_rules! borrowed_words {
    ($($ty:ty => $word:expr),* $(,)?) => {$(
        impl<'a> From<&'a $ty> for Word<'a> {
            fn from(value: &'a $ty) -> Self {
                $word(value)
            }
        }
    )*};
}

borrowed_words! {
    str => Word::Text, Obj => Word::Dnode, Bookmark => Word::Dbuf, Blkptr => Word::Blkptr,
    Rc<Itx> => Word::Itx,
}

impl From<u64> for Word<'_> {
    fn from(number: u64) -> Self {
        Word::Int(number as i64)
    }
}

impl From<&Uio> for Word<'_> {
    fn from(&Uio { offset, count, f_flag, .. }: &Uio) -> Self {
        Word::Uio { offset, count, f_flag }
    }
}

impl<'a, T: Into<Word<'a>>> From<Option<T>> for Word<'a> {
    fn from(pointer: Option<T>) -> Self {
        pointer.map_or(Word::Null, T::into)
    }
}

impl<T: Returned> Returned for Sys<T> {
    fn leaving(&self) -> Leaving {
        match self {
            Ok(value) => value.leaving(),
            Err(Stop::Failed(errno)) => Leaving::Failed(*errno),
            Err(Stop::Killed | Stop::Refused) => Leaving::Abandoned,
            Err(Stop::Sleep | Stop::Yield | Stop::Defer) => Leaving::Suspended,
        }
    }
}

impl<T: Returned> Returned for Option<T> {
    fn leaving(&self) -> Leaving {
        self.as_ref().map_or(Leaving::Returned(Some(Word::Null)), T::leaving)
    }
}

impl Returned for Reply {
    fn leaving(&self) -> Leaving {
        match self {
            Reply::Int(result) | Reply::Number { result, .. } => result.leaving(),
            _ => Leaving::Returned(None),
        }
    }
}

impl Returned for u64 {
    fn leaving(&self) -> Leaving {
        Leaving::Returned(Some(Word::from(*self)))
    }
}

impl Returned for Bytes {
    fn leaving(&self) -> Leaving {
        self.len().leaving()
    }
}

// The real functions hand these back through their arguments.
impl Returned for () {}

impl Returned for Lookup {}
impl<T> Returned for Vec<T> {}
impl<A, B> Returned for (A, B) {}
