//! The types of operators' operands and results.

use super::Parser;
use super::convert::{cast, compare_with_zero, is_null_constant, promote};
use crate::c::arithmetic::{Comparison, Operator, Scalar};
use crate::c::bytecode::Role;
use crate::c::message::{Message, Result, fail};
use crate::c::token::Token;
use crate::c::tree::{Expr, Kind, Step};
use crate::c::types::Type;

pub fn operator(spelling: &str) -> Option<Operator> {
    Some(match spelling {
        "+" | "+=" | "++" | "[" => Operator::Add,
        "-" | "-=" | "--" => Operator::Subtract,
        "*" | "*=" => Operator::Multiply,
        "/" | "/=" => Operator::Divide,
        "%" | "%=" => Operator::Remainder,
        "&" | "&=" => Operator::And,
        "|" | "|=" => Operator::Or,
        "^" | "^=" => Operator::Xor,
        "<<" | "<<=" => Operator::ShiftLeft,
        ">>" | ">>=" => Operator::ShiftRight,
        "==" => Operator::Compare(Comparison::EQUAL),
        "!=" => Operator::Compare(Comparison::UNEQUAL),
        "<" => Operator::Compare(Comparison::LESS),
        "<=" => Operator::Compare(Comparison::AT_MOST),
        ">" => Operator::Compare(Comparison::GREATER),
        ">=" => Operator::Compare(Comparison::AT_LEAST),
        _ => return None,
    })
}

fn mismatch<T>(token: &Token, left: &Expr, right: &Expr) -> Result<T> {
    fail(token.at, format!("`{}` does not work on `{}` and `{}`", token.text, left.ty, right.ty))
}

