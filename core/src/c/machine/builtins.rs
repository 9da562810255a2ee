//! Carries out the `__builtin_` functions.

use super::fault::Trouble;
use super::heap::State;

use super::run::{BYTES_PER_FUEL, Machine, Result};
use super::stack;
use super::thread::Frame;
use crate::c::arithmetic::{Scalar, settle_nan};
use crate::c::builtin::{BINARY_MATH, Builtin, UNARY_MATH};
use crate::c::bytecode::Op;
use crate::c::limits;

/// A `jmp_buf` holds the depth, the function, the position and the stack's height, and then
/// temporaries.
const JUMP_HEAD: usize = 4;
const JUMP_WORDS: usize = 16;

/// The host's work in making a block, as bytes touched: its first page, and its list of pages.
fn allocation_cost(size: u64) -> u64 {
    256 + size.min(4096) + size.min(limits::MEMORY_BYTES) / 4096
}

impl Machine<'_> {
    /// The arguments are in the registers from `first` on, and the result goes in that one.
    pub fn builtin(&mut self, builtin: Builtin, first: usize, count: usize) -> Result<()> {
        let mut arguments = [0; 5];
        arguments[..count].copy_from_slice(&self.thread.registers[first..first + count]);
        let [a, b, c, ..] = arguments;
        // The result, and how many bytes were touched for it.
        let (value, bytes) = match builtin {
            Builtin::Malloc => (self.malloc(a), allocation_cost(a)),
            Builtin::Free => (self.free(a).map(|()| 0)?, 0),
            Builtin::Realloc => self.realloc(a, b)?,
            Builtin::Alloca => (self.allocate(a, stack::ALLOCA)?, 0),
            Builtin::Memmove => (self.memory.copy(a, b, c).map(|()| a)?, c),
            Builtin::Memset => (self.memory.fill(a, b as u8, c).map(|()| a)?, c),
            Builtin::Memcmp => (difference(&self.memory.read(a, c)?, &self.memory.read(b, c)?), c),
            Builtin::Memchr => {
                self.memory.find(a, b as u8, c)?.map_or((0, c), |found| (a + found, found))
            }
            Builtin::Strlen => self.memory.string_length(a).map(|length| (length, length))?,
            Builtin::Strcmp => self.strcmp(a, b)?,
            Builtin::ThreadArea => (self.stack_object(0), 0),
            Builtin::FormatDouble => self.format_double(arguments)?,
            Builtin::ParseDouble => {
                let text = self.memory.read(a, b)?;
                (String::from_utf8_lossy(&text).parse().unwrap_or(0.0_f64).to_bits(), b)
            }
            Builtin::Fault => {
                let sentence = self.memory.read(a, self.memory.string_length(a)?)?;
                return Err(Trouble::Misuse(String::from_utf8_lossy(&sentence).into()));
            }
            Builtin::Setjmp => (self.setjmp(a, first).map(|()| 0)?, 0),
            Builtin::Longjmp => return self.longjmp(a, b),
            Builtin::VaStart => {
                let index = self.frame().first_object;
                (self.stack_object(index), 0)
            }
            Builtin::VaArg if self.memory.room(a) == Some(0) => {
                return Err(Trouble::TooFewArguments);
            }
            Builtin::VaArg => (self.memory.load(a, Scalar::U64)?, 0),
            Builtin::UnaryMath(index) => {
                (settle_nan(UNARY_MATH[usize::from(index)].1(f64::from_bits(a))).to_bits(), 0)
            }
            Builtin::BinaryMath(index) => (
                settle_nan(BINARY_MATH[usize::from(index)].1(f64::from_bits(a), f64::from_bits(b)))
                    .to_bits(),
                0,
            ),
        };
        self.charge(bytes);
        self.finish(first, value);
        Ok(())
    }

    fn stack_object(&self, index: usize) -> u64 {
        self.memory.stacks[self.thread.stack].pointer_to(self.thread.stack, index)
    }

    fn user_line(&self) -> u32 {
        self.thread.user_mark(self.image).map_or(0, |mark| mark.line as u32)
    }

    fn malloc(&mut self, size: u64) -> u64 {
        let state = State::Allocated { line: self.user_line() };
        if self.refuses_allocation {
            0
        } else {
            self.memory.heap.allocate(size, state).unwrap_or(0)
        }
    }

    fn free(&mut self, address: u64) -> Result<()> {
        if address != 0 {
            let (slot, _) = self.memory.heap.allocated(address).ok_or(Trouble::Free(address))?;
            let line = self.user_line();
            self.memory.heap.free(slot, line);
        }
        Ok(())
    }

    /// The block always moves, so a pointer to the old one is always caught.
    fn realloc(&mut self, old: u64, size: u64) -> Result<(u64, u64)> {
        let old_size =
            if old == 0 { 0 } else { self.memory.heap.allocated(old).ok_or(Trouble::Free(old))?.1 };
        let new = self.malloc(size);
        if new == 0 {
            return Ok((0, 0));
        }
        let kept = old_size.min(size);
        self.memory.copy(new, old, kept)?;
        self.free(old)?;
        Ok((new, kept + allocation_cost(size)))
    }

    /// It reads no further than the first difference, as a loop in C would.
    fn strcmp(&self, left: u64, right: u64) -> Result<(u64, u64)> {
        let mut offset = 0;
        loop {
            let byte = |string: u64| match self.memory.load(string.wrapping_add(offset), Scalar::U8)
            {
                Err(_) if offset > 0 => Err(Trouble::Unterminated(string)),
                other => Ok(other?),
            };
            let (a, b) = (byte(left)?, byte(right)?);
            if a != b || a == 0 {
                return Ok((a.wrapping_sub(b), offset * BYTES_PER_FUEL));
            }
            offset += 1;
        }
    }

    /// Like `snprintf`, it returns the length that the digits have, whether or not they fit.
    fn format_double(
        &mut self,
        [buffer, size, value, conversion, precision]: [u64; 5],
    ) -> Result<(u64, u64)> {
        let (value, precision) =
            (f64::from_bits(value), (precision as i64).clamp(0, limits::PRECISION as i64) as usize);
        let mut text = if conversion as u8 == b'e' {
            format!("{value:.precision$e}")
        } else {
            format!("{value:.precision$}")
        };
        if let Some((digits, exponent)) = text.split_once('e') {
            text = format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap_or(0));
        }
        let length = text.len() as u64;
        if size > 0 {
            text.truncate(length.min(size - 1) as usize);
            text.push('\0');
            self.memory.write(buffer, text.as_bytes())?;
        }
        Ok((length, length * BYTES_PER_FUEL))
    }

    fn setjmp(&mut self, buffer: u64, first: usize) -> Result<()> {
        let Frame { function, pc, base, .. } = *self.frame();
        let height = self.memory.stacks[self.thread.stack].objects.len();
        let head = [self.thread.frames.len(), function, pc, height].map(|word| word as u64);
        let temporaries = &self.thread.registers
            [base + self.image.functions[function].function.variable_registers..first];
        let words = head.iter().chain(temporaries).take(JUMP_WORDS);
        Ok(self
            .memory
            .write(buffer, &words.flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>())?)
    }

    fn longjmp(&mut self, buffer: u64, value: u64) -> Result<()> {
        let bytes = self.memory.read(buffer, 8 * JUMP_WORDS as u64)?;
        let words: Vec<u64> =
            bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let [depth, function, pc, height] = std::array::from_fn(|index| words[index] as usize);
        let frame = self
            .thread
            .frames
            .get(depth.wrapping_sub(1))
            .filter(|frame| frame.function == function)
            .copied();
        let op = frame.and_then(|_| self.image.functions[function].code.get(pc));
        let (Some(frame), Some(&Op::Builtin { builtin: Builtin::Setjmp, first, .. })) = (frame, op)
        else {
            return Err(Trouble::Misuse(
                "`longjmp` needs a `setjmp` in a function that has not returned".into(),
            ));
        };
        let objects_end =
            self.thread.frames.get(depth).map_or(usize::MAX, |callee| callee.first_object);
        self.release(height.clamp(frame.first_object.min(objects_end), objects_end));
        self.thread.frames.truncate(depth);
        *self.frame() = Frame { pc, is_announced: false, ..frame };

        let result = frame.base + usize::from(first);
        self.finish(result, if value == 0 { 1 } else { value });
        let temporaries =
            frame.base + self.image.functions[function].function.variable_registers..result;
        for (register, &word) in
            self.thread.registers[temporaries].iter_mut().zip(&words[JUMP_HEAD..])
        {
            *register = word;
        }
        Ok(())
    }
}

fn difference(left: &[u8], right: &[u8]) -> u64 {
    let differing = left.iter().zip(right).find(|(a, b)| a != b);
    differing.map_or(0, |(&a, &b)| u64::from(a).wrapping_sub(b.into()))
}
