//! The rows of aggregations, and their histograms.

use super::format::Piece;
use super::plain;
use crate::dtrace::aggregate::{Aggregation, Function, Tally, sorted_keys};
use crate::dtrace::limits;
use crate::dtrace::options::Options;
use crate::dtrace::types::{Datum, LONG};

const BAR: usize = 40;
const KEY_WIDTH: usize = 50;

/// One row for each key, with a column for each aggregation.
pub fn rows(
    together: &[&Aggregation],
    format: Option<&[Piece]>,
    options: &Options,
    out: &mut Vec<u8>,
) {
    let empty = Tally::default();
    for key in sorted_keys(together, options) {
        let row =
            together.iter().find_map(|aggregation| aggregation.rows.get(&key)).unwrap_or(&empty);
        let mut keys = key.iter().cloned().zip(row.key_types.iter().copied());
        let column = |index: usize| {
            let aggregation = together[index.min(together.len() - 1)];
            (
                aggregation.signature.function,
                aggregation.rows.get(&key).unwrap_or(&empty),
                aggregation.normal,
            )
        };
        let mut columns = (0..).map(column);
        let Some(format) = format else {
            keys.for_each(|(datum, ty)| out.extend(plain(&datum, ty, KEY_WIDTH, options)));
            for (function, tally, normal) in columns.take(together.len()) {
                match function.is_distribution() {
                    true => histogram(function, tally, normal, out),
                    false => out.extend(plain(
                        &Datum::Int(function.result(tally, normal)),
                        LONG,
                        0,
                        options,
                    )),
                }
            }
            out.push(b'\n');
            continue;
        };
        for piece in format {
            match piece {
                _ if out.len() > limits::OUTPUT_BYTES => return,
                Piece::Text(text) => out.extend(text),
                Piece::Conversion(conversion) if !conversion.is_of_aggregation => {
                    conversion.write(&mut keys, out)
                }
                Piece::Conversion(conversion) => match columns.next() {
                    Some((function, tally, normal)) if function.is_distribution() => {
                        histogram(function, tally, normal, out)
                    }
                    column => {
                        let value = column.map(|(function, tally, normal)| {
                            (Datum::Int(function.result(tally, normal)), LONG)
                        });
                        conversion.write(&mut value.into_iter(), out);
                    }
                },
            }
        }
    }
}

/// From the bucket before the first that is used to the one after the last.
fn histogram(function: Function, tally: &Tally, normal: i64, out: &mut Vec<u8>) {
    if out.len() > limits::OUTPUT_BYTES {
        return;
    }
    let used: Vec<_> = tally.buckets.iter().filter(|(_, count)| **count != 0).collect();
    let (lowest, highest, middle) = match function {
        Function::Lquantize { levels, .. } => (0, levels + 1, 1),
        _ => (-63, 63, 0),
    };
    let first = used.first().map_or(middle, |(bucket, _)| **bucket);
    let last = used.last().map_or(middle, |(bucket, _)| **bucket);
    let total: f64 = used.iter().map(|(_, count)| count.unsigned_abs() as f64).sum();
    let has_negative = used.iter().any(|(_, count)| **count < 0);
    let has_positive = used.iter().any(|(_, count)| **count > 0);
    // The room on each side of the axis.
    let left = match (has_negative, has_positive) {
        (false, _) => 0,
        (true, true) => BAR / 2,
        (true, false) => BAR,
    };
    let right = BAR - left;

    let heading = "------------- Distribution -------------";
    out.extend(format!("\n{:>16} {heading:>41} {:<9}\n", "value", "count").bytes());
    for bucket in (first - 1).max(lowest)..=(last + 1).min(highest) {
        let label = match function {
            Function::Lquantize { low, .. } if bucket == lowest => format!("< {low}"),
            Function::Lquantize { .. } if bucket == highest => {
                format!(">= {}", function.bucket_value(bucket))
            }
            _ => function.bucket_value(bucket).to_string(),
        };
        let count = tally.buckets.get(&bucket).copied().unwrap_or(0);
        let length = count.unsigned_abs() as f64 * left.max(right) as f64 / total.max(1.0);
        let bar = "@".repeat(length.round() as usize);
        let (negative, positive) = if count < 0 { (bar.as_str(), "") } else { ("", bar.as_str()) };
        let count = count.wrapping_div(normal);
        out.extend(
            format!("{label:>16} {negative:>left$}|{positive:<right$} {count:<9}\n").bytes(),
        );
    }
}