impl Parser<'_> {
    pub(super) fn binary(&mut self, token: &Token, left: Expr, right: Expr) -> Result<Expr> {
        let Some(operator) = operator(&token.text) else {
            let (left, right) = (self.truth(left)?, self.truth(right)?);
            return Ok(left.then(
                if token.is("&&") { Step::AndAlso(right) } else { Step::OrElse(right) },
                Type::INT,
            ));
        };
        let (left, right) = (self.value(left)?, self.value(right)?);
        let (Some(a), Some(b)) = (left.ty.as_number(), right.ty.as_number()) else {
            return self.pointer_binary(token, operator, left, right);
        };
        let is_comparison = matches!(operator, Operator::Compare(_));
        let allows_floats = matches!(
            operator,
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide
        );
        if (a.is_float() || b.is_float()) && !allows_floats && !is_comparison {
            return mismatch(token, &left, &right);
        }
        let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
        let number = if is_shift { a.promoted() } else { a.common(b) };
        let ty = Type::number(number);
        let (left, right) = (cast(left, &ty), cast(right, &ty));
        Ok(left.then(
            Step::Apply(operator, number.scalar(), right),
            if is_comparison { Type::INT } else { ty },
        ))
    }

    fn pointer_binary(
        &mut self,
        token: &Token,
        operator: Operator,
        left: Expr,
        right: Expr,
    ) -> Result<Expr> {
        let is_address = |value: &Expr| value.ty.is_pointer() || value.ty.is_integer();
        if !is_address(&left) || !is_address(&right) {
            return mismatch(token, &left, &right);
        }
        match (operator, left.ty.is_pointer(), right.ty.is_pointer()) {
            (Operator::Add, true, false) => self.move_pointer(left, right, 1),
            (Operator::Add, false, true) => self.move_pointer(right, left, 1),
            (Operator::Subtract, true, false) => self.move_pointer(left, right, -1),
            (Operator::Subtract, true, true) => {
                let stride = self.stride(&left)?;
                let bytes = left.then(Step::Apply(operator, Scalar::I64, right), Type::LONG);
                Ok(bytes.then(Step::Apply(Operator::Divide, Scalar::I64, stride), Type::LONG))
            }
            (Operator::Compare(_), ..) => {
                self.check_comparison(token, &left, &right);
                Ok(left.then(Step::Apply(operator, Scalar::U64, right), Type::INT))
            }
            _ => mismatch(token, &left, &right),
        }
    }

    fn check_comparison(&mut self, token: &Token, left: &Expr, right: &Expr) {
        let is_literal = |value: &Expr| match value.kind {
            Kind::AddressOfSymbol(id) => self.symbols[id].role == Role::StringLiteral,
            _ => false,
        };
        if is_null_constant(left) || is_null_constant(right) {
            return;
        }
        if left.ty.is_integer() || right.ty.is_integer() {
            self.notice(token.at, format!("this compares `{}` with `{}`", left.ty, right.ty));
        } else if is_literal(left) || is_literal(right) {
            self.notice(
                token.at,
                "this compares the strings' addresses; `strcmp` compares their text",
            );
        }
    }

    /// The size of what a pointer points to. As in gcc, that of `void` is 1.
    fn stride(&mut self, pointer: &Expr) -> Result<Expr> {
        match pointer
            .ty
            .target()
            .filter(|target| !target.is_void() && target.as_function().is_none())
        {
            Some(target) => self.size_of(target, "what this points to", pointer.at),
            None => Ok(Expr::constant(1, Type::SIZE, pointer.at)),
        }
    }

    fn move_pointer(&mut self, pointer: Expr, index: Expr, direction: i32) -> Result<Expr> {
        let (stride, ty) = (self.stride(&pointer)?, pointer.ty.clone());
        let step = match stride.as_constant() {
            Some(size) => Step::Index(index, size as i32 * direction),
            None => Step::Index(
                index.then(Step::Apply(Operator::Multiply, Scalar::I64, stride), Type::LONG),
                direction,
            ),
        };
        Ok(pointer.then(step, ty))
    }

    /// `+`, `-`, `~` or `!`.
    pub(super) fn arithmetic_unary(&mut self, token: &Token, operand: Expr) -> Result<Expr> {
        if token.is("!") {
            return Ok(compare_with_zero(self.truth(operand)?, Comparison::EQUAL));
        }
        let value = promote(self.value(operand)?);
        let (operator, bits, number) = match (&*token.text, value.ty.as_number()) {
            ("+", Some(_)) => return Ok(value),
            ("-", Some(number)) if number.is_float() => {
                (Operator::Xor, (-0.0_f64).to_bits(), number)
            }
            ("-", Some(number)) => (Operator::Multiply, u64::MAX, number),
            ("~", Some(number)) if !number.is_float() => (Operator::Xor, u64::MAX, number),
            _ => {
                return fail(token.at, format!("`{}` does not work on `{}`", token.text, value.ty));
            }
        };
        let operand = Expr::constant(bits, Type::LONG, token.at);
        Ok(value.then(Step::Apply(operator, number.scalar(), operand), Type::number(number)))
    }

    pub(super) fn dereference(&mut self, token: &Token, operand: Expr) -> Result<Expr> {
        let pointer = self.value(operand)?;
        match pointer.ty.target().cloned() {
            Some(target) => Ok(pointer.deref(target)),
            None => fail(token.at, format!("`*` needs a pointer, and this is `{}`", pointer.ty)),
        }
    }

    pub(super) fn address_of(&mut self, token: &Token, operand: Expr) -> Result<Expr> {
        match operand.kind {
            Kind::Bits(..) => fail(token.at, "a bit-field has no address"),
            _ if operand.is_place() => Ok(self.address(operand)),
            _ => fail(token.at, "`&` needs a variable; this is only a value, which has no address"),
        }
    }

    /// "`x`" for a variable, and "this" for anything else.
    pub(super) fn subject(&self, expr: &Expr) -> String {
        let name = match expr.kind {
            Kind::Local(id) => self.locals[id].name.as_deref(),
            Kind::Symbol(id) => Some(&*self.symbols[id].name),
            _ => None,
        };
        name.filter(|name| !name.is_empty()).map_or("this".into(), |name| format!("`{name}`"))
    }

    fn check_target(&self, token: &Token, target: &Expr) -> Result<()> {
        let error =
            |problem: &str| Message::new(target.at, format!("{} {problem}", self.subject(target)));
        if target.ty.as_array().is_some() {
            Err(error("is an array, which cannot be assigned to")
                .hint("Copy into it with `strcpy` or `memcpy`."))
        } else if !target.is_place() || target.ty.as_function().is_some() || target.ty.is_void() {
            let error = error(&format!("is not a variable, so `{}` cannot change it", token.text));
            Err(if token.is("=") { error.hint("To compare, write `==`.") } else { error })
        } else if target.ty.is_const {
            Err(error("is `const`, so it cannot be changed"))
        } else {
            Ok(())
        }
    }

    pub(super) fn assign(&mut self, token: &Token, target: Expr, value: Expr) -> Result<Expr> {
        self.check_target(token, &target)?;
        let subject = self.subject(&target);
        let needs =
            || if subject == "this" { "the left side is".into() } else { format!("{subject} is") };
        let value = self.assignable(value, &target.ty, needs)?;
        Ok(target.assign(value))
    }

    /// `+=`, `++` and their kin.
    pub(super) fn update(
        &mut self,
        token: &Token,
        target: Expr,
        operand: Expr,
        gives_old_value: bool,
    ) -> Result<Expr> {
        self.check_target(token, &target)?;
        let (ty, at) = (target.value_type(), target.at);
        let operand = self.value(operand)?;
        if operand.ty.is_pointer() {
            return mismatch(token, &target, &operand);
        }
        // The steps are those that the plain operator would add to an empty chain.
        let empty = Kind::Chain(Box::new(Expr::constant(0, ty.clone(), at)), Vec::new());
        let result = self.binary(token, Expr::new(empty, ty.clone(), at), operand)?;
        let Kind::Chain(_, steps) = cast(result, &target.ty).kind else {
            unreachable!("a chain stays a chain")
        };
        Ok(Expr::new(Kind::Update { target: Box::new(target), steps, gives_old_value }, ty, at))
    }

    /// `condition ? yes : no`.
    pub(super) fn choose(
        &mut self,
        token: &Token,
        condition: Expr,
        yes: Expr,
        no: Expr,
    ) -> Result<Expr> {
        let (condition, yes, no) = (self.truth(condition)?, self.value(yes)?, self.value(no)?);
        let Some(ty) = common_type(&yes, &no) else {
            return fail(
                token.at,
                format!("one side of this `?:` is `{}`, and the other is `{}`", yes.ty, no.ty),
            );
        };
        let (yes, no, at) = (cast(yes, &ty), cast(no, &ty), condition.at);
        Ok(match condition.as_constant() {
            Some(0) => no,
            Some(_) => yes,
            None => Expr::new(Kind::Conditional(Box::new([condition, yes, no])), ty, at),
        })
    }
}

fn common_type(a: &Expr, b: &Expr) -> Option<Type> {
    if let (Some(a), Some(b)) = (a.ty.as_number(), b.ty.as_number()) {
        return Some(Type::number(a.common(b)));
    }
    match (a.ty.target(), b.ty.target()) {
        _ if a.ty.is_void() || b.ty.is_void() => Some(Type::VOID),
        (Some(_), _) if is_null_constant(b) || b.ty.is_integer() => Some(a.ty.clone()),
        (_, Some(_)) if is_null_constant(a) || a.ty.is_integer() => Some(b.ty.clone()),
        (Some(x), Some(y)) => {
            let target = if x.matches(y) { x.clone() } else { Type::VOID };
            Some(Type { is_const: x.is_const || y.is_const, ..target }.pointer())
        }
        _ => a.ty.matches(&b.ty).then(|| a.ty.clone()),
    }
}
