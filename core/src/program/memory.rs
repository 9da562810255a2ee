//! A process's memory, as the kernel and the picture reach it.

use super::traps::UserMemory;
use crate::c::Process;
use crate::inspect::user::Buffer;

/// A program that has damaged its list of streams must not hang whoever reads it.
const MOST_STREAMS: usize = 32;
/// `_IOLBF`, `_IONBF`, and the `state` of a stream that was last read.
const LINE_BUFFERED: i32 = 0x40;
const UNBUFFERED: i32 = 4;
const READING: i32 = 1;

impl UserMemory for Process {
    fn read(&self, pointer: u64, len: u64) -> Result<Vec<u8>, String> {
        Process::read(self, pointer, len).map_err(|fault| fault.text)
    }

    fn read_string(&self, pointer: u64) -> Result<Vec<u8>, String> {
        Process::read_string(self, pointer).map_err(|fault| fault.text)
    }

    fn write(&mut self, pointer: u64, bytes: &[u8]) -> Result<(), String> {
        Process::write(self, pointer, bytes).map_err(|fault| fault.text)
    }

    fn room(&self, pointer: u64) -> Result<u64, String> {
        Process::room(self, pointer).map_err(|fault| fault.text)
    }
}

fn bytes_at<const N: usize>(process: &Process, pointer: u64) -> Option<[u8; N]> {
    process.read(pointer, N as u64).ok()?.try_into().ok()
}

fn pointer_at(process: &Process, pointer: u64) -> Option<u64> {
    bytes_at(process, pointer).map(u64::from_le_bytes).filter(|pointer| *pointer != 0)
}

/// Those that have been used, by descriptor. It follows `struct __FILE` in `core/libc/include/stdio.h`.
pub fn buffers(process: &Process) -> Vec<Buffer> {
    let first = process.image().global("__streams").and_then(|list| pointer_at(process, list));
    let streams = std::iter::successors(first, |stream| pointer_at(process, *stream));
    let mut buffers: Vec<_> =
        streams.take(MOST_STREAMS).filter_map(|stream| buffer(process, stream)).collect();
    buffers.sort_by_key(|buffer| buffer.fd);
    buffers
}

fn buffer(process: &Process, stream: u64) -> Option<Buffer> {
    let int = |index: u64| bytes_at(process, stream + 16 + 4 * index).map(i32::from_le_bytes);
    let (fd, mode, state, start, end) = (int(0)?, int(1)?, int(2)?, int(3)?, int(4)?);
    let data = pointer_at(process, stream + 8)
        .filter(|_| state != 0 && (fd != 2 || mode != UNBUFFERED))?;
    let bytes = process
        .read(data.wrapping_add_signed(start.into()), end.checked_sub(start)?.try_into().ok()?)
        .ok()?;
    let name = match fd {
        0 => "stdin".into(),
        1 => "stdout".into(),
        2 => "stderr".into(),
        _ => format!("the FILE of {fd}"),
    };
    Some(Buffer {
        name,
        fd,
        bytes,
        is_input: state == READING,
        is_line_buffered: mode == LINE_BUFFERED,
    })
}
