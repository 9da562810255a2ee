//! `fdscope outcomes`

use crate::args::OutcomesArgs;
use crate::{Status, complain, input};
use fdscope_core::shell::{Outcome, Reductions, Search, Setup};
use std::io::{self, Write};

pub fn outcomes(args: &OutcomesArgs, out: &mut impl Write) -> io::Result<Status> {
    let setup = Setup { piped: [true; 3], is_input_finite: true, ..Setup::default() };
    let Some(code) = input::load_program(&args.file, &args.surroundings, setup) else {
        return Ok(Status::Unusable);
    };
    code.notices.iter().for_each(|notice| input::note(&args.file, notice));
    let mut search = Search::new(code, Reductions::ALL);
    while search.advance() {}

    for outcome in search.outcomes() {
        if args.json { print_json(outcome, out)? } else { print(outcome, out)? }
    }
    if !args.json {
        writeln!(
            out,
            "{} It took {} states.\n{}",
            search.verdict(),
            search.states,
            Search::CAVEAT
        )?;
    }
    out.flush()?;
    if let Some((fault, schedule)) = &search.fault {
        complain(format_args!(
            "{}:{fault}; this happens with --schedule '{schedule}'",
            args.file.display()
        ));
    }
    search.obstacle.iter().for_each(|obstacle| input::diagnose(&args.file, obstacle));
    Ok(if search.is_complete() { Status::Holds } else { Status::Unusable })
}

fn print_json(outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    let output = String::from_utf8_lossy(&outcome.output);
    let line = serde_json::json!({ "output": output, "hangs": outcome.hang.is_some(), "schedule": outcome.schedule });
    writeln!(out, "{line}")
}

fn print(outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "--- with --schedule '{}'", outcome.schedule)?;
    out.write_all(&outcome.output)?;
    if outcome.output.last().is_some_and(|last| *last != b'\n') {
        writeln!(out)?;
    }
    outcome.hang.iter().try_for_each(|hang| writeln!(out, "({})", hang.message))
}
