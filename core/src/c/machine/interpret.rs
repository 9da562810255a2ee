//! The inner loop: the instructions that stay within one call.

use super::Memory;
use super::fault::Trouble;
use super::pointer;
use crate::c::arithmetic::{self, Operator, Scalar};
use crate::c::bytecode::{Op, Register};
use crate::c::image::Linked;

pub struct Activation<'a> {
    pub linked: &'a Linked,
    pub registers: &'a mut [u64],
    pub memory: &'a mut Memory,
    pub pc: usize,
    pub fuel: u64,
}

impl Activation<'_> {
    /// Runs up to an instruction that needs more of the thread, and pays for it. `None` if the fuel
    /// runs out.
    #[inline(always)]
    pub fn interpret(&mut self, watched: &[bool]) -> Result<Option<Op>, Trouble> {
        let (code, registers, memory) =
            (&self.linked.code[..], &mut *self.registers, &mut *self.memory);
        let at = |register: Register| usize::from(register);
        while self.fuel > 0 {
            self.fuel -= 1;
            let mut next = self.pc + 1;
            match code[self.pc] {
                Op::Statement { number, .. } if watched.get(number as usize) != Some(&true) => {}
                Op::Constant { to, value } => registers[at(to)] = value,
                Op::Move { to, from } => registers[at(to)] = registers[at(from)],
                Op::Convert { to, from, old, new } => {
                    registers[at(to)] = arithmetic::convert(old, new, registers[at(from)])
                }
                Op::Apply { to, operator, scalar, left, right } => {
                    registers[at(to)] =
                        apply(operator, scalar, registers[at(left)], registers[at(right)])?;
                }
                Op::ApplyConstant { to, operator, scalar, left, right } => {
                    registers[at(to)] = apply(operator, scalar, registers[at(left)], right as u64)?;
                }
                Op::Index { to, pointer, index, size } => {
                    let bytes = (registers[at(index)] as i64).wrapping_mul(size.into());
                    registers[at(to)] = pointer::moved(registers[at(pointer)], bytes);
                }
                Op::Load { to, address, scalar } => {
                    registers[at(to)] = memory.load(registers[at(address)], scalar)?
                }
                Op::Store { address, from, scalar } => {
                    memory.store(registers[at(address)], scalar, registers[at(from)])?
                }
                Op::LoadBits { to, address, bits } => {
                    registers[at(to)] = memory.load_bits(registers[at(address)], bits)?
                }
                Op::StoreBits { address, from, bits } => {
                    memory.store_bits(registers[at(address)], bits, registers[at(from)])?;
                }

                Op::Jump { target } => next = target as usize,
                Op::JumpIf { comparison, scalar, left, right, target } => {
                    if comparison.holds(scalar, registers[at(left)], registers[at(right)]) {
                        next = target as usize;
                    }
                }
                Op::JumpIfConstant { comparison, scalar, left, right, target } => {
                    if comparison.holds(scalar, registers[at(left)], right as u64) {
                        next = target as usize;
                    }
                }
                Op::Switch { value, table } => {
                    let (value, cases) = (
                        registers[at(value)] as i64,
                        &self.linked.function.switches[table as usize],
                    );
                    let case = cases[..cases.partition_point(|case| case.low <= value)].last();
                    next = case.filter(|case| value <= case.high).map_or(next, |case| case.target);
                }
                other => return Ok(Some(other)),
            }
            self.pc = next;
        }
        Ok(None)
    }
}

#[inline(always)]
fn apply(operator: Operator, scalar: Scalar, left: u64, right: u64) -> Result<u64, Trouble> {
    arithmetic::apply(operator, scalar, left, right)
        .ok_or(Trouble::Division { is_by_zero: right == 0 })
}
