//! C's operators on integers. As in DTrace's own machine, they have 64 bits
//! whatever the type is: only a cast, a declared variable or a record cuts a value to its size.

use super::types::Type;
use std::cmp::Ordering;

/// `ty` says whether the operands are signed. Nothing for a division by zero.
pub fn apply(operator: &str, ty: Type, left: i64, right: i64) -> Option<i64> {
    let shift = (right & 63) as u32;
    let result = match operator {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" | "%" if right == 0 => return None,
        "/" if ty.is_signed() => left.wrapping_div(right),
        "%" if ty.is_signed() => left.wrapping_rem(right),
        "/" => (left as u64 / right as u64) as i64,
        "%" => (left as u64 % right as u64) as i64,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "&&" => (left != 0 && right != 0).into(),
        "||" => (left != 0 || right != 0).into(),
        "^^" => ((left != 0) != (right != 0)).into(),
        "," => right,
        "<<" => left << shift,
        ">>" if ty.is_signed() => left >> shift,
        _ => (left as u64 >> shift) as i64,
    };
    Some(result)
}

/// The type in which `operator` works. A shift has that of its left side.
pub fn result_type(operator: &str, left: Type, right: Type) -> Type {
    left.common(if matches!(operator, "<<" | ">>") { left } else { right })
}

pub fn is_comparison(operator: &str) -> bool {
    matches!(operator, "==" | "!=" | "<" | "<=" | ">" | ">=")
}

pub fn holds(comparison: &str, order: Ordering) -> bool {
    match comparison {
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        _ => order.is_ge(),
    }
}

pub fn compare(ty: Type, left: i64, right: i64) -> Ordering {
    if ty.is_signed() { left.cmp(&right) } else { (left as u64).cmp(&(right as u64)) }
}
