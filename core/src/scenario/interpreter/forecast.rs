//! The least that a loop will take, from the counts that its text gives as constants. A loop that is
//! bound to pass a limit is refused at once. Any other run meets its limit when it gets there.

use crate::limits;
use crate::scenario::syntax::{Expr, Kind, Statement};

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub calls: u64,
    pub statements: u64,
}

impl Cost {
    fn add(&mut self, other: Cost, times: u64) {
        self.calls = self.calls.saturating_add(other.calls.saturating_mul(times));
        self.statements = self.statements.saturating_add(other.statements.saturating_mul(times));
    }
}

/// Of `rounds` rounds of the loop whose head is the statement `head`. `constant` gives the value of a
/// count that has no variable in it.
pub fn cost_of_loop(
    statements: &[Statement],
    head: usize,
    rounds: u64,
    constant: &mut dyn FnMut(&Expr) -> Option<i64>,
) -> Cost {
    let mut round = Cost::default();
    let mut index = head + 1;
    loop {
        round.add(Cost { calls: 0, statements: 1 }, 1);
        match &statements[index].kind {
            Kind::Call(_) => round.add(Cost { calls: 1, statements: 0 }, 1),
            Kind::Repeat(inner) => {
                if let Some(rounds @ 1..=limits::ROUNDS) = constant(&inner.rounds) {
                    round.add(cost_of_loop(statements, index, rounds as u64, constant), 1);
                }
                index = inner.end;
            }
            Kind::End { .. } => break,
            _ => {}
        }
        index += 1;
    }
    let mut cost = Cost::default();
    cost.add(round, rounds);
    cost
}
