//! The functions that the machine itself provides, under names that start with `__builtin_`.

use super::types::{Signature, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Malloc,
    Free,
    Realloc,
    Alloca,
    Memmove,
    Memset,
    Memcmp,
    Memchr,
    Strlen,
    Strcmp,
    ThreadArea,
    FormatDouble,
    ParseDouble,
    Fault,
    Setjmp,
    Longjmp,
    /// The address of the arguments that a call passed for `...`.
    VaStart,
    /// The argument at such an address.
    VaArg,
    /// An index into `UNARY_MATH` or `BINARY_MATH`.
    UnaryMath(u8),
    BinaryMath(u8),
}

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

pub const UNARY_MATH: [(&str, Unary); 20] = [
    ("sqrt", f64::sqrt),
    ("cbrt", f64::cbrt),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("exp", f64::exp),
    ("log", f64::ln),
    ("log2", f64::log2),
    ("log10", f64::log10),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("round", f64::round),
    ("trunc", f64::trunc),
    ("fabs", f64::abs),
];

pub const BINARY_MATH: [(&str, Binary); 4] = [
    ("atan2", f64::atan2),
    ("pow", f64::powf),
    ("fmod", std::ops::Rem::rem),
    ("hypot", f64::hypot),
];

/// The builtin of this name, without its prefix, and its prototype.
pub fn find(name: &str) -> Option<(Builtin, Signature)> {
    let pointer = || Type::VOID.pointer();
    let source = || Type::VOID.constant().pointer();
    let (builtin, result, parameters) = match name {
        "malloc" => (Builtin::Malloc, pointer(), vec![Type::SIZE]),
        "free" => (Builtin::Free, Type::VOID, vec![pointer()]),
        "realloc" => (Builtin::Realloc, pointer(), vec![pointer(), Type::SIZE]),
        "alloca" => (Builtin::Alloca, pointer(), vec![Type::SIZE]),
        "memmove" | "memcpy" => {
            (Builtin::Memmove, pointer(), vec![pointer(), source(), Type::SIZE])
        }
        "memset" => (Builtin::Memset, pointer(), vec![pointer(), Type::INT, Type::SIZE]),
        "memcmp" => (Builtin::Memcmp, Type::INT, vec![source(), source(), Type::SIZE]),
        "memchr" => (Builtin::Memchr, pointer(), vec![source(), Type::INT, Type::SIZE]),
        "strlen" => (Builtin::Strlen, Type::SIZE, vec![source()]),
        "strcmp" => (Builtin::Strcmp, Type::INT, vec![source(), source()]),
        "thread_area" => (Builtin::ThreadArea, pointer(), vec![]),
        "format_double" => (
            Builtin::FormatDouble,
            Type::INT,
            vec![pointer(), Type::SIZE, Type::DOUBLE, Type::INT, Type::INT],
        ),
        "parse_double" => (Builtin::ParseDouble, Type::DOUBLE, vec![source(), Type::SIZE]),
        "fault" => (Builtin::Fault, Type::VOID, vec![source()]),
        "setjmp" => (Builtin::Setjmp, Type::INT, vec![pointer()]),
        "longjmp" => (Builtin::Longjmp, Type::VOID, vec![pointer(), Type::INT]),
        _ => match UNARY_MATH.iter().position(|&(known, _)| known == name) {
            Some(index) => (Builtin::UnaryMath(index as u8), Type::DOUBLE, vec![Type::DOUBLE]),
            None => {
                let index = BINARY_MATH.iter().position(|&(known, _)| known == name)?;
                (Builtin::BinaryMath(index as u8), Type::DOUBLE, vec![Type::DOUBLE, Type::DOUBLE])
            }
        },
    };
    Some((builtin, Signature { result, parameters: Some(parameters), is_variadic: false }))
}
