//! The grammar of expressions, from the comma down to the postfix operators.

use super::Parser;
use crate::c::limits;
use crate::c::message::{Message, Result, fail, suggest};
use crate::c::token::Token;
use crate::c::tree::{Expr, Kind, Step};
use crate::c::types::{BitField, Field, Type};

fn precedence(spelling: &str) -> Option<u8> {
    Some(match spelling {
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "^" => 4,
        "&" => 5,
        "==" | "!=" => 6,
        "<" | "<=" | ">" | ">=" => 7,
        "<<" | ">>" => 8,
        "+" | "-" => 9,
        "*" | "/" | "%" => 10,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        let mut left = self.assignment()?;
        while self.take(",") {
            let right = self.assignment()?;
            let right = self.value(right)?;
            let ty = right.ty.clone();
            left = self.value(left)?.then(Step::Then(right), ty);
        }
        Ok(left)
    }

    pub(super) fn assignment(&mut self) -> Result<Expr> {
        self.nested(Self::conditional_or_assignment)
    }

    fn conditional_or_assignment(&mut self) -> Result<Expr> {
        let left = self.conditional()?;
        match &*self.peek().text {
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" => {
                self.assignment_to(left)
            }
            _ => Ok(left),
        }
    }

    fn assignment_to(&mut self, target: Expr) -> Result<Expr> {
        let token = self.advance();
        let value = self.assignment()?;
        if token.is("=") {
            self.assign(token, target, value)
        } else {
            self.update(token, target, value, false)
        }
    }

    pub(super) fn conditional(&mut self) -> Result<Expr> {
        let condition = self.operators_from(1)?;
        if self.is_at("?") {
            self.nested(|parser| parser.branches(condition))
        } else {
            Ok(condition)
        }
    }

    fn branches(&mut self, mut condition: Expr) -> Result<Expr> {
        let token = self.advance();
        let yes = if self.is_at(":") {
            // gcc's `a ?: b` works out `a` once.
            let value = self.value(condition)?;
            let id = self.new_local(value.ty.clone());
            condition = self.local(id, token.at).assign(value);
            self.local(id, token.at)
        } else {
            self.expression()?
        };
        self.expect(":")?;
        let no = self.conditional()?;
        self.choose(token, condition, yes, no)
    }

    /// An operand, and the binary operators after it whose precedence is at least `lowest`.
    fn operators_from(&mut self, lowest: u8) -> Result<Expr> {
        let mut left = self.nested(Self::unary)?;
        loop {
            self.check_depth(&left)?;
            let Some(level) = precedence(&self.peek().text).filter(|&level| level >= lowest) else {
                return Ok(left);
            };
            left = self.nested(|parser| parser.right_operand(left, level))?;
        }
    }

    fn right_operand(&mut self, left: Expr, level: u8) -> Result<Expr> {
        let token = self.advance();
        let right = self.operators_from(level + 1)?;
        self.binary(token, left, right)
    }

    fn check_depth(&mut self, expr: &Expr) -> Result<()> {
        if expr.depth > limits::EXPRESSION_DEPTH {
            Err(self.too_deep(limits::EXPRESSION_DEPTH as usize))
        } else {
            Ok(())
        }
    }

    fn unary(&mut self) -> Result<Expr> {
        match &*self.peek().text {
            "+" | "-" | "~" | "!" | "*" | "&" | "++" | "--" => self.prefixed(),
            "sizeof" | "_Alignof" | "__alignof__" => self.measurement(),
            "(" if self.starts_type(self.ahead(1)) => self.cast_or_literal(),
            _ => {
                let operand = self.primary()?;
                self.postfix(operand)
            }
        }
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let token = self.advance();
        let operand = self.nested(Self::unary)?;
        let result = match &*token.text {
            "*" => self.dereference(token, operand),
            "&" => self.address_of(token, operand),
            "++" | "--" => {
                self.update(token, operand, Expr::constant(1, Type::INT, token.at), false)
            }
            _ => self.arithmetic_unary(token, operand),
        };
        Ok(Expr { at: token.at, ..result? })
    }

    fn parenthesized_type(&mut self) -> Result<Type> {
        self.expect("(")?;
        let ty = self.type_name()?;
        self.expect(")")?;
        Ok(ty)
    }

    fn cast_or_literal(&mut self) -> Result<Expr> {
        let at = self.peek().at;
        let ty = self.parenthesized_type()?;
        if self.is_at("{") {
            let literal = self.compound_literal(ty)?;
            return self.postfix(literal);
        }
        let operand = self.nested(Self::unary)?;
        self.explicit_cast(operand, &ty, at)
    }

    /// `sizeof` or `_Alignof`.
    fn measurement(&mut self) -> Result<Expr> {
        let keyword = self.advance();
        let ty = if self.is_at("(") && self.starts_type(self.ahead(1)) {
            let ty = self.parenthesized_type()?;
            if self.is_at("{") {
                self.compound_literal(ty).and_then(|literal| self.postfix(literal))?.ty
            } else {
                ty
            }
        } else {
            self.nested(Self::unary)?.ty
        };
        if !keyword.is("sizeof") || ty.is_void() || ty.as_function().is_some() {
            return Ok(Expr::constant(ty.alignment(), Type::SIZE, keyword.at));
        }
        self.size_of(&ty, "what `sizeof` is given", keyword.at)
    }

    fn postfix(&mut self, mut operand: Expr) -> Result<Expr> {
        loop {
            self.check_depth(&operand)?;
            let apply: fn(&mut Self, &Token, Expr) -> Result<Expr> = match &*self.peek().text {
                "(" => Self::call,
                "[" => Self::subscript,
                "." | "->" => Self::member_access,
                "++" | "--" => Self::step_after,
                _ => return Ok(operand),
            };
            let token = self.advance();
            operand = apply(self, token, operand)?;
        }
    }

    fn step_after(&mut self, token: &Token, operand: Expr) -> Result<Expr> {
        self.update(token, operand, Expr::constant(1, Type::INT, token.at), true)
    }

    fn subscript(&mut self, bracket: &Token, array: Expr) -> Result<Expr> {
        let index = self.expression()?;
        self.expect("]")?;
        let is_pointer = |operand: &Expr| operand.ty.decayed().is_pointer();
        if !is_pointer(&array) && !is_pointer(&index) {
            return fail(
                array.at,
                format!("{} is `{}`, not an array or a pointer", self.subject(&array), array.ty),
            );
        }
        let (array, index) = if is_pointer(&array) { (array, index) } else { (index, array) };
        let index = self.integer(index, "an index")?;
        let address = self.binary(bracket, array, index)?;
        self.dereference(bracket, address)
    }

    fn member_access(&mut self, token: &Token, operand: Expr) -> Result<Expr> {
        let name = self.expect_name("a member's name")?;
        let operand_type = operand.ty.decayed();
        let ty = if token.is("->") { operand_type.target() } else { Some(&operand_type) };
        let Some(ty) = ty.filter(|ty| ty.as_record().is_some()) else {
            return Err(self.not_a_record(token, &operand));
        };
        let field = self.field(ty, name)?;
        let base = if token.is("->") { self.value(operand)? } else { self.address(operand) };
        let member_type = if ty.is_const { field.ty.constant() } else { field.ty };
        Ok(place_at(base.plus(field.offset), member_type, field.bits))
    }

    fn not_a_record(&self, token: &Token, operand: &Expr) -> Message {
        let (subject, ty) = (self.subject(operand), &operand.ty);
        let text = if ty.as_record().is_some() {
            format!("{subject} is a struct, not a pointer, so it needs `.` in place of `->`")
        } else if ty.target().is_some_and(|target| target.as_record().is_some()) {
            format!("{subject} is a pointer, so it needs `->` in place of `.`")
        } else {
            format!("{subject} is `{ty}`, which has no members")
        };
        Message::new(token.at, text)
    }

    pub(super) fn field(&mut self, ty: &Type, name: &Token) -> Result<Field> {
        let Some(layout) = ty.as_record().and_then(|record| record.layout()) else {
            return Err(self.incomplete(ty, "this", name.at));
        };
        layout.find(&name.text).ok_or_else(|| {
            let text = format!("`{}` has no member `{}`", ty.unqualified(), name.text);
            Message::new(
                name.at,
                suggest(text, &name.text, layout.positions.keys().map(|name| &**name)),
            )
        })
    }
}

/// The object or the bit-field at an address.
pub fn place_at(address: Expr, ty: Type, bits: Option<BitField>) -> Expr {
    let at = address.at;
    match bits {
        Some(bits) => Expr::new(Kind::Bits(Box::new(address), bits), ty, at),
        None => address.deref(ty),
    }
}
