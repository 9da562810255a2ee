//! Where a long loop is heading. A forecast cannot see what turns on the results of calls, so a loop
//! is also timed as it runs, in work, and refused if it holds a pace that would pass a limit.

use crate::kernel::store::Trie;
use crate::limits;
use crate::scenario::Program;
use crate::scenario::eval::{too_many_calls, too_much_work};
use crate::scenario::syntax::{Expr, ExprKind, Kind, Statement, Var};
use crate::source::{Fault, Span};

/// What a run has used so far.
pub struct Usage {
    pub calls: u64,
    pub work: u64,
    pub stored: u64,
}

type Refusal = fn(Span) -> Fault;

/// Each bound, with its refusal, in the order of [`Usage::meters`]. The one on events is not here,
/// since a port that fills up ends a steady pace of them.
const BOUNDS: [(u64, Refusal); 4] = [
    (limits::CALLS as u64, too_many_calls),
    (limits::STORED_BYTES, |span| span.fault(limits::too_much_data())),
    (limits::work(u64::MAX), too_much_work),
    (limits::WORK, too_much_work),
];

/// The meter by which a stretch is measured.
const ALL_WORK: usize = 2;

impl Usage {
    /// The last is the work that calls have not earned.
    fn meters(&self) -> [i64; 4] {
        let [calls, stored, work] = [self.calls as i64, self.stored as i64, self.work as i64];
        [calls, stored, work, work - calls * limits::WORK_PER_CALL as i64]
    }
}

/// Of one loop, which it cuts into stretches of `limits::PACE_WORK`.
#[derive(Clone, PartialEq)]
pub struct Pace {
    /// The round at which this stretch began, and the meters then.
    since: (i64, [i64; 4]),
    /// What each meter gained in 1024 rounds of the stretch before.
    before: [i64; 4],
}

impl Pace {
    pub fn new(usage: &Usage) -> Pace {
        Pace { since: (0, usage.meters()), before: [0; 4] }
    }

    /// After `done` of its `rounds`: the refusal that the loop is heading for.
    pub fn overrun(&mut self, usage: &Usage, done: i64, rounds: i64) -> Option<Refusal> {
        let (now, (start, then)) = (usage.meters(), self.since);
        if now[ALL_WORK] - then[ALL_WORK] < limits::PACE_WORK {
            return None;
        }
        self.since = (done, now);
        let mut overrun = None;
        for (meter, (bound, refusal)) in BOUNDS.into_iter().enumerate() {
            let pace = (now[meter] - then[meter]) * 1024 / (done - start);
            let before = std::mem::replace(&mut self.before[meter], pace);
            // A loop that is slowing may yet fit, and so may one that is within a sixteenth.
            let rest = pace.min(before) * (rounds - done) / 1024;
            if pace + pace / 256 >= before && now[meter] + rest - rest / 16 > bound as i64 {
                overrun = overrun.or(Some(refusal));
            }
        }
        overrun
    }
}

/// Whether the text of the loop from `first` to `last` can change its pace: by a choice, or by an inner
/// count that goes by a variable which the loop steps. The rounds so far then say little of the rest.
pub fn changes_pace(program: &Program, first: usize, last: usize) -> bool {
    let body = &program.statements[first..=last];
    let mut stepped = Trie::default();
    for Var(var) in body.iter().filter_map(steps) {
        *stepped.entry(var.into()) = Some(0usize);
    }
    let chooses = |kind: &ExprKind| matches!(kind, ExprKind::Choice(_));
    let steers = |kind: &ExprKind| match kind {
        ExprKind::Var(var) => stepped.get(var.0.into()).is_some(),
        other => chooses(other),
    };
    body[1..].iter().any(|statement| match &statement.kind {
        Kind::Repeat(inner) => has(&inner.rounds, &steers),
        Kind::Assign { value, .. } => has(value, &chooses),
        Kind::Call(call) => call.args.iter().any(|arg| has(arg, &chooses)),
        _ => false,
    })
}

fn steps(statement: &Statement) -> Option<Var> {
    match &statement.kind {
        Kind::Assign { var, .. } => Some(*var),
        Kind::Repeat(head) => head.var,
        _ => None,
    }
}

fn has(expr: &Expr, wanted: &dyn Fn(&ExprKind) -> bool) -> bool {
    wanted(&expr.kind) || expr.kind.operands().iter().any(|operand| has(operand, wanted))
}
