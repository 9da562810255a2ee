//! Arithmetic on values, the same when the compiler folds a constant and when the machine runs.
//!
//! Every value is 64 bits. An integer is extended as its type says, and a `float` is kept as the
//! `double` that equals it. What C leaves undefined, but for division, does what x86-64 does: sums
//! wrap, and shift counts too.

/// A kind of value that fits in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Compare(Comparison),
}

/// The orderings for which a comparison holds, a bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison(u8);

impl Comparison {
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);
    /// One side is NaN.
    const UNORDERED: Self = Self(8);
    pub const AT_MOST: Self = Self(Self::LESS.0 | Self::EQUAL.0);
    pub const AT_LEAST: Self = Self(Self::GREATER.0 | Self::EQUAL.0);
    pub const UNEQUAL: Self = Self::EQUAL.negated();

    pub const fn negated(self) -> Self {
        Self(!self.0)
    }

    #[inline(always)]
    pub fn holds(self, scalar: Scalar, left: u64, right: u64) -> bool {
        let ordering = match scalar {
            Scalar::F32 | Scalar::F64 => f64::from_bits(left).partial_cmp(&f64::from_bits(right)),
            Scalar::U64 => Some(left.cmp(&right)),
            _ => Some((left as i64).cmp(&(right as i64))),
        };
        let found = match ordering {
            Some(std::cmp::Ordering::Less) => Self::LESS,
            Some(std::cmp::Ordering::Equal) => Self::EQUAL,
            Some(std::cmp::Ordering::Greater) => Self::GREATER,
            None => Self::UNORDERED,
        };
        self.0 & found.0 != 0
    }
}

impl Scalar {
    #[inline(always)]
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    #[inline(always)]
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    #[inline(always)]
    pub fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64)
    }

    /// Keeps the bits of an integer that fit this type.
    #[inline(always)]
    pub fn wrap(self, value: u64) -> u64 {
        extend(value, 8 * self.size() as u32, self.is_signed())
    }

    #[inline(always)]
    pub fn round(self, value: f64) -> u64 {
        if self == Self::F32 { f64::from(value as f32).to_bits() } else { value.to_bits() }
    }

    /// The value that these bits of memory stand for.
    #[inline(always)]
    pub fn decode(self, bits: u64) -> u64 {
        if self == Self::F32 {
            f64::from(f32::from_bits(bits as u32)).to_bits()
        } else {
            self.wrap(bits)
        }
    }

    /// The bytes that stand for a value in memory: the first `size` of these.
    #[inline(always)]
    pub fn encode(self, value: u64) -> [u8; 8] {
        let bits = if self == Self::F32 {
            u64::from((f64::from_bits(value) as f32).to_bits())
        } else {
            value
        };
        bits.to_le_bytes()
    }

    /// Whether `convert` leaves every value as it is.
    pub fn fits_in(self, to: Self) -> bool {
        if self.is_float() || to.is_float() {
            return self == to || (self, to) == (Self::F32, Self::F64);
        }
        let widens = to.size() > self.size() && (to.is_signed() || !self.is_signed());
        self == to || to.size() == 8 || widens
    }
}

/// Extends the low `width` bits of `value` to all 64.
#[inline(always)]
pub fn extend(value: u64, width: u32, is_signed: bool) -> u64 {
    let spare = 64 - width;
    if is_signed { ((value << spare) as i64 >> spare) as u64 } else { value << spare >> spare }
}

#[inline(always)]
pub fn convert(from: Scalar, to: Scalar, value: u64) -> u64 {
    match (from, to) {
        _ if !from.is_float() && !to.is_float() => to.wrap(value),
        (Scalar::F32 | Scalar::F64, Scalar::F32 | Scalar::F64) => to.round(f64::from_bits(value)),
        (Scalar::F32 | Scalar::F64, Scalar::U64) if f64::from_bits(value) > 0.0 => {
            f64::from_bits(value) as u64
        }
        (Scalar::F32 | Scalar::F64, _) => to.wrap(f64::from_bits(value) as i64 as u64),
        // Going through a double would round twice.
        (Scalar::U64, Scalar::F32) => f64::from(value as f32).to_bits(),
        (_, Scalar::F32) => f64::from(value as i64 as f32).to_bits(),
        (Scalar::U64, _) => (value as f64).to_bits(),
        _ => (value as i64 as f64).to_bits(),
    }
}

/// `None` for a division that traps: by zero, or of the most negative number by -1.
#[inline(always)]
pub fn apply(operator: Operator, scalar: Scalar, left: u64, right: u64) -> Option<u64> {
    if scalar.is_float() {
        return Some(apply_to_floats(operator, scalar, left, right));
    }
    let shift = || right & (8 * scalar.size() as u64 - 1);
    let exact = match operator {
        Operator::Add => left.wrapping_add(right),
        Operator::Subtract => left.wrapping_sub(right),
        Operator::Multiply => left.wrapping_mul(right),
        Operator::Divide => divide(scalar, left, right)?,
        Operator::Remainder => left.wrapping_sub(divide(scalar, left, right)?.wrapping_mul(right)),
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => left ^ right,
        Operator::ShiftLeft => left << shift(),
        Operator::ShiftRight if scalar.is_signed() => (left as i64 >> shift()) as u64,
        Operator::ShiftRight => left >> shift(),
        Operator::Compare(comparison) => u64::from(comparison.holds(scalar, left, right)),
    };
    Some(scalar.wrap(exact))
}

#[inline(always)]
fn divide(scalar: Scalar, left: u64, right: u64) -> Option<u64> {
    match scalar {
        Scalar::I32 => Some((left as i32).checked_div(right as i32)? as u64),
        Scalar::I64 => Some((left as i64).checked_div(right as i64)? as u64),
        _ => left.checked_div(right),
    }
}

fn apply_to_floats(operator: Operator, scalar: Scalar, left: u64, right: u64) -> u64 {
    let (a, b) = (f64::from_bits(left), f64::from_bits(right));
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Compare(comparison) => return u64::from(comparison.holds(scalar, left, right)),
        // Negation flips the sign bit. The type checker allows floats no other operator.
        _ => return left ^ right,
    };
    scalar.round(settle_nan(result))
}

/// Hosts differ in the bits of a NaN that they make, and a run must be the same on all.
pub fn settle_nan(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}
