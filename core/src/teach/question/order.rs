//! Questions about the orders in which a program's threads can run.

use super::call::Call;
use super::{Draft, MOST_OPTIONS};
use crate::inspect::quote;
use crate::kernel::proc::{CLOCK, ThreadId};
use crate::markdown::code;
use crate::timeline::near_misses;

/// In bytes. A longer output would not fit on a button.
const LONGEST: usize = 40;

/// At the call that makes the second thread, if the order matters.
pub fn outputs(call: &Call) -> Option<Draft> {
    let second = ThreadId(CLOCK.0 + 1);
    if call.before().threads.get(second).is_some() || call.after().threads.get(second).is_none() {
        return None;
    }
    let possible = call.timeline.possible_outputs().filter(|outputs| outputs.len() > 1)?;
    let reason = format!(
        "The kernel may switch at any call, and all the orders give **{} outputs**. \
         In each of them, a thread's own calls keep their order.",
        possible.len()
    );
    let miss = near_misses(&possible).pop_first().filter(|miss| miss.len() <= LONGEST);
    Some(match miss {
        Some(miss) => {
            let shown = |output: &Vec<u8>| code(&quote(&output[..].into(), LONGEST));
            let prompt = "Which of these outputs can **no** order give?".into();
            Draft {
                prompt,
                right: shown(&miss),
                others: possible.iter().map(shown).collect(),
                reason,
            }
        }
        None => {
            let lowest = possible.len().saturating_sub(call.dice().below(MOST_OPTIONS)).max(1);
            let others = (lowest..lowest + MOST_OPTIONS).map(|count| count.to_string()).collect();
            let prompt = "How many different outputs can the program have?".into();
            Draft { prompt, right: possible.len().to_string(), others, reason }
        }
    })
}
