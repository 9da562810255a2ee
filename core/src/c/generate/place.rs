//! Reads and writes variables and memory.

use super::Generator;
use crate::c::bytecode::{Op, Register};
use crate::c::tree::{Expr, Kind, LocalId, Step};
use crate::c::types::{BitField, Type};

#[derive(Clone, Copy)]
pub enum Place {
    Register(LocalId, Register),
    /// The register holds the address.
    Memory(Register, Option<BitField>),
}

impl Generator<'_> {
    pub(super) fn place(&mut self, expr: &Expr) -> Place {
        match &expr.kind {
            &Kind::Local(id) => match self.home(id) {
                (register, true) => Place::Memory(register, None),
                (register, false) => Place::Register(id, register),
            },
            &Kind::Symbol(id) => Place::Memory(
                self.produce(self.top, |to| Op::Address { to, symbol: id as u32 }),
                None,
            ),
            Kind::Deref(address) => Place::Memory(self.value(address), None),
            Kind::Bits(address, bits) => Place::Memory(self.value(address), Some(*bits)),
            _ => unreachable!("the parser checks that this is a place"),
        }
    }

    pub(super) fn read(&mut self, place: Place, ty: &Type, base: usize) -> Register {
        match (place, ty.scalar()) {
            (Place::Register(_, register), _) | (Place::Memory(register, _), None) => register,
            (Place::Memory(address, Some(bits)), _) => {
                self.produce(base, |to| Op::LoadBits { to, address, bits })
            }
            (Place::Memory(address, None), Some(scalar)) => {
                self.produce(base, |to| Op::Load { to, address, scalar })
            }
        }
    }

    pub(super) fn store(
        &mut self,
        address: Register,
        from: Register,
        ty: &Type,
        bits: Option<BitField>,
    ) {
        self.emit(match (bits, ty.scalar()) {
            (Some(bits), _) => Op::StoreBits { address, from, bits },
            (None, Some(scalar)) => Op::Store { address, from, scalar },
            (None, None) => Op::Copy { address, from, size: ty.size().unwrap_or(0) as u32 },
        });
    }

    fn write(&mut self, place: Place, from: Register, ty: &Type) {
        match place {
            Place::Memory(address, bits) => self.store(address, from, ty, bits),
            Place::Register(id, to) => {
                if !self.redirect(from, to) {
                    self.emit(Op::Move { to, from });
                }
                self.show(id);
            }
        }
    }

    /// Makes the instruction that just wrote the temporary `from` write `to` instead, if nothing
    /// else writes it.
    fn redirect(&mut self, from: Register, variable: Register) -> bool {
        if usize::from(from) < self.function.variable_registers || self.last_target == self.here() {
            return false;
        }
        match self.function.code.last_mut() {
            Some(
                Op::Constant { to, .. }
                | Op::Convert { to, .. }
                | Op::Apply { to, .. }
                | Op::ApplyConstant { to, .. }
                | Op::Index { to, .. }
                | Op::Load { to, .. },
            ) if *to == from => {
                *to = variable;
                true
            }
            _ => false,
        }
    }

    /// The value of an assignment that has just written `value`.
    fn written(&mut self, place: Place, value: Register, ty: &Type, base: usize) -> Register {
        match place {
            Place::Register(_, register) => {
                self.top = base;
                register
            }
            Place::Memory(address, _) if ty.is_aggregate() => self.settle(address, base),
            // A bit-field keeps only some of the bits.
            Place::Memory(_, Some(_)) => self.read(place, ty, base),
            Place::Memory(_, None) => self.settle(value, base),
        }
    }

    pub(super) fn assign(&mut self, [target, value]: &[Expr; 2], is_wanted: bool) -> Register {
        let base = self.top;
        let place = self.place(target);
        let value = self.value(value);
        self.write(place, value, &target.ty);
        if is_wanted { self.written(place, value, &target.ty, base) } else { value }
    }

    /// `gives_old_value` is `None` if no value is wanted.
    pub(super) fn update(
        &mut self,
        target: &Expr,
        steps: &[Step],
        gives_old_value: Option<bool>,
    ) -> Register {
        let base = self.top;
        let place = self.place(target);
        let start = self.top;
        let mut old = self.read(place, &target.ty, start);
        if gives_old_value == Some(true) {
            old = self.settle(old, start);
        }
        let new = self.steps(old, steps, self.top);
        self.write(place, new, &target.ty);
        match gives_old_value {
            Some(true) => self.settle(old, base),
            Some(false) => self.written(place, new, &target.ty, base),
            None => new,
        }
    }
}
