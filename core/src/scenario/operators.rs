//! C's operators on values. What C leaves undefined is an error here.

use crate::inspect::Value::{self, Duration, Int, Str};
use crate::kernel::store::Bytes;

pub fn unary(op: &str, value: &Value) -> Result<Value, String> {
    match (op, value) {
        ("!", _) => Ok((!value.is_true()).into()),
        ("~", Int(n)) => Ok(Int(!n)),
        ("+" | "-", Int(n)) => integers(op, 0, *n).map(Int),
        _ => Err(format!("`{op}` does not work on {}", value.kind())),
    }
}

pub fn binary(op: &str, left: &Value, right: &Value) -> Result<Value, String> {
    match (op, left, right) {
        ("==", ..) => Ok(left.equals(right).into()),
        ("!=", ..) => Ok((!left.equals(right)).into()),
        (_, Int(a), Int(b)) => integers(op, *a, *b).map(Int),
        ("+" | "-" | "%", Duration(a), Duration(b))
        | ("*" | "/", Duration(a), Int(b))
        | ("*", Int(a), Duration(b)) => integers(op, *a, *b).map(Duration),
        ("<" | "<=" | ">" | ">=" | "/", Duration(a), Duration(b) | Int(b @ 0)) => {
            integers(op, *a, *b).map(Int)
        }
        ("+", Str(a), Str(b)) => Ok(join(a, b)),
        ("+", Str(a), Int(b)) => Ok(join(a, &b.to_string().as_str().into())),
        ("+", Int(a), Str(b)) => Ok(join(&a.to_string().as_str().into(), b)),
        _ => match (as_number(left), as_number(right)) {
            (Some(a), Some(b)) => integers(op, a, b).map(Int),
            _ => Err(format!("`{op}` does not work on {} and {}", left.kind(), right.kind())),
        },
    }
}

/// An integer, or a string of one byte.
fn as_number(value: &Value) -> Option<i64> {
    if let Int(n) = value { Some(*n) } else { value.as_char() }
}

fn join(first: &Bytes, second: &Bytes) -> Value {
    let mut joined = first.clone();
    joined.append(second);
    Str(joined)
}

fn integers(op: &str, a: i64, b: i64) -> Result<i64, String> {
    let result = match op {
        "/" | "%" if b == 0 => return Err("division by zero".into()),
        "<<" | ">>" if !(0..64).contains(&b) => {
            return Err(format!("a shift is by 0 to 63 bits, not {b}"));
        }
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        "%" => a.checked_rem(b),
        "<<" => Some(a << b).filter(|shifted| shifted >> b == a),
        ">>" => Some(a >> b),
        "&" => Some(a & b),
        "|" => Some(a | b),
        "^" => Some(a ^ b),
        "<" => Some((a < b).into()),
        "<=" => Some((a <= b).into()),
        ">" => Some((a > b).into()),
        ">=" => Some((a >= b).into()),
        _ => unreachable!("the parser knows no other operator"),
    };
    result.ok_or_else(|| format!("{a} {op} {b} does not fit in 64 bits"))
}
