//! Finding the program that `execve` names (`os/exec.c`, `exec/intp`).

use crate::kernel::Errno::{EACCES, ENOEXEC};
use crate::kernel::abi::{AT_FDCWD, VREG};
use crate::kernel::store::Bytes;
use crate::kernel::vfs::{Name, Uio};
use crate::kernel::{At, Cpu, Sys, Why, func};

/// So much of a file says what it is.
const HEADER: u64 = 256;

/// The state of `execve`.
#[derive(Clone, PartialEq)]
pub struct Image(Bytes);

impl Cpu<'_> {
    /// Returns the header of the new program. If the file is a script, its `#!` line comes first,
    /// and the header is that of the interpreter.
    pub fn execve(&mut self, path: &Name) -> Sys<Bytes> {
        let load = |cpu: &mut Self| cpu.gexec(path, true).map(Image);
        self.with_state(load, |cpu, Image(header)| cpu.exec(path).map(|()| header.clone()))
    }

    /// An interpreter may not be a script itself.
    fn gexec(&mut self, path: &Name, may_be_script: bool) -> Sys<Bytes> {
        self.enter(func!(gexec(&**path)), |cpu| {
            let header = cpu.read_header(path)?.head(HEADER as usize);
            if header.starts_with(b"\x7fELF") {
                return Ok(header.as_slice().into());
            }
            let line = header.split(|byte| *byte == b'\n').next().unwrap_or_default();
            let line = String::from_utf8_lossy(line);
            let interpreter =
                line.strip_prefix("#!").and_then(|rest| rest.split_whitespace().next());
            let Some(interpreter) = interpreter.filter(|_| may_be_script) else {
                return cpu.fail(ENOEXEC, Why::UnknownFormat(path.clone()));
            };
            let mut both = Bytes::from(&*format!("{line}\n"));
            both.append(&cpu.gexec(&interpreter.into(), false)?);
            Ok(both)
        })
    }

    fn read_header(&mut self, path: &Name) -> Sys<Bytes> {
        self.with_vnode(&At { dirfd: AT_FDCWD, path: path.clone() }, true, |cpu, vp| {
            if cpu.k.vnodes[vp].v_type != VREG {
                return cpu.fail(EACCES, Why::NoExecuteBit(path.clone()));
            }
            cpu.need_execute_bit(vp)?;
            let uio = Uio { offset: 0, count: HEADER, limit: i64::MAX, f_flag: 0, appends: false };
            // The header of a compiled program is the model's own, and not worth a reader's steps.
            let read = cpu.k.ops(vp).vop_read.as_ref().map(|op| op.1);
            read.map_or(Ok(Bytes::default()), |read| cpu.quietly(|cpu| read(cpu, vp, &uio)))
        })
    }
}
