//! The outer loop: calls, returns and stops.

use super::fault::Trouble;
use super::interpret::Activation;
use super::pointer::{self, Object};
use super::stack;
use super::thread::{Frame, Thread};
use super::{Memory, Stop};
use crate::c::bytecode::{Op, Register};
use crate::c::image::Image;
use crate::c::limits;

/// Bytes that one unit of fuel copies, clears or searches.
pub const BYTES_PER_FUEL: u64 = 16;

/// One thread of a process, opened for running.
pub struct Machine<'a> {
    pub image: &'a Image,
    pub memory: &'a mut Memory,
    pub thread: &'a mut Thread,
    pub refuses_allocation: bool,
    pub debt: &'a mut u64,
}

pub type Result<T> = std::result::Result<T, Trouble>;

impl Machine<'_> {
    pub fn run(&mut self, fuel: &mut u64, watched: &[bool]) -> Result<Stop> {
        loop {
            let paid = (*self.debt).min(*fuel);
            *self.debt -= paid;
            *fuel -= paid;
            let runs = |frame: &Frame| self.image.functions[frame.function].trap.is_none();
            if !self.thread.frames.last().is_some_and(runs) {
                return Ok(self.thread.standing_stop(self.image).unwrap_or(Stop::Returned));
            }
            match self.interpret(fuel, watched)? {
                Some(Op::Statement { number, live }) => {
                    self.frame().is_announced = true;
                    self.keep_registers(live.into());
                    return Ok(Stop::Statement(number as usize));
                }
                Some(op) => self.step(op)?,
                None => {
                    let function = &self.image.functions[self.frame().function].function;
                    self.keep_registers(function.registers);
                    return Ok(Stop::OutOfFuel { in_library: !function.is_user });
                }
            }
        }
    }

    pub fn frame(&mut self) -> &mut Frame {
        self.thread.frames.last_mut().expect("a thread that runs has a frame")
    }

    /// Forgets the registers that are not in use, so that they cannot make equal states differ.
    fn keep_registers(&mut self, count: usize) {
        let end = self.frame().base + count;
        self.thread.registers.truncate(end);
    }

    fn interpret(&mut self, fuel: &mut u64, watched: &[bool]) -> Result<Option<Op>> {
        let Frame { function, pc, base, is_announced, .. } = *self.frame();
        let linked = &self.image.functions[function];
        self.reserve_registers(base + linked.function.registers);
        let (registers, pc) = (&mut self.thread.registers[base..], pc + usize::from(is_announced));
        let mut activation = Activation { linked, registers, memory: self.memory, pc, fuel: *fuel };
        let result = activation.interpret(watched);
        let pc = activation.pc;
        *fuel = activation.fuel;
        let frame = self.frame();
        (frame.pc, frame.is_announced) = (pc, false);
        result
    }

    pub fn reserve_registers(&mut self, end: usize) {
        if self.thread.registers.len() < end {
            self.thread.registers.resize(end, 0);
        }
    }

    /// Carries out an instruction that the inner loop has left.
    fn step(&mut self, op: Op) -> Result<()> {
        let base = self.frame().base;
        let at = |register: Register| base + usize::from(register);
        match op {
            Op::Call { function, first, count } => {
                self.call(function as usize, at(first), count.into())?
            }
            Op::CallPointer { pointer, first, count } => {
                let function = self.function_at(self.thread.registers[at(pointer)])?;
                self.call(function, at(first), count.into())?;
            }
            Op::Return { from } => self.leave(self.thread.registers[at(from)]),
            Op::Builtin { builtin, first, count } => {
                self.builtin(builtin, at(first), count.into())?
            }
            Op::Copy { address, from, size } => {
                self.memory.copy(
                    self.thread.registers[at(address)],
                    self.thread.registers[at(from)],
                    size.into(),
                )?;
                self.charge(size.into());
                self.frame().pc += 1;
            }
            Op::Allocate { to, size, variable } => {
                let address = self.allocate(size.into(), variable)?;
                self.finish(at(to), address);
            }
            Op::AllocateArray { to, size, variable } => {
                self.release_array(self.thread.registers[at(to)], variable);
                let address = self.allocate(self.thread.registers[at(size)], variable)?;
                self.finish(at(to), address);
            }
            _ => unreachable!("the inner loop or the linker deals with {op:?}"),
        }
        Ok(())
    }

    /// Owes fuel for touching this many bytes.
    pub fn charge(&mut self, bytes: u64) {
        *self.debt += bytes / BYTES_PER_FUEL;
    }

    /// Ends the current instruction, with its result.
    pub fn finish(&mut self, register: usize, value: u64) {
        self.reserve_registers(register + 1);
        self.thread.registers[register] = value;
        self.frame().pc += 1;
    }

    fn function_at(&self, address: u64) -> Result<usize> {
        self.image.function_number(address).ok_or(Trouble::Call(address))
    }

    /// Starts a call whose `count` arguments are in the registers from `base` on.
    fn call(&mut self, number: usize, base: usize, count: usize) -> Result<()> {
        let linked = self.image.functions.get(number).ok_or(Trouble::Call(u64::MAX))?;
        let function = &*linked.function;
        self.check_stack(0)?;
        let first_object = self.memory.stacks[self.thread.stack].objects.len();
        let given = count.min(function.parameters);
        if function.is_variadic {
            let extra = self.thread.registers[base + given..base + count].iter();
            let bytes: Vec<u8> = extra.flat_map(|argument| argument.to_le_bytes()).collect();
            let address = self.allocate(bytes.len() as u64, stack::EXTRA_ARGUMENTS)?;
            self.memory.write(address, &bytes)?;
        }
        if linked.trap.is_some() {
            self.thread.registers.truncate(base + count);
        } else {
            self.reserve_registers(base + function.registers);
            self.thread.registers[base + given..base + function.variable_registers].fill(0);
            self.charge(function.variable_registers as u64);
        }
        let frame = Frame {
            function: number,
            pc: 0,
            base,
            first_object,
            is_interrupt: false,
            is_announced: false,
        };
        self.thread.frames.push(frame);
        Ok(())
    }

    fn leave(&mut self, value: u64) {
        let Some(frame) = self.thread.frames.pop() else { return };
        self.release(frame.first_object);
        if frame.is_interrupt {
            self.thread.registers.truncate(frame.base);
        } else {
            self.finish(frame.base, value);
        }
    }

    pub fn resume(&mut self, value: u64) {
        let Some(&Frame { function, base, .. }) = self.thread.frames.last() else { return };
        if self.image.functions[function].trap.is_some() {
            self.thread.registers.truncate(base);
            self.leave(value);
        }
    }

    pub fn interrupt(&mut self, function: u64, args: &[u64]) -> Result<()> {
        if self.thread.stack >= pointer::STACKS {
            return Err(Trouble::Misuse(format!(
                "a process may have up to {} threads",
                pointer::STACKS
            )));
        }
        let base = self.thread.registers.len();
        self.thread.registers.extend(args);
        self.call(self.function_at(function)?, base, args.len())?;
        self.frame().is_interrupt = true;
        Ok(())
    }

    fn check_stack(&self, wanted: u64) -> Result<()> {
        const PER_OBJECT: u64 = 8;
        let stack = &self.memory.stacks[self.thread.stack];
        let used =
            self.thread.frame_bytes() + stack.size() + stack.objects.len() as u64 * PER_OBJECT;
        let is_full = used.saturating_add(wanted) > limits::STACK_BYTES
            || stack.objects.len() == pointer::STACK_OBJECTS;
        if is_full { Err(Trouble::StackOverflow { wanted }) } else { Ok(()) }
    }

    pub fn allocate(&mut self, size: u64, variable: u32) -> Result<u64> {
        self.check_stack(size)?;
        self.charge(size);
        let stack = self.thread.stack;
        let (index, tag) = self.memory.stacks[stack].edit().push(size as u32, variable);
        Ok(Object::Stack { stack, index, tag }.start())
    }

    /// Drops the stack's objects from this one on.
    pub fn release(&mut self, first_object: usize) {
        let stack = &mut self.memory.stacks[self.thread.stack];
        if first_object < stack.objects.len() {
            stack.edit().release(first_object);
        }
    }

    /// When a loop declares a variable-length array again, the last round's is dropped, with all
    /// that came after.
    fn release_array(&mut self, old: u64, variable: u32) {
        let (Object::Stack { index, .. }, _) = pointer::split(old) else { return };
        if self.memory.stacks[self.thread.stack]
            .objects
            .get(index)
            .is_some_and(|object| object.variable == variable)
        {
            self.release(index);
        }
    }
}
