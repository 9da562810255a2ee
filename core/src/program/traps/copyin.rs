//! From the words that C passes, and the memory behind them, to values.

use super::structs::{self, BOOT_DATE, field};
use super::table::{Kind, Place};
use super::{Bad, Caller};
use crate::inspect::record::{ITIMERSPEC, NOTIFY};
use crate::inspect::{Object, Value};
use crate::kernel::Errno::{E2BIG, EINVAL};
use crate::kernel::abi::{LIO_WRITE, PORT_SOURCE_FILE, SIGEV_PORT};
use crate::kernel::contract;
use crate::kernel::io::{PollFd, Times};
use crate::kernel::port::{Addr, Aiocb, FileObj, UserStruct};
use crate::kernel::store::Bytes;
use crate::scenario::calls::Args;

/// The most strings in the arguments of a new program, or in its environment.
const MOST_STRINGS: u64 = 4096;
/// `sockaddr_un` is the longest.
const SOCKADDR_SIZE: u64 = 110;

impl Caller<'_> {
    pub(super) fn copy_in(&mut self, kind: Kind, [word, next]: [u64; 2]) -> Result<Value, Bad> {
        use Kind::*;
        Ok(match kind {
            Int | Mode | OpenFlags | DirFd | Named(_) | Bits(_) => (word as i32).into(),
            Long | Pointer | Signals => word.into(),
            Nanoseconds => Value::Duration(word as i64),
            TextOrLong if word == 0 => (next as i64).into(),
            Text | TextOrLong => self.string(word)?,
            Data => Value::Str(self.array(word, next, 1)?.as_slice().into()),
            Ints => self.ints(word, next)?,
            PollFds => self.pollfds(word, next)?,
            PortObject => self.port_object(word)?,
            Aiocb => Object::Aiocb(self.aiocb(word)?).into(),
            Mqd => Object::Mqd(Addr(word as u32)).into(),
            Handle => Object::Handle(contract::Handle(word as u32)).into(),
            Itimerspec => self.itimerspec(word)?,
            Notify => self.notify(word)?,
            _ if word == 0 => Value::Null,
            Strings => self.strings(word)?,
            Sockaddr => self.sockaddr(word, (next as u32).into())?,
            Timespec => duration(&self.memory.read(word, 16)?, 0)?,
            NotifyOrNull => self.notify(word)?,
            Out(Place::Nget) => field(&self.memory.read(word, 4)?, 0, 4).into(),
            Out(_) => word.into(),
        })
    }

    pub(super) fn text(&self, pointer: u64) -> Result<String, Bad> {
        Ok(String::from_utf8_lossy(&self.memory.read_string(pointer)?).into())
    }

    fn string(&self, pointer: u64) -> Result<Value, Bad> {
        Ok(Value::Str(self.memory.read_string(pointer)?.as_slice().into()))
    }

    /// An empty one may be `NULL`, and the kernel turns down a negative count unread.
    fn array(&self, pointer: u64, count: u64, size: u64) -> Result<Vec<u8>, Bad> {
        if count as i64 <= 0 {
            return Ok(vec![]);
        }
        Ok(self.memory.read(pointer, count.saturating_mul(size))?)
    }

    fn ints(&self, pointer: u64, next: u64) -> Result<Value, Bad> {
        // `port_sendn` has a pointer to its errors between the list and its length.
        let is_sendn = self.words.len() == 5;
        let count = if is_sendn { self.int(2) } else { next as i32 };
        Ok(self.array(pointer, count as u64, 4)?.chunks(4).map(|int| field(int, 0, 4)).collect())
    }

    fn pollfds(&self, pointer: u64, count: u64) -> Result<Value, Bad> {
        let bytes = self.array(pointer, count, structs::POLLFD_SIZE)?;
        let asked =
            |entry| PollFd { fd: field(entry, 0, 4) as i32, events: field(entry, 4, 2) as i32 };
        let entries = bytes.chunks(structs::POLLFD_SIZE as usize);
        Ok(entries.map(|entry| Value::pollfd(asked(entry), 0)).collect())
    }

    fn strings(&self, list: u64) -> Result<Value, Bad> {
        let mut strings = vec![];
        for i in 0..MOST_STRINGS {
            match field(&self.memory.read(list.wrapping_add(8 * i), 8)?, 0, 8) {
                0 => return Ok(Value::list(strings)),
                pointer => strings.push(self.string(pointer as u64)?),
            }
        }
        Err(Bad::Errno(E2BIG))
    }

    /// A length that is only too generous does no harm, so it is no fault.
    fn sockaddr(&self, pointer: u64, len: u64) -> Result<Value, Bad> {
        let len = len.min(SOCKADDR_SIZE).min(self.memory.room(pointer)?);
        let address = structs::parse_sockaddr(&self.memory.read(pointer, len)?);
        Ok(address.map(|address| Value::from(address.to_string().as_str())).into())
    }

    fn itimerspec(&self, pointer: u64) -> Result<Value, Bad> {
        let bytes = self.memory.read(pointer, 32)?;
        Ok(Value::record(ITIMERSPEC, vec![duration(&bytes, 16)?, duration(&bytes, 0)?]))
    }

    fn notify(&self, pointer: u64) -> Result<Value, Bad> {
        let bytes = self.memory.read(pointer, 16)?;
        Ok(Value::record(NOTIFY, vec![field(&bytes, 0, 4).into(), field(&bytes, 8, 8).into()]))
    }

    fn port_object(&mut self, word: u64) -> Result<Value, Bad> {
        if self.int(1) != PORT_SOURCE_FILE {
            return Ok((word as i32).into());
        }
        // To `port_dissociate` it is only an address, and its name may have been freed.
        let is_dissociation = self.words.len() == 3;
        if is_dissociation {
            return Ok(self
                .known_struct(word)
                .map_or((-1).into(), |fo| Object::FileObj(fo).into()));
        }
        let bytes = self.memory.read(word, structs::FILE_OBJ_SIZE)?;
        let name = self.text(field(&bytes, structs::FILE_OBJ_NAME, 8) as u64)?;
        let time = |offset| match structs::timespec(&bytes, offset) {
            None | Some(0) => 0,
            Some(date) => date - BOOT_DATE,
        };
        let fo = FileObj::new(name.into(), Times([0, 16, 32].map(time)));
        Ok(Object::FileObj(self.keep_struct(word, UserStruct::FileObj(fo))?).into())
    }

    /// A request that is being started has a second word, which is not 0.
    fn aiocb(&mut self, pointer: u64) -> Result<Addr, Bad> {
        if self.word(1) == 0 {
            let known = self.known_struct(pointer).filter(|cb| self.k.aiocb(*cb).is_some());
            return known.ok_or(Bad::Errno(EINVAL));
        }
        let bytes = self.memory.read(pointer, structs::AIOCB_SIZE)?;
        let long = |offset| field(&bytes, offset, 8);
        let is_write = field(&bytes, structs::AIOCB_OPCODE, 4) == i64::from(LIO_WRITE);
        let count = if is_write { long(16) as u64 } else { 0 };
        let has_port = field(&bytes, 40, 4) == i64::from(SIGEV_PORT);
        let notify = if has_port { self.notify(long(48) as u64)? } else { Value::Null };
        let cb = Aiocb {
            aio_fildes: field(&bytes, 0, 4) as i32,
            aio_offset: long(24),
            aio_nbytes: long(16),
            aio_buf: Bytes::from(&*self.array(long(structs::AIOCB_BUF) as u64, count, 1)?),
            notify: Args(&[notify]).notify(0),
            result: Ok(0),
        };
        self.keep_struct(pointer, UserStruct::Aiocb(cb))
    }

    fn known_struct(&self, pointer: u64) -> Option<Addr> {
        self.k.procs[self.pid].u_structs.get(&pointer).copied()
    }

    /// Gives the kernel its copy of a structure. The same pointer is the same structure.
    fn keep_struct(&mut self, pointer: u64, content: UserStruct) -> Result<Addr, Bad> {
        let kind = std::mem::discriminant(&content);
        let is_alike = |addr: &Addr| std::mem::discriminant(&self.k.portfs.memory[*addr]) == kind;
        if let Some(addr) = self.known_struct(pointer).filter(is_alike) {
            self.k.portfs.memory[addr] = content;
            return Ok(addr);
        }
        let addr = self.k.new_struct(content)?;
        self.k.procs[self.pid].u_structs.insert_mut(pointer, addr);
        Ok(addr)
    }
}

fn duration(bytes: &[u8], offset: usize) -> Result<Value, Bad> {
    structs::timespec(bytes, offset).map(Value::Duration).ok_or(Bad::Errno(EINVAL))
}
