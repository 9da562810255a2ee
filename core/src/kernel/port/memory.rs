//! Structures in a program's memory that are known by their address, and that calls write to.

use super::{Aiocb, SourceStep};
use crate::kernel::io::Times;
use crate::kernel::proc::Pid;
use crate::kernel::store::id_type;
use crate::kernel::vfs::Name;
use crate::kernel::{Cpu, Kernel, Sys};
use crate::limits;

id_type!(Addr from 1);

#[derive(Clone, PartialEq)]
pub enum UserStruct {
    FileObj(FileObj),
    Aiocb(Aiocb),
    /// `mqdes_t`: an opening of the message queue with this index.
    Mqd {
        queue: usize,
        flags: i32,
    },
}

/// `struct file_obj`
#[derive(Clone, PartialEq)]
pub struct FileObj {
    pub fo_name: Name,
    pub times: Times,
    /// The times are those of `stat`, and not of `lstat`.
    follows_link: bool,
}

impl FileObj {
    /// One whose times a program has filled in itself.
    pub fn new(fo_name: Name, times: Times) -> FileObj {
        FileObj { fo_name, times, follows_link: true }
    }
}

impl Kernel {
    pub fn new_struct(&mut self, content: UserStruct) -> Result<Addr, String> {
        match self.portfs.memory.alloc(content) {
            addr if addr.0 <= limits::STRUCTURES => Ok(addr),
            _ => Err(format!(
                "a run may make at most {} of `file_obj`, `aiocb` and `mq_open`",
                limits::STRUCTURES
            )),
        }
    }

    pub fn file_obj(&self, addr: Addr) -> Option<&FileObj> {
        if let UserStruct::FileObj(fo) = self.portfs.memory.get(addr)? { Some(fo) } else { None }
    }

    /// A `file_obj` with the times that `pid` would find, or with none.
    pub fn stat_file_obj(&self, pid: Pid, fo_name: Name, follows_link: bool) -> UserStruct {
        let stat = self.peek_at(pid, &fo_name, follows_link);
        let times = stat.map(|stat| stat.times).unwrap_or_default();
        UserStruct::FileObj(FileObj { fo_name, times, follows_link })
    }
}

impl Cpu<'_> {
    /// Not a system call.
    pub(super) fn restat(&mut self, addr: Addr) -> Sys<()> {
        if let Some(fo) = self.k.file_obj(addr) {
            self.k.portfs.memory[addr] =
                self.k.stat_file_obj(self.pid, fo.fo_name.clone(), fo.follows_link);
            self.source_step(SourceStep::Restat(addr));
        }
        Ok(())
    }
}
