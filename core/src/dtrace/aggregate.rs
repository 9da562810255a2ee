//! Aggregations: what each keeps of the values that it is given, and the order of its rows.

use super::check::Signature;
use super::options::Options;
use super::types::{Datum, Type};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Count,
    Sum,
    Min,
    Max,
    Avg,
    Stddev,
    Quantize,
    Lquantize { low: i64, step: i64, levels: i64 },
}

/// What is kept for one key.
#[derive(Clone, Default)]
pub struct Tally {
    /// Of the key, as it was first given.
    pub key_types: Vec<Type>,
    count: i64,
    /// The sum, or the least or greatest value.
    total: i64,
    squares: u128,
    /// Of `quantize`, bucket 0 is for 0, and bucket ±n begins at ±2ⁿ⁻¹. Of `lquantize`, bucket 0
    /// is for all below the range, and the last for all above.
    pub buckets: BTreeMap<i64, i64>,
}

impl Tally {
    pub fn new(key_types: Vec<Type>) -> Tally {
        Tally { key_types, ..Tally::default() }
    }

    pub fn clear(&mut self) {
        *self = Tally::new(std::mem::take(&mut self.key_types));
    }
}

impl Function {
    pub fn is_distribution(self) -> bool {
        matches!(self, Function::Quantize | Function::Lquantize { .. })
    }

    /// The value at which a bucket begins.
    pub fn bucket_value(self, bucket: i64) -> i64 {
        match self {
            Function::Lquantize { low, .. } if bucket == 0 => low - 1,
            Function::Lquantize { low, step, .. } => low + (bucket - 1) * step,
            _ if bucket == 0 => 0,
            _ => bucket.signum() << (bucket.abs() - 1),
        }
    }

    /// `args` are those of the call in the script.
    pub fn add(self, tally: &mut Tally, args: &[i64]) {
        let value = args.first().copied().unwrap_or(1);
        tally.total = match self {
            Function::Min if tally.count > 0 => tally.total.min(value),
            Function::Max if tally.count > 0 => tally.total.max(value),
            _ => tally.total.wrapping_add(value),
        };
        tally.count += 1;
        tally.squares = tally.squares.wrapping_add(u128::from(value.unsigned_abs()).pow(2));
        let (bucket, weight) = match self {
            Function::Quantize => {
                let bits = 64 - value.unsigned_abs().leading_zeros();
                (value.signum() * i64::from(bits.min(63)), args.get(1))
            }
            Function::Lquantize { low, .. } if value < low => (0, args.get(4)),
            Function::Lquantize { low, step, levels } => {
                ((value.saturating_sub(low) / step).min(levels) + 1, args.get(4))
            }
            _ => return,
        };
        let count = tally.buckets.entry(bucket).or_default();
        *count = count.wrapping_add(weight.copied().unwrap_or(1));
    }

    /// The number that is printed, for a divisor of `normal`.
    pub fn result(self, tally: &Tally, normal: i64) -> i64 {
        let total = tally.total.wrapping_div(normal);
        match self {
            _ if tally.count == 0 => 0,
            Function::Avg => total / tally.count,
            Function::Stddev => {
                let normal = u128::from(normal.unsigned_abs());
                let mean_square = tally.squares / normal / normal / tally.count as u128;
                let mean = u128::from((total / tally.count).unsigned_abs());
                mean_square.saturating_sub(mean.pow(2)).isqrt() as i64
            }
            _ => total,
        }
    }

    /// What rows are sorted by. Distributions with the same weighted sum go by their count at 0.
    fn rank(self, tally: &Tally) -> (i128, i64) {
        if !self.is_distribution() {
            return (self.result(tally, 1).into(), 0);
        }
        let weighted =
            tally.buckets.iter().map(|(bucket, count)| (self.bucket_value(*bucket), *count));
        let sum = weighted
            .clone()
            .map(|(value, count)| i128::from(value) * i128::from(count))
            .fold(0, i128::saturating_add);
        (sum, weighted.clone().find(|(value, _)| *value == 0).map_or(0, |(_, count)| count))
    }
}

pub struct Aggregation<'a> {
    pub signature: &'a Signature,
    pub rows: BTreeMap<Vec<Datum>, Tally>,
    /// What `normalize` has set to divide by.
    pub normal: i64,
    /// If not, it is printed at the end.
    pub is_printed: bool,
}

impl<'a> Aggregation<'a> {
    pub fn new(signature: &'a Signature) -> Self {
        Aggregation { signature, rows: BTreeMap::new(), normal: 1, is_printed: false }
    }

    /// Keeps the `keep` greatest rows, or if that is negative, the least.
    pub fn truncate(&mut self, keep: i64) {
        let options = Options { aggsortrev: keep >= 0, ..Options::default() };
        for key in sorted_keys(&[self], &options)
            .iter()
            .skip(keep.unsigned_abs().try_into().unwrap_or(usize::MAX))
        {
            self.rows.remove(key);
        }
    }
}

/// The keys of aggregations that are printed side by side, in the order of their rows.
pub fn sorted_keys(together: &[&Aggregation], options: &Options) -> Vec<Vec<Datum>> {
    let keys: BTreeSet<_> =
        together.iter().flat_map(|aggregation| aggregation.rows.keys()).collect();
    let ranks = |key: &Vec<Datum>| {
        let rank = |it: &&Aggregation| {
            it.rows.get(key).map_or((0, 0), |tally| it.signature.function.rank(tally))
        };
        let mut ranks: Vec<_> = together.iter().map(rank).collect();
        ranks.rotate_left(if options.aggsortpos < together.len() { options.aggsortpos } else { 0 });
        ranks
    };
    let mut rows: Vec<_> = keys.into_iter().map(|key| (ranks(key), key)).collect();
    rows.sort_by(|(left_ranks, left), (right_ranks, right)| {
        let by_key = compare_keys(left, right, options.aggsortkeypos);
        let order =
            if options.aggsortkey { by_key } else { left_ranks.cmp(right_ranks).then(by_key) };
        if options.aggsortrev { order.reverse() } else { order }
    });
    rows.into_iter().map(|(_, key)| key.clone()).collect()
}

/// DTrace compares integer keys as unsigned.
fn compare_keys(left: &[Datum], right: &[Datum], first: usize) -> Ordering {
    let first = if first < left.len() { first } else { 0 };
    let mut orders =
        (first..left.len()).chain(0..first).map(|index| match (&left[index], &right[index]) {
            (Datum::Int(left), Datum::Int(right)) => (*left as u64).cmp(&(*right as u64)),
            (left, right) => left.cmp(right),
        });
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
