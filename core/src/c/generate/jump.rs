//! Labels, and conditions that jump without making a value.

use super::Generator;
use super::expression::small_constant;
use crate::c::arithmetic::{Comparison, Operator, Scalar};
use crate::c::bytecode::{Op, Register};
use crate::c::tree::{Expr, Kind, Label, Step};

impl Generator<'_> {
    pub(super) fn place_label(&mut self, label: Label) {
        self.last_target = self.here();
        self.labels[label] = Some(self.here());
    }

    pub(super) fn jump(&mut self, label: Label) {
        self.emit(Op::Jump { target: label as u32 });
    }

    /// Until now, jumps have named labels. A label in code that was folded away stands for the
    /// final return.
    pub(super) fn resolve_labels(&mut self) {
        let last = self.here() - 1;
        let position = |label: Label| self.labels[label].unwrap_or(last);
        for op in &mut self.function.code {
            if let Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::JumpIfConstant { target, .. } = op
            {
                *target = position(*target as Label) as u32;
            }
        }
        for case in self.function.switches.iter_mut().flatten() {
            case.target = position(case.target);
        }
    }

    /// Jumps if the truth of `condition` is `is`.
    pub(super) fn jump_if(&mut self, condition: &Expr, is: bool, target: Label) {
        match &condition.kind {
            Kind::Constant(value) if (*value != 0) == is => self.jump(target),
            Kind::Constant(_) => {}
            Kind::Chain(first, steps) => self.jump_if_chain(first, steps, is, target),
            _ => self.jump_if_chain(condition, &[], is, target),
        }
    }

    fn jump_if_chain(&mut self, first: &Expr, steps: &[Step], is: bool, target: Label) {
        let base = self.top;
        match steps.split_last() {
            Some((Step::AndAlso(_), _)) => self.jump_if_logical(first, steps, false, is, target),
            Some((Step::OrElse(_), _)) => self.jump_if_logical(first, steps, true, is, target),
            Some((&Step::Apply(Operator::Compare(comparison), scalar, ref right), before)) => {
                let left = self.chain(first, before);
                let (comparison, target) =
                    (if is { comparison } else { comparison.negated() }, target as u32);
                let op = match small_constant(right) {
                    Some(right) => Op::JumpIfConstant { comparison, scalar, left, right, target },
                    None => {
                        Op::JumpIf { comparison, scalar, left, right: self.value(right), target }
                    }
                };
                self.emit(op);
            }
            _ => {
                let value = self.chain(first, steps);
                self.jump_if_register(value, is, target);
            }
        }
        self.top = base;
    }

    /// A chain that ends in a run of `&&`, which a false operand decides, or of `||`, which a true
    /// one does.
    fn jump_if_logical(
        &mut self,
        first: &Expr,
        steps: &[Step],
        decisive: bool,
        is: bool,
        target: Label,
    ) {
        let mut operands: Vec<&Expr> = Vec::new();
        for step in steps.iter().rev() {
            match (step, decisive) {
                (Step::AndAlso(operand), false) | (Step::OrElse(operand), true) => {
                    operands.push(operand)
                }
                _ => break,
            }
        }
        let after = self.new_label();
        let decided = if is == decisive { target } else { after };
        self.jump_if_chain(first, &steps[..steps.len() - operands.len()], decisive, decided);
        for operand in operands[1..].iter().rev() {
            self.jump_if(operand, decisive, decided);
        }
        self.jump_if(operands[0], is, target);
        self.place_label(after);
    }

    pub(super) fn jump_if_register(&mut self, left: Register, is: bool, target: Label) {
        let comparison = if is { Comparison::UNEQUAL } else { Comparison::EQUAL };
        self.emit(Op::JumpIfConstant {
            comparison,
            scalar: Scalar::I64,
            left,
            right: 0,
            target: target as u32,
        });
    }
}
