//! `PORT_SOURCE_AIO` (libc's `aio.c`). The kernel does asynchronous I/O only on raw devices. For a
//! file, one of libc's threads makes a plain `pread` or `pwrite`, and then sends the event.

use super::{Addr, Notify, PortCall, PortEvent, PortObject, PortWhy, SourceStep, UserStruct};
use crate::kernel::Errno::{self, EBADF, EINPROGRESS, EINVAL};
use crate::kernel::abi::*;
use crate::kernel::fd::Fd;
use crate::kernel::fs::dev::DevNode;
use crate::kernel::store::Bytes;
use crate::kernel::vfs::VData;
use crate::kernel::{Cpu, Func, Kernel, Reply, Stop, Sys, Why, func};

/// `aiocb_t`
#[derive(Clone, PartialEq)]
pub struct Aiocb {
    pub aio_fildes: Fd,
    pub aio_offset: i64,
    pub aio_nbytes: i64,
    pub aio_buf: Bytes,
    pub notify: Option<Notify>,
    /// `aio_resultp`
    pub result: Result<i64, Errno>,
}

/// The state of `_aio_do_request`. A long transfer pauses, and sending the event may sleep.
#[derive(Clone, PartialEq)]
pub struct AioRequest {
    is_done: bool,
}

impl Kernel {
    pub fn aiocb(&self, addr: Addr) -> Option<&Aiocb> {
        if let UserStruct::Aiocb(cb) = self.portfs.memory.get(addr)? { Some(cb) } else { None }
    }
}

impl Cpu<'_> {
    fn aiocb(&mut self, addr: Addr) -> &mut Aiocb {
        let UserStruct::Aiocb(cb) = &mut self.k.portfs.memory[addr] else {
            unreachable!("the driver has checked that this is an aiocb")
        };
        cb
    }

    pub(super) fn aio_rw(&mut self, cb: Addr, write: bool) -> Sys<()> {
        self.enter(Func::_aio_rw, |cpu| {
            let (fd, access) = (cpu.aiocb(cb).aio_fildes, if write { FWRITE } else { FREAD });
            cpu.aiocb(cb).result = Err(EBADF);
            let fp = cpu.file_of(fd).inspect_err(|_| cpu.signal_if_bad(fd))?;
            if cpu.k.files[fp].f_flag & access == 0 {
                return cpu.fail(EBADF, Why::WrongMode { fp, access });
            }
            let can_sleep = matches!(
                cpu.k.vnodes[cpu.vnode_of(fp)].v_data,
                VData::Fifo(_) | VData::Socket(_) | VData::Dev(DevNode::Terminal)
            );
            if can_sleep {
                return Err(cpu.refuse(
                    "the model has no asynchronous I/O on pipes, sockets or the terminal",
                ));
            }
            cpu.aiocb(cb).result = Err(EINPROGRESS);
            cpu.start_libc_thread(cpu.pid, Func::_aio_do_request, PortCall::AioWork { cb, write })?;
            cpu.source_step(SourceStep::AioRequested(cb));
            Ok(())
        })
    }

    pub(super) fn aio_do_request(&mut self, cb: Addr, write: bool) -> Sys<Reply> {
        let begin = |_: &mut Self| Ok(AioRequest { is_done: false });
        self.with_state(begin, |cpu, request| {
            if !request.is_done {
                cpu.aiocb(cb).result = match cpu.aio_transfer(cb, write) {
                    Err(Stop::Failed(errno)) => Err(errno),
                    moved => Ok(moved? as i64),
                };
                request.is_done = true;
                cpu.source_step(SourceStep::AioDone(cb));
            }
            cpu.aio_notify(cb, write)
        })
    }

    fn aio_notify(&mut self, cb: Addr, write: bool) -> Sys<Reply> {
        let Some(notify) = self.aiocb(cb).notify.clone() else { return Ok(Reply::Int(0)) };
        let events = if write { AIOAWRITE } else { AIOAREAD };
        let event =
            PortEvent::new(PORT_SOURCE_AIO, PortObject::At(cb), events, &notify.portnfy_user);
        self.port_dispatch(notify.portnfy_port, &event)
    }

    fn aio_transfer(&mut self, cb: Addr, write: bool) -> Sys<u64> {
        let Aiocb { aio_fildes, aio_offset, aio_nbytes, aio_buf, .. } = self.aiocb(cb).clone();
        if write {
            return self.enter(func!(pwrite(aio_fildes, aio_nbytes, aio_offset)), |cpu| {
                cpu.write(aio_fildes, &aio_buf, aio_nbytes, Some(aio_offset))
            });
        }
        let data = self.enter(func!(pread(aio_fildes, aio_nbytes, aio_offset)), |cpu| {
            cpu.read(aio_fildes, aio_nbytes, Some(aio_offset))
        })?;
        self.aiocb(cb).aio_buf = data;
        Ok(self.aiocb(cb).aio_buf.len())
    }

    pub(super) fn aio_error(&mut self, cb: Addr) -> Sys<()> {
        self.aiocb(cb).result.map(drop).or_else(|errno| self.fail(errno, PortWhy::AioFailed.into()))
    }

    /// The result can be had once.
    pub(super) fn aio_return(&mut self, cb: Addr) -> Sys<i64> {
        let result = std::mem::replace(&mut self.aiocb(cb).result, Err(EINVAL));
        result.or_else(|errno| self.fail(errno, PortWhy::AioFailed.into()))
    }
}
