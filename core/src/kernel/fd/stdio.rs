//! libc's `FILE`, whose 32-bit form keeps its descriptor in one byte, and the kernel's help for it.
//!
//! Old programs read that byte themselves. So an *extended* `FILE`, whose descriptor does not fit,
//! holds there a number that the kernel has promised never to hand out: `fi_badfd`.

use super::{Fd, FileProbe};
use crate::kernel::Errno::{EAGAIN, EINVAL, EMFILE};
use crate::kernel::abi::*;
use crate::kernel::proc::NSIG;
use crate::kernel::vfs::Name;
use crate::kernel::{At, Cpu, Func, Reply, Sys, Why, func};

const BYTE_MAX: Fd = 255;

impl Cpu<'_> {
    pub(super) fn f_badfd(&mut self, start: Fd, action: i32) -> Sys<Fd> {
        self.enter(func!(f_badfd(start, action)), |cpu| {
            match cpu.fip().fi_badfd {
                _ if !cpu.curproc().p_ilp32 => return cpu.fail(EINVAL, Why::Not32Bit),
                _ if !(3..=BYTE_MAX).contains(&start) => {
                    return cpu.fail(EINVAL, Why::BadfdRange(start));
                }
                _ if !(0..NSIG).contains(&action) => {
                    return cpu.fail(EINVAL, Why::BadArgument("action"));
                }
                fd @ 0.. => return cpu.fail(EAGAIN, Why::BadfdTaken(fd)),
                _ => {}
            }
            let fd = cpu.ufalloc(start)?;
            let result = if fd > BYTE_MAX {
                cpu.fail(EMFILE, Why::OverOneByte(fd))
            } else {
                (cpu.fip_mut().fi_badfd, cpu.fip_mut().fi_action) = (fd, action);
                cpu.fire(FileProbe::MarkBad { fd });
                Ok(fd)
            };
            cpu.setf(fd, None);
            result
        })
    }

    /// Using the bad descriptor raises its signal, if it has one.
    pub fn signal_if_bad(&mut self, fd: Fd) {
        let fip = self.fip();
        if fd == fip.fi_badfd && fip.contains(fd) && fip.fi_action > 0 {
            self.tsignal(fip.fi_action);
        }
    }

    pub fn enable_extended_stdio(&mut self, low: Fd, action: i32) -> Sys<i32> {
        let action = if action < 0 { SIGABRT } else { action };
        let mut result = self.fcntl(if low < 0 { 196 } else { low }, F_BADFD, action, 0);
        for start in [120, 60, 3] {
            if low < 0 && result.is_err() {
                result = self.fcntl(start, F_BADFD, action, 0);
            }
        }
        let fd = result?;
        let accepted = low < 0 || fd == low;
        if accepted {
            self.curproc_mut().stdio_bad_fd = Some(fd);
        }
        self.fire(FileProbe::ExtendedStdio { fd, accepted });
        Ok(if accepted { 0 } else { -1 })
    }

    /// The size of the descriptor is tested last, when the file has been opened or even emptied.
    pub fn fopen(&mut self, path: &Name, mode: &str) -> Sys<Reply> {
        let mut flags = match mode.bytes().next() {
            Some(b'r') => O_RDONLY,
            Some(b'w') => O_WRONLY | O_CREAT | O_TRUNC,
            Some(b'a') => O_WRONLY | O_CREAT | O_APPEND,
            _ => return self.fail(EINVAL, Why::BadArgument("mode")),
        };
        if mode.contains('+') {
            flags = flags & !O_ACCMODE | O_RDWR;
        }
        flags |= if mode.contains('e') { O_CLOEXEC } else { 0 };
        flags |= if mode.contains('x') { O_EXCL } else { 0 };
        let at = At { dirfd: AT_FDCWD, path: path.clone() };
        let fd =
            self.enter(func!(open(&**path, flags, 0o666)), |cpu| cpu.copen(&at, flags, 0o666))?;
        let opened = self.file_set(fd, mode).and_then(|stream| {
            // libc compares the whole word, so "a+" starts at 0, to be read from there.
            if flags == O_WRONLY | O_CREAT | O_APPEND {
                self.seek_to_end(fd)?;
            }
            Ok(stream)
        });
        opened.inspect_err(|_| _ = self.close(fd))
    }

    fn seek_to_end(&mut self, fd: Fd) -> Sys<i64> {
        self.enter(func!(lseek(fd, 0, SEEK_END)), |cpu| cpu.lseek(fd, 0, SEEK_END))
    }

    pub fn fdopen(&mut self, fd: Fd, mode: &str) -> Sys<Reply> {
        self.fcntl(fd, F_GETFD, 0, 0)?;
        if !mode.starts_with(['r', 'w', 'a']) {
            return self.fail(EINVAL, Why::BadArgument("mode"));
        }
        // It does not set O_APPEND, and does not mind if the seek fails.
        if mode.starts_with('a') {
            self.seek_to_end(fd).ok();
        }
        self.file_set(fd, mode)
    }

    fn file_set(&mut self, fd: Fd, mode: &str) -> Sys<Reply> {
        self.enter(Func::_file_set, |cpu| {
            let magic = match cpu.curproc().stdio_bad_fd {
                _ if fd <= BYTE_MAX || !cpu.curproc().p_ilp32 => fd,
                Some(bad) => bad,
                None if mode.ends_with('F') => BYTE_MAX,
                None => return cpu.fail(EMFILE, Why::OverOneByte(fd)),
            };
            cpu.fire(FileProbe::Stream { fd, magic });
            Ok(Reply::Stream { fd, magic })
        })
    }
}
