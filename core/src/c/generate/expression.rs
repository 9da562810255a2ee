//! Works out values.

use super::Generator;
use crate::c::arithmetic::{Comparison, Operator, Scalar};
use crate::c::bytecode::{Op, Register};
use crate::c::tree::{Expr, Kind, Step};

/// A constant that fits inside an instruction.
pub fn small_constant(expr: &Expr) -> Option<i32> {
    i32::try_from(expr.as_constant()? as i64).ok()
}

impl Generator<'_> {
    /// Returns a variable's register, or claims the first free one.
    pub(super) fn value(&mut self, expr: &Expr) -> Register {
        let base = self.top;
        match &expr.kind {
            &Kind::Constant(value) => self.produce(base, |to| Op::Constant { to, value }),
            &Kind::AddressOfSymbol(id) => {
                self.produce(base, |to| Op::Address { to, symbol: id as u32 })
            }
            &Kind::AddressOfLocal(id) => self.home(id).0,
            Kind::Local(_) | Kind::Symbol(_) | Kind::Deref(_) | Kind::Bits(..) => {
                let place = self.place(expr);
                self.read(place, &expr.ty, base)
            }
            Kind::Chain(first, steps) => self.chain(first, steps),
            Kind::Conditional(parts) => self.conditional(parts),
            Kind::Assign(parts) => self.assign(parts, true),
            Kind::Update { target, steps, gives_old_value } => {
                self.update(target, steps, Some(*gives_old_value))
            }
            Kind::Call(callee, arguments) => self.call(callee, arguments),
            &Kind::Builtin(builtin, ref arguments) => {
                let count = self.arguments(arguments);
                self.produce(base, |first| Op::Builtin { builtin, first, count })
            }
            Kind::Block(statements, value) => {
                self.statements(statements);
                self.value(value)
            }
        }
    }

    /// Works out an expression whose value is not wanted.
    pub(super) fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::Assign(parts) => self.assign(parts, false),
            Kind::Update { target, steps, .. } => self.update(target, steps, None),
            _ => self.value(expr),
        };
    }

    /// Emits an instruction whose result goes in the register `base`.
    pub(super) fn produce(&mut self, base: usize, op: impl FnOnce(Register) -> Op) -> Register {
        let to = self.claim(base);
        self.emit(op(to));
        to
    }

    /// Puts a value in the register `base`, if it is not there already.
    pub(super) fn settle(&mut self, from: Register, base: usize) -> Register {
        if usize::from(from) == base {
            self.claim(base)
        } else {
            self.produce(base, |to| Op::Move { to, from })
        }
    }

    fn push(&mut self, expr: &Expr) -> Register {
        let base = self.top;
        let value = self.value(expr);
        self.settle(value, base)
    }

    pub(super) fn chain(&mut self, first: &Expr, steps: &[Step]) -> Register {
        let base = self.top;
        let value = self.value(first);
        self.steps(value, steps, base)
    }

    pub(super) fn steps(&mut self, mut value: Register, steps: &[Step], base: usize) -> Register {
        for step in steps {
            value = match *step {
                Step::Convert(old, new) => {
                    self.produce(base, |to| Op::Convert { to, from: value, old, new })
                }
                Step::Apply(operator, scalar, ref right) => {
                    self.apply(operator, scalar, value, right, base)
                }
                Step::Index(ref index, size) => self.index(value, index, size, base),
                Step::AndAlso(ref right) => self.logical(value, right, false, base),
                Step::OrElse(ref right) => self.logical(value, right, true, base),
                Step::Then(ref next) => {
                    self.top = base;
                    self.value(next)
                }
            };
        }
        value
    }

    fn apply(
        &mut self,
        operator: Operator,
        scalar: Scalar,
        left: Register,
        right: &Expr,
        base: usize,
    ) -> Register {
        if let Some(right) = small_constant(right) {
            return self.produce(base, |to| Op::ApplyConstant {
                to,
                operator,
                scalar,
                left,
                right,
            });
        }
        let right = self.value(right);
        self.produce(base, |to| Op::Apply { to, operator, scalar, left, right })
    }

    fn index(&mut self, pointer: Register, index: &Expr, size: i32, base: usize) -> Register {
        let bytes =
            small_constant(index).and_then(|index| i16::try_from(index.checked_mul(size)?).ok());
        if let Some(bytes) = bytes {
            let (operator, scalar) = (Operator::Add, Scalar::U64);
            return self.produce(base, |to| Op::ApplyConstant {
                to,
                operator,
                scalar,
                left: pointer,
                right: bytes.into(),
            });
        }
        let index = self.value(index);
        self.produce(base, |to| Op::Index { to, pointer, index, size })
    }

    /// `&&` or `||`: the right side is skipped if the truth of the left is `decisive`.
    fn logical(&mut self, left: Register, right: &Expr, decisive: bool, base: usize) -> Register {
        let end = self.new_label();
        let result = self.truth(left, base);
        self.jump_if_register(result, decisive, end);
        self.top = base;
        let right = self.value(right);
        self.truth(right, base);
        self.place_label(end);
        result
    }

    fn truth(&mut self, left: Register, base: usize) -> Register {
        let operator = Operator::Compare(Comparison::UNEQUAL);
        self.produce(base, |to| Op::ApplyConstant {
            to,
            operator,
            scalar: Scalar::I64,
            left,
            right: 0,
        })
    }

    fn conditional(&mut self, [condition, yes, no]: &[Expr; 3]) -> Register {
        let (base, otherwise, end) = (self.top, self.new_label(), self.new_label());
        self.jump_if(condition, false, otherwise);
        self.push(yes);
        self.jump(end);
        self.place_label(otherwise);
        self.top = base;
        let result = self.push(no);
        self.place_label(end);
        result
    }

    fn call(&mut self, callee: &Expr, arguments: &[Expr]) -> Register {
        let base = self.top;
        if let Kind::AddressOfSymbol(id) = callee.kind {
            let count = self.arguments(arguments);
            return self.produce(base, |first| Op::Call { function: id as u32, first, count });
        }
        let pointer = self.value(callee);
        let start = self.top;
        let count = self.arguments(arguments);
        let result = self.produce(start, |first| Op::CallPointer { pointer, first, count });
        self.settle(result, base)
    }

    fn arguments(&mut self, arguments: &[Expr]) -> Register {
        for argument in arguments {
            self.push(argument);
        }
        arguments.len() as Register
    }
}
