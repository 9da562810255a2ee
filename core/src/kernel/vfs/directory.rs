//! Reading a directory (`syscall/getdents.c`), and the working directory by descriptor and by name.

use super::Name;
use crate::kernel::Errno::{EINVAL, ERANGE};
use crate::kernel::abi::FREAD;
use crate::kernel::fd::Fd;
use crate::kernel::io::Stat;
use crate::kernel::store::Bytes;
use crate::kernel::{Cpu, Sys, Why};

/// The size of a `struct dirent`. The model gives each the room for the longest name.
const RECORD: usize = 280;

pub struct DirEntry {
    /// The offset at which it is read.
    pub place: i64,
    pub name: Name,
    pub d_ino: u32,
    pub v_type: i32,
}

impl DirEntry {
    fn record(&self) -> Vec<u8> {
        let mut record = u64::from(self.d_ino).to_le_bytes().to_vec();
        record.extend((self.place + 1).to_le_bytes());
        record.extend((RECORD as u16).to_le_bytes());
        record.push((Stat::new(self.v_type, 0).st_mode >> 12) as u8);
        record.extend(self.name.bytes());
        record.resize(RECORD, 0);
        record
    }
}

impl Cpu<'_> {
    pub fn getdents(&mut self, fd: Fd, size: u64) -> Sys<Bytes> {
        self.with_file(fd, |cpu, fp| {
            let vp = cpu.vnode_for(fp, FREAD)?;
            cpu.need_directory(vp)?;
            cpu.fop_access(vp, false)?;
            let Some(readdir) = cpu.k.ops(vp).vop_readdir else {
                return Err(cpu.refuse("the model cannot list a directory of ctfs"));
            };
            if size < RECORD as u64 {
                return cpu.fail(EINVAL, Why::NoRoom);
            }
            let mut entries = readdir(cpu.k, vp);
            cpu.k.scanned(entries.len() * 8);
            entries.retain(|entry| entry.place >= cpu.k.files[fp].f_offset);
            entries.truncate(usize::try_from(size).unwrap_or(usize::MAX) / RECORD);
            if let Some(last) = entries.last() {
                cpu.set_offset(fp, last.place + 1);
            }
            Ok(entries.iter().flat_map(DirEntry::record).collect::<Vec<_>>().as_slice().into())
        })
    }

    pub fn fchdir(&mut self, fd: Fd) -> Sys<()> {
        let vp = self.with_file(fd, |cpu, fp| Ok(cpu.k.vn_hold(cpu.vnode_of(fp)).vp))?;
        self.chdirec(vp)
    }

    /// The path, with its zero byte.
    pub fn getcwd(&mut self, size: u64) -> Sys<Bytes> {
        let path = Bytes::from(&*self.path_of(self.cwd()));
        if path.len() >= size {
            return self.fail(ERANGE, Why::NoRoom);
        }
        Ok(path.slice(0, path.len() + 1))
    }
}
