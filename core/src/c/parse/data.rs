//! Turns an initializer's items into a static object's data, or into assignments to a local
//! variable.

use super::Parser;
use super::expression::place_at;
use super::initializer::Item;
use crate::c::arithmetic::{self, Operator};
use crate::c::builtin::Builtin;
use crate::c::bytecode::{Data, Definition, Piece, Role};
use crate::c::message::{Message, Result};
use crate::c::tree::{Expr, Kind, LocalId, Statement, Step, SymbolId};
use crate::c::types::Type;

impl Parser<'_> {
    pub(super) fn initialize_local(&mut self, id: LocalId, items: Vec<Item>, at: usize) {
        let variable = self.local(id, at);
        if !variable.ty.is_aggregate() {
            let value = items
                .into_iter()
                .next()
                .map_or(Expr::constant(0, variable.ty.clone(), at), |item| item.value);
            return self.emit(Statement::Evaluate(variable.assign(value)));
        }
        let size = variable.ty.size().unwrap_or(0);
        let address = self.address(variable);
        let is_whole = |ty: &Type| ty.is_aggregate() && ty.size() == Some(size);
        let is_one_copy = matches!(&items[..], [item] if is_whole(&item.place.ty));
        if !is_one_copy {
            let arguments = vec![
                address.clone(),
                Expr::constant(0, Type::INT, at),
                Expr::constant(size, Type::SIZE, at),
            ];
            self.emit(Statement::Evaluate(Expr::new(
                Kind::Builtin(Builtin::Memset, arguments),
                Type::VOID,
                at,
            )));
        }
        for Item { place, value } in items {
            let target = place_at(address.clone().plus(place.offset), place.ty, place.bits);
            self.emit(Statement::Evaluate(target.assign(value)));
        }
    }

    pub(super) fn static_data(&mut self, ty: &Type, items: Vec<Item>) -> Result<Data> {
        let mut data = Data { size: ty.size().unwrap_or(0), pieces: Vec::new() };
        for item in items {
            let Some(pieces) = self.pieces(&item) else {
                let error = Message::new(
                    item.value.at,
                    "the first value of a global or `static` must be a constant",
                );
                return Err(error.hint("Assign this value inside a function."));
            };
            // A copy of a struct or a string costs by its size.
            let kilobytes = item.place.ty.size().unwrap_or(0) as usize >> 10;
            self.count_values(pieces.len().saturating_sub(1) + kilobytes, item.value.at)?;
            data.pieces.extend(
                pieces.into_iter().map(|(offset, piece)| (item.place.offset + offset, piece)),
            );
            if item.place.bits.is_none() {
                // A flexible array member makes the object longer than its type.
                data.size = data.size.max(item.place.offset + item.place.ty.size().unwrap_or(0));
            }
        }
        Ok(data)
    }

    fn pieces(&self, Item { place, value }: &Item) -> Option<Vec<(u64, Piece)>> {
        if let Some(bytes) = self.string_bytes(value) {
            return Some(vec![(0, Piece::Bytes(bytes.get(..place.ty.size()? as usize)?.into()))]);
        }
        if place.ty.is_aggregate() {
            let Kind::Chain(source, steps) = &value.kind else { return None };
            return self
                .known_data(source)
                .filter(|_| steps.is_empty())
                .map(|data| data.pieces.clone());
        }
        let piece = match (self.constant_value(value)?, place.bits) {
            ((None, number), Some(bits)) => Piece::Bits(bits, number),
            ((None, number), None) => Piece::Number(place.ty.scalar()?, number),
            ((Some(symbol), offset), None) => Piece::Address(symbol, offset),
            ((Some(_), _), Some(_)) => return None,
        };
        Some(vec![(0, piece)])
    }

    /// As in gcc, a `const` global or a compound literal may be copied into another's first value.
    fn known_data(&self, source: &Expr) -> Option<&Data> {
        let Kind::Symbol(id) = source.kind else { return None };
        let symbol = &self.symbols[id];
        match &symbol.definition {
            Some(Definition::Data(data))
                if symbol.ty.is_const || symbol.role == Role::CompoundLiteral =>
            {
                Some(data)
            }
            _ => None,
        }
    }

    /// A number, or a symbol's address plus a number.
    fn constant_value(&self, value: &Expr) -> Option<(Option<SymbolId>, u64)> {
        match &value.kind {
            Kind::Constant(number) => Some((None, *number)),
            Kind::AddressOfSymbol(id) => Some((Some(*id), 0)),
            Kind::Symbol(_) => match self.known_data(value)?.pieces[..] {
                [(_, Piece::Number(_, number))] => Some((None, number)),
                [(_, Piece::Address(symbol, offset))] => Some((Some(symbol), offset)),
                _ => None,
            },
            Kind::Chain(first, steps) => {
                steps.iter().try_fold(self.constant_value(first)?, |known, step| {
                    self.constant_step(known, step)
                })
            }
            _ => None,
        }
    }

    fn constant_step(
        &self,
        (symbol, number): (Option<SymbolId>, u64),
        step: &Step,
    ) -> Option<(Option<SymbolId>, u64)> {
        match step {
            Step::Apply(operator, scalar, right) => {
                let (other, right) = self.constant_value(right)?;
                let result = arithmetic::apply(*operator, *scalar, number, right)?;
                match (operator, symbol, other) {
                    (_, None, None) | (Operator::Add | Operator::Subtract, _, None) => {
                        Some((symbol, result))
                    }
                    (Operator::Subtract, _, _) if symbol == other => Some((None, result)),
                    _ => None,
                }
            }
            _ if symbol.is_none() || matches!(step, Step::Index(..)) => {
                Some((symbol, step.fold(number)?))
            }
            _ => None,
        }
    }
}
