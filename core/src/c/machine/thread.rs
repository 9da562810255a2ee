//! A thread: the calls that it is in, and their registers.

use super::{Fault, Stop};
use crate::c::bytecode::Mark;
use crate::c::image::Image;

#[derive(Clone, Hash, PartialEq)]
pub struct Thread {
    /// Which of the memory's stacks is its own.
    pub stack: usize,
    pub frames: Vec<Frame>,
    /// While it is stopped, these end with the last that is in use.
    pub registers: Vec<u64>,
    /// Why it could not start a call that the driver asked for.
    pub fault: Option<Fault>,
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub struct Frame {
    pub function: usize,
    /// The instruction that is next, or the call that is under way.
    pub pc: usize,
    /// Its first register, and its first object on the stack.
    pub base: usize,
    pub first_object: usize,
    /// The driver made this call, so no instruction waits for its result.
    pub is_interrupt: bool,
    /// The statement at `pc` has been reported.
    pub is_announced: bool,
}

impl Thread {
    pub fn new(stack: usize) -> Self {
        Self { stack, frames: Vec::new(), registers: Vec::new(), fault: None }
    }

    /// The stop that running would only report again.
    pub fn standing_stop(&self, image: &Image) -> Option<Stop> {
        if let Some(fault) = &self.fault {
            return Some(Stop::Fault(fault.clone()));
        }
        let Some(frame) = self.frames.last() else { return Some(Stop::Returned) };
        let number = image.functions[frame.function].trap?;
        Some(Stop::Trap { number, args: self.registers[frame.base..].to_vec() })
    }

    /// The innermost of the user's statements. A call that has not reached its first is still its
    /// caller's, unless there is no caller.
    pub fn user_mark<'a>(&self, image: &'a Image) -> Option<&'a Mark> {
        let frames = self
            .frames
            .iter()
            .rev()
            .map(|frame| (&image.functions[frame.function].function, frame.pc));
        let mut own = frames.filter(|(function, _)| function.is_user).peekable();
        let &(innermost, _) = own.peek()?;
        let reached = own.find_map(|(function, pc)| {
            function.mark_at(pc).filter(|mark| mark.statement.is_some())
        });
        reached.or(innermost.marks.get(1))
    }

    /// The function of the library that the user's code called, if the thread is inside one.
    pub fn library_call<'a>(&self, image: &'a Image) -> Option<&'a str> {
        let function = |frame: &Frame| &image.functions[frame.function].function;
        let caller = self.frames.iter().rposition(|frame| function(frame).is_user)?;
        self.frames.get(caller + 1).map(|frame| &*function(frame).name)
    }

    /// About what gcc's frames would take, without the variables that are in memory.
    pub fn frame_bytes(&self) -> u64 {
        const LINKAGE: usize = 32;
        const REGISTER: usize = 4;
        (self.frames.len() * LINKAGE + self.frames.last().map_or(0, |frame| frame.base) * REGISTER)
            as u64
    }

    pub fn bytes_in_use(&self) -> u64 {
        (self.frames.len() * 32 + self.registers.len() * 8) as u64
    }
}
