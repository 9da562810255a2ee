//! Expectations and checks. One that does not hold is a mismatch, and the run goes on.

use super::eval::{NoValue, Scope};
use super::operators;
use super::syntax::{Expect, Expr, ExprKind, Wanted};
use crate::driver::Ending;
use crate::source::Fault;

/// A mismatch or none; or an error that stops the run.
pub type Verdict = Result<Option<Fault>, Fault>;

impl Scope<'_> {
    pub fn expect(&mut self, expect: &Expect, found: &Ending) -> Verdict {
        let mut value = None;
        let holds = match (&expect.wanted, found) {
            (Wanted::Value(expr), _) => {
                let wanted = value.insert(self.eval(expr)?);
                found.value().is_some_and(|found| found.equals(wanted))
            }
            (Wanted::Errno(wanted), Ending::Failed(errno, _)) => wanted == errno,
            (Wanted::Ok, Ending::Returned(_) | Ending::Exited)
            | (Wanted::Sleeps, Ending::Sleeps)
            | (Wanted::Killed, Ending::Killed) => true,
            _ => false,
        };
        Ok((!holds).then(|| {
            let wanted = value
                .map_or_else(|| self.source.slice(expect.span).into(), |value| value.to_string());
            expect.span.fault(format!("expected {wanted}, found {found}"))
        }))
    }

    pub fn check(&mut self, test: &Expr) -> Verdict {
        match self.falsehood(test) {
            Ok(None) => Ok(None),
            Ok(Some(fault)) | Err(NoValue::Missing(fault)) => {
                Ok(Some(fault.span.fault(format!("check failed: {}", fault.message))))
            }
            Err(NoValue::Error(fault)) => Err(fault),
        }
    }

    /// The smallest part of `test` that is false, with the values in it.
    fn falsehood(&mut self, test: &Expr) -> Result<Option<Fault>, NoValue> {
        let (subject, wanted, found) = match &test.kind {
            ExprKind::Binary("&&", pair) => {
                return self
                    .falsehood(&pair[0])?
                    .map_or_else(|| self.falsehood(&pair[1]), |fault| Ok(Some(fault)));
            }
            ExprKind::Binary(op @ ("==" | "!=" | "<" | "<=" | ">" | ">="), pair) => {
                let (left, right) = (self.eval(&pair[0])?, self.eval(&pair[1])?);
                if operators::binary(op, &left, &right)
                    .map_err(|message| test.span.fault(message))?
                    .is_true()
                {
                    return Ok(None);
                }
                match *op {
                    "==" if pair[0].constant => (&pair[1], left.to_string(), right),
                    "==" => (&pair[0], right.to_string(), left),
                    _ => (&pair[0], format!("{op} {right}"), left),
                }
            }
            _ => match self.eval(test)? {
                value if value.is_true() => return Ok(None),
                value => (test, "true".into(), value),
            },
        };
        Ok(Some(
            test.span
                .fault(format!("expected `{}` to be {wanted}, found {found}", self.text(subject))),
        ))
    }
}
